use std::io;
use std::path::PathBuf;

use serde::Serialize;

use super::{ALL_WELL, Console, Failure, NOT_DONE, Outcome, WRONG, bail, files, json};
use crate::checker::Events;
use crate::diagnosis::{self, causes::Cause};
use crate::diff::report::{self, Files};
use crate::diff::{Judgement, Strictness, Verdict, judge, nearest};
use crate::text::{INPUT, Message, Named, OUTPUT};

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
    causes: &'a [Cause],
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
        if checked.is_swapped_with(&output) {
            let events = files::as_argument(&self.transcript);
            let transcript = files::as_argument(&self.file);
            let advice = format!("the events come first: finanziamenti diff {events} {transcript}");
            bail!("the arguments seem to be swapped; {advice}");
        }
        files::tell_problems(&checked, &self.file, false, console);
        let Some(events) = checked.events() else {
            return Ok(NOT_DONE);
        };

        let strictness = Strictness::of(self.strict, self.exact);
        let mut judgement = judge(events, &output, strictness, console.engines())?;
        let causes = diagnosis::seek_causes(&mut judgement, events, &output);
        let files = Files {
            input: Named {
                name: &files::display_name(&self.file),
                source: &checked.source,
            },
            output: Named {
                name: &files::display_name(&self.transcript),
                source: &output,
            },
        };
        match self.format {
            Format::Human => show_human(events, files, &judgement, &causes, console)?,
            Format::Json => show_json(&judgement, &causes, console)?,
        }
        if judgement.is_right() {
            Ok(ALL_WELL)
        } else {
            Ok(WRONG)
        }
    }
}

fn show_human(
    events: &Events,
    files: Files,
    judgement: &Judgement,
    causes: &[Cause],
    console: &Console,
) -> Result<(), Failure> {
    let width = Console::width(&io::stdout());
    let nearest = nearest::window(events, files.output.source, judgement, console.engines());
    let mut text = diagnosis::report::causes(causes, width);
    let is_explained = diagnosis::report::explain_all(causes);
    text += &report::judgement(judgement, files, Some(&nearest), is_explained, width);
    console.print_coloured(&text)
}

fn show_json(judgement: &Judgement, causes: &[Cause], console: &Console) -> Result<(), Failure> {
    let document = Document {
        verdict: judgement.verdict(),
        findings: judgement.findings.iter().map(entry).collect(),
        notes: judgement.notes.iter().map(entry).collect(),
        causes,
    };
    console.stream(|stdout| {
        json::write(&mut *stdout, &document)?;
        writeln!(stdout)
    })
}

fn entry(message: &Message) -> Entry<'_> {
    let has_help = !message.help.is_empty();
    Entry {
        code: message.code.name(),
        message: &message.text,
        event_line: message.line_in(INPUT),
        transcript_line: message.line_in(OUTPUT),
        help: if has_help { Some(&message.help) } else { None },
    }
}
