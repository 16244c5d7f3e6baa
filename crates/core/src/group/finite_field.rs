//! The entries of matrices: residues modulo any number, or the elements of a small finite field.

/// A field that is not prime has tables of the square of its order, which is at most this.
pub(crate) const MOST_TABLED: u64 = 1024;

/// Scalars are the numbers below `count`. In GF(pᵏ) the digits of one, in base p, are its
/// coefficients as a polynomial in a primitive element z.
#[derive(Clone, Debug)]
pub(crate) struct Scalars {
    pub(crate) count: u64,
    tables: Option<std::sync::Arc<Tables>>,
}

#[derive(Debug)]
struct Tables {
    sums: Vec<u16>,
    /// z⁰, z¹, ..., twice round, so that a sum of two logarithms needs no reduction.
    powers: Vec<u16>,
    logarithms: Vec<u16>,
}

pub(crate) fn is_prime(number: u64) -> bool {
    characteristic(number) == Some(number)
}

/// The prime of which `order` is a power.
pub(crate) fn characteristic(order: u64) -> Option<u64> {
    let mut divisors = 2..=order.isqrt().min(1 << 20);
    let prime = divisors.find(|&divisor| order.is_multiple_of(divisor)).unwrap_or(order);
    (order > 1 && prime.pow(order.ilog(prime)) == order).then_some(prime)
}

impl Scalars {
    pub(crate) fn residues(modulus: u64) -> Self {
        Self { count: modulus, tables: None }
    }

    /// `None` if there is no field of this order, or it is too large.
    pub(crate) fn field(order: u64) -> Option<Self> {
        let p = characteristic(order)?;
        if p == order {
            return Some(Self::residues(p));
        }
        (order <= MOST_TABLED).then_some(())?;
        let places = || (0..order.ilog(p)).map(|digit| p.pow(digit));
        let sum = |a: u64, b: u64| places().map(|at| (a / at + b / at) % p * at).sum::<u64>();
        // Each value of zᵏ, as a polynomial of lower degree, is tried until z is primitive.
        let powers_if = |top_power: u64| {
            let times_z = |&x: &u64| {
                Some((0..x * p / order).fold(x * p % order, |total, _| sum(total, top_power)))
            };
            let powers =
                Vec::from_iter(std::iter::successors(Some(1), times_z).take(order as usize));
            let period = powers[1..].iter().position(|&power| power == 1);
            (period == Some(order as usize - 2)).then_some(powers)
        };
        let mut powers = Vec::from_iter((1..order).find_map(powers_if)?.iter().map(|&x| x as u16));
        powers.pop();
        let mut logarithms = vec![0; order as usize];
        powers.iter().zip(0..).for_each(|(&x, exponent)| logarithms[usize::from(x)] = exponent);
        let sums = (0..order * order).map(|pair| sum(pair / order, pair % order) as u16).collect();
        let tables = Tables { sums, powers: powers.repeat(2), logarithms };
        Some(Self { count: order, tables: Some(tables.into()) })
    }

    pub(crate) fn are_residues(&self) -> bool {
        self.tables.is_none()
    }

    #[inline]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        match &self.tables {
            Some(tables) => tables.sums[(a * self.count + b) as usize].into(),
            None if a + b < self.count => a + b,
            None => a + b - self.count,
        }
    }

    #[inline]
    pub(crate) fn multiply(&self, a: u64, b: u64) -> u64 {
        let Some(tables) = &self.tables else { return a * b % self.count };
        let exponent = tables.logarithms[a as usize] + tables.logarithms[b as usize];
        if a == 0 || b == 0 { 0 } else { tables.powers[usize::from(exponent)].into() }
    }

    fn power(&self, x: u64, exponent: u64) -> u64 {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev().map(|bit| exponent >> bit & 1);
        bits.fold(1, |power, bit| {
            self.multiply(self.multiply(power, power), if bit == 1 { x } else { 1 })
        })
    }

    /// `None` unless `x` is a unit.
    pub(crate) fn reciprocal(&self, x: u64) -> Option<u64> {
        if let Some(tables) = &self.tables {
            let exponent = self.count as usize - 1 - usize::from(tables.logarithms[x as usize]);
            return (x != 0).then(|| tables.powers[exponent].into());
        }
        // Euclid's algorithm. Each remainder is `x` times its factor.
        let (mut remainders, mut factors) = ([self.count as i32, x as i32], [0, 1]);
        while remainders[1] != 0 {
            let quotient = remainders[0] / remainders[1];
            remainders = [remainders[1], remainders[0] % remainders[1]];
            factors = [factors[1], factors[0] - i64::from(quotient) * factors[1]];
        }
        (remainders[0] == 1).then(|| factors[0].rem_euclid(self.count as i64) as u64)
    }

    pub(crate) fn minus_one(&self) -> u64 {
        let tabled = characteristic(self.count).filter(|_| !self.are_residues());
        tabled.unwrap_or(self.count) - 1
    }

    /// The scalar that is written as a whole number, or as a power of z.
    pub(crate) fn parse(&self, text: &str) -> Option<u64> {
        match text.strip_prefix('z').filter(|_| !self.are_residues()) {
            Some("") => Some(self.tables.as_ref()?.powers[1].into()),
            Some(power) => {
                Some(self.power(self.parse("z")?, power.strip_prefix('^')?.parse().ok()?))
            }
            None => Some(text.parse::<i64>().ok()?.rem_euclid(self.minus_one() as i64 + 1) as u64),
        }
    }

    /// An element of a field whose powers are all the others but 0.
    pub(crate) fn primitive_element(&self) -> u64 {
        let units = self.count - 1;
        let small = (1..=units.isqrt()).filter(|&divisor| units.is_multiple_of(divisor));
        let orders = Vec::from_iter(small.flat_map(|divisor| [divisor, units / divisor]));
        let is_primitive = |&x: &u64| orders.iter().all(|&k| k == units || self.power(x, k) != 1);
        (1..self.count).find(is_primitive).unwrap_or(1)
    }

    /// A residue as a number, and any other element as a power of z.
    pub(crate) fn text(&self, x: u64) -> String {
        match self.tables.as_ref().filter(|_| x > 1).map(|tables| tables.logarithms[x as usize]) {
            None => x.to_string(),
            Some(1) => "z".into(),
            Some(exponent) => format!("z^{exponent}"),
        }
    }
}
