//! A sanitizer's report, in a beginner's words and on the lines of the student's own files.

use std::sync::Arc;

use crate::classroom::submission::paths;
use crate::diff::report;
use crate::text::{
    Location, Named, Source, count,
    memory_codes::{self as codes, MemoryCode},
    quote, visible,
};

const ADDRESS_ERROR: &str = "ERROR: AddressSanitizer: ";
const MOST_CALLS_SHOWN: usize = 4;
const RUNTIME_ERROR: &str = ": runtime error: ";
/// What fresh memory is filled with: on the heap, and on the stack by gcc and by clang.
const FILLINGS: [&str; 3] = ["bebebebe", "fefefefe", "aaaaaaaa"];

/// The student's files, by their paths in the submission.
pub type Listing = Vec<(String, Arc<Source>)>;

#[derive(Clone)]
pub struct MemoryError {
    pub code: MemoryCode,
    /// Safe to print.
    pub message: String,
    help: &'static str,
    /// Where it happened and the calls that led there, if that is known; then where the memory was freed or made.
    spots: Vec<(Spot, &'static str)>,
}

#[derive(Clone)]
struct Spot {
    file: String,
    source: Arc<Source>,
    at: Location,
}

impl MemoryError {
    /// `None` if stderr has no report, or one that is about the sanitizer and not the program.
    pub fn read(stderr: &str, listing: impl FnOnce() -> Listing, is_plain_run_correct: bool) -> Option<Self> {
        let lines: Vec<&str> = stderr.lines().collect();
        let start =
            lines.iter().rposition(|line| line.contains(ADDRESS_ERROR) || line.contains(RUNTIME_ERROR))?;
        let report = SanitizerReport { lines: &lines[start..], listing: &listing() };
        match lines[start].split_once(RUNTIME_ERROR) {
            Some((place, what)) => {
                let mut calls = report.frames_after(RUNTIME_ERROR);
                calls.splice(..calls.len().min(1), report.spot(place));
                Some(undefined_behaviour(&calls, what))
            }
            None => Some(report.explain_no_line(
                report.address_error(lines[start].split_once(ADDRESS_ERROR)?.1, is_plain_run_correct)?,
            )),
        }
    }

    /// For a check of `_FORTIFY_SOURCE` that failed. `stderr` may have the calls that led to it.
    pub fn of_fortify(stderr: &str, listing: &Listing) -> Self {
        let report = SanitizerReport { lines: &stderr.lines().collect::<Vec<_>>(), listing };
        let what = "gives a library function an array, or a field of a struct, that is too small";
        report.explain_no_line(Self::new(
            codes::OUT_OF_BOUNDS,
            &report.frames_after(ADDRESS_ERROR),
            what,
            BOUNDS_HELP,
        ))
    }

    /// `calls` are the student's frames, the innermost first.
    fn new(code: MemoryCode, calls: &[Spot], what: &str, help: &'static str) -> Self {
        let labels = std::iter::once("it happens here").chain(["called from here"; MOST_CALLS_SHOWN]);
        Self {
            code,
            message: format!("{} {what}", name(calls.first(), "the program")),
            help,
            spots: calls.iter().cloned().zip(labels).collect(),
        }
    }

    fn and(mut self, spot: Option<Spot>, label: &'static str) -> Self {
        self.spots.extend(spot.map(|it| (it, label)));
        self
    }

    /// Tells one error from another, whatever the addresses and sizes.
    pub fn identity(&self) -> String {
        format!("{} at {}", self.code.name, name(self.spots.first().map(|it| &it.0), ""))
    }

    pub fn render(&self, width: usize) -> String {
        let places = self
            .spots
            .iter()
            .map(|(it, label)| (Named { name: &it.file, source: &it.source }, it.at, *label));
        report::error(
            self.code.name,
            &self.message,
            Some(self.help).filter(|it| !it.is_empty()),
            places,
            width,
        )
    }
}

/// A note on the memory that a leak check found never freed.
pub fn leak(stderr: &str, listing: &Listing) -> Option<String> {
    let report = SanitizerReport { lines: &stderr.lines().collect::<Vec<_>>(), listing };
    let made = report.first_frame_after("leak of ")?;
    Some(format!("memory that {} allocates is never freed; a leak is no failure", name(Some(&made), "")))
}

struct SanitizerReport<'a> {
    lines: &'a [&'a str],
    listing: &'a Listing,
}

