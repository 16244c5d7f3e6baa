//! Holds what our JSON says of its embeddings against their rotations, for `check`.

use serde_json::Value;
use toroidal_core::{Edge, Graph, Map};

/// The fields that the surface of `map` contradicts, each in one line. `genus` is the one that it is said to have.
pub(super) fn of_map(
    map: &Map,
    euler: Option<&Value>,
    orientable: Option<&Value>,
    genus: Option<&Value>,
) -> Vec<String> {
    let fields = [
        ("euler", euler, Value::from(map.euler())),
        ("orientable", orientable, map.is_orientable().into()),
        ("the genus", genus, map.genus().into()),
    ];
    let differs = |said: &Value, own: &Value| {
        !said.is_null() && said != own && (said.as_f64().is_none() || said.as_f64() != own.as_f64())
    };
    let line = |(name, said, own): (_, Option<&Value>, _)| {
        said.filter(|said| differs(said, &own))
            .map(|said| format!("by its rotation, {name} is {own}, but the file says {said}"))
    };
    fields.into_iter().filter_map(line).collect()
}

/// The same for a list of `embeddings`. Each is an object, or else the bare rotation of a map on the torus.
pub(super) fn of_list(graph: &Graph, embeddings: &Value, genus: Option<&Value>) -> Vec<String> {
    let edges = |list: &Value| {
        list.as_array()?
            .iter()
            .map(|own| Some(Edge(own.as_u64()?.try_into().ok()?)))
            .collect::<Option<Vec<_>>>()
    };
    let map = |entry: &Value| {
        let rotations: Option<Vec<_>> =
            entry.get("rotation").unwrap_or(entry).as_array()?.iter().map(edges).collect();
        let twisted = entry.get("twisted").map_or(Some(Vec::new()), edges)?;
        Map::from_signed_rotations(graph.clone(), &rotations?, &twisted).ok()
    };
    let mut lines = Vec::new();
    for (entry, number) in embeddings.as_array().into_iter().flatten().zip(1..) {
        let faults = match map(entry) {
            Some(map) if entry.is_array() => of_map(&map, None, None, Some(&1.into())),
            Some(map) => of_map(&map, entry.get("euler"), entry.get("orientable"), genus),
            None => vec!["it is no rotation system of the graph".into()],
        };
        lines.extend(faults.iter().map(|fault| format!("embedding {number}: {fault}")));
    }
    lines
}
