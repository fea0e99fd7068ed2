//! The command line: arguments, files, colour and exit codes. It knows no rule of the assignment.

mod check;
mod console;
mod diff;
mod explain;
mod failure;
mod files;
mod fix;
mod generate;
mod grade;
mod guard;
mod json;
mod names;
mod online_judge;
mod output;
mod programs;
mod replace;
mod run;
mod stress;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::support::Limits;
use console::Console;
use failure::{Failure, bail};

/// The exit codes. `checker` follows its judge's instead.
const ALL_WELL: u8 = 0;
const WRONG: u8 = 1;
const NOT_DONE: u8 = 2;

/// An exit code, or why the job could not be done.
type Outcome = Result<u8, Failure>;

/// Reference interpreter, linter and judge for the Finanziamenti assignment
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    override_usage = "finanziamenti [OPTIONS] <COMMAND>\n       finanziamenti [OPTIONS] <FILE>",
    after_help = "Examples:
  finanziamenti run year.txt            print the right output
  finanziamenti check year.txt          find the mistakes in an input
  finanziamenti diff year.txt mine.txt  judge a program's output

A FILE of - is standard input.
Exit codes: 0 all is well, 1 what was judged is wrong, 2 it could not be done."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// An event file. Short for `run FILE`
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
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::DEFAULT.selection_steps)]
    max_selection_steps: u64,

    /// Give up on a selection that needs more states than this in memory, of up to 64 bytes each
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::DEFAULT.selection_states)]
    max_selection_states: u64,

    /// Give up on a committee that needs more steps than this
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::DEFAULT.committee_steps)]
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
    Checker(online_judge::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  finanziamenti completions bash >> ~/.bash_completion")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// The whole `finanziamenti` command, on this process's arguments.
pub fn main() -> ExitCode {
    let arguments = match parse(wild::args_os().collect()) {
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
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        console.tell(&failure.render());
        NOT_DONE
    }))
}

/// Every command accepts the limits, but those that run no year do not show them.
fn command() -> clap::Command {
    let command = Arguments::command();
    let limits = command
        .get_arguments()
        .filter(|argument| argument.get_help_heading() == Some("Limits"));
    let hidden: Vec<clap::Arg> = limits.map(|limit| limit.clone().hide(true)).collect();
    ["check", "explain", "completions"]
        .iter()
        .fold(command, |command, name| {
            command.mut_subcommand(name, |own| own.args(&hidden))
        })
}

/// `finanziamenti FILE` is short for `run`, whose flags it takes too. A first word that is no file and
/// is like a command gets a suggestion.
fn parse(words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let parse =
        |words: &[OsString]| Arguments::from_arg_matches(&command().try_get_matches_from(words)?);
    let parsed = parse(&words);
    let is_plain = |arguments: &Arguments| {
        arguments
            .file
            .as_ref()
            .is_none_or(|file| file.exists() || files::is_stdin(file))
    };
    if parsed
        .as_ref()
        .map_or_else(|error| !error.use_stderr(), is_plain)
    {
        return parsed;
    }
    let mut command = Arguments::command();
    let names = command.get_subcommands().map(|command| command.get_name());
    let names: Vec<String> = names.chain(["help"]).map(str::to_owned).collect();
    if words
        .iter()
        .skip(1)
        .any(|word| names.iter().any(|name| word == &**name))
    {
        return parsed;
    }
    let unknown = words
        .iter()
        .skip(1)
        .filter(|word| !Path::new(word).is_file())
        .flat_map(|word| word.to_str());
    let likenesses = unknown
        .filter(|word| word.chars().all(char::is_alphabetic))
        .flat_map(|word| {
            names
                .iter()
                .map(move |name| (strsim::osa_distance(&word.to_lowercase(), name), word, name))
        });
    if let Some((_, word, name)) = likenesses
        .filter(|(typos, _, name)| *typos <= name.len() / 3)
        .min()
    {
        let message = format!("`{word}` is neither a command nor a file; did you mean `{name}`?");
        return Err(command.error(ErrorKind::InvalidSubcommand, message));
    }
    let (program, rest) = words.split_at(words.len().min(1));
    parsed.or_else(|error| parse(&[program, &["run".into()], rest].concat()).map_err(|_| error))
}

fn dispatch(arguments: Arguments, console: &Console) -> Outcome {
    let command = match (arguments.command, arguments.file) {
        (Some(command), None) => command,
        (None, Some(file)) => Command::Run(run::Arguments::plain(file)),
        (Some(_), Some(_)) => Err(Failure::new("the command must come before its file"))?,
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
        Command::Completions { shell } => {
            // clap_complete panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut Arguments::command(),
                "finanziamenti",
                &mut script,
            );
            console.print(&String::from_utf8_lossy(&script))?;
            Ok(ALL_WELL)
        }
    }
}

/// Prints help, the version or a usage error, and returns the exit code.
fn usage(error: &clap::Error) -> u8 {
    let is_written = error.print().map_or_else(
        |error| error.kind() == std::io::ErrorKind::BrokenPipe,
        |()| true,
    );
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
