//! `toroidal draw --animate`.

use std::io::Write;

use clap::Args;
use toroidal::io::{OutputFile, write_json};
use toroidal::{Averaging, Drawer, Method};
use toroidal_viewer::{Animation, AnimationKind, Motion, Renderer};

use super::DrawCommand;
use crate::arguments::{Shared, one_of};
use crate::failure::{Failure, Status};
use crate::interrupt;
use crate::terminal::unwritable;

const MOTIONS: &[(&str, Motion)] =
    &[("roll", Motion::Roll), ("averaging", Motion::Averaging), ("turn", Motion::Turn)];

#[derive(Args)]
pub(super) struct AnimationOptions {
    /// Write an animation of the torus in 3D, as .gif or .png
    #[arg(long, value_name = "MOTION", value_parser = one_of(MOTIONS), requires = "output", conflicts_with_all = ["all", "keep"])]
    pub(super) animate: Option<Motion>,
    /// Its number of frames, of which twenty make a second [default: 60]
    #[arg(long, value_name = "N", requires = "animate", value_parser = clap::value_parser!(u16).range(2..=2000))]
    frames: Option<u16>,
}

impl DrawCommand {
    pub(super) fn run_animation(
        &self,
        motion: Motion,
        shared: &Shared,
        out: &mut impl Write,
    ) -> Result<Status, Failure> {
        if self.methods.surface(shared)?.is_some() {
            return Err(Failure::usage("--animate is for --surface torus"));
        }
        let mut files = Vec::new();
        for path in &self.output {
            let kind = AnimationKind::of(path)
                .map_err(|cause| Failure::usage(format!("{}: {cause}", path.display())))?;
            files.push((path, kind, OutputFile::create(path).map_err(unwritable(path))?));
        }
        let (renderer, mut options) =
            (Renderer::new().map_err(Failure::new)?, self.methods.options(shared));
        let batches = self
            .input
            .batches(shared, self.input.reading.options(shared, !options.is_spectral()), &[])?
            .noting_weights(options.clone());
        let mut batches =
            batches.annotating(self.methods.annotation(&self.style), options.clone())?;
        let batch = batches.next().transpose()?.filter(|batch| batch.is_single);
        let batch = batch.ok_or_else(|| Failure::usage("--animate takes one graph"))?;
        let subject = &batch.subjects[0];
        if let Some(cycles) = &self.methods.automorphism {
            options.automorphism = Some(subject.parse_permutation(cycles).map_err(Failure::new)?);
        }
        // A drawing that has been averaged would stand still.
        if motion == Motion::Averaging && subject.drawing.is_none() {
            options.iterations.get_or_insert(0);
            if options.method == Method::Auto && !options.is_spectral() {
                options.method = Method::Reduction;
            }
        }
        let through_dual = options.averaging == Averaging::Dual;
        let result =
            Drawer::new(options)?.draw(subject).map_err(|cause| batch.failure(0, cause))?;
        let (report, style) = (result.report(subject), self.style.style());
        let shown = (subject, &result.drawing, &report.scene(&style));
        for (path, kind, mut file) in files {
            let mut animation = Animation::new(motion, kind);
            animation.frames = self.animation.frames.unwrap_or(animation.frames);
            animation.through_dual = through_dual;
            let written = renderer.write_animation(
                shown,
                animation,
                &style,
                &interrupt::control(),
                &mut file,
            );
            interrupt::check()?;
            written
                .map_err(std::io::Error::other)
                .and_then(|()| file.finish())
                .map_err(unwritable(path))?;
        }
        if shared.json {
            write_json(&report, out)?;
        } else {
            writeln!(out, "{result}")?;
        }
        Ok(Status::Answered)
    }
}
