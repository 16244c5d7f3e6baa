//! A spectral drawing in k dimensions, as SVG: its first three, with the far side faded.

use std::io::{self, Write};

use toroidal_core::{Subject, Table, Vertex};

use super::escape::xml;
use super::generators::{FONT, INK, edge_colour, hex, legend_height, write_legend};

const SIDE: f64 = 640.0;
const MOST_LABELLED: usize = 60;
/// The view is turned by these angles, so that no symmetry hides one vertex behind another.
const TURNS: [f64; 2] = [0.5, 0.35];

/// Writes the picture of a graph whose vertices have these coordinates, one table for each axis.
pub fn write_solid_svg(
    subject: &Subject,
    axes: &[Table<Vertex, f64>],
    mut out: impl Write,
) -> io::Result<()> {
    let graph = &subject.graph;
    let [(sin_a, cos_a), (sin_b, cos_b)] =
        TURNS.map(|angle| if axes.len() > 2 { angle } else { 0.0 }.sin_cos());
    let view = |v: Vertex| {
        let [x, y, z] = [0, 1, 2].map(|axis| axes.get(axis).map_or(0.0, |values| values[v]));
        let (x, z) = (cos_a * x + sin_a * z, cos_a * z - sin_a * x);
        [x, cos_b * y - sin_b * z, cos_b * z + sin_b * y]
    };
    let radius = graph
        .vertices()
        .map(|v| view(v).iter().map(|x| x * x).sum::<f64>().sqrt())
        .fold(1e-300, f64::max);
    let points: Table<Vertex, [f64; 3]> =
        graph.vertices().map(|v| view(v).map(|x| x / radius)).collect();
    let on_page = |v: Vertex| [points[v][0], -points[v][1]].map(|x| SIDE * (0.5 + 0.45 * x));
    let opacity = |depth: f64| if axes.len() > 2 { 0.62 + 0.38 * depth } else { 1.0 };
    let size = (SIDE / 8.0 / (graph.vertex_count() as f64).sqrt()).min(11.0);

    let height = SIDE + legend_height(subject);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{SIDE}" height="{height}" viewBox="0 0 {SIDE} {height}">"#
    )?;
    writeln!(out, r#"<rect width="{SIDE}" height="{height}" fill="white"/>"#)?;
    writeln!(
        out,
        r#"<g stroke-width="{:.2}" stroke-linecap="round" {FONT} font-size="{size:.2}" text-anchor="middle">"#,
        0.2 * size
    )?;
    for edge in graph.edges() {
        let colour = hex(edge_colour(subject, edge));
        let ends = graph.ends(edge);
        let ([[x, y], [to_x, to_y]], opacity) =
            (ends.map(on_page), opacity(points[ends[0]][2].midpoint(points[ends[1]][2])));
        writeln!(
            out,
            r#"<path d="M{x:.2} {y:.2}L{to_x:.2} {to_y:.2}" stroke="{colour}" stroke-opacity="{opacity:.2}"/>"#
        )?;
    }
    let is_labelled = graph.vertex_count() <= MOST_LABELLED
        && graph.vertices().all(|v| subject.labels.get(v).chars().count() <= 2);
    let mut order = Vec::from_iter(graph.vertices());
    order.sort_by(|&u, &v| points[u][2].total_cmp(&points[v][2]));
    for v in order {
        let ([x, y], opacity, ink) = (on_page(v), opacity(points[v][2]), hex(INK));
        write!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" "#)?;
        if is_labelled {
            writeln!(
                out,
                r#"r="{size:.2}" fill="white" stroke="{ink}" stroke-opacity="{opacity:.2}"/>"#
            )?;
            writeln!(
                out,
                r#"<text x="{x:.2}" y="{:.2}" fill="{ink}">{}</text>"#,
                y + 0.35 * size,
                xml(&subject.labels.get(v))
            )?;
        } else {
            writeln!(out, r#"r="{:.2}" fill="{ink}" fill-opacity="{opacity:.2}"/>"#, 0.45 * size)?;
        }
    }
    writeln!(out, "</g>")?;
    write_legend(subject, SIDE, &mut out)?;
    writeln!(out, "</svg>")
}
