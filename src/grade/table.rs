//! The gradebook for a terminal of 80 columns.

use unicode_width::UnicodeWidthStr;

use super::{Gradebook, Mark, Row, Verdict};
use crate::render::{BOLD, GREEN, RED, paint, shorten};

const WIDTH: usize = 80;
const NAME_WIDTH: usize = 24;
const CASES_PER_LINE: usize = 40;
const CASES_PER_GROUP: usize = 10;
const HARDEST_SHOWN: usize = 5;

pub fn render(gradebook: &Gradebook) -> String {
    let names: Vec<String> = gradebook.submissions.iter().map(|row| name(row.name)).collect();
    let name_width = names.iter().map(|name| name.width()).fold("submission".len(), usize::max);
    let lead =
        |name: &str, score: &str| format!("{name}{} {score:>9}  ", " ".repeat(name_width - name.width()));

    let firsts = (1..=gradebook.cases.len().min(CASES_PER_LINE)).step_by(CASES_PER_GROUP);
    let ruler: String = firsts.map(|first| format!("{first:<0$}", CASES_PER_GROUP + 1)).collect();
    let mut lines = vec![paint(BOLD, lead("submission", "passed") + ruler.trim_end())];
    for (row, name) in gradebook.submissions.iter().zip(&names) {
        let mut start = lead(name, &format!("{}/{}", row.passed, row.total));
        for marks in row.cases.chunks(CASES_PER_LINE) {
            let groups: Vec<String> =
                marks.chunks(CASES_PER_GROUP).map(|group| group.iter().map(symbol).collect()).collect();
            lines.push(std::mem::replace(&mut start, lead("", "")) + &groups.join(" "));
        }
    }
    let legend = Verdict::ALL.map(|verdict| format!("{} {}", verdict.symbol(), verdict.name()));
    lines.extend([String::new(), legend.join("  ")]);

    let failures = gradebook.submissions.iter().zip(&names).flat_map(|(row, name)| first_failure(row, name));
    section(&mut lines, "First failure of each submission", failures.flatten());
    let hardest = gradebook.hardest_cases().into_iter().take(HARDEST_SHOWN).map(|(case, failures)| {
        let line = format!(
            "  {failures} of {} failed case {}, {}",
            names.len(),
            case + 1,
            gradebook.cases[case].name
        );
        shorten(&line, 0..0, WIDTH).0
    });
    section(&mut lines, "Cases that most of the class failed", hardest);
    lines.into_iter().map(|line| line + "\n").collect()
}

/// A long name keeps both its ends, as that is where names differ.
fn name(full: &str) -> String {
    let whole = shorten(full, 0..0, NAME_WIDTH).0;
    if !whole.ends_with('…') {
        return whole;
    }
    let tail = shorten(full, full.len()..full.len(), NAME_WIDTH / 2).0;
    format!("{}{tail}", shorten(full, 0..0, NAME_WIDTH / 2).0.trim_end_matches('…'))
}

fn symbol(mark: &Mark) -> String {
    paint(if mark.verdict == Verdict::Correct { GREEN } else { RED }, mark.verdict.symbol())
}

fn first_failure(row: &Row, name: &str) -> Option<[String; 2]> {
    let mark = row.cases.iter().find(|mark| mark.verdict != Verdict::Correct)?;
    let message = mark.message.lines().find(|line| line.contains("error")).or(mark.message.lines().last())?;
    let place =
        if mark.verdict == Verdict::BuildFailed { String::new() } else { format!(" on {}", mark.case) };
    let lines = [format!("  {name}: {}{place}", mark.verdict.name()), format!("    {message}")];
    Some(lines.map(|line| shorten(&line, 0..0, WIDTH).0))
}

fn section(lines: &mut Vec<String>, title: &str, body: impl Iterator<Item = String>) {
    let mut body = body.peekable();
    if body.peek().is_some() {
        lines.extend([String::new(), paint(BOLD, title)].into_iter().chain(body));
    }
}
