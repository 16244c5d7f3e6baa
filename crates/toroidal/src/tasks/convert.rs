//! A graph made ready for other kinds of file. What came with it is kept, and a drawing or an
//! embedding is found only if some kind needs one.

use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::{Map, Subject};
use toroidal_io::{Data, Export, Figure, FileKind, Format, Report, Scene, Style};

use super::{SurfaceResult, UpwardResult, XyzResult};
use crate::answer::{Answer, Place, Targets, TaskResult};
use crate::conclusion::Conclusion;
use crate::draw::DrawResult;
use crate::drawer::Drawer;
use crate::question::{Context, Question, Totals};
use crate::summary::{counted, size};
use crate::{AsSubject, Error};

/// A conversion has no options of its own: the kinds of the request's files say what it does.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConvertOptions {}

impl Question for ConvertOptions {
    fn answer(&self, mut subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let kinds = &context.shared.files;
        // An edge list that is written as digraph6 is a list of arcs.
        let is_list = context.format.is_some_and(|own| own.orders_ends() && own != Format::Json);
        if is_list && kinds.contains(&FileKind::Digraph6) {
            Arc::make_mut(&mut subject).is_directed = true;
        }
        let result = context.drawer.convert_shared(Arc::clone(&subject), kinds)?;
        let warning = result.warning().map(String::from);
        Ok(Answer { warning, ..Answer::new(subject, result) })
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        Some(format!("{} converted", counted(totals.graphs, "graph", "graphs")))
    }
}

/// A graph with all that the chosen kinds of file need. [`Export`] writes it.
#[derive(Clone, Debug)]
pub struct ConvertResult {
    subject: Arc<Subject>,
    /// The same with an embedding, if planar_code needs one and none was given.
    embedded: Option<Box<Subject>>,
    drawn: Option<Drawn>,
}

#[derive(Clone, Debug)]
enum Drawn {
    Torus(Box<DrawResult>),
    Upward(Box<UpwardResult>),
    Xyz(Box<XyzResult>),
    Surface(Box<SurfaceResult>),
}

impl Drawer {
    /// Makes `graph` ready to be written as each of these `kinds`.
    ///
    /// ```
    /// use toroidal::io::{Export, FileKind};
    /// let drawer = toroidal::tasks::Drawer::new(Default::default())?;
    /// let k4 = drawer.convert(&toroidal::open("K4")?, &[FileKind::Graph6])?;
    /// let mut text = Vec::new();
    /// k4.write(FileKind::Graph6, &Default::default(), &mut text)?;
    /// assert_eq!(text, b"C~\n");
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn convert(
        &self,
        graph: &impl AsSubject,
        kinds: &[FileKind],
    ) -> Result<ConvertResult, Error> {
        self.convert_shared(graph.as_subject()?.into_owned().into(), kinds)
    }

    fn convert_shared(
        &self,
        subject: Arc<Subject>,
        kinds: &[FileKind],
    ) -> Result<ConvertResult, Error> {
        subject.check_listed()?;
        subject.check_drawing_shows_embedding()?;
        let needs_drawing = kinds.iter().any(|kind| !kind.is_data());
        let drawn = needs_drawing.then(|| self.keep_or_draw(&subject)).transpose()?;
        let mut embedded = None;
        if kinds.contains(&FileKind::PlanarCode) && subject.embedding.is_none() {
            let copy = embedded.insert(Box::new(Subject::clone(&subject)));
            copy.embedding = Some(self.some_map(&subject)?.into());
        }
        Ok(ConvertResult { subject, embedded, drawn })
    }

    fn keep_or_draw(&self, subject: &Subject) -> Result<Drawn, Error> {
        if let Some(points) = XyzResult::of_saved(subject) {
            return Ok(Drawn::Xyz(points.into()));
        }
        if let Some(saved) = &subject.surface_drawing {
            return Ok(Drawn::Surface(
                SurfaceResult::of_saved(subject.clone(), saved.clone()).into(),
            ));
        }
        let Some(saved) = &subject.drawing else {
            return Ok(Drawn::Torus(self.draw(subject)?.into()));
        };
        match subject.upward_on.and_then(|pose| UpwardResult::of_saved(subject, saved, pose)) {
            Some(upward) => Ok(Drawn::Upward(upward.into())),
            None => Ok(Drawn::Torus(
                DrawResult::of_saved(subject, saved.clone(), &self.control())?.into(),
            )),
        }
    }

