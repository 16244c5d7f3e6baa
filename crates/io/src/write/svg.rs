//! A flat picture as SVG: tinted faces, edges, vertices and labels, with the margin faded.

use std::fmt::Write as _;
use std::io::{self, Write};

use toroidal_core::{Colouring, Edge, Labels, Point};

use super::Report;
use super::escape::xml;
use super::generators::{self, COLOURS, FONT, hex, legend_height, write_legend};
use super::picture::{Labelling, Outline, Picture, Style};
use super::tints::{TINTS, tints};

const DUAL_INK: &str = "#c2410c";
/// Labels smaller than this, in pixels, are left out unless they are asked for.
const LEGIBLE: f64 = 7.0;
/// Labels up to this long stand inside their vertices.
const SHORT_LABEL: usize = 3;
/// Longer labels run into one another beyond about this many letters in all.
const LABEL_LETTERS: usize = 400;
/// XML parsers refuse very long attributes, so a path holds at most this many bytes.
const LONGEST_PATH: usize = 1 << 15;

/// Writes the picture of a drawing.
pub fn write_svg(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    write_panel(report, style, 0, out).map(drop)
}

/// The same, with identifiers that no other `panel` of a page has. Returns the picture's size.
pub(super) fn write_panel(
    report: &Report,
    style: &Style,
    panel: usize,
    out: impl Write,
) -> io::Result<Point> {
    let picture = Picture::new(report.drawing);
    let size = [picture.size[0], picture.size[1] + legend_height(report.subject)];
    let mut svg = Svg { picture: &picture, out, path: String::new() };
    svg.open(report, panel, size)?;
    let map = report.certificate.is_crossing_free().then(|| report.drawing.map());
    let mut faces: Vec<(usize, Outline)> = Vec::new();
    if let Some(map) = &map {
        let tints = tints(map);
        faces.extend(
            map.faces().filter_map(|face| Some((tints[face], picture.outline(map, face)?))),
        );
    }
    writeln!(
        svg.out,
        r#"<g clip-path="url(#margin{panel})" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    // Tints would compete with the colours of generators.
    svg.faces(if report.subject.colouring.is_some() { &[] } else { &faces })?;
    if style.dual {
        svg.dual(&faces)?;
    }
    svg.edges(report.subject.colouring.as_ref())?;
    writeln!(svg.out, "</g>")?;
    svg.veil()?;
    svg.vertices(&report.subject.labels, style.labels)?;
    write_legend(report.subject, picture.size[1], &mut svg.out)?;
    writeln!(svg.out, "</svg>")?;
    Ok(size)
}

struct Svg<'a, W> {
    picture: &'a Picture<'a>,
    out: W,
    /// The data of the path being gathered.
    path: String,
}

