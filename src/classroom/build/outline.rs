//! What a C file includes, defines and calls, read from its tokens. No compiler is asked, so that a
//! file with a syntax error still has an outline, and cannot lose its place to an older version.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

const STANDARD_HEADERS: &str = "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp \
    signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar \
    wchar wctype dirent fcntl getopt malloc memory pthread search strings unistd sys/stat sys/time sys/types";

#[derive(Default)]
pub struct Outline {
    pub includes: Vec<Include>,
    /// The functions, variables and macros that it defines, and those that other files can use.
    pub defined: BTreeSet<String>,
    pub exported: BTreeSet<String>,
    /// The functions that it calls or declares, and the variables that it declares `extern`.
    pub used: BTreeSet<String>,
    pub has_main: bool,
    pub has_void_main: bool,
}

pub struct Include {
    pub path: String,
    /// The path with its quotes or angle brackets.
    pub span: Range<usize>,
    pub is_quoted: bool,
}

impl Include {
    pub fn is_standard(&self) -> bool {
        !self.is_quoted && is_standard_header(&self.path)
    }
}

pub fn is_standard_header(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    STANDARD_HEADERS.split(' ').any(|it| path.strip_suffix(".h") == Some(it))
}

impl Outline {
    /// Empty if it is no regular file, or cannot be read.
    pub fn of_file(path: &Path) -> Self {
        let text = path.is_file().then(|| std::fs::File::open(path).and_then(crate::source::read_bytes).ok());
        Self::of(&text.flatten().unwrap_or_default())
    }

    pub fn of(text: &[u8]) -> Self {
        let mut outline = Self::default();
        let code = outline.preprocess(text);
        let mut statement: Vec<&str> = Vec::new();
        let (mut braces, mut brackets) = (0_usize, 0_usize);
        let mut function = "";
        for (index, &token) in code.iter().enumerate() {
            let before = |distance: usize| index.checked_sub(distance).map_or("", |at| code[at]);
            if token == "(" && is_word(before(1)) {
                outline.used.insert(before(1).to_owned());
                let is_prototype =
                    code[index..].iter().take(64).skip_while(|it| **it != ")").nth(1) == Some(&";");
                if before(1) == "main"
                    && !is_prototype
                    && (braces == 0 || matches!(before(2), "int" | "void"))
                {
                    (outline.has_main, outline.has_void_main) = (true, before(2) == "void");
                }
                if braces + brackets == 0 {
                    function = before(1);
                }
            }
            // In old C the parameters' types, each with its `;`, come before the body.
            if braces == 0 && token == "{" && matches!(before(1), ")" | ";") {
                outline.define(function, &statement);
                statement.clear();
            } else if braces == 0 && token == ";" {
                statement.push(token);
                outline.declare_variables(&statement);
                (statement, brackets) = (Vec::new(), 0);
            } else if braces + brackets == 0 {
                statement.push(token);
            }
            match token {
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                "(" | "[" if braces == 0 => brackets += 1,
                ")" | "]" if braces == 0 => brackets = brackets.saturating_sub(1),
                _ => {}
            }
        }
        outline
    }

    fn define(&mut self, name: &str, statement: &[&str]) {
        self.defined.insert(name.to_owned());
        if !statement.contains(&"static") && !statement.contains(&"typedef") {
            self.exported.insert(name.to_owned());
        }
    }

    fn declare_variables(&mut self, statement: &[&str]) {
        for run in statement.windows(3) {
            let is_declared = !matches!(run[0], "=" | "struct" | "union" | "enum")
                && matches!(run[2], ";" | "," | "=" | "[");
            if is_declared && is_word(run[1]) && statement.contains(&"extern") {
                self.used.insert(run[1].to_owned());
            } else if is_declared && is_word(run[1]) {
                self.define(run[1], statement);
            }
        }
    }

