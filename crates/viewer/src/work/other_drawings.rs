//! The drawings that are looked at but not worked on: spectral, xyz and upward.

use std::sync::Arc;

use toroidal::graphs::{Pose, Subject};
use toroidal::io::{Export, Scene, Style};
use toroidal::tasks::{SpectrumOptions, SpectrumResult, UpwardOptions, UpwardResult, XyzResult};
use toroidal::{Answer, Answerer, Request, Task};

use super::task::TaskError;

/// One drawing, ready to be shown.
pub(super) struct Presentation {
    pub(super) scene: Scene,
    /// What the status line says of it.
    pub(super) state: String,
    /// What is saved as JSON, where that is not the drawing on the torus.
    pub(super) answer: Option<Answer>,
}

const OTHER_RESULT: &str = "the task gave another kind of result";

/// The answer to another `task`, with the options of `request`.
pub(super) fn ask(
    task: Task,
    mut request: Request,
    subject: Arc<Subject>,
) -> Result<Answer, TaskError> {
    (request.task, request.shared.automorphism) = (task, None);
    Ok(Answerer::new(request)?.answer(subject, None)?)
}

pub(super) fn spectral(
    subject: Arc<Subject>,
    axes: [usize; 3],
    request: Request,
) -> Result<Presentation, TaskError> {
    let dimensions = axes.into_iter().max().unwrap_or(0).saturating_add(1);
    let mut wanted = SpectrumOptions::default();
    (wanted.count, wanted.dimensions) = (Some(0), Some(dimensions));
    let answer = ask(Task::Spectrum(wanted), request, subject)?;
    let result = answer.get::<SpectrumResult>().ok_or(OTHER_RESULT)?;
    let spectrum = result.spectrum.as_ref().map_err(ToString::to_string)?;
    let drawing = spectrum.drawing(dimensions);
    let axes = Vec::from_iter(axes.into_iter().filter(|&axis| axis < drawing.len()));
    let vectors = Vec::from_iter(axes.iter().map(|&axis| drawing[axis].clone()));
    let values =
        Vec::from_iter(axes.iter().map(|&axis| format!("{:.5}", spectrum.eigenvalues()[axis + 1])));
    let mut state = format!("spectral drawing, not certified; eigenvalues {}", values.join(", "));
    if answer.warning.is_some() {
        state += "; some vertices share a point";
    }
    Ok(Presentation { scene: Scene::spectral(&answer.subject, &vectors), state, answer: None })
}

pub(super) fn xyz(
    subject: Arc<Subject>,
    request: Request,
    style: &Style,
) -> Result<Presentation, TaskError> {
    let answer = ask(Task::Xyz(Default::default()), request, subject)?;
    let result = answer.get::<XyzResult>().ok_or(OTHER_RESULT)?;
    let (Some(scene), Some(surface), Some(layout)) =
        (result.scene(style), result.surfaces.first(), &result.layout)
    else {
        return Err(format!("{}: {}", result.verdict, result.reason().unwrap_or_default()).into());
    };
    let (euler, crossings) = (surface.euler(), layout.crossings());
    let state = format!("xyz, checked; Euler characteristic {euler}, crossings: {crossings}");
    Ok(Presentation { scene, state, answer: Some(answer) })
}

/// Each edge is taken as an arc from its first end to its second.
pub(super) fn upward(
    mut subject: Arc<Subject>,
    pose: Pose,
    request: Request,
    style: &Style,
) -> Result<Presentation, TaskError> {
    let mut wanted = UpwardOptions::default();
    (wanted.pose, Arc::make_mut(&mut subject).is_directed) = (Some(pose), true);
    let answer = ask(Task::Upward(wanted), request, subject)?;
    let result = answer.get::<UpwardResult>().ok_or(OTHER_RESULT)?;
    let Some(scene) = result.scene(style) else {
        let verdict = result.answer.verdict();
        return Err(format!("{verdict}: {}", result.reason().unwrap_or_default()).into());
    };
    let state =
        format!("upward on the {pose} torus of radii 2.5 and 1, certified free of crossings");
    Ok(Presentation { scene, state, answer: Some(answer) })
}
