//! The files named by `-o`.

use std::io;
use std::path::{Path, PathBuf};

use toroidal::io::{OutputFile, Report, Sheet, Style, write_json, write_svg};

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Json,
    Svg,
    /// Many pictures in one SVG.
    Sheet,
}

const KINDS: [(&str, Kind); 2] = [("json", Kind::Json), ("svg", Kind::Svg)];

struct Target {
    path: PathBuf,
    kind: Kind,
    /// The one file for all graphs; `None` if each gets its own.
    file: Option<OutputFile>,
    sheet: Sheet,
}

pub(crate) struct Outputs {
    targets: Vec<Target>,
    style: Style,
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| match cause.kind() {
        io::ErrorKind::NotFound => {
            Failure::new(format!("cannot write {}: no such folder", path.display()))
        }
        kind => Failure::new(format!("cannot write {}: {kind}", path.display())),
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
                let known = KINDS.map(|(known, _)| format!(".{known}")).join(" or ");
                return Err(Failure::usage(format!(
                    "{}: the extension must be {known}",
                    path.display()
                )));
            };
            let is_numbered = path.to_str().is_some_and(|path| path.contains("{}"));
            let file = (!is_numbered).then(|| OutputFile::create(path)).transpose();
            let kind = if sheets && kind == Kind::Svg && !is_numbered { Kind::Sheet } else { kind };
            Ok(Target {
                path: path.clone(),
                kind,
                sheet: Sheet::default(),
                file: file.map_err(unwritable(path))?,
            })
        };
        Ok(Self { targets: paths.iter().map(target).collect::<Result<_, _>>()?, style })
    }

    /// Fails if a file that holds one picture would get several.
    pub(crate) fn expect_many(&self) -> Result<(), Failure> {
        match self.targets.iter().find(|target| target.file.is_some() && target.kind == Kind::Svg) {
            Some(Target { path, .. }) => Err(Failure::usage(format!(
                "there are several graphs, and {} holds one; put {{}} in its name",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn write(&mut self, number: usize, report: &Report) -> Result<(), Failure> {
        for Target { path, kind, file, sheet } in &mut self.targets {
            let mut write = |file: &mut OutputFile| match kind {
                Kind::Json => write_json(report, file),
                Kind::Svg => write_svg(report, &self.style, file),
                Kind::Sheet => sheet.add(report, &self.style),
            };
            if let Some(file) = file {
                write(file).map_err(unwritable(path))?;
            } else {
                let path = PathBuf::from(path.to_string_lossy().replace("{}", &number.to_string()));
                let filled =
                    OutputFile::create(&path).and_then(|mut file| write(&mut file).map(|()| file));
                filled.and_then(OutputFile::finish).map_err(unwritable(&path))?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<(), Failure> {
        for Target { path, kind, file, sheet } in self.targets {
            let Some(mut file) = file else { continue };
            let filled = if kind == Kind::Sheet { sheet.write(&mut file) } else { Ok(()) };
            filled.and_then(|()| file.finish()).map_err(unwritable(&path))?;
        }
        Ok(())
    }
}
