//! The views that repeat one copy of a map: the flat torus, and the tilings of the sphere and the two planes.

use glam::DVec3;
use toroidal_core::unstable::{Isometry, SurfacePoint, TilingFace};
use toroidal_core::{Curvature, Point};

use super::{
    BACKGROUND, Corner, FRAME, Form, IDENTITY, Lens, MovingView, Piece, SURFACE, colour_of,
    colour_of_face, triangulated,
};
use crate::checked_drawing::CheckedDrawing;
use crate::clearance::clearances;
use crate::face_outlines::FaceOutline;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::palette::Ink;
use crate::picture::{Element, bounds, is_plane, thinning};
use crate::scene::MOST_TINTED_EDGES;
use crate::surface_scene::SurfaceScene;
use crate::{CellShape, DiscModel, Style};

/// The copies of a view have about so many pieces and triangles in all, as far as these numbers of copies allow.
const BUDGET: usize = 500_000;
const COPIES: [usize; 2] = [25, 600];
/// A geodesic is cut into stretches of about this length.
const STRETCH: f64 = 0.17;

/// A face of a drawing on the torus, with its tint and its name.
pub(super) type TorusFace = (FaceOutline, Option<usize>, Option<String>);

pub(super) fn faces_of(checked: &CheckedDrawing, style: &Style) -> Vec<TorusFace> {
    if !checked.is_crossing_free || checked.drawing.graph().edge_count() > MOST_TINTED_EDGES {
        return Vec::new();
    }
    let map = checked.drawing.map();
    let looks =
        FaceLooks::new(&map, &Inks::of_drawing(&checked.subject, &checked.drawing), style, false);
    let with_looks = |own: FaceOutline| {
        let face = own.face;
        (own, looks.tint(face), looks.names.get(&face).cloned())
    };
    FaceOutline::all(&checked.drawing, &map).into_iter().map(with_looks).collect()
}

impl MovingView {
    fn add_dual(
        &mut self,
        centre: [f64; 3],
        halves: impl Iterator<Item = Vec<[f64; 3]>>,
        line: f64,
    ) {
        let like = Piece::new(Form::Line, 0.7 * line, colour_of(Ink::Dual), None);
        halves.for_each(|half| self.add_line(&half, like));
        self.add_line(&[centre; 2], Piece { form: Form::Disc, radius: 3.0 * line, ..like });
    }

    fn find_bounds(&mut self) {
        let points = self
            .pieces
            .iter()
            .flat_map(|own| own.ends)
            .chain(self.corners.iter().map(|own| own.point));
        self.bounds =
            bounds(&Vec::from_iter(points.map(|[x, y, _]| [x, y]).chain([[0.0; 2]]))).into();
    }
}

