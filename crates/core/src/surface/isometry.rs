//! Points and isometries of the sphere, the Euclidean plane and the hyperbolic plane, in one notation.
//!
//! With curvature κ, a point at distance d from the origin is a complex number z of size tan(d/2), d/2 or
//! tanh(d/2). An isometry is z ↦ (az + b) / (−κb̄z + ā), perhaps after conjugation. Its entries grow as
//! e^(d/2), so it loses half as many digits as a matrix on the hyperboloid would.

use std::ops::Mul;

use num_complex::Complex64 as Complex;

crate::named_enum! {
    /// The geometry of a surface.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Curvature {
        /// That of the sphere and the projective plane.
        Spherical = "spherical",
        /// That of the torus and the Klein bottle.
        Flat = "flat",
        /// That of all other closed surfaces.
        Hyperbolic = "hyperbolic",
    }
}

impl Curvature {
    /// That of a surface with this Euler characteristic.
    pub fn of_euler(euler: i64) -> Self {
        match euler {
            1.. => Self::Spherical,
            0 => Self::Flat,
            _ => Self::Hyperbolic,
        }
    }

    /// 1, 0 or −1.
    #[inline]
    pub fn sign(self) -> f64 {
        match self {
            Self::Spherical => 1.0,
            Self::Flat => 0.0,
            Self::Hyperbolic => -1.0,
        }
    }

    /// The sine and cosine of a length, as the laws of triangles have them here.
    #[doc(hidden)]
    #[inline]
    pub fn sin_cos(self, length: f64) -> (f64, f64) {
        match self {
            Self::Spherical => length.sin_cos(),
            Self::Flat => (length, 1.0),
            Self::Hyperbolic => (length.sinh(), length.cosh()),
        }
    }
}

/// The point p / q, where |q|² + κ|p|² = 1.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    p: Complex,
    q: Complex,
    curvature: Curvature,
}

impl SurfacePoint {
    /// The centre of every picture.
    pub fn origin(curvature: Curvature) -> Self {
        Self { p: Complex::ZERO, q: Complex::ONE, curvature }
    }

    /// The point z.
    #[inline]
    pub fn in_plane([x, y]: [f64; 2], curvature: Curvature) -> Self {
        Self::normalised(Complex::new(x, y), Complex::ONE, curvature)
    }

    #[inline]
    fn normalised(p: Complex, q: Complex, curvature: Curvature) -> Self {
        let size = (q.norm_sqr() + curvature.sign() * p.norm_sqr()).max(1e-300).sqrt();
        Self { p: p / size, q: q / size, curvature }
    }

    /// From the coordinates of a tile's corner.
    pub fn new([x, y, z]: [f64; 3], curvature: Curvature) -> Self {
        match curvature {
            Curvature::Spherical if z < 0.0 => {
                Self::normalised((1.0 - z).into(), Complex::new(x, -y), curvature)
            }
            Curvature::Spherical => {
                Self::normalised(Complex::new(x, y), (1.0 + z).into(), curvature)
            }
            _ => Self::in_plane([x, y], curvature),
        }
    }

    /// The geometry that it lies in.
    pub fn curvature(self) -> Curvature {
        self.curvature
    }

    /// The point z: in the Poincaré disc, in the plane, or by stereographic projection.
    pub fn z(self) -> [f64; 2] {
        let z = self.p * self.q.conj() / self.q.norm_sqr().max(1e-18);
        [z.re, z.im]
    }

    /// On the unit sphere, or z with a third coordinate 0.
    pub fn coordinates(self) -> [f64; 3] {
        let [x, y] = self.z();
        if self.curvature == Curvature::Spherical { self.in_space() } else { [x, y, 0.0] }
    }

    /// On the sphere, the plane at height 1, or the hyperboloid. Geodesics lie in planes through 0.
    #[inline]
    pub fn in_space(self) -> [f64; 3] {
        let side = 2.0 * self.p * self.q.conj();
        [side.re, side.im, self.q.norm_sqr() - self.curvature.sign() * self.p.norm_sqr()]
    }

    /// The point on the ray through a `vector` of that space.
    pub fn from_space([x, y, z]: [f64; 3], curvature: Curvature) -> Self {
        let size = (z * z + curvature.sign() * (x * x + y * y)).max(1e-300).sqrt();
        if curvature == Curvature::Spherical {
            return Self::new([x / size, y / size, z / size], curvature);
        }
        Self::in_plane([x / (z + size), y / (z + size)], curvature)
    }

    /// The length in z of a short stretch here, for a length of 1.
    pub fn scale(self) -> f64 {
        0.5 / self.q.norm_sqr().max(1e-18)
    }

    /// The distance from the origin.
    pub fn size(self) -> f64 {
        2.0 * match self.curvature {
            Curvature::Spherical => self.p.norm().atan2(self.q.norm()),
            Curvature::Flat => self.p.norm(),
            Curvature::Hyperbolic => self.p.norm().asinh(),
        }
    }

