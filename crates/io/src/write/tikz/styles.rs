//! The colours and the styles of a TikZ file, which stand once at its top.

use toroidal_figure::unstable::{DASHES, Paint, Rgb, hex};

use super::number;

pub(super) struct Styles {
    /// The points for one pixel.
    unit: f64,
    colours: Vec<Rgb>,
    /// The class, the name and the options of each.
    styles: Vec<(&'static str, String, String)>,
}

impl Styles {
    pub(super) fn new(unit: f64) -> Self {
        Self { unit, colours: Vec::new(), styles: Vec::new() }
    }

    /// Its name.
    pub(super) fn colour(&mut self, colour: Rgb) -> String {
        let index =
            self.colours.iter().position(|&own| own == colour).unwrap_or(self.colours.len());
        self.colours.extend((index == self.colours.len()).then_some(colour));
        format!("toroidal{}", index + 1)
    }

    /// The first style of a class has its name, and later ones are numbered.
    fn named(&mut self, class: &'static str, options: Vec<String>) -> String {
        let (options, alike) =
            (options.join(", "), self.styles.iter().filter(|own| own.0 == class));
        if let Some((_, name, _)) = alike.clone().find(|own| own.2 == options) {
            return name.clone();
        }
        let name = match alike.count() {
            // TikZ has a key of this name.
            0 if class == "arrows" => format!("{class} 1"),
            0 => class.into(),
            count => format!("{class} {}", count + 1),
        };
        self.styles.push((class, name.clone(), options));
        name
    }

    /// The name of the style for shapes with this `paint`, and for discs with this `radius`.
    pub(super) fn of_shapes(
        &mut self,
        class: &'static str,
        paint: Paint,
        radius: Option<f32>,
    ) -> String {
        let unit = self.unit;
        let length = |pixels: f64| format!("{}pt", number(pixels * unit, 2));
        let mut options =
            Vec::from_iter(paint.fill.map(|fill| format!("fill={}", self.colour(fill))));
        options.extend(
            paint.stroke.map(|own| {
                format!("draw={}, line width={}", self.colour(own), length(paint.width))
            }),
        );
        options.extend(paint.is_blunt.then(|| "line cap=butt".into()));
        let [dash, gap] = DASHES.map(|own| length(own * paint.width));
        options.extend(paint.is_dashed.then(|| format!("dash pattern=on {dash} off {gap}")));
        options
            .extend((paint.opacity < 1.0).then(|| format!("opacity={}", number(paint.opacity, 2))));
        options.extend(radius.map(|own| format!("radius={}", length(own.into()))));
        self.named(class, options)
    }

    /// The same for type of this `size`. LaTeX's fonts come in whole points.
    pub(super) fn of_type(&mut self, class: &'static str, paint: Paint, size: f64) -> String {
        let colour = paint.fill.map(|fill| format!("text={}", self.colour(fill)));
        let points = (size * self.unit + 0.1).floor().max(1.0);
        self.named(class, colour.into_iter().chain([format!("type={points}")]).collect())
    }

    pub(super) fn definitions(&self) -> String {
        let colour = |(own, number): (&Rgb, usize)| {
            format!(
                "\\definecolor{{toroidal{number}}}{{HTML}}{{{}}}\n",
                hex(*own)[1..].to_uppercase()
            )
        };
        let styles = self
            .styles
            .iter()
            .map(|(_, name, options)| format!("  {name}/.style={{{options}}},\n"));
        format!(
            "{}\\tikzset{{\n{}}}",
            String::from_iter(self.colours.iter().zip(1..).map(colour)),
            String::from_iter(styles)
        )
    }
}
