//! Graphs for other programs, and what each format cannot hold.

use std::io::{self, Write};

use toroidal_core::Setting::Simplify;
use toroidal_core::{Drawing, Embedding, Map, Subject, Table, Vertex};

use super::eigenvectors::Eigenvectors;
use super::escape::field_text;
use super::{codes, edge_list, markup};
use crate::formula::is_formula;
use crate::{FileKind, Report};

const FORMULAS: &str = "labels that begin like a formula, which get an apostrophe";

/// Numbers that a CSV file holds in place of the edges.
#[derive(Clone, Copy, Debug)]
pub(super) enum Counts<'a> {
    Layers(&'a [u64]),
    Eigenvalues(&'a [(f64, u64)]),
}

impl Counts<'_> {
    fn write_csv(self, mut out: impl Write) -> io::Result<()> {
        match self {
            Self::Layers(layers) => {
                writeln!(out, "distance,vertices")?;
                (0..)
                    .zip(layers)
                    .try_for_each(|(distance, size)| writeln!(out, "{distance},{size}"))
            }
            Self::Eigenvalues(distinct) => {
                writeln!(out, "eigenvalue,multiplicity")?;
                distinct.iter().try_for_each(|(value, times)| writeln!(out, "{value:?},{times}"))
            }
        }
    }
}

/// A graph, with all that a file of [data](FileKind::is_data) may hold of it.
#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    pub(super) subject: &'a Subject,
    pub(super) drawing: Option<&'a Drawing>,
    pub(crate) map: Option<&'a Map>,
    /// Whether the drawing was certified, so that it shows a map of its own.
    pub(super) is_crossing_free: bool,
    pub(super) eigenvectors: Option<Eigenvectors<'a>>,
    pub(super) counts: Option<Counts<'a>>,
    /// Whether it goes under a plain header of planar_code.
    pub(crate) is_big_endian: bool,
}

/// The graph with its positions, and with the map that the drawing shows or else the given one.
impl<'a> From<Report<'a>> for Data<'a> {
    fn from(report: Report<'a>) -> Self {
        let is_crossing_free = report.checked().is_crossing_free;
        let map = report.embedding(is_crossing_free).map(Embedding::map);
        Self { drawing: Some(report.drawing), map, is_crossing_free, ..Self::new(report.subject) }
    }
}

impl<'a> Data<'a> {
    /// The graph of `subject`, with the embedding or drawing that came with it.
    pub fn new(subject: &'a Subject) -> Self {
        let map = subject.embedding.as_ref().map(Embedding::map);
        Self {
            subject,
            drawing: subject.drawing.as_ref(),
            map,
            is_crossing_free: false,
            eigenvectors: None,
            counts: None,
            is_big_endian: false,
        }
    }

    /// The graph of `subject`, with this `map` of it.
    pub fn of_map(subject: &'a Subject, map: &'a Map) -> Self {
        Self { drawing: None, map: Some(map), ..Self::new(subject) }
    }

    /// The same with eigenpairs, which CSV and npy files then hold in place of the edges.
    pub fn with_eigenvectors(self, values: &'a [f64], vectors: &'a [Table<Vertex, f64>]) -> Self {
        Self { eigenvectors: Some(Eigenvectors { values, vectors }), ..self }
    }

    /// The same with the sizes of its layers, which a CSV file then holds in place of the edges.
    pub fn with_layers(self, layers: &'a [u64]) -> Self {
        Self { counts: Some(Counts::Layers(layers)), ..self }
    }

    /// The same with its `distinct` eigenvalues and their multiplicities, likewise.
    pub fn with_eigenvalues(self, distinct: &'a [(f64, u64)]) -> Self {
        Self { counts: Some(Counts::Eigenvalues(distinct)), ..self }
    }

