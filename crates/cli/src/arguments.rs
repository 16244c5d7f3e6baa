//! The command line, and the options that several commands share.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use toroidal::io::{
    Format, InputFiles, OutputError, Outputs, ReadError, ReadOptions, Reader, Style,
};
use toroidal::{
    AnnotationOptions, Averaging, Backend, Control, Crossover, DEFAULT_SIZE_LIMIT, Drawer, Method,
    Options, Prefer, SurfaceChoice, SurfaceOptions,
};

use crate::batches::Batches;
use crate::failure::{Failure, tell};
use crate::style_options::StyleOptions;
use crate::terminal::Terminal;
use crate::{commands, examples};

/// Draws graphs on the torus, certified free of crossings.
#[derive(Parser)]
#[command(name = "toroidal", version, after_help = examples::ALL)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) shared: Shared,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Draw a graph on the torus
    #[command(after_help = examples::DRAW)]
    Draw(commands::DrawCommand),
    /// Decide exactly whether a graph embeds on the torus
    #[command(after_help = examples::EMBED)]
    Embed(commands::EmbedCommand),
    /// Find the least genus of a graph, or its least number of crosscaps
    #[command(after_help = examples::GENUS)]
    Genus(commands::GenusCommand),
    /// List the lowest or highest eigenvalues of the Laplacian, or draw from their eigenvectors
    #[command(after_help = examples::SPECTRUM)]
    Spectrum(commands::SpectrumCommand),
    /// List the rotational planes that draw --planes chooses from
    #[command(after_help = examples::PLANES)]
    Planes(commands::PlanesCommand),
    /// Find a bendless orthogonal drawing of a cubic graph in 3D
    #[command(after_help = examples::XYZ)]
    Xyz(commands::XyzCommand),
    /// Draw a digraph on the torus so that every arc rises
    #[command(after_help = examples::UPWARD)]
    Upward(commands::UpwardCommand),
    /// Open a window that shows the torus in 3D, and work on the drawing
    #[command(after_help = examples::VIEW)]
    View(commands::ViewCommand),
    /// Test a saved drawing: for crossings, that each arc of an upward one rises, or that tiles fit
    #[command(after_help = examples::CHECK)]
    Check(commands::CheckCommand),
    /// Write graphs or drawings in another format
    #[command(after_help = examples::CONVERT)]
    Convert(commands::ConvertCommand),
    /// Time the program over sizes, methods, backends and threads
    #[command(after_help = examples::BENCH)]
    Bench(crate::bench::Bench),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions(commands::CompletionsCommand),
    /// Print the manual page
    #[command(after_help = examples::MAN)]
    Man,
}

impl Command {
    /// Whether it was asked to write files, besides what it prints.
    pub(crate) fn writes_files(&self) -> bool {
        match self {
            Self::Draw(own) => !own.output.is_empty(),
            Self::Embed(own) => !own.output.is_empty(),
            Self::Spectrum(own) => !own.output.is_empty(),
            Self::Xyz(own) => !own.output.is_empty(),
            Self::Upward(own) => !own.output.is_empty(),
            Self::Convert(own) => !own.output.is_empty(),
            Self::Bench(own) => own.writes_files(),
            _ => false,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Shared {
    /// Print one JSON object a line, one for each graph
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// What runs the eigensolver, the averaging and the stress layout
    #[arg(long, global = true, default_value = "auto", value_parser = one_of(Backend::NAMES))]
    pub(crate) backend: Backend,
    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// The seed of all random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// The time for each graph, after which its verdict is unknown
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// The most vertices plus edges of one graph
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_SIZE_LIMIT)]
    pub(crate) max_size: u64,
    /// How deep DOT, GML and GraphML may nest
    #[arg(long, global = true, value_name = "N", default_value_t = ReadOptions::default().depth_limit)]
    max_depth: usize,
    /// How many times its size a gzip stream may unpack to
    #[arg(long, global = true, value_name = "N", default_value_t = ReadOptions::default().ratio_limit)]
    max_ratio: u64,
    /// What stops the work, and hears of its progress.
    #[arg(skip)]
    pub(crate) control: Control,
}

/// What `bench --calibrate` has stored.
static STORED: LazyLock<Option<Crossover>> = LazyLock::new(|| {
    let path = Crossover::path()?;
    let passed_over = |cause: &_| tell(format_args!("{} is passed over: {cause}", path.display()));
    Crossover::load(&path).inspect_err(passed_over).ok().flatten()
});

impl Shared {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.backend = self.backend;
        options.crossover = (self.backend == Backend::Auto).then(|| STORED.clone()).flatten();
        options.seed = self.seed;
        options.time_limit = self.time_limit;
        options.control = self.control.clone();
        options
    }

