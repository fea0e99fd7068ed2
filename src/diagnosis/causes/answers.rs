//! What a program answered, read so as to forgive a slip of wording or a stray line.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::checker::{Event, Events};
use crate::parser::transcript::{Claim, Reading, Sort, is_surely_a_row, single_spaced};
use crate::text::Source;
use crate::year::{COMMITTEE_NAME, Section};

const PUNCTUATION: [char; 10] = [' ', ',', ';', ':', '|', '(', ')', '[', ']', '='];
/// A program that was stopped after this many answers was printing in a loop.
const RUNAWAY: usize = 1000;

#[derive(Default)]
pub struct Answers {
    pub list: Vec<Answer>,
    /// The first line that lacks the assignment's words, or is no part of a transcript.
    pub first_slip: Option<u32>,
    /// The first line that is blank, or has extra spaces.
    pub first_untidy: Option<u32>,
    /// Whether the program crashed, was stopped, or ended with an error.
    pub is_cut: bool,
    /// Whether there is one selection's line for each `selezione`.
    pub has_every_selection: bool,
}

pub enum Answer {
    Choice { line: u32, claim: Claim },
    Report(Report),
    Stray,
}

#[derive(Default)]
pub struct Report {
    /// Its first line.
    pub line: u32,
    pub funders: Listing,
    pub funded: Listing,
    pub available: Listing,
}

#[derive(Default)]
pub struct Listing {
    pub has_heading: bool,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: u32,
    /// Its fields, with single spaces.
    pub text: String,
}

impl Report {
    pub fn listing_mut(&mut self, section: Section) -> &mut Listing {
        match section {
            Section::Funders => &mut self.funders,
            Section::Funded => &mut self.funded,
            Section::Available => &mut self.available,
        }
    }

    pub fn row_count(&self) -> usize {
        self.funders.rows.len() + self.funded.rows.len() + self.available.rows.len()
    }

    /// Whether it prints nothing at all.
    pub fn is_blank(&self) -> bool {
        !self.funders.has_heading && !self.funded.has_heading && !self.available.has_heading
    }

    pub fn has_all_headings(&self) -> bool {
        self.funders.has_heading && self.funded.has_heading && self.available.has_heading
    }
}

struct Printed<'a> {
    line: u32,
    text: Cow<'a, str>,
}

impl Answers {
    pub fn read(output: &Source, events: &Events, is_cut: bool) -> Self {
        let mut reader = Reader::new(events);
        reader.answers.is_cut = is_cut;
        let mut lines = Vec::new();
        for line in output.lines() {
            if is_cut && line.ending.is_empty() {
                break;
            }
            let text = single_spaced(line.text);
            if text.is_empty() || text != line.text {
                reader.answers.first_untidy.get_or_insert(line.number);
            }
            if !text.is_empty() {
                let line = line.number;
                lines.push(Printed { line, text });
            }
        }
        // The last words of a program that gives up are about that.
        if is_cut {
            lines.pop_if(|last| matches!(reader.sort_of(&last.text).sort, Sort::Noise));
        }
        reader.has_plain_rows = lines.iter().any(|line| reader.opens_as_a_row(&line.text));
        let mut rest = &lines[..];
        while !rest.is_empty() {
            let taken = reader.take(rest);
            rest = &rest[taken..];
        }
        reader.finish(events)
    }
}

struct Reader<'a> {
    answers: Answers,
    names: HashSet<&'a str>,
    project_count: usize,
    /// Where it has, a line that only mentions a project is no row.
    has_plain_rows: bool,
    /// The report that is being read.
    open: Option<OpenReport>,
}

struct OpenReport {
    report: Report,
    section: Section,
    has_stray: bool,
}

impl<'a> Reader<'a> {
    fn new(events: &'a Events) -> Self {
        let mut names = HashSet::default();
        names.insert(COMMITTEE_NAME);
        for key in events.project_keys() {
            names.insert(events.name(&events[key]));
        }
        for key in events.funder_keys() {
            names.insert(events.name(&events[key]));
        }
        Self {
            answers: Answers::default(),
            names,
            project_count: events.project_keys().len(),
            has_plain_rows: false,
            open: None,
        }
    }

