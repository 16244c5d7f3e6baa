//! Text with no signature: a literal of some language, arrows, or a table.
//!
//! Its syntax is told first, and then its meaning, from the whole of it. `--format` names a meaning,
//! so `matrix` serves for rows of numbers and for nested lists alike.

use super::found::Found;
use super::text::content_lines;
use super::{EDGES_MARK, Format, ReadOptions, arrows, literal, mermaid, named, table};
use crate::ReadError;

/// Whether the argument of a command is a graph that is written out, and so no name of one.
pub(super) fn is_written_out(argument: &str) -> bool {
    let are_pairs = argument.starts_with('(')
        && !argument.contains(")(")
        && argument
            .split('(')
            .skip(1)
            .all(|rest| rest.split(')').take(1).any(|c| c.matches(',').count() == 1));
    let unqualified = argument.trim_start_matches("nx.").trim_start_matches("networkx.");
    let is_path = argument.contains(['/', '\\'])
        || argument.ends_with(char::is_alphabetic) && argument.contains('.');
    let is_lcf_code = argument.contains("]^");
    !is_path
        && !is_lcf_code
        && (argument.starts_with(['[', '{'])
            || ["Graph(", "Graph[", "Graph<"].iter().any(|call| unqualified.starts_with(call))
            || are_pairs
            || (argument.contains(',')
                && !argument.contains([':', '(', '<'])
                && arrows::begins(argument)))
}

/// The `extension` of the file decides where the content would fit two formats.
pub(super) fn read(
    text: &str,
    extension: Option<&str>,
    options: &ReadOptions,
) -> Result<Option<Found>, ReadError> {
    use Format::{
        Arrows, Checks, Edges, Faces, Incidence, Literal, Matrix, Neighbours, Rotations, Simplices,
    };
    if content_lines(text).next().is_none() {
        return Ok(None);
    }
    let whole = |format, subject| Some(Found { format, subject, length: text.len() });
    let arrows = || arrows::read(text, options).map(|subject| whole(Arrows, subject));
    match options.format {
        None | Some(Edges) if text.starts_with(EDGES_MARK) => {
            table::read(text, Edges, options).map(Some)
        }
        None | Some(Arrows) if options.may_guess(Arrows) && mermaid::begins(text) => {
            mermaid::read(text, options).map(|subject| whole(Arrows, subject))
        }
        Some(Literal) => literal::read(text, options),
        Some(Arrows) => arrows(),
        Some(Edges)
            if literal::is_nested_list(text)
                && let Ok(found) = literal::read(text, options) =>
        {
            Ok(found)
        }
        Some(Rotations) if arrows::are_lists(text) => arrows(),
        Some(Faces | Matrix | Checks | Incidence | Neighbours | Rotations | Simplices)
            if literal::begins(text) =>
        {
            literal::read(text, options)
        }
        Some(format) => table::read(text, format, options).map(Some),
        None if options.may_guess(Arrows) && arrows::are_lists(text) => arrows(),
        None if options.may_guess(Literal) && literal::begins(text) => {
            literal::read(text, options).or_else(|error| by_name(text, options, error))
        }
        None if options.may_guess(Arrows) && arrows::begins(text) => arrows(),
        None => table::guess(text, extension, options)
            .map(Some)
            .or_else(|error| by_name(text, options, error)),
    }
}

/// A further graph, after one in this `format`. Only literals and matrices come many to a text.
pub(super) fn read_further(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<Option<Found>, ReadError> {
    if content_lines(text).next().is_none() {
        Ok(None)
    } else if format == Format::Matrix && !literal::begins(text) {
        table::read(text, format, options).map(Some)
    } else {
        literal::read(text, options)
    }
}

/// A text of one line that is no graph may be the name of one.
fn by_name(
    text: &str,
    options: &ReadOptions,
    error: ReadError,
) -> Result<Option<Found>, ReadError> {
    let mut lines = content_lines(text).map(|(_, line)| line);
    let name = lines.next().filter(|_| lines.next().is_none());
    let name = name.filter(|name| name.starts_with(char::is_alphabetic));
    let found = name.and_then(|name| named::find(name, options)?.ok()).ok_or(error)?;
    Ok(Some(Found { format: Format::Gap, subject: found, length: text.len() }))
}
