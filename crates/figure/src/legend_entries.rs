//! The rows of a legend, which say what the colours of a picture mean.

use toroidal_core::Generator;
use toroidal_core::unstable::{Field, FieldValues, TANNER};

use crate::inks::{Inks, class};
use crate::palette::{CLASSES, Ink};
use crate::printable::shortened;
use crate::typesetting::with_exponents;

/// A legend has at most so many generators.
pub(crate) const MOST_GENERATORS: usize = 12;

/// The sample that a row of a legend begins with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
    /// An edge.
    Line(Ink),
    /// An edge that is marked.
    Bold(Ink),
    /// An edge with an arrowhead.
    Arrow(Ink),
    /// A vertex, and whether it is square.
    Vertex(Ink, bool),
    /// The scale of numbers.
    Scale,
    /// The disc round a coset, at this depth in the chain.
    Coset(usize),
    /// A face, in the tint with this index.
    Face(usize),
    /// Nothing: the row is a heading.
    Heading,
}

/// One row of a legend.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    /// What is explained.
    pub sample: Sample,
    /// What it stands for.
    pub text: String,
}

impl LegendEntry {
    pub(crate) fn new(sample: Sample, text: &str) -> Self {
        Self { sample, text: shortened(text) }
    }

    /// For a `word` in the generators.
    pub(crate) fn of_word(sample: Sample, word: &str) -> Self {
        Self::new(sample, &with_exponents(word))
    }
}

impl Inks {
    /// The first few generators, the marks, and the field.
    pub(crate) fn legend(&self) -> Vec<LegendEntry> {
        let mut rows = Vec::new();
        if let Some(colouring) = self.colouring.as_ref().filter(|_| !self.is_by_ends) {
            let all = colouring.generators().iter().enumerate();
            let shown = all.filter(|(index, _)| !self.hidden_generators.contains(index));
            for (index, Generator { name, is_directed, .. }) in shown.take(MOST_GENERATORS) {
                let sample =
                    if *is_directed { Sample::Arrow } else { Sample::Line }(Ink::hue(index));
                let letter = colouring.is_lettered().then(|| Generator::letter(index) + " = ");
                let text =
                    letter.unwrap_or_default() + &shortened(&with_exponents(&with_carets(name)));
                rows.push(LegendEntry { sample, text });
            }
        }
        let mut tints = self.marks_of_faces().map(|own| own.2);
        for (mark, ink) in &self.marks {
            let sample = match (mark.faces.is_empty(), mark.edges.is_empty()) {
                (false, _) => tints.next().map_or(Sample::Heading, Sample::Face),
                (_, false) => Sample::Bold(*ink),
                _ => Sample::Vertex(*ink, false),
            };
            rows.push(if mark.is_word { LegendEntry::of_word } else { LegendEntry::new }(
                sample,
                &mark.title,
            ));
        }
        rows.retain(|row| !row.text.is_empty());
        rows.extend(self.field.iter().flat_map(|field| self.legend_of(field)));
        rows
    }

    fn legend_of(&self, Field { title, values }: &Field) -> Vec<LegendEntry> {
        let FieldValues::Classes(names, classes) = values else {
            let [low, high] = self.range.map(rounded);
            return vec![LegendEntry {
                sample: Sample::Scale,
                text: format!("{}: {low} to {high}", shortened(title)),
            }];
        };
        // Those of cosets are words in the generators.
        let row =
            if title.starts_with("cosets of") { LegendEntry::of_word } else { LegendEntry::new };
        let mut rows = Vec::from_iter((title != TANNER).then(|| row(Sample::Heading, title)));
        for (index, name) in (0..).zip(names).take(CLASSES) {
            let first = classes.iter().find(|(_, own)| **own == Some(index));
            let is_square = title == TANNER && first.is_some_and(|(v, _)| self.is_square(v));
            rows.push(row(Sample::Vertex(class(index), is_square), name));
        }
        let others = names.len().saturating_sub(CLASSES);
        rows.extend(
            (others > 0)
                .then(|| row(Sample::Heading, &format!("and {others} more, in the same colours"))),
        );
        rows
    }
}

/// The monomials of a bicycle code may be written without them, as in `x3y in A`.
fn with_carets(name: &str) -> String {
    let is_monomial = name.ends_with(" in A") || name.ends_with(" in B");
    let parts = name.split_inclusive(['x', 'y']);
    let needs_caret = |part: &str| {
        is_monomial && part.starts_with(|own: char| own.is_ascii_digit() || own == '-')
    };
    parts
        .enumerate()
        .flat_map(|(at, part)| [if at > 0 && needs_caret(part) { "^" } else { "" }, part])
        .collect()
}

/// With three significant digits, unless it is whole.
fn rounded(number: f32) -> String {
    let short: f32 = format!("{number:.2e}").parse().unwrap_or(number);
    match number.abs() {
        size if size < 1e9 && number.fract() == 0.0 => number.to_string(),
        1e-4..1e9 => short.to_string(),
        _ => format!("{short:e}"),
    }
}
