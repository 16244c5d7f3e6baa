//! Permutation groups as GAP prints them, `Group([ (1,2), ... ])` or just the list, each of which
//! may run over several lines. A group is read as its Cayley graph.

use toroidal_core::{Subject, named};

use super::ReadOptions;
use super::text::TextReader;
use crate::ReadError;

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut group, mut first, mut depth) = (String::new(), None, 0);
    while (first.is_none() || depth > 0)
        && let Some((number, line)) = text.next_content()?
    {
        first.get_or_insert(number);
        depth += line.matches(['(', '[']).count() as i64 - line.matches([')', ']']).count() as i64;
        // GAP breaks a long line anywhere, even within a number, with a backslash.
        group += &line.strip_suffix('\\').map_or_else(|| format!("{line} "), String::from);
    }
    let Some(first) = first else { return Ok(None) };
    if depth > 0 {
        return Err(ReadError::at(first, "the group is cut short: a bracket is not closed"));
    }
    let (name, group) =
        group.split_once(":=").map_or((None, &*group), |(name, rest)| (Some(name), rest));
    let mut subject = named(&format!("cayley:{group}"), options.size_limit)
        .map_err(|cause| ReadError::from(cause).on_line(first))?;
    subject.name = name.map(|name| name.trim().into());
    Ok(Some(subject))
}
