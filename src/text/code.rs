//! Every code that users meet. Its text is written once, in the manual, and `explain` prints it from there.

use std::fmt;
use std::sync::LazyLock;

/// Each has a section for each code, under `## name (kind)`.
pub const PAGES: [&str; 3] = [
    include_str!("../../docs/rules.md"),
    include_str!("../../docs/findings.md"),
    include_str!("../../docs/causes.md"),
];

macro_rules! codes {
    ($($code:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($code),* }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code),*];
        }
    };
}

// In the order of the pages, which a test checks.
codes! {
    NotAnEventFile LineTooLong ControlCharacter HtmlSpace UnknownKeyword HeaderRow MissingField ExtraField
    TwoEvents NameWithSpace NameTooLong NotANumber CalendarDate OutOfRange ReservedId DuplicateId UnknownId
    WrongKindOfId UsedTooEarly UsedAfterRemoval RemovedTwice StartAfterEnd NamePunctuation NegativeId
    LargeNumber LargePool NoEvents ByteOrderMark Utf16 Windows1252 LoneCr CtrlZ OddSpace KeywordCase Comment
    SpreadsheetRow

    NotOptimal WrongCommittee OverBudget UnavailableProject RepeatedProject WrongOrder WrongResidual
    WrongFunder WrongWording MissingLine ExtraLine UnreadableLine MissingRow ExtraRow MisplacedRow WrongField
    StrayText CutShort ExtraOutput Unreadable Differs Tie Spacing BlankLines Encoding NoFinalNewline
    Consequences NoCauseSought NotJudged OutOfBounds UseAfterFree DoubleFree InvalidFree DanglingPointer
    NullPointer InvalidPointer NeverSet StackOverflow BadSize Overlap Overflow DivisionByZero
    UndefinedBehaviour

    NoRefund RefundToFirstFunder WrongRefund FundedCannotBeWithdrawn AvailableCannotBeWithdrawn
    WithdrawnBecomesAvailable SelectsWithdrawn WithdrawnStillListed OneNumberingForBoth LastProjectFillsTheGap
    NoRelease CancelledStillFunds ReleasesOnlyOne ReleasedGoLast ReleasedGoFirst ReleaseRevivesWithdrawn
    ReleaseFreesAll CancelledStillListed LastFunderFillsTheGap PoolIncludesCancelled GreedyByRatio
    GreedyByPreference GreedyByBudget GreedyInOrder ExactFitRefused SelectsWithFirstBudget SelectionNotCharged
    SelectsFromOtherFunders FreeProjectsMissed FirstProjectMissed LastProjectMissed DistanceMaximised
    WrongCategoryWeight WrongIseeWeight WrongDayWeight NoWeights WeightsSwapped NoAbsoluteValue DatesCrossed
    WrongPreferenceBase PoolOfFirstBudgets PoolOfLastFunder PoolingEmptiesFunders PickTieToHighestId
    PickTieByProposal StartTieToHighestId StartTieByProposal AllTiesToHighestId AllTiesByProposal
    SumOf0Ignored CommitteeExactFitRefused StopsAtFirstTooDear OneDistanceForTheSum DistanceToLastPick
    DistanceToStart PicksNearest StartNeedNotFit OnlyOneStart OneStartSkipped StartNotReset
    Diversity0CannotWin LargestSetWins DiversityOfSomePairs LeastDiverseWins CommitteeTakesFunded
    CommitteeNotCharged CommitteeProjectsStayAvailable IdsSortedAsText IdsDescending SelectionIdsUnsorted
    ReportIdsUnsorted CommitteeIdsUnsorted ProjectsSortedById ProjectsNewestFirst ProjectsInFundingOrder
    CommitteeProjectsLast FundersSortedById FundersNewestFirst EmptyChoiceNotPrinted EmptyHeadingLeftOut
    NoFinalReport ReportBeforeCommittee LastEventReadTwice ReportShowsFirstBudget WrongCommitteeId
    CommitteeListedAsFunder NameCutShort
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Error,
    Warning,
    Finding,
    Note,
    Memory,
    Cause,
}

impl Kind {
    const ALL: [Self; 6] = [
        Self::Error,
        Self::Warning,
        Self::Finding,
        Self::Note,
        Self::Memory,
        Self::Cause,
    ];

    pub fn name(self) -> &'static str {
        ["error", "warning", "finding", "note", "memory", "cause"][self as usize]
    }
}

/// The name, the kind and the text of each code.
static SECTIONS: LazyLock<Vec<(&str, Kind, &str)>> = LazyLock::new(|| {
    let sections = PAGES
        .iter()
        .flat_map(|page| page.split("\n## ").skip(1))
        .filter_map(|section| {
            let (name, rest) = section.split_once(" (")?;
            let (kind, text) = rest.split_once(')')?;
            Some((
                name,
                Kind::ALL.into_iter().find(|known| known.name() == kind)?,
                text.trim_start(),
            ))
        });
    sections.collect()
});

impl Code {
    pub fn name(self) -> &'static str {
        SECTIONS[self as usize].0
    }

    pub fn kind(self) -> Kind {
        SECTIONS[self as usize].1
    }

    pub fn text(self) -> &'static str {
        SECTIONS[self as usize].2
    }

    /// The text's first line.
    pub fn summary(self) -> &'static str {
        self.text().lines().next().unwrap_or_default()
    }

    /// Its second line, if it has one: the reason, or the rule that is broken.
    pub fn reason(self) -> &'static str {
        self.text().lines().nth(1).unwrap_or_default()
    }

    /// For a cause, the words that complete "a program that…".
    pub fn mistake(self) -> &'static str {
        self.summary()
            .trim_start_matches("The program ")
            .trim_end_matches('.')
    }

    /// Its indented lines. For a cause, a year on which it shows.
    #[cfg(test)]
    pub fn example(self) -> String {
        let indented = self
            .text()
            .lines()
            .filter_map(|line| line.strip_prefix("    "));
        indented.flat_map(|line| [line, "\n"]).collect()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl serde::Serialize for Code {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[test]
fn the_codes_are_those_of_the_manual() {
    let in_the_manual: Vec<String> = SECTIONS
        .iter()
        .map(|(name, ..)| name.replace('-', ""))
        .collect();
    let in_the_code: Vec<String> = Code::ALL
        .iter()
        .map(|code| format!("{code:?}").to_lowercase())
        .collect();
    assert_eq!(in_the_code, in_the_manual);
}
