use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use super::common::fix::{self, Fixer};
use super::common::guard::FileKind;
use super::common::output::{Destination, Sink};
use super::common::targets::{Target, Targets};
use super::common::{ALL_WELL, Console, Failure, NOT_DONE, Outcome, bail, files, json};
use crate::checker::{Checked, Diagnostic, MOST_PROBLEMS, Severity};
use crate::parser::problem::Problem;
use crate::support::in_parallel;
use crate::text::{Code, CodeKind};

const PROBLEMS_PER_BUFFER: usize = 2048;
const BUFFERS_PER_ROUND: usize = 16;

/// Find every mistake in inputs, without running them
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti check input.txt
  finanziamenti check --strict --format short cases
  finanziamenti check --fix --dry-run from-excel.csv")]
pub struct Arguments {
    /// The inputs, or folders to look for them in
    #[arg(required = true, value_name = "INPUT")]
    files: Vec<PathBuf>,

    /// Fail on warnings too
    #[arg(long)]
    strict: bool,

    /// Say nothing of this warning. It can be given several times
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = warning_named)]
    ignore: Vec<Code>,

    /// How to print the findings
    #[arg(long, default_value = "human")]
    format: Format,

    /// Show at most N findings a file, errors first; 0 shows all [default: 50 for human, else all]
    #[arg(long, value_name = "N")]
    max_findings: Option<usize>,

    /// Rewrite each input in plain form, and report what remains. Comments and lines with errors stay
    #[arg(long)]
    fix: bool,

    /// Show what --fix would change, and change nothing
    #[arg(long, requires = "fix")]
    dry_run: bool,

    #[command(flatten)]
    output: Destination,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Snippets, labels and advice
    Human,
    /// file:line:column: severity[code]: message
    Short,
    /// One document for all the files
    Json,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        if self.is_stdout_taken() && self.format == Format::Json {
            bail!(
                "--format json needs stdout, which --fix takes for a patch or for standard input"
            );
        }
        let targets = Targets::of(&self.files);
        self.output
            .ensure_usable(FileKind::Other, || Ok(targets.paths()))?;
        self.output
            .with_sink(console, |sink| self.check_all(&targets, console, sink))
    }

    fn check_all(&self, targets: &Targets, console: &Console, sink: &mut Sink) -> Outcome {
        let mut status = ALL_WELL;
        let mut document = Document::default();
        for failure in &targets.failures {
            console.tell(&failure.render());
            document.add_unread(failure);
            status = NOT_DONE;
        }
        let mut files_checked = 0;
        let mut fixer = Fixer::new(self.dry_run, &self.ignore, console);
        for target in &targets.list {
            let path = &target.path;
            let checked = match self.check(target, &mut fixer, console, sink) {
                Ok(checked) => checked,
                Err(failure) => {
                    console.tell(&failure.render());
                    document.add_unread(&failure);
                    status = NOT_DONE;
                    continue;
                }
            };
            files_checked += 1;
            status = status.max(files::status(&checked, self.strict));
            match self.format {
                Format::Human => self.show_human(&checked, target, console, sink)?,
                Format::Short => self.show_short(&checked, path, console, sink)?,
                Format::Json => sink.stream(|stdout| document.add(stdout, &checked, path))?,
            }
        }
        if self.format == Format::Json {
            sink.stream(|stdout| document.finish(stdout))?;
        }
        if files_checked > 0 && targets.has_a_folder {
            let text = targets.summary(files_checked) + &fixer.summary();
            self.show_to_people(&text, console, sink)?;
        }
        Ok(status)
    }

    /// This goes to stdout, unless something else needs that to itself.
    fn show_to_people(
        &self,
        text: &str,
        console: &Console,
        sink: &mut Sink,
    ) -> Result<(), Failure> {
        if self.format == Format::Human && !self.is_stdout_taken() {
            return sink.print_coloured(text);
        }
        console.tell(text);
        Ok(())
    }

    /// With a patch or a fixed text on stdout, the problems go to stderr.
    fn is_stdout_taken(&self) -> bool {
        let reads_stdin = self.files.iter().any(|path| files::is_stdin(path));
        self.fix && (self.dry_run || reads_stdin)
    }

    fn check(
        &self,
        target: &Target,
        fixer: &mut Fixer,
        console: &Console,
        sink: &mut Sink,
    ) -> Result<Checked, Failure> {
        let most = match self.max_findings {
            None if self.format == Format::Human => files::PROBLEMS_SHOWN,
            None | Some(0) => MOST_PROBLEMS,
            Some(most) => most.min(MOST_PROBLEMS),
        };
        let source = if self.fix {
            let fix::Texts { before, after } = fixer.fix(target, sink)?;
            // `--strict` guards the file on disk, which a dry run leaves as it was.
            if self.dry_run && self.strict {
                before
            } else {
                after.unwrap_or(before)
            }
        } else {
            files::source(&target.path)?
        };
        Ok(Checked::ignoring(
            &self.ignore,
            source,
            most,
            &console.progress,
        ))
    }

    fn show_human(
        &self,
        checked: &Checked,
        target: &Target,
        console: &Console,
        sink: &mut Sink,
    ) -> Result<(), Failure> {
        let path = &target.path;
        for text in files::problems_for_people(checked, path, sink.width()) {
            self.show_to_people(&text, console, sink)?;
        }
        if checked.problems.kept.is_empty() && target.is_named && io::stderr().is_terminal() {
            console.tell(&format!("{}: no findings\n", files::display_name(path)));
        }
        Ok(())
    }

    fn show_short(
        &self,
        checked: &Checked,
        path: &Path,
        console: &Console,
        sink: &mut Sink,
    ) -> Result<(), Failure> {
        let name = files::display_name(path);
        if self.is_stdout_taken() {
            for diagnostic in checked.diagnostics() {
                console.tell(&format!("{name}:{diagnostic}\n"));
            }
            return Ok(());
        }
        sink.stream(|stdout| {
            render_all(
                checked,
                |buffer, diagnostic| writeln!(buffer, "{name}:{diagnostic}"),
                |buffer| stdout.write_all(buffer),
            )
        })
    }
}

