//! The roll-up, the averaging or a turn of the torus, as a file that plays in a loop.

use std::io::{self, Write};
use std::path::Path;

use toroidal::graphs::{Control, Drawing, Point, Subject, Table, Vertex};
use toroidal::io::{Camera, Scene, Style};
use toroidal_figure::unstable::SceneView;
use toroidal_gpu::unstable::Live;

use super::{GpuScene, Renderer};
use crate::Error;

const DEFAULT_SIZE: [u32; 2] = [640, 480];
/// A frame is held whole in memory.
const LONGEST_SIDE: u32 = 4096;
/// In hundredths of a second: how long a frame is shown, and the first and last of a motion that ends.
const DELAYS: [u16; 2] = [5, 100];

/// What moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// The flat sheet rolls up into the torus.
    Roll,
    /// The vertices move to the means of their neighbours, or of their faces.
    Averaging,
    /// The camera goes once round.
    Turn,
}

/// The kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnimationKind {
    /// GIF, which plays nearly everywhere, in 256 colours.
    Gif,
    /// Animated PNG, in full colour.
    Png,
}

/// What to record. Make one with [`new`](Self::new), and change fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Animation {
    /// What moves.
    pub motion: Motion,
    /// The kind of file.
    pub kind: AnimationKind,
    /// The number of frames, of which twenty are shown in a second. At least 2 are made.
    pub frames: u16,
    /// Whether averaging goes through the dual.
    pub through_dual: bool,
}

impl AnimationKind {
    /// The kind that the extension of `path` selects.
    pub fn of(path: &Path) -> io::Result<Self> {
        match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
            "gif" => Ok(Self::Gif),
            "png" | "apng" => Ok(Self::Png),
            _ => Err(io::Error::other("the extension of an animation must be .gif, .png or .apng")),
        }
    }
}

impl Animation {
    /// Three seconds of `motion`.
    pub fn new(motion: Motion, kind: AnimationKind) -> Self {
        Self { motion, kind, frames: 60, through_dual: false }
    }

    fn delay(&self, frame: u16) -> u16 {
        let is_an_end = frame == 0 || frame + 1 == self.frames;
        DELAYS[usize::from(is_an_end && self.motion != Motion::Turn)]
    }
}

/// Averaging, with the offsets of the vertices before and after its last iteration.
struct Averaging {
    live: Live,
    offsets: [Table<Vertex, Point>; 2],
}

impl Averaging {
    /// `start` at this share of the animation. Time runs ever faster, as the moves grow ever smaller.
    fn at(&mut self, start: &Drawing, share: f64) -> Result<Drawing, Error> {
        let time = (1.0 + self.live.length() as f64).powf(share) - 1.0;
        let missing = (time.ceil() as u64).saturating_sub(self.live.done());
        if missing > 0 {
            for (count, offsets) in [missing - 1, 1].into_iter().zip(&mut self.offsets) {
                self.live.advance(count.try_into().unwrap_or(u32::MAX))?;
                *offsets = self.live.offsets()?;
            }
        }
        let ([before, after], left) = (&self.offsets, time.ceil() - time);
        Ok(start.moved(|v| [0, 1].map(|i| after[v][i] + left * (before[v][i] - after[v][i]))))
    }
}

impl Renderer {
    /// Writes an animation of `scene`, which shows `drawing` of `subject`. Its size is that which `style`
    /// gives, or else 640 by 480.
    pub fn write_animation(
        &self,
        (subject, drawing, scene): (&Subject, &Drawing, &Scene),
        animation: Animation,
        style: &Style,
        control: &Control,
        out: impl Write,
    ) -> Result<(), Error> {
        let size = style.pixels().unwrap_or(DEFAULT_SIZE);
        if !size.iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
            let cause = format!("each side of an animation has from 1 to {LONGEST_SIDE} pixels");
            return Err(Error::TooLarge(cause));
        }
        let animation = Animation { frames: animation.frames.max(2), ..animation };
        let mut gpu_scene = GpuScene::new(self, scene.clone(), false)?;
        let first = SceneView::new(scene.as_ref(), style, size.map(f64::from)).camera;
        let mut averaging = None;
        if animation.motion == Motion::Averaging {
            let live = Live::new(self.gpu(), drawing, animation.through_dual, true)?;
            let still = Table::filled(drawing.positions().len(), [0.0; 2]);
            averaging = Some(Averaging { live, offsets: [still.clone(), still] });
        }
        let frame = |index: u16| {
            control.report("animating", Some(f64::from(index) / f64::from(animation.frames)));
            let (share, mut style) =
                (f64::from(index) / f64::from(animation.frames - 1), style.clone());
            if let Some(averaging) = &mut averaging {
                let moved = averaging.at(drawing, share)?;
                // Faces are tinted only where the exact test finds no crossing.
                let certificate = moved.certify_crossing_free();
                let scene = Scene::on_torus(subject, &moved, certificate.as_ref(), &style)
                    .seen_like(Some(scene));
                gpu_scene = GpuScene::new(self, scene, false)?;
            } else if animation.motion == Motion::Roll {
                style.torus.roll = share * share * (3.0 - 2.0 * share);
            } else {
                // The last frame is one step before the first, and all are at one scale.
                let azimuth =
                    first.azimuth + 360.0 * f64::from(index) / f64::from(animation.frames);
                let mut camera: Camera = first;
                camera.fitted_at.get_or_insert([first.azimuth, first.elevation]);
                camera.azimuth = azimuth;
                style.camera = Some(camera);
            }
            let mut pixels = Vec::new();
            control.check()?;
            self.bands(&gpu_scene, &style, size, &Control::default(), |band| {
                pixels.write_all(band)
            })?;
            Ok(pixels)
        };
        match animation.kind {
            AnimationKind::Gif => write_gif(animation, size, frame, out),
            AnimationKind::Png => write_png(animation, size, frame, out),
        }
    }
}

fn write_gif(
    animation: Animation,
    size: [u32; 2],
    mut pixels_of: impl FnMut(u16) -> Result<Vec<u8>, Error>,
    out: impl Write,
) -> Result<(), Error> {
    /// One pixel in so many is used to choose the colours.
    const SAMPLING: i32 = 5;
    let [width, height] = size.map(|side| side as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
    for index in 0..animation.frames {
        let mut frame =
            gif::Frame::from_rgba_speed(width, height, &mut pixels_of(index)?, SAMPLING);
        (frame.delay, frame.dispose) = (animation.delay(index), gif::DisposalMethod::Background);
        encoder.write_frame(&frame).map_err(io::Error::other)?;
    }
    encoder.into_inner().map_err(io::Error::other)?;
    Ok(())
}

fn write_png(
    animation: Animation,
    [width, height]: [u32; 2],
    mut pixels_of: impl FnMut(u16) -> Result<Vec<u8>, Error>,
    out: impl Write,
) -> Result<(), Error> {
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(animation.frames.into(), 0).map_err(io::Error::from)?;
    let mut writer = encoder.write_header().map_err(io::Error::from)?;
    for index in 0..animation.frames {
        writer.set_frame_delay(animation.delay(index), 100).map_err(io::Error::from)?;
        writer.write_image_data(&pixels_of(index)?).map_err(io::Error::from)?;
    }
    Ok(writer.finish().map_err(io::Error::from)?)
}
