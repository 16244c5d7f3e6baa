//! A 3D scene as line art. What the torus hides is faded, and what a mesh hides is dashed too. In space, the nearer of two edges
//! passes over the other, with a gap on both sides.

use glam::{DVec2, DVec3, Vec3Swizzles};
use toroidal_core::{Edge, Vertex};

use super::layout::Layout;
use super::{Anchor, Element, Paint, Panel, Picture};
use crate::Style;
use crate::palette::Ink;
use crate::scene::Geometry;
use crate::scene::{RolledCell, SceneView, Stroke};

const SIZE: [f64; 2] = [1000.0, 750.0];
/// Curves are followed in steps of this share of a turn.
const STEP: f64 = 1.0 / 256.0;
/// The outline is looked for in a grid with so many squares a side.
const OUTLINE_STEPS: usize = 192;
/// With more edges than this, dashes would cover a mesh. Its hidden edges then show only if it is not opaque.
const MOST_DASHED: usize = 100;
/// Crossings in space are looked for among at most this many edges.
const MOST_WOVEN: usize = 4000;

impl Picture {
    /// A 3D scene, with what the torus hides faded.
    pub(crate) fn line_art(scene: &Geometry, style: &Style) -> Self {
        let of_mesh = scene.mesh.as_ref().map(|_| {
            let scene_view = SceneView::new(scene, style, SIZE);
            let (extent, _) =
                scene_view.extent([scene_view.camera.azimuth, scene_view.camera.elevation]);
            extent.y / extent.x
        });
        let is_on_torus = scene.cell.is_some() && !style.torus.standing;
        // With both sides given, the scene takes their shape, so that a zoom fills them.
        let given = style
            .room()
            .map(|[width, height]| height / width)
            .filter(|own| own.is_finite() && *own > 0.0);
        let natural = [
            SIZE[0],
            given.or(of_mesh).map_or(SIZE[usize::from(is_on_torus)], |aspect| SIZE[0] * aspect),
        ];
        let layout = Layout::new(natural, [0.0; 2], scene.legend.clone(), style);
        let size = natural.map(|side| layout.factor * side);
        let own_style = Style { slot: Some(size), ..style.clone() };
        let mut scene_view = SceneView::new(scene, &own_style, size);
        let corner = DVec2::from(layout.corner);
        scene_view.projection.origin += corner;
        scene_view.size += 2.0 * corner;
        let mut picture = layout.picture(&scene_view.palette, style);
        picture.panels.push(Panel::new(&scene.inks));
        picture.notes.clone_from(&scene.notes);
        picture.title = scene_view.geometry.name.clone().unwrap_or_else(|| "A graph".into());
        picture.description.clone_from(&scene_view.geometry.state);
        let mut art = LineArt { scene_view: &scene_view, picture };
        match (scene_view.surface, &scene.mesh) {
            (Some(surface), _) => art.skin(&surface),
            (_, Some(mesh)) => art.picture.add_mesh(mesh, &scene_view),
            _ => {}
        }
        if scene.has_surface() {
            art.on_surface()
        } else {
            art.space()
        }
        for label in scene_view.labels() {
            let ink = Paint::fill(scene_view.palette.plain);
            let paint = if label.is_inside {
                ink
            } else {
                ink.rimmed(scene_view.palette.background, 0.2 * label.size)
            };
            let layer = art.picture.layer("labels", paint, &[]);
            layer.text(&label.text, label.centre.into(), label.size, Anchor::Middle);
        }
        art.picture
    }
}

struct LineArt<'a> {
    scene_view: &'a SceneView<'a>,
    picture: Picture,
}

/// A stretch of a stroke that is all in sight, or all hidden.
struct Stretch {
    edge: Edge,
    is_hidden: bool,
    ink: Ink,
    width: f64,
    points: Vec<DVec2>,
    /// The middle of an arrowhead, and where it points.
    arrow: Option<[DVec2; 2]>,
}

