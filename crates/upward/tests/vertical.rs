//! The vertical torus, against a brute force that shares no idea with the search.

use std::collections::HashSet;

use toroidal_core::{Control, Graph, Pose};
use toroidal_upward::{Obstacle, UpwardMethod, draw_by};

/// What a level curve meets, in cyclic order: bundles of arcs, each named by its tail. Which arcs are in a
/// bundle is left open until their heads are reached, so a bundle can be cut anywhere, and may be empty.
type Curve = Vec<usize>;

/// The curve opened within each of its bundles.
fn opened(curve: &[usize]) -> Vec<Curve> {
    let at = |place: usize| [&curve[place..], &curve[..=place]].concat();
    if curve.is_empty() { vec![Vec::new()] } else { (0..curve.len()).map(at).collect() }
}

/// The stretch cut in two, within each of its bundles.
fn halves(stretch: &[usize]) -> Vec<[Curve; 2]> {
    let at = |place: usize| [stretch[..=place].to_vec(), stretch[place..].to_vec()];
    if stretch.is_empty() { vec![Default::default()] } else { (0..stretch.len()).map(at).collect() }
}

fn two_stretches(curve: &[usize]) -> Vec<[Curve; 2]> {
    opened(curve).iter().flat_map(|stretch| halves(stretch)).collect()
}

/// Raises a level through the torus, and tries everything that can happen to it next.
struct BruteForce {
    /// The tails of the arcs into each vertex, as bits.
    below: Vec<u32>,
    may_stand_on_saddle: bool,
    failed: HashSet<(u32, usize, Vec<Curve>)>,
}

impl BruteForce {
    fn is_upward(graph: &Graph, may_stand_on_saddle: bool) -> bool {
        let mut below = vec![0; graph.vertex_count()];
        graph.edges().map(|arc| graph.ends(arc)).for_each(|[u, v]| below[v.index()] |= 1 << u.0);
        Self { below, may_stand_on_saddle, failed: HashSet::new() }.rises(0, 0, vec![Vec::new()])
    }

    fn rises(&mut self, passed: u32, saddles: usize, mut curves: Vec<Curve>) -> bool {
        let ahead = Vec::from_iter((0..self.below.len()).filter(|v| passed >> v & 1 == 0));
        let needed = ahead.iter().fold(0, |set, &v| set | self.below[v]) & passed;
        for curve in &mut curves {
            curve.retain(|v| needed >> v & 1 == 1);
            curve.dedup();
            curve.truncate(
                curve.len() - usize::from(curve.len() > 1 && curve.first() == curve.last()),
            );
            *curve = opened(curve).into_iter().min().unwrap()[..curve.len()].to_vec();
        }
        let set = |stretch: &[usize]| stretch.iter().fold(0, |set, v| set | 1 << v);
        if ahead.is_empty() {
            return true;
        } else if set(&curves.concat()) != needed
            || !self.failed.insert((passed, saddles, curves.clone()))
        {
            return false;
        }
        // Each way through a saddle: the two stretches that it joins, one on each limb.
        let pairs = match saddles {
            0 => two_stretches(&curves[0]),
            1 => {
                let [one, other] = [0, 1].map(|limb| opened(&curves[limb]));
                one.iter().flat_map(|a| other.iter().map(|b| [a.clone(), b.clone()])).collect()
            }
            _ => Vec::new(),
        };
        let beyond =
            |pair: [Curve; 2]| if saddles == 0 { pair.to_vec() } else { vec![pair.concat()] };
        let mut next = Vec::new();
        for &v in ahead.iter().filter(|&&v| self.below[v] & !passed == 0) {
            let takes_all = |stretch: &[usize]| self.below[v] & !set(stretch) == 0;
            let from_vertex = |rest: &[usize]| [&[v], rest].concat();
            for (index, curve) in curves.iter().enumerate() {
                for [_, rest] in two_stretches(curve).iter().filter(|[taken, _]| takes_all(taken)) {
                    next.push_mut((passed | 1 << v, saddles, curves.clone())).2[index] =
                        from_vertex(rest);
                }
            }
            for [one, other] in pairs.iter().filter(|_| self.may_stand_on_saddle) {
                for [taken, rest] in halves(one) {
                    for [more, further] in halves(other) {
                        if takes_all(&[&taken[..], &more].concat()) {
                            let curves = beyond([from_vertex(&rest), from_vertex(&further)]);
                            next.push((passed | 1 << v, saddles + 1, curves));
                        }
                    }
                }
            }
        }
        next.extend(pairs.into_iter().map(|pair| (passed, saddles + 1, beyond(pair))));
        next.into_iter().any(|(passed, saddles, curves)| self.rises(passed, saddles, curves))
    }
}

#[test]
fn the_search_agrees_with_brute_force() {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut through_handle, mut on_saddle, mut refuted) = (0, 0, 0);
    for round in 0..400 {
        let order = random.usize(6..=8);
        let mut arcs = Vec::from_iter((0..order).flat_map(|v| (0..v).map(move |u| (u, v))));
        random.shuffle(&mut arcs);
        arcs.truncate(random.usize(2 * order..3 * order));
        let graph = Graph::new(order, arcs.iter().copied()).unwrap();
        let method = [UpwardMethod::Auto, UpwardMethod::Search][round % 2];
        let answer = draw_by(method, &graph, Pose::Vertical, &Control::default());
        assert_eq!(answer.is_upward, Some(BruteForce::is_upward(&graph, true)), "{arcs:?}");
        if answer.method == "handle" {
            through_handle += 1;
            on_saddle += usize::from(!BruteForce::is_upward(&graph, false));
        }
        refuted += usize::from(answer.obstacle == Some(Obstacle::NoAugmentation));
    }
    let counts = [through_handle, on_saddle, refuted];
    assert!(through_handle > 200 && on_saddle > 30 && refuted > 0, "{counts:?}");
}
