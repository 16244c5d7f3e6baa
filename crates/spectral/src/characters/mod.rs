//! The spectrum of a group, a lift or a lattice, split by the characters of an abelian group of its
//! automorphisms.
//!
//! Each character has a block with a row or two for each orbit. Conjugate blocks are solved once, and a
//! block is left alone as soon as it is seen to have no eigenvalue that is wanted.

mod bands;
mod block;
mod group;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use toroidal_core::{Table, Vertex};

use crate::eigen::{Accuracy, End, MOST_SPREAD, Modes, measure, solve_at};
use crate::eigenpairs::{Eigenpair, Eigenpairs};
use crate::eigenvalues::BlockSize;
use crate::planes::Quotient;
use crate::{Error, Laplacian, Solver};
pub use bands::Bands;
use block::{Block, Scratch};
use group::{AbelianGroup, Class};

/// A smaller graph is not worth splitting.
const SPLIT_FROM: usize = 1000;
/// Blocks up to this order are tested by a dense factorisation before they are solved.
const TESTED_UP_TO: usize = 600;

/// One eigenvector of the graph: a mode of the block of a class, taken to one of its characters.
#[derive(Clone)]
struct Found {
    value: f64,
    class: usize,
    modes: Arc<Modes>,
    column: usize,
    conjugator: Option<Vertex>,
}

/// A graph with an abelian group of its automorphisms that acts on all orbits alike.
pub(crate) struct Split {
    group: AbelianGroup,
    quotient: Quotient,
    classes: Vec<Class>,
}

impl Split {
    /// `None` if it is small, or came with no such symmetries.
    pub(crate) fn of(laplacian: &Laplacian) -> Option<Self> {
        // The entries of a block are sums of weights, in which light ones would be lost.
        (laplacian.graph.vertex_count() >= SPLIT_FROM && laplacian.spread() <= MOST_SPREAD)
            .then_some(())?;
        let kept = laplacian.symmetries.iter().filter(|own| laplacian.is_kept_by(own));
        let group = AbelianGroup::within(kept.cloned().collect())?;
        let quotient = Quotient::of(laplacian, &group.generators[0], group.generators.get(1));
        let classes = quotient.is_uniform().then(|| group.classes(&quotient))?;
        Some(Self { group, quotient, classes })
    }

    pub(crate) fn block(&self, class: usize) -> Block<'_> {
        Block { quotient: &self.quotient, character: self.classes[class].character }
    }

    pub(crate) fn sizes(&self) -> Vec<BlockSize> {
        let size = |(index, class): (usize, &Class)| BlockSize {
            order: self.block(index).order(),
            copies: 1 + class.conjugators.len() as u64,
        };
        self.classes.iter().enumerate().map(size).collect()
    }
}

