//! Finds everything that is wrong with a file. If there is no error, it makes the validated events.

mod events;
mod findings;
mod ids;
pub mod lint;

use rayon::prelude::*;

pub use events::{Event, Events, FunderKey, Party, ProjectKey};
pub use findings::Findings;

use crate::parser::events::{Action, Batch, Statement, keywords};
use crate::parser::finding::{Fault, Finding, Form, Forms, IdFault, Problem, Warning};
use crate::parser::transcript;
use crate::support::{Progress, in_parallel};
use crate::text::{Foreign, Location, Source, Span};
use crate::year::Role;
use ids::Ids;

/// Lines are parsed in batches on all cores. Only two waves of batches are held at a time.
const BATCH_BYTES: usize = 16 << 10;
const BATCHES_PER_WAVE: usize = 64;

/// The most findings that are kept when all are wanted, which bounds the memory that they take.
pub const MOST_FINDINGS: usize = 10_000_000;

/// The result of checking an event file.
#[derive(Debug)]
pub struct Checked {
    pub(crate) source: Source,
    pub(crate) findings: Findings,
    /// The ways in which it departs from plain form, however few findings are kept.
    pub(crate) forms: Vec<Form>,
    events: Option<Events>,
}

impl Checked {
    /// Keeps at most `most_findings`, and counts the rest.
    pub(crate) fn new(source: Source, most_findings: usize, progress: &Progress) -> Self {
        let mut checker = Checker::new(most_findings);
        let mut foreign = foreign(&source);
        if foreign.is_none() {
            checker.read(&source, progress);
            checker.conclude(&source);
            // `#include` is also a valid comment, so only a file with errors can be C.
            foreign = (checker.findings.errors > 0 && source.is_c()).then_some(Foreign::CSource);
        }
        if let Some(foreign) = foreign {
            let at = source.locate(Span::default());
            checker = Checker::new(most_findings);
            checker.findings.push(Finding {
                at,
                problem: Problem::Error(Fault::Foreign(foreign)),
            });
        }
        let forms = checker.forms.0.iter().map(|(form, ..)| *form).collect();
        let Checker {
            events,
            mut findings,
            ..
        } = checker;
        findings.finish();
        let events = (findings.errors == 0).then_some(events);
        Self {
            source,
            findings,
            forms,
            events,
        }
    }

    /// For text of our own making, where only validity matters.
    pub(crate) fn of_text(text: String) -> std::io::Result<Self> {
        Ok(Self::new(
            Source::new(text.into_bytes())?,
            0,
            &Progress::default(),
        ))
    }

    /// The events, unless the file has an error.
    pub fn events(&self) -> Option<&Events> {
        self.events.as_ref()
    }

    /// Whether this file is no year, and seems to have changed places with a program's output.
    pub(crate) fn is_swapped_with(&self, output: &Source) -> bool {
        let other = || {
            Self::new(output.clone(), 0, &Progress::default())
                .events
                .unwrap_or_default()
        };
        let is_transcript =
            || transcript::looks_like_one(&self.source) && !transcript::looks_like_one(output);
        self.events.is_none()
            && (is_transcript() || (!self.source.is_c() && !other().list.is_empty()))
    }

    /// The text and the events, unless the file has an error.
    pub(crate) fn into_valid(self) -> Option<(Source, Events)> {
        Some((self.source, self.events?))
    }
}

/// What the file seems to be, if not an event file.
pub fn foreign(source: &Source) -> Option<Foreign> {
    source
        .foreign
        .or_else(|| transcript::looks_like_one(source).then_some(Foreign::Transcript))
}

#[derive(Default)]
struct Checker {
    /// Incomplete once there is an error, and then never used.
    events: Events,
    findings: Findings,
    forms: Forms,
    html_spaces: Option<(Location, u32)>,
    projects: Ids,
    funders: Ids,
    lines: u32,
    first_event_line: Option<u32>,
}

impl Checker {
    fn new(most_findings: usize) -> Self {
        Self {
            findings: Findings {
                most: most_findings,
                ..Findings::default()
            },
            ..Self::default()
        }
    }

    fn read(&mut self, source: &Source, progress: &Progress) {
        let mut lines = source.lines();
        if source.text().len() <= BATCH_BYTES {
            return self.absorb(Batch::parse(lines));
        }
        let parts: Vec<_> = std::iter::from_fn(|| lines.split_off(BATCH_BYTES)).collect();
        progress.begin("checking", parts.len());
        let mut parsed: Vec<Batch> = Vec::new();
        // Each wave is parsed while the one before is absorbed, so an empty wave comes last.
        for wave in parts.chunks(BATCHES_PER_WAVE).chain([&parts[..0]]) {
            let absorb = || parsed.into_iter().for_each(|batch| self.absorb(batch));
            let parse = || {
                wave.par_iter()
                    .with_max_len(1)
                    .cloned()
                    .map(Batch::parse)
                    .collect()
            };
            ((), parsed) = in_parallel(|| rayon::join(absorb, parse));
            progress.advance(wave.len());
        }
    }