    /// That of a crossing-free drawing, or else one in the plane or on the torus.
    fn some_map(&self, subject: &Subject) -> Result<Map, Error> {
        if let Some(drawing) = &subject.drawing
            && drawing.certify_crossing_free().is_some()
        {
            return Ok(drawing.map());
        }
        let Conclusion { map, reason, .. } = Conclusion::by_search(&subject.graph, &self.control());
        map.ok_or_else(|| {
            let reason = reason.map_or(String::new(), |reason| reason.to_string());
            let cause = "planar_code needs an embedding, and none was found on the torus";
            io::Error::other(format!("{cause}: {reason}")).into()
        })
    }
}

impl ConvertResult {
    /// Says so if the drawing claimed to be upward and is not, or if its tiles do not fit.
    pub fn warning(&self) -> Option<&'static str> {
        if self.drawn.is_some()
            && self.subject.surface_drawing.as_ref().is_some_and(|own| !own.check().passes())
        {
            return Some("the tiles do not fit together; check names the faults");
        }
        let space = self.subject.space_drawing.as_ref().filter(|_| self.drawn.is_some());
        if space.is_some_and(|own| own.faces_of_triangles().is_err()) {
            return Some("the paths in space do not draw the map; check names the fault");
        }
        let is_dropped =
            self.subject.upward_on.is_some() && matches!(self.drawn, Some(Drawn::Torus(_)));
        is_dropped.then_some("the drawing is not upward, so it is written without that claim")
    }
}

impl fmt::Display for ConvertResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&size(&self.subject.graph))
    }
}

impl TaskResult for ConvertResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        let Some(Drawn::Surface(tiles)) = &self.drawn else { return targets.write(self) };
        targets.write_where(FileKind::is_data, self)?;
        targets.kinds.retain(|kind| !kind.is_data());
        tiles.show(&self.subject, targets)
    }

    fn summary(&self, _: Place) -> Option<String> {
        None
    }

    fn receipt(&self, place: Place) -> Option<serde_json::Value> {
        let (vertices, edges) =
            (self.subject.graph.vertex_count(), self.subject.graph.edge_count());
        Some(serde_json::json!({"number": place.number, "vertices": vertices, "edges": edges}))
    }
}

impl Export for ConvertResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        match (&self.drawn, self.drawing()) {
            (Some(Drawn::Xyz(points)), _) => points.write_json(out),
            (Some(Drawn::Surface(tiles)), _) => tiles.write_json(out),
            (_, Some(report)) => report.write_json(out),
            (_, None) => Err(io::Error::other("JSON is not among the kinds that it was made for")),
        }
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.embedded.as_deref().unwrap_or(&self.subject))
    }

    fn drawing(&self) -> Option<Report<'_>> {
        let mut report = match self.drawn.as_ref()? {
            Drawn::Torus(result) => result.report(&self.subject),
            Drawn::Upward(result) => Report::upward(&self.subject, &result.answer)?,
            Drawn::Xyz(_) | Drawn::Surface(_) => return None,
        };
        report.lists_rotation = true;
        report.space =
            self.subject.space_drawing.as_ref().filter(|_| self.subject.drawing.is_some());
        Some(report)
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        if let Drawn::Surface(tiles) = self.drawn.as_ref()? { tiles.figure(style) } else { None }
    }

    fn scene(&self, style: &Style) -> Option<Scene> {
        match self.drawn.as_ref()? {
            Drawn::Xyz(points) => points.scene(style),
            Drawn::Surface(tiles) => tiles.scene(style),
            _ => self.drawing().map(|report| report.scene(style)),
        }
    }
}
