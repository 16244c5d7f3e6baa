//! The picture of a map on its own surface: one fundamental domain, with faded copies round it.

use std::collections::BTreeMap;

use toroidal_core::unstable::{SurfacePoint, TilingVertex};
use toroidal_core::{Curvature, Point, Table, Vertex};

use super::chart::Chart;
use super::flat::border;
use super::layout::Layout;
use super::outline::{Outline, area, surroundings, with_hole};
use super::page::Gluing;
use super::painter::Painter;
use super::unrolled::{EdgeCopy, FaceCopy, Unrolled, VertexCopy};
use super::{Copies, Paint, Panel, Pen, Picture};
use crate::palette::Palette;
use crate::surface_scene::SurfaceScene;
use crate::{CellShape, Style};

/// A file repeats the graph in a loop if that has at most so many edges, and then makes about so many in all.
const MOST_REPEATED: (usize, usize) = (300, 1400);

impl Picture {
    /// The picture of `scene`, whose `caption` says what was checked.
    pub(crate) fn surface(scene: &SurfaceScene, caption: &str, style: &Style) -> Self {
        let (pen, palette, curvature) =
            (Pen::new(style), scene.inks.palette(style), scene.tiling.curvature);
        let (charts, (low, high)) = Chart::all(scene, style);
        let is_disc = curvature == Curvature::Hyperbolic && scene.shows_copies;
        let border = if is_disc {
            [0.6 * pen.radius(); 2]
        } else {
            border(pen.widest_label(&scene.inks), false, scene.shows_copies, pen)
        };
        let layout = Layout::new(
            [0, 1].map(|axis| (high[axis] - low[axis]).max(1.0)),
            border,
            scene.legend.clone(),
            style,
        );
        let shift = [0, 1].map(|axis| layout.corner[axis] - layout.factor * low[axis]);
        let charts = Vec::from_iter(charts.into_iter().map(|own| own.placed(layout.factor, shift)));

        let mut picture = layout.picture(&palette, style);
        picture.title =
            format!("{} on its own surface", scene.subject.name.as_deref().unwrap_or("A graph"));
        picture.description = caption.into();
        let is_shaped = matches!(style.cell, CellShape::Rectangle | CellShape::Hexagon);
        let is_ignored = style.shift.is_some()
            || (style.cell != CellShape::Auto && !(is_shaped && curvature == Curvature::Flat));
        picture.notes.extend(
            is_ignored.then(|| "on this surface, the choice of the cell is left out".into()),
        );

        let central = charts[0].scale(SurfacePoint::origin(curvature));
        // Edges stay visible, unless they are so many that they would close up.
        let least =
            (300.0 * layout.factor.min(1.0) / (scene.tiling.edges.len() as f64).sqrt()).min(3.0);
        let radius = (0.24 * scene.usual_room() * central).max(least);
        let (inside, nearest) = (inside_copies(scene, &charts), scene.nearest_copies());
        let maps = Vec::from_iter(charts.iter().enumerate().map(|(index, chart)| {
            let mut own = Unroller {
                scene,
                chart,
                central,
                map: Unrolled { is_curved: true, ..Unrolled::new(radius, pen) },
            };
            own.add_faces(&nearest[2], style.dual);
            own.add_edges(&nearest[1]);
            own.add_vertices(|at, vertex| scene.domain.is_none() || inside[vertex] == (index, at));
            own.add_outline(charts.len(), &palette);
            own.map
        }));
        picture.panels.push(panel(scene, &charts[0], &maps, &nearest));
        if is_disc {
            let paint =
                Paint::fill(palette.surface).rimmed(palette.frame, 0.4 * pen.line_width.min(2.0));
            picture.layer("disc", paint, &[]).disc(charts[0].centre, charts[0].radius);
        }
        let mut painter = Painter::new(picture, &scene.inks, &scene.faces, &palette, pen);
        maps.iter().for_each(|map| painter.paint(map));
        painter.finish()
    }
}

/// For each vertex, the chart and the copy that count as inside the domain. Of several on its outline, that is the first.
fn inside_copies(scene: &SurfaceScene, charts: &[Chart]) -> Table<Vertex, (usize, usize)> {
    let mut best = Table::filled(scene.subject.graph.vertex_count(), (f64::INFINITY, (0, 0)));
    let polygon = scene.domain.as_ref().filter(|own| !own.is_dirichlet);
    for (index, chart) in charts.iter().enumerate() {
        for (at, &TilingVertex { vertex, point, .. }) in scene.tiling.vertices.iter().enumerate() {
            let rank = if polygon.is_some_and(|own| own.contains(point)) {
                -1.0
            } else {
                chart.distance(point)
            };
            if rank < best[vertex].0 - 1e-6 {
                best[vertex] = (rank, (index, at));
            }
        }
    }
    best.values().iter().map(|own| own.1).collect()
}

