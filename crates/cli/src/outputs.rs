//! The files named by `-o`.

use std::io;
use std::path::{Path, PathBuf};

use toroidal::io::{OutputFile, Report, Style, write_json, write_svg};

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Json,
    Svg,
}

const KINDS: [(&str, Kind); 2] = [("json", Kind::Json), ("svg", Kind::Svg)];

struct Target {
    path: PathBuf,
    kind: Kind,
    /// The one file for all graphs; `None` if each gets its own.
    file: Option<OutputFile>,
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
    /// Finds out now, before any long work, whether the files can be written.
    pub(crate) fn new(paths: &[PathBuf], style: Style) -> Result<Self, Failure> {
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
            Ok(Target { path: path.clone(), kind, file: file.map_err(unwritable(path))? })
        };
        Ok(Self { targets: paths.iter().map(target).collect::<Result<_, _>>()?, style })
    }

    /// Fails if a file that holds one picture would get several.
    pub(crate) fn expect_many(&self) -> Result<(), Failure> {
        match self.targets.iter().find(|target| target.file.is_some() && target.kind != Kind::Json)
        {
            Some(Target { path, .. }) => Err(Failure::usage(format!(
                "there are several graphs, and {} holds one; put {{}} in its name",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn write(&mut self, number: usize, report: &Report) -> Result<(), Failure> {
        for Target { path, kind, file } in &mut self.targets {
            let write = |file: &mut OutputFile| match kind {
                Kind::Json => write_json(report, file),
                Kind::Svg => write_svg(report, &self.style, file),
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
        let finish = |Target { path, file, .. }| {
            file.map_or(Ok(()), OutputFile::finish).map_err(unwritable(&path))
        };
        self.targets.into_iter().try_for_each(finish)
    }
}
