//! The graphs that `bench` makes, by size and seed. The right answer for each is known.

use clap::ValueEnum;
use toroidal::core::check_size;
use toroidal::core::unstable::random;
use toroidal::{Graph, Subject, named};

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Family {
    /// The square lattice, as a map
    Grid,
    /// The triangular lattice, as a map
    Tri,
    /// The honeycomb, as a map
    Hex,
    /// A random triangulation, as a map
    Mesh,
    /// The square lattice as a relabelled graph
    BareGrid,
    /// A three-coloured honeycomb as a relabelled graph; it is an xyz graph
    BareHex,
    /// A random triangulation as a relabelled graph
    BareMesh,
    /// A digraph with one source and one sink: a square grid, directed up and to the right
    Dag,
}

impl Family {
    /// A member with about so many vertices.
    pub(super) fn member(self, size: usize, seed: u64, limit: u64) -> Result<Subject, Failure> {
        check_size(size as u128, 3 * size as u128, limit).map_err(Failure::new)?;
        let side =
            |share: f64, least: usize| ((size as f64 / share).sqrt().round() as usize).max(least);
        let (n, by_name) = (side(1.0, 3), |name: &str, n: usize| {
            named(&format!("{name}:{n},{n}"), limit).map_err(Failure::new)
        });
        let bare = |subject: Subject| Subject::from(random::relabelled(&subject.graph, seed));
        let mesh = || {
            let embedding =
                random::triangulation(n, n, n * n, seed).map_err(Failure::new)?.embedding();
            let Ok(toroidal::Embedding::Map(map)) = embedding else {
                return Err(Failure::new("the triangles make no map"));
            };
            Ok(Subject::from(map))
        };
        match self {
            Self::Grid => by_name("grid", n),
            Self::Tri => by_name("tri", n),
            Self::Hex => by_name("hex", side(2.0, 3)),
            Self::Mesh => mesh(),
            Self::BareGrid => by_name("grid", n).map(bare),
            Self::BareHex => by_name("hex", 3 * side(18.0, 1)).map(bare),
            Self::BareMesh => mesh().map(bare),
            Self::Dag => {
                let arcs = (0..n * n).flat_map(|v| {
                    [(v % n + 1 < n).then_some((v, v + 1)), (v + n < n * n).then_some((v, v + n))]
                });
                Ok(Graph::new(n * n, arcs.flatten()).map_err(Failure::new)?.into())
            }
        }
    }

    /// The verdicts that every member has, of those that are known.
    pub(super) fn verdicts(self) -> &'static [&'static str] {
        match self {
            Self::Dag => &["planar", "upward", "not-xyz"],
            Self::Hex => &["toroidal"],
            Self::BareHex => &["toroidal", "xyz"],
            _ => &["toroidal", "not-xyz"],
        }
    }
}
