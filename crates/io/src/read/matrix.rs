//! What a matrix means, in whatever format it came: adjacency, a Laplacian, parity checks or incidence.

use std::borrow::Cow;

use rayon::prelude::*;
use toroidal_core::Setting::{Normalised, Simplify};
use toroidal_core::{Labels, Subject, Vertex};

use super::builder::Builder;
use super::rotations::from_one;
use super::{Format, ReadOptions};
use crate::ReadError;

/// A row, a column and a value.
type Entry = (usize, usize, f64);

#[derive(Default)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// Those that are not 0.
    pub(super) entries: Vec<Entry>,
    /// Those of the vertices, if they are not numbered from 1.
    pub(super) labels: Option<Labels>,
    /// Whether its labels say that rows and columns are different things.
    pub(super) has_two_kinds: bool,
    pub(super) notes: Vec<String>,
}

impl Matrix {
    /// As in SciPy, the entries that share a place are added up.
    pub(super) fn of_entries(
        rows: usize,
        columns: usize,
        entries: Vec<Entry>,
    ) -> Result<Self, ReadError> {
        if entries.iter().any(|&(row, column, _)| row >= rows || column >= columns) {
            return Err(ReadError::new("the indices of the matrix do not fit its shape"));
        }
        let mut matrix = Self { rows, columns, entries, ..Self::default() };
        matrix.add_up_repeats(|row, column| (row, column));
        matrix.entries.sort_by_key(|&(row, column, _)| (row, column));
        matrix.check_finite().map(|()| matrix)
    }

    /// Adds each entry to the first one that has the same `place`.
    pub(super) fn add_up_repeats(&mut self, place: impl Fn(usize, usize) -> (usize, usize)) {
        let entries = &mut self.entries;
        let mut order = Vec::from_iter(
            entries.iter().enumerate().map(|(index, own)| (place(own.0, own.1), index)),
        );
        order.sort_unstable();
        for run in order.chunk_by(|a, b| a.0 == b.0) {
            for &(_, repeat) in &run[1..] {
                entries[run[0].1].2 += std::mem::take(&mut entries[repeat].2);
            }
        }
        entries.retain(|entry| entry.2 != 0.0);
    }

    pub(super) fn check_finite(&self) -> Result<(), ReadError> {
        let Some((row, column, value)) = self.entries.iter().find(|entry| !entry.2.is_finite())
        else {
            return Ok(());
        };
        let place = format!("row {} and column {}", row + 1, column + 1);
        Err(ReadError::new(format_args!("{place} hold {value}; write 0 where there is no edge")))
    }

    /// Adds a row. All must have the same length.
    pub(super) fn push_row(&mut self, values: &[f64]) {
        let entries = values.iter().enumerate().filter(|&(_, &value)| value != 0.0);
        self.entries.extend(entries.map(|(column, &value)| (self.rows, column, value)));
        (self.rows, self.columns) = (self.rows + 1, values.len());
    }

    pub(super) fn is_binary(&self) -> bool {
        self.entries.iter().all(|entry| entry.2 == 1.0)
    }

    pub(super) fn is_hollow(&self) -> bool {
        self.entries.iter().all(|entry| entry.0 != entry.1)
    }

    /// Whether the largest square in the top left corner has a symmetric pattern.
    pub(super) fn is_symmetric(&self) -> bool {
        let side = self.rows.min(self.columns);
        let mut pattern = Builder::default();
        let inside = self.entries.iter().filter(|entry| entry.0.max(entry.1) < side);
        inside.for_each(|&(row, column, _)| pattern.add_edge(row, column, None));
        pattern.is_symmetric()
    }

    /// Whether its numbers make sense as a matrix, and are unlikely as anything else.
    pub(super) fn is_convincing(&self) -> bool {
        let is_sparse = 3 * self.entries.len() <= 2 * self.rows * self.columns;
        match (self.rows, self.columns) {
            (0..=1, _) | (_, 0..=2) => false,
            // Three edges with weights are a square too.
            (3, 3) => {
                self.is_binary() || (self.is_hollow() && self.is_mirrored()) || self.is_laplacian()
            }
            (rows, columns) if rows == columns => {
                self.is_binary()
                    || self.is_hollow()
                    || is_sparse
                    || self.is_laplacian()
                    || self.is_mirrored()
            }
            _ => self.is_binary() || self.ends_of_columns().is_some_and(|ends| ends.1),
        }
    }

