//! A task with its options, as a plain value. Its ranges and its conflicts are checked here alone.

mod answerer;
mod files;

use std::ffi::OsStr;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use toroidal_core::Setting;

pub use answerer::Answerer;
pub use files::Files;

use crate::Error;
use crate::crossover::Crossover;
use crate::options::Backend;
use crate::question::{Condition, SharedOptions, Value, is_condition};
use crate::tasks::Task;

/// What `bench --calibrate` has stored, or why that is passed over.
static STORED: LazyLock<Result<Option<Crossover>, String>> = LazyLock::new(|| {
    let Some(path) = Crossover::path() else { return Ok(None) };
    Crossover::load(&path).map_err(|cause| format!("{} is passed over: {cause}", path.display()))
});

/// What is asked about each graph. Change its fields, or [`set`](Self::set) them from a user's text.
///
/// ```
/// use toroidal::{Request, Setting, Task};
/// let mut request = Request::new(Task::named("genus").unwrap());
/// request.set(Setting::NonOrientable, None)?;
/// request.shared.options.seed = 7;
/// let answer = toroidal::answer(&request, &toroidal::open("petersen")?)?;
/// assert_eq!(answer.get::<toroidal::tasks::GenusResult>().unwrap().genus(), Some(1));
/// # Ok::<(), toroidal::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Request {
    /// The task, with its own options.
    pub task: Task,
    /// The options that all tasks share.
    #[serde(default)]
    pub shared: SharedOptions,
}

fn not_taken(setting: Setting) -> Error {
    Error::usage(setting, format_args!("this task does not take {setting}"))
}

impl Request {
    /// The `task`, with the defaults that suit it.
    pub fn new(task: Task) -> Self {
        let mut shared = SharedOptions::default();
        task.question().set_defaults(&mut shared);
        Self { task, shared }
    }

    /// Gives a `setting` the value that the `text` stands for, or with `None` switches it on. A setting
    /// that holds a list is added to. Fails if the value is out of range, or the task has no use for it.
    pub fn set(&mut self, setting: Setting, text: Option<&OsStr>) -> Result<(), Error> {
        let value = Value::new(setting, text);
        if self.task.question_mut().set(value)? || self.shared.set(value)? {
            return Ok(());
        }
        Err(not_taken(setting))
    }

    /// Refuses settings that do not go together, and makes those that follow from others, such as how to
    /// read. Gives the warnings for the user. [`Answerer::new`] does this too.
    pub fn prepare(&mut self) -> Result<Vec<String>, Error> {
        let (question, shared) = (self.task.question_mut(), &mut self.shared);
        shared.style.validate()?;
        if shared.orbit.is_some() && !question.takes_orbit() {
            return Err(not_taken(Setting::Orbit));
        }
        let mut warnings = Vec::from_iter(question.prepare(shared)?);
        for word in &shared.keep {
            if is_condition(word)
                || question.verdicts().is_empty() && !question.kept_fields().is_empty()
            {
                let value = Value::new(Setting::Keep, Some(word.as_ref()));
                Condition::parse(word, question.kept_fields())
                    .map_err(|cause| value.invalid(cause))?;
            } else {
                question.check_kept(word)?;
            }
        }
        if shared.options.backend == Backend::Auto && shared.options.crossover.is_none() {
            match &*STORED {
                Ok(stored) => shared.options.crossover.clone_from(stored),
                Err(warning) => warnings.push(warning.clone()),
            }
        }
        Ok(warnings)
    }
}
