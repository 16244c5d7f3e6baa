//! Eigenvectors with their labels, as CSV and as numpy's arrays. Each vertex has a row.

use std::io::{self, Write};

use npyz::{AutoSerialize, DType, WriteOptions, WriterBuilder};
use toroidal_core::{Subject, Table, Vertex};

use super::csv_field;

#[derive(Clone, Copy, Debug)]
pub(super) struct Eigenvectors<'a> {
    pub(super) values: &'a [f64],
    pub(super) vectors: &'a [Table<Vertex, f64>],
}

impl Eigenvectors<'_> {
    pub(super) fn write_csv(self, subject: &Subject, mut out: impl Write) -> io::Result<()> {
        write!(out, "label")?;
        (0..self.vectors.len()).try_for_each(|index| write!(out, ",x{index}"))?;
        let mut digits = zmij::Buffer::new();
        for v in subject.graph.vertices() {
            write!(out, "\n{}", csv_field(&subject.labels.get(v)))?;
            self.vectors.iter().try_for_each(|x| write!(out, ",{}", digits.format(x[v])))?;
        }
        writeln!(out)
    }

    /// Three arrays, one after another: the vectors, the labels and the eigenvalues. `numpy.load` gives
    /// the first for a path, and each in turn for an open file.
    pub(super) fn write_npy(self, subject: &Subject, mut out: impl Write) -> io::Result<()> {
        let Subject { graph, labels, .. } = subject;
        let [rows, columns] = [graph.vertex_count(), self.vectors.len()].map(|count| count as u64);
        let entries = graph.vertices().flat_map(|v| self.vectors.iter().map(move |x| x[v]));
        write_numbers(&[rows, columns], entries, &mut out)?;

        let longest = graph.vertices().map(|v| labels.get(v).chars().count()).max().unwrap_or(0);
        let kind = format!("<U{}", longest.max(1)).parse().map_err(io::Error::other)?;
        let options = WriteOptions::<str>::new().dtype(DType::Plain(kind));
        let mut writer = options.shape(&[rows]).writer(&mut out).begin_nd()?;
        graph.vertices().try_for_each(|v| writer.push(&labels.get(v)))?;
        writer.finish()?;
        write_numbers(&[columns], self.values.iter().copied(), &mut out)
    }
}

fn write_numbers(
    shape: &[u64],
    numbers: impl Iterator<Item = f64>,
    out: &mut impl Write,
) -> io::Result<()> {
    let options = WriteOptions::new().dtype(f64::default_dtype());
    let mut writer = options.shape(shape).writer(out).begin_nd()?;
    writer.extend(numbers)?;
    writer.finish()
}
