//! A sanitizer's report, in a beginner's words and on the lines of the student's own files.

use super::sanitizer_report::{ListedFile, ListedLine, SanitizerReport};
use crate::text::{Code, Message, Named, count, message, quote, render, visible};

const ADDRESS_ERROR: &str = "ERROR: AddressSanitizer: ";
const RUNTIME_ERROR: &str = ": runtime error: ";
const NULL: &str = "uses a pointer that is NULL";
const OUTSIDE: &str = "uses a pointer or an index that leads outside the program's memory";
const NO_SYMBOLIZER: &str =
    "; the line is unknown, as the sanitizer has no symbolizer: install `llvm-symbolizer`";
const MOST_CALLS_SHOWN: usize = 4;
/// What fresh memory is filled with: on the heap, and on the stack by gcc and by clang.
const FILLINGS: [&str; 3] = ["bebebebe", "fefefefe", "aaaaaaaa"];

#[derive(Clone)]
pub struct MemoryError {
    /// Its labels say where it happened and which calls led there, then where the memory was freed or made.
    pub message: Message,
    /// The file and the line, such as `main.c:12`.
    pub place: String,
    listing: Vec<ListedFile>,
}

impl MemoryError {
    /// `None` if stderr has no report, or one that is about the sanitizer and not the program.
    pub fn read(
        stderr: &str,
        listing: impl FnOnce() -> Vec<ListedFile>,
        is_plain_run_correct: bool,
    ) -> Option<Self> {
        let is_headline =
            |line: &&str| line.contains(ADDRESS_ERROR) || line.contains(RUNTIME_ERROR);
        let mut lines: Vec<&str> = stderr.lines().collect();
        let start = lines.iter().rposition(is_headline)?;
        let headline = lines[start];
        let report = SanitizerReport {
            lines: lines.split_off(start),
            listing: &listing(),
        };
        if let Some((place, what)) = headline.split_once(RUNTIME_ERROR) {
            // The headline has the place itself, and the trace has the calls that led there.
            let mut calls = Vec::from_iter(report.spot(place));
            calls.extend(report.frames_after(RUNTIME_ERROR).into_iter().skip(1));
            return Some(Self::new(undefined_behaviour(what), &calls, &report));
        }
        let (_, what) = headline.split_once(ADDRESS_ERROR)?;
        let kind = what
            .trim_start_matches("attempting ")
            .split([' ', ':'])
            .next()?;
        let calls = report.frames_after(ADDRESS_ERROR);
        // A sanitizer that collides with the kernel crashes too, but in no line of the student's.
        let is_programs = !calls.is_empty() || (!is_plain_run_correct && report.has("#0 "));
        if matches!(kind, "SEGV" | "BUS") && !is_programs {
            return None;
        }
        Some(Self::new(address_error(kind, &report)?, &calls, &report))
    }

    /// Reads the message of a `_FORTIFY_SOURCE` check that failed. `stderr` may have the calls that led to it.
    pub fn of_fortify(stderr: &str, listing: &[ListedFile]) -> Self {
        let report = SanitizerReport::new(stderr, listing);
        let what = "gives a library function an array, or a field of a struct, that is too small";
        let calls = report.frames_after(ADDRESS_ERROR);
        Self::new(Message::new(Code::OutOfBounds, what), &calls, &report)
    }

    /// `deed` says what the program does, with no subject. `calls` are the student's frames, the innermost first.
    fn new(deed: Message, calls: &[ListedLine], report: &SanitizerReport) -> Self {
        let subject = report.name(calls.first().copied());
        let mut message = Message::new(deed.code, format!("{subject} {}", deed.text));
        message.help = deed.code.entry().quoted_line().to_owned();
        if calls.is_empty() && report.lacks_a_symbolizer() {
            message.text += NO_SYMBOLIZER;
        }
        for (depth, call) in calls.iter().enumerate().take(1 + MOST_CALLS_SHOWN) {
            let text = if depth == 0 {
                "it happens here"
            } else {
                "called from here"
            };
            message = message.label(call.file, call.at, text);
        }
        message.labels.extend(deed.labels);
        let listing = report.listing.to_vec();
        Self {
            message,
            place: subject,
            listing,
        }
    }

    /// Tells one error from another, whatever the addresses and sizes.
    pub fn identity(&self) -> String {
        let code = self.message.code.name();
        match self.message.labels.first() {
            Some(label) => format!("{code} in file {} on line {}", label.file, label.at.line),
            None => code.to_owned(),
        }
    }

    pub fn render(&self, width: usize) -> String {
        let mut files = Vec::new();
        for file in &self.listing {
            files.push(Named {
                name: &file.path,
                source: &file.source,
            });
        }
        render(&self.message, &files, width)
    }
}

