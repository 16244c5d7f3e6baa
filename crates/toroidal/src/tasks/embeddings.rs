//! All embeddings of a graph on one surface, and the number of its rotation systems of each genus.

use std::time::Duration;

use toroidal_core::unstable::{Surfaces, all_maps, genus_distribution};
use toroidal_core::{Control, Graph, Map, MapDescription, Stopped};

use crate::Error;
use crate::reason::Reason;

/// The search keeps a list of choices for each edge, and so takes no more.
const MOST_EDGES: usize = 10_000;
/// A list ends when its embeddings have so many edges in all.
const MOST_LISTED: usize = 1 << 23;

/// A map that was found before is described for so long, even if the time is up.
const OVERTIME: Duration = Duration::from_millis(200);

type Described = Vec<(Map, MapDescription)>;

/// At `most` so many embeddings with this `genus`, up to isomorphism and reflection, the most symmetric first. With them comes why they are
/// not all, if they are not.
pub(super) fn listed(
    graph: &Graph,
    surfaces: Surfaces,
    genus: usize,
    most: usize,
    control: &Control,
) -> Result<(Described, Option<Reason>), Error> {
    if graph.edge_count() > MOST_EDGES {
        return Err(Error::refusal(format!(
            "all embeddings are listed for a graph of at most {MOST_EDGES} edges"
        )));
    }
    let (mut all, mut reason) = (Vec::new(), None);
    for found in all_maps(graph, surfaces, genus, control).take(most) {
        let described =
            found.map(|map| (map.describe(control), map)).ok().filter(|own| !own.0.is_cut_short);
        let Some((description, map)) = described else {
            reason = Some(Reason::stopped(control));
            break;
        };
        if all.len() * (graph.edge_count() + 20) >= MOST_LISTED {
            reason = Some(Reason::TooMany);
            break;
        }
        all.push((map, description));
        control.report("embeddings", None);
    }
    all.sort_by_key(|own| std::cmp::Reverse(own.1.automorphisms));
    Ok((all, reason))
}

/// A map that is `known` stands in for a list that has not got so far.
pub(super) fn or_known(all: Described, known: &Map, genus: usize, control: &Control) -> Described {
    if !all.is_empty() || known.genus() != genus || !known.graph().is_connected() {
        return all;
    }
    vec![(known.clone(), known.describe(&control.overtime(Some(OVERTIME))))]
}

/// In decimal digits, since they soon outgrow any type of integer.
pub(super) fn distribution(graph: &Graph, control: &Control) -> Result<Vec<String>, Reason> {
    let counts = genus_distribution(graph, control).map_err(|Stopped| Reason::stopped(control))?;
    Ok(counts.ok_or(Reason::TooMany)?.iter().map(ToString::to_string).collect())
}
