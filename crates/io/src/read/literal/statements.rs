//! Finds the expression that is the graph, among prompts, imports and the variables that lead to it.

use super::assignment::{MOST_NAME, assignment, start_of_line};
use super::calls::short_name;
use super::parser::Parser;
use super::value::{Bracket, Value};
use crate::ReadError;
use crate::read::ReadOptions;

const PROMPTS: [&str; 6] = [">>> ", "sage: ", "gap> ", "julia> ", ">> ", "> "];
const IMPORTS: [&str; 5] = ["import ", "from ", "using ", "library(", "with("];

pub(super) struct Statement<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) value: Value<'a>,
    /// The variables that were set and not used, such as a list of vertices.
    pub(super) others: Vec<(&'a str, Value<'a>)>,
    /// Where it begins and ends in the text.
    pub(super) start: usize,
    pub(super) end: usize,
}

fn is_import(line: &str) -> bool {
    IMPORTS.iter().any(|start| line.starts_with(start))
        && (!line.starts_with("from ") || line.contains(" import "))
}

/// Whether `line` is a statement of a program, and no row of a table.
pub(super) fn is_code(line: &str) -> bool {
    let is_value = |rest: &str| {
        let opener = rest
            .trim_start()
            .trim_start_matches(|c: char| c.is_alphanumeric() || "_.!".contains(c));
        opener.starts_with(['(', '[', '{', '<'])
            || rest.is_empty()
            || rest.starts_with(' ') && ["", ";"].contains(&opener)
    };
    PROMPTS.iter().any(|prompt| line.starts_with(prompt))
        || is_import(line)
        || assignment(line).is_some_and(|(name, length)| {
            is_value(&line[length..])
                && (!name.contains([' ', '\t', ',']) || line[..length].ends_with(" ="))
        })
}

/// Passes over what holds no data: imports, and a command whose output follows.
fn skip_preamble(parser: &mut Parser) {
    loop {
        parser.skip_spaces();
        let is_typed = PROMPTS.iter().any(|prompt| parser.accept(prompt));
        let line = start_of_line(parser.rest());
        let asks_for_output = is_typed
            && line.len() < MOST_NAME - 4
            && !line.contains(['[', '{', '<'])
            && parser.variables.is_empty()
            && !line.contains(".add_");
        if is_import(line) || asks_for_output {
            parser.position += line.len();
        } else if !parser.accept(";") {
            return;
        }
    }
}

/// A pair, or one row of a matrix as Sage prints it. Several in a row make one list.
fn is_part(value: &Value) -> bool {
    match value {
        _ if value.flat().is_some() => true,
        // An edge with attributes, or between two tuples.
        Value::List(Bracket::Round, items) => match &items[..] {
            [u, v] => u.flat().is_some() && v.flat().is_some(),
            [_, _, attributes] => attributes.entries().is_some(),
            _ => false,
        },
        other => matches!(other, Value::Edge(..)),
    }
}

pub(super) fn first_graph<'a>(
    text: &'a str,
    options: &'a ReadOptions,
) -> Result<Option<Statement<'a>>, ReadError> {
    let mut parser = Parser::new(text, options);
    let (mut parts, mut vertices, mut first) = (Vec::new(), Vec::new(), None);
    let (name, value) = loop {
        skip_preamble(&mut parser);
        if parser.rest().is_empty() {
            break (None, Value::List(Bracket::Square, parts));
        }
        let start = *first.get_or_insert(parser.position);
        let name = assignment(parser.rest()).map(|(name, length)| {
            parser.position += length;
            name
        });
        parser.skip_spaces();
        let mut items = Vec::new();
        parser.item(&mut items)?;
        // A comma continues a list that has no brackets, and Prolog ends each fact with a dot.
        let goes_on = parser.accept(",") || parser.accept(".");
        let Some(value) = items.pop() else { continue };
        parts.append(&mut items);
        match (name, value) {
            (None, Value::Call(call, arguments)) if short_name(call).starts_with("add_") => {
                let list =
                    if short_name(call).contains("edges") { &mut parts } else { &mut vertices };
                match arguments.into_iter().next() {
                    Some(Value::List(_, added)) if short_name(call).contains('s') => {
                        list.extend(added)
                    }
                    single => list.extend(single),
                }
            }
            (Some(_), Value::Call(_, arguments)) if arguments.is_empty() => {}
            (None, value) if is_part(&value) || (goes_on && value.label().is_some()) => {
                parts.push(value)
            }
            _ if !parts.is_empty() => {
                let cause = "the list that begins here goes on with something of another kind";
                return Err(ReadError::at(parser.line_at(start), cause));
            }
            (Some(name), value)
                if value.scalar().is_some()
                    || value.flat().is_some()
                    || is_used_next(name, parser.rest()) =>
            {
                parser.variables.insert(name.rsplit(' ').next().unwrap_or(name), value);
            }
            (name, value) => break (name, value),
        }
    };
    let Some(start) = first else { return Ok(None) };
    let mut others = Vec::from_iter(parser.variables.drain());
    others.sort_by_key(|(name, _)| *name);
    // The last statement may be a flat list of edges, such as [a-b, b-c].
    let value = match value {
        Value::List(_, parts) if parts.is_empty() && others.len() == 1 => others.swap_remove(0).1,
        Value::List(_, mut parts)
            if parts.len() == 1
                && parts[0].flat().is_some_and(|all| all.iter().all(is_hyphened)) =>
        {
            parts.swap_remove(0)
        }
        other => other,
    };
    others.extend(
        (!vertices.is_empty()).then_some(("vertices", Value::List(Bracket::Square, vertices))),
    );
    while parser.accept(";") || parser.accept(" ") {}
    parser.accept("\n");
    Ok(Some(Statement { name, value, others, start, end: parser.position }))
}

fn is_hyphened(value: &Value) -> bool {
    value.scalar().is_some_and(crate::read::arrows::is_edge)
}

/// Whether one of the next few lines passes the variable `name` to a function.
fn is_used_next(name: &str, rest: &str) -> bool {
    let ahead = &rest[..rest.floor_char_boundary(2 * MOST_NAME)];
    let is_argument = |(at, _): (usize, &str)| {
        ahead[..at].trim_end().ends_with(['(', ',', '|'])
            && ahead[at + name.len()..].trim_start().starts_with([')', ',', '>'])
    };
    ahead.match_indices(name).any(is_argument)
}
