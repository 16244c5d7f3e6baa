//! Sets a line of text: its width, its exponents, and the mathematics between dollar signs.
//!
//! Only a small part of TeX is known: letters, digits, signs, the [`SYMBOLS`], one level of subscripts and
//! superscripts, and `\mathrm`. Anything else stays text. So no label can make LaTeX run a command.

use std::iter::Peekable;
use std::str::Chars;
use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// Each symbol, followed by its command.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu \
    ξxi πpi ρrho σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega ∞infty ∂partial ℓell ×times ·cdot ±pm ≤le ≤leq ≥ge ≥geq ≠ne ≠neq ≈approx →to →rightarrow ∈in \
    ∅emptyset ⊕oplus ⊗otimes ∪cup ∩cap ∘circ ⟨langle ⟩rangle …ldots …dots ∑sum ∏prod ∗ast ′prime";
const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];
const DIGITS: [char; 11] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '−'];
/// The size of a subscript or superscript, in sizes of the type.
const SCRIPT: f64 = 0.72;

/// The height at which a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// On the baseline.
    Plain,
    /// Below it.
    Sub,
    /// Above it.
    Super,
}

/// Letters that are set alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The letters.
    pub text: String,
    /// Their height.
    pub script: Script,
    /// Whether they are part of a formula.
    pub is_math: bool,
    /// Whether they are variables.
    pub is_italic: bool,
    /// Where they begin, in sizes of the type.
    pub offset: f64,
}

impl Run {
    /// Its size, and how far it is lowered, in sizes of the type.
    pub fn size_and_drop(&self) -> (f64, f64) {
        match self.script {
            Script::Plain => (1.0, 0.0),
            Script::Sub => (SCRIPT, 0.2),
            Script::Super => (SCRIPT, -0.36),
        }
    }

    /// Where it ends.
    pub fn end(&self) -> f64 {
        self.offset + self.size_and_drop().0 * self.text.chars().map(advance).sum::<f64>()
    }
}

/// The width of a letter in the font that PNG and PDF use. Helvetica's and LaTeX's differ little.
fn advance(letter: char) -> f64 {
    /// Those up to the end of the Cyrillic alphabet.
    static WIDTHS: LazyLock<Vec<Option<f32>>> = LazyLock::new(|| {
        let Ok(font) = FontRef::new(epaint_default_fonts::UBUNTU_LIGHT) else { return Vec::new() };
        let (glyphs, metrics) =
            (font.charmap(), font.glyph_metrics(Size::new(1.0), LocationRef::default()));
        (0..0x500u32).map(|code| metrics.advance_width(glyphs.map(code)?)).collect()
    });
    let known = WIDTHS.get(letter as usize).copied().flatten();
    known.map_or(if letter >= '\u{2e80}' { 1.0 } else { 0.65 }, f64::from)
}

fn symbols() -> impl Iterator<Item = (char, &'static str)> {
    SYMBOLS
        .split(' ')
        .filter_map(|entry| entry.chars().next().map(|own| (own, &entry[own.len_utf8()..])))
}

/// The name of TeX's command for `symbol`.
pub fn tex_command(symbol: char) -> Option<&'static str> {
    symbols().find(|own| own.0 == symbol).map(|own| own.1)
}

fn push(runs: &mut Vec<Run>, letter: char, script: Script, is_math: bool, is_italic: bool) {
    match runs.last_mut() {
        Some(last)
            if (last.script, last.is_math, last.is_italic) == (script, is_math, is_italic) =>
        {
            last.text.push(letter)
        }
        _ => runs.push(Run { text: letter.into(), script, is_math, is_italic, offset: 0.0 }),
    }
}

/// Reads one letter, command or group of a formula. `None` for what is not known.
fn read_atom(
    rest: &mut Peekable<Chars>,
    runs: &mut Vec<Run>,
    script: Script,
    is_upright: bool,
    depth: u8,
) -> Option<()> {
    let depth = depth.checked_sub(1)?;
    while rest.next_if(|&own| own == ' ' && !is_upright).is_some() {}
    let letter = match rest.next()? {
        '{' => {
            while rest.next_if_eq(&'}').is_none() {
                read_atom(rest, runs, script, is_upright, depth)?;
            }
            return Some(());
        }
        '_' if script == Script::Plain => {
            return read_atom(rest, runs, Script::Sub, is_upright, depth);
        }
        '^' if script == Script::Plain => {
            return read_atom(rest, runs, Script::Super, is_upright, depth);
        }
        '\\' => match &*String::from_iter(std::iter::from_fn(|| {
            rest.next_if(char::is_ascii_alphabetic)
        })) {
            "mathrm" | "text" | "operatorname" => {
                return read_atom(rest, runs, script, true, depth);
            }
            "" => rest
                .next_if(|&own| "{}#%&_, ".contains(own))
                .map(|own| if own == ',' { ' ' } else { own })?,
            name => symbols().find(|own| own.1 == name)?.0,
        },
        '}' | '_' | '^' | '#' | '%' | '&' | '~' => return None,
        '-' => '−',
        other => other,
    };
    let is_italic = !is_upright && (letter.is_ascii_alphabetic() || ('α'..='ω').contains(&letter));
    let is_relation = script == Script::Plain && "=<>≤≥≠≈→∈".contains(letter);
    let spaced = [is_relation.then_some(' '), Some(letter), is_relation.then_some(' ')];
    spaced.into_iter().flatten().for_each(|own| push(runs, own, script, true, is_italic));
    while rest.next_if(|&own| own == ' ' && !is_upright).is_some() {}
    Some(())
}

