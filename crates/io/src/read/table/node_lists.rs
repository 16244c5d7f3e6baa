//! Two small formats of graph editors: yEd's TGF and Cytoscape's SIF.

use std::collections::HashSet;

use toroidal_core::Subject;

use super::rows::{Row, SAMPLE, Table};
use super::{Basis, Misfit};
use crate::ReadError;
use crate::error::quoted;
use crate::format::AS_EDGES;
use crate::read::builder::{Builder, weight};
use crate::read::text::content_lines;
use crate::read::{Format, ReadOptions, arrows};

/// An identifier and a label on each line, then a line with `#` alone, and then the edges.
pub(super) fn read_tgf(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let text = table.text;
    let is_alone =
        |&at: &usize| text[at + 2..].lines().next().is_none_or(|rest| rest.trim().is_empty());
    let marks = memchr::memmem::find_iter(text.as_bytes(), "\n#").filter(is_alone);
    let mut rows = table.rows();
    let first_row_end = rows.next().map_or(0, |_| rows.position);
    let mark = marks.into_iter().find(|&at| at + 1 >= first_row_end);
    let (nodes, edges) =
        text.split_at(mark.ok_or_else(|| Misfit::of_table("the line with # alone is missing"))?);
    let misfit = |number, line, wanted| Misfit::Unlike(super::misfit(number, line, wanted));

    let mut graph = Builder::default();
    for (number, line) in content_lines(nodes) {
        let (id, label) = line.split_once([' ', '\t']).unwrap_or((line, line));
        let v = graph.ids.len();
        if graph.ids.index(id) < v {
            return Err(misfit(number, line, "a new node was"));
        }
        graph.labels.insert(v, label.trim().into());
    }
    // Two parts of an edge list could have the line between them.
    let is_other_node =
        |(&v, label): (&usize, &String)| graph.ids.find(label).is_some_and(|u| u != v);
    let count_from_one = (0..graph.ids.len()).all(|v| graph.ids.number(v) == Some(v + 1));
    let is_shifted =
        count_from_one && graph.labels.iter().all(|(v, label)| *label == v.to_string());
    let is_like_edges = !is_shifted && graph.labels.iter().any(is_other_node);
    for (number, line) in content_lines(edges) {
        let mut words = line.split_whitespace();
        let mut end = || graph.ids.find(words.next()?);
        let no_edge = || misfit(number + nodes.matches('\n').count(), line, "two nodes were");
        let (u, v) = end().zip(end()).ok_or_else(no_edge)?;
        graph.add_edge(u, v, words.next().and_then(weight));
    }
    if basis == Basis::Guessed && graph.edges.is_empty() {
        return Err(Misfit::of_table("it is not TGF"));
    } else if basis == Basis::Guessed && is_like_edges {
        let offers = [(Format::Tgf, "what stands above it as nodes"), AS_EDGES];
        return Err(ReadError::at(nodes.lines().count() + 1, "a line has # alone")
            .offering(&offers)
            .into());
    }
    Ok(graph.finish(options)?)
}

/// A node, a kind of interaction and one or more other nodes; or a node alone.
pub(super) fn read_sif(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    if basis == Basis::Guessed {
        check_kinds(&Vec::from_iter(table.rows().take(64 * SAMPLE)))?;
    }
    let mut graph = Builder::default();
    for row in table.rows() {
        match row.filled() {
            [] => {}
            [node] => drop(graph.ids.index(node)),
            [_, _] => return Err(Misfit::of_row(&row, "a node, an interaction and a node were")),
            [_, kind, ..] if basis != Basis::Asked && arrows::is_sign(kind) => {
                return Err(Misfit::of_row(&row, "an interaction, and no sign, was"));
            }
            [node, _, others @ ..] => others.iter().for_each(|other| graph.join(node, other, None)),
        }
        graph.check_size(options)?;
    }
    if basis == Basis::Guessed {
        let note = "the second column is read as the kind of an edge, as in SIF";
        graph.notes.push(Format::Edges.offered(note, "takes it for an end"));
    }
    Ok(graph.finish(options)?)
}

/// Passes if the second column has a few words, and the nodes are on both sides of it.
fn check_kinds(rows: &[Row]) -> Result<(), Misfit> {
    let rows = Vec::from_iter(rows.iter().filter(|row| row.data().len() > 1));
    let column = |index: usize| {
        HashSet::<&str>::from_iter(rows.iter().filter_map(|row| Some(&**row.data().get(index)?)))
    };
    let (tails, kinds, heads) = (column(0), column(1), column(2));
    let are_words = |set: &HashSet<&str>| set.iter().all(|word| weight(word).is_none());
    let are_kinds = rows.iter().all(|row| row.data().len() > 2)
        && are_words(&kinds)
        && kinds.is_disjoint(&tails)
        && rows.iter().flat_map(|row| &row.data()[2..]).all(|head| !kinds.contains(&**head))
        && are_words(&tails) == are_words(&heads);
    let is_cytoscapes = kinds.iter().all(|kind| {
        ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"].contains(kind)
            || kind.starts_with("interacts")
    });
    let do_meet = !tails.is_disjoint(&heads);
    if rows.is_empty() || !are_kinds {
        Err(Misfit::of_table("it is not SIF"))
    } else if (is_cytoscapes && (rows.len() > 1 || are_words(&heads)))
        || (do_meet && (kinds.len() == 1 || are_words(&heads)))
    {
        Ok(())
    } else if rows.len() > 2
        && (kinds.len() == 1 || (do_meet && 3 * kinds.len() <= rows.len() && kinds.len() <= 3))
    {
        let cause = format!(
            "the second column hardly changes, as in {}; a header such as \"source target remark\" names the columns",
            quoted(rows[0].text)
        );
        let offers =
            [(Format::Sif, "it as the kind of an edge between the first and the third"), AS_EDGES];
        Err(ReadError::at(rows[0].line, cause).offering(&offers).into())
    } else {
        Err(Misfit::of_table("it is not SIF"))
    }
}
