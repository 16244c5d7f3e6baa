//! The answers about xyz graphs and upward drawings, as JSON and as scenes.

use std::io::{self, Write};

use serde::ser::{SerializeMap, Serializer};
use serde_json::json;
use toroidal_core::Subject;
use toroidal_upward::{Answer, Obstacle};
use toroidal_xyz::{Goal, Layout, Surface};

use super::json::{Lazy, write_graph, write_upward_facts, write_verdict};
use crate::{Report, Scene, write_json};

/// The answer to whether a graph is an xyz graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct XyzReport<'a> {
    /// What was asked about.
    pub subject: &'a Subject,
    /// A surface with a layout of it that passed [`Layout::is_xyz`], for a yes.
    pub found: Option<(&'a Surface, &'a Layout)>,
    /// Whether the question was settled.
    pub is_decided: bool,
    /// Why, if the verdict is no yes.
    pub reason: Option<&'a str>,
    /// What the layout was chosen for, and whether it is proved best.
    pub optimised: Option<(Goal, bool)>,
    /// The number of labelled surfaces, and the first of them, if they were asked for.
    pub surfaces: Option<(u64, &'a [Surface])>,
    /// The ply, if the graph was built as a cover.
    pub ply: Option<usize>,
}

impl<'a> XyzReport<'a> {
    /// A yes if a layout was `found` that passes the test of the definition, and otherwise an unknown.
    pub fn new(subject: &'a Subject, found: Option<(&'a Surface, &'a Layout)>) -> Self {
        let found = found.filter(|(_, layout)| layout.is_xyz());
        Self {
            subject,
            found,
            is_decided: found.is_some(),
            reason: None,
            optimised: None,
            surfaces: None,
            ply: None,
        }
    }

    /// The word used in output: `xyz`, `not-xyz` or `unknown`.
    pub fn verdict(&self) -> &'static str {
        match (self.is_decided, self.found) {
            (false, _) => "unknown",
            (true, Some(_)) => "xyz",
            (true, None) => "not-xyz",
        }
    }

    /// The points, seen without perspective, with the edges coloured by axis.
    pub fn scene(&self) -> Option<Scene> {
        let (surface, layout) = self.found?;
        let points = layout.points().iter().map(|point| point.map(|x| x as f64)).collect();
        Some(Scene::in_space(&surface.subject(self.subject), &points).isometric())
    }

    /// Writes the answer, and a line break.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let mut serializer = serde_json::Serializer::new(&mut out);
        let mut object = serializer.serialize_map(None)?;
        write_verdict(&mut object, self.subject, self.verdict(), self.reason)?;
        self.ply.iter().try_for_each(|ply| object.serialize_entry("ply", ply))?;
        write_graph(&mut object, self.subject)?;
        if let Some((surface, layout)) = self.found.filter(|_| self.is_decided) {
            object.serialize_entry("points", layout.points())?;
            object.serialize_entry("euler", &surface.euler())?;
            object.serialize_entry("orientable", &surface.is_orientable())?;
            object.serialize_entry("faces", &surface.face_counts())?;
            object.serialize_entry("crossings", &layout.crossings())?;
            object.serialize_entry("volume", &layout.volume())?;
        }
        if let Some((goal, is_proved)) = self.optimised.filter(|_| self.is_decided) {
            object.serialize_entry("optimized", &goal)?;
            object.serialize_entry("proved_best", &is_proved)?;
        }
        if let Some((count, listed)) = self.surfaces {
            object.serialize_entry(
                if self.is_decided { "surfaces" } else { "surfaces_found" },
                &count,
            )?;
            let describe = |surface: &Surface| {
                let axes = String::from_iter(
                    surface.axes().values().iter().map(|axis| char::from(b'x' + axis)),
                );
                json!({"axes": axes, "euler": surface.euler(), "orientable": surface.is_orientable()})
            };
            object.serialize_entry("surface_list", &Lazy(|| listed.iter().map(describe)))?;
        }
        object.end()?;
        out.write_all(b"\n")
    }
}

/// Writes the upward drawing, or else the reason, and a line break.
pub fn write_upward_json(
    subject: &Subject,
    answer: &Answer,
    mut out: impl Write,
) -> io::Result<()> {
    if let Some(report) = Report::upward(subject, answer) {
        return write_json(&report, out);
    }
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    write_upward_facts(&mut object, subject, answer)?;
    write_graph(&mut object, subject)?;
    match &answer.obstacle {
        Some(Obstacle::Crowded(classes)) => object.serialize_entry("crowded", classes)?,
        Some(obstacle) if !obstacle.arcs().is_empty() => {
            let name = if let Obstacle::Cycle(_) = obstacle { "cycle" } else { "obstruction" };
            object.serialize_entry(name, &Lazy(|| obstacle.arcs().iter().map(|arc| arc.0)))?;
        }
        _ => {}
    }
    object.end()?;
    out.write_all(b"\n")
}
