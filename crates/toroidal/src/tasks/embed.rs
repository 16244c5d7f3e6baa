//! Whether a graph embeds on the torus, with all its embeddings or an obstruction.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use toroidal_core::{Control, Edge, Map, Stopped, Subject, Verdict};
use toroidal_io::{EmbeddingReport, Export, printable};

use crate::conclusion::Conclusion;
use crate::summary::{counted, headline, names_of, serialize_as_json, size};
use crate::{AsSubject, Drawer, Error, Reason};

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

/// Decides exactly whether `graph` embeds. A given embedding is kept, and judged by its genus.
///
/// ```
/// let k8 = toroidal::named("K8", 100)?;
/// let result = toroidal::embed(&k8, &Default::default())?;
/// assert_eq!(result.verdict, toroidal::Verdict::NotToroidal);
/// # Ok::<(), toroidal::Error>(())
/// ```
pub fn embed(graph: &impl AsSubject, control: &Control) -> Result<EmbedResult, Error> {
    decide(&*graph.as_subject()?, EmbedOptions::default(), control)
}

impl Drawer {
    /// [`embed`], and whatever else is `wanted`. If some of it is not found in time, the verdict is
    /// unknown.
    pub fn embed(
        &self,
        graph: &impl AsSubject,
        wanted: EmbedOptions,
    ) -> Result<EmbedResult, Error> {
        decide(&*graph.as_subject()?, wanted, &self.control())
    }
}

fn decide(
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
        if wanted.obstruction && conclusion.verdict == Verdict::NotToroidal {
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
            Some(edges) => super::annotate::with_obstruction(subject, edges),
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

/// Such as "5 faces: 4 of length 3, 1 of length 8".
pub(super) fn faces(map: &Map) -> String {
    let mut lengths = BTreeMap::new();
    map.faces().for_each(|face| *lengths.entry(map.boundary(face).count()).or_insert(0) += 1);
    let total = counted(map.face_count() as u64, "face", "faces");
    let kinds =
        Vec::from_iter(lengths.iter().map(|(length, count)| format!("{count} of length {length}")));
    if (1..=8).contains(&kinds.len()) { format!("{total}: {}", kinds.join(", ")) } else { total }
}
