use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use super::output::Destination;
use super::programs::{self, Running};
use super::{ALL_WELL, Console, Failure, Outcome, WRONG, bail, files};
use crate::classroom::build::{sanitizer, warnings};
use crate::classroom::prepare;
use crate::classroom::run::{Case, Run, case::BuiltInCases, doubt_about_cases, habits};
use crate::classroom::stress::{Diagnosis, Shrinking, Tester};
use crate::classroom::submission::{NoProgram, Origin, Submission, paths};
use crate::classroom::system::Ending;
use crate::diff::report;
use crate::generate::spelling::Spelling;
use crate::support::in_parallel;
use crate::text::{BOLD, count, paint, visible, wrap};

/// A longer input would push the explanation off the screen.
const MOST_LINES_ON_SCREEN: usize = 60;
const NOT_REPEATABLE: &str = "The program answers differently on the same input, so the input is not shrunk. The usual reasons \
    are a variable or memory that is read before it is set, an index past the end of an array, memory used after `free`, \
    and `rand` or the clock. The input:";

/// Test a program before handing it in, and find a small input on which it goes wrong
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti stress my-folder
  finanziamenti stress ./program --from failing.txt --output small.txt

This is not a sandbox: the program can do all that you can.")]
pub struct Arguments {
    /// A folder, an archive, one C file or an executable
    program: PathBuf,

    /// The seed of the generated years
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many generated years to try after the suite
    #[arg(long, value_name = "N", default_value_t = 300)]
    tries: usize,

    /// Try only this event file
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,

    /// Stop making a failing input smaller after this long
    #[arg(long, value_name = "SECONDS", default_value = "45", value_parser = programs::seconds)]
    shrink_seconds: Duration,

    /// Do not look for memory errors with a second build
    #[arg(long)]
    no_sanitize: bool,

    #[command(flatten)]
    running: Running,

    #[command(flatten)]
    output: Destination,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        programs::ensure_exists(&self.program)?;
        self.running.set_up_this_process(console)?;
        let submission = Submission {
            name: paths::name_of(&self.program),
            origin: Origin::Given(self.program.clone()),
        };
        self.output.ensure_usable(|| {
            Ok([
                prepare::inputs(&submission)?,
                Vec::from_iter(self.from.clone()),
            ]
            .concat())
        })?;
        let read = |path: &PathBuf| {
            programs::read_case(&files::name(path), path, files::bytes(path)?, console)
        };
        let given = self.from.as_ref().map(read).transpose()?;

        let (name, builder) = (
            files::display_name(&self.program),
            self.running.builder(!self.no_sanitize, console),
        );
        let prepared = builder.prepare(&submission);
        for note in &prepared.remarks.notes {
            console.note(note);
        }
        for doubt in &prepared.remarks.doubts {
            console.warn(&format!("to confirm: {doubt}"));
        }
        let program = &match prepared.program {
            Ok(program) => program,
            Err(NoProgram::Machine(error)) => return Err(error.into()),
            Err(NoProgram::NotAProgram(reason)) => bail!("cannot run {name}: {reason}"),
            Err(NoProgram::BuildFailed(message)) => {
                console.tell(&format!("{name} does not build:\n{message}\n"));
                return Ok(WRONG);
            }
        };
        let load = || {
            (
                BuiltInCases::load(given.is_some(), builder.options.engines),
                program.not_c89(),
            )
        };
        let (sanitized, (built_in, not_c89)) =
            in_parallel(|| rayon::join(|| program.build_with_sanitizers(), load));
        [sanitizer::why_none(), sanitized?, not_c89?]
            .iter()
            .flatten()
            .for_each(|note| console.note(note));
        console.tell(&warnings_text(&program.warnings()?));