impl SanitizerReport<'_> {
    /// Frames that name only an address show that nothing turned them into lines.
    fn explain_no_line(&self, mut error: MemoryError) -> MemoryError {
        let frames = || self.lines.iter().filter(|line| line.trim_start().starts_with('#'));
        if error.spots.is_empty()
            && frames().next().is_some()
            && !frames().any(|frame| frame.contains(" in "))
        {
            error.message +=
                "; the line is unknown, as the sanitizer has no symbolizer: install `llvm-symbolizer`";
        }
        error
    }

    fn address_error(&self, headline: &str, is_plain_run_correct: bool) -> Option<MemoryError> {
        let here = self.frames_after(ADDRESS_ERROR);
        // A sanitizer that collides with the kernel crashes too, but in no line of the student's.
        let is_programs = !here.is_empty() || (!is_plain_run_correct && self.line_with("#0 ").is_some());
        let (freed, made) =
            (self.first_frame_after("freed by thread"), self.first_frame_after("allocated by thread"));
        let (freer, maker) = (name(freed.as_ref(), "the program"), name(made.as_ref(), "the program"));
        let verb = if self.line_with("WRITE").is_some() { "writes" } else { "reads" };
        let local = self.nearest_local();
        let is_before = match local {
            Some((_, is_before)) => is_before,
            None => self
                .nearest_block()
                .is_some_and(|line| line.contains("to the left of") || line.contains("bytes before")),
        };
        let side = if is_before { "before the start" } else { "past the end" };
        let kind = headline.trim_start_matches("attempting ").split([' ', ':']).next()?;
        let error = |code, what: String, help| MemoryError::new(code, &here, &what, help);
        Some(match kind {
            "heap-use-after-free" => error(
                codes::USE_AFTER_FREE,
                format!("{verb} memory that {freer} freed"),
                "After `free` or `realloc`, no copy of the old pointer may be used.",
            )
            .and(freed, "freed here")
            .and(made, "allocated here"),
            "double-free" => {
                error(codes::DOUBLE_FREE, format!("frees memory that {freer} had freed already"), "")
                    .and(freed, "first freed here")
            }
            "free" => {
                error(codes::INVALID_FREE, "frees a pointer that `malloc` did not return".to_owned(), "")
                    .and(made, "allocated here")
            }
            "heap-buffer-overflow" => {
                let size = self
                    .line_with("-byte region")
                    .and_then(|it| it.split("-byte region").next()?.rsplit(' ').next()?.parse().ok());
                // The sanitizer reports `malloc(0)` as one byte.
                let size = size.filter(|&size| size != 1);
                let block = size.map_or("a block".to_owned(), |size| format!("the {}", count(size, "byte")));
                error(
                    codes::OUT_OF_BOUNDS,
                    format!("{verb} {side} of {block} that {maker} allocated"),
                    BOUNDS_HELP,
                )
                .and(made, "allocated here")
            }
            "stack-buffer-overflow"
            | "stack-buffer-underflow"
            | "dynamic-stack-buffer-overflow"
            | "global-buffer-overflow" => {
                let (variable, declared) = self.variable();
                error(codes::OUT_OF_BOUNDS, format!("{verb} {side} of {variable}"), BOUNDS_HELP)
                    .and(declared, "declared here")
            }
            "stack-use-after-return" | "stack-use-after-scope" => {
                let (variable, declared) = self.variable();
                let what = format!("{verb} {variable} after the block that declares it has ended");
                error(codes::DANGLING_POINTER, what, "A local variable lasts only as long as its block. Memory from `malloc` lasts until `free`.").and(declared, "declared here")
            }
            "stack-overflow" => error(
                codes::STACK_OVERFLOW,
                "runs out of stack".to_owned(),
                "Local arrays and recursive calls share a few megabytes. Memory from `malloc` has no such limit.",
            ),
            "requested" | "calloc" | "negative-size-param" => {
                error(codes::BAD_SIZE, "gives a size that is negative or impossibly large".to_owned(), "")
            }
            _ if kind.ends_with("-param-overlap") => error(
                codes::OVERLAP,
                "copies between two places that overlap".to_owned(),
                "Only `memmove` may do that.",
            ),
            "SEGV" | "BUS" if is_programs && self.line_with("zero page").is_some() => {
                error(codes::NULL_POINTER, NULL.to_owned(), "")
            }
            "SEGV" | "BUS" if is_programs => error(
                codes::INVALID_POINTER,
                "uses a pointer or an index that leads outside the program's memory".to_owned(),
                "",
            ),
            _ => return None,
        })
    }

    fn line_with(&self, part: &str) -> Option<&str> {
        self.lines.iter().find(|line| line.contains(part)).copied()
    }

    /// In the stack trace under that heading, the frames that are in a file of the student's. A line
    /// that calls itself comes once.
    fn frames_after(&self, heading: &str) -> Vec<Spot> {
        let is_frame = |line: &&&str| line.trim_start().starts_with('#');
        let after = self.lines.iter().skip_while(|line| !line.contains(heading));
        let mut frames: Vec<Spot> = after
            .skip_while(|line| !is_frame(line))
            .take_while(is_frame)
            .filter_map(|frame| self.spot(frame))
            .collect();
        frames.dedup_by(|a, b| (&a.file, a.at) == (&b.file, b.at));
        frames
    }

    fn first_frame_after(&self, heading: &str) -> Option<Spot> {
        self.frames_after(heading).into_iter().next()
    }

    /// The line of the local variable nearest to the access, and whether that is before its start.
    /// The report's own pick is the next variable if a string spills into it.
    fn nearest_local(&self) -> Option<(&str, bool)> {
        let offset: i64 = self.line_with("in frame")?.rsplit(' ').nth(2)?.parse().ok()?;
        let variables = self.lines.iter().filter_map(|&line| {
            let (start, end) = line.trim_start().strip_prefix('[')?.split_once(')')?.0.split_once(", ")?;
            let (start, end): (i64, i64) = (start.parse().ok()?, end.parse().ok()?);
            Some(((start - offset).max(offset - end), line, offset < start))
        });
        variables.min().map(|(_, line, is_before)| (line, is_before))
    }

    /// The line on the global variable or heap block nearest to the access, which may lie between two.
    fn nearest_block(&self) -> Option<&str> {
        let distance = |line: &str| line.split_once("is located ")?.1.split(' ').next()?.parse::<u64>().ok();
        self.lines.iter().filter_map(|&line| Some((distance(line)?, line))).min().map(|(_, line)| line)
    }

    /// The variable that was misused, and its declaration.
    fn variable(&self) -> (String, Option<Spot>) {
        let line = self.nearest_local().map(|it| it.0).or(self.nearest_block()).unwrap_or_default();
        let declared = match line.split_once("(line ") {
            Some((_, rest)) => self
                .first_frame_after("in frame")
                .and_then(|frame| Spot::new(frame.file, frame.source, rest.split(')').next()?)),
            None => line.split('\'').nth(3).and_then(|place| self.spot(place)),
        };
        (line.split('\'').nth(1).map_or("a local array".to_owned(), quote), declared)
    }

    /// For text that ends in `path:line` or `path:line:column`. addr2line may add a remark.
    fn spot(&self, text: &str) -> Option<Spot> {
        let text = text.split(" (discriminator").next()?;
        let path = text.trim_end_matches(|it: char| it.is_ascii_digit() || it == ':');
        let likeness = |file: &str| {
            paths::shared_ending(path, file)
                .max(usize::from(path.ends_with(&format!(" {}", paths::name(file)))))
        };
        let (file, source) =
            self.listing.iter().filter(|it| likeness(&it.0) > 0).max_by_key(|it| likeness(&it.0))?;
        Spot::new(visible(file), Arc::clone(source), text[path.len()..].split(':').nth(1)?)
    }
}

