use super::{ALL_WELL, Console, Failure, Outcome};
use crate::text::{BOLD, Code, PAGES, paint, quote};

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
            None if self.markdown => PAGES.join("\n"),
            None => index(),
            Some(name) => {
                let code = Code::ALL
                    .iter()
                    .find(|code| code.name().eq_ignore_ascii_case(&name));
                let code = code.ok_or_else(|| unknown(&name))?;
                format!(
                    "{} ({})\n\n{}",
                    paint(BOLD, code),
                    code.kind().name(),
                    code.text()
                )
            }
        };
        console.print_coloured(&text)?;
        Ok(ALL_WELL)
    }
}

fn index() -> String {
    let width = Code::ALL
        .iter()
        .map(|code| code.name().len())
        .max()
        .unwrap_or_default();
    let line = |code: &Code| {
        format!(
            "{} {:<7}  {}\n",
            paint(BOLD, format!("{code:<width$}")),
            code.kind().name(),
            code.summary()
        )
    };
    Code::ALL.iter().map(line).collect()
}

fn unknown(name: &str) -> Failure {
    let distances = Code::ALL
        .iter()
        .map(|code| (strsim::osa_distance(code.name(), name), code.name()));
    let advice = match distances.min() {
        Some((..=3, nearest)) => format!("did you mean `{nearest}`?"),
        _ => "`finanziamenti explain` lists them".to_owned(),
    };
    Failure::new(format!("{} is not a code; {advice}", quote(name)))
}
