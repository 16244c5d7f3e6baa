//! The colours, shapes and widths that a DOT or GraphML file gives to vertices and edges.

use std::collections::{BTreeMap, BTreeSet};

use toroidal_core::{Attribute, Edge, Subject, Vertex};

use crate::palette::{Ink, MOST_OWN, Rgb, colour_named};

/// The colours that a picture has beyond its theme's.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnColours {
    pub(crate) list: Vec<Rgb>,
    /// Whether there were too many, so that some gave way to the nearest.
    pub(crate) is_rounded: bool,
}

impl OwnColours {
    pub(crate) fn ink(&mut self, colour: Rgb) -> Ink {
        let gap = |&at: &usize| {
            (0..3).map(|i| u32::from(self.list[at][i].abs_diff(colour[i])).pow(2)).sum::<u32>()
        };
        let nearest = (0..self.list.len()).min_by_key(gap);
        match nearest.filter(|at| gap(at) == 0 || self.list.len() == usize::from(MOST_OWN)) {
            Some(at) => {
                self.is_rounded |= self.list[at] != colour;
                Ink::Own(at as u8)
            }
            None => {
                self.list.push(colour);
                Ink::Own(self.list.len() as u8 - 1)
            }
        }
    }
}

/// How an edge is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EdgeLook {
    pub(crate) ink: Option<Ink>,
    pub(crate) is_dashed: bool,
    /// In quarters of the usual width.
    pub(crate) quarters: u8,
}

impl EdgeLook {
    pub(crate) const USUAL: Self = Self { ink: None, is_dashed: false, quarters: 4 };
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FileStyles {
    pub(crate) vertices: BTreeMap<Vertex, Ink>,
    pub(crate) squares: BTreeSet<Vertex>,
    pub(crate) edges: BTreeMap<Edge, EdgeLook>,
    /// The first colour that is not known.
    pub(crate) unknown: Option<String>,
}

impl FileStyles {
    pub(crate) fn of(subject: &Subject, colours: &mut OwnColours) -> Self {
        let mut own = Self::default();
        let has = |name| subject.attributes.names().contains(name);
        let is_styled = ["fillcolor", "color", "r", "shape"].into_iter().any(has);
        for v in subject.graph.vertices().take_while(|_| is_styled) {
            let text = |name| match subject.attributes.get(v, name)? {
                Attribute::Text(text) => Some(text.as_str()),
                _ => None,
            };
            // Gephi writes the three channels.
            let channel = |name| match subject.attributes.get(v, name)? {
                &Attribute::Integer(value) => u8::try_from(value).ok(),
                _ => None,
            };
            let by_channels = || Some([channel("r")?, channel("g")?, channel("b")?]);
            let colour = text("fillcolor").or(text("color")).and_then(|name| own.colour(name));
            own.vertices.extend(colour.or_else(by_channels).map(|colour| (v, colours.ink(colour))));
            if matches!(text("shape"), Some("box" | "rect" | "rectangle" | "square")) {
                own.squares.insert(v);
            }
        }
        for (&edge, style) in &subject.edge_styles {
            let has = |word| style.get("style").is_some_and(|own| own.contains(word));
            let width = style.get("penwidth").and_then(|own| own.parse().ok());
            let width: f64 = width.unwrap_or(if has("bold") { 2.0 } else { 1.0 });
            let look = EdgeLook {
                ink: style
                    .get("color")
                    .and_then(|name| own.colour(name))
                    .map(|own| colours.ink(own)),
                is_dashed: has("dash") || has("dotted"),
                quarters: ((4.0 * width) as u8).clamp(1, 24),
            };
            own.edges.insert(edge, look);
        }
        own
    }

    /// Black is left to the theme, or it would be lost on a dark page. Of a list, the first counts.
    fn colour(&mut self, name: &str) -> Option<Rgb> {
        let colour = colour_named(name.split([':', ';']).next()?);
        if colour.is_none() {
            self.unknown.get_or_insert_with(|| name.into());
        }
        colour.filter(|&own| own != [0; 3])
    }
}
