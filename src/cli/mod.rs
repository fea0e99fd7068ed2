//! The command line: arguments, files, colour and exit codes. It knows no rule of the assignment.
//!
//! Each file here is a command. Their helpers are in the two folders.

mod check;
mod checker;
mod common;
mod completions;
mod diff;
mod explain;
mod generate;
mod grade;
mod grading;
mod run;
mod stress;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::support::Limits;
use common::{ALL_WELL, Console, NOT_DONE, Outcome, bail, files};

/// Reference interpreter, linter and judge for the Finanziamenti assignment
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    override_usage = "finanziamenti [OPTIONS] <COMMAND>\n       finanziamenti [OPTIONS] <INPUT>",
    after_help = "Examples:
  finanziamenti run input.txt            print the right output
  finanziamenti check input.txt          find the mistakes in an input
  finanziamenti diff input.txt mine.txt  judge a program's output

A file named - is standard input.
Exit codes: 0 all is well, 1 what was judged is wrong, 2 it could not be done."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// An input. Short for `run INPUT`
    #[arg(value_name = "INPUT")]
    file: Option<PathBuf>,

    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    color: ColorChoice,

    /// Give up on a selection that needs more steps than this
    #[arg(long, value_name = "N")]
    #[arg(help_heading = "Limits", hide_short_help = true)]
    #[arg(default_value_t = Limits::DEFAULT.selection_steps)]
    max_selection_steps: u64,

    /// Give up on a selection that needs more states than this in memory, of up to 64 bytes each
    #[arg(long, value_name = "N")]
    #[arg(help_heading = "Limits", hide_short_help = true)]
    #[arg(default_value_t = Limits::DEFAULT.selection_states)]
    max_selection_states: u64,

    /// Give up on a committee that needs more steps than this
    #[arg(long, value_name = "N")]
    #[arg(help_heading = "Limits", hide_short_help = true)]
    #[arg(default_value_t = Limits::DEFAULT.committee_steps)]
    #[arg(value_parser = clap::value_parser!(u64).range(..=Limits::HIGHEST_COMMITTEE_STEPS))]
    max_committee_steps: u64,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Diff(diff::Arguments),
    Explain(explain::Arguments),
    Generate(generate::Arguments),
    Stress(stress::Arguments),
    Grade(grade::Arguments),
    Checker(checker::Arguments),
    Completions(completions::Arguments),
}

/// The whole `finanziamenti` command, on this process's arguments.
pub fn main() -> ExitCode {
    let words: Vec<OsString> = wild::args_os().collect();
    let arguments = match parse(words) {
        Ok(arguments) => arguments,
        Err(error) => return ExitCode::from(usage(&error)),
    };
    let limits = Limits {
        selection_steps: arguments.max_selection_steps,
        selection_states: arguments.max_selection_states,
        committee_steps: arguments.max_committee_steps,
    };
    let console = Console::new(arguments.color, limits);
    let outcome = console.with_progress_bar(|| dispatch(arguments, &console));
    if let Some(signal) = crate::classroom::system::interruption() {
        // Programs and scratch folders are gone by now. A shell stops its loop only if we die of it.
        signal_hook::low_level::emulate_default_handler(signal).ok();
    }
    match outcome {
        Ok(code) => ExitCode::from(code),
        Err(failure) => {
            console.tell(&failure.render());
            ExitCode::from(NOT_DONE)
        }
    }
}

/// The commands that run a year take the limits too. As those are global, their values reach `Arguments`.
fn command() -> clap::Command {
    let mut command = Arguments::command();
    let mut limits = Vec::new();
    for argument in command.get_arguments() {
        if argument.get_help_heading() == Some("Limits") {
            limits.push(argument.clone().global(true));
        }
    }
    for name in ["run", "diff", "generate", "stress", "grade", "checker"] {
        command = command.mut_subcommand(name, |own| own.args(&limits));
    }
    command
}

