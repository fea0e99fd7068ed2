//! Misreadings of `ritiro` and `cancellazione`.

use super::*;
use crate::diff::causes::rules::{Order::*, *};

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
        variants: || any!(refund: Refund::Times(0)),
    },
    Misreading {
        code: "refund-to-first-funder",
        words: "refunds the first funder that a withdrawn project ever had",
        rule: REFUND,
        example: "registrazione 1 E1 1 1 1 1 1\nregistrazione 2 E2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\ncancellazione 1\nselezione 2\nritiro 1\n",
        variants: || any!(refund: Refund::ToFirstFunder),
    },
    Misreading {
        code: "wrong-refund",
        words: "refunds a wrong amount on `ritiro`",
        rule: REFUND,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n",
        variants: || any!(refund: Refund::Times(2), Refund::Times(-1), Refund::RestoresFirstBudget),
    },
    Misreading {
        code: "funded-cannot-be-withdrawn",
        words: "ignores `ritiro` for a project that is funded",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\nstampa\n",
        variants: || any!(withdrawal: Withdrawal::IgnoredIfFunded),
    },
    Misreading {
        code: "available-cannot-be-withdrawn",
        words: "ignores `ritiro` for a project that is not funded",
        rule: GONE,
        example: "proposta 1 P1 1 1 1 1 1\nritiro 1\n",
        variants: || any!(withdrawal: Withdrawal::IgnoredIfAvailable),
    },
    Misreading {
        code: "withdrawn-becomes-available",
        words: "makes a funded project available again on `ritiro`",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\nstampa\n",
        variants: || any!(withdrawal: Withdrawal::MakesAvailable),
    },
    Misreading {
        code: "selects-withdrawn",
        words: "lets a withdrawn project be chosen",
        rule: GONE,
        example: "proposta 1 P1 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\nritiro 1\nselezione 1\n",
        variants: || {
            either_or_both(
                any!(funder_offer: Offer::WithWithdrawn),
                any!(committee_offer: Offer::WithWithdrawn),
            )
        },
    },
    Misreading {
        code: "withdrawn-still-listed",
        words: "keeps a withdrawn project in its funder's row",
        rule: GONE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\nritiro 1\n",
        variants: || {
            perhaps_with(any!(row_projects: RowProjects::WithWithdrawn), any!(refund: Refund::Times(0)))
        },
    },
    Misreading {
        code: "one-numbering-for-both",
        words: "removes the funder with the same id on `ritiro`",
        rule: "Projects and funders are numbered apart.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nritiro 1\nstampa\n",
        variants: || any!(withdrawal: Withdrawal::RemovesFunderToo),
    },
    Misreading {
        code: "last-project-fills-the-gap",
        words: "moves the last project into the place of a withdrawn one",
        rule: "A report lists projects in order of proposal.",
        example: "proposta 2 P2 1 1 1 1 1\nproposta 3 P3 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nritiro 2\n",
        variants: || any!(project_gap: Gap::FilledByLast),
    },
    Misreading {
        code: "no-release",
        words: "loses a funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nselezione 1\n\
            proposta 1 P1 1 1 1 1 1\ncancellazione 1\n",
        variants: || any!(release: Release::Vanish),
    },
    Misreading {
        code: "cancelled-still-funds",
        words: "leaves a funder's projects funded on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\ncancellazione 1\n",
        variants: || any!(release: Release::StayFunded),
    },
    Misreading {
        code: "releases-only-one",
        words: "releases only the first of a funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\ncancellazione 1\n",
        variants: || any!(release: Release::OnlyOne),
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
        variants: || any!(release: Release::WithWithdrawn),
    },
    Misreading {
        code: "release-frees-all",
        words: "releases every funder's projects on `cancellazione`",
        rule: RELEASE,
        example: "registrazione 1 E1 1 1 1 1 1\nregistrazione 2 E2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n\
            selezione 2\ncancellazione 1\n",
        variants: || any!(release: Release::WithEveryones),
    },
    Misreading {
        code: "cancelled-still-listed",
        words: "still lists a funder after `cancellazione`",
        rule: LEAVES,
        example: "registrazione 1 E1 1 1 1 1 1\ncancellazione 1\n",
        variants: || any!(funders_listed in [Money::Residual, Money::FirstBudget].map(FundersListed::WithCancelled)),
    },
    Misreading {
        code: "last-funder-fills-the-gap",
        words: "moves the last funder into the place of a cancelled one",
        rule: "A report lists funders in order of registration.",
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n\
            registrazione 3 E3 1 1 1 1 1\ncancellazione 2\n",
        variants: || any!(funder_gap: Gap::FilledByLast),
    },
    Misreading {
        code: "pool-includes-cancelled",
        words: "adds a cancelled funder's money to the committee's pool",
        rule: LEAVES,
        example: "registrazione 1 E1 1 1 1 1 1\ncancellazione 1\n",
        variants: || any!(pool in [Money::Residual, Money::FirstBudget].map(Pool::WithCancelled)),
    },
];

/// A program with a list for each state may keep the funded ones in order all the same.
fn released_to(place: fn(Order) -> Release) -> Variants {
    let orders = [AsListed, Reversed, Oldest, Newest, LowestId, HighestId];
    perhaps_with(any!(release in orders.map(place)), any!(funded_rows: Oldest))
}
