//! What is proved about a subject before anything is drawn.

use toroidal_core::{Control, Drawing, Embedding, Graph, LeastGenus, Map, Stopped, Verdict};

use crate::{AsSubject, Error};

/// Whether a graph embeds on the torus or, for a map, whether it lies on one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The least genus of the graph, or the genus of the given map.
    pub verdict: Verdict,
    /// The embedding, for `planar` and `toroidal`.
    pub map: Option<Map>,
    /// The proof of a no, or why nothing was proved.
    pub reason: Option<String>,
}

/// Decides exactly whether `graph` embeds. A given embedding is kept, and judged by its genus.
///
/// ```
/// let k8 = toroidal::named("K8", 100)?;
/// let finding = toroidal::embed(&k8, &Default::default())?;
/// assert_eq!(finding.verdict, toroidal::Verdict::NotToroidal);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn embed(graph: &impl AsSubject, control: &Control) -> Result<Finding, Error> {
    let subject = graph.as_subject()?;
    match &subject.embedding {
        None => Ok(Finding::by_search(&subject.graph, control)),
        Some(embedding) if embedding.map().graph() != &subject.graph => {
            Err(Error::Mismatch("the embedding is that of another graph"))
        }
        Some(embedding) => Ok(Finding::of_surface(embedding)),
    }
}

impl Finding {
    pub(crate) fn by_search(graph: &Graph, control: &Control) -> Self {
        match graph.embed(control) {
            Ok(LeastGenus::Planar(map)) => Self::embedded(Verdict::Planar, map),
            Ok(LeastGenus::Toroidal(map)) => Self::embedded(Verdict::Toroidal, map),
            Ok(LeastGenus::NotToroidal(proof)) => Self::without_map(Verdict::NotToroidal, proof),
            Err(Stopped) => Self::without_map(Verdict::Unknown, Stopped),
        }
    }

    pub(crate) fn open() -> Self {
        Self::without_map(Verdict::Unknown, "the spectral method found no embedding")
    }

    /// What the cheap bounds prove.
    pub(crate) fn by_bounds(graph: &Graph) -> Self {
        match graph.quick_refutation() {
            Some(proof) => Self::without_map(Verdict::NotToroidal, proof),
            None => Self::open(),
        }
    }

    /// What a crossing-free drawing proves.
    pub(crate) fn by_drawing(drawing: &Drawing) -> Self {
        let verdict = if drawing.seams().is_planar() && drawing.graph().is_planar() {
            Verdict::Planar
        } else {
            Verdict::Toroidal
        };
        Self { verdict, map: None, reason: None }
    }

    fn of_surface(embedding: &Embedding) -> Self {
        let map = embedding.map();
        if map.is_orientable()
            && let Some(&verdict) = [Verdict::Planar, Verdict::Toroidal].get(map.genus())
        {
            return Self::embedded(verdict, map.clone());
        }
        let reason = format!("the given surface is {}, not a torus", embedding.surface());
        Self::without_map(Verdict::NotToroidal, reason)
    }

    fn embedded(verdict: Verdict, map: Map) -> Self {
        Self { verdict, map: Some(map), reason: None }
    }

    pub(crate) fn without_map(verdict: Verdict, reason: impl ToString) -> Self {
        Self { verdict, map: None, reason: Some(reason.to_string()) }
    }
}