/// `finanziamenti FILE` is short for `run`, whose flags it takes too. A first word that is no file and
/// is like a command gets a suggestion.
fn parse(mut words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let parsed = parse_as_given(&words);
    let is_settled = match &parsed {
        Ok(Arguments {
            file: Some(file), ..
        }) => file.exists() || files::is_stdin(file),
        Ok(_) => true,
        // Help and the version come as errors too, but for stdout.
        Err(error) => !error.use_stderr(),
    };
    if is_settled || words.is_empty() {
        return parsed;
    }
    let names = command_names();
    if names.iter().any(|name| words[1..].contains(&name.into())) {
        return parsed;
    }
    if let Some(message) = misspelt_command(&words[1..], &names) {
        return Err(Arguments::command().error(ErrorKind::InvalidSubcommand, message));
    }
    if parsed.is_err() {
        words.insert(1, "run".into());
        if let Ok(arguments) = parse_as_given(&words) {
            return Ok(arguments);
        }
    }
    parsed
}

fn parse_as_given(words: &[OsString]) -> Result<Arguments, clap::Error> {
    let matches = command().try_get_matches_from(words)?;
    Arguments::from_arg_matches(&matches)
}

fn command_names() -> Vec<String> {
    let mut names = vec!["help".to_owned()];
    for command in Arguments::command().get_subcommands() {
        names.push(command.get_name().to_owned());
    }
    names
}

/// A word that is nearly a command. Those with fewer typos sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likeness<'a> {
    typos: usize,
    word: &'a str,
    name: &'a str,
}

/// The message for a word that is no file, and is like one of the commands' `names`.
fn misspelt_command(words: &[OsString], names: &[String]) -> Option<String> {
    let mut likenesses = Vec::new();
    for word in words.iter().filter_map(|word| word.to_str()) {
        if Path::new(word).is_file() || !word.chars().all(char::is_alphabetic) {
            continue;
        }
        for name in names {
            let typos = strsim::osa_distance(&word.to_lowercase(), name);
            if typos <= name.len() / 3 {
                likenesses.push(Likeness { typos, word, name });
            }
        }
    }
    let Likeness { word, name, .. } = likenesses.into_iter().min()?;
    Some(format!(
        "`{word}` is neither a command nor a file; did you mean `{name}`?"
    ))
}

fn dispatch(arguments: Arguments, console: &Console) -> Outcome {
    let command = match (arguments.command, arguments.file) {
        (Some(command), None) => command,
        (None, Some(file)) => Command::Run(run::Arguments::plain(file)),
        (Some(_), Some(_)) => bail!("the command must come before its file"),
        (None, None) => {
            console.tell(&Arguments::command().render_help().ansi().to_string());
            return Ok(NOT_DONE);
        }
    };
    match command {
        Command::Run(arguments) => arguments.execute(console),
        Command::Check(arguments) => arguments.execute(console),
        Command::Diff(arguments) => arguments.execute(console),
        Command::Explain(arguments) => arguments.execute(console),
        Command::Generate(arguments) => arguments.execute(console),
        Command::Stress(arguments) => arguments.execute(console),
        Command::Grade(arguments) => arguments.execute(console),
        Command::Checker(arguments) => Ok(arguments.execute(console)),
        Command::Completions(arguments) => arguments.execute(self::command(), console),
    }
}

/// Prints help, the version or a usage error, and returns the exit code.
fn usage(error: &clap::Error) -> u8 {
    let is_written = match error.print() {
        Ok(()) => true,
        Err(error) => error.kind() == std::io::ErrorKind::BrokenPipe,
    };
    let is_given = |word: &str| std::env::args_os().any(|argument| argument == word);
    if is_written && !error.use_stderr() {
        ALL_WELL
    } else if is_given("checker") && is_given("testlib") {
        // testlib would read 2 as the student's fault.
        crate::classroom::online_judges::protocols::TESTLIB_FAILURE
    } else {
        NOT_DONE
    }
}
