//! Finds things in the text of a sanitizer's report: calls, variables, and their lines in the student's files.

use std::ops::Range;
use std::sync::Arc;

use crate::classroom::build::messages::SourceLine;
use crate::classroom::submission::paths;
use crate::text::{Location, Source};

/// A file of the student's.
#[derive(Clone)]
pub struct ListedFile {
    /// The path starts in the submission, and is safe to print.
    pub path: String,
    pub source: Arc<Source>,
}

/// A line of one of those files.
#[derive(Clone, Copy, PartialEq)]
pub struct ListedLine {
    pub file: usize,
    pub at: Location,
}

pub struct SanitizerReport<'a> {
    pub lines: Vec<&'a str>,
    pub listing: &'a [ListedFile],
}

/// The variable or the block that is nearest to a wrong access.
pub struct Nearest<'a> {
    /// The report's line on it.
    line: &'a str,
    /// Whether the access is before its start, and not past its end.
    pub is_before: bool,
}

impl<'a> SanitizerReport<'a> {
    pub fn new(text: &'a str, listing: &'a [ListedFile]) -> Self {
        let lines = text.lines().collect();
        Self { lines, listing }
    }

    /// "main.c:12", or "the program" if the line is not known.
    pub fn name(&self, spot: Option<ListedLine>) -> String {
        match spot {
            Some(spot) => format!("{}:{}", self.listing[spot.file].path, spot.at.line),
            None => "the program".to_owned(),
        }
    }

    pub fn has(&self, part: &str) -> bool {
        self.line_with(part).is_some()
    }

    /// Frames that name only an address show that nothing turned them into lines.
    pub fn lacks_a_symbolizer(&self) -> bool {
        let names_a_function = |line: &&str| is_frame(line) && line.contains(" in ");
        self.has("#0 ") && !self.lines.iter().any(names_a_function)
    }

    /// In the stack trace under that heading, the frames that are in a file of the student's. A line
    /// that calls itself comes once.
    pub fn frames_after(&self, heading: &str) -> Vec<ListedLine> {
        let after = self.lines.iter().skip_while(|line| !line.contains(heading));
        let from_trace = after.skip_while(|line| !is_frame(line));
        let trace = from_trace.take_while(|line| is_frame(line));
        let mut frames: Vec<ListedLine> = trace.filter_map(|frame| self.spot(frame)).collect();
        frames.dedup();
        frames
    }

    pub fn first_frame_after(&self, heading: &str) -> Option<ListedLine> {
        self.frames_after(heading).first().copied()
    }

    /// From `… is located 0 bytes after 12-byte region …`.
    pub fn size_of_block(&self) -> Option<usize> {
        let line = self.line_with("-byte region")?;
        let (before, _) = line.split_once("-byte region")?;
        before.rsplit(' ').next()?.parse().ok()
    }

    pub fn nearest(&self) -> Option<Nearest<'a>> {
        self.nearest_local().or_else(|| self.nearest_block())
    }

    /// The report names a variable between single quotes.
    pub fn name_of_variable(&self) -> Option<&'a str> {
        self.nearest()?.line.split('\'').nth(1)
    }

    /// A local variable has `(line 7)`, and a global one has its place between the next quotes.
    pub fn declaration(&self) -> Option<ListedLine> {
        let line = self.nearest()?.line;
        if let Some(number) = between(line, "(line ", ")") {
            let function = self.first_frame_after("in frame")?;
            return self.line_of(function.file, number.parse().ok()?);
        }
        self.spot(line.split('\'').nth(3)?)
    }

    /// Reads the file and the line that the text ends in. addr2line may add a remark.
    pub fn spot(&self, text: &str) -> Option<ListedLine> {
        let without_remark = text.split(" (discriminator").next()?;
        let place = SourceLine::at_end_of(without_remark)?;
        let likeness = |&file: &usize| likeness(place.file, &self.listing[file].path);
        let file = (0..self.listing.len()).max_by_key(likeness)?;
        if likeness(&file) == 0 {
            return None;
        }
        self.line_of(file, place.line)
    }

    fn line_with(&self, part: &str) -> Option<&'a str> {
        self.lines.iter().find(|line| line.contains(part)).copied()
    }

    /// The report lists each as `[32, 40) 'name'`. Its own pick is the next variable if a string spills into it.
    fn nearest_local(&self) -> Option<Nearest<'a>> {
        // That line ends `at offset 40 in frame`.
        let offset = self.line_with("in frame")?.rsplit(' ').nth(2)?;
        let offset: i64 = offset.parse().ok()?;
        let mut nearest = None;
        let mut least_distance = i64::MAX;
        for &line in &self.lines {
            let Some(bytes) = bytes_of_variable(line) else {
                continue;
            };
            let distance = (bytes.start - offset).max(offset - bytes.end);
            if distance < least_distance {
                least_distance = distance;
                let is_before = offset < bytes.start;
                nearest = Some(Nearest { line, is_before });
            }
        }
        nearest
    }

    /// The access may lie between two global variables or heap blocks, each `located` some bytes from it.
    fn nearest_block(&self) -> Option<Nearest<'a>> {
        let distance = |line: &str| between(line, "is located ", " ")?.parse::<u64>().ok();
        let located = self.lines.iter().filter(|line| distance(line).is_some());
        let line = *located.min_by_key(|&&line| (distance(line), line))?;
        let is_before = line.contains("to the left of") || line.contains("bytes before");
        Some(Nearest { line, is_before })
    }

    /// The line without its indentation.
    fn line_of(&self, file: usize, number: u32) -> Option<ListedLine> {
        let mut lines = self.listing[file].source.lines();
        let line = lines.find(|line| line.number == number)?;
        let end = line.text.trim_end().len();
        let start = end - line.text.trim().len();
        let at = line.locate(start..end);
        Some(ListedLine { file, at })
    }
}

fn is_frame(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

fn between<'a>(text: &'a str, opening: &str, closing: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(opening)?;
    rest.split(closing).next()
}

fn bytes_of_variable(line: &str) -> Option<Range<i64>> {
    let rest = line.trim_start().strip_prefix('[')?;
    let (range, _) = rest.split_once(')')?;
    let (start, end) = range.split_once(", ")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

/// How many last parts of its path a frame shares with a file. It may have a bare name after a space.
fn likeness(frame: &str, file: &str) -> usize {
    let has_bare_name = frame.ends_with(&format!(" {}", paths::name(file)));
    paths::shared_ending(frame, file).max(usize::from(has_bare_name))
}
