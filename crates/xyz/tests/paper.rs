//! The paper's facts and constructions.

use toroidal_core::unstable::DisjointSets;
use toroidal_core::unstable::random::relabelled;
use toroidal_core::{Control, Embedding, FaceList, Graph, Subject, Vertex};
use toroidal_xyz::{
    Construction, Error, Goal, Obstacle, Surface, Surfaces, XyzMethod, connected_sum,
};

const LIMIT: u64 = 1_000_000;

fn named(name: &str) -> Subject {
    toroidal_xyz::named(name, LIMIT)
        .map_or_else(|| toroidal_core::named(name, LIMIT).unwrap(), Result::unwrap)
}

fn surfaces(graph: &Graph, method: XyzMethod) -> Surfaces {
    Surfaces::new(&relabelled(graph, 5).into(), method, &Control::default())
}

fn given(subject: &Subject) -> Surface {
    let surface = Surface::given(subject).unwrap().unwrap();
    assert!(surface.layout().is_xyz());
    surface
}

fn construct(construction: Construction, subject: &Subject) -> (Subject, Option<usize>) {
    let made = construction.apply(subject, LIMIT, &Control::default()).unwrap();
    (made.subject, made.ply)
}

fn projective_k33() -> Subject {
    let faces = FaceList::new(
        6,
        &[vec![0, 1, 2, 3, 4, 5], vec![0, 1, 4, 3], vec![1, 2, 5, 4], vec![2, 3, 0, 5]],
    )
    .unwrap();
    let mut subject = Subject::from(faces.graph().clone());
    subject.embedding = faces.embedding().ok();
    subject
}

fn double_cover(graph: &Graph) -> Graph {
    Graph::new(
        2 * graph.vertex_count(),
        graph.darts().map(|d| (2 * graph.tail(d).index(), 2 * graph.head(d).index() + 1)),
    )
    .unwrap()
}

#[test]
fn the_three_searches_count_the_surfaces_of_famous_graphs() {
    let f40 = double_cover(&named("dodecahedron").graph);
    let famous = [
        ("cube", 1),
        ("pappus", 2),
        ("nauru", 1),
        ("dyck", 1),
        ("desargues", 0),
        ("heawood", 0),
        ("bricks:1", 2),
    ];
    for (graph, count) in
        famous.map(|(name, count)| (named(name).graph, count)).into_iter().chain([(f40, 12)])
    {
        for method in [XyzMethod::Auto, XyzMethod::Reference, XyzMethod::Pruned, XyzMethod::Sat] {
            let all = Vec::from_iter(surfaces(&graph, method).map(Result::unwrap));
            assert_eq!(all.len(), count, "{method:?} on {} vertices", graph.vertex_count());
            assert!(all.iter().all(|surface| surface.layout().is_xyz()));
        }
    }
}

#[test]
fn the_surfaces_of_components_multiply() {
    let pappus = named("pappus").graph;
    let ends = |copy: usize| {
        pappus
            .edges()
            .map(|e| pappus.ends(e))
            .map(move |[u, v]| (u.index() + 18 * copy, v.index() + 18 * copy))
    };
    let all = Vec::from_iter(
        surfaces(&Graph::new(54, (0..3).flat_map(ends)).unwrap(), XyzMethod::Auto)
            .map(Result::unwrap),
    );
    assert_eq!(std::collections::HashSet::<_>::from_iter(all.iter().map(Surface::axes)).len(), 8);
    assert!(all.len() == 8 && all[7].layout().is_xyz());
}

#[test]
fn a_no_has_a_short_reason_where_there_is_one() {
    let cube = named("cube").graph;
    let halves = (0..2).flat_map(|copy| {
        cube.edges()
            .skip(1)
            .map(|e| cube.ends(e))
            .map(move |[u, v]| (u.index() + 8 * copy, v.index() + 8 * copy))
    });
    let [u, v] = cube.ends(toroidal_core::Edge(0)).map(Vertex::index);
    let pinched = Graph::new(16, halves.chain([(u, v + 8), (v, u + 8)])).unwrap();
    let reason = |graph: &Graph| {
        let mut search = surfaces(graph, XyzMethod::Auto);
        assert!(search.next().is_none());
        search.obstacle().unwrap().clone()
    };
    assert!(matches!(reason(&pinched), Obstacle::Cut(cut) if cut.len() == 2));
    assert!(matches!(reason(&named("K5").graph), Obstacle::NotCubic(_)));
    assert!(
        matches!(reason(&named("ccc:3").graph), Obstacle::ShortOddCycle(cycle) if cycle.len() == 3)
    );
    assert!(
        matches!(reason(&named("petersen").graph), Obstacle::ShortOddCycle(cycle) if cycle.len() == 5)
    );
    assert_eq!(reason(&named("gp:7,1").graph), Obstacle::PlanarNotBipartite);
    assert_eq!(reason(&named("hex:1,1").graph), Obstacle::NotSimple);
    assert_eq!(reason(&named("K3,3").graph), Obstacle::Search);
}

