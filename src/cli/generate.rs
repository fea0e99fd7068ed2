use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;

use super::output::Destination;
use super::{ALL_WELL, Console, Failure, Outcome, files};
use crate::check::Checked;
use crate::generate::{MOST_EVENTS, Plan, Ties, suite};
use crate::interpreter::write_transcript;
use crate::text::count;

/// Print a random valid year, or write the built-in test suite
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti generate --seed 7 --output year.txt
  finanziamenti generate --projects 2000 --ties none
  finanziamenti generate --suite cases

Counts that are not given keep the course's proportions.")]
pub struct Arguments {
    /// The same arguments always give the same year
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many projects are proposed
    #[arg(long, value_name = "N", value_parser = events(), default_value_t = 60)]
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
    #[arg(long, value_name = "DIR", conflicts_with_all = ["seed", "projects", "funders", "selections", "withdrawals", "cancellations", "reports", "ties", "output"])]
    suite: Option<PathBuf>,

    /// Overwrite the suite's files if they exist
    #[arg(long, requires = "suite")]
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
            return write_suite(folder, self.force, console);
        }
        let year = self.plan()?.year(console.engines())?;
        self.output.write(console, |output| year.iter().try_for_each(|draft| writeln!(output, "{draft}")))?;
        Ok(ALL_WELL)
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
        Err(Failure::new(if plan.withdrawals > plan.projects {
            format!(
                "{} cannot come from {}",
                count(plan.withdrawals, "withdrawal"),
                count(plan.projects, "project")
            )
        } else if plan.cancellations > plan.funders {
            format!(
                "{} cannot come from {}",
                count(plan.cancellations, "cancellation"),
                count(plan.funders, "funder")
            )
        } else if plan.selections > 0 && plan.funders == 0 {
            "selections need at least one funder".to_owned()
        } else if plan.events() > MOST_EVENTS {
            format!(
                "that makes {}, and the limit is {}",
                count(plan.events(), "event"),
                count(MOST_EVENTS, "event")
            )
        } else {
            return Ok(plan);
        }))
    }
}

fn write_suite(folder: &Path, force: bool, console: &Console) -> Outcome {
    let mut contents = Vec::new();
    for (name, text) in suite::cases(console.engines())? {
        let mut transcript = Vec::new();
        let checked = Checked::of_text(text.clone())?;
        let events =
            checked.events().ok_or_else(|| Failure::new(format!("the built-in case {name} is invalid")))?;
        write_transcript(events, console.engines(), |_, _| Ok(()), &mut transcript)?;
        contents.push((folder.join(format!("{name}.in")), text.into_bytes()));
        contents.push((folder.join(format!("{name}.ans")), transcript));
    }
    if !force && let Some((path, _)) = contents.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::new(format!(
            "{} exists, so nothing was written; --force overwrites",
            files::display_name(path)
        )));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::on_file("create", folder, &error))?;
    for (path, bytes) in &contents {
        fs::write(path, bytes).map_err(|error| Failure::on_file("write", path, &error))?;
    }
    console.tell(&format!(
        "wrote {} to {}\n",
        count(contents.len() / 2, "case"),
        files::display_name(folder)
    ));
    Ok(ALL_WELL)
}
