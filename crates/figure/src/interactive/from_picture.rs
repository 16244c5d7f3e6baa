//! A finished picture as a view that can be moved and magnified.

use toroidal_core::Point;

use super::{Form, Interactive, Lens, MovingView, Piece, Words, in_both_themes, triangulated};
use crate::Style;
use crate::motif::Motif;
use crate::palette::Rgb;
use crate::picture::{Exhibit, Layer, MIDLINE, Picture, Shape, bounds};

/// The part of a segment that lies within the bounds of `clip` (Liang and Barsky, 1984).
fn clipped([from, to]: [Point; 2], clip: &[Point]) -> Option<[Point; 2]> {
    let ((low, high), mut shares) = (bounds(clip), [0.0f64, 1.0]);
    for axis in (0..2).filter(|&axis| !clip.is_empty() && from[axis] != to[axis]) {
        let [a, b] = [low[axis] - 0.01, high[axis] + 0.01]
            .map(|side| (side - from[axis]) / (to[axis] - from[axis]));
        shares = [shares[0].max(a.min(b)), shares[1].min(a.max(b))];
    }
    (shares[0] <= shares[1]).then(|| {
        shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    })
}

impl Interactive {
    pub(super) fn add_picture(&mut self, name: &'static str, motif: &Motif, style: &Style) {
        let pictures = in_both_themes(style, |own| motif.picture(own, None));
        let size = pictures[0].extent();
        let unit = size[0].max(size[1]) / 2.0;
        let mut view = MovingView {
            extent: size.map(|side| side / 2.0 / unit),
            bounds: [[-1.0; 2], [1.0; 2]],
            ..MovingView::new(name, Lens::Plane)
        };
        let place = |[x, y]: Point| [(x - size[0] / 2.0) / unit, (size[1] / 2.0 - y) / unit, 1.0];
        // Layers of one colour are merged, so the two pictures agree only shape by shape.
        let in_order = |picture: &'_ Picture| {
            Vec::from_iter(
                picture
                    .layers
                    .iter()
                    .flat_map(|layer| std::iter::repeat_n(layer.paint, layer.shapes.len())),
            )
        };
        let (mut dark, backgrounds) =
            (in_order(&pictures[1]).into_iter(), [0, 1].map(|at| pictures[at].background));
        for layer @ Layer { paint, clip, points, .. } in &pictures[0].layers {
            for (shape, tag) in layer.shapes.iter().zip(&layer.tags) {
                let other = dark.next().unwrap_or(*paint);
                let mut colour = |light: Option<Rgb>, dark: Option<Rgb>| {
                    Some(self.colour([light?, dark.or(light)?], backgrounds, paint.opacity))
                };
                let (fill, stroke) =
                    (colour(paint.fill, other.fill), colour(paint.stroke, other.stroke));
                let half_width = paint.width / 2.0 / unit;
                match shape {
                    Shape::Line(range) | Shape::Polygon(range) => {
                        let mut corners = Vec::from_iter(
                            points[range.clone()].iter().map(|own| own.map(f64::from)),
                        );
                        if let Shape::Polygon(_) = shape {
                            let triangles = triangulated(corners.iter().copied());
                            fill.into_iter().for_each(|own| {
                                view.add_triangles(
                                    corners.iter().copied().map(place),
                                    &triangles,
                                    own,
                                    tag.element,
                                )
                            });
                            corners.push(corners[0]);
                        }
                        let form = if paint.is_dashed { Form::Dashes } else { Form::Line };
                        for (ends, colour) in corners
                            .windows(2)
                            .filter_map(|pair| clipped([pair[0], pair[1]], clip).zip(stroke))
                        {
                            view.add_line(
                                &ends.map(place),
                                Piece::new(form, half_width, colour, tag.element),
                            );
                        }
                    }
                    Shape::Disc(centre, radius) => {
                        let (ends, radius) =
                            ([place(centre.map(f64::from)); 2], f64::from(*radius) / unit);
                        let discs = [
                            stroke.map(|own| (own, radius + half_width)),
                            fill.map(|own| (own, radius - half_width)),
                        ];
                        view.pieces.extend(discs.into_iter().flatten().map(|(colour, radius)| {
                            Piece { ends, ..Piece::new(Form::Disc, radius, colour, tag.element) }
                        }));
                    }
                    Shape::Text(text) => {
                        let (low, high) = text.bounds(style.math);
                        let at =
                            place([low[0].midpoint(high[0]), text.at[1] - MIDLINE * text.size]);
                        view.words.extend(fill.map(|colour| Words {
                            text: text.words.clone(),
                            at,
                            size: text.size / unit,
                            colour,
                        }));
                    }
                }
            }
        }
        self.views.push(view);
    }

    /// The index of a colour, in both themes, as it looks on the bare page.
    fn colour(&mut self, own: [Rgb; 2], backgrounds: [Rgb; 2], opacity: f64) -> u32 {
        let seen =
            [0, 1].map(|theme| crate::palette::mixed(backgrounds[theme], own[theme], opacity));
        *self.extra_colours.entry(seen).or_insert_with(|| {
            self.colours.push(seen);
            self.colours.len() as u32 - 1
        })
    }
}
