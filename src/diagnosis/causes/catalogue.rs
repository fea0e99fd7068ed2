//! The ways in which programs make each misreading. `docs/causes.md` has its words and its example.

use super::rules::IfEmpty::Omitted;
use super::rules::Order::*;
use super::rules::*;
use crate::text::CauseCode;
use crate::year::Profile;

type Variants = Vec<Rules>;

/// One variant of a cause.
#[derive(Clone, Copy)]
pub struct Misreading {
    pub code: CauseCode,
    pub rules: Rules,
}

pub fn all() -> Vec<Misreading> {
    of_causes(CauseCode::ALL)
}

pub fn of_causes(codes: &[CauseCode]) -> Vec<Misreading> {
    let mut misreadings = Vec::new();
    for &code in codes {
        for rules in variants(code) {
            misreadings.push(Misreading { code, rules });
        }
    }
    misreadings
}

/// The right rules, but for one that is read in any of these ways.
macro_rules! any {
    ($rule:ident: $($reading:expr),+) => { any!($rule in [$($reading),+]) };
    ($rule:ident in $readings:expr) => { Vec::from($readings.map(|$rule| Rules { $rule, ..RIGHT })) };
}

/// The first shows on the code's example. This has no `_` arm, so a new cause does not compile without one.
pub fn variants(code: CauseCode) -> Variants {
    match code {
        CauseCode::NoRefund => any!(refund: Refund::Times(0)),
        CauseCode::RefundToFirstFunder => any!(refunds_first_funder: true),
        CauseCode::WrongRefund => {
            any!(refund: Refund::Times(2), Refund::Times(-1), Refund::RestoresFirstBudget)
        }
        CauseCode::FundedCannotBeWithdrawn => any!(funded_withdrawal: Withdrawal::Ignored),
        CauseCode::AvailableCannotBeWithdrawn => any!(available_withdrawal: Withdrawal::Ignored),
        CauseCode::WithdrawnBecomesAvailable => any!(funded_withdrawal: Withdrawal::MakesAvailable),
        CauseCode::SelectsWithdrawn => either_or_both(
            any!(funder_sees_withdrawn: true),
            any!(committee_sees_withdrawn: true),
        ),
        CauseCode::WithdrawnStillListed => perhaps_with(
            any!(row_has_withdrawn: true),
            any!(refund: Refund::Times(0)),
        ),
        CauseCode::OneNumberingForBoth => any!(removes_namesake: true),
        CauseCode::LastProjectFillsTheGap => any!(project_gap: Gap::FilledByLast),
        CauseCode::NoRelease => any!(release: Release::Vanish),
        CauseCode::CancelledStillFunds => any!(release: Release::StayFunded),
        CauseCode::ReleasesOnlyOne => any!(release: Release::OnlyOne),
        CauseCode::ReleasedGoLast => released_to(ReleasedPlace::Last),
        CauseCode::ReleasedGoFirst => released_to(ReleasedPlace::First),
        CauseCode::ReleaseRevivesWithdrawn => any!(releases_withdrawn: true),
        CauseCode::ReleaseFreesAll => any!(releases_everyones: true),
        CauseCode::CancelledStillListed => {
            any!(cancelled_listed: Some(Money::Residual), Some(Money::FirstBudget))
        }
        CauseCode::LastFunderFillsTheGap => any!(funder_gap: Gap::FilledByLast),
        CauseCode::PoolIncludesCancelled => {
            any!(pools_cancelled: Some(Money::Residual), Some(Money::FirstBudget))
        }
        CauseCode::GreedyByRatio => [Greed::Ratio, Greed::WholeRatio].map(greedy).concat(),
        CauseCode::GreedyByPreference => greedy(Greed::Preference),
        CauseCode::GreedyByBudget => any!(method: Method::Greedy(Greed::Cheapest)),
        CauseCode::GreedyInOrder => greedy(Greed::Oldest),
        CauseCode::ExactFitRefused => {
            any!(funder_fit: Fit::TotalBelow, Fit::EachBelow, Fit::BothBelow)
        }
        CauseCode::SelectsWithFirstBudget => any!(funder_money: Money::FirstBudget),
        CauseCode::SelectionNotCharged => any!(funder_charge: Charge::NotPaid),
        CauseCode::SelectsFromOtherFunders => any!(funder_sees_funded: true),
        CauseCode::FreeProjectsMissed => [
            any!(skips_free: true),
            any!(method: Method::WalkBackEndsWithMoney, Method::TableStartsAtOne),
        ]
        .concat(),
        CauseCode::FirstProjectMissed => [
            any!(method: Method::WalkBackMissesFirst),
            any!(skips_first: Some(Oldest)),
        ]
        .concat(),
        CauseCode::LastProjectMissed => any!(skips_first: Some(Newest)),
        CauseCode::DistanceMaximised => any!(preference: Preference::TheDistance),
        CauseCode::WrongCategoryWeight => {
            weighted([99, 0, 1, 4, 5, 10, 50, 101, 400, 1000].map(|weight| [weight, 4, 1, 1]))
        }
        CauseCode::WrongIseeWeight => {
            weighted([5, 0, 1, 2, 3, 6, 8, 10, 40, 99, 100].map(|weight| [100, weight, 1, 1]))
        }
        CauseCode::WrongDayWeight => [0, 2, 4]
            .map(|days| weighted([[100, 4, 1, days], [100, 4, days, 1], [100, 4, days, days]]))
            .concat(),
        CauseCode::NoWeights => weighted([[1, 1, 1, 1]]),
        CauseCode::WeightsSwapped => weighted([[4, 100, 1, 1]]),
        CauseCode::NoAbsoluteValue => [1, -1].map(signed).concat(),
        CauseCode::DatesCrossed => {
            let axes = [[0, 1, 2, 2], [0, 1, 3, 3], [0, 1, 3, 2]];
            any!(funder_distance in axes.map(Distance::Crossed))
        }
        CauseCode::WrongPreferenceBase => {
            any!(preference in [1525, 1523, 1526, 1528, 1530, 1624, 1630, 1500, 2000].map(Preference::From))
        }
        CauseCode::PoolOfFirstBudgets => any!(pool_money: Money::FirstBudget),
        CauseCode::PoolOfLastFunder => any!(pools_only_last: true),
        CauseCode::PoolingEmptiesFunders => any!(pooling_empties: true),
        CauseCode::PickTieToHighestId => any!(pick_tie: HighestId),
        CauseCode::PickTieByProposal => any!(pick_tie: Oldest, Newest),
        CauseCode::StartTieToHighestId => any!(start_tie: HighestId),
        CauseCode::StartTieByProposal => any!(start_tie: Oldest, Newest),
        CauseCode::AllTiesToHighestId => {
            both(any!(pick_tie: HighestId), any!(start_tie: HighestId))
        }
        CauseCode::AllTiesByProposal => [Oldest, Newest]
            .map(|order| both(any!(pick_tie: order), any!(start_tie: order)))
            .concat(),
        CauseCode::SumOf0Ignored => perhaps_with(any!(stops_at_sum_0: true), any!(least_score: 1)),
        CauseCode::CommitteeExactFitRefused => {
            any!(committee_fit: Fit::TotalBelow, Fit::EachBelow, Fit::BothBelow)
        }
        CauseCode::StopsAtFirstTooDear => any!(stops_at_too_dear: true),
        CauseCode::OneDistanceForTheSum => [Merit::LeastDistance, Merit::GreatestDistance]
            .map(picking_by)
            .concat(),
        CauseCode::DistanceToLastPick => picking_by(Merit::DistanceToLast),
        CauseCode::DistanceToStart => picking_by(Merit::DistanceToStart),
        CauseCode::PicksNearest => {
            perhaps_with(any!(pick: Merit::Nearness), any!(score: Score::Sameness))
        }
        CauseCode::StartNeedNotFit => any!(start_need_not_fit: true),
        CauseCode::OnlyOneStart => {
            any!(starts in [LowestId, Oldest, HighestId, Newest].map(Starts::OnlyFirst))
        }
        CauseCode::OneStartSkipped => {
            any!(starts in [HighestId, Newest, LowestId, Oldest].map(Starts::WithoutFirst))
        }
        CauseCode::StartNotReset => any!(keeps_picks: Some(LowestId), Some(Oldest)),
        CauseCode::Diversity0CannotWin => any!(least_score: 1),
        CauseCode::LargestSetWins => any!(score: Score::Size, Score::Spending),
        CauseCode::DiversityOfSomePairs => any!(score: Score::LastSum, Score::Path, Score::Star),
        CauseCode::LeastDiverseWins => any!(score: Score::Sameness),
        CauseCode::CommitteeTakesFunded => any!(committee_sees_funded: true),
        CauseCode::CommitteeNotCharged => any!(committee_charge: Charge::NotPaid),
        CauseCode::CommitteeProjectsStayAvailable => {
            any!(committee_leaves_available: true)
        }
        CauseCode::IdsSortedAsText => sorted_as(IdAsText),
        CauseCode::IdsDescending => sorted_as(HighestId),
        CauseCode::SelectionIdsUnsorted => unsorted_selections(),
        CauseCode::ReportIdsUnsorted => [
            any!(row_ids: Oldest, Newest),
            however_funded(any!(row_ids: FirstChosen, LastChosen)),
        ]
        .concat(),
        CauseCode::CommitteeIdsUnsorted => {
            any!(committee_ids: FirstChosen, LastChosen, Oldest, Newest)
        }
        CauseCode::ProjectsSortedById => projects_in(LowestId),
        CauseCode::ProjectsNewestFirst => projects_in(Newest),
        CauseCode::ProjectsInFundingOrder => {
            however_funded(any!(funded_rows: FirstChosen, LastChosen))
        }
        CauseCode::CommitteeProjectsLast => {
            any!(committee_rows_last in [Oldest, LowestId, FirstChosen].map(Some))
        }
        CauseCode::FundersSortedById => any!(funder_rows: LowestId),
        CauseCode::FundersNewestFirst => any!(funder_rows: Newest),
        CauseCode::EmptyChoiceNotPrinted => either_or_both(
            any!(empty_selection: Omitted),
            any!(empty_committee: Omitted),
        ),
        CauseCode::EmptyHeadingLeftOut => empty_headings(),
        CauseCode::NoFinalReport => any!(final_report: FinalReport::Missing),
        CauseCode::ReportBeforeCommittee => any!(final_report: FinalReport::BeforeCommittee),
        CauseCode::LastEventReadTwice => perhaps_with(
            any!(last_event: LastEvent::ReportTwice, LastEvent::SelectionTwice, LastEvent::Twice),
            any!(leftover: Leftover::Stale, Leftover::Zeros),
        ),
        CauseCode::ReportShowsFirstBudget => any!(row_money: Money::FirstBudget),
        CauseCode::WrongCommitteeId => {
            any!(committee_id: 0, 1)
        }
        CauseCode::CommitteeListedAsFunder => any!(lists_committee: true),
        CauseCode::NameCutShort => any!(longest_name: 49, 48, 40, 39, 32, 31, 30, 29, 20, 19),
    }
}

