//! The files named by `-o`.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal::io::{Figure, FileKind, OutputFile, Report, Scene, Style};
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

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "no such folder".into(),
            io::ErrorKind::Other => cause.to_string(),
            kind => kind.to_string(),
        };
        Failure::new(format!("cannot write {}: {cause}", path.display()))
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
    fn write(
        &mut self,
        number: usize,
        write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), Failure> {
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
            Ok::<_, Failure>(Target { path: path.clone(), kind, file, sheet, is_written: false })
        };
        Ok(Self {
            targets: paths.iter().map(target).collect::<Result<_, _>>()?,
            painter: Painter { style, renderer: OnceCell::new() },
        })
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub(crate) fn expect(&self, graphs: usize) -> Result<(), Failure> {
        let holds_one = |target: &&Target| {
            target.file.is_some() && target.sheet.is_none() && target.kind != FileKind::Json
        };
        match self.targets.iter().find(holds_one).filter(|_| graphs > 1) {
            Some(Target { path, .. }) => Err(Failure::usage(format!(
                "there are several graphs, and {} holds one; put {{}} in its name",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    /// Writes a drawing. Its pictures are flat, unless it `is_round`.
    pub(crate) fn write(
        &mut self,
        number: usize,
        report: &Report,
        is_round: bool,
    ) -> Result<(), Failure> {
        self.expect(number)?;
        let (painter, style, scene) = (&self.painter, &self.painter.style, OnceCell::new());
        let scene = || scene.get_or_init(|| report.scene(style));
        self.targets.iter_mut().try_for_each(|target| match &mut target.sheet {
            Some(sheet) => {
                sheet.push(if is_round {
                    Figure::solid(scene(), style)
                } else {
                    Figure::flat(report, style)
                });
                Ok(())
            }
            None => target.write(number, |kind, file| {
                if is_round && kind.is_picture() {
                    painter.write(scene(), kind, file)
                } else {
                    report.write(kind, style, file)
                }
            }),
        })
    }

    /// Writes a drawing in space, whose JSON is what `json` writes.
    pub(crate) fn write_scene(
        &mut self,
        number: usize,
        scene: impl Fn() -> Scene,
        json: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.expect(number)?;
        let (painter, made) = (&self.painter, OnceCell::new());
        let scene = || made.get_or_init(&scene);
        self.targets.iter_mut().try_for_each(|target| match &mut target.sheet {
            Some(sheet) => {
                sheet.push(Figure::solid(scene(), &painter.style));
                Ok(())
            }
            None => target.write(number, |kind, file| {
                if kind == FileKind::Json { json(file) } else { painter.write(scene(), kind, file) }
            }),
        })
    }

    /// Puts the files in their places. One that nothing was written to leaves the old file alone.
    pub(crate) fn finish(self) -> Result<(), Failure> {
        watch::check()?;
        for Target { path, kind, file, sheet, is_written } in self.targets {
            let sheet = sheet.filter(|panels| !panels.is_empty());
            let Some(mut file) = file.filter(|_| is_written || sheet.is_some()) else { continue };
            let filled = sheet.map_or(Ok(()), |panels| {
                Figure::sheet(panels, &self.painter.style).write(kind, &mut file)
            });
            filled.and_then(|()| file.finish()).map_err(unwritable(&path))?;
        }
        Ok(())
    }
}
