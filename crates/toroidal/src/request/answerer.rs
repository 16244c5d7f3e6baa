//! From a request and a graph to an answer, and from an answer to its views.

use std::io;
use std::sync::Arc;

use toroidal_core::{Annotation, Subject};
use toroidal_io::{Export, FileKind, Format, Views};

use super::Request;
use crate::Error;
use crate::annotate::AnnotationOptions;
use crate::answer::{Answer, Destination, Status, Targets};
use crate::drawer::Drawer;
use crate::options::Options;
use crate::question::{Condition, Context, Question, is_condition};

/// Answers one request for any number of graphs, keeping the GPU open between them.
pub struct Answerer {
    request: Request,
    warnings: Vec<String>,
    pub(crate) drawer: Drawer,
}

impl Answerer {
    /// Fails if the request is not sound, or asks for a GPU and there is none.
    pub fn new(mut request: Request) -> Result<Self, Error> {
        let warnings = request.prepare()?;
        Ok(Self { drawer: Drawer::new(request.shared.options.clone())?, request, warnings })
    }

    /// Its request, once [prepared](Request::prepare). Read the graphs as that says.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// What the user should know about that request.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn question(&self) -> &dyn Question {
        self.request.task.question()
    }

    /// The answer for a `subject` that came in this `format`, if it came in one.
    pub fn answer(&self, subject: Arc<Subject>, format: Option<Format>) -> Result<Answer, Error> {
        let (question, shared) = (self.question(), &self.request.shared);
        let subject = self.annotated(subject)?;
        let automorphism = shared.automorphism.as_ref();
        let automorphism = automorphism.map(|own| subject.parse_permutation(own)).transpose()?;
        let keeping = automorphism.map(|own| {
            self.drawer.with(Options { automorphism: Some(own), ..shared.options.clone() })
        });
        let context = Context { drawer: keeping.as_ref().unwrap_or(&self.drawer), shared, format };
        let answer = match subject.unlisted_group {
            Some(_) => question.answer_group(Arc::clone(&subject), context),
            None => question.answer(Arc::clone(&subject), context),
        };
        answer.map(|answer| self.completed(answer, &subject))
    }

    /// The answers for all `subjects`, if the task takes them in step.
    pub(crate) fn answer_in_step(
        &self,
        subjects: &[Arc<Subject>],
        format: Option<Format>,
    ) -> Option<Vec<Result<Answer, Error>>> {
        let shared = &self.request.shared;
        let is_plain =
            shared.automorphism.is_none() && shared.annotation == AnnotationOptions::default();
        let context = is_plain.then_some(Context { drawer: &self.drawer, shared, format })?;
        let answers = self.question().answer_in_step(subjects, context)?.into_iter();
        Some(
            answers.zip(subjects).map(|(own, subject)| Ok(self.completed(own?, subject))).collect(),
        )
    }

    /// Whether the graph of `answer` is among those to keep. One whose answer is not known meets no condition.
    pub(crate) fn keeps(&self, answer: &Answer) -> io::Result<bool> {
        let (conditions, verdicts): (Vec<_>, Vec<_>) =
            self.request.shared.keep.iter().cloned().partition(|word| is_condition(word));
        let has_verdict = verdicts.is_empty() || answer.result.is_kept(&verdicts);
        if conditions.is_empty() || !has_verdict || answer.status() == Status::Unknown {
            return Ok(has_verdict && conditions.is_empty());
        }
        let (fields, mut text) = (self.question().kept_fields(), Vec::new());
        answer.write_json(&mut text)?;
        let conditions =
            Vec::from_iter(conditions.iter().flat_map(|word| Condition::parse(word, fields)));
        Ok(Condition::all_hold(&conditions, &serde_json::from_slice(&text)?))
    }

    fn annotated(&self, subject: Arc<Subject>) -> Result<Arc<Subject>, Error> {
        let wanted = &self.request.shared.annotation;
        let is_left_to_task = self.question().annotates() || subject.unlisted_group.is_some();
        if *wanted == AnnotationOptions::default() || is_left_to_task {
            return Ok(subject);
        }
        self.drawer.annotate(Arc::unwrap_or_clone(subject), wanted).map(Arc::new)
    }

    /// What was guessed in reading `subject`, and what the request leaves out of it.
    pub(crate) fn notes_on(&self, subject: &Subject) -> Vec<String> {
        let mut notes = subject.notes.clone();
        notes.extend(self.question().notes_on(subject, &self.request.shared));
        notes
    }

    fn completed(&self, mut answer: Answer, given: &Subject) -> Answer {
        answer.notes.splice(..0, self.notes_on(given));
        answer.annotation.clone_from(&self.request.shared.annotation);
        answer
    }

    /// Gives `take` the views that a file of this `kind` would get of `answer`, in the style of this request.
    /// `None` if it has nothing for such a file.
    pub fn with_views<T>(
        &self,
        answer: &Answer,
        kind: FileKind,
        mut take: impl FnMut(&Views) -> io::Result<T>,
    ) -> Result<Option<T>, Error> {
        let (shared, mut taken) = (&self.request.shared, None);
        let mut taker = |result: &dyn Export| {
            take(&Views::new(result, &shared.style, shared.is_3d)).map(|own| taken = Some(own))
        };
        self.show(answer, &self.drawer, vec![kind], Destination::Caller(Some(&mut taker)))?;
        Ok(taken)
    }

    pub(crate) fn show<'a>(
        &'a self,
        answer: &Answer,
        drawer: &'a Drawer,
        kinds: Vec<FileKind>,
        destination: Destination<'a, '_>,
    ) -> Result<(), Error> {
        let (task, is_3d) = (self.question(), self.request.shared.is_3d);
        let mut targets = Targets { drawer, task, kinds, is_3d, destination };
        // Cosets decide the drawing, so they stay as they were. Colours can still be changed.
        let without_cosets =
            |own: &AnnotationOptions| AnnotationOptions { cosets: None, ..own.clone() };
        let wanted = without_cosets(&self.request.shared.annotation);
        if !targets.has(FileKind::is_view) || wanted == without_cosets(&answer.annotation) {
            return answer.result.show(&answer.subject, &mut targets);
        }
        let mut subject = Subject::clone(&answer.subject);
        subject.annotation = Annotation::default();
        let subject = drawer.annotate(subject, &wanted)?;
        let anew = answer.result.with_annotation(&subject.annotation);
        anew.as_ref().unwrap_or(&answer.result).show(&subject, &mut targets)
    }
}
