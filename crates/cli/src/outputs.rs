//! The files named by `-o`.

use std::cell::{LazyCell, OnceCell};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal::io::{Data, Figure, FileKind, OutputFile, Report, Scene, Style, write_json};
use toroidal_viewer::Renderer;

use crate::failure::{Failure, tell};
use crate::watch;

struct Target {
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
    targets: Vec<Target>,
    painter: Painter,
}

/// Writes 3D scenes.
struct Painter {
    style: Style,
    /// Opened for the first PNG; `None` if there is no adapter.
    renderer: OnceCell<Option<Renderer>>,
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

/// Says what a file leaves out, unless that was `told` before.
pub(crate) fn tell_losses(
    data: &Data,
    kind: FileKind,
    file: impl Display,
    told: &mut Vec<&'static str>,
) {
    let new = Vec::from_iter(data.losses(kind).into_iter().filter(|loss| !told.contains(loss)));
    if !new.is_empty() {
        tell(format_args!("{file} cannot hold {}", new.join("; ")));
        told.extend(new);
    }
}

impl Painter {
    fn write(&self, scene: &Scene, kind: FileKind, file: &mut OutputFile) -> io::Result<()> {
        let open = || {
            Renderer::new()
                .inspect_err(|cause| {
                    tell(format_args!("{cause}; the 3D picture is line art without one"))
                })
                .ok()
        };
        match (kind == FileKind::Png).then(|| self.renderer.get_or_init(open).as_ref()).flatten() {
            Some(renderer) => renderer
                .write_png(scene, &self.style, &watch::control(), file)
                .map_err(io::Error::other),
            None => scene.write(kind, &self.style, file),
        }
    }
}

impl Target {
    fn holds_one(&self) -> Failure {
        Failure::usage(format!(
            "there are several graphs, and {} holds one; put {{}} in its name",
            self.path.display()
        ))
    }

    fn write_data(&mut self, number: usize, data: &Data) -> Result<(), Failure> {
        self.write(number, |kind, file| data.write(kind, file))?;
        tell_losses(data, self.kind, self.path.display(), &mut self.told);
        Ok(())
    }

    fn write(
        &mut self,
        number: usize,
        write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let is_first = !std::mem::replace(&mut self.is_written, true) || self.file.is_none();
        if !is_first && !self.kind.holds_many() {
            return Err(self.holds_one());
        }
        let write = |kind: FileKind, file: &mut OutputFile| {
            file.write_all(if is_first { kind.header() } else { &[] })?;
            write(kind, file)
        };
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
        watch::check()?;
        written.map_err(unwritable(&path))
    }
}

impl Outputs {
    /// Finds out now, before any long work, whether the files can be written. With `sheets`, one
    /// picture file may hold many drawings.
    pub(crate) fn new(paths: &[PathBuf], style: Style, sheets: bool) -> Result<Self, Failure> {
        let target = |path: &PathBuf| {
            let kind = FileKind::of(path)
                .map_err(|cause| Failure::usage(format!("{}: {cause}", path.display())))?;
            let is_numbered = path.to_str().is_some_and(|path| path.contains("{}"));
            let file = (!is_numbered)
                .then(|| OutputFile::create(path))
                .transpose()
                .map_err(unwritable(path))?;
            let sheet = (sheets && kind.is_picture() && !is_numbered).then(Vec::new);
            Ok::<_, Failure>(Target {
                path: path.clone(),
                kind,
                file,
                sheet,
                is_written: false,
                told: Vec::new(),
            })
        };
        Ok(Self {
            targets: paths.iter().map(target).collect::<Result<_, _>>()?,
            painter: Painter { style, renderer: OnceCell::new() },
        })
    }

    pub(crate) fn add_standard_output(&mut self, kind: FileKind) {
        let (path, file) = ("standard output".into(), Some(OutputFile::standard_output()));
        self.targets.push(Target {
            path,
            kind,
            file,
            sheet: None,
            is_written: false,
            told: Vec::new(),
        });
    }

