//! A graph drawn without crossings, on a surface of its own.

mod choosing;
mod plane;
pub(super) mod several;
mod space;
mod summary;

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{Tiling, ViewRange};
use toroidal_core::{Annotation, CayleyMap, Curvature, Subject, SurfaceCheck, SurfaceDrawing};
use toroidal_io::{
    CellShape, Data, Export, Figure, FileKind, Report, Scene, Style, SurfaceReport, TilingReport,
};

use crate::Error;
use crate::annotate::AnnotationOptions;
use crate::answer::{Answer, Status, Targets, TaskResult};
use crate::candidate::MethodUsed;
use crate::draw::DrawResult;
use crate::drawer::Drawer;
use crate::options::Options;
use crate::question::Context;
use crate::reason::Reason;
use crate::summary::{counted, serialize_as_json};
use space::Space;

pub(super) const VERDICTS: [&str; 2] = ["drawn on the torus", "drawn on other surfaces"];
/// Beyond this distance from the centre of the disc, a vertex is within a pixel of the rim.
const VIEW_RANGE: ViewRange =
    ViewRange { distance: 7.2, smallest: 0.0, corners: 60_000, needed: 0.0 };

toroidal_core::named_enum! {
    /// The surface to draw on.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum SurfaceChoice {
        /// The torus, with crossings if need be.
        Torus = "torus",
        /// That of a given map, that of a Cayley map, or else the orientable one of least genus found.
        #[default]
        Auto = "auto",
        /// The same among non-orientable ones. A planar graph gets the sphere.
        NonOrientable = "non-orientable",
        /// The plane, for a planar graph, with the symmetry of its outer face.
        Plane = "plane",
    }
}

/// What to draw. Start from the default and change fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SurfaceOptions {
    /// On which surface.
    pub surface: SurfaceChoice,
    /// Of a Cayley map, only the tiling within so many edges of the identity.
    pub radius: Option<usize>,
    /// The cyclic order of a Cayley map, as [`CayleyMap::least`] takes it.
    pub rotation: Option<String>,
}

/// A drawing on some surface. [`Export`] writes it.
#[derive(Clone, Debug)]
pub struct SurfaceResult {
    subject: Subject,
    drawn: Drawn,
    space: Option<Space>,
    cayley_map: Option<CayleyMap>,
    lower: Option<usize>,
    /// Why it is on the torus, if that is not its surface.
    failure: Option<Reason>,
    /// Whether weights were asked for.
    has_weights: bool,
    /// Whether the plane was, so that its pictures have no cell.
    is_plane: bool,
}

#[derive(Clone, Debug)]
enum Drawn {
    Torus(Box<DrawResult>),
    Tiles(SurfaceDrawing, SurfaceCheck),
    /// With its radius, and whether nothing was left out for being too far off.
    Tiling(Tiling, usize, bool),
}

impl SurfaceResult {
    fn new(subject: Subject, drawn: Drawn) -> Self {
        Self {
            subject,
            drawn,
            space: None,
            cayley_map: None,
            lower: None,
            failure: None,
            has_weights: false,
            is_plane: false,
        }
    }

    /// With the drawing in space that `subject` has, if any.
    pub(super) fn of_saved(subject: Subject, drawing: SurfaceDrawing) -> Self {
        let space = subject.space_drawing.clone().map(Space::of_saved);
        Self { space, ..Self::of_tiles(subject, drawing) }
    }

    fn of_tiles(subject: Subject, drawing: SurfaceDrawing) -> Self {
        let check = drawing.check();
        Self::new(subject, Drawn::Tiles(drawing, check))
    }

    fn of_tiling(group: &Subject, map: CayleyMap, radius: usize) -> Result<Self, Error> {
        let range = if map.curvature() == Curvature::Hyperbolic {
            VIEW_RANGE
        } else {
            ViewRange { distance: f64::MAX, ..VIEW_RANGE }
        };
        let (tiling, mut subject, is_whole) = map.tiling(&mut map.viewpoint(), radius, range)?;
        subject.name.clone_from(&group.name);
        Ok(Self {
            cayley_map: Some(map),
            ..Self::new(subject, Drawn::Tiling(tiling, radius, is_whole))
        })
    }

    /// The same, with what is `wanted` in its pictures. A tiling has its own graph, so it can be annotated
    /// only now. With `words`, its elements are labelled with shortest words.
    pub fn annotated(
        mut self,
        drawer: &Drawer,
        wanted: &AnnotationOptions,
        words: bool,
    ) -> Result<Self, Error> {
        if let Some(colouring) = self.subject.colouring.as_ref().filter(|_| words) {
            self.subject.labels = colouring.words(&self.subject.graph);
        }
        Ok(Self { subject: drawer.annotate(self.subject, wanted)?, ..self })
    }

