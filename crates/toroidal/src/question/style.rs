//! How each setting of a picture's style is read from a user's text.

use toroidal_core::Setting;
use toroidal_figure::unstable::{POINT, colour_named};
use toroidal_io::{Camera, CellShape, DiscModel, Labelling, LegendPlace, Style, Theme};

use super::Value;
use crate::Error;

const BY: [char; 4] = ['x', 'X', ',', '×'];
/// The points in each unit of length.
const UNITS: [(&str, f64); 4] =
    [("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0), ("pt", 1.0)];

/// Takes a setting of the style, and tells whether it is one.
pub(super) fn set_style(style: &mut Style, value: Value) -> Result<bool, Error> {
    let pair = |text: &str| numbers(text)?.try_into().ok();
    match value.setting {
        Setting::Size => {
            let either = |text: &str| {
                pixels(text)
                    .map(|own| (Some(own), None))
                    .or_else(|| Some((None, Some(paper(text)?))))
            };
            (style.size, style.paper) =
                value.read("a size such as 1600x1200, 8cm or 3x2in", either)?;
        }
        Setting::TypeSize => style.type_size = Some(value.read("a size such as 9pt", length)?),
        Setting::LineWidth => {
            style.line_width = Some(value.read("a width such as 0.6pt or 2mm", length)?)
        }
        Setting::Legend => style.legend = value.choice(LegendPlace::NAMES)?,
        Setting::Math => style.math = value.switch()?,
        Setting::Cell => style.cell = value.choice(CellShape::NAMES)?,
        Setting::Shift => {
            style.shift = Some(value.read("two shares of the cell, such as 0.1,0.25", pair)?)
        }
        Setting::Sheet => {
            style.sheet = Some(
                value
                    .or("auto")
                    .read("auto, a number of columns, or columns and rows as in 3x4", sheet)?,
            )
        }
        Setting::WireFrame => style.wire_frame = value.switch()?,
        Setting::Theme => style.theme = value.choice(Theme::NAMES)?,
        Setting::Labels => style.labels = value.choice(Labelling::NAMES)?,
        Setting::Colours => style
            .colours
            .extend(value.list(|own| own.read("a colour such as 0072b2 or teal", colour_named))?),
        Setting::Dual => style.dual = value.switch()?,
        Setting::NoTints => style.tints = !value.switch()?,
        Setting::Copies => style.copies = Some(value.number()?),
        Setting::Roll => style.torus.roll = value.number()?,
        Setting::Radii => {
            [style.torus.major, style.torus.minor] = value.read("two radii such as 2.5,1", pair)?
        }
        Setting::Swap => style.torus.swapped = value.switch()?,
        Setting::Opacity => style.opacity = value.number()?,
        Setting::Camera => {
            style.camera = Some(value.read("two, three or five numbers, as in 30,45,1.5", camera)?)
        }
        Setting::NoBands => style.bands = !value.switch()?,
        Setting::Model => style.model = value.choice(DiscModel::NAMES)?,
        _ => return Ok(false),
    }
    // It was valid before, so this setting is the one at fault.
    style.validate().map(|()| true).map_err(|cause| value.invalid(cause))
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',').map(|word| word.trim().parse().ok()).collect()
}

fn pixels(text: &str) -> Option<[u32; 2]> {
    let (text, side) = (text.replace("px", ""), |word: &str| word.trim().parse::<u32>().ok());
    match text.split_once(BY) {
        Some((width, height)) => Some([side(width)?, side(height)?]),
        None => side(&text).map(|width| [width, width - width / 4]),
    }
}

/// A number, and the points in its unit if it has one.
fn with_unit(text: &str) -> Option<(f64, Option<f64>)> {
    let text = text.trim().to_lowercase();
    let unit =
        UNITS.iter().find_map(|&(name, points)| Some((text.strip_suffix(name)?, Some(points))));
    let (number, points) = unit.unwrap_or((&text, None));
    Some((number.trim().parse().ok()?, points))
}

/// In points, which are also the unit of a bare number.
fn length(text: &str) -> Option<f64> {
    match text.strip_suffix("px") {
        Some(number) => number.trim().parse().ok().map(|pixels: f64| pixels / POINT),
        None => with_unit(text).map(|(number, unit)| number * unit.unwrap_or(1.0)),
    }
}

/// One unit may serve both sides.
fn paper(text: &str) -> Option<(f64, Option<f64>)> {
    let Some((width, height)) = text.split_once(BY) else {
        return with_unit(text).and_then(|(width, unit)| Some((width * unit?, None)));
    };
    // A comma may be a decimal one, as in 8,5cm.
    let ((width, of_width), (height, of_height)) = (with_unit(width)?, with_unit(height)?);
    let of_width = if text.contains(',') { of_width } else { of_width.or(of_height) };
    Some((width * of_width?, Some(height * of_height?)))
}

fn sheet(text: &str) -> Option<[usize; 2]> {
    let count = |word: &str| word.trim().parse().ok().filter(|own| (1..=1000).contains(own));
    match text.split_once(BY) {
        Some((columns, rows)) => Some([count(columns)?, count(rows)?]),
        None if text == "auto" => Some([0; 2]),
        None => Some([count(text)?, 0]),
    }
}

fn camera(text: &str) -> Option<Camera> {
    let (azimuth, elevation, zoom, target) = match numbers(text)?[..] {
        [azimuth, elevation] => (azimuth, elevation, 1.0, [0.0; 2]),
        [azimuth, elevation, zoom] => (azimuth, elevation, zoom, [0.0; 2]),
        [azimuth, elevation, zoom, x, y] => (azimuth, elevation, zoom, [x, y]),
        _ => return None,
    };
    let mut camera = Camera::new(azimuth, elevation);
    (camera.zoom, camera.target) = (zoom, target);
    Some(camera)
}
