use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::common::guard::FileKind;
use super::common::output::Destination;
use super::common::{
    ALL_WELL, Console, Failure, NOT_DONE, Outcome, WRONG, bail, files, guard, json,
};
use super::grading::programs::{self, Running};
use super::grading::results::Results;
use crate::classroom::build::{compiler, sanitizer};
use crate::classroom::grade::store::Store;
use crate::classroom::grade::{
    self, Gradebook, Grader, Method, Standing, csv, feedback, html, marks, table,
};
use crate::classroom::run::case::{BuiltInCases, Case};
use crate::classroom::submission::{self, Origin, Submission, class, paths, platforms};
use crate::classroom::system::confinement::Confined;
use crate::classroom::{prepare, system};
use crate::support::cores;
use crate::support::disk::seal;
use crate::text::{count, visible, without_colour};

const FORMATS_BY_EXTENSION: [(&str, &str); 4] = [
    ("htm html", "html"),
    ("xls xlsx", "excel-it"),
    ("csv", "csv"),
    ("json", "json"),
];

/// Grade a class: run every submission on every case
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti grade --class download.zip --results results
  finanziamenti grade class/*
  finanziamenti grade --cases inputs --format html --output grades.html class/*

Submissions and their builds cannot read or change your files, or use the network.
That needs Linux or WSL 2.")]
pub struct Arguments {
    /// One for each student: a folder, an archive, a C file or an executable
    #[arg(required_unless_present = "class", value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,

    /// Take each entry of this folder or zip as a submission, as in Moodle's "download all"
    #[arg(long, value_name = "DIR|ZIP")]
    class: Option<PathBuf>,

    /// Keep the sheet, the pages and the feedback in DIR. The next run grades only what has changed
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,

    /// A folder of inputs [default: the built-in suite and 100 small inputs]
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,

    /// How many programs run at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// Also run a build with sanitizers; a memory error is then `crashed`
    #[arg(long)]
    sanitize: bool,

    /// Give the submissions all your rights and variables. Windows and macOS cannot grade in any other way
    #[arg(long)]
    unconfined: bool,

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
    /// The sheet to sign, for an Italian Excel: name, score, parts, causes, notes and the reason
    Marks,
    Html,
}

/// What `--results` adds to a run.
struct Kept<'a> {
    results: Results<'a>,
    store: Store,
    method: Method,
    checksum_of_cases: String,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let mut submissions = self.submissions()?;
        self.warn_of_output_name(console);
        self.warn_of_a_class_as_one(console);
        self.running.set_up_this_process(console)?;
        self.confine()?;
        let mut cases = None;
        if let Some(folder) = &self.cases {
            cases = Some(programs::read_cases(folder, console)?);
        }
        // A folder's record has this checksum, which goes by the order of the files.
        let checksums: String = cases
            .iter()
            .flatten()
            .map(|case| seal::checksum(&case.bytes))
            .collect();
        if let Some(cases) = &mut cases {
            cases.sort_by_cached_key(|case| with_padded_numbers(&case.name));
        }
        let builder = self.running.builder(self.sanitize, console);
        let mut kept = None;
        if let Some(folder) = &self.results {
            let results = Results::open(folder, &mut submissions, cases.is_some(), console)?;
            let method = self.method(cases.as_deref());
            let store = Store::open(folder, &builder, &method.compiler, cases.as_deref())
                .map_err(|error| Failure::on_file("write", folder, &error))?;
            kept = Some(Kept {
                results,
                store,
                method,
                checksum_of_cases: seal::checksum(checksums.as_bytes()),
            });
        }
        self.prepare_outputs(&submissions)?;

        let shows_parts = matches!(
            self.format,
            Some(Format::Json | Format::Marks | Format::Html)
        );
        let gives_feedback = self.feedback.is_some() || kept.is_some();
        let needs_parts = shows_parts || gives_feedback;
        let built_in = if cases.is_none() || needs_parts {
            BuiltInCases::load(console.unwatched_engines())?
        } else {
            BuiltInCases::only_probes()
        };
        let grader = Grader {
            cases: cases.as_deref(),
            built_in: &built_in,
            needs_parts,
            builder,
            jobs: self.jobs.map_or_else(cores, usize::from),
            explains: self.format == Some(Format::Html) || kept.is_some(),
            gives_feedback,
            store: kept.as_ref().map(|kept| &kept.store),
            progress: &console.progress,
        };
        let graded = grader.grade(&submissions);
        if let Some(kept) = &kept
            && system::interruption().is_some()
        {
            kept.results.tell_of_an_interruption();
            return Ok(NOT_DONE);
        }
        let mut gradebook = graded?;
        if let Some(note) = sanitizer::why_none()
            && (self.sanitize || gives_feedback)
        {
            console.note(&note);
        }

        match &kept {
            Some(kept) => self.write_results(kept, &mut gradebook, console)?,
            None => self.print(&gradebook, console)?,
        }
        if let Some(folder) = &self.feedback {
            super::grading::feedback::write_folder(folder, &gradebook, console)?;
        }
        if gradebook.is_all_correct() {
            Ok(ALL_WELL)
        } else {
            Ok(WRONG)
        }
    }

    /// Fails unless the submissions can be kept from the teacher's files, or the teacher trusts them.
    fn confine(&self) -> Result<(), Failure> {
        if self.unconfined {
            self.running
                .confinement(Confined::Nothing, &[])?
                .put_in_force();
            return Ok(());
        }
        let mut private = self.submissions.clone();
        private.retain(|path| !system::is_executable(path));
        for folder in [&self.class, &self.cases, &self.results, &self.feedback] {
            private.extend(folder.clone());
        }
        let confinement = self.running.confinement(Confined::Everything, &private)?;
        if !confinement.is_enforced {
            bail!(
                "this system cannot keep the submissions away from your files, so nothing was run\n\
                 Use Linux or WSL 2, with Landlock switched on. If you trust every submission, add --unconfined."
            );
        }
        if let Some(exposed) = confinement.exposed() {
            bail!(
                "{} lies in {}, which builds and programs have to read, so nothing was run\n\
                 Move one of the two. If you trust every submission, add --unconfined.",
                files::display_name(exposed.private),
                files::display_name(exposed.readable)
            );
        }
        confinement.put_in_force();
        Ok(())
    }

    fn method(&self, cases: Option<&[Arc<Case>]>) -> Method {
        let mut method = Method {
            cases: "the built-in suite".to_owned(),
            options: self.running.options(),
            compiler: compiler::identity(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
        };
        if self.sanitize {
            method.options += " --sanitize";
        }
        if self.unconfined {
            method.options += " --unconfined";
        }
        if let (Some(folder), Some(cases)) = (&self.cases, cases) {
            let name = paths::name_of(&folder.canonicalize().unwrap_or_default());
            method.cases = format!("{} ({})", visible(&name), count(cases.len(), "case"));
        }
        method
    }

    /// A later run tells what has changed in place of the table, unless a format or a file is asked for.
    fn write_results(
        &self,
        kept: &Kept,
        gradebook: &mut Gradebook,
        console: &Console,
    ) -> Result<(), Failure> {
        let has_a_table = self.format.is_some() || self.output.path().is_some();
        let checksum = kept.checksum_of_cases.clone();
        let written = kept
            .results
            .write(gradebook, kept.method.clone(), checksum)?;
        if written.is_the_first_run || has_a_table {
            self.print(gradebook, console)?;
            console.tell(&written.changes);
        } else if written.changes.is_empty() {
            console.print("No result has changed\n")?;
        } else {
            console.print(&written.changes)?;
        }
        if let Some(failure) = written.failure {
            return Err(failure);
        }
        let rows = &gradebook.submissions;
        let reused = kept.store.rows_loaded();
        let mut text = format!(
            "\ngraded {}, and reused {}",
            count(rows.len() - reused, "student"),
            count(reused, "score")
        );
        let open = rows.iter().filter(|row| row.needs_the_teacher()).count();
        if open > 0 {
            text += &format!("; {} to look at", count(open, "row"));
        }
        let folder = files::display_name(kept.results.folder);
        console.tell(&format!("{text}; the results are in {folder}\n"));
        Ok(())
    }

    fn warn_of_output_name(&self, console: &Console) {
        let Some(path) = self.output.path() else {
            return;
        };
        let name = files::display_name(path);
        for (extensions, format) in FORMATS_BY_EXTENSION {
            if self.format.is_none() && paths::has_extension(&name, extensions) {
                console.warn(&format!(
                    "{name} gets the plain table, whatever its name; did you mean `--format {format}`?"
                ));
            }
        }
    }

    fn warn_of_a_class_as_one(&self, console: &Console) {
        if let [path] = &self.submissions[..]
            && self.class.is_none()
            && class::looks_like_a_class(path)
        {
            let name = files::display_name(path);
            let argument = files::as_argument(path);
            console.warn(&format!(
                "{name} is graded as one submission; if it is a class, write `--class {argument}`"
            ));
        }
    }

    /// Those of `--class`, and then those that were given one by one.
    fn submissions(&self) -> Result<Vec<Submission>, Failure> {
        for path in &self.submissions {
            programs::ensure_exists(path)?;
        }
        let mut submissions = Vec::new();
        if let Some(class) = &self.class {
            submissions = class::read_class(class)
                .map_err(|error| Failure::on_file("read", class, &error))?;
            submissions.retain(|submission| !feedback::is_only_feedback(submission));
            if submissions.is_empty() {
                bail!("there is no submission in {}", files::display_name(class));
            }
        }
        submissions.extend(given_submissions(&self.submissions));
        Ok(submissions)
    }

    /// Sees that nothing that will be written is an input.
    fn prepare_outputs(&self, submissions: &[Submission]) -> Result<(), Failure> {
        let inputs = || self.inputs(submissions);
        self.output.ensure_usable(FileKind::Other, inputs)?;
        let Some(folder) = &self.feedback else {
            return Ok(());
        };
        let names = feedback::folders(&submission::names(submissions));
        let page_of = |name: &PathBuf| folder.join(name).join(feedback::PAGE_FILE);
        let pages: Vec<PathBuf> = names.iter().map(page_of).collect();
        let foreign = pages.iter().filter(|page| !feedback::is_a_page(page));
        guard::ensure_apart(foreign.map(PathBuf::as_path), inputs)?;
        if let Some(output) = self.output.path() {
            ensure_is_no_feedback(output, &pages)?;
        }
        files::create_folder(folder)
    }

    fn inputs(&self, submissions: &[Submission]) -> io::Result<Vec<PathBuf>> {
        let mut inputs = Vec::new();
        for submission in submissions {
            inputs.extend(prepare::inputs(submission)?);
        }
        inputs.extend(self.submissions.clone());
        inputs.extend(self.class.clone());
        inputs.extend(self.cases.clone());
        if let Some(folder) = &self.results {
            inputs.extend(Results::teachers_files(folder));
        }
        Ok(inputs)
    }

    fn print(&self, gradebook: &Gradebook, console: &Console) -> Result<(), Failure> {
        if self.output.path().is_some() {
            let text = without_colour(&self.render(gradebook, Console::PLAIN_WIDTH)?);
            self.output.write_bytes(console, text.as_bytes())?;
        } else {
            let text = self.render(gradebook, Console::whole_width(&io::stdout()))?;
            console.print_coloured(&text)?;
        }
        if matches!(self.format, Some(Format::Csv | Format::ExcelIt)) {
            tell_of_doubts(gradebook, console);
        }
        Ok(())
    }

    fn render(&self, gradebook: &Gradebook, width: usize) -> io::Result<String> {
        match self.format.unwrap_or(Format::Table) {
            Format::Table => Ok(table::render(gradebook, width)),
            Format::Csv => Ok(csv::render(gradebook, b',')),
            Format::ExcelIt => Ok(format!("\u{feff}{}", csv::render(gradebook, b';'))),
            Format::Marks => Ok(marks::render(gradebook)),
            Format::Html => html::class(gradebook),
            Format::Json => {
                let mut bytes = Vec::new();
                json::write(&mut bytes, &grade::json::document(gradebook))?;
                Ok(String::from_utf8_lossy(&bytes).into_owned() + "\n")
            }
        }
    }
}

/// Moodle's entries are a class's, however they are given: an online text is no submission.
fn given_submissions(given: &[PathBuf]) -> Vec<Submission> {
    let is_moodles = |path: &PathBuf| platforms::has_moodle_name(&paths::name_of(path));
    let mut of_moodle = given.to_vec();
    of_moodle.retain(is_moodles);
    let mut students = class::group_paths(of_moodle);

    let names = programs::distinct_names(given, Path::file_name, |path| Some(path.as_os_str()));
    let mut submissions = Vec::new();
    for (name, path) in names.into_iter().zip(given) {
        let is_a_whole_path = Path::new(&name).components().count() > 1;
        if !is_moodles(path) || is_a_whole_path {
            let origin = Origin::Given(path.clone());
            submissions.push(Submission::new(name, origin));
            continue;
        }
        let is_owner = |student: &Submission| name.starts_with(&student.name);
        if let Some(owner) = students.iter().position(is_owner) {
            submissions.push(students.remove(owner));
        }
    }
    submissions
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
            "{} {verb} a look, as the score is to confirm; `--format table` says which and why",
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

/// A key that sorts names as people count, with 2 before 10.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    const DIGITS: usize = 20;
    let mut key = Vec::new();
    let bytes = name.as_bytes();
    for run in bytes.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            let zeros = DIGITS.saturating_sub(run.len());
            key.extend(vec![b'0'; zeros]);
        }
        key.extend(run);
    }
    key
}
