//! The drawings that a graph has had, for undo and redo, and whether the present one is saved.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use toroidal::io::Report;
use toroidal::{Backend, Certificate, Control, Drawing, Error, Outcome, Subject, Verdict};

/// The oldest versions are forgotten beyond this many vertices and edges in all.
const MOST_SIZE: usize = 50_000_000;

pub(crate) struct Version {
    pub(crate) drawing: Drawing,
    /// Empty until the exact test has run.
    pub(crate) certificate: OnceLock<Certificate>,
    pub(crate) verdict: Verdict,
    pub(crate) reason: Option<String>,
    pub(crate) method: &'static str,
    backend: Backend,
}

impl From<Outcome> for Version {
    fn from(outcome: Outcome) -> Self {
        let Outcome { drawing, certificate, verdict, reason, method, backend, .. } = outcome;
        Self { drawing, certificate: certificate.into(), verdict, reason, method, backend }
    }
}

impl Version {
    pub(super) fn edited(&self, drawing: Drawing) -> Self {
        Self {
            drawing,
            certificate: OnceLock::new(),
            reason: self.reason.clone(),
            method: "edited",
            ..*self
        }
    }

    /// Runs the exact test if it has not run yet.
    pub(super) fn report<'a>(
        &'a self,
        subject: &'a Subject,
        control: &Control,
    ) -> Result<Report<'a>, Error> {
        let certificate = match self.certificate.get() {
            Some(known) => known,
            None => {
                let found = self.drawing.certify(control)?;
                self.certificate.get_or_init(|| found)
            }
        };
        let mut report = Report::new(subject, &self.drawing, certificate);
        (report.verdict, report.reason) = (self.verdict, self.reason.as_deref());
        (report.method, report.backend) = (self.method, self.backend.as_str());
        // The user has untangled what the program could not.
        if certificate.is_crossing_free()
            && !matches!(self.verdict, Verdict::Planar | Verdict::Toroidal)
        {
            (report.verdict, report.reason) =
                (if subject.graph.is_planar() { Verdict::Planar } else { Verdict::Toroidal }, None);
        }
        Ok(report)
    }
}

/// Names the user's last change to a drawing. One that the program made keeps that of the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Change(u64);

pub(crate) struct History {
    versions: Vec<(Arc<Version>, Change)>,
    present: usize,
    pub(super) saved: Change,
}

impl History {
    pub(super) fn new(first: Version) -> Self {
        Self {
            versions: vec![(first.into(), Change::default())],
            present: 0,
            saved: Change::default(),
        }
    }

    pub(crate) fn present(&self) -> &Arc<Version> {
        &self.versions[self.present].0
    }

    pub(super) fn change(&self) -> Change {
        self.versions[self.present].1
    }

    pub(crate) fn is_saved(&self) -> bool {
        self.change() == self.saved
    }

    pub(super) fn push(&mut self, version: Version, is_by_user: bool) {
        static CHANGES: AtomicU64 = AtomicU64::new(1);
        let change = if is_by_user {
            Change(CHANGES.fetch_add(1, Ordering::Relaxed))
        } else {
            self.change()
        };
        let graph = version.drawing.graph();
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

    pub(super) fn travel(&mut self, steps: isize) {
        self.present = self.reach(steps).unwrap_or(self.present);
    }
}
