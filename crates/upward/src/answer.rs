//! What is found out about a digraph.

use toroidal_core::{Certificate, Drawing, Graph, Labels, Pose};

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
    /// `search`, or `handle` for the search through the handle of the vertical torus.
    pub method: &'static str,
    pub(crate) doubt: &'static str,
}

impl Answer {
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
