//! A word in the generators of a group for one of its elements.

use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{ConcreteGroup, GroupForm, not_in_group};
use toroidal_core::{Colouring, Control, Setting, Subject, Vertex};
use toroidal_groups::presented::Rewriting;
use toroidal_groups::words::{Budget, Found, word};
use toroidal_groups::{Halt, SchreierGraph, listed};
use toroidal_io::{Listing, printable};

use crate::answer::{Answer, Place, Status, TaskResult, UNKNOWN};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions, Value};
use crate::reason::Reason;
use crate::summary::counted;
use crate::{AsSubject, Error, memory};

/// Which word is sought. Start from the default and change fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct WordOptions {
    /// A permutation, a matrix, the label of a vertex, or a word.
    pub element: String,
    /// Use no inverse.
    pub directed: bool,
    /// The most bytes of memory; `None` for four fifths of those that are free.
    pub memory: Option<u64>,
}

/// The shortest word that was found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WordResult {
    /// Generators by their number from 1, negative for an inverse, whose product from left to right is the element.
    /// `None` if no word was found.
    pub steps: Option<Vec<i32>>,
    /// The same in the letters of a legend, as in `a b^-2`.
    pub word: Option<String>,
    /// Whether it is proved that no word is shorter.
    pub shortest: bool,
    /// No word is shorter than this.
    pub lower: usize,
    /// Why no word was found, if none was.
    #[serde(skip)]
    pub interruption: Option<Reason>,
}

/// Generator i of the legend is the letter 2i, and its inverse is 2i + 1.
type Letters = Vec<u32>;

fn number_of(letter: u32) -> i32 {
    (letter as i32 / 2 + 1) * if letter.is_multiple_of(2) { 1 } else { -1 }
}

/// The word for a group whose generators are those of its legend.
fn as_found(letters: Letters, lower_bound: usize) -> (Found, Letters) {
    (Found { steps: Some(letters.iter().copied().map(number_of).collect()), lower_bound }, letters)
}

fn only<T>(items: Vec<T>, text: &str) -> Result<T, Halt> {
    let count = items.len();
    items
        .into_iter()
        .next()
        .filter(|_| count == 1)
        .ok_or_else(|| Halt::failed(format_args!("{text:?} is {count} elements, and not one")))
}

impl Drawer {
    /// A word for an element of `group`. See [`word`](crate::word()).
    pub fn word(&self, group: &impl AsSubject, wanted: &WordOptions) -> Result<WordResult, Error> {
        let (subject, control) = (group.as_subject()?, self.control());
        let legend = subject.colouring.as_ref().ok_or(Error::Mismatch(NO_GROUP))?;
        if wanted.element.trim().is_empty() {
            return Err(Error::usage(Setting::Element, "the element is missing"));
        }
        let found = match subject.unlisted_group.as_ref().map(|own| own.form()) {
            Some(GroupForm::Concrete(group)) => self.in_concrete(group, wanted, &control),
            Some(GroupForm::Presented(relators)) => {
                in_presented(relators, legend, wanted, &control)
            }
            None => in_listed(&subject, legend, wanted),
        };
        let (Found { steps, lower_bound: lower }, letters) = match found {
            Err(Halt::Failed(cause)) => return Err(cause.into()),
            other => other.unwrap_or((Found { steps: None, lower_bound: 0 }, Letters::new())),
        };
        let cause = control.check().map_or(Reason::stopped(&control), |()| Reason::NoMethod);
        Ok(WordResult {
            word: steps.as_ref().map(|_| legend.in_powers(&letters)),
            shortest: steps.as_ref().is_some_and(|own| own.len() == lower),
            lower,
            interruption: steps.is_none().then_some(cause),
            steps,
        })
    }

    fn in_concrete(
        &self,
        group: &ConcreteGroup,
        wanted: &WordOptions,
        control: &Control,
    ) -> Result<(Found, Letters), Halt> {
        let element = only(group.elements(&wanted.element)?, &wanted.element)?;
        let graph =
            SchreierGraph::new(group, None, wanted.directed, u128::MAX, &control.share(0.8))
                .or_else(|halt| {
                    if halt == Halt::Stopped {
                        SchreierGraph::new(group, None, wanted.directed, 0, control)
                    } else {
                        Err(halt)
                    }
                })?;
        let (is_patient, seed) = (self.options.time_limit.is_some(), self.options.seed);
        let found = word(
            &graph,
            &element,
            Budget { memory: memory::allowance(wanted.memory), is_patient, seed },
            control,
        )?;
        // A legend has no letter for a generator that repeats an earlier one, or its inverse.
        let (letters, generators) = (group.letters(), &group.generators);
        let of_generator = Vec::from_iter(
            generators.iter().map(|s| letters.iter().position(|own| own == s).unwrap_or(0) as u32),
        );
        let letter =
            |&step: &i32| of_generator[step.unsigned_abs() as usize - 1] ^ u32::from(step < 0);
        let letters = found.steps.iter().flatten().map(letter).collect();
        Ok((found, letters))
    }
}

