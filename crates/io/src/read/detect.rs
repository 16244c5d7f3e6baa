//! Tells a text format by its content, since extensions vary and a pipe has none.

use super::text::is_content;
use super::{dimacs, dot, gml, graph6, lists, matrix, rotations};

toroidal_core::named_enum! {
    /// A format that graphs are read in.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Format {
        /// Adjacency lists, `1: 2 3`, as House of Graphs and nauty's showg write them.
        Adjacency = "adjacency",
        /// DIMACS: `p edge`, and a line for each edge or arc.
        Dimacs = "dimacs",
        /// Graphviz's DOT.
        Dot = "dot",
        /// plantri's binary rotations by edge.
        EdgeCode = "edge_code",
        /// Two labels on each line.
        Edges = "edges",
        /// Lists of faces: `name=[[1,2,3],...]`, or one face on each line.
        Faces = "faces",
        /// Permutation groups as GAP prints them, for their Cayley graphs.
        Gap = "gap",
        /// The Graph Modelling Language.
        Gml = "gml",
        /// graph6, sparse6 or digraph6.
        Graph6 = "graph6",
        /// GraphML.
        GraphMl = "graphml",
        /// The text format of Groups & Graphs.
        GroupsAndGraphs = "groups-and-graphs",
        /// Our drawings and embeddings.
        Json = "json",
        /// An adjacency matrix, a row on each line.
        Matrix = "matrix",
        /// Matrix Market.
        MatrixMarket = "mtx",
        /// Binary lists of higher neighbours.
        MultiCode = "multi_code",
        /// Wavefront OBJ.
        Obj = "obj",
        /// The Object File Format.
        Off = "off",
        /// Binary rotations by neighbour.
        PlanarCode = "planar_code",
        /// plantri's ASCII.
        Plantri = "plantri",
        /// The integer points of an xyz graph, one on each line. It is never guessed.
        Points = "points",
    }
    error = String, |error| error.to_string()
}

impl Format {
    /// Whether the order of the two ends of an edge is the user's own, even where the file does not
    /// say that it is directed.
    pub fn orders_ends(self) -> bool {
        matches!(self, Self::Edges | Self::Json)
    }

    pub(super) fn is_binary(self) -> bool {
        matches!(self, Self::PlanarCode | Self::EdgeCode | Self::MultiCode)
    }

    pub(super) fn of(head: &str) -> Self {
        let lines = head
            .split(['\n', '\r'])
            .map(str::trim_ascii)
            .filter(|line| is_content(line.as_bytes()));
        let first = lines.clone().next().unwrap_or("");
        let squeezed: String = lines.clone().flat_map(str::split_whitespace).take(500).collect();
        let after_name = squeezed.split_once('=').map_or(&*squeezed, |(_, rest)| rest);
        let begins = |starts: &[&str]| {
            starts.iter().any(|start| after_name.starts_with(start) || squeezed.starts_with(start))
        };
        let after_fence = head.trim_start().strip_prefix(super::text::FENCE);
        let unfenced = after_fence.and_then(|rest| rest.split_once('\n')).map_or(head, |cut| cut.1);
        let tests: [(Self, &dyn Fn() -> bool); 16] = [
            (Self::MatrixMarket, &|| head.lines().take(20).any(matrix::is_market_banner)),
            (Self::Off, &|| is_off_header(first)),
            (Self::GroupsAndGraphs, &|| {
                lines.clone().take(2).any(|line| line == "&Graph")
                    && (first == "$" || first == "&Graph")
            }),
            (Self::Graph6, &|| graph6::is_valid(first) || first.starts_with(">>")),
            (Self::GraphMl, &|| {
                ["<?xml", "<graphml", "<!--", "<!DOCTYPE"]
                    .iter()
                    .any(|start| first.starts_with(start))
            }),
            (Self::Dot, &|| dot::begins(unfenced)),
            (Self::Gml, &|| gml::begins(unfenced)),
            (Self::Gap, &|| begins(&["Group(", "[("])),
            (Self::Json, &|| squeezed.starts_with("{\"") || squeezed == "{}"),
            (Self::Faces, &|| begins(&["[["]) && squeezed.contains(',')),
            (Self::Obj, &|| lines.clone().any(is_obj_vertex) && is_obj_statement(first)),
            (Self::Dimacs, &|| {
                let statements = lines.clone().filter(|line| !dimacs::is_comment(line));
                statements.take(5).any(|line| dimacs::problem(line).is_some())
            }),
            (Self::Plantri, &|| rotations::is_ascii_map(first)),
            (Self::Adjacency, &|| lists::are_adjacency_lists(lines.clone())),
            (Self::Matrix, &|| {
                matrix::are_rows(lines.clone(), head.len() >= super::source::HEAD / 2)
            }),
            (Self::Graph6, &|| {
                graph6::has_only_its_letters(first)
                    && !lines.clone().any(|line| line.contains([' ', '\t', ',', ';']))
            }),
        ];
        tests.iter().find(|(_, fits)| fits()).map_or(Self::Edges, |&(format, _)| format)
    }
}

pub(super) fn is_off_header(line: &str) -> bool {
    let mut words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
    let prefix = words.next().and_then(|word| word.strip_suffix("OFF"));
    let counts: Vec<bool> = words.map(|word| word.parse::<u64>().is_ok()).collect();
    prefix.is_some_and(|prefix| prefix.len() <= 5 && prefix.chars().all(|c| "STCN4".contains(c)))
        && (counts.is_empty() || counts == [true; 3])
}

fn is_obj_vertex(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next() == Some("v") && words.take_while(|word| word.parse::<f64>().is_ok()).count() >= 3
}

fn is_obj_statement(line: &str) -> bool {
    let keyword = line.split_whitespace().next().unwrap_or("");
    ["v", "vt", "vn", "o", "g", "s", "mtllib", "usemtl"].contains(&keyword)
}