/// A program with a list for each state may keep the funded ones in order all the same.
fn released_to(place: fn(Order) -> ReleasedPlace) -> Variants {
    let orders = [AsListed, Reversed, Oldest, Newest, LowestId, HighestId];
    perhaps_with(
        any!(released_place in orders.map(place)),
        any!(funded_rows: Oldest),
    )
}

fn greedy(greed: Greed) -> Variants {
    any!(method: Method::Greedy(greed), Method::GreedyUntilOneDoesNotFit(greed))
}

/// The same mistake in both uses of the distance, or in one.
fn anywhere(distance: Distance) -> Variants {
    let of_funders = any!(funder_distance: distance);
    let of_the_committee = any!(committee_distance: distance);
    let of_both = both(of_funders.clone(), of_the_committee.clone());
    [of_both, of_funders, of_the_committee].concat()
}

/// A program may subtract its distance from 1524, or from the greatest that its own weights give.
fn weighted<const N: usize>(all_weights: [[i64; 4]; N]) -> Variants {
    let mut variants = Vec::new();
    for weights in all_weights {
        let mut greatest = 0;
        for (weight, highest) in weights.into_iter().zip(Profile::HIGHEST) {
            greatest += weight * i64::from(highest - 1);
        }
        let mut uses = anywhere(Distance::Weighted(weights));
        variants.extend(&uses);
        uses.retain(|rules| rules.funder_distance != Distance::RIGHT);
        variants.extend(both(uses, any!(preference: Preference::From(greatest))));
    }
    variants
}

