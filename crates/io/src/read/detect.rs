//! Tells a format by its content, since extensions vary and a pipe has none.

use std::str::FromStr;

use super::graph6;
use super::text::is_content;

/// A format that graphs are read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Two labels on each line.
    Edges,
    /// Lists of faces: `name=[[1,2,3],...]`, or one face on each line.
    Faces,
    /// Permutation groups as GAP prints them, for their Cayley graphs.
    Gap,
    /// graph6, sparse6 or digraph6.
    Graph6,
    /// Our drawings and embeddings.
    Json,
    /// Wavefront OBJ.
    Obj,
    /// The Object File Format.
    Off,
}

impl Format {
    /// Each format with the name that selects it.
    pub const NAMES: &[(&str, Format)] = &[
        ("edges", Self::Edges),
        ("faces", Self::Faces),
        ("gap", Self::Gap),
        ("graph6", Self::Graph6),
        ("json", Self::Json),
        ("obj", Self::Obj),
        ("off", Self::Off),
    ];

    pub(super) fn of(head: &str) -> Self {
        let lines =
            head.split(['\n', '\r']).map(str::trim).filter(|line| is_content(line.as_bytes()));
        let first = lines.clone().next().unwrap_or("");
        let squeezed: String = lines.clone().flat_map(str::split_whitespace).take(500).collect();
        let after_name = squeezed.split_once('=').map_or(&*squeezed, |(_, rest)| rest);
        let is_code = graph6::has_only_its_letters(first);
        if is_off_header(first) {
            Self::Off
        } else if graph6::is_valid(first) || first.starts_with(">>") {
            Self::Graph6
        } else if ["Group(", "[("]
            .iter()
            .any(|start| after_name.starts_with(start) || squeezed.starts_with(start))
        {
            Self::Gap
        } else if squeezed.starts_with("{\"") || squeezed == "{}" {
            Self::Json
        } else if [&*squeezed, after_name].iter().any(|s| s.starts_with("[["))
            && squeezed.contains(',')
        {
            Self::Faces
        } else if lines.clone().any(is_obj_vertex) && is_obj_statement(first) {
            Self::Obj
        } else if is_code && !lines.clone().any(|line| line.contains([' ', '\t', ',', ';'])) {
            Self::Graph6
        } else {
            Self::Edges
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, format)| format).ok_or_else(|| {
            let names: Vec<&str> = Self::NAMES.iter().map(|&(name, _)| name).collect();
            format!("the formats are {}", names.join(", "))
        })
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