impl LineArt<'_> {
    fn width(&self, stroke: &Stroke) -> f64 {
        let [from, to] = stroke.ends.map(|node| {
            self.scene_view.magnification(&self.scene_view.geometry.nodes[node as usize], 0.0)
        });
        // Widths are rounded, so that many strokes share a layer.
        (3.0 * (0.7 * self.scene_view.half_width(stroke) * (from + to)).max(0.05).log2())
            .round()
            .exp2()
            .cbrt()
    }

    fn on_surface(&mut self) {
        let (scene_view, is_mesh) = (self.scene_view, self.scene_view.geometry.mesh.is_some());
        let is_covered = is_mesh
            && scene_view.style.opacity >= 1.0
            && scene_view.geometry.graph.edge_count() > MOST_DASHED;
        let mut runs = Vec::new();
        scene_view.geometry.strokes.iter().for_each(|stroke| self.follow(stroke, &mut runs));
        runs.sort_by_key(|run| (!run.is_hidden, run.ink, run.width.to_bits()));
        let vertices = Vec::from_iter(scene_view.vertices_within(DVec2::ZERO, scene_view.size));
        for is_hidden in [true, false].into_iter().skip(usize::from(is_covered)) {
            let least = if is_mesh { 0.5 } else { 0.3 };
            let strength =
                if is_hidden { least + 0.5 * (1.0 - scene_view.style.opacity) } else { 1.0 };
            let own = || runs.iter().filter(|run| run.is_hidden == is_hidden);
            let colour = |ink| scene_view.palette.faded(scene_view.palette.ink(ink), strength);
            let class = if is_hidden { "hidden" } else { "edges" };
            for run in own() {
                let paint = match (is_hidden, is_mesh) {
                    (true, true) => Paint::stroke(colour(run.ink), 0.35 * run.width).dashed(),
                    (true, false) => Paint::stroke(colour(run.ink), 0.7 * run.width),
                    (false, _) => Paint::stroke(colour(run.ink), run.width),
                };
                let is_dashed = scene_view.geometry.inks.look(run.edge).is_dashed;
                let layer =
                    self.picture.layer(class, if is_dashed { paint.dashed() } else { paint }, &[]);
                layer
                    .of(Element::Edge(run.edge), false)
                    .line(run.points.iter().map(DVec2::to_array));
            }
            for (run, [middle, to]) in own().filter_map(|run| Some((run, run.arrow?))) {
                let heads = self.picture.layer(class, Paint::fill(colour(run.ink)), &[]);
                heads.arrowhead(middle.into(), to.into(), 4.5 * run.width);
            }
            for node in scene_view
                .geometry
                .dual_vertices
                .iter()
                .map(|&at| &scene_view.geometry.nodes[at as usize])
            {
                let point = DVec3::from(node.point);
                let seen = scene_view.see(point - point.floor());
                let radius = 1.3
                    * SceneView::DUAL_DOT
                    * scene_view.line
                    * scene_view.magnification(node, seen.z);
                if scene_view.hides(seen, 0.0) == is_hidden {
                    self.picture
                        .layer("dual-vertices", Paint::fill(colour(Ink::Dual)), &[])
                        .disc(seen.xy().into(), radius);
                }
            }
            for &(v, seen) in vertices
                .iter()
                .filter(|(_, seen)| scene_view.hides(*seen, scene_view.ball) == is_hidden)
            {
                self.vertex(v.index(), seen, strength);
            }
        }
    }

    /// Fills the outline of the surface, and draws those parts of its contour and rim that are in sight.
    fn skin(&mut self, surface: &RolledCell) {
        let scene_view = self.scene_view;
        let corners = Vec::from_iter(RolledCell::lattice(OUTLINE_STEPS, surface.margin));
        let facing = |&flat: &DVec2| {
            surface.normal(flat).dot(scene_view.projection.towards_eye(surface.at(flat)))
        };
        let facing = Vec::from_iter(corners.iter().map(facing));
        let see = |flat: DVec2| scene_view.see(flat.extend(0.0));

        // Strips that all run the same way round fill their union.
        let bare = scene_view.palette.surface;
        let layer = self.picture.layer("torus", Paint::fill(bare).rimmed(bare, 0.6), &[]);
        let (side, skip) = (OUTLINE_STEPS + 1, 3);
        for row in (0..OUTLINE_STEPS).step_by(skip) {
            let columns = Vec::from_iter((0..side).step_by(skip).map(|column| row * side + column));
            for strip in columns.chunk_by(|&a, &b| (facing[a] > 0.0) == (facing[b] > 0.0)) {
                let ends =
                    strip[0]..=(strip[strip.len() - 1] + skip).min(row * side + OUTLINE_STEPS);
                let lower = ends.clone().step_by(skip);
                let upper = Vec::from_iter(lower.clone())
                    .into_iter()
                    .rev()
                    .map(|corner| corner + skip * side);
                let mut outline = Vec::from_iter(
                    lower.chain(upper).map(|corner| see(corners[corner]).xy().to_array()),
                );
                if facing[strip[0]] <= 0.0 {
                    outline.reverse();
                }
                layer.polygon(outline);
            }
        }

        let contour = RolledCell::triangles(OUTLINE_STEPS).filter_map(|[a, b, c]| {
            let mut cuts = [(a, b), (b, c), (c, a)]
                .into_iter()
                .filter(|&(p, q)| (facing[p] > 0.0) != (facing[q] > 0.0));
            let mut cut = || {
                cuts.next()
                    .map(|(p, q)| corners[p].lerp(corners[q], facing[p] / (facing[p] - facing[q])))
            };
            Some([cut()?, cut()?])
        });
        let rim = (0..OUTLINE_STEPS).filter(|_| !surface.is_closed()).flat_map(|step| {
            let [from, to] = [step, step + 1].map(|step| step as f64 / OUTLINE_STEPS as f64);
            [0.0, 1.0].into_iter().flat_map(move |side| {
                [
                    [DVec2::new(from, side), DVec2::new(to, side)],
                    [DVec2::new(side, from), DVec2::new(side, to)],
                ]
            })
        });
        let layer = self.picture.layer(
            "outline",
            Paint::stroke(scene_view.palette.frame, 1.2 * scene_view.type_scale.min(1.0)),
            &[],
        );
        for ends in contour.chain(rim).map(|ends| ends.map(see)) {
            // Along a contour the line of sight grazes the surface, so depths differ most there.
            if !scene_view.hides(ends[0], 8.0 * scene_view.slack()) {
                layer.line(ends.map(|seen| seen.xy().to_array()));
            }
        }
    }

    fn follow(&self, stroke: &Stroke, runs: &mut Vec<Stretch>) {
        let scene_view = self.scene_view;
        let [from, to] = scene_view.geometry.span(stroke);
        let count = scene_view.geometry.pieces(stroke, STEP);
        let width = self.width(stroke);
        for shift in scene_view.shifts().map(|shift| DVec2::from(shift.map(f64::from)).extend(0.0))
        {
            // On a mesh, a stretch goes on from one stroke of an edge to the next.
            let is_mesh = scene_view.geometry.mesh.is_some();
            let mut is_open = is_mesh && runs.last().is_some_and(|run| run.edge == stroke.edge);
            for piece in 0..count {
                let at = |offset: f64| from.lerp(to, (piece as f64 + offset) / count as f64);
                let moved = if is_mesh { DVec3::ZERO } else { shift - at(0.5).floor() };
                if !scene_view.reaches((at(0.5) + moved).xy(), 0.0) {
                    is_open = false;
                    continue;
                }
                let [start, middle, end] =
                    [0.0, 0.5, 1.0].map(|offset| scene_view.see(at(offset) + moved));
                let is_hidden = scene_view.hides(middle, 0.0);
                let goes_on = |run: &Stretch| {
                    run.is_hidden == is_hidden
                        && run.points.last().is_some_and(|last| last.distance(start.xy()) < 0.01)
                };
                if !(is_open && runs.last().is_some_and(goes_on)) {
                    runs.push(Stretch {
                        edge: stroke.edge,
                        is_hidden,
                        ink: stroke.ink,
                        width,
                        points: vec![start.xy()],
                        arrow: None,
                    });
                }
                is_open = true;
                let last = runs.len() - 1;
                runs[last].points.push(end.xy());
                if stroke.is_arrow && piece == count / 2 {
                    let pieces = count as f64 * scene_view.geometry.strokes_for_arrow();
                    runs[last].arrow =
                        Some([middle.xy(), middle.xy() + pieces * (end - middle).xy()]);
                }
            }
        }
    }

    fn vertex(&mut self, node: usize, seen: DVec3, strength: f64) {
        let scene_view = self.scene_view;
        let (palette, inks, vertex) =
            (&scene_view.palette, &scene_view.geometry.inks, Vertex::new(node));
        let ink = palette.faded(palette.ink(inks.vertex(vertex)), strength);
        let tint = if inks.vertex(vertex) > Ink::Muted { 0.5 } else { 0.0 };
        let radius =
            scene_view.ball * scene_view.magnification(&scene_view.geometry.nodes[node], seen.z);
        let is_hollow =
            scene_view.holds_labels && (strength == 1.0 || scene_view.surface.is_none());
        // A mesh hides half of its vertices from any side, so those keep their labels.
        let is_behind_mesh = is_hollow && strength < 1.0 && scene_view.geometry.mesh.is_some();
        let hollow = Paint::fill(palette.faded(ink, tint)).rimmed(ink, (0.1 * radius).min(1.6));
        let paint = if is_hollow { hollow } else { Paint::fill(ink) };
        let share = match () {
            () if is_behind_mesh => (0.75 * scene_view.least_type / radius).clamp(0.7, 1.0),
            () if is_hollow || !scene_view.holds_labels => 1.0,
            () => 0.4,
        };
        self.picture.layer("vertices", paint, &[]).of(Element::Vertex(vertex), false).vertex(
            seen.xy().into(),
            share * radius,
            inks.is_square(vertex),
        );
        if let Some(size) = scene_view.type_within(share * radius).filter(|_| is_behind_mesh) {
            let label = inks.label(vertex);
            let faint = Paint::fill(palette.faded(palette.plain, strength));
            self.picture.layer("hidden-labels", faint, &[]).text(
                &label,
                seen.xy().into(),
                size,
                Anchor::Middle,
            );
        }
    }

    fn space(&mut self) {
        let (scene_view, strokes) = (self.scene_view, &self.scene_view.geometry.strokes);
        let seen = Vec::from_iter(
            scene_view.geometry.nodes.iter().map(|node| scene_view.see(node.point.into())),
        );
        let ends = |stroke: &Stroke| stroke.ends.map(|node| seen[node as usize]);
        let by_depth = |depth: f64| (0.7 + 0.45 * depth / scene_view.radius).min(1.0);
        let strength = |depth| if scene_view.geometry.is_isometric { 1.0 } else { by_depth(depth) };
        let mut order = Vec::from_iter(strokes.iter());
        order.sort_by(|a, b| {
            (ends(a)[0].z + ends(a)[1].z).total_cmp(&(ends(b)[0].z + ends(b)[1].z))
        });
        for stroke in order {
            let ([from, to], width) = (ends(stroke), self.width(stroke));
            let colour = scene_view.palette.faded(
                scene_view.palette.ink(stroke.ink),
                (16.0 * strength(from.z.midpoint(to.z))).round() / 16.0,
            );
            let others = strokes.iter().take_while(|_| strokes.len() <= MOST_WOVEN);
            let mut gaps = Vec::from_iter(
                others.filter_map(|other| gap([from, to], ends(other), 1.6 * width)),
            );
            gaps.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let blunt = Paint { is_blunt: true, ..Paint::stroke(colour, width) };
            let is_dashed = scene_view.geometry.inks.look(stroke.edge).is_dashed;
            let layer = self
                .picture
                .layer("edges", Paint { is_dashed, ..blunt }, &[])
                .of(Element::Edge(stroke.edge), false);
            let mut start = 0.0;
            for [stop, resume] in gaps.into_iter().chain([[1.0; 2]]) {
                if stop > start {
                    layer.line([start, stop].map(|share| from.lerp(to, share).xy().into()));
                }
                start = resume.max(start);
            }
            if stroke.is_arrow {
                let heads = self.picture.layer("arrows", Paint::fill(colour), &[]);
                heads.arrowhead(from.midpoint(to).xy().into(), to.xy().into(), 4.5 * width);
            }
        }
        let mut vertices = Vec::from_iter(seen.into_iter().enumerate());
        vertices.sort_by(|a, b| a.1.z.total_cmp(&b.1.z));
        vertices.into_iter().for_each(|(node, seen)| {
            self.vertex(node, seen, (16.0 * strength(seen.z)).round() / 16.0)
        });
    }
}

/// The shares of `own` between which it passes under `other`, if it does.
fn gap([a, b]: [DVec3; 2], [c, d]: [DVec3; 2], clearance: f64) -> Option<[f64; 2]> {
    let (along, across, apart) = ((b - a).xy(), (d - c).xy(), (c - a).xy());
    let turn = along.perp_dot(across);
    let [own, other] = [apart.perp_dot(across) / turn, apart.perp_dot(along) / turn];
    let is_inner = |share: f64| (1e-6..1.0 - 1e-6).contains(&share);
    let half = (clearance * across.length() / turn.abs()).min(4.0 * clearance / along.length());
    (is_inner(own) && is_inner(other) && a.lerp(b, own).z < c.lerp(d, other).z - 1e-9)
        .then_some([own - half, own + half])
}
