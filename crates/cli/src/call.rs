//! One call of a command: its flags as a request, and the batch that answers that.

use std::io::Write;
use std::path::PathBuf;

use clap::ArgMatches;
use clap::parser::ValueSource;
use toroidal::batch::Batch;
use toroidal::{Error, Request, Setting, Status};

use crate::failure::Failure;
use crate::interrupt;
use crate::terminal::Terminal;

pub(crate) struct Call<'a> {
    /// The flags of the command.
    pub(crate) matches: &'a ArgMatches,
    pub(crate) request: Request,
    pub(crate) out: &'a mut (dyn Write + Send),
}

/// Gives `request` each setting that was typed. The library checks their values.
pub(crate) fn fill(request: &mut Request, matches: &ArgMatches) -> Result<(), Error> {
    for id in matches.ids().map(|id| id.as_str()) {
        let is_typed = matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(setting) = Setting::named(id).filter(|_| is_typed) else { continue };
        if matches.try_get_one::<bool>(id).is_ok() {
            request.set(setting, None)?;
        } else {
            matches
                .get_raw(id)
                .into_iter()
                .flatten()
                .try_for_each(|text| request.set(setting, Some(text)))?;
        }
    }
    Ok(())
}

impl Call<'_> {
    /// The graph and the files that were named.
    pub(crate) fn batch(&self) -> Batch {
        let paths =
            |id| self.matches.try_get_many::<PathBuf>(id).ok().flatten().into_iter().flatten();
        let mut batch = Batch::new(paths("graph").next().cloned().unwrap_or_default());
        batch.files.extend(paths("output").cloned());
        batch.to_standard_output = self.matches.try_get_one("to").ok().flatten().copied();
        batch
    }

    pub(crate) fn run_batch(self) -> Result<Status, Failure> {
        match self.batch().run(self.request, &Terminal, self.out) {
            Err(Error::Stopped(_)) if interrupt::has_come() => Err(Failure::interrupted()),
            other => Ok(other?),
        }
    }
}
