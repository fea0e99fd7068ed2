//! What was seen to go wrong, in words that claim nothing about why. Each follows "the program".

use super::Part;
use crate::diagnosis::causes::Sample;
use crate::diagnosis::causes::comparison::{Difference, View};
use crate::diagnosis::causes::rules::RIGHT;
use crate::diagnosis::causes::work::Work;
use crate::diff::aspect::{Aspect, OfChoice};

/// How a run ended, if not well.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadEnd {
    NoStart,
    Crash,
    TimeOut,
    EndlessOutput,
    MemoryCap,
    FullDisk,
    ExitCode(i32),
    /// It ended well, but the sanitizers objected.
    MemoryError,
}

impl BadEnd {
    pub fn words(self) -> String {
        let words = match self {
            Self::ExitCode(code) => return format!("ends with exit code {code}"),
            Self::NoStart => "cannot be started",
            Self::Crash => "crashes",
            Self::TimeOut => "does not finish in time",
            Self::EndlessOutput => "prints without end",
            Self::MemoryCap => "takes more memory than the cap allows",
            Self::FullDisk => "fills the disk",
            Self::MemoryError => "has a memory error",
        };
        words.to_owned()
    }
}

/// The part that prints such lines.
pub fn part_of(aspect: Aspect) -> Part {
    match aspect {
        Aspect::Selection(_) => Part::Selection,
        Aspect::Committee(_) => Part::Committee,
        _ => Part::Report,
    }
}

/// The first sort of line in which the output departs from the right rules.
pub fn first_wrong_line(sample: &Sample) -> &'static str {
    let replay = sample.replay(&RIGHT, &View::whole(), &mut Work::for_each_replay());
    let first = replay.differences.first();
    first.map_or("prints a wrong output", |&difference| {
        wrong_line(difference)
    })
}

pub(super) fn wrong_line(difference: Difference) -> &'static str {
    let aspect = match (difference.aspect, difference.line) {
        (Aspect::Selection(_), None) => Aspect::Selection(OfChoice::Printed),
        (Aspect::Committee(_), None) => Aspect::Committee(OfChoice::Printed),
        (aspect, _) => aspect,
    };
    match aspect {
        Aspect::Survives => "does not end well",
        Aspect::Selection(of_choice) => match of_choice {
            OfChoice::Printed => "lacks a selection's line for the funder that selects",
            OfChoice::Offer => "selects a project that is not available",
            OfChoice::Affordable => "selects more than the funder can pay for",
            OfChoice::Set => "selects a set that is not optimal",
            OfChoice::Order => "prints a selection's ids in a wrong order",
            OfChoice::Residual => "prints a wrong residual in a selection's line",
        },
        Aspect::Committee(of_choice) => match of_choice {
            OfChoice::Printed => "lacks the committee's line",
            OfChoice::Offer => "gives the committee a project that is not available",
            OfChoice::Affordable => "gives the committee more than it can pay for",
            OfChoice::Set => "prints a wrong set for the committee",
            OfChoice::Order => "prints the committee's ids in a wrong order",
            OfChoice::Residual => "prints a wrong residual for the committee",
        },
        Aspect::NoExtraChoice => "prints a choice that no event asks for",
        Aspect::ReportPrinted | Aspect::LastReportPrinted => "leaves out a report",
        Aspect::NoExtraReport => "prints a report that no event asks for",
        Aspect::Headings => "lacks or misplaces a heading",
        Aspect::Funders => "lists other funders than it should",
        Aspect::FunderOrder => "lists the funders in a wrong order",
        Aspect::FunderProjects => "prints wrong projects in a funder's row",
        Aspect::FunderProjectOrder => "prints the ids of a funder's row in a wrong order",
        Aspect::FunderMoney => "prints a wrong residual in a funder's row",
        Aspect::Placement => "lists other projects than it should under a heading",
        Aspect::Payers => "prints a wrong funder in a project's row",
        Aspect::FundedOrder => "lists the funded projects in a wrong order",
        Aspect::AvailableOrder => "lists the available projects in a wrong order",
        Aspect::Spaces => "runs two values of a row together",
        Aspect::Details | Aspect::Figures => "prints a wrong name or figure in a row",
    }
}
