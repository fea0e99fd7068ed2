//! Misreadings of the committee's heuristic.

use super::*;
use crate::diff::causes::rules::{Order::*, *};

const POOL: &str =
    "The committee pools what the registered funders have left, and they keep their figures in the report.";
const PICK: &str = "The next pick is the affordable project with the highest sum of distances to all those picked, until none is affordable.";
const TIES: &str =
    "Among equal picks the lowest id is taken, and among equal sets the one from the lowest starting id.";
const STARTS: &str = "Every affordable project is tried as a start, and no other.";
const WINNER: &str = "The set with the highest sum of distances over all its pairs wins, even if that is 0.";

pub const ALL: &[Misreading] = &[
    Misreading {
        code: "pool-of-first-budgets",
        words: "pools the budgets that the funders registered with",
        rule: POOL,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            selezione 1\n",
        variants: || any!(pool: Pool::FirstBudgets),
    },
    Misreading {
        code: "pool-of-last-funder",
        words: "pools only the last funder's residual",
        rule: POOL,
        example: "registrazione 2 E2 1 1 1 1 1\nregistrazione 1 E1 1 1 1 1 1\n",
        variants: || any!(pool: Pool::LastFunder),
    },
    Misreading {
        code: "pooling-empties-funders",
        words: "sets the funders' residuals to 0 when it pools them",
        rule: POOL,
        example: "registrazione 1 E1 1 1 1 1 1\n",
        variants: || any!(pool: Pool::TakenFromFunders),
    },
    Misreading {
        code: "pick-tie-to-highest-id",
        words: "settles a tie between the committee's picks for the highest id",
        rule: TIES,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 2 20 50 90\nproposta 3 P3 1 2 20 50 90\n\
            proposta 1 P1 1 1 1 1 1\n",
        variants: || any!(pick_tie: HighestId),
    },
    Misreading {
        code: "pick-tie-by-proposal",
        words: "settles a tie between the committee's picks by order of proposal",
        rule: TIES,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 3 P3 1 2 20 50 90\nproposta 2 P2 1 2 20 50 90\n\
            proposta 1 P1 1 1 1 1 1\n",
        variants: || any!(pick_tie: Oldest, Newest),
    },
    Misreading {
        code: "start-tie-to-highest-id",
        words: "settles a tie between the committee's sets for the highest starting id",
        rule: TIES,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(start_tie: HighestId),
    },
    Misreading {
        code: "start-tie-by-proposal",
        words: "settles a tie between the committee's sets by order of proposal",
        rule: TIES,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(start_tie: Oldest, Newest),
    },
    Misreading {
        code: "all-ties-to-highest-id",
        words: "settles all the committee's ties for the highest id",
        rule: TIES,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || both(any!(pick_tie: HighestId), any!(start_tie: HighestId)),
    },
    Misreading {
        code: "all-ties-by-proposal",
        words: "settles all the committee's ties by order of proposal",
        rule: TIES,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || {
            [Oldest, Newest].map(|order| both(any!(pick_tie: order), any!(start_tie: order))).concat()
        },
    },
    Misreading {
        code: "sum-of-0-ignored",
        words: "never picks a project whose sum of distances is 0",
        rule: PICK,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 2 20 50 90\nproposta 1 P1 1 2 20 50 90\n",
        variants: || perhaps_with(any!(last_pick: LastPick::SumsAreZero), any!(least_score: 1)),
    },
    Misreading {
        code: "committee-exact-fit-refused",
        words: "tests the committee's money with `<` where `<=` belongs",
        rule: PICK,
        example: "proposta 1 P1 1 1 1 1 1\nregistrazione 1 E1 2 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n",
        variants: || any!(committee_fit: Fit::TotalBelow, Fit::EachBelow, Fit::BothBelow),
    },
    Misreading {
        code: "stops-at-first-too-dear",
        words: "stops the committee as soon as the farthest project does not fit",
        rule: PICK,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 2 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 1\n",
        variants: || any!(last_pick: LastPick::BestDoesNotFit),
    },
    Misreading {
        code: "one-distance-for-the-sum",
        words: "picks by the least or the greatest distance to the set, not by the sum",
        rule: PICK,
        example: "registrazione 1 E1 4 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 2\nproposta 4 P4 2 1 1 1 3\n",
        variants: || [Merit::LeastDistance, Merit::GreatestDistance].map(picking_by).concat(),
    },
    Misreading {
        code: "distance-to-last-pick",
        words: "picks by the distance to the last pick alone",
        rule: PICK,
        example: "registrazione 1 E1 3 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 2 1 1\n\
            proposta 3 P3 1 1 2 1 1\nproposta 4 P4 1 1 1 1 1\n",
        variants: || picking_by(Merit::DistanceToLast),
    },
    Misreading {
        code: "distance-to-start",
        words: "picks by the distance to the start alone",
        rule: PICK,
        example: "registrazione 1 E1 3 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 2 1 1\nproposta 4 P4 1 1 2 1 1\n",
        variants: || picking_by(Merit::DistanceToStart),
    },
    Misreading {
        code: "picks-nearest",
        words: "picks the nearest project, not the farthest",
        rule: PICK,
        example: "proposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\nproposta 3 P3 1 1 1 1 3\n\
            registrazione 1 E1 2 1 1 1 1\n",
        variants: || perhaps_with(any!(pick: Merit::Nearness), any!(score: Score::Sameness)),
    },
    Misreading {
        code: "start-need-not-fit",
        words: "starts the committee from projects that it cannot afford",
        rule: STARTS,
        example: "proposta 1 P1 1 1 1 1 1\n",
        variants: || any!(starts: Starts::Any),
    },
    Misreading {
        code: "only-one-start",
        words: "tries only one of the committee's starts, or does not restore the pool for the next",
        rule: STARTS,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 3\n",
        variants: || any!(starts in [LowestId, Oldest, HighestId, Newest].map(Starts::OnlyFirst)),
    },
    Misreading {
        code: "one-start-skipped",
        words: "skips the committee's first or last start",
        rule: STARTS,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(starts in [HighestId, Newest, LowestId, Oldest].map(Starts::WithoutFirst)),
    },
    Misreading {
        code: "start-not-reset",
        words: "keeps the picks of one of the committee's starts marked as taken for the next",
        rule: "Each start begins anew, with the whole pool and nothing picked.",
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 4\n",
        variants: || any!(starts in [LowestId, Oldest].map(Starts::NotReset)),
    },
    Misreading {
        code: "diversity-0-cannot-win",
        words: "never lets a set of diversity 0 win",
        rule: WINNER,
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(least_score: 1),
    },
    Misreading {
        code: "largest-set-wins",
        words: "lets the committee's set with the most projects, or the dearest, win",
        rule: WINNER,
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 3\n",
        variants: || any!(score: Score::Size, Score::Spending),
    },
    Misreading {
        code: "diversity-of-some-pairs",
        words: "adds up only some pairs for a set's diversity",
        rule: WINNER,
        example: "registrazione 1 E1 3 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nproposta 2 P2 1 1 1 1 1\n\
            proposta 3 P3 1 1 1 1 2\nproposta 4 P4 1 1 1 1 3\n",
        variants: || any!(score: Score::LastSum, Score::Path, Score::Star),
    },
    Misreading {
        code: "least-diverse-wins",
        words: "lets the committee's least diverse set win",
        rule: WINNER,
        example: "proposta 1 P1 1 1 1 1 2\nproposta 2 P2 1 1 1 1 1\nproposta 3 P3 1 1 1 1 3\n\
            registrazione 1 E1 2 1 1 1 1\n",
        variants: || any!(score: Score::Sameness),
    },
    Misreading {
        code: "committee-takes-funded",
        words: "lets the committee pick projects that a funder has",
        rule: "The committee picks among the available projects.",
        example: "registrazione 1 E1 2 1 1 1 1\nproposta 1 P1 1 1 1 1 1\nselezione 1\n",
        variants: || any!(committee_offer: Offer::WithFunded),
    },
    Misreading {
        code: "committee-not-charged",
        words: "prints the whole pool as the committee's residual",
        rule: "The committee's residual is the pool less what it spends.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(committee_charge: Charge::NotPaid),
    },
    Misreading {
        code: "committee-projects-stay-available",
        words: "leaves the committee's projects available",
        rule: "The final report lists the committee's projects as funded.",
        example: "registrazione 1 E1 1 1 1 1 1\nproposta 1 P1 1 1 1 1 1\n",
        variants: || any!(committee_projects: CommitteeProjects::StayAvailable),
    },
];

/// A program may then add up those merits as the set's diversity.
fn picking_by(merit: Merit) -> Variants {
    perhaps_with(any!(pick: merit), any!(score: Score::SumOfMerits))
}
