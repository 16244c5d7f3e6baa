//! A planar graph in the plane.

use toroidal_core::{Control, Setting, Subject};
use toroidal_packing::circle_packed;

use super::{Drawn, SurfaceResult};
use crate::Error;
use crate::candidate::MethodUsed;
use crate::draw::DrawResult;
use crate::drawer::Drawer;

impl Drawer {
    /// The drawing lies in one cell of the torus, so it has the same certificate. Where the sphere cannot be projected, as
    /// for several components, it is the usual one.
    pub(super) fn in_plane(
        &self,
        subject: Subject,
        control: &Control,
    ) -> Result<SurfaceResult, Error> {
        subject.check_listed()?;
        let (graph, auto) =
            (&subject.graph, format!("{} auto draws it on a surface of its own", Setting::Surface));
        let map = match (subject.embedding.as_ref().map(|own| own.map()), graph.planar_map()) {
            (_, None) => return Err(Error::refusal(format!("the graph is not planar; {auto}"))),
            (Some(given), _) if given.genus() > 0 => {
                return Err(Error::refusal(format!(
                    "the given map is not plane; {} takes only its graph",
                    Setting::IgnoreEmbedding
                )));
            }
            (given, Some(found)) => given.cloned().unwrap_or(found),
        };
        let is_whole = graph.edge_count() > 0 && graph.is_connected();
        let on_sphere =
            is_whole.then(|| circle_packed(&map, &control.share(0.5)).ok()?.ok()).flatten();
        let Some(drawing) = on_sphere.and_then(|own| own.in_plane(&control.share(0.8))) else {
            let bare = Subject::clone(&subject).without_embedding();
            let result = self
                .within(control)
                .on_torus(if subject.embedding.is_some() { subject } else { bare }, None)?;
            return Ok(SurfaceResult { is_plane: true, ..result });
        };
        let mut result = DrawResult::of_saved(&subject, drawing, &control.overtime(None))?;
        result.method = MethodUsed::Plane.as_str();
        Ok(SurfaceResult {
            is_plane: true,
            ..SurfaceResult::new(subject, Drawn::Torus(result.into()))
        })
    }
}
