//! The rotational planes that a drawing can be made from.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::json;
use toroidal_core::{Permutation, Subject, Verdict};
use toroidal_io::printable;
use toroidal_spectral::Planes;

use crate::draw::SpectralGuesses;
use crate::summary::{names_of, size};
use crate::{Drawer, Error, Options};

/// Cycles of more vertices than this are no use to read.
const LONGEST_SHOWN: usize = 200;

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
    /// else of the most promising one or two that are found.
    pub fn planes(&self, subject: &Subject) -> Result<Arc<Planes>, Error> {
        let control = self.control();
        let options = Options { planes: None, ..self.options.clone() };
        SpectralGuesses::new(subject, Verdict::Unknown, &options, &control)?.planes(&control)
    }

    /// The same, as a table of at most `count`.
    pub fn list_planes(&self, subject: &Subject, count: usize) -> Result<PlanesResult, Error> {
        let planes = self.planes(subject)?;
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
        write!(out, "{shown} of {all} planes; draw from two with --planes I,J")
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
