//! Every code that users meet, with its name and its kind. Its text is in the manual.

use super::manual::{CodeKind, ManualEntry};

/// Declares an enum of codes, from a line `Variant: "name", CodeKind;` for each.
macro_rules! codes {
    ($(#[$doc:meta])* $codes:ident { $($code:ident: $name:literal, $kind:ident;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $codes {
            $(#[serde(rename = $name)] $code,)*
        }

        impl $codes {
            pub const ALL: &[Self] = &[$(Self::$code,)*];

            pub fn entry(self) -> ManualEntry {
                match self {
                    $(Self::$code => ManualEntry { name: $name, kind: CodeKind::$kind },)*
                }
            }

            pub fn name(self) -> &'static str {
                self.entry().name
            }
        }
    };
}

codes! {
    /// What a message of the checker, the diff or a sanitizer is about.
    Code {
        NotAnEventFile: "not-an-event-file", Error;
        LineTooLong: "line-too-long", Error;
        ControlCharacter: "control-character", Error;
        HtmlSpace: "html-space", Error;
        UnknownKeyword: "unknown-keyword", Error;
        HeaderRow: "header-row", Error;
        MissingField: "missing-field", Error;
        ExtraField: "extra-field", Error;
        TwoEvents: "two-events", Error;
        NameWithSpace: "name-with-space", Error;
        NameTooLong: "name-too-long", Error;
        NotANumber: "not-a-number", Error;
        CalendarDate: "calendar-date", Error;
        OutOfRange: "out-of-range", Error;
        ReservedId: "reserved-id", Error;
        DuplicateId: "duplicate-id", Error;
        UnknownId: "unknown-id", Error;
        WrongKindOfId: "wrong-kind-of-id", Error;
        UsedTooEarly: "used-too-early", Error;
        UsedAfterRemoval: "used-after-removal", Error;
        RemovedTwice: "removed-twice", Error;

        StartAfterEnd: "start-after-end", Warning;
        NamePunctuation: "name-punctuation", Warning;
        NegativeId: "negative-id", Warning;
        LargeNumber: "large-number", Warning;
        LargePool: "large-pool", Warning;
        NoEvents: "no-events", Warning;
        ByteOrderMark: "byte-order-mark", Warning;
        Utf16: "utf-16", Warning;
        Windows1252: "windows-1252", Warning;
        LoneCr: "lone-cr", Warning;
        CtrlZ: "ctrl-z", Warning;
        OddSpace: "odd-space", Warning;
        KeywordCase: "keyword-case", Warning;
        Comment: "comment", Warning;
        SpreadsheetRow: "spreadsheet-row", Warning;

        NotOptimal: "not-optimal", Finding;
        WrongCommittee: "wrong-committee", Finding;
        OverBudget: "over-budget", Finding;
        UnavailableProject: "unavailable-project", Finding;
        RepeatedProject: "repeated-project", Finding;
        WrongOrder: "wrong-order", Finding;
        WrongResidual: "wrong-residual", Finding;
        WrongFunder: "wrong-funder", Finding;
        WrongWording: "wrong-wording", Finding;
        MissingLine: "missing-line", Finding;
        ExtraLine: "extra-line", Finding;
        MisplacedLine: "misplaced-line", Finding;
        UnreadableLine: "unreadable-line", Finding;
        MissingRow: "missing-row", Finding;
        ExtraRow: "extra-row", Finding;
        MisplacedRow: "misplaced-row", Finding;
        WrongField: "wrong-field", Finding;
        StrayText: "stray-text", Finding;
        CutShort: "cut-short", Finding;
        ExtraOutput: "extra-output", Finding;
        OtherInput: "other-input", Finding;
        MisreadAccents: "code-page", Finding;
        Unreadable: "unreadable", Finding;
        Differs: "differs", Finding;

        Tie: "tie", Note;
        Spacing: "spacing", Note;
        BlankLines: "blank-lines", Note;
        Encoding: "encoding", Note;
        NoFinalNewline: "no-final-newline", Note;
        Consequences: "consequences", Note;
        NoCause: "no-cause", Note;
        NoCauseSought: "no-cause-sought", Note;
        NotJudged: "not-judged", Note;

        OutOfBounds: "out-of-bounds", Memory;
        UseAfterFree: "use-after-free", Memory;
        DoubleFree: "double-free", Memory;
        InvalidFree: "invalid-free", Memory;
        DanglingPointer: "dangling-pointer", Memory;
        NullPointer: "null-pointer", Memory;
        InvalidPointer: "invalid-pointer", Memory;
        NeverSet: "never-set", Memory;
        StackOverflow: "stack-overflow", Memory;
        BadSize: "bad-size", Memory;
        Overlap: "overlap", Memory;
        Overflow: "overflow", Memory;
        DivisionByZero: "division-by-zero", Memory;
        UndefinedBehaviour: "undefined-behaviour", Memory;
    }
}

