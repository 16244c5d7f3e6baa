//! What is found out about a digraph.

use toroidal_core::{Certificate, Drawing, Graph, Labels, Pose, Subject};

use crate::{Classes, Obstacle};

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
    /// What gave a yes: `theorem` for one source and one sink, `poles` after these were added,
    /// `search`, `handle` for the search through the handle of the vertical torus, or `saved`.
    pub method: &'static str,
    pub(crate) doubt: &'static str,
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
            method: "saved",
            doubt: "",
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

    /// The proof of a no in words, or why nothing was proved.
    pub fn reason(&self, graph: &Graph, labels: &Labels) -> Option<String> {
        match &self.obstacle {
            Some(obstacle) => Some(obstacle.describe(graph, labels)),
            None => self.is_upward.is_none().then(|| self.doubt.into()),
        }
    }
}
