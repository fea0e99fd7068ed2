use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use super::{ALL_WELL, Console, Failure, NOT_DONE, Outcome, bail, files, fix, json};
use crate::checker::{Checked, Diagnostic, MOST_PROBLEMS, Severity};
use crate::parser::problem::Problem;
use crate::support::in_parallel;

const PROBLEMS_PER_BUFFER: usize = 2048;
const BUFFERS_PER_ROUND: usize = 16;

/// Find every mistake in event files, without running them
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti check year.txt
  finanziamenti check --strict --format short tests/*.in
  finanziamenti check --fix --dry-run from-excel.csv")]
pub struct Arguments {
    /// The event files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Fail on warnings too
    #[arg(long)]
    strict: bool,

    /// How to print the findings
    #[arg(long, default_value = "human")]
    format: Format,

    /// Show at most N findings a file, errors first; 0 shows all [default: 50 for human, else all]
    #[arg(long, value_name = "N")]
    max_findings: Option<usize>,

    /// Rewrite each file in plain form, but for comments and lines with errors, then report what remains
    #[arg(long)]
    fix: bool,

    /// Show what --fix would change, and change nothing
    #[arg(long, requires = "fix")]
    dry_run: bool,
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
        let mut status = ALL_WELL;
        let mut document = Document::default();
        for path in &self.files {
            let checked = match self.check(path, console) {
                Ok(checked) => checked,
                Err(failure) => {
                    console.tell(&failure.render());
                    status = NOT_DONE;
                    continue;
                }
            };
            status = status.max(files::status(&checked, self.strict));
            match self.format {
                Format::Human => self.show_human(&checked, path, console)?,
                Format::Short => self.show_short(&checked, path, console)?,
                Format::Json => console.stream(|stdout| document.add(stdout, &checked, path))?,
            }
        }
        if self.format == Format::Json {
            console.stream(|stdout| document.finish(stdout))?;
        }
        Ok(status)
    }

    /// With a patch or a fixed text on stdout, the problems go to stderr.
    fn is_stdout_taken(&self) -> bool {
        let reads_stdin = self.files.iter().any(|path| files::is_stdin(path));
        self.fix && (self.dry_run || reads_stdin)
    }

    fn check(&self, path: &Path, console: &Console) -> Result<Checked, Failure> {
        let most = match self.max_findings {
            None if self.format == Format::Human => files::PROBLEMS_SHOWN,
            None | Some(0) => MOST_PROBLEMS,
            Some(most) => most.min(MOST_PROBLEMS),
        };
        let source = if self.fix {
            fix::fix(path, self.dry_run, console)?
        } else {
            files::source(path)?
        };
        Ok(Checked::new(source, most, &console.progress))
    }

    fn show_human(&self, checked: &Checked, path: &Path, console: &Console) -> Result<(), Failure> {
        let is_stdout_taken = self.is_stdout_taken();
        let width = Console::width(&io::stdout());
        for text in files::problems_for_people(checked, path, width) {
            if is_stdout_taken {
                console.tell(&text);
            } else {
                console.print_coloured(&text)?;
            }
        }
        if checked.problems.kept.is_empty() && io::stderr().is_terminal() {
            console.tell(&format!("{}: no findings\n", files::display_name(path)));
        }
        Ok(())
    }

    fn show_short(&self, checked: &Checked, path: &Path, console: &Console) -> Result<(), Failure> {
        let name = files::display_name(path);
        if self.is_stdout_taken() {
            for diagnostic in checked.diagnostics() {
                console.tell(&format!("{name}:{diagnostic}\n"));
            }
            return Ok(());
        }
        console.stream(|stdout| {
            render_all(
                checked,
                |buffer, diagnostic| writeln!(buffer, "{name}:{diagnostic}"),
                |buffer| stdout.write_all(buffer),
            )
        })
    }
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
}

#[derive(Serialize)]
struct Entry<'a> {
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

impl<'a> Entry<'a> {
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
            json::write(buffer, &Entry::new(&file, diagnostic))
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

    fn finish(&self, output: &mut dyn Write) -> io::Result<()> {
        let before = if self.has_entries {
            "\n"
        } else {
            Self::OPENING
        };
        writeln!(
            output,
            r#"{before}],"errors":{},"warnings":{},"omitted":{}}}"#,
            self.errors, self.warnings, self.omitted
        )
    }
}
