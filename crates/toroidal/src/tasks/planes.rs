//! The rotational planes that a drawing can be made from.

use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;
use toroidal_core::{Permutation, Setting, Subject, Verdict};
use toroidal_io::printable;
use toroidal_spectral::Planes;

use crate::Error;
use crate::answer::{Answer, Place, TaskResult};
use crate::drawer::Drawer;
use crate::options::Options;
use crate::question::{Context, Question, SharedOptions, Value};
use crate::spectral_guesses::SpectralGuesses;
use crate::summary::{names_of, size};

/// Cycles of more vertices than this are no use to read.
const LONGEST_SHOWN: usize = 200;

/// How many planes to list. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PlanesOptions {
    /// At most so many, from the lowest eigenvalue up.
    pub count: usize,
}

impl Default for PlanesOptions {
    fn default() -> Self {
        Self { count: 12 }
    }
}

impl Question for PlanesOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.list_planes(&subject, self.count)?;
        Ok(Answer::new(subject, result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Count => self.count = value.whole_number()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_defaults(&self, shared: &mut SharedOptions) {
        shared.reading.ignore_embedding = true;
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        shared.options.notes_on(subject)
    }
}

/// The lowest planes of a graph, as a table.
#[derive(Clone)]
#[non_exhaustive]
pub struct PlanesResult {
    /// All that were found.
    pub planes: Arc<Planes>,
    /// How many of them the table has.
    pub count: usize,
    names: Subject,
}

impl Drawer {
    /// The planes that [`Options::planes`] chooses from: those of the automorphism in the options, or
    /// else of the most promising one or two that are found. The table has at most `count`.
    pub fn list_planes(&self, subject: &Subject, count: usize) -> Result<PlanesResult, Error> {
        let control = self.control();
        let options = Options { planes: None, ..self.options.clone() };
        let planes = SpectralGuesses::new(subject, Verdict::Unknown, &options, &control)?
            .planes(&control)?;
        Ok(PlanesResult { count: count.min(planes.len()), planes, names: names_of(subject) })
    }
}

impl PlanesResult {
    fn cycles(&self, automorphism: &Permutation) -> String {
        automorphism.cycles(|v| self.names.labels.get(v))
    }

    fn rows(&self) -> std::ops::Range<usize> {
        0..self.count.min(self.planes.len())
    }
}

impl TaskResult for PlanesResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", json!(self))
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(place.titled(self))
    }
}

impl fmt::Display for PlanesResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let planes = &self.planes;
        writeln!(out, "{}", size(&self.names.graph))?;
        for automorphism in planes.automorphisms() {
            let order = automorphism.order().map_or("beyond 64 bits".into(), |n| n.to_string());
            write!(out, "automorphism of order {order}")?;
            if self.names.graph.vertex_count() <= LONGEST_SHOWN {
                write!(out, ": {}", printable(&self.cycles(automorphism)))?;
            }
            writeln!(out)?;
        }
        writeln!(out, "plane      eigenvalue  turned by")?;
        for index in self.rows() {
            let turns = planes.turns(index).map(|turn| format!("{:.3}°", 360.0 * turn));
            let turns = turns[..planes.automorphisms().len()].join(", ");
            writeln!(out, "{:>5}  {:>14.9}  {turns}", index + 1, planes.eigenvalue(index))?;
        }
        let (shown, all) = (self.rows().len(), planes.len());
        write!(out, "{shown} of {all} planes; draw from two with {} I,J", Setting::Planes)
    }
}

/// The object of `planes --json`.
impl Serialize for PlanesResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let automorphisms = self.planes.automorphisms();
        let plane = |index: usize| {
            json!({
                "number": index + 1,
                "eigenvalue": self.planes.eigenvalue(index),
                "turns": self.planes.turns(index)[..automorphisms.len()],
                "rotational": self.planes.is_rotational(index),
            })
        };
        let cycles = Vec::from_iter(automorphisms.iter().map(|own| self.cycles(own)));
        let planes = Vec::from_iter(self.rows().map(plane));
        json!({"automorphisms": cycles, "planes": planes}).serialize(serializer)
    }
}
