use std::io;
use std::path::{Path, PathBuf};

use clap::ArgGroup;
use clap::builder::RangedU64ValueParser;

use super::common::guard::FileKind;
use super::common::output::Destination;
use super::common::{ALL_WELL, Console, Failure, Outcome, bail, files, guard, replace};
use crate::classroom::online_judges::package::{self, NewFile, PackageFormat};
use crate::classroom::run::Case;
use crate::classroom::system::make_executable;
use crate::generate::{MOST_EVENTS, Plan, Ties, suite};
use crate::text::count;

/// The flags that make no sense for the suite or a package.
const OF_ONE_INPUT: [&str; 9] = [
    "seed",
    "projects",
    "funders",
    "selections",
    "withdrawals",
    "cancellations",
    "reports",
    "ties",
    "output",
];
const NOT_STATIC: &str = "this program is not a static Linux binary, so its copies in the package may \
    not run on the judge; write the package with the one in finanziamenti-linux-x86_64.tar.gz";

/// Print a random valid input, or write the test suite or a judge's package
#[derive(clap::Args)]
#[group(skip)]
#[command(group = ArgGroup::new("folder").conflicts_with_all(OF_ONE_INPUT))]
#[command(after_help = "Examples:
  finanziamenti generate --seed 7 --output input.txt
  finanziamenti generate --projects 2000 --ties none
  finanziamenti generate --suite cases
  finanziamenti generate --package finanziamenti --format 2025-09

A count that you do not give is chosen in the same proportion as in the course's files.")]
pub struct Arguments {
    /// The same arguments always give the same input
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many projects are proposed
    #[arg(long, value_name = "N", value_parser = events(), default_value_t = Plan::COURSES_PROJECTS)]
    projects: usize,

    /// How many funders register [default: 1 for 6 projects]
    #[arg(long, value_name = "N", value_parser = events())]
    funders: Option<usize>,

    /// How many selections [default: 13 for 10 funders]
    #[arg(long, value_name = "N", value_parser = events())]
    selections: Option<usize>,

    /// How many projects are withdrawn [default: 1 in 5]
    #[arg(long, value_name = "N", value_parser = events())]
    withdrawals: Option<usize>,

    /// How many funders leave [default: 1 in 2]
    #[arg(long, value_name = "N", value_parser = events())]
    cancellations: Option<usize>,

    /// How many reports
    #[arg(long, value_name = "N", value_parser = events(), default_value_t = 3)]
    reports: usize,

    /// How often a selection has several optimal sets
    #[arg(long, default_value = "natural")]
    ties: Ties,

    /// Write the suite into DIR, as NAME.in and NAME.ans
    #[arg(long, value_name = "DIR", group = "folder")]
    suite: Option<PathBuf>,

    /// Write a problem package for an online judge into DIR
    #[arg(long, value_name = "DIR", group = "folder")]
    package: Option<PathBuf>,

    /// The package's format
    #[arg(long, default_value = "legacy", requires = "package")]
    format: PackageFormat,

    /// Overwrite the suite's or the package's files if they exist
    #[arg(long, requires = "folder")]
    force: bool,

    #[command(flatten)]
    output: Destination,
}

fn events() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(..=MOST_EVENTS as u64)
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        if let Some(folder) = &self.suite {
            return self.write_suite(folder, console);
        }
        if let Some(folder) = &self.package {
            return self.write_package(folder, console);
        }
        self.output
            .ensure_usable(FileKind::Input, || Ok(Vec::new()))?;
        let year = self.plan()?.year(console.engines())?;
        self.output.write(console, |output| {
            for draft in &year {
                writeln!(output, "{draft}")?;
            }
            Ok(())
        })?;
        Ok(ALL_WELL)
    }

    fn write_suite(&self, folder: &Path, console: &Console) -> Outcome {
        let entries = suite_files(console)?;
        self.write_all(folder, &entries)?;
        let cases = count(entries.len() / 2, "case");
        let folder = files::display_name(folder);
        console.tell(&format!("wrote {cases} to {folder}\n"));
        Ok(ALL_WELL)
    }

    fn write_package(&self, folder: &Path, console: &Console) -> Outcome {
        let binary = files::bytes(&std::env::current_exe()?)?;
        let entries = package::entries(self.format, suite_files(console)?, &binary);
        self.write_all(folder, &entries)?;
        let accepted = folder.join("submissions").join("accepted");
        files::create_folder(&accepted)?;
        console.tell(&format!(
            "wrote the package to {}; put a solution that reads standard input in {}\n",
            files::display_name(folder),
            files::display_name(&accepted)
        ));
        if !cfg!(all(target_os = "linux", target_feature = "crt-static")) {
            console.warn(NOT_STATIC);
        }
        Ok(ALL_WELL)
    }

    /// Writes nothing if any of the files is in the way.
    fn write_all(&self, folder: &Path, entries: &[NewFile]) -> Result<(), Failure> {
        let paths: Vec<PathBuf> = entries
            .iter()
            .map(|entry| folder.join(&entry.path))
            .collect();
        let this_program = || Ok(vec![std::env::current_exe()?]);
        guard::ensure_apart(paths.iter().map(PathBuf::as_path), this_program)?;
        for path in &paths {
            if !self.force && path.symlink_metadata().is_ok() {
                let name = files::display_name(path);
                bail!("{name} exists, so nothing was written; --force overwrites");
            }
        }
        for (entry, path) in entries.iter().zip(&paths) {
            files::create_folder(path.parent().unwrap_or(folder))?;
            write_file(entry, path).map_err(|error| Failure::on_file("write", path, &error))?;
        }
        Ok(())
    }

    fn plan(&self) -> Result<Plan, Failure> {
        let usual = Plan::proportional(self.seed, self.projects, self.funders);
        let plan = Plan {
            selections: self.selections.unwrap_or(usual.selections),
            withdrawals: self.withdrawals.unwrap_or(usual.withdrawals),
            cancellations: self.cancellations.unwrap_or(usual.cancellations),
            reports: self.reports,
            ties: self.ties,
            ..usual
        };
        ensure_possible(&plan)?;
        Ok(plan)
    }
}

fn ensure_possible(plan: &Plan) -> Result<(), Failure> {
    if plan.withdrawals > plan.projects {
        let withdrawals = count(plan.withdrawals, "withdrawal");
        let projects = count(plan.projects, "project");
        bail!("{withdrawals} cannot come from {projects}");
    }
    if plan.cancellations > plan.funders {
        let cancellations = count(plan.cancellations, "cancellation");
        let funders = count(plan.funders, "funder");
        bail!("{cancellations} cannot come from {funders}");
    }
    if plan.selections > 0 && plan.funders == 0 {
        bail!("selections need at least one funder");
    }
    let events = plan.events();
    if events > MOST_EVENTS {
        bail!("that makes {events} events, and the limit is {MOST_EVENTS} events");
    }
    Ok(())
}

fn suite_files(console: &Console) -> Result<Vec<NewFile>, Failure> {
    let inputs = suite::cases(console.engines())?;
    let cases = Case::all(&inputs, console.unwatched_engines())?;
    let mut files = Vec::new();
    for case in &cases {
        files.push(NewFile::new(format!("{}.in", case.name), &*case.bytes));
    }
    for case in &cases {
        files.push(NewFile::new(
            format!("{}.ans", case.name),
            &*case.transcript,
        ));
    }
    Ok(files)
}

fn write_file(entry: &NewFile, path: &Path) -> io::Result<()> {
    replace::with_bytes(path, &entry.bytes)?;
    if entry.is_executable {
        make_executable(path)?;
    }
    Ok(())
}