const NO_GROUP: &str = "a word needs a group";

fn in_presented(
    relators: &[Letters],
    legend: &Colouring,
    wanted: &WordOptions,
    control: &Control,
) -> Result<(Found, Letters), Halt> {
    if wanted.directed && legend.generators().iter().any(|own| own.is_directed) {
        return Err(Halt::failed(format_args!(
            "{} is not for a presentation that is too large to list",
            Setting::Directed
        )));
    }
    let given = only(legend.read_words(&wanted.element)?, &wanted.element)?;
    let mut rules = Rewriting::new(relators, legend, given.len(), control);
    let reduced = rules.reduced(&given);
    let lower_bound = if reduced.len() <= rules.exact_up_to { reduced.len() } else { 0 };
    Ok(as_found(reduced, lower_bound))
}

fn in_listed(
    subject: &Subject,
    legend: &Colouring,
    wanted: &WordOptions,
) -> Result<(Found, Letters), Halt> {
    let is_trivial = subject.graph.vertex_count() == 1;
    let actions =
        subject.actions().or(is_trivial.then(Vec::new)).ok_or_else(|| Halt::failed(NO_GROUP))?;
    let (text, bare) = (&wanted.element, |text: &str| text.replace(' ', ""));
    let spelt = legend.read_words(text).map_err(Halt::from).and_then(|words| only(words, text));
    let spelt = spelt
        .map(|word| word.iter().fold(Vertex(0), |at, &letter| actions[letter as usize].apply(at)));
    // Where the generators have names, the labels are words in them.
    let label = (legend.is_lettered() || spelt.is_err()).then(|| bare(text));
    let labelled = label.and_then(|label| {
        subject.graph.vertices().find(|&v| bare(&subject.labels.get(v)) == label)
    });
    let example = subject.labels.get(Vertex::new(subject.graph.vertex_count() - 1));
    let unknown =
        |_| not_in_group(&format!("{text}, which is no word and no label such as {example},"));
    let target = labelled.map_or(spelt.map_err(unknown), Ok)?;
    let letters = listed::shortest_word(&actions, target, wanted.directed)
        .ok_or_else(|| not_in_group(text))?;
    let length = letters.len();
    Ok(as_found(letters, length))
}

impl Question for WordOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.word(&*subject, self)?;
        Ok(Answer::new(subject, result))
    }

    fn answer_group(&self, group: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        self.answer(group, context)
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Element => self.element = value.text()?.into(),
            Setting::Memory => self.memory = Some(value.read(memory::EXPECTED, memory::bytes)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        self.directed |= shared.reading.directed;
        shared.reading.listing = Listing::IfNeeded;
        let backend = std::mem::replace(&mut shared.options.backend, Backend::Cpu);
        Ok((backend == Backend::Gpu).then(|| "words are sought on the CPU".into()))
    }

    fn notes_on(&self, subject: &Subject, _: &SharedOptions) -> Vec<String> {
        let Some(GroupForm::Concrete(group)) =
            subject.unlisted_group.as_ref().map(|own| own.form())
        else {
            return Vec::new();
        };
        let is_shifted =
            group.lettered().into_iter().zip(0..).any(|(given, letter)| given != letter);
        let note = "the steps number the generators as they were given, but repeats and inverses have no letter";
        Vec::from_iter(is_shifted.then(|| note.into()))
    }
}

impl TaskResult for WordResult {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        crate::summary::write_object(self, subject, self.interruption.as_ref(), out)
    }

    fn status(&self) -> Status {
        if self.interruption.is_some() { Status::Unknown } else { Status::Answered }
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(place.titled(self))
    }
}

impl fmt::Display for WordResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = format!("no word has fewer than {}", self.lower);
        let Some((steps, word)) = self.steps.as_ref().zip(self.word.as_ref()) else {
            write!(out, "{UNKNOWN}; {bound} steps")?;
            return self
                .interruption
                .iter()
                .try_for_each(|reason| write!(out, "\nreason: {reason}"));
        };
        let length = counted(steps.len() as u64, "step", "steps");
        let claim = if self.shortest {
            "a shortest word".into()
        } else {
            format!("not proved shortest; {bound}")
        };
        write!(out, "{length}, {claim}\n{}", printable(word))
    }
}