/// A note on the memory that a leak check found never freed.
pub fn leak(stderr: &str, listing: &[ListedFile]) -> Option<String> {
    let report = SanitizerReport::new(stderr, listing);
    let made = report.first_frame_after("leak of ")?;
    let maker = report.name(Some(made));
    Some(format!(
        "memory that {maker} allocates is never freed; a leak is not a failure"
    ))
}

/// What the program did, by the name that AddressSanitizer has for it. `None` for a name that is not known.
fn address_error(kind: &str, report: &SanitizerReport) -> Option<Message> {
    let verb = if report.has("WRITE") {
        "writes"
    } else {
        "reads"
    };
    let is_before = report.nearest().is_some_and(|nearest| nearest.is_before);
    let side = if is_before {
        "before the start"
    } else {
        "past the end"
    };
    let variable = report
        .name_of_variable()
        .map_or("a local array".to_owned(), quote);
    let freed = report.first_frame_after("freed by thread");
    let made = report.first_frame_after("allocated by thread");
    let freer = report.name(freed);
    let maker = report.name(made);
    let deed = match kind {
        "heap-use-after-free" => {
            let deed = message!(UseAfterFree, "{verb} memory that {freer} freed");
            let deed = with_label(deed, freed, "freed here");
            with_label(deed, made, "allocated here")
        }
        "double-free" => {
            let deed = message!(DoubleFree, "frees memory that {freer} had freed already");
            with_label(deed, freed, "first freed here")
        }
        "free" => {
            let deed = message!(InvalidFree, "frees a pointer that `malloc` did not return");
            with_label(deed, made, "allocated here")
        }
        // The nearest block is then the C library's, and not the one that the program meant.
        "heap-buffer-overflow" if made.is_none() => {
            message!(OutOfBounds, "{verb} outside any block from `malloc`")
        }
        "heap-buffer-overflow" => {
            let block = match report.size_of_block() {
                // The sanitizer reports `malloc(0)` as one byte.
                None | Some(1) => "a block".to_owned(),
                Some(size) => format!("the {}", count(size, "byte")),
            };
            let deed = message!(
                OutOfBounds,
                "{verb} {side} of {block} that {maker} allocated"
            );
            with_label(deed, made, "allocated here")
        }
        _ if kind.contains("-buffer-") => {
            let deed = message!(OutOfBounds, "{verb} {side} of {variable}");
            with_label(deed, report.declaration(), "declared here")
        }
        "stack-use-after-return" | "stack-use-after-scope" => {
            let when = "after the block that declares it has ended";
            let deed = message!(DanglingPointer, "{verb} {variable} {when}");
            with_label(deed, report.declaration(), "declared here")
        }
        "stack-overflow" => message!(StackOverflow, "runs out of stack"),
        "requested" | "calloc" | "negative-size-param" => {
            message!(BadSize, "gives a size that is negative or impossibly large")
        }
        _ if kind.ends_with("-param-overlap") => {
            message!(Overlap, "copies between two places that overlap")
        }
        "SEGV" | "BUS" if report.has("zero page") => Message::new(Code::NullPointer, NULL),
        "SEGV" | "BUS" => Message::new(Code::InvalidPointer, OUTSIDE),
        _ => return None,
    };
    Some(deed)
}

fn with_label(message: Message, spot: Option<ListedLine>, text: &str) -> Message {
    match spot {
        Some(spot) => message.label(spot.file, spot.at, text),
        None => message,
    }
}

/// What the program did, from the words of UndefinedBehaviorSanitizer.
fn undefined_behaviour(what: &str) -> Message {
    if what.contains("null pointer") {
        return Message::new(Code::NullPointer, NULL);
    }
    let is_filling = FILLINGS.iter().any(|filling| what.contains(filling));
    if is_filling || what.contains("not a valid value for type") {
        return message!(NeverSet, "uses a pointer or a value that was never set");
    }
    if let Some(rest) = what.strip_prefix("index ")
        && let Some((index, array)) = rest.split_once(" out of bounds for type ")
    {
        let index = visible(index);
        let array = quote(array.trim_matches('\''));
        return message!(
            OutOfBounds,
            "uses index {index} of an array of type {array}"
        );
    }
    if let Some(rest) = what.strip_prefix("signed integer overflow: ") {
        let sum = quote(rest.split(" cannot be").next().unwrap_or(rest));
        return message!(Overflow, "computes {sum}, which does not fit its type");
    }
    if what.starts_with("division by zero") {
        return message!(DivisionByZero, "divides by zero");
    }
    let what = visible(what);
    message!(
        UndefinedBehaviour,
        "does something whose result C leaves undefined: {what}"
    )
}
