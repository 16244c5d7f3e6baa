//! DOT and GraphML. Positions are in points, in the shape of the cell; the exact coordinates, wraps and
//! bends come as further attributes. Labels are the identifiers, wherever they can be.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use toroidal_core::unstable::EDGE_STYLE_KEYS;
use toroidal_core::{Attribute, Drawing, Point, Subject, Vertex, Wrap};

use super::escape::xml;
use crate::printable;
use crate::read::normal_form;

/// The points from one vertex to the next, about.
const SPACING: f64 = 90.0;

/// The attributes that hold a drawing. Those of the user give way to them.
const OF_POSITIONS: [&str; 6] = ["pos", "torus", "x", "y", "torus_x", "torus_y"];

/// Whether a reader will tell the labels apart, once each has become `as_written`.
pub(super) fn are_distinct(
    Subject { graph, labels, .. }: &Subject,
    as_written: impl Fn(&str) -> Cow<str>,
) -> bool {
    let read = |v| normal_form(&as_written(&labels.get(v))).into_owned();
    labels.are_numbers()
        || HashSet::<_>::from_iter(graph.vertices().map(read)).len() == graph.vertex_count()
}

/// Each key of the style of `edge`, with its value.
fn style_of(
    subject: &Subject,
    edge: toroidal_core::Edge,
) -> impl Iterator<Item = (&'static str, &String)> {
    EDGE_STYLE_KEYS
        .into_iter()
        .filter_map(move |key| Some((key, subject.edge_styles.get(&edge)?.get(key)?)))
}

/// The attributes of `v` that are written.
fn attributes_at(
    subject: &Subject,
    v: Vertex,
    is_drawn: bool,
    are_ids: bool,
) -> impl Iterator<Item = (&str, &Attribute)> {
    let is_taken = move |name: &str| {
        (is_drawn && OF_POSITIONS.contains(&name)) || (!are_ids && name == "label")
    };
    subject.attributes.listed_at(v).filter(move |(name, _)| !is_taken(name))
}

/// The name of each attribute, with the type that GraphML has for all its values.
fn attribute_types<'a>(
    all: impl Iterator<Item = (&'a str, &'a Attribute)>,
) -> BTreeMap<&'a str, &'static str> {
    let mut types = BTreeMap::new();
    for (name, value) in all {
        let own = match value {
            Attribute::Boolean(_) => "boolean",
            Attribute::Integer(_) => "long",
            Attribute::Number(_) => "double",
            _ => "string",
        };
        let known = types.entry(name).or_insert(own);
        *known = match (*known, own) {
            ("long", "double") | ("double", "long") => "double",
            _ if *known == own => own,
            _ => "string",
        };
    }
    types
}

fn on_page(drawing: &Drawing, v: Vertex) -> Point {
    let scale = SPACING * (drawing.positions().len() as f64 / drawing.cell().area()).sqrt();
    drawing.cell().place(drawing.positions()[v]).map(|x| x * scale)
}

fn list(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|[x, y]| format!("{x},{y}"))).join(" ")
}

pub(super) fn write_dot(
    subject: &Subject,
    drawing: Option<&Drawing>,
    mut out: impl Write,
) -> io::Result<()> {
    let Subject { graph, labels, is_directed, name, .. } = subject;
    // In a label, Graphviz reads backslashes and entities; in an identifier, a backslash cannot be hidden.
    let label = |text: &str| {
        Vec::from_iter(text.split('\n').map(|line| {
            printable(line).replace('\\', "\\\\").replace('&', "&amp;").replace('"', "\\\"")
        }))
        .join("\\n")
    };
    let is_fit = |text: &str| !text.contains('\\') && printable(text) == text;
    let are_ids = are_distinct(subject, |label| label.into())
        && graph.vertices().all(|v| is_fit(&labels.get(v)));
    let quoted = |v: Vertex| format!("\"{}\"", labels.get(v).replace('"', "\\\""));
    let id = |v: Vertex| if are_ids { quoted(v) } else { format!("n{}", v.0) };
    let (keyword, joint) = if *is_directed { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{keyword} \"{}\" {{", label(name.as_deref().unwrap_or("")))?;
    drawing.iter().try_for_each(|drawing| {
        writeln!(out, "  graph [cell=\"{}\"];", list(&drawing.cell().sides()))
    })?;
    let weights = subject.weights_other_than_one();
    let weight = |edge| weights?.get(edge);
    let bracketed = |parts: Vec<String>| {
        if parts.is_empty() { String::new() } else { format!(" [{}]", parts.join(", ")) }
    };
    for v in graph.vertices() {
        let text = labels.get(v);
        // Graphviz takes a name that begins with % for one of its own, and shows a number in its place.
        let needs_label = !are_ids || text.contains('&') || text.starts_with('%');
        let mut parts = Vec::from_iter(needs_label.then(|| format!("label=\"{}\"", label(&text))));
        if let Some((drawing, [x, y])) = drawing.map(|drawing| (drawing, on_page(drawing, v))) {
            parts.push(format!(
                "pos=\"{x:.2},{y:.2}!\", torus=\"{}\"",
                list(&[drawing.positions()[v]])
            ));
        }
        let attributes = attributes_at(subject, v, drawing.is_some(), are_ids);
        parts.extend(attributes.map(|(name, value)| {
            format!(
                "\"{}\"=\"{}\"",
                printable(name).replace(['\\', '"'], "_"),
                label(&value.to_string())
            )
        }));
        writeln!(out, "  {}{};", id(v), bracketed(parts))?;
    }
    for edge in graph.edges() {
        let wrap = drawing.map(|drawing| drawing.wraps()[edge]).filter(|&wrap| wrap != Wrap::ZERO);
        let bends = drawing.map(|drawing| drawing.bends(edge)).filter(|bends| !bends.is_empty());
        let parts = wrap
            .map(|Wrap(a, b)| format!("wrap=\"{a},{b}\", style=dashed"))
            .into_iter()
            .chain(
                style_of(subject, edge).map(|(key, value)| format!("{key}=\"{}\"", label(value))),
            )
            .chain(bends.map(|bends| format!("bends=\"{}\"", list(bends))))
            .chain(weight(edge).map(|weight| format!("weight=\"{weight:?}\"")));
        let [tail, head] = graph.ends(edge).map(id);
        writeln!(out, "  {tail} {joint} {head}{};", bracketed(parts.collect()))?;
    }
    writeln!(out, "}}")
}

