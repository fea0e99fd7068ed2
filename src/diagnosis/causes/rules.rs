//! The rules of the assignment, each with the ways in which a program can read it. A rule has one
//! reading at a time, so two misreadings of it cannot both be on.

use crate::year::{COMMITTEE_ID, Profile};

/// Declares each rule with its type and its right reading.
macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident: $reading:ty = $right:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct Rules { $($(#[$doc])* pub $rule: $reading,)* }

        pub const RIGHT: Rules = Rules { $($rule: $right,)* };

        impl Rules {
            /// The mistakes of both. `None` if they misread one rule in two ways.
            pub fn and(self, other: Self) -> Option<Self> {
                Some(Self { $($rule: either(self.$rule, other.$rule, RIGHT.$rule)?,)* })
            }
        }
    };
}

fn either<T: PartialEq>(a: T, b: T, right: T) -> Option<T> {
    if a == right {
        Some(b)
    } else if b == right || b == a {
        Some(a)
    } else {
        None
    }
}

rules! {
    available_withdrawal: Withdrawal = Withdrawal::Removes,
    funded_withdrawal: Withdrawal = Withdrawal::Removes,
    /// Whether `ritiro` removes the funder with that id too.
    removes_namesake: bool = false,
    refund: Refund = Refund::Times(1),
    refunds_first_funder: bool = false,
    project_gap: Gap = Gap::Closes,

    release: Release = Release::All,
    released_place: ReleasedPlace = ReleasedPlace::Same,
    releases_withdrawn: bool = false,
    releases_everyones: bool = false,
    funder_gap: Gap = Gap::Closes,

    funder_sees_withdrawn: bool = false,
    funder_sees_funded: bool = false,
    skips_free: bool = false,
    /// A selection skips the project that comes first in this order.
    skips_first: Option<Order> = None,
    /// What a funder thinks it can spend.
    funder_money: Money = Money::Residual,
    funder_fit: Fit = Fit::AtMost,
    method: Method = Method::Table,
    /// What it has after its selection.
    funder_charge: Charge = Charge::Paid,
    /// The order in which one selection's projects count as funded.
    funding_order: Order = Order::AsListed,
    funder_distance: Distance = Distance::RIGHT,
    preference: Preference = Preference::From(Profile::MAX_DISTANCE as i64),

    pool_money: Money = Money::Residual,
    pools_cancelled: Option<Money> = None,
    pools_only_last: bool = false,
    pooling_empties: bool = false,
    committee_sees_withdrawn: bool = false,
    committee_sees_funded: bool = false,
    committee_distance: Distance = Distance::RIGHT,
    committee_fit: Fit = Fit::AtMost,
    starts: Starts = Starts::All,
    start_need_not_fit: bool = false,
    /// What one start picks stays taken for the next, in this order of starts.
    keeps_picks: Option<Order> = None,
    pick: Merit = Merit::Sum,
    pick_tie: Order = Order::LowestId,
    stops_at_too_dear: bool = false,
    stops_at_sum_0: bool = false,
    score: Score = Score::Diversity,
    /// What a set must score to win.
    least_score: i64 = i64::MIN,
    start_tie: Order = Order::LowestId,
    committee_charge: Charge = Charge::Paid,
    committee_leaves_available: bool = false,
    committee_id: i64 = COMMITTEE_ID,
    committee_rows_last: Option<Order> = None,
    lists_committee: bool = false,

    empty_selection: IfEmpty = IfEmpty::Printed,
    empty_committee: IfEmpty = IfEmpty::Printed,
    empty_funders: IfEmpty = IfEmpty::Printed,
    empty_funded: IfEmpty = IfEmpty::Printed,
    empty_available: IfEmpty = IfEmpty::Printed,
    selection_ids: Order = Order::LowestId,
    committee_ids: Order = Order::LowestId,
    row_ids: Order = Order::LowestId,
    row_has_withdrawn: bool = false,
    row_money: Money = Money::Residual,
    cancelled_listed: Option<Money> = None,
    funder_rows: Order = Order::AsListed,
    funded_rows: Order = Order::AsListed,
    available_rows: Order = Order::AsListed,
    /// The length is in bytes.
    longest_name: usize = usize::MAX,
    last_event: LastEvent = LastEvent::Once,
    leftover: Leftover = Leftover::Nothing,
    final_report: FinalReport = FinalReport::AfterCommittee,
}

/// Declares enums of plain choices.
macro_rules! readings {
    ($($(#[$doc:meta])* $name:ident $variants:tt)*) => {
        $($(#[$doc])* #[derive(Clone, Copy, Debug, PartialEq)] pub enum $name $variants)*
    };
}

readings! {
    Withdrawal { Removes, Ignored, MakesAvailable }
    Refund { Times(i64), RestoresFirstBudget }
    /// What a removal leaves in a list.
    Gap { Closes, FilledByLast }
    /// What becomes of a cancelled funder's projects.
    Release { All, OnlyOne, Vanish, StayFunded }
    /// Where released projects go in the list.
    ReleasedPlace { Same, Last(Order), First(Order) }

    Money { Residual, FirstBudget }
    /// Which costs must stay below the budget, where they should only not exceed it.
    Fit { AtMost, TotalBelow, EachBelow, BothBelow }
    Charge { Paid, NotPaid }
    Method {
        Table,
        /// The table is 0 wherever the money is 0.
        TableStartsAtOne,
        WalkBackEndsWithMoney,
        WalkBackMissesFirst,
        Greedy(Greed),
        GreedyUntilOneDoesNotFit(Greed),
    }
    /// `WholeRatio` is what integer division leaves.
    Greed { Ratio, WholeRatio, Preference, Cheapest, Oldest }
    Distance {
        Weighted([i64; 4]),
        /// The sign that each axis's difference keeps; 0 for its absolute value.
        Signed([i64; 4]),
        /// The axis that each is compared with.
        Crossed([usize; 4]),
    }
    Preference { From(i64), TheDistance }

    Starts { All, OnlyFirst(Order), WithoutFirst(Order) }
    /// What the committee's next pick has the most of.
    Merit { Sum, LeastDistance, GreatestDistance, DistanceToLast, DistanceToStart, Nearness }
    /// What the winning set has the most of. `Path` adds the distances from each pick to the next,
    /// and `Star` those from the start.
    Score { Diversity, Size, Spending, LastSum, Path, Star, SumOfMerits, Sameness }

    IfEmpty { Printed, Omitted }
    LastEvent { Once, ReportTwice, SelectionTwice, Twice }
    /// What a program adds when it reads a last `proposta` or `registrazione` once more.
    Leftover { Nothing, Stale, Zeros }
    FinalReport { AfterCommittee, BeforeCommittee, Missing }
    /// `AsListed` is the program's own list, which a release may have reordered.
    Order {
        LowestId, HighestId, IdAsText, Oldest, Newest, FirstChosen, LastChosen, AsListed, Reversed,
    }
}

/// What a chooser looks at besides the available projects.
#[derive(Clone, Copy)]
pub struct Offer {
    pub has_withdrawn: bool,
    pub has_funded: bool,
}

impl Fit {
    /// What a total must leave over.
    pub fn margin_of_total(self) -> i64 {
        i64::from(matches!(self, Self::TotalBelow | Self::BothBelow))
    }

    /// What one project must leave over.
    pub fn margin_of_each(self) -> i64 {
        i64::from(matches!(self, Self::EachBelow | Self::BothBelow))
    }
}

impl Distance {
    pub const WEIGHTS: [i64; 4] = {
        let [category, isee, start, end] = Profile::WEIGHTS;
        [category as i64, isee as i64, start as i64, end as i64]
    };
    pub const RIGHT: Self = Self::Weighted(Self::WEIGHTS);

    #[inline]
    pub fn between(self, a: [u16; 4], b: [u16; 4]) -> i64 {
        let a = a.map(i64::from);
        let b = b.map(i64::from);
        let term = |axis: usize| match self {
            Self::Weighted(weights) => weights[axis] * (a[axis] - b[axis]).abs(),
            Self::Signed(signs) if signs[axis] != 0 => {
                Self::WEIGHTS[axis] * signs[axis] * (a[axis] - b[axis])
            }
            Self::Signed(_) => Self::WEIGHTS[axis] * (a[axis] - b[axis]).abs(),
            Self::Crossed(others) => Self::WEIGHTS[axis] * (a[axis] - b[others[axis]]).abs(),
        };
        term(0) + term(1) + term(2) + term(3)
    }
}

impl Rules {
    pub fn funder_offer(&self) -> Offer {
        Offer {
            has_withdrawn: self.funder_sees_withdrawn,
            has_funded: self.funder_sees_funded,
        }
    }

    pub fn committee_offer(&self) -> Offer {
        Offer {
            has_withdrawn: self.committee_sees_withdrawn,
            has_funded: self.committee_sees_funded,
        }
    }

    /// Whether it has every mistake of the other, and more.
    pub fn goes_beyond(self, other: Self) -> bool {
        self != other && self.and(other) == Some(self)
    }

    /// Whether the committee, given its offer and its pool, chooses as it should.
    pub fn has_right_heuristic(&self) -> bool {
        let heuristic = Self {
            committee_distance: self.committee_distance,
            committee_fit: self.committee_fit,
            starts: self.starts,
            start_need_not_fit: self.start_need_not_fit,
            keeps_picks: self.keeps_picks,
            pick: self.pick,
            pick_tie: self.pick_tie,
            stops_at_too_dear: self.stops_at_too_dear,
            stops_at_sum_0: self.stops_at_sum_0,
            score: self.score,
            least_score: self.least_score,
            start_tie: self.start_tie,
            ..RIGHT
        };
        heuristic == RIGHT
    }

    /// What tells one variant of a misreading from another.
    pub fn details(&self) -> Vec<String> {
        let mut details = Vec::new();
        let funder_is_right = self.funder_distance == Distance::RIGHT;
        let mut distance = self.funder_distance;
        if funder_is_right {
            distance = self.committee_distance;
        }
        if let Distance::Weighted(weights) = distance {
            let names = ["the category", "the ISEE", "the start", "the end"];
            for (axis, name) in names.iter().enumerate() {
                if weights[axis] != Distance::WEIGHTS[axis] {
                    details.push(format!("a weight of {} for {name}", weights[axis]));
                }
            }
        }
        if self.preference != RIGHT.preference
            && let Preference::From(base) = self.preference
        {
            details.push(format!("a highest preference of {base}"));
        }
        if self.longest_name != RIGHT.longest_name {
            details.push(format!("names cut at {} bytes", self.longest_name));
        }
        for (applies, words) in self.further_mistakes() {
            if applies {
                details.push(words.to_owned());
            }
        }
        details
    }

    /// The lines that it gets wrong, for the mistakes that a program can make in one sort of line and not in another.
    pub fn sorts_of_line(&self) -> Vec<&'static str> {
        let sorts = [
            (
                "the selections",
                self.funder_distance != RIGHT.funder_distance
                    || self.empty_selection != RIGHT.empty_selection
                    || self.selection_ids != RIGHT.selection_ids,
            ),
            (
                "the committee's choice",
                self.committee_distance != RIGHT.committee_distance
                    || self.empty_committee != RIGHT.empty_committee
                    || self.committee_ids != RIGHT.committee_ids,
            ),
            (
                "the list of funders",
                self.row_ids != RIGHT.row_ids || self.empty_funders != RIGHT.empty_funders,
            ),
            (
                "the list of funded projects",
                self.funded_rows != RIGHT.funded_rows || self.empty_funded != RIGHT.empty_funded,
            ),
            (
                "the list of available projects",
                self.available_rows != RIGHT.available_rows
                    || self.empty_available != RIGHT.empty_available,
            ),
        ];
        sorts
            .into_iter()
            .filter(|(_, is_wrong)| *is_wrong)
            .map(|(sort, _)| sort)
            .collect()
    }

    /// What a variant may do besides what its cause says, or in another way.
    fn further_mistakes(&self) -> [(bool, &'static str); 9] {
        let mut greed = None;
        if let Method::Greedy(by) | Method::GreedyUntilOneDoesNotFit(by) = self.method {
            greed = Some(by);
        }
        let is_unsorted =
            |order| !matches!(order, Order::LowestId | Order::HighestId | Order::IdAsText);
        let has_other_unsorted = is_unsorted(self.row_ids) || is_unsorted(self.committee_ids);
        [
            (
                greed == Some(Greed::WholeRatio),
                "a ratio that is cut to a whole number, as `/` does with integers",
            ),
            (
                matches!(self.method, Method::GreedyUntilOneDoesNotFit(_)),
                "a stop at the first project that does not fit",
            ),
            (
                self.row_has_withdrawn && self.refund != RIGHT.refund,
                "no refund either",
            ),
            (
                self.stops_at_sum_0 && self.least_score > 0,
                "no winner with diversity 0",
            ),
            (
                self.score == Score::SumOfMerits,
                "a diversity that adds up those same distances",
            ),
            (
                self.pick == Merit::Nearness && self.score == Score::Sameness,
                "the least diverse set as the winner",
            ),
            (
                self.pick_tie == Order::Newest || self.start_tie == Order::Newest,
                "the newest project first",
            ),
            (
                self.funder_rows != RIGHT.funder_rows && self.funded_rows == self.funder_rows,
                "the funders in that order too",
            ),
            (
                is_unsorted(self.selection_ids) && has_other_unsorted,
                "unsorted ids in other lines too",
            ),
        ]
    }

    pub fn has_right_formulas(&self) -> bool {
        self.funder_distance == RIGHT.funder_distance
            && self.committee_distance == RIGHT.committee_distance
            && self.preference == RIGHT.preference
    }
}
