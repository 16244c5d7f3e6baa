//! Drawings of maps on their own surfaces, and Cayley maps.

use fastrand::Rng;
use toroidal::io::{Export, FileKind, ReadOptions, Reader, Style};
use toroidal::{
    CayleyMap, Control, Corner, Curvature, Drawer, Edge, Graph, Map, Subject, SurfaceChoice,
    SurfaceDrawing, SurfaceOptions, SurfaceResult, named_group, open,
};

fn draw(subject: &Subject, change: impl FnOnce(&mut SurfaceOptions)) -> SurfaceResult {
    let mut wanted = SurfaceOptions::default();
    change(&mut wanted);
    Drawer::new(Default::default()).unwrap().draw_on_surface(subject, &wanted).unwrap()
}

fn text(result: &SurfaceResult, kind: FileKind) -> String {
    let mut bytes = Vec::new();
    result.write(kind, &Style::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A tree and some further edges, with random rotations. It has leaves, loops and faces that meet themselves.
fn random_map(rng: &mut Rng) -> Map {
    let count = rng.usize(1..14);
    let mut edges = Vec::from_iter((1..count).map(|v| (rng.usize(..v), v)));
    edges.extend(
        (0..rng.usize(usize::from(count == 1)..6))
            .map(|_| (rng.usize(..count), rng.usize(..count))),
    );
    let graph = Graph::new(count, edges).unwrap();
    let mut rotations = Vec::from_iter(
        graph.vertices().map(|v| Vec::from_iter(graph.darts_at(v).iter().map(|dart| dart.edge()))),
    );
    rotations.iter_mut().for_each(|rotation| rng.shuffle(rotation));
    let share = if rng.bool() { 0.3 } else { 0.0 };
    let twisted: Vec<Edge> = graph.edges().filter(|_| rng.f64() < share).collect();
    Map::from_signed_rotations(graph, &rotations, &twisted).unwrap()
}

#[test]
fn every_map_is_drawn_saved_and_read_back() {
    let (mut rng, mut kinds) = (Rng::with_seed(1), std::collections::HashSet::new());
    for round in 0..300 {
        let map = random_map(&mut rng);
        let result = draw(&map.clone().into(), |_| {});
        kinds.insert((map.euler().max(-1), map.is_orientable()));
        let Some(tiles) = result.tiles() else {
            assert!(map.is_orientable() && map.genus() == 1);
            continue;
        };
        assert!(*tiles.map() == map && tiles.check().passes(), "{round}: {:?}", tiles.check());
        let json = std::io::Cursor::new(text(&result, FileKind::Json));
        let read = Reader::new(json, "saved", ReadOptions::default()).unwrap().first().unwrap();
        assert!(read.surface_drawing.unwrap().check().passes(), "{round}");
        assert!(round % 20 > 0 || !text(&result, FileKind::Svg).contains("NaN"));
    }
    assert_eq!(kinds.len(), 6);
}

#[test]
fn a_corner_that_is_moved_fails_the_check() {
    for (name, surface) in [
        ("K8", SurfaceChoice::Auto),
        ("cube", SurfaceChoice::Auto),
        ("K4,4", SurfaceChoice::NonOrientable),
    ] {
        let result = draw(&open(name).unwrap(), |wanted| wanted.surface = surface);
        let (drawing, map) = (result.tiles().unwrap(), result.tiles().unwrap().map());
        let mut tiles: Vec<Vec<Corner>> =
            map.faces().map(|face| drawing.tile(face).into()).collect();
        tiles[1][0].point[0] += 1e-3;
        assert!(
            !SurfaceDrawing::new(map.clone(), tiles.clone(), &[]).unwrap().check().passes(),
            "{name}"
        );
        tiles.pop();
        assert!(SurfaceDrawing::new(map.clone(), tiles, &[]).is_err());
    }
}

#[test]
fn the_klein_quartic_is_a_regular_fourteen_gon() {
    let result = draw(&open("<a,b | a^2, b^3, (ab)^7, [a,b]^4>").unwrap(), |_| {});
    let tiles = result.tiles().unwrap();
    assert_eq!((tiles.map().genus(), tiles.curvature()), (3, Curvature::Hyperbolic));
    let sides = tiles.domain(None).sides;
    // The corners of a regular n-gon with angles of 2π/7 are at cosh r = cot(π/n)·cot(π/7).
    let [first, second] = [14.0, 7.0].map(|n: f64| (std::f64::consts::PI / n).tan());
    assert_eq!(sides.len(), 14);
    for (index, side) in sides.iter().enumerate() {
        assert!((side.start.size().cosh() * first * second - 1.0).abs() < 1e-6);
        assert!([5, 9].contains(&((side.partner.unwrap().0 + 14 - index) % 14)));
    }
}

#[test]
fn the_orders_of_words_give_the_genus_of_the_whole_map() {
    for name in [
        "S4",
        "S5",
        "S6",
        "A5",
        "bubble-sort:5",
        "pancake:5",
        "Z2^5",
        "PSL(2,7)",
        "Z5xZ7",
        "dihedral:6",
    ] {
        let listed = open(name).unwrap();
        for is_orientable in [true, false] {
            let least = |subject| {
                CayleyMap::least(subject, is_orientable, None, 0, &Control::default()).unwrap()
            };
            let Some(cayley_map) = least(&listed) else {
                assert!(!is_orientable, "{name}");
                continue;
            };
            let map = cayley_map.map(&listed).unwrap();
            assert_eq!(
                (Some(map.genus() as u128), map.is_orientable()),
                (cayley_map.genus(), is_orientable),
                "{name}"
            );
            let unlisted = named_group(name, 0, 100_000).unwrap();
            assert_eq!(least(&unlisted).unwrap().genus(), cayley_map.genus(), "{name}");
        }
    }
}

#[test]
fn a_vast_group_is_tiled_near_its_identity() {
    let group = named_group("S20", 0, 1000).unwrap();
    let result = draw(&group, |wanted| wanted.radius = Some(4));
    let map = result.cayley_map().unwrap();
    // Each vertex has three faces of length 12, so the Euler characteristic is −20!/4.
    assert_eq!(map.genus(), Some((1..=20u128).product::<u128>() / 8 + 1));
    let json: serde_json::Value = serde_json::to_value(&result).unwrap();
    assert_eq!(json["vertex_copies"].as_array().unwrap().len(), 1 + 3 + 6 + 12 + 24);
    assert_eq!(
        (json["labels"][0].as_str(), json["labels"][1].as_str()),
        (Some("()"), Some("(1,2)"))
    );
    let beyond = draw(&named_group("S100", 0, 1000).unwrap(), |wanted| wanted.radius = Some(2));
    assert_eq!(beyond.cayley_map().unwrap().genus(), None);
}

#[test]
fn a_rotation_fixes_the_cyclic_order() {
    let torus = open("Z5xZ7").unwrap();
    assert!(draw(&torus, |_| {}).on_torus().unwrap().certificate.is_crossing_free());
    let other = draw(&torus, |wanted| wanted.rotation = Some("a,b".into()));
    assert_eq!(other.cayley_map().unwrap().rotation(), "a, a^-1, b, b^-1");
    // It has 7 pentagons, 5 heptagons and one face of length 70.
    assert_eq!(other.tiles().unwrap().map().euler(), 35 - 70 + 13);
    assert!(CayleyMap::least(&torus, true, Some("a,a"), 0, &Control::default()).is_err());
}

#[test]
fn what_floats_cannot_hold_is_said() {
    // A tube of triangles, each of whose rings is far smaller than the last on the sphere.
    let around = (0..180).map(|v| (v, v - v % 3 + (v + 1) % 3));
    let tube = Graph::new(180, around.chain((3..180).map(|v| (v - 3, v)))).unwrap();
    let result = draw(&tube.into(), |_| {});
    assert!(
        result.on_torus().unwrap().certificate.is_crossing_free() && result.warning().is_some()
    );

    // A chain of handles leads ever further out in the disc.
    let chain =
        (0..60).flat_map(|k| (0..5).flat_map(move |u| (0..u).map(move |v| (4 * k + u, 4 * k + v))));
    let result = draw(&Graph::new(241, chain).unwrap().into(), |_| {});
    let tiles = result.tiles().unwrap();
    assert_eq!(tiles.map().genus(), 60);
    assert_eq!(
        result.warning().is_some(),
        tiles.loose_faces().count() > 0 || !tiles.check().passes()
    );
}
