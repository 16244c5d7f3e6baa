//! `toroidal completions` and `toroidal man`, both made from the arguments.

use std::io::Write;

use clap::{Arg, Command, value_parser};
use clap_complete::Shell;
use clap_mangen::Man;
use toroidal::Status;

use crate::call::Call;
use crate::failure::Failure;

pub(super) fn completions_command() -> Command {
    let shell = Arg::new("shell").value_name("SHELL").value_parser(value_parser!(Shell));
    Command::new("completions")
        .about("Print a script that completes commands and flags in a shell")
        .after_help("Examples:\n  toroidal completions bash > ~/.local/share/bash-completion/completions/toroidal")
        .arg(shell.required(true).help("The shell"))
}

pub(super) fn man_command() -> Command {
    Command::new("man")
        .about("Print the manual page")
        .after_help("Examples:\n  toroidal man | man -l -")
}

pub(super) fn completions(mut all: Command, call: Call) -> Result<Status, Failure> {
    let shell = *call.matches.get_one::<Shell>("shell").expect("clap demands a shell");
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut all, "toroidal", &mut script);
    call.out.write_all(&script)?;
    Ok(Status::Answered)
}

/// One page, with a section for each command.
pub(super) fn man(all: Command, out: &mut dyn Write) -> Result<Status, Failure> {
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

fn verbatim(command: &Command, out: &mut dyn Write) -> std::io::Result<()> {
    let examples = command.get_after_help().map_or(String::new(), ToString::to_string);
    writeln!(out, ".PP\n.nf\n{}\n.fi", examples.replace('-', "\\-"))
}
