//! A list of lists: edges, a matrix, lists of neighbours, faces or permutations.

use std::borrow::Cow;
use std::collections::HashSet;

use toroidal_core::Subject;

use super::reading::{Outcome, Reading, label};
use super::value::{Bracket, Value};
use crate::ReadError;
use crate::format::{AS_EDGES, AS_FACES, AS_GROUP, AS_NEIGHBOURS};
use crate::read::faces::{Likeness, Polygons, skeleton};
use crate::read::matrix::Matrix;
use crate::read::{Format, named, neighbours};

type Rows<'a> = [&'a [Value<'a>]];

fn matrix(rows: &Rows) -> Option<Matrix> {
    let mut matrix = Matrix::default();
    for row in rows {
        let values: Vec<f64> = row.iter().map(Value::number).collect::<Option<_>>()?;
        (values.len() == rows[0].len()).then_some(())?;
        matrix.push_row(&values);
    }
    Some(matrix)
}

fn indices(rows: &Rows) -> Option<Vec<Vec<usize>>> {
    rows.iter().map(|row| row.iter().map(Value::index).collect()).collect()
}

fn polygons(rows: &Rows) -> Result<Polygons, ReadError> {
    let mut polygons = Polygons::default();
    for row in rows {
        polygons.add(&row.iter().map(label).collect::<Result<Vec<Cow<str>>, _>>()?)?;
    }
    Ok(polygons)
}

/// The corners of each face, if the `rows` are closed walks of darts, as Sage lists faces.
fn corners_of_darts<'a>(rows: &Rows<'a>) -> Option<Vec<Vec<Value<'a>>>> {
    let corners = |row: &&'a [Value<'a>]| {
        let darts: Vec<&[Value; 2]> =
            row.iter().map(|dart| dart.items()?.try_into().ok()).collect::<Option<_>>()?;
        let mut steps = darts.iter().zip(darts.iter().cycle().skip(1));
        let is_closed =
            darts.len() > 2 && steps.all(|(dart, next)| dart[1].label() == next[0].label());
        is_closed.then(|| darts.iter().map(|dart| dart[0].clone()).collect())
    };
    rows.iter().map(corners).collect()
}

fn has_no_repeats<T: Eq + std::hash::Hash>(mut items: impl Iterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.all(|item| seen.insert(item))
}

fn are_permutations(lists: &[Vec<usize>]) -> bool {
    let first = usize::from(!lists.iter().any(|list| list.contains(&0)));
    let is_permutation = |list: &Vec<usize>| {
        list.len() == lists[0].len()
            && has_no_repeats(list.iter())
            && list.iter().all(|&point| point - first < list.len())
    };
    lists[0].len() > 2 && lists.iter().all(is_permutation)
}

