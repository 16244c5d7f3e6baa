//! Tables whose rows are lists of vertices: neighbours, with or without their own vertex, or faces.

use std::collections::HashSet;

use toroidal_core::Subject;

use super::rows::{Row, Rows, SAMPLE, Table};
use super::{Basis, Misfit};
use crate::error::quoted;
use crate::format::{AS_EDGES, AS_FACES};
use crate::read::builder::{Builder, weight};
use crate::read::faces::{Likeness, Polygons, skeleton};
use crate::read::{ReadOptions, neighbours};
use crate::{Format, ReadError};

/// Magma prints two lines above its lists.
pub(super) fn is_magma_title(row: &Row) -> bool {
    ["Graph", "Digraph"].contains(&row.text) || row.text.ends_with("Neighbours")
}

/// A vertex and then its neighbours. networkx lists each edge once, and other programs at both ends.
pub(super) fn read_adjlist(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let (mut graph, mut listed, mut widths) = (Builder::default(), HashSet::new(), HashSet::new());
    for row in table.rows().skip_while(is_magma_title) {
        let labels = row.data().iter().take_while(|label| **label != "#");
        let labels = Vec::from_iter(labels.filter(|label| !["", ";"].contains(&&***label)));
        let Some((vertex, others)) = labels.split_first() else { continue };
        if !listed.insert(graph.ids.index(vertex)) && basis != Basis::Asked {
            return Err(Misfit::of_row(&row, "one list for each vertex was"));
        }
        others.iter().for_each(|other| graph.join(vertex, other, None));
        widths.insert(labels.len());
        graph.check_size(options).map_err(|error| error.on_line(row.line))?;
    }
    let is_symmetric = graph.is_symmetric() && !graph.edges.is_empty();
    // Rows of two and three fields may be edges, some with a weight.
    let is_ragged =
        widths.contains(&1) || (widths.len() > 1 && widths.iter().any(|&width| width > 3));
    let is_whole = listed.len() == graph.ids.len() && !graph.edges.is_empty();
    // A header of some other format would be a vertex that is a word among numbers.
    let words = graph.ids.texts().count();
    let is_mixed = words > 0 && 2 * words < graph.ids.len() && !is_whole;
    // So would its syntax: brackets, arrows and the like.
    let is_plain = |label: &str| {
        label.starts_with(char::is_alphanumeric)
            && !label.contains(|own| "<>=(){}[],;&".contains(own))
    };
    let has_syntax = !is_whole && !graph.ids.texts().all(is_plain);
    if (basis == Basis::Guessed && !(is_whole && (is_symmetric || is_ragged)))
        || (basis == Basis::Tried && (is_mixed || has_syntax || graph.edges.is_empty()))
    {
        return Err(Misfit::of_table("these are no adjacency lists"));
    }
    if is_symmetric {
        graph.pair_opposite_arcs();
    } else if basis == Basis::Guessed {
        graph.notes.push("each line is read as a vertex and its neighbours".into());
    }
    Ok(graph.finish(options)?)
}

/// The numbers of each row, where an empty line is an empty list. Those at the end are left out.
pub(super) fn lists(mut rows: Rows, most: usize) -> Result<Vec<Vec<usize>>, Misfit> {
    rows.keeps_blanks = true;
    let mut lists = Vec::new();
    for row in rows.filter(|row| !row.text.starts_with('%')) {
        let list = row.numbers().filter(|_| lists.len() < most || row.text.is_empty());
        let list = list.ok_or_else(|| Misfit::of_row(&row, "a list of neighbours was"))?;
        lists.extend((lists.len() < most).then_some(list));
    }
    while lists.pop_if(|list| list.is_empty()).is_some() {}
    Ok(lists)
}

/// Whether the first lists could be those of an undirected graph. It spares a long edge list the rest.
fn begin_symmetric(table: &Table) -> bool {
    let sample: Option<Vec<Vec<usize>>> =
        table.rows().take(64 * SAMPLE).map(|row| row.numbers()).collect();
    let Some(lists) = sample else { return false };
    let arcs = lists.iter().enumerate().flat_map(|(v, list)| list.iter().map(move |&u| (v, u)));
    let arcs = HashSet::<_>::from_iter(arcs);
    let is_answered = |first: usize, v: usize, u: usize| {
        u.checked_sub(first)
            .is_some_and(|u| u >= lists.len() || (u != v && arcs.contains(&(u, v + first))))
    };
    lists.len() < 64 * SAMPLE
        || (0..2).any(|first| arcs.iter().all(|&(v, u)| is_answered(first, v, u)))
}

