//! The table of rules as text: for `explain`, and as the reference page.

use super::{BOLD, paint};
use crate::lint::rules::{RULES, Rule};
use crate::text::{count, visible};

pub fn index() -> String {
    let line = |rule: &Rule| {
        format!(
            "{} {:<7}  {}\n",
            paint(BOLD, format!("{:<18}", rule.name)),
            rule.severity.to_string(),
            rule.summary
        )
    };
    RULES.iter().map(line).collect()
}

pub fn explanation(rule: &Rule) -> String {
    format!("{} ({})\n\n{}", paint(BOLD, rule.name), rule.severity, body(rule))
}

pub fn page() -> String {
    let opening = "# Rules of `check`\n\n\
        `finanziamenti explain --markdown` prints this page, and `finanziamenti explain CODE` one rule.\n\
        An error stops a file from running; a warning does so only under `--strict`. In the examples,\n\
        `\\xNN` is a byte and `\\u{NN}` a character that cannot be seen.\n";
    let section = |rule: &Rule| format!("\n## {} ({})\n\n{}", rule.name, rule.severity, body(rule));
    std::iter::once(opening.to_owned()).chain(RULES.iter().map(section)).collect()
}

fn body(rule: &Rule) -> String {
    format!(
        "{}\n{}\n\nBad:\n\n{}\nGood:\n\n{}",
        rule.summary,
        rule.reason,
        example(rule.bad),
        example(rule.good.as_bytes())
    )
}

fn example(file: &[u8]) -> String {
    let show = |line: &[u8]| match str::from_utf8(line) {
        Ok("") => "(an empty file)".to_owned(),
        Ok(text) if text.len() > 100 => {
            format!("{}… ({})", &text[..text.floor_char_boundary(20)], count(text.len(), "byte"))
        }
        Ok(text) => visible(text),
        Err(_) => line.escape_ascii().to_string(),
    };
    let lines = file.strip_suffix(b"\n").unwrap_or(file).split(|&byte| byte == b'\n');
    lines.map(|line| format!("    {}\n", show(line))).collect()
}