    pub(crate) fn limits(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.size_limit, options.depth_limit, options.ratio_limit) =
            (self.max_size, self.max_depth, self.max_ratio);
        options
    }

    /// For a command that averages nothing, and so needs no GPU whatever `--backend` says.
    pub(crate) fn drawer_on_cpu(&self) -> Result<Drawer, toroidal::Error> {
        self.drawer_after(Duration::ZERO)
    }

    /// The same, for a graph that has `spent` some of its time.
    pub(crate) fn drawer_after(&self, spent: Duration) -> Result<Drawer, toroidal::Error> {
        let mut options = self.options();
        // Only a limit of 0 may become 0, since that gets no overtime.
        options.time_limit = self
            .time_limit
            .map(|limit| limit.saturating_sub(spent).max(limit.min(Duration::from_nanos(1))));
        options.backend = Backend::Cpu;
        Drawer::new(options)
    }
}

#[derive(Args)]
pub(crate) struct Input {
    /// A file, - for standard input, or a name such as heawood, K3,3, grid:6,4 or g6:F~~~w
    pub(crate) graph: PathBuf,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Reading {
    /// The format of the input [default: told from its content]
    #[arg(long, value_parser = one_of(Format::NAMES))]
    format: Option<Format>,
    /// Take only the graph of a map or a saved drawing
    #[arg(long)]
    ignore_embedding: bool,
    /// Drop loops, and all but the first of parallel edges
    #[arg(long)]
    simplify: bool,
    /// Take only the component with the most vertices
    #[arg(long)]
    largest_component: bool,
    /// Take each edge as an arc from its first end to its second
    #[arg(long)]
    directed: bool,
    /// Take only the graphs whose index, counted from 0, is R mod M
    #[arg(long, value_name = "R/M", default_value = "0/1", hide_default_value = true, value_parser = shard)]
    shard: [usize; 2],
    /// Label the elements of a group with shortest words in its generators
    #[arg(long)]
    pub(crate) words: bool,
    /// Take the Schreier graph of the subgroup that these words generate, as in "a^2,b"
    #[arg(long, value_name = "WORDS")]
    subgroup: Option<String>,
    /// Leave apart the vertices of a mesh that stand at one point
    #[arg(long)]
    keep_seams: bool,
}

impl Reading {
    pub(crate) fn options(&self, shared: &Shared, needs_embedding: bool) -> ReadOptions {
        let mut options = shared.limits();
        (options.format, options.shard) = (self.format, self.shard);
        options.ignore_embedding = self.ignore_embedding || !needs_embedding;
        (options.simplify, options.directed, options.words) =
            (self.simplify, self.directed, self.words);
        (options.subgroup, options.keep_seams) = (self.subgroup.clone(), self.keep_seams);
        options.largest_component = self.largest_component;
        options
    }
}

impl Input {
    /// The file of the graphs, if they come from one.
    pub(crate) fn file(&self, shared: &Shared) -> InputFiles {
        InputFiles::new([&self.graph], &self.reading.options(shared, false))
    }

    /// The files of `-o`, with `sheets` if a picture may hold many drawings.
    pub(crate) fn outputs(
        &self,
        shared: &Shared,
        paths: &[PathBuf],
        style: Style,
        sheets: bool,
    ) -> Result<Outputs<'static>, OutputError> {
        Outputs::new(paths, style, sheets, &Terminal)?.sparing(self.file(shared))
    }
    pub(crate) fn open(&self, options: ReadOptions) -> Result<Batches, ReadError> {
        Reader::open(&self.graph, options).map(Batches::new)
    }

