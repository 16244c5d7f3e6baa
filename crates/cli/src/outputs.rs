//! The files named by `-o`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal::io::{
    OutputFile, Report, Sheet, Style, rasterise, write_json, write_png, write_solid_svg, write_svg,
};
use toroidal::{Subject, Table, Vertex};

use crate::failure::Failure;
use crate::watch;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Json,
    Png,
    Svg,
}

const KINDS: [(&str, Kind); 3] = [("json", Kind::Json), ("png", Kind::Png), ("svg", Kind::Svg)];

struct Target {
    path: PathBuf,
    kind: Kind,
    /// The one file for all graphs; `None` if each gets its own.
    file: Option<OutputFile>,
    /// The pictures so far, if they share a page.
    sheet: Option<Sheet>,
}

pub(crate) struct Outputs {
    targets: Vec<Target>,
    style: Style,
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

/// Writes an SVG as it is, or rendered.
fn picture(
    kind: Kind,
    file: &mut OutputFile,
    svg: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if kind == Kind::Svg {
        return svg(file);
    }
    let mut text = Vec::new();
    svg(&mut text).and_then(|()| rasterise(&text, file))
}

impl Target {
    fn write(
        &mut self,
        number: usize,
        write: impl Fn(Kind, &mut OutputFile) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if let Some(file) = &mut self.file {
            return write(self.kind, file).map_err(unwritable(&self.path));
        }
        let path = PathBuf::from(self.path.to_string_lossy().replace("{}", &number.to_string()));
        let filled = OutputFile::create(&path)
            .and_then(|mut file| write(self.kind, &mut file).map(|()| file));
        filled.and_then(OutputFile::finish).map_err(unwritable(&path))
    }
}

impl Outputs {
    /// Finds out now, before any long work, whether the files can be written. With `sheets`, one
    /// picture file may hold many drawings.
    pub(crate) fn new(paths: &[PathBuf], style: Style, sheets: bool) -> Result<Self, Failure> {
        let target = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default();
            let Some(&(_, kind)) =
                KINDS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known))
            else {
                let known = KINDS.map(|(known, _)| format!(".{known}")).join(", ");
                return Err(Failure::usage(format!(
                    "{}: the extension must be one of {known}",
                    path.display()
                )));
            };
            let is_numbered = path.to_str().is_some_and(|path| path.contains("{}"));
            let file = (!is_numbered)
                .then(|| OutputFile::create(path))
                .transpose()
                .map_err(unwritable(path))?;
            let sheet = (sheets && kind != Kind::Json && !is_numbered).then(Sheet::default);
            Ok(Target { path: path.clone(), kind, file, sheet })
        };
        Ok(Self { targets: paths.iter().map(target).collect::<Result<_, _>>()?, style })
    }

    /// Fails if there are several `graphs`, and a file that holds one picture.
    pub(crate) fn expect(&self, graphs: usize) -> Result<(), Failure> {
        let holds_one = |target: &&Target| {
            target.file.is_some() && target.sheet.is_none() && target.kind != Kind::Json
        };
        match self.targets.iter().find(holds_one).filter(|_| graphs > 1) {
            Some(Target { path, .. }) => Err(Failure::usage(format!(
                "there are several graphs, and {} holds one; put {{}} in its name",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn write(&mut self, number: usize, report: &Report) -> Result<(), Failure> {
        self.targets.iter_mut().try_for_each(|target| match &mut target.sheet {
            Some(sheet) => sheet.add(report, &self.style).map_err(unwritable(&target.path)),
            None => target.write(number, |kind, file| match kind {
                Kind::Json => write_json(report, file),
                Kind::Png => write_png(report, &self.style, file),
                Kind::Svg => write_svg(report, &self.style, file),
            }),
        })
    }

    /// Writes a spectral drawing with these `axes`.
    pub(crate) fn write_solid(
        &mut self,
        number: usize,
        subject: &Subject,
        axes: &[Table<Vertex, f64>],
        object: impl Fn() -> serde_json::Value,
    ) -> Result<(), Failure> {
        self.targets.iter_mut().try_for_each(|target| {
            target.write(number, |kind, file| match kind {
                Kind::Json => writeln!(file, "{}", object()),
                _ => picture(kind, file, |out| write_solid_svg(subject, axes, out)),
            })
        })
    }

    pub(crate) fn finish(self) -> Result<(), Failure> {
        watch::check()?;
        for Target { path, kind, file, sheet } in self.targets {
            let Some(mut file) = file else { continue };
            let filled =
                sheet.map_or(Ok(()), |sheet| picture(kind, &mut file, |out| sheet.write(out)));
            filled.and_then(|()| file.finish()).map_err(unwritable(&path))?;
        }
        Ok(())
    }
}
