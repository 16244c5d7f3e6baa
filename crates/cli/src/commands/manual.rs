//! `toroidal completions` and `toroidal man`, both made from the arguments.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::failure::{Failure, Status};

#[derive(Args)]
pub(crate) struct CompletionsCommand {
    /// The shell
    shell: clap_complete::Shell,
}

impl CompletionsCommand {
    pub(crate) fn run(&self, out: &mut impl Write) -> Result<Status, Failure> {
        // The generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "toroidal", &mut script);
        out.write_all(&script)?;
        Ok(Status::Answered)
    }
}

/// One page, with a section for each command.
pub(crate) fn man(out: &mut impl Write) -> Result<Status, Failure> {
    let all = Arguments::command();
    let page = Man::new(all.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for command in all.get_subcommands() {
        let (page, mut text) = (Man::new(command.clone()), Vec::new());
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        writeln!(out, ".SH \"TOROIDAL {}\"", command.get_name().to_uppercase())?;
        for line in String::from_utf8_lossy(&text)
            .lines()
            .filter(|line| !line.starts_with(".SH DESCRIPTION"))
        {
            let demoted = line.strip_prefix(".SH").map(|title| format!(".SS{title}"));
            writeln!(out, "{}", demoted.as_deref().unwrap_or(line))?;
        }
        verbatim(command, out)?;
    }
    writeln!(out, ".SH \"MORE EXAMPLES, AND THE EXIT STATUS\"")?;
    verbatim(&all, out)?;
    Ok(Status::Answered)
}

fn verbatim(command: &clap::Command, out: &mut impl Write) -> std::io::Result<()> {
    let examples = command.get_after_help().map_or(String::new(), ToString::to_string);
    writeln!(out, ".PP\n.nf\n{}\n.fi", examples.replace('-', "\\-"))
}
