// What the stages that work on panels share. A panel is cut into segments that each fit one binding, and
// a dispatch works on one segment.

const THREADS: u32 = 256u;

// One number for each vector.
alias Lanes = array<vec4<f32>, 4>;

// The numbers of one step. Each stage says which it uses.
struct Factors {
    keep: Lanes,
    own: Lanes,
    gain: Lanes,
    shift: Lanes,
    flags: u32,
    seed: u32,
    // The row at which the segment starts.
    first: u32,
    // One over the sum of the masses, if the mean is taken off before M is applied; otherwise 0.
    centring: f32,
}

// The old value is read.
const KEEPS: u32 = 1u;
// The gain is multiplied by the row's scale.
const IS_SCALED: u32 = 2u;
// The matrix is that of one level, and its products are taken on differences.
const IS_SQUARE: u32 = 4u;
const HAS_RIGHT: u32 = 8u;
// Other dispatches have left their part of the product in `carried`.
const HAS_CARRIED: u32 = 16u;

// What the diagonal matrices have in one row.
struct Diagonals {
    scale: f32,
    mass: f32,
    row_sum: f32,
}

// An entry of a sparse matrix.
struct Link {
    // Numbered within the segment that is bound as `source`.
    column: u32,
    value: f32,
}
