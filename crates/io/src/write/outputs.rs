//! Several files that take the results of many graphs, as the command's `-o` does.

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal_core::Stopped;

use crate::{Export, Figure, FileKind, OutputFile, Scene, Style};

/// What [`Outputs`] needs of the program that writes.
pub trait OutputHost {
    /// Tells the user what a file leaves out.
    fn tell(&self, note: &str);

    /// Whether the user wants to stop. No unfinished file is then kept.
    fn is_cancelled(&self) -> bool;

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
    /// The pictures so far, if they share a page.
    sheet: Option<Vec<Figure>>,
    is_written: bool,
    /// What the user was told that the file leaves out.
    told: Vec<&'static str>,
}

/// Files whose extensions pick their formats. In a name, `{}` becomes the number of the graph.
pub struct Outputs<'a> {
    targets: Vec<Output>,
    style: Style,
    host: &'a dyn OutputHost,
}

impl Output {
    fn holds_one(&self) -> OutputError {
        OutputError::Unfit(format!(
            "there are several graphs, and {} holds one; put {{}} in its name",
            self.path.display()
        ))
    }

    /// Whether the next graph is the first in its file.
    fn is_at_start(&self) -> bool {
        !self.is_written || self.file.is_none()
    }

    fn write(
        &mut self,
        number: usize,
        host: &dyn OutputHost,
        write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        if !self.is_at_start() && !self.kind.holds_many() {
            return Err(self.holds_one());
        }
        self.is_written = true;
        let (path, written) = match &mut self.file {
            Some(file) => (self.path.clone(), write(self.kind, file)),
            None => {
                let path =
                    PathBuf::from(self.path.to_string_lossy().replace("{}", &number.to_string()));
                let filled = OutputFile::create(&path)
                    .and_then(|mut file| write(self.kind, &mut file).map(|()| file));
                (path, filled.and_then(OutputFile::finish))
            }
        };
        if host.is_cancelled() {
            return Err(Stopped.into());
        }
        written.map_err(unwritable(&path))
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
        Self::of_any_kind(paths, style, sheets, host)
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
            let sheet = (sheets && kind.is_picture() && !is_numbered).then(Vec::new);
            Ok::<_, OutputError>(Output {
                path: path.clone(),
                kind,
                file,
                sheet,
                is_written: false,
                told: Vec::new(),
            })
        };
        Ok(Self { targets: paths.iter().map(target).collect::<Result<_, _>>()?, style, host })
    }

    /// Also writes to standard output, as to a file of this kind.
    pub fn add_standard_output(&mut self, kind: FileKind) {
        let (path, file) = ("standard output".into(), Some(OutputFile::standard_output()));
        self.targets.push(Output {
            path,
            kind,
            file,
            sheet: None,
            is_written: false,
            told: Vec::new(),
        });
    }

    /// The kind of each file.
    pub fn kinds(&self) -> Vec<FileKind> {
        self.targets.iter().map(|target| target.kind).collect()
    }

    /// Whether some file is of a kind that `is_wanted`.
    pub fn has(&self, is_wanted: impl Fn(FileKind) -> bool) -> bool {
        self.targets.iter().any(|target| is_wanted(target.kind))
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub fn expect(&self, graphs: usize) -> Result<(), OutputError> {
        let holds_one = |target: &&Output| {
            target.file.is_some() && target.sheet.is_none() && !target.kind.holds_many()
        };
        let too_small = self.targets.iter().find(holds_one).filter(|_| graphs > 1);
        too_small.map_or(Ok(()), |target| Err(target.holds_one()))
    }

    /// Writes `result` to all files. Pictures of the torus are flat, unless it `is_round`.
    pub fn write(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_round: bool,
    ) -> Result<(), OutputError> {
        self.write_data(number, result)?;
        self.write_json(number, result)?;
        self.write_views(number, result, is_round)
    }

    /// Writes to the files for other programs, and says once what each leaves out.
    pub fn write_data(&mut self, number: usize, result: &dyn Export) -> Result<(), OutputError> {
        let (host, data) = (self.host, LazyCell::new(|| result.data()));
        for target in self.targets.iter_mut().filter(|target| target.kind.is_data()) {
            let header = if target.is_at_start() { data.header(target.kind) } else { &[] };
            target.write(number, host, |kind, file| {
                file.write_all(header).and_then(|()| data.write(kind, file))
            })?;
            let mut losses = data.losses(target.kind);
            losses.retain(|loss| !target.told.contains(loss));
            if !losses.is_empty() {
                host.tell(&format!("{} cannot hold {}", target.path.display(), losses.join("; ")));
                target.told.extend(losses);
            }
        }
        Ok(())
    }

    /// Writes to the JSON files.
    pub fn write_json(&mut self, number: usize, result: &dyn Export) -> Result<(), OutputError> {
        let host = self.host;
        let mut targets = self.targets.iter_mut().filter(|target| target.kind == FileKind::Json);
        targets.try_for_each(|target| target.write(number, host, |_, file| result.write_json(file)))
    }

    /// Writes the pictures and models, if `result` has anything to show.
    pub fn write_views(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_round: bool,
    ) -> Result<(), OutputError> {
        let (host, style) = (self.host, &result.posed(&self.style));
        let scene = LazyCell::new(|| result.scene(style));
        let figure = LazyCell::new(|| result.figure(style));
        for target in self.targets.iter_mut().filter(|target| target.kind.is_view()) {
            if let Some(flat) = result.drawing().filter(|_| !is_round && target.kind.is_picture()) {
                match &mut target.sheet {
                    Some(sheet) => sheet.push(Figure::flat(&flat, style)),
                    None => {
                        target.write(number, host, |kind, file| flat.write(kind, style, file))?
                    }
                }
            } else if target.kind.is_picture()
                && !(is_round && scene.is_some())
                && let Some(figure) = &*figure
            {
                if is_round && !target.is_written {
                    host.tell(&format!(
                        "{} is flat: only the torus and the sphere are shown in 3D",
                        target.path.display()
                    ));
                }
                target.write(number, host, |kind, file| figure.write(kind, file))?;
            } else if let Some(scene) = &*scene {
                match &mut target.sheet {
                    Some(sheet) => sheet.push(Figure::solid(scene, style)),
                    None => target.write(number, host, |kind, file| {
                        let lit = (kind == FileKind::Png).then(|| host.render(scene, style, file));
                        lit.flatten().unwrap_or_else(|| scene.write(kind, style, file))
                    })?,
                }
            }
        }
        Ok(())
    }

    /// Puts the files in their places. One that nothing was written to leaves the old file alone.
    pub fn finish(self) -> Result<(), OutputError> {
        let host = self.host;
        if host.is_cancelled() {
            return Err(Stopped.into());
        }
        for Output { path, kind, file, sheet, is_written, .. } in self.targets {
            let sheet = sheet.filter(|panels| !panels.is_empty());
            let Some(mut file) = file.filter(|_| is_written || sheet.is_some()) else {
                if !is_written {
                    host.tell(&format!(
                        "{} was not written: there was nothing to put in it",
                        path.display()
                    ));
                }
                continue;
            };
            let filled = sheet
                .map_or(Ok(()), |panels| Figure::sheet(panels, &self.style).write(kind, &mut file));
            filled.and_then(|()| file.finish()).map_err(unwritable(&path))?;
        }
        Ok(())
    }
}
