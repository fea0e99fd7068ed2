//! Misreadings of `ritiro` and `cancellazione`.

use super::{Misreading, Variants, any, any_or_all, perhaps_with};
use crate::cause::twist::Twist::*;
use crate::cause::twist::{Chooser, Order, Part, Release};

const REFUND: &str = "When a funded project is withdrawn, the funder that has it then gets its budget back.";
const GONE: &str = "A withdrawn project is gone for good, whether it was funded or not.";
const RELEASE: &str = "When a funder leaves, its projects that were not withdrawn become available, each in its original place.";
const LEAVES: &str = "A funder that leaves takes its money away, and is in no later report.";

pub const ALL: &[Misreading] = &[
    Misreading {
        code: "no-refund",
        words: "does not refund the funder on `ritiro`",
        rule: REFUND,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n",
        variants: || any([NoRefund]),
    },
    Misreading {
        code: "refund-to-first-funder",
        words: "refunds the first funder that a withdrawn project ever had",
        rule: REFUND,
        example: "registrazione 1 E1 1 1 1 1 1\nregistrazione 2 E2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\ncancellazione 1\nselezione 2\nritiro 1\n",
        variants: || any([RefundToFirstFunder]),
    },
    Misreading {
        code: "wrong-refund",
        words: "refunds a wrong amount on `ritiro`",
        rule: REFUND,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n",
        variants: || any([RefundTimes(2), RefundTimes(-1), RefundRestoresFirstBudget]),
    },
    Misreading {
        code: "funded-cannot-be-withdrawn",
        words: "ignores `ritiro` for a project that is funded",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\nstampa\n",
        variants: || any([FundedIsNotWithdrawn]),
    },
    Misreading {
        code: "available-cannot-be-withdrawn",
        words: "ignores `ritiro` for a project that is not funded",
        rule: GONE,
        example: "proposta 1 P1 1 1 1 1 1\nritiro 1\n",
        variants: || any([AvailableIsNotWithdrawn]),
    },
    Misreading {
        code: "withdrawn-becomes-available",
        words: "makes a funded project available again on `ritiro`",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\nstampa\n",
        variants: || any([WithdrawnBecomesAvailable]),
    },
    Misreading {
        code: "selects-withdrawn",
        words: "lets a withdrawn project be chosen",
        rule: GONE,
        example: "proposta 1 P1 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\nritiro 1\nselezione 1\n",
        variants: || {
            any_or_all([WithdrawnIsOffered(Chooser::Funder), WithdrawnIsOffered(Chooser::Committee)])
        },
    },
    Misreading {
        code: "withdrawn-still-listed",
        words: "keeps a withdrawn project in its funder's row",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n",
        variants: || perhaps_with(any([WithdrawnStaysInFundersRow]), &[&[NoRefund]]),
    },
    Misreading {
        code: "one-numbering-for-both",
        words: "removes the funder with the same id on `ritiro`",
        rule: "Projects and funders are numbered apart.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nritiro 1\nstampa\n",
        variants: || any([WithdrawalCancelsNamesake]),
    },
    Misreading {
        code: "last-project-fills-the-gap",
        words: "moves the last project into the place of a withdrawn one",
        rule: "A report lists projects in order of proposal.",
        example: "proposta 2 P2 1 1 1 1 1\nproposta 3 P3 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nritiro 2\n",
        variants: || any([LastProjectFillsTheGap]),
    },
    Misreading {
        code: "no-release",
        words: "loses a funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nselezione 1\n\
            proposta 1 P1 1 1 1 1 1\ncancellazione 1\n",
        variants: || any([Released(Release::Vanish)]),
    },
    Misreading {
        code: "cancelled-still-funds",
        words: "leaves a funder's projects funded on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\ncancellazione 1\n",
        variants: || any([Released(Release::StayFunded)]),
    },
    Misreading {
        code: "releases-only-one",
        words: "releases only the first of a funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\ncancellazione 1\n",
        variants: || any([ReleaseStopsAfterOne]),
    },
    Misreading {
        code: "released-go-last",
        words: "moves the projects released by `cancellazione` to the end of the list",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nselezione 1\n\
            proposta 1 P1 1 1 1 1 1\ncancellazione 1\n",
        variants: || released_to(Release::GoLast),
    },
    Misreading {
        code: "released-go-first",
        words: "moves the projects released by `cancellazione` to the front of the list",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 2\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\ncancellazione 1\n",
        variants: || released_to(Release::GoFirst),
    },
    Misreading {
        code: "release-revives-withdrawn",
        words: "makes a funder's withdrawn projects available on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n\
            cancellazione 1\n",
        variants: || any([ReleaseRevivesWithdrawn]),
    },
    Misreading {
        code: "release-frees-all",
        words: "releases every funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nregistrazione 2 E2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 2\ncancellazione 1\n",
        variants: || any([ReleaseFreesAll]),
    },
    Misreading {
        code: "cancelled-still-listed",
        words: "still lists a funder after `cancellazione`",
        rule: LEAVES,
        example: "registrazione 1 E1 1 1 1 1 1\ncancellazione 1\n",
        variants: || perhaps_with(any([CancelledIsListed]), &[&[CancelledIsRefunded]]),
    },
    Misreading {
        code: "last-funder-fills-the-gap",
        words: "moves the last funder into the place of a cancelled one",
        rule: "A report lists funders in order of registration.",
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n\
            registrazione 3 E3 1 1 1 1 1\ncancellazione 2\n",
        variants: || any([LastFunderFillsTheGap]),
    },
    Misreading {
        code: "pool-includes-cancelled",
        words: "adds a cancelled funder's money to the committee's pool",
        rule: LEAVES,
        example: "registrazione 1 E1 1 1 1 1 1\ncancellazione 1\n",
        variants: || perhaps_with(any([CancelledIsPooled]), &[&[CancelledIsRefunded]]),
    },
];

/// A program with a list for each state may keep the funded ones in order all the same.
fn released_to(place: fn(Order) -> Release) -> Variants {
    let orders =
        [Order::AsListed, Order::Reversed, Order::Oldest, Order::Newest, Order::LowestId, Order::HighestId];
    perhaps_with(any(orders.map(|order| Released(place(order)))), &[&[Rows(Part::Funded, Order::Oldest)]])
}
