//! Lists and counts of embeddings, and the invariants of maps, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use toroidal_core::unstable::random::{relabelled, tree_and_chords};
use toroidal_core::unstable::{GenusEffort, Surfaces, all_maps, genus_distribution, least_genus};
use toroidal_core::{Control, Dart, Edge, Flag, Graph, Map, Regularity, Vertex, named};

fn graph(name: &str) -> Graph {
    named(name, 100_000).unwrap().graph
}

fn listed(graph: &Graph, surfaces: Surfaces, genus: usize) -> Vec<Map> {
    all_maps(graph, surfaces, genus, &Control::default()).map(Result::unwrap).collect()
}

fn distribution(graph: &Graph) -> Vec<u128> {
    let counts = genus_distribution(graph, &Control::default()).unwrap().unwrap();
    counts.iter().map(|count| count.try_into().unwrap()).collect()
}

/// Each rotation system once, with the two ends of a loop told apart.
fn rotation_systems(graph: &Graph) -> Vec<Vec<Vec<Edge>>> {
    let mut systems = vec![vec![Vec::new(); graph.vertex_count()]];
    for dart in graph.darts() {
        let v = graph.tail(dart).index();
        let extended = |system: &Vec<Vec<Edge>>| {
            Vec::from_iter((0..system[v].len().max(1)).map(|at| {
                let mut own = system.clone();
                own[v].insert(at, dart.edge());
                own
            }))
        };
        systems = systems.iter().flat_map(extended).collect();
    }
    systems
}

/// For each flag, the map with its flags numbered as a walk from that one meets them.
fn codes(map: &Map) -> Vec<Vec<usize>> {
    let code = |start: Flag| {
        let (mut order, mut code) = (vec![start], Vec::new());
        while let Some(&flag) = order.get(code.len() / 3) {
            for next in [map.other_vertex(flag), map.other_edge(flag), flag.other_face()] {
                order.extend(Some(next).filter(|own| !order.contains(own)));
                code.push(order.iter().position(|&own| own == next).unwrap());
            }
        }
        code
    };
    map.flags().map(code).collect()
}

fn least_code(map: &Map) -> Vec<usize> {
    codes(map).into_iter().min().unwrap()
}

#[test]
fn small_multigraphs_agree_with_brute_force() {
    let (mut rng, mut tried) = (fastrand::Rng::with_seed(5), 0);
    while tried < 120 {
        let graph =
            tree_and_chords([rng.usize(1..6), rng.usize(1..5)], false, &mut rng).graph().clone();
        let systems = rotation_systems(&graph);
        if systems.len() << graph.edge_count() > 6000 {
            continue;
        }
        tried += 1;
        let (mut classes, mut counts) = (BTreeMap::<_, BTreeSet<_>>::new(), Vec::new());
        for (system, signs) in systems
            .iter()
            .flat_map(|own| (0..1 << graph.edge_count()).map(move |signs| (own, signs)))
        {
            let twisted = Vec::from_iter(graph.edges().filter(|edge| signs >> edge.0 & 1 == 1));
            let map = Map::from_signed_rotations(graph.clone(), system, &twisted).unwrap();
            classes.entry((map.is_orientable(), map.genus())).or_default().insert(least_code(&map));
            if signs == 0 {
                counts.resize(counts.len().max(map.genus() + 1), 0);
                counts[map.genus()] += 1;
            }
        }
        assert_eq!(distribution(&graph), counts, "{graph:?}");
        for (surfaces, genus) in (0..6)
            .flat_map(|genus| [(Surfaces::Orientable, genus), (Surfaces::NonOrientable, genus + 1)])
        {
            let mut found = Vec::from_iter(listed(&graph, surfaces, genus).iter().map(least_code));
            found.sort();
            let expected =
                classes.remove(&(surfaces == Surfaces::Orientable, genus)).unwrap_or_default();
            assert_eq!(found, Vec::from_iter(expected), "{surfaces:?} {genus} {graph:?}");
        }
    }
}

#[test]
fn known_numbers_of_embeddings() {
    // The Petersen graph has two labelled embeddings on the projective plane, but an automorphism exchanges them.
    for (name, crosscaps, count) in [
        ("K6", 1, 1),
        ("petersen", 1, 1),
        ("K5", 1, 2),
        ("K3,3", 1, 1),
        ("K7", 2, 0),
        ("K5", 2, 11),
    ] {
        assert_eq!(listed(&graph(name), Surfaces::NonOrientable, crosscaps).len(), count, "{name}");
    }
    assert_eq!(
        [2, 3].map(|genus| listed(&graph("K5"), Surfaces::Orientable, genus).len()),
        [31, 13]
    );
    assert_eq!(distribution(&graph("K5")), [0, 462, 4974, 2340]);
    assert_eq!(distribution(&graph("petersen")), [0, 40, 664, 320]);
    assert_eq!(distribution(&graph("gp:40,1")).iter().sum::<u128>(), 1 << 80);
    assert_eq!(distribution(&Graph::new(3, [(0, 1)]).unwrap()), [1]);
}

