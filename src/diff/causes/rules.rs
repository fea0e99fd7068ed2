//! The rules of the assignment, each with the ways in which a program can read it. A rule has one reading
//! at a time, so two misreadings of it cannot both be on.

use crate::year::Profile;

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

impl Default for &Rules {
    fn default() -> Self {
        &RIGHT
    }
}

fn either<T: PartialEq>(a: T, b: T, right: T) -> Option<T> {
    if a == right {
        Some(b)
    } else {
        (b == right || b == a).then_some(a)
    }
}

rules! {
    refund: Refund = Refund::Times(1),
    withdrawal: Withdrawal = Withdrawal::Removes,
    project_gap: Gap = Gap::Closes,
    release: Release = Release::InPlace,
    funder_gap: Gap = Gap::Closes,

    funder_offer: Offer = Offer::Available,
    /// What a funder thinks it can spend.
    funder_money: Money = Money::Residual,
    funder_fit: Fit = Fit::AtMost,
    method: Method = Method::Table,
    /// What it has after its selection.
    funder_charge: Charge = Charge::Paid,
    /// The order in which one selection's projects count as funded.
    funding_order: Order = Order::AsListed,
    distance: Distance = Distance::Weighted(Distance::WEIGHTS),
    /// Where the distance is misread, if only in one place.
    distance_only_of: Option<Chooser> = None,
    preference: Preference = Preference::From(Profile::MAX_DISTANCE as i64),

    pool: Pool = Pool::Residuals,
    committee_offer: Offer = Offer::Available,
    committee_fit: Fit = Fit::AtMost,
    starts: Starts = Starts::Affordable,
    pick: Merit = Merit::Sum,
    pick_tie: Order = Order::LowestId,
    last_pick: LastPick = LastPick::NoneFits,
    score: Score = Score::Diversity,
    /// What a set must score to win.
    least_score: i64 = i64::MIN,
    start_tie: Order = Order::LowestId,
    committee_charge: Charge = Charge::Paid,
    committee_projects: CommitteeProjects = CommitteeProjects::FundedBy(crate::year::COMMITTEE_ID),

    empty_selection: IfEmpty = IfEmpty::Printed,
    empty_committee: IfEmpty = IfEmpty::Printed,
    /// Of the funders, the funded projects and the available ones.
    empty_headings: [IfEmpty; 3] = [IfEmpty::Printed; 3],
    selection_ids: Order = Order::LowestId,
    committee_ids: Order = Order::LowestId,
    row_ids: Order = Order::LowestId,
    row_projects: RowProjects = RowProjects::Funded,
    row_money: Money = Money::Residual,
    funders_listed: FundersListed = FundersListed::Registered,
    funder_rows: Order = Order::AsListed,
    funded_rows: Order = Order::AsListed,
    available_rows: Order = Order::AsListed,
    /// In bytes.
    longest_name: usize = usize::MAX,
    last_event: LastEvent = LastEvent::Once,
    final_report: FinalReport = FinalReport::AfterCommittee,
}

