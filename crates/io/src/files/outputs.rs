//! Several files that take the results of many graphs, each in the view that its kind needs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal_core::{Setting, Stopped};

use crate::write::PLAIN_HEADER;
use crate::{
    Data, Export, Figure, FileKind, InputFiles, OutputFile, Scene, Style, View, Views, printable,
};

const ONLY_FLAT: &str = "it is flat, since there is nothing to show in 3D";
/// A sheet, or a PDF of many pages, holds at most so many pictures.
const MOST_ON_SHEET: usize = 10_000;

/// What [`Outputs`] needs of the program that writes.
pub trait OutputHost {
    /// Tells the user what a file leaves out.
    fn tell(&self, note: &str);

    /// Whether the user wants to stop. No unfinished file is then kept.
    fn is_cancelled(&self) -> bool;

    /// Whether the user has cut the work short, but wants what it has come to. That goes into new files
    /// only, since an old one may hold a better result.
    fn is_cut_short(&self) -> bool {
        false
    }

    /// Writes a lit picture of `scene` as PNG. With `None`, it is written as line art.
    fn render(&self, scene: &Scene, style: &Style, file: &mut OutputFile)
    -> Option<io::Result<()>>;
}

/// [`Outputs`] could not write a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutputError {
    /// Its name does not fit what it is to hold.
    #[error("{0}")]
    Unfit(String),
    /// The system or the format refused.
    #[error("cannot write {}: {}", .0.display(), in_words(.1))]
    Unwritable(PathBuf, io::Error),
    /// The user cancelled.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

fn in_words(cause: &io::Error) -> String {
    match cause.kind() {
        io::ErrorKind::NotFound => "no such folder".into(),
        io::ErrorKind::Other => cause.to_string(),
        kind => kind.to_string(),
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> OutputError {
    move |cause| OutputError::Unwritable(path.into(), cause)
}

struct Output {
    path: PathBuf,
    kind: FileKind,
    /// The one file for all graphs; `None` if each gets its own.
    file: Option<OutputFile>,
    /// The pictures so far, if they share the file, with the columns and the rows of a page.
    sheet: Option<(Vec<Figure>, [usize; 2])>,
    is_written: bool,
    /// Whether it is a pipe whose reader has gone.
    is_closed: bool,
    /// The header that it began with.
    header: &'static [u8],
    /// What the user was told that the file leaves out.
    told: Vec<String>,
}

/// Files whose extensions pick their formats. In a name, `{}` becomes the number of the graph.
pub struct Outputs<'a> {
    targets: Vec<Output>,
    style: Style,
    placing: Placing<'a>,
    has_eigenvectors: bool,
}

/// What decides whether a finished file takes its place.
struct Placing<'a> {
    host: &'a dyn OutputHost,
    inputs: InputFiles,
}

fn would_lose_input(path: &Path) -> OutputError {
    let cause = "is also the input, and would no longer hold all its graphs; choose another name";
    OutputError::Unfit(format!("{} {cause}", path.display()))
}

fn has_sheets(kind: FileKind) -> bool {
    kind.is_picture() && kind != FileKind::Html
}

fn is_closed_pipe(error: &OutputError) -> bool {
    matches!(error, OutputError::Unwritable(_, cause) if cause.kind() == io::ErrorKind::BrokenPipe)
}

impl Placing<'_> {
    fn place(&self, mut file: OutputFile, path: &Path) -> Result<(), OutputError> {
        if let Some(new) = file.flushed().map_err(unwritable(path))? {
            if self.host.is_cut_short() && path.exists() {
                let note = "is left as it was, since the work was cut short";
                self.host.tell(&format!("{} {note}", path.display()));
                return Ok(());
            } else if self.inputs.has(path) && !self.inputs.is_kept(path, new) {
                return Err(would_lose_input(path));
            }
        }
        file.finish().map_err(unwritable(path))
    }
}

