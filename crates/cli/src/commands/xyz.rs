//! `toroidal xyz`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use toroidal::io::{Data, Reader, XyzReport};
use toroidal::xyz::{Construction, Error, Goal, Layout, Method, Surface, Surfaces, connected_sum};
use toroidal::{Control, Drawer, Stopped, Subject, Vertex};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status};
use crate::looks::Looks;
use crate::outputs::Outputs;
use crate::tally::Tally;
use crate::{summary, watch};

const VERDICTS: [&str; 3] = ["xyz", "not-xyz", "unknown"];
/// All surfaces are counted, and so many are listed.
const MOST_LISTED: usize = 1000;

#[derive(Args)]
pub(crate) struct Xyz {
    /// Count and list the labelled surfaces; -o then draws each, to a file with {} or on one sheet
    #[arg(long)]
    all: bool,
    /// Write the points, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// How surfaces are sought
    #[arg(long, default_value = "auto", value_parser = one_of(Method::NAMES))]
    method: Method,
    /// Look for the layout with the fewest crossings, or the least volume
    #[arg(long, visible_alias = "optimise", value_name = "GOAL", value_parser = one_of(Goal::NAMES))]
    optimize: Option<Goal>,
    /// First make another graph from the given one; several are applied in order
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = one_of(Construction::NAMES))]
    construct: Vec<Construction>,
    /// Then take the connected sum with this xyz graph, at the first vertex of each
    #[arg(long, value_name = "GRAPH")]
    sum: Vec<PathBuf>,
    /// Draw a surface that is a torus or a sphere in the flat cell, with its faces in three colours
    #[arg(long)]
    flat: bool,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = VERDICTS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    looks: Looks,
}

/// What was found out about one graph.
struct Study {
    subject: Subject,
    ply: Option<usize>,
    listed: Vec<Surface>,
    count: u64,
    /// That of the first surface, and whether it is proved best.
    layout: Option<(Layout, bool)>,
    is_decided: bool,
    reason: Option<String>,
}

