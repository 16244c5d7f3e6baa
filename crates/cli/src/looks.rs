//! The options that say how pictures look.

use clap::Args;
use toroidal::io::{Camera, Labelling, Style, Theme};

use crate::arguments::one_of;

const LABELLINGS: &[(&str, Labelling)] =
    &[("auto", Labelling::Auto), ("always", Labelling::Always), ("never", Labelling::Never)];
const THEMES: &[(&str, Theme)] = &[("light", Theme::Light), ("dark", Theme::Dark)];

#[derive(Args)]
#[command(next_help_heading = "Pictures")]
pub(crate) struct Looks {
    /// Width and height in pixels, or only the width [default: as the drawing needs]
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<[u32; 2]>,
    /// The colours of the page
    #[arg(long, default_value = "light", value_parser = one_of(THEMES))]
    theme: Theme,
    /// When to show labels
    #[arg(long, default_value = "auto", value_parser = one_of(LABELLINGS))]
    labels: Labelling,
    /// Colours of the edges: one, or one for each generator, axis or class
    #[arg(long, visible_alias = "colors", value_name = "RRGGBB,...", value_delimiter = ',', value_parser = colour)]
    colours: Vec<[u8; 3]>,
    /// Also draw the dual
    #[arg(long)]
    dual: bool,
    /// Leave the faces blank
    #[arg(long)]
    no_tints: bool,
    /// How far a flat picture shows the copies round its cell, in cells [default: a narrow margin]
    #[arg(long, value_name = "N", value_parser = between(0.0, 8.0))]
    copies: Option<f64>,
    /// In 3D: 0 for the flat cell, 0.5 for a tube, 1 for the torus
    #[arg(long, value_name = "T", default_value_t = 1.0, value_parser = between(0.0, 1.0))]
    roll: f64,
    /// In 3D: the radius of the torus, and of its tube
    #[arg(long, value_name = "R,r", default_value = "2.5,1", value_parser = radii)]
    radii: [f64; 2],
    /// In 3D: run the first direction of the cell round the tube
    #[arg(long)]
    swap: bool,
    /// In 3D: how well the torus hides what is behind it, from 0 to 1 [default: 1; for upward, 0.5]
    #[arg(long, value_name = "T", value_parser = between(0.0, 1.0))]
    pub(crate) opacity: Option<f64>,
    /// In 3D: azimuth and elevation in degrees, then perhaps a zoom, then the point in the middle
    #[arg(long, value_name = "AZ,EL[,ZOOM[,X,Y]]", allow_hyphen_values = true, value_parser = camera)]
    camera: Option<Camera>,
}

impl Looks {
    pub(crate) fn style(&self) -> Style {
        let mut style = Style::default();
        (style.size, style.theme, style.labels, style.copies) =
            (self.size, self.theme, self.labels, self.copies);
        (style.dual, style.tints, style.colours) =
            (self.dual, !self.no_tints, self.colours.clone());
        [style.torus.major, style.torus.minor] = self.radii;
        (style.torus.roll, style.torus.swapped) = (self.roll, self.swap);
        (style.opacity, style.camera) = (self.opacity.unwrap_or(1.0), self.camera);
        style
    }
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',')
        .map(|word| word.trim().parse().ok().filter(|number: &f64| number.abs() <= 1e6))
        .collect()
}

fn between(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("a number from {low} to {high} was expected"))
    }
}

fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |word: &str| word.trim().parse().ok().filter(|side| (1..=1 << 17).contains(side));
    let sides = match text.split_once(['x', 'X', ',', '×']) {
        Some((width, height)) => side(width).zip(side(height)),
        None => side(text).map(|width: u32| (width, (3 * width).div_ceil(4))),
    };
    sides
        .map(Into::into)
        .ok_or("a size such as 1600x1200 was expected, with sides of at most 131072")
}

fn colour(text: &str) -> Result<[u8; 3], &'static str> {
    let digits = Some(text.trim().trim_start_matches('#'))
        .filter(|digits| digits.len() == 6 && !digits.starts_with('+'));
    let [_, red, green, blue] = digits
        .and_then(|digits| u32::from_str_radix(digits, 16).ok())
        .ok_or("a colour such as 0072b2 was expected")?
        .to_be_bytes();
    Ok([red, green, blue])
}

fn radii(text: &str) -> Result<[f64; 2], &'static str> {
    match numbers(text).as_deref() {
        Some(&[major, minor]) if minor >= 1e-3 && major > minor => Ok([major, minor]),
        _ => Err(
            "two radii such as 2.5,1 were expected, the first larger and the second at least 0.001",
        ),
    }
}

fn camera(text: &str) -> Result<Camera, &'static str> {
    let (azimuth, elevation, zoom, target) = match numbers(text).as_deref() {
        Some(&[azimuth, elevation]) => (azimuth, elevation, 1.0, [0.0; 2]),
        Some(&[azimuth, elevation, zoom]) if zoom > 0.0 => (azimuth, elevation, zoom, [0.0; 2]),
        Some(&[azimuth, elevation, zoom, x, y]) if zoom > 0.0 => (azimuth, elevation, zoom, [x, y]),
        _ => {
            return Err(
                "two, three or five numbers were expected, as in 30,45,1.5; the zoom is above 0",
            );
        }
    };
    let mut camera = Camera::new(azimuth, elevation);
    (camera.zoom, camera.target) = (zoom, target);
    Ok(camera)
}
