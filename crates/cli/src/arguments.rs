//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use toroidal::io::{Format, ReadError, ReadOptions, Reader};
use toroidal::{
    Averaging, Backend, Control, DEFAULT_SIZE_LIMIT, Method, Options, Permutation, Subject,
};

use toroidal_viewer::Showing;

use crate::commands::SHOWINGS;
use crate::looks::Looks;
use crate::watch;

const EXAMPLES: &str = "\
Examples:
  toroidal draw heawood -o heawood.svg
  toroidal view heawood
  toroidal draw K7 --3d -o k7.png
  toroidal draw edges.txt --json > drawing.json
  toroidal check drawing.json
  nauty-geng -c 8 | toroidal embed -
  toroidal draw K5 --all -o sheet.svg
  toroidal spectrum grid:4,4 -k 6

Exit status: 0 for an answer, 1 for bad input or a faulty drawing, 2 for bad usage,
3 if a verdict is unknown.";

/// Draws graphs on the torus, certified free of crossings.
#[derive(Parser)]
#[command(name = "toroidal", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) shared: Shared,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Draw a graph on the torus
    Draw(Draw),
    /// Decide exactly whether a graph embeds on the torus
    Embed(Embed),
    /// List the lowest eigenvalues of the Laplacian, or draw from their eigenvectors
    Spectrum(Spectrum),
    /// List the rotational planes that draw --planes chooses from
    Planes(Planes),
    /// Open a window that shows the torus in 3D, and work on the drawing
    View(View),
    /// Test a saved drawing for crossings, exactly
    Check(Check),
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Shared {
    /// Print one JSON object a line, one for each graph
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// What does the averaging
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
    /// The most vertices plus edges that a name or a header may ask for
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_SIZE_LIMIT)]
    pub(crate) max_size: u64,
}

impl Shared {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.backend = self.backend;
        options.seed = self.seed;
        options.time_limit = self.time_limit;
        options.control = watch::control();
        options
    }

    /// The control for one graph, starting now.
    pub(crate) fn control(&self) -> Control {
        watch::control().within(self.time_limit)
    }
}

#[derive(Args)]
pub(crate) struct Input {
    /// A file, - for standard input, or a name such as heawood, K3,3, grid:6,4 or g6:F~~~w
    pub(crate) graph: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub(crate) struct Reading {
    /// The format of the input [default: told from its content]
    #[arg(long, value_parser = one_of(Format::NAMES))]
    format: Option<Format>,
    /// Take only the graph of a map or a saved drawing
    #[arg(long)]
    ignore_embedding: bool,
    /// Label the elements of a group with shortest words in its generators
    #[arg(long)]
    words: bool,
}

impl Reading {
    pub(crate) fn options(&self, shared: &Shared, needs_embedding: bool) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.ignore_embedding = self.ignore_embedding || !needs_embedding;
        options.size_limit = shared.max_size;
        options.words = self.words;
        options
    }
}

impl Input {
    pub(crate) fn open(&self, shared: &Shared, needs_embedding: bool) -> Result<Reader, ReadError> {
        Reader::open(&self.graph, self.reading.options(shared, needs_embedding))
    }
}

#[derive(Args)]
pub(crate) struct Methods {
    /// Where the wraps come from; a named method never falls back on another
    #[arg(long, default_value = "auto", value_parser = one_of(Method::NAMES))]
    method: Method,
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
}

impl Methods {
    pub(crate) fn is_spectral(&self) -> bool {
        self.method == Method::Spectral || self.automorphism.is_some() || self.planes.is_some()
    }

    /// All but the automorphism, which depends on the graph.
    pub(crate) fn options(&self, shared: &Shared) -> Options {
        let mut options = shared.options();
        (options.method, options.averaging) = (self.method, self.averaging);
        (options.iterations, options.planes) = (self.iterations, self.planes);
        options
    }
}

#[derive(Args)]
pub(crate) struct Draw {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Write a drawing, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) methods: Methods,
    /// Draw every cellular torus embedding: one to a file with {} in -o, or else on one sheet
    #[arg(long)]
    pub(crate) all: bool,
    /// Make pictures of the torus in 3D, not of the flat cell
    #[arg(long = "3d")]
    pub(crate) is_round: bool,
    #[command(flatten)]
    pub(crate) looks: Looks,
}

#[derive(Args)]
pub(crate) struct View {
    /// A file, - for standard input, or a name [default: a gallery to pick from]
    pub(crate) graph: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
    /// Which drawing to show first
    #[arg(long, default_value = "torus", value_parser = one_of(SHOWINGS))]
    pub(crate) show: Showing,
    #[command(flatten)]
    pub(crate) methods: Methods,
    #[command(flatten)]
    pub(crate) looks: Looks,
}

#[derive(Args)]
pub(crate) struct Embed {
    #[command(flatten)]
    pub(crate) input: Input,
    /// List every cellular torus embedding, up to isomorphism and reflection
    #[arg(long)]
    pub(crate) all: bool,
    /// For a no, give a minimal subgraph that does not embed
    #[arg(long)]
    pub(crate) obstruction: bool,
}

#[derive(Args)]
pub(crate) struct Spectrum {
    #[command(flatten)]
    pub(crate) input: Input,
    /// How many eigenvalues, zeros and repeats included [default: 10]
    #[arg(short = 'k', long = "count", value_name = "N")]
    pub(crate) count: Option<usize>,
    /// Give the spectral drawing in K dimensions [default with -o: 3]
    #[arg(long, value_name = "K")]
    pub(crate) dimensions: Option<usize>,
    /// Write the spectral drawing as JSON, a picture or a model
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) looks: Looks,
}

#[derive(Args)]
pub(crate) struct Planes {
    #[command(flatten)]
    pub(crate) input: Input,
    /// How many planes, from the lowest eigenvalue up
    #[arg(short = 'k', long = "count", value_name = "N", default_value_t = 12)]
    pub(crate) count: usize,
    /// The automorphism, as cycles of labels [default: found by the program]
    #[arg(long, value_name = "CYCLES")]
    pub(crate) automorphism: Option<String>,
}

#[derive(Args)]
pub(crate) struct Check {
    /// A JSON file of drawings, or - for standard input
    #[arg(value_name = "DRAWING.json")]
    pub(crate) drawing: PathBuf,
}

pub(crate) fn one_of<T>(names: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(names.iter().map(|&(name, _)| name)).try_map(move |word| {
        names.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or("not a choice")
    })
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

/// The cycles are written in labels, so they mean another permutation for each graph.
pub(crate) fn automorphism(
    cycles: Option<&str>,
    subject: &Subject,
) -> Result<Option<Permutation>, toroidal::Error> {
    let labels = || Vec::from_iter(subject.graph.vertices().map(|v| subject.labels.get(v)));
    Ok(cycles.map(|cycles| Permutation::parse(cycles, &labels())).transpose()?)
}
