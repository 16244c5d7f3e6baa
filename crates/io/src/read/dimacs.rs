//! DIMACS graphs: `p edge N M`, and then `e U V` for each edge, or `a U V` for each arc.
//! A third number is a weight. An edge that is listed twice is one edge.

use toroidal_core::Subject;

use super::ReadOptions;
use super::builder::{Builder, weight};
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
    let (mut promised, mut graph) = (None::<[usize; 2]>, Builder::default());
    while let Some((number, line)) = text.next_content()? {
        let mut words = line.split_whitespace();
        match (words.next(), promised) {
            (Some("c"), _) | (Some("n" | "d" | "v" | "x"), Some(_)) => {}
            (Some("p"), Some(_)) => {
                text.unread();
                break;
            }
            (first, Some([count, _])) => {
                graph.is_directed |= first == Some("a");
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
                let (u, v) = end().zip(end()).ok_or_else(misfit)?;
                graph.add_edge(u, v, ends.next().and_then(weight));
                options.check_size(count, graph.edges.len())?;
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
    if graph.edges.len() < edge_count {
        let found = graph.edges.len();
        let cause =
            format!("the file is cut short: it promises {edge_count} edges, and has {found}");
        return Err(ReadError::at(text.line, cause));
    }
    if !graph.is_directed {
        graph.drop_repeats();
    }
    graph.finish_numbered(count, 1, options).map(Some)
}
