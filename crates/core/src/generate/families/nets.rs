//! Periodic nets that have a name: the eleven Archimedean tilings, and three more that physicists use.

use crate::unstable::{Crystal, Node};
use crate::{Error, Net, Point};

/// A net in which each node is joined to its nearest neighbours.
struct Named {
    /// The second is its symbol in the Reticular Chemistry Structure Resource, if it has one.
    names: &'static [&'static str],
    group: &'static str,
    /// One node of each orbit, with its degree.
    nodes: &'static [(Point, usize)],
}

const THIRDS: Point = [1.0 / 3.0, 2.0 / 3.0];

#[rustfmt::skip]
const NETS: &[Named] = &[
    Named { names: &["square-lattice", "sql"], group: "p4mm", nodes: &[([0.0, 0.0], 4)] },
    Named { names: &["triangular-lattice", "hxl"], group: "p6mm", nodes: &[([0.0, 0.0], 6)] },
    Named { names: &["honeycomb", "hcb"], group: "p6mm", nodes: &[(THIRDS, 3)] },
    Named { names: &["kagome", "kgm"], group: "p6mm", nodes: &[([0.5, 0.0], 4)] },
    Named { names: &["truncated-square", "fes"], group: "p4mm", nodes: &[([0.2929, 0.0], 3)] },
    Named { names: &["truncated-hexagonal", "hca"], group: "p6mm", nodes: &[([0.4226, 0.8452], 3)] },
    Named { names: &["rhombitrihexagonal", "htb"], group: "p6mm", nodes: &[([0.2113, 0.4226], 4)] },
    Named { names: &["truncated-trihexagonal", "fxt"], group: "p6mm", nodes: &[([0.4553, 0.1220], 3)] },
    Named { names: &["snub-square", "tts"], group: "p4gm", nodes: &[([0.1830, 0.6830], 5)] },
    Named { names: &["snub-hexagonal", "fsz"], group: "p6", nodes: &[([3.0 / 7.0, 1.0 / 7.0], 5)] },
    Named { names: &["elongated-triangular", "cem"], group: "c2mm", nodes: &[([0.0, 0.1340], 5)] },
    Named { names: &["dice", "kgd"], group: "p6mm", nodes: &[([0.0, 0.0], 6), (THIRDS, 3)] },
    Named { names: &["cairo", "mcm"], group: "p4gm", nodes: &[([0.0, 0.0], 4), ([0.1372, 0.6372], 3)] },
    Named { names: &["lieb"], group: "p4mm", nodes: &[([0.0, 0.0], 4), ([0.5, 0.0], 2)] },
];

/// The names of the nets.
pub fn net_names() -> impl Iterator<Item = &'static str> {
    NETS.iter().flat_map(|own| own.names).copied()
}

pub(super) fn find(name: &str) -> Option<Result<Net, Error>> {
    let named = NETS.iter().find(|own| own.names.contains(&name))?;
    // Only a rectangular cell is free in its shape.
    let cell = (named.group == "c2mm").then(|| [1.0, 2.0 + 3f64.sqrt(), 90.0]);
    let node = |&(place, degree): &(Point, usize)| Node { name: String::new(), place, degree };
    Some(
        Crystal {
            group: named.group.into(),
            cell,
            nodes: named.nodes.iter().map(node).collect(),
            edges: Vec::new(),
        }
        .net(),
    )
}
