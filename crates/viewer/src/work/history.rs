//! The drawings that a graph has had, for undo and redo, and whether the present one is saved.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use toroidal::Error;
use toroidal::graphs::{Control, Drawing};
use toroidal::tasks::DrawResult;

/// The oldest versions are forgotten beyond this many vertices and edges in all.
const MOST_SIZE: usize = 25_000_000;

pub(crate) struct Version {
    /// The last drawing that the program made or opened.
    pub(crate) base: Arc<DrawResult>,
    /// What has become of it, and the result for that once the exact test has run.
    edit: Option<(Drawing, OnceLock<DrawResult>)>,
}

impl From<DrawResult> for Version {
    fn from(result: DrawResult) -> Self {
        Self { base: result.into(), edit: None }
    }
}

impl Version {
    pub(crate) fn drawing(&self) -> &Drawing {
        self.edit.as_ref().map_or(&self.base.drawing, |(drawing, _)| drawing)
    }

    pub(super) fn edited(&self, drawing: Drawing) -> Self {
        Self { base: Arc::clone(&self.base), edit: Some((drawing, OnceLock::new())) }
    }

    /// The result of the exact test, if that has run.
    pub(crate) fn tested(&self) -> Option<&DrawResult> {
        self.edit.as_ref().map_or(Some(&self.base), |(_, tested)| tested.get())
    }

    /// Runs the exact test if it has not run yet.
    pub(super) fn result(&self, control: &Control) -> Result<&DrawResult, Error> {
        let Some((drawing, tested)) = &self.edit else { return Ok(&self.base) };
        if let Some(known) = tested.get() {
            return Ok(known);
        }
        let found = self.base.edited(drawing.clone(), control)?;
        Ok(tested.get_or_init(|| found))
    }
}

/// Names the user's last change to a drawing. One that the program made keeps that of the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct EditNumber(u64);

pub(crate) struct History {
    versions: Vec<(Arc<Version>, EditNumber)>,
    present: usize,
    pub(super) saved: EditNumber,
}

impl History {
    pub(super) fn new(first: Version) -> Self {
        Self {
            versions: vec![(first.into(), EditNumber::default())],
            present: 0,
            saved: EditNumber::default(),
        }
    }

    pub(crate) fn present(&self) -> &Arc<Version> {
        &self.versions[self.present].0
    }

    pub(super) fn change(&self) -> EditNumber {
        self.versions[self.present].1
    }

    pub(crate) fn is_saved(&self) -> bool {
        self.change() == self.saved
    }

    /// No version counts as saved.
    pub(super) fn forget_saving(&mut self) {
        self.saved = EditNumber(u64::MAX);
    }

    pub(super) fn push(&mut self, version: Version, is_by_user: bool) {
        static CHANGES: AtomicU64 = AtomicU64::new(1);
        let change = if is_by_user {
            EditNumber(CHANGES.fetch_add(1, Ordering::Relaxed))
        } else {
            self.change()
        };
        let graph = version.drawing().graph();
        let most = (MOST_SIZE / (graph.vertex_count() + graph.edge_count() + 1)).max(2);
        self.versions.truncate(self.present + 1);
        self.versions.push((version.into(), change));
        self.versions.drain(..self.versions.len().saturating_sub(most));
        self.present = self.versions.len() - 1;
    }

    /// The version so many steps later, if there is one.
    pub(crate) fn reach(&self, steps: isize) -> Option<usize> {
        self.present.checked_add_signed(steps).filter(|&index| index < self.versions.len())
    }

    pub(super) fn step_history(&mut self, steps: isize) {
        self.present = self.reach(steps).unwrap_or(self.present);
    }
}
