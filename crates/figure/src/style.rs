//! How a picture looks.

use toroidal_core::Pose;

use crate::camera::Camera;
use crate::palette::{Palette, Rgb, Theme};
use crate::rolled_cell::Torus;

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

toroidal_core::named_enum! {
    /// A picture of the whole hyperbolic plane in a disc.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum DiscModel {
        /// Angles are true, and geodesics are arcs.
        #[default]
        Poincare = "poincare",
        /// Geodesics are straight.
        Klein = "klein",
    }
}

/// How a picture looks. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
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
    /// In a large group that is drawn by cosets, merge the edges between two into one band, until the
    /// camera zooms in.
    pub bands: bool,
    /// How the hyperbolic plane is shown.
    pub model: DiscModel,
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
            bands: true,
            model: DiscModel::Poincare,
        }
    }
}

/// A field of a [`Style`] is out of its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct StyleError(&'static str);

/// No radius, angle or zoom is larger.
const LARGEST: f64 = 1e6;

fn demand(holds: bool, rule: &'static str) -> Result<(), StyleError> {
    if holds { Ok(()) } else { Err(StyleError(rule)) }
}

impl Style {
    /// Fails if some field is out of its range, and names the first.
    pub fn validate(&self) -> Result<(), StyleError> {
        let Torus { major, minor, roll, .. } = self.torus;
        let sides_fit = self.size.iter().flatten().all(|side| (1..=1 << 17).contains(side));
        demand(sides_fit, "each side of a picture has from 1 to 131072 pixels")?;
        let copies_fit = self.copies.is_none_or(|copies| (0.0..=8.0).contains(&copies));
        demand(copies_fit, "the copies reach from 0 to 8 cells")?;
        demand((0.0..=1.0).contains(&roll), "the roll is a number from 0 to 1")?;
        demand((0.0..=1.0).contains(&self.opacity), "the opacity is a number from 0 to 1")?;
        demand(
            1e-3 <= minor && minor < major && major <= LARGEST,
            "the radii lie between 0.001 and a million, and the first is the larger",
        )?;
        let Some(Camera { azimuth, elevation, zoom, target, fitted_at }) = self.camera else {
            return Ok(());
        };
        let numbers = [[azimuth, elevation], [zoom; 2], target, fitted_at.unwrap_or_default()];
        demand(
            zoom > 0.0 && numbers.as_flattened().iter().all(|x| x.abs() <= LARGEST),
            "the camera's zoom is above 0, and none of its numbers is beyond a million",
        )
    }

    /// The same for an upward drawing in this `pose`. A style that passes may still get a warning.
    pub fn validate_upward(&self, pose: Pose) -> Result<Option<&'static str>, StyleError> {
        self.validate()?;
        demand(!self.torus.swapped, "with the directions swapped, the arcs would no longer rise")?;
        let usual = Torus::default();
        let is_similar = self.torus.major * usual.minor == self.torus.minor * usual.major;
        Ok((pose == Pose::Vertical && !is_similar).then_some(
            "on the vertical torus, the arcs are certified to rise only for radii in the ratio 2.5 to 1",
        ))
    }

    /// Whether edges merge into [`bands`](Self::bands) at the zoom of its camera.
    pub fn shows_bands(&self) -> bool {
        const SINGLE_EDGES_FROM: f64 = 4.0;
        self.bands && self.camera.is_none_or(|camera| camera.zoom < SINGLE_EDGES_FROM)
    }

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
