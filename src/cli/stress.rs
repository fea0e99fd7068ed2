use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use super::output::Destination;
use super::programs::{self, Running};
use super::{ALL_WELL, Console, Failure, Outcome, WRONG, files};
use crate::classroom::class::Origin;
use crate::classroom::stress::{Counterexample, Shrunk, Tester, shrink};
use crate::classroom::{Case, Ending, Prepared, Unusable, interruption, slips};
use crate::event::write_drafts;
use crate::generate::Plan;
use crate::render::{self, wrap};
use crate::source::Source;
use crate::text::{count, visible};

/// A longer input would push the explanation off the screen.
const MOST_LINES_ON_SCREEN: usize = 60;
const UNSTEADY: &str = "The program answers differently on the same input, so the input is not shrunk. The usual reasons \
    are a variable or memory that is read before it is set, an index past the end of an array, memory used after `free`, \
    and `rand` or the clock.";

/// Test a program before handing it in, and find a small input on which it goes wrong
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti stress my-folder
  finanziamenti stress ./program --from failing.txt --output small.txt

This is no sandbox: the program runs with all your rights.")]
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
        self.output.ensure_usable(self.from.iter().chain([&self.program]))?;
        let mut given = None;
        if let Some(path) = &self.from {
            let bytes = files::bytes(path)?;
            let checked = files::check(Source::new(bytes.clone())?, files::FINDINGS_SHOWN, console);
            given = Some(programs::case(&files::name(path), path, bytes, checked, console)?);
        }
        let name = files::display_name(&self.program);
        let builder = self.running.builder(!self.no_sanitize, console)?;
        let Prepared { program, notes } = builder.prepare(&Origin::Given(self.program.clone()))?;
        notes.iter().chain(&builder.why_not_sanitized()).for_each(|it| console.note(it));
        let program = match program {
            Ok(program) => program,
            Err(Unusable::NotAProgram(reason)) => {
                return Err(Failure::new(format!("cannot run {name}: {reason}")));
            }
            Err(Unusable::BuildFailed(message)) => {
                console.tell(&format!("{name} does not build:\n{message}\n"));
                return Ok(WRONG);
            }
        };

        let engines = console.unwatched_engines();
        let tester = Tester {
            program: &program,
            conditions: self.running.conditions(engines),
            progress: &console.progress,
        };
        let (failure, tried) = match given {
            Some(case) => {
                let tried = visible(&case.name);
                (tester.try_case(case)?, tried)
            }
            None => {
                let (failure, suite) = tester.try_all(self.seed, self.tries)?;
                let (cases, years) = (count(suite, "case"), count(self.tries, "generated year"));
                (failure, format!("the suite's {cases} and {years} (seed {})", self.seed))
            }
        };
        match failure {
            Some(failure) if matches!(failure.trial.ending, Ending::NotStarted(_)) => {
                Err(Failure::new(format!("{name} {}", failure.trial.ending)))
            }
            Some(failure) => self.report(&name, failure, tester, console).map(|()| WRONG),
            None => {
                tell_habits(tester, console)?;
                console.tell(&format!("{name} passed {tried}\n"));
                Ok(ALL_WELL)
            }
        }
    }

    fn report(
        &self,
        name: &str,
        original: Counterexample,
        tester: Tester,
        console: &Console,
    ) -> Result<(), Failure> {
        let width = Console::width(&io::stderr());
        let Counterexample { case, trial } = &original;
        console.tell(&format!("{name} fails on {} ({})\n", visible(&case.name), events(case)));
        if let Some(slip) = slips::behind_failure(tester.program, tester.conditions)? {
            console.tell(&wrap(&slip, 2, width));
            return self.print_input(case, console);
        }
        console.tell(&wrap(&trial.summary(), 2, width));

        let (failure, is_steady) = match self.examine(&original, tester) {
            Ok(None) => {
                console.tell(&format!("\n{}", wrap(UNSTEADY, 0, width)));
                (original, false)
            }
            Ok(Some(shrunk)) => {
                console.tell(&wrap(&heading(&shrunk, case), 0, width));
                (shrunk.smallest.unwrap_or(original), true)
            }
            Err(_) if interruption().is_some() => {
                console.tell("stopped before any shrinking, so this may not be the least input:\n");
                (original, false)
            }
            Err(error) => return Err(error.into()),
        };
        self.print_input(&failure.case, console)?;
        let causes =
            if is_steady && interruption().is_none() { tester.causes(&failure)? } else { Vec::new() };
        let has_whole_cause = causes.iter().any(|it| it.whole);
        let explanation =
            failure.trial.explanation(&failure.case, has_whole_cause, tester.conditions.engines, width);
        console.tell(&format!("\n{}{explanation}", render::causes(&causes, width)));
        Ok(())
    }

    fn print_input(&self, case: &Case, console: &Console) -> Result<(), Failure> {
        match self.output.path() {
            Some(path) => console.tell(&format!("(saved as {})\n", files::display_name(path))),
            None if io::stdout().is_terminal() && case.source.lines().count() > MOST_LINES_ON_SCREEN => {
                console.tell("(too long for the screen; --output FILE saves it)\n");
                return Ok(());
            }
            None => {}
        }
        self.output.write(console, |output| output.write_all(&case.bytes))
    }

    /// `None` if the program is not steady.
    fn examine(
        &self,
        Counterexample { case, trial }: &Counterexample,
        tester: Tester,
    ) -> Result<Option<Shrunk>, crate::Error> {
        if !tester.is_steady(case, trial)? {
            return Ok(None);
        }
        let shrunk = shrink(tester, case, trial, self.shrink_seconds)?;
        match &shrunk.smallest {
            Some(it) if interruption().is_none() && !tester.is_steady(&it.case, &it.trial)? => Ok(None),
            _ => Ok(Some(shrunk)),
        }
    }
}

fn events(case: &Case) -> String {
    count(case.events.list().len(), "event")
}

fn heading(shrunk: &Shrunk, original: &Case) -> String {
    let size = events(shrunk.smallest.as_ref().map_or(original, |it| &it.case));
    let spelling = shrunk.spelling.description();
    let spelling = match shrunk.smallest.is_some() && !spelling.is_empty() {
        true => format!("; it fails so only when the file has {spelling}"),
        false => String::new(),
    };
    match (shrunk.is_cut_short, &shrunk.smallest) {
        (true, _) => format!("shrinking was stopped at {size}, which may not be the least{spelling}:"),
        (false, Some(_)) => format!("shrunk to {size}{spelling}:"),
        (false, None) => {
            "not shrunk: it does not fail so once the same events are saved in plain form:".to_owned()
        }
    }
}

/// What does not fail a program here, but a teacher would remark on.
fn tell_habits(Tester { program, conditions, .. }: Tester, console: &Console) -> Result<(), Failure> {
    let year = Plan::proportional(1, 24, None).year(conditions.engines)?;
    if let Some(case) = Case::of_text("year", write_drafts(&year), conditions.engines)? {
        let habits = [program.leak(&case, conditions)?, slips::in_passing(program, conditions)?];
        habits.iter().flatten().for_each(|it| console.note(it));
    }
    if program.has_dropped_sanitizers() {
        console.note("the build with sanitizers kept running out of time or memory, so the later inputs went without it");
    }
    Ok(())
}
