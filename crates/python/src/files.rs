//! Results and graphs as files and pictures.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;

use pyo3::prelude::*;
use toroidal::io::{
    Data, Export, Figure, FileKind, InputFiles, OutputFile, OutputHost, Outputs, Report, Scene,
    Style,
};
use toroidal::{Control, Subject, SurfaceChoice, SurfaceOptions, Verdict};
use toroidal_cli::unstable::Task;
use toroidal_viewer::Renderer;

use crate::answer::{Answer, Found, Held};
use crate::failure::Failure;
use crate::request::Request;
use crate::source::Source;
use crate::workers;

const NO_PICTURE: &str = "this result has nothing to show in a picture";

struct Host {
    control: Control,
    notes: RefCell<Vec<String>>,
}

impl OutputHost for Host {
    fn tell(&self, note: &str) {
        self.notes.borrow_mut().push(note.into());
    }

    fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }

    fn render(
        &self,
        scene: &Scene,
        style: &Style,
        file: &mut OutputFile,
    ) -> Option<io::Result<()>> {
        let lack = |cause| self.tell(&format!("{cause}; the 3D picture is line art without one"));
        let written =
            Renderer::new().map_err(lack).ok()?.write_png(scene, style, &self.control, file);
        Some(written.map_err(io::Error::other))
    }
}

/// The JSON of a result, as it was first written.
struct Verbatim<'a>(&'a str, &'a Subject);

impl Export for Verbatim<'_> {
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.0.as_bytes())
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.1)
    }
}

/// Gives `work` what a file of this `kind` shows of a result. What the result does not hold as it is wanted
/// is made from its JSON.
fn shown<T>(
    held: &Held,
    request: &Request,
    kind: FileKind,
    control: &Control,
    work: &mut dyn FnMut(&dyn Export) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (wishes, fields) = (&*request.0, held.fields()?);
    let is_as_made = !kind.is_view()
        || (wishes.annotation.colour_by == held.annotation.colour_by
            && wishes.annotation.highlight == held.annotation.highlight
            && wishes.annotation.generators == held.annotation.generators);
    let is_flat = matches!(wishes.task, Task::Xyz { flat: true, .. }) && kind.is_view();
    let needs_drawing =
        matches!(held.found, Found::Embedding(_) | Found::Genus(_)) && kind.is_view();
    if kind == FileKind::Json {
        return work(&Verbatim(&fields.text, &held.graph.subject));
    } else if let Found::Spectrum(result) = &held.found
        && is_as_made
        && kind.is_view()
        && result.dimensions.is_none()
    {
        let mut drawn = result.clone();
        drawn.dimensions = Some(3);
        return work(&drawn);
    } else if is_as_made
        && !is_flat
        && !needs_drawing
        && let Some(done) = held.export(&mut *work)
    {
        return done;
    } else if fields.get("eigenvalues").is_some()
        || fields.get("format") == Some("\"toroidal-tiling\"")
    {
        return Err(Failure::new(
            "a spectrum or a tiling takes its colours when it is made, and once unpickled is saved only as JSON",
        ));
    }
    let (drawer, mut annotation) = (request.drawer(control.clone())?, wishes.annotation.clone());
    let mut subject = held.read_back()?;
    match &held.found {
        Found::Embedding(result) => subject = result.annotated(subject),
        _ => {
            annotation.obstruction |=
                matches!(wishes.task, Task::Embed(wanted) if wanted.obstruction)
        }
    }
    let subject = drawer.annotate(subject, &annotation)?;
    match (&subject.drawing, &subject.embedding) {
        (Some(drawing), _) if subject.upward_on.is_none() => {
            let certificate = drawing.certify(control).map_err(toroidal::Error::from)?;
            let mut report = Report::new(&subject, drawing, &certificate);
            let verdict =
                fields.get("verdict").and_then(|word| word.trim_matches('"').parse().ok());
            report.verdict = verdict.unwrap_or(Verdict::Unknown);
            work(&report)
        }
        (None, Some(embedding)) if kind.is_view() && fields.get("genus").is_some() => {
            let mut wanted = SurfaceOptions::default();
            if !embedding.map().is_orientable() {
                wanted.surface = SurfaceChoice::NonOrientable;
            }
            work(&drawer.draw_on_surface(&subject, &wanted)?)
        }
        _ if is_flat => {
            let drawn = drawer.draw(&subject)?;
            match drawn.reason().filter(|_| !drawn.certificate.is_crossing_free()) {
                Some(reason) => Err(Failure::new(format!("--flat cannot draw it: {reason}"))),
                None => work(&drawn.report(&subject)),
            }
        }
        _ => work(&drawer.convert(&subject, &[kind])?),
    }
}

