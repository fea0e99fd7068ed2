//! The plainest facts about the lines of an output.

use std::borrow::Cow;

use pest::Parser;

use crate::text::{Source, clip, is_any_space, without_zero_width};

/// What the assignment's PDF has for `fi`.
pub const LIGATURE: char = 'ﬁ';

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/transcript.pest"]
struct Grammar;

/// The numbers that follow `finanzia` in a single-spaced line, up to the first other word.
pub fn listed_ids(text: &str) -> impl Iterator<Item = i64> {
    let from_verb = text.split(' ').skip_while(|&word| word != "finanzia");
    let after_verb = from_verb.skip(1);
    after_verb.map_while(|word| word.parse().ok())
}

/// The words of the line, with one space between each two.
pub fn single_spaced(text: &str) -> Cow<'_, str> {
    let has_extra_space = text.starts_with(' ') || text.ends_with(' ') || text.contains("  ");
    let is_other_space = |character: char| character != ' ' && is_any_space(character);
    if !has_extra_space && !text.contains(is_other_space) {
        return text.into();
    }
    let text = without_zero_width(text);
    let words = text.split(is_any_space).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.collect();
    words.join(" ").into()
}

/// Whether the text opens as only a transcript does.
pub fn looks_like_one(source: &Source) -> bool {
    let mut opening = Vec::new();
    for line in source.lines().take(10) {
        let text = single_spaced(clip(line.text, 200));
        if !text.is_empty() {
            opening.push(text);
        }
    }
    Grammar::parse(Rule::opening, &opening.join("\n")).is_ok()
}

/// Whether it has a line that only a transcript has, whatever else the program printed.
pub fn has_a_line_of_one(source: &Source) -> bool {
    let mut previous = Cow::from("");
    for line in source.lines() {
        // The report of `diff` quotes such lines in its patch.
        if previous.starts_with("--- ") && line.text.starts_with("+++ ") {
            return false;
        }
        let text = single_spaced(clip(line.text, 200));
        if text.is_empty() {
            continue;
        }
        if Grammar::parse(Rule::opening, &format!("{previous}\n{text}")).is_ok() {
            return true;
        }
        previous = text;
    }
    Grammar::parse(Rule::opening, &previous).is_ok()
}
