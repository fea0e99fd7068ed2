//! Misreadings of `selezione`, and of the distance.

use super::*;
use crate::diff::causes::rules::{Order::*, *};
use crate::year::Profile;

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
        variants: || [Greed::Ratio, Greed::WholeRatio].map(greedy).concat(),
    },
    Misreading {
        code: "greedy-by-preference",
        words: "selects greedily, the highest preference first",
        rule: EXACT,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 1\nselezione 1\n",
        variants: || greedy(Greed::Preference),
    },
    Misreading {
        code: "greedy-by-budget",
        words: "selects greedily, the cheapest first",
        rule: EXACT,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 2\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\n",
        variants: || any!(method: Method::Greedy(Greed::Cheapest)),
    },
    Misreading {
        code: "greedy-in-order",
        words: "selects whatever fits, in order of proposal",
        rule: EXACT,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 2\nproposta 1 P1 1 1 1 1 1\n\
            selezione 1\n",
        variants: || greedy(Greed::Oldest),
    },
    Misreading {
        code: "exact-fit-refused",
        words: "tests a funder's budget with `<` where `<=` belongs",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(funder_fit: Fit::TotalBelow, Fit::EachBelow, Fit::BothBelow),
    },
    Misreading {
        code: "selects-with-first-budget",
        words: "selects with the budget that the funder registered with",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n\
            proposta 2 P2 1 1 1 1 1\nselezione 1\n",
        variants: || any!(funder_money: Money::FirstBudget),
    },
    Misreading {
        code: "selection-not-charged",
        words: "does not keep a funder's residual after its selection",
        rule: RESIDUAL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(funder_charge: Charge::NotPaid),
    },
    Misreading {
        code: "selects-from-other-funders",
        words: "selects among projects that another funder has",
        rule: OFFER,
        example: "registrazione 1 E1 0 1 1 1 1\nproposta 1 P1 0 1 1 1 1\nselezione 1\n\
            registrazione 2 E2 1 1 1 1 1\nselezione 2\n",
        variants: || any!(funder_offer: Offer::WithFunded),
    },
    Misreading {
        code: "free-projects-missed",
        words: "misses projects of budget 0 in a selection",
        rule: OFFER,
        example: "registrazione 1 E1 0 1 1 1 1\nproposta 1 P1 0 1 1 1 1\nselezione 1\n",
        variants: || {
            [
                any!(funder_offer: Offer::WithoutFree),
                any!(method: Method::WalkBackEndsWithMoney, Method::TableStartsAtOne),
            ]
            .concat()
        },
    },
    Misreading {
        code: "first-project-missed",
        words: "never selects the first of the available projects",
        rule: OFFER,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || {
            [any!(method: Method::WalkBackMissesFirst), any!(funder_offer: Offer::WithoutFirst(Oldest))]
                .concat()
        },
    },
    Misreading {
        code: "last-project-missed",
        words: "never selects the last of the available projects",
        rule: OFFER,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(funder_offer: Offer::WithoutFirst(Newest)),
    },
    Misreading {
        code: "distance-maximised",
        words: "takes the distance itself for the preference",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(preference: Preference::TheDistance),
    },
    Misreading {
        code: "wrong-category-weight",
        words: "gives the category a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 150 200\nproposta 1 P1 1 4 50 150 230\n\
            proposta 2 P2 1 3 50 51 230\nselezione 1\n",
        variants: || weighted([99, 0, 1, 4, 5, 10, 50, 101, 400, 1000].map(|weight| [weight, 4, 1, 1])),
    },
    Misreading {
        code: "wrong-isee-weight",
        words: "gives the ISEE a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 5 100 300 360\nselezione 1\n",
        variants: || weighted([5, 0, 1, 2, 3, 6, 8, 10, 40, 99, 100].map(|weight| [100, weight, 1, 1])),
    },
    Misreading {
        code: "wrong-day-weight",
        words: "gives the start or the end a wrong weight",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: || {
            [0, 2, 4]
                .map(|days| weighted([[100, 4, 1, days], [100, 4, days, 1], [100, 4, days, days]]))
                .concat()
        },
    },
    Misreading {
        code: "no-weights",
        words: "leaves the weights out of a distance",
        rule: DISTANCE,
        example: "proposta 1 P1 2 1 1 1 1\nregistrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 90\n\
            proposta 3 P3 1 5 90 340 360\nselezione 1\n",
        variants: || weighted([[1, 1, 1, 1]]),
    },
    Misreading {
        code: "weights-swapped",
        words: "swaps the weights of the category and the ISEE",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 9 364 365\nselezione 1\n",
        variants: || weighted([[4, 100, 1, 1]]),
    },
    Misreading {
        code: "no-absolute-value",
        words: "takes a difference without its absolute value",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 2 1 1\nproposta 1 P1 1 1 1 70 230\nproposta 2 P2 1 1 6 50 230\n\
            selezione 1\n",
        variants: || [1, -1].map(signed).concat(),
    },
    Misreading {
        code: "dates-crossed",
        words: "compares a start with an end",
        rule: DISTANCE,
        example: "registrazione 1 E1 1 1 1 1 2\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: || {
            both(
                any!(distance in [[0, 1, 2, 2], [0, 1, 3, 3], [0, 1, 3, 2]].map(Distance::Crossed)),
                any!(distance_only_of: Some(Chooser::Funder)),
            )
        },
    },
    Misreading {
        code: "wrong-preference-base",
        words: "subtracts the distance from another number than 1524",
        rule: DISTANCE,
        example: "registrazione 1 E1 9 1 1 1 1\nproposta 1 P1 7 1 1 1 1\nproposta 2 P2 3 4 100 161 161\n\
            proposta 3 P3 3 4 100 161 161\nproposta 4 P4 3 4 100 161 162\nselezione 1\n",
        variants: || any!(preference in [1525, 1523, 1526, 1528, 1530, 1624, 1630, 1500, 2000].map(Preference::From)),
    },
];

fn greedy(greed: Greed) -> Variants {
    any!(method: Method::Greedy(greed), Method::GreedyUntilOneDoesNotFit(greed))
}

/// The same mistake in both uses of the distance, or in one.
fn anywhere(variants: Variants) -> Variants {
    perhaps_with(variants, any!(distance_only_of: Some(Chooser::Funder), Some(Chooser::Committee)))
}

/// A program may subtract its distance from 1524, or from the greatest that its own weights give.
fn weighted<const N: usize>(weights: [[i64; 4]; N]) -> Variants {
    let with_own_base = weights.map(|weights| {
        let base = weights
            .iter()
            .zip(Profile::HIGHEST)
            .map(|(weight, highest)| weight * i64::from(highest - 1))
            .sum();
        both(any!(distance: Distance::Weighted(weights)), any!(preference: Preference::From(base)))
    });
    let with_own_base = perhaps_with(with_own_base.concat(), any!(distance_only_of: Some(Chooser::Funder)));
    [anywhere(any!(distance in weights.map(Distance::Weighted))), with_own_base].concat()
}

fn signed(sign: i64) -> Variants {
    let signs = [[0, sign, 0, 0], [sign, 0, 0, 0], [0, 0, sign, 0], [0, 0, 0, sign], [sign; 4]];
    anywhere(any!(distance in signs.map(Distance::Signed)))
}
