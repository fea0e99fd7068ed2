//! The table, the example and the advice of `stress` tell one story.

use serde_json::Value;

use crate::c_programs::class::lists;
use crate::harness::{Desk, assert_has};

/// Each token of `lists.c`, with what a mutant has in its place.
const SWAPS: [(&str, &str); 8] = [
    (" <= ", " < "),
    (" > ", " >= "),
    (" += ", " = "),
    (" -= ", " += "),
    (" + ", " - "),
    (" == ", " != "),
    ("at[2]", "at[3]"),
    (" = 0", " = 1"),
];

fn mutants() -> Vec<String> {
    let right = lists("");
    let mut mutants = Vec::new();
    for (token, other) in SWAPS {
        for (at, _) in right.match_indices(token) {
            let line = right[..at].rsplit('\n').next().unwrap();
            if !line.contains("M(") {
                mutants.push([&right[..at], other, &right[at + token.len()..]].concat());
            }
        }
    }
    mutants
}

fn between<'a>(text: &'a str, opening: &str, closing: &str) -> Option<&'a str> {
    Some(text.split_once(opening)?.1.split_once(closing)?.0)
}

/// The part that prints the first wrong line of this program on this input.
fn part_of_first_wrong_line(desk: &Desk, input: &str) -> Option<&'static str> {
    desk.write("small.txt", input);
    let output = desk
        .shell("cc -w main.c && timeout 2 ./a.out small.txt")
        .stdout;
    let judged: Value =
        serde_json::from_str(&desk.pipe(&output, "diff --format json small.txt -").stdout).unwrap();
    let number = judged["findings"][0]["transcript_line"].as_u64()?;
    let line = output.lines().nth(number as usize - 1)?;
    Some(match line.split(' ').next() {
        Some("Ente") => "selection",
        Some("Comitato") => "committee",
        _ => "report",
    })
}

#[test]
#[ignore = "slow"]
fn the_table_the_example_and_the_advice_name_the_same_part() {
    let mut told_of_a_part = 0;
    for source in mutants().into_iter().step_by(2) {
        let desk = Desk::new().with("main.c", &source);
        let ran = desk.run("stress main.c --tries 0 --timeout 0.5 --shrink-seconds 1");
        if ran.code == 0 || ran.stderr.contains("does not build") {
            continue;
        }
        let told = ran.stderr.replace('\n', " ");
        let mut table: Vec<Vec<&str>> = ran
            .stderr
            .lines()
            .take(7)
            .map(|line| line.split([' ', ':']).collect())
            .collect();
        table
            .iter_mut()
            .for_each(|words| words.retain(|word| !word.is_empty()));
        let first_wrong = table
            .iter()
            .find(|words| words[1] == "wrong")
            .map(|words| words[0]);
        // A memory error goes before the first wrong part.
        let has_a_memory_error = ["has a memory error", "reads memory that it never set"]
            .iter()
            .any(|words| told.contains(&format!("Mend this first: the program {words}")));
        if let Some(introduced) = between(&told, "fails in `", "`") {
            let is_wrong = table
                .iter()
                .any(|words| words[..2] == [introduced, "wrong"]);
            assert!(
                Some(introduced) == first_wrong || (is_wrong && has_a_memory_error),
                "{told}"
            );
        } else {
            assert!(
                matches!(first_wrong, None | Some("size")) || has_a_memory_error,
                "{told}"
            );
        }
        if first_wrong.is_some() {
            told_of_a_part += 1;
        } else if !told.contains("answers differently")
            && let Some(part) = part_of_first_wrong_line(&desk, &ran.stdout)
        {
            assert!(!table.contains(&vec![part, "right"]), "{told}");
        }
    }
    assert!(told_of_a_part > 0);
}

#[test]
#[ignore = "slow"]
fn a_table_that_breaks_as_it_grows_is_a_matter_of_size() {
    let append = "if (!strcmp(word, \"proposta\")) append";
    let forgetful = format!(
        "static int seen; if (!strcmp(word, \"proposta\") && ++seen == 52) continue;\n{append}"
    );
    let desk = Desk::new().with("main.c", lists("").replace(append, &forgetful));
    let told = desk.run("stress main.c --no-sanitize").stderr;
    assert_eq!(told.matches("  wrong: ").count(), 1, "{told}");
    assert_has(&told, "size          wrong");
    assert_has(&told.replace('\n', " "), "only on larger inputs");
}

#[test]
#[ignore = "slow"]
fn one_mistake_is_told_as_one() {
    let reading = "while (fgets(line, M(line_of_100) ? 100 : sizeof line, file)) {";
    // The text of `lists.c`, what replaces it, what `stress` says, and what it does not say.
    let edits = [
        (
            "1524 - distance",
            "1526 - distance",
            "selection     wrong",
            " and wrong-",
        ),
        ("M(line_of_100) ? 100", "1 ? 60", "long", "Mend `report`"),
        (
            reading,
            "while (!feof(file)) {\nfgets(line, sizeof line, file);",
            "cause[last-event-read-twice]",
            "again",
        ),
        (
            "qsort(offer, count",
            "pool -= pool > 0;\nqsort(offer, count",
            "Mend this first: the program prints a wrong residual for the committee",
            "exact-fit",
        ),
        (
            "printf(\" budget residuo %d\\n\", pool)",
            "printf(best_size ? \" budget residuo %d\\n\" : \"  budget residuo %d\\n\", pool)",
            "--strict",
            "Mend",
        ),
        ("!M(keeps_a_freed_funder)", "0", "freed", "larger inputs"),
        (
            "M(taken_never_cleared)",
            "1",
            "never set",
            "happened to be right",
        ),
        (
            "M(at_most_256_chosen)",
            "1",
            "writes past the end of `few`",
            "sets no bound",
        ),
        (
            "finanzia\", f->id);",
            "finanzia\", f->id);\nset = projects_of(f, &size);",
            "not available",
            "can pay for",
        ),
    ];
    for (right, wrong, said, not_said) in edits {
        assert!(lists("").contains(right), "{right}");
        let source = lists("").replace(right, wrong);
        let desk = Desk::new().with("main.c", source);
        let told = desk
            .run("stress main.c --tries 0 --shrink-seconds 2")
            .stderr
            .replace('\n', " ");
        assert_has(&told, said);
        assert!(!told.contains(not_said), "{told}");
    }
}