    /// Whether it equals its transpose, and no two entries share a place.
    fn is_mirrored(&self) -> bool {
        let place = |&(row, column, _): &Entry| (row, column);
        let rises = |entries: &[Entry]| {
            entries.par_windows(2).all(|pair| place(&pair[0]) < place(&pair[1]))
        };
        let mut entries = Cow::from(&self.entries);
        if !rises(&entries) {
            entries.to_mut().sort_by_key(place);
            if !rises(&entries) {
                return false;
            }
        }
        let (mut starts, mut surplus) = (vec![0; self.rows.max(self.columns) + 1], 0);
        for &(row, column, _) in entries.iter() {
            starts[row + 1] += 1;
            surplus += row.cmp(&column) as isize;
        }
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let has_image = |&(row, column, value): &Entry| {
            let own = &entries[starts[column]..starts[column + 1]];
            own.binary_search_by_key(&row, |entry| entry.1).is_ok_and(|at| own[at].2 == value)
        };
        // With as many entries below the diagonal as above it, one half need be looked up.
        surplus == 0 && entries.par_iter().filter(|entry| entry.0 < entry.1).all(has_image)
    }

    /// Positive on the diagonal and negative off it. So are the normalised Laplacians.
    fn is_laplacian(&self) -> bool {
        self.entries.iter().all(|&(row, column, value)| (row == column) == (value > 0.0))
            && self.entries.iter().any(|entry| entry.2 < 0.0)
            && !self.is_hollow()
    }

    /// Whether each diagonal entry is the sum of the others in its row, and some are above 1.
    fn is_signless_laplacian(&self) -> bool {
        if !self.entries.iter().any(|&(row, column, value)| row == column && value > 1.0) {
            return false;
        }
        let mut balances = vec![0.0; self.rows];
        for &(row, column, value) in &self.entries {
            balances[row] += if row == column { value } else { -value };
        }
        balances.iter().all(|balance| balance.abs() < 1e-9)
    }