/// Names the corners of the nearest copy of each edge and face, and of the domain.
fn panel(
    scene: &SurfaceScene,
    chart: &Chart,
    maps: &[Unrolled],
    [_, edges, faces]: &[Vec<usize>; 3],
) -> Panel {
    let (tiling, count) = (&scene.tiling, scene.subject.graph.edge_count());
    let mut panel = Panel::new(&scene.inks);
    if panel.titles.is_empty() {
        return panel;
    }
    let mut vertices = Vec::from_iter(maps.iter().flat_map(|map| &map.vertices));
    vertices.sort_by_key(|own| !own.is_inside);
    let domain = scene.domain.as_ref().filter(|_| tiling.curvature == Curvature::Hyperbolic);
    let is_repeated = domain.is_some() && scene.shows_copies && count <= MOST_REPEATED.0;
    let ranges = edges
        .iter()
        .map(|&at| &tiling.edges[at].1)
        .chain(faces.iter().map(|&at| &tiling.faces[at].corners));
    let mut corners = Vec::from_iter(
        ranges.flat_map(|range| &tiling.points[range.clone()]).copied().filter(|_| is_repeated),
    );
    let duals = faces
        .iter()
        .filter(|_| is_repeated && maps[0].faces.iter().any(|own| !own.dual.is_empty()));
    corners.extend(duals.flat_map(|&at| scene.dual(&tiling.faces[at])).flatten());
    let mut corners = Vec::from_iter(corners.into_iter().map(|own| chart.on_page(own)));
    let is_near = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.01;
    let mut copies = BTreeMap::<Vertex, usize>::new();
    for own in vertices {
        let before = corners.len();
        corners.retain(|&corner| !is_near(corner, own.centre));
        if own.is_inside || corners.len() < before || !scene.shows_copies {
            let number = copies.entry(own.vertex).and_modify(|count| *count += 1).or_insert(1);
            let suffix = if *number > 1 { format!("-{number}") } else { String::new() };
            panel.points.push((format!("v{}{suffix}", own.vertex.0), own.centre));
        }
    }
    while let Some(corner) = corners.pop() {
        corners.retain(|&other| !is_near(other, corner));
        panel.points.push((format!("p{}", panel.points.len()), corner));
    }
    let sides = maps[0].outline.sides.iter().filter(|_| maps.len() == 1);
    panel
        .points
        .extend(sides.zip(1..).map(|(side, number)| (format!("corner{number}"), side.0[0])));
    if tiling.curvature == Curvature::Hyperbolic {
        panel.basis = Some((chart.centre, [[chart.radius, 0.0], [0.0, -chart.radius]]));
    }
    if let Some(domain) = domain.filter(|_| is_repeated) {
        let most = (MOST_REPEATED.1 / count)
            .clamp(domain.sides.len() + 1, 200.max(domain.sides.len() + 1));
        panel.copies = Copies::Disc(
            domain.deck_transformations(2.0 * domain.radius() + 2.0, most),
            chart.is_klein,
        );
    }
    panel
}

struct Unroller<'a> {
    scene: &'a SurfaceScene,
    chart: &'a Chart,
    /// The scale of the chart at its centre.
    central: f64,
    map: Unrolled,
}