/// The shortest cycle such that the faces on neither side of it make a disc.
fn width_by_brute_force(map: &Map) -> Option<usize> {
    let graph = map.graph();
    let bounds_disc = |cycle: &[Dart]| {
        let is_cut = |edge: Edge| cycle.iter().any(|dart| dart.edge() == edge);
        [Flag::left_of(cycle[0]), Flag::right_of(cycle[0])].into_iter().any(|start| {
            let (mut flags, mut waiting) = (BTreeSet::from([start]), vec![start]);
            while let Some(flag) = waiting.pop() {
                let across = (!is_cut(flag.dart().edge())).then(|| flag.other_face());
                let next = [map.other_vertex(flag), map.other_edge(flag)].into_iter().chain(across);
                waiting.extend(next.filter(|&own| flags.insert(own)));
            }
            let count = |of: &dyn Fn(Flag) -> usize| {
                BTreeSet::from_iter(flags.iter().map(|&own| of(own))).len()
            };
            let [v, e, f] = [
                count(&|own| graph.tail(own.dart()).index()),
                count(&|own| own.dart().edge().index()),
                count(&|own| map.face_of(own).index()),
            ];
            !flags.contains(&start.other_face()) && v + f == e + 1
        })
    };
    let mut paths = Vec::from_iter(graph.darts().map(|dart| vec![dart]));
    while !paths.is_empty() {
        let end = |path: &[Dart]| graph.head(path[path.len() - 1]);
        if let Some(cycle) =
            paths.iter().find(|path| end(path) == graph.tail(path[0]) && !bounds_disc(path))
        {
            return Some(cycle.len());
        }
        paths.retain(|path| path.iter().all(|&dart| graph.tail(dart) != end(path)));
        let longer = |path: &Vec<Dart>| {
            let onward =
                graph.darts_at(end(path)).iter().filter(|dart| dart.twin() != path[path.len() - 1]);
            Vec::from_iter(onward.map(|&dart| [&path[..], &[dart]].concat()))
        };
        paths = paths.iter().flat_map(longer).collect();
    }
    None
}

#[test]
fn invariants_and_operations_of_random_maps() {
    let (mut rng, control, mut widths) =
        (fastrand::Rng::with_seed(2), Control::default(), BTreeSet::new());
    for round in 0..300 {
        let map = tree_and_chords([rng.usize(1..9), rng.usize(1..5)], rng.bool(), &mut rng);
        let map = if round % 3 == 0 { map.truncation() } else { map };
        let (own, all) = (map.describe(&control), codes(&map));
        assert_eq!(own.automorphisms, Some(all.iter().filter(|&code| *code == all[0]).count()));
        assert_eq!(own.edge_width, width_by_brute_force(&map), "{map:?}");
        assert_eq!(own.face_width, width_by_brute_force(&map.medial().dual()).map(|own| own / 2));
        widths.insert(own.edge_width);
        for (other, faces) in [(map.medial(), 1), (map.truncation(), 1), (map.dual(), 0)] {
            assert_eq!((other.euler(), other.is_orientable()), (own.euler, own.orientable));
            assert_eq!(other.face_count(), map.graph().vertex_count() + faces * own.faces);
        }
        assert_eq!(least_code(&map.medial()), least_code(&map.dual().medial()));
        assert_eq!(
            least_code(&map.petrie_dual().dual().petrie_dual()),
            least_code(&map.dual().petrie_dual().dual())
        );
    }
    assert!(widths.len() > 4, "{widths:?}");
}

#[test]
fn lattices_are_regular_as_the_tables_say() {
    for (name, automorphisms, regular, widths) in [
        ("grid:5,5", 200, Some(Regularity::Reflexible), [5, 5]),
        ("grid:4,7", 112, None, [4, 4]),
        ("grid:1,5,2", 20, Some(Regularity::Chiral), [3, 2]),
        ("hex:4,4", 192, Some(Regularity::Reflexible), [8, 4]),
    ] {
        let own = named(name, 1000).unwrap().map().unwrap().describe(&Control::default());
        assert_eq!(
            (own.automorphisms, own.regular, [own.edge_width, own.face_width]),
            (Some(automorphisms), regular, widths.map(Some)),
            "{name}"
        );
    }
}

#[test]
fn symmetry_finds_the_genus_of_relabelled_graphs() {
    for (name, surfaces, genus) in [
        ("K19", Surfaces::Orientable, 20),
        ("hypercube:7", Surfaces::Orientable, 49),
        ("K13", Surfaces::NonOrientable, 15),
        ("K10,10", Surfaces::NonOrientable, 32),
    ] {
        let effort = GenusEffort { steps: Some(2_000_000_000), ..GenusEffort::default() };
        let found = least_genus(&relabelled(&graph(name), 1), surfaces, None, &effort);
        assert_eq!(
            (found.lower, found.map.genus(), found.map.is_orientable()),
            (genus, genus, surfaces == Surfaces::Orientable),
            "{name}"
        );
    }
}

#[test]
fn the_names_of_the_tables() {
    for (name, vertices, degree, girth) in [
        ("gray", 54, 3, 8),
        ("foster", 90, 3, 10),
        ("tutte-12-cage", 126, 3, 12),
        ("hoffman-singleton", 50, 7, 5),
        ("kneser:5,2", 10, 3, 5),
        ("KneserGraph(7,3)", 35, 4, 6),
        ("bipartite-kneser:5,2", 20, 3, 6),
        ("johnson:6,3", 20, 9, 3),
        ("paley:9", 9, 4, 3),
        ("paley:13", 13, 6, 3),
        ("lcf:[5,-5]^7", 14, 3, 6),
        ("[3, -3]^{4}", 8, 3, 4),
    ] {
        let own = graph(name);
        let found = toroidal_core::unstable::girth(&own, false, &[], &Control::default()).unwrap();
        assert_eq!((own.vertex_count(), found), (vertices, Some(girth)), "{name}");
        assert!(own.vertices().all(|v: Vertex| own.degree(v) == degree), "{name}");
    }
    for name in [
        "paley:7",
        "paley:21",
        "kneser:3,4",
        "kneser:9999999,500",
        "lcf:[5,-4]^7",
        "lcf:[0]^4",
        "lcf:[]",
        "johnson:4,0",
    ] {
        assert!(named(name, 100_000).is_err(), "{name}");
    }
}
