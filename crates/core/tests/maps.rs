//! Maps, surfaces, wraps and the named graphs.

use toroidal_core::unstable::random;
use toroidal_core::{
    DEFAULT_SIZE_LIMIT, Drawing, Edge, Embedding, Error, FaceList, Graph, Map, Permutation,
    Singularity, Subject, Table, Vertex, famous_names, named,
};

fn subject(name: &str) -> Subject {
    named(name, DEFAULT_SIZE_LIMIT).unwrap()
}

fn map_of(embedding: Option<Embedding>) -> Map {
    let Some(Embedding::Map(map)) = embedding else { panic!("not a map") };
    for dart in map.graph().darts() {
        assert_eq!(map.previous_around(map.next_around(dart)), dart);
        assert_eq!(map.graph().tail(map.next_along(dart)), map.graph().head(dart));
        assert_eq!(map.face(map.next_along(dart)), map.face(dart));
    }
    map
}

fn face_lengths(map: &Map) -> Vec<usize> {
    let mut lengths = Vec::from_iter(map.faces().map(|face| map.boundary(face).count()));
    lengths.sort_unstable();
    lengths
}

#[test]
fn lattices_are_tori_at_every_size_and_twist() {
    for (family, per_unit, sides) in [("grid", 1, 4), ("tri", 2, 3), ("hex", 1, 6)] {
        for (m, n, twist) in [(1, 1, 0), (1, 2, 1), (2, 2, 0), (3, 1, 0), (4, 5, 0), (5, 7, 3)] {
            let lattice = subject(&format!("{family}:{m},{n},{twist}"));
            assert!(lattice.symmetries.iter().all(|s| s.is_automorphism_of(&lattice.graph)));
            let map = map_of(lattice.embedding);
            assert_eq!(map.genus(), 1);
            assert_eq!(face_lengths(&map), vec![sides; per_unit * m * n]);
        }
    }
}

#[test]
fn the_dual_of_k7_is_heawood() {
    let k7 = map_of(subject("tri:1,7,2").embedding);
    assert_eq!(k7.graph().simplified().graph.edge_count(), 21);
    let dual = k7.dual();
    assert_eq!((dual.graph().vertex_count(), dual.genus()), (14, 1));
    assert_eq!(face_lengths(&dual), [6; 7]);
}

#[test]
fn wraps_close_every_face_however_the_faces_were_turned() {
    for seed in 0..20 {
        let mut triangles = random::triangles(4, 6, 100, seed);
        let mut rng = fastrand::Rng::with_seed(seed);
        triangles.iter_mut().filter(|_| rng.bool()).for_each(|face| face.reverse());
        let map = map_of(FaceList::new(24, &triangles).unwrap().embedding().ok());
        let origin = Table::filled(24, [0.0; 2]);
        assert!(
            Drawing::new(map.graph().clone(), origin, map.wraps().unwrap()).unwrap().closes(&map)
        );
    }
    assert_eq!(subject("cube").graph.planar_map().unwrap().wraps(), None);
}

#[test]
fn surfaces_are_told_apart() {
    let klein = |i: usize, j: usize| if i == 4 { (4 - j % 4) % 4 } else { 4 * i + j % 4 };
    let square = |k: usize| (k / 4, k % 4);
    let squares = (0..16)
        .map(square)
        .map(|(i, j)| vec![klein(i, j), klein(i + 1, j), klein(i + 1, j + 1), klein(i, j + 1)]);
    let bottle = FaceList::new(16, &Vec::from_iter(squares)).unwrap().embedding().unwrap();
    assert!(bottle.surface().to_string().starts_with("a Klein bottle"));

    let holed = FaceList::new(9, &random::triangles(3, 3, 0, 0)[1..]).unwrap();
    assert_eq!(map_of(holed.embedding().ok()).genus(), 1);

    let book = FaceList::new(5, &[vec![0, 1, 2], vec![0, 1, 3], vec![0, 1, 4]]).unwrap();
    assert_eq!(book.embedding().unwrap_err(), Singularity::Edge(Edge(0)));
    let bow = FaceList::new(5, &[vec![0, 1, 2], vec![0, 3, 4]]).unwrap();
    assert_eq!(bow.embedding().unwrap_err(), Singularity::Vertex(Vertex(0)));
}

#[test]
fn rotations_are_checked() {
    let loops = Graph::new(1, [(0, 0), (0, 0)]).unwrap();
    let genus = |order: &[u32]| {
        Map::from_rotations(loops.clone(), &[order.iter().map(|&e| Edge(e)).collect()])
            .map(|m| m.genus())
    };
    assert_eq!(genus(&[0, 1, 0, 1]), Ok(1));
    assert_eq!(genus(&[0, 0, 1, 1]), Ok(0));
    for bad in [&[0, 1, 0][..], &[0, 0, 0, 1], &[0, 1, 0, 7]] {
        assert_eq!(genus(bad), Err(Error::BadRotation(0)));
    }
}

#[test]
fn named_graphs_have_their_sizes() {
    let sizes = [
        ("Heawood", 14, 21),
        ("Möbius-Kantor", 16, 24),
        ("pappus", 18, 27),
        ("dyck", 32, 48),
        ("icosahedron", 12, 30),
        ("coxeter", 28, 42),
        ("K0", 0, 0),
        ("k3,3", 6, 9),
        ("K1,2,3", 6, 11),
        ("gp:6,3", 12, 15),
        ("circulant:8,1,4,7", 8, 12),
        ("ccc:4", 64, 96),
        ("cayley:(1,2),(1,2,3,4)", 24, 36),
        ("cayley:(1,2)(3,4),(1,3)(2,4)", 4, 4),
        ("cayley:(1,2,3,4,5,6,7,8,9,10,11),(3,7,11,8)(4,10,5,6)", 7920, 15_840),
    ];
    for (name, vertices, edges) in sizes {
        let graph = subject(name).graph;
        assert_eq!((graph.vertex_count(), graph.edge_count()), (vertices, edges), "{name}");
    }
    for graph in famous_names().map(|name| subject(name).graph) {
        assert!(graph.vertices().all(|v| graph.degree(v) == graph.degree(Vertex(0))));
    }
}

