//! The bound and the layouts, against known crossing numbers and the exact count.

use toroidal_core::unstable::random;
use toroidal_core::{Control, Drawing, Graph, named};
use toroidal_crossings::{
    Effort, crossing_lower_bound, least_stress, non_planar_part, planarised, with_fewer_crossings,
};

fn graph(name: &str) -> Graph {
    named(name, u64::MAX).unwrap().graph
}

fn crossings(drawing: &Drawing) -> u64 {
    drawing.certify(&Control::default()).unwrap().crossings().unwrap()
}

fn by_stress(graph: &Graph) -> Drawing {
    least_stress(graph, None, None, 1, &Control::default()).unwrap()
}

/// The toroidal crossing numbers are those of Guy, Jenkyns and Schaer (1968) and of Guy and Jenkyns (1969).
#[test]
fn the_lower_bound_is_never_above_a_known_crossing_number() {
    for (name, known) in
        [("K7", 0), ("K4,4", 0), ("K8", 4), ("K9", 9), ("K10", 23), ("K4,5", 2), ("K5,5", 5)]
    {
        let bound = crossing_lower_bound(&graph(name));
        assert!(bound <= known && (bound > 0) == (known > 0), "{name}: {bound}");
    }
}

#[test]
fn planarisation_reaches_the_crossing_number_of_k8() {
    let effort = Effort::fixed(2e7, &Control::default());
    let found = planarised(&[by_stress(&graph("K8"))], 4, 1, &effort).unwrap();
    assert_eq!(crossings(&found), 4);
}

#[test]
fn both_searches_cut_crossings_and_keep_the_graph() {
    let mut totals = [0; 3];
    for seed in 0..4 {
        let graph = random::simple_graph(30, 90, seed).unwrap();
        let (start, effort) = (by_stress(&graph), Effort::fixed(2e7, &Control::default()));
        let moved = with_fewer_crossings(&start, None, seed, &effort);
        let bent = planarised(std::slice::from_ref(&start), 0, seed, &effort).unwrap();
        for (total, drawing) in totals.iter_mut().zip([start, moved, bent]) {
            assert!(
                *drawing.graph() == graph && crossings(&drawing) >= crossing_lower_bound(&graph)
            );
            *total += crossings(&drawing);
        }
    }
    assert!(totals[2] < totals[1] && totals[1] < totals[0], "{totals:?}");
}

#[test]
fn the_non_planar_part_leaves_out_tails_and_planar_blocks() {
    let clique =
        |first, order| (first..first + order).flat_map(move |v| (first..v).map(move |u| (u, v)));
    let edges = clique(0, 5).chain(clique(4, 4)).chain([(7, 8), (8, 9)]).chain(clique(9, 6));
    assert_eq!(non_planar_part(&Graph::new(15, edges).unwrap()).edges.len(), 10 + 15);
}
