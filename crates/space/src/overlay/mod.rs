//! The common refinement of the template's mesh and a geodesic drawing.
//!
//! Geodesics may run exponentially close to one another. So only the order is kept in which they cross each side of the
//! template. They are spread out along it, and the nodes in each triangle go to the mean of their neighbours (Tutte, 1963).

mod order;

use glam::{DVec2, DVec3, Vec3Swizzles};
use toroidal_core::{Dart, Edge, Table, Vertex};

use crate::geodesic_drawing::{GeodesicDrawing, Triangulated};
use crate::mesh::{Mesh, Site};
use crate::template::Template;
use order::Crossings;

/// How far crossings move, from where they are to even steps along their side.
const SPREAD: f64 = 0.3;
const MOST_SWEEPS: usize = 3000;

/// The points are the nodes of the drawing, then the corners of the template, and then the crossings.
struct Overlay<'a> {
    template: &'a Template,
    node_count: usize,
    /// The crossings on each side of the template from its lower point on, each with the weight of the higher point.
    on_side: Table<Edge, Vec<(usize, f64)>>,
    /// Those of each edge of the drawing, with its two ends.
    chains: Table<Edge, Vec<usize>>,
    sites: Vec<Site>,
}

/// `None` if floats did not hold the drawing, so that it has crossings.
pub(crate) fn overlay<'a>(
    drawing: &GeodesicDrawing,
    template: &'a Template,
    whole: &Triangulated,
    vertex_count: usize,
) -> Option<Mesh<'a>> {
    let mut overlay = Overlay::new(drawing, &whole.map);
    let mut segments = Table::<Vertex, _>::filled(template.triangles.len(), Vec::new());
    for (edge, chain) in overlay.chains.iter() {
        let later = drawing.walks[edge].iter().map(|&dart| template.dual.graph().head(dart));
        let triangles =
            [drawing.spots[drawing.graph.ends(edge)[0]].triangle].into_iter().chain(later);
        triangles
            .zip(chain.windows(2))
            .for_each(|(own, pair)| segments[own].push([pair[0], pair[1]]));
    }
    let mut triangles = Vec::new();
    for (triangle, segments) in segments.iter() {
        let guess = |node| Some(template.weights(*drawing.spots.values().get(node)?));
        triangles.extend(overlay.fill(triangle, segments, guess)?);
    }
    let mut mesh = Mesh::new(&template.surface, &overlay.sites, &triangles)?;
    let path = |route: &Vec<Dart>| {
        let mut path = vec![drawing.graph.tail(route[0]).index()];
        for dart in route {
            let chain = overlay.chains[dart.edge()].iter().copied();
            if dart.is_forward() {
                path.extend(chain.skip(1))
            } else {
                path.extend(chain.rev().skip(1))
            }
        }
        path
    };
    mesh.set_graph(vertex_count, &whole.routes.values().iter().map(path).collect());
    Some(mesh)
}

impl<'a> Overlay<'a> {
    fn new(drawing: &GeodesicDrawing<'a>, map: &toroidal_core::Map) -> Self {
        let (template, node_count) = (drawing.template, drawing.graph.vertex_count());
        let (offset, Crossings { firsts, mut on_side }) =
            (node_count + template.surface.corners.len(), Crossings::new(drawing, map));
        let chain = |edge: Edge| {
            let ([tail, head], first) =
                (drawing.graph.ends(edge).map(Vertex::index), offset + firsts[edge]);
            [tail]
                .into_iter()
                .chain(first..first + drawing.walks[edge].len())
                .chain([head])
                .collect()
        };
        for points in on_side.values_mut() {
            let step = 1.0 / (points.len() + 1) as f64;
            for (rank, (point, share)) in points.iter_mut().enumerate() {
                (*point, *share) =
                    (*point + offset, (1.0 - SPREAD) * *share + SPREAD * step * (rank + 1) as f64);
            }
        }
        let sites = vec![
            template.surface.corners[0];
            offset + drawing.walks.values().iter().map(Vec::len).sum::<usize>()
        ];
        Self {
            template,
            node_count,
            on_side,
            chains: drawing.graph.edges().map(chain).collect(),
            sites,
        }
    }

