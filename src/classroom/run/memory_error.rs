//! A sanitizer's report, in a beginner's words and on the lines of the student's own files.

use std::sync::Arc;

use crate::classroom::build::messages::file_and_line;
use crate::classroom::submission::paths;
use crate::text::{Code, Diagnostic, Location, Named, Source, count, quote, render, visible};

const ADDRESS_ERROR: &str = "ERROR: AddressSanitizer: ";
const NULL: &str = "uses a pointer that is NULL";
const OUTSIDE: &str = "uses a pointer or an index that leads outside the program's memory";
const MOST_CALLS_SHOWN: usize = 4;
const RUNTIME_ERROR: &str = ": runtime error: ";
/// What fresh memory is filled with: on the heap, and on the stack by gcc and by clang.
const FILLINGS: [&str; 3] = ["bebebebe", "fefefefe", "aaaaaaaa"];

/// The student's files, by their paths in the submission, which are safe to print.
pub type Listing = Vec<(String, Arc<Source>)>;

#[derive(Clone)]
pub struct MemoryError {
    /// Its labels say where it happened and which calls led there, then where the memory was freed or made.
    pub diagnostic: Diagnostic,
    listing: Listing,
}

/// A line of a file of the listing.
type Spot = (usize, Location);

impl MemoryError {
    /// `None` if stderr has no report, or one that is about the sanitizer and not the program.
    pub fn read(
        stderr: &str,
        listing: impl FnOnce() -> Listing,
        is_plain_run_correct: bool,
    ) -> Option<Self> {
        let lines: Vec<&str> = stderr.lines().collect();
        let start = lines
            .iter()
            .rposition(|line| line.contains(ADDRESS_ERROR) || line.contains(RUNTIME_ERROR))?;
        let report = SanitizerReport {
            lines: &lines[start..],
            listing: &listing(),
        };
        match lines[start].split_once(RUNTIME_ERROR) {
            Some((place, what)) => {
                let (mut calls, (code, what)) = (
                    report.frames_after(RUNTIME_ERROR),
                    undefined_behaviour(what),
                );
                calls.splice(..calls.len().min(1), report.spot(place));
                Some(report.error(code, &what, &calls, &[]))
            }
            None => report.address_error(
                lines[start].split_once(ADDRESS_ERROR)?.1,
                is_plain_run_correct,
            ),
        }
    }

    /// For a check of `_FORTIFY_SOURCE` that failed. `stderr` may have the calls that led to it.
    pub fn of_fortify(stderr: &str, listing: &Listing) -> Self {
        let report = SanitizerReport {
            lines: &stderr.lines().collect::<Vec<_>>(),
            listing,
        };
        let what = "gives a library function an array, or a field of a struct, that is too small";
        report.error(
            Code::OutOfBounds,
            what,
            &report.frames_after(ADDRESS_ERROR),
            &[],
        )
    }

    /// Tells one error from another, whatever the addresses and sizes.
    pub fn identity(&self) -> String {
        let place = self
            .diagnostic
            .labels
            .first()
            .map(|label| (label.file, label.at.line));
        format!("{} at {place:?}", self.diagnostic.code)
    }

    pub fn render(&self, width: usize) -> String {
        let files: Vec<Named> = self
            .listing
            .iter()
            .map(|(name, source)| Named { name, source })
            .collect();
        render(&self.diagnostic, &files, width)
    }
}

/// A note on the memory that a leak check found never freed.
pub fn leak(stderr: &str, listing: &Listing) -> Option<String> {
    let report = SanitizerReport {
        lines: &stderr.lines().collect::<Vec<_>>(),
        listing,
    };
    let made = report.first_frame_after("leak of ")?;
    Some(format!(
        "memory that {} allocates is never freed; a leak is not a failure",
        report.name(Some(made))
    ))
}

struct SanitizerReport<'a> {
    lines: &'a [&'a str],
    listing: &'a Listing,
}

