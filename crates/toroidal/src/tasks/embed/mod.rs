//! Whether a graph embeds on the torus, with all its embeddings or an obstruction.

mod census;

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::{Control, Edge, Map, Setting, Stopped, Subject, Verdict};
use toroidal_io::{EmbeddingReport, Export, FileKind, printable};

pub use census::census;

use crate::annotate::with_obstruction;
use crate::answer::{Answer, Targets, TaskResult, UNKNOWN};
use crate::conclusion::Conclusion;
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Census, Context, Question, SharedOptions, Totals, Value};
use crate::reason::Reason;
use crate::summary::{faces, headline, names_of, serialize_as_json, size};
use crate::{AsSubject, Error};

pub(super) const VERDICTS: [&str; 4] = ["planar", "toroidal", "not-toroidal", UNKNOWN];
/// A summary lists so many embeddings.
const MOST_SHOWN: usize = 20;

/// What to find besides the verdict. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EmbedOptions {
    /// Every cellular torus embedding, up to isomorphism and reflection.
    pub all: bool,
    /// For a no, a minimal subgraph that does not embed.
    pub obstruction: bool,
    /// The same, and files get a drawing of that subgraph in place of the graph.
    pub obstruction_only: bool,
    /// Files of every kind get a drawing of the graph. Otherwise only pictures and models do.
    pub draws: bool,
}

impl Question for EmbedOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.embed(&*subject, *self)?;
        Ok(Answer::new(subject, result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::All => self.all = value.switch()?,
            Setting::Obstruction => self.obstruction = value.switch()?,
            Setting::ObstructionOnly => self.obstruction_only = value.switch()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        self.all |= shared.keeps_by("embeddings");
        let has_data = shared.files.iter().any(|kind| kind.is_data());
        Ok((self.obstruction && !self.obstruction_only && has_data).then(|| {
            let only = Setting::ObstructionOnly;
            format!("a file of data gets the whole graph; {only} writes the obstruction")
        }))
    }

    fn verdicts(&self) -> &'static [&'static str] {
        &VERDICTS
    }

    fn kept_fields(&self) -> &'static [&'static str] {
        &["embeddings"]
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        totals.lines(self.all.then_some("cellular torus embeddings"))
    }

    fn census(&self, shared: &SharedOptions) -> Option<Census> {
        let wants_more = self.all || self.obstruction || self.obstruction_only;
        (shared.wants_only_summary() && !wants_more && shared.options.time_limit.is_none())
            .then_some(census)
    }
}

/// Whether a graph embeds on the torus or, for a map, whether it lies on one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EmbedResult {
    /// The least genus of the graph, or the genus of the given map.
    pub verdict: Verdict,
    /// The embedding, for `planar` and `toroidal`.
    pub map: Option<Map>,
    /// [`reason()`](Self::reason()) in words.
    pub reason: Option<String>,
    /// All cellular torus embeddings, if they were asked for.
    pub embeddings: Option<Vec<Map>>,
    /// The edges of a minimal subgraph that does not embed, if that was asked for.
    pub obstruction: Option<Vec<Edge>>,
    typed_reason: Option<Reason>,
    names: Subject,
}

impl Drawer {
    /// [`embed`](crate::embed), and whatever else is `wanted`. If some of it is not found in time, the
    /// verdict is unknown.
    pub fn embed(
        &self,
        graph: &impl AsSubject,
        wanted: EmbedOptions,
    ) -> Result<EmbedResult, Error> {
        decide(&*graph.as_subject()?, wanted, &self.control())
    }
}

