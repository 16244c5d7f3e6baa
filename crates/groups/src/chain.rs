//! The stabiliser chain that suits a set of generators: many of them lie in its subgroups.
//!
//! A generator in a subgroup keeps its cosets in place. That makes for short words, for fewer tables in a search,
//! and for a picture in which cosets have edges of their own.

use toroidal_core::unstable::{Arithmetic, Element, StabiliserChain};
use toroidal_core::{Control, Stopped};

/// So many base points are chosen. Any further ones are taken as they come.
const MOST_CHOSEN: usize = 256;
/// A chain holds at most about so many bytes.
const MOST_BYTES: usize = 1 << 29;

/// The chain of the group of `generators`; `None` if its order passes `most_order`, or it would be too large.
pub(crate) fn chain_of(
    arithmetic: &Arithmetic,
    generators: &[Element],
    most_order: u128,
    control: &Control,
) -> Result<Option<StabiliserChain>, Stopped> {
    let (mut steps, point_bytes) = (0u32, 8 * arithmetic.identity().len() + 200);
    let goes_on = |chain: &StabiliserChain, _| {
        steps = steps.wrapping_add(1);
        !steps.is_multiple_of(256) || {
            control.report("stabiliser chain", None);
            let points: usize = chain.levels().iter().map(|level| level.forth.len()).sum();
            points * point_bytes <= MOST_BYTES
                && chain.order() <= most_order
                && control.check().is_ok()
        }
    };
    match StabiliserChain::new(arithmetic, generators, &base(arithmetic, generators), goes_on) {
        Ok(chain) => Ok(Some(chain).filter(|chain| chain.order() <= most_order)),
        Err(_) => control.check().map(|()| None),
    }
}

/// Each next point is moved by the fewest of the generators that fix all earlier ones, and is the highest such.
fn base(arithmetic: &Arithmetic, generators: &[Element]) -> Vec<u64> {
    let Some(degree) = arithmetic.degree() else { return arithmetic.base() };
    let moves = |s: &Element, point: usize| s[point] as usize != point;
    let movers = |point| generators.iter().filter(|s| moves(s, point)).count();
    let mut open = Vec::from_iter(
        (0..degree).rev().map(|point| (point, movers(point))).filter(|own| own.1 > 0),
    );
    let (mut base, mut fixing) = (Vec::new(), Vec::from_iter(generators));
    while let Some(best) =
        (0..open.len()).min_by_key(|&at| open[at].1).filter(|_| base.len() < MOST_CHOSEN)
    {
        let (chosen, _) = open.remove(best);
        for s in fixing.extract_if(.., |s| moves(s, chosen)) {
            open.iter_mut().for_each(|(point, count)| *count -= usize::from(moves(s, *point)));
        }
        base.push(chosen as u64);
    }
    base
}