    /// What is drawn. Of a tiling, that is the part of the Cayley graph that it shows.
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    /// The drawing, if it is on the torus.
    pub fn on_torus(&self) -> Option<&DrawResult> {
        if let Drawn::Torus(result) = &self.drawn { Some(result) } else { None }
    }

    /// The drawing, if it is of a whole map on another surface.
    pub fn tiles(&self) -> Option<&SurfaceDrawing> {
        if let Drawn::Tiles(drawing, _) = &self.drawn { Some(drawing) } else { None }
    }

    /// The Cayley map that is drawn, if it is one.
    pub fn cayley_map(&self) -> Option<&CayleyMap> {
        self.cayley_map.as_ref()
    }

    /// A lower bound on the genus of the graph, if its map was searched for.
    pub fn lower_bound(&self) -> Option<usize> {
        self.lower
    }

    /// Whether the time ran out or the work was cancelled, so that it is on the torus in place of its surface.
    pub fn is_cut_short(&self) -> bool {
        matches!(self.failure, Some(Reason::TimeLimit | Reason::Cancelled))
    }

    /// A line for the user, if the graph has weights that the drawing leaves out.
    pub fn note_on_weights(&self) -> Option<&'static str> {
        self.subject.weights_other_than_one()?;
        match self.drawn {
            Drawn::Torus(_) => {
                (!self.has_weights).then(|| crate::options::WEIGHTS_LEFT_OUT.as_str())
            }
            _ => Some(
                "the weights of the edges are left out; a drawing on this surface has no use for them",
            ),
        }
    }

    /// What the user should know that the drawing lacks.
    pub fn warning(&self) -> Option<String> {
        let all =
            self.warning_on_flat().into_iter().chain(self.space.as_ref().and_then(Space::warning));
        all.reduce(|one, other| format!("{one}; {other}"))
    }

    fn warning_on_flat(&self) -> Option<String> {
        match &self.drawn {
            Drawn::Torus(result) if self.is_plane && result.method() != MethodUsed::Plane => {
                Some("it could not be projected from the sphere, so it has the usual layout, without symmetry".into())
            }
            Drawn::Torus(_) => self.failure.as_ref().map(|reason| match reason {
                Reason::OutOfPrecision => {
                    "64-bit floats do not hold it on the sphere, so it is drawn on the torus".into()
                }
                _ => format!(
                    "{reason} before its own surface was laid out, so it is drawn on the torus"
                ),
            }),
            Drawn::Tiles(_, check) if !check.passes() => Some(format!(
                "64-bit floats do not hold all of this geometry: {}",
                check.faults().join("; ")
            )),
            Drawn::Tiles(drawing, _) if let loose @ 1.. = drawing.loose_faces().count() => {
                let loose = counted(loose as u64, "tile is", "tiles are");
                Some(format!(
                    "{loose} too near the rim for 64-bit floats, and so listed apart, round the origin"
                ))
            }
            Drawn::Tiling(_, _, false) => {
                Some("elements that would be too small to see, or too many, are left out".into())
            }
            _ => None,
        }
    }

    fn export<T>(&self, work: impl FnOnce(&dyn Export) -> T) -> T {
        match (&self.drawn, &self.cayley_map) {
            (Drawn::Torus(result), _) => {
                let mut report = result.report(&self.subject);
                report.space = self.space();
                work(&report)
            }
            (Drawn::Tiles(drawing, _), map) => {
                let mut report = SurfaceReport::new(&self.subject, drawing);
                (report.lower, report.cayley_map, report.space) =
                    (self.lower, map.as_ref(), self.space());
                work(&report)
            }
            (Drawn::Tiling(tiling, ..), map) => work(&TilingReport::new(
                &self.subject,
                map.as_ref().expect("a tiling has a Cayley map"),
                tiling,
            )),
        }
    }
}

