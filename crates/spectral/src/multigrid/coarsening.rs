//! Makes the next level: aggregates of strongly coupled nodes, and a smoothed interpolation from them.

use toroidal_core::backend::{Level, Rows};

use super::products::{build, galerkin, transpose};

/// A coupling is strong if it has this share of the strongest in its row.
const STRONG: f32 = 0.3;
/// The Jacobi weight that smooths the interpolation.
const BLENDING: f32 = 0.75;
/// A node is interpolated from at most this many aggregates, or hubs would fill the coarse matrix.
const MOST_PARENTS: usize = 4;

/// The level of `couplings`, and the couplings of the next.
pub(super) fn coarsen(couplings: Rows) -> (Level, Rows) {
    let (aggregate, count) = aggregates(&couplings);
    let with = |blending| {
        let interpolation = interpolation(&couplings, &aggregate, count, blending);
        let restriction = transpose(&interpolation, count);
        (galerkin(&restriction, &couplings, &interpolation), interpolation, restriction)
    };
    // On an expander most edges run between aggregates. A smoothed interpolation would then make
    // the coarse matrix dense, so it is left out.
    let inside = |i: usize| couplings.row(i).filter(|&(j, _)| aggregate[j] == aggregate[i]).count();
    let kept: usize = (0..couplings.height()).map(inside).sum();
    let mut next = with(if 7 * kept > couplings.columns.len() { BLENDING } else { 0.0 });
    if next.0.columns.len() > couplings.columns.len() {
        next = with(0.0);
    }
    let (coarse, interpolation, restriction) = next;
    let scales = scales_of(&couplings);
    (Level { couplings, scales, interpolation, restriction, ..Level::default() }, coarse)
}

/// The [`Level::scales`] of a Laplacian.
pub(crate) fn scales_of(couplings: &Rows) -> Vec<f32> {
    let scale = |i: usize| match couplings.row(i).map(|(_, a)| a.abs()).sum::<f32>() {
        total if total.is_normal() => total.recip(),
        _ => 0.0,
    };
    (0..couplings.height()).map(scale).collect()
}

/// Groups each node with its strong neighbours. A node with none belongs to no aggregate.
fn aggregates(couplings: &Rows) -> (Vec<Option<u32>>, usize) {
    let strong = |i: usize| {
        let strongest = couplings.row(i).fold(0.0, |most, (_, a)| if a < most { a } else { most });
        couplings.row(i).filter(move |&(_, a)| a < 0.0 && a <= STRONG * strongest)
    };
    let mut seeded = vec![None; couplings.height()];
    let mut count = 0;
    for i in 0..couplings.height() {
        if seeded[i].is_none()
            && strong(i).all(|(j, _)| seeded[j].is_none())
            && strong(i).next().is_some()
        {
            seeded[i] = Some(count);
            strong(i).for_each(|(j, _)| seeded[j] = Some(count));
            count += 1;
        }
    }
    let nearest = |i: usize| {
        let seeded_neighbours = strong(i).filter_map(|(j, a)| Some((seeded[j]?, a)));
        seeded_neighbours.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(aggregate, _)| aggregate)
    };
    ((0..couplings.height()).map(|i| seeded[i].or_else(|| nearest(i))).collect(), count as usize)
}

/// Each row adds up to 1, so constants stay in the kernel on every level.
fn interpolation(couplings: &Rows, aggregate: &[Option<u32>], count: usize, blending: f32) -> Rows {
    build([couplings.height(), count], |i, parents| {
        let Some(own) = aggregate[i] else { return };
        parents.add(own as usize, 1.0 - blending);
        let pulls = couplings.row(i).filter(|&(_, a)| a < 0.0 && blending > 0.0);
        let share = blending / pulls.clone().map(|(_, a)| a).sum::<f32>();
        for (parent, a) in pulls.filter_map(|(j, a)| Some((aggregate[j]?, a))) {
            parents.add(parent as usize, a * share);
        }
        if parents.entries.len() > MOST_PARENTS {
            parents.entries.sort_by(|a, b| b.1.total_cmp(&a.1));
            parents.entries.truncate(MOST_PARENTS);
        }
        let sum: f32 = parents.entries.iter().map(|&(_, weight)| weight).sum();
        parents.entries.iter_mut().for_each(|(_, weight)| *weight /= sum);
    })
}
