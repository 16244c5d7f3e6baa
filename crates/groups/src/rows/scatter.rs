//! Moves a row bit by bit. It needs no vector unit and no blocks, and is the twin of `scatter.wgsl`.

use super::layout::MOST_LANES;

/// Sets in `target` the image of each bit of `source`.
#[inline(always)]
pub(super) fn scatter(
    source: &[u64],
    table: &[u32],
    products: &[[u8; MOST_LANES]],
    stride: usize,
    target: &mut [u64],
) {
    for (index, &word) in source.iter().enumerate() {
        let mut rest = word;
        while rest != 0 {
            let bit = 64 * index as u32 + rest.trailing_zeros();
            rest &= rest - 1;
            let image = if stride == 1 {
                table[bit as usize] as usize / MOST_LANES
            } else {
                let (entry, lane) =
                    (table[(bit / stride as u32) as usize] as usize, bit % stride as u32);
                entry / MOST_LANES + usize::from(products[entry % MOST_LANES][lane as usize])
            };
            target[image / 64] |= 1 << (image % 64);
        }
    }
}
