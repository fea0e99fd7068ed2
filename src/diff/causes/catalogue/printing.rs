//! Misreadings of what is printed.

use super::*;
use crate::diff::causes::rules::{
    IfEmpty::{Omitted, Printed},
    Order::*,
    *,
};

const IDS: &str = "In every list of ids, they ascend by value.";
const ROWS: &str = "A report lists funders in order of registration, and projects in order of proposal.";
const FINAL: &str = "A final report follows the committee's line.";
const EMPTY: &str = "A line or a heading is printed even if its list is empty.";

pub const ALL: &[Misreading] = &[
    Misreading {
        code: "ids-sorted-as-text",
        words: "sorts ids as text, with 10 before 9",
        rule: IDS,
        example: "registrazione 10 E10 2 1 1 1 1\nproposta 100 P100 1 1 1 1 1\nproposta 9 P9 1 1 1 1 1\n",
        variants: || sorted_as(IdAsText),
    },
    Misreading {
        code: "ids-descending",
        words: "prints ids from the highest down",
        rule: IDS,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n",
        variants: || sorted_as(HighestId),
    },
    Misreading {
        code: "selection-ids-unsorted",
        words: "does not sort the ids of a selection",
        rule: IDS,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: unsorted_selections,
    },
    Misreading {
        code: "report-ids-unsorted",
        words: "does not sort the ids in a funder's row",
        rule: IDS,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\n",
        variants: || {
            [any!(row_ids: Oldest, Newest), however_funded(any!(row_ids: FirstChosen, LastChosen))].concat()
        },
    },
    Misreading {
        code: "committee-ids-unsorted",
        words: "does not sort the committee's ids",
        rule: IDS,
        example: "registrazione 1 E1 3 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 2\n",
        variants: || any!(committee_ids: FirstChosen, LastChosen, Oldest, Newest),
    },
    Misreading {
        code: "projects-sorted-by-id",
        words: "lists projects by id",
        rule: ROWS,
        example: "proposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || projects_in(LowestId),
    },
    Misreading {
        code: "projects-newest-first",
        words: "lists the newest project first",
        rule: ROWS,
        example: "proposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || projects_in(Newest),
    },
    Misreading {
        code: "projects-in-funding-order",
        words: "lists funded projects in the order that they were funded",
        rule: ROWS,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || however_funded(any!(funded_rows: FirstChosen, LastChosen)),
    },
    Misreading {
        code: "committee-projects-last",
        words: "lists the committee's projects after the other funded ones",
        rule: ROWS,
        example: "registrazione 1 E1 1 1 1 1 2\nregistrazione 2 E2 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 1 P1 1 1 1 1 2\nselezione 1\n",
        variants: || any!(committee_projects in [Oldest, LowestId, FirstChosen].map(CommitteeProjects::ListedLast)),
    },
    Misreading {
        code: "funders-sorted-by-id",
        words: "lists funders by id",
        rule: ROWS,
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n",
        variants: || any!(funder_rows: LowestId),
    },
    Misreading {
        code: "funders-newest-first",
        words: "lists the newest funder first",
        rule: ROWS,
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n",
        variants: || any!(funder_rows: Newest),
    },
    Misreading {
        code: "empty-choice-not-printed",
        words: "prints no line when nothing is funded",
        rule: EMPTY,
        example: "registrazione 1 E1 1 1 1 1 1\nselezione 1\n",
        variants: || either_or_both(any!(empty_selection: Omitted), any!(empty_committee: Omitted)),
    },
    Misreading {
        code: "empty-heading-left-out",
        words: "leaves out a heading that has nothing under it",
        rule: EMPTY,
        example: "stampa\n",
        variants: || any!(empty_headings: [Printed, Printed, Omitted], [Printed, Omitted, Printed], [Printed, Omitted, Omitted], [Omitted; 3]),
    },
    Misreading {
        code: "no-final-report",
        words: "prints no report after the committee",
        rule: FINAL,
        example: "stampa\n",
        variants: || any!(final_report: FinalReport::Missing),
    },
    Misreading {
        code: "report-before-committee",
        words: "prints the final report before the committee chooses",
        rule: FINAL,
        example: "stampa\n",
        variants: || any!(final_report: FinalReport::BeforeCommittee),
    },
    Misreading {
        code: "last-event-read-twice",
        words: "handles the last event twice, as `while (!feof(file))` does",
        rule: "Each event happens once.",
        example: "stampa\n",
        variants: || any!(last_event: LastEvent::ReportTwice, LastEvent::SelectionTwice, LastEvent::Twice),
    },
    Misreading {
        code: "report-shows-first-budget",
        words: "reports the budget that a funder registered with",
        rule: "A funder's row ends with its residual.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(row_money: Money::FirstBudget),
    },
    Misreading {
        code: "wrong-committee-id",
        words: "gives the committee another id than -1",
        rule: "The committee's projects show `-1 Comitato`.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(committee_projects in [0, 1].map(CommitteeProjects::FundedBy)),
    },
    Misreading {
        code: "committee-listed-as-funder",
        words: "lists the committee under `Enti`",
        rule: "The committee shows only beside its projects.",
        example: "stampa\n",
        variants: || any!(funders_listed: FundersListed::WithCommittee),
    },
    Misreading {
        code: "name-cut-short",
        words: "cuts long names short",
        rule: "A name has up to 50 characters, so it needs `char name[51]` at least.",
        example: "registrazione 1 FondazioneCassaDiRisparmioDelleProvinceDelNordEst1 1 1 1 1 1\n",
        variants: || any!(longest_name: 49, 48, 40, 39, 32, 31, 30, 29, 20, 19),
    },
];

fn sorted_as(order: Order) -> Variants {
    either_or_both(
        either_or_both(any!(committee_ids: order), any!(selection_ids: order)),
        any!(row_ids: order),
    )
}

/// A program that does not sort a selection may well sort no other list either.
fn unsorted_selections() -> Variants {
    let selections =
        [Newest, Oldest].map(|order| both(any!(selection_ids: order), any!(funding_order: order)));
    let with_rows = perhaps_with(selections.concat(), any!(row_ids: Oldest, Newest, FirstChosen, LastChosen));
    perhaps_with(with_rows, any!(committee_ids: Oldest, FirstChosen))
}

fn however_funded(variants: Variants) -> Variants {
    perhaps_with(variants, any!(funding_order: Newest, LowestId))
}

fn projects_in(order: Order) -> Variants {
    let (funded, available) = (any!(funded_rows: order), any!(available_rows: order));
    let all_lists = both(both(funded.clone(), available.clone()), any!(funder_rows: order));
    [either_or_both(available, funded), all_lists].concat()
}
