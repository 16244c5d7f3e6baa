//! Writes 3D scenes: a PNG by the window's renderer where there is one, and all else as line art
//! or as a model.

use std::io;

use toroidal::io::{FileKind, OutputFile, Scene, Style};

use crate::failure::tell;

pub(crate) fn write(
    scene: &Scene,
    kind: FileKind,
    style: &Style,
    file: &mut OutputFile,
) -> io::Result<()> {
    let lit = if kind == FileKind::Png { render(scene, style, file) } else { None };
    lit.unwrap_or_else(|| scene.write(kind, style, file))
}

/// `None` if there is no adapter. The user is told so once.
#[cfg(feature = "window")]
fn render(scene: &Scene, style: &Style, file: &mut OutputFile) -> Option<io::Result<()>> {
    use std::sync::LazyLock;
    use toroidal_viewer::Renderer;

    static RENDERER: LazyLock<Option<Renderer>> = LazyLock::new(|| {
        let opened = Renderer::new();
        opened
            .map_err(|cause| tell(format_args!("{cause}; the 3D picture is line art without one")))
            .ok()
    });
    let written = RENDERER.as_ref()?.write_png(scene, style, &crate::interrupt::control(), file);
    Some(written.map_err(io::Error::other))
}

#[cfg(not(feature = "window"))]
fn render(_: &Scene, _: &Style, _: &mut OutputFile) -> Option<io::Result<()>> {
    static TOLD: std::sync::Once = std::sync::Once::new();
    TOLD.call_once(|| tell("this build has no renderer, so the 3D picture is line art"));
    None
}
