//! The triangulation of a map, drawn on the template with geodesics for its edges.

use glam::{DQuat, DVec3};
use rayon::prelude::*;
use toroidal_core::unstable::{Isometry, SurfacePoint, closed_surface};
use toroidal_core::{Control, Curvature, Dart, Edge, Graph, Map, Table, Vertex};
use toroidal_packing::Triangulation;

use crate::Failure;
use crate::minor::{Fate, Minor};
use crate::placement::Placement;
use crate::search::Marking;
use crate::template::{FundamentalGroup, Spot, Template};
use crate::walks::{Walk, fill_in, reduced, reversed};

/// A node is placed in the frame of the triangle where it last was. Once one is this far from that, all get new frames.
const FURTHEST: f64 = 5.0;
/// The last round moves none further than this, so that its result has all digits.
const NEAR: f64 = 2.0;
const MOST_ROUNDS: usize = 200;

/// A map with its faces cut into triangles. Its first nodes are the map's vertices.
pub(crate) struct Triangulated {
    pub(crate) triangulation: Triangulation,
    /// The same, as a map.
    pub(crate) map: Map,
    /// Its darts along each edge of the map that it holds.
    pub(crate) routes: Table<Edge, Vec<Dart>>,
}

impl Triangulated {
    pub(crate) fn new(map: &Map) -> Self {
        let triangulation = Triangulation::of(map);
        let own = closed_surface(triangulation.node_count, &triangulation.triangles)
            .expect("it is simplicial");
        let darts = std::collections::HashMap::<_, _>::from_iter(
            own.graph()
                .darts()
                .map(|dart| ([own.graph().tail(dart).0, own.graph().head(dart).0], dart)),
        );
        let route = |path: &Vec<u32>| path.windows(2).map(|pair| darts[pair]).collect();
        Self {
            routes: triangulation.paths.values().iter().map(route).collect(),
            map: own,
            triangulation,
        }
    }
}

pub(crate) struct GeodesicDrawing<'a> {
    pub(crate) template: &'a Template,
    pub(crate) graph: &'a Graph,
    pub(crate) spots: Table<Vertex, Spot>,
    /// The triangles that each edge passes, as a walk in the dual of the template.
    pub(crate) walks: Table<Edge, Walk>,
}

impl<'a> GeodesicDrawing<'a> {
    /// On the sphere or the projective plane, by the circle packing. There, averaging would shrink it to a point.
    pub(crate) fn packed(
        whole: &'a Triangulated,
        template: &'a Template,
        control: &Control,
    ) -> Result<Self, Failure> {
        // It is turned, so that its symmetry puts no node on a side of the template.
        let turn = DQuat::from_axis_angle(DVec3::new(0.36, 0.48, 0.8), 0.7);
        let centres = Table::<Vertex, _>::from_iter(
            whole
                .triangulation
                .centres_on_sphere(control)?
                .into_iter()
                .map(|own| turn * DVec3::from(own)),
        );
        let (graph, base) = (whole.map.graph(), template.centre(Vertex(0)));
        let point = |centre: DVec3| SurfacePoint::from_space(centre.into(), Curvature::Spherical);
        let find = |&centre: &DVec3| {
            template
                .follow(base, point(centre))
                .map(|(walk, spot)| (spot, template.isometry(&walk).inverse()))
        };
        let found = centres
            .values()
            .par_iter()
            .map(find)
            .collect::<Option<Vec<_>>>()
            .ok_or(Failure::OutOfPrecision)?;
        let walk = |edge: Edge| {
            let [u, v] = graph.ends(edge);
            let is_antipode = !whole.map.is_orientable() && centres[u].dot(centres[v]) < 0.0;
            let (start, frame) = found[u.index()];
            let (walk, end) = template
                .follow(start, frame * point(if is_antipode { -centres[v] } else { centres[v] }))?;
            (end.triangle == found[v.index()].0.triangle).then_some(walk)
        };
        let walks =
            graph.edges().map(walk).collect::<Option<_>>().ok_or(Failure::OutOfPrecision)?;
        Ok(Self { template, graph, spots: found.iter().map(|own| own.0).collect(), walks })
    }

