use super::{ALL_WELL, Console, Failure, Outcome};
use crate::lint::rules::RULES;
use crate::render;
use crate::text::quote;

/// Explain a code that `check` reports, or list them all
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  finanziamenti explain out-of-range")]
pub struct Arguments {
    /// A code, such as duplicate-id
    code: Option<String>,

    /// Print every rule in full, as a Markdown page
    #[arg(long, conflicts_with = "code")]
    markdown: bool,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        let text = match self.code {
            None if self.markdown => render::rules::page(),
            None => render::rules::index(),
            Some(code) => match RULES.iter().find(|rule| rule.name.eq_ignore_ascii_case(&code)) {
                Some(rule) => render::rules::explanation(rule),
                None => return Err(unknown(&code)),
            },
        };
        console.print_coloured(&text)?;
        Ok(ALL_WELL)
    }
}

fn unknown(code: &str) -> Failure {
    let distances = RULES.iter().map(|rule| (strsim::osa_distance(rule.name, code), rule.name));
    let advice = match distances.min() {
        Some((..=3, nearest)) => format!("did you mean `{nearest}`?"),
        _ => "`finanziamenti explain` lists them".to_owned(),
    };
    Failure::new(format!("{} is not a code of `check`; {advice}", quote(code)))
}