#[test]
fn the_families_have_the_surfaces_that_the_paper_gives() {
    for (name, vertices, euler) in [
        ("xyz-grid:2", 8, 2),
        ("xyz-grid:3", 18, 0),
        ("xyz-grid:6", 72, -18),
        ("xyz-hex:1,1", 18, 0),
        ("xyz-hex:2,0", 24, 0),
        ("xyz-hex:0,3", 54, 0),
        ("xyz-hex:2,1", 42, 0),
        ("xyz-hex:6,4", 456, 0),
        ("xyz-ccc:4", 64, 0),
        ("xyz-ccc:6", 384, -32),
        ("permutohedron", 24, 2),
        ("xyz-symmetric:5", 120, -6),
        ("xyz-symmetric:7", 5040, -960),
        ("bricks:2", 128, 0),
    ] {
        let surface = given(&named(name));
        assert_eq!((surface.graph().vertex_count(), surface.euler()), (vertices, euler), "{name}");
        assert_eq!(
            surface.is_orientable(),
            matches!(surface.embedding().unwrap(), Embedding::Map(_)),
            "{name}"
        );
        let again = Surface::from_points(surface.layout().points()).unwrap();
        assert_eq!(again.face_counts(), surface.face_counts());
        assert_eq!(
            Surface::from_cycles(surface.graph(), &surface.cycles()).unwrap().euler(),
            euler
        );
    }
    let eulers = Vec::from_iter(
        surfaces(&named("bricks:2").graph, XyzMethod::Auto).map(|surface| surface.unwrap().euler()),
    );
    assert!(eulers.contains(&0) && eulers.iter().any(|&euler| euler < 0));
}

#[test]
fn faces_and_points_that_are_not_xyz_are_refused() {
    assert_eq!(Surface::given(&named("hex:4,4")).unwrap().unwrap_err(), Obstacle::NotColourable);
    assert!(matches!(
        Surface::given(&named("cayley:(1,2),(3,4),(1,3)(2,4)")),
        Some(Err(Obstacle::FacesMeetTwice(_)))
    ));
    let mut points = given(&named("xyz-grid:3")).layout().points().to_vec();
    points[4][1] += 7;
    assert!(matches!(Surface::from_points(&points), Err(Obstacle::BadLine(..))));
}

#[test]
fn gems_and_sums_give_any_surface() {
    let projective = given(&construct(Construction::Gem, &projective_k33()).0);
    assert_eq!(
        (projective.graph().vertex_count(), projective.euler(), projective.is_orientable()),
        (36, 1, false)
    );
    let torus = given(&construct(Construction::Gem, &named("K7")).0);
    let sum = connected_sum([(&projective, Vertex(3)), (&torus, Vertex(9))]).unwrap();
    assert_eq!((sum.euler(), sum.is_orientable(), sum.layout().is_xyz()), (-1, false, true));
}

/// Whether some set of faces meets each vertex once, by the paper's linear test.
fn has_perfect_face_cover(subject: &Subject) -> bool {
    let (graph, faces) = (&subject.graph, subject.embedding.as_ref().unwrap().faces());
    let mut members = vec![Vec::new(); graph.vertex_count()];
    faces.iter().enumerate().for_each(|(face, darts)| {
        darts.iter().for_each(|&dart| members[graph.tail(dart).index()].push(face))
    });
    let at = |v: Vertex| members[v.index()].clone();
    let mut sets = DisjointSets::new(faces.len());
    for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(at)) {
        sets.join(
            [(&u, &v), (&v, &u)]
                .map(|(own, other)| Vertex::new(*own.iter().find(|f| !other.contains(f)).unwrap())),
        );
    }
    let roots = Vec::from_iter((0..faces.len()).map(|f| sets.find(Vertex::new(f))));
    roots.iter().any(|root| {
        graph.vertices().all(|v| at(v).iter().filter(|&&f| roots[f] == *root).count() == 1)
    })
}

