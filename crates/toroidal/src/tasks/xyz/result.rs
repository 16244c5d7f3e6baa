//! What is found out about one xyz graph.

use std::sync::OnceLock;
use std::{fmt, io};

use toroidal_core::{Subject, named_enum};
use toroidal_io::{Data, Export, Scene, Style, XyzReport};
use toroidal_xyz::{Goal, Layout, Obstacle, Surface};

use crate::reason::Reason;
use crate::summary::{counted, headline, serialize_as_json};

/// A summary lists so many surfaces.
const MOST_SHOWN: usize = 20;

named_enum! {
    /// Whether a graph is an xyz graph.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum XyzVerdict {
        /// Points were found, and checked against the definition.
        Xyz = "xyz",
        /// It is proved that there are none.
        NotXyz = "not-xyz",
        /// Nothing was proved.
        Unknown = "unknown",
    }
}

/// The answer for one graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct XyzResult {
    /// The graph that the answer is about: the given one, or what was constructed from it.
    pub subject: Subject,
    /// Whether it is an xyz graph.
    pub verdict: XyzVerdict,
    /// Its first surface, or with `all` its first 1,000.
    pub surfaces: Vec<Surface>,
    /// With `all`, the number of labelled surfaces that were found.
    pub surface_count: Option<u64>,
    /// The points of the first surface, for a yes.
    pub layout: Option<Layout>,
    /// What the layout was chosen for, and whether it is proved best.
    pub optimised: Option<(Goal, bool)>,
    /// The ply, if the graph was built as a cover.
    pub ply: Option<usize>,
    /// The proof of a no.
    pub obstacle: Option<Obstacle>,
    /// Why the work stopped early, if it did.
    pub interruption: Option<Reason>,
    on_surface: OnceLock<Subject>,
}

impl XyzResult {
    pub(super) fn unknown(subject: Subject) -> Self {
        Self {
            subject,
            verdict: XyzVerdict::Unknown,
            surfaces: Vec::new(),
            surface_count: None,
            layout: None,
            optimised: None,
            ply: None,
            obstacle: None,
            interruption: None,
            on_surface: OnceLock::new(),
        }
    }

    /// The yes that rests on the points that came with `subject`, if they make an xyz graph.
    pub(crate) fn of_saved(subject: &Subject) -> Option<Self> {
        let layout = Layout::given(subject)?;
        let mut result = Self::unknown(subject.clone());
        result.surfaces.push(Surface::given(subject)?.ok()?);
        result.set_layout(layout);
        Some(result)
    }

    /// Only points that pass the test of the definition make the verdict a yes.
    pub(super) fn set_layout(&mut self, layout: Layout) {
        if layout.is_xyz() {
            self.verdict = XyzVerdict::Xyz;
            self.layout = Some(layout);
        }
    }

    /// The proof of a no in words, or why nothing was proved.
    pub fn reason(&self) -> Option<String> {
        let Subject { graph, labels, .. } = &self.subject;
        let proof = self.obstacle.as_ref().map(|obstacle| obstacle.describe(graph, labels));
        proof.or_else(|| self.interruption.as_ref().map(Reason::to_string))
    }

    /// For a yes, the graph as a map on its first surface, with its edges coloured by axis. If that is
    /// a torus or a sphere, [`draw`](crate::draw()) shows it in the flat cell.
    pub fn on_surface(&self) -> Option<&Subject> {
        let (surface, _) = self.found()?;
        Some(self.on_surface.get_or_init(|| surface.subject(&self.subject)))
    }

    fn found(&self) -> Option<(&Surface, &Layout)> {
        self.surfaces.first().zip(self.layout.as_ref())
    }
}

impl Export for XyzResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let reason = self.reason();
        let mut report = XyzReport::new(&self.subject, self.found());
        report.is_decided |= self.verdict == XyzVerdict::NotXyz;
        report.reason = reason.as_deref();
        report.ply = self.ply;
        report.optimised = self.optimised;
        report.surfaces = self.surface_count.map(|count| (count, &self.surfaces[..]));
        report.write_json(out)
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.on_surface().unwrap_or(&self.subject))
    }

    fn scene(&self, _: &Style) -> Option<Scene> {
        XyzReport::new(&self.subject, self.found()).scene()
    }
}

impl fmt::Display for XyzResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        headline(&self.subject, self.verdict, self.reason().as_deref(), out)?;
        if let Some(ply) = self.ply {
            write!(out, "\nply of the cover: {ply}")?;
        }
        if let Some((surface, layout)) = self.found() {
            let [x, y, z] = layout.size();
            let crossings = counted(layout.crossings(), "crossing", "crossings");
            write!(out, "\nsurface: {}", describe(surface))?;
            write!(
                out,
                "\npoints (checked): {x}×{y}×{z}, volume {}, {crossings}",
                layout.volume()
            )?;
        }
        if let Some((goal, is_proved)) = self.optimised {
            let what = if goal == Goal::Volume { "volume" } else { "number of crossings" };
            let claim = if is_proved {
                "proved least for this surface"
            } else {
                "the least found, and not proved least"
            };
            write!(out, "\nthe {what} is {claim}")?;
        }
        let Some(count) = self.surface_count else { return Ok(()) };
        let bound = if self.verdict == XyzVerdict::Unknown { "at least " } else { "" };
        write!(out, "\nlabelled surfaces: {bound}{count}")?;
        self.surfaces
            .iter()
            .take(MOST_SHOWN)
            .try_for_each(|own| write!(out, "\n  {}", describe(own)))
    }
}

serialize_as_json!(XyzResult, |result| result);

fn describe(surface: &Surface) -> String {
    let [x, y, z] = surface.face_counts();
    let not = if surface.is_orientable() { "" } else { "not " };
    format!("Euler characteristic {}, {not}orientable, {x}+{y}+{z} faces", surface.euler())
}