pub(crate) fn decide(
    subject: &Subject,
    wanted: EmbedOptions,
    control: &Control,
) -> Result<EmbedResult, Error> {
    subject.check_drawing_shows_embedding()?;
    let mut conclusion = Conclusion::of(subject, control)?;
    let (mut embeddings, mut obstruction) = (None, None);
    let mut find_the_rest = || {
        if wanted.all {
            embeddings = Some(subject.graph.embeddings(control).collect::<Result<_, _>>()?);
        }
        if (wanted.obstruction || wanted.obstruction_only)
            && conclusion.verdict == Verdict::NotToroidal
        {
            obstruction = subject.graph.obstruction(control)?;
        }
        Ok(())
    };
    if let Err(Stopped) = find_the_rest() {
        conclusion = Conclusion::unknown(Reason::stopped(control));
    }
    Ok(EmbedResult {
        verdict: conclusion.verdict,
        map: conclusion.map,
        reason: conclusion.reason.as_ref().map(Reason::to_string),
        embeddings,
        obstruction,
        typed_reason: conclusion.reason,
        names: names_of(subject),
    })
}

impl EmbedResult {
    /// The proof of a no, or why nothing was proved.
    pub fn reason(&self) -> Option<&Reason> {
        self.typed_reason.as_ref()
    }

    /// `subject`, which is what was asked about, with the obstruction standing out in its pictures.
    pub fn annotated(&self, subject: Subject) -> Subject {
        match self.obstruction.as_ref().filter(|_| subject.graph == self.names.graph) {
            Some(edges) => with_obstruction(subject, edges),
            None => subject,
        }
    }

    /// The obstruction as a graph of its own, with the labels that it has in `subject`.
    pub fn obstruction_of(&self, subject: &Subject) -> Option<Subject> {
        let edges = self.obstruction.as_ref().filter(|_| subject.graph == self.names.graph)?;
        let mut part =
            names_of(subject).restricted_to(&subject.graph.subgraph(edges.iter().copied()));
        part.name = subject.name.as_ref().map(|name| format!("an obstruction in {name}"));
        Some(part)
    }

    /// What the writers in [`io`](crate::io) take.
    pub fn report(&self) -> EmbeddingReport<'_> {
        let mut report = EmbeddingReport::new(&self.names, self.verdict);
        report.reason = self.reason.as_deref();
        report.map = self.map.as_ref();
        report.embeddings = self.embeddings.as_deref();
        report.obstruction = self.obstruction.as_deref();
        report
    }
}

impl TaskResult for EmbedResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.report().write_json(out)
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        let wanted = targets.wanted::<EmbedOptions>().copied().unwrap_or_default();
        let (drawn, kinds): (_, fn(FileKind) -> bool) = if wanted.obstruction_only {
            (self.obstruction_of(subject), |_| true)
        } else if wanted.draws {
            (Some(self.annotated(subject.clone())), |_| true)
        } else {
            targets.write_where(|kind| !kind.is_view(), &self.report())?;
            let mut embedded = self.names.clone();
            embedded.embedding = self.map.clone().map(Into::into);
            embedded.annotation = subject.annotation.clone();
            (Some(self.annotated(embedded)), FileKind::is_view)
        };
        let Some(drawn) = drawn.filter(|_| targets.has(kinds)) else { return Ok(()) };
        targets.write_where(kinds, &targets.drawer.draw(&drawn)?.report(&drawn))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        Some(self.verdict.as_str().into())
    }

    fn count(&self) -> u64 {
        self.embeddings.as_ref().map_or(0, |all| all.len() as u64)
    }
}

impl fmt::Display for EmbedResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Subject { graph, labels, .. } = &self.names;
        headline(&self.names, self.verdict, self.reason.as_deref(), out)?;
        if let Some(map) = &self.map {
            write!(out, "\nembedding: {}", faces(map))?;
        }
        if let Some(all) = &self.embeddings {
            let count = all.len();
            write!(out, "\ncellular torus embeddings, up to isomorphism and reflection: {count}")?;
            all.iter().take(MOST_SHOWN).try_for_each(|map| write!(out, "\n  {}", faces(map)))?;
        }
        if let Some(edges) = &self.obstruction {
            let part = graph.subgraph(edges.iter().copied()).graph;
            let names = edges.iter().map(|&edge| graph.ends(edge).map(|v| labels.get(v)).join("-"));
            let names = Vec::from_iter(names).join(" ");
            write!(out, "\nobstruction: {}\n  {}", size(&part), printable(&names))?;
        }
        Ok(())
    }
}

serialize_as_json!(EmbedResult, |result| result.report());
