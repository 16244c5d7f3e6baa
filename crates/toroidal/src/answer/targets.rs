//! Where an answer is shown: in the files of a run, or in one view that a caller takes.

use std::any::Any;
use std::io;

use toroidal_core::Subject;
use toroidal_io::{Data, Export, FileKind, Outputs};

use crate::Error;
use crate::drawer::Drawer;

type Taker<'a> = &'a mut dyn FnMut(&dyn Export) -> io::Result<()>;

pub(crate) enum Destination<'a, 'host> {
    Files {
        outputs: &'a mut Outputs<'host>,
        /// What `{}` in a file's name becomes. At first it is the number of the graph.
        number: usize,
        /// How many drawings have been numbered one by one.
        drawings: &'a mut usize,
    },
    /// It takes the first thing that is shown, and is then gone.
    Caller(Option<Taker<'a>>),
}

pub(crate) struct Targets<'a, 'host> {
    /// For what is still to be drawn.
    pub(crate) drawer: &'a Drawer,
    /// The options of the task that the files are written for.
    pub(crate) task: &'a dyn Any,
    pub(crate) kinds: Vec<FileKind>,
    pub(crate) is_3d: bool,
    pub(crate) destination: Destination<'a, 'host>,
}

pub(crate) fn is_json(kind: FileKind) -> bool {
    kind == FileKind::Json
}

impl<'a> Targets<'a, '_> {
    /// The options of the task, if they are a `T`.
    pub(crate) fn wanted<T: Any>(&self) -> Option<&'a T> {
        self.task.downcast_ref()
    }

    /// Whether some file is of such a kind.
    pub(crate) fn has(&self, is_such: impl Fn(FileKind) -> bool) -> bool {
        self.kinds.iter().copied().any(is_such)
    }

    pub(crate) fn write(&mut self, result: &dyn Export) -> Result<(), Error> {
        self.write_where(|_| true, result)
    }

    pub(crate) fn write_where(
        &mut self,
        is_such: impl Fn(FileKind) -> bool,
        result: &dyn Export,
    ) -> Result<(), Error> {
        if !self.has(&is_such) {
            return Ok(());
        }
        match &mut self.destination {
            Destination::Files { outputs, number, .. } => {
                let is_wanted = |kind| is_such(kind) && self.kinds.contains(&kind);
                Ok(outputs.write_where(is_wanted, *number, result, self.is_3d)?)
            }
            Destination::Caller(taker) => Ok(taker.take().map_or(Ok(()), |take| take(result))?),
        }
    }

    /// Gives the JSON files what `write` writes.
    pub(crate) fn write_json(&mut self, subject: &Subject, write: JsonWriter) -> Result<(), Error> {
        self.write_where(is_json, &OnlyJson(subject, write))
    }

    /// Gives the files of data one of several maps of a graph.
    pub(crate) fn write_map(&mut self, result: &dyn Export, is_first: bool) -> Result<(), Error> {
        match &mut self.destination {
            Destination::Files { outputs, number, .. } => {
                Ok(outputs.write_one_of_maps(*number, result, is_first)?)
            }
            Destination::Caller(_) => self.write_where(FileKind::is_data, result),
        }
    }

    /// Goes on to the next of several drawings of a graph. `{}` then counts the drawings.
    pub(crate) fn next_drawing(&mut self) {
        if let Destination::Files { number, drawings, .. } = &mut self.destination {
            **drawings += 1;
            *number = **drawings;
        }
    }
}

type JsonWriter<'a> = &'a dyn Fn(&mut dyn io::Write) -> io::Result<()>;

struct OnlyJson<'a>(&'a Subject, JsonWriter<'a>);

impl Export for OnlyJson<'_> {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.1(out)
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.0)
    }
}
