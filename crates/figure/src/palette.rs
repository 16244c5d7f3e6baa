//! The colours of all pictures. The hues are Okabe and Ito's, which colour-blind readers can tell apart.

/// Red, green and blue, in sRGB.
pub type Rgb = [u8; 3];

toroidal_core::named_enum! {
    /// Dark on light, or light on dark.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Theme {
        /// For paper.
        #[default]
        Light = "light",
        /// For slides and dark screens.
        Dark = "dark",
    }
}

/// What a line or a dot stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    /// The dual.
    Dual,
    /// The graph.
    Plain,
    /// A generator, an axis or a class: an index into [`Palette::hues`].
    Hue(u8),
    /// What the user points at.
    Lit,
    /// What stands out, where it has no colour of its own.
    Marked,
    /// What does not.
    Muted,
    /// A class of vertices.
    Class(u8),
    /// A step on the scale of numbers, from the least up.
    Scale(u8),
    /// A colour of a mark, or from the graph's file: an index into [`Palette::own`].
    Own(u8),
}

/// The renderer's table has room for so many colours of a graph's own, and for so many tints.
pub(crate) const MOST_OWN: u8 = 199;
pub(crate) const MOST_TINTS: usize = 32;

pub(crate) const CLASSES: usize = 12;
/// The number of steps on the scale of numbers.
pub const SCALE_STEPS: u8 = 32;
/// Paul Tol's light colours, and three of his bright ones. Black type can be read on all.
const CLASS_COLOURS: [u32; CLASSES] = [
    0x77aadd, 0xee8866, 0x44bb99, 0xeedd88, 0xffaabb, 0x99ddff, 0xbbcc33, 0xc58bd6, 0xaaaa00,
    0xcfd4da, 0xee6677, 0xc9a27e,
];
/// Evenly spaced colours of viridis, whose lightness grows steadily. The last two are darker, for paper.
const SCALE: [u32; 9] =
    [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xa5d32e, 0xe8cf1a];

pub(crate) fn mixed(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|i| {
        (f64::from(from[i]) + share * (f64::from(to[i]) - f64::from(from[i]))).round() as u8
    })
}

impl Ink {
    /// Every ink, in the order of [`index`](Self::index).
    pub fn all() -> impl Iterator<Item = Self> {
        let first = [Self::Dual, Self::Plain].into_iter().chain((0..HUES).map(Self::hue));
        let single = first.chain([Self::Lit, Self::Marked, Self::Muted]);
        let fields = (0..CLASSES as u8).map(Self::Class).chain((0..SCALE_STEPS).map(Self::Scale));
        single.chain(fields).chain((0..MOST_OWN).map(Self::Own))
    }

    /// Its place in the renderer's table.
    pub fn index(self) -> u16 {
        match self {
            Self::Dual => 0,
            Self::Plain => 1,
            Self::Hue(index) => 2 + u16::from(index),
            Self::Lit => 10,
            Self::Marked => 11,
            Self::Muted => 12,
            Self::Class(index) => 13 + u16::from(index),
            Self::Scale(step) => 13 + CLASSES as u16 + u16::from(step),
            Self::Own(index) => 13 + CLASSES as u16 + u16::from(SCALE_STEPS) + u16::from(index),
        }
    }

    pub(crate) fn hue(index: usize) -> Self {
        Self::Hue((index % HUES) as u8)
    }
}

pub(crate) const HUES: usize = 8;

/// The colours of one theme.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    /// The page.
    pub background: Rgb,
    /// The bare torus.
    pub surface: Rgb,
    /// Edges, vertices and text.
    pub plain: Rgb,
    /// Frames and outlines.
    pub frame: Rgb,
    /// The dual.
    pub dual: Rgb,
    /// What the user points at.
    pub lit: Rgb,
    /// The rings round crossings.
    pub fault: Rgb,
    /// Generators, axes and classes.
    pub hues: [Rgb; HUES],
    /// Faces. By Heawood's theorem a torus map may need seven.
    /// After the first eight come those of marked faces.
    pub tints: Vec<Rgb>,
    /// Those of marks, and those that the graph's file gives.
    pub own: Vec<Rgb>,
}

fn rgb(code: u32) -> Rgb {
    let [_, red, green, blue] = code.to_be_bytes();
    [red, green, blue]
}

