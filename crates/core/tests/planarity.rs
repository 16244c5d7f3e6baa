//! Planarity, with each answer checked by its witness.

use toroidal_core::unstable::random;
use toroidal_core::{Graph, Refutation, named};

fn graph(name: &str) -> Graph {
    named(name, u64::MAX).unwrap().graph
}

#[test]
fn counts_the_labelled_planar_graphs_on_six_vertices() {
    let pairs: Vec<_> = (0..6).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    let chosen = |mask: u32| (0..15).filter(move |bit| mask >> bit & 1 == 1).map(|bit| pairs[bit]);
    let maps = (0..1 << 15).filter_map(|mask| Graph::new(6, chosen(mask)).unwrap().planar_map());
    // OEIS A066537.
    assert_eq!(maps.inspect(|map| assert_eq!(map.genus(), 0)).count(), 32_071);
}

#[test]
fn loops_and_parallel_edges_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..3000 {
        let n = rng.usize(1..14);
        let multi =
            Graph::new(n, (0..rng.usize(..3 * n)).map(|_| (rng.usize(..n), rng.usize(..n))))
                .unwrap();
        let simple = random::relabelled(&multi.simplified().graph, 1);
        assert_eq!(multi.planar_map().map(|map| map.genus()), simple.is_planar().then_some(0));
    }
}

#[test]
fn deep_graphs_do_not_overflow_the_stack() {
    assert_eq!(graph("gp:300000,1").planar_map().unwrap().genus(), 0);
    assert!(!graph("circulant:600000,1,300000").is_planar());
}

#[test]
fn quick_refutations_need_a_proof() {
    let girth = |name| match graph(name).quick_refutation() {
        Some(Refutation::Euler { girth, .. }) => Some(girth),
        _ => None,
    };
    assert_eq!(["K8", "K4,5", "mcgee"].map(girth), [Some(3), Some(4), Some(7)]);
    assert_eq!(["K7", "K4,4", "heawood", "desargues"].map(girth), [None; 4]);
    let k5 = |start: usize| (0..5).flat_map(move |v| (0..v).map(move |u| (start + u, start + v)));
    let twins = Graph::new(9, k5(0).chain(k5(4))).unwrap();
    assert_eq!(twins.quick_refutation(), Some(Refutation::TwoNonPlanarBlocks));
}