    fn sort_of(&self, text: &str) -> Reading {
        if is_surely_a_row(text) {
            return Reading::ROW;
        }
        Reading::within_reason(text, self.project_count)
    }

    /// Reads the first line, and any that continue it. Returns how many that makes.
    fn take(&mut self, lines: &[Printed]) -> usize {
        let first = &lines[0];
        let pieces = pieces_of_a_choice(lines);
        if pieces > 1 {
            let texts: Vec<&str> = lines[..pieces].iter().map(|line| &*line.text).collect();
            self.slip(first.line);
            self.take_text(first.line, &texts.join(" "));
            return pieces;
        }
        let mut text = &*first.text;
        while let Some(end) = end_of_a_choice(text) {
            self.slip(first.line);
            self.take_text(first.line, &text[..end]);
            text = text[end..].trim_start();
        }
        self.take_text(first.line, text);
        1
    }

    /// Files one line as a choice, a heading, a row or a stray, and notes if its words are wrong.
    fn take_text(&mut self, line: u32, text: &str) {
        let reading = self.sort_of(text);
        match reading.sort {
            Sort::Choice(claim) => {
                if reading.prompt > 0 || !claim.is_well_worded {
                    self.slip(line);
                }
                self.close_report();
                self.answers.list.push(Answer::Choice { line, claim });
            }
            Sort::Heading(section) => {
                if text != section.heading() {
                    self.slip(line);
                }
                self.take_heading(line, section);
            }
            Sort::Row | Sort::Noise => match self.as_row(line, text) {
                Some(text) => {
                    let open = self.open_report(line);
                    let listing = open.report.listing_mut(open.section);
                    listing.rows.push(Row { line, text });
                }
                None => self.take_stray(line),
            },
        }
    }

    fn take_heading(&mut self, line: u32, section: Section) {
        let starts_another = self
            .open
            .as_ref()
            .is_some_and(|open| section <= open.section);
        if starts_another {
            self.close_report();
        }
        let open = self.open_report(line);
        open.section = section;
        open.report.listing_mut(section).has_heading = true;
    }

    fn take_stray(&mut self, line: u32) {
        self.slip(line);
        match &mut self.open {
            Some(open) => open.has_stray = true,
            None => self.answers.list.push(Answer::Stray),
        }
    }

    /// The fields of the line, if it is meant as a row.
    fn as_row(&mut self, line: u32, text: &str) -> Option<String> {
        let words: Vec<&str> = text.split(' ').collect();
        let has_a_name = words.iter().any(|word| self.names.contains(word));
        let has_only_fields = words.iter().all(|word| self.is_field(word));
        if has_a_name && has_only_fields && words.len() > 1 {
            return Some(text.to_owned());
        }
        let section = self.open.as_ref()?.section;
        let fields = self.fields_among(text);
        let is_whole = match section {
            Section::Funders => fields.len() >= 3,
            Section::Funded => fields.len() == 9,
            Section::Available => fields.len() == 7,
        };
        // What follows the last section may be anything, so it has to look more like a row.
        let is_last = section == Section::Available;
        let may_be_a_row = is_number(words[0]) || !is_last || !self.has_plain_rows;
        if is_whole && may_be_a_row && is_number(fields[0]) && self.names.contains(fields[1]) {
            self.slip(line);
            return Some(fields.join(" "));
        }
        let has_a_rows_length = (6..=7).contains(&words.len());
        if is_number(words[0]) && (!is_last || has_a_name || has_a_rows_length) {
            return Some(text.to_owned());
        }
        None
    }

