//! Takes the output's choices and reports as the model asks for them, and notes where they differ from the model's lines.

pub use super::work::Halt;
use super::work::{STEPS_PER_FIELD, Work};
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::compare;
use crate::diff::pairing::Pairing;
use crate::diff::reading::{Chooser, Claim, Content, Printed};
use crate::diff::walk::{Landmark, Mismatch, Walk};
use crate::year::{Keyword, Section};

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
    /// The reports that `stampa` asks for.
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
            Aspect::Spaces,
        ];
        aspects.extend(OfChoice::ALL.map(Aspect::Selection));
        aspects.extend(OfChoice::ALL.map(Aspect::Committee));
        aspects.extend(Aspect::OF_REPORTS);
        Self {
            aspects,
            reports: Reports::All,
            after: None,
        }
    }
}

/// One way in which the program departs from the model.
#[derive(Clone, Copy)]
pub struct Difference {
    pub aspect: Aspect,
    /// The output's line, unless it is one that is missing.
    pub line: Option<u32>,
}

/// A choice's line in the output.
#[derive(Clone, Copy)]
pub struct Claimed<'a> {
    pub line: u32,
    pub claim: &'a Claim,
}

pub struct Comparison<'a> {
    walk: Walk<'a>,
    /// Whether the program crashed, was stopped, or ended with an error.
    is_cut: bool,
    view: &'a View,
    pub stops_at_first: bool,
    /// The model's current step, from 1.
    pub step: usize,
    /// The event that the view has yet to see.
    awaited: Option<Keyword>,
    pub differences: Vec<Difference>,
    pub first_wrong_step: Option<usize>,
}

impl<'a> Comparison<'a> {
    pub fn new(walk: Walk<'a>, is_cut: bool, view: &'a View) -> Self {
        Self {
            walk,
            is_cut,
            view,
            stops_at_first: false,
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

    pub fn judges(&self, aspect: Aspect) -> bool {
        self.view.aspects.contains(&aspect)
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

    /// The next line, if it is this chooser's. It is not taken yet.
    pub fn peek_at_choice(&self, chooser: Chooser) -> Option<&'a Claim> {
        let claim = self.walk.peek()?.claim()?;
        if claim.chooser.may_be(chooser) {
            Some(claim)
        } else {
            None
        }
    }

    /// `aspect` is `Aspect::Selection` or `Aspect::Committee`.
    pub fn choice(
        &mut self,
        chooser: Chooser,
        aspect: fn(OfChoice) -> Aspect,
    ) -> Result<Claimed<'a>, Halt> {
        let is_judged = self.judges_any(&OfChoice::ALL.map(aspect));
        let absence = [aspect(OfChoice::Printed), aspect(OfChoice::Set)];
        let taken = self.walk.take(Landmark::Choice(chooser));
        let printed = taken.map_err(|mismatch| self.halt_at(mismatch, is_judged, &absence))?;
        match printed.claim() {
            Some(claim) if !printed.may_have_joined_ids() => Ok(Claimed {
                line: printed.line.number,
                claim,
            }),
            _ => Err(Halt::Lost),
        }
    }

    pub fn judges_report(&self, is_last: bool) -> bool {
        let is_in_view = match self.view.reports {
            Reports::Asked => !is_last,
            Reports::Last => is_last,
            Reports::All => true,
        };
        is_in_view && self.judges_any(&Aspect::OF_REPORTS)
    }

    /// Takes the next report. `model` is `None` if this one is not judged.
    pub fn report(
        &mut self,
        model: Option<&[Content]>,
        is_last: bool,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let absence = match model {
            Some([]) => return Ok(()),
            None => &[][..],
            Some(_) if is_last => &[Aspect::LastReportPrinted],
            Some(_) => &[Aspect::ReportPrinted],
        };
        let taken = self.walk.take_report();
        let lines = taken.map_err(|mismatch| self.halt_at(mismatch, model.is_some(), absence))?;
        let contents = || lines.iter().map(|line| &line.content);
        // A stray line may be a heading that we could not read.
        let headings = lines.iter().filter(|line| line.is_a_heading());
        if headings.count() < 3 && contents().any(|line| *line == Content::Stray) {
            return Err(Halt::Lost);
        }
        // A report that stops halfway is the crash itself, and the rows that it lacks are no news.
        let is_the_end = self.is_cut && self.walk.peek().is_none();
        let Some(model) = model else {
            if is_the_end && contents().all(|line| *line != Content::Heading(Section::Available)) {
                return Err(Halt::Lost);
            }
            return Ok(());
        };
        if is_the_end && lines.len() < model.len() {
            self.differ(Aspect::Survives, None)?;
            return Err(Halt::Lost);
        }
        let fields = contents().map(|line| line.row().map_or(1, |row| row.fields.len()));
        work.spend(STEPS_PER_FIELD * fields.sum::<usize>())?;
        if contents().eq(model) {
            return Ok(());
        }
        let mut told = Vec::new();
        for difference in compare::of_reports(model, lines, &Pairing::of(model, lines)) {
            if !told.contains(&difference.aspect) {
                told.push(difference.aspect);
                let line = difference
                    .lines
                    .printed()
                    .map(|index| lines[index].line.number);
                self.differ(difference.aspect, line)?;
            }
        }
        Ok(())
    }

    /// Looks at what the output has after the model's last line.
    pub fn end(&mut self) -> Result<(), Halt> {
        self.begin_step();
        let Some(extra) = self.walk.peek() else {
            return Ok(());
        };
        self.differ_by_an_extra(extra)?;
        Err(Halt::Lost)
    }

    /// The due lines are not there, so the replay ends. If they are missing, `absence` is what differs.
    fn halt_at(&mut self, mismatch: Mismatch, is_judged: bool, absence: &[Aspect]) -> Halt {
        // Other text may be those lines, in words that we do not know.
        let may_be_there =
            !self.walk.remarks_ahead().is_empty() || !self.walk.outline.reading.is_whole();
        let has_crashed = self.is_cut && self.walk.peek().is_none();
        let noted = match mismatch {
            _ if has_crashed && is_judged => self.differ(Aspect::Survives, None),
            Mismatch::Ended | Mismatch::Missing(_) if !has_crashed && !may_be_there => absence
                .iter()
                .try_for_each(|&aspect| self.differ(aspect, None)),
            Mismatch::OtherChooser(printed) => self.differ(absence[0], Some(printed.line.number)),
            Mismatch::Extra(printed) | Mismatch::Misplaced(printed) => {
                self.differ_by_an_extra(printed)
            }
            _ => Ok(()),
        };
        noted.err().unwrap_or(Halt::Lost)
    }

    fn differ_by_an_extra(&mut self, printed: &Printed) -> Result<(), Halt> {
        let aspect = match printed.content {
            Content::Choice(_) => Aspect::NoExtraChoice,
            Content::Heading(Section::Funders) => Aspect::NoExtraReport,
            _ => Aspect::Headings,
        };
        self.differ(aspect, Some(printed.line.number))
    }
}
