//! From a sweep to coordinates on the torus.

mod levels;
mod straighten;
mod tube;
mod vertical;

use toroidal_core::{
    Cell, Certificate, Control, Drawing, Edge, Graph, Point, Pose, Stopped, Table, Vertex, Wrap,
};

use crate::sweep::Sweep;
use tube::{End, Tube};

/// The drawing of `sweep`, if it passes both certificates.
pub(crate) fn certified(
    graph: &Graph,
    sweep: &Sweep,
    pose: Pose,
    control: &Control,
) -> Result<Option<(Drawing, Certificate)>, Stopped> {
    let certify = |routes: Routes| {
        let drawing =
            routes.finish(graph).filter(|drawing| drawing.falling_edges(pose).is_empty())?;
        drawing.certify_crossing_free().map(|certificate| (drawing, certificate))
    };
    match pose {
        Pose::Horizontal => Ok(certify(lying(graph, sweep)?)),
        Pose::Vertical => vertical::sketches(graph, sweep, control)
            .find_map(|sketch| sketch.map(certify).transpose())
            .transpose(),
    }
}

/// The outer layer runs from y = 3/4 up to 5/4, and the inner one from 3/4 down to 1/4.
fn lying(graph: &Graph, sweep: &Sweep) -> Result<Routes, Stopped> {
    let mut places = Table::filled(graph.vertex_count(), None);
    for circle in &sweep.circles {
        circle
            .iter()
            .enumerate()
            .for_each(|(index, &v)| places[v] = Some((index as f64 + 0.5) / circle.len() as f64));
    }
    let mut routes = Routes::new(graph);
    for (layer, rise) in [0.5, -0.5].into_iter().enumerate() {
        let end = |v: Vertex| places[v].map_or(End::Inner(v), |place| End::Rim(v.index(), place));
        let own = graph.edges().filter(|&arc| sweep.tracks[arc].layer == layer);
        let strands = own.map(|arc| {
            (sweep.tracks[arc].ranks[1], arc, graph.ends(arc).map(end), sweep.tracks[arc].turns)
        });
        let tube = Tube::new(graph, sweep, strands, layer == 0).laid_out();
        routes.add(
            &tube,
            |[around, height]| [around, 0.75 + rise * height],
            |_, _, _| false,
            &Control::default(),
        )?;
    }
    Ok(routes)
}

/// Positions and routes, each in any copy of the cell.
struct Routes {
    positions: Table<Vertex, Point>,
    routes: Table<Edge, Vec<Point>>,
}

fn whole_steps(from: Point, to: Point) -> Point {
    [0, 1].map(|axis| (to[axis] - from[axis]).round())
}

fn plus(point: Point, shift: Point) -> Point {
    [point[0] + shift[0], point[1] + shift[1]]
}

impl Routes {
    fn new(graph: &Graph) -> Self {
        Self {
            positions: Table::filled(graph.vertex_count(), [0.0; 2]),
            routes: Table::filled(graph.edge_count(), Vec::new()),
        }
    }

    /// Goes on along `points`, in the copy of the cell in which they start nearest.
    fn extend(&mut self, arc: Edge, points: &[Point]) {
        let route = &mut self.routes[arc];
        let shift = route
            .last()
            .zip(points.first())
            .map_or([0.0; 2], |(&last, &first)| whole_steps(first, last));
        route.extend(points.iter().map(|&point| plus(point, shift)));
    }

    /// Puts a tube on the torus. A stretch is halved while its start, middle and end are `too_curved`.
    fn add(
        &mut self,
        tube: &tube::TubeLayout,
        place: impl Fn(Point) -> Point,
        too_curved: impl Fn(Point, Point, Point) -> bool,
        control: &Control,
    ) -> Result<(), Stopped> {
        const SHORTEST: f64 = 1e-9;
        tube.lone.iter().for_each(|&(v, point)| self.positions[v] = place(point));
        let (mut points, mut ahead): (Vec<Point>, Vec<Point>) = Default::default();
        for (arc, route) in tube.routes() {
            control.check()?;
            let mut at = route[0];
            points.splice(.., [place(at)]);
            ahead.extend(route[1..].iter().rev());
            while let Some(&next) = ahead.last() {
                let middle: Point = [0, 1].map(|axis| at[axis].midpoint(next[axis]));
                if next[1] - at[1] > SHORTEST && too_curved(place(at), place(middle), place(next)) {
                    ahead.push(middle);
                } else {
                    points.push(place(next));
                    (at, _) = (next, ahead.pop());
                }
            }
            self.extend(arc, &points);
        }
        Ok(())
    }

    /// A vertex with arcs is where they end.
    fn finish(mut self, graph: &Graph) -> Option<Drawing> {
        for (arc, route) in self.routes.iter() {
            let [tail, head] = graph.ends(arc);
            (self.positions[tail], self.positions[head]) = (*route.first()?, *route.last()?);
        }
        let fold = |x: f64| ((x - x.floor() + 1.0) - 1.0) % 1.0;
        let positions: Table<Vertex, Point> =
            self.positions.values().iter().map(|point| point.map(fold)).collect();
        let shift = |arc: Edge| whole_steps(self.routes[arc][0], positions[graph.ends(arc)[0]]);
        let wrap = |(arc, route): (Edge, &Vec<Point>)| {
            let [x, y] = whole_steps(
                positions[graph.ends(arc)[1]],
                plus(route[route.len() - 1], shift(arc)),
            );
            Wrap(x as i32, y as i32)
        };
        let mut drawing =
            Drawing::new(graph.clone(), positions.clone(), self.routes.iter().map(wrap).collect())
                .ok()?;
        for (arc, route) in self.routes.iter().filter(|(_, route)| route.len() > 2) {
            let bends = route[1..route.len() - 1].iter().map(|&bend| plus(bend, shift(arc)));
            drawing.set_bends(arc, bends.collect()).ok()?;
        }
        drawing.set_cell(Cell::new([[1.6, 0.0], [0.0, 1.0]]).ok()?);
        Some(drawing)
    }
}