pub(super) fn of_cell(checked: &CheckedDrawing, faces: &[TorusFace], style: &Style) -> MovingView {
    let (drawing, graph) = (&*checked.drawing, checked.drawing.graph());
    let (inks, cell) = (
        Inks::of_drawing(&checked.subject, drawing),
        crate::picture::shaped(drawing.cell(), style.cell),
    );
    let unit = cell.length([1.0, 0.0]).max(cell.length([0.0, 1.0]));
    let place = |[x, y]: Point| {
        let [x, y] = cell.place([x - 0.5, y - 0.5]);
        [x / unit, y / unit, 1.0]
    };
    let spacing = (cell.area() / graph.vertex_count().max(1) as f64).sqrt() / unit;
    let is_plane = style.cell == CellShape::None && is_plane(drawing);
    let mut view = MovingView {
        ball: 0.12 * spacing,
        ..MovingView::new(if is_plane { "plane" } else { "flat torus" }, Lens::Plane)
    };
    let line = 0.15 * view.ball / thinning(drawing);

    let frame = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(place);
    if !is_plane {
        view.add_line(
            &[frame[3], frame[0], frame[1]],
            Piece::new(Form::Dashes, 0.5 * line.max(0.002), FRAME, None),
        );
    }
    for (outline, tint, name) in faces {
        let (corners, centre) = (outline.corners.iter().copied(), place(outline.centre()));
        view.add_triangles(
            corners.clone().map(place),
            &triangulated(corners),
            colour_of_face(*tint, BACKGROUND),
            Some(Element::Face(outline.face)),
        );
        view.add_name(name.clone(), centre);
        if style.dual {
            view.add_dual(
                centre,
                outline.midpoints.iter().map(|&side| vec![centre, place(side)]),
                line,
            );
        }
    }
    let mut edges = Vec::from_iter(graph.edges());
    edges.sort_by_key(|&edge| inks.stands_out(edge));
    edges.into_iter().for_each(|edge| {
        view.add_edge(&inks, edge, &Vec::from_iter(drawing.route(edge.dart()).map(place)), line)
    });
    for (v, room) in clearances(drawing, cell).iter() {
        view.add_vertex(
            &inks,
            v,
            [place(drawing.positions()[v]); 2],
            (0.3 * room / unit).clamp(view.ball / 8.0, view.ball),
        );
    }
    view.find_bounds();
    let corners =
        if is_plane { view.bounds.to_vec() } else { frame.map(|[x, y, _]| [x, y]).to_vec() };
    view.extent =
        [0, 1].map(|axis| corners.iter().map(|own| 1.12 * own[axis].abs()).fold(0.05, f64::max));
    if !is_plane {
        // The page shows at most a few cells each way, of which a thin one must be repeated more often.
        let reach = [[0.0, 1.0], [1.0, 0.0]].map(|other| {
            ((3.0 * unit * cell.length(other) / cell.area()).ceil() as i32).clamp(4, 40)
        });
        let shifts = (-reach[0]..=reach[0]).flat_map(|x| {
            (-reach[1]..=reach[1]).map(move |y| [f64::from(x) + 0.5, f64::from(y) + 0.5])
        });
        view.copies = shifts.map(|shift| [IDENTITY[0], IDENTITY[1], place(shift)]).collect();
        view.copies.sort_by_key(|own| own[2][0].hypot(own[2][1]).to_bits());
    }
    view
}

/// The points of the geodesics through `corners`, near enough to be joined straight.
fn geodesics(corners: &[SurfacePoint]) -> Vec<[f64; 3]> {
    let stretches = corners.windows(2).flat_map(|pair| {
        let count = stretches_for(pair[0], pair[1]);
        (1..=count).map(move |step| pair[0].towards(pair[1], f64::from(step) / f64::from(count)))
    });
    corners.iter().copied().take(1).chain(stretches).map(SurfacePoint::in_space).collect()
}

fn stretches_for(from: SurfacePoint, to: SurfacePoint) -> u32 {
    if from.curvature() == Curvature::Flat {
        1
    } else {
        ((from.distance(to) / STRETCH).ceil() as u32).clamp(1, 16)
    }
}

/// Cuts a tile into triangles, and those into smaller ones that can follow the curvature.
fn add_tile(
    view: &mut MovingView,
    tile: &TilingFace,
    corners: &[SurfacePoint],
    colour: u32,
    element: Option<Element>,
) {
    let (there, curvature) = (Isometry::to(tile.centre), tile.centre.curvature());
    let mut points =
        Vec::from_iter(corners.iter().map(|&own| DVec3::from((there.inverse() * own).in_space())));
    // Geodesics are straight in the central projection, which does not reach round a hemisphere.
    let mut triangles = triangulated(points.iter().map(|own| [own.x / own.z, own.y / own.z]));
    if points.iter().any(|own| own.z < 0.1) {
        let count = points.len() as u32;
        triangles = (0..count).flat_map(|at| [count, at, (at + 1) % count]).collect();
        points.push(DVec3::Z);
    }
    for triangle in
        triangles.as_chunks().0.iter().map(|own: &[u32; 3]| own.map(|at| points[at as usize]))
    {
        let [a, b, c] = triangle.map(|own| SurfacePoint::from_space(own.into(), curvature));
        let count = stretches_for(a, b).max(stretches_for(b, c)).max(stretches_for(c, a));
        let first = view.corners.len() as u32;
        for (row, column) in (0..=count).flat_map(|row| (0..=row).map(move |column| (row, column)))
        {
            let point = a.towards(b, f64::from(row) / f64::from(count));
            let point = point.towards(
                a.towards(c, f64::from(row) / f64::from(count)),
                f64::from(column) / f64::from(row.max(1)),
            );
            let point = (there * point).in_space();
            let normal = if curvature == Curvature::Spherical { point } else { [0.0; 3] };
            let own = first + row * (row + 1) / 2 + column;
            view.corners.push(Corner { point, normal, colour, element });
            if column > 0 {
                view.triangles.extend([own, own - 1, own - row - 1]);
                view.triangles
                    .extend([own, own - row - 1, own - row].into_iter().filter(|_| column < row));
            }
        }
    }
}