/// Whether `lists`, of which none is empty, look like edges, begin with their own vertex, or repeat one.
fn are_something_else(lists: &[Vec<usize>]) -> bool {
    let are_pairs = lists.len() > 4 && lists[2..].iter().all(|list| list.len() == 2);
    let heads = HashSet::<_>::from_iter(lists.iter().map(|list| list[0]));
    let begin_with_vertex =
        heads.len() == lists.len() && lists.iter().flatten().all(|v| heads.contains(v));
    let has_repeats = |list: &Vec<usize>| HashSet::<_>::from_iter(list).len() < list.len();
    are_pairs || begin_with_vertex || lists.iter().any(has_repeats)
}

/// Row i lists the neighbours of vertex i.
pub(super) fn read_neighbours(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let unlike = || Misfit::of_table("these are no lists of neighbours");
    if basis == Basis::Guessed && !begin_symmetric(table) {
        return Err(unlike());
    }
    let spaced = lists(table.rows(), usize::MAX)?;
    let close = Vec::from_iter(spaced.iter().filter(|list| !list.is_empty()).cloned());
    // The number of vertices may stand above them.
    let is_counted = close.first().is_some_and(|first| *first == [close.len() - 1]);
    let body = &close[usize::from(is_counted)..];
    // And each may begin with its length.
    let rests: Option<Vec<Vec<usize>>> =
        body.iter().map(|list| (list[0] == list.len() - 1).then(|| list[1..].to_vec())).collect();
    let forms = [&spaced[..], &close, body, rests.as_deref().unwrap_or_default()];
    let lists = forms.into_iter().find(|lists| neighbours::symmetric_from(lists).is_some());
    let is_guess = basis == Basis::Guessed;
    // Three pairs are a triangle either way.
    let is_small =
        neighbours::are_tetrahedron(&close) || (table.has_two_columns() && close.len() < 4);
    if is_guess && (lists.is_none() || is_small) {
        return Err(unlike());
    }
    if basis == Basis::Tried && lists.is_none() && are_something_else(&close) {
        return Err(unlike());
    }
    let mut subject = neighbours::read(lists.unwrap_or(&spaced), options)?;
    if is_guess && table.has_two_columns() {
        let note = "the rows are read as lists of neighbours";
        subject.notes.push(Format::Edges.offered(note, "reads them as edges"));
    }
    Ok(subject)
}

/// Lists of neighbours, with or without their own vertex.
pub(super) fn read_rotations(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    read_adjlist(table, Basis::Guessed, options).or_else(|_| read_neighbours(table, basis, options))
}

pub(super) fn read_simplices(
    table: &Table,
    _: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    Ok(skeleton(table.rows().map(|row| row.data().to_vec()), options)?)
}

pub(super) fn read_faces(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let mut polygons = Polygons::default();
    let is_fraction =
        |label: &str| label.contains('.') && weight(label).is_some_and(|x| x.fract() != 0.0);
    for (count, row) in table.rows().enumerate() {
        if basis == Basis::Guessed && row.data().iter().any(|label| is_fraction(label)) {
            return Err(Misfit::of_row(&row, "a face was"));
        }
        polygons.add(row.data()).map_err(|error| Misfit::Unlike(error.on_line(row.line)))?;
        options.check_size(0, count)?;
    }
    match (basis != Basis::Asked).then(|| polygons.likeness()).zip(table.rows().next()) {
        Some((Likeness::Unlike, _)) => Err(Misfit::of_table("these are no faces")),
        Some((Likeness::WithHoles, first)) if basis == Basis::Guessed => {
            let cause =
                format!("rows such as {} fit together as a surface with holes", quoted(first.text));
            Err(ReadError::at(first.line, cause).offering(&[AS_FACES, AS_EDGES]).into())
        }
        _ => Ok(polygons.finish(options)?),
    }
}