    /// Notes the directives, and returns the other tokens. It leaves out `#if 0`, and an `#ifdef` of a
    /// macro that the file has not defined, which is how a test's `main` is usually switched off.
    fn preprocess<'a>(&mut self, text: &'a [u8]) -> Vec<&'a str> {
        let mut code = Vec::new();
        let mut conditions: Vec<bool> = Vec::new();
        for line in lines(text) {
            let words: Vec<&str> =
                line.iter().map(|span| str::from_utf8(&text[span.clone()]).unwrap_or("?")).collect();
            let is_active = conditions.iter().all(|&holds| holds);
            match words[..] {
                ["#", "include", opening, ..] => {
                    let closing = words.iter().position(|&it| it == ">").filter(|_| opening == "<");
                    let span = line[2].start..line[closing.unwrap_or(2)].end;
                    if let [mark @ (b'"' | b'<'), path @ .., _] = &text[span.clone()] {
                        let path = String::from_utf8_lossy(path).into_owned();
                        if is_active || !super::paths::is_unit(&path) {
                            self.includes.push(Include { path, span, is_quoted: *mark == b'"' });
                        }
                    }
                }
                ["#", "ifdef", name]
                | ["#", "if", "defined", "(", name, ")"]
                | ["#", "if", "defined", name] => {
                    conditions.push(self.defined.contains(name));
                }
                ["#", "if", "0"] => conditions.push(false),
                ["#", "if" | "ifndef", ..] => conditions.push(true),
                ["#", "else" | "elif", ..] => {
                    conditions.last_mut().into_iter().for_each(|holds| *holds = !*holds)
                }
                ["#", "endif", ..] => drop(conditions.pop()),
                ["#", "define", name, ref body @ ..] if is_active => {
                    self.defined.insert(name.to_owned());
                    self.used.extend(body.windows(2).filter(|it| it[1] == "(").map(|it| it[0].to_owned()));
                }
                ["#", ..] => {}
                _ if is_active => code.extend(words),
                _ => {}
            }
        }
        code
    }
}

fn is_word(token: &str) -> bool {
    token.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
}

/// The tokens of each line, without comments. A token is a word, a literal or one other byte.
fn lines(text: &[u8]) -> Vec<Vec<Range<usize>>> {
    let is_word_byte = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    let mut start = if text.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    while let Some(rest @ [first, ..]) = text.get(start..) {
        let (length, is_token) = match rest {
            [b'/', b'*', body @ ..] => {
                (memchr::memmem::find(body, b"*/").map_or(rest.len(), |end| end + 4), false)
            }
            [b'/', b'/', ..] => (memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()), false),
            [b'\\', b'\r', b'\n', ..] => (3, false),
            [b'\\', b'\n', ..] => (2, false),
            [b'"' | b'\'', ..] => (literal_length(rest), true),
            _ if is_word_byte(first) => (rest.iter().take_while(|it| is_word_byte(it)).count(), true),
            _ => (1, !first.is_ascii_whitespace()),
        };
        if is_token {
            line.push(start..start + length);
        } else if matches!(first, b'\n' | b'\r') {
            lines.push(std::mem::take(&mut line));
        }
        start += length;
    }
    lines.push(line);
    lines
}

/// Up to the closing quote, or else to the end of the line.
fn literal_length(text: &[u8]) -> usize {
    let mut length = 1;
    while let Some(&byte) = text.get(length).filter(|it| !matches!(it, b'\n' | b'\r')) {
        length += if byte == b'\\' { 2 } else { 1 };
        if byte == text[0] {
            break;
        }
    }
    length.min(text.len())
}

#[cfg(test)]
mod tests {
    use super::Outline;

    #[test]
    fn sees_through_comments_literals_and_conditions() {
        let outline = Outline::of(
            br#"#include "lib\lista.h"
            #  include <stdio.h> // "other.h"
            extern int shared; int total = 0, table[9]; static long own;
            typedef struct node { int value; } Node;
            /* int main(void) {} */ int later(int);
            static int near(a, b) int a; int b; { return puts("} main() {") + '{'; }
            #ifdef TEST
            int main(void) { return 0; }
            #endif
            Node *first(Node *list) { return later(1) ? list : 0; }"#,
        );
        let includes: Vec<_> = outline.includes.iter().map(|it| (&*it.path, it.is_standard())).collect();
        assert_eq!(includes, [(r"lib\lista.h", false), ("stdio.h", true)]);
        assert!(["total", "table", "first"].iter().all(|name| outline.exported.contains(*name)));
        assert!(
            ["shared", "own", "Node", "later", "main"].iter().all(|name| !outline.exported.contains(*name))
        );
        assert!(["shared", "later", "puts"].iter().all(|name| outline.used.contains(*name)));
        assert!(!outline.has_main);
        assert!(Outline::of(b"void f() { int main( {").has_main);
    }
}