pub(super) fn of_tiling(scene: &SurfaceScene, style: &Style) -> MovingView {
    let (tiling, inks, room) = (&scene.tiling, &scene.inks, scene.usual_room());
    let mut view = match tiling.curvature {
        Curvature::Spherical => {
            MovingView { distance: 6.0, extent: [1.1; 2], ..MovingView::new("sphere", Lens::Space) }
        }
        Curvature::Flat => MovingView::new("flat", Lens::Plane),
        Curvature::Hyperbolic if style.model == DiscModel::Klein => {
            MovingView::new("hyperbolic plane", Lens::Klein)
        }
        Curvature::Hyperbolic => MovingView::new("hyperbolic plane", Lens::Poincare),
    };
    view.ball = (0.14 * room).min(if view.lens == Lens::Plane { f64::MAX } else { 0.09 });
    let line = 0.15 * view.ball;
    let domain = scene.domain.as_ref().filter(|_| view.lens != Lens::Space);
    let [vertices, edges, faces] = match domain {
        Some(_) => scene.nearest_copies(),
        None => [tiling.vertices.len(), tiling.edges.len(), tiling.faces.len()]
            .map(|count| Vec::from_iter(0..count)),
    };
    let sides = Vec::from_iter(domain.iter().flat_map(|own| &own.sides).map(|side| side.start));
    if sides.len() <= 104 {
        let closed = Vec::from_iter(sides.iter().chain(sides.first()).copied());
        view.add_line(&geodesics(&closed), Piece::new(Form::Line, 0.35 * line, FRAME, None));
    }
    for own in faces.iter().map(|&at| &tiling.faces[at]) {
        let (colour, centre) =
            (colour_of_face(scene.faces.tint(own.face), SURFACE), own.centre.in_space());
        let element = scene.drawing.as_ref().map(|_| Element::Face(own.face));
        add_tile(&mut view, own, &tiling.points[own.corners.clone()], colour, element);
        view.add_name(scene.faces.names.get(&own.face).cloned(), centre);
        if style.dual {
            view.add_dual(centre, scene.dual(own).iter().map(|ends| geodesics(ends)), line);
        }
    }
    for (edge, route) in edges.iter().map(|&at| &tiling.edges[at]) {
        view.add_edge(inks, *edge, &geodesics(&tiling.points[route.clone()]), line);
    }
    for own in vertices.iter().map(|&at| &tiling.vertices[at]) {
        view.add_vertex(
            inks,
            own.vertex,
            [own.point.in_space(); 2],
            view.ball.min(0.35 * own.room),
        );
    }
    view.find_bounds();
    if view.lens == Lens::Plane {
        view.extent = [0, 1].map(|axis| 1.1 * view.bounds[0][axis].abs().max(view.bounds[1][axis]));
    }
    if let Some(domain) = domain {
        let most = (BUDGET / (view.pieces.len() + view.triangles.len() / 3).max(1))
            .clamp(COPIES[0], COPIES[1]);
        let distance = if view.lens == Lens::Plane {
            8.0 * domain.radius()
        } else {
            2.0 * domain.radius() + 4.0
        };
        view.copies =
            domain.deck_transformations(distance, most).into_iter().map(Isometry::matrix).collect();
    }
    view
}
