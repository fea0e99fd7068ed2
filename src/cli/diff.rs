use std::io;
use std::path::PathBuf;

use serde::Serialize;

use super::{ALL_WELL, Console, NOT_DONE, Outcome, WRONG, bail, files, json};
use crate::diff::{Strictness, Verdict, causes::Cause, judge, nearest, report};

use crate::text::{Diagnostic, INPUT, Named, OUTPUT};

/// Check a program's output, and explain what is wrong with it
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti diff year.txt mine.txt
  ./program year.txt | finanziamenti diff year.txt -

The verdict is identical or equivalent (exit 0), or wrong (exit 1).")]
pub struct Arguments {
    /// The event file
    file: PathBuf,

    /// The output to judge
    transcript: PathBuf,

    /// Count extra spaces and blank lines as mistakes
    #[arg(long)]
    strict: bool,

    /// Accept only the lines that `run` prints, even where another selection is optimal too
    #[arg(long)]
    exact: bool,

    /// How to print the verdict
    #[arg(long, default_value = "human")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Human,
    Json,
}

#[derive(Serialize)]
struct Document<'a> {
    verdict: Verdict,
    findings: Vec<Entry<'a>>,
    notes: Vec<Entry<'a>>,
    causes: Vec<Cause>,
}

#[derive(Serialize)]
struct Entry<'a> {
    code: &'a str,
    message: &'a str,
    event_line: Option<u32>,
    transcript_line: Option<u32>,
    help: Option<&'a str>,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        if files::is_stdin(&self.file) && files::is_stdin(&self.transcript) {
            bail!("only one of the two files can be standard input");
        }
        let checked = files::events(&self.file, console)?;
        let output = files::source(&self.transcript)?;
        let (input_name, output_name) = (
            files::display_name(&self.file),
            files::display_name(&self.transcript),
        );
        if checked.is_swapped_with(&output) {
            let advice = format!(
                "the events come first: finanziamenti diff {} {}",
                files::as_argument(&self.transcript),
                files::as_argument(&self.file)
            );
            bail!("the arguments seem to be swapped; {advice}");
        }
        files::tell_findings(&checked, &self.file, false, console);
        let Some(events) = checked.events() else {
            return Ok(NOT_DONE);
        };

        let (strictness, engines) = (Strictness::of(self.strict, self.exact), console.engines());
        let mut judgement = judge(events, &output, strictness, engines)?;
        let causes = judgement.seek_causes(events, &output);
        match self.format {
            Format::Human => {
                let files = [
                    Named {
                        name: &input_name,
                        source: &checked.source,
                    },
                    Named {
                        name: &output_name,
                        source: &output,
                    },
                ];
                let (nearest, width) = (
                    nearest::window(events, &output, &judgement, engines),
                    Console::width(&io::stdout()),
                );
                let findings = report::judgement(&judgement, files, Some(&nearest), &causes, width);
                console.print_coloured(&(report::causes(&causes, width) + &findings))?;
            }
            Format::Json => {
                let [findings, notes] = [&judgement.mistakes, &judgement.notes]
                    .map(|findings| findings.iter().map(entry).collect());
                let document = Document {
                    verdict: judgement.verdict,
                    findings,
                    notes,
                    causes,
                };
                console.stream(|stdout| {
                    json::write(&mut *stdout, &document).and_then(|()| writeln!(stdout))
                })?;
            }
        }
        Ok(if judgement.verdict.is_right() {
            ALL_WELL
        } else {
            WRONG
        })
    }
}

fn entry(finding: &Diagnostic) -> Entry<'_> {
    Entry {
        code: finding.code,
        message: &finding.message,
        event_line: finding.place_in(INPUT).map(|at| at.line),
        transcript_line: finding.place_in(OUTPUT).map(|at| at.line),
        help: Some(&*finding.help).filter(|help| !help.is_empty()),
    }
}
