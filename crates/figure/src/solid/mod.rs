//! A scene as one watertight solid, for a 3D printer: its surface with raised edges and vertices, or only those.
//!
//! Tubes that merely pass through each other are no solid. So the distance to the nearest part is taken on a grid, the
//! hollows that nothing reaches from outside are filled, and the boundary of what is left becomes the mesh.

mod grid;
mod marching_cubes;

use glam::{DVec3, Vec3};

use crate::Style;
use crate::palette::Ink;
use crate::scene::{Geometry, SPACE_RADIUS, SceneView};
use grid::Grid;

const MILLIMETRE: f64 = 72.0 / 25.4;
/// The longest side of a solid of no given size, in millimetres.
const SIDE: f64 = 100.0;
/// The cells of the grid along that side: as a rule, and at most.
const CELLS: [f64; 2] = [180.0, 400.0];
/// In cells: half the thickness of the surface, and the least radius of an edge. Less could slip through the grid.
const SKIN: f64 = 0.9;
const THINNEST: f64 = 1.2;
/// All edges together are at most so many cells long.
const MOST_LENGTH: f64 = 3e6;

/// The plan of a solid. Lengths are in the units of the scene's model.
pub struct Solid {
    /// Its longest side.
    millimetres: f64,
    /// The corners of the surface's triangles, unless that is left out.
    triangles: Vec<[DVec3; 3]>,
    /// The ends and the radius of each piece of an edge. A vertex has both ends at one point.
    rods: Vec<([DVec3; 2], f64)>,
    cell: f64,
    /// What the user should know.
    pub notes: Vec<String>,
}

fn extremes(points: impl Iterator<Item = DVec3>) -> (DVec3, DVec3) {
    points.fold((DVec3::MAX, DVec3::MIN), |(low, high), own| (low.min(own), high.max(own)))
}

impl Solid {
    /// The plan for `scene`.
    pub fn new(scene: &Geometry, style: &Style) -> Self {
        let view = SceneView::new(scene, style, [1.0; 2]);
        let mesh = view.surface_mesh().filter(|_| !style.wire_frame).unwrap_or_default();
        let triangles = Vec::from_iter(
            mesh.indices
                .as_chunks()
                .0
                .iter()
                .map(|own: &[u32; 3]| own.map(|at| mesh.positions[at as usize])),
        );
        let unit = if view.surface.is_some() { 1.0 } else { scene.bounds.1 / SPACE_RADIUS };
        let paths = Vec::from_iter(scene.strokes.iter().map(|stroke| view.path(stroke)));
        let centre = |node: usize| view.model_point(scene.nodes[node].point.into());
        let vertices = || (0..scene.graph.vertex_count()).map(centre);
        let (low, high) = extremes(
            mesh.positions.iter().chain(paths.iter().flatten()).copied().chain(vertices()),
        );
        let (extent, mut notes) = ((high - low).max_element().max(1e-3 * unit), Vec::new());

        let millimetres = style.paper.map_or(SIDE, |(side, _)| side / MILLIMETRE);
        let usual = (0.011 * extent).min(0.06 * unit * view.spacing);
        let wanted = style
            .line_width
            .map_or(usual, |width| width / MILLIMETRE / 2.0 * extent / millimetres)
            .min(0.2 * extent);
        let cell = (wanted / THINNEST).clamp(extent / CELLS[1], extent / CELLS[0]);
        let (radius, skin) =
            (wanted.max(THINNEST * cell), if triangles.is_empty() { 0.0 } else { SKIN * cell });
        let width = 2.0 * radius * millimetres / extent;
        notes.extend(
            (style.line_width.is_some() && radius > wanted).then(|| {
                format!("its edges are {width:.2} mm wide, which is the least at this size")
            }),
        );
        notes.extend(
            (unit * view.spacing < 5.0 * radius)
                .then(|| "its edges are so close together that many merge".into()),
        );
        notes.extend(
            (style.paper.is_none() && style.size.is_some())
                .then(|| format!("a solid has no pixels, so it is {SIDE} mm long")),
        );

        let mut rods = Vec::from_iter(vertices().map(|own| ([own; 2], skin + 2.1 * radius)));
        rods.extend(
            scene
                .dual_vertices
                .iter()
                .map(|&node| ([centre(node as usize); 2], skin + 1.3 * radius)),
        );
        for (stroke, path) in scene.strokes.iter().zip(&paths) {
            let share = if stroke.is_bold {
                1.5
            } else if stroke.ink == Ink::Dual {
                0.6
            } else {
                1.0
            };
            rods.extend(
                path.windows(2)
                    .map(|pair| ([pair[0], pair[1]], (skin + share * radius).max(THINNEST * cell))),
            );
        }
        Self { millimetres, triangles, rods, cell, notes }
    }

    /// Its triangles in millimetres, counter-clockwise from outside. It stands on the plane z = 0.
    pub fn mesh(&self) -> Result<Vec<[Vec3; 3]>, &'static str> {
        let length: f64 =
            self.rods.iter().map(|([from, to], _)| from.distance(*to) / self.cell + 1.0).sum();
        if length > MOST_LENGTH {
            return Err("the graph has too many edges, or too long ones, for a solid");
        } else if self.rods.is_empty() && self.triangles.is_empty() {
            return Err("a graph with no vertex makes no solid");
        }
        let (low, high) = extremes(
            self.triangles.iter().flatten().chain(self.rods.iter().flat_map(|own| &own.0)).copied(),
        );
        let margin = self.rods.iter().map(|own| own.1).fold(0.0, f64::max) / self.cell + 4.0;
        let in_cells = |point: DVec3| ((point - low) / self.cell + margin).as_vec3();
        let mut grid = Grid::new(in_cells(high) + margin as f32);
        self.triangles
            .iter()
            .for_each(|corners| grid.add_triangle(corners.map(in_cells), SKIN as f32));
        self.rods.iter().for_each(|(ends, radius)| {
            grid.add_rod(ends.map(in_cells), (radius / self.cell) as f32)
        });
        grid.fill_hollows();
        let mut mesh = marching_cubes::boundary(&grid);

        let (low, high) = extremes(mesh.iter().flatten().map(|own| own.as_dvec3()));
        let scale = self.millimetres / (high - low).max_element();
        mesh.iter_mut()
            .flatten()
            .for_each(|point| *point = ((point.as_dvec3() - low) * scale).as_vec3());
        Ok(mesh)
    }
}
