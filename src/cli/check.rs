use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use super::{ALL_WELL, Console, Failure, NOT_DONE, Outcome, bail, files, fix, json};
use crate::checker::{Checked, MOST_FINDINGS, lint::describe};
use crate::support::in_parallel;
use crate::text::{Diagnostic, Severity};

const FINDINGS_PER_BUFFER: usize = 2048;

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
        // With a patch or a fixed text on stdout, findings go to stderr.
        let stdout_is_taken =
            self.fix && (self.dry_run || self.files.iter().any(|path| files::is_stdin(path)));
        if stdout_is_taken && self.format == Format::Json {
            bail!(
                "--format json needs stdout, which --fix takes for a patch or for standard input"
            );
        }
        let mut status = ALL_WELL;
        let mut document = Document::default();
        for path in &self.files {
            let checked = self
                .check(path, console)
                .inspect_err(|failure| console.tell(&failure.render()));
            let Ok(checked) = checked else {
                status = NOT_DONE;
                continue;
            };
            status = status.max(files::status(&checked, self.strict));
            let mut people =
                files::findings_for_people(&checked, path, Console::width(&io::stdout()));
            let name = files::display_name(path);
            match (self.format, stdout_is_taken) {
                (Format::Json, _) => {
                    console.stream(|stdout| document.add(stdout, &checked, path))?
                }
                (Format::Human, true) => people.for_each(|text| console.tell(&text)),
                (Format::Human, false) => {
                    people.try_for_each(|text| console.print_coloured(&text))?
                }
                (Format::Short, true) => checked
                    .diagnostics()
                    .for_each(|finding| console.tell(&format!("{name}:{finding}\n"))),
                (Format::Short, false) => console.stream(|stdout| {
                    let mut buffers = render_all(&checked, |buffer, diagnostic| {
                        writeln!(buffer, "{name}:{diagnostic}")
                    });
                    buffers.try_for_each(|buffer| stdout.write_all(&buffer?))
                })?,
            }
            if checked.findings.kept.is_empty()
                && self.format == Format::Human
                && io::stderr().is_terminal()
            {
                console.tell(&format!("{name}: no findings\n"));
            }
        }
        if self.format == Format::Json {
            console.stream(|stdout| document.finish(stdout))?;
        }
        Ok(status)
    }

    fn check(&self, path: &Path, console: &Console) -> Result<Checked, Failure> {
        let most = match (self.max_findings, self.format) {
            (None, Format::Human) => files::FINDINGS_SHOWN,
            (None | Some(0), _) => MOST_FINDINGS,
            (Some(most), _) => most.min(MOST_FINDINGS),
        };
        let source = if self.fix {
            fix::fix(path, self.dry_run, console)?
        } else {
            files::source(path)?
        };
        Ok(Checked::new(source, most, &console.progress))
    }
}

/// The findings in order, some thousands to a buffer. A million take as long to put into words as
/// to find, so all cores share that too.
fn render_all(
    checked: &Checked,
    render: impl Fn(&mut Vec<u8>, Diagnostic) -> io::Result<()> + Sync,
) -> impl Iterator<Item = io::Result<Vec<u8>>> {
    checked
        .findings
        .kept
        .chunks(16 * FINDINGS_PER_BUFFER)
        .flat_map(move |wave| {
            let buffers = wave.par_chunks(FINDINGS_PER_BUFFER).map(|findings| {
                let mut buffer = Vec::with_capacity(findings.len() * 400);
                for finding in findings {
                    render(&mut buffer, describe(finding, &checked.source))?;
                }
                Ok(buffer)
            });
            in_parallel(|| buffers.collect::<Vec<_>>())
        })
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

impl Document {
    const OPENING: &str = "{\"diagnostics\":[";

    fn add(&mut self, output: &mut dyn Write, checked: &Checked, path: &Path) -> io::Result<()> {
        self.errors += checked.findings.errors;
        self.warnings += checked.findings.warnings;
        self.omitted += checked.findings.omitted();
        let file = &files::name(path);
        for buffer in render_all(checked, |buffer, diagnostic| {
            let Diagnostic {
                line,
                column,
                severity,
                code,
                message,
                help,
                labels,
                ..
            } = diagnostic;
            let related_line = labels.get(1).map(|label| label.at.line);
            buffer.extend(b",\n");
            json::write(
                buffer,
                &Entry {
                    file,
                    line,
                    column,
                    severity,
                    code,
                    message,
                    help,
                    related_line,
                },
            )
        }) {
            let is_first = !std::mem::replace(&mut self.has_entries, true);
            output.write_all(if is_first {
                Self::OPENING.as_bytes()
            } else {
                b","
            })?;
            output.write_all(&buffer?[1..])?;
        }
        Ok(())
    }

    fn finish(&self, output: &mut dyn Write) -> io::Result<()> {
        let Self {
            has_entries,
            errors,
            warnings,
            omitted,
        } = self;
        let before = if *has_entries { "\n" } else { Self::OPENING };
        writeln!(
            output,
            "{before}],\"errors\":{errors},\"warnings\":{warnings},\"omitted\":{omitted}}}"
        )
    }
}
