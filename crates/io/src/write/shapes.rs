//! A figure as plain shapes in JSON, for a program that paints them itself.

use serde_json::{Value, json};
use toroidal_figure::unstable::{Anchor, DASHES, Layer, Shape, hex};

use crate::Figure;

impl Figure {
    /// Its layers, with y running up. A drawing on the torus is in the units of its cell, with a corner of
    /// that at the origin. Only the Python package relies on the fields.
    #[doc(hidden)]
    pub fn shapes(&self) -> Value {
        let picture = &self.pages()[0];
        let ([x, y], [width, height], _) = picture.view();
        let (origin, scale) = picture.plane.unwrap_or(([x, y + height], 1.0));
        let place = |[x, y]: [f64; 2]| [(x - origin[0]) / scale, (origin[1] - y) / scale];
        let layers = picture.layers.iter().filter(|layer| !layer.shapes.is_empty());
        json!({
            "low": place([x, y + height]),
            "high": place([x + width, y]),
            "background": hex(picture.background),
            "layers": Vec::from_iter(layers.map(|layer| describe(layer, &place, scale, picture.has_math))),
        })
    }
}

fn describe(layer: &Layer, place: &dyn Fn([f64; 2]) -> [f64; 2], scale: f64, math: bool) -> Value {
    let point = |point: &[f32; 2]| place(point.map(f64::from));
    let (mut lines, mut polygons, mut discs, mut texts) = (vec![], vec![], vec![], vec![]);
    for shape in &layer.shapes {
        match shape {
            Shape::Line(corners) => {
                lines.push(Vec::from_iter(layer.points[corners.clone()].iter().map(point)))
            }
            Shape::Polygon(corners) => {
                polygons.push(Vec::from_iter(layer.points[corners.clone()].iter().map(point)))
            }
            Shape::Disc(centre, radius) => discs.push((point(centre), f64::from(*radius) / scale)),
            Shape::Text(text) => {
                let anchor = match text.anchor {
                    Anchor::Start => "left",
                    Anchor::Middle => "center",
                    Anchor::End => "right",
                };
                let (runs, _) = text.runs(math);
                // matplotlib sets a formula that it is given as TeX.
                let formula = runs
                    .iter()
                    .any(|run| run.is_math)
                    .then(|| super::tikz::with_formulas(&runs, |words| words.replace('$', "\\$")));
                texts.push((
                    formula.as_ref().unwrap_or(&text.words).clone(),
                    place(text.at),
                    text.size / scale,
                    anchor,
                    formula.is_some(),
                ));
            }
        }
    }
    json!({
        "class": layer.class,
        "fill": layer.paint.fill.map(hex),
        "stroke": layer.paint.stroke.map(hex),
        "width": layer.paint.width / scale,
        "opacity": layer.paint.opacity,
        "dashes": layer.paint.is_dashed.then_some(DASHES),
        "blunt": layer.paint.is_blunt,
        "clip": Vec::from_iter(layer.clip.iter().map(|&corner| place(corner))),
        "lines": lines,
        "polygons": polygons,
        "discs": discs,
        "texts": texts,
    })
}