fn formula(text: &str) -> Option<Vec<Run>> {
    let (mut rest, mut runs) = (text.trim().chars().peekable(), Vec::new());
    while rest.peek().is_some() {
        read_atom(&mut rest, &mut runs, Script::Plain, false, 8)?;
    }
    Some(runs).filter(|runs| !runs.is_empty())
}

/// The runs of one `line`. With `math`, each formula that is known is set as one.
pub(crate) fn runs(line: &str, math: bool) -> Vec<Run> {
    let (mut runs, mut rest) = (Vec::new(), line);
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        let closed = rest.split_once('$').filter(|_| math && letter == '$');
        if let Some((set, after)) =
            closed.and_then(|(inside, after)| Some((formula(inside)?, after)))
        {
            runs.extend(set);
            rest = after;
        } else if let Some(index) = SUPERSCRIPTS.iter().position(|&own| own == letter) {
            push(&mut runs, DIGITS[index], Script::Super, false, false);
        } else {
            push(&mut runs, letter, Script::Plain, false, false);
        }
    }
    // A subscript and a superscript of one letter begin at the same place.
    let mut ends = [0.0f64; 3];
    for run in &mut runs {
        run.offset = if run.script == Script::Plain {
            ends[0].max(ends[1]).max(ends[2])
        } else {
            ends[0].max(ends[run.script as usize])
        };
        ends[run.script as usize] = run.end();
    }
    runs
}

/// `text` for a place that cannot set runs. With `math`, its formulas come as near as plain letters can.
pub fn in_plain_letters(text: &str, math: bool) -> String {
    let plain = |run: Run| {
        let index = |letter| DIGITS.iter().position(|&own| own == letter);
        let (mark, moved): (_, Option<String>) = match run.script {
            Script::Plain => return run.text,
            Script::Sub => (
                '_',
                run.text.chars().map(|own| char::from_u32(0x2080 + own.to_digit(10)?)).collect(),
            ),
            Script::Super => {
                ('^', run.text.chars().map(|own| Some(SUPERSCRIPTS[index(own)?])).collect())
            }
        };
        moved.unwrap_or_else(|| format!("{mark}{}", run.text))
    };
    if math { runs(text, true).into_iter().map(plain).collect() } else { text.into() }
}

/// Whether `line` has something between dollar signs that cannot be set.
pub(crate) fn has_unknown_formula(line: &str) -> bool {
    runs(line, true).iter().map(|run| run.text.matches('$').count()).sum::<usize>() >= 2
}

/// That of the widest line of `text`, in sizes of the type.
pub(crate) fn width(text: &str, math: bool) -> f64 {
    let of_line = |line: &str| match line.is_ascii() && !math {
        true => line.chars().map(advance).sum(),
        false => runs(line, math).iter().map(Run::end).fold(0.0, f64::max),
    };
    text.lines().map(of_line).fold(0.0, f64::max)
}

/// `word` with real exponents, such as `a⁻²` for `a^-2`.
pub(crate) fn with_exponents(word: &str) -> String {
    let raised =
        |letter: char| SUPERSCRIPTS[letter.to_digit(10).map_or(10, |digit| digit as usize)];
    let mut parts = word.split('^');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let unsigned = part.strip_prefix('-').unwrap_or(part);
        let after = unsigned.trim_start_matches(|own: char| own.is_ascii_digit());
        if after.len() == unsigned.len() {
            text.extend(["^", part]);
        } else {
            text.extend(part[..part.len() - after.len()].chars().map(raised).chain(after.chars()));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(line: &str, math: bool) -> String {
        let show = |run: &Run| {
            format!(
                "{}{}{}",
                ["", "_", "^"][run.script as usize],
                if run.is_italic { "/" } else { "" },
                run.text
            )
        };
        Vec::from_iter(runs(line, math).iter().map(show)).join("|")
    }

    #[test]
    fn formulas_are_set_only_when_asked_for_and_known() {
        assert_eq!(set("$u_1$", false), "$u_1$");
        assert_eq!(set("at $u_{12}^\\alpha$", true), "at |/u|_12|^/α");
        assert_eq!(set("$\\mathrm{ab}-c$", true), "ab−|/c");
        for unknown in
            ["$\\input{x}$", "$a_{b_c}$", "${a$", "$a_$", &format!("${}$", "{".repeat(9999))]
        {
            assert!(set(unknown, true) == unknown && has_unknown_formula(unknown));
        }
        assert_eq!(width("$a_1^2$", true), width("$a_1$", true));
    }

    #[test]
    fn exponents_are_raised() {
        assert_eq!(with_exponents("(a b^-1)^12 c^d"), "(a b⁻¹)¹² c^d");
        assert_eq!(set("b⁻¹a", false), "b|^−1|a");
    }
}