codes! {
    /// A usual way of misreading the assignment.
    CauseCode {
        NoRefund: "no-refund", Cause;
        RefundToFirstFunder: "refund-to-first-funder", Cause;
        WrongRefund: "wrong-refund", Cause;
        FundedCannotBeWithdrawn: "funded-cannot-be-withdrawn", Cause;
        AvailableCannotBeWithdrawn: "available-cannot-be-withdrawn", Cause;
        WithdrawnBecomesAvailable: "withdrawn-becomes-available", Cause;
        SelectsWithdrawn: "selects-withdrawn", Cause;
        WithdrawnStillListed: "withdrawn-still-listed", Cause;
        OneNumberingForBoth: "one-numbering-for-both", Cause;
        LastProjectFillsTheGap: "last-project-fills-the-gap", Cause;
        NoRelease: "no-release", Cause;
        CancelledStillFunds: "cancelled-still-funds", Cause;
        ReleasesOnlyOne: "releases-only-one", Cause;
        ReleasedGoLast: "released-go-last", Cause;
        ReleasedGoFirst: "released-go-first", Cause;
        ReleaseRevivesWithdrawn: "release-revives-withdrawn", Cause;
        ReleaseFreesAll: "release-frees-all", Cause;
        CancelledStillListed: "cancelled-still-listed", Cause;
        LastFunderFillsTheGap: "last-funder-fills-the-gap", Cause;
        PoolIncludesCancelled: "pool-includes-cancelled", Cause;
        GreedyByRatio: "greedy-by-ratio", Cause;
        GreedyByPreference: "greedy-by-preference", Cause;
        GreedyByBudget: "greedy-by-budget", Cause;
        GreedyInOrder: "greedy-in-order", Cause;
        ExactFitRefused: "exact-fit-refused", Cause;
        SelectsWithFirstBudget: "selects-with-first-budget", Cause;
        SelectionNotCharged: "selection-not-charged", Cause;
        SelectsFromOtherFunders: "selects-from-other-funders", Cause;
        FreeProjectsMissed: "free-projects-missed", Cause;
        FirstProjectMissed: "first-project-missed", Cause;
        LastProjectMissed: "last-project-missed", Cause;
        DistanceMaximised: "distance-maximised", Cause;
        WrongCategoryWeight: "wrong-category-weight", Cause;
        WrongIseeWeight: "wrong-isee-weight", Cause;
        WrongDayWeight: "wrong-day-weight", Cause;
        NoWeights: "no-weights", Cause;
        WeightsSwapped: "weights-swapped", Cause;
        NoAbsoluteValue: "no-absolute-value", Cause;
        DatesCrossed: "dates-crossed", Cause;
        WrongPreferenceBase: "wrong-preference-base", Cause;
        PoolOfFirstBudgets: "pool-of-first-budgets", Cause;
        PoolOfLastFunder: "pool-of-last-funder", Cause;
        PoolingEmptiesFunders: "pooling-empties-funders", Cause;
        PickTieToHighestId: "pick-tie-to-highest-id", Cause;
        PickTieByProposal: "pick-tie-by-proposal", Cause;
        StartTieToHighestId: "start-tie-to-highest-id", Cause;
        StartTieByProposal: "start-tie-by-proposal", Cause;
        AllTiesToHighestId: "all-ties-to-highest-id", Cause;
        AllTiesByProposal: "all-ties-by-proposal", Cause;
        SumOf0Ignored: "sum-of-0-ignored", Cause;
        CommitteeExactFitRefused: "committee-exact-fit-refused", Cause;
        StopsAtFirstTooDear: "stops-at-first-too-dear", Cause;
        OneDistanceForTheSum: "one-distance-for-the-sum", Cause;
        DistanceToLastPick: "distance-to-last-pick", Cause;
        DistanceToStart: "distance-to-start", Cause;
        PicksNearest: "picks-nearest", Cause;
        StartNeedNotFit: "start-need-not-fit", Cause;
        OnlyOneStart: "only-one-start", Cause;
        OneStartSkipped: "one-start-skipped", Cause;
        StartNotReset: "start-not-reset", Cause;
        Diversity0CannotWin: "diversity-0-cannot-win", Cause;
        LargestSetWins: "largest-set-wins", Cause;
        DiversityOfSomePairs: "diversity-of-some-pairs", Cause;
        LeastDiverseWins: "least-diverse-wins", Cause;
        CommitteeTakesFunded: "committee-takes-funded", Cause;
        CommitteeNotCharged: "committee-not-charged", Cause;
        CommitteeProjectsStayAvailable: "committee-projects-stay-available", Cause;
        IdsSortedAsText: "ids-sorted-as-text", Cause;
        IdsDescending: "ids-descending", Cause;
        SelectionIdsUnsorted: "selection-ids-unsorted", Cause;
        ReportIdsUnsorted: "report-ids-unsorted", Cause;
        CommitteeIdsUnsorted: "committee-ids-unsorted", Cause;
        ProjectsSortedById: "projects-sorted-by-id", Cause;
        ProjectsNewestFirst: "projects-newest-first", Cause;
        ProjectsInFundingOrder: "projects-in-funding-order", Cause;
        CommitteeProjectsLast: "committee-projects-last", Cause;
        FundersSortedById: "funders-sorted-by-id", Cause;
        FundersNewestFirst: "funders-newest-first", Cause;
        EmptyChoiceNotPrinted: "empty-choice-not-printed", Cause;
        EmptyHeadingLeftOut: "empty-heading-left-out", Cause;
        NoFinalReport: "no-final-report", Cause;
        ReportBeforeCommittee: "report-before-committee", Cause;
        LastEventReadTwice: "last-event-read-twice", Cause;
        ReportShowsFirstBudget: "report-shows-first-budget", Cause;
        WrongCommitteeId: "wrong-committee-id", Cause;
        CommitteeListedAsFunder: "committee-listed-as-funder", Cause;
        NameCutShort: "name-cut-short", Cause;
    }
}

