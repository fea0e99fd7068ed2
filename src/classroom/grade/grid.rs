//! The top of the table for a terminal: a line for each submission, with its parts or its cases.

use anstyle::Style;
use textwrap::core::display_width;

use super::{CaseVerdict, Gradebook, Mark, Row};
use crate::diagnosis::parts::{Part, PartVerdict};
use crate::text::{BOLD, GREEN, RED, YELLOW, paint, wrap};

const NAME_TITLE: &str = "submission";
/// The width includes the spaces around the score.
const SCORE_WIDTH: usize = 10;
/// Names get this much even if the cases then need another line.
const NARROWEST_NAMES: usize = 14;
const CASES_PER_GROUP: usize = 10;

/// What stands after the score.
struct Columns {
    title: String,
    legend: String,
    width: usize,
    /// The lines of each row.
    rows: Vec<Vec<String>>,
}

/// `names` are those of `rows`. One that is too long for its column gets a line of its own.
pub fn render(gradebook: &Gradebook, rows: &[&Row], names: &[String], width: usize) -> String {
    let widths = names.iter().map(|name| display_width(name));
    let longest = widths.clone().fold(NAME_TITLE.len(), usize::max);
    let columns = if gradebook.has_own_cases {
        let room = width.saturating_sub(longest.min(NARROWEST_NAMES) + SCORE_WIDTH);
        of_cases(gradebook.cases.len(), rows, room)
    } else {
        of_parts(rows, width.saturating_sub(longest + SCORE_WIDTH))
    };
    let room = width
        .saturating_sub(columns.width + SCORE_WIDTH)
        .max(NARROWEST_NAMES);
    let name_width = widths
        .filter(|&width| width <= room)
        .fold(NAME_TITLE.len(), usize::max);
    let lead = |name: &str, score: &str| {
        let padding = " ".repeat(name_width - display_width(name));
        format!("{name}{padding} {score:>7}  ")
    };

    let mut text = paint(BOLD, lead(NAME_TITLE, "passed") + &columns.title) + "\n";
    for (index, row) in rows.iter().enumerate() {
        let mut name = names[index].as_str();
        if display_width(name) > name_width {
            text += &wrap(name, 0, width);
            name = "";
        }
        let standing = paint(YELLOW.bold(), row.standing().words());
        if !row.is_graded() {
            text += &format!("{}{standing}\n", lead(name, "-"));
            continue;
        }
        let mut start = lead(name, &format!("{}/{}", row.passed, row.total));
        for line in &columns.rows[index] {
            text += &format!("{start}{line}\n");
            start = lead("", "");
        }
        if !row.doubts.is_empty() {
            text += &format!("{start}{standing}\n");
        }
    }
    text + "\n" + &wrap(&columns.legend, 0, width)
}

fn of_parts(rows: &[&Row], room: usize) -> Columns {
    let mut titles = Part::ALL.map(Part::name);
    let mut legend = "ok: right  X: wrong  ?: unknown".to_owned();
    if titles.join(" ").len() > room {
        legend += &format!("\nThe parts: {}", titles.join(", "));
        titles = Part::ALL.map(short_title);
    }
    let mut lines = Vec::new();
    for row in rows {
        let mut line = String::new();
        let mut padding = String::new();
        for (judged, title) in row.parts.iter().zip(titles) {
            let symbol = part_symbol(judged.verdict);
            line += &padding;
            line += &paint(part_style(judged.verdict), symbol);
            padding = " ".repeat(title.len() + 1 - symbol.len());
        }
        lines.push(vec![line]);
    }
    let title = titles.join(" ");
    Columns {
        width: title.len(),
        title,
        legend,
        rows: lines,
    }
}

fn short_title(part: Part) -> &'static str {
    match part {
        Part::Wording => "word",
        Part::Report => "rep",
        Part::Selection => "sel",
        Part::Withdrawal => "with",
        Part::Cancellation => "canc",
        Part::Committee => "comm",
        Part::Size => "size",
    }
}

fn part_symbol(verdict: PartVerdict) -> &'static str {
    match verdict {
        PartVerdict::Right => "ok",
        PartVerdict::Wrong => "X",
        PartVerdict::Unknown => "?",
    }
}

pub fn part_style(verdict: PartVerdict) -> Style {
    match verdict {
        PartVerdict::Right => GREEN,
        PartVerdict::Wrong => RED,
        PartVerdict::Unknown => YELLOW,
    }
}

/// A symbol for each case, in groups, on as many lines as it takes.
fn of_cases(cases: usize, rows: &[&Row], room: usize) -> Columns {
    let width_of = |groups: usize| cases.min(groups * CASES_PER_GROUP) + groups - 1;
    let mut groups = cases.div_ceil(CASES_PER_GROUP).max(1);
    while groups > 1 && width_of(groups) > room {
        groups -= 1;
    }
    let mut ruler = String::new();
    for group in 0..groups {
        let first = group * CASES_PER_GROUP + 1;
        let last = cases.min(first + CASES_PER_GROUP - 1);
        let label = match (first, last) {
            (1, 1) => "case 1".to_owned(),
            (1, _) => format!("cases 1-{last}"),
            // A short last group may be too narrow for its numbers.
            _ if last - first + 1 < format!("{first}-{last}").len() => String::new(),
            _ => format!("{first}-{last}"),
        };
        ruler += &format!("{label:<0$}", CASES_PER_GROUP + 1);
    }
    let mut lines = Vec::new();
    for row in rows {
        let marks_by_line = row.cases.chunks(groups * CASES_PER_GROUP);
        lines.push(marks_by_line.map(line_of_marks).collect());
    }
    let key = |verdict: CaseVerdict| format!("{} {}", verdict.symbol(), verdict.name());
    Columns {
        title: ruler.trim_end().to_owned(),
        legend: CaseVerdict::OF_RUNS.map(key).join("  "),
        width: width_of(groups).max(ruler.trim_end().len()),
        rows: lines,
    }
}

fn line_of_marks(marks: &[Mark]) -> String {
    let mut line = String::new();
    for (index, mark) in marks.iter().enumerate() {
        if index > 0 && index % CASES_PER_GROUP == 0 {
            line.push(' ');
        }
        let is_correct = mark.verdict == CaseVerdict::Correct;
        line += &paint(if is_correct { GREEN } else { RED }, mark.verdict.symbol());
    }
    line
}
