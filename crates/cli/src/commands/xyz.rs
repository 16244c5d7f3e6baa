//! `toroidal xyz`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use toroidal::io::{Export, FileKind, InputFiles, Outputs, Reader};
use toroidal::xyz::{Construction, Goal, XyzMethod};
use toroidal::{Drawer, XyzOptions, XyzResult, XyzVerdict};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status};
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;
use crate::tally::Tally;
use crate::terminal::Terminal;

const VERDICTS: [&str; 3] = ["xyz", "not-xyz", "unknown"];

#[derive(Args)]
pub(crate) struct XyzCommand {
    /// Count and list the labelled surfaces; -o then draws each, to a file with {} or on one sheet
    #[arg(long)]
    all: bool,
    /// Write the points, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// How surfaces are sought
    #[arg(long, default_value = "auto", value_parser = one_of(XyzMethod::NAMES))]
    method: XyzMethod,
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
    style: StyleOptions,
}

impl XyzCommand {
    pub(crate) fn request(&self, shared: &Shared) -> Result<Request, Failure> {
        let task = Task::Xyz { wanted: self.options(shared)?, flat: self.flat };
        Ok(Request::new(task, shared)
            .reading(&self.input, shared, true)
            .styled(&self.style, !self.flat))
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let sources = self.sum.iter().chain([&self.input.graph]);
        let inputs = InputFiles::new(sources, &self.input.reading.options(shared, false));
        let mut outputs =
            Outputs::new(&self.output, self.style.style(), self.all, &Terminal)?.sparing(inputs)?;
        let wanted = self.options(shared)?;
        let batches =
            self.input.batches(shared, self.input.reading.options(shared, true), &self.keep)?;
        let batches = batches.annotating(self.style.annotation(), shared.options())?;
        let mut tally = Tally::new(&VERDICTS, &self.keep, shared, &batches, out)?;
        let drawer =
            if self.flat { Drawer::new(shared.options()) } else { shared.drawer_on_cpu() }?;
        let (mut surfaces, mut drawn) = (0, 0);
        for batch in batches {
            let batch = batch?;
            let results = batch.answers(|subject| drawer.xyz(subject, &wanted));
            for (index, result) in results.into_iter().enumerate() {
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                surfaces += result.surface_count.unwrap_or(0);
                if !tally.add(result.verdict.as_str(), &batch, index, out)? {
                    continue;
                }
                if shared.json {
                    result.write_json(out)?;
                } else if tally.describes(&batch) {
                    writeln!(out, "{result}")?;
                }
                let number = batch.numbers[index];
                outputs.write_json(number, &result)?;
                let has_maps = self.all && result.verdict == XyzVerdict::Xyz;
                if !has_maps {
                    outputs.write_data(number, &result)?;
                }
                let is_each_wanted = outputs.has(|kind| kind != FileKind::Json);
                let count = if is_each_wanted { result.surfaces.len() } else { 0 };
                for (place, one) in
                    (0..count).filter_map(|place| drawer.xyz_surface(&result, place)).enumerate()
                {
                    drawn += 1;
                    if has_maps {
                        outputs.write_one_of_maps(drawn, &one, place == 0)?;
                    }
                    if outputs.has(FileKind::is_view) {
                        self.show(
                            &one,
                            if self.all { drawn } else { number },
                            &drawer,
                            &mut outputs,
                        )?;
                    }
                }
            }
            out.flush()?;
        }
        outputs.finish()?;
        Ok(tally.finish(self.all.then(|| format!("surfaces: {surfaces}")), out)?)
    }

    fn options(&self, shared: &Shared) -> Result<XyzOptions, Failure> {
        let mut wanted = XyzOptions::default();
        wanted.method = self.method;
        wanted.all = self.all;
        wanted.optimise = self.optimize;
        wanted.constructions.clone_from(&self.construct);
        wanted.size_limit = shared.max_size;
        for path in &self.sum {
            let summand = Reader::open(path, shared.limits())?.first()?;
            wanted.add_summand(&summand, &shared.control.within(shared.time_limit))?;
        }
        Ok(wanted)
    }

    /// Writes the pictures and models of one surface.
    fn show(
        &self,
        one: &XyzResult,
        number: usize,
        drawer: &Drawer,
        outputs: &mut Outputs,
    ) -> Result<(), Failure> {
        let Some(map) = self.flat.then(|| one.on_surface()).flatten() else {
            return Ok(outputs.write_views(number, one, true)?);
        };
        let flat = drawer.draw(map)?;
        match flat.reason().filter(|_| !flat.certificate.is_crossing_free()) {
            Some(reason) => Err(Failure::new(format!("--flat cannot draw it: {reason}"))),
            None => Ok(outputs.write_views(number, &flat.report(map), false)?),
        }
    }
}