/// The picture of a result as a file of this `kind`, or with `None` as shapes.
pub(crate) fn picture(
    held: &Held,
    request: &Request,
    kind: Option<FileKind>,
    control: Control,
) -> Result<Vec<u8>, Failure> {
    shown(held, request, FileKind::Svg, &control, &mut |result| {
        let (style, mut bytes) = (&result.posed(&request.0.style), Vec::new());
        let solid = || result.scene(style).map(|scene| Figure::solid(&scene, style));
        let flat = || {
            result
                .drawing()
                .map(|report| Figure::flat(&report, style))
                .or_else(|| result.figure(style))
        };
        let figure = || {
            if request.0.is_3d { solid().or_else(flat) } else { flat().or_else(solid) }
                .ok_or(Failure::new(NO_PICTURE))
        };
        match kind {
            Some(kind) if !request.0.is_3d => result.write(kind, style, &mut bytes)?,
            Some(kind) => figure()?.write(kind, &mut bytes)?,
            None => write!(bytes, "{}", figure()?.shapes())?,
        }
        Ok(bytes)
    })
}

/// Writes `count` results to one path, and gives the notes for the user.
fn write(
    py: Python<'_>,
    path: PathBuf,
    request: Request,
    inputs: Vec<PathBuf>,
    count: usize,
    mut write_one: impl FnMut(usize, &mut Outputs, &Host) -> Result<(), Failure> + Send + 'static,
) -> PyResult<Vec<String>> {
    workers::run_watched(py, request.0.threads, None, move |control| {
        let host = Host { control, notes: RefCell::default() };
        let inputs = InputFiles::new(&inputs, &request.0.reading);
        let outputs = Outputs::of_any_kind(&[path], request.0.style.clone(), count > 1, &host)?;
        let mut outputs = outputs.sparing(inputs)?;
        outputs.expect(count)?;
        (0..count).try_for_each(|index| write_one(index, &mut outputs, &host))?;
        outputs.finish()?;
        Ok(host.notes.take())
    })
}

/// Writes results to a file, and gives the notes for the user.
#[pyfunction]
pub(crate) fn save(
    py: Python<'_>,
    answers: Vec<Answer>,
    path: PathBuf,
    request: Request,
) -> PyResult<Vec<String>> {
    let inputs = Vec::from_iter(answers.iter().filter_map(|own| own.0.file.clone()));
    write(py, path, request.clone(), inputs, answers.len(), move |index, outputs, host| {
        shown(&answers[index].0, &request, outputs.kinds()[0], &host.control, &mut |result| {
            Ok(outputs.write(index + 1, result, request.0.is_3d)?)
        })
    })
}

/// Writes graphs to a file as `toroidal convert` does, and gives the notes for the user.
#[pyfunction]
pub(crate) fn convert(
    py: Python<'_>,
    sources: Vec<Source>,
    path: PathBuf,
    request: Request,
) -> PyResult<Vec<String>> {
    let inputs = Vec::from_iter(sources.iter().filter_map(Source::file));
    write(py, path, request.clone(), inputs, sources.len(), move |index, outputs, host| {
        let (graph, kinds) = (sources[index].only_graph(&request.0.reading)?, outputs.kinds());
        let drawer = request.drawer(host.control.clone())?;
        let mut subject = drawer.annotate(Subject::clone(&graph.subject), &request.0.annotation)?;
        subject.is_directed |= kinds == [FileKind::Digraph6]
            && graph
                .format
                .is_some_and(|format| format.orders_ends() && format != toroidal::io::Format::Json);
        let result = drawer.convert(&subject, &kinds)?;
        subject
            .notes
            .iter()
            .map(String::as_str)
            .chain(result.warning())
            .for_each(|note| host.tell(note));
        Ok(outputs.write(index + 1, &result, request.0.is_3d)?)
    })
}

/// Whether the extension of `path` is that of a picture or a model.
#[pyfunction]
pub(crate) fn is_view(path: PathBuf) -> bool {
    FileKind::of(&path).is_ok_and(FileKind::is_view)
}