impl Reading<'_> {
    /// `brackets` are those of the whole list and of its first item. `rows` holds the parts of `items`.
    pub(super) fn of_rows(
        mut self,
        brackets: [Bracket; 2],
        items: &[Value],
        rows: &Rows,
    ) -> Outcome {
        let options = self.options;
        if let Some(faces) =
            corners_of_darts(rows).filter(|_| matches!(self.meaning, None | Some(Format::Faces)))
        {
            let faces = polygons(&Vec::from_iter(faces.iter().map(Vec::as_slice)))?;
            return self.noted(Format::Faces, faces.finish(options)?);
        }
        match self.meaning {
            Some(Format::Edges) => return self.of_edges(items),
            Some(Format::Simplices) => {
                let simplices: Vec<_> = rows
                    .iter()
                    .map(|row| row.iter().map(label).collect())
                    .collect::<Result<_, _>>()?;
                return self.noted(Format::Simplices, skeleton(simplices.into_iter(), options)?);
            }
            Some(Format::Faces) => {
                return self.noted(Format::Faces, polygons(rows)?.finish(options)?);
            }
            Some(Format::Neighbours) => {
                let lists = indices(rows)
                    .ok_or_else(|| ReadError::new("neighbours must be whole numbers"))?;
                return self.noted(Format::Neighbours, neighbours::read(&lists, options)?);
            }
            Some(_) => {
                let matrix = matrix(rows).ok_or_else(|| {
                    ReadError::new("the rows of a matrix are numbers, and equally long")
                })?;
                return self.of_matrix(matrix);
            }
            None => {}
        }
        if rows.iter().any(|row| row.iter().any(|part| part.scalar().is_none())) {
            return self.of_nested(items, rows);
        }
        let (is_3d, lists) = (brackets[1] == Bracket::Round, indices(rows));
        if let Some(lists) = lists.as_ref().filter(|_| is_3d)
            && let Some(outcome) = self.as_group(lists, rows)
        {
            return outcome.and_then(|subject| self.noted(Format::Gap, subject));
        }
        let is_pair_of_pairs =
            |m: &Matrix| (m.rows, m.columns) == (2, 2) && m.entries == [(0, 1, 1.0), (1, 0, 1.0)];
        let is_matrix = |m: &Matrix| {
            if is_3d {
                m.is_convincing() && (m.columns > 3 || m.rows == 3)
            } else {
                m.is_convincing() || is_pair_of_pairs(m)
            }
        };
        if let Some(matrix) = matrix(rows).filter(is_matrix) {
            return self.of_matrix(matrix);
        }
        let are_pairs = rows.iter().all(|row| row.len() == 2);
        if let Some(lists) =
            lists.as_ref().filter(|lists| !(are_pairs && (is_3d || lists.len() < 4)))
            && neighbours::symmetric_from(lists).is_some()
            && !neighbours::are_tetrahedron(lists)
        {
            if are_pairs {
                let note = "the pairs are read as lists of neighbours";
                self.graph.notes.push(Format::Edges.offered(note, "reads them as edges"));
            }
            return self.noted(Format::Neighbours, neighbours::read(lists, options)?);
        }
        if are_pairs {
            return self.of_edges(items);
        }
        self.of_longer_rows(brackets, items, rows, lists)
    }

    /// Rows that are no pairs, no matrix and no symmetric lists.
    fn of_longer_rows(
        mut self,
        brackets: [Bracket; 2],
        items: &[Value],
        rows: &Rows,
        lists: Option<Vec<Vec<usize>>>,
    ) -> Outcome {
        let options = self.options;
        let are_edges = rows.iter().all(|row| (2..=3).contains(&row.len()));
        let is_no_vertex = |row: &&[Value]| {
            let is_numeric = |part: &Value| part.number().is_some();
            row.len() == 3
                && (row[2].attribute().is_none()
                    || is_numeric(&row[2]) != is_numeric(&row[0])
                    || (is_numeric(&row[2]) && row[2].index().is_none()))
        };
        if are_edges && rows.iter().any(is_no_vertex) {
            return self.of_edges(items);
        }
        let polygons = polygons(rows);
        let likeness = polygons.as_ref().map_or(Likeness::Unlike, Polygons::likeness);
        let are_tuples = brackets[1] == Bracket::Round || brackets[0] == Bracket::Array;
        let is_two_rows = rows.len() == 2 && rows[0].len() == rows[1].len();
        let has_repeats = || !rows.iter().all(|row| has_no_repeats(row.iter().map(Value::label)));
        if likeness == Likeness::Closed && !(is_two_rows && has_repeats()) {
            return self.noted(Format::Faces, polygons?.finish(options)?);
        }
        if lists.as_deref().is_some_and(are_permutations) {
            return Err(
                ReadError::new("each list is a permutation").offering(&[AS_GROUP, AS_FACES])
            );
        }
        if is_two_rows && (brackets[0] == Bracket::Array || (!are_edges && has_repeats())) {
            self.graph
                .notes
                .push("the two rows are read as the tails and the heads of the edges".into());
            return self.of_ends(rows[0].iter().zip(rows[1]));
        }
        if are_edges && are_tuples && likeness == Likeness::Unlike {
            let note = "the triples are read as edges with weights or remarks";
            self.graph.notes.push(Format::Faces.offered(note, "reads them as faces"));
            return self.of_edges(items);
        }
        if let Some(lists) = lists.filter(|lists| lists.iter().any(Vec::is_empty)) {
            self.graph.notes.push("list i is read as the neighbours of vertex i".into());
            return self.noted(Format::Neighbours, neighbours::read(&lists, options)?);
        }
        // A list of neighbours cannot name more vertices than there are lists.
        let is_vertex = |part: &Value| part.index().is_some_and(|own| own <= rows.len());
        let may_be_neighbours = rows.iter().all(|row| row.iter().all(is_vertex));
        let other =
            if are_edges { Some(AS_EDGES) } else { may_be_neighbours.then_some(AS_NEIGHBOURS) };
        let subject = polygons.and_then(|polygons| polygons.finish(options));
        let is_sorted =
            |row: &&[Value]| row.len() == rows[0].len() && row.iter().map(Value::index).is_sorted();
        let offer = other.filter(|_| are_edges || !rows.iter().all(is_sorted));
        let subject = subject.map_err(|error| error.offering(offer.as_slice()))?;
        if (likeness == Likeness::Unlike || are_tuples) && subject.notes.is_empty() {
            let advice = other.map_or(String::new(), |(format, meaning)| {
                format!("; {} reads {meaning}", format.as_setting())
            });
            self.graph
                .notes
                .push(format!("the lists are read as faces, which do not close up{advice}"));
        }
        self.noted(Format::Faces, subject)
    }

    /// Rows with lists in them: edges between tuples or with attributes, or the items of a dictionary.
    fn of_nested(self, items: &[Value], rows: &Rows) -> Outcome {
        let pairs: Option<Vec<&[Value; 2]>> = rows.iter().map(|&row| row.try_into().ok()).collect();
        let is_item =
            |[key, value]: &&[Value; 2]| key.scalar().is_some() != value.scalar().is_some();
        if let Some(pairs) = pairs.filter(|pairs| pairs.iter().all(is_item))
            && pairs.iter().all(|[key, _]| key.scalar().is_some() == rows[0][0].scalar().is_some())
            && has_no_repeats(pairs.iter().map(|[key, _]| key.label()))
        {
            return self.of_dictionary(&pairs);
        }
        let is_attributes = |part: &Value| part.scalar().is_some() || part.entries().is_some();
        let is_edge = |row: &&[Value]| {
            (2..=4).contains(&row.len())
                && row[2..].iter().all(is_attributes)
                && row[..2].iter().all(|end| end.items().is_none_or(|parts| !parts.is_empty()))
        };
        if !rows.iter().all(is_edge) {
            let cause = "its lists nest too deeply for edges, faces or a matrix";
            return Err(ReadError::new(cause).offering(&[AS_GROUP]));
        }
        self.of_edges(items)
    }

    /// Tuples of numbers from 1 may be cycles. GAP has a space after its bracket and none in a cycle,
    /// and Python the reverse. Where the spacing does not tell, a note says what was taken.
    fn as_group(
        &mut self,
        lists: &[Vec<usize>],
        rows: &Rows,
    ) -> Option<Result<Subject, ReadError>> {
        lists
            .iter()
            .all(|cycle| !cycle.contains(&0) && has_no_repeats(cycle.iter()))
            .then_some(())?;
        let (before, inside) = self
            .source
            .split_once('(')
            .filter(|(before, _)| !before.ends_with(char::is_alphabetic))?;
        let first_cycle = inside.split(')').next()?;
        let is_python = first_cycle.contains(", ") && !first_cycle.starts_with(' ');
        let is_gap = !is_python && (before.ends_with("[ ") || before.contains(":="));
        let has_length = |fits: fn(usize) -> bool| lists.iter().any(|cycle| fits(cycle.len()));
        let (are_pairs, are_triples) = (!has_length(|n| n != 2), !has_length(|n| n != 3));
        let are_faces = || {
            polygons(rows).is_ok_and(|polygons| polygons.likeness() != Likeness::Unlike)
                && lists.len() > 2
        };
        let is_group = match (is_gap, is_python) {
            (true, _) => true,
            (_, true) => has_length(|n| n == 2) && has_length(|n| n > 3),
            _ => !(are_pairs || (are_triples && lists.len() > 3) || are_faces()),
        };
        if is_group && (are_pairs || !has_length(|n| !(2..=3).contains(&n)) && !is_gap) {
            let note = "the tuples are read as the generators of a group";
            self.graph.notes.push(Format::Edges.offered(note, "reads them as edges"));
        } else if !is_group && !is_python && (are_pairs || are_triples) {
            let note = format!(
                "the tuples are read as {}",
                if are_pairs { "edges" } else { "edges or faces" }
            );
            self.graph
                .notes
                .push(Format::Gap.offered(&note, "reads them as the generators of a group"));
        }
        let cycles = Vec::from_iter(
            lists.iter().map(|cycle| format!("{cycle:?}").replace('[', "(").replace(']', ")")),
        );
        let remedy = format!("{} reads the tuples as edges", Format::Edges.as_setting());
        is_group.then(|| {
            named::cayley_graph(&cycles.join(","), self.options)
                .map_err(|error| if are_pairs { error.advising(&remedy) } else { error })
        })
    }

    fn of_matrix(self, mut matrix: Matrix) -> Outcome {
        // Mathematica may name the vertices before their matrix.
        if self.graph.ids.len() == matrix.rows && matrix.rows == matrix.columns {
            matrix.labels = Some(
                Vec::from_iter((0..matrix.rows).map(|v| self.graph.ids.label(v).into_owned()))
                    .into(),
            );
        }
        let options = crate::ReadOptions { format: self.meaning, ..self.options.clone() };
        let (format, subject) = matrix.read(&options)?;
        self.noted(format, subject)
    }

    /// Adds the notes so far to a graph that was built elsewhere.
    fn noted(self, format: Format, mut subject: Subject) -> Outcome {
        subject.notes.splice(..0, self.graph.notes);
        Ok((format, subject))
    }
}
