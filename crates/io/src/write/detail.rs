//! What goes over a density map, as SVG: the frame, a magnified detail, a caption and the legend.

use std::io::{self, Write};

use toroidal_core::{Dart, Point, Vertex};

use super::Report;
use super::density::Window;
use super::escape::xml;
use super::generators::{FONT, INK, edge_colour, hex, legend_height, write_legend};

/// The side of the detail in pixels, and the number of vertices in it.
const SIDE: f64 = 640.0;
const SHOWN: usize = 160;
const MARK: &str = "#c2410c";

pub(super) fn write_detail(
    report: &Report,
    window: &Window,
    out: &mut impl Write,
) -> io::Result<()> {
    let (drawing, graph, cell) = (report.drawing, report.drawing.graph(), report.drawing.cell());
    let left = window.size[0] as f64;
    let (width, height) = (
        left + SIDE + 24.0,
        (window.size[1] as f64).max(SIDE + 130.0 + legend_height(report.subject)),
    );
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">"#)?;
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
        .map(|c| window.on_page(c))
        .map(|[x, y]| format!("{x},{y}"));
    writeln!(
        out,
        r##"<polygon points="{}" fill="none" stroke="#5b6675" stroke-width="2" stroke-dasharray="12 7"/>"##,
        corners.join(" ")
    )?;

    // The detail is round the vertex nearest to the middle of the cell.
    let apart =
        |a: Point, b: Point| cell.place([0, 1].map(|i| a[i] - b[i] - (a[i] - b[i]).round()));
    let distance = |v: Vertex, to: Point| {
        apart(drawing.positions()[v], to).map(f64::abs).into_iter().fold(0.0, f64::max).to_bits()
    };
    let centre = graph
        .vertices()
        .min_by_key(|&v| distance(v, [0.5; 2]))
        .map_or([0.5; 2], |v| drawing.positions()[v]);
    let mut near = Vec::from_iter(graph.vertices().map(|v| (distance(v, centre), v)));
    let shown = SHOWN.min(near.len() - 1);
    let reach = f64::from_bits(near.select_nth_unstable(shown).1.0).max(1e-15);
    let zoom = SIDE / 2.0 / reach;
    near.retain(|&(bits, _)| f64::from_bits(bits) <= 1.25 * reach);
    near.truncate(4 * SHOWN);
    let on_detail = |v: Vertex, step: Point| {
        let ([x, y], [dx, dy]) = (apart(drawing.positions()[v], centre), cell.place(step));
        [SIDE / 2.0 + zoom * (x + dx), SIDE / 2.0 - zoom * (y + dy)].map(|t| t.clamp(-1e7, 1e7))
    };

    let ([x, y], half) =
        (window.on_page(centre), (reach * (window.cell.area() / cell.area()).sqrt()).max(4.0));
    let side = 2.0 * half;
    writeln!(
        out,
        r#"<rect x="{}" y="{}" width="{side}" height="{side}" fill="none" stroke="{MARK}" stroke-width="2"/>"#,
        x - half,
        y - half
    )?;
    writeln!(
        out,
        r#"<g transform="translate({left} 24)"><clipPath id="detail"><rect width="{SIDE}" height="{SIDE}"/></clipPath>"#
    )?;
    writeln!(out, r#"<g clip-path="url(#detail)" fill="{}" stroke-width="1.5">"#, hex(INK))?;
    let darts = near.iter().flat_map(|&(_, v)| graph.darts_at(v).iter().take(SHOWN));
    for &dart in darts.collect::<Vec<&Dart>>() {
        let (tail, start) = (graph.tail(dart), drawing.positions()[graph.tail(dart)]);
        let colour = edge_colour(report.subject, dart.edge());
        let points =
            drawing.route(dart).map(|p| on_detail(tail, [p[0] - start[0], p[1] - start[1]]));
        let points = Vec::from_iter(points.map(|[x, y]| format!("{x:.1},{y:.1}"))).join(" ");
        // Edges that leave the detail far behind would hide the near ones.
        let opacity = if zoom * drawing.length(dart.edge()) > SIDE / 2.0 { 0.3 } else { 1.0 };
        writeln!(
            out,
            r#"<polyline points="{points}" fill="none" stroke="{}" stroke-opacity="{opacity}"/>"#,
            hex(colour)
        )?;
    }
    for [x, y] in near.iter().map(|&(_, v)| on_detail(v, [0.0; 2])) {
        writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="4"/>"#)?;
    }
    writeln!(
        out,
        r#"</g><rect width="{SIDE}" height="{SIDE}" fill="none" stroke="{MARK}" stroke-width="2"/>"#
    )?;
    let name = String::from_iter(report.subject.name.iter().flat_map(|name| name.chars().take(50)));
    let lines = [
        format!("{} vertices, {} edges", graph.vertex_count(), graph.edge_count()),
        report.state(),
        xml(&name),
    ];
    for (line, y) in lines.iter().zip([34.0, 60.0, 86.0]) {
        writeln!(
            out,
            r#"<text y="{}" {FONT} font-size="20" fill="{}">{line}</text>"#,
            SIDE + y,
            hex(INK)
        )?;
    }
    write_legend(report.subject, SIDE + 100.0, out)?;
    writeln!(out, "</g></svg>")
}
