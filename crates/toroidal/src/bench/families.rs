//! The graphs that `bench` makes, by size and seed. The right answer for each is known.

use toroidal_core::unstable::{named_unlisted, random};
use toroidal_core::{Error, Graph, Subject, check_size, named, named_enum};

named_enum! {
    /// A family of graphs of any size.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Family {
        /// The square lattice, as a map
        Grid = "grid",
        /// The triangular lattice, as a map
        Tri = "tri",
        /// The honeycomb, as a map
        Hex = "hex",
        /// A random triangulation, as a map
        Mesh = "mesh",
        /// The square lattice as a relabelled graph
        BareGrid = "bare-grid",
        /// A three-coloured honeycomb as a relabelled graph; it is an xyz graph
        BareHex = "bare-hex",
        /// A random triangulation as a relabelled graph
        BareMesh = "bare-mesh",
        /// A digraph with one source and one sink: a square grid, directed up and to the right
        Dag = "dag",
        /// The largest symmetric group within the size, by a shift and an exchange; it is not listed
        Lrx = "lrx",
        /// The same by reversals of prefixes
        Pancake = "pancake",
    }
}

impl Family {
    /// A member with about `size` vertices, if its vertices and edges number at most `limit`.
    pub fn member(self, size: usize, seed: u64, limit: u64) -> Result<Subject, Error> {
        if matches!(self, Self::Lrx | Self::Pancake) {
            let fits = |&degree: &u128| (1..=degree).product::<u128>() <= size as u128;
            let degree = (3..=20).take_while(fits).last().unwrap_or(3);
            return named_unlisted(&format!("{self}:{degree}"), None, limit);
        }
        check_size(size as u128, 3 * size as u128, limit)?;
        let side =
            |share: f64, least: usize| ((size as f64 / share).sqrt().round() as usize).max(least);
        let n = side(1.0, 3);
        let by_name = |name: &str, n: usize| named(&format!("{name}:{n},{n}"), limit);
        let bare = |subject: Subject| Subject::from(random::relabelled(&subject.graph, seed));
        let mesh = || {
            let map = random::triangulation(n, n, n * n, seed)?.map();
            Ok(Subject::from(map.map_err(|_| Error::BadMap("the triangles make no map".into()))?))
        };
        match self {
            Self::Grid => by_name("grid", n),
            Self::Tri => by_name("tri", n),
            Self::Hex => by_name("hex", side(2.0, 3)),
            Self::Mesh => mesh(),
            Self::BareGrid => by_name("grid", n).map(bare),
            Self::BareHex => by_name("hex", 3 * side(18.0, 1)).map(bare),
            Self::BareMesh => mesh().map(bare),
            _ => {
                let arcs = (0..n * n).flat_map(|v| {
                    [(v % n + 1 < n).then_some((v, v + 1)), (v + n < n * n).then_some((v, v + n))]
                });
                Ok(Graph::new(n * n, arcs.flatten())?.into())
            }
        }
    }

    /// The verdicts that every member has, of those that are known.
    pub fn verdicts(self) -> &'static [&'static str] {
        match self {
            Self::Dag => &["planar", "upward", "not-xyz"],
            Self::Hex => &["toroidal"],
            Self::Lrx | Self::Pancake => &[],
            Self::BareHex => &["toroidal", "xyz"],
            _ => &["toroidal", "not-xyz"],
        }
    }
}
