//! What was seen to go wrong, in words that claim nothing about why. Each follows "the program".

use super::Part;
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

/// Where in a year a run ended, if this part is blamed for that.
pub fn place_of_a_bad_end(part: Part) -> &'static str {
    match part {
        Part::Wording | Part::Report => "before it completes a report",
        Part::Selection => "on inputs with `selezione`",
        Part::Withdrawal => "after `ritiro`",
        Part::Cancellation => "after `cancellazione`",
        Part::Committee => "after the last event",
        Part::Size => "on large inputs",
    }
}

/// Which line is wrong, and when.
pub fn wrong_line_in(part: Part, aspect: Aspect) -> String {
    let line = wrong_line(aspect);
    match part {
        Part::Withdrawal | Part::Cancellation | Part::Size => {
            format!("{line} {}", place_of_a_bad_end(part))
        }
        Part::Committee if part_of(aspect) == Part::Report => {
            format!("{line} after the last event")
        }
        _ => line.to_owned(),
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

pub fn wrong_line(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Survives | Aspect::EndsWell => "does not end well",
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
