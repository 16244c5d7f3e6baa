//! How to read, and the limits on what is read.

use std::time::Duration;

use toroidal_core::{Control, DEFAULT_SIZE_LIMIT, Map, Operation, Setting, Subject, check_size};

use super::Format;
use crate::ReadError;

/// An operation on a bare graph waits so long for an embedding on the sphere or the torus.
const PATIENCE: Duration = Duration::from_secs(10);

/// When a group that is known by its generators is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Listing {
    /// Or else it is refused.
    Always,
    /// Unless it is beyond the limit on size.
    WithinLimit,
    /// Only if it is small, or is not given by permutations, matrices or relators.
    IfNeeded,
}

/// How to read. Start from the default and change fields.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, or `None` to tell it from the content.
    pub format: Option<Format>,
    /// Take only the graph, and forget its faces, rotations or drawing.
    pub ignore_embedding: bool,
    /// Also drop loops, and all but the first of parallel edges.
    pub simplify: bool,
    /// Take each edge as an arc from its first end to its second, whatever the format says.
    pub directed: bool,
    /// Label the elements of a group with shortest words in its generators.
    pub words: bool,
    /// `[r, m]` takes only the graphs whose index, from 0, is r mod m.
    pub shard: [usize; 2],
    /// Keep the bytes of each graph, for [`Reader::record`](crate::Reader::record).
    pub keep_records: bool,
    /// The most vertices and edges, together, of one graph.
    pub size_limit: u64,
    /// How deep the brackets of DOT, GML and GraphML may nest.
    pub depth_limit: usize,
    /// How many times its own size a gzip stream or an npz file may unpack to, beyond the first 16 MiB.
    pub ratio_limit: u64,
    /// Words in the generators of a group, with commas between them. The graph is then the Schreier
    /// graph of the subgroup that they generate.
    pub subgroup: Option<String>,
    /// Leave apart the vertices of a mesh that stand at one point.
    pub keep_seams: bool,
    /// A permutation group with more elements is not listed, and may have any order: see
    /// [`Subject::unlisted_group`].
    pub most_listed: Option<u64>,
    /// Where `most_listed` is not set, when a group of any kind is listed.
    pub listing: Listing,
    /// Take only the component with the most vertices.
    pub largest_component: bool,
    /// Of a periodic net, take the torus of so many cells.
    pub cells: Option<[usize; 2]>,
    /// These are applied to each map in turn. A bare graph first gets an embedding on the sphere or the torus.
    pub operations: Vec<Operation>,
    /// A format that is not guessed. The tests set it, to see what becomes of a format that we do not know.
    #[serde(skip)]
    pub(crate) left_out: Option<Format>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            ignore_embedding: false,
            simplify: false,
            directed: false,
            words: false,
            shard: [0, 1],
            keep_records: false,
            size_limit: DEFAULT_SIZE_LIMIT,
            depth_limit: 1000,
            ratio_limit: 250,
            subgroup: None,
            keep_seams: false,
            most_listed: None,
            listing: Listing::Always,
            largest_component: false,
            cells: None,
            operations: Vec::new(),
            left_out: None,
        }
    }
}

impl ReadOptions {
    /// The defaults, with the same limits.
    pub fn limits(&self) -> Self {
        let Self { size_limit, depth_limit, ratio_limit, .. } = *self;
        Self { size_limit, depth_limit, ratio_limit, ..Self::default() }
    }

    /// The same format and limits, but with no graph passed over or changed.
    pub(crate) fn of_whole_source(&self) -> Self {
        let Self { format, keep_seams, .. } = *self;
        Self { format, keep_seams, ignore_embedding: true, ..self.limits() }
    }

    /// Whether the graph is made anew from the map or the net that is read.
    #[doc(hidden)]
    pub fn remakes_map(&self) -> bool {
        self.cells.is_some() || !self.operations.is_empty()
    }

    /// Whether a reader may pass over faces and rotations.
    pub(super) fn skips_embedding(&self) -> bool {
        self.ignore_embedding && self.operations.is_empty()
    }

    pub(super) fn check_size(&self, vertices: usize, edges: usize) -> Result<(), ReadError> {
        Ok(check_size(vertices as u128, edges as u128, self.size_limit)?)
    }