    /// With the `marking` of a `minor` of the map, and placed by averaging.
    pub(crate) fn marked(
        whole: &'a Triangulated,
        template: &'a Template,
        (group, minor, marking): (&FundamentalGroup, &Minor, &Marking),
        control: &Control,
    ) -> Result<Self, Failure> {
        let graph = whole.map.graph();
        let find = |frame: &Isometry| template.follow(group.base, frame.centre());
        let found = marking.frames.values().iter().map(find).collect::<Option<Table<Vertex, _>>>();
        let found = found.ok_or(Failure::OutOfPrecision)?;

        // At first, each node stands with the vertex of the minor that it hangs on.
        let mut homes = Table::<Vertex, _>::from_iter(
            graph.vertices().map(|v| minor.vertices.values().get(v.index()).copied()),
        );
        let mut walks = Table::filled(graph.edge_count(), Walk::new());
        let mut is_missing = Table::filled(graph.edge_count(), true);
        for route in whole.routes.values() {
            route.iter().for_each(|dart| is_missing[dart.edge()] = false);
            route[..route.len() - 1]
                .iter()
                .for_each(|&dart| homes[graph.head(dart)] = homes[graph.tail(dart)]);
        }
        let mut reached = Vec::from_iter(graph.vertices().filter(|&v| homes[v].is_some()));
        for done in 0..graph.vertex_count() {
            for (dart, head) in graph.darts_with_heads(reached[done]) {
                if homes[head].is_none() {
                    (homes[head], is_missing[dart.edge()]) = (homes[reached[done]], false);
                    reached.push(head);
                }
            }
        }
        let home = |v: Vertex| &found[homes[v].unwrap_or(Vertex(0))];
        let spots = Table::from_iter(graph.vertices().map(|v| template.centre(home(v).1.triangle)));
        let straightened = |edge: Edge, walk: Walk| {
            template
                .straightened(graph.ends(edge).map(|v| spots[v]), &walk)
                .ok_or(Failure::OutOfPrecision)
        };
        for (edge, route) in whole.routes.iter() {
            let last = route[route.len() - 1];
            match minor.fates[edge] {
                Fate::Contracted => {}
                Fate::Deleted => is_missing[last.edge()] = true,
                Fate::Kept(own) => {
                    let [before, after] = [graph.tail(last), graph.head(last)].map(|v| &home(v).0);
                    let walk = reduced(
                        reversed(before)
                            .chain(group.walk(&marking.words[own]))
                            .chain(after.iter().copied()),
                    );
                    let walk = if last.is_forward() { walk } else { reversed(&walk).collect() };
                    walks[last.edge()] = straightened(last.edge(), walk)?;
                }
            }
        }
        fill_in(&whole.map, &mut walks, is_missing, straightened)?;
        let mut drawing = Self { template, graph, spots, walks };
        let area = 2.0 * std::f64::consts::TAU * (-whole.map.euler() as f64 / 2.0).max(1.0);
        for _ in 0..MOST_ROUNDS {
            if drawing.place((area / graph.vertex_count() as f64).sqrt(), control)? < NEAR {
                return Ok(drawing);
            }
        }
        Err(Failure::OutOfPrecision)
    }

    /// Moves the nodes towards their best places, which are about `spacing` apart. Tells how far the furthest went.
    fn place(&mut self, spacing: f64, control: &Control) -> Result<f64, Failure> {
        let Self { template, graph, .. } = *self;
        let mut placement = Placement {
            graph,
            weights: &Table::filled(graph.edge_count(), 1.0),
            curvature: template.curvature,
            isometries: Table::filled(graph.dart_count(), None),
            frames: self.spots.values().iter().map(|own| Isometry::to(own.point)).collect(),
        };
        for (edge, walk) in self.walks.iter().filter(|own| !own.1.is_empty()) {
            placement.set_isometry(edge, Some(template.isometry(walk)));
        }
        // Over-relaxation needs as many sweeps as there are nodes across the surface.
        let (share, most_sweeps) =
            (2.0 / (1.0 + (0.8 * spacing).min(0.4)), 300 + (15.0 / spacing) as usize);
        let tolerance = (1e-12 / spacing.min(1.0).powi(3)).min(1e-7);
        let furthest = |own: &Placement| {
            own.frames.values().iter().map(|frame| frame.centre().size()).fold(0.0, f64::max)
        };
        for sweep in 0..most_sweeps {
            control.check()?;
            let step = placement.sweep(if sweep < 5 { 1.0 } else { share });
            control.report("placing", Some((step.ln() / tolerance.ln()).clamp(0.0, 1.0)));
            if step < tolerance || (step > 0.01 && furthest(&placement) > FURTHEST) {
                break;
            }
        }
        let moved = (0..graph.vertex_count()).into_par_iter().map(Vertex::new);
        let moved = moved.map(|v| template.follow(self.spots[v], placement.frames[v].centre()));
        let moved = moved.collect::<Option<Vec<_>>>().ok_or(Failure::OutOfPrecision)?;
        let walk = |edge: Edge| {
            let [before, after] = graph.ends(edge).map(|v| &moved[v.index()]);
            let walk = reduced(
                reversed(&before.0).chain(self.walks[edge].iter().chain(&after.0).copied()),
            );
            template.straightened([before.1, after.1], &walk)
        };
        let walks = (0..graph.edge_count())
            .into_par_iter()
            .map(Edge::new)
            .map(walk)
            .collect::<Option<Vec<_>>>();
        self.walks = walks.ok_or(Failure::OutOfPrecision)?.into();
        self.spots = moved.iter().map(|own| own.1).collect();
        Ok(furthest(&placement))
    }
}
