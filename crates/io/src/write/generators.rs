//! The colours of a Cayley graph's generators, and their legend.

use std::io::{self, Write};

use toroidal_core::{Edge, Generator, Subject};

use super::escape::xml;

pub(super) const INK: [u8; 3] = [0x1d, 0x27, 0x33];
pub(super) const FONT: &str = r#"font-family="Helvetica, Arial, sans-serif""#;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const COLOURS: [[u8; 3]; 8] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0xe6, 0x9f, 0x00],
    [0x56, 0xb4, 0xe9],
    [0x33, 0x33, 0x33],
    [0x99, 0x99, 0x33],
];

const ROW: f64 = 24.0;
const MOST_ROWS: usize = 12;
const LONGEST_NAME: usize = 56;

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// That of its generator, or plain ink if there are none.
pub(super) fn edge_colour(subject: &Subject, edge: Edge) -> [u8; 3] {
    subject.colouring.as_ref().map_or(INK, |colouring| COLOURS[colouring.of(edge) % COLOURS.len()])
}

fn generators(subject: &Subject) -> &[Generator] {
    subject.colouring.as_ref().map_or(&[], |colouring| colouring.generators())
}

/// The room that the legend needs under a picture.
pub(super) fn legend_height(subject: &Subject) -> f64 {
    match generators(subject).len().min(MOST_ROWS) {
        0 => 0.0,
        rows => ROW * (rows as f64 + 0.5),
    }
}

pub(super) fn write_legend(subject: &Subject, top: f64, out: &mut impl Write) -> io::Result<()> {
    for (index, generator) in generators(subject).iter().enumerate().take(MOST_ROWS) {
        let (y, colour) = (top + ROW * (index as f64 + 0.5), hex(COLOURS[index % COLOURS.len()]));
        let mut name: String = generator.name.chars().take(LONGEST_NAME).collect();
        name.extend((name.len() < generator.name.len()).then_some('…'));
        write!(
            out,
            r#"<g class="legend"><path d="M16 {y}h44" stroke="{colour}" stroke-width="2.5"/>"#
        )?;
        if generator.is_directed {
            write!(out, r#"<path d="M45 {y}l-11 -4.5v9z" fill="{colour}"/>"#)?;
        }
        let (letter, name, ink, y) = (Generator::letter(index), xml(&name), hex(INK), y + 5.0);
        writeln!(
            out,
            r#"<text x="70" y="{y}" {FONT} font-size="15" fill="{ink}">{letter} = {name}</text></g>"#
        )?;
    }
    Ok(())
}
