use std::path::{Path, PathBuf};

use serde::Serialize;

use super::common::guard::FileKind;
use super::common::output::{Destination, Sink};
use super::common::{
    ALL_WELL, Console, Failure, NOT_DONE, Outcome, WRONG, bail, files, inputs, json,
};
use crate::checker::{Checked, Events};
use crate::diagnosis::causes::Cause;
use crate::diagnosis::{self, seek_causes};
use crate::diff::report::{self, Files};
use crate::diff::{Judgement, Strictness, Verdict, judge, patch};
use crate::interpreter::{Engines, KnownCommittees};
use crate::support::disk::folder::Tree;
use crate::text::{BOLD, INPUT, Message, Named, OUTPUT, SilentEvent, Source, count, paint};

/// Check a program's output, and explain what is wrong with it
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti diff input.txt mine.txt
  ./program input.txt | finanziamenti diff input.txt -
  finanziamenti diff --format short input.txt outputs

The verdict is identical or equivalent (exit 0), or wrong (exit 1).")]
pub struct Arguments {
    /// The input
    input: PathBuf,

    /// What a program printed for that input. It can be several files, or a folder of them
    #[arg(required = true, value_name = "TRANSCRIPT")]
    outputs: Vec<PathBuf>,

    /// Count extra spaces and blank lines as mistakes
    #[arg(long)]
    strict: bool,

    /// Accept only the lines that `run` prints, even where another selection is optimal too
    #[arg(long)]
    exact: bool,

    /// How to print the verdict
    #[arg(long, default_value = "human")]
    format: Format,

    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Causes, findings and advice
    Human,
    /// A line for each output
    Short,
    /// A document for each output, on a line of its own
    Json,
}

#[derive(Serialize)]
struct Document<'a> {
    /// The file is named only if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    verdict: Verdict,
    findings: Vec<JsonFinding<'a>>,
    notes: Vec<JsonFinding<'a>>,
    causes: &'a [Cause],
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    code: &'a str,
    message: String,
    event_line: Option<u32>,
    transcript_line: Option<u32>,
    help: Option<&'a str>,
    silent_events: &'a [SilentEvent],
}

/// The document for an output that got no verdict.
#[derive(Serialize)]
struct NotJudged<'a> {
    file: String,
    verdict: Option<Verdict>,
    error: &'a str,
}

/// A valid input, with all that is needed to judge outputs for it and show the result.
struct Judge<'a> {
    arguments: &'a Arguments,
    input: Named<'a>,
    events: &'a Events,
    engines: Engines<'a>,
    /// Whether each result needs the name of its file.
    has_several: bool,
    console: &'a Console,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let paths = || self.outputs.iter().chain([&self.input]);
        if paths().filter(|path| files::is_stdin(path)).count() > 1 {
            bail!("only one of the files can be standard input");
        }
        self.destination
            .ensure_usable(FileKind::Other, || Ok(paths().cloned().collect()))?;
        let checked = files::events(&self.input, console)?;
        self.ensure_is_an_input(&checked)?;
        if checked
            .events()
            .is_some_and(|events| events.list().is_empty())
        {
            let name = files::display_name(&self.input);
            console.warn(&format!("the input {name} is empty: it has no events"));
        } else {
            files::tell_problems(&checked, &self.input, false, console);
        }
        let Some(events) = checked.events() else {
            return Ok(NOT_DONE);
        };
        let outputs = self.output_files()?;
        let known_committees = KnownCommittees::default();
        let judge = Judge {
            arguments: &self,
            input: Named {
                name: &files::display_name(&self.input),
                source: &checked.source,
            },
            events,
            engines: Engines {
                known_committees: Some(&known_committees),
                ..console.engines()
            },
            has_several: self.outputs.len() > 1 || outputs != self.outputs,
            console,
        };
        self.destination.with_sink(console, |sink| {
            if judge.has_several {
                return judge.judge_all(&outputs, sink);
            }
            Ok(status(Some(judge.judge(&outputs[0], sink)?)))
        })
    }

    /// Findings on a file that was never meant as an input would only mislead.
    fn ensure_is_an_input(&self, checked: &Checked) -> Result<(), Failure> {
        let source = &checked.source;
        if checked.events().is_some() {
            return Ok(());
        }
        let mut words = vec![files::as_argument(&self.input)];
        words.extend(self.outputs.iter().map(|path| files::as_argument(path)));
        if let Some(last) = self.outputs.last()
            && let Ok(last) = files::source(last)
            && checked.is_swapped_with(&last)
        {
            words.rotate_right(1);
            let words = words.join(" ");
            bail!(
                "the arguments seem to be swapped; the input comes first: finanziamenti diff {words}"
            );
        }
        let has_its_own_error = source.foreign.is_some() || source.is_c_or_a_header();
        if has_its_own_error || inputs::is_an_input(source) {
            return Ok(());
        }
        bail!(
            "{} does not look like an input\n\
             `diff` needs the input, because several outputs can be right. Put its name first:\n  \
             finanziamenti diff INPUT {}",
            files::display_name(&self.input),
            words.join(" ")
        );
    }

    /// A folder stands for the files in it, but for the inputs.
    fn output_files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut outputs = Vec::new();
        for path in &self.outputs {
            if files::is_stdin(path) || !path.is_dir() {
                outputs.push(path.clone());
                continue;
            }
            let mut tree = Tree::of(path);
            if let Some(unreadable) = tree.unreadable.first() {
                return Err(Failure::on_file(
                    "read",
                    &unreadable.folder,
                    &unreadable.error,
                ));
            }
            tree.files.retain(|file| may_be_an_output(file));
            if tree.files.is_empty() {
                bail!("there is no output in {}", files::display_name(path));
            }
            outputs.extend(tree.files);
        }
        Ok(outputs)
    }
}

