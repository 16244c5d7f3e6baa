//! One graph of a source, with its drawings and what has been found out about it.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use toroidal::graphs::{Control, Subject};
use toroidal::io::{FileKind, ReadError, ReadErrorKind, ReadOptions, Reader};
use toroidal::spectral::Planes;
use toroidal::tasks::{AnnotationOptions, DrawResult, Drawer, Method, Prefer};
use toroidal::{Answerer, Request};

use super::Unsaved;
use super::history::History;
use super::task::TaskError;

/// A source is read ahead by this many vertices and edges.
const AHEAD: usize = 200_000;
/// The verdict on a saved drawing with crossings is sought this long, unless a limit is given.
const PATIENCE: Duration = Duration::from_secs(2);

/// A longer line from the clipboard does not serve as a title.
const LONGEST_NAME: usize = 60;

type ReadGraph = Result<Arc<Subject>, ReadError>;

/// The graphs of a file or a name, read as they are asked for.
pub(crate) struct GraphSource {
    pub(crate) origin: PathBuf,
    /// What to call it, if `origin` is nothing that the user knows.
    name: Option<String>,
    graphs: Mutex<(Reader, Vec<ReadGraph>)>,
    count: AtomicUsize,
    is_exhausted: AtomicBool,
}

impl GraphSource {
    pub(super) fn open(origin: PathBuf, options: ReadOptions) -> Result<Arc<Self>, ReadError> {
        Ok(Self::of(Reader::open(&origin, options)?, origin, None))
    }

    fn of(reader: Reader, origin: PathBuf, name: Option<String>) -> Arc<Self> {
        let graphs = Mutex::new((reader, Vec::new()));
        Arc::new(Self { origin, name, graphs, count: 0.into(), is_exhausted: false.into() })
    }

    /// A name, a path, a file that was copied in a file manager, or the text of a file.
    pub(super) fn pasted(text: &str, options: ReadOptions) -> Result<Arc<Self>, ReadError> {
        let line = text.trim();
        let path = PathBuf::from(line.strip_prefix("file://").map_or(line.into(), |url| {
            percent_encoding::percent_decode_str(url).decode_utf8_lossy().into_owned()
        }));
        let as_text =
            || Reader::new(Cursor::new(text.to_owned()), "the clipboard", options.clone());
        let reader = if line.contains('\n') || line == "-" {
            as_text()?
        } else {
            match Reader::open(&path, options.clone()) {
                Ok(reader) if path.is_file() || line.len() <= LONGEST_NAME => {
                    return Ok(Self::of(reader, path, None));
                }
                Ok(reader) => reader,
                Err(cause) if matches!(cause.kind, ReadErrorKind::TooLarge) => return Err(cause),
                Err(_) => as_text()?,
            }
        };
        Ok(Self::of(reader, path, Some("pasted graph".into())))
    }

    /// The user's file that it was read from, if there is one.
    pub(super) fn file(&self) -> Option<&Path> {
        (self.name.is_none() && self.origin.is_file()).then_some(&self.origin)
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

/// The answer to a `request` to draw on the torus.
pub(super) fn draw(request: Request, subject: Arc<Subject>) -> Result<DrawResult, TaskError> {
    let answer = Answerer::new(request)?.answer(subject, None)?;
    Ok(answer.into_result().ok_or("that is no drawing on the torus")?)
}

impl Document {
    pub(super) fn open(
        source: Arc<GraphSource>,
        index: usize,
        mut request: Request,
    ) -> Result<Self, TaskError> {
        let wanted = std::mem::take(&mut request.shared.annotation);
        let options = &request.shared.options;
        let mut subject = source.get(index, &options.control)?;
        if wanted != AnnotationOptions::default() && subject.unlisted_group.is_none() {
            subject =
                Drawer::new(options.clone())?.annotate(Subject::clone(&subject), &wanted)?.into();
        }
        subject.check_drawing_shows_embedding()?;
        let is_plain = options.method == Method::Auto
            && !request.shared.is_spectral()
            && options.iterations.is_none()
            && options.prefer == Prefer::Auto
            && wanted.cosets.is_none();
        let result = match subject.drawing.clone().filter(|_| is_plain) {
            Some(saved) => DrawResult::of_saved(
                &subject,
                saved,
                &options.control.within(options.time_limit.or(Some(PATIENCE))),
            )?,
            // Only its tiling or its cosets are shown, but a history must begin with some drawing.
            None if subject.unlisted_group.is_some() => toroidal::draw(&subject.graph)?,
            None => draw(request, Arc::clone(&subject))?,
        };
        let is_own = subject.drawing.is_some()
            && source.file().is_some()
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

    /// The drawing that an earlier window has left, as one with unsaved changes.
    pub(super) fn recover(unsaved: &Unsaved, request: Request) -> Result<Self, TaskError> {
        // Any other option would draw it afresh.
        let mut plain = Request::new(request.task);
        plain.shared.options.control = request.shared.options.control;
        plain.shared.reading.size_limit = u64::MAX;
        let (path, name) = (unsaved.drawing(), Some(unsaved.title.clone()));
        let source =
            GraphSource::of(Reader::open(&path, plain.shared.reading.clone())?, path, name);
        let mut document = Self::open(source, 0, plain)?;
        document.history.forget_saving();
        Ok(Self { home: unsaved.home.clone(), ..document })
    }

    /// What the user knows it by.
    pub(crate) fn title(&self) -> String {
        let origin = &self.source.origin;
        let name = if let Some(name) = &self.source.name {
            Path::new(name)
        } else if origin.is_file() {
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
