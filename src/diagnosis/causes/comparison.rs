//! Goes through a program's answers in step with the model, and notes where they differ.

use std::ops::Range;

use super::answers::{Answer, Answers, Report};
use super::aspect::{self, Aspect, Difference};
use crate::diff::reading::Claim;
use crate::year::Keyword;

/// Why a replay ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Differs,
    /// The output ends here, or does not tell what the program did.
    Lost,
    OutOfWork,
}

/// What is judged. A set that is not judged is taken as the program chose it.
#[derive(Clone)]
pub struct View {
    pub aspects: Vec<Aspect>,
    pub reports: Reports,
    /// A difference before the first such event says nothing about that event.
    pub after: Option<Keyword>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reports {
    /// Those of `stampa`.
    Asked,
    /// The one after the committee.
    Last,
    All,
}

impl View {
    /// Every line.
    pub fn whole() -> Self {
        let mut aspects = vec![
            Aspect::Survives,
            Aspect::NoExtraChoice,
            Aspect::NoExtraReport,
        ];
        aspects.extend(Aspect::OF_SELECTIONS);
        aspects.extend(Aspect::OF_THE_COMMITTEE);
        aspects.extend(Aspect::OF_REPORTS);
        Self {
            aspects,
            reports: Reports::All,
            after: None,
        }
    }
}

/// Saves working out the steps of a long year that the right rules are known to give.
#[derive(Default)]
pub struct Shortcut {
    /// A step is a selection, a report or the committee's choice.
    pub steps: Range<usize>,
    /// The committee's picks, in their order.
    pub picks: Vec<usize>,
}

/// A choice's line in the output.
#[derive(Clone, Copy)]
pub struct Claimed<'a> {
    pub line: u32,
    pub claim: &'a Claim,
}

pub struct Comparison<'a> {
    answers: &'a Answers,
    view: &'a View,
    pub shortcut: Option<&'a Shortcut>,
    pub stops_at_first: bool,
    /// The index of the first answer that has not been taken.
    next: usize,
    /// The current step, from 1.
    step: usize,
    /// The event that the view has yet to see.
    awaited: Option<Keyword>,
    pub differences: Vec<Difference>,
    pub first_wrong_step: Option<usize>,
}

impl<'a> Comparison<'a> {
    pub fn new(answers: &'a Answers, view: &'a View) -> Self {
        Self {
            answers,
            view,
            shortcut: None,
            stops_at_first: false,
            next: 0,
            step: 0,
            awaited: view.after,
            differences: Vec::new(),
            first_wrong_step: None,
        }
    }

    pub fn see(&mut self, keyword: Keyword) {
        if self.awaited == Some(keyword) {
            self.awaited = None;
        }
    }

    pub fn begin_step(&mut self) {
        self.step += 1;
    }

