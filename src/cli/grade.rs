use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::output::Destination;
use super::programs::{self, Running};
use super::{ALL_WELL, Console, Failure, Outcome, WRONG, files, json};
use crate::classroom::Case;
use crate::classroom::class::{Origin, Submission, looks_like_a_class, read_class};
use crate::classroom::grade::{Gradebook, Grader, csv, html, table};
use crate::generate::suite;
use crate::render::without_colour;
use crate::source::Source;
use crate::{threads, transcript};

/// Grade a class: run every submission on every case
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti grade --class download.zip
  finanziamenti grade class/*
  finanziamenti grade --cases inputs --format html --output grades.html class/*

This is no sandbox: the programs run with all your rights.")]
pub struct Arguments {
    /// Each a folder, an archive, one C file or an executable
    #[arg(required_unless_present = "class", value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,

    /// Take each entry of this folder or zip as a submission, as in Moodle's "download all"
    #[arg(long, value_name = "DIR|ZIP")]
    class: Option<PathBuf>,

    /// A folder of event files [default: the built-in suite]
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

    /// Write DIR/NAME/feedback.html for each submission, with its cause and a small failing input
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
    Html,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let submissions = self.submissions()?;
        self.warn_of_slips(console);
        let cases = match &self.cases {
            Some(folder) => read_cases(folder, console)?,
            None => built_in_cases(console)?,
        };
        self.output.ensure_usable(self.submissions.iter().chain(&self.class))?;
        if let Some(folder) = &self.feedback {
            fs::create_dir_all(folder).map_err(|error| Failure::on_file("create", folder, &error))?;
        }

        let engines = console.unwatched_engines();
        let grader = Grader {
            cases: &cases,
            conditions: self.running.conditions(engines),
            builder: self.running.builder(self.sanitize, console)?,
            jobs: self.jobs.map_or_else(threads::cores, usize::from),
            explains: self.format == Some(Format::Html),
            gives_feedback: self.feedback.is_some(),
            progress: &console.progress,
        };
        let gradebook = grader.grade(&submissions)?;
        grader.builder.why_not_sanitized().inspect(|it| console.note(it));

        let width = if self.output.path().is_some() { None } else { Console::whole_width(&io::stdout()) };
        let text = self.render(&gradebook, width.unwrap_or(Console::PLAIN_WIDTH))?;
        match self.output.path() {
            Some(_) => self.output.write(console, |file| file.write_all(without_colour(&text).as_bytes()))?,
            None => console.print_coloured(&text)?,
        }
        self.feedback.iter().try_for_each(|folder| write_feedback(folder, &gradebook))?;
        Ok(if gradebook.is_all_correct() { ALL_WELL } else { WRONG })
    }

    fn warn_of_slips(&self, console: &Console) {
        let extension =
            self.output.path().and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase());
        let meant = extension.as_deref().and_then(|it| match it {
            "htm" | "html" => Some("html"),
            "xls" | "xlsx" => Some("excel-it"),
            _ => ["csv", "json"].into_iter().find(|format| *format == it),
        });
        if let Some((path, format)) = self.output.path().zip(meant).filter(|_| self.format.is_none()) {
            console.warn(&format!(
                "{} gets the plain table, whatever its name; did you mean `--format {format}`?",
                files::display_name(path)
            ));
        }
        if let ([path], None) = (&self.submissions[..], &self.class)
            && looks_like_a_class(path)
        {
            let name = files::display_name(path);
            console.warn(&format!(
                "{name} is graded as one submission; if it is a class, write `--class {name}`"
            ));
        }
    }

    fn submissions(&self) -> Result<Vec<Submission>, Failure> {
        self.submissions.iter().try_for_each(|path| programs::ensure_exists(path))?;
        let mut submissions = Vec::new();
        if let Some(class) = &self.class {
            submissions = read_class(class).map_err(|error| Failure::on_file("read", class, &error))?;
            if submissions.is_empty() {
                return Err(Failure::new(format!(
                    "there is no submission in {}",
                    files::display_name(class)
                )));
            }
        }
        let names = distinct_names(&self.submissions, Path::file_name, |path| Some(path.as_os_str()));
        let given = names.into_iter().zip(&self.submissions);
        submissions
            .extend(given.map(|(name, path)| Submission { name, origin: Origin::Given(path.clone()) }));
        Ok(submissions)
    }

    fn render(&self, gradebook: &Gradebook, width: usize) -> io::Result<String> {
        match self.format.unwrap_or(Format::Table) {
            Format::Table => Ok(table::render(gradebook, width)),
            Format::Csv => csv::render(gradebook, b','),
            Format::ExcelIt => Ok(format!("\u{feff}{}", csv::render(gradebook, b';')?)),
            Format::Html => html::class(gradebook),
            Format::Json => {
                let mut bytes = Vec::new();
                json::write(&mut bytes, gradebook)?;
                Ok(String::from_utf8_lossy(&bytes).into_owned() + "\n")
            }
        }
    }
}

fn write_feedback(folder: &Path, gradebook: &Gradebook) -> Result<(), Failure> {
    let (mut used, mut outcome) = (foldhash::HashSet::default(), Ok(()));
    for row in &gradebook.submissions {
        // A name that is a whole path must neither lead out of the folder nor meet another.
        let parts = Path::new(row.name).components().filter(|part| matches!(part, Component::Normal(_)));
        let mut name =
            Some(parts.collect::<PathBuf>()).filter(|it| it != Path::new("")).unwrap_or_else(|| "_".into());
        while !used.insert(name.clone()) {
            name.as_mut_os_string().push("_");
        }
        let (home, page) = (folder.join(name), html::feedback(row)?);
        let written = fs::create_dir_all(&home).and_then(|()| fs::write(home.join("feedback.html"), page));
        outcome = outcome.and(written.map_err(|error| Failure::on_file("write in", &home, &error)));
    }
    outcome
}

fn built_in_cases(console: &Console) -> Result<Vec<Case>, Failure> {
    let mut cases = Vec::new();
    for (name, text) in suite::cases(console.engines())? {
        cases.extend(Case::of_text(name, text, console.engines())?);
    }
    Ok(cases)
}

/// In order of name. Hidden files, subfolders and transcripts are passed over.
fn read_cases(folder: &Path, console: &Console) -> Result<Vec<Case>, Failure> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| Failure::on_file("read", folder, &error))?;
    paths.retain(|path| {
        !path.is_dir() && path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    let (mut kept, mut contents) = (Vec::new(), Vec::new());
    for path in paths {
        let bytes = files::bytes(&path)?;
        let source = Source::new(bytes.clone())?;
        // A judge's answer file may be empty, and would then pass for a year with no events.
        let is_empty_answer =
            bytes.is_empty() && path.extension().is_some_and(|it| it == "ans" || it == "out");
        if !is_empty_answer && !transcript::looks_like_one(&source) {
            kept.push(path);
            contents.push((bytes, files::check(source, files::FINDINGS_SHOWN, console)));
        }
    }
    if kept.is_empty() {
        return Err(Failure::new(format!(
            "there is no event file in {}, so no case to run",
            files::display_name(folder)
        )));
    }
    let names = distinct_names(&kept, Path::file_stem, Path::file_name);
    let cases = names.iter().zip(&kept).zip(contents);
    cases
        .map(|((name, path), (bytes, checked))| programs::case(name, path, bytes, checked, console))
        .collect()
}

type NamePart = fn(&Path) -> Option<&std::ffi::OsStr>;

/// The short names of the paths if those tell them all apart, and otherwise the long ones.
fn distinct_names(paths: &[PathBuf], short: NamePart, long: NamePart) -> Vec<String> {
    let names = |part: NamePart| -> Vec<String> {
        paths
            .iter()
            .map(|path| part(path).unwrap_or(path.as_os_str()).to_string_lossy().into_owned())
            .collect()
    };
    let short = names(short);
    if short.iter().collect::<foldhash::HashSet<_>>().len() == short.len() { short } else { names(long) }
}
