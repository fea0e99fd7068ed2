//! Every topic, in the order in which they are judged. Each relies only on those before it.

use super::Part;
use super::probe::LARGE_INPUTS;
use super::topics::{Reach, Topic};
use crate::diagnosis::causes::comparison::Reports;
use crate::diff::aspect::Aspect::{self, *};
use crate::diff::aspect::OfChoice::*;
use crate::text::CauseCode;

/// All that a withdrawal or a cancellation can change.
const AFTER_A_REMOVAL: &[Aspect] = &[
    Survives,
    ReportPrinted,
    Funders,
    FunderOrder,
    FunderProjects,
    FunderMoney,
    Placement,
    Payers,
    FundedOrder,
    AvailableOrder,
    Details,
    Selection(Printed),
    Selection(Offer),
    Selection(Set),
    Selection(Residual),
];

pub const TOPICS: &[Topic] = &[
    Topic {
        subject: "the listing of projects and funders",
        groups: &["listing"],
        aspects: &[Survives, ReportPrinted, Funders, FunderMoney, Placement],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the fields of a row",
        groups: &["listing"],
        aspects: &[Details, Figures, FunderProjects],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the order of the funders",
        groups: &["listing"],
        aspects: &[FunderOrder],
        causes: &[CauseCode::FundersSortedById, CauseCode::FundersNewestFirst],
        reach: Reach::Essential,
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the order of the available projects",
        groups: &["listing"],
        aspects: &[AvailableOrder],
        causes: &[
            CauseCode::ProjectsSortedById,
            CauseCode::ProjectsNewestFirst,
        ],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "empty lists",
        groups: &["listing", "empty-lists"],
        aspects: &[Survives, ReportPrinted, Headings],
        causes: &[CauseCode::EmptyHeadingLeftOut],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "longer years with no selection",
        groups: &["years-of-reports"],
        aspects: &[
            Survives,
            ReportPrinted,
            Headings,
            Funders,
            FunderOrder,
            FunderMoney,
            Placement,
            AvailableOrder,
            Details,
        ],
        reach: Reach::Broad,
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "a selection's line",
        groups: &["nothing-fits", "all-fit"],
        aspects: &[Survives, Selection(Printed), Selection(Residual)],
        needs: &[FunderMoney],
        causes: &[CauseCode::EmptyChoiceNotPrinted],
        reach: Reach::Essential,
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the order of a selection's ids",
        groups: &["all-fit"],
        aspects: &[Selection(Order)],
        causes: &[
            CauseCode::IdsSortedAsText,
            CauseCode::IdsDescending,
            CauseCode::SelectionIdsUnsorted,
        ],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "which projects are on offer",
        groups: &["two-selections", "two-funders"],
        aspects: &[Survives, Selection(Offer)],
        causes: &[CauseCode::SelectsFromOtherFunders],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "what a funder has left",
        groups: &["two-selections"],
        aspects: &[Survives, Selection(Residual), Selection(Affordable)],
        causes: &[
            CauseCode::SelectionNotCharged,
            CauseCode::SelectsWithFirstBudget,
        ],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "a budget that is enough for all",
        groups: &["all-fit"],
        aspects: &[Selection(Set)],
        needs: &[Figures],
        causes: &[CauseCode::FirstProjectMissed, CauseCode::LastProjectMissed],
        reach: Reach::Essential,
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "an exact fit",
        groups: &["exact-fit"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[CauseCode::ExactFitRefused],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "projects that cost nothing",
        groups: &["free-projects"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[CauseCode::FreeProjectsMissed],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the choice of one project",
        groups: &["one-fits"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::DistanceMaximised,
            CauseCode::GreedyInOrder,
            CauseCode::GreedyByBudget,
        ],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the distance in a preference",
        groups: &["close-preferences"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::WrongCategoryWeight,
            CauseCode::WrongIseeWeight,
            CauseCode::WrongDayWeight,
            CauseCode::NoWeights,
            CauseCode::WeightsSwapped,
            CauseCode::NoAbsoluteValue,
            CauseCode::DatesCrossed,
        ],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the knapsack",
        groups: &["knapsack"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[CauseCode::GreedyByRatio, CauseCode::GreedyByPreference],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the 1524 in a preference",
        groups: &["three-against-one"],
        aspects: &[Survives, Selection(Set)],
        needs: &[Figures],
        causes: &[CauseCode::WrongPreferenceBase],
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "longer years",
        groups: &["years-of-selections"],
        aspects: &[
            Survives,
            Selection(Printed),
            Selection(Offer),
            Selection(Affordable),
            Selection(Set),
            Selection(Order),
            Selection(Residual),
        ],
        needs: &[Figures],
        reach: Reach::Broad,
        ..Topic::of(Part::Selection)
    },
    Topic {
        subject: "the listing of funded projects",
        groups: &["funded"],
        aspects: &[
            Survives,
            ReportPrinted,
            Funders,
            FunderProjects,
            Placement,
            Payers,
        ],
        needs: &[Selection(Offer)],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the fields of a funded project's row",
        groups: &["funded"],
        aspects: &[Details],
        needs: &[Selection(Offer)],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "a funder's residual",
        groups: &["funded"],
        aspects: &[FunderMoney],
        needs: &[Selection(Offer)],
        causes: &[CauseCode::ReportShowsFirstBudget],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the order of the ids in a funder's row",
        groups: &["funded"],
        aspects: &[FunderProjectOrder],
        causes: &[
            CauseCode::IdsSortedAsText,
            CauseCode::IdsDescending,
            CauseCode::ReportIdsUnsorted,
        ],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "the order of the funded projects",
        groups: &["funded"],
        aspects: &[FundedOrder],
        causes: &[
            CauseCode::ProjectsSortedById,
            CauseCode::ProjectsNewestFirst,
            CauseCode::ProjectsInFundingOrder,
        ],
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "longer years with selections",
        groups: &["years-of-selections"],
        aspects: &[
            Survives,
            ReportPrinted,
            Funders,
            FunderOrder,
            FunderProjects,
            FunderMoney,
            Placement,
            Payers,
            FundedOrder,
            AvailableOrder,
            Headings,
            FunderProjectOrder,
            Details,
        ],
        needs: &[Selection(Offer)],
        reach: Reach::Broad,
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "a project that is not funded",
        groups: &["withdraw-available"],
        aspects: &[Survives, ReportPrinted, Placement, FunderMoney],
        causes: &[CauseCode::AvailableCannotBeWithdrawn],
        reach: Reach::Essential,
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "a project that has a funder's id",
        groups: &["withdraw-namesake"],
        aspects: &[Funders],
        causes: &[CauseCode::OneNumberingForBoth],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the order of the other projects",
        groups: &["withdraw-available"],
        aspects: &[AvailableOrder],
        causes: &[CauseCode::LastProjectFillsTheGap],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "a funded project",
        groups: &["withdraw-funded"],
        aspects: &[Survives, ReportPrinted, Placement],
        needs: &[Selection(Offer), Payers],
        causes: &[
            CauseCode::FundedCannotBeWithdrawn,
            CauseCode::WithdrawnBecomesAvailable,
        ],
        reach: Reach::Essential,
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the refund",
        groups: &["withdraw-funded"],
        aspects: &[FunderMoney, Selection(Residual)],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::NoRefund, CauseCode::WrongRefund],
        reach: Reach::Essential,
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the funder's row",
        groups: &["withdraw-funded"],
        aspects: &[FunderProjects],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::WithdrawnStillListed],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the order of the funder's other projects",
        groups: &["withdraw-one-of-many"],
        aspects: &[FunderProjectOrder],
        needs: &[Selection(Offer), Payers],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "a later selection",
        groups: &["withdraw-then-select"],
        aspects: &[Survives, Selection(Printed), Selection(Offer)],
        causes: &[CauseCode::SelectsWithdrawn],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "longer years",
        groups: &["years-of-withdrawals"],
        aspects: AFTER_A_REMOVAL,
        needs: &[Selection(Offer), Payers],
        reach: Reach::Broad,
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the list of funders",
        groups: &["cancel-idle"],
        aspects: &[Survives, ReportPrinted, Funders],
        causes: &[CauseCode::CancelledStillListed],
        reach: Reach::Essential,
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "the order of the other funders",
        groups: &["cancel-idle"],
        aspects: &[FunderOrder],
        causes: &[CauseCode::LastFunderFillsTheGap],
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "the other funders' projects",
        groups: &["cancel-beside-another"],
        aspects: &[Survives, ReportPrinted, Placement],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::ReleaseFreesAll],
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "the release of its projects",
        groups: &["cancel-funding"],
        aspects: &[Survives, ReportPrinted, Placement],
        needs: &[Selection(Offer), Payers],
        causes: &[
            CauseCode::NoRelease,
            CauseCode::CancelledStillFunds,
            CauseCode::ReleasesOnlyOne,
        ],
        reach: Reach::Essential,
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "the place of released projects",
        groups: &["cancel-funding"],
        aspects: &[AvailableOrder],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::ReleasedGoLast, CauseCode::ReleasedGoFirst],
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "longer years",
        groups: &["years-of-cancellations"],
        aspects: AFTER_A_REMOVAL,
        needs: &[Selection(Offer), Payers],
        reach: Reach::Broad,
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "a project that was withdrawn before",
        groups: &["withdraw-then-cancel"],
        aspects: &[Survives, ReportPrinted, Placement],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::ReleaseRevivesWithdrawn],
        ..Topic::of(Part::Cancellation)
    },
    Topic {
        subject: "the refund of a project that changed funder",
        groups: &["cancel-then-withdraw"],
        aspects: &[Survives, ReportPrinted, FunderMoney, Selection(Residual)],
        needs: &[Selection(Offer), Payers],
        causes: &[CauseCode::RefundToFirstFunder],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "the committee's line",
        groups: &["committee-nothing", "committee-all-fit"],
        aspects: &[Survives, Committee(Printed)],
        causes: &[CauseCode::EmptyChoiceNotPrinted],
        reach: Reach::Essential,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the committee's residual",
        groups: &["committee-nothing", "committee-all-fit"],
        aspects: &[Committee(Residual)],
        needs: &[FunderMoney],
        causes: &[CauseCode::CommitteeNotCharged],
        reach: Reach::Essential,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the pool of several funders",
        groups: &["pool-of-several"],
        aspects: &[Survives, Committee(Residual)],
        causes: &[CauseCode::PoolOfLastFunder],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the pool after a selection",
        groups: &["pool-after-selection"],
        aspects: &[Survives, Committee(Residual)],
        causes: &[CauseCode::PoolOfFirstBudgets],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the pool after a cancellation",
        groups: &["pool-after-cancellation"],
        aspects: &[Survives, Committee(Residual)],
        causes: &[CauseCode::PoolIncludesCancelled],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "which projects are on offer to the committee",
        groups: &["pool-after-selection"],
        aspects: &[Committee(Offer)],
        needs: &[Selection(Offer)],
        causes: &[CauseCode::CommitteeTakesFunded],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a pool that is enough for all",
        groups: &["committee-all-fit"],
        aspects: &[Survives, Committee(Set)],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a project that is too dear to start from",
        groups: &["committee-too-dear"],
        aspects: &[Survives, Committee(Affordable)],
        causes: &[CauseCode::StartNeedNotFit],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a set of one project",
        groups: &["committee-of-one"],
        aspects: &[Survives, Committee(Set)],
        causes: &[CauseCode::Diversity0CannotWin],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a sum of distances of 0",
        groups: &["committee-identical"],
        aspects: &[Survives, Committee(Set)],
        causes: &[CauseCode::SumOf0Ignored],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "an exact fit of the committee's",
        groups: &["committee-exact-fit"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[CauseCode::CommitteeExactFitRefused],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a pick that is too dear",
        groups: &["committee-skips"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[CauseCode::StopsAtFirstTooDear],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a tie between picks",
        groups: &["committee-pick-tie"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[CauseCode::PickTieToHighestId, CauseCode::PickTieByProposal],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "which starts are tried",
        groups: &["committee-starts"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::OnlyOneStart,
            CauseCode::OneStartSkipped,
            CauseCode::StartNotReset,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "a tie between starts",
        groups: &["committee-start-tie"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::StartTieToHighestId,
            CauseCode::StartTieByProposal,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the choice of the next pick",
        groups: &["committee-picks"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::OneDistanceForTheSum,
            CauseCode::DistanceToLastPick,
            CauseCode::DistanceToStart,
            CauseCode::PicksNearest,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the choice of the winning set",
        groups: &["committee-winner"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::LargestSetWins,
            CauseCode::DiversityOfSomePairs,
            CauseCode::LeastDiverseWins,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the committee's distances",
        groups: &["committee-distances"],
        aspects: &[Survives, Committee(Set)],
        needs: &[Figures],
        causes: &[
            CauseCode::WrongCategoryWeight,
            CauseCode::WrongIseeWeight,
            CauseCode::WrongDayWeight,
            CauseCode::NoWeights,
            CauseCode::WeightsSwapped,
            CauseCode::NoAbsoluteValue,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the order of the committee's ids",
        groups: &["committee-all-fit"],
        aspects: &[Committee(Set), Committee(Order)],
        causes: &[
            CauseCode::IdsSortedAsText,
            CauseCode::IdsDescending,
            CauseCode::CommitteeIdsUnsorted,
        ],
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the last report",
        groups: &["last-report"],
        aspects: &[LastReportPrinted, NoExtraReport],
        needs: &[ReportPrinted],
        causes: &[CauseCode::NoFinalReport, CauseCode::ReportBeforeCommittee],
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the committee's projects in the last report",
        groups: &["committee-all-fit"],
        aspects: &[Survives, Placement, Payers, Details],
        causes: &[
            CauseCode::CommitteeProjectsStayAvailable,
            CauseCode::WrongCommitteeId,
        ],
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the list of funders in the last report",
        groups: &["committee-all-fit"],
        aspects: &[Funders],
        causes: &[CauseCode::CommitteeListedAsFunder],
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the residuals in the last report",
        groups: &["pool-of-several"],
        aspects: &[FunderMoney, FunderProjects],
        causes: &[CauseCode::PoolingEmptiesFunders],
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the order of the rows in the last report",
        groups: &["committee-beside-funded"],
        aspects: &[Committee(Set), FundedOrder],
        needs: &[Selection(Offer), Figures],
        causes: &[CauseCode::CommitteeProjectsLast],
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the committee's offer",
        groups: &["withdraw-then-committee"],
        aspects: &[Committee(Offer)],
        causes: &[CauseCode::SelectsWithdrawn],
        ..Topic::of(Part::Withdrawal)
    },
    Topic {
        subject: "longer years",
        groups: &[
            "years-of-reports",
            "years-of-selections",
            "years-of-withdrawals",
            "years-of-cancellations",
        ],
        aspects: &[
            Survives,
            Committee(Printed),
            Committee(Offer),
            Committee(Set),
            Committee(Order),
            Committee(Residual),
            Funders,
            FunderMoney,
            Placement,
            Payers,
        ],
        needs: &[Figures, Selection(Offer)],
        reach: Reach::Broad,
        reports: Reports::Last,
        ..Topic::of(Part::Committee)
    },
    Topic {
        subject: "the last line of the input",
        groups: &["last-event"],
        aspects: &[
            NoExtraReport,
            NoExtraChoice,
            Funders,
            Placement,
            Committee(Offer),
        ],
        causes: &[CauseCode::LastEventReadTwice],
        reports: Reports::All,
        oddity: Some("that do not end with `stampa`"),
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "long and unusual names",
        groups: &["names"],
        aspects: &[Survives, ReportPrinted, Funders, Placement, Details],
        causes: &[CauseCode::NameCutShort],
        oddity: Some("with long names or unusual ids"),
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "other ids, and CRLF line ends",
        groups: &["ids-and-line-ends"],
        aspects: &[
            Survives,
            ReportPrinted,
            Funders,
            FunderMoney,
            Placement,
            Details,
        ],
        reach: Reach::Broad,
        oddity: Some("with long names or unusual ids"),
        ..Topic::of(Part::Report)
    },
    Topic {
        subject: "large inputs",
        groups: &[LARGE_INPUTS],
        aspects: &[
            Survives,
            Selection(Printed),
            Selection(Offer),
            Selection(Affordable),
            Selection(Set),
            Selection(Order),
            Selection(Residual),
            Committee(Printed),
            Committee(Offer),
            Committee(Set),
            Committee(Order),
            Committee(Residual),
            LastReportPrinted,
            Funders,
            FunderOrder,
            FunderProjects,
            FunderMoney,
            Placement,
            Payers,
            FundedOrder,
            AvailableOrder,
            FunderProjectOrder,
            Details,
        ],
        needs: &[Figures, Selection(Offer)],
        reach: Reach::Large,
        reports: Reports::All,
        ..Topic::of(Part::Size)
    },
];