pub(super) fn write_graphml(
    subject: &Subject,
    drawing: Option<&Drawing>,
    mut out: impl Write,
) -> io::Result<()> {
    const OF_DRAWING: [[&str; 3]; 8] = [
        ["cell", "graph", "string"],
        ["x", "node", "double"],
        ["y", "node", "double"],
        ["torus_x", "node", "double"],
        ["torus_y", "node", "double"],
        ["wrap_x", "edge", "int"],
        ["wrap_y", "edge", "int"],
        ["bends", "edge", "string"],
    ];
    let Subject { graph, labels, is_directed, colouring, .. } = subject;
    let are_ids = are_distinct(subject, printable);
    let id = |v: Vertex| if are_ids { xml(&labels.get(v)) } else { format!("n{}", v.0) };
    let data =
        |key: &str, value: &dyn std::fmt::Display| format!("<data key=\"{key}\">{value}</data>");
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    let weights = subject.weights_other_than_one();
    let others = [
        weights.map(|_| ["weight", "edge", "double"]),
        (!are_ids).then_some(["label", "node", "string"]),
        colouring.as_ref().map(|_| ["generator", "edge", "string"]),
    ];
    for [key, owner, kind] in
        OF_DRAWING.into_iter().filter(|_| drawing.is_some()).chain(others.into_iter().flatten())
    {
        writeln!(
            out,
            "<key id=\"{key}\" for=\"{owner}\" attr.name=\"{key}\" attr.type=\"{kind}\"/>"
        )?;
    }
    for key in EDGE_STYLE_KEYS.iter().filter(|_| !subject.edge_styles.is_empty()) {
        writeln!(
            out,
            "<key id=\"edge_{key}\" for=\"edge\" attr.name=\"{key}\" attr.type=\"string\"/>"
        )?;
    }
    let attributes = |v| attributes_at(subject, v, drawing.is_some(), are_ids);
    let types = attribute_types(graph.vertices().flat_map(attributes));
    let keys = BTreeMap::from_iter(types.keys().zip((0..).map(|number| format!("a{number}"))));
    for (name, kind) in &types {
        writeln!(
            out,
            "<key id=\"{}\" for=\"node\" attr.name=\"{}\" attr.type=\"{kind}\"/>",
            keys[name],
            xml(name)
        )?;
    }
    let cell =
        drawing.map_or(String::new(), |drawing| data("cell", &list(&drawing.cell().sides())));
    writeln!(
        out,
        "<graph edgedefault=\"{}\">{cell}",
        if *is_directed { "directed" } else { "undirected" }
    )?;
    for v in graph.vertices() {
        let numbers = drawing
            .into_iter()
            .flat_map(|drawing| [on_page(drawing, v), drawing.positions()[v]])
            .flatten();
        let mut inside = String::from_iter(
            numbers.zip(&OF_DRAWING[1..]).map(|(number, [key, ..])| data(key, &number)),
        );
        inside.extend((!are_ids).then(|| data("label", &xml(&labels.get(v)))));
        inside.extend(
            attributes(v).map(|(name, value)| data(&keys[&name], &xml(&value.to_string()))),
        );
        writeln!(out, "<node id=\"{}\">{inside}</node>", id(v))?;
    }
    for edge in graph.edges() {
        let mut inside = String::from_iter(
            drawing
                .map(|drawing| drawing.wraps()[edge])
                .map(|Wrap(a, b)| data("wrap_x", &a) + &data("wrap_y", &b)),
        );
        let bends = drawing.map_or(&[][..], |drawing| drawing.bends(edge));
        inside.extend((!bends.is_empty()).then(|| data("bends", &list(bends))));
        inside.extend(colouring.as_ref().map(|colouring| {
            data("generator", &xml(&colouring.generators()[colouring.of(edge)].name))
        }));
        inside.extend(
            weights
                .and_then(|all| all.get(edge))
                .map(|weight| data("weight", &format_args!("{weight:?}"))),
        );
        inside.extend(
            style_of(subject, edge).map(|(key, value)| data(&format!("edge_{key}"), &xml(value))),
        );
        let [source, target] = graph.ends(edge).map(id);
        writeln!(out, "<edge source=\"{source}\" target=\"{target}\">{inside}</edge>")?;
    }
    writeln!(out, "</graph>\n</graphml>")
}