    /// For a command that passes graphs through if there are verdicts to `keep`.
    pub(crate) fn batches(
        &self,
        shared: &Shared,
        mut options: ReadOptions,
        keep: &[String],
    ) -> Result<Batches, ReadError> {
        options.keep_records = !keep.is_empty() && !shared.json;
        self.open(options)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Methods")]
pub(crate) struct Methods {
    /// Where the wraps come from; a named method never falls back on another
    #[arg(long, default_value = "auto", value_parser = one_of(Method::NAMES))]
    method: Method,
    /// The surface to draw on; the last two have no crossings
    #[arg(long, default_value = "torus", value_parser = one_of(SurfaceChoice::NAMES))]
    pub(crate) surface: SurfaceChoice,
    /// Of a Cayley map, draw only the tiling within R edges of the identity; the group may have any order
    #[arg(long, value_name = "R")]
    pub(crate) radius: Option<usize>,
    /// The cyclic order of the generators in a Cayley map, as in "a,b,b^-1"
    #[arg(long, value_name = "LETTERS")]
    rotation: Option<String>,
    /// What a graph that does not embed is drawn for
    #[arg(long, default_value = "auto", value_parser = one_of(Prefer::NAMES))]
    prefer: Prefer,
    /// Draw a group as copies of the subgroup that these words generate; "a,b;a" nests two, and auto chooses
    #[arg(long, value_name = "GENERATORS")]
    cosets: Vec<String>,
    /// Make a minimal subgraph that does not embed stand out
    #[arg(long, conflicts_with = "highlight")]
    obstruction: bool,
    /// What each vertex is averaged with
    #[arg(long, default_value = "auto", value_parser = one_of(Averaging::NAMES))]
    averaging: Averaging,
    /// Stop averaging after N plain iterations [default: run to convergence]
    #[arg(long, value_name = "N")]
    iterations: Option<u32>,
    /// An automorphism to keep, as cycles of labels such as "(0,1,2,3,4)"
    #[arg(long, value_name = "CYCLES")]
    pub(crate) automorphism: Option<String>,
    /// Draw from these two planes, as numbered by the planes command
    #[arg(long, value_name = "I,J", value_parser = plane_numbers)]
    planes: Option<[usize; 2]>,
    #[command(flatten)]
    laplacian: LaplacianOptions,
}

#[derive(Args)]
pub(crate) struct LaplacianOptions {
    /// Use the weights of the edges: in the Laplacian, and to draw heavy edges short
    #[arg(long)]
    weights: bool,
    /// Take the normalised Laplacian, I - D^(-1/2) A D^(-1/2)
    #[arg(long, visible_alias = "normalized")]
    normalised: bool,
}

impl LaplacianOptions {
    pub(crate) fn options(&self, shared: &Shared) -> Options {
        let mut options = shared.options();
        (options.weights, options.normalised) = (self.weights, self.normalised);
        options
    }
}

impl Methods {
    pub(crate) fn is_spectral(&self, shared: &Shared) -> bool {
        self.options(shared).is_spectral() || self.automorphism.is_some()
    }

    /// All but the automorphism. Its cycles are in labels, so it depends on the graph.
    pub(crate) fn options(&self, shared: &Shared) -> Options {
        let mut options = self.laplacian.options(shared);
        (options.method, options.averaging) = (self.method, self.averaging);
        (options.iterations, options.planes) = (self.iterations, self.planes);
        options.prefer = self.prefer;
        options
    }

    /// `None` for a plain drawing on the torus.
    pub(crate) fn surface(&self, shared: &Shared) -> Result<Option<SurfaceOptions>, Failure> {
        let mut wanted = SurfaceOptions::default();
        (wanted.surface, wanted.radius, wanted.rotation) =
            (self.surface, self.radius, self.rotation.clone());
        if self.surface == SurfaceChoice::Torus {
            let is_plain = self.radius.is_none() && self.rotation.is_none();
            return if is_plain {
                Ok(None)
            } else {
                Err(Failure::usage("--radius and --rotation need --surface auto or non-orientable"))
            };
        }
        let is_for_torus = self.is_spectral(shared)
            || self.method != Method::Auto
            || self.prefer != Prefer::Auto
            || !self.cosets.is_empty();
        if is_for_torus {
            return Err(Failure::usage(
                "--method, --prefer, --cosets, --planes and --automorphism are for --surface torus",
            ));
        }
        Ok(Some(wanted))
    }

    pub(crate) fn annotation(&self, style: &StyleOptions) -> AnnotationOptions {
        let mut wanted = style.annotation();
        wanted.cosets = (!self.cosets.is_empty()).then(|| self.cosets.join(";"));
        wanted.obstruction = self.obstruction;
        wanted
    }
}

pub(crate) fn one_of<T>(names: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(names.iter().map(|&(name, _)| name)).try_map(move |word| {
        names.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or("not a choice")
    })
}

fn shard(text: &str) -> Result<[usize; 2], &'static str> {
    let pair = text
        .split_once('/')
        .and_then(|(r, m)| Some([r.trim().parse().ok()?, m.trim().parse().ok()?]));
    pair.filter(|&[r, m]| r < m && m <= u32::MAX as usize)
        .ok_or("R/M with R from 0 to M-1 was expected, as in 0/8")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("a number of seconds, 0 or more, was expected")?;
    Ok(Duration::from_secs_f64(seconds.min(1e9)))
}

/// From two numbers counted from 1 to two indices.
fn plane_numbers(text: &str) -> Result<[usize; 2], &'static str> {
    let index = |word: &str| word.trim().parse::<usize>().ok()?.checked_sub(1);
    let pair = text.split_once(',').and_then(|(i, j)| Some([index(i)?, index(j)?]));
    pair.filter(|[i, j]| i != j).ok_or("two different numbers from 1 on were expected, as in 1,2")
}
