//! What the columns of a table look like.

use std::borrow::Cow;
use std::collections::HashSet;

use super::rows::{Row, number};
use crate::read::arrows;
use crate::read::builder::weight;

/// The columns are judged by so many rows.
pub(super) const SAMPLE: usize = 2000;

/// The first rows of a table, column by column.
pub(super) struct Sample<'a> {
    pub(super) rows: Vec<Row<'a>>,
    /// The least number of fields in a row.
    pub(super) width: usize,
}

impl Sample<'_> {
    fn column(&self, index: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().filter_map(move |row| row.data().get(index)).map(Cow::as_ref)
    }

    fn values(&self, index: usize) -> HashSet<&str> {
        self.column(index).collect()
    }

    fn labels(&self) -> HashSet<&str> {
        self.column(0).chain(self.column(1)).collect()
    }

    fn is_numeric(&self, index: usize) -> bool {
        self.column(index).all(|field| weight(field).is_some())
    }

    fn has_no_repeats(&self, index: usize) -> bool {
        self.values(index).len() == self.rows.len()
    }

    fn numbers(&self) -> Option<Vec<Vec<usize>>> {
        self.rows.iter().map(Row::numbers).collect()
    }

    /// Such as the `e` of `e 1 2`.
    pub(super) fn has_keyword(&self) -> bool {
        let is_word = |field: &str| weight(field).is_none();
        let (middle, last) = (self.values(1), self.values(2));
        let is_usual =
            self.column(0).all(|word| ["e", "a", "edge", "arc"].contains(&&*word.to_lowercase()));
        let are_whole = self.column(1).chain(self.column(2)).all(|field| number(field).is_some());
        let are_ends = self.is_numeric(1) == self.is_numeric(2)
            && (!middle.is_disjoint(&last) || (is_usual && are_whole));
        self.width >= 3
            && self.values(0).len() <= 3
            && self.rows.len() > 2
            && self.column(0).all(is_word)
            && self.values(0).is_disjoint(&middle)
            && are_ends
    }

    /// Whether the first column counts the rows, and the next two make a simple graph by themselves.
    pub(super) fn has_index(&self) -> bool {
        let Some(rows) = self.numbers().filter(|rows| rows.len() > 3) else { return false };
        let rows = Vec::from_iter(
            rows.iter().skip_while(|row| row.len() < 3).filter(|row| row.len() >= 3),
        );
        let counts = rows.len() + 1 >= self.rows.len()
            && rows.windows(2).all(|pair| pair[1][0] == pair[0][0].wrapping_add(1));
        let is_path = rows.iter().rev().skip(1).all(|row| row[0].abs_diff(row[1]) == 1);
        let edges = HashSet::<_>::from_iter(
            rows.iter()
                .filter(|row| row[1] != row[2])
                .map(|row| [row[1].min(row[2]), row[1].max(row[2])]),
        );
        let ends = HashSet::<_>::from_iter(edges.iter().flatten());
        let has_no_gaps = ends.iter().all(|&&end| end <= ends.len()) || self.rows.len() == SAMPLE;
        counts && rows[0][0] < 2 && !is_path && edges.len() == rows.len() && has_no_gaps
    }

    pub(super) fn are_permutations(&self) -> bool {
        let is_permutation = |row: &Vec<usize>| {
            let mut sorted = row.clone();
            sorted.sort_unstable();
            sorted[0] < 2 && sorted.iter().copied().eq(sorted[0]..sorted[0] + self.width)
        };
        self.width >= 3
            && self.rows.len() > 1
            && self.numbers().is_some_and(|rows| rows.iter().all(is_permutation))
    }

    pub(super) fn is_as_wide_as_long(&self) -> bool {
        let is_numeric = || (0..self.width).all(|index| self.is_numeric(index));
        // pandas numbers the columns in a first row.
        let is_numbered =
            self.rows[0].numbers().is_some_and(|own| own.into_iter().eq(0..self.width));
        self.width >= 4.max(self.rows.len() - usize::from(is_numbered))
            && ((self.rows.len() == 1 && (self.width > 4 || !self.is_numeric(2))) || is_numeric())
    }

    /// Whether it is one line with signs in it, which no other line shows to be an edge.
    pub(super) fn is_one_line(&self) -> bool {
        let [row] = &self.rows[..] else { return false };
        let is_code = |label: &&str| label.contains(['{', '[', '<', '@', '?', '~']);
        row.text.contains("{\"") || (self.width >= 3 && self.labels().iter().any(is_code))
    }

    /// Whether the first column has places such as `(2,1)` or `[3,]`, each once, and the second values.
    pub(super) fn has_places(&self) -> bool {
        let is_place = |field: &str| {
            field.starts_with(['(', '['])
                && field.contains(',')
                && !field.contains(char::is_alphabetic)
        };
        self.rows.len() > 3
            && self.has_no_repeats(0)
            && self.column(0).all(is_place)
            && self.column(1).skip(1).all(|field| weight(field).is_some())
    }

    /// Whether numbers with a name each come first, and then pairs of those numbers.
    pub(super) fn lists_nodes_first(&self) -> bool {
        let count = self.column(1).take_while(|field| number(field).is_none()).count();
        let nodes = HashSet::<_>::from_iter(self.column(0).take(count));
        let mut ends = self.column(0).skip(count).chain(self.column(1).skip(count));
        count > 2
            && nodes.len() == count
            && self.rows.len() > count + 1
            && self.is_numeric(0)
            && ends.all(|end| nodes.contains(end))
    }

    /// Whether the further columns hold vertices, and so no weights or remarks.
    pub(super) fn are_lists(&self) -> bool {
        let labels = self.labels();
        let further = Vec::from_iter(self.rows.iter().flat_map(|row| row.data().iter().skip(2)));
        let Some(rows) = self.numbers() else {
            let is_vertex =
                |field: &&&Cow<str>| weight(field).is_none() && labels.contains(&****field);
            return 2 * further.iter().filter(is_vertex).count() > further.len();
        };
        let is_ragged = rows.iter().any(|row| row.len() > self.width);
        let are_sorted = rows.iter().all(|row| row.is_sorted_by(|a, b| a < b));
        let are_known =
            2 * further.iter().filter(|field| labels.contains(&****field)).count() > further.len();
        let vary = HashSet::<_>::from_iter(&further).len() > 2;
        let is_a_row_each = self.has_no_repeats(0) || self.values(0).len() == 1;
        let have_no_repeats =
            rows.iter().all(|row| HashSet::<_>::from_iter(&row[1..]).len() + 1 == row.len());
        are_known
            && vary
            && have_no_repeats
            && if is_ragged {
                self.has_no_repeats(0)
            } else {
                self.width >= 4 && (is_a_row_each || are_sorted)
            }
    }

    pub(super) fn are_coordinates(&self) -> bool {
        let is_fraction = |field: &str| weight(field).is_some_and(|x| x.fract() != 0.0);
        let labels = self.labels();
        self.rows.len() > 2
            && self.is_numeric(0)
            && self.is_numeric(1)
            && 2 * labels.iter().filter(|label| is_fraction(label)).count() > labels.len()
            && 2 * labels.len() > 3 * self.rows.len()
    }

    /// Whether the first column names the rows, and the next two share their vertices.
    pub(super) fn has_row_names(&self) -> bool {
        let (names, middle) = (self.values(0), self.values(1));
        self.width >= 3
            && self.rows.len() > 2
            && names.len() == self.rows.len()
            && names.is_disjoint(&middle)
            && !self.is_numeric(1)
            && !middle.is_disjoint(&self.values(2))
    }

    /// Whether all rows but the first have one length.
    pub(super) fn has_odd_first_row(&self) -> bool {
        let length = |index: usize| self.rows[index].data().len();
        self.rows.len() > 3
            && length(0) != length(1)
            && (2..self.rows.len()).all(|index| length(index) == length(1))
    }

    /// Whether each label is an edge, such as `0-1`, and none comes twice.
    pub(super) fn are_edges(&self) -> bool {
        let is_edge = |label: &&str| arrows::is_edge(label) && label.len() < 12;
        let labels = self.labels();
        self.rows.len() > 2 && labels.len() == 2 * self.rows.len() && labels.iter().all(is_edge)
    }
}