        let tester = Tester {
            program,
            options: builder.options,
            built_in: &built_in?,
            progress: &console.progress,
        };
        let (failure, tried) = match given {
            Some(case) => (tester.try_case(&case)?, visible(&case.name)),
            None => {
                let suite = count(tester.built_in.suite.len(), "case");
                let small = count(tester.built_in.edge_years.len(), "small year");
                let random = count(self.tries, "generated year");
                let tried = format!(
                    "the suite's {suite}, {small} and {random} (seed {})",
                    self.seed
                );
                (tester.try_all(self.seed, self.tries)?, tried)
            }
        };
        match failure {
            Some(Run {
                ending: ending @ Ending::NotStarted(_),
                ..
            }) => bail!("{name} {ending}"),
            Some(failure) => self
                .report(&name, &failure, tester, console)
                .map(|()| WRONG),
            None => {
                habits::in_passing(program, tester.options)?
                    .iter()
                    .for_each(|note| console.note(note));
                console.tell(&format!("{name} passed {tried}\n"));
                Ok(ALL_WELL)
            }
        }
    }

    /// The verdict comes at once, and the rest when the input has been shrunk.
    fn report(
        &self,
        name: &str,
        failure: &Run,
        tester: Tester,
        console: &Console,
    ) -> Result<(), Failure> {
        let (width, case) = (Console::width(&io::stderr()), &failure.case);
        let is_in_suite = tester
            .built_in
            .suite
            .iter()
            .any(|own| std::sync::Arc::ptr_eq(own, case));
        let (kind, size) = (
            if is_in_suite { "suite case " } else { "" },
            count(case.event_count(), "event"),
        );
        console.tell(&format!(
            "{name} fails on {kind}{} ({size})\n",
            visible(&case.name)
        ));
        if let Some(doubt) = doubt_about_cases(std::slice::from_ref(failure)) {
            console.warn(&format!("to confirm: {doubt}"));
        }
        if let Some(habit) = habits::behind_failure(tester.program, tester.options)? {
            console.tell(&wrap(&habit, 2, width));
            return self.print_input(case, console);
        }
        console.tell(&wrap(&failure.summary(), 2, width));

        let Diagnosis {
            run,
            shrinking,
            causes,
        } = tester.diagnose(failure, &[], self.shrink_seconds)?;
        console.tell(&wrap(&heading(shrinking, &run.case), 0, width));
        self.print_input(&run.case, console)?;
        let explanation = run.explanation(&causes.found, tester.options.engines, width);
        console.tell(&format!(
            "\n{}{explanation}",
            report::causes(&causes.found, width)
        ));
        causes
            .why_none_was_sought()
            .inspect(|reason| console.note(reason));
        Ok(())
    }

    fn print_input(&self, case: &Case, console: &Console) -> Result<(), Failure> {
        match self.output.path() {
            Some(path) => console.tell(&format!("(saved as {})\n", files::display_name(path))),
            None if io::stdout().is_terminal()
                && case.source.lines().count() > MOST_LINES_ON_SCREEN =>
            {
                console.tell("(too long for the screen; --output FILE saves it)\n");
                return Ok(());
            }
            None => {}
        }
        self.output.write_bytes(console, &case.bytes)
    }
}

fn heading(shrinking: Shrinking, case: &Case) -> String {
    let size = count(case.event_count(), "event");
    let only_when = |spelling| match spelling {
        Spelling::PLAIN => String::new(),
        _ => format!(
            "; it fails in this way only when the file has {}",
            spelling.description()
        ),
    };
    match shrinking {
        Shrinking::Done(_) if case.bytes.is_empty() => "shrunk to 0 events: the input is an empty file".to_owned(),
        Shrinking::Done(spelling) => format!("shrunk to {size}{}:", only_when(spelling)),
        Shrinking::Stopped(spelling) => {
            format!("shrinking was stopped at {size}, and a smaller input may fail too{}:", only_when(spelling))
        }
        Shrinking::NotReproduced => {
            "not shrunk: it does not fail in this way when the same events are saved with single spaces and LF:".to_owned()
        }
        Shrinking::NotRepeatable => NOT_REPEATABLE.to_owned(),
    }
}

fn warnings_text(warnings: &warnings::Warnings) -> String {
    let mut text = String::new();
    for warnings::Warning {
        message,
        source_line,
        ..
    } in &warnings.shown
    {
        text += &format!(
            "{} {message}\n    {source_line}\n",
            paint(BOLD, "compiler warning:")
        );
    }
    if warnings.others > 0 {
        text += &format!(
            "… and {}; `cc -Wall -Wextra` shows them\n",
            count(warnings.others, "more warning")
        );
    }
    text
}