    /// What a file that begins with this graph must begin with. Sage reads planar_code only under its
    /// plain header, which does where each number takes one byte.
    pub fn header(&self, kind: FileKind) -> &'static [u8] {
        let is_small = self.subject.graph.vertex_count() <= codes::MOST_IN_BYTES;
        if kind == FileKind::PlanarCode && is_small { codes::PLAIN_HEADER } else { kind.header() }
    }

    /// Writes it, without the [header](FileKind::header) of the file. Fails if the file would hold
    /// another graph, as graph6 would without a loop.
    pub fn write(&self, kind: FileKind, mut out: impl Write) -> io::Result<()> {
        if let (FileKind::Csv, Some(counts)) = (kind, self.counts) {
            return counts.write_csv(out);
        }
        self.subject.check_listed().map_err(io::Error::other)?;
        let graph = &self.subject.graph;
        match kind {
            FileKind::Csv if let Some(own) = self.eigenvectors => own.write_csv(self.subject, out),
            FileKind::Npy if let Some(own) = self.eigenvectors => own.write_npy(self.subject, out),
            FileKind::Npy => Err(kind.cannot_hold("a graph, but only eigenvectors")),
            FileKind::Graph6 if !graph.is_simple() => {
                let what =
                    format!("loops or parallel edges; use .s6, or drop them with {Simplify}");
                Err(kind.cannot_hold(&what))
            }
            FileKind::Graph6 | FileKind::Digraph6 => codes::write_matrix(self.subject, kind, out),
            FileKind::Sparse6 => out.write_all(&crate::sparse6::sparse6(graph)),
            FileKind::PlanarCode => {
                match (self.map, self.drawing.filter(|_| self.is_crossing_free)) {
                    (Some(map), _) if map.is_orientable() => {
                        codes::write_planar(map, self.is_big_endian, out)
                    }
                    (Some(_), _) => Err(kind.cannot_hold("a surface that is not orientable")),
                    (None, Some(drawing)) => {
                        codes::write_planar(&drawing.map(), self.is_big_endian, out)
                    }
                    (None, None) => Err(kind.cannot_hold("a graph that has no embedding")),
                }
            }
            FileKind::Dot => markup::write_dot(self.subject, self.drawing, out),
            FileKind::GraphMl => markup::write_graphml(self.subject, self.drawing, out),
            FileKind::Edges | FileKind::Csv => edge_list::write(self.subject, kind, out),
            other => Err(other.cannot_hold("a graph without a drawing")),
        }
    }

    /// What a file of this kind leaves out, in words.
    pub fn losses(&self, kind: FileKind) -> Vec<&'static str> {
        use FileKind::{Csv, Digraph6, Dot, Edges, Graph6, GraphMl, PlanarCode, Sparse6};
        let Subject { graph, labels, is_directed, colouring, points, .. } = self.subject;
        let any_label = |is_odd: &dyn Fn(usize, &str) -> bool| {
            !labels.are_numbers() && graph.vertices().any(|v| is_odd(v.index(), &labels.get(v)))
        };
        if self.counts.is_some() && kind == Csv {
            return Vec::new();
        } else if self.eigenvectors.is_some() && kind.holds_eigenvectors() {
            let is_changed = kind == Csv && any_label(&|_, label| is_formula(label));
            return Vec::from_iter(is_changed.then_some(FORMULAS));
        }
        let is_code = matches!(kind, Graph6 | Sparse6 | Digraph6 | PlanarCode);
        let has_labels =
            || [0, 1].iter().all(|first| any_label(&|v, label| label != (v + first).to_string()));
        let losses = [
            (is_code && has_labels(), "the labels"),
            (is_code && kind != Digraph6 && *is_directed, "the directions"),
            (kind != PlanarCode && self.map.is_some(), "the embedding"),
            (
                kind == PlanarCode && !graph.is_simple(),
                "which ends of loops and parallel edges belong together",
            ),
            (!matches!(kind, Dot | GraphMl) && self.drawing.is_some(), "the positions"),
            (points.is_some(), "the points"),
            (is_code && self.subject.weights_other_than_one().is_some(), "the weights"),
            (
                !matches!(kind, Dot | GraphMl) && !self.subject.attributes.is_empty(),
                "the attributes of the vertices",
            ),
            (
                !matches!(kind, Dot | GraphMl) && !self.subject.edge_styles.is_empty(),
                "the styles of the edges",
            ),
            (kind != GraphMl && colouring.is_some(), "the colours of the edges"),
            (
                matches!(kind, Edges | Csv) && graph.vertices().any(|v| graph.degree(v) == 0),
                "vertices with no edge",
            ),
            (
                matches!(kind, Edges | Csv)
                    && any_label(&|_, label| field_text(label, kind == Csv) != label),
                "control characters in labels",
            ),
            (kind == Csv && any_label(&|_, label| is_formula(label)), FORMULAS),
        ];
        losses
            .into_iter()
            .filter(|&(is_lost, _)| is_lost && kind.is_data())
            .map(|(_, what)| what)
            .collect()
    }
}