impl Palette {
    pub(crate) fn of(theme: Theme) -> Self {
        let pick = |light: u32, dark: u32| rgb(if theme == Theme::Dark { dark } else { light });
        let all = |light: [u32; HUES], dark: [u32; HUES]| -> [Rgb; HUES] {
            std::array::from_fn(|i| pick(light[i], dark[i]))
        };
        Self {
            background: pick(0xffffff, 0x14181e),
            surface: pick(0xeef1f5, 0x39424f),
            plain: pick(0x1d2733, 0xeef1f5),
            frame: pick(0x5b6675, 0x9aa5b4),
            dual: pick(0xc2410c, 0xffb067),
            lit: pick(0x0b5cff, 0xffe14d),
            fault: pick(0xd10f2f, 0xff6b7d),
            hues: all(
                [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333, 0x999933],
                [0x56b4e9, 0xff8a3d, 0x2fd1a3, 0xe79bc6, 0xf0e442, 0x8f9bff, 0xdddddd, 0xb8b84d],
            ),
            tints: all(
                [0xc6e4f7, 0xf9dfa8, 0xb7e4d3, 0xefd0e2, 0xfaf6c0, 0xf4c7ab, 0xb9c9e8, 0xe0e0e0],
                [0x2f6485, 0x86621a, 0x1c6b55, 0x7b4c68, 0x77732e, 0x86431a, 0x34457a, 0x555555],
            )
            .into(),
            own: Vec::new(),
        }
    }

    /// The colour of `ink`.
    pub fn ink(&self, ink: Ink) -> Rgb {
        match ink {
            Ink::Dual => self.dual,
            Ink::Plain => self.plain,
            Ink::Hue(index) => self.hues[usize::from(index) % HUES],
            Ink::Lit => self.lit,
            Ink::Marked => self.fault,
            Ink::Muted => self.faded(self.plain, 0.36),
            Ink::Own(index) => *self.own.get(usize::from(index)).unwrap_or(&self.plain),
            Ink::Class(index) => rgb(CLASS_COLOURS[usize::from(index) % CLASSES]),
            Ink::Scale(step) => {
                let place = f64::from(step) / f64::from(SCALE_STEPS - 1) * (SCALE.len() - 1) as f64;
                let below = (place as usize).min(SCALE.len() - 2);
                mixed(rgb(SCALE[below]), rgb(SCALE[below + 1]), place - below as f64)
            }
        }
    }

    /// The colour of type that can be read on `fill`.
    pub(crate) fn type_on(fill: Rgb) -> Rgb {
        let [red, green, blue] = fill.map(f64::from);
        rgb(if 0.3 * red + 0.59 * green + 0.11 * blue > 125.0 { 0x1d2733 } else { 0xffffff })
    }

    /// `colour`, with only this `share` of its difference from the background left.
    pub fn faded(&self, colour: Rgb, share: f64) -> Rgb {
        mixed(self.background, colour, share)
    }
}

/// The colour as `#rrggbb`.
pub fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The usual colour of the mark with this `index`. All show on a light page and on a dark one.
pub(crate) fn mark_colour(index: usize) -> Rgb {
    const FIRST: [u32; 8] =
        [0xe0263f, 0x1f6fe6, 0x0f9d58, 0xe69f00, 0x9b59d0, 0x00a5b8, 0xe0529c, 0x9c7233];
    // Steps of the golden angle round the circle of hues never repeat.
    let channel = |third: f64| {
        (130.0 + 95.0 * (2.399_963 * index as f64 + std::f64::consts::TAU * third / 3.0).cos())
            as u8
    };
    FIRST.get(index).map_or_else(|| [0.0, 1.0, 2.0].map(channel), |&code| rgb(code))
}

/// The colour that is written as `0072b2` or as in CSS, such as `teal`. Graphviz's `gray40` is known too.
pub fn colour_named(text: &str) -> Option<Rgb> {
    let text = text.trim().to_lowercase();
    let percent = text
        .strip_prefix("gray")
        .or(text.strip_prefix("grey"))
        .and_then(|own| own.parse::<u8>().ok());
    if let Some(percent @ 0..=100) = percent {
        return Some([(f64::from(percent) * 2.55).round() as u8; 3]);
    }
    let is_bare = text.len() == 6 && text.bytes().all(|own| own.is_ascii_hexdigit());
    let svgtypes::Color { red, green, blue, alpha } =
        format!("{}{text}", if is_bare { "#" } else { "" }).parse().ok()?;
    (alpha > 0).then_some([red, green, blue])
}