    /// If each column has two entries: their rows, and whether they are always −1 and 1.
    fn ends_of_columns(&self) -> Option<(Vec<[usize; 2]>, bool)> {
        (self.entries.len() == 2 * self.columns).then_some(())?;
        let mut entries = self.entries.clone();
        entries.sort_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)));
        let (pairs, _) = entries.as_chunks::<2>();
        let is_paired = pairs.iter().enumerate().all(|(j, [a, b])| a.1 == j && b.1 == j);
        let is_signed = pairs.iter().all(|[a, b]| a.2 == -1.0 && b.2 == 1.0);
        is_paired.then(|| (pairs.iter().map(|[a, b]| [a.0, b.0]).collect(), is_signed))
    }

    /// The graph, in the meaning that `options` ask for, or else in the one that its shape has.
    pub(super) fn read(mut self, options: &ReadOptions) -> Result<(Format, Subject), ReadError> {
        let (rows, columns) = (self.rows, self.columns);
        options.check_size(rows.max(columns), self.entries.len() / 2)?;
        let [checks, incidence] = [Format::Checks, Format::Incidence].map(Format::as_setting);
        let format = match (options.format, self.ends_of_columns()) {
            (Some(format @ (Format::Checks | Format::Incidence)), _) => format,
            (None, Some((_, true))) if rows != columns || !self.is_symmetric() => Format::Incidence,
            _ if rows == columns && !self.has_two_kinds => Format::Matrix,
            _ if (3..columns).contains(&rows) && self.is_hollow() && self.is_symmetric() => {
                return Err(ReadError::new(format_args!(
                    "the matrix is cut short: it has {rows} of {columns} rows; \
                     {checks} reads it as parity checks"
                )));
            }
            (_, Some(_)) => {
                return Err(ReadError::new(format_args!(
                    "each column of the matrix has two entries; pass {incidence} if its \
                     columns are edges, or {checks} for its Tanner graph"
                )));
            }
            _ => {
                let sides = format!("its {rows} rows are joined to its {columns} columns");
                self.notes.push(format!("the matrix is read as a Tanner graph: {sides}"));
                Format::Checks
            }
        };
        let subject = match format {
            Format::Matrix => self.adjacency(options),
            Format::Checks => self.tanner_graph(options),
            _ => self.incidence(options),
        };
        Ok((format, subject?))
    }

    /// The entries of a Laplacian then become the weights that they stand for.
    pub(super) fn drop_diagonal(&mut self) {
        let sign = if self.is_laplacian() { -1.0 } else { 1.0 };
        let has_unit_diagonal =
            self.entries.iter().all(|own| own.0 != own.1 || (own.2 - 1.0).abs() < 1e-6);
        self.entries.retain(|entry| entry.0 != entry.1);
        self.entries.iter_mut().for_each(|entry| entry.2 *= sign);
        if sign < 0.0 && has_unit_diagonal && self.entries.iter().any(|entry| entry.2 != 1.0) {
            self.undo_normalising();
        }
    }

    /// A normalised Laplacian has the weights w / √(dᵢdⱼ). They are put right if all w were 1.
    fn undo_normalising(&mut self) {
        let (is_half, mut degrees) =
            (!self.is_symmetric(), vec![0.0f64; self.rows.max(self.columns)]);
        for &(row, column, _) in &self.entries {
            degrees[row] += 1.0;
            degrees[column] += f64::from(is_half);
        }
        let is_one =
            |&(i, j, value): &Entry| (value * (degrees[i] * degrees[j]).sqrt() - 1.0).abs() < 1e-2;
        let advice = if self.entries.iter().all(is_one) {
            self.entries.iter_mut().for_each(|entry| entry.2 = 1.0);
            format!("{Normalised} gives its spectrum")
        } else {
            format!(
                "its entries are not the weights of the graph; give those, and pass {Normalised}"
            )
        };
        self.notes.push(format!("the Laplacian is a normalised one; {advice}"));
    }

    fn adjacency(mut self, options: &ReadOptions) -> Result<Subject, ReadError> {
        if self.is_laplacian() || self.is_signless_laplacian() {
            self.notes
                .push("the matrix is read as a Laplacian, so its diagonal gives no loops".into());
            self.drop_diagonal();
        }
        let (size, loops) = (self.rows, self.entries.iter().filter(|e| e.0 == e.1).count());
        if size > 3 && self.entries.len() - loops == size * (size - 1) && !self.is_binary() {
            self.notes
                .push("no entry off the diagonal is 0, so every two vertices are joined".into());
        }
        let incidence = if self.ends_of_columns().is_some() {
            format!(", and {} takes its columns for edges", Format::Incidence.as_setting())
        } else {
            String::new()
        };
        // This is the usual case, and much quicker than pairing the arcs.
        let is_mirrored = !self.entries.is_empty() && self.is_mirrored();
        self.entries.retain(|entry| !is_mirrored || entry.0 <= entry.1);
        let mut graph = self.builder(|row, column| (row, column));
        if !is_mirrored {
            graph.pair_opposite_arcs();
        }
        if graph.is_directed && !graph.edges.is_empty() {
            let note = "the matrix is not symmetric, so it is read as a digraph";
            let checks = Format::Checks.as_setting();
            graph.notes.push(format!("{note}; {checks} gives its Tanner graph{incidence}"));
        } else if size > 1 && loops == size {
            graph
                .notes
                .push(format!("the diagonal puts a loop at every vertex; {Simplify} drops them"));
        }
        graph.finish_with(size, self.labels.unwrap_or_else(from_one), options)
    }

    /// An edge for each entry, which is its weight.
    pub(super) fn builder(&mut self, ends: impl Fn(usize, usize) -> (usize, usize)) -> Builder {
        let mut graph = Builder::default();
        graph.notes = std::mem::take(&mut self.notes);
        for (row, column, value) in std::mem::take(&mut self.entries) {
            let (u, v) = ends(row, column);
            graph.add_edge(u, v, Some(value));
        }
        graph
    }

    /// The rows r1, r2, ... are joined to the columns c1, c2, ...
    pub(super) fn tanner_graph(mut self, options: &ReadOptions) -> Result<Subject, ReadError> {
        let rows = self.rows;
        let label = move |v: Vertex| match v.index().checked_sub(rows) {
            None => format!("r{}", v.0 + 1),
            Some(column) => format!("c{}", column + 1),
        };
        let graph = self.builder(|row, column| (row, rows + column));
        let labels = self.labels.unwrap_or(Labels::computed(label));
        let subject = graph.finish_with(rows + self.columns, labels, options)?;
        Ok(subject.with_tanner_roles(|v| if v.index() < rows { "check" } else { "bit" }))
    }

    fn incidence(self, options: &ReadOptions) -> Result<Subject, ReadError> {
        let (ends, is_signed) = self
            .ends_of_columns()
            .ok_or_else(|| ReadError::new("an incidence matrix has two entries in each column"))?;
        let mut graph = Builder::default();
        ends.into_iter().for_each(|[tail, head]| graph.add_edge(tail, head, None));
        graph.is_directed = is_signed;
        graph.finish_with(self.rows, self.labels.unwrap_or_else(from_one), options)
    }
}
