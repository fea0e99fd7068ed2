use std::io::ErrorKind;
use std::path::PathBuf;

use super::{ALL_WELL, Console, Failure, Outcome, files};
use crate::error::Error;
use crate::interpreter::{Decision, Year, write_transcript};
use crate::trace;

/// Run an event file and print its transcript
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti run year.txt > expected.txt
  finanziamenti run --trace year.txt")]
pub struct Arguments {
    /// The event file
    file: PathBuf,

    /// Tell on stderr why each choice came out as it did
    #[arg(long)]
    trace: bool,

    /// Refuse a file that has warnings
    #[arg(long)]
    strict: bool,
}

impl Arguments {
    pub fn plain(file: PathBuf) -> Self {
        Self { file, trace: false, strict: false }
    }

    pub fn execute(self, console: &Console) -> Outcome {
        let checked = files::events(&self.file, console)?;
        files::tell_findings(&checked, &self.file, self.strict, console);
        let status = files::status(&checked, self.strict);
        let Some(events) = checked.events().filter(|_| status == ALL_WELL) else { return Ok(status) };
        let review = |year: &Year, decision: &mut Decision| {
            if self.trace {
                console.tell(&trace::explain(year, decision)?);
            }
            Ok(())
        };
        match write_transcript(events, console.engines(), review, console.stdout()) {
            Err(Error::Io(error)) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::writing(&error)),
            Err(Error::Refused(refusal)) => Err(refusal.into()),
            _ => Ok(ALL_WELL),
        }
    }
}
