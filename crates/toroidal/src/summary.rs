//! What all results share in showing themselves: a few lines for people, and JSON through serde.

use std::collections::BTreeMap;
use std::fmt;

use toroidal_core::{Graph, Map, Subject};
use toroidal_io::printable;

/// Such as "1 graph" or "7 graphs".
pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

pub(crate) fn size(graph: &Graph) -> String {
    let vertices = counted(graph.vertex_count() as u64, "vertex", "vertices");
    format!("{vertices}, {}", counted(graph.edge_count() as u64, "edge", "edges"))
}

/// The first lines about `subject`: its name, the verdict, its size and the reason.
pub(crate) fn headline(
    subject: &Subject,
    verdict: impl fmt::Display,
    reason: Option<&str>,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if let Some(name) = &subject.name {
        write!(out, "{}: ", printable(name))?;
    }
    write!(out, "{verdict}; {}", size(&subject.graph))?;
    reason.map_or(Ok(()), |reason| write!(out, "\nreason: {}", printable(reason)))
}

/// The graph of `subject` with its names and nothing else, which a result can keep at no cost.
pub(crate) fn names_of(subject: &Subject) -> Subject {
    let mut names = Subject::from(subject.graph.clone()).with_labels(subject.labels.clone());
    names.name.clone_from(&subject.name);
    (names.is_directed, names.edge_styles) = (subject.is_directed, subject.edge_styles.clone());
    (names.weights, names.attributes) = (subject.weights.clone(), subject.attributes.clone());
    names
}

/// Writes the fields of a `result` as one line of JSON, with the name of its `subject`. After an `interruption`, its
/// verdict is unknown.
pub(crate) fn write_object(
    result: &impl serde::Serialize,
    subject: &Subject,
    interruption: Option<&crate::reason::Reason>,
    out: &mut dyn std::io::Write,
) -> std::io::Result<()> {
    let mut object = serde_json::json!(result);
    subject.name.iter().for_each(|name| object["name"] = name.as_str().into());
    if let Some(reason) = interruption {
        object["verdict"] = toroidal_core::Verdict::Unknown.as_str().into();
        object["reason"] = reason.to_string().into();
    }
    writeln!(out, "{object}")
}

/// Has serde give a result as the object that `--json` prints, so that its fields are defined once.
macro_rules! serialize_as_json {
    ($result:ty, |$own:ident| $export:expr) => {
        /// The object that the command prints with `--json`.
        impl serde::Serialize for $result {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let ($own, mut text) = (self, Vec::new());
                $export.write_json(&mut text).map_err(serde::ser::Error::custom)?;
                let object = serde_json::from_slice::<serde_json::Value>(&text);
                object.map_err(serde::ser::Error::custom)?.serialize(serializer)
            }
        }
    };
}
pub(crate) use serialize_as_json;

/// Such as "5 faces: 4 of length 3, 1 of length 8".
pub(crate) fn faces(map: &Map) -> String {
    faces_by_length(&map.face_lengths())
}

/// The same, from the number of faces of each length.
pub(crate) fn faces_by_length(lengths: &BTreeMap<usize, usize>) -> String {
    let total = counted(lengths.values().sum::<usize>() as u64, "face", "faces");
    let kinds =
        Vec::from_iter(lengths.iter().map(|(length, count)| format!("{count} of length {length}")));
    if (1..=8).contains(&kinds.len()) { format!("{total}: {}", kinds.join(", ")) } else { total }
}
