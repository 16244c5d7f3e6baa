//! Draws a map in the geometry of its own surface, by circle packing.
//!
//! A triangulation of a closed surface has a packing of circles, one for each vertex, that touch along its
//! edges (Koebe, Andreev and Thurston). It is unique but for scale, or on the sphere but for a Möbius map.
//! So it has every symmetry of the triangulation.
//!
//! This crate serves `toroidal`, whose `Drawer::draw_on_surface` is the way to use it. Its own items may
//! change in any release.

mod radii;
mod sphere;
mod subdivision;
mod triangle;
mod triangulation;

use rayon::prelude::*;
use toroidal_core::{Control, Curvature, Error, Face, Map, Stopped, SurfaceDrawing};

use subdivision::{Fineness, Subdivision};
pub use triangulation::{Triangulation, packed_radii};

/// A drawing of a connected `map` that has an edge. The caller checks it.
pub fn circle_packed(
    map: &Map,
    control: &Control,
) -> Result<Result<SurfaceDrawing, Error>, Stopped> {
    let curvature = Curvature::of_euler(map.euler());
    let safe = Subdivision::new(map, Fineness::Safe);
    // Loops and faces that meet themselves need nothing extra if they go round the surface. That shows in
    // whether the circles settle.
    if safe.has_extra_nodes && curvature != Curvature::Spherical && Subdivision::may_be_coarse(map)
    {
        let coarse = Subdivision::new(map, Fineness::Coarse);
        let packing = radii::pack(coarse.node_count, &coarse.triangles, curvature, &[], control)?;
        if packing.is_settled {
            return Ok(drawing(map, &coarse, &packing.radii));
        }
    }
    let radii = match curvature {
        Curvature::Spherical => {
            let counts = [safe.nodes_on_edges, safe.node_count];
            sphere::circles(counts, &safe.triangles, control)?
                .iter()
                .map(|own| own.radius)
                .collect()
        }
        _ => packed_radii(safe.node_count, &safe.triangles, curvature, control)?,
    };
    Ok(drawing(map, &safe, &radii))
}

fn drawing(map: &Map, subdivision: &Subdivision, radii: &[f64]) -> Result<SurfaceDrawing, Error> {
    let curvature = Curvature::of_euler(map.euler());
    let faces = (0..map.face_count()).into_par_iter().map(Face::new);
    let tiles =
        faces.map(|face| subdivision.disc(map, face).tile(map.graph(), radii, curvature)).collect();
    SurfaceDrawing::new(map.clone(), tiles, &[])?.laid_out()
}