impl Output {
    fn new(path: PathBuf, kind: FileKind, file: Option<OutputFile>) -> Self {
        Self {
            path,
            kind,
            file,
            sheet: None,
            is_written: false,
            is_closed: false,
            header: &[],
            told: Vec::new(),
        }
    }

    fn holds_one(&self) -> OutputError {
        let or_sheet = if has_sheets(self.kind) {
            format!(", or use {}", Setting::Sheet)
        } else {
            String::new()
        };
        OutputError::Unfit(format!(
            "there are several graphs, and {} holds one; put {{}} in its name{or_sheet}",
            self.path.display()
        ))
    }

    /// Tells the user those `notes` that are new for this file, up to a few.
    fn tell(&mut self, notes: impl IntoIterator<Item = String>, host: &dyn OutputHost) {
        const MOST: usize = 20;
        for note in notes {
            if self.told.len() < MOST && !self.told.contains(&note) {
                host.tell(&format!("{}: {}", self.path.display(), printable(&note)));
                self.told.push(note);
            }
        }
    }

    /// Writes the pictures that share this file, if there are any.
    fn write_sheet(&mut self, style: &Style, placing: &Placing) -> Result<(), OutputError> {
        let Some((mut panels, [columns, mut rows])) =
            self.sheet.take().filter(|own| !own.0.is_empty())
        else {
            return Ok(());
        };
        if self.kind != FileKind::Pdf && rows > 0 && panels.len() > columns * rows {
            self.tell(["only a PDF has pages, so all are on one".into()], placing.host);
            rows = 0;
        }
        let mut style = style.clone();
        style.sheet = Some([columns, rows]);
        let figure =
            if panels.len() == 1 { panels.remove(0) } else { Figure::sheet(panels, &style) };
        self.write(1, placing, |kind, file| figure.write(kind, file))?;
        self.tell(figure.notes(), placing.host);
        Ok(())
    }

    /// Whether the next graph is the first in its file.
    fn is_at_start(&self) -> bool {
        !self.is_written || self.file.is_none()
    }

    fn write(
        &mut self,
        number: usize,
        placing: &Placing,
        write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        if !self.is_at_start() && !self.kind.holds_many() {
            return Err(self.holds_one());
        }
        self.is_written = true;
        let written = match &mut self.file {
            Some(_) if self.is_closed => Ok(()),
            Some(file) => write(self.kind, file).map_err(unwritable(&self.path)),
            None => {
                let path =
                    PathBuf::from(self.path.to_string_lossy().replace("{}", &number.to_string()));
                let filled = OutputFile::create(&path)
                    .and_then(|mut file| write(self.kind, &mut file).map(|()| file));
                filled.map_err(unwritable(&path)).and_then(|file| placing.place(file, &path))
            }
        };
        if placing.host.is_cancelled() {
            return Err(Stopped.into());
        }
        self.is_closed |= written.as_ref().is_err_and(is_closed_pipe);
        written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    }

    fn write_data(
        &mut self,
        number: usize,
        data: &Data,
        placing: &Placing,
    ) -> Result<(), OutputError> {
        let (own, is_at_start) = (data.header(self.kind), self.is_at_start());
        // A large map after small ones needs the header that names the order of its bytes.
        let is_outgrown = self.header == PLAIN_HEADER && own != PLAIN_HEADER;
        let replace = |file: &mut OutputFile| file.replace_header(PLAIN_HEADER.len(), own);
        let replaced = self.file.as_mut().filter(|_| is_outgrown).map(replace).transpose();
        if is_at_start || replaced.map_err(unwritable(&self.path))? == Some(true) {
            self.header = own;
        }
        let mut data = *data;
        data.is_big_endian = self.header == PLAIN_HEADER;
        self.write(number, placing, |kind, file| {
            file.write_all(if is_at_start { own } else { &[] })
                .and_then(|()| data.write(kind, file))
        })?;
        let mut losses = data.losses(self.kind);
        losses.retain(|loss| self.told.iter().all(|told| told != loss));
        if !losses.is_empty() {
            placing.host.tell(&format!(
                "{} cannot hold {}",
                self.path.display(),
                losses.join("; ")
            ));
        }
        self.told.extend(losses.into_iter().map(String::from));
        Ok(())
    }

