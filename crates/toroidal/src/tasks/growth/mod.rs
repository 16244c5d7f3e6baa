//! The growth of a graph or a group: the numbers of vertices at each distance from the first.

mod folder;
mod methods;
mod row_file;

use std::path::PathBuf;
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::{Setting, Subject};
use toroidal_io::{Data, Export, Figure, FileKind, Listing, Style, printable};

use crate::answer::{Answer, Place, Status, Targets, TaskResult};
use crate::options::Backend;
use crate::question::{Context, FileNeeds, Question, SharedOptions, Value};
use crate::reason::Reason;
use crate::summary::counted;
use crate::{Error, memory};

/// A summary has at most so many layers from each end.
const MOST_SHOWN: usize = 250;

/// Which graph is searched, how far, and where. Start from the default and change fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GrowthOptions {
    /// Follow only the arcs of a graph, or the generators of a group and not their inverses.
    pub directed: bool,
    /// No layer beyond this distance is counted.
    pub radius: Option<usize>,
    /// A colour for each point of a permutation group, with commas between them. The vertices are then the
    /// rearrangements of that colouring.
    pub orbit: Option<String>,
    /// A folder for the rows of the search, which then need not fit the memory. A later search goes on from there.
    pub folder: Option<PathBuf>,
    /// The most bytes of memory; `None` for four fifths of those that are free.
    pub memory: Option<u64>,
}

/// The layers of a graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GrowthResult {
    /// The numbers of vertices at distance 0, 1, ... from the identity, or from the first vertex.
    pub layers: Vec<u64>,
    /// Whether no layer is left.
    pub complete: bool,
    /// The greatest distance, for a Cayley graph whose layers are complete.
    pub diameter: Option<usize>,
    /// The labels of up to ten vertices of the last layer.
    pub farthest: Vec<String>,
    /// What did the work.
    pub backend: Backend,
    /// Why it has fewer layers than were wanted, if it has.
    #[serde(skip)]
    pub interruption: Option<Reason>,
    /// What the user should know of how it was found, each in one line.
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl Question for GrowthOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.growth(&*subject, self)?;
        Ok(Answer { notes: result.notes.clone(), ..Answer::new(subject, result) })
    }

    fn answer_group(&self, group: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        self.answer(group, context)
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Radius => self.radius = Some(value.whole_number()?),
            Setting::Folder => self.folder = Some(value.path()?),
            Setting::Memory => self.memory = Some(value.read(memory::EXPECTED, memory::bytes)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn takes_orbit(&self) -> bool {
        true
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        use Setting::{Folder, Orbit, Subgroup};
        self.orbit = shared.orbit.clone().or(self.orbit.take());
        self.directed |= shared.reading.directed;
        // Only a listed group has words as its labels.
        let has_words = shared.reading.words && self.orbit.is_none() && self.folder.is_none();
        shared.reading.listing = if has_words { Listing::WithinLimit } else { Listing::IfNeeded };
        shared.reading.ignore_embedding = true;
        let holds_layers =
            |kind: &FileKind| kind.is_picture() || matches!(kind, FileKind::Json | FileKind::Csv);
        if self.orbit.is_some() && shared.reading.subgroup.is_some() {
            Err(Error::usage(Orbit, format_args!("{Orbit} cannot be used with {Subgroup}")))
        } else if self.folder.is_some() && shared.options.backend == Backend::Gpu {
            Err(Error::usage(
                Folder,
                format_args!("{Folder} is for the CPU; a GPU keeps the rows itself"),
            ))
        } else if !shared.files.iter().all(holds_layers) {
            Err(Error::Usage {
                setting: None,
                message: "the layers are written as .csv, .json or a picture".into(),
            })
        } else {
            Ok(None)
        }
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        let left_out = [
            (
                subject.is_directed && !self.directed,
                format!(
                    "the directions of the edges are left out; {} follows them",
                    Setting::Directed
                ),
            ),
            (
                subject.weights_other_than_one().is_some(),
                "the weights of the edges are left out".into(),
            ),
        ];
        let notes = left_out.into_iter().filter(|own| own.0).map(|own| own.1);
        notes.chain(methods::note_on_memory(subject, self, &shared.options)).collect()
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        FileNeeds { has_eigenvectors: true, ..FileNeeds::default() }
    }
}

impl GrowthResult {
    fn headline(&self) -> String {
        let total = self.layers.iter().copied().map(u128::from).sum::<u128>();
        let vertices = u64::try_from(total)
            .map_or_else(|_| format!("{total} vertices"), |own| counted(own, "vertex", "vertices"));
        let reach = self.layers.len().saturating_sub(1);
        match self.diameter {
            Some(diameter) => format!("{vertices}, diameter {diameter}"),
            None if self.complete => format!("{vertices}, all within distance {reach}"),
            None => format!("{vertices} within distance {reach}"),
        }
    }
}

/// A result with the graph that it is about.
struct Report<'a>(&'a GrowthResult, &'a Subject);

impl Export for Report<'_> {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        crate::summary::write_object(self.0, self.1, self.0.interruption.as_ref(), out)
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.1).with_layers(&self.0.layers)
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        let name = self.1.name.as_ref().map_or(String::new(), |name| format!("{name}: "));
        Some(Figure::of_layers(&(name + &self.0.headline()), &self.0.layers, style))
    }
}

impl TaskResult for GrowthResult {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        Report(self, subject).write_json(out)
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write(&Report(self, subject))
    }

    fn status(&self) -> Status {
        if self.interruption.is_some() { Status::Unknown } else { Status::Answered }
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(if place.is_single { place.titled(self) } else { place.titled(self.headline()) })
    }
}

impl fmt::Display for GrowthResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\ndistance  {:>15}", self.headline(), "vertices")?;
        for (distance, size) in self.layers.iter().enumerate() {
            if distance < MOST_SHOWN || distance + MOST_SHOWN >= self.layers.len() {
                write!(out, "\n{distance:>8}  {size:>15}")?;
            } else if distance == MOST_SHOWN {
                write!(out, "\n{:>8}", "...")?;
            }
        }
        self.farthest.iter().take(1).try_for_each(|label| {
            write!(out, "\nin the last layer: {}", toroidal_io::abridged(&printable(label)))
        })?;
        self.interruption.iter().try_for_each(|reason| write!(out, "\nreason: {reason}"))
    }
}
