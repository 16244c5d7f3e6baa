//! What a task must tell the library. Requests, batches and the fronts know a task only by this.

mod condition;
mod shared;
mod style;
mod totals;
mod value;

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use toroidal_core::{Control, Setting, Subject, Verdict};
use toroidal_io::{Format, Graph6Lines};

pub(crate) use condition::{Condition, is_condition, range};
pub use shared::SharedOptions;
pub(crate) use totals::Totals;
pub(crate) use value::Value;

use crate::Error;
use crate::answer::Answer;
use crate::drawer::Drawer;

/// What a task has at hand when it answers.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) drawer: &'a Drawer,
    pub(crate) shared: &'a SharedOptions,
    /// The format that the graph came in; `None` for a name or a graph in memory.
    pub(crate) format: Option<Format>,
}

/// Where a task departs from one drawing for each graph.
#[derive(Default)]
pub(crate) struct FileNeeds<'a> {
    /// A graph may have many drawings, which then share a picture file.
    pub(crate) has_sheets: bool,
    /// Most graphs give no picture, so a file that holds one may do for many graphs.
    pub(crate) has_few_pictures: bool,
    /// CSV and npy files get numbers such as eigenvectors, and not the graph.
    pub(crate) has_eigenvectors: bool,
    /// Files that it reads besides its graphs.
    pub(crate) further_inputs: &'a [PathBuf],
}

/// The options of a task implement this. Only [`answer`](Self::answer) has no default.
pub(crate) trait Question: Any + Send + Sync {
    /// The answer for a graph.
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error>;

    /// The answer for a group that is not listed. Its `graph` is only a stand-in.
    fn answer_group(&self, _group: Arc<Subject>, _: Context) -> Result<Answer, Error> {
        Err(toroidal_core::unstable::not_listed().into())
    }

    /// Changes the defaults that do not suit it.
    fn set_defaults(&self, _: &mut SharedOptions) {}

    /// Takes a setting that is its own, and tells whether it was.
    fn set(&mut self, _: Value) -> Result<bool, Error> {
        Ok(false)
    }

    /// Refuses settings that do not go together, and makes those that follow from others. It may be
    /// called twice. Gives a warning, if there is one.
    fn prepare(&mut self, _: &mut SharedOptions) -> Result<Option<String>, Error> {
        Ok(None)
    }

    /// Whether it heeds [`SharedOptions::orbit`].
    fn takes_orbit(&self) -> bool {
        false
    }

    /// Whether it works out the annotation itself, as it shows another graph than the given one.
    fn annotates(&self) -> bool {
        false
    }

    /// What the user should know about `subject` before the work begins.
    fn notes_on(&self, _subject: &Subject, _: &SharedOptions) -> Vec<String> {
        Vec::new()
    }

    /// What the user can do about a group that is too large to list, besides raising the limit.
    fn advice_on_size(&self) -> Option<String> {
        None
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        FileNeeds::default()
    }

    /// The verdicts that the totals list even where no graph has them.
    fn verdicts(&self) -> &'static [&'static str] {
        &[]
    }

    /// The fields of its JSON that graphs can be kept by.
    fn kept_fields(&self) -> &'static [&'static str] {
        &[]
    }

    /// Fails if graphs cannot be kept by this `word`, which is no [`Condition`].
    fn check_kept(&self, word: &str) -> Result<(), Error> {
        let names = Vec::from_iter(self.verdicts().iter().map(|&verdict| (verdict, ())));
        Value::new(Setting::Keep, Some(word.as_ref())).choice(&names)
    }

    /// The last lines of a batch.
    fn totals(&self, totals: &Totals) -> Option<String> {
        totals.lines(None)
    }

    /// If the bare verdicts of small graphs are all that is wanted, a quicker way to them.
    fn census(&self, _: &SharedOptions) -> Option<Census> {
        None
    }

    /// If it pays to answer many graphs in step, their answers in order.
    fn answer_in_step(&self, _: &[Arc<Subject>], _: Context) -> Option<Vec<Result<Answer, Error>>> {
        None
    }
}

pub(crate) type Census = fn(&Graph6Lines, &Control) -> Vec<Verdict>;