impl<W: Write> Svg<'_, W> {
    fn open(&mut self, report: &Report, panel: usize, [width, height]: Point) -> io::Result<()> {
        let name = xml(report.subject.name.as_deref().unwrap_or("A graph"));
        writeln!(
            self.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{name} on the torus</title>
<desc>{}. Opposite sides of the framed cell are glued.</desc>
<rect width="{width}" height="{height}" fill="white"/>
<clipPath id="margin{panel}">"#,
            report.state()
        )?;
        self.trace(&self.picture.frame(self.picture.margin), [0.0; 2], true);
        self.flush()?;
        writeln!(self.out, "</clipPath>")
    }

    fn trace(&mut self, corners: &[Point], shift: Point, closed: bool) {
        for (index, &corner) in corners.iter().enumerate() {
            let [x, y] = self.picture.on_page(corner, shift);
            let _ = write!(self.path, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
        }
        if closed {
            self.path.push('Z');
        }
    }

    fn trace_copies(&mut self, corners: &[Point], closed: bool) -> io::Result<()> {
        for shift in self.picture.copies(corners) {
            self.trace(corners, shift, closed);
        }
        if self.path.len() > LONGEST_PATH { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.path.is_empty() {
            writeln!(self.out, r#"<path d="{}"/>"#, self.path)?;
            self.path.clear();
        }
        Ok(())
    }

    fn end_group(&mut self) -> io::Result<()> {
        self.flush()?;
        writeln!(self.out, "</g>")
    }

    fn line_width(&self) -> f64 {
        (0.17 * self.picture.radius).max(0.05)
    }

    fn faces(&mut self, faces: &[(usize, Outline)]) -> io::Result<()> {
        for (index, tint) in TINTS.iter().enumerate() {
            let mut own = faces.iter().filter(|(its, _)| *its == index).peekable();
            if own.peek().is_some() {
                writeln!(self.out, r#"<g class="faces" fill="{tint}">"#)?;
                own.try_for_each(|(_, outline)| self.trace_copies(&outline.corners, true))?;
                self.end_group()?;
            }
        }
        Ok(())
    }

    fn dual(&mut self, faces: &[(usize, Outline)]) -> io::Result<()> {
        let width = 0.7 * self.line_width();
        writeln!(
            self.out,
            r#"<g class="dual" fill="none" stroke="{DUAL_INK}" stroke-width="{width:.2}">"#
        )?;
        for (_, outline) in faces {
            let centre = outline.centre();
            outline
                .midpoints
                .iter()
                .try_for_each(|&side| self.trace_copies(&[centre, side], false))?;
        }
        self.flush()?;
        let radius = 0.4 * self.picture.radius;
        for centre in faces.iter().map(|(_, outline)| outline.centre()) {
            for shift in self.picture.copies(&[centre]) {
                let [x, y] = self.picture.on_page(centre, shift);
                writeln!(
                    self.out,
                    r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="{DUAL_INK}"/>"#
                )?;
            }
        }
        self.end_group()
    }

    fn edges(&mut self, colouring: Option<&Colouring>) -> io::Result<()> {
        let drawing = self.picture.drawing;
        // Long edges that cross many others are drawn thinner, or they would close up.
        let width = self.line_width() / (drawing.mean_length() / 1.5).clamp(1.0, 25.0).sqrt();
        let inks = colouring.map_or(&[generators::INK][..], |c| {
            &COLOURS[..c.generators().len().min(COLOURS.len())]
        });
        for (index, ink) in inks.iter().map(|&ink| hex(ink)).enumerate() {
            let own = || {
                drawing
                    .graph()
                    .edges()
                    .filter(|&edge| colouring.is_none_or(|c| c.of(edge) % COLOURS.len() == index))
            };
            writeln!(
                self.out,
                r#"<g class="edges" fill="none" stroke="{ink}" stroke-width="{width:.2}">"#
            )?;
            own().try_for_each(|edge| {
                self.trace_copies(&Vec::from_iter(drawing.route(edge.dart())), false)
            })?;
            self.end_group()?;
            let is_arrow =
                |&edge: &Edge| colouring.is_some_and(|c| c.generators()[c.of(edge)].is_directed);
            if own().any(|edge| is_arrow(&edge)) {
                writeln!(self.out, r#"<g class="arrows" fill="{ink}">"#)?;
                own().filter(is_arrow).try_for_each(|edge| self.arrowhead(edge, 5.0 * width))?;
                self.end_group()?;
            }
        }
        Ok(())
    }

    /// At the middle of the edge's last stretch.
    fn arrowhead(&mut self, edge: Edge, length: f64) -> io::Result<()> {
        let route = Vec::from_iter(self.picture.drawing.route(edge.dart()));
        let (from, to) = (route[route.len() - 2], route[route.len() - 1]);
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        for shift in self.picture.copies(&[middle]) {
            let [[x, y], [to_x, to_y]] =
                [middle, to].map(|point| self.picture.on_page(point, shift));
            let [dx, dy] = [to_x - x, to_y - y]
                .map(|d| d * length / (to_x - x).hypot(to_y - y).max(2.0 * length));
            let corners = [(0.6, 0.0), (-0.5, 0.42), (-0.5, -0.42)].map(|(ahead, aside)| {
                format!("{:.2} {:.2}", x + ahead * dx - aside * dy, y + ahead * dy + aside * dx)
            });
            let _ = write!(self.path, "M{}Z", corners.join("L"));
        }
        if self.path.len() > LONGEST_PATH { self.flush() } else { Ok(()) }
    }

    /// Fades the margin, and frames the cell.
    fn veil(&mut self) -> io::Result<()> {
        let ([width, height], cell) = (self.picture.size, self.picture.frame([0.0; 2]));
        writeln!(self.out, r#"<g fill="white" fill-opacity="0.62" fill-rule="evenodd">"#)?;
        self.path = format!("M0 0H{width}V{height}H0Z");
        self.trace(&cell, [0.0; 2], true);
        self.end_group()?;
        writeln!(
            self.out,
            r##"<g class="cell" fill="none" stroke="#5b6675" stroke-width="1.2" stroke-dasharray="7 4">"##
        )?;
        self.trace(&cell, [0.0; 2], true);
        self.end_group()
    }

    fn vertices(&mut self, labels: &Labels, labelling: Labelling) -> io::Result<()> {
        let picture = self.picture;
        let positions = picture.drawing.positions();
        let lengths = positions.iter().map(|(v, _)| labels.get(v).chars().count());
        let longest =
            if picture.radius >= LEGIBLE / 2.0 { lengths.max().unwrap_or(0) } else { usize::MAX };
        let inside = longest <= SHORT_LABEL;
        let size_per_radius = if longest == SHORT_LABEL { 0.86 } else { 1.05 };
        let is_labelled = |radius: f64| match labelling {
            Labelling::Auto => {
                radius * size_per_radius >= LEGIBLE
                    && (inside || positions.len().saturating_mul(longest) <= LABEL_LETTERS)
            }
            other => other == Labelling::Always,
        };
        let width = 0.8 * self.line_width();
        for (in_cell, class, ink) in
            [(false, "copies", "#a9adb2".into()), (true, "vertices", hex(generators::INK))]
        {
            writeln!(self.out, r#"<g class="{class}" fill="{ink}" {FONT} text-anchor="middle">"#)?;
            let mut texts = String::new();
            for (v, &position) in positions.iter() {
                let room = picture.radii[v];
                let shifts =
                    picture.copies(&[position]).filter(|&shift| (shift == [0.0; 2]) == in_cell);
                for [x, y] in shifts.map(|shift| picture.on_page(position, shift)) {
                    write!(self.out, r#"<circle cx="{x:.2}" cy="{y:.2}" "#)?;
                    if inside && is_labelled(room) {
                        writeln!(
                            self.out,
                            r#"r="{room:.2}" fill="white" stroke="{ink}" stroke-width="{width:.2}"/>"#
                        )?;
                    } else {
                        writeln!(self.out, r#"r="{:.2}"/>"#, 0.45 * room)?;
                    }
                    if is_labelled(room) && (inside || in_cell) {
                        let size = room * size_per_radius;
                        let [dx, dy] = if inside { [0.0; 2] } else { picture.free_direction(v) };
                        let (x, y) = (x + 0.8 * room * dx, y + 0.35 * size + 1.1 * room * dy);
                        let anchor = if dx.abs() < 0.3 {
                            "middle"
                        } else if dx > 0.0 {
                            "start"
                        } else {
                            "end"
                        };
                        let beside = format!(
                            r#" text-anchor="{anchor}" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#
                        );
                        let (halo, label) =
                            (if inside { "" } else { &beside }, xml(&labels.get(v)));
                        let _ = writeln!(
                            texts,
                            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}"{halo}>{label}</text>"#
                        );
                    }
                }
            }
            self.out.write_all(texts.as_bytes())?;
            self.end_group()?;
        }
        Ok(())
    }
}
