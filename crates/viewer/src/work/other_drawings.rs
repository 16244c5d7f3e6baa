//! The drawings that are looked at but not worked on: spectral, xyz and upward.

use std::sync::Arc;

use toroidal::io::{Export, Scene, Style};
use toroidal::{Drawer, Options, Pose, Subject, UpwardOptions, XyzOptions};

use super::task::TaskError;

/// One drawing, ready to be shown.
pub(super) struct Presentation {
    pub(super) scene: Scene,
    /// What the status line says of it.
    pub(super) state: String,
    /// What is saved, where that is not the drawing on the torus.
    pub(super) result: Option<Arc<dyn Export + Send + Sync>>,
}

pub(super) fn spectral(
    subject: &Subject,
    axes: [usize; 3],
    options: Options,
) -> Result<Presentation, TaskError> {
    let dimensions = axes.into_iter().max().unwrap_or(0).saturating_add(1);
    let spectrum = Drawer::new(options)?.spectrum_of(subject, dimensions.saturating_add(2))?;
    let drawing = spectrum.drawing(dimensions);
    let axes = Vec::from_iter(axes.into_iter().filter(|&axis| axis < drawing.len()));
    let vectors = Vec::from_iter(axes.iter().map(|&axis| drawing[axis].clone()));
    let values =
        Vec::from_iter(axes.iter().map(|&axis| format!("{:.5}", spectrum.eigenvalues()[axis + 1])));
    let mut state = format!("spectral drawing, not certified; eigenvalues {}", values.join(", "));
    if spectrum.distinct_points(dimensions) < subject.graph.vertex_count() {
        state += "; some vertices share a point";
    }
    Ok(Presentation { scene: Scene::spectral(subject, &vectors), state, result: None })
}

pub(super) fn xyz(
    subject: &Subject,
    options: Options,
    style: &Style,
) -> Result<Presentation, TaskError> {
    let result = Drawer::new(options)?.xyz(subject, &XyzOptions::default())?;
    let (Some(scene), Some(surface), Some(layout)) =
        (result.scene(style), result.surfaces.first(), &result.layout)
    else {
        return Err(format!("{}: {}", result.verdict, result.reason().unwrap_or_default()).into());
    };
    let (euler, crossings) = (surface.euler(), layout.crossings());
    let state = format!("xyz, checked; Euler characteristic {euler}, crossings: {crossings}");
    Ok(Presentation { scene, state, result: Some(Arc::new(result)) })
}

/// Each edge is taken as an arc from its first end to its second.
pub(super) fn upward(
    subject: &Subject,
    pose: Pose,
    options: Options,
    style: &Style,
) -> Result<Presentation, TaskError> {
    let mut wanted = UpwardOptions::default();
    wanted.pose = Some(pose);
    let result = Drawer::new(options)?.upward(subject, wanted)?;
    let Some(scene) = result.scene(style) else {
        let verdict = result.answer.verdict();
        return Err(format!("{verdict}: {}", result.reason().unwrap_or_default()).into());
    };
    let state =
        format!("upward on the {pose} torus of radii 2.5 and 1, certified free of crossings");
    Ok(Presentation { scene, state, result: Some(Arc::new(result)) })
}
