//! Calls of earlier releases. Each is a thin wrapper of [`Views`] or of [`Outputs::write_where`].

use std::io::{self, Write};
use std::path::Path;

use crate::{Data, Export, FileKind, OutputError, Outputs, Report, Style, Views};

/// Writes the flat picture of a drawing as SVG.
pub fn write_svg(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    report.write(FileKind::Svg, style, out)
}

/// Writes the flat picture of a drawing as PNG.
pub fn write_png(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    report.write(FileKind::Png, style, out)
}

#[doc(hidden)]
impl Report<'_> {
    pub fn save(&self, path: impl AsRef<Path>, style: &Style) -> io::Result<()> {
        Views::new(self, style, false).save(path.as_ref())
    }

    pub fn data(&self) -> Data<'_> {
        Data::from(*self)
    }

    pub fn write(&self, kind: FileKind, style: &Style, mut out: impl Write) -> io::Result<()> {
        Views::new(self, style, false).write(kind, &mut out)
    }
}

#[doc(hidden)]
impl Outputs<'_> {
    pub fn has(&self, is_wanted: impl Fn(FileKind) -> bool) -> bool {
        self.kinds().into_iter().any(is_wanted)
    }

    pub fn write(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_3d: bool,
    ) -> Result<(), OutputError> {
        self.write_where(|_| true, number, result, is_3d)
    }

    pub fn write_data(&mut self, number: usize, result: &dyn Export) -> Result<(), OutputError> {
        self.write_where(FileKind::is_data, number, result, false)
    }

    pub fn write_json(&mut self, number: usize, result: &dyn Export) -> Result<(), OutputError> {
        self.write_where(|kind| kind == FileKind::Json, number, result, false)
    }

    pub fn write_views(
        &mut self,
        number: usize,
        result: &dyn Export,
        is_3d: bool,
    ) -> Result<(), OutputError> {
        self.write_where(FileKind::is_view, number, result, is_3d)
    }
}
