//! The certificate, against brute force in whole numbers.

use toroidal_core::{Control, Drawing, Edge, Error, Fault, Graph, Point, Vertex, Wrap};

fn drawing(positions: &[Point], edges: &[(usize, usize, i32, i32)]) -> Drawing {
    let graph = Graph::new(positions.len(), edges.iter().map(|e| (e.0, e.1))).unwrap();
    let wraps = edges.iter().map(|e| Wrap(e.2, e.3)).collect();
    Drawing::new(graph, positions.to_vec().into(), wraps).unwrap()
}

fn faults(drawing: &Drawing) -> Vec<Fault> {
    drawing.certify(&Control::default()).unwrap().faults().to_vec()
}

const SIDE: i64 = 8;

/// The pairs of segments that meet wrongly, for distinct vertices on a coarse grid.
fn brute_force(drawing: &Drawing) -> u64 {
    let graph = drawing.graph();
    let whole = |p: Point| p.map(|x| (x * SIDE as f64) as i64);
    let mut segments: Vec<Vec<_>> =
        graph.edges().map(|edge| drawing.route(edge.dart()).map(whole).collect()).collect();
    let isolated = graph.vertices().filter(|&v| graph.degree(v) == 0);
    segments.extend(isolated.map(|v| vec![whole(drawing.positions()[v]); 2]));
    let turn = |a: [i64; 2], b: [i64; 2], c: [i64; 2]| {
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
    };
    let inside = |a: [i64; 2], b, c| turn(a, b, c) == 0 && a.min(b) < c && c < a.max(b);
    let mut count = 0;
    for (i, j) in (0..segments.len()).flat_map(|j| (0..=j).map(move |i| (i, j))) {
        let shifts = (-5..=5).flat_map(|x| (-5..=5).map(move |y| [x, y]));
        for [x, y] in shifts.filter(|&shift| i < j || shift > [0, 0]) {
            let [a, b] = [0, 1].map(|end| segments[i][end]);
            let [c, d] =
                [0, 1].map(|end| [segments[j][end][0] + x * SIDE, segments[j][end][1] + y * SIDE]);
            let crosses = turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
            let touches = inside(a, b, c) || inside(a, b, d) || inside(c, d, a) || inside(c, d, b);
            count += u64::from(crosses || touches || [a, b] == [c, d] || [a, b] == [d, c]);
        }
    }
    count
}

#[test]
fn agrees_with_brute_force_on_degenerate_drawings() {
    let mut rng = fastrand::Rng::with_seed(7);
    let (mut clean, mut spoilt) = (0, 0);
    for _ in 0..150 {
        let spots = rng.choose_multiple(0..SIDE * SIDE, 9);
        let positions: Vec<Point> =
            spots.iter().map(|s| [s / SIDE, s % SIDE].map(|x| x as f64 / SIDE as f64)).collect();
        // Edges that do no harm are kept, so the drawings grow dense while staying nearly right.
        let mut edges = Vec::new();
        for _ in 0..80 {
            let edge = (rng.usize(..9), rng.usize(..9), rng.i32(-2..=2) / 2, rng.i32(-1..=1));
            if edge.0 == edge.1 && (edge.2, edge.3) == (0, 0) {
                continue;
            }
            edges.push(edge);
            let drawing = drawing(&positions, &edges);
            let (certificate, expected) =
                (drawing.certify(&Control::default()).unwrap(), brute_force(&drawing));
            assert_eq!(certificate.crossings(), Some(expected), "{positions:?} {edges:?}");
            assert_eq!(certificate.is_crossing_free(), expected == 0);
            if expected > 0 {
                edges.pop();
            }
            *if expected == 0 { &mut clean } else { &mut spoilt } += 1;
        }
    }
    assert!(clean > 1000 && spoilt > 1000);
}

#[test]
fn names_each_kind_of_fault() {
    let [u, v, w] = [0, 1, 2].map(Vertex);
    assert_eq!(faults(&drawing(&[[0.5, 0.0], [0.5, -0.0]], &[])), [Fault::SamePosition(u, v)]);
    assert_eq!(faults(&drawing(&[[0.5, 0.5]], &[(0, 0, 0, 0)])), [Fault::ZeroLength(Edge(0))]);
    let across_the_seam = drawing(&[[0.75, 0.5], [0.25, 0.5], [0.0, 0.5]], &[(0, 1, 1, 0)]);
    assert_eq!(faults(&across_the_seam), [Fault::ThroughVertex(Edge(0), w)]);
    let loops = drawing(&[[0.1, 0.1], [0.6, 0.6]], &[(0, 0, 1, 0), (1, 1, 0, 1)]);
    assert_eq!(faults(&loops), [Fault::EdgesMeet(Edge(0), Edge(1))]);
}

#[test]
fn one_unit_in_the_last_place_decides() {
    let near = |y: f64| drawing(&[[0.75, 0.5], [0.25, 0.5], [0.0, y]], &[(0, 1, 1, 0)]);
    assert!(
        faults(&near(0.5f64.next_up())).is_empty() && faults(&near(0.5f64.next_down())).is_empty()
    );
}

#[test]
fn bends_are_followed() {
    let mut lens = drawing(&[[0.25, 0.5], [0.75, 0.5]], &[(0, 1, 0, 0), (0, 1, 0, 0)]);
    assert_eq!(faults(&lens), [Fault::EdgesMeet(Edge(0), Edge(1))]);
    lens.set_bends(Edge(1), vec![[0.5, -0.25]]).unwrap();
    assert_eq!(faults(&lens), []);
    // Once round the torus, the bend reaches the straight edge.
    lens.set_bends(Edge(1), vec![[0.5, -0.5]]).unwrap();
    assert_eq!(faults(&lens), [Fault::EdgesMeet(Edge(0), Edge(1))]);
}

#[test]
fn a_certificate_is_for_its_own_drawing_alone() {
    let (positions, edges) =
        ([[0.25, 0.25], [0.75, 0.5], [0.5, 0.75]], [(0, 1, 0, 0), (1, 2, 0, 0)]);
    let own = drawing(&positions, &edges);
    let certificate = own.certify(&Control::default()).unwrap();
    assert!(certificate.is_for(&own) && certificate.is_for(&drawing(&positions, &edges)));
    let mut bent = own.clone();
    bent.set_bends(Edge(0), vec![[0.5, 0.25]]).unwrap();
    let others = [
        bent,
        drawing(&[[0.25, 0.25f64.next_up()], positions[1], positions[2]], &edges),
        drawing(&[positions[1], positions[0], positions[2]], &edges),
        drawing(&positions, &[(0, 1, 1, 0), edges[1]]),
        drawing(&positions, &[(0, 2, 0, 0), edges[1]]),
        drawing(&positions, &edges[..1]),
    ];
    assert_eq!(others.each_ref().map(|other| certificate.is_for(other)), [false; 6]);
}

#[test]
fn absurd_numbers_are_refused() {
    let winding = drawing(&[[0.5, 0.5]], &[(0, 0, 99_999_999, 1)]);
    assert!(matches!(winding.certify(&Control::default()), Err(Error::TooWinding(_))));
    for x in [f64::NAN, 1.0, -0.1] {
        assert!(
            Drawing::new(Graph::new(1, []).unwrap(), vec![[x, 0.0]].into(), vec![].into()).is_err()
        );
    }
}