    fn absorb(&mut self, mut batch: Batch) {
        let lines_before = self.lines;
        let renumber = |at: Location| Location {
            line: at.line + lines_before,
            ..at
        };
        for finding in &mut batch.findings {
            finding.at = renumber(finding.at);
        }
        for (form, at, lines) in batch.forms.0 {
            self.forms.note(form, renumber(at), lines);
        }
        if let Some((at, lines)) = batch.html_spaces {
            self.html_spaces.get_or_insert((renumber(at), 0)).1 += lines;
        }
        for Statement { at, action } in batch.statements {
            let at = renumber(at);
            self.first_event_line.get_or_insert(at.line);
            if let Err((fault, role)) = self.apply(at, action, &batch.names) {
                batch.findings.push(Finding {
                    at,
                    problem: Problem::Error(Fault::Id(fault, role)),
                });
            }
        }
        batch.findings.sort_by_key(|finding| finding.at);
        batch
            .findings
            .into_iter()
            .for_each(|finding| self.findings.push(finding));
        self.lines += batch.lines;
    }

    fn apply(&mut self, at: Location, action: Action, names: &str) -> Result<(), (IdFault, Role)> {
        let event = match action {
            Action::Introduce(role, id, terms) => {
                let key = self
                    .ids(role)
                    .introduce(id, at)
                    .map_err(|fault| (fault, role))?;
                let Some(terms) = terms else { return Ok(()) };
                let start = self.events.names.len();
                self.events.names.push_str(&names[terms.name.range()]);
                let name = Span::new(start..self.events.names.len());
                let (parties, event) = match role {
                    Role::Project => (&mut self.events.projects, Event::Proposal(ProjectKey(key))),
                    Role::Funder => (
                        &mut self.events.funders,
                        Event::Registration(FunderKey(key)),
                    ),
                };
                parties.push(Party {
                    id,
                    budget: terms.budget,
                    profile: terms.profile,
                    at,
                    name,
                });
                Some(event)
            }
            Action::PerhapsIntroduce(role, id) => {
                self.ids(role).assume(id);
                None
            }
            Action::Remove(role, id) => {
                let key = self
                    .ids(role)
                    .remove(id, at)
                    .map_err(|fault| (fault, role))?;
                key.map(|key| match role {
                    Role::Project => Event::Withdrawal(ProjectKey(key)),
                    Role::Funder => Event::Cancellation(FunderKey(key)),
                })
            }
            Action::Select(id) => {
                let key = self
                    .funders
                    .use_id(id)
                    .map_err(|fault| (fault, Role::Funder))?;
                key.map(|key| Event::Selection(FunderKey(key)))
            }
            Action::Report => Some(Event::Report),
        };
        self.events.list.extend(event.map(|event| (at, event)));
        Ok(())
    }

    fn ids(&mut self, role: Role) -> &mut Ids {
        match role {
            Role::Project => &mut self.projects,
            Role::Funder => &mut self.funders,
        }
    }

    /// Adds what can be told only once the whole file is read.
    fn conclude(&mut self, source: &Source) {
        let mut kept = std::mem::take(&mut self.findings.kept);
        for finding in &mut kept {
            if let Some(fault) = self.refine(finding, source) {
                finding.problem = Problem::Error(fault);
            }
        }
        self.findings.kept = kept;
        if let Some((at, lines)) = self.html_spaces {
            self.findings.insert(Finding {
                at,
                problem: Problem::Error(Fault::HtmlSpace(lines)),
            });
        }

        for &(saved_as, span) in &source.saved_as {
            self.forms
                .note(Form::SavedAs(saved_as), source.locate(span), 1);
        }
        let mut warnings: Vec<_> = self
            .forms
            .0
            .iter()
            .map(|&(form, at, lines)| (at, Warning::Form(form, lines)))
            .collect();
        warnings.extend(self.large_pool());
        if self.events.list.is_empty() && self.findings.errors == 0 {
            warnings.push((source.locate(Span::default()), Warning::NoEvents));
        }
        for (at, warning) in warnings {
            self.findings.insert(Finding {
                at,
                problem: Problem::Warning(warning),
            });
        }
    }

    /// A better name for a fault, given the lines that come after it.
    fn refine(&mut self, finding: &Finding, source: &Source) -> Option<Fault> {
        let text = source.slice(finding.at.span);
        match finding.problem {
            Problem::Error(Fault::Id(IdFault::Unknown, role)) => {
                let id = crate::text::without_zero_width(text).parse().ok()?;
                let too_early = self.ids(role).introduction(id).map(IdFault::TooEarly);
                let of_other_role = self
                    .ids(role.other())
                    .introduction(id)
                    .map(IdFault::OfOtherRole);
                Some(Fault::Id(too_early.or(of_other_role)?, role))
            }
            Problem::Error(Fault::UnknownKeyword { fields }) => {
                let is_first = finding.at.line <= 5
                    && self
                        .first_event_line
                        .is_none_or(|first| finding.at.line < first);
                let is_an_event = keywords::is_misspelt(text)
                    || keywords::guess(text, Some(fields.into())).is_some();
                let is_title = is_first && !is_an_event;
                is_title.then_some(Fault::Header)
            }
            _ => None,
        }
    }

    /// The checker does not run the year, so it counts what the funders that stay began with.
    fn large_pool(&self) -> Option<(Location, Warning)> {
        let fits = |amount: u64| i32::try_from(amount).is_ok();
        let staying = self
            .events
            .funders
            .iter()
            .filter(|funder| !self.funders.is_removed(funder.id));
        if !staying.clone().all(|funder| fits(funder.budget.get())) {
            // That budget has a warning of its own.
            return None;
        }
        let mut pool = 0;
        let first_too_many = staying.clone().find(|funder| {
            pool += funder.budget.get();
            !fits(pool)
        })?;
        Some((
            first_too_many.at,
            Warning::LargePool(staying.map(|funder| funder.budget.get()).sum()),
        ))
    }
}