impl CauseCode {
    /// The words that complete "a program that…", such as "has no weights".
    pub fn behaviour(self) -> &'static str {
        self.entry().bold_words()
    }

    /// The rule of the assignment that such a program breaks.
    pub fn rule(self) -> &'static str {
        self.entry().quoted_line()
    }
}

/// Every code, in the order in which `explain` lists them.
pub fn all_entries() -> Vec<ManualEntry> {
    let mut entries = Vec::new();
    for code in Code::ALL {
        entries.push(code.entry());
    }
    for code in CauseCode::ALL {
        entries.push(code.entry());
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::PAGES;

    #[test]
    fn the_manual_has_one_section_for_each_code() {
        let lines = PAGES.iter().flat_map(|page| page.lines());
        let mut in_the_manual: Vec<&str> = lines.filter(|line| line.starts_with("## ")).collect();
        let mut in_the_code: Vec<String> = all_entries()
            .into_iter()
            .map(ManualEntry::heading)
            .collect();
        in_the_manual.sort_unstable();
        in_the_code.sort_unstable();
        assert_eq!(in_the_code, in_the_manual);
    }

    #[test]
    fn the_manual_marks_the_words_that_messages_use() {
        for code in CauseCode::ALL {
            assert_ne!(code.behaviour(), "", "{code:?}");
            assert_ne!(code.rule(), "", "{code:?}");
        }
        assert_eq!(
            CauseCode::NoRefund.behaviour(),
            "does not refund the funder on `ritiro`"
        );
        assert!(CauseCode::NoRefund.rule().starts_with("When a funded"));
    }
}
