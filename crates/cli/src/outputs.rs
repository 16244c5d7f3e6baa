//! The files named by `-o`.

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal::io::{Export, Figure, FileKind, OutputFile, Style};

use crate::failure::{Failure, tell};
use crate::{interrupt, scene_writer};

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

pub(crate) struct Outputs {
    targets: Vec<Output>,
    style: Style,
}

pub(crate) fn is_view(kind: FileKind) -> bool {
    kind.is_picture() || kind.is_model()
}

pub(crate) fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| {
        let cause = match cause.kind() {
            io::ErrorKind::BrokenPipe => return cause.into(),
            io::ErrorKind::NotFound => "no such folder".into(),
            io::ErrorKind::Other => cause.to_string(),
            kind => kind.to_string(),
        };
        Failure::new(format!("cannot write {}: {cause}", path.display()))
    }
}

impl Output {
    fn holds_one(&self) -> Failure {
        Failure::usage(format!(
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
        write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), Failure> {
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
        interrupt::check()?;
        written.map_err(unwritable(&path))
    }
}

impl Outputs {
    /// Finds out now, before any long work, whether the files can be written. With `sheets`, one
    /// picture file may hold many drawings.
    pub(crate) fn new(paths: &[PathBuf], style: Style, sheets: bool) -> Result<Self, Failure> {
        let is_npy = |path: &&PathBuf| FileKind::of(path).is_ok_and(|kind| kind == FileKind::Npy);
        if let Some(path) = paths.iter().find(is_npy) {
            let cause = "only the eigenvectors of spectrum are written as .npy";
            return Err(Failure::usage(format!("{}: {cause}", path.display())));
        }
        Self::of_any_kind(paths, style, sheets)
    }

    /// The same, for a result that has eigenvectors.
    pub(crate) fn of_any_kind(
        paths: &[PathBuf],
        style: Style,
        sheets: bool,
    ) -> Result<Self, Failure> {
        let target = |path: &PathBuf| {
            let kind = FileKind::of(path)
                .map_err(|cause| Failure::usage(format!("{}: {cause}", path.display())))?;
            let is_numbered = path.to_str().is_some_and(|path| path.contains("{}"));
            let file = (!is_numbered)
                .then(|| OutputFile::create(path))
                .transpose()
                .map_err(unwritable(path))?;
            let sheet = (sheets && kind.is_picture() && !is_numbered).then(Vec::new);
            Ok::<_, Failure>(Output {
                path: path.clone(),
                kind,
                file,
                sheet,
                is_written: false,
                told: Vec::new(),
            })
        };
        Ok(Self { targets: paths.iter().map(target).collect::<Result<_, _>>()?, style })
    }

    pub(crate) fn add_standard_output(&mut self, kind: FileKind) {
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

    pub(crate) fn kinds(&self) -> Vec<FileKind> {
        self.targets.iter().map(|target| target.kind).collect()
    }

    pub(crate) fn has(&self, is_wanted: impl Fn(FileKind) -> bool) -> bool {
        self.targets.iter().any(|target| is_wanted(target.kind))
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub(crate) fn expect(&self, graphs: usize) -> Result<(), Failure> {
        let holds_one = |target: &&Output| {
            target.file.is_some() && target.sheet.is_none() && !target.kind.holds_many()
        };
        let too_small = self.targets.iter().find(holds_one).filter(|_| graphs > 1);
        too_small.map_or(Ok(()), |target| Err(target.holds_one()))
    }

    /// Writes `result` to all files. Pictures of the torus are flat, unless it `is_round`.
    pub(crate) fn write(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_round: bool,
    ) -> Result<(), Failure> {
        self.write_data(number, result)?;
        self.write_json(number, result)?;
        self.write_views(number, result, is_round)
    }

    /// Writes to the files for other programs, and says once what each leaves out.
    pub(crate) fn write_data(&mut self, number: usize, result: &dyn Export) -> Result<(), Failure> {
        let data = LazyCell::new(|| result.data());
        for target in self.targets.iter_mut().filter(|target| target.kind.is_data()) {
            let header = if target.is_at_start() { data.header(target.kind) } else { &[] };
            target.write(number, |kind, file| {
                file.write_all(header).and_then(|()| data.write(kind, file))
            })?;
            let mut losses = data.losses(target.kind);
            losses.retain(|loss| !target.told.contains(loss));
            if !losses.is_empty() {
                tell(format_args!("{} cannot hold {}", target.path.display(), losses.join("; ")));
                target.told.extend(losses);
            }
        }
        Ok(())
    }

    pub(crate) fn write_json(&mut self, number: usize, result: &dyn Export) -> Result<(), Failure> {
        let mut targets = self.targets.iter_mut().filter(|target| target.kind == FileKind::Json);
        targets.try_for_each(|target| target.write(number, |_, file| result.write_json(file)))
    }

    /// Writes the pictures and models, if `result` has anything to show.
    pub(crate) fn write_views(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_round: bool,
    ) -> Result<(), Failure> {
        let style = &result.posed(&self.style);
        let scene = LazyCell::new(|| result.scene(style));
        let figure = LazyCell::new(|| result.figure(style));
        for target in self.targets.iter_mut().filter(|target| is_view(target.kind)) {
            if let Some(flat) = result.drawing().filter(|_| !is_round && target.kind.is_picture()) {
                match &mut target.sheet {
                    Some(sheet) => sheet.push(Figure::flat(&flat, style)),
                    None => target.write(number, |kind, file| flat.write(kind, style, file))?,
                }
            } else if target.kind.is_picture()
                && !(is_round && scene.is_some())
                && let Some(figure) = &*figure
            {
                if is_round && !target.is_written {
                    tell(format_args!(
                        "{} is flat: only the torus and the sphere are shown in 3D",
                        target.path.display()
                    ));
                }
                target.write(number, |kind, file| figure.write(kind, file))?;
            } else if let Some(scene) = &*scene {
                match &mut target.sheet {
                    Some(sheet) => sheet.push(Figure::solid(scene, style)),
                    None => target.write(number, |kind, file| {
                        scene_writer::write(scene, kind, style, file)
                    })?,
                }
            }
        }
        Ok(())
    }

    /// Puts the files in their places. One that nothing was written to leaves the old file alone.
    pub(crate) fn finish(self) -> Result<(), Failure> {
        interrupt::check()?;
        for Output { path, kind, file, sheet, is_written, .. } in self.targets {
            let sheet = sheet.filter(|panels| !panels.is_empty());
            let Some(mut file) = file.filter(|_| is_written || sheet.is_some()) else {
                if !is_written {
                    tell(format_args!(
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