    /// The direction from the origin, as a complex number of size 1.
    fn direction(self) -> Complex {
        let side = self.p * self.q.conj();
        if side.norm_sqr() > 0.0 { side / side.norm() } else { Complex::ONE }
    }

    /// The direction from the origin, in radians.
    pub fn angle(self) -> f64 {
        self.direction().arg()
    }

    /// The distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        (Isometry::to(self).inverse() * other).size()
    }

    /// The point at this `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        (Isometry::along(self, other)
            * Isometry::shift(share * self.distance(other), self.curvature))
        .centre()
    }
}

/// A map of the sphere or a plane to itself that keeps all distances.
#[derive(Clone, Copy, Debug)]
pub struct Isometry {
    a: Complex,
    b: Complex,
    is_mirror: bool,
    curvature: Curvature,
}

impl Isometry {
    /// By this `angle` round the origin, counter-clockwise.
    pub fn turn(angle: f64, curvature: Curvature) -> Self {
        Self { a: Complex::cis(angle / 2.0), b: Complex::ZERO, is_mirror: false, curvature }
    }

    /// Along the real axis.
    pub fn shift(distance: f64, curvature: Curvature) -> Self {
        let (sine, cosine) = curvature.sin_cos(distance / 2.0);
        Self { a: cosine.into(), b: sine.into(), is_mirror: false, curvature }
    }

    /// In the real axis.
    pub fn mirror(curvature: Curvature) -> Self {
        Self { is_mirror: true, ..Self::turn(0.0, curvature) }
    }

    /// Along the geodesic from the origin to `point`.
    #[inline]
    pub fn to(point: SurfacePoint) -> Self {
        let size = point.q.norm_sqr().sqrt();
        let b = if size > 0.0 { point.p * point.q.conj() / size } else { point.p };
        Self { a: size.into(), b, is_mirror: false, curvature: point.curvature }
    }

    /// Takes the origin to `from`, and the real axis towards `to`.
    pub fn along(from: SurfacePoint, to: SurfacePoint) -> Self {
        let there = Self::to(from);
        there * Self { a: (there.inverse() * to).direction().sqrt(), b: Complex::ZERO, ..there }
    }

    /// Along the geodesic from one point to the other.
    pub fn carrying(from: SurfacePoint, to: SurfacePoint) -> Self {
        let there = Self::to(from);
        there * Self::to(there.inverse() * to) * there.inverse()
    }

    /// Its matrix on the vectors of [`SurfacePoint::in_space`], by columns.
    pub fn matrix(self) -> [[f64; 3]; 3] {
        let origin = self.centre().in_space();
        let (sine, cosine) = self.curvature.sin_cos(1.0);
        let along = |angle: f64| {
            let image =
                (self * Self::turn(angle, self.curvature) * Self::shift(1.0, self.curvature))
                    .centre()
                    .in_space();
            [0, 1, 2].map(|axis| (image[axis] - cosine * origin[axis]) / sine)
        };
        [along(0.0), along(std::f64::consts::FRAC_PI_2), origin]
    }

    /// The way back.
    #[inline]
    pub fn inverse(self) -> Self {
        let (a, b) =
            if self.is_mirror { (self.a, -self.b.conj()) } else { (self.a.conj(), -self.b) };
        Self { a, b, ..self }
    }

    /// Where it takes the origin.
    #[inline]
    pub fn centre(self) -> SurfacePoint {
        SurfacePoint { p: self.b, q: self.a.conj(), curvature: self.curvature }
    }

    /// Its entries a and b, each with its real and its imaginary part.
    pub fn entries(self) -> [f64; 4] {
        [self.a.re, self.a.im, self.b.re, self.b.im]
    }

    /// Whether it turns the plane over.
    pub fn is_mirror(self) -> bool {
        self.is_mirror
    }

    /// The same, without the drift that rounding brings to a long product.
    #[inline]
    pub fn renormalised(self) -> Self {
        let SurfacePoint { p, q, .. } = SurfacePoint::normalised(self.b, self.a, self.curvature);
        Self { a: q, b: p, ..self }
    }
}

/// First the right one, and then the left.
impl Mul for Isometry {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let SurfacePoint { p, q, curvature } = self * other.centre();
        Self { a: q.conj(), b: p, is_mirror: self.is_mirror != other.is_mirror, curvature }
    }
}

impl Mul<SurfacePoint> for Isometry {
    type Output = SurfacePoint;

    #[inline]
    fn mul(self, SurfacePoint { p, q, curvature }: SurfacePoint) -> SurfacePoint {
        let (p, q) = if self.is_mirror { (p.conj(), q.conj()) } else { (p, q) };
        let lower = self.a.conj() * q - curvature.sign() * self.b.conj() * p;
        SurfacePoint { p: self.a * p + self.b * q, q: lower, curvature }
    }
}
