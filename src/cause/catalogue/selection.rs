//! Misreadings of `selezione`, and of the distance.

use super::{Misreading, Variants, any, any_or_all, perhaps_with};
use crate::cause::twist::Chooser::{Committee, Funder};
use crate::cause::twist::Twist::{self, *};
use crate::cause::twist::{Greed, Order};
use crate::profile::Profile;

const EXACT: &str =
    "A selection is an exact knapsack: the highest total preference among all the sets that fit.";
const OFFER: &str = "A funder chooses among all the projects that are available, and no others.";
const RESIDUAL: &str = "A funder can spend what it has left, to the last unit.";
const DISTANCE: &str =
    "The distance is 100·|Δcategory| + 4·|ΔISEE| + |Δstart| + |Δend|, and the preference is 1524 less that.";

pub const ALL: &[Misreading] = &[
    Misreading {
        code: "greedy-by-ratio",
        words: "selects greedily, by preference for each unit of budget",
        rule: EXACT,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 2\n\
            selezione 1\n",
        variants: || greedy([Greed::Ratio, Greed::WholeRatio]),
    },
    Misreading {
        code: "greedy-by-preference",
        words: "selects greedily, the highest preference first",
        rule: EXACT,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 1\nselezione 1\n",
        variants: || greedy([Greed::Preference]),
    },
    Misreading {
        code: "greedy-by-budget",
        words: "selects greedily, the cheapest first",
        rule: EXACT,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 2\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\n",
        variants: || any([Greedy(Greed::Cheapest)]),
    },
    Misreading {
        code: "greedy-in-order",
        words: "selects whatever fits, in order of proposal",
        rule: EXACT,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 2\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\n",
        variants: || greedy([Greed::Oldest]),
    },
    Misreading {
        code: "exact-fit-refused",
        words: "tests a funder's budget with `<` where `<=` belongs",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any_or_all([NoExactFit(Funder), WholeBudgetIsTooDear(Funder)]),
    },
    Misreading {
        code: "selects-with-first-budget",
        words: "selects with the budget that the funder registered with",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n\
            proposta 2 P2 1 1 1 1 1\nselezione 1\n",
        variants: || any([SelectsWithFirstBudget]),
    },
    Misreading {
        code: "selection-not-charged",
        words: "does not keep a funder's residual after its selection",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any([NotCharged(Funder)]),
    },
    Misreading {
        code: "selects-from-other-funders",
        words: "selects among projects that another funder has",
        rule: OFFER,
        example: "registrazione 1 E1 0 1 1 1 1\nproposta 1 P1 0 1 1 1 1\nselezione 1\n\
            registrazione 2 E2 1 1 1 1 1\nselezione 2\n",
        variants: || any([FundedIsOffered(Funder)]),
    },
    Misreading {
        code: "free-projects-missed",
        words: "misses projects of budget 0 in a selection",
        rule: OFFER,
        example: "registrazione 1 E1 0 1 1 1 1\nproposta 1 P1 0 1 1 1 1\nselezione 1\n",
        variants: || any([FreeIsIgnored, FreeIsLostOnceSpent, TableStartsAtOne]),
    },
    Misreading {
        code: "first-project-missed",
        words: "never selects the first of the available projects",
        rule: OFFER,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any([WalkBackMissesFirst, Skips(Funder, Order::Oldest)]),
    },
    Misreading {
        code: "last-project-missed",
        words: "never selects the last of the available projects",
        rule: OFFER,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any([Skips(Funder, Order::Newest)]),
    },
    Misreading {
        code: "distance-maximised",
        words: "takes the distance itself for the preference",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any([DistanceIsPreference]),
    },
    Misreading {
        code: "wrong-category-weight",
        words: "gives the category a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 150 200\nproposta 1 P1 1 4 50 150 230\n\
            proposta 2 P2 1 3 50 51 230\nselezione 1\n",
        variants: || weighing(any([99, 0, 1, 4, 5, 10, 50, 101, 400, 1000].map(|weight| Weight(0, weight)))),
    },
    Misreading {
        code: "wrong-isee-weight",
        words: "gives the ISEE a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 5 100 300 360\nselezione 1\n",
        variants: || weighing(any([5, 0, 1, 2, 3, 6, 8, 10, 40, 99, 100].map(|weight| Weight(1, weight)))),
    },
    Misreading {
        code: "wrong-day-weight",
        words: "gives the start or the end a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: || {
            weighing(
                [0, 2, 4]
                    .into_iter()
                    .flat_map(|weight| any_or_all([Weight(3, weight), Weight(2, weight)]))
                    .collect(),
            )
        },
    },
    Misreading {
        code: "no-weights",
        words: "leaves the weights out of a distance",
        rule: DISTANCE,
        example: "proposta 1 P1 2 1 1 1 1\nregistrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 90\n\
            proposta 3 P3 1 5 90 340 360\nselezione 1\n",
        variants: || weighing(vec![vec![Weight(0, 1), Weight(1, 1)]]),
    },
    Misreading {
        code: "weights-swapped",
        words: "swaps the weights of the category and the ISEE",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 9 364 365\nselezione 1\n",
        variants: || weighing(vec![vec![Weight(0, 4), Weight(1, 100)]]),
    },
    Misreading {
        code: "no-absolute-value",
        words: "takes a difference without its absolute value",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 2 1 1\nproposta 1 P1 1 1 1 70 230\nproposta 2 P2 1 1 6 50 230\n\
            selezione 1\n",
        variants: signed,
    },
    Misreading {
        code: "dates-crossed",
        words: "compares a start with an end",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 2\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: || {
            any_or_all([Crossed(3), Crossed(2)])
                .into_iter()
                .map(|it| [it, vec![DistanceOnlyOf(Funder)]].concat())
                .collect()
        },
    },
    Misreading {
        code: "wrong-preference-base",
        words: "subtracts the distance from another number than 1524",
        rule: DISTANCE,
        example: "registrazione 1 E1 9 1 1 1 1\nproposta 1 P1 7 1 1 1 1\nproposta 2 P2 3 4 100 161 161\n\
            proposta 3 P3 3 4 100 161 161\nproposta 4 P4 3 4 100 161 162\nselezione 1\n",
        variants: || any([1525, 1523, 1526, 1528, 1530, 1624, 1630, 1500, 2000].map(Base)),
    },
];

