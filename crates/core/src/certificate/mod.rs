//! The certificate: an exact test that a drawing has no crossing.
//!
//! It judges the very floats that the drawing holds, with no tolerance. One whose faces are
//! convex is proved right in linear time. For any other a sweep decides, and only a drawing that
//! fails has its crossings counted.

mod count;
mod fault;
mod fingerprint;
mod grid;
mod predicates;
mod rotations;
mod segments;
mod sweep;
mod tiling;
mod upward;

use std::fmt;

pub use fault::Fault;
use fault::Part;
use fingerprint::fingerprint;
use segments::Segments;
pub use upward::Pose;

use crate::{Control, Drawing, Edge, Error, Table, Vertex};

/// How many faults a certificate names.
const NAMED_FAULTS: usize = 10;
/// How many copies of the cell the segments may pass, beyond a few each.
const WINDING_LIMIT: u64 = 2_000_000;

/// The result of the exact test of one drawing. It says nothing of an edited one: see
/// [`is_for`](Self::is_for).
#[derive(Clone, Debug, Eq)]
pub struct Certificate {
    crossings: Option<u64>,
    faults: Vec<Fault>,
    fingerprint: u64,
}

/// Two certificates are equal if they say the same, of whichever drawings.
impl PartialEq for Certificate {
    fn eq(&self, other: &Self) -> bool {
        self.crossings == other.crossings && self.faults == other.faults
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.crossings {
            Some(0) => out.write_str("crossing-free (certified)"),
            Some(1) => out.write_str("1 crossing"),
            Some(count) => write!(out, "{count} crossings"),
            None => out.write_str("crossings, too many to count"),
        }
    }
}

impl Certificate {
    fn clean(drawing: &Drawing) -> Self {
        Self { crossings: Some(0), faults: Vec::new(), fingerprint: fingerprint(drawing) }
    }

    /// Whether this is the certificate of `drawing` as it is now. The cell plays no part.
    pub fn is_for(&self, drawing: &Drawing) -> bool {
        self.fingerprint == fingerprint(drawing)
    }

    /// Whether all vertices are apart, no edge passes through a vertex and no two edges meet.
    pub fn is_crossing_free(&self) -> bool {
        self.faults.is_empty()
    }

    /// The pairs of segments that cross, touch or overlap, plus the segments of no length.
    /// `None` where they were too many to count in time.
    pub fn crossings(&self) -> Option<u64> {
        self.crossings
    }

    /// The first few faults: at least one, unless the drawing is crossing-free.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The same for `renamed`, which is its drawing with these new numbers of vertices and edges.
    pub(crate) fn renamed(
        mut self,
        renamed: &Drawing,
        vertices: &Table<Vertex, Vertex>,
        edges: &Table<Edge, Edge>,
    ) -> Self {
        for fault in &mut self.faults {
            *fault = match *fault {
                Fault::SamePosition(u, v) => {
                    Fault::between([u, v].map(|v| Part::Vertex(vertices[v])))
                }
                Fault::ThroughVertex(e, v) => Fault::ThroughVertex(edges[e], vertices[v]),
                Fault::EdgesMeet(e, f) => Fault::between([e, f].map(|e| Part::Edge(edges[e]))),
                Fault::ZeroLength(e) => Fault::ZeroLength(edges[e]),
            };
        }
        Self { fingerprint: fingerprint(renamed), ..self }
    }
}

impl Drawing {
    /// Runs the exact test. `control` can cut the counting of crossings short, never the verdict.
    pub fn certify(&self, control: &Control) -> Result<Certificate, Error> {
        if tiling::tiles_once(self) {
            return Ok(Certificate::clean(self));
        }
        let segments = Segments::new(self);
        let Some(first) = first_fault(&segments)? else { return Ok(Certificate::clean(self)) };
        let collapsed: Vec<Fault> =
            segments.list.iter().filter_map(|segment| segments.collapse(segment)).collect();
        let (contacts, touching) = count::contacts(&segments, NAMED_FAULTS, control).unzip();
        let crossings = contacts.map(|contacts| contacts + collapsed.len() as u64);
        let mut faults = Vec::new();
        for fault in collapsed.into_iter().chain(touching.into_iter().flatten()).chain([first]) {
            if faults.len() < NAMED_FAULTS && !faults.contains(&fault) {
                faults.push(fault);
            }
        }
        Ok(Certificate { crossings, faults, fingerprint: fingerprint(self) })
    }

    /// The certificate, if the drawing passes the exact test. Spends no time on counting.
    pub fn certify_crossing_free(&self) -> Option<Certificate> {
        (tiling::tiles_once(self) || first_fault(&Segments::new(self)) == Ok(None))
            .then(|| Certificate::clean(self))
    }
}

fn first_fault(segments: &Segments) -> Result<Option<Fault>, Error> {
    let limit = WINDING_LIMIT + 4 * segments.list.len() as u64;
    let spans = segments.list.iter().map(|segment| segments.span(segment));
    let winding: f64 = spans.map(|[a, b]| (b[0] - a[0]).abs() + (b[1] - a[1]).abs()).sum();
    if winding > limit as f64 {
        return Err(Error::TooWinding(limit));
    }
    let collapsed = segments.list.iter().find_map(|segment| segments.collapse(segment));
    Ok(collapsed.or_else(|| sweep::first_fault(segments)))
}

#[cfg(test)]
mod tests {
    use super::predicates::TURNS;
    use crate::{Drawing, Graph, Table, Wrap};

    /// The orientation tests that certify a star with so many leaves.
    fn work(leaves: usize) -> u64 {
        let leaf = |k: usize| [0.9, (k + 1) as f64 / (leaves + 2) as f64];
        let positions = (0..leaves).map(leaf).chain([[0.1, 0.5]]).collect();
        let star = Graph::new(leaves + 1, (0..leaves).map(|leaf| (leaves, leaf))).unwrap();
        let drawing = Drawing::new(star, positions, Table::filled(leaves, Wrap::ZERO)).unwrap();
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        one_thread.install(|| {
            assert!(drawing.certify_crossing_free().is_some());
            TURNS.get()
        })
    }

    #[test]
    fn a_hub_is_not_quadratic() {
        let [small, large] = [2000, 20_000].map(work);
        assert!(small >= 2000 && large < 15 * small, "{small} tests, then {large}");
    }
}
