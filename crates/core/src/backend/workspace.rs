//! The operations on blocks of vectors from which the iterative solvers are made.
//!
//! The vectors stay with the backend. Only coefficients go to it, and only sums come back. A, M and S
//! are those of the [`Level`](super::Level) that a panel lies on.

use super::{BackendError, Size};

/// The vectors in a panel of the eigensolver. Their `f32` entries in one row fill one cache line.
pub const LANES: usize = 16;

/// One number for each vector of a panel. A narrower panel takes the first few.
pub type Lanes = [f64; LANES];

/// A square matrix with a row for each vector of one panel, and a column for each vector of another.
pub type Tile = [Lanes; LANES];

/// Names some vectors that are stored side by side. They are zero until they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Panel {
    /// The level that they lie on; 0 is the finest.
    pub depth: usize,
    /// Tells the panels of one level apart.
    pub index: usize,
}

/// What is written into a panel `out`. It is none of the panels that the step names. The matrices are those of its level,
/// and a panel of any level with as many rows may be read.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the formula of each step explains its fields")]
pub enum Step {
    /// `keep` · out + `gain` · [`noise`] + `offset`.
    Fill { keep: Lanes, gain: Lanes, offset: Lanes, seed: u32 },
    /// `keep` · out + `gain` · `from`; with S · `from` in its place if it `is_scaled`.
    Add { keep: Lanes, gain: Lanes, from: Panel, is_scaled: bool },
    /// (A − `shift` · M) `from` − `right`.
    Residual { from: Panel, shift: Lanes, right: Option<Panel> },
    /// `from` + `momentum` · (`from` − out) + `gain` · S (`right` − (A − `shift` · M) `from`).
    /// If it `is_centred`, M is applied to `from` less its mean, which is weighted by M.
    Relax {
        from: Panel,
        shift: Lanes,
        right: Panel,
        gain: Lanes,
        momentum: Lanes,
        is_centred: bool,
    },
    /// The restriction of `from`, which lies on the next finer level.
    Restrict { from: Panel },
    /// out − the interpolation of `from`, which lies on the next coarser level.
    Correct { from: Panel },
}

/// Inner products of panels on one level.
#[derive(Clone, Copy, Debug)]
pub enum Sum<'a> {
    /// xᵀM⁻¹y, for each vector x of the first panel and the same vector y of the second: one row.
    Dots(Panel, Panel),
    /// For each X of `lefts`, the tile XᵀM·`right` and then the tile Xᵀ`image`.
    Grams {
        /// The panels X.
        lefts: &'a [Panel],
        /// A panel.
        right: Panel,
        /// A times that panel.
        image: Panel,
    },
}

/// A new value for a panel: the sum of some panels, each times a tile.
#[derive(Clone, Debug)]
pub struct Combination {
    /// The panel that is written.
    pub out: Panel,
    /// Whether its old value is added. That is done last, so that it is rounded only once.
    pub keeps: bool,
    /// At least one panel, each with its tile. `out` may be among them.
    pub terms: Vec<(Panel, Tile)>,
}

/// A hierarchy of levels with its panels, on a CPU or a GPU. Work may wait until a result is asked for,
/// and so may its errors. Sums are taken in a fixed order.
pub trait Workspace: Send {
    /// Replaces `out`.
    fn run(&mut self, out: Panel, step: Step);

    /// Makes all `combinations` from the panels as they are now. Needs panels of [`LANES`] vectors.
    fn combine(&mut self, combinations: &[Combination]);

    /// Takes a sum, and keeps it for [`sums`](Self::sums).
    fn sum(&mut self, sum: Sum);

    /// The rows of all sums since the last call, in their order.
    fn sums(&mut self) -> Result<Vec<Lanes>, BackendError>;

    /// Replaces `out` by these numbers, row after row.
    fn write(&mut self, out: Panel, numbers: &[f32]);

    /// Gives `take` the numbers of `panel`, row after row, in one part or in several.
    fn read(&mut self, panel: Panel, take: &mut dyn FnMut(&[f32])) -> Result<(), BackendError>;

    /// The bytes that have gone to a device and come from it.
    fn traffic(&self) -> u64 {
        0
    }
}

/// A number from −½ to ½ that looks random, and is the same on every backend. It is the hash of
/// O'Neill's PCG generator, applied twice.
#[inline(always)]
pub fn noise(seed: u32, row: u32, lane: u32) -> f32 {
    let hash = |input: u32| {
        let state = input.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        let word = ((state >> ((state >> 28) + 4)) ^ state).wrapping_mul(277_803_737);
        (word >> 22) ^ word
    };
    (hash(hash(row ^ seed).wrapping_add(lane)) >> 8) as f32 / (1 << 24) as f32 - 0.5
}

impl Step {
    /// One step of Jacobi's method on A x = `right`, with this `gain`.
    pub fn jacobi(from: Panel, right: Panel, gain: f64) -> Self {
        let (none, gain) = ([0.0; LANES], [gain; LANES]);
        Step::Relax { from, shift: none, right, gain, momentum: none, is_centred: false }
    }

    /// The panels `from` and `right`.
    pub fn reads(&self) -> [Option<Panel>; 2] {
        match *self {
            Step::Fill { .. } => [None, None],
            Step::Add { from, .. } | Step::Restrict { from } | Step::Correct { from } => {
                [Some(from), None]
            }
            Step::Residual { from, right, .. } => [Some(from), right],
            Step::Relax { from, right, .. } => [Some(from), Some(right)],
        }
    }

    /// The additions and multiplications for one vector of `out`.
    pub fn arithmetic(&self, out: Panel, sizes: &[Size]) -> u64 {
        let size = sizes[out.depth];
        let (for_each_row, for_entries) = match self {
            Step::Fill { .. } | Step::Add { .. } => (3, 0),
            Step::Residual { .. } => (3, 3 * size.couplings),
            Step::Relax { .. } => (8, 3 * size.couplings),
            Step::Restrict { from } => (0, 2 * sizes[from.depth].transfers),
            Step::Correct { .. } => (1, 2 * size.transfers),
        };
        (for_each_row * size.order + for_entries) as u64
    }
}

impl Sum<'_> {
    /// The additions and multiplications for each vector of a panel.
    pub fn arithmetic(&self, sizes: &[Size]) -> u64 {
        (match *self {
            Sum::Dots(first, _) => 3 * sizes[first.depth].order,
            Sum::Grams { lefts, right, .. } => 4 * LANES * lefts.len() * sizes[right.depth].order,
        }) as u64
    }
}

impl Combination {
    /// The additions and multiplications for the whole panel.
    pub fn arithmetic(&self, sizes: &[Size]) -> u64 {
        (2 * LANES * LANES * self.terms.len() * sizes[self.out.depth].order) as u64
    }
}
