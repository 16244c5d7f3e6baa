//! One graph of a source, with its drawings and what has been found out about it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use toroidal::io::{FileKind, ReadError, ReadOptions, Reader};
use toroidal::spectral::Planes;
use toroidal::{AnnotationOptions, Control, DrawResult, Drawer, Method, Options, Prefer, Subject};

use super::history::History;
use super::task::TaskError;

/// A source is read ahead by this many vertices and edges.
const AHEAD: usize = 200_000;
/// The verdict on a saved drawing with crossings is sought this long, unless a limit is given.
const PATIENCE: Duration = Duration::from_secs(2);

type ReadGraph = Result<Arc<Subject>, ReadError>;

/// The graphs of a file or a name, read as they are asked for.
pub(crate) struct GraphSource {
    pub(crate) origin: PathBuf,
    graphs: Mutex<(Reader, Vec<ReadGraph>)>,
    count: AtomicUsize,
    is_exhausted: AtomicBool,
}

impl GraphSource {
    pub(super) fn open(origin: PathBuf, options: ReadOptions) -> Result<Arc<Self>, ReadError> {
        let graphs = Mutex::new((Reader::open(&origin, options)?, Vec::new()));
        Ok(Arc::new(Self { origin, graphs, count: 0.into(), is_exhausted: false.into() }))
    }

    /// The graphs read so far, and whether they are all.
    pub(crate) fn count(&self) -> (usize, bool) {
        (self.count.load(Ordering::Relaxed), self.is_exhausted.load(Ordering::Relaxed))
    }

    fn get(&self, index: usize, control: &Control) -> Result<Arc<Subject>, TaskError> {
        let (reader, graphs) = &mut *self.graphs.lock().unwrap_or_else(PoisonError::into_inner);
        let mut ahead = 0;
        while graphs.len() <= index + 1 || (ahead < AHEAD && graphs.len() < index + 1000) {
            control.check()?;
            let Some(next) = reader.next() else {
                self.is_exhausted.store(true, Ordering::Relaxed);
                break;
            };
            ahead += next
                .as_ref()
                .map_or(0, |subject| subject.graph.vertex_count() + subject.graph.edge_count());
            graphs.push(next.map(Arc::new));
            self.count.store(graphs.len(), Ordering::Relaxed);
        }
        let missing = || format!("{} holds {} graphs", self.origin.display(), graphs.len());
        Ok(graphs.get(index).ok_or_else(missing)?.clone()?)
    }
}

/// Which of several the present drawing is.
#[derive(Clone, Copy)]
pub(crate) struct ListPosition {
    pub(crate) index: usize,
    /// How many are known, and whether they are all.
    pub(crate) count: (usize, bool),
}

pub(crate) struct Document {
    pub(crate) source: Arc<GraphSource>,
    pub(crate) index: usize,
    pub(crate) subject: Arc<Subject>,
    pub(crate) history: History,
    /// The file that saving may replace with no question: one that holds just this drawing.
    pub(crate) home: Option<PathBuf>,
    pub(crate) planes: Option<(Arc<Planes>, [usize; 2])>,
    pub(crate) embedding: Option<ListPosition>,
}

impl Document {
    pub(super) fn open(
        source: Arc<GraphSource>,
        index: usize,
        options: Options,
        wanted: &AnnotationOptions,
    ) -> Result<Self, TaskError> {
        let mut subject = source.get(index, &options.control)?;
        if *wanted != AnnotationOptions::default() {
            subject =
                Drawer::new(options.clone())?.annotate(Subject::clone(&subject), wanted)?.into();
        }
        subject.check_drawing_shows_embedding()?;
        let is_plain = options.method == Method::Auto
            && !options.is_spectral()
            && options.iterations.is_none()
            && options.prefer == Prefer::Auto
            && wanted.cosets.is_none();
        let result = match subject.drawing.clone().filter(|_| is_plain) {
            Some(saved) => DrawResult::of_saved(
                &subject,
                saved,
                &options.control.within(options.time_limit.or(Some(PATIENCE))),
            )?,
            None => Drawer::new(options)?.draw(&*subject)?,
        };
        let is_own = subject.drawing.is_some()
            && source.count() == (1, true)
            && FileKind::of(&source.origin).is_ok_and(|kind| kind == FileKind::Json);
        let home = is_own.then(|| source.origin.clone());
        Ok(Self {
            source,
            index,
            subject,
            history: History::new(result.into()),
            home,
            planes: None,
            embedding: None,
        })
    }

    /// What the user knows it by.
    pub(crate) fn title(&self) -> String {
        let origin = &self.source.origin;
        let name = if origin.is_file() {
            origin.file_name().map_or(origin.as_path(), Path::new)
        } else {
            origin
        };
        let number = if self.source.count() == (1, true) {
            String::new()
        } else {
            format!(", graph {}", self.index + 1)
        };
        toroidal::io::printable(&format!("{}{number}", name.display())).into()
    }
}