    /// Has the torus of later pictures stand, or lie.
    pub(crate) fn stand(&mut self, stands: bool) {
        self.painter.style.torus.standing = stands;
    }

    pub(crate) fn has(&self, is_wanted: impl Fn(FileKind) -> bool) -> bool {
        self.targets.iter().any(|target| is_wanted(target.kind))
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub(crate) fn expect(&self, graphs: usize) -> Result<(), Failure> {
        let holds_one = |target: &&Target| {
            target.file.is_some() && target.sheet.is_none() && !target.kind.holds_many()
        };
        self.targets
            .iter()
            .find(holds_one)
            .filter(|_| graphs > 1)
            .map_or(Ok(()), |target| Err(target.holds_one()))
    }

    /// Writes to the files of data.
    pub(crate) fn write_data(&mut self, number: usize, data: &Data) -> Result<(), Failure> {
        self.targets
            .iter_mut()
            .filter(|target| target.kind.is_data())
            .try_for_each(|target| target.write_data(number, data))
    }

    /// Writes to the files of JSON.
    pub(crate) fn write_json(
        &mut self,
        number: usize,
        json: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let mut targets = self.targets.iter_mut().filter(|target| target.kind == FileKind::Json);
        targets.try_for_each(|target| target.write(number, |_, file| json(file)))
    }

    /// Writes a drawing to all files. Its pictures are flat, unless it `is_round`.
    pub(crate) fn write(
        &mut self,
        number: usize,
        report: &Report,
        is_round: bool,
    ) -> Result<(), Failure> {
        self.write_data(number, &report.data())?;
        self.write_drawing(number, report, is_round)
    }

    /// The same, but not to the files of data.
    pub(crate) fn write_drawing(
        &mut self,
        number: usize,
        report: &Report,
        is_round: bool,
    ) -> Result<(), Failure> {
        self.write_json(number, |file| write_json(report, file))?;
        self.write_views(number, report, is_round)
    }

    /// Writes the pictures and models of a drawing.
    pub(crate) fn write_views(
        &mut self,
        number: usize,
        report: &Report,
        is_round: bool,
    ) -> Result<(), Failure> {
        let style = self.painter.style.clone();
        for target in self.targets.iter_mut().filter(|target| !is_round && target.kind.is_picture())
        {
            match &mut target.sheet {
                Some(sheet) => sheet.push(Figure::flat(report, &style)),
                None => target.write(number, |kind, file| report.write(kind, &style, file))?,
            }
        }
        self.write_solids(number, || report.scene(&style), is_round)
    }

    /// Writes the pictures and models of a drawing in space.
    pub(crate) fn write_scene(
        &mut self,
        number: usize,
        scene: impl Fn() -> Scene,
    ) -> Result<(), Failure> {
        self.write_solids(number, scene, true)
    }

    fn write_solids(
        &mut self,
        number: usize,
        scene: impl Fn() -> Scene,
        with_pictures: bool,
    ) -> Result<(), Failure> {
        let (painter, scene) = (&self.painter, LazyCell::new(scene));
        let is_solid = |kind: FileKind| kind.is_model() || with_pictures && kind.is_picture();
        for target in self.targets.iter_mut().filter(|target| is_solid(target.kind)) {
            match &mut target.sheet {
                Some(sheet) => sheet.push(Figure::solid(&scene, &painter.style)),
                None => target.write(number, |kind, file| painter.write(&scene, kind, file))?,
            }
        }
        Ok(())
    }

    /// Puts the files in their places. One that nothing was written to leaves the old file alone.
    pub(crate) fn finish(self) -> Result<(), Failure> {
        watch::check()?;
        for Target { path, kind, file, sheet, is_written, .. } in self.targets {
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
            let filled = sheet.map_or(Ok(()), |panels| {
                Figure::sheet(panels, &self.painter.style).write(kind, &mut file)
            });
            filled.and_then(|()| file.finish()).map_err(unwritable(&path))?;
        }
        Ok(())
    }
}