fn empty_headings() -> Variants {
    let of_available = any!(empty_available: Omitted);
    let of_funded = any!(empty_funded: Omitted);
    let of_projects = both(of_available.clone(), of_funded.clone());
    let of_all = both(of_projects.clone(), any!(empty_funders: Omitted));
    [of_available, of_funded, of_projects, of_all].concat()
}

fn signed(sign: i64) -> Variants {
    let signs = [
        [0, sign, 0, 0],
        [sign, 0, 0, 0],
        [0, 0, sign, 0],
        [0, 0, 0, sign],
        [sign; 4],
    ];
    signs.map(Distance::Signed).map(anywhere).concat()
}

/// A program may then add up those merits as the set's diversity.
fn picking_by(merit: Merit) -> Variants {
    perhaps_with(any!(pick: merit), any!(score: Score::SumOfMerits))
}

fn sorted_as(order: Order) -> Variants {
    let choices = either_or_both(any!(committee_ids: order), any!(selection_ids: order));
    either_or_both(choices, any!(row_ids: order))
}

/// A program that does not sort a selection may well sort no other list either.
fn unsorted_selections() -> Variants {
    let selections =
        [Newest, Oldest].map(|order| both(any!(selection_ids: order), any!(funding_order: order)));
    let with_rows = perhaps_with(
        selections.concat(),
        any!(row_ids: Oldest, Newest, FirstChosen, LastChosen),
    );
    perhaps_with(with_rows, any!(committee_ids: Oldest, FirstChosen))
}

fn however_funded(variants: Variants) -> Variants {
    perhaps_with(variants, any!(funding_order: Newest, LowestId))
}

fn projects_in(order: Order) -> Variants {
    let funded = any!(funded_rows: order);
    let available = any!(available_rows: order);
    let all_lists = both(
        both(funded.clone(), available.clone()),
        any!(funder_rows: order),
    );
    [either_or_both(available, funded), all_lists].concat()
}

/// Each of the first together with each of the second.
fn both(first: Variants, second: Variants) -> Variants {
    first
        .iter()
        .flat_map(|rules| second.iter().filter_map(|&more| rules.and(more)))
        .collect()
}

fn perhaps_with(variants: Variants, additions: Variants) -> Variants {
    [variants.clone(), both(variants, additions)].concat()
}

fn either_or_both(first: Variants, second: Variants) -> Variants {
    [perhaps_with(first, second.clone()), second].concat()
}
