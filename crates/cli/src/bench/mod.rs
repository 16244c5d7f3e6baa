//! `toroidal bench`: its arguments, and where its results go.

mod calibrate;
mod measure;
mod plots;
mod record;
mod sweep;
mod tables;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, Command, FromArgMatches, value_parser};
use toroidal::bench::{AveragingSolver, Family, Task};
use toroidal::io::{InputFiles, OutputFile};
use toroidal::tasks::{Backend, Drawer, Method, SharedOptions};
use toroidal::{Setting, Status};

use crate::call::Call;
use crate::failure::Failure;
use crate::flags::{offered, one_of};
use crate::terminal::unwritable;
use record::{Machine, Record};

const EXAMPLES: &str = "\
Examples:
  toroidal bench -o before.json
  toroidal bench --task draw --family grid,mesh --size 1000,10000,100000 -o scaling.svg
  toroidal bench census.g6 --task embed --threads 1,2,4
  toroidal bench --task spectrum --backend cpu,gpu --size 100000
  toroidal bench --compare before.json after.json";

#[derive(Args, Clone)]
struct Bench {
    /// Your own graphs, as files or names, in place of the families
    graphs: Vec<PathBuf>,
    /// What is timed [default: each in turn, or draw if graphs or families are given]
    #[arg(long, value_delimiter = ',', value_parser = one_of(Task::NAMES))]
    task: Vec<Task>,
    /// The families of graphs; a bare one is relabelled and has no embedding [default: some that suit the task]
    #[arg(long, value_delimiter = ',', conflicts_with = "graphs", value_parser = one_of(Family::NAMES))]
    family: Vec<Family>,
    /// About how many vertices [default: 1000,10000,100000]
    #[arg(
        long,
        visible_alias = "sizes",
        value_name = "N,...",
        value_delimiter = ',',
        conflicts_with = "graphs"
    )]
    size: Vec<usize>,
    /// The graphs in each call. Every row does the same work: as many graphs as the largest batch
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = value_parser!(u32).range(1..))]
    batch: Vec<u32>,
    /// The methods of draw
    #[arg(long, value_delimiter = ',', default_value = "auto", value_parser = one_of(Method::NAMES))]
    method: Vec<Method>,
    /// The solvers of average [default: neighbours,converge]
    #[arg(long, value_delimiter = ',', value_parser = one_of(AveragingSolver::NAMES))]
    solver: Vec<AveragingSolver>,
    /// The backends of draw, spectrum, growth and average; auto is the CPU, and for average any adapter too
    #[arg(id = "backend", long, value_name = "BACKEND", value_delimiter = ',', default_value = "auto", value_parser = offered(Backend::NAMES))]
    typed_backends: Vec<OsString>,
    #[arg(skip)]
    backend: Vec<Backend>,
    /// The numbers of threads [default: all cores]
    #[arg(id = "threads", long, value_name = "N,...", value_delimiter = ',')]
    typed_threads: Vec<OsString>,
    #[arg(skip)]
    threads: Vec<usize>,
    /// The iterations of a plain solver
    #[arg(long, value_name = "N", default_value_t = 20)]
    sweeps: u32,
    /// The runs that are not timed
    #[arg(long, visible_alias = "warmup", value_name = "N", default_value_t = 1)]
    warm_up: u16,
    /// The runs that are timed
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u16).range(1..))]
    repeats: u16,
    /// Save the run as .json or .csv, or its plots as .svg
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Compare two saved runs, and run nothing
    #[arg(long, num_args = 2, value_names = ["BEFORE.json", "AFTER.json"], conflicts_with_all = ["graphs", "task", "output"])]
    compare: Vec<PathBuf>,
    /// Measure the size from which the GPU pays, and store it for --backend auto
    #[arg(long, conflicts_with_all = ["graphs", "task", "family", "output", "compare"])]
    calibrate: bool,
}

