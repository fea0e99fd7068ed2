use std::path::PathBuf;

use super::common::guard::FileKind;
use super::common::output::Destination;
use super::common::{ALL_WELL, Console, Outcome, files};
use crate::interpreter::{Decision, Year, trace::Tracer, write_transcript};

/// Print the right output for an input
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti run input.txt --output expected.txt
  finanziamenti run --trace input.txt")]
pub struct Arguments {
    /// The input
    #[arg(value_name = "INPUT")]
    file: PathBuf,

    /// Show on stderr how money and projects move, and the reasons for each choice
    #[arg(long)]
    trace: bool,

    /// Refuse an input that has warnings
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    output: Destination,
}

impl Arguments {
    pub fn plain(file: PathBuf) -> Self {
        Self {
            file,
            trace: false,
            strict: false,
            output: Destination::default(),
        }
    }

    pub fn execute(self, console: &Console) -> Outcome {
        self.output
            .ensure_usable(FileKind::Transcript, || Ok(vec![self.file.clone()]))?;
        let checked = files::events(&self.file, console)?;
        files::tell_problems(&checked, &self.file, self.strict, console);
        let status = files::status(&checked, self.strict);
        let events = match checked.events() {
            Some(events) if status == ALL_WELL => events,
            _ => return Ok(status),
        };
        let mut tracer = None;
        if self.trace {
            tracer = Some(Tracer::new(events, console.unwatched_engines()));
        }
        let mut traced = Ok(());
        let review = |_: &Year, decision: &mut Decision| {
            if let Some(tracer) = &mut tracer
                && traced.is_ok()
            {
                traced = console.try_to_tell(&tracer.explain(decision)?);
            }
            Ok(())
        };
        self.output.write(console, |output| {
            write_transcript(events, console.engines(), review, output)
        })?;
        traced?;
        Ok(ALL_WELL)
    }
}
