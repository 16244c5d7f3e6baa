//! The options that say how pictures look.

use clap::Args;
use toroidal::AnnotationOptions;
use toroidal::io::{Camera, DiscModel, Labelling, Style, Theme};

use crate::arguments::one_of;

#[derive(Args)]
#[command(next_help_heading = "Pictures")]
pub(crate) struct StyleOptions {
    /// Width and height in pixels, or only the width [default: as the drawing needs]
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<[u32; 2]>,
    /// The colours of the page
    #[arg(long, default_value = "light", value_parser = one_of(Theme::NAMES))]
    theme: Theme,
    /// When to show labels
    #[arg(long, default_value = "auto", value_parser = one_of(Labelling::NAMES))]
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
    #[arg(long, value_name = "N", value_parser = number(|style, reach| style.copies = Some(reach)))]
    copies: Option<f64>,
    /// In 3D: 0 for the flat cell, 0.5 for a tube, 1 for the torus
    #[arg(long, value_name = "T", default_value_t = 1.0, value_parser = number(|style, roll| style.torus.roll = roll))]
    roll: f64,
    /// In 3D: the radius of the torus, and of its tube
    #[arg(long, value_name = "R,r", default_value = "2.5,1", value_parser = radii)]
    radii: [f64; 2],
    /// In 3D: run the first direction of the cell round the tube
    #[arg(long)]
    swap: bool,
    /// In 3D: how well the torus hides what is behind it, from 0 to 1 [default: 1; for upward, 0.5]
    #[arg(long, value_name = "T", value_parser = number(|style, opacity| style.opacity = opacity))]
    pub(crate) opacity: Option<f64>,
    /// In 3D: azimuth and elevation in degrees, then perhaps a zoom, then the point in the middle
    #[arg(long, value_name = "AZ,EL[,ZOOM[,X,Y]]", allow_hyphen_values = true, value_parser = camera)]
    camera: Option<Camera>,
    /// Colour the vertices by distance[:LABEL], coset[:WORDS], degree, eigenvector:K or an attribute
    #[arg(long, visible_alias = "color-by", value_name = "FIELD")]
    colour_by: Option<String>,
    /// Make a word in the generators stand out, or a path: labels with commas between them
    #[arg(long, value_name = "WORD|PATH", allow_hyphen_values = true)]
    highlight: Option<String>,
    /// Show only the edges of these generators, as in "a,c"
    #[arg(long, value_name = "NAMES")]
    generators: Option<String>,
    /// Draw every edge between the cosets of a large group, and no bands
    #[arg(long)]
    no_bands: bool,
    /// How the hyperbolic plane is shown
    #[arg(long, default_value = "poincare", value_parser = one_of(DiscModel::NAMES))]
    model: DiscModel,
}

impl StyleOptions {
    pub(crate) fn style(&self) -> Style {
        let mut style = Style::default();
        style.size = self.size;
        style.theme = self.theme;
        style.labels = self.labels;
        style.colours.clone_from(&self.colours);
        style.dual = self.dual;
        style.tints = !self.no_tints;
        style.copies = self.copies;
        style.torus.roll = self.roll;
        [style.torus.major, style.torus.minor] = self.radii;
        style.torus.swapped = self.swap;
        style.opacity = self.opacity.unwrap_or(1.0);
        style.camera = self.camera;
        (style.bands, style.model) = (!self.no_bands, self.model);
        style
    }

    pub(crate) fn annotation(&self) -> AnnotationOptions {
        let mut wanted = AnnotationOptions::default();
        wanted.colour_by.clone_from(&self.colour_by);
        wanted.highlight.clone_from(&self.highlight);
        wanted.generators.clone_from(&self.generators);
        wanted
    }
}

/// `value`, if a style is valid once `set` has put it there. So the error names the flag at fault.
fn valid<T: Copy>(value: T, set: impl FnOnce(&mut Style, T)) -> Result<T, String> {
    let mut style = Style::default();
    set(&mut style, value);
    style.validate().map(|()| value).map_err(|cause| cause.to_string())
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',').map(|word| word.trim().parse().ok()).collect()
}

fn number(set: fn(&mut Style, f64)) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| valid(text.parse().map_err(|_| "a number was expected")?, set)
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |word: &str| word.trim().parse::<u32>().ok();
    let sides = match text.split_once(['x', 'X', ',', '×']) {
        Some((width, height)) => side(width).zip(side(height)),
        None => side(text).map(|width| (width, width - width / 4)),
    };
    let sides = sides.ok_or("a size such as 1600x1200 was expected")?;
    valid(sides.into(), |style, size| style.size = Some(size))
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

fn radii(text: &str) -> Result<[f64; 2], String> {
    let radii = numbers(text).and_then(|numbers| numbers.try_into().ok());
    valid(radii.ok_or("two radii such as 2.5,1 were expected")?, |style, radii| {
        [style.torus.major, style.torus.minor] = radii
    })
}

fn camera(text: &str) -> Result<Camera, String> {
    let (azimuth, elevation, zoom, target) = match numbers(text).as_deref() {
        Some(&[azimuth, elevation]) => (azimuth, elevation, 1.0, [0.0; 2]),
        Some(&[azimuth, elevation, zoom]) => (azimuth, elevation, zoom, [0.0; 2]),
        Some(&[azimuth, elevation, zoom, x, y]) => (azimuth, elevation, zoom, [x, y]),
        _ => return Err("two, three or five numbers were expected, as in 30,45,1.5".into()),
    };
    let mut camera = Camera::new(azimuth, elevation);
    (camera.zoom, camera.target) = (zoom, target);
    valid(camera, |style, camera| style.camera = Some(camera))
}
