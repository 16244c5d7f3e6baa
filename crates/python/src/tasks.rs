//! Puts one question to the library for each graph of a batch.

use pyo3::prelude::*;
use rayon::prelude::*;
use toroidal::{Control, Drawer, Subject, UpwardOptions};
use toroidal_cli::unstable::Task;

use crate::answer::{Answer, Found};
use crate::failure::Failure;
use crate::request::Request;
use crate::source::Source;
use crate::workers;

/// The answers about one graph, which are several only for all its drawings, and the notes for the user.
type Answers = (Vec<Answer>, Vec<String>);

/// The answers up to the first graph that fails, and then its exception.
#[pyfunction]
pub(crate) fn answer(
    py: Python<'_>,
    request: Request,
    sources: Vec<Source>,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<(Vec<Answers>, Option<PyErr>)> {
    let outcomes =
        workers::run_watched(py, request.0.threads, progress.as_ref(), move |control| {
            let drawer = request.drawer(control.clone())?;
            let answer = |source: &Source| ask(source, &request, &drawer, &control);
            Ok(Vec::from_par_iter(sources.par_iter().map(answer)))
        })?;
    let mut answers = Vec::new();
    for outcome in outcomes {
        match outcome {
            Ok(own) => answers.push(own),
            Err(failure) => return Ok((answers, Some(failure.into()))),
        }
    }
    Ok((answers, None))
}

fn ask(
    source: &Source,
    request: &Request,
    drawer: &Drawer,
    control: &Control,
) -> Result<Answers, Failure> {
    let wishes = &*request.0;
    let mut graph = source.only_graph(&wishes.reading)?;
    let mut notes = graph.subject.notes.clone();
    if let Task::Draw { .. } | Task::Spectrum(_) = wishes.task {
        notes.extend(wishes.options.notes_on(&graph.subject));
    }
    if wishes.annotation != Default::default() && !matches!(wishes.task, Task::DrawOnSurface(_)) {
        graph.subject = drawer.annotate(Subject::clone(&graph.subject), &wishes.annotation)?.into();
    }
    let subject = &*graph.subject;
    let found = match &wishes.task {
        Task::Draw { all: true, .. } => {
            let drawings = drawer.draw_embeddings(subject)?.into_iter();
            let answers = drawings
                .map(|own| Answer::of(Found::Drawing(own), graph.clone(), source.file(), request));
            return Ok((answers.collect::<Result<_, _>>()?, notes));
        }
        Task::Draw { automorphism: Some(cycles), .. } => {
            let mut options = wishes.options.clone();
            options.control = control.clone();
            options.automorphism = Some(subject.parse_permutation(cycles).map_err(Failure::new)?);
            Found::Drawing(Drawer::new(options)?.draw(subject)?)
        }
        Task::Draw { .. } => Found::Drawing(drawer.draw(subject)?),
        Task::DrawOnSurface(wanted) => {
            let result = drawer.draw_on_surface(subject, wanted)?;
            let result = result.annotated(drawer, &wishes.annotation, wishes.reading.words)?;
            notes.extend(result.note_on_weights().map(String::from));
            notes.extend(result.warning());
            Found::Surface(result)
        }
        Task::Embed(wanted) => Found::Embedding(drawer.embed(subject, *wanted)?),
        Task::Genus(wanted) => Found::Genus(drawer.genus(subject, *wanted)?),
        Task::Spectrum(wanted) => {
            let result = drawer.list_spectrum(subject, *wanted)?;
            notes.extend(result.warning());
            notes.extend(result.notes());
            notes.extend(result.spectrum.as_ref().err().map(ToString::to_string));
            Found::Spectrum(result)
        }
        Task::Xyz { wanted, .. } => Found::Xyz(drawer.xyz(subject, wanted)?),
        Task::Upward(wanted) => match UpwardOptions::lack_of_directions(subject, graph.format) {
            Some(cause) => return Err(Failure::new(cause)),
            None => Found::Upward(drawer.upward(subject, *wanted)?),
        },
        Task::Check(pose) => Found::Check(drawer.check_any(subject, *pose)?),
        Task::Convert => return Err(Failure::new("this command has no answer")),
    };
    Ok((vec![Answer::of(found, graph, source.file(), request)?], notes))
}
