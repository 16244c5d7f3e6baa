//! The exact test of a saved drawing, with its faults in words.

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;
use toroidal_core::{Certificate, Edge, Fault, Pose, Setting, SpaceCheck, Subject, SurfaceCheck};
use toroidal_io::{Format, printable};

use crate::Error;
use crate::answer::{Answer, Place, Status, TaskResult};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions, Totals, Value};
use crate::summary::{faces, names_of, size};

/// So many arcs that do not rise are named, and so many false claims.
const MOST_NAMED: usize = 20;

const CROSSING_FREE: &str = "crossing-free";
const ON_OTHER_SURFACES: &str = "on other surfaces";
const WITHOUT_COORDINATES: &str = "without coordinates";

/// What a drawing is tested for, besides crossings. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The torus on which its arcs must rise. By default it is the one that the drawing names, if any.
    pub upward: Option<Pose>,
}

impl Question for CheckOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.check_any(&subject, self.upward)?;
        Ok(Answer::new(subject, result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Upward => self.upward = Some(value.or("horizontal").choice(Pose::NAMES)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_defaults(&self, shared: &mut SharedOptions) {
        shared.reading.format = Some(Format::Json);
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        Ok(None)
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        let (all, crossing_free, faulty) = (totals.graphs, totals.of(CROSSING_FREE), totals.count);
        let others =
            [ON_OTHER_SURFACES, WITHOUT_COORDINATES].into_iter().filter(|kind| totals.of(kind) > 0);
        let others = String::from_iter(others.map(|kind| format!("{} {kind}, ", totals.of(kind))));
        (all > 1).then(|| {
            format!("{all} drawings: {crossing_free} {CROSSING_FREE}, {others}{faulty} with faults")
        })
    }
}

/// Whether a drawing is crossing-free and, where that was asked, upward.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckResult {
    /// The result of the test for crossings.
    pub certificate: Certificate,
    /// The torus on which the arcs had to rise, if they had to.
    pub pose: Option<Pose>,
    /// The arcs that do not.
    pub falling_edges: Vec<Edge>,
    /// Why the drawing contradicts the embedding that came with it, if it does.
    mismatch: Option<String>,
    names: Subject,
}

/// The test of a drawing on any surface.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum AnyCheck {
    /// It is on the torus.
    Torus(Box<CheckResult>),
    /// It is made of tiles.
    Tiles(SurfaceCheck),
    /// It is on a surface in space, and may have a flat drawing too.
    Space(InSpaceCheck),
    /// It is an embedding with no coordinates.
    Embedding(EmbeddingCheck),
}

/// The test of a rotation system, and of any that are listed with it, against what their file says of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EmbeddingCheck {
    /// The Euler characteristic of its surface.
    pub euler: i64,
    /// Whether that has two sides.
    pub orientable: bool,
    /// The first claims of the file that are false.
    pub faults: Vec<String>,
    #[serde(skip)]
    summary: String,
}

/// The tests of a drawing in space, and of the flat one that came with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InSpaceCheck {
    /// That of the paths on the mesh.
    pub space: SpaceCheck,
    /// That of the tiles, or of the drawing on the torus.
    pub flat: Option<Box<AnyCheck>>,
}

/// The object of the flat drawing with the further field `space`, and with the faults of both.
impl Serialize for InSpaceCheck {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object =
            self.flat.as_ref().map_or_else(|| json!({"faults": []}), |flat| json!(flat));
        if let Some(faults) = object["faults"].as_array_mut() {
            faults.extend(self.space.fault.map(|fault| format!("in space, {fault}").into()));
        }
        object["space"] = json!(self.space);
        object.serialize(serializer)
    }
}

impl AnyCheck {
    /// Whether the drawing has no fault of any kind.
    pub fn passes(&self) -> bool {
        match self {
            Self::Torus(check) => check.passes(),
            Self::Tiles(check) => check.passes(),
            Self::Embedding(check) => check.faults.is_empty(),
            Self::Space(check) => {
                check.space.passes() && check.flat.as_ref().is_none_or(|own| own.passes())
            }
        }
    }
}

impl TaskResult for AnyCheck {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", json!(self))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        match self {
            Self::Torus(check) => {
                check.certificate.is_crossing_free().then_some(CROSSING_FREE.into())
            }
            Self::Space(InSpaceCheck { flat: Some(flat), .. }) => flat.verdict(),
            Self::Tiles(_) | Self::Space(_) => Some(ON_OTHER_SURFACES.into()),
            Self::Embedding(_) => Some(WITHOUT_COORDINATES.into()),
        }
    }

    fn status(&self) -> Status {
        if self.passes() { Status::Answered } else { Status::Faulty }
    }

    fn count(&self) -> u64 {
        (!self.passes()).into()
    }

    fn summary(&self, place: Place) -> Option<String> {
        (place.is_single || !self.passes()).then(|| place.titled(self))
    }
}

impl fmt::Display for AnyCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Torus(check) => check.fmt(out),
            Self::Space(InSpaceCheck { space, flat }) => {
                flat.iter().try_for_each(|flat| writeln!(out, "{flat}"))?;
                write!(out, "in space: {space}")
            }
            Self::Embedding(check) => {
                out.write_str(&check.summary)?;
                check.faults.iter().try_for_each(|fault| write!(out, "\n  {}", printable(fault)))
            }
            Self::Tiles(check) => {
                check.fmt(out)?;
                check.faults().iter().try_for_each(|fault| write!(out, "\n  {fault}"))
            }
        }
    }
}

