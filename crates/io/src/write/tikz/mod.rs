//! A figure as TikZ that can be edited: styles at the top, named coordinates, arcs, and loops for the copies.
//!
//! The file is a whole document if it is compiled, and just a picture if a document that has loaded TikZ reads it with
//! `\input`.

mod coordinates;
mod panel;
mod styles;

use std::io::{self, Write};

use toroidal_figure::unstable::{Copies, POINT, Panel, Picture, Run, Script, Shape, tex_command};

use super::escape::tex;
use crate::Figure;
use panel::PanelWriter;
use styles::Styles;

/// The longer side of a figure of no given size, in points. It fits the text of an article.
const SIDE: f64 = 340.0;
/// TeX's lengths end at 16,383 points.
const MOST_SIDE: f64 = 4000.0;
/// TeX's points are a little smaller than a printer's.
const TEX_POINTS: f64 = 72.27 / 72.0;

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
\ifdefined\Umathcode\providecommand\toroidalchar[1]{\symbol{"#1}}\else\providecommand\toroidalchar[1]{[U+#1]}\fi
\begin{tikzpicture}[line join=round, line cap=round, every node/.style={inner sep=0, text height=0.7em, text depth=0},
  type/.style={font=\sffamily\fontsize{#1}{#1}\selectfont}, arc by/.style={bend left=#1, looseness=0.8514/cos(#1/2)^2}]"##;

/// TeX has only integers, and its packages for other numbers would take a minute for one figure.
const IN_DISC: &str = r"% In each copy, z goes to (uz + c) / (1 + conj(c) uz), after a reflection if \m is -1. Numbers are in millionths.
\def\is#1#2{\edef#1{\the\numexpr#2\relax}}\def\T#1#2{((#1)*(#2)/1000000)}\def\X#1{\csname x#1\endcsname}\def\Y#1{\csname y#1\endcsname}
\def\dimx#1{\the\dimexpr\csname pgf@xx\endcsname*(#1)/1000000\relax}\def\dimy#1{\the\dimexpr\csname pgf@yy\endcsname*(#1)/1000000\relax}
\def\toroidalpoint#1#2#3{\is\x{\T\ux{#2}-\m*\T\uy{#3}}\is\y{\T\uy{#2}+\m*\T\ux{#3}}
  \is\p{1000000+\T\cx\x+\T\cy\y}\is\q{\T\cx\y-\T\cy\x}\is\n{\T\p\p+\T\q\q+1}
  \expandafter\is\csname x#1\endcsname{(\x+\cx)*\p/\n+(\y+\cy)*\q/\n}\expandafter\is\csname y#1\endcsname{(\y+\cy)*\p/\n-(\x+\cx)*\q/\n}
  \is\n{\toroidalmodel{#1}}\pgfcoordinate{#1}{\pgfqpoint{\dimx{\T\n{\X{#1}}}}{\dimy{\T\n{\Y{#1}}}}}}
\tikzset{shrunk/.code 2 args={\is\x{(\X{#1}+\X{#2})/2}\is\y{(\Y{#1}+\Y{#2})/2}\is\n{1001000-\T\x\x-\T\y\y}\is\p{(1000000+\n)/2}
  \tikzset{line width/.expanded=\the\dimexpr\pgflinewidth*(\ifnum\n<207000 \n*22/10\else(\p+\n*1000000/\p)/2\fi)/1000000\relax}}}";
const POINCARE: &str = r"\def\toroidalmodel#1{1000000}\def\geodesic#1#2{\pgfextra{\toroidalarc{#1}{#2}}\toroidalcurve}
% The arc leaves its chord at the angle of p + iq. A Bezier curve follows it.
\def\toroidalarc#1#2{\is\p{1000010-\T{\X{#1}}{\X{#2}}-\T{\Y{#1}}{\Y{#2}}}\is\q{\T{\X{#1}}{\Y{#2}}-\T{\Y{#1}}{\X{#2}}}
  \is\n{\p\ifnum\q<0 -\else+\fi\q}\def\newton{\is\n{(\n+\p*\p/\n+\q*\q/\n)/2}}\newton\newton\newton
  \is\n{\q*1000000/(\p+\n)}\is\p{(1000000-\T\n\n)/3}\is\q{2*\n/3}\is\x{\X{#2}-\X{#1}}\is\y{\Y{#2}-\Y{#1}}
  \xdef\toroidalcurve{.. controls (\dimx{\X{#1}+\T\p\x-\T\q\y},\dimy{\Y{#1}+\T\p\y+\T\q\x})
    and (\dimx{\X{#2}-\T\p\x-\T\q\y},\dimy{\Y{#2}-\T\p\y+\T\q\x}) .. (#2)}}";
const KLEIN: &str = r"\def\toroidalmodel#1{2000000*1000000/(1000000+\T{\X{#1}}{\X{#1}}+\T{\Y{#1}}{\Y{#1}})}\def\geodesic#1#2{-- (#2)}";

/// `number` with at most so many `decimals`, and no zeros at the end.
fn number(number: f64, decimals: i32) -> String {
    let power = 10f64.powi(decimals);
    ((number * power).round() / power + 0.0).to_string()
}

/// The `runs` of a line with their formulas in TeX. All else goes through `escape`.
pub(super) fn with_formulas(runs: &[Run], escape: impl Fn(&str) -> String) -> String {
    let in_formula = |run: &Run| {
        let letter = |own: char| match (tex_command(own), own) {
            (Some(name), _) => format!("\\{name} "),
            (_, '−') => "-".into(),
            (_, ' ') => if run.text.contains(['=', '<', '>', '≤', '≥', '≠', '≈', '→', '∈'])
            {
                ""
            } else {
                "\\ "
            }
            .into(),
            (_, '{' | '}' | '#' | '%' | '&' | '_') => format!("\\{own}"),
            _ if own.is_ascii_alphabetic() && !run.is_italic => format!("\\mathrm{{{own}}}"),
            _ if own.is_ascii() => own.into(),
            _ => format!("\\textrm{{{}}}", escape(&own.to_string())),
        };
        let letters = String::from_iter(run.text.chars().map(letter)).replace("}\\mathrm{", "");
        match run.script {
            Script::Plain => letters,
            Script::Sub => format!("_{{{letters}}}"),
            Script::Super => format!("^{{{letters}}}"),
        }
    };
    let is_formula = |run: &Run| run.is_math || run.script != Script::Plain;
    let part = |runs: &[Run]| match runs {
        [run] if !is_formula(run) => escape(&run.text),
        // TeX refuses a second subscript on one letter, so each further one gets an empty group.
        _ => {
            let is_third = |at: usize| {
                at >= 2 && runs[at - 2..=at].iter().all(|own| own.script != Script::Plain)
            };
            let parts = runs.chunk_by(|a, b| a.script == b.script).scan(0, |at, own| {
                let joined = String::from_iter(own.iter().map(in_formula))
                    .replace("}_{", "")
                    .replace("}^{", "");
                let guard = if is_third(*at) { "{}" } else { "" };
                *at += own.len();
                Some(format!("{guard}{joined}"))
            });
            format!("${}$", String::from_iter(parts))
        }
    };
    runs.chunk_by(|a, b| is_formula(a) && is_formula(b)).map(part).collect()
}

impl Figure {
    /// Its pages, laid out to fit a text if it has no given size.
    pub(super) fn pages_for_tex(&self) -> &[Picture] {
        if self.style.paper.is_some() || self.style.size.is_some() {
            return self.pages();
        }
        self.tex_pages.get_or_init(|| {
            let ((_, [width, height], _), mut style) = (self.pages()[0].view(), self.style.clone());
            style.paper = Some(((SIDE * width / height).clamp(SIDE / 2.0, SIDE), None));
            self.motif.pages(&style)
        })
    }
}

/// The points for one pixel of `picture`. A chart of no given size fits a text, unless its type would get too small.
fn unit(picture: &Picture) -> f64 {
    let (_, [width, height], fitted) = picture.view();
    let texts = picture.layers.iter().flat_map(|layer| &layer.shapes);
    let smallest = texts
        .filter_map(|shape| if let Shape::Text(text) = shape { Some(text.size) } else { None })
        .fold(f64::MAX, f64::min);
    let free = (SIDE / width.max(height)).max(7.0 / smallest);
    TEX_POINTS
        * if picture.paper.is_some() || picture.pixels.is_some() { fitted / POINT } else { free }
            .min(MOST_SIDE / width.max(height))
}

pub(super) fn write(picture: &Picture, mut out: impl Write) -> io::Result<()> {
    let (([left, top], [width, height], _), unit) = (picture.view(), unit(picture));
    let (mut styles, mut body, none) = (Styles::new(unit), String::new(), Panel::default());
    let [x0, y0, x1, y1] =
        [left, -top, left + width, -top - height].map(|side| number(side * unit, 2));
    let page = format!("({x0}pt,{y0}pt) rectangle ({x1}pt,{y1}pt)");
    let background = styles.colour(picture.background);
    for layers in picture.layers.chunk_by(|a, b| a.panel == b.panel) {
        let panel = layers[0].panel.map_or(&none, |index| &picture.panels[index]);
        body += &PanelWriter::new(panel, unit, picture.has_math, &mut styles).write(layers);
    }
    writeln!(out, "{PREAMBLE}\n% {}\n{}", tex(&picture.title), styles.definitions())?;
    if let Some(Copies::Disc(_, is_klein)) =
        picture.panels.iter().map(|own| &own.copies).find(|own| matches!(own, Copies::Disc(..)))
    {
        writeln!(out, "{IN_DISC}\n{}", if *is_klein { KLEIN } else { POINCARE })?;
    }
    writeln!(
        out,
        "\\clip {page};\n\\fill[{background}] {page};\n{body}\\end{{tikzpicture}}%\n\\toroidalend"
    )
}