#[test]
fn each_cayley_edge_is_a_right_multiplication() {
    let generators = ["(1,5,12,8)(2,10,11,3)(4,7,9,6)", "(0,1,2,3,4,5,6,7,8,9,10,11,12)"];
    let cayley = subject(&format!("cayley:{}", generators.join(",")));
    let points: Vec<String> = (0..13).map(|point| point.to_string()).collect();
    let parse = |text: &str| Permutation::parse(text, &points).unwrap();
    assert_eq!((cayley.graph.vertex_count(), cayley.graph.edge_count()), (52, 104));
    for edge in cayley.graph.edges() {
        let [g, product] = cayley.graph.ends(edge).map(|v| parse(&cayley.labels.get(v)));
        assert!(generators.iter().any(|s| g.then(&parse(s)) == product));
    }
}

#[test]
fn bad_and_vast_names_are_refused() {
    let s20 =
        format!("cayley:(1,2),({})", Vec::from_iter((1..=20).map(|i| i.to_string())).join(","));
    for name in [&s20, "grid:900000,900000", "K99999999999", "ccc:500", "hypercube:64"] {
        assert!(
            matches!(
                named(name, DEFAULT_SIZE_LIMIT),
                Err(Error::TooLarge { .. } | Error::GroupTooLarge { .. })
            ),
            "{name}"
        );
    }
    for name in ["grid:0,3", "grid:3", "hex:a,b", "gp:5,5", "circulant:0,1", "ccc:2", "tri:"] {
        assert!(matches!(named(name, 1000), Err(Error::BadParameters(_))), "{name}");
    }
    for name in ["cayley:(1,2,1)", "cayley:(1,2", "cayley:", "cayley:(a,b)"] {
        assert!(matches!(named(name, 1000), Err(Error::BadPermutation { .. })), "{name}");
    }
}

/// Any rotations and any twists on a random multigraph.
fn random_map(rng: &mut fastrand::Rng) -> Map {
    let n = rng.usize(1..7);
    let pairs = Vec::from_iter((0..rng.usize(..12)).map(|_| (rng.usize(..n), rng.usize(..n))));
    let graph = Graph::new(n, pairs).unwrap();
    let rotations = Vec::from_iter(graph.vertices().map(|v| {
        let mut edges = Vec::from_iter(graph.darts_at(v).iter().map(|dart| dart.edge()));
        rng.shuffle(&mut edges);
        edges
    }));
    let twisted = Vec::from_iter(graph.edges().filter(|_| rng.u8(..4) == 0));
    Map::from_signed_rotations(graph, &rotations, &twisted).unwrap()
}

#[test]
fn any_map_keeps_its_surface_through_its_dual_and_through_its_faces() {
    let (mut rng, mut kinds) = (fastrand::Rng::with_seed(5), [0; 2]);
    for _ in 0..2000 {
        let map = random_map(&mut rng);
        let graph = map.graph();
        let (dual, walks) = (map.dual(), Embedding::from(map.clone()).faces());
        let glued = FaceList::of_walks(graph.clone(), &walks).unwrap().map().unwrap();
        for other in [&map, &dual, &glued] {
            assert_eq!(other.check_invariants(), Ok(()));
            assert_eq!((other.genus(), other.is_orientable()), (map.genus(), map.is_orientable()));
        }
        let mut degrees = Vec::from_iter(graph.vertices().map(|v| graph.degree(v)));
        degrees.retain(|&degree| degree > 0);
        degrees.sort_unstable();
        assert_eq!(face_lengths(&dual), degrees);
        assert_eq!(face_lengths(&glued), face_lengths(&map));
        assert_eq!(map.wraps().is_some(), map.is_orientable() && map.genus() == 1);
        kinds[usize::from(map.is_orientable())] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 400), "{kinds:?}");
}

/// K6 on the projective plane.
fn half_icosahedron() -> Vec<Vec<usize>> {
    (0..5).flat_map(|i| [vec![5, i, (i + 1) % 5], vec![i, (i + 1) % 5, (i + 3) % 5]]).collect()
}

#[test]
fn the_dual_of_k6_on_the_projective_plane_is_the_petersen_graph() {
    let map = FaceList::new(6, &half_icosahedron()).unwrap().map().unwrap();
    assert_eq!((map.euler(), map.genus(), map.is_orientable()), (1, 1, false));
    let dual = map.dual();
    assert_eq!((dual.graph().vertex_count(), face_lengths(&dual)), (10, vec![5; 6]));
    assert!(dual.graph().is_simple() && !dual.graph().is_planar());
}

#[test]
fn a_one_sided_surface_may_have_a_hole_but_no_pinch() {
    let mut faces = half_icosahedron();
    let strip = FaceList::new(6, &faces[1..]).unwrap().embedding().unwrap();
    assert!(matches!(strip, Embedding::NonOrientable { euler: 0, closed: false, .. }));
    assert_eq!(strip.map().euler(), 1);

    faces.extend([vec![0, 6, 7], vec![0, 7, 8], vec![0, 8, 6], vec![6, 8, 7]]);
    let pinched = FaceList::new(9, &faces).unwrap().embedding();
    assert_eq!(pinched.unwrap_err(), Singularity::Vertex(Vertex(0)));
}