    fn write_view(
        &mut self,
        number: usize,
        views: &Views,
        is_3d: bool,
        placing: &Placing,
    ) -> Result<(), OutputError> {
        // A file with nothing to show is left alone, and `finish` says so.
        let Ok(view) = views.for_file(self.kind) else { return Ok(()) };
        if is_3d && matches!(view, View::Figure(_)) {
            self.tell([ONLY_FLAT.into()], placing.host);
        }
        if let Some((sheet, _)) = &mut self.sheet {
            if sheet.len() == MOST_ON_SHEET {
                let cause = format!("holds at most {MOST_ON_SHEET} pictures; put {{}} in its name");
                return Err(OutputError::Unfit(format!("{} {cause}", self.path.display())));
            }
            sheet.push(views.figure().map_err(unwritable(&self.path))?);
            return Ok(());
        }
        match view {
            View::Data(data) => self.write_data(number, &data, placing),
            View::Scene(scene) if self.kind == FileKind::Png => {
                self.write(number, placing, |kind, file| {
                    let lit = placing.host.render(scene, views.style(), file);
                    lit.unwrap_or_else(|| views.write(kind, file))
                })
            }
            _ => self.write(number, placing, |kind, file| views.write(kind, file)),
        }?;
        self.tell(views.notes(self.kind), placing.host);
        Ok(())
    }
}

impl<'a> Outputs<'a> {
    /// Finds out now, before any long work, whether the files can be written. With `sheets`, one
    /// picture file may hold many drawings.
    pub fn new(
        paths: &[PathBuf],
        style: Style,
        sheets: bool,
        host: &'a dyn OutputHost,
    ) -> Result<Self, OutputError> {
        let is_npy = |path: &&PathBuf| FileKind::of(path).is_ok_and(|kind| kind == FileKind::Npy);
        if let Some(path) = paths.iter().find(is_npy) {
            let cause = "only the eigenvectors of spectrum are written as .npy";
            return Err(OutputError::Unfit(format!("{}: {cause}", path.display())));
        }
        Ok(Self { has_eigenvectors: false, ..Self::of_any_kind(paths, style, sheets, host)? })
    }

    /// The same, for a result that has eigenvectors.
    pub fn of_any_kind(
        paths: &[PathBuf],
        style: Style,
        sheets: bool,
        host: &'a dyn OutputHost,
    ) -> Result<Self, OutputError> {
        let target = |path: &PathBuf| {
            let kind = FileKind::of(path)
                .map_err(|cause| OutputError::Unfit(format!("{}: {cause}", path.display())))?;
            let is_numbered = path.to_str().is_some_and(|path| path.contains("{}"));
            let file = (!is_numbered)
                .then(|| OutputFile::create(path))
                .transpose()
                .map_err(unwritable(path))?;
            // Unless a sheet is asked for, each picture of a PDF gets a page.
            let grid = style
                .sheet
                .or(sheets.then_some([0; 2]))
                .or((kind == FileKind::Pdf).then_some([1; 2]));
            let sheet =
                grid.filter(|_| has_sheets(kind) && !is_numbered).map(|own| (Vec::new(), own));
            Ok::<_, OutputError>(Output { sheet, ..Output::new(path.clone(), kind, file) })
        };
        let targets = paths.iter().map(target).collect::<Result<_, _>>()?;
        let placing = Placing { host, inputs: InputFiles::default() };
        Ok(Self { targets, style, placing, has_eigenvectors: true })
    }

