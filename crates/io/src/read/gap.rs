//! Groups, as GAP, Sage, SymPy, Magma and Mathematica print them: by permutations, or by a
//! presentation. One may run over several lines. A group is read as its Cayley graph.

use toroidal_core::Subject;

use super::text::TextReader;
use super::{ReadOptions, group_script, named};
use crate::ReadError;

const CALLS: [&str; 7] = [
    "Group(",
    "GroupByGenerators(",
    "PermutationGroup(",
    "PermutationGroup[",
    "PermutationGroup<",
    "PermutationGroupwithgenerators",
    "sub<",
];
/// A line that begins like this is one generator.
const GENERATORS: [&str; 3] = ["Permutation(", "PermList(", "Cycles["];

/// Splits off `name :=` or `name =`.
fn name_and_value(text: &str) -> (Option<&str>, &str) {
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_ .".contains(c));
    // Magma may name the generators too: G<a,b> := ...
    if let Some((name, value)) = text.split_once(":=")
        && let Some((name, _)) = name.split_once('<').filter(|(name, _)| is_name(name))
    {
        return (Some(name), value.trim());
    }
    let parts =
        text.split_once('=').map(|(name, value)| (name.trim_end_matches(':').trim(), value));
    parts
        .filter(|(name, _)| is_name(name))
        .map_or((None, text), |(n, value)| (Some(n), value.trim()))
}

fn is_presentation(text: &str) -> bool {
    let Some((before, inside)) = text.split_once(['<', '⟨']) else { return false };
    let is_list = |names: &str| {
        names.trim_start().starts_with(char::is_alphabetic)
            && names.chars().all(|c| c.is_alphanumeric() || " ,_.".contains(c))
    };
    ["", "Group", "FPGroup", "Finitely presented group"].contains(&before.trim())
        && inside.split_once('|').is_some_and(|(names, _)| is_list(names))
}

/// Whether `text` can only be a group. A list of pairs that may also be edges is left to `literal`.
pub(super) fn begins(text: &str) -> bool {
    let (_, value) = name_and_value(text);
    let squeezed: String = value.split_whitespace().take(500).collect();
    let is_called = |name: &&str| squeezed.trim_start_matches('[').starts_with(name);
    let is_product = squeezed.starts_with("[(") && value.contains(")(");
    CALLS.iter().chain(&GENERATORS).any(is_called) || is_product || is_presentation(value)
}

/// Such as `a = Permutation(0, 1)`, which a later line makes a group of.
fn is_named_generator(text: &str) -> bool {
    let (name, value) = name_and_value(text);
    name.is_some() && GENERATORS.iter().any(|call| value.starts_with(call))
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((first, mut written)) = statement(text)? else { return Ok(None) };
    let is_permutation =
        written.starts_with(|first: char| "([{".contains(first) || first.is_ascii_digit());
    let is_one_statement = !written.trim_end_matches([';', ' ']).contains(';');
    let value = name_and_value(&written).1;
    let is_list = is_one_statement
        && (value.starts_with('[') || value.starts_with('(') && text.is_at_end()?);
    if !(is_permutation
        || is_list
        || (begins(&written) && (!is_named_generator(&written) || text.is_at_end()?)))
    {
        while let Some((_, line)) = text.next_content()? {
            written += &format!("\n{}", line.split('#').next().unwrap_or(""));
            options.check_size(written.len() / 8, 0)?;
        }
        return group_script::read(&written, options)
            .map(Some)
            .map_err(|error| error.on_line(first));
    }
    let is_generator = |text: &str| {
        GENERATORS.iter().any(|call| text.starts_with(call))
            || text.starts_with(|first: char| first == '(' || first.is_ascii_digit())
            || (text.starts_with('[') && !text[1..].contains(['(', '[']))
    };
    // Generators that stand on lines of their own make one group.
    if is_generator(&written) {
        while let Some((_, next)) = statement(text)? {
            written.truncate(written.trim_end_matches([' ', ',']).len());
            written += &format!(",{next}");
        }
    }
    let (name, value) = name_and_value(written.trim());
    let made = if is_presentation(value) {
        named::group(value, options)
    } else {
        named::cayley_graph(value, options)
    };
    let mut subject = made.map_err(|error| error.on_line(first))?;
    subject.name = name.map(Into::into);
    Ok(Some(subject))
}

/// The lines up to the one that closes all brackets, and the number of the first.
fn statement(text: &mut TextReader) -> Result<Option<(usize, String)>, ReadError> {
    let (mut written, mut first, mut depth) = (String::new(), None, 0);
    while (first.is_none() || depth > 0)
        && let Some((number, line)) = text.next_content()?
    {
        first.get_or_insert(number);
        depth += line.matches(['(', '[', '<', '⟨']).count() as i64;
        depth -= line.matches([')', ']', '>', '⟩']).count() as i64;
        // GAP breaks a long line anywhere, even within a number, with a backslash.
        written += &line.strip_suffix('\\').map_or_else(|| format!("{line} "), String::from);
    }
    match first {
        Some(first) if depth > 0 => {
            Err(ReadError::at(first, "the group is cut short: a bracket is not closed"))
        }
        _ => Ok(first.map(|first| (first, written))),
    }
}
