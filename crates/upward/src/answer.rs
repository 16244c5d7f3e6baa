//! What is found out about a digraph.

use std::fmt;

use toroidal_core::{Certificate, Drawing, Graph, Labels, Pose, Subject};

use crate::{Classes, Obstacle};

toroidal_core::named_enum! {
    /// What gave a yes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Route {
        /// The paper's test, for one source and one sink.
        Theorem = "theorem",
        /// That test, after a source and a sink were added.
        Poles = "poles",
        /// The search on the horizontal torus.
        Search = "search",
        /// The search through the handle of the vertical torus.
        Handle = "handle",
        /// A drawing that was given.
        Saved = "saved",
    }
}

/// Why neither a yes nor a no was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The time limit ran out.
    TimeLimit,
    /// The caller cancelled the work.
    Cancelled,
    /// The digraph is too large for the search.
    TooLarge,
    /// It is never given: the search puts vertices on the saddles too.
    Saddle,
    /// An embedding was found, but its drawing failed the certificate.
    NotCertified,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::TimeLimit => "the time limit ran out",
            Self::Cancelled => "the work was cancelled",
            Self::TooLarge => {
                "the digraph is too large for the search, and no cheaper route decides it"
            }
            Self::Saddle => "a vertex would have to lie on a saddle",
            Self::NotCertified => {
                "an embedding was found, but no drawing of it passed the certificate"
            }
        })
    }
}

/// Whether a digraph is upward on a torus. `None` stands for "not known".
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The torus that was asked about.
    pub pose: Pose,
    /// Whether the digraph has an upward drawing on it.
    pub is_upward: Option<bool>,
    /// Whether it has one in the plane.
    pub in_plane: Option<bool>,
    /// Whether it has one on the sphere.
    pub on_sphere: Option<bool>,
    /// The classes of its arcs.
    pub classes: Classes,
    /// The drawing, in which every arc was checked to rise, with its certificate of no crossing.
    pub drawing: Option<(Drawing, Certificate)>,
    /// The proof of a no.
    pub obstacle: Option<Obstacle>,
    /// The name of the [`Route`] that gave a yes.
    pub method: &'static str,
    pub(crate) doubt: Doubt,
}

impl Answer {
    /// A yes that rests on `drawing`, if that has no crossing and each of its arcs rises.
    pub fn of_drawing(drawing: &Drawing, pose: Pose) -> Option<Self> {
        let certificate =
            drawing.certify_crossing_free().filter(|_| drawing.falling_edges(pose).is_empty())?;
        Some(Self {
            pose,
            is_upward: Some(true),
            in_plane: None,
            on_sphere: None,
            classes: Classes::new(drawing.graph()),
            drawing: Some((drawing.clone(), certificate)),
            obstacle: None,
            method: Route::Saved.as_str(),
            doubt: Doubt::NotCertified,
        })
    }

    /// `subject`, with its arcs in the colours of their classes.
    pub fn coloured(&self, subject: &Subject) -> Subject {
        let mut coloured = subject.clone();
        (coloured.colouring, coloured.is_directed) = (self.classes.colouring(&subject.graph), true);
        coloured
    }

    /// The word used in output: `upward`, `not-upward` or `unknown`.
    pub fn verdict(&self) -> &'static str {
        self.is_upward
            .map_or("unknown", |is_upward| if is_upward { "upward" } else { "not-upward" })
    }

    /// What gave the yes, if the answer is one.
    pub fn method(&self) -> Option<Route> {
        self.method.parse().ok().filter(|_| self.is_upward == Some(true))
    }

    /// Why nothing was proved, if nothing was.
    pub fn doubt(&self) -> Option<Doubt> {
        self.is_upward.is_none().then_some(self.doubt)
    }

    /// The proof of a no in words, or why nothing was proved.
    pub fn reason(&self, graph: &Graph, labels: &Labels) -> Option<String> {
        match &self.obstacle {
            Some(obstacle) => Some(obstacle.describe(graph, labels)),
            None => self.doubt().map(|doubt| doubt.to_string()),
        }
    }
}