    /// The same, but a file that is one of the `inputs` is replaced only by one that holds all its graphs.
    /// Fails now if its kind holds none.
    pub fn sparing(mut self, inputs: InputFiles) -> Result<Self, OutputError> {
        let holds_no_graph =
            |kind: FileKind| kind.is_view() || (self.has_eigenvectors && kind.holds_eigenvectors());
        let is_refused = |own: &&Output| holds_no_graph(own.kind) && inputs.has(&own.path);
        if let Some(target) = self.targets.iter().find(is_refused) {
            return Err(would_lose_input(&target.path));
        }
        self.placing.inputs = inputs;
        Ok(self)
    }

    /// Also writes to standard output, as to a file of this kind.
    pub fn add_standard_output(&mut self, kind: FileKind) {
        let file = Some(OutputFile::standard_output());
        self.targets.push(Output::new("standard output".into(), kind, file));
    }

    /// A closed pipe ends the work only if there is nothing else to write to.
    fn check_open(&self) -> Result<(), OutputError> {
        match self.targets.first().filter(|_| self.targets.iter().all(|own| own.is_closed)) {
            Some(first) => Err(unwritable(&first.path)(io::ErrorKind::BrokenPipe.into())),
            None => Ok(()),
        }
    }

    /// The kind of each file.
    pub fn kinds(&self) -> Vec<FileKind> {
        self.targets.iter().map(|target| target.kind).collect()
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub fn expect(&self, graphs: usize) -> Result<(), OutputError> {
        let holds_one = |target: &&Output| {
            target.file.is_some() && target.sheet.is_none() && !target.kind.holds_many()
        };
        let too_small = self.targets.iter().find(holds_one).filter(|_| graphs > 1);
        too_small.map_or(Ok(()), |target| Err(target.holds_one()))
    }

    /// Writes `result` to the files whose kinds are `wanted`, and says once what each leaves out.
    pub fn write_where(
        &mut self,
        wanted: impl Fn(FileKind) -> bool,
        number: usize,
        result: &dyn Export,
        is_3d: bool,
    ) -> Result<(), OutputError> {
        let views = Views::new(result, &self.style, is_3d);
        for target in self.targets.iter_mut().filter(|target| wanted(target.kind)) {
            target.write_view(number, &views, is_3d, &self.placing)?;
        }
        self.check_open()
    }

    /// The same for the data of one of several maps of a graph, of which this may be the first. A file with `{}` in its
    /// name gets each, and so does planar_code. Any other would only repeat the graph, and gets the first.
    #[doc(hidden)]
    pub fn write_one_of_maps(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_first: bool,
    ) -> Result<(), OutputError> {
        let data = result.data();
        for target in self.targets.iter_mut().filter(|target| target.kind.is_data()) {
            let is_code = target.kind == FileKind::PlanarCode;
            if is_code && data.map.is_some_and(|map| !map.is_orientable()) {
                let path = target.path.display();
                let note = format!("{path} cannot hold surface {number}, which is not orientable");
                self.placing.host.tell(&note);
            } else if is_first || is_code || target.file.is_none() {
                target.write_data(number, &data, &self.placing)?;
            }
        }
        self.check_open()
    }

    /// Puts the files in their places. One that nothing was written to leaves the old file alone.
    pub fn finish(self) -> Result<(), OutputError> {
        let host = self.placing.host;
        if host.is_cancelled() {
            return Err(Stopped.into());
        }
        for mut target in self.targets {
            target.write_sheet(&self.style, &self.placing)?;
            let Output { path, file, is_written, .. } = target;
            let Some(file) = file.filter(|_| is_written) else {
                if !is_written {
                    host.tell(&format!(
                        "{} was not written: there was nothing to put in it",
                        path.display()
                    ));
                }
                continue;
            };
            match self.placing.place(file, &path) {
                Err(error) if !is_closed_pipe(&error) => return Err(error),
                _ => {}
            }
        }
        Ok(())
    }
}