/// The eigenpairs of the `goal` from one `end`; `None` if there is no symmetry that pays, or the blocks
/// miss the goal.
pub(crate) fn eigenpairs(
    laplacian: &Laplacian,
    end: End,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Option<Eigenpairs>, Error> {
    let (graph, vertices, count) = (&laplacian.graph, laplacian.graph.vertex_count(), goal.count);
    // The one zero is known, and is among the highest only if all are asked for.
    let zeros = usize::from(end == End::Lowest || count == vertices);
    if count <= zeros || laplacian.symmetries.is_empty() || laplacian.diagonal.is_some() {
        return Ok(None);
    }
    solver.control.report("characters", None);
    let (split, is_connected) = rayon::join(|| Split::of(laplacian), || graph.is_connected());
    let Some(Split { group, quotient, mut classes }) = split.filter(|_| is_connected) else {
        return Ok(None);
    };
    solver.control.check()?;
    if !pays(&quotient, &classes, count) {
        return Ok(None);
    }
    // In a random order, few blocks have an eigenvalue below all so far. A large class needs few.
    fastrand::Rng::with_seed(0).shuffle(&mut classes);
    classes.sort_by_key(|class| Reverse(class.conjugators.len()));

    // One more tells whether the last has another copy.
    let sought = Accuracy { count: (count - zeros + 1).min(vertices - 1), ..goal };
    let mut found = search(&quotient, &classes, end, sought, &solver.telling(None))?;
    let next = found.get(count - zeros).map(|own| own.value);
    found.truncate(count - zeros);
    if !found.iter().all(|own| own.modes.is_accurate) {
        return Ok(None);
    }
    // The modes of one class need the same few conjugators.
    let elements = BTreeSet::from_iter(found.iter().filter_map(|own| own.conjugator));
    let actions = elements.into_par_iter().map(|element| Some((element, group.action(element)?)));
    let actions: BTreeMap<_, _> = actions.collect::<Option<_>>().ok_or(Error::NotAnAutomorphism)?;
    let pair = |found: &Found| {
        solver.control.check()?;
        let block = Block { quotient: &quotient, character: classes[found.class].character };
        let mode = found.modes.vectors.col_as_slice(found.column);
        let vector = block.lifted(mode, found.conjugator.map(|element| &actions[&element]));
        Ok(measured(laplacian, vector, found.value))
    };
    let (pairs, kernel) = rayon::join(
        || found.par_iter().map(pair).collect::<Result<Vec<_>, Error>>(),
        || (zeros > 0).then(|| Eigenpair::kernel(laplacian, (0..vertices).map(Vertex::new))),
    );
    let pairs = kernel.into_iter().chain(pairs?).collect();
    Ok(Some(Eigenpairs { pairs, next, components: 1, is_accurate: true }))
}

/// Compares rough costs, in the time that the iteration takes for one row and one panel.
fn pays(quotient: &Quotient, classes: &[Class], count: usize) -> bool {
    let iterated =
        |order: usize, count: usize| (order as f64 + 5e3) * (count as f64 / 12.0).max(1.0);
    let of_class = |class: &Class| match (Block { quotient, character: class.character }).order() {
        order @ ..=TESTED_UP_TO => (order as f64).powi(3) / 2e5,
        order => iterated(order, count.div_ceil(1 + class.conjugators.len())),
    };
    classes.iter().map(of_class).sum::<f64>() < iterated(quotient.places.len(), count)
}

/// The eigenvalues nearest to the `end`, but for the zero.
fn search(
    quotient: &Quotient,
    classes: &[Class],
    end: End,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Vec<Found>, Error> {
    let (mut found, mut done) = (Vec::<Found>::new(), 0);
    let tested_order = (2 * quotient.orbits.len()).min(TESTED_UP_TO);
    // Batches double, and each takes its ceiling from those before. So threads change nothing.
    while done < classes.len() {
        solver.control.check()?;
        let batch = done..classes.len().min((2 * done).max(1));
        let ceiling = found.get(goal.count - 1).map_or(f64::INFINITY, |own| end.key(own.value));
        let solve = |scratch: &mut Scratch, class: usize| {
            let Class { character, conjugators } = &classes[class];
            let block = Block { quotient, character: *character };
            let is_tested = block.order() <= TESTED_UP_TO && ceiling.is_finite();
            if is_tested && block.lies_beyond(end, ceiling, scratch) {
                return None;
            }
            let most = block.order() - usize::from(block.is_trivial());
            // The eigenvalues of a character that is not real come in pairs.
            let count = goal
                .count
                .div_ceil(1 + conjugators.len())
                .next_multiple_of(block.parts())
                .min(most);
            let modes = solve_at(end, &block.pencil(), Accuracy { count, ceiling, ..goal }, solver);
            Some(modes.map(|modes| (class, Arc::new(modes))))
        };
        let solved = batch.clone().into_par_iter().map_init(|| Scratch::new(tested_order), solve);
        for (class, modes) in solved.flatten_iter().collect::<Result<Vec<_>, _>>()? {
            let parts = Block { quotient, character: classes[class].character }.parts();
            for column in 0..modes.values.len() {
                // Both of a pair get one value, so that they share their conjugators.
                let value = modes.values[column - column % parts];
                let others = classes[class].conjugators.iter().copied().map(Some);
                let copy =
                    |conjugator| Found { value, class, modes: modes.clone(), column, conjugator };
                found.extend([None].into_iter().chain(others).take(goal.count).map(copy));
            }
        }
        found.sort_by(|a, b| {
            end.key(a.value).total_cmp(&end.key(b.value)).then(a.conjugator.cmp(&b.conjugator))
        });
        found.truncate(goal.count);
        done = batch.end;
    }
    Ok(found)
}

/// The pair of the x in (D − A) x = λ M x, measured on the whole graph.
fn measured(laplacian: &Laplacian, mut vector: Table<Vertex, f64>, estimate: f64) -> Eigenpair {
    let row = |i| (laplacian.links(Vertex::new(i)).map(|(u, weight)| (u.index(), -weight)), 0.0);
    let [(value, residual)] =
        measure(vector.values().as_chunks().0, [estimate], row, |i| laplacian.mass(Vertex::new(i)));
    for v in laplacian.graph.vertices().filter(|_| laplacian.is_normalised) {
        vector[v] *= laplacian.mass(v).sqrt();
    }
    Eigenpair { value, vector, residual }
}