/// What the rows of one run share.
struct Run<'a, W> {
    shared: &'a SharedOptions,
    /// The drawer that holds the GPU, if one is measured.
    gpu: Option<Drawer>,
    record: Record,
    out: &'a mut W,
}

/// The cause of a wrong or missing result.
type AnyError = Box<dyn std::error::Error + Send + Sync>;

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn command() -> Command {
    Bench::augment_args(Command::new("bench"))
        .about("Time the program over sizes, methods, backends and threads")
        .after_help(EXAMPLES)
}

pub(crate) fn run(Call { matches, mut request, mut out }: Call) -> Result<Status, Failure> {
    let mut bench = Bench::from_arg_matches(matches).map_err(Failure::usage)?;
    for text in &bench.typed_backends {
        request.set(Setting::Backend, Some(text))?;
        bench.backend.push(request.shared.options.backend);
    }
    for text in &bench.typed_threads {
        request.set(Setting::Threads, Some(text))?;
        bench.threads.extend(request.shared.threads);
    }
    bench.run(&request.shared, &mut out)
}

impl Bench {
    fn run(
        &self,
        shared: &SharedOptions,
        out: &mut (impl Write + Send),
    ) -> Result<Status, Failure> {
        if let [before, after] = &self.compare[..] {
            let common = tables::compare(
                [&Record::open(before)?, &Record::open(after)?],
                shared.wants_json,
                out,
            )?;
            let refusal = || Failure::new("the two runs have no row in common");
            return if common > 0 { Ok(Status::Answered) } else { Err(refusal()) };
        }
        if self.calibrate {
            return self.calibrate(shared, out);
        }
        let inputs = InputFiles::new(&self.graphs, &shared.reading);
        let create = |path: &PathBuf| match &*extension(path) {
            _ if inputs.has(path) => Err(Failure::usage(format!(
                "{} is also an input; choose another name",
                path.display()
            ))),
            "json" | "csv" | "svg" => OutputFile::create(path).map_err(unwritable(path)),
            _ => Err(Failure::usage(format!(
                "{}: the extension must be .json, .csv or .svg",
                path.display()
            ))),
        };
        let files = self.output.iter().map(create).collect::<Result<Vec<_>, _>>()?;
        let sweeps = self.sweeps_to_run();
        let open_gpu = || {
            let mut options = shared.options.clone();
            options.backend = Backend::Gpu;
            Drawer::new(options)
        };
        let gpu = match self.backend.contains(&Backend::Gpu) {
            true => Some(open_gpu()?),
            false => (self.backend.contains(&Backend::Auto)
                && sweeps.iter().any(|(task, _)| *task == Task::Average))
            .then(|| open_gpu().ok())
            .flatten(),
        };
        let (format, version) = (record::FORMAT.into(), record::VERSION);
        let machine = Machine::this_one(gpu.as_ref().and_then(Drawer::adapter));
        let record = Record { format, version, machine, ..Record::default() };
        if !shared.wants_json {
            tables::write_heading(&record.machine, out)?;
        }
        let mut run = Run { shared, gpu, record, out };
        sweeps.iter().try_for_each(|(task, sweep)| sweep.sweep(*task, &mut run))?;
        if shared.wants_json {
            writeln!(run.out, "{}", serde_json::json!(run.record))?;
        }
        for (path, mut file) in self.output.iter().zip(files) {
            let written = match &*extension(path) {
                "json" => writeln!(file, "{}", serde_json::json!(run.record)),
                "csv" => tables::write_csv(&run.record, &mut file),
                _ => file.write_all(plots::svg(&run.record).map_err(Failure::new)?.as_bytes()),
            };
            written.and_then(|()| file.finish()).map_err(unwritable(path))?;
        }
        let is_open = run.record.rows.iter().any(|row| row.unknown > 0);
        Ok(if is_open { Status::Unknown } else { Status::Answered })
    }
}
