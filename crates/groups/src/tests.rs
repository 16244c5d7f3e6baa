//! Holds every method against plain breadth-first search on the listed graph.

use fastrand::Rng;
use toroidal_core::unstable::{ConcreteGroup, GroupForm, named_unlisted};
use toroidal_core::{Control, Subject, named, named_schreier_graph};

use crate::listed::{ListedSearch, shortest_word};
use crate::presented::{IrreducibleWords, PlaneTiling, Rewriting};
use crate::rows::{InMemory, Kernel, Layout, RowSearch, Rows};
use crate::words::{Budget, distance_table, short_words, word};
use crate::{CosetChain, Growth, Halt, SchreierGraph, Search, sorted_search};

const LIMIT: u64 = 10_000_000;
const BUDGET: Budget = Budget { memory: 1 << 30, is_patient: false, seed: 0 };
const GROUPS: [&str; 13] = [
    "cayley:()",
    "cayley:(1,2)",
    "lrx:8",
    "pancake:7",
    "burnt-pancake:5",
    "top-spin:7",
    "M11",
    "SL(2,23)",
    "PGL(2,9)",
    "PSL(3,3)",
    "heisenberg:31",
    "lps:5,13",
    "matrix:12:[[1,1],[0,1]],[[3,2],[4,3]],[[1,0],[1,1]]",
];

fn concrete(name: &str, subgroup: Option<&str>) -> ConcreteGroup {
    match named_unlisted(name, subgroup, 0).unwrap().unlisted_group.unwrap().form() {
        GroupForm::Concrete(group) => group.clone(),
        GroupForm::Presented(_) => panic!("{name} is a presentation"),
    }
}

fn graph(group: &ConcreteGroup, is_directed: bool) -> SchreierGraph {
    SchreierGraph::new(group, None, is_directed, u128::MAX, &Control::default()).unwrap()
}

fn within(radius: usize, search: &mut dyn Search) -> Growth {
    Growth::of(search, None, radius, &Control::default()).unwrap()
}

/// Two or three random permutations, each of a random part of nine points.
fn random_group(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let generators = (0..rng.usize(2..4)).map(|_| {
        let mut images = Vec::from_iter(1..=9);
        let first = rng.usize(..4);
        rng.shuffle(&mut images[first..first + 5]);
        format!("{images:?}")
    });
    format!("cayley:{}", Vec::from_iter(generators).join(","))
}

fn assert_all_agree(graph: &SchreierGraph, listed: &Subject, is_directed: bool) {
    let (name, control) = (&listed.name, Control::default());
    let expected = within(usize::MAX, &mut ListedSearch::new(listed, is_directed)).layers;
    let layout = Layout::new(graph, &control).unwrap();
    let [fastest, scattered] = [Kernel::Fastest, Kernel::Scatter].map(|kernel| {
        let rows = Rows::new(&layout, kernel, &control).unwrap();
        within(usize::MAX, &mut RowSearch(&layout, &mut InMemory::new(&rows)))
    });
    let sorted = within(usize::MAX, &mut *sorted_search(graph, 1 << 30));
    assert_eq!((&fastest.layers, &sorted.layers), (&expected, &expected), "{name:?}");
    assert_eq!(fastest, scattered, "{name:?}");
    if graph.is_cayley_graph() && listed.graph.vertex_count() > 1 {
        let actions = listed.actions().unwrap();
        for label in [&fastest.farthest[0], &sorted.farthest[0]] {
            let vertex =
                listed.graph.vertices().find(|&v| listed.labels.get(v) == **label).unwrap();
            assert_eq!(
                shortest_word(&actions, vertex, is_directed).unwrap().len(),
                expected.len() - 1,
                "{name:?}"
            );
        }
    }
}

