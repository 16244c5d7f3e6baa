//! Results and graphs as files and pictures.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use toroidal::graphs::Control;
use toroidal::io::{FileKind, OutputFile, OutputHost, Scene, Style};
use toroidal::{Answerer, Files};
use toroidal_viewer::Renderer;

use crate::answer::Answer;
use crate::failure::Failure;
use crate::request::Request;
use crate::source::Source;
use crate::workers;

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

/// The picture of an answer as `svg`, `png` or `html`, or as `shapes` in JSON.
#[pyfunction]
pub(crate) fn picture<'py>(
    py: Python<'py>,
    answer: Answer,
    kind: &str,
    request: Request,
) -> PyResult<Bound<'py, PyBytes>> {
    let kind = FileKind::EXTENSIONS.iter().find(|(name, _)| *name == kind).map(|&(_, kind)| kind);
    let bytes = workers::run(py, move |control| {
        let (answerer, mut bytes) = (Answerer::new(request.under(control))?, Vec::new());
        let shown = answerer.with_views(
            &answer.inner,
            kind.filter(|&own| own == FileKind::Html).unwrap_or(FileKind::Svg),
            |views| match kind {
                Some(kind) => views.write(kind, &mut bytes),
                None => write!(bytes, "{}", views.figure()?.shapes()),
            },
        )?;
        shown.map(|()| bytes).ok_or(Failure::new("this result has nothing to show in a picture"))
    })?;
    Ok(PyBytes::new(py, &bytes))
}

/// Writes `count` answers to one path, and gives the notes for the user.
fn write(
    py: Python<'_>,
    path: PathBuf,
    request: Request,
    inputs: Vec<PathBuf>,
    count: usize,
    answer: impl Fn(usize, &Answerer, &Host) -> Result<Arc<toroidal::Answer>, Failure> + Send + 'static,
) -> PyResult<Vec<String>> {
    workers::run_watched(py, request.0.shared.threads, None, move |control| {
        let mut request = request.under(control.clone());
        let host = Host { control, notes: RefCell::default() };
        let mut files = Files::new(&mut request, &[path], &inputs, count > 1, &host)?;
        files.expect(count)?;
        let answerer = Answerer::new(request)?;
        answerer.warnings().iter().for_each(|warning| host.tell(warning));
        for index in 0..count {
            files.write(&answerer, index + 1, &*answer(index, &answerer, &host)?)?;
        }
        files.finish()?;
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
    let inputs = Vec::from_iter(answers.iter().filter_map(|own| own.file.clone()));
    write(py, path, request, inputs, answers.len(), move |index, _, _| {
        Ok(Arc::clone(&answers[index].inner))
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
    write(py, path, request, inputs, sources.len(), move |index, answerer, host| {
        let graph = sources[index].only_graph(&answerer.request().shared.reading)?;
        let answer = answerer.answer(graph.subject, graph.format)?;
        answer.notes.iter().chain(&answer.warning).for_each(|note| host.tell(note));
        Ok(answer.into())
    })
}

/// Whether the extension of `path` is that of a picture or a model.
#[pyfunction]
pub(crate) fn is_view(path: PathBuf) -> bool {
    FileKind::of(&path).is_ok_and(FileKind::is_view)
}
