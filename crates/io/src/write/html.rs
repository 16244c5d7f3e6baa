//! One page that works offline: the views as packed numbers, the script that shows them, and a still picture for
//! readers that cannot run that.
//!
//! A user's text is either escaped or inside the packed data, and the page's policy forbids it to fetch anything.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::{Value, json};
use toroidal_figure::unstable::{Element, Interactive, Lens, Motif, MovingView, Picture};

use super::escape::xml;
use crate::{Figure, Theme};

const PAGE: &str = include_str!("../../page/page.html");
const STYLE: &str = include_str!("../../page/page.css");
/// Each needs only earlier ones.
const SCRIPTS: [&str; 7] = [
    include_str!("../../page/data.js"),
    include_str!("../../page/lenses.js"),
    include_str!("../../page/shaders.js"),
    include_str!("../../page/renderer.js"),
    include_str!("../../page/labels.js"),
    include_str!("../../page/view.js"),
    include_str!("../../page/main.js"),
];
/// A browser could not hold the views of a graph with more vertices and edges.
const MOST_ELEMENTS: usize = 1_500_000;
/// A still picture with more shapes is a PNG of this size.
const MOST_SHAPES: usize = 1500;
const STILL: [u32; 2] = [800, 640];

/// The page with the views of these `motifs`, and this `still` picture.
pub(super) fn write(motifs: &[&Motif], still: &Figure, mut out: impl Write) -> io::Result<()> {
    if still.motif.size() > MOST_ELEMENTS {
        return Err(io::Error::other(format!(
            "a page holds at most {MOST_ELEMENTS} vertices and edges"
        )));
    }
    let (picture, source) = still_picture(still)?;
    let lines = SCRIPTS
        .iter()
        .flat_map(|script| script.lines())
        .filter(|line| !line.starts_with("import "));
    let script =
        Vec::from_iter(lines.map(|line| line.strip_prefix("export ").unwrap_or(line))).join("\n");
    let data = packed(&Interactive::new(motifs, &still.style))?;
    // The text between the marks of the template is never searched again, so no label can pass for a mark.
    for (index, part) in PAGE.split("@@").enumerate() {
        match part {
            _ if index % 2 == 0 => write!(out, "{part}"),
            "title" => write!(out, "{}", xml(&picture.title)),
            "description" => write!(out, "{}", xml(&picture.description)),
            "theme" => {
                write!(out, "{}", if still.style.theme == Theme::Dark { "dark" } else { "" })
            }
            "style" => write!(out, "{STYLE}"),
            "still" => write!(out, "{source}"),
            "data" => write!(out, "{data}"),
            _ => write!(out, "{script}"),
        }?;
    }
    Ok(())
}

/// The picture, and its address.
fn still_picture(figure: &Figure) -> io::Result<(Picture, String)> {
    let (mut style, mut bytes) = (figure.style.clone(), Vec::new());
    (style.size, style.paper) = (Some(STILL), None);
    let density = if let Motif::Cell(checked) = &*figure.motif {
        Picture::density(checked, &style)
    } else {
        None
    };
    let picture = density.unwrap_or_else(|| figure.motif.pages(&style).swap_remove(0));
    let is_large = picture.underlay.is_some()
        || picture.layers.iter().map(|own| own.shapes.len()).sum::<usize>() > MOST_SHAPES;
    if is_large {
        super::png::write(&picture, &mut bytes)
    } else {
        super::svg::write(&picture, None, &mut bytes)
    }?;
    Ok((
        picture,
        format!(
            "data:image/{};base64,{}",
            if is_large { "png" } else { "svg+xml" },
            STANDARD.encode(bytes)
        ),
    ))
}

/// A column of numbers as multiples of a `step`, each less the one before. Such small numbers pack well.
fn column(step: f64, numbers: impl Iterator<Item = f64>) -> Value {
    let changes = numbers
        .map(|own| (own / step).round() as i64)
        .scan(0i64, |last, own| Some(own.wrapping_sub(std::mem::replace(last, own))));
    json!([step, Vec::from_iter(changes)])
}

/// 0 for none, and else four times the index, plus 1 for a vertex, 2 for an edge or 3 for a face.
fn identifier(element: Option<Element>) -> f64 {
    match element {
        None => 0,
        Some(Element::Vertex(own)) => 4 * own.0 + 1,
        Some(Element::Edge(own)) => 4 * own.0 + 2,
        Some(Element::Face(own)) => 4 * own.0 + 3,
    }
    .into()
}

fn view(view: &MovingView) -> Value {
    let (pieces, corners) = (&view.pieces, &view.corners);
    let step = if view.ball > 0.0 { (view.ball / 200.0).min(1e-4) } else { 2e-5 };
    // Off space, the third coordinate follows from the other two.
    let steps = [step, step, if view.lens == Lens::Space { step } else { f64::MAX }];
    let ends =
        (0..6).map(|at| column(steps[at % 3], pieces.iter().map(|own| own.ends[at / 3][at % 3])));
    let looks = [
        column(step / 8.0, pieces.iter().map(|own| own.radius)),
        column(1.0, pieces.iter().map(|own| f64::from(own.form as u8))),
        column(1.0, pieces.iter().map(|own| own.colour.into())),
        column(1.0, pieces.iter().map(|own| identifier(own.element))),
    ];
    let points = (0..3).map(|axis| column(steps[axis], corners.iter().map(|own| own.point[axis])));
    let normals = (0..3).map(|axis| column(0.01, corners.iter().map(|own| own.normal[axis])));
    let tints = [
        column(1.0, corners.iter().map(|own| own.colour.into())),
        column(1.0, corners.iter().map(|own| identifier(own.element))),
    ];
    let mut object = json!(view);
    object["pieces"] = ends.chain(looks).collect();
    object["corners"] = points.chain(normals).chain(tints).collect();
    object["triangles"] = json!([column(1.0, view.triangles.iter().map(|&own| own.into()))]);
    object
}

fn packed(page: &Interactive) -> io::Result<String> {
    let are_numbers =
        page.labels.iter().enumerate().all(|(index, label)| *label == index.to_string());
    let ends =
        [0, 1].map(|end| column(1.0, page.ends.iter().skip(end).step_by(2).map(|&own| own.into())));
    let object = json!({
        "views": Vec::from_iter(page.views.iter().map(view)),
        "colours": page.colours,
        "legend": page.legend,
        "count": page.labels.len(),
        "labels": if are_numbers { &[][..] } else { &page.labels },
        "ends": ends,
        "faces": page.faces,
        "columns": page.columns,
    });
    let mut packer = io::BufWriter::new(ZlibEncoder::new(Vec::new(), Compression::default()));
    serde_json::to_writer(&mut packer, &object)?;
    Ok(STANDARD.encode(packer.into_inner()?.finish()?))
}
