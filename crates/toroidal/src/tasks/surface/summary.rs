//! A drawing on some surface, in words.

use std::fmt;

use toroidal_core::Setting::TimeLimit;
use toroidal_io::printable;

use super::{Drawn, Space, SurfaceResult};
use crate::summary::{counted, headline};

impl fmt::Display for SurfaceResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.drawn, &self.cayley_map) {
            (Drawn::Torus(result), _) => write!(out, "{result}")?,
            (Drawn::Tiles(drawing, check), _) => {
                let map = drawing.map();

                headline(&self.subject, format_args!("on {}", self.surface_name()), None, out)?;
                write!(
                    out,
                    "\ndrawing: {}, {}; {check}",
                    drawing.curvature(),
                    counted(map.face_count() as u64, "tile", "tiles")
                )?;
                match self.lower.filter(|&lower| lower > 0) {
                    Some(lower) if lower == map.genus() => {
                        write!(out, "\nlower bound: {lower}, so that is the least")?
                    }
                    Some(lower) => {
                        write!(out, "\nlower bound: {lower}; {TimeLimit} lets the search go on")?
                    }
                    None => {}
                }
            }
            (Drawn::Tiling(tiling, radius, _), _) => {
                self.subject
                    .name
                    .iter()
                    .try_for_each(|name| write!(out, "{}: ", printable(name)))?;
                write!(out, "on {}", self.surface_name())?;
                let vertices = counted(tiling.vertices.len() as u64, "vertex", "vertices");
                write!(out, "\ntiling: {}, {vertices}", tiling.curvature)?;
                if *radius < usize::MAX {
                    write!(
                        out,
                        " within {} of the identity",
                        counted(*radius as u64, "edge", "edges")
                    )?;
                }
            }
        }
        if let Some(Space::Drawn { drawing, rotations, .. }) = &self.space {
            write!(
                out,
                "\nin space: a mesh of {} triangles; crossing-free, checked exactly",
                drawing.triangles().len()
            )?;
            if *rotations > 1 {
                write!(out, "; it shares {rotations} rotations with its surface")?;
            }
        }
        // A search says what it has proved. A given map or a Cayley map is taken as it is.
        let is_planar = self.surface().0 == Some(0);
        if self.lower.is_none() && self.on_torus().is_none() && !is_planar {
            let kind = if self.cayley_map.is_some() { "a Cayley map" } else { "the given map" };
            write!(
                out,
                "\nthis is the surface of {kind}, and the least genus of the graph may be lower"
            )?;
        }
        let Some(map) = &self.cayley_map else { return Ok(()) };
        write!(out, "\nCayley map: rotation {}", printable(&map.rotation()))?;
        if !map.twisted().is_empty() {
            write!(out, "; twisted {}", printable(&map.twisted().join(", ")))?;
        }
        map.order().iter().try_for_each(|order| write!(out, "; order {order}"))?;
        map.relations().iter().try_for_each(|relation| {
            let count = relation.count.map_or(String::new(), |count| format!("{count} "));
            write!(
                out,
                "\n  {count}faces of length {}: {}",
                relation.length,
                printable(&relation.word)
            )
        })
    }
}
