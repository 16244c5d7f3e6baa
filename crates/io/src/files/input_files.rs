//! The files that graphs are read from. An output may replace one only if no graph is lost by that.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::{ReadOptions, Reader};

/// How many vertices of a graph have each degree, and whether it has weights. Every way in which a command
/// drops or changes a graph shows in these, and no format's numbering of the vertices does.
type Size = (BTreeMap<usize, usize>, bool);

/// Files that are known by their identity, so by any path or link that leads to them.
#[derive(Default)]
pub struct InputFiles {
    handles: Vec<Handle>,
    /// How to read all that they hold.
    options: ReadOptions,
}

/// Opening a named pipe would wait for a writer.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

impl InputFiles {
    /// Those of the `sources` that are files, and are read with these `options`. `-` is standard input.
    pub fn new<'a>(sources: impl IntoIterator<Item = &'a PathBuf>, options: &ReadOptions) -> Self {
        let of_source = |source: &PathBuf| {
            if source.as_os_str() == "-" { Handle::stdin().ok() } else { handle(source) }
        };
        let handles = sources.into_iter().filter_map(of_source).collect();
        Self { handles, options: options.of_whole_source() }
    }

    /// Whether `path` leads to one of them.
    pub fn has(&self, path: &Path) -> bool {
        !self.handles.is_empty() && handle(path).is_some_and(|own| self.handles.contains(&own))
    }

    /// Whether the file at `new` has each graph of the `input`. Both are read to see that.
    pub(super) fn is_kept(&self, input: &Path, new: &Path) -> bool {
        let guessing = ReadOptions { format: None, ..self.options.clone() };
        let (Some(before), Some(after)) =
            (sizes(input, self.options.clone()), sizes(new, guessing))
        else {
            return false;
        };
        before.iter().all(|(size, count)| after.get(size) >= Some(count))
    }
}

/// How many graphs of each size a file has; `None` if it cannot be read.
fn sizes(path: &Path, options: ReadOptions) -> Option<HashMap<Size, usize>> {
    let mut counts = HashMap::new();
    for subject in Reader::open(path, options).ok()? {
        let subject = subject.ok()?;
        let (graph, is_weighted) = (&subject.graph, subject.weights_other_than_one().is_some());
        let mut degrees = BTreeMap::new();
        graph.vertices().for_each(|v| *degrees.entry(graph.degree(v)).or_default() += 1);
        *counts.entry((degrees, is_weighted)).or_default() += 1;
    }
    Some(counts)
}
