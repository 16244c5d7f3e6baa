//! Names and calls of earlier releases. They keep working, but the reference does not show them.

use std::io;
use std::path::Path;

use toroidal_io::Style;
pub use toroidal_spectral::Spectrum;

pub use crate::graphs::{
    Annotation, Attribute, Attributes, BackendError, CayleyMap, Cell, Certificate, Colouring,
    Control, Corner, Cosets, Curvature, DEFAULT_SIZE_LIMIT, Dart, Drawing, Edge, Embedding,
    Embeddings, Face, FaceList, Fault, Flag, Generator, Graph, GraphError, Handle, Labels, Map,
    Permutation, Point, Pose, Progress, Refutation, Relation, Singularity, Stopped, Subject,
    SurfaceCheck, SurfaceDrawing, Table, TorusTest as LeastGenus, UnlistedGroup, Verdict, Vertex,
    Weights, Wrap, named, named_group, named_schreier_graph,
};
pub use crate::tasks::{
    AnnotationOptions, AnyCheck, Averaging, Backend, CheckResult, ConvertResult, Crossover,
    DrawResult, DrawResult as Outcome, Drawer, EmbedOptions, EmbedResult, EmbedResult as Finding,
    GenusOptions, GenusResult, Method, MethodUsed, Options, PlanesResult, Prefer, Reason,
    SpectrumOptions, SpectrumResult, SurfaceChoice, SurfaceOptions, SurfaceResult, UpwardOptions,
    UpwardResult, XyzOptions, XyzResult, XyzVerdict, census,
};
use crate::{AsSubject, Error};

#[doc(hidden)]
impl Drawer {
    pub fn spectrum(&self, graph: &Graph, count: usize) -> Result<Spectrum, Error> {
        self.eigenpairs(&graph.clone().into(), count)
    }

    pub fn spectrum_of(&self, subject: &Subject, count: usize) -> Result<Spectrum, Error> {
        self.eigenpairs(subject, count)
    }

    pub fn planes(
        &self,
        subject: &Subject,
    ) -> Result<std::sync::Arc<toroidal_spectral::Planes>, Error> {
        Ok(self.list_planes(subject, 0)?.planes)
    }

    pub fn check(&self, subject: &Subject, upward_on: Option<Pose>) -> Result<CheckResult, Error> {
        self.check_on_torus(subject, upward_on)
    }
}

impl DrawResult {
    /// Saves the drawing of `graph` in the kind of file that the extension of `path` selects, in the
    /// default style. [`Export::save`](crate::io::Export::save) on its [`report`](Self::report) takes another.
    pub fn save(&self, graph: &impl AsSubject, path: impl AsRef<Path>) -> io::Result<()> {
        let subject = graph.as_subject().map_err(io::Error::other)?;
        if subject.graph != *self.drawing.graph() {
            return Err(io::Error::other(Error::Mismatch("the drawing is that of another graph")));
        }
        self.report(&subject).save(path, &Style::default())
    }
}
