//! The codes of the judge's findings and notes, for `explain` and the manual.

pub const FINDINGS: [(&str, &str); 21] = [
    ("not-optimal", "A selection has a lower total preference than is possible."),
    ("wrong-committee", "The committee's set is not the heuristic's, be it worse or better."),
    ("over-budget", "A set costs more than there is to spend."),
    ("unavailable-project", "A set has a project that is funded, withdrawn or not yet proposed."),
    ("repeated-project", "A set has the same project twice."),
    ("wrong-order", "The set is right, but its ids do not ascend."),
    ("wrong-residual", "A residual is not the budget less what was spent."),
    ("wrong-funder", "A selection's line names another funder than the event does."),
    ("wrong-wording", "A word, a capital, a mark or a number's spelling differs."),
    ("missing-line", "A selection, the committee or a whole report was not printed."),
    ("extra-line", "A selection, a committee or a report was printed that no event asks for."),
    ("unreadable-line", "Something else stands where a selection or the committee belongs."),
    ("missing-row", "A report lacks a row or a heading."),
    ("extra-row", "A report has a row too many."),
    ("misplaced-row", "A row is out of order, or under the wrong heading."),
    ("wrong-field", "A row of a report has a wrong field."),
    ("stray-text", "The output has text that is no part of a transcript."),
    ("cut-short", "The output ends too early."),
    ("extra-output", "The output goes on past the final report."),
    ("unreadable", "The output is not text."),
    ("differs", "The output is wrong in a way that has no other code."),
];

pub const NOTES: [(&str, &str); 8] = [
    ("tie", "A selection is optimal, but not `run`'s. It is a finding under `--exact`."),
    ("spacing", "A line has extra or unusual spaces. It is a finding under `--strict`."),
    ("blank-lines", "The output has blank lines. It is a finding under `--strict`."),
    ("encoding", "The output is not plain UTF-8, which never counts."),
    ("no-final-newline", "The last line has no line end, which never counts."),
    ("consequences", "Later differences that the findings may explain were only counted."),
    ("no-cause-sought", "The year or the output is too large to look for a cause."),
    ("not-judged", "The output is wrong, and its rest was not looked at."),
];
