//! Misreadings of what is printed.

use super::{Misreading, Variants, any, any_or_all, perhaps_with};
use crate::cause::twist::Order::{
    self, FirstChosen, HighestId, IdAsText, LastChosen, LowestId, Newest, Oldest,
};
use crate::cause::twist::Twist::*;
use crate::cause::twist::{Chooser, List, Part};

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
        variants: unsorted_rows,
    },
    Misreading {
        code: "committee-ids-unsorted",
        words: "does not sort the committee's ids",
        rule: IDS,
        example: "registrazione 1 E1 3 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 2\n",
        variants: || any([FirstChosen, LastChosen, Oldest, Newest].map(|order| Ids(List::Committee, order))),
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
        variants: || however_funded(any([FirstChosen, LastChosen].map(|order| Rows(Part::Funded, order)))),
    },
    Misreading {
        code: "committee-projects-last",
        words: "lists the committee's projects after the other funded ones",
        rule: ROWS,
        example: "registrazione 1 E1 1 1 1 1 2\nregistrazione 2 E2 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 1 P1 1 1 1 1 2\nselezione 1\n",
        variants: || any([Oldest, LowestId, FirstChosen].map(CommitteesComeLast)),
    },
    Misreading {
        code: "funders-sorted-by-id",
        words: "lists funders by id",
        rule: ROWS,
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n",
        variants: || any([Rows(Part::Funders, LowestId)]),
    },
    Misreading {
        code: "funders-newest-first",
        words: "lists the newest funder first",
        rule: ROWS,
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n",
        variants: || any([Rows(Part::Funders, Newest)]),
    },
    Misreading {
        code: "empty-choice-not-printed",
        words: "prints no line when nothing is funded",
        rule: EMPTY,
        example: "registrazione 1 E1 1 1 1 1 1\nselezione 1\n",
        variants: || any_or_all([Chooser::Funder, Chooser::Committee].map(EmptyChoiceIsNotPrinted)),
    },
    Misreading {
        code: "empty-heading-left-out",
        words: "leaves out a heading that has nothing under it",
        rule: EMPTY,
        example: "stampa\n",
        variants: || {
            let [funders, funded, available] =
                [Part::Funders, Part::Funded, Part::Available].map(EmptyHeadingIsLeftOut);
            vec![vec![available], vec![funded], vec![funded, available], vec![funders, funded, available]]
        },
    },
    Misreading {
        code: "no-final-report",
        words: "prints no report after the committee",
        rule: FINAL,
        example: "stampa\n",
        variants: || any([NoFinalReport]),
    },
    Misreading {
        code: "report-before-committee",
        words: "prints the final report before the committee chooses",
        rule: FINAL,
        example: "stampa\n",
        variants: || any([ReportBeforeCommittee]),
    },
    Misreading {
        code: "last-event-read-twice",
        words: "handles the last event twice, as `while (!feof(file))` does",
        rule: "Each event happens once.",
        example: "stampa\n",
        variants: || any_or_all([LastReportTwice, LastSelectionTwice]),
    },
    Misreading {
        code: "report-shows-first-budget",
        words: "reports the budget that a funder registered with",
        rule: "A funder's row ends with its residual.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any([ReportShowsFirstBudget]),
    },
    Misreading {
        code: "wrong-committee-id",
        words: "gives the committee another id than -1",
        rule: "The committee's projects show `-1 Comitato`.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any([0, 1].map(CommitteeId)),
    },
    Misreading {
        code: "committee-listed-as-funder",
        words: "lists the committee under `Enti`",
        rule: "The committee shows only beside its projects.",
        example: "stampa\n",
        variants: || any([CommitteeIsAFunder]),
    },
    Misreading {
        code: "name-cut-short",
        words: "cuts long names short",
        rule: "A name has up to 50 characters, so it needs `char name[51]` at least.",
        example: "registrazione 1 FondazioneCassaDiRisparmioDelleProvinceDelNordEst1 1 1 1 1 1\n",
        variants: || any([49, 48, 40, 39, 32, 31, 30, 29, 20, 19].map(NameCutAt)),
    },
];

const LISTS: [List; 3] = [List::Selection, List::FundersRow, List::Committee];

fn sorted_as(order: Order) -> Variants {
    let [selection, row, committee] = LISTS.map(|list| Ids(list, order));
    [
        vec![vec![selection, row, committee], vec![selection, committee], vec![selection, row]],
        any([selection, row, committee]),
    ]
    .concat()
}

/// A program that does not sort a selection may well sort no other list either.
fn unsorted_selections() -> Variants {
    let rows = [Oldest, Newest, FirstChosen, LastChosen].map(|order| [Ids(List::FundersRow, order)]);
    let committees = [Oldest, FirstChosen].map(|order| [Ids(List::Committee, order)]);
    let selections = [Newest, Oldest].map(|order| vec![Ids(List::Selection, order), FundsIn(order)]).into();
    perhaps_with(
        perhaps_with(selections, &rows.each_ref().map(|it| &it[..])),
        &committees.each_ref().map(|it| &it[..]),
    )
}

fn unsorted_rows() -> Variants {
    let [oldest, newest, first, last] =
        [Oldest, Newest, FirstChosen, LastChosen].map(|order| Ids(List::FundersRow, order));
    [any([oldest, newest]), however_funded(any([first, last]))].concat()
}

fn however_funded(variants: Variants) -> Variants {
    perhaps_with(variants, &[&[FundsIn(Newest)], &[FundsIn(LowestId)]])
}

fn projects_in(order: Order) -> Variants {
    let [funded, available] = [Part::Funded, Part::Available].map(|part| Rows(part, order));
    vec![
        vec![funded, available],
        vec![funded],
        vec![available],
        vec![funded, available, Rows(Part::Funders, order)],
    ]
}
