//! The flags that several commands share. A flag only names a setting and explains it: the library reads
//! its value.

mod pictures;

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, StyledStr, TypedValueParser};
use clap::{Arg, ArgAction, Command, value_parser};
use toroidal::Setting;
use toroidal::graphs::Operation;
use toroidal::io::{Format, ReadOptions};
use toroidal::tasks::{Averaging, Backend, Method, Prefer, SurfaceChoice};

pub(crate) use pictures::pictures;

pub(crate) fn switch(setting: Setting, help: &'static str) -> Arg {
    Arg::new(setting.name()).long(setting.name()).help(help).action(ArgAction::SetTrue)
}

pub(crate) fn valued(setting: Setting, value: &'static str, help: impl Into<StyledStr>) -> Arg {
    let flag = Arg::new(setting.name()).long(setting.name()).help(help.into());
    flag.value_name(value).value_parser(value_parser!(OsString))
}

pub(crate) fn choice<T>(
    setting: Setting,
    value: &'static str,
    names: &[(&'static str, T)],
    help: &'static str,
) -> Arg {
    valued(setting, value, help).value_parser(offered(names))
}

/// Lists some values in the help and in completions, and lets any through.
#[derive(Clone)]
pub(crate) struct Offered(Vec<&'static str>);

pub(crate) fn offered<T>(names: &[(&'static str, T)]) -> Offered {
    Offered(names.iter().map(|&(name, _)| name).collect())
}

impl TypedValueParser for Offered {
    type Value = OsString;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        text: &OsStr,
    ) -> Result<OsString, clap::Error> {
        Ok(text.into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}

/// For a flag that is the command's own, and no setting.
pub(crate) fn one_of<T>(names: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(names.iter().map(|&(name, _)| name)).try_map(move |word| {
        names.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or("not a choice")
    })
}

pub(crate) fn graph() -> Arg {
    let help =
        "A file, - for standard input, or a name such as heawood, K3,3, grid:6,4 or g6:F~~~w";
    Arg::new("graph")
        .value_name("GRAPH")
        .required(true)
        .value_parser(value_parser!(PathBuf))
        .help(help)
}

pub(crate) fn output(help: &'static str) -> Arg {
    let flag = Arg::new("output").short('o').long("output").value_name("FILE").help(help);
    flag.action(ArgAction::Append).value_parser(value_parser!(PathBuf))
}

pub(crate) fn memory() -> Arg {
    valued(
        Setting::Memory,
        "SIZE",
        "The most memory for the search, as in 8G [default: four fifths of what is free]",
    )
}

pub(crate) fn keep(verdicts: &[&'static str]) -> Arg {
    let help =
        "Pass the graphs with these verdicts through unchanged; the totals go to standard error";
    valued(Setting::Keep, "VERDICT,...", help)
        .action(ArgAction::Append)
        .value_parser(Offered(verdicts.into()))
}

pub(crate) fn of_every_command() -> impl Iterator<Item = Arg> {
    let ReadOptions { size_limit, depth_limit, ratio_limit, .. } = ReadOptions::default();
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
    let flags = [
        json.help("Print one JSON object a line, one for each graph"),
        choice(
            Setting::Backend,
            "BACKEND",
            Backend::NAMES,
            "What runs the eigensolver, the averaging, the stress layout and growth",
        )
        .default_value("auto"),
        valued(Setting::Threads, "N", "The number of threads [default: all cores]"),
        valued(Setting::Seed, "N", "The seed of all random choices").default_value("0"),
        valued(
            Setting::TimeLimit,
            "SECONDS",
            "The time for each graph, after which its verdict is unknown",
        ),
        valued(
            Setting::MaxSize,
            "N",
            format!("The most vertices plus edges of one graph [default: {size_limit}]"),
        ),
        valued(
            Setting::MaxDepth,
            "N",
            format!("How deep DOT, GML and GraphML may nest [default: {depth_limit}]"),
        ),
        valued(
            Setting::MaxRatio,
            "N",
            format!("How many times its size a gzip stream may unpack to [default: {ratio_limit}]"),
        ),
    ];
    flags.into_iter().map(|flag| flag.global(true).help_heading("Options of every command"))
}

pub(crate) fn reading() -> impl Iterator<Item = Arg> {
    let flags = [
        choice(
            Setting::Format,
            "FORMAT",
            Format::NAMES,
            "The format of the input [default: told from its content]",
        ),
        switch(Setting::IgnoreEmbedding, "Take only the graph of a map or a saved drawing"),
        switch(Setting::Simplify, "Drop loops, and all but the first of parallel edges"),
        switch(Setting::LargestComponent, "Take only the component with the most vertices"),
        choice(
            Setting::Operation,
            "NAME,...",
            Operation::NAMES,
            "Apply these to the map first, in order",
        )
        .action(ArgAction::Append),
        valued(Setting::Cells, "M,N", "Of a periodic net, take the torus of M by N cells"),
        switch(Setting::Directed, "Take each edge as an arc from its first end to its second"),
        valued(
            Setting::Shard,
            "R/M",
            "Take only the graphs whose index, counted from 0, is R mod M",
        ),
        switch(
            Setting::Words,
            "Label the elements of a group with shortest words in its generators",
        ),
        valued(
            Setting::Subgroup,
            "WORDS",
            "Take the Schreier graph of the subgroup that these words generate, as in \"a^2,b\"",
        ),
        switch(Setting::KeepSeams, "Leave apart the vertices of a mesh that stand at one point"),
    ];
    flags.into_iter().map(|flag| flag.help_heading("Reading"))
}

pub(crate) fn laplacian() -> [Arg; 2] {
    [
        switch(
            Setting::Weights,
            "Use the weights of the edges: in the Laplacian, and to draw heavy edges short",
        ),
        switch(Setting::Normalised, "Take the normalised Laplacian, I - D^(-1/2) A D^(-1/2)")
            .visible_alias("normalized"),
    ]
}

pub(crate) fn methods() -> impl Iterator<Item = Arg> {
    let flags = [
        choice(
            Setting::Method,
            "METHOD",
            Method::NAMES,
            "Where the wraps come from; a named method never falls back on another",
        )
        .default_value("auto"),
        choice(
            Setting::Surface,
            "SURFACE",
            SurfaceChoice::NAMES,
            "The surface to draw on; all but the torus have no crossings",
        )
        .default_value("torus"),
        valued(
            Setting::Radius,
            "R",
            "Of a Cayley map, draw only the tiling within R edges of the identity; the \
             group may have any order",
        ),
        valued(
            Setting::Rotation,
            "LETTERS",
            "The cyclic order of the generators in a Cayley map, as in \"a,b,b^-1\"",
        ),
        choice(
            Setting::Prefer,
            "PREFER",
            Prefer::NAMES,
            "What a graph that does not embed is drawn for",
        )
        .default_value("auto"),
        valued(
            Setting::LayoutBy,
            "NAMES",
            "Lay the graph out by the edges of these generators, as in \"a,c\"; auto chooses them",
        ),
        valued(
            Setting::Cosets,
            "GENERATORS",
            "Draw a group as copies of the subgroup that these words generate; \"a,b;a\" \
             nests two, and auto chooses",
        )
        .action(ArgAction::Append),
        switch(Setting::Obstruction, "Make a minimal subgraph that does not embed stand out"),
        choice(
            Setting::Averaging,
            "AVERAGING",
            Averaging::NAMES,
            "What each vertex is averaged with",
        )
        .default_value("auto"),
        valued(
            Setting::Iterations,
            "N",
            "Stop averaging after N plain iterations [default: run to convergence]",
        ),
        valued(
            Setting::Automorphism,
            "CYCLES",
            "An automorphism to keep, as cycles of labels such as \"(0,1,2,3,4)\"",
        ),
        valued(
            Setting::Planes,
            "I,J",
            "Draw from these two planes, as numbered by the planes command",
        ),
    ];
    flags.into_iter().chain(laplacian()).map(|flag| flag.help_heading("Methods"))
}

pub(crate) fn orbit() -> Arg {
    let help = "Take the Schreier graph on the rearrangements of this colouring of the points";
    valued(Setting::Orbit, "C1,C2,...", help).allow_hyphen_values(true)
}