impl Unroller<'_> {
    /// Vertices and lines shrink more slowly than the tiles, while there is room.
    fn scale_at(&self, point: SurfacePoint) -> f64 {
        let share = (self.chart.scale(point) / self.central).min(1.0);
        share.sqrt().min(2.2 * share)
    }

    fn square(&self, reach: f64) -> [Point; 4] {
        let [x, y] = self.chart.centre;
        [[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]]
            .map(|[a, b]| [x + reach * a, y + reach * b])
    }

    fn add_faces(&mut self, nearest: &[usize], has_dual: bool) {
        let (scene, chart) = (self.scene, self.chart);
        for (at, own) in scene.tiling.faces.iter().enumerate() {
            let mut corners = chart.polygon(&scene.tiling.points[own.corners.clone()]);
            if own.is_clockwise {
                corners.reverse();
            }
            // On the sphere, the face at infinity runs the other way.
            if chart.curvature == Curvature::Spherical && area(&corners) <= 1e-6 {
                corners = with_hole(&self.square(51.0 * chart.radius), corners);
            }
            if chart.may_show(&corners) {
                let halves = if has_dual { scene.dual(own) } else { Vec::new() };
                let dual =
                    halves.into_iter().map(|ends| self.map.add_points(chart.line(ends))).collect();
                let (corners, centre) = (self.map.add_points(corners), chart.on_page(own.centre));
                let (scale, is_copy) =
                    (self.scale_at(own.centre), nearest.binary_search(&at).is_err());
                self.map.faces.push(FaceCopy {
                    face: own.face,
                    corners,
                    dual,
                    centre,
                    scale,
                    is_copy,
                });
            }
        }
    }

    fn add_edges(&mut self, nearest: &[usize]) {
        let (tiling, chart) = (&self.scene.tiling, self.chart);
        for (at, (edge, route)) in tiling.edges.iter().enumerate() {
            let points = &tiling.points[route.clone()];
            let line = chart.line(points.iter().copied());
            let (scale, is_copy) = (
                self.scale_at(points[0].towards(points[points.len() - 1], 0.5)),
                nearest.binary_search(&at).is_err(),
            );
            // An edge through the point at infinity leaps across the page.
            let is_near = |[a, b]: &Point, [c, d]: &Point| {
                chart.curvature != Curvature::Spherical || (a - c).hypot(b - d) < 4.0 * chart.radius
            };
            for part in line.chunk_by(is_near).filter(|part| part.len() > 1 && chart.may_show(part))
            {
                let route = self.map.add_points(part.iter().copied());
                self.map.edges.push(EdgeCopy { edge: *edge, route, scale, is_copy });
            }
        }
    }

    fn add_vertices(&mut self, is_inside: impl Fn(usize, Vertex) -> bool) {
        let (scene, chart) = (self.scene, self.chart);
        for (at, own) in
            scene.tiling.vertices.iter().enumerate().filter(|(_, own)| chart.shows(own.point))
        {
            let (room, scale) =
                (0.42 * own.room * chart.scale(own.point), self.scale_at(own.point));
            let is_inside = is_inside(at, own.vertex);
            let is_seen = (self.map.radius * scale).min(room) > 0.5;
            if (is_seen && scene.shows_copies) || (is_inside && scene.domain.is_some()) {
                self.map.vertices.push(VertexCopy {
                    vertex: own.vertex,
                    centre: chart.on_page(own.point),
                    room,
                    scale,
                    is_inside,
                });
            }
        }
    }

    fn add_outline(&mut self, charts: usize, palette: &Palette) {
        let (scene, chart) = (self.scene, self.chart);
        let mut sides: Vec<(Vec<Point>, Option<Gluing>)> = Vec::new();
        if chart.curvature == Curvature::Spherical {
            let equator = chart.circle(1.0);
            let half = |first: usize| {
                Vec::from_iter(
                    equator.iter().cycle().skip(first).take(equator.len() / 2 + 1).copied(),
                )
            };
            let is_back = chart.distance(SurfacePoint::origin(chart.curvature)) > 1.0;
            // Two hemispheres are glued as a book is closed.
            let marks = if charts == 1 { [(0, true); 2] } else { [(0, !is_back), (1, !is_back)] };
            sides.extend([half(0), half(equator.len() / 2)].into_iter().zip(marks.map(Some)));
        }
        let polygon = scene.domain.as_ref().map_or(&[][..], |own| &own.sides);
        for (index, side) in polygon.iter().enumerate() {
            let gluing = side
                .partner
                .map(|(other, is_same_way)| (index.min(other), index < other || is_same_way));
            sides.push((
                chart.line([side.start, polygon[(index + 1) % polygon.len()].start]),
                gluing,
            ));
        }
        // Red stands out among many curves, unless it could be taken for a mark.
        let is_red = chart.curvature == Curvature::Hyperbolic
            && scene.shows_copies
            && !scene.inks.is_annotated();
        let surroundings = if scene.shows_copies { surroundings(&chart.rim) } else { Vec::new() };
        let outline = Outline {
            sides,
            colour: if is_red { palette.fault } else { palette.frame },
            surroundings,
        };
        // Nothing leaves the hyperbolic disc, and cutting is slow.
        self.map.clip = match (scene.shows_copies, chart.curvature) {
            (false, _) => outline.corners(),
            (true, Curvature::Hyperbolic) => Vec::new(),
            (true, _) => chart.rim.clone(),
        };
        self.map.outline = outline;
    }
}