impl Drawer {
    /// Tests the drawing that came with `subject`, or its tiles, and its drawing in space. Its arcs must rise on the torus
    /// `upward_on`, or else on the one that it claims to be upward on, if any.
    pub fn check_any(&self, subject: &Subject, upward_on: Option<Pose>) -> Result<AnyCheck, Error> {
        let flat = || match subject.surface_drawing.as_ref().filter(|_| upward_on.is_none()) {
            Some(tiles) => Ok(AnyCheck::Tiles(tiles.check())),
            None if let (Some(embedding), None, None) =
                (&subject.embedding, &subject.drawing, upward_on) =>
            {
                let map = embedding.map();
                Ok(AnyCheck::Embedding(EmbeddingCheck {
                    euler: map.euler(),
                    orientable: map.is_orientable(),
                    faults: subject.false_claims.iter().take(MOST_NAMED).cloned().collect(),
                    summary: format!(
                        "an embedding on {}, without coordinates; {}, {}",
                        embedding.surface(),
                        size(map.graph()),
                        faces(map)
                    ),
                }))
            }
            None => self.check_on_torus(subject, upward_on).map(|own| AnyCheck::Torus(own.into())),
        };
        let Some(space) = &subject.space_drawing else { return flat() };
        let has_flat =
            subject.surface_drawing.is_some() || subject.drawing.is_some() || upward_on.is_some();
        let flat = has_flat.then(flat).transpose()?.map(Box::new);
        let space = space.check(&self.control())?;
        Ok(AnyCheck::Space(InSpaceCheck { space, flat }))
    }

    pub(crate) fn check_on_torus(
        &self,
        subject: &Subject,
        upward_on: Option<Pose>,
    ) -> Result<CheckResult, Error> {
        let drawing = subject.drawing.as_ref();
        let drawing = drawing.ok_or(Error::Mismatch("this is no drawing: it has no positions"))?;
        if drawing.graph() != &subject.graph {
            return Err(Error::Mismatch("the drawing is that of another graph"));
        }
        let pose = upward_on.or(subject.upward_on);
        Ok(CheckResult {
            certificate: drawing.certify(&self.control())?,
            pose,
            falling_edges: pose.map(|pose| drawing.falling_edges(pose)).unwrap_or_default(),
            mismatch: subject.check_drawing_shows_embedding().err().map(|cause| cause.to_string()),
            names: names_of(subject),
        })
    }
}

impl CheckResult {
    /// Whether the drawing has no fault of any kind.
    pub fn passes(&self) -> bool {
        self.rises_without_crossings() && self.mismatch.is_none()
    }

    fn rises_without_crossings(&self) -> bool {
        self.certificate.is_crossing_free() && self.falling_edges.is_empty()
    }

    /// The first faults, in words.
    pub fn faults(&self) -> Vec<String> {
        let contacts = self.certificate.faults().iter().map(|&fault| name(fault, &self.names));
        let falls = |&edge| format!("{} does not rise", edge_name(edge, &self.names));
        let falling = self.falling_edges.iter().take(MOST_NAMED).map(falls);
        contacts.chain(falling).chain(self.mismatch.clone()).collect()
    }
}

impl fmt::Display for CheckResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.certificate)?;
        if let Some(pose) = self.pose {
            write!(
                out,
                ", {}upward on the {pose} torus",
                if self.rises_without_crossings() { "" } else { "not " }
            )?;
        }
        write!(out, "; {}", size(&self.names.graph))?;
        self.faults().iter().try_for_each(|fault| write!(out, "\n  {}", printable(fault)))
    }
}

/// The object of `check --json`.
impl Serialize for CheckResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = json!({
            "crossing_free": self.certificate.is_crossing_free(),
            "crossings": self.certificate.crossings(),
            "faults": self.faults(),
        });
        if let Some(pose) = self.pose {
            object["upward"] = self.rises_without_crossings().into();
            object["torus"] = pose.as_str().into();
        }
        object.serialize(serializer)
    }
}

fn edge_name(edge: Edge, subject: &Subject) -> String {
    let [u, v] = subject.graph.ends(edge).map(|v| subject.labels.get(v));
    format!("edge {} ({u:?} to {v:?})", edge.0)
}

fn name(fault: Fault, subject: &Subject) -> String {
    let vertex = |v| format!("{:?}", subject.labels.get(v));
    let edge = |edge| edge_name(edge, subject);
    match fault {
        Fault::SamePosition(u, v) => {
            format!("vertices {} and {} share a position", vertex(u), vertex(v))
        }
        Fault::ThroughVertex(e, v) => format!("{} passes through vertex {}", edge(e), vertex(v)),
        Fault::EdgesMeet(e, f) if e == f => format!("{} meets itself", edge(e)),
        Fault::EdgesMeet(e, f) => format!("{} crosses or touches {}", edge(e), edge(f)),
        Fault::ZeroLength(e) => format!("{} has a segment of length zero", edge(e)),
        other => format!("{other:?}"),
    }
}
