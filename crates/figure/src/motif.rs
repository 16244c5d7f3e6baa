//! What a figure shows, before it is laid out for a page of some size.

use std::sync::Arc;

use toroidal_core::{Graph, Map};

use crate::Style;
use crate::checked_drawing::CheckedDrawing;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::legend_entries::LegendEntry;
use crate::nested_cosets::NestedCosets;
use crate::palette::Palette;
use crate::picture::{CommonCell, Exhibit, Picture};
use crate::scene::Geometry;
use crate::surface_scene::SurfaceScene;

/// What a figure shows.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "each is made once, and then shared")]
pub enum Motif {
    /// A drawing on the flat torus.
    Cell(CheckedDrawing<'static>),
    /// A map on its own surface, with what was checked.
    Surface(SurfaceScene, String),
    /// A scene in space.
    Space(Geometry),
    /// A chain of cosets.
    Cosets(NestedCosets),
    /// A chart, which is laid out already.
    Chart(Picture),
    /// Several of these.
    Sheet(Vec<Arc<Motif>>),
}

impl Motif {
    /// Its pictures. Only a sheet has more than one.
    pub fn pages(&self, style: &Style) -> Vec<Picture> {
        let mut pages =
            if let Self::Sheet(all) = self { Picture::sheets(all, style) } else { Vec::new() };
        if pages.is_empty() {
            pages.push(self.picture(style, None));
        }
        pages.into_iter().map(Picture::finished).collect()
    }

    /// The number of its vertices and edges, if it is one graph.
    pub fn size(&self) -> usize {
        let graph = match self {
            Self::Cell(checked) => checked.drawing.graph(),
            Self::Surface(scene, _) => &scene.subject.graph,
            Self::Space(scene) => &scene.graph,
            _ => return 0,
        };
        graph.vertex_count() + graph.edge_count()
    }

    /// What it leaves out on a page of any size.
    pub fn notes(&self, style: &Style) -> Vec<String> {
        let Some(inks) = self.inks() else { return Vec::new() };
        let map = FaceLooks::are_needed(&inks, &Style { tints: false, ..style.clone() })
            .then(|| self.facts().2)
            .flatten();
        let faces = map.map_or_else(
            || FaceLooks::none(&inks),
            |map| FaceLooks::new(&map, &inks, style, false),
        );
        [inks.notes(), faces.notes].concat()
    }

    /// Its colours and labels, if it is one graph.
    pub(crate) fn inks(&self) -> Option<Inks> {
        match self {
            Self::Cell(checked) => Some(Inks::of_drawing(&checked.subject, &checked.drawing)),
            Self::Surface(scene, _) => Some(scene.inks.clone()),
            Self::Space(scene) => Some(scene.inks.clone()),
            _ => None,
        }
    }
}

impl Exhibit for Motif {
    fn picture(&self, style: &Style, common: Option<CommonCell>) -> Picture {
        match self {
            Self::Cell(checked) => Picture::flat(checked, style, common),
            Self::Surface(scene, caption) => Picture::surface(scene, caption, style),
            Self::Space(scene) => Picture::line_art(scene, style),
            Self::Cosets(cosets) => Picture::nested_cosets(cosets, style),
            Self::Chart(picture) => picture.clone(),
            Self::Sheet(all) => {
                let blank = || Picture::new([1.0; 2], style.palette(true).background, style);
                Picture::sheets(all, style).into_iter().next().unwrap_or_else(blank)
            }
        }
    }

    fn palette(&self, style: &Style) -> Palette {
        self.inks().map_or_else(|| style.palette(true), |inks| inks.palette(style))
    }

    fn legend(&self) -> Vec<LegendEntry> {
        match self {
            Self::Surface(scene, _) => scene.legend.clone(),
            Self::Space(scene) => scene.legend.clone(),
            _ => self.inks().map_or(Vec::new(), |inks| inks.legend()),
        }
    }

    fn facts(&self) -> (Option<String>, Option<String>, Option<Map>) {
        let size = |graph: &Graph| {
            Some(format!("n = {}, m = {}", graph.vertex_count(), graph.edge_count()))
        };
        match self {
            Self::Cell(own) => (
                own.subject.name.clone(),
                size(own.drawing.graph()),
                own.is_crossing_free.then(|| own.drawing.map()),
            ),
            Self::Surface(own, _) => (
                own.subject.name.clone(),
                size(&own.subject.graph),
                own.drawing.as_ref().map(|own| own.map().clone()),
            ),
            Self::Space(own) => (own.name.clone(), size(&own.graph), own.map.clone()),
            Self::Cosets(own) => (Some(own.title.clone()), None, None),
            Self::Chart(own) => (Some(own.title.clone()), None, None),
            Self::Sheet(_) => (None, None, None),
        }
    }

    fn on_torus(&self) -> Option<&CheckedDrawing<'_>> {
        if let Self::Cell(checked) = self { Some(checked) } else { None }
    }
}