fn warning_named(name: &str) -> Result<Code, String> {
    let mut warnings = Vec::new();
    for &code in Code::ALL {
        let is_named = code.name().eq_ignore_ascii_case(name);
        match code.entry().kind {
            CodeKind::Warning if is_named => return Ok(code),
            CodeKind::Warning => warnings.push(code.name()),
            CodeKind::Error if is_named => {
                return Err("it is an error, and cannot be ignored".to_owned());
            }
            _ => {}
        }
    }
    Err(format!(
        "it is not a warning; those are {}",
        warnings.join(", ")
    ))
}

/// Renders the problems, some thousands to a buffer, and passes the buffers on in order. A million
/// take as long to put into words as to find, so all cores share that too.
fn render_all(
    checked: &Checked,
    render: impl Fn(&mut Vec<u8>, Diagnostic) -> io::Result<()> + Sync,
    mut pass_on: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let fill_buffer = |problems: &[Problem]| {
        let mut buffer = Vec::with_capacity(problems.len() * 400);
        for problem in problems {
            render(&mut buffer, Diagnostic::new(problem, &checked.source))?;
        }
        Ok(buffer)
    };
    let problems = &checked.problems.kept;
    for round in problems.chunks(BUFFERS_PER_ROUND * PROBLEMS_PER_BUFFER) {
        let buffers = round.par_chunks(PROBLEMS_PER_BUFFER).map(fill_buffer);
        let buffers: io::Result<Vec<Vec<u8>>> = in_parallel(|| buffers.collect());
        for buffer in buffers? {
            pass_on(&buffer)?;
        }
    }
    Ok(())
}

/// The JSON document, written as it goes so that it is never held whole.
#[derive(Default)]
struct Document {
    has_entries: bool,
    errors: usize,
    warnings: usize,
    omitted: usize,
    unread: Vec<UnreadFile>,
}

#[derive(Serialize)]
struct UnreadFile {
    file: Option<String>,
    error: String,
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    file: &'a str,
    line: u32,
    column: usize,
    severity: Severity,
    code: &'a str,
    message: String,
    help: String,
    /// The other line involved, if there is one.
    related_line: Option<u32>,
}

impl<'a> JsonDiagnostic<'a> {
    fn new(file: &'a str, diagnostic: Diagnostic) -> Self {
        Self {
            file,
            line: diagnostic.line,
            column: diagnostic.column,
            severity: diagnostic.severity,
            code: diagnostic.code,
            message: diagnostic.message,
            help: diagnostic.help,
            related_line: diagnostic.related_line,
        }
    }
}

impl Document {
    const OPENING: &str = "{\"diagnostics\":[";

    fn add(&mut self, output: &mut dyn Write, checked: &Checked, path: &Path) -> io::Result<()> {
        self.errors += checked.problems.errors;
        self.warnings += checked.problems.warnings;
        self.omitted += checked.problems.omitted();
        let file = files::name(path);
        let render = |buffer: &mut Vec<u8>, diagnostic| {
            buffer.extend(b",\n");
            json::write(buffer, &JsonDiagnostic::new(&file, diagnostic))
        };
        render_all(checked, render, |buffer| {
            if self.has_entries {
                return output.write_all(buffer);
            }
            // The very first entry has the opening before it, in place of its comma.
            self.has_entries = true;
            output.write_all(Self::OPENING.as_bytes())?;
            output.write_all(&buffer[1..])
        })
    }

    fn add_unread(&mut self, failure: &Failure) {
        self.unread.push(UnreadFile {
            file: failure.path.as_deref().map(files::name),
            error: failure.message.clone(),
        });
    }

    fn finish(&self, output: &mut dyn Write) -> io::Result<()> {
        let before = if self.has_entries {
            "\n"
        } else {
            Self::OPENING
        };
        write!(
            output,
            r#"{before}],"errors":{},"warnings":{},"omitted":{},"unread":"#,
            self.errors, self.warnings, self.omitted
        )?;
        json::write(&mut *output, &self.unread)?;
        writeln!(output, "}}")
    }
}