/// Declares enums of plain choices.
macro_rules! readings {
    ($($(#[$doc:meta])* $name:ident $variants:tt)*) => {
        $($(#[$doc])* #[derive(Clone, Copy, Debug, PartialEq)] pub enum $name $variants)*
    };
}

readings! {
    Refund { Times(i64), ToFirstFunder, RestoresFirstBudget }
    Withdrawal { Removes, IgnoredIfFunded, IgnoredIfAvailable, MakesAvailable, RemovesFunderToo }
    /// What a removal leaves in a list.
    Gap { Closes, FilledByLast }
    /// What becomes of a cancelled funder's projects.
    Release { InPlace, Vanish, StayFunded, GoLast(Order), GoFirst(Order), OnlyOne, WithWithdrawn, WithEveryones }

    Chooser { Funder, Committee }
    /// `WithoutFirst` skips the project that comes first in that order.
    Offer { Available, WithWithdrawn, WithFunded, WithoutFree, WithoutFirst(Order) }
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

    Pool { Residuals, FirstBudgets, LastFunder, WithCancelled(Money), TakenFromFunders }
    /// With `NotReset`, what one start picks stays taken for the next, in that order of starts.
    Starts { Affordable, Any, OnlyFirst(Order), WithoutFirst(Order), NotReset(Order) }
    /// What the committee's next pick has the most of.
    Merit { Sum, LeastDistance, GreatestDistance, DistanceToLast, DistanceToStart, Nearness }
    /// When the committee stops picking.
    LastPick { NoneFits, BestDoesNotFit, SumsAreZero }
    /// What the winning set has the most of. `Path` adds the distances from each pick to the next, and
    /// `Star` those from the start.
    Score { Diversity, Size, Spending, LastSum, Path, Star, SumOfMerits, Sameness }
    CommitteeProjects { FundedBy(i64), StayAvailable, ListedLast(Order) }

    IfEmpty { Printed, Omitted }
    RowProjects { Funded, WithWithdrawn }
    FundersListed { Registered, WithCancelled(Money), WithCommittee }
    LastEvent { Once, ReportTwice, SelectionTwice, Twice }
    FinalReport { AfterCommittee, BeforeCommittee, Missing }
    /// `AsListed` is the program's own list, which a release may have reordered.
    Order { LowestId, HighestId, IdAsText, Oldest, Newest, FirstChosen, LastChosen, AsListed, Reversed }
}

impl Fit {
    /// What a total, and what one project, must leave over.
    pub fn margins(self) -> (i64, i64) {
        let is = |fit| i64::from(self == fit || self == Self::BothBelow);
        (is(Self::TotalBelow), is(Self::EachBelow))
    }
}

impl Distance {
    pub const WEIGHTS: [i64; 4] = {
        let [category, isee, start, end] = Profile::WEIGHTS;
        [category as i64, isee as i64, start as i64, end as i64]
    };

    #[inline]
    pub fn between(self, a: Profile, b: Profile) -> i64 {
        let [a, b] = [a, b].map(|profile| profile.coordinates().map(i64::from));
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
    pub fn distance_of(&self, chooser: Chooser) -> Distance {
        if self.distance_only_of.is_none_or(|only| only == chooser) {
            self.distance
        } else {
            RIGHT.distance
        }
    }

    /// Whether the committee, given its offer and its pool, chooses as it should.
    pub fn has_right_heuristic(&self) -> bool {
        let Self {
            committee_fit,
            starts,
            pick,
            pick_tie,
            last_pick,
            score,
            least_score,
            start_tie,
            ..
        } = *self;
        let own = Self {
            committee_fit,
            starts,
            pick,
            pick_tie,
            last_pick,
            score,
            least_score,
            start_tie,
            ..RIGHT
        };
        own == RIGHT && self.distance_of(Chooser::Committee) == RIGHT.distance
    }

    /// The figures that tell one variant of a misreading from another.
    pub fn details(&self) -> Vec<String> {
        let mut details = Vec::new();
        if let Distance::Weighted(weights) = self.distance {
            let names = ["the category", "the ISEE", "the start", "the end"];
            for axis in (0..4).filter(|&axis| weights[axis] != Distance::WEIGHTS[axis]) {
                details.push(format!("a weight of {} for {}", weights[axis], names[axis]));
            }
        }
        if let (Preference::From(base), true) =
            (self.preference, self.preference != RIGHT.preference)
        {
            details.push(format!("a preference of {base} minus the distance"));
        }
        details.extend(self.distance_only_of.map(|chooser| match chooser {
            Chooser::Funder => "the right distance for the committee".to_owned(),
            Chooser::Committee => "the right preferences for the funders".to_owned(),
        }));
        if self.longest_name != RIGHT.longest_name {
            details.push(format!("names cut at {} bytes", self.longest_name));
        }
        details
    }
}
