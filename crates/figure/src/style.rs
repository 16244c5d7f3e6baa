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

toroidal_core::named_enum! {
    /// The outline of the flat torus or Klein bottle. It does not change the drawing.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum CellShape {
        /// The drawing's own, with a margin of copies.
        #[default]
        Auto = "auto",
        /// A rectangle, with arrows on the sides that are glued.
        Rectangle = "rectangle",
        /// A hexagon, with the same.
        Hexagon = "hexagon",
        /// No outline, as for a drawing in the plane.
        None = "none",
    }
}

toroidal_core::named_enum! {
    /// Where the legend stands.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum LegendPlace {
        /// Under the picture.
        #[default]
        Below = "below",
        /// Beside it.
        Right = "right",
        /// Nowhere.
        None = "none",
    }
}

/// The pixels in a point, which is 1/72 of an inch.
pub const POINT: f64 = 96.0 / 72.0;
/// No type is smaller than this many points.
pub(crate) const LEAST_TYPE: f64 = 7.0;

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
    /// The width on paper in points, and perhaps the height. It takes the place of `size`.
    pub paper: Option<(f64, Option<f64>)>,
    /// The size of the type in points, from 7 on.
    pub type_size: Option<f64>,
    /// The width of an edge in points.
    pub line_width: Option<f64>,
    /// Where the legend stands.
    pub legend: LegendPlace,
    /// Set what stands between dollar signs as mathematics.
    pub math: bool,
    /// The outline of the flat torus.
    pub cell: CellShape,
    /// How far that is moved along its sides, in cells; `None` keeps it clear of the vertices.
    pub shift: Option<[f64; 2]>,
    /// The columns of a sheet of many pictures, and the rows on each page of a PDF. 0 leaves either open.
    pub sheet: Option<[usize; 2]>,
    /// Leave the surface out of a solid.
    pub wire_frame: bool,
    /// The pixels that it has on a sheet.
    #[serde(skip)]
    pub(crate) slot: Option<[f64; 2]>,
    /// How far a flat picture shows the copies round its cell, in cells. With `None`, a rectangle and a hexagon have
    /// none, and other outlines a narrow margin.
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
            paper: None,
            type_size: None,
            line_width: None,
            legend: LegendPlace::Below,
            math: false,
            cell: CellShape::Auto,
            shift: None,
            sheet: None,
            wire_frame: false,
            slot: None,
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
        let is_within =
            |number: Option<f64>, low, high| number.is_none_or(|own| (low..=high).contains(&own));
        let paper_fits = self.paper.is_none_or(|(width, height)| {
            is_within(Some(width), 14.0, 14_400.0) && is_within(height, 14.0, 14_400.0)
        });
        demand(paper_fits, "each side on paper has from 5 mm to 200 inches")?;
        demand(is_within(self.type_size, LEAST_TYPE, 200.0), "the type has from 7 to 200 points")?;
        demand(is_within(self.line_width, 0.05, 100.0), "a line has from 0.05 to 100 points")?;
        let shift_fits = self.shift.iter().flatten().all(|own| own.abs() <= 1.0);
        demand(shift_fits, "the cell is shifted by at most 1 each way")?;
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

    /// The width and the height that a picture must fit, in pixels. The height may be infinite.
    pub(crate) fn room(&self) -> Option<[f64; 2]> {
        let on_paper = self
            .paper
            .map(|(width, height)| [width, height.unwrap_or(f64::INFINITY)].map(|own| own * POINT));
        self.slot.or(on_paper).or(self.size.map(|size| size.map(f64::from)))
    }

    /// The size of a rendered picture, if one is asked for. On paper it has 300 pixels to the inch.
    pub fn pixels(&self) -> Option<[u32; 2]> {
        let Some((width, height)) = self.paper else { return self.size };
        Some(
            [width, height.unwrap_or(0.75 * width)]
                .map(|points| (points * 300.0 / 72.0).round() as u32),
        )
    }

    /// How far the copies are shown, unless that is left to the picture.
    pub(crate) fn reach_of_copies(&self) -> Option<f64> {
        let is_glued = matches!(self.cell, CellShape::Rectangle | CellShape::Hexagon);
        self.copies.map(|copies| copies.clamp(0.0, 8.0)).or(is_glued.then_some(0.0))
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
