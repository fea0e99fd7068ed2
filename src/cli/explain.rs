use super::common::{ALL_WELL, Console, Failure, Outcome};
use crate::diagnosis::parts::Part;
use crate::text::{BOLD, Code, PAGES, all_entries, paint, quote};

/// A code that is farther than this from what was typed is not suggested.
const MOST_TYPOS: usize = 3;

/// Explain the code of an error, a finding or a cause, or a part; or list the codes
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  finanziamenti explain no-refund")]
pub struct Arguments {
    /// A code, such as duplicate-id, or a part, such as committee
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
            Some(name) => section(&name)?,
        };
        console.print_coloured(&text)?;
        Ok(ALL_WELL)
    }
}

fn section(name: &str) -> Result<String, Failure> {
    for entry in all_entries() {
        if entry.name.eq_ignore_ascii_case(name) {
            let title = paint(BOLD, entry.name);
            return Ok(format!(
                "{title} ({})\n\n{}",
                entry.kind.name(),
                entry.text()
            ));
        }
    }
    for part in Part::ALL {
        if part.name().eq_ignore_ascii_case(name) {
            return Ok(about_part(part));
        }
    }
    Err(unknown(name))
}

fn about_part(part: Part) -> String {
    let title = paint(BOLD, part);
    let mut text = format!("{title} (part)\n\nWhen it is right: {}.\n", part.meaning());
    text += "\nIts usual mistakes, which `explain` knows too:\n\n";
    // No misreading of the assignment is behind these two parts.
    let codes: &[Code] = match part {
        Part::Wording => &[Code::WrongWording, Code::StrayText, Code::ExtraOutput],
        Part::Size => &[Code::OutOfBounds, Code::StackOverflow, Code::Overflow],
        _ => &[],
    };
    for entry in all_entries() {
        if codes.iter().any(|code| code.name() == entry.name) {
            text += &format!("    {}: {}\n", entry.name, entry.summary());
        }
    }
    for code in part.causes() {
        text += &format!("    {}: {}\n", code.name(), code.behaviour());
    }
    text
}

fn index() -> String {
    let entries = all_entries();
    let lengths = entries.iter().map(|entry| entry.name.len());
    let width = lengths.max().unwrap_or_default();
    let mut text = String::new();
    for entry in entries {
        let name = paint(BOLD, format!("{:<width$}", entry.name));
        text += &format!("{name} {:<7}  {}\n", entry.kind.name(), entry.summary());
    }
    text
}

fn unknown(typed: &str) -> Failure {
    let typos = |name: &str| strsim::osa_distance(name, typed);
    let names = all_entries().into_iter().map(|entry| entry.name);
    let names = names.chain(Part::ALL.map(Part::name));
    let advice = match names.min_by_key(|&name| (typos(name), name)) {
        Some(nearest) if typos(nearest) <= MOST_TYPOS => format!("did you mean `{nearest}`?"),
        _ => "`finanziamenti explain` lists them".to_owned(),
    };
    Failure::new(format!("{} is not a code; {advice}", quote(typed)))
}
