//! DOT and GraphML. Positions are in points, in the shape of the cell; the exact coordinates, wraps and
//! bends come as further attributes. Labels are the identifiers, wherever they can be.

use std::collections::HashSet;
use std::io::{self, Write};

use toroidal_core::{Drawing, Point, Subject, Vertex, Wrap};

use super::escape::xml;
use crate::printable;

/// The points from one vertex to the next, about.
const SPACING: f64 = 90.0;

pub(super) fn are_distinct(Subject { graph, labels, .. }: &Subject) -> bool {
    labels.are_numbers()
        || HashSet::<_>::from_iter(graph.vertices().map(|v| labels.get(v))).len()
            == graph.vertex_count()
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
    let are_ids = are_distinct(subject) && graph.vertices().all(|v| is_fit(&labels.get(v)));
    let quoted = |v: Vertex| format!("\"{}\"", labels.get(v).replace('"', "\\\""));
    let id = |v: Vertex| if are_ids { quoted(v) } else { format!("n{}", v.0) };
    let (keyword, joint) = if *is_directed { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{keyword} \"{}\" {{", label(name.as_deref().unwrap_or("")))?;
    drawing.iter().try_for_each(|drawing| {
        writeln!(out, "  graph [cell=\"{}\"];", list(&drawing.cell().sides()))
    })?;
    let bracketed = |parts: Vec<String>| {
        if parts.is_empty() { String::new() } else { format!(" [{}]", parts.join(", ")) }
    };
    for v in graph.vertices() {
        let text = labels.get(v);
        let mut parts = Vec::from_iter(
            (!are_ids || text.contains('&')).then(|| format!("label=\"{}\"", label(&text))),
        );
        if let Some((drawing, [x, y])) = drawing.map(|drawing| (drawing, on_page(drawing, v))) {
            parts.push(format!(
                "pos=\"{x:.2},{y:.2}!\", torus=\"{}\"",
                list(&[drawing.positions()[v]])
            ));
        }
        writeln!(out, "  {}{};", id(v), bracketed(parts))?;
    }
    for edge in graph.edges() {
        let wrap = drawing.map(|drawing| drawing.wraps()[edge]).filter(|&wrap| wrap != Wrap::ZERO);
        let bends = drawing.map(|drawing| drawing.bends(edge)).filter(|bends| !bends.is_empty());
        let parts = wrap
            .map(|Wrap(a, b)| format!("wrap=\"{a},{b}\", style=dashed"))
            .into_iter()
            .chain(bends.map(|bends| format!("bends=\"{}\"", list(bends))));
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
    let are_ids = are_distinct(subject);
    let id = |v: Vertex| if are_ids { xml(&labels.get(v)) } else { format!("n{}", v.0) };
    let data =
        |key: &str, value: &dyn std::fmt::Display| format!("<data key=\"{key}\">{value}</data>");
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    let others = [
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
        let [source, target] = graph.ends(edge).map(id);
        writeln!(out, "<edge source=\"{source}\" target=\"{target}\">{inside}</edge>")?;
    }
    writeln!(out, "</graph>\n</graphml>")
}
