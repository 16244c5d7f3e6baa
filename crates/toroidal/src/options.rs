//! The choices that a caller can make.

use std::sync::LazyLock;
use std::time::Duration;

use toroidal_core::{Control, Permutation, Setting, Subject, named_enum};
use toroidal_spectral::Laplacian;

use crate::Error;
use crate::crossover::Crossover;

pub(crate) static WEIGHTS_LEFT_OUT: LazyLock<String> = LazyLock::new(|| {
    format!("the weights of the edges are left out; {} uses them", Setting::Weights)
});

named_enum! {
    /// Where the wraps come from. A named method never falls back on another.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Method {
        /// The search, and the spectral method where that may give a better picture.
        #[default]
        Auto = "auto",
        /// Rotational planes or low eigenvectors of the Laplacian. It ignores a given embedding.
        Spectral = "spectral",
        /// The exact search, or the given embedding; then averaging, or a polynomial grid.
        Search = "search",
        /// The exact search, or the given embedding; then the reduction algorithm and averaging.
        Reduction = "reduction",
    }
}

named_enum! {
    /// What runs the eigensolver, the averaging and the stress layout.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Backend {
        /// A hardware GPU for a graph that is large enough, and otherwise the CPU.
        #[default]
        Auto = "auto",
        /// The CPU.
        Cpu = "cpu",
        /// Any adapter, even a software one. It is an error if there is none.
        Gpu = "gpu",
    }
}

named_enum! {
    /// What each vertex is averaged with.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Averaging {
        /// Whichever gives the more even certified drawing.
        #[default]
        Auto = "auto",
        /// Its neighbours.
        Neighbours = "neighbours",
        /// The centres of its faces, where faces are known.
        Dual = "dual",
    }
}

named_enum! {
    /// What a graph that does not embed is drawn for.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Prefer {
        /// Few crossings if it nearly embeds, symmetry if that costs little, and otherwise distances
        /// followed by moves that cut crossings.
        #[default]
        Auto = "auto",
        /// As few crossings as can be found, until the time limit if there is one. Edges may bend.
        Crossings = "crossings",
        /// Distances on the torus that are close to those in the graph.
        Distances = "distances",
        /// Automorphisms shown as translations and rotations of the torus.
        Symmetry = "symmetry",
    }
}

/// How to draw. Start from the default and change fields.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Where the wraps come from.
    pub method: Method,
    /// What a graph that does not embed is drawn for.
    pub prefer: Prefer,
    /// What runs the eigensolver, the averaging and the stress layout.
    pub backend: Backend,
    /// What was measured of this machine's GPU, for [`Backend::Auto`].
    #[serde(skip)]
    pub crossover: Option<Crossover>,
    /// What each vertex is averaged with.
    pub averaging: Averaging,
    /// So many plain iterations of averaging; `None` runs it to convergence.
    pub iterations: Option<u32>,
    /// An automorphism that the drawing must show as a translation. It implies the spectral method.
    pub automorphism: Option<Permutation>,
    /// The two planes to draw from, as indices into [`list_planes`](crate::tasks::Drawer::list_planes). It
    /// implies the spectral method.
    pub planes: Option<[usize; 2]>,
    /// The generators whose edges decide the layout, with commas between them, or `auto`. All other edges are added to
    /// the drawing of those.
    pub layout_by: Option<String>,
    /// Whether the weights of the edges count: in the Laplacian, and in the distances of a drawing.
    pub weights: bool,
    /// Whether it is the normalised Laplacian.
    pub normalised: bool,
    /// The same input, seed and backend give the same drawing, on any number of threads.
    pub seed: u64,
    /// The time for each graph, after which its verdict is unknown.
    pub time_limit: Option<Duration>,
    /// Cancellation and progress.
    #[serde(skip)]
    pub control: Control,
}

impl Options {
    /// A line for the user, if `subject` has weights that these options leave out.
    pub fn note_on_weights(&self, subject: &Subject) -> Option<&'static str> {
        subject
            .weights_other_than_one()
            .filter(|_| !self.weights)
            .map(|_| WEIGHTS_LEFT_OUT.as_str())
    }

    /// That line, and one if the spectral method would place only one component of `subject`.
    pub fn notes_on(&self, subject: &Subject) -> Vec<String> {
        let on_components = (self.is_spectral() && !subject.graph.is_connected()).then(|| {
            let count = subject.graph.breadth_first_forest().tree_count();
            format!(
                "the graph has {count} components, and the spectral method places only the largest; \
                 {} leaves out the others", Setting::LargestComponent
            )
        });
        self.note_on_weights(subject).map(String::from).into_iter().chain(on_components).collect()
    }

    /// The Laplacian that they ask for.
    pub(crate) fn laplacian(&self, subject: &Subject) -> Result<Laplacian, Error> {
        subject.check_listed()?;
        let plain = if self.weights {
            Laplacian::weighted(subject)?
        } else {
            Laplacian::new(&subject.graph)
        };
        Ok(if self.normalised { plain.normalised() } else { plain })
    }

    /// Whether they ask for the spectral method, which ignores a given embedding.
    pub fn is_spectral(&self) -> bool {
        self.method == Method::Spectral || self.automorphism.is_some() || self.planes.is_some()
    }
}
