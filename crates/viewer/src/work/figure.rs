//! The flat figure, just as a file would have it, and the settings that shape it.

use std::io::Cursor;

use egui::ColorImage;
use toroidal::Setting;
use toroidal::io::{CellShape, FileKind, Style};
use toroidal::tasks::{AnnotationOptions, Drawer, SurfaceChoice};

use super::Workbench;
use super::task::{BackgroundTask, TaskError};

/// No side of the preview has more pixels.
const MOST_SIDE: usize = 2048;

#[derive(Default)]
pub(crate) struct FigurePreview {
    /// A picture that the window has not taken yet.
    pub(crate) new_image: Option<ColorImage>,
    /// The revision and the style of the last picture that was begun.
    begun: Option<(u64, Style)>,
    task: Option<BackgroundTask<(ColorImage, Vec<String>)>>,
}

impl FigurePreview {
    /// Whether `style` has a choice that only the flat figure shows.
    pub(super) fn is_asked_for(style: &Style) -> bool {
        style.cell != CellShape::Auto || style.shift.is_some() || style.paper.is_some()
    }
}

fn decoded(png: &[u8]) -> Result<ColorImage, TaskError> {
    let mut reader =
        png::Decoder::new_with_limits(Cursor::new(png), png::Limits { bytes: usize::MAX })
            .read_info()?;
    let mut bytes = vec![0; reader.output_buffer_size().ok_or("the figure is too large to show")?];
    let frame = reader.next_frame(&mut bytes)?;
    let (size, pixels) = ([frame.width as usize, frame.height as usize], bytes.as_chunks::<4>().0);
    // Each pixel is the mean of a square of those of the file.
    let step = size[0].max(size[1]).div_ceil(MOST_SIDE);
    let [width, height] = size.map(|side| side.div_ceil(step));
    let mean = |at: usize| {
        let [columns, rows] = [(at % width, size[0]), (at / width, size[1])]
            .map(|(own, side)| own * step..side.min((own + 1) * step));
        let square = || rows.clone().flat_map(|row| &pixels[row * size[0]..][columns.clone()]);
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            (square().map(|own| usize::from(own[channel])).sum::<usize>() / square().count()) as u8
        });
        egui::Color32::from_rgb(red, green, blue)
    };
    Ok(ColorImage::new([width, height], (0..width * height).map(mean).collect()))
}

impl Workbench {
    /// Makes the picture anew, if it is out of date.
    pub(super) fn poll_figure(&mut self) {
        let Some(mut preview) = self.figure.take() else { return };
        if let Some(ended) = preview.task.as_ref().and_then(BackgroundTask::finished) {
            preview.task = None;
            match ended {
                Ok((image, notes)) if notes.is_empty() => preview.new_image = Some(image),
                Ok((image, notes)) => {
                    (preview.new_image, self.notice) = (Some(image), Some(notes.join("; ")))
                }
                Err(cause) => self.fail(cause),
            }
        }
        let wanted = Some((self.revision, self.style.clone()));
        if preview.task.is_none()
            && preview.begun != wanted
            && let Some(snapshot) = self.snapshot(self.style.clone(), None)
        {
            preview.begun = wanted;
            preview.task =
                Some(BackgroundTask::spawn("making the figure", &self.waker, move |control| {
                    snapshot.with_flat_views(control, |views| {
                        let mut png = Vec::new();
                        views.write(FileKind::Png, &mut png)?;
                        Ok((decoded(&png)?, views.notes(FileKind::Png)))
                    })
                }));
        }
        self.figure = Some(preview);
    }

    /// Takes a setting of pictures as the command does. A mark or a name is added to the others.
    pub(crate) fn set_for_pictures(&mut self, setting: Setting, text: &str) {
        let mut request = self.request();
        request.shared.style = self.style.clone();
        if let Err(cause) = request.set(setting, Some(text.trim().as_ref())) {
            return self.fail(cause);
        }
        (self.style, self.error) = (request.shared.style, None);
        let wanted = request.shared.annotation;
        if wanted != AnnotationOptions::default() {
            self.annotate(wanted, |_| {}, |_| {});
        }
    }

    /// Takes all marks and names away.
    pub(crate) fn clear_marks(&mut self) {
        self.annotate(
            AnnotationOptions::default(),
            |old| (old.marks, old.names) = Default::default(),
            |_| {},
        );
    }

    /// Draws a planar graph in the plane, and shows that with no cell.
    pub(super) fn draw_in_plane(&mut self) {
        let (Some(subject), mut wanted) = (self.subject(), self.surface.clone()) else { return };
        wanted.surface = SurfaceChoice::Plane;
        self.choose_surface(SurfaceChoice::Torus);
        let work = move |request: toroidal::Request| {
            let result =
                Drawer::new(request.shared.options)?.draw_on_surface(&*subject, &wanted)?;
            Ok(result.on_torus().ok_or("nothing was drawn in the plane")?.clone())
        };
        self.start("drawing", work, |own, result| {
            own.adopt(result.into(), false);
            (own.style.cell, own.figure) = (CellShape::None, Some(FigurePreview::default()));
        });
    }

    /// Draws the graph afresh, by the edges of these generators or with `None` by all.
    pub(crate) fn lay_out_by(&mut self, generators: Option<&str>) {
        self.shared.options.layout_by = generators.map(String::from);
        self.redraw();
        // The next graph has other generators.
        self.shared.options.layout_by = None;
    }
}
