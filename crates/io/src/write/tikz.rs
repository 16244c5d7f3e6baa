//! A figure as TikZ. The file is a whole document if it is compiled, and just a picture if a document
//! that has loaded TikZ reads it with `\input`.

use std::io::{self, Write};

use toroidal_figure::unstable::{Anchor, DASHES, Layer, Rgb, Shape};

use super::escape::tex;
use crate::Figure;

/// The longer side of a figure of no given size, in points. It fits the text of an article.
const SIDE: f64 = 340.0;
/// TeX's lengths end at 16,383 points.
const MOST_SIDE: f64 = 4000.0;

const PREAMBLE: &str = r##"% Compile this file, or \input it where TikZ is loaded.
\ifx\tikzpicture\undefined
  \def\toroidalbegin{\documentclass{article}\usepackage{tikz}\begin{document}\setbox0\hbox\bgroup}%
  \def\toroidalend{\egroup\hoffset-1in\voffset-1in
    \ifdefined\pagewidth\pagewidth\wd0 \pageheight\ht0 \else\pdfpagewidth\wd0 \pdfpageheight\ht0 \fi
    \shipout\box0\end{document}}%
\else
  \def\toroidalbegin{}\def\toroidalend{}%
\fi
\toroidalbegin
\ifdefined\Umathcode\providecommand\toroidalchar[1]{\symbol{"#1}}\else\providecommand\toroidalchar[1]{[U+#1]}\fi"##;

fn colour([red, green, blue]: Rgb) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

impl Figure {
    pub(super) fn write_tikz(&self, mut out: impl Write) -> io::Result<()> {
        let ([left, top], [width, height], fitted) = self.picture.view();
        let longer = width.max(height);
        let unit =
            self.picture.pixels.map_or(SIDE / longer, |_| (0.75 * fitted).min(MOST_SIDE / longer));
        writeln!(out, "{PREAMBLE}")?;
        writeln!(
            out,
            "\\begin{{tikzpicture}}[x=1pt, y=-1pt, line join=round, every node/.style={{inner sep=0, font=\\sffamily\\fontsize{{10}}{{10}}\\selectfont}}]"
        )?;
        let [x0, y0, x1, y1] = [left, top, left + width, top + height].map(|side| side * unit);
        let page = format!("({x0:.2},{y0:.2}) rectangle ({x1:.2},{y1:.2})");
        writeln!(out, "\\clip {page};\n\\fill[fill={}] {page};", colour(self.picture.background))?;
        self.picture
            .layers
            .iter()
            .filter(|layer| !layer.shapes.is_empty())
            .try_for_each(|layer| write_layer(layer, unit, &mut out))?;
        writeln!(out, "\\end{{tikzpicture}}%\n\\toroidalend")
    }
}

fn write_layer(layer: &Layer, unit: f64, out: &mut impl Write) -> io::Result<()> {
    let (paint, width) = (layer.paint, layer.paint.width * unit);
    let scaled = |x: f64| (x * unit).clamp(-2.0 * MOST_SIDE, 2.0 * MOST_SIDE);
    let at = |[x, y]: [f64; 2]| format!("{:.2},{:.2}", scaled(x), scaled(y));
    let path = |points: &mut dyn Iterator<Item = [f64; 2]>| {
        Vec::from_iter(points.map(|point| format!("({})", at(point)))).join("--")
    };
    let mut options = vec![format!(
        "line width={width:.2}pt, line cap={}",
        if paint.is_blunt { "butt" } else { "round" }
    )];
    options.extend(paint.fill.map(|fill| format!("fill={0}, text={0}", colour(fill))));
    options.extend(paint.stroke.map(|stroke| format!("draw={}", colour(stroke))));
    options.extend(paint.is_dashed.then(|| {
        format!("dash pattern=on {:.2}pt off {:.2}pt", DASHES[0] * width, DASHES[1] * width)
    }));
    options.extend((paint.opacity < 1.0).then(|| format!("opacity={:.2}", paint.opacity)));
    writeln!(out, "\\begin{{scope}}[{}] % {}", options.join(", "), layer.class)?;
    if !layer.clip.is_empty() {
        writeln!(out, "\\clip {}--cycle;", path(&mut layer.clip.iter().copied()))?;
    }
    let verb = [["path", "draw"], ["fill", "filldraw"]][usize::from(paint.fill.is_some())]
        [usize::from(paint.stroke.is_some())];
    for shape in &layer.shapes {
        match shape {
            Shape::Line(corners) | Shape::Polygon(corners) => {
                let closing = if let Shape::Polygon(_) = shape { "--cycle" } else { "" };
                let mut points =
                    layer.points[corners.clone()].iter().map(|point| point.map(f64::from));
                writeln!(out, "\\{verb} {}{closing};", path(&mut points))?;
            }
            Shape::Disc(centre, radius) => writeln!(
                out,
                "\\{verb} ({}) circle[radius={:.2}pt];",
                at(centre.map(f64::from)),
                f64::from(*radius) * unit
            )?,
            Shape::Text(text) => {
                let anchor = match text.anchor {
                    Anchor::Start => "base west",
                    Anchor::Middle => "base",
                    Anchor::End => "base east",
                };
                let scale = (text.size * unit / 10.0).max(0.01);
                let (place, words) = (at(text.at), tex(&text.words));
                writeln!(
                    out,
                    "\\node[anchor={anchor}, scale={scale:.3}] at ({place}) {{{words}}};"
                )?;
            }
        }
    }
    writeln!(out, "\\end{{scope}}")
}
