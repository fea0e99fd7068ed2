//! The ways in which the model can depart from the rules. A misreading is a few of these together.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Twist {
    NoRefund,
    RefundToFirstFunder,
    /// The refund is this many times the project's budget.
    RefundTimes(i64),
    RefundRestoresFirstBudget,
    /// The last of a list is moved into the gap that a removal leaves.
    LastProjectFillsTheGap,
    LastFunderFillsTheGap,
    FundedIsNotWithdrawn,
    AvailableIsNotWithdrawn,
    WithdrawnBecomesAvailable,
    WithdrawnIsOffered(Chooser),
    WithdrawnStaysInFundersRow,
    WithdrawalCancelsNamesake,

    Released(Release),
    ReleaseRevivesWithdrawn,
    ReleaseFreesAll,
    ReleaseStopsAfterOne,
    CancelledIsListed,
    CancelledIsPooled,
    /// Shows only with one of the two above.
    CancelledIsRefunded,

    FundedIsOffered(Chooser),
    /// A total must be below the budget.
    NoExactFit(Chooser),
    /// A project that costs the whole budget is not looked at.
    WholeBudgetIsTooDear(Chooser),
    /// The budget stays as it was before the choice.
    NotCharged(Chooser),
    /// The first or last project is not looked at.
    Skips(Chooser, Order),
    EmptyChoiceIsNotPrinted(Chooser),

    Greedy(Greed),
    /// A greedy choice ends at the first project that does not fit.
    StopsAtTooDear(Chooser),
    SelectsWithFirstBudget,
    FreeIsIgnored,
    /// The walk back through the table ends when the money does.
    FreeIsLostOnceSpent,
    /// The knapsack's table is 0 wherever the money is 0.
    TableStartsAtOne,
    /// The table counts the first project, but the walk back never reaches it.
    WalkBackMissesFirst,
    DistanceIsPreference,
    /// The order in which one selection's projects count as funded.
    FundsIn(Order),

    /// An axis, and its weight.
    Weight(usize, i64),
    /// An axis whose difference keeps its sign, and that sign.
    Signed(usize, i64),
    /// This date is compared with the other date.
    Crossed(usize),
    /// The twists of the distance are only this chooser's.
    DistanceOnlyOf(Chooser),
    /// In place of 1524.
    Base(i64),

    PoolOfFirstBudgets,
    PoolOfLastFunder,
    PoolingEmptiesFunders,
    PicksBy(Merit),
    PickTie(Order),
    StartTie(Order),
    SumOfZeroIsIgnored,
    DiversityOfZeroLoses,
    StartNeedNotFit,
    OnlyStart(Order),
    /// What one start picks stays marked as taken for the next, in this order of starts.
    PicksAreNotReset(Order),
    WinsBy(Score),
    CommitteesStayAvailable,
    CommitteeId(i64),
    CommitteeIsAFunder,
    CommitteesComeLast(Order),

    Ids(List, Order),
    Rows(Part, Order),
    EmptyHeadingIsLeftOut(Part),
    NoFinalReport,
    ReportBeforeCommittee,
    LastReportTwice,
    LastSelectionTwice,
    ReportShowsFirstBudget,
    /// In bytes.
    NameCutAt(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chooser {
    Funder,
    Committee,
}

/// What becomes of a cancelled funder's projects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Release {
    Vanish,
    StayFunded,
    GoLast(Order),
    GoFirst(Order),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    LowestId,
    HighestId,
    IdAsText,
    Oldest,
    Newest,
    /// As they were funded, or picked.
    FirstChosen,
    LastChosen,
    /// As they stand in the program's list, which released projects may have reordered.
    AsListed,
    Reversed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    Ratio,
    /// As integer division leaves it.
    WholeRatio,
    Preference,
    Cheapest,
    Oldest,
}

/// What the committee's next pick has the most of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merit {
    Sum,
    LeastDistance,
    GreatestDistance,
    DistanceToLast,
    DistanceToStart,
    Nearness,
}

/// What the winning set has the most of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Score {
    Diversity,
    Size,
    Spending,
    LastSum,
    /// The distances from each pick to the next.
    Path,
    /// The distances from the start to each pick.
    Star,
    SumOfMerits,
    Sameness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Selection,
    Committee,
    FundersRow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Funders,
    Funded,
    Available,
}

/// What the first twist that matches the pattern holds.
macro_rules! twisted {
    ($twists:expr, $pattern:pat $(if $guard:expr)? => $value:expr) => {
        $twists.iter().find_map(|&twist| match twist {
            $pattern $(if $guard)? => Some($value),
            _ => None,
        })
    };
}
pub(super) use twisted;

impl Twist {
    /// The figure that tells one variant of a misreading from another.
    pub fn detail(self) -> Option<String> {
        const AXES: [&str; 4] = ["the category", "the ISEE", "the start", "the end"];
        Some(match self {
            Self::Weight(axis, weight) => format!("a weight of {weight} for {}", AXES[axis]),
            Self::Base(base) => format!("a preference of {base} less the distance"),
            Self::DistanceOnlyOf(Chooser::Funder) => "the right distance for the committee".to_owned(),
            Self::DistanceOnlyOf(Chooser::Committee) => "the right preferences for the funders".to_owned(),
            Self::NameCutAt(bytes) => format!("names cut at {bytes} bytes"),
            _ => return None,
        })
    }
}
