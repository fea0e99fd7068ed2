use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::output::Destination;
use super::programs::{self, Running};
use super::{ALL_WELL, Console, Failure, Outcome, WRONG, bail, files, guard, json, replace};
use crate::classroom::grade::seal::{self, Found};
use crate::classroom::grade::{Gradebook, Grader, Standing, csv, feedback, html, marks, table};
use crate::classroom::run::case::BuiltInCases;
use crate::classroom::submission::{Origin, Submission, class, paths, platforms};
use crate::classroom::{build::sanitizer, prepare};
use crate::support::cores;
use crate::text::{count, without_colour};

/// Grade a class: run every submission on every case
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti grade --class download.zip
  finanziamenti grade class/*
  finanziamenti grade --cases inputs --format html --output grades.html class/*

This is not a sandbox: the programs can do all that you can.")]
pub struct Arguments {
    /// One for each student: a folder, an archive, a C file or an executable
    #[arg(required_unless_present = "class", value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,

    /// Take each entry of this folder or zip as a submission, as in Moodle's "download all"
    #[arg(long, value_name = "DIR|ZIP")]
    class: Option<PathBuf>,

    /// A folder of event files [default: the built-in suite and 100 small inputs]
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,

    /// How many programs run at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// Also run a build with sanitizers; a memory error is then `crashed`
    #[arg(long)]
    sanitize: bool,

    #[command(flatten)]
    running: Running,

    /// How to print the grades [default: table]
    #[arg(long)]
    format: Option<Format>,

    #[command(flatten)]
    output: Destination,

    /// Write DIR/NAME/feedback.html for each submission, with its parts, causes and small failing inputs
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    /// CSV that an Italian Excel opens in columns
    ExcelIt,
    /// The sheet to sign, for an Italian Excel: name, score, parts, causes and notes
    Marks,
    Html,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let submissions = self.submissions()?;
        self.warn_of_likely_mistakes(console);
        self.running.set_up_this_process(console)?;
        let mut cases = self
            .cases
            .as_ref()
            .map(|folder| programs::read_cases(folder, console))
            .transpose()?;
        // Programs that read JSON or CSV rely on the order of the names' bytes.
        if let (Some(cases), None | Some(Format::Table | Format::Html)) = (&mut cases, self.format)
        {
            cases.sort_by_cached_key(|case| with_padded_numbers(&case.name));
        }
        let inputs = || {
            let own = submissions
                .iter()
                .map(prepare::inputs)
                .collect::<io::Result<Vec<_>>>()?
                .concat();
            Ok(own
                .iter()
                .chain(&self.submissions)
                .chain(&self.class)
                .chain(&self.cases)
                .cloned()
                .collect())
        };
        self.output.ensure_usable(inputs)?;
        let pages = self
            .feedback
            .as_ref()
            .map_or(Vec::new(), |folder| feedback::paths(folder, &submissions));
        let foreign = pages.iter().filter(|page| !feedback::is_a_page(page));
        guard::ensure_apart(foreign.map(PathBuf::as_path), inputs)?;
        if let Some(output) = self.output.path() {
            ensure_is_no_feedback(output, &pages)?;
        }
        if let Some(folder) = &self.feedback {
            fs::create_dir_all(folder)
                .map_err(|error| Failure::on_file("create", folder, &error))?;
        }

        let needs_parts = self.feedback.is_some()
            || matches!(
                self.format,
                Some(Format::Json | Format::Marks | Format::Html)
            );
        let built_in = if cases.is_none() || needs_parts {
            BuiltInCases::load(console.unwatched_engines())?
        } else {
            BuiltInCases::only_probes()
        };
        let grader = Grader {
            cases: cases.as_deref(),
            built_in: &built_in,
            needs_parts,
            builder: self.running.builder(self.sanitize, console),
            jobs: self.jobs.map_or_else(cores, usize::from),
            explains: self.format == Some(Format::Html),
            gives_feedback: self.feedback.is_some(),
            progress: &console.progress,
        };
        let gradebook = grader.grade(&submissions)?;
        sanitizer::why_none().inspect(|note| console.note(note));

        let width = if self.output.path().is_some() {
            None
        } else {
            Console::whole_width(&io::stdout())
        };
        let text = self.render(&gradebook, width.unwrap_or(Console::PLAIN_WIDTH))?;
        match self.output.path() {
            Some(_) => self
                .output
                .write_bytes(console, without_colour(&text).as_bytes())?,
            None => console.print_coloured(&text)?,
        }
        if matches!(self.format, Some(Format::Csv | Format::ExcelIt)) {
            tell_of_doubts(&gradebook, console);
        }
        write_feedback(&pages, &gradebook, console)?;
        Ok(if gradebook.is_all_correct() {
            ALL_WELL
        } else {
            WRONG
        })
    }

    fn warn_of_likely_mistakes(&self, console: &Console) {
        let formats = [
            ("htm html", "html"),
            ("xls xlsx", "excel-it"),
            ("csv", "csv"),
            ("json", "json"),
        ];
        if let (Some(name), None) = (self.output.path().map(files::display_name), self.format)
            && let Some((_, format)) = formats
                .iter()
                .find(|(extensions, _)| paths::has_extension(&name, extensions))
        {
            console.warn(&format!(
                "{name} gets the plain table, whatever its name; did you mean `--format {format}`?"
            ));
        }
        if let ([path], None) = (&self.submissions[..], &self.class)
            && class::looks_like_a_class(path)
        {
            let name = files::display_name(path);
            console.warn(&format!(
                "{name} is graded as one submission; if it is a class, write `--class {}`",
                files::as_argument(path)
            ));
        }
    }

    fn submissions(&self) -> Result<Vec<Submission>, Failure> {
        self.submissions
            .iter()
            .try_for_each(|path| programs::ensure_exists(path))?;
        let mut submissions = Vec::new();
        if let Some(class) = &self.class {
            submissions = class::read_class(class)
                .map_err(|error| Failure::on_file("read", class, &error))?;
            submissions.retain(|submission| !feedback::is_only_feedback(submission));
            if submissions.is_empty() {
                bail!("there is no submission in {}", files::display_name(class));
            }
        }
        // Moodle's entries are a class's, however they are given: an online text is no submission.
        let is_moodles = |path: &PathBuf| platforms::has_moodle_name(&paths::name_of(path));
        let mut students = class::group_paths(
            self.submissions
                .iter()
                .filter(|path| is_moodles(path))
                .cloned()
                .collect(),
        );
        let names = programs::distinct_names(&self.submissions, Path::file_name, |path| {
            Some(path.as_os_str())
        });
        for (name, path) in names.into_iter().zip(&self.submissions) {
            if !is_moodles(path) || Path::new(&name).components().count() > 1 {
                submissions.push(Submission {
                    name,
                    origin: Origin::Given(path.clone()),
                });
            } else if let Some(owner) = students
                .iter()
                .position(|student| name.starts_with(&student.name))
            {
                submissions.push(students.remove(owner));
            }
        }
        Ok(submissions)
    }

    fn render(&self, gradebook: &Gradebook, width: usize) -> io::Result<String> {
        match self.format.unwrap_or(Format::Table) {
            Format::Table => Ok(table::render(gradebook, width)),
            Format::Csv => csv::render(gradebook, b','),
            Format::ExcelIt => Ok(format!("\u{feff}{}", csv::render(gradebook, b';')?)),
            Format::Marks => Ok(format!("\u{feff}{}", marks::render(gradebook, b';')?)),
            Format::Html => html::class(gradebook),
            Format::Json => {
                let mut bytes = Vec::new();
                json::write(&mut bytes, gradebook)?;
                Ok(String::from_utf8_lossy(&bytes).into_owned() + "\n")
            }
        }
    }
}

/// The columns of a CSV have no place for these.
fn tell_of_doubts(gradebook: &Gradebook, console: &Console) {
    let rows = gradebook.submissions.iter();
    let doubtful = rows
        .filter(|row| row.standing() == Standing::ToConfirm)
        .count();
    if doubtful > 0 {
        let verb = if doubtful == 1 { "needs" } else { "need" };
        console.warn(&format!(
            "{} {verb} a look, as the mark is to confirm; `--format table` says which and why",
            count(doubtful, "row")
        ));
    }
}

fn ensure_is_no_feedback(output: &Path, pages: &[PathBuf]) -> Result<(), Failure> {
    let whole_path = std::path::absolute(output)?;
    for page in pages {
        if std::path::absolute(page)? == whole_path
            || same_file::is_same_file(page, output).unwrap_or(false)
        {
            bail!(
                "{} is a student's page too, so nothing was done; write to another place",
                files::display_name(output)
            );
        }
    }
    Ok(())
}

/// A page that cannot be written does not cost the others theirs.
fn write_feedback(
    pages: &[PathBuf],
    gradebook: &Gradebook,
    console: &Console,
) -> Result<(), Failure> {
    let mut first_failure = None;
    for (path, row) in pages.iter().zip(&gradebook.submissions) {
        let is_free = matches!(seal::look_at(path), Found::Nothing | Found::UntouchedPage);
        if !is_free || path.is_symlink() {
            let name = files::display_name(path);
            console.warn(&format!(
                "{name} was kept, as somebody may have edited it; delete it to get a new one"
            ));
        } else if let Err(error) = write_page(path, &html::feedback(row)?) {
            first_failure.get_or_insert(Failure::on_file("write", path, &error));
        }
    }
    first_failure.map_or(Ok(()), Err)
}

fn write_page(path: &Path, page: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    replace::with_bytes(path, page.as_bytes())
}

/// A key that sorts names as people count, with 2 before 10.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    let runs = name
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding = |run: &[u8]| {
        vec![
            b'0';
            if run[0].is_ascii_digit() {
                20_usize.saturating_sub(run.len())
            } else {
                0
            }
        ]
    };
    runs.flat_map(|run| [padding(run), run.to_vec()].concat())
        .collect()
}