/// `lower` is a bound on the genus of the graph, if its map was found by a search before.
pub(super) fn answer(
    wanted: &SurfaceOptions,
    subject: &Subject,
    lower: Option<usize>,
    context: Context,
) -> Result<Answer, Error> {
    let Context { drawer, shared, .. } = context;
    let (control, wants_model) =
        (drawer.control(), shared.files.iter().any(|kind| kind.is_model()));
    // The search for the genus would take all the time that it is given.
    let parts = if shared.is_3d || wants_model { 2 } else { 1 };
    let time_limit = drawer.options.time_limit.map(|limit| limit / parts);
    let mut result = drawer
        .with(Options { time_limit, ..drawer.options.clone() })
        .draw_on_surface(subject, wanted)?;
    result.lower = result.lower.or(lower);
    let wants_json = shared.wants_json || shared.files.contains(&FileKind::Json);
    if result.lacks_space(shared.is_3d, wants_model) || (shared.is_3d && wants_json) {
        result = result.in_space(&drawer.within(&control));
    }
    let result = result.annotated(drawer, &shared.annotation, shared.reading.words)?;
    let on_annotation = result.subject.notes.iter().filter(|own| !subject.notes.contains(own));
    let is_on_mesh = result.space().is_some() && result.on_torus().is_none();
    let left_out = [
        (shared.style.dual, "the dual is"),
        (shared.style.torus != Style::default().torus, "the shape of the torus is"),
    ];
    let left_out = left_out
        .into_iter()
        .filter(|own| own.0 && is_on_mesh)
        .map(|own| format!("on this surface in space, {} left out", own.1));
    let notes = on_annotation
        .cloned()
        .chain(result.note_on_weights().map(String::from))
        .chain(left_out)
        .collect();
    Ok(Answer { notes, warning: result.warning(), ..Answer::new(result.subject.clone(), result) })
}

impl TaskResult for SurfaceResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        // A caller may ask for a view in 3D only after it has the answer.
        if self.lacks_space(
            targets.is_3d && targets.has(FileKind::is_view),
            targets.has(FileKind::is_model),
        ) {
            return targets.write(&self.clone().in_space(targets.drawer));
        }
        targets.write(self)
    }

    fn with_annotation(&self, annotation: &Annotation) -> Option<Arc<dyn TaskResult>> {
        let mut anew = self.clone();
        anew.subject.annotation = annotation.clone();
        Some(Arc::new(anew))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        let plane = self.on_torus().filter(|_| self.is_plane).map(|own| own.verdict.as_str());
        Some(plane.unwrap_or(VERDICTS[usize::from(self.on_torus().is_none())]).into())
    }

    fn status(&self) -> Status {
        let lacks_space =
            matches!(self.space, Some(Space::Refused(_))) && self.on_torus().is_none();
        if self.is_cut_short() || lacks_space { Status::Unknown } else { Status::Answered }
    }
}

impl Export for SurfaceResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.export(|own| own.write_json(out))
    }

    fn data(&self) -> Data<'_> {
        match &self.drawn {
            Drawn::Torus(result) => result.report(&self.subject).into(),
            Drawn::Tiles(drawing, _) => Data::of_map(&self.subject, drawing.map()),
            Drawn::Tiling(..) => Data::new(&self.subject),
        }
    }

    fn drawing(&self) -> Option<Report<'_>> {
        self.on_torus().map(|result| result.report(&self.subject))
    }

    fn posed(&self, style: &Style) -> Style {
        let mut posed = style.clone();
        if self.is_plane && style.cell == CellShape::Auto {
            posed.cell = CellShape::None;
        }
        posed
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        self.export(|own| own.figure(style))
    }

    fn scene(&self, style: &Style) -> Option<Scene> {
        self.export(|own| own.scene(style))
    }
}

impl SurfaceResult {
    /// The genus of its surface, unless that is too large to state, and whether it is orientable.
    fn surface(&self) -> (Option<u128>, bool) {
        match (&self.drawn, &self.cayley_map) {
            (Drawn::Tiles(drawing, _), _) => {
                (Some(drawing.map().genus() as u128), drawing.map().is_orientable())
            }
            (Drawn::Tiling(..), Some(map)) => (map.genus(), map.is_orientable()),
            _ => (Some(1), true),
        }
    }

    /// Such as "the Klein bottle", or "the surface of genus 3".
    pub fn surface_name(&self) -> String {
        match self.surface() {
            (Some(0), _) => "the sphere".into(),
            (Some(1), true) => "the torus".into(),
            (Some(1), false) => "the projective plane".into(),
            (Some(2), false) => "the Klein bottle".into(),
            (Some(genus), true) => format!("the surface of genus {genus}"),
            (Some(genus), false) => format!("the surface with {genus} crosscaps"),
            (None, _) => "a surface whose genus is too large to state".into(),
        }
    }
}

serialize_as_json!(SurfaceResult, |result| result);
