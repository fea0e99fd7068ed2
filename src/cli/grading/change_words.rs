//! What a later run of `grade --results` says has changed.

use std::collections::BTreeSet;

use crate::classroom::grade::{COMMENT, Cells, MARK, Method};
use crate::classroom::results::changes::{Change, Changes, Why};
use crate::text::{and_list, count, quote, visible};

/// If new cases or options change more results than this, they are only counted.
const MOST_LISTED: usize = 10;

/// The files in `earlier/` that hold what has left the sheet. The names are safe to print.
#[derive(Default)]
pub struct Copies {
    /// The sheet as this run found it.
    pub sheet: String,
    /// The teacher's cells as the run before had them.
    pub cells: String,
}

/// A line for each change, with those of one student together. After a table, only what that does not show.
pub fn render(
    changes: &Changes,
    method: &Method,
    copies: &Copies,
    is_after_a_table: bool,
) -> String {
    let of_method = method_words(changes, method);
    let has_no_other_reason = |change: &Change| matches!(change, Change::Result { why: None, .. });
    let mut shown: Vec<&(String, Change)> = changes.of_students.iter().collect();
    if is_after_a_table {
        shown.retain(|(_, change)| !matches!(change, Change::New { .. } | Change::ToConfirm(_)));
    }
    let results = shown
        .iter()
        .filter(|(_, change)| has_no_other_reason(change))
        .count();
    let are_only_counted = !of_method.is_empty() && results > MOST_LISTED;
    shown.retain(|(_, change)| !are_only_counted || !has_no_other_reason(change));
    shown.sort_by_key(|(student, _)| student);

    let widths = shown.iter().map(|(student, _)| student.chars().count());
    let width = widths.max().unwrap_or(0);
    let mut text = String::new();
    for (student, change) in shown {
        text += &format!("{student:<width$}  {}\n", words(change, copies));
    }
    if !changes.left.is_empty() {
        let verb = if changes.left.len() == 1 { "is" } else { "are" };
        let number = count(changes.left.len(), "student");
        text += &format!(
            "{number} {verb} no longer in the class: {}",
            and_list(&changes.left)
        );
        if changes.has_left_with_cells {
            text += &format!(
                "; your cells come back with them, and are in {}",
                copies.sheet
            );
        }
        text += "\n";
    }
    if changes.has_loose_text {
        text += &format!(
            "What you typed outside the students' rows is not kept in the sheet; it is in {}\n",
            copies.sheet
        );
    }
    if are_only_counted {
        text += &format!("{results} results have changed\n");
    }
    text + &of_method
}

fn method_words(changes: &Changes, now: &Method) -> String {
    let mut text = String::new();
    let Some(before) = &changes.earlier_method else {
        return text;
    };
    if before.cases != now.cases {
        text += &format!(
            "The cases are now {}, and were {}\n",
            now.cases, before.cases
        );
    } else if changes.are_cases_edited {
        text += &format!("The cases have changed: {}\n", now.cases);
    }
    for (what, now, before) in [
        ("The options are", &now.options, &before.options),
        ("The compiler is", &now.compiler, &before.compiler),
        ("Our version is", &now.version, &before.version),
    ] {
        if now != before {
            text += &format!("{what} now `{now}`, and no longer `{before}`\n");
        }
    }
    text
}

fn words(change: &Change, copies: &Copies) -> String {
    match change {
        Change::New { score } => format!("new: {score}"),
        Change::Back { score } => format!("is back: {score}"),
        Change::Renamed { was } => format!("was called {was}"),
        Change::Result { was, now, why } => result_words(was, now, *why),
        Change::ToConfirm(doubt) => format!("to confirm: {}", doubt.words()),
        Change::Settled => "is no longer to confirm".to_owned(),
        Change::NotInMoodle => {
            "is not named as in Moodle's download, so Moodle will skip this feedback".to_owned()
        }
        Change::Cells { was, now } => cell_words(was, now, copies),
        Change::TypedOverPassed { figure } => {
            format!("you typed {figure} over `passed`, so that is now the `mark`")
        }
        Change::TypedOver { column } => format!(
            "what you typed under `{column}` is not kept in the sheet; it is in {}",
            copies.sheet
        ),
        Change::UnknownRow => format!(
            "has a row in the sheet, but had no submission; your cells are kept for when there is one, and are in {}",
            copies.sheet
        ),
    }
}

fn result_words(was: &str, now: &str, why: Option<Why>) -> String {
    let mut words = format!("{was}, now {now}");
    if was == now {
        words = format!("still {now}");
    }
    words += match why {
        Some(Why::HandedIn) => ": handed in again",
        Some(Why::Amended) => ": amended",
        Some(Why::NoLongerAmended) => ": no longer amended",
        None if was == now => ", but it fails in other ways",
        None => "",
    };
    words
}

/// "mark 28, now 20", or "mark 18 and a comment, now none; they are in earlier/marks-3.csv".
fn cell_words(was: &Cells, now: &Cells, copies: &Copies) -> String {
    let columns: BTreeSet<&String> = was.columns().chain(now.columns()).collect();
    let mut columns = Vec::from_iter(columns);
    columns.sort_by_key(|&column| column != MARK);
    let mut clauses = Vec::new();
    let mut cleared = Vec::new();
    for column in columns {
        let (old, new) = (was.get(column), now.get(column));
        if old == new {
            continue;
        } else if new.is_empty() {
            cleared.push(cell_name(column, old));
        } else if old.is_empty() {
            clauses.push(cell_name(column, new));
        } else if column == MARK {
            clauses.push(format!("{}, now {}", cell_name(column, old), visible(new)));
        } else if column == COMMENT {
            clauses.push(format!(
                "another comment, and the old one is in {}",
                copies.cells
            ));
        } else {
            clauses.push(format!("{}, now {}", cell_name(column, old), quote(new)));
        }
    }
    if !cleared.is_empty() {
        let they_are = if cleared.len() == 1 {
            "it is"
        } else {
            "they are"
        };
        clauses.push(format!(
            "{}, now none; {they_are} in {}",
            cleared.join(" and "),
            copies.cells
        ));
    }
    clauses.join("; ")
}

fn cell_name(column: &str, text: &str) -> String {
    match column {
        MARK => format!("mark {}", visible(text)),
        COMMENT => "a comment".to_owned(),
        _ => format!("{} {}", visible(column), quote(text)),
    }
}
