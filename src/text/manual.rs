//! The texts of the codes. They are written once, in three pages of the manual that are compiled in.
//!
//! A code's section is found by its heading. Two marks pick out the words that messages use too:
//!
//! ```text
//! ## no-refund (cause)
//!
//! The program **does not refund the funder on `ritiro`**.
//! > When a funded project is withdrawn, the funder that has it then gets its budget back.
//! ```

pub const PAGES: [&str; 3] = [
    include_str!("../../docs/rules.md"),
    include_str!("../../docs/findings.md"),
    include_str!("../../docs/causes.md"),
];

const BOLD_MARK: &str = "**";
const QUOTE_MARK: &str = "> ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeKind {
    Error,
    Warning,
    Finding,
    Note,
    Memory,
    Cause,
}

impl CodeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Finding => "finding",
            Self::Note => "note",
            Self::Memory => "memory",
            Self::Cause => "cause",
        }
    }
}

/// A code, as the manual has it.
#[derive(Clone, Copy)]
pub struct ManualEntry {
    pub name: &'static str,
    pub kind: CodeKind,
}

impl ManualEntry {
    pub fn heading(self) -> String {
        format!("## {} ({})", self.name, self.kind.name())
    }

    /// The section without its marks, which is what `explain` prints.
    pub fn text(self) -> String {
        let mut text = String::new();
        for line in self.section().lines() {
            let unquoted = line.strip_prefix(QUOTE_MARK).unwrap_or(line);
            text += &unquoted.replace(BOLD_MARK, "");
            text += "\n";
        }
        text
    }

    /// The text's first line, for a list of codes.
    pub fn summary(self) -> String {
        self.text().lines().next().unwrap_or_default().to_owned()
    }

    /// The words are empty if the section has none.
    pub fn bold_words(self) -> &'static str {
        self.section().split(BOLD_MARK).nth(1).unwrap_or_default()
    }

    /// The line is empty if the section has none.
    pub fn quoted_line(self) -> &'static str {
        let mut lines = self.section().lines();
        let quoted = lines.find_map(|line| line.strip_prefix(QUOTE_MARK));
        quoted.unwrap_or_default()
    }

    /// The indented lines. For a cause, they are an input on which it shows.
    #[cfg(test)]
    pub fn example(self) -> String {
        let mut example = String::new();
        for line in self.section().lines() {
            if let Some(indented) = line.strip_prefix("    ") {
                example += indented;
                example += "\n";
            }
        }
        example
    }

    /// All the text between the code's heading and the next one. A test sees that each code has one.
    fn section(self) -> &'static str {
        let heading = self.heading();
        for page in PAGES {
            if let Some((_, rest)) = page.split_once(&heading) {
                let end = rest.find("\n## ").unwrap_or(rest.len());
                return rest[..end].trim_start();
            }
        }
        ""
    }
}
