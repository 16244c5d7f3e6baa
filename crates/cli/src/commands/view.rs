//! `toroidal view`.

use std::path::PathBuf;

use clap::Args;
use toroidal::Pose;
use toroidal_viewer::{Launch, Showing};

use crate::arguments::{Methods, Reading, Shared, one_of};
use crate::failure::{Failure, Status};
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;

const SHOWINGS: &[(&str, Showing)] = &[
    ("torus", Showing::Torus),
    ("spectral", Showing::Spectral([0, 1, 2])),
    ("xyz", Showing::Xyz),
    ("upward", Showing::Upward(Pose::Horizontal)),
    ("upward-vertical", Showing::Upward(Pose::Vertical)),
];

#[derive(Args)]
pub(crate) struct ViewCommand {
    /// A file, - for standard input, or a name [default: a gallery to pick from]
    graph: Option<PathBuf>,
    /// Which drawing to show first
    #[arg(long, default_value = "torus", value_parser = one_of(SHOWINGS))]
    show: Showing,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    style: StyleOptions,
}

impl ViewCommand {
    /// Only how the graph is read matters, since the window is a process of its own.
    pub(crate) fn request(&self, shared: &Shared) -> Result<Request, Failure> {
        self.methods.surface(shared)?;
        let mut request = Request::new(Task::Convert, shared);
        request.reading = self.reading.options(shared, true);
        request.reading.most_listed = self.methods.radius.map(|_| 0);
        Ok(request)
    }

    pub(crate) fn run(&self, shared: &Shared) -> Result<Status, Failure> {
        let mut launch = Launch::default();
        (launch.graph, launch.showing) = (self.graph.clone(), self.show);
        (launch.options, launch.style) = (self.methods.options(shared), self.style.style());
        launch.surface = self.methods.surface(shared)?;
        launch.annotation = self.methods.annotation(&self.style);
        launch.reading = self.reading.options(shared, !self.methods.is_spectral(shared));
        if let Some(cycles) = &self.methods.automorphism {
            let Some(graph) = launch.graph.as_ref().filter(|graph| graph.as_os_str() != "-") else {
                return Err(Failure::usage("--automorphism needs a graph, from a file or a name"));
            };
            if let Some(subject) =
                toroidal::io::Reader::open(graph, launch.reading.clone())?.next().transpose()?
            {
                launch.options.automorphism =
                    Some(subject.parse_permutation(cycles).map_err(Failure::new)?);
            }
        }
        toroidal_viewer::view(launch).map_err(Failure::new)?;
        Ok(Status::Answered)
    }
}
