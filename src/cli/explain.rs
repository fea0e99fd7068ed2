use super::{ALL_WELL, Console, Failure, Outcome};
use crate::cli::codes::{self, Topic};
use crate::text::quote;

/// Explain the code of an error, a finding or a cause, or list them all
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  finanziamenti explain no-refund")]
pub struct Arguments {
    /// A code, such as duplicate-id
    code: Option<String>,

    /// Print them all in full, as Markdown
    #[arg(long, conflicts_with = "code")]
    markdown: bool,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let text = match self.code {
            None if self.markdown => codes::pages(),
            None => codes::index(),
            Some(code) => match Topic::all().find(|it| it.name().eq_ignore_ascii_case(&code)) {
                Some(known) => known.explanation(),
                None => return Err(unknown(&code)),
            },
        };
        console.print_coloured(&text)?;
        Ok(ALL_WELL)
    }
}

fn unknown(code: &str) -> Failure {
    let distances = Topic::all().map(|it| (strsim::osa_distance(it.name(), code), it.name()));
    let advice = match distances.min() {
        Some((..=3, nearest)) => format!("did you mean `{nearest}`?"),
        _ => "`finanziamenti explain` lists them".to_owned(),
    };
    Failure::new(format!("{} is not a code; {advice}", quote(code)))
}