fn greedy<const N: usize>(greeds: [Greed; N]) -> Variants {
    perhaps_with(any(greeds.map(Greedy)), &[&[StopsAtTooDear(Funder)]])
}

/// The same slip in both uses of the distance, or in one.
fn anywhere(variants: Variants) -> Variants {
    perhaps_with(variants, &[&[DistanceOnlyOf(Funder)], &[DistanceOnlyOf(Committee)]])
}

/// A program may subtract its distance from 1524, or weigh each axis's distance from the greatest.
fn weighing(variants: Variants) -> Variants {
    let with_own_base = variants.iter().map(|twists| {
        let gain = |twist: &Twist| match *twist {
            Weight(axis, weight) => {
                (weight - i64::from(Profile::WEIGHTS[axis])) * i64::from(Profile::HIGHEST[axis] - 1)
            }
            _ => 0,
        };
        [&twists[..], &[Base(i64::from(Profile::MAX_DISTANCE) + twists.iter().map(gain).sum::<i64>())]]
            .concat()
    });
    let with_own_base = perhaps_with(with_own_base.collect(), &[&[DistanceOnlyOf(Funder)]]);
    [anywhere(variants), with_own_base].concat()
}

fn signed() -> Variants {
    anywhere(
        [1, -1]
            .into_iter()
            .flat_map(|sign| any_or_all([1, 0, 2, 3].map(|axis| Signed(axis, sign))))
            .collect(),
    )
}
