//! Reads what gcc, clang and the linkers print.

use std::collections::BTreeSet;

use crate::classroom::remarks::BuildError;
use crate::classroom::submission::paths;
use crate::text::printable;

pub const LONGEST_LINE: usize = 400;
/// Put before a name of the student's that the C library has too.
pub const RENAMED: &str = "students_own_";
/// How the GNU, Apple and LLVM linkers say that a symbol is defined nowhere, or twice.
pub const UNDEFINED: &[&str] = &[
    "undefined reference to",
    "referenced from:",
    "undefined symbol",
];
pub const DUPLICATE: &[&str] = &["multiple definition of", "duplicate symbol"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Linker,
}

pub struct CompilerMessage<'a> {
    pub level: Level,
    /// The linker gives none.
    pub place: Option<SourceLine<'a>>,
    pub text: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub struct SourceLine<'a> {
    pub file: &'a str,
    pub line: u32,
}

/// The errors and warnings, without notes and quoted source lines.
pub fn read(output: &str) -> impl Iterator<Item = CompilerMessage<'_>> {
    output
        .lines()
        .filter_map(|line| of_compiler(line).or_else(|| of_linker(line)))
}

fn of_compiler(line: &str) -> Option<CompilerMessage<'_>> {
    const LEVELS: [(&str, Level); 3] = [
        (": fatal error: ", Level::Error),
        (": error: ", Level::Error),
        (": warning: ", Level::Warning),
    ];
    if line.starts_with(' ') {
        return None;
    }
    for (mark, level) in LEVELS {
        if let Some((before, text)) = line.split_once(mark)
            && let Some(mut place) = SourceLine::at_end_of(before)
        {
            place.file = place.file.trim_start_matches("./");
            let place = Some(place);
            return Some(CompilerMessage { level, place, text });
        }
    }
    None
}

fn of_linker(text: &str) -> Option<CompilerMessage<'_>> {
    let message = CompilerMessage {
        level: Level::Linker,
        place: None,
        text,
    };
    if !message.says(UNDEFINED) && !message.says(DUPLICATE) {
        return None;
    }
    Some(message)
}

impl<'a> SourceLine<'a> {
    /// Reads the `path:line` or `path:line:column` that the text ends in.
    pub fn at_end_of(text: &'a str) -> Option<Self> {
        let is_of_numbers = |character: char| character.is_ascii_digit() || character == ':';
        let file = text.trim_end_matches(is_of_numbers);
        let line = text[file.len()..].split(':').nth(1)?.parse().ok()?;
        Some(Self { file, line })
    }
}

impl<'a> CompilerMessage<'a> {
    pub fn says(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.text.contains(phrase))
    }

    /// The name that it is about. g++ quotes a whole declaration, such as `'void remove(char*)'`.
    pub fn name(&self) -> Option<&'a str> {
        let from_name = self
            .after_linkers_words()
            .or_else(|| self.after_first_quote())?;
        let declaration = from_name.split(['\'', '"', '(', '[']).next()?.trim_end();
        let is_in_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let name = declaration
            .rsplit(|character| !is_in_name(character))
            .next()?;
        if name.is_empty() {
            return None;
        }
        Some(name)
    }

    /// What comes before a linker's words is a path, which may have quotes of its own.
    fn after_linkers_words(&self) -> Option<&'a str> {
        // Apple's linker puts the symbol first, with the underscore that its symbols start with.
        if let Some((symbol, _)) = self.text.split_once(", referenced from:") {
            let symbol = symbol.trim_start_matches([' ', '"']);
            return Some(symbol.strip_prefix('_').unwrap_or(symbol));
        }
        let mut phrases = UNDEFINED.iter().chain(DUPLICATE);
        let (_, rest) = phrases.find_map(|phrase| self.text.split_once(phrase))?;
        Some(rest.trim_start_matches([':', ' ', '\'', '`']))
    }

    fn after_first_quote(&self) -> Option<&'a str> {
        let (_, rest) = self.text.split_once(['\'', '`', '"'])?;
        Some(rest)
    }

    /// `format` for a message that ends in `[-Wformat=]` or `[-Werror,-Wformat]`.
    pub fn flag(&self) -> Option<&'a str> {
        let (_, flag) = self.text.strip_suffix(']')?.rsplit_once("-W")?;
        let flag = flag.trim_end_matches('=');
        let is_of_a_flag = |byte: u8| byte.is_ascii_alphanumeric() || b"-+".contains(&byte);
        if !flag.bytes().all(is_of_a_flag) {
            return None;
        }
        Some(flag)
    }
}

pub fn undefined_names(output: &str) -> impl Iterator<Item = &str> {
    let undefined =
        read(output).filter(|message| message.level == Level::Linker && message.says(UNDEFINED));
    undefined.filter_map(|message| message.name())
}

pub fn lacks_a_return_in_cpp(output: &str) -> bool {
    read(output).any(|message| {
        let is_in_c = message
            .place
            .is_some_and(|place| paths::has_extension(place.file, "c"));
        message.flag() == Some("return-type") && message.says(&["non-void"]) && !is_in_c
    })
}

/// A header that is reached through `..` is called by its own path.
fn with_plain_path(error: &str) -> String {
    let error = error.trim_start_matches("./");
    let Some(SourceLine { file, .. }) = of_compiler(error).and_then(|message| message.place) else {
        return error.to_owned();
    };
    match paths::normal(file) {
        Some(plain) if !file.starts_with('/') => error.replacen(file, &plain, 1),
        _ => error.to_owned(),
    }
}

/// The first error with the source line that it quotes, or else the linker's complaint.
pub fn first_error(output: &str) -> Option<BuildError> {
    let output = output.replace(RENAMED, "");
    let is_error = |line: &&str| read(line).any(|message| message.level == Level::Error);
    let mut lines = output.lines().skip_while(|line| !is_error(line));
    if let Some(error) = lines.next() {
        let message = printable(&with_plain_path(error), LONGEST_LINE);
        // The source line, and the caret under it.
        let mut quotation: Vec<String> = lines
            .take(2)
            .map(|line| printable(line, LONGEST_LINE))
            .collect();
        if !quotation.last().is_some_and(|line| line.contains('^')) {
            quotation.clear();
        }
        return Some(BuildError::Compiler { message, quotation });
    }
    complaint_of_linker(&output)
}

fn complaint_of_linker(output: &str) -> Option<BuildError> {
    let undefined: BTreeSet<&str> = undefined_names(output).collect();
    if !undefined.is_empty() {
        let names = undefined.into_iter().map(str::to_owned).collect();
        return Some(BuildError::Undefined { names });
    }
    let duplicate = read(output).find(|message| message.says(DUPLICATE))?;
    let name = duplicate.name()?;
    Some(BuildError::Other(format!(
        "multiple definition of `{name}`: more than one file has it, or includes it"
    )))
}
