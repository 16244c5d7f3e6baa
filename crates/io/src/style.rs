//! How a picture looks.

use crate::palette::{Palette, Rgb, Theme};
use crate::scene::{Camera, Torus};

toroidal_core::named_enum! {
    /// When to print labels.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Labelling {
        /// Where there is room to read them.
        #[default]
        Auto = "auto",
        /// On every vertex.
        Always = "always",
        /// Nowhere.
        Never = "never",
    }
}

/// How a picture looks. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// Also draw the dual, if the drawing is crossing-free.
    pub dual: bool,
    /// Tint the faces, if the drawing is crossing-free.
    pub tints: bool,
    /// When to print labels.
    pub labels: Labelling,
    /// Light or dark.
    pub theme: Theme,
    /// Colours for the generators, axes or classes, in place of the first of the theme's. Where
    /// edges have no such kinds, the first is the colour of the graph.
    pub colours: Vec<Rgb>,
    /// Width and height in pixels; `None` lets the drawing decide.
    pub size: Option<[u32; 2]>,
    /// How far a flat picture shows the copies round its cell, in cells; `None` for a narrow margin.
    pub copies: Option<f64>,
    /// The shape of the torus in a 3D picture.
    pub torus: Torus,
    /// From 0 to 1: how well the torus hides what is behind it.
    pub opacity: f64,
    /// Where a 3D picture is seen from; `None` lets the scene decide.
    pub camera: Option<Camera>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            dual: false,
            tints: true,
            labels: Labelling::Auto,
            theme: Theme::Light,
            colours: Vec::new(),
            size: None,
            copies: None,
            torus: Torus::default(),
            opacity: 1.0,
            camera: None,
        }
    }
}

impl Style {
    /// The colours for a graph whose edges have kinds, or do not.
    pub(crate) fn palette(&self, has_kinds: bool) -> Palette {
        let mut palette = Palette::of(self.theme);
        palette.hues.iter_mut().zip(&self.colours).for_each(|(hue, own)| *hue = *own);
        if let Some(&own) = self.colours.first().filter(|_| !has_kinds) {
            palette.plain = own;
        }
        palette
    }
}
