//! The three axes of space.

/// 0, 1 or 2, for x, y or z.
pub type Axis = u8;

/// The two other axes.
pub(crate) fn others(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}