    /// The points round `triangle`, with the weights of its corners.
    fn boundary(&self, triangle: Vertex) -> Vec<(usize, DVec3)> {
        let (own, mut boundary) = (&self.template.triangles[triangle], Vec::new());
        for (side, next) in [(0, 1), (1, 2), (2, 0)] {
            boundary.push((self.node_count + own.corners[side] as usize, DVec3::AXES[side]));
            let [low, high] =
                if own.corners[side] < own.corners[next] { [side, next] } else { [next, side] };
            let points = self.on_side[own.exits[side].edge()].iter();
            let points = points
                .map(|&(point, share)| (point, DVec3::AXES[low].lerp(DVec3::AXES[high], share)));
            if low == side { boundary.extend(points) } else { boundary.extend(points.rev()) }
        }
        boundary
    }

    /// Places the points of `triangle`, and cuts it along the `segments` into triangles.
    fn fill(
        &mut self,
        triangle: Vertex,
        segments: &[[usize; 2]],
        guess: impl Fn(usize) -> Option<DVec3>,
    ) -> Option<Vec<[u32; 3]>> {
        let mut points = self.boundary(triangle);
        let fixed = points.len();
        let mut places = std::collections::HashMap::<_, _>::from_iter(
            points.iter().enumerate().map(|(place, own)| (own.0, place)),
        );
        let mut rings = Vec::from_iter(
            (0..fixed).map(|place| vec![(place + 1) % fixed, (place + fixed - 1) % fixed]),
        );
        for segment in segments {
            let [a, b] = segment.map(|point| {
                *places.entry(point).or_insert_with(|| {
                    points.push((point, guess(point).unwrap_or(DVec3::NAN)));
                    rings.push(Vec::new());
                    points.len() - 1
                })
            });
            rings[a].push(b);
            rings[b].push(a);
        }
        let share = 2.0 / (1.0 + (4.0 / ((points.len() - fixed) as f64).sqrt()).min(1.0));
        for _ in 0..MOST_SWEEPS {
            let steps = (fixed..points.len()).map(|place| {
                let mean = rings[place].iter().map(|&other| points[other].1).sum::<DVec3>()
                    / rings[place].len() as f64;
                let step = share * (mean - points[place].1);
                points[place].1 += step;
                step.abs().max_element()
            });
            if steps.fold(0.0, f64::max) < 1e-14 {
                break;
            }
        }
        for &(point, weights) in &points {
            self.sites[point] = self.template.surface.flat_site(triangle.index(), weights);
        }
        let pieces =
            triangulated(&Vec::from_iter(points.iter().map(|own| own.1.yz())), rings, fixed)?;
        Some(
            pieces.into_iter().map(|corners| corners.map(|place| points[place].0 as u32)).collect(),
        )
    }
}

/// The triangles of a plane graph whose faces are convex, and whose first points go round it counter-clockwise. `None` if
/// it is no such graph.
fn triangulated(
    points: &[DVec2],
    mut rings: Vec<Vec<usize>>,
    outer: usize,
) -> Option<Vec<[usize; 3]>> {
    for (own, ring) in rings.iter_mut().enumerate() {
        let angle = |other: usize| (points[other] - points[own]).to_angle();
        ring.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    }
    let mut is_passed = Vec::from_iter(rings.iter().map(|ring| vec![false; ring.len()]));
    let place =
        |own: usize, other: usize| rings[own].iter().position(|&next| next == other).unwrap_or(0);
    (0..outer).for_each(|own| is_passed[(own + 1) % outer][place((own + 1) % outer, own)] = true);
    let mut triangles = Vec::new();
    for (mut own, mut at) in
        (0..rings.len()).flat_map(|own| (0..rings[own].len()).map(move |at| (own, at)))
    {
        let mut face = Vec::new();
        while !std::mem::replace(&mut is_passed[own][at], true) {
            face.push(own);
            let next = rings[own][at];
            (own, at) = (next, (place(next, own) + rings[next].len() - 1) % rings[next].len());
        }
        triangles.extend(face.windows(2).skip(1).map(|pair| [face[0], pair[0], pair[1]]));
    }
    let is_upright =
        |&[a, b, c]: &[usize; 3]| (points[b] - points[a]).perp_dot(points[c] - points[a]) > 0.0;
    (triangles.len() + outer + 2 == 2 * points.len() && triangles.iter().all(is_upright))
        .then_some(triangles)
}