#[test]
fn rows_and_sorted_layers_agree_with_the_list() {
    for name in GROUPS.map(String::from).into_iter().chain((0..25).map(random_group)) {
        let (group, listed) = (concrete(&name, None), named(&name, LIMIT).unwrap());
        assert_all_agree(&graph(&group, false), &listed, false);
        // The list has no arrows for a generator that is the inverse of an earlier one.
        if group.lettered().len() == group.generators.len() {
            assert_all_agree(&graph(&group, true), &listed, true);
        }
    }
}

#[test]
fn so_they_do_on_cosets() {
    for (name, words) in [
        ("lrx:8", "b"),
        ("lrx:8", "a^2,bab"),
        ("M11", "b"),
        ("SL(2,23)", "a"),
        ("pancake:6", "a,b,c"),
    ] {
        for is_directed in [false, true] {
            let listed = named_schreier_graph(name, words, LIMIT).unwrap();
            assert_all_agree(
                &graph(&concrete(name, Some(words)), is_directed),
                &listed,
                is_directed,
            );
        }
    }
}

#[test]
fn little_memory_costs_time_and_then_ends_the_search() {
    let graph = graph(&concrete("pancake:8", None), false);
    let [ample, tight, too_little] = [1 << 30, 600_000, 100_000]
        .map(|memory| within(usize::MAX, &mut *sorted_search(&graph, memory)));
    assert_eq!(ample, tight);
    assert!(
        too_little.halt == Some(Halt::OutOfMemory) && ample.layers.starts_with(&too_little.layers)
    );
}

#[test]
fn long_keys_are_searched_too() {
    // Near the identity, adjacent transpositions give the Mahonian numbers.
    for degree in [20u64, 30, 60] {
        let group = concrete(&format!("bubble-sort:{degree}"), None);
        let graph = SchreierGraph::new(&group, None, false, 0, &Control::default()).unwrap();
        let ball = within(2, &mut *sorted_search(&graph, 1 << 30));
        assert_eq!(
            (ball.layers, ball.is_complete),
            (vec![1, degree - 1, (degree + 1) * (degree - 2) / 2], false)
        );
    }
}

#[test]
fn every_method_gives_words_and_two_give_shortest_ones() {
    let (mut rng, control) = (Rng::with_seed(1), Control::default());
    for (name, is_directed) in
        GROUPS[2..].iter().flat_map(|&name| [(name, false), (name, name != "lps:5,13")])
    {
        let (group, listed) = (concrete(name, None), named(name, LIMIT).unwrap());
        let (graph, vertex) = (
            graph(&group, is_directed),
            rng.choice(listed.graph.vertices().collect::<Vec<_>>()).unwrap(),
        );
        let element = group.elements(&listed.labels.get(vertex)).unwrap().remove(0);
        let length = shortest_word(&listed.actions().unwrap(), vertex, is_directed).unwrap().len();
        let found = word(&graph, &element, BUDGET, &control).unwrap();
        assert_eq!((found.steps.unwrap().len(), found.lower_bound), (length, length), "{name}");

        let times =
            |g: Vec<u32>, &step: &usize| group.arithmetic.product(&g, &graph.steps[step].element);
        let product = |word: &[usize]| word.iter().fold(group.arithmetic.identity(), times);
        assert_eq!(
            product(&short_words::short_word(&graph, &element, BUDGET, &control).unwrap()),
            element,
            "{name}"
        );
        if !is_directed {
            let layout = Layout::new(&graph, &control).unwrap();
            let tabled =
                distance_table::shortest_word(&graph, &layout, &element, &control).unwrap();
            assert_eq!((tabled.len(), product(&tabled)), (length, element), "{name}");
        }
    }
}