impl Xyz {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = Outputs::new(&self.output, self.looks.style(), self.all)?;
        let summand = |path| {
            first_surface(&Reader::open(path, shared.limits())?.first()?, &shared.control())
                .map_err(Failure::new)
        };
        let summands = self.sum.iter().map(summand).collect::<Result<Vec<_>, Failure>>()?;
        let batches = self.input.batches(shared, true, &self.keep)?;
        let mut tally = Tally::new(&VERDICTS, &self.keep, shared, &batches, out)?;
        let (mut surfaces, mut drawn) = (0, 0);
        let has_views = outputs.has(|kind| kind.is_picture() || kind.is_model());
        for batch in batches {
            let batch = batch?;
            let studies: Vec<_> = batch
                .subjects
                .par_iter()
                .map(|subject| self.study(subject, &summands, shared))
                .collect();
            watch::check()?;
            for (index, study) in studies.into_iter().enumerate() {
                let study = study.map_err(|cause| Failure::new(batch.about(index, cause)))?;
                let (report, number) = (self.report(&study), batch.numbers[index]);
                surfaces += study.count;
                if !tally.add(report.verdict(), &batch, index, out)? {
                    continue;
                }
                if shared.json {
                    report.write_json(&mut *out)?;
                } else if tally.describes(&batch) {
                    describe(&report, out)?;
                }
                outputs.write_json(number, |file| report.write_json(file))?;
                let on_surface = report.found.map(|(surface, _)| surface.subject(&study.subject));
                outputs.write_data(
                    number,
                    &Data::new(on_surface.as_ref().unwrap_or(&study.subject)),
                )?;
                for (place, surface) in
                    study.listed.iter().enumerate().filter(|_| has_views && study.is_decided)
                {
                    drawn += 1;
                    let layout = match &study.layout {
                        Some((layout, _)) if place == 0 => layout.clone(),
                        _ => self.lay_out(surface, shared, &shared.control()).0,
                    };
                    let one = XyzReport::new(&study.subject, Some((surface, &layout)));
                    self.picture(
                        &one,
                        if self.all { drawn } else { number },
                        &mut outputs,
                        shared,
                    )?;
                }
            }
            out.flush()?;
        }
        outputs.finish()?;
        Ok(tally.finish(self.all.then(|| format!("surfaces: {surfaces}")), out)?)
    }

    fn build(
        &self,
        study: &mut Study,
        summands: &[Surface],
        shared: &Shared,
        control: &Control,
    ) -> Result<(), Error> {
        for construction in &self.construct {
            let made = construction.apply(&study.subject, shared.max_size, control)?;
            (study.subject, study.ply) =
                (made.subject, made.ply.map(|ply| ply * study.ply.unwrap_or(1)));
        }
        for summand in summands {
            let sum = connected_sum([
                (&first_surface(&study.subject, control)?, Vertex(0)),
                (summand, Vertex(0)),
            ])?;
            (study.subject, study.ply) = (sum.subject(&sum.graph().clone().into()), None);
        }
        Ok(())
    }

    fn study(
        &self,
        subject: &Subject,
        summands: &[Surface],
        shared: &Shared,
    ) -> Result<Study, Error> {
        let control = shared.control();
        let mut study = Study {
            subject: subject.clone(),
            ply: None,
            listed: Vec::new(),
            count: 0,
            layout: None,
            is_decided: false,
            reason: Some(Stopped.to_string()),
        };
        match self.build(&mut study, summands, shared, &control) {
            Err(Error::Stopped(_)) => return Ok(study),
            built => built?,
        }
        if self.method == Method::Given && Surface::given(&study.subject).is_none() {
            return Err(Error::Unfit("--method given needs a graph that comes with faces, points or three colours of edge".into()));
        }
        let mut surfaces = Surfaces::new(&study.subject, self.method, &control);
        for surface in surfaces.by_ref().take(if self.all { usize::MAX } else { 1 }) {
            let Ok(surface) = surface else { return Ok(study) };
            study.count += 1;
            study.listed.extend((study.listed.len() < MOST_LISTED).then_some(surface));
        }
        let is_free =
            self.optimize.is_none() && matches!(self.method, Method::Auto | Method::Given);
        let given = Layout::given(&study.subject).filter(|_| is_free).map(|layout| (layout, false));
        study.layout = study
            .listed
            .first()
            .map(|surface| given.unwrap_or_else(|| self.lay_out(surface, shared, &control)));
        let obstacle = surfaces.obstacle().filter(|_| study.count == 0);
        study.reason =
            obstacle.map(|obstacle| obstacle.describe(&study.subject.graph, &study.subject.labels));
        study.is_decided = true;
        Ok(study)
    }

    fn lay_out(&self, surface: &Surface, shared: &Shared, control: &Control) -> (Layout, bool) {
        let optimum = self.optimize.map(|goal| surface.optimise(goal, shared.seed, control));
        optimum.map_or_else(
            || (surface.layout(), false),
            |optimum| (optimum.layout, optimum.is_proved),
        )
    }

    fn report<'a>(&self, study: &'a Study) -> XyzReport<'a> {
        let layout = study.layout.as_ref();
        let mut report = XyzReport::new(
            &study.subject,
            study.listed.first().zip(layout.map(|(layout, _)| layout)),
        );
        report.is_decided |= study.is_decided && study.count == 0;
        (report.reason, report.ply) = (study.reason.as_deref(), study.ply);
        report.optimised = self.optimize.zip(layout.map(|&(_, is_proved)| is_proved));
        report.surfaces = self.all.then_some((study.count, &study.listed));
        report
    }

    fn picture(
        &self,
        report: &XyzReport,
        number: usize,
        outputs: &mut Outputs,
        shared: &Shared,
    ) -> Result<(), Failure> {
        let Some(((surface, _), scene)) = report.found.zip(report.scene()) else { return Ok(()) };
        if !self.flat {
            return outputs.write_scene(number, || scene.clone());
        }
        let subject = surface.subject(report.subject);
        let outcome = Drawer::new(shared.options())?.draw(&subject)?;
        match &outcome.reason {
            Some(reason) if !outcome.certificate.is_crossing_free() => {
                Err(Failure::new(format!("--flat cannot draw it: {reason}")))
            }
            _ => outputs.write_views(number, &outcome.report(&subject), false),
        }
    }
}

fn first_surface(subject: &Subject, control: &Control) -> Result<Surface, Error> {
    let name = subject.name.as_deref().unwrap_or("one of them");
    let none = || Error::Unfit(format!("a connected sum needs xyz graphs, and {name} is none"));
    Surfaces::new(subject, Method::Auto, control).next().transpose()?.ok_or_else(none)
}

fn kind(surface: &Surface) -> String {
    let ([x, y, z], sides) =
        (surface.face_counts(), if surface.is_orientable() { "" } else { "not " });
    format!("Euler characteristic {}, {sides}orientable, {x}+{y}+{z} faces", surface.euler())
}

fn describe(report: &XyzReport, out: &mut impl Write) -> io::Result<()> {
    summary::headline(report.subject, report.verdict(), report.reason, out)?;
    report.ply.iter().try_for_each(|ply| writeln!(out, "ply of the cover: {ply}"))?;
    if let Some((surface, layout)) = report.found {
        let ([x, y, z], crossings) =
            (layout.size(), summary::counted(layout.crossings(), "crossing", "crossings"));
        writeln!(out, "surface: {}", kind(surface))?;
        writeln!(out, "points (checked): {x}×{y}×{z}, volume {}, {crossings}", layout.volume())?;
    }
    if let Some((goal, is_proved)) = report.optimised {
        let what = if goal == Goal::Volume { "volume" } else { "number of crossings" };
        let claim = if is_proved {
            "proved least for this surface"
        } else {
            "the least found, and not proved least"
        };
        writeln!(out, "the {what} is {claim}")?;
    }
    let Some((count, listed)) = report.surfaces else { return Ok(()) };
    writeln!(
        out,
        "labelled surfaces: {}{count}",
        if report.is_decided { "" } else { "at least " }
    )?;
    listed.iter().take(20).try_for_each(|surface| writeln!(out, "  {}", kind(surface)))
}
