//! What is proved about the genus of a graph or a map, and the ways to prove it.

use toroidal_core::{
    Control, Drawing, Embedding, Graph, Map, Stopped, Subject, TorusTest, Verdict,
};

use crate::Error;
use crate::reason::Reason;

#[derive(Clone)]
pub(crate) struct Conclusion {
    pub(crate) verdict: Verdict,
    /// The embedding that proves a yes, unless a drawing does.
    pub(crate) map: Option<Map>,
    pub(crate) reason: Option<Reason>,
}

impl Conclusion {
    /// A given embedding is judged by its genus, and a bare graph by the exact search.
    pub(crate) fn of(subject: &Subject, control: &Control) -> Result<Self, Error> {
        subject.check_listed()?;
        match &subject.embedding {
            None => Ok(Self::by_search(&subject.graph, control)),
            Some(embedding) if embedding.map().graph() != &subject.graph => {
                Err(Error::Mismatch("the embedding is that of another graph"))
            }
            Some(embedding) => Ok(Self::of_surface(embedding)),
        }
    }

    pub(crate) fn by_search(graph: &Graph, control: &Control) -> Self {
        match graph.embed(control) {
            Ok(TorusTest::Planar(map)) => Self::yes(Verdict::Planar, Some(map)),
            Ok(TorusTest::Toroidal(map)) => Self::yes(Verdict::Toroidal, Some(map)),
            Ok(TorusTest::NotToroidal(proof)) => Self::no(Reason::Refuted(proof)),
            Err(Stopped) => Self::unknown(Reason::stopped(control)),
        }
    }

    /// What the cheap bounds prove, for the spectral method, which does not search.
    pub(crate) fn by_bounds(graph: &Graph) -> Self {
        match graph.quick_refutation() {
            Some(proof) => Self::no(Reason::Refuted(proof)),
            None => Self::unknown(Reason::NotFound),
        }
    }

    /// What a crossing-free drawing proves.
    pub(crate) fn by_drawing(drawing: &Drawing) -> Self {
        // The edges at the seams are few, and often enough to show that the graph is not planar.
        let is_planar = drawing.seams().is_planar() && drawing.graph().is_planar();
        Self::yes(if is_planar { Verdict::Planar } else { Verdict::Toroidal }, None)
    }

    fn of_surface(embedding: &Embedding) -> Self {
        let map = embedding.map();
        match (map.is_orientable(), map.genus()) {
            (true, 0) => Self::yes(Verdict::Planar, Some(map.clone())),
            (true, 1) => Self::yes(Verdict::Toroidal, Some(map.clone())),
            _ => Self::no(Reason::OtherSurface(embedding.surface().to_string())),
        }
    }

    fn yes(verdict: Verdict, map: Option<Map>) -> Self {
        Self { verdict, map, reason: None }
    }

    fn no(reason: Reason) -> Self {
        Self { verdict: Verdict::NotToroidal, map: None, reason: Some(reason) }
    }

    pub(crate) fn unknown(reason: Reason) -> Self {
        Self { verdict: Verdict::Unknown, map: None, reason: Some(reason) }
    }
}