/// A file that cannot be read may be an output, and is then told as not judged.
fn may_be_an_output(path: &Path) -> bool {
    if !path.is_file() {
        return !path.exists();
    }
    let has_events = inputs::opening_of(path).is_ok_and(|source| inputs::is_an_input(&source));
    !has_events && inputs::extension(path) != "in"
}

fn status(verdict: Option<Verdict>) -> u8 {
    match verdict {
        None => NOT_DONE,
        Some(Verdict::Wrong) => WRONG,
        Some(_) => ALL_WELL,
    }
}

impl Judge<'_> {
    /// An output that gets no verdict stops no other.
    fn judge_all(&self, outputs: &[PathBuf], sink: &mut Sink) -> Outcome {
        let mut verdicts = Vec::new();
        for path in outputs {
            match self.read_and_judge(path) {
                Ok((output, judgement)) => {
                    verdicts.push(Some(judgement.verdict()));
                    self.show(path, &output, judgement, sink)?;
                }
                Err(failure) => {
                    verdicts.push(None);
                    self.show_failure(path, &failure, sink)?;
                }
            }
        }
        if self.arguments.format == Format::Human {
            sink.print_coloured(&counts(&verdicts))?;
        } else {
            self.console.tell(&counts(&verdicts));
        }
        Ok(verdicts.into_iter().map(status).max().unwrap_or(ALL_WELL))
    }

    fn judge(&self, path: &Path, sink: &mut Sink) -> Result<Verdict, Failure> {
        let (output, judgement) = self.read_and_judge(path)?;
        let verdict = judgement.verdict();
        self.show(path, &output, judgement, sink)?;
        Ok(verdict)
    }

    fn read_and_judge(&self, path: &Path) -> Result<(Source, Judgement), Failure> {
        let output = files::source(path)?;
        let strictness = Strictness::of(self.arguments.strict, self.arguments.exact);
        let judgement = judge(self.events, &output, strictness, self.engines)?;
        Ok((output, judgement))
    }

    fn show(
        &self,
        path: &Path,
        output: &Source,
        mut judgement: Judgement,
        sink: &mut Sink,
    ) -> Result<(), Failure> {
        let name = &files::display_name(path);
        let format = self.arguments.format;
        if format == Format::Short {
            return sink.print_coloured(&format!("{name}: {}\n", report::in_short(&judgement)));
        }
        let causes = &seek_causes(&mut judgement, self.events, output);
        if format == Format::Json {
            let mut document = Document {
                file: None,
                verdict: judgement.verdict(),
                findings: judgement.findings.iter().map(entry).collect(),
                notes: judgement.notes.iter().map(entry).collect(),
                causes,
            };
            if self.has_several {
                document.file = Some(files::name(path));
            }
            return show_json(&document, sink);
        }
        let files = Files {
            input: self.input,
            output: Named {
                name,
                source: output,
            },
        };
        let width = sink.width();
        let patch = patch::rows(self.events, output, &judgement, self.engines);
        let is_explained = diagnosis::report::explain_all(causes);
        let mut text = diagnosis::report::causes(causes, width);
        text += &report::details(&judgement, files, &patch, is_explained, width);
        text += &report::verdict(&judgement);
        if self.has_several {
            text = format!("{}\n{text}\n", paint(BOLD, format!("==> {name}")));
        }
        sink.print_coloured(&text)
    }

    fn show_failure(&self, path: &Path, failure: &Failure, sink: &mut Sink) -> Result<(), Failure> {
        self.console.tell(&failure.render());
        let name = files::display_name(path);
        match self.arguments.format {
            Format::Human => {
                let title = paint(BOLD, format!("==> {name}"));
                sink.print_coloured(&format!("{title}\nnot judged\n\n"))
            }
            Format::Short => sink.print_coloured(&format!("{name}: not judged\n")),
            Format::Json => {
                let document = NotJudged {
                    file: files::name(path),
                    verdict: None,
                    error: &failure.message,
                };
                show_json(&document, sink)
            }
        }
    }
}

/// "3 outputs: 2 identical, 0 equivalent, 1 wrong".
fn counts(verdicts: &[Option<Verdict>]) -> String {
    let number_of = |wanted| {
        verdicts
            .iter()
            .filter(|&&verdict| verdict == wanted)
            .count()
    };
    let mut counts = Vec::new();
    for verdict in [Verdict::Identical, Verdict::Equivalent, Verdict::Wrong] {
        counts.push(format!("{} {verdict}", number_of(Some(verdict))));
    }
    if number_of(None) > 0 {
        counts.push(format!("{} not judged", number_of(None)));
    }
    format!(
        "{}: {}\n",
        count(verdicts.len(), "output"),
        counts.join(", ")
    )
}

fn show_json(document: &impl Serialize, sink: &mut Sink) -> Result<(), Failure> {
    sink.stream(|stdout| {
        json::write(&mut *stdout, document)?;
        writeln!(stdout)
    })
}

fn entry(message: &Message) -> JsonFinding<'_> {
    let has_help = !message.help.is_empty();
    JsonFinding {
        code: message.code.name(),
        message: message.words(),
        event_line: message.line_in(INPUT),
        transcript_line: message.line_in(OUTPUT),
        help: if has_help { Some(&message.help) } else { None },
        silent_events: &message.silent_events,
    }
}
