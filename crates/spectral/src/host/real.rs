//! The two precisions in which the CPU iterates.

use std::ops::{Add, Mul, Sub};

use toroidal_core::backend::Lanes;

/// `f32` or `f64`.
pub(crate) trait Real:
    Copy
    + Default
    + Into<f64>
    + From<f32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + faer::traits::RealField
{
    const IS_DOUBLE: bool;

    fn rounded(value: f64) -> Self;
}

impl Real for f32 {
    const IS_DOUBLE: bool = false;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    const IS_DOUBLE: bool = true;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value
    }
}

pub(super) fn rounded<T: Real, const N: usize>(lanes: Lanes) -> [T; N] {
    std::array::from_fn(|lane| T::rounded(lanes[lane]))
}

/// The row with this `entry` in each lane. Unlike `array::from_fn`, it is always inlined, and so
/// compiled for the vector instructions of its caller.
#[inline(always)]
pub(crate) fn row_of<T: Real, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut row = [T::default(); N];
    for (lane, slot) in row.iter_mut().enumerate() {
        *slot = entry(lane);
    }
    row
}
