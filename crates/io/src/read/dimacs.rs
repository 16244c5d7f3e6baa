//! DIMACS graphs: `p edge N M`, and then `e U V` for each edge, or `a U V` for each arc.
//! An edge that is listed twice is one edge.

use toroidal_core::{Graph, Subject};

use super::ReadOptions;
use super::lists::merge_opposites;
use super::rotations::from_one;
use super::text::TextReader;
use crate::ReadError;
use crate::error::quoted;

pub(super) fn is_comment(line: &str) -> bool {
    line.split_whitespace().next() == Some("c")
}

/// The numbers of vertices and edges that a `p` line promises.
pub(super) fn problem(line: &str) -> Option<[u128; 2]> {
    let ["p", kind, vertices, edges] = Vec::from_iter(line.split_whitespace().take(5))[..] else {
        return None;
    };
    kind.starts_with(char::is_alphabetic).then_some([vertices.parse().ok()?, edges.parse().ok()?])
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut promised, mut edges, mut is_directed) = (None::<[usize; 2]>, Vec::new(), false);
    while let Some((number, line)) = text.next_content()? {
        let mut words = line.split_whitespace();
        match (words.next(), promised) {
            (Some("c"), _) | (Some("n" | "d" | "v" | "x"), Some(_)) => {}
            (Some("p"), Some(_)) => {
                text.unread();
                break;
            }
            (first, Some([count, _])) => {
                is_directed |= first == Some("a");
                // The PACE challenges leave the letter out.
                let mut ends =
                    first.filter(|word| !["e", "a"].contains(word)).into_iter().chain(words);
                let vertex =
                    |word: &str| word.parse::<usize>().ok().filter(|v| (1..=count).contains(v));
                let mut end = || Some(vertex(ends.next()?)? - 1);
                let misfit = || {
                    let cause = format!("two vertices from 1 to {count} were expected in");
                    ReadError::at(number, format_args!("{cause} {}", quoted(&line)))
                };
                edges.push(end().zip(end()).ok_or_else(misfit)?);
                options.check_size(count, edges.len())?;
            }
            (_, None) => {
                let misfit = || format!("\"p edge N M\" was expected, not {}", quoted(&line));
                let sizes = problem(&line).ok_or_else(|| ReadError::at(number, misfit()))?;
                toroidal_core::check_size(sizes[0], sizes[1], options.size_limit)
                    .map_err(|error| ReadError::from(error).on_line(number))?;
                promised = Some(sizes.map(|size| size as usize));
            }
        }
    }
    let Some([count, edge_count]) = promised else { return Ok(None) };
    if edges.len() < edge_count {
        let found = edges.len();
        let cause =
            format!("the file is cut short: it promises {edge_count} edges, and has {found}");
        return Err(ReadError::at(text.line, cause));
    }
    if !is_directed {
        merge_opposites(&mut edges);
    }
    let mut subject = Subject::from(Graph::new(count, edges)?).with_labels(from_one());
    subject.is_directed = is_directed;
    Ok(Some(subject))
}
