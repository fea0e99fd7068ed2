use std::io;
use std::path::PathBuf;

use super::programs::{self, Running};
use super::{ALL_WELL, Console, Failure, Outcome, WRONG, files};
use crate::engines::Progress;
use crate::interpreter::Engines;
use crate::program::class::Origin;
use crate::program::{Ending, Prepared, Unusable};
use crate::source::Source;
use crate::stress::{self, Search, shrink};
use crate::text::{count, visible};

/// Find a small input on which a program goes wrong
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti stress ./program > small.txt
  finanziamenti stress src/ --from failing.txt

This is no sandbox: the program runs with all your rights.")]
pub struct Arguments {
    /// An executable, a folder of C sources or one C file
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

    #[command(flatten)]
    running: Running,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        programs::ensure_exists(&self.program)?;
        let mut given = None;
        if let Some(path) = &self.from {
            let bytes = files::bytes(path)?;
            let checked = files::check(Source::new(bytes.clone())?, files::FINDINGS_SHOWN, console);
            given = Some(programs::case(&files::name(path), path, bytes, checked, console)?);
        }
        let name = files::display_name(&self.program);
        let Prepared { program, notes } =
            self.running.builder()?.prepare(&Origin::Given(self.program.clone()))?;
        notes.iter().for_each(|note| console.tell(&format!("note: {note}\n")));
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

        // The bar counts inputs, so the engines report to nobody.
        let engines = Engines { progress: &Progress::default(), ..console.engines() };
        let search = Search {
            program: &program,
            conditions: self.running.conditions(engines),
            progress: &console.progress,
        };
        let (failure, tried) = match given {
            Some(case) => {
                let tried = visible(&case.name);
                (search.try_case(case)?, tried)
            }
            None => {
                let (failure, suite) = search.try_all(self.seed, self.tries)?;
                (
                    failure,
                    format!(
                        "the suite's {} and {} (seed {})",
                        count(suite, "case"),
                        count(self.tries, "generated year"),
                        self.seed
                    ),
                )
            }
        };
        match failure {
            Some(failure) if matches!(failure.trial.ending, Ending::NotStarted(_)) => {
                Err(Failure::new(format!("{name} {}", failure.trial.ending)))
            }
            Some(failure) => report(&name, &failure, &search, console),
            None => {
                console.tell(&format!("{name} passed {tried}\n"));
                Ok(ALL_WELL)
            }
        }
    }
}

fn report(name: &str, original: &stress::Failure, search: &Search, console: &Console) -> Outcome {
    let events = |failure: &stress::Failure| count(failure.case.events.list().len(), "event");
    console.tell(&format!("{name} fails on {} ({})\n", visible(&original.case.name), events(original)));
    let shrunk = shrink(search, original)?;
    console.tell(&match &shrunk {
        Some(shrunk) => format!("shrunk to {}:\n", events(shrunk)),
        None => "not shrunk: the failure depends on how the file was saved, or on chance\n".to_owned(),
    });
    let failure = shrunk.as_ref().unwrap_or(original);
    console.stream(|stdout| stdout.write_all(&failure.case.bytes))?;
    let explanation =
        failure.trial.explanation(&failure.case, search.conditions.engines, Console::width(&io::stderr()));
    console.tell(&format!("\n{explanation}"));
    Ok(WRONG)
}
