//! Lists that give each neighbour a line of its own: networkx's multiline adjacency lists, and LGL.

use std::collections::HashSet;

use toroidal_core::Subject;

use super::fields::weight_in_braces;
use super::rows::{Table, number};
use super::{Basis, Misfit, misfit, split_fields};
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, weight};
use crate::read::text::content_lines;

/// A vertex and its degree, and then so many lines such as `b {'weight': 2}`.
pub(super) fn read_adjlist(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let (mut graph, mut lines) = (Builder::default(), content_lines(table.text));
    while let Some((first, line)) = lines.next() {
        // After a whole list, a text is known to be of this kind.
        let is_known = !graph.edges.is_empty();
        let refusal = |error| if is_known { Misfit::Broken(error) } else { Misfit::Unlike(error) };
        let head = line
            .rsplit_once([' ', '\t', ',', ';'])
            .and_then(|(vertex, degree)| Some((vertex, number(degree)?)));
        let (vertex, degree) =
            head.ok_or_else(|| refusal(misfit(first, line, "a vertex and its degree were")))?;
        graph.ids.index(vertex);
        for _ in 0..degree {
            let (number, line) = lines
                .next()
                .ok_or_else(|| refusal(ReadError::at(first, "this list is cut short")))?;
            let other = line
                .find('{')
                .filter(|_| line.ends_with('}'))
                .map(|at| line[..at].trim_end_matches([' ', '\t', ',', ';']));
            let other = other.filter(|own| {
                !own.is_empty() && (is_known || own.contains(' ') == vertex.contains(' '))
            });
            let other = other.or((basis == Basis::Asked).then_some(line));
            let other = other.ok_or_else(|| {
                refusal(misfit(number, line, "a neighbour and its attributes were"))
            })?;
            graph.join(vertex, other, weight_in_braces(line));
        }
        graph.check_size(options)?;
    }
    if graph.edges.is_empty() && basis != Basis::Asked {
        return Err(Misfit::of_table("it has no lists"));
    }
    Ok(graph.finish(options)?)
}

/// The vertex that a line such as `# ash` names.
pub(super) fn vertex_in_comment(line: &str) -> Option<&str> {
    line.trim().strip_prefix("# ").map(str::trim).filter(|name| !name.contains(char::is_whitespace))
}

/// `# ash`, and then each neighbour on a line, perhaps with a weight.
pub(super) fn read_lgl(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let (mut graph, mut vertex, mut listed) = (Builder::default(), None, HashSet::new());
    let (mut may_be_edges, mut do_meet) = (true, false);
    for (number, line) in (1..).zip(table.text.lines()).filter(|(_, line)| !line.trim().is_empty())
    {
        let unlike = || {
            Misfit::Unlike(misfit(number, line, "\"# name\", or a neighbour and its weight, was"))
        };
        if let Some(name) = vertex_in_comment(line) {
            do_meet |= graph.ids.find(name).is_some();
            vertex = Some(name);
            listed.insert(graph.ids.index(name)).then_some(()).ok_or_else(unlike)?;
            continue;
        }
        let fields = Vec::from_iter(split_fields(line, None).take(3));
        let (other, weight) = match &fields[..] {
            [other] if !line.contains([',', ';']) || basis == Basis::Asked => (other, None),
            [other, own] => (other, Some(weight(own).ok_or_else(unlike)?)),
            _ => return Err(unlike()),
        };
        may_be_edges &=
            weight.is_some_and(|own| own.fract() == 0.0) && other.parse::<i64>().is_ok();
        do_meet |= graph.ids.find(other).is_some_and(|u| listed.contains(&u));
        graph.join(vertex.ok_or_else(unlike)?, other, weight);
        graph.check_size(options)?;
    }
    if basis == Basis::Guessed && (may_be_edges || !do_meet) {
        return Err(Misfit::of_table("it is not LGL"));
    }
    Ok(graph.finish(options)?)
}