    /// The shortcut, if it covers this step.
    pub fn shortcut_here(&self) -> Option<&'a Shortcut> {
        self.shortcut
            .filter(|shortcut| shortcut.steps.contains(&self.step))
    }

    pub fn judges(&self, aspect: Aspect) -> bool {
        self.shortcut_here().is_none() && self.view.aspects.contains(&aspect)
    }

    fn judges_any(&self, aspects: &[Aspect]) -> bool {
        aspects.iter().any(|&aspect| self.judges(aspect))
    }

    pub fn differ(&mut self, aspect: Aspect, line: Option<u32>) -> Result<(), Halt> {
        if !self.judges(aspect) {
            return Ok(());
        }
        if self.awaited.is_some() {
            return Err(Halt::Lost);
        }
        self.differences.push(Difference { aspect, line });
        self.first_wrong_step.get_or_insert(self.step);
        if self.stops_at_first {
            return Err(Halt::Differs);
        }
        Ok(())
    }

    /// The next line, if it is this funder's selection. `take_choice` moves past it.
    pub fn selection(&mut self, funder: i64) -> Result<Option<Claimed<'a>>, Halt> {
        let has_passed_a_stray = self.pass_strays();
        if let Some(Answer::Choice { line, claim }) = self.answers.list.get(self.next) {
            let is_a_funders = claim.funder.is_some();
            if claim.funder == Some(funder) || (is_a_funders && self.answers.has_every_selection) {
                return Ok(Some(Claimed { line: *line, claim }));
            }
        }
        let is_judged = self.judges_any(&Aspect::OF_SELECTIONS);
        self.ensure_is_absent(is_judged, has_passed_a_stray)?;
        Ok(None)
    }

    /// The committee's line, wherever it is. What comes before it is extra.
    pub fn committee(&mut self) -> Result<Option<Claimed<'a>>, Halt> {
        let answers = self.answers;
        for (index, answer) in answers.list.iter().enumerate().skip(self.next) {
            if let Answer::Choice { line, claim } = answer
                && claim.funder.is_none()
            {
                self.pass_extras(index)?;
                return Ok(Some(Claimed { line: *line, claim }));
            }
        }
        let has_passed_a_stray = self.pass_strays();
        if answers.is_cut && self.next < answers.list.len() {
            // It was printing something else when it ended, so it may never have come to the committee.
            return Err(Halt::Lost);
        }
        let is_judged = self.judges_any(&Aspect::OF_THE_COMMITTEE);
        self.ensure_is_absent(is_judged, has_passed_a_stray)?;
        Ok(None)
    }

    pub fn lacks_a_selection(&self) -> bool {
        !self.answers.has_every_selection
    }

    pub fn take_choice(&mut self) {
        self.next += 1;
    }

    pub fn judges_report(&self, is_last: bool) -> bool {
        let is_in_view = match self.view.reports {
            Reports::Asked => !is_last,
            Reports::Last => is_last,
            Reports::All => true,
        };
        is_in_view && self.judges_any(&Aspect::OF_REPORTS)
    }

    pub fn rows_of_next_report(&self) -> usize {
        let mut ahead = self.answers.list[self.next..].iter();
        match ahead.find(|answer| !matches!(answer, Answer::Stray)) {
            Some(Answer::Report(report)) => report.row_count(),
            _ => 0,
        }
    }

    /// Takes the next report. `model` is `None` if this one is not judged.
    pub fn report(&mut self, model: Option<&Report>, is_last: bool) -> Result<(), Halt> {
        if model.is_some_and(Report::is_blank) {
            return Ok(());
        }
        let has_passed_a_stray = self.pass_strays();
        let Some(Answer::Report(printed)) = self.answers.list.get(self.next) else {
            if model.is_none() {
                return self.ensure_is_absent(false, false);
            }
            self.ensure_is_absent(true, has_passed_a_stray)?;
            if is_last {
                return self.differ(Aspect::LastReportPrinted, None);
            }
            return self.differ(Aspect::ReportPrinted, None);
        };
        self.next += 1;
        // A report that stops halfway is the crash itself, and the rows that it lacks are no news.
        let is_the_end = self.answers.is_cut && self.next == self.answers.list.len();
        let Some(model) = model else {
            if is_the_end && !printed.available.has_heading {
                return Err(Halt::Lost);
            }
            return Ok(());
        };
        if is_the_end && printed.row_count() < model.row_count() {
            self.differ(Aspect::Survives, None)?;
            return Err(Halt::Lost);
        }
        for difference in aspect::differences(model, printed) {
            self.differ(difference.aspect, difference.line)?;
        }
        Ok(())
    }

    /// After the model's last line.
    pub fn end(&mut self) -> Result<(), Halt> {
        self.begin_step();
        self.pass_extras(self.answers.list.len())?;
        if self.answers.is_cut {
            self.differ(Aspect::EndsWell, None)?;
        }
        Ok(())
    }

    /// A line is not where it should be. That is an error if it cannot be told that it was left out.
    fn ensure_is_absent(&mut self, is_judged: bool, has_passed_a_stray: bool) -> Result<(), Halt> {
        if self.answers.is_cut && self.next == self.answers.list.len() {
            if is_judged {
                self.differ(Aspect::Survives, None)?;
            }
            return Err(Halt::Lost);
        }
        // The stray line may be this one, in words that we do not know.
        if has_passed_a_stray {
            return Err(Halt::Lost);
        }
        Ok(())
    }

    fn pass_strays(&mut self) -> bool {
        let start = self.next;
        while let Some(Answer::Stray) = self.answers.list.get(self.next) {
            self.next += 1;
        }
        self.next > start
    }

    fn pass_extras(&mut self, end: usize) -> Result<(), Halt> {
        let answers = self.answers;
        for answer in &answers.list[self.next..end] {
            match answer {
                Answer::Choice { line, .. } => self.differ(Aspect::NoExtraChoice, Some(*line))?,
                Answer::Report(report) => self.differ(Aspect::NoExtraReport, Some(report.line))?,
                Answer::Stray => {}
            }
        }
        self.next = end;
        Ok(())
    }
}
