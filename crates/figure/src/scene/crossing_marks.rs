//! Where to put rings round a drawing's faults. It uses floats, and only the certificate judges.

use glam::DVec2;
use toroidal_core::{Certificate, Drawing, Edge, Fault, Point, Vertex};

/// More rings than this would hide the drawing.
const MOST_MARKS: usize = 100;
/// Trying so many pairs of edges takes a moment.
const MOST_PAIRS: usize = 20_000_000;
/// Copies of the cell further off than this are not searched.
const REACH: f64 = 4.0;

type EdgeSegment = (Edge, [DVec2; 2]);

pub(super) fn marks(
    drawing: &Drawing,
    certificate: &Certificate,
    vertex: Option<Vertex>,
) -> Vec<Point> {
    if certificate.is_crossing_free() {
        return Vec::new();
    }
    let graph = drawing.graph();
    let is_few = certificate.crossings().is_some_and(|count| count <= MOST_MARKS as u64);
    let (mut marks, mut suspects) = (Vec::new(), Vec::new());
    suspects.extend(vertex.iter().flat_map(|&v| graph.darts_at(v)).map(|dart| dart.edge()));
    for &fault in certificate.faults().iter().filter(|_| is_few) {
        match fault {
            Fault::SamePosition(v, _) | Fault::ThroughVertex(_, v) => {
                marks.push(drawing.positions()[v])
            }
            Fault::EdgesMeet(edge, _) => suspects.push(edge),
            _ => {}
        }
    }
    suspects.extend(graph.edges().take_while(|_| is_few));
    suspects.truncate(MOST_PAIRS / graph.edge_count().max(1) + 1);
    let segments_of = |edge: Edge| {
        let ends = drawing.route(edge.dart()).zip(drawing.route(edge.dart()).skip(1));
        ends.map(move |(from, to)| (edge, [from.into(), to.into()]))
    };
    let all: Vec<EdgeSegment> = graph.edges().flat_map(segments_of).collect();
    let pairs = suspects
        .into_iter()
        .flat_map(segments_of)
        .flat_map(|own| all.iter().map(move |other| (own.1, other.1)));
    for point in pairs.take(2 * MOST_PAIRS).flat_map(|(own, other)| crossings(own, other)) {
        if marks.len() == MOST_MARKS {
            break;
        }
        if !marks.iter().any(|&mark| point.distance(mark.into()) < 1e-9) {
            marks.push(point.into());
        }
    }
    marks
}

/// Where the first segment crosses copies of the second, away from the ends of both.
fn crossings([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> impl Iterator<Item = DVec2> {
    let first = (a.min(b) - c.max(d)).ceil().max(DVec2::splat(-REACH)).as_ivec2();
    let last = (a.max(b) - c.min(d)).floor().min(DVec2::splat(REACH)).as_ivec2();
    let shifts = (first.x..=last.x)
        .flat_map(move |x| (first.y..=last.y).map(move |y| DVec2::new(x.into(), y.into())));
    shifts.filter_map(move |shift| {
        let (gap, turn) = (c + shift - a, (b - a).perp_dot(d - c));
        let shares = [gap.perp_dot(d - c) / turn, gap.perp_dot(b - a) / turn];
        let is_inner =
            turn.abs() > 1e-14 && shares.iter().all(|share| (1e-9..1.0 - 1e-9).contains(share));
        is_inner.then(|| a.lerp(b, shares[0]).fract_gl())
    })
}