#[test]
fn every_cubic_map_has_an_xyz_cover_of_the_ply_that_theorem_9_predicts() {
    let dumbbell = Graph::new(2, [(0, 0), (0, 1), (1, 1)]).unwrap().into();
    let names = [
        "cube",
        "tetrahedron",
        "petersen",
        "heawood",
        "hex:1,1",
        "hex:2,2",
        "hex:4,4",
        "dodecahedron",
        "wagner",
        "gp:5,1",
    ];
    let mut plies = std::collections::BTreeSet::new();
    for base in names.map(named).into_iter().chain([projective_k33(), dumbbell]) {
        let (even, first) = construct(Construction::EvenCover, &base);
        let (cover, ply) = construct(Construction::SixfoldCover, &even);
        given(&cover);
        assert_eq!(
            cover.graph.vertex_count(),
            base.graph.vertex_count() * first.unwrap() * ply.unwrap()
        );
        assert_eq!(ply == Some(1), Surface::given(&even).unwrap().is_ok());
        assert_eq!(ply <= Some(2), has_perfect_face_cover(&even));
        plies.extend(ply);
    }
    assert!(plies.is_superset(&[1, 3, 6].into()), "{plies:?}");
}

#[test]
fn the_full_cover_is_polyhedral_unless_a_face_meets_itself() {
    let (cover, ply) = construct(Construction::FullCover, &named("tetrahedron"));
    assert_eq!(ply, Some(8));
    given(&construct(Construction::SixfoldCover, &cover).0);
    let (cover, _) = construct(Construction::FullCover, &named("hex:1,1"));
    assert_ne!(construct(Construction::EvenCover, &cover).1, Some(1));
    let refusal = Construction::FullCover.apply(&named("ccc:5"), LIMIT, &Control::default());
    assert!(matches!(refusal, Err(Error::CoverTooLarge { exponent: 81, vertices: 160, .. })));
}

#[test]
fn the_reduction_is_xyz_just_for_three_colourable_graphs() {
    for (name, is_colourable) in
        [("K3", true), ("K4", false), ("cycle:5", true), ("cycle:1", false)]
    {
        let graph = construct(Construction::Reduction, &named(name)).0.graph;
        let first = surfaces(&graph, XyzMethod::Auto).next().map(Result::unwrap);
        assert_eq!(first.is_some_and(|surface| surface.layout().is_xyz()), is_colourable, "{name}");
    }
}

#[test]
fn ccc4_ccc6_and_ccc7_are_xyz_and_ccc5_is_not() {
    for name in ["ccc:4", "ccc:6", "ccc:7"] {
        assert!(
            surfaces(&named(name).graph, XyzMethod::Auto)
                .next()
                .unwrap()
                .unwrap()
                .layout()
                .is_xyz()
        );
    }
    let mut odd = surfaces(&named("ccc:5").graph, XyzMethod::Auto);
    assert!(
        odd.next().is_none()
            && matches!(odd.obstacle(), Some(toroidal_xyz::Obstacle::ShortOddCycle(_)))
    );
}

#[test]
fn the_permutohedron_needs_no_crossing_and_little_room() {
    let surface = given(&named("permutohedron"));
    let [clear, small] =
        [Goal::Crossings, Goal::Volume].map(|goal| surface.optimise(goal, 0, &Control::default()));
    assert!(clear.layout.is_xyz() && clear.is_proved && small.layout.is_xyz() && small.is_proved);
    assert!(clear.layout.crossings() == 0 && clear.layout.volume() <= 27);
    assert_eq!((surface.layout().volume(), small.layout.volume()), (45, 18));
}

#[test]
fn crossings_are_counted_as_pair_by_pair() {
    let mut total = 0;
    for name in ["xyz-grid:5", "xyz-hex:2,1", "xyz-hex:4,3", "xyz-ccc:4", "xyz-symmetric:5"] {
        let layout = given(&named(name)).optimise(Goal::Volume, 1, &Control::default()).layout;
        let graph = named(name).graph;
        let spans = Vec::from_iter(
            graph
                .edges()
                .map(|e| graph.ends(e).map(|v| layout.points()[v.index()]))
                .map(|[p, q]| (p.min(q), p.max(q))),
        );
        let meet = |e: &([i64; 3], [i64; 3]), f: &([i64; 3], [i64; 3])| {
            (0..3).all(|i| e.0[i] <= f.1[i] && f.0[i] <= e.1[i])
                && [e.0, e.1].iter().all(|end| ![f.0, f.1].contains(end))
        };
        let count = spans
            .iter()
            .enumerate()
            .map(|(i, e)| spans[..i].iter().filter(|f| meet(e, f)).count())
            .sum::<usize>();
        assert!(layout.is_xyz());
        total += count;
        assert_eq!(layout.crossings(), count as u64, "{name}");
    }
    assert!(total > 10);
}
