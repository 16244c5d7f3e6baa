//! The drawings that are looked at but not worked on: spectral, xyz and upward.

use toroidal::io::{Report, Scene, Style, XyzReport, write_json};
use toroidal::upward::Answer;
use toroidal::xyz::{Layout, Method, Surfaces};
use toroidal::{Drawer, Options, Pose, Subject};

use super::task::Failure;

pub(super) struct Other {
    pub(super) scene: Scene,
    pub(super) state: String,
    pub(super) json: Option<Vec<u8>>,
}

pub(super) fn spectral(
    subject: &Subject,
    axes: [usize; 3],
    options: Options,
) -> Result<Other, Failure> {
    let dimensions = axes.into_iter().max().unwrap_or(0).saturating_add(1);
    let spectrum = Drawer::new(options)?.spectrum(&subject.graph, dimensions.saturating_add(2))?;
    let axes =
        Vec::from_iter(axes.into_iter().filter(|&axis| axis < spectrum.drawing(dimensions).len()));
    let vectors =
        Vec::from_iter(axes.iter().map(|&axis| spectrum.drawing(dimensions)[axis].clone()));
    let values =
        Vec::from_iter(axes.iter().map(|&axis| format!("{:.5}", spectrum.eigenvalues()[axis + 1])));
    let state = format!("spectral drawing, not certified; eigenvalues {}", values.join(", "));
    Ok(Other { scene: Scene::spectral(subject, &vectors), state, json: None })
}

pub(super) fn xyz(subject: &Subject, options: &Options) -> Result<Other, Failure> {
    let mut surfaces =
        Surfaces::new(subject, Method::Auto, &options.control.within(options.time_limit));
    let Some(surface) = surfaces.next().transpose()? else {
        let reason =
            surfaces.obstacle().map(|obstacle| obstacle.describe(&subject.graph, &subject.labels));
        return Err(format!("not-xyz: {}", reason.unwrap_or_default()).into());
    };
    let layout = Layout::given(subject).unwrap_or_else(|| surface.layout());
    let (report, mut json) = (XyzReport::new(subject, Some((&surface, &layout))), Vec::new());
    let scene = report.scene().ok_or("the points did not pass the test of the definition")?;
    report.write_json(&mut json)?;
    let state = format!(
        "xyz, checked; Euler characteristic {}, crossings: {}",
        surface.euler(),
        layout.crossings()
    );
    Ok(Other { scene, state, json: Some(json) })
}

/// Each edge is taken as an arc from its first end to its second.
pub(super) fn upward(
    subject: &Subject,
    pose: Pose,
    options: &Options,
    style: &Style,
) -> Result<Other, Failure> {
    let saved = subject.drawing.as_ref().and_then(|drawing| Answer::of_drawing(drawing, pose));
    let answer = saved.unwrap_or_else(|| {
        toroidal::upward::draw(&subject.graph, pose, &options.control.within(options.time_limit))
    });
    let (coloured, mut json) = (answer.coloured(subject), Vec::new());
    let Some(report) = Report::upward(&coloured, &answer) else {
        let reason = answer.reason(&subject.graph, &subject.labels);
        return Err(format!("{}: {}", answer.verdict(), reason.unwrap_or_default()).into());
    };
    write_json(&report, &mut json)?;
    let state = format!(
        "upward on the {} torus of radii 2.5 and 1, certified free of crossings",
        pose.as_str()
    );
    Ok(Other { scene: report.scene(style), state, json: Some(json) })
}