    pub(super) fn may_guess(&self, format: Format) -> bool {
        self.left_out != Some(format)
    }

    /// For trying a `format` before it is advised. That lists no large group.
    pub(super) fn for_trial(&self, format: Format) -> Self {
        Self { format: Some(format), most_listed: Some(1000), keep_records: false, ..self.clone() }
    }

    pub(super) fn check_depth(&self, depth: usize) -> Result<(), ReadError> {
        let cause = || format!("it nests deeper than the limit of {}", self.depth_limit);
        let refusal = || ReadError::too_large(cause(), Setting::MaxDepth);
        if depth > self.depth_limit { Err(refusal()) } else { Ok(()) }
    }

    /// What the largest graph allowed could need, at so many bytes for each vertex and edge.
    pub(super) fn most_bytes(&self, for_each_element: u64) -> usize {
        let bytes = self.size_limit.saturating_mul(for_each_element);
        usize::try_from(bytes).unwrap_or(usize::MAX).max(1 << 20)
    }

    pub(super) fn takes(&self, index: usize) -> bool {
        self.shard[1] <= 1 || index % self.shard[1] == self.shard[0]
    }

    /// Makes the changes that were asked for.
    pub(super) fn finish(&self, mut subject: Subject) -> Result<Subject, ReadError> {
        if self.remakes_map() {
            subject.check_listed()?;
        }
        if let Some(cells) = self.cells {
            let misfit = || {
                ReadError::new(format_args!(
                    "{} is for a periodic net, and this is none",
                    Setting::Cells
                ))
            };
            let mut repeated =
                subject.net.as_ref().ok_or_else(misfit)?.subject(cells, self.size_limit)?;
            (repeated.name, repeated.notes) = (subject.name, subject.notes);
            subject = repeated;
        }
        subject.is_directed |= self.directed;
        if subject.unlisted_group.is_some() && self.listing != Listing::Always {
            let note = "the group is not listed, so its elements are not labelled with words";
            subject.notes.extend(self.words.then(|| note.into()));
            return Ok(subject);
        }
        if let Some(colouring) = subject.colouring.as_ref().filter(|_| self.words) {
            subject.labels = colouring.words(&subject.graph);
        }
        if self.largest_component {
            let before = subject.graph.vertex_count();
            subject = subject.largest_component();
            let after = subject.graph.vertex_count();

            let note = || format!("the largest component has {after} of the {before} vertices");
            subject.notes.extend((after < before).then(note));
        }
        for &operation in &self.operations {
            let map = map_of(&mut subject)?;
            subject = subject.after(operation, &map, self.size_limit)?;
        }
        if subject.attributes.has_vast_defaults() {
            let note =
                "the default attributes are too many to list at each vertex, so no output has them";
            subject.notes.push(note.into());
        }
        if self.simplify && !subject.graph.is_simple() {
            return Ok(simplified(subject));
        }
        Ok(if self.ignore_embedding { subject.without_embedding() } else { subject })
    }
}

/// The map that came with `subject`, that of its drawing, or else one that is found.
fn map_of(subject: &mut Subject) -> Result<Map, ReadError> {
    if let Some(map) = subject.map() {
        return Ok(map);
    }
    let found = subject.graph.embed(&Control::default().within(Some(PATIENCE))).ok();
    let map = found.and_then(|own| own.map().cloned()).ok_or_else(|| {
        let setting = Setting::Operation;
        ReadError::new(format_args!("{setting} needs a map, and none was found on the torus; toroidal genus --json gives one"))
    })?;
    let surface = if map.genus() == 0 { "sphere" } else { "torus" };
    subject.notes.push(format!(
        "the graph came with no map, so one on the {surface} is taken; it may have others"
    ));
    Ok(map)
}

fn simplified(mut subject: Subject) -> Subject {
    let simple = subject.graph.simplified();
    if subject.weights_other_than_one().is_some() {
        subject.notes.push("of parallel edges, only the weight of the first is kept".into());
    }
    let kept = simple.edges.values().iter();
    subject.weights = subject.weights.map(|weights| kept.map(|&edge| weights.get(edge)).collect());
    (subject.graph, subject.colouring, subject.cosets) = (simple.graph, None, None);
    subject.without_embedding()
}
