//! A mesh in line art: the tints of what is in sight, its silhouette, and the curve where it passes through itself.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::regions::regions;
use super::{Paint, Picture};
use crate::scene::{SceneView, SurfaceMesh};

/// The tints are found in a grid with so many cells along the longer side of the page.
const CELLS: f64 = 1400.0;

impl Picture {
    pub(super) fn add_mesh(&mut self, mesh: &SurfaceMesh, scene_view: &SceneView) {
        let (Some(visible), palette) = (scene_view.visible(), &scene_view.palette) else { return };
        let cell = scene_view.size.max_element() / CELLS;
        let [width, height] = (scene_view.size / cell).ceil().to_array().map(|side| side as usize);
        let colour = |at: usize| {
            let hit =
                visible.hit(cell * (DVec2::new((at % width) as f64, (at / width) as f64) + 0.5));
            let tint = |triangle: usize| mesh.tint(triangle).map(|own| palette.tints[own]);
            hit.map_or(palette.background, |hit| tint(hit.triangle).unwrap_or(palette.surface))
        };
        for (colour, outline) in
            regions(&Vec::from_par_iter((0..width * height).into_par_iter().map(colour)), width)
        {
            let layer = self.layer("faces", Paint::fill(colour).rimmed(colour, 0.7), &[]);
            layer.polygon(outline.into_iter().map(|point| (cell * point).into()));
        }
        // Along a contour the line of sight grazes the surface, so depths differ most there.
        let is_in_sight = |seen: DVec3| !scene_view.hides(seen, 8.0 * scene_view.slack());
        let layer = self.layer(
            "outline",
            Paint::stroke(
                palette.faded(palette.plain, 0.75),
                (1.8 * scene_view.size.x / 1000.0).clamp(0.8, 1.8),
            ),
            &[],
        );
        for contour in contours(mesh, scene_view) {
            let runs = contour.split(|&seen| !is_in_sight(seen)).filter(|run| run.len() > 2);
            runs.for_each(|run| layer.line(run.iter().map(|seen| seen.xy().into())));
        }
        let layer = self.layer("double-curve", Paint::stroke(palette.frame, 1.2), &[]);
        for ends in double_curve(mesh, scene_view)
            .into_iter()
            .filter(|ends| !scene_view.hides(ends[0], 0.0))
        {
            layer.line(ends.map(|seen| seen.xy().into()));
        }
    }
}

/// The closed curves on which the normal is across the line of sight, each point with its depth.
fn contours(mesh: &SurfaceMesh, scene_view: &SceneView) -> Vec<Vec<DVec3>> {
    // For each side that a contour crosses: where it does, and the sides before and after.
    let mut crossed = BTreeMap::<[u32; 2], (DVec3, Vec<[u32; 2]>)>::new();
    for (triangle, points) in mesh.triangles.iter().enumerate() {
        let corners = mesh.corners(triangle);
        let facing = corners.map(|(point, normal)| {
            normal.dot(scene_view.projection.towards_eye(scene_view.place(point)))
        });
        let mut sides = [(0, 1), (1, 2), (2, 0)]
            .into_iter()
            .filter(|&(a, b)| (facing[a] > 0.0) != (facing[b] > 0.0));
        let (Some(one), Some(other)) = (sides.next(), sides.next()) else { continue };
        let key = |(a, b): (usize, usize)| [points[a].min(points[b]), points[a].max(points[b])];
        for (own @ (a, b), next) in [(one, other), (other, one)] {
            let point = corners[a].0.lerp(corners[b].0, facing[a] / (facing[a] - facing[b]));
            crossed
                .entry(key(own))
                .or_insert((scene_view.see(point), Vec::new()))
                .1
                .push(key(next));
        }
    }
    let mut contours = Vec::new();
    while let Some((_, (start, mut next))) = crossed.pop_first() {
        let (mut contour, last) =
            (vec![start], next.last().and_then(|side| crossed.get(side)).map(|own| own.0));
        while let Some((seen, beyond)) = next.iter().find_map(|side| crossed.remove(side)) {
            contour.push(seen);
            next = beyond;
        }
        contour.extend((contour.last().copied() == last).then_some(start));
        contours.push(contour);
    }
    contours
}

/// The segments in which two triangles meet that have no corner in common. Such two share a bin of the page.
fn double_curve(mesh: &SurfaceMesh, scene_view: &SceneView) -> Vec<[DVec3; 2]> {
    let Some(visible) = scene_view.visible().filter(|_| mesh.is_immersed) else {
        return Vec::new();
    };
    let seen = |triangle: u32| {
        mesh.triangles[triangle as usize].map(|corner| visible.corners[corner as usize])
    };
    let piercings = |[p, q, r]: [DVec3; 3], [a, b, c]: [DVec3; 3]| {
        let normal = (b - a).cross(c - a);
        [[p, q], [q, r], [r, p]].into_iter().filter_map(move |[from, to]| {
            let heights = [from, to].map(|end| normal.dot(end - a));
            let point = from.lerp(to, heights[0] / (heights[0] - heights[1]));
            let is_inside = || {
                [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|[u, v]| (v - u).cross(point - u).dot(normal) >= 0.0)
            };
            (heights[0] * heights[1] < 0.0 && is_inside()).then_some(point)
        })
    };
    let in_bin = |(bin, triangles): (usize, &Vec<u32>)| {
        let pairs = triangles
            .iter()
            .enumerate()
            .flat_map(|(at, &one)| triangles[..at].iter().map(move |&other| [one, other]));
        let are_apart = |&[one, other]: &[u32; 2]| {
            mesh.triangles[one as usize]
                .iter()
                .all(|corner| !mesh.triangles[other as usize].contains(corner))
        };
        let segments = pairs.filter(are_apart).filter_map(|pair| {
            let [one, other] = pair.map(seen);
            let mut ends = piercings(one, other).chain(piercings(other, one));
            Some([ends.next()?, ends.next()?]).filter(|ends| visible.bin(ends[0].xy()) == bin)
        });
        Vec::from_iter(segments)
    };
    visible.bins.par_iter().enumerate().flat_map_iter(in_bin).collect()
}
