//! A command's flags as the library's options, with nothing read or run. The Python package takes its
//! keywords this way, so that they have the names, the ranges and the messages of the flags.

use std::ffi::OsString;

use clap::Parser;
use toroidal::io::{ReadOptions, Style};
use toroidal::{AnnotationOptions, Control, EmbedOptions, GenusOptions, Options, Pose};
use toroidal::{SpectrumOptions, SurfaceOptions, UpwardOptions, XyzOptions};

use crate::arguments::{Arguments, Command, Input, Shared};
use crate::failure::Failure;
use crate::style_options::StyleOptions;

/// What is asked about each graph.
#[allow(missing_docs)]
#[derive(Clone)]
pub enum Task {
    Draw { all: bool, automorphism: Option<String> },
    DrawOnSurface(SurfaceOptions),
    Embed(EmbedOptions),
    Genus(GenusOptions),
    Spectrum(SpectrumOptions),
    Xyz { wanted: XyzOptions, flat: bool },
    Upward(UpwardOptions),
    Check(Option<Pose>),
    Convert,
}

/// All that the flags of one command say.
#[allow(missing_docs)]
#[derive(Clone)]
pub struct Request {
    pub task: Task,
    pub reading: ReadOptions,
    pub options: Options,
    pub annotation: AnnotationOptions,
    pub style: Style,
    /// Whether pictures are in 3D.
    pub is_3d: bool,
    pub threads: Option<usize>,
}

impl Request {
    /// From the name of a command and its flags, without the graph. An error is the command's message.
    pub fn parse(command: &str, flags: Vec<OsString>, control: &Control) -> Result<Self, String> {
        // convert insists on being told where to write.
        let target = (command == "convert").then_some("--to=json");
        let words = ["toroidal", command, "GRAPH"]
            .into_iter()
            .chain(target)
            .map(OsString::from)
            .chain(flags);
        let Arguments { command, mut shared } =
            Arguments::try_parse_from(words).map_err(|error| {
                let text = error.to_string();
                let cause =
                    text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
                Vec::from_iter(cause.lines().map(str::trim)).join(" ")
            })?;
        shared.control = control.clone();
        let request = match &command {
            Command::Draw(draw) => draw.request(&shared),
            Command::Embed(embed) => Ok(embed.request(&shared)),
            Command::Genus(genus) => Ok(genus.request(&shared)),
            Command::Spectrum(spectrum) => Ok(spectrum.request(&shared)),
            Command::Xyz(xyz) => xyz.request(&shared),
            Command::Upward(upward) => upward.request(&shared),
            Command::Check(check) => Ok(check.request(&shared)),
            Command::Convert(convert) => Ok(convert.request(&shared)),
            Command::View(view) => view.request(&shared),
            _ => Err(Failure::usage("this command takes no graph")),
        };
        request.map_err(Failure::into_message)
    }

    pub(crate) fn new(task: Task, shared: &Shared) -> Self {
        Self {
            task,
            reading: shared.limits(),
            options: shared.options(),
            annotation: AnnotationOptions::default(),
            style: Style::default(),
            is_3d: false,
            threads: shared.threads.map(usize::from),
        }
    }

    pub(crate) fn reading(self, input: &Input, shared: &Shared, needs_embedding: bool) -> Self {
        Self { reading: input.reading.options(shared, needs_embedding), ..self }
    }

    pub(crate) fn styled(self, style: &StyleOptions, is_3d: bool) -> Self {
        Self { style: style.style(), annotation: style.annotation(), is_3d, ..self }
    }
}
