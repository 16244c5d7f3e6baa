//! The first things to know about a graph: its size, its components, its girth and its diameter; and what its map or
//! its net is.

use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{diameter, girth, is_bipartite};
use toroidal_core::{Control, MapDescription, Net, Setting, Stopped, Subject};

use crate::answer::{Answer, Place, Status, TaskResult, UNKNOWN};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions};
use crate::reason::Reason;
use crate::summary::{counted, faces_by_length, write_object};
use crate::{AsSubject, Error};

/// The terms of a coordination sequence that are given, and the different sequences that a summary shows.
const TERMS: usize = 10;
const MOST_SHOWN: usize = 20;
/// Graphs can be kept by these fields. The first six need no map, and the last needs a net.
const FIELDS: [&str; 14] = [
    "vertices",
    "edges",
    "components",
    "bipartite",
    "girth",
    "diameter",
    "euler",
    "orientable",
    "faces",
    "automorphisms",
    "regular",
    "edge_width",
    "face_width",
    "plane_group",
];

/// The task has no options yet.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InfoOptions {}

/// Some numbers of a graph. Directions and weights do not count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct InfoResult {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: usize,
    /// The number of components.
    pub components: usize,
    /// Whether it has no odd cycle.
    pub bipartite: bool,
    /// The number of edges of a shortest cycle; `None` for a forest, or if it was not found in time.
    pub girth: Option<usize>,
    /// The greatest distance; `None` unless there is just one component, or if it was not found in time.
    pub diameter: Option<usize>,
    /// The invariants of the map that came with it, or that its drawing shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<MapDescription>,
    /// Those of its periodic net.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub net: Option<NetDescription>,
    /// Why something was not found, if it was not.
    #[serde(skip)]
    pub interruption: Option<Reason>,
}

/// Some invariants of a periodic net. They do not depend on its basis.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NetDescription {
    /// The symbol of its group of automorphisms, such as `p4gm`. `None` if the infinite net is not connected, or if vertices or
    /// edges coincide in its barycentric placement: the group need not be a plane group then.
    pub plane_group: Option<&'static str>,
    /// For each vertex of a cell, the numbers of vertices at the distances from 1 to 10. `None` if they are in the millions.
    pub coordination: Option<Vec<Vec<usize>>>,
}

impl NetDescription {
    fn new(net: &Net, control: &Control) -> Result<Self, Stopped> {
        let plane_group = net.placement(control)?.plane_group(control)?;
        Ok(Self { plane_group, coordination: net.coordination_sequences(TERMS, control)? })
    }
}

impl fmt::Display for NetDescription {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lack = "not known, as the net falls apart, or parts of it coincide in its barycentric placement";
        write!(out, "plane group {}", self.plane_group.unwrap_or(lack))?;
        let mut counts = std::collections::BTreeMap::new();
        self.coordination.iter().flatten().for_each(|own| *counts.entry(own).or_insert(0) += 1);
        for (sequence, &count) in counts.iter().take(MOST_SHOWN) {
            let terms = Vec::from_iter(sequence.iter().map(usize::to_string)).join(", ");
            write!(
                out,
                "\n  coordination sequence of {}: {terms}",
                counted(count, "vertex", "vertices")
            )?;
        }
        if counts.len() > MOST_SHOWN {
            write!(out, "\n  and {} more", counts.len() - MOST_SHOWN)
        } else {
            Ok(())
        }
    }
}

impl Drawer {
    /// Those numbers of `graph`, as far as the time allows.
    pub fn info(&self, graph: &impl AsSubject) -> Result<InfoResult, Error> {
        let subject = graph.as_subject()?;
        subject.check_listed()?;
        let (Subject { graph, symmetries, .. }, control) = (&*subject, self.control());
        let forest = graph.breadth_first_forest();
        let (components, bipartite) = (forest.tree_count(), is_bipartite(graph, &forest));
        let (girth, diameter) = rayon::join(
            || girth(graph, bipartite, symmetries, &control),
            || {
                (components == 1)
                    .then(|| diameter(graph, symmetries, self.options.seed, &control))
                    .transpose()
            },
        );
        let map = subject.map().map(|map| map.describe(&control));
        let net = subject.net.as_ref().map(|net| NetDescription::new(net, &control)).transpose();
        let is_stopped = girth.is_err()
            || diameter.is_err()
            || net.is_err()
            || map.as_ref().is_some_and(|own| own.is_cut_short);
        Ok(InfoResult {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            components,
            bipartite,
            girth: girth.unwrap_or_default(),
            diameter: diameter.unwrap_or_default(),
            map,
            net: net.unwrap_or_default(),
            interruption: is_stopped.then(|| Reason::stopped(&control)),
        })
    }
}

impl Question for InfoOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.info(&*subject)?;
        Ok(Answer::new(subject, result))
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        Ok(None)
    }

    fn kept_fields(&self) -> &'static [&'static str] {
        &FIELDS
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        let is_bare = subject.embedding.is_none() && subject.drawing.is_none();
        let lacks =
            |field: &str| if field == "plane_group" { subject.net.is_none() } else { is_bare };
        let missing = FIELDS[6..].iter().find(|field| lacks(field) && shared.keeps_by(field));
        let missing = missing.map(|field| {
            format!("a bare graph has no {field}, so {} passes over it", Setting::Keep)
        });
        let left_out = [
            (subject.is_directed, "directions"),
            (subject.weights_other_than_one().is_some(), "weights"),
        ];
        let note = |(_, what)| format!("the {what} of the edges are left out");
        left_out.into_iter().filter(|&(has_them, _)| has_them).map(note).chain(missing).collect()
    }
}

impl TaskResult for InfoResult {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        write_object(self, subject, self.interruption.as_ref(), out)
    }

    fn status(&self) -> Status {
        if self.interruption.is_some() { Status::Unknown } else { Status::Answered }
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(place.titled(self))
    }
}

impl fmt::Display for InfoResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |value: Option<usize>, exists: bool| match value {
            Some(number) => number.to_string(),
            None => if exists { UNKNOWN } else { "none" }.into(),
        };
        write!(
            out,
            "{}, {}, {}; {}bipartite; girth {}; diameter {}",
            counted(self.vertices as u64, "vertex", "vertices"),
            counted(self.edges as u64, "edge", "edges"),
            counted(self.components as u64, "component", "components"),
            if self.bipartite { "" } else { "not " },
            words(self.girth, self.edges + self.components > self.vertices),
            words(self.diameter, self.components == 1),
        )?;
        if let Some(map) = &self.map {
            let kind = if map.orientable { "orientable" } else { "non-orientable" };
            write!(
                out,
                "\nmap: {kind}, Euler characteristic {}; {}",
                map.euler,
                faces_by_length(&map.face_lengths)
            )?;
            match map.automorphisms {
                None if !map.is_cut_short => write!(
                    out,
                    "\n  automorphisms and widths are given for a connected map with edges"
                )?,
                _ => write!(out, "\n  {map}")?,
            }
        }
        self.net.iter().try_for_each(|net| write!(out, "\nnet: {net}"))?;
        self.interruption.iter().try_for_each(|reason| write!(out, "\nreason: {reason}"))
    }
}
