//! Lists of neighbours in text: those of House of Graphs, nauty's showg and Boyer's planarity suite, and
//! Groups & Graphs.

use std::collections::HashSet;

use toroidal_core::Subject;

use super::ReadOptions;
use super::builder::Builder;
use super::names::Names;
use super::text::TextReader;
use crate::ReadError;
use crate::error::quoted;

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
}

fn row(line: &str) -> Option<(&str, &str)> {
    line.split_once(':')
        .map(|(vertex, list)| (vertex.trim(), list))
        .filter(|(vertex, _)| is_number(vertex))
}

fn is_showg_title(line: &str) -> bool {
    line.starts_with("Graph ") && line.contains(", order ")
}

/// The number of vertices in the planarity suite's `N=6`.
fn stated_order(line: &str) -> Option<usize> {
    line.strip_prefix("N=")?.trim().parse().ok()
}

/// That suite ends each list with −1, or with 0 where it counts from 1.
fn drop_end_marks(rows: &mut [(usize, String)], names: &Names) {
    let ends_all = |mark: &&str| rows.iter().all(|(_, list)| words(list).last() == Some(mark));
    if let Some(mark) =
        ["-1", "0"].into_iter().filter(|mark| names.find(mark).is_none()).find(ends_all)
    {
        rows.iter_mut().for_each(|(_, list)| list.truncate(list.rfind(mark).unwrap_or(0)));
    }
}

pub(super) fn are_adjacency_lists<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let is_row = |line: &str| {
        row(line).is_some_and(|(_, list)| {
            !list.starts_with(|c: char| c.is_ascii_digit())
                && words(list).all(|word| is_number(word) || word == "-1")
        })
    };
    lines
        .take(2)
        .find(|line| !is_showg_title(line) && stated_order(line).is_none())
        .is_some_and(is_row)
}

/// A graph ends where its first vertex comes again. Lines of invariants, `name: value`, are passed over.
pub(super) fn read_adjacency(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut names, mut rows, mut entries) = (Names::default(), Vec::<(usize, String)>::new(), 0);
    let mut order = None;
    while let Some((number, line)) = text.next_content()? {
        match (row(&line), rows.last_mut()) {
            (Some((vertex, list)), _) => match names.index(vertex) {
                new if new == rows.len() => rows.push((number, list.into())),
                0 => {
                    text.unread();
                    break;
                }
                _ => {
                    return Err(ReadError::at(
                        number,
                        format_args!("vertex {vertex} has a second list"),
                    ));
                }
            },
            (None, None) if stated_order(&line).is_some() => order = stated_order(&line),
            (None, Some(_)) if is_showg_title(&line) || stated_order(&line).is_some() => {
                text.unread();
                break;
            }
            (None, _) if line.contains(':') || is_showg_title(&line) => {}
            (None, Some((_, list))) if words(&line).all(is_number) => *list += &format!(" {line}"),
            _ => {
                return Err(ReadError::at(
                    number,
                    format_args!("a list such as \"1: 2 3\" was expected, not {}", quoted(&line)),
                ));
            }
        }
        entries += words(&line).count();
        options.check_size(0, entries / 2)?;
    }
    if let Some(order) = order.filter(|&order| order != rows.len()) {
        let cause = format_args!(
            "it promises {order} lists, and has {}; the file may be cut short",
            rows.len()
        );
        return Err(ReadError::at(text.line, cause));
    }
    drop_end_marks(&mut rows, &names);
    let mut arcs = Vec::new();
    for (v, (number, list)) in rows.iter().enumerate() {
        for word in words(list) {
            let missing = || {
                let cause = "has no list of its own; the file may be cut short";
                ReadError::at(*number, format_args!("vertex {} {cause}", quoted(word)))
            };
            arcs.push((
                v,
                Some(names.index(word)).filter(|&u| u < rows.len()).ok_or_else(missing)?,
            ));
        }
    }
    // Lists that are neither symmetric nor clearly one-way have lost their end.
    let all = HashSet::<_>::from_iter(arcs.iter().copied());
    let lone = || arcs.iter().filter(|&&(u, v)| !all.contains(&(v, u)));
    if lone().count() > 0
        && 2 * lone().count() < arcs.len()
        && lone().all(|&(_, v)| v + 1 == rows.len())
    {
        return Err(ReadError::at(
            text.line,
            "the last list lacks vertices that have it as a neighbour; the file may be cut short",
        ));
    }
    let mut graph = Builder::default();
    arcs.into_iter().for_each(|(u, v)| graph.add_edge(u, v, None));
    graph.pair_opposite_arcs();
    (!rows.is_empty())
        .then(|| graph.finish_with(rows.len(), names.into_labels(), options))
        .transpose()
}

/// `$`, `&Graph`, a title, the number of vertices; then -v opens the list of v, and 0 ends the graph.
pub(super) fn read_groups_and_graphs(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    loop {
        match text.next_content()? {
            None => return Ok(None),
            Some((_, line)) if line == "&Graph" => break,
            Some((_, line)) if line == "$" => {}
            Some((number, line)) => {
                return Err(ReadError::at(
                    number,
                    format_args!("&Graph was expected, not {}", quoted(&line)),
                ));
            }
        }
    }
    let name =
        text.next_line()?.map(|(_, title)| title.into_owned()).filter(|title| !title.is_empty());
    let (mut count, mut vertex, mut graph) = (None, None, Builder::default());
    while let Some((number, line)) = text.next_content()? {
        for word in line.split_whitespace() {
            let value = word
                .parse::<isize>()
                .ok()
                .filter(|value| count.is_none_or(|count| value.unsigned_abs() <= count));
            match (value, count, vertex) {
                (Some(order @ 0..), None, _) => count = Some(order as usize),
                (Some(0), Some(count), _) => {
                    graph.drop_repeats();
                    graph.name = name;
                    return graph.finish_numbered(count, 1, options).map(Some);
                }
                (Some(opened @ ..0), Some(_), _) => vertex = Some(opened.unsigned_abs() - 1),
                (Some(u @ 1..), _, Some(v)) => graph.add_edge(v, u as usize - 1, None),
                _ => {
                    return Err(ReadError::at(
                        number,
                        format_args!("{} is no vertex here", quoted(word)),
                    ));
                }
            }
            options
                .check_size(count.unwrap_or(0), graph.edges.len())
                .map_err(|error| error.on_line(number))?;
        }
    }
    Err(ReadError::at(text.line, "the graph is cut short: the 0 that ends it is missing"))
}