    /// The numbers and the names, without labels and punctuation.
    fn fields_among<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let mut fields = Vec::new();
        for word in text.split(PUNCTUATION) {
            if word.eq_ignore_ascii_case(COMMITTEE_NAME) {
                fields.push(COMMITTEE_NAME);
            } else if self.is_field(word) {
                fields.push(word);
            }
        }
        fields
    }

    fn is_field(&self, word: &str) -> bool {
        is_number(word) || self.names.contains(word)
    }

    /// Whether it starts with an id, and has a project's seven fields or more.
    fn opens_as_a_row(&self, text: &str) -> bool {
        is_surely_a_row(text) && text.split(' ').nth(6).is_some()
    }

    fn open_report(&mut self, line: u32) -> &mut OpenReport {
        let follows_a_stray = matches!(self.answers.list.last(), Some(Answer::Stray));
        self.open.get_or_insert_with(|| OpenReport {
            report: Report {
                line,
                ..Report::default()
            },
            section: Section::Funders,
            has_stray: follows_a_stray,
        })
    }

    fn close_report(&mut self) {
        let Some(open) = self.open.take() else {
            return;
        };
        // A stray line may be the missing heading in other words, and then no row's place is known.
        if open.has_stray && !open.report.has_all_headings() {
            self.answers.list.push(Answer::Stray);
            return;
        }
        self.answers.list.push(Answer::Report(open.report));
        if open.has_stray {
            self.answers.list.push(Answer::Stray);
        }
    }

    fn slip(&mut self, line: u32) {
        self.answers.first_slip.get_or_insert(line);
    }

    fn finish(mut self, events: &Events) -> Answers {
        self.close_report();
        let mut answers = self.answers;
        let list = events.list().iter();
        let selections = list.filter(|line| matches!(line.event, Event::Selection(_)));
        let selections = selections.count();
        keep_real_claims(&mut answers.list, selections, |claim| {
            claim.funder.is_some()
        });
        keep_real_claims(&mut answers.list, 1, |claim| claim.funder.is_none());
        let printed = claims(&answers.list).filter(|claim| claim.funder.is_some());
        answers.has_every_selection = printed.count() == selections;
        if answers.is_cut && answers.list.len() > RUNAWAY {
            answers.first_slip = None;
        }
        answers
    }
}

pub fn claims(list: &[Answer]) -> impl Iterator<Item = &Claim> {
    list.iter().filter_map(|answer| match answer {
        Answer::Choice { claim, .. } => Some(claim),
        _ => None,
    })
}

/// Where a kind of line is there too often, those in other words are a program's remarks.
fn keep_real_claims(list: &mut [Answer], due: usize, is_of_kind: fn(&Claim) -> bool) {
    if claims(list).filter(|claim| is_of_kind(claim)).count() <= due {
        return;
    }
    if !claims(list).any(|claim| is_of_kind(claim) && claim.is_well_worded) {
        return;
    }
    for answer in list {
        if let Answer::Choice { claim, .. } = answer
            && is_of_kind(claim)
            && !claim.is_well_worded
        {
            *answer = Answer::Stray;
        }
    }
}

/// Over how many lines a choice goes, if the first line opens one and does not end it.
fn pieces_of_a_choice(lines: &[Printed]) -> usize {
    let first = &lines[0].text;
    if is_surely_a_row(first) || first.contains("residuo") || !first.contains(" finanzia") {
        return 1;
    }
    for (index, line) in lines.iter().enumerate().skip(1) {
        let is_part = |word: &str| is_number(word) || word == "budget" || word == "residuo";
        if !line.text.split(' ').all(is_part) {
            break;
        }
        if line.text.contains("residuo") {
            return index + 1;
        }
    }
    1
}

/// Where a choice ends, if another line follows it with no line end between them.
fn end_of_a_choice(text: &str) -> Option<usize> {
    let (_, after) = text.split_once("budget residuo ")?;
    let next = after.trim_start_matches(|character: char| character.is_ascii_digit());
    let opens_a_line = ["Ent", "Comitato"]
        .iter()
        .any(|word| next.trim_start().starts_with(word));
    if !opens_a_line {
        return None;
    }
    Some(text.len() - next.len())
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