#[test]
fn cosets_are_joined_and_measured_as_their_elements_are() {
    for name in ["pancake:5", "lrx:5", "bubble-sort:5", "SL(2,5)", "burnt-pancake:3"] {
        let (group, listed, control) =
            (concrete(name, None), named(name, LIMIT).unwrap(), Control::default());
        let (chain, actions) =
            (CosetChain::new(&group, &control).unwrap(), listed.actions().unwrap());
        let words = Vec::from_iter(
            listed.graph.vertices().map(|v| shortest_word(&actions, v, false).unwrap()),
        );
        let addresses = Vec::from_iter(words.iter().map(|word| chain.walk(word).pop().unwrap()));
        for (generator, action) in actions.iter().step_by(2).enumerate() {
            let level = chain.level_of(generator);
            let pairs = listed.graph.vertices().map(|v| {
                let [from, to] = [v, action.apply(v)].map(|own| &addresses[own.index()]);
                assert_eq!(from[..level], to[..level]);
                [from[level].min(to[level]), from[level].max(to[level])]
            });
            let pairs = std::collections::BTreeSet::from_iter(pairs);
            assert_eq!(chain.joined_by(generator, 1000), Some(Vec::from_iter(pairs)), "{name}");
        }
        let indices = chain.indices();
        let mut nearest = vec![u32::MAX; indices[0] * indices[1]];
        for ((address, word), v) in addresses.iter().zip(&words).zip(listed.graph.vertices()) {
            let own = &mut nearest[address[0] * indices[1] + address[1]];
            *own = (*own).min(word.len() as u32);
            assert_eq!(chain.element(address), listed.labels.get(v));
        }
        assert_eq!(chain.distances(2, &control), Ok(nearest), "{name}");
    }
}

/// The layers by rewriting and by the tiling, where each applies.
fn of_presentation(name: &str, radius: usize) -> [Option<Vec<u64>>; 2] {
    let subject = named_unlisted(name, None, 0).unwrap();
    let (group, legend) = (subject.unlisted_group.unwrap(), subject.colouring.unwrap());
    let GroupForm::Presented(relators) = group.form() else { panic!("{name} is no presentation") };
    let rules = Rewriting::new(relators, &legend, radius + 1, &Control::default());
    [
        (rules.exact_up_to > radius)
            .then(|| within(radius, &mut IrreducibleWords::new(&rules, &legend)).layers),
        PlaneTiling::new(relators, &legend, 1 << 30)
            .map(|mut tiling| within(radius, &mut tiling).layers),
    ]
}

#[test]
fn presentations_have_their_known_growth() {
    let square_lattice = Some(Vec::from_iter((0..30).map(|r| (4 * r).max(1))));
    assert_eq!(
        of_presentation("<a,b | [a,b]>", 29),
        [square_lattice.clone(), square_lattice.clone()]
    );
    assert_eq!(of_presentation("<a,b | abaB>", 29)[1], square_lattice);
    assert_eq!(of_presentation("<a,b | >", 4), [Some(vec![1, 4, 12, 36, 108]), None]);
    // Cannon's series for the surface of genus 2.
    assert_eq!(
        of_presentation("<a,b,c,d | [a,b][c,d]>", 5)[1],
        Some(vec![1, 8, 56, 392, 2736, 19096])
    );
    for name in [
        "coxeter:7,3",
        "coxeter:4,4",
        "coxeter:[[1,3,3],[3,1,3],[3,3,1]]",
        "coxeter:[[1,4,5],[4,1,3],[5,3,1]]",
    ] {
        let [rewritten, tiled] = of_presentation(name, 16);
        assert!(rewritten.is_some() && rewritten == tiled, "{name}");
    }
    let e8 = of_presentation("coxeter:E8", 200)[0].clone().unwrap();
    assert_eq!((e8.len(), e8.iter().sum::<u64>()), (121, 696_729_600));
}

#[test]
fn a_tiling_begins_as_a_large_quotient_does() {
    let quotient = named("<a,b | a^2, b^3, (ab)^7, [a,b]^8>", LIMIT).unwrap();
    // The last relator has 32 letters, so it closes no walk within this radius.
    let expected = within(13, &mut ListedSearch::new(&quotient, false)).layers;
    assert_eq!(of_presentation("<a,b | a^2, b^3, (ab)^7>", 13)[1], Some(expected));
    assert_eq!(of_presentation("<a,b | a^2, b^3, (ab)^5>", 3)[1], None);
}
