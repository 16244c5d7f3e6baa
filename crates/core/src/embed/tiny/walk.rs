//! A walk round a face, as its vertices in one machine number.

/// Four bits a vertex, the first lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct Walk {
    vertices: u128,
    pub(super) length: u32,
}

impl Walk {
    pub(super) const LONGEST: u32 = 32;

    #[inline(always)]
    pub(super) fn of(vertex: usize) -> Self {
        Self { vertices: vertex as u128, length: 1 }
    }

    #[inline(always)]
    pub(super) fn first(self) -> usize {
        self.vertices as usize & 15
    }

    /// The first `count` vertices, of which there must be at least one.
    #[inline(always)]
    pub(super) fn take(self, count: u32) -> Self {
        Self { vertices: self.vertices & u128::MAX.wrapping_shr(128 - 4 * count), length: count }
    }

    #[inline(always)]
    pub(super) fn skip(self, count: u32) -> Self {
        Self { vertices: self.vertices.wrapping_shr(4 * count), length: self.length - count }
    }

    #[inline(always)]
    pub(super) fn then(self, other: Self) -> Self {
        Self {
            vertices: self.vertices | other.vertices.wrapping_shl(4 * self.length),
            length: self.length + other.length,
        }
    }

    /// Once round the face from this `corner`, with the vertex there at both ends.
    #[inline(always)]
    pub(super) fn opened_at(self, corner: u32) -> Self {
        self.skip(corner).then(self.take(corner + 1))
    }

    /// The places of `vertex`.
    #[inline(always)]
    pub(super) fn corners(self, vertex: usize) -> impl Iterator<Item = u32> {
        const ONES: u128 = u128::MAX / 15;
        let others = self.vertices ^ ((ONES as u64 * vertex as u64) as u128 * (1 << 64 | 1));
        let others = others | others >> 2;
        let mut places =
            Self { vertices: !(others | others >> 1) & ONES, ..self }.take(self.length).vertices;
        std::iter::from_fn(move || {
            let lowest = (places != 0).then(|| places.trailing_zeros() / 4)?;
            places &= places - 1;
            Some(lowest)
        })
    }

    #[inline(always)]
    pub(super) fn set(mut self) -> u16 {
        let mut set = 0;
        while self.length > 0 {
            (set, self) = (set | 1 << self.first(), self.skip(1));
        }
        set
    }

    /// Gives each vertex, between the one before it and the one after.
    #[inline(always)]
    pub(super) fn for_each_corner(self, mut visit: impl FnMut(usize, usize, usize)) {
        let mut from = self.skip(self.length - 2).first();
        let mut v = self.skip(self.length - 1).first();
        let mut rest = self;
        while rest.length > 0 {
            visit(from, v, rest.first());
            (from, v, rest) = (v, rest.first(), rest.skip(1));
        }
    }
}
