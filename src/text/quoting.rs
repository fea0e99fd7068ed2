//! Putting numbers and users' text into messages.

use std::fmt::Display;

/// Quoted text and lists are cut to about this many characters.
const LONGEST_QUOTE: usize = 60;
const MOST_IN_A_SENTENCE: usize = 6;

/// What separates the fields of an event, and the words of an output.
pub const BLANKS: [char; 2] = [' ', '\t'];

/// "1 line", "2 lines".
pub fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

/// Whether a terminal would obey the character, or reorder or break the line at it.
pub fn is_control(character: char) -> bool {
    match character {
        // These set the direction of the text, or separate lines.
        '\u{61c}' | '\u{200e}' | '\u{200f}' => true,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}

/// A control character that has no place in a line. A tab is only a space.
pub fn is_stray_control(character: char) -> bool {
    is_control(character) && character != '\t'
}

pub fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

pub fn without_zero_width(text: &str) -> String {
    text.replace(is_zero_width, "")
}

/// A space that a C program does not take for one, such as the no-break space.
pub fn is_odd_space(character: char) -> bool {
    is_zero_width(character) || (!character.is_ascii() && pest::unicode::SPACE_SEPARATOR(character))
}

/// A plain space, a tab, or an odd space.
pub fn is_any_space(character: char) -> bool {
    matches!(character, ' ' | '\t') || is_odd_space(character)
}

/// The text's start, of at most so many bytes.
pub fn clip(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// The start of a line from a program or its source, safe to print.
pub fn printable(line: &str, bytes: usize) -> String {
    visible(&clip(line, bytes).replace('\t', " "))
}

/// The length in bytes of the whole characters that both texts start with.
pub fn common_prefix(a: &str, b: &str) -> usize {
    let same_bytes = common_length(a.as_bytes(), b.as_bytes());
    a.floor_char_boundary(same_bytes)
}

/// How many items both lists start with.
pub fn common_length<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// Appends the character, spelt out if it is a control character or cannot be seen.
pub fn push_visible(text: &mut String, character: char) {
    if character.is_ascii_control() {
        text.push_str(&format!("\\x{:02x}", u32::from(character)));
    } else if is_control(character) || is_odd_space(character) {
        text.extend(character.escape_unicode());
    } else {
        text.push(character);
    }
}

/// The text, safe to print on one line.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        push_visible(&mut shown, character);
    }
    shown
}

/// The text in backticks, visible and short.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", visible(&text[..cut])),
        None => format!("`{}`", visible(text)),
    }
}

/// "3 5 7", "nothing", or the first few and a count of the rest.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let Some(first) = items.next() else {
        return "nothing".to_owned();
    };
    let mut text = first.to_string();
    while let Some(item) = items.next() {
        if text.len() > LONGEST_QUOTE {
            return format!("{text} and {} more", items.count() + 1);
        }
        text = format!("{text} {item}");
    }
    text
}

/// "project 3", "projects 3, 4 and 7". A long list starts near its first difference from `other`.
pub fn name_projects(ids: &[i64], other: &[i64]) -> String {
    match ids.len() {
        0 => "no project".to_owned(),
        1 => format!("project {}", ids[0]),
        2..=MOST_IN_A_SENTENCE => format!("projects {}", and_list(ids.iter().map(i64::to_string))),
        _ => format!("projects {}", list_from_difference(ids, other)),
    }
}

/// As `list`, but a long list starts just before its first difference from `other`.
pub fn list_from_difference<T: Display + PartialEq>(items: &[T], other: &[T]) -> String {
    let same = common_length(items, other);
    let mut length_of_same = 0;
    for item in &items[..same] {
        length_of_same += item.to_string().len() + 1;
    }
    if length_of_same <= LONGEST_QUOTE / 2 {
        return list(items);
    }
    format!("… {}", list(&items[same - 1..]))
}

/// As `quote`, but a long text starts at the word before its first difference from `other`.
pub fn quote_from_difference(text: &str, other: &str) -> String {
    let same = common_prefix(text, other);
    if same <= LONGEST_QUOTE / 2 || text.chars().count() <= LONGEST_QUOTE {
        return quote(text);
    }
    let differing_word = text[..same].rfind(' ').unwrap_or(0);
    let word_before = text[..differing_word].rfind(' ').unwrap_or(0);
    // Long words must not push the difference out of the quotation.
    let earliest = text.floor_char_boundary(same - LONGEST_QUOTE / 2);
    let start = word_before.max(earliest);
    quote(&format!("…{}", &text[start..]))
}

/// "a", "a and b", "a, b and c", or the first few and a count of the rest. Safe to print.
pub fn and_list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut shown = Vec::new();
    for item in items {
        shown.push(visible(item.as_ref()));
    }
    if shown.len() > MOST_IN_A_SENTENCE {
        let rest = shown.split_off(MOST_IN_A_SENTENCE - 1);
        shown.push(format!("{} more", rest.len()));
    }
    let last = shown.pop().unwrap_or_default();
    if shown.is_empty() {
        return last;
    }
    format!("{} and {last}", shown.join(", "))
}

#[cfg(test)]
mod tests {
    use super::{list, list_from_difference, visible};

    #[test]
    fn numbers_lists_and_escapes() {
        assert_eq!(list([3, 5, 7]), "3 5 7");
        assert!(list(1000..3000).ends_with("1012 and 1987 more"));
        let long: Vec<u32> = (100..140).collect();
        let other = [&long[..38], &[7]].concat();
        assert_eq!(list_from_difference(&long, &other), "… 137 138 139");
        assert_eq!(list_from_difference(&other, &long), "… 137 7");
        assert_eq!(visible("à\x1b[2J\u{9b}\u{202e}"), r"à\x1b[2J\u{9b}\u{202e}");
    }
}