const BOUNDS_HELP: &str =
    "An array of n elements has the indexes 0 to n - 1, and a string needs one more for its final `\\0`.";
const NULL: &str = "uses a pointer that is NULL";

fn undefined_behaviour(calls: &[Spot], what: &str) -> MemoryError {
    let detail =
        quote(what.split_once(": ").map_or(what, |it| it.1).split(" cannot be").next().unwrap_or(what));
    let (code, what, help) = if what.contains("null pointer") {
        (codes::NULL_POINTER, NULL.to_owned(), "")
    } else if FILLINGS.iter().any(|it| what.contains(it)) || what.contains("not a valid value for type") {
        (
            codes::NEVER_SET,
            "uses a pointer or a value that was never set".to_owned(),
            "Neither `malloc` nor a declaration sets memory to 0 or NULL.",
        )
    } else if let Some((index, array)) =
        what.strip_prefix("index ").and_then(|it| it.split_once(" out of bounds for type "))
    {
        (
            codes::OUT_OF_BOUNDS,
            format!("uses index {} of an array of type {}", visible(index), quote(array.trim_matches('\''))),
            BOUNDS_HELP,
        )
    } else if what.starts_with("signed integer overflow") {
        (codes::OVERFLOW, format!("computes {detail}, which does not fit its type"), "")
    } else if what.starts_with("division by zero") {
        (codes::DIVISION_BY_ZERO, "divides by zero".to_owned(), "")
    } else {
        (
            codes::UNDEFINED_BEHAVIOUR,
            format!("does something whose result C leaves undefined: {}", visible(what)),
            "",
        )
    };
    MemoryError::new(code, calls, &what, help)
}

impl Spot {
    fn new(file: String, source: Arc<Source>, line: &str) -> Option<Self> {
        let line = source.lines().nth(line.parse::<usize>().ok()?.checked_sub(1)?)?;
        let end = line.text.trim_end().len();
        let at = line.locate(end - line.text.trim().len()..end);
        Some(Self { file, source, at })
    }
}

fn name(spot: Option<&Spot>, otherwise: &str) -> String {
    spot.map_or(otherwise.to_owned(), |spot| format!("{}:{}", spot.file, spot.at.line))
}