impl SanitizerReport<'_> {
    /// `calls` are the student's frames, the innermost first.
    fn error(
        &self,
        code: Code,
        what: &str,
        calls: &[Spot],
        related: &[(Option<Spot>, &str)],
    ) -> MemoryError {
        let mut message = format!("{} {what}", self.name(calls.first().copied()));
        // Frames that name only an address show that nothing turned them into lines.
        if calls.is_empty()
            && self.line_with("#0 ").is_some()
            && !self
                .lines
                .iter()
                .any(|line| is_frame(line) && line.contains(" in "))
        {
            message += "; the line is unknown, as the sanitizer has no symbolizer: install `llvm-symbolizer`";
        }
        let texts =
            std::iter::once("it happens here").chain(["called from here"; MOST_CALLS_SHOWN]);
        let related = related
            .iter()
            .filter_map(|&(spot, text)| Some((spot?, text)));
        let mut diagnostic = Diagnostic::new(code, message).help(code.reason());
        for ((file, at), text) in calls.iter().copied().zip(texts).chain(related) {
            diagnostic = diagnostic.label(file, at, text);
        }
        MemoryError {
            diagnostic,
            listing: self.listing.clone(),
        }
    }

    fn address_error(&self, headline: &str, is_plain_run_correct: bool) -> Option<MemoryError> {
        let calls = self.frames_after(ADDRESS_ERROR);
        // A sanitizer that collides with the kernel crashes too, but in no line of the student's.
        let is_programs =
            !calls.is_empty() || (!is_plain_run_correct && self.line_with("#0 ").is_some());
        let (freed, made) = (
            self.first_frame_after("freed by thread"),
            self.first_frame_after("allocated by thread"),
        );
        let (freer, maker, allocated) =
            (self.name(freed), self.name(made), (made, "allocated here"));
        let verb = if self.line_with("WRITE").is_some() {
            "writes"
        } else {
            "reads"
        };
        let is_before_block =
            |line: &str| line.contains("to the left of") || line.contains("bytes before");
        let is_before = self
            .nearest_local()
            .map_or(self.nearest_block().is_some_and(is_before_block), |local| {
                local.1
            });
        let side = if is_before {
            "before the start"
        } else {
            "past the end"
        };
        let (variable, declared) = self.variable();
        let declared = [(declared, "declared here")];
        let error = |code, what: &str, related: &[_]| Some(self.error(code, what, &calls, related));
        match headline
            .trim_start_matches("attempting ")
            .split([' ', ':'])
            .next()?
        {
            "heap-use-after-free" => {
                let what = format!("{verb} memory that {freer} freed");
                error(
                    Code::UseAfterFree,
                    &what,
                    &[(freed, "freed here"), allocated],
                )
            }
            "double-free" => {
                let what = format!("frees memory that {freer} had freed already");
                error(Code::DoubleFree, &what, &[(freed, "first freed here")])
            }
            "free" => error(
                Code::InvalidFree,
                "frees a pointer that `malloc` did not return",
                &[allocated],
            ),
            "heap-buffer-overflow" => {
                let region = self
                    .lines
                    .iter()
                    .find_map(|line| line.split_once("-byte region"));
                let size = region.and_then(|(before, _)| before.rsplit(' ').next()?.parse().ok());
                // The sanitizer reports `malloc(0)` as one byte.
                let size = size
                    .filter(|&size| size != 1)
                    .map(|size| format!("the {}", count(size, "byte")));
                let what = format!(
                    "{verb} {side} of {} that {maker} allocated",
                    size.as_deref().unwrap_or("a block")
                );
                error(Code::OutOfBounds, &what, &[allocated])
            }
            kind if kind.contains("-buffer-") => error(
                Code::OutOfBounds,
                &format!("{verb} {side} of {variable}"),
                &declared,
            ),
            "stack-use-after-return" | "stack-use-after-scope" => {
                let what = format!("{verb} {variable} after the block that declares it has ended");
                error(Code::DanglingPointer, &what, &declared)
            }
            "stack-overflow" => error(Code::StackOverflow, "runs out of stack", &[]),
            "requested" | "calloc" | "negative-size-param" => error(
                Code::BadSize,
                "gives a size that is negative or impossibly large",
                &[],
            ),
            kind if kind.ends_with("-param-overlap") => {
                error(Code::Overlap, "copies between two places that overlap", &[])
            }
            "SEGV" | "BUS" if is_programs && self.line_with("zero page").is_some() => {
                error(Code::NullPointer, NULL, &[])
            }
            "SEGV" | "BUS" if is_programs => error(Code::InvalidPointer, OUTSIDE, &[]),
            _ => None,
        }
    }

    fn name(&self, spot: Option<Spot>) -> String {
        spot.map_or("the program".to_owned(), |(file, at)| {
            format!("{}:{}", self.listing[file].0, at.line)
        })
    }

    fn line_with(&self, part: &str) -> Option<&str> {
        self.lines.iter().find(|line| line.contains(part)).copied()
    }

    /// In the stack trace under that heading, the frames that are in a file of the student's. A line
    /// that calls itself comes once.
    fn frames_after(&self, heading: &str) -> Vec<Spot> {
        let after = self.lines.iter().skip_while(|line| !line.contains(heading));
        let frames = after
            .skip_while(|line| !is_frame(line))
            .take_while(|line| is_frame(line));
        let mut frames: Vec<Spot> = frames.filter_map(|frame| self.spot(frame)).collect();
        frames.dedup();
        frames
    }

    fn first_frame_after(&self, heading: &str) -> Option<Spot> {
        self.frames_after(heading).into_iter().next()
    }

    /// The line of the local variable nearest to the access, and whether that is before its start.
    /// The report's own pick is the next variable if a string spills into it.
    fn nearest_local(&self) -> Option<(&str, bool)> {
        let offset: i64 = self
            .line_with("in frame")?
            .rsplit(' ')
            .nth(2)?
            .parse()
            .ok()?;
        let variables = self.lines.iter().filter_map(|&line| {
            let (start, end) = line
                .trim_start()
                .strip_prefix('[')?
                .split_once(')')?
                .0
                .split_once(", ")?;
            let (start, end): (i64, i64) = (start.parse().ok()?, end.parse().ok()?);
            Some(((start - offset).max(offset - end), line, offset < start))
        });
        variables
            .min()
            .map(|(_, line, is_before)| (line, is_before))
    }

    /// The line on the global variable or heap block nearest to the access, which may lie between two.
    fn nearest_block(&self) -> Option<&str> {
        let distance = |line: &str| {
            line.split_once("is located ")?
                .1
                .split(' ')
                .next()?
                .parse::<u64>()
                .ok()
        };
        self.lines
            .iter()
            .filter_map(|&line| Some((distance(line)?, line)))
            .min()
            .map(|(_, line)| line)
    }

    /// The variable that was misused, and its declaration.
    fn variable(&self) -> (String, Option<Spot>) {
        let line = self
            .nearest_local()
            .map(|local| local.0)
            .or(self.nearest_block())
            .unwrap_or_default();
        let declared = match line.split_once("(line ") {
            Some((_, rest)) => self
                .first_frame_after("in frame")
                .and_then(|(file, _)| self.line_of(file, rest.split(')').next()?.parse().ok()?)),
            None => line.split('\'').nth(3).and_then(|place| self.spot(place)),
        };
        (
            line.split('\'')
                .nth(1)
                .map_or("a local array".to_owned(), quote),
            declared,
        )
    }

    /// For text that ends in a place. addr2line may add a remark.
    fn spot(&self, text: &str) -> Option<Spot> {
        let (path, line) = file_and_line(text.split(" (discriminator").next()?)?;
        let likeness = |file: &str| {
            paths::shared_ending(path, file).max(usize::from(
                path.ends_with(&format!(" {}", paths::name(file))),
            ))
        };
        let likenesses = self
            .listing
            .iter()
            .zip(0..)
            .map(|((file, _), index)| (likeness(file), index));
        self.line_of(
            likenesses.max().filter(|&(likeness, _)| likeness > 0)?.1,
            line,
        )
    }

    fn line_of(&self, file: usize, number: u32) -> Option<Spot> {
        let line = self.listing[file]
            .1
            .lines()
            .find(|line| line.number == number)?;
        let end = line.text.trim_end().len();
        Some((file, line.locate(end - line.text.trim().len()..end)))
    }
}

fn is_frame(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

fn undefined_behaviour(what: &str) -> (Code, String) {
    let index = what
        .strip_prefix("index ")
        .and_then(|rest| rest.split_once(" out of bounds for type "));
    if what.contains("null pointer") {
        (Code::NullPointer, NULL.to_owned())
    } else if FILLINGS.iter().any(|filling| what.contains(filling))
        || what.contains("not a valid value for type")
    {
        (
            Code::NeverSet,
            "uses a pointer or a value that was never set".to_owned(),
        )
    } else if let Some((index, array)) = index {
        let (index, array) = (visible(index), quote(array.trim_matches('\'')));
        (
            Code::OutOfBounds,
            format!("uses index {index} of an array of type {array}"),
        )
    } else if let Some(sum) = what.strip_prefix("signed integer overflow: ") {
        let sum = quote(sum.split(" cannot be").next().unwrap_or(sum));
        (
            Code::Overflow,
            format!("computes {sum}, which does not fit its type"),
        )
    } else if what.starts_with("division by zero") {
        (Code::DivisionByZero, "divides by zero".to_owned())
    } else {
        let what = visible(what);
        (
            Code::UndefinedBehaviour,
            format!("does something whose result C leaves undefined: {what}"),
        )
    }
}
