//! `toroidal view`.

use toroidal_viewer::{Launch, Showing};

use crate::arguments::{Shared, View};
use crate::failure::{Failure, Status};

pub(crate) const SHOWINGS: &[(&str, Showing)] =
    &[("torus", Showing::Torus), ("spectral", Showing::Spectral([0, 1, 2]))];

pub(crate) fn view(arguments: &View, shared: &Shared) -> Result<Status, Failure> {
    let mut launch = Launch::default();
    (launch.graph, launch.showing) = (arguments.graph.clone(), arguments.show);
    (launch.options, launch.style) = (arguments.methods.options(shared), arguments.looks.style());
    launch.reading = arguments.reading.options(shared, !arguments.methods.is_spectral());
    if arguments.methods.automorphism.is_some() {
        let Some(graph) = launch.graph.as_ref().filter(|graph| graph.as_os_str() != "-") else {
            return Err(Failure::usage("--automorphism needs a graph, from a file or a name"));
        };
        if let Some(subject) =
            toroidal::io::Reader::open(graph, launch.reading.clone())?.next().transpose()?
        {
            launch.options.automorphism = crate::arguments::automorphism(
                arguments.methods.automorphism.as_deref(),
                &subject,
            )?;
        }
    }
    toroidal_viewer::view(launch).map_err(Failure::new)?;
    Ok(Status::Answered)
}
