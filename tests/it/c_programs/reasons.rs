//! What `stress` and `grade` say of a program that is unusual, slow, or comes to a bad end.

use serde_json::Value;

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, assert_has};

const LAST_LINE: &str = "return M(returns_1);";
const TIES_TO_THE_HIGHEST: (&str, &str) = ("if (sum > top)", "if (sum >= top)");

fn edited(edits: &[(&str, &str)]) -> String {
    let mut source = lists("");
    for (right, wrong) in edits {
        assert!(source.contains(right), "{right}");
        source = source.replace(right, wrong);
    }
    source
}

/// Its row, on the suite without its large cases.
fn row_of(edits: &[(&str, &str)], flags: &str) -> Value {
    let desk = Desk::new().with("main.c", edited(edits));
    let cases = "finanziamenti generate --suite cases 2>&1 && rm cases/size-*";
    assert_eq!(desk.shell(cases).code, 0);
    let command = format!("grade main.c --cases cases --format json {flags}");
    desk.run(&command).json(1)["submissions"][0].take()
}

fn verdicts(row: &Value) -> String {
    let parts = row["parts"].as_array().unwrap().iter();
    let verdicts: Vec<&str> = parts
        .map(|part| part["verdict"].as_str().unwrap())
        .collect();
    verdicts.join(" ")
}

fn reason(row: &Value) -> &str {
    row["reason"].as_str().unwrap()
}

#[test]
fn a_mark_asks_only_for_the_spelling_of_the_course() {
    let picky = "if (line[0] < 'a' || strstr(line, \" +\") || strchr(line, '\\t')) abort();\n if (M(last_character_cut))";
    let desk = Desk::new().with("main.c", edited(&[("if (M(last_character_cut))", picky)]));
    let grades = desk.run("grade main.c --format json").json(0);
    assert_eq!(reason(&grades["submissions"][0]), "");
    let told = desk.run("stress main.c --no-sanitize").err(0);
    assert_has(
        &told.replace('\n', " "),
        "blank lines, or extra spaces, or tabs",
    );
}

#[test]
fn a_committee_that_funds_nothing_is_given_no_cause() {
    let row = row_of(&[("if (diversity > top)", "if (diversity < top)")], "");
    assert_eq!(reason(&row), "prints a wrong set for the committee");
    assert_eq!(row["causes"], serde_json::json!([]));
}

#[test]
#[ignore = "slow"]
fn a_crash_comes_first_in_the_reason_and_no_cause_is_then_whole() {
    let twice =
        "{ char *volatile p = (char *)malloc(9); fflush(stdout); free(p); free(p); } return 0;";
    let edits = [(LAST_LINE, twice), TIES_TO_THE_HIGHEST];
    let row = row_of(&edits, "");
    let (crash, tie) = reason(&row).split_once("); ").unwrap();
    assert_has(crash, "has a memory error (main.c:");
    assert_has(crash, "had freed already");
    assert_eq!(
        tie,
        "breaks a tie between the committee's picks for the highest id; crashes on 40 cases"
    );
    assert_eq!(row["causes"][0]["whole"], false);

    // The example of the committee is of the committee, and not of the crash.
    let desk = Desk::new().with("main.c", edited(&edits));
    assert_eq!(desk.run("grade main.c --feedback pages").code, 1);
    assert_has(&desk.read("pages/main.c/input-committee.txt"), "proposta");
    let told = desk.run("stress main.c").stderr.replace('\n', " ");
    assert_has(&told, "Mend this first: the program has a memory error");
    assert!(told.ends_with("what is left in `committee`. "), "{told}");
}

#[test]
#[ignore = "slow"]
fn each_bad_end_has_its_own_words() {
    let select = "Party **offer = projects_of(NULL, &count);\n    size_t";
    let before_selecting = |statement: &str| format!("{statement} {select}");
    for (right, wrong, said) in [
        (
            LAST_LINE,
            "return 3;".to_owned(),
            "ends with exit code 3 on 2 cases, though its output is right",
        ),
        (
            select,
            before_selecting("abort();"),
            "crashes on inputs with `selezione`",
        ),
        (
            select,
            before_selecting("for (;;);"),
            "does not finish in time",
        ),
        (
            select,
            before_selecting("for (;;) puts(\"Enti\");"),
            "prints without end",
        ),
        (
            "    while (fgets",
            "freopen(\"esito.out\", \"w\", stdout); while (fgets".to_owned(),
            "prints into the file `esito.out`",
        ),
    ] {
        let desk = Desk::new()
            .with("main.c", edited(&[(right, &wrong)]))
            .with("cases/a.txt", ASSIGNMENT)
            .with("cases/b.txt", "stampa\n");
        let sheet = desk
            .run("grade main.c --cases cases --timeout 0.5 --format marks")
            .out(1);
        assert!(sheet.lines().next().unwrap().ends_with(";notes;reason"));
        let mut rows = csv::ReaderBuilder::new()
            .delimiter(b';')
            .from_reader(sheet.as_bytes());
        let row = rows.records().next().unwrap().unwrap();
        assert_has(&row[row.len() - 1], said);
    }
}

#[test]
#[ignore = "slow"]
fn a_part_is_not_right_unseen_nor_wrong_for_a_debugging_line() {
    let junk = row_of(
        &[("    while (fgets", "puts(\"7 8\"); return 0; while (fgets")],
        "",
    );
    assert!(!verdicts(&junk).contains("right"), "{junk}");
    let append = "if (!strcmp(word, \"proposta\")) append";
    for keywords in ["proposta", "proposta registrazione"] {
        let echo = format!(
            "if (strstr(\"{keywords}\", word)) fputs(line + strlen(word) + 1, stdout);\n {append}"
        );
        let row = row_of(&[(append, &echo)], "");
        assert_eq!(verdicts(&row).rfind("wrong"), Some(0), "{row}");
        assert!(!reason(&row).contains(';'), "{row}");
    }
}

#[test]
#[ignore = "slow"]
fn endless_reports_are_not_told_as_an_unfinished_one() {
    let endless = "    for (;;) report();\n    conclude();";
    let row = row_of(&[("    conclude();", endless)], "");
    assert_has(reason(&row), "prints without end");
    for untrue in ["before it completes", "lacks"] {
        assert!(!row.to_string().contains(untrue), "{}", row["parts"]);
    }
}

#[test]
#[ignore = "slow"]
fn size_is_not_blamed_for_a_loop_that_small_inputs_have_too() {
    let endless = "    for (;;) report();\n    conclude();";
    let desk = Desk::new().with("main.c", edited(&[("    conclude();", endless)]));
    let grades = desk.run("grade main.c --format json").json(1);
    let row = &grades["submissions"][0];
    assert!(verdicts(row).ends_with("wrong unknown"), "{}", row["parts"]);
}

#[test]
#[ignore = "slow"]
fn a_mistake_of_size_hides_no_small_case_that_fails() {
    let edits = [
        ("M(at_most_1000_funders)", "1"),
        (
            "if (funded) printf(",
            "if (funded && p->funder->id) printf(",
        ),
    ];
    let desk = Desk::new().with("main.c", edited(&edits));
    let grades = desk
        .run("grade main.c --format json --feedback pages")
        .json(1);
    let told = reason(&grades["submissions"][0]);
    assert_has(told, "on large inputs");
    assert_has(told, "prints a wrong funder in a project's row on the case");
    assert_has(&desk.read("pages/main.c/input-2.txt"), "registrazione 0 ");
}

#[test]
fn memory_that_was_never_set_is_named_and_no_rule_is_blamed() {
    let row = row_of(&[("M(taken_never_cleared)", "1")], "");
    assert_has(reason(&row), "reads memory that it never set");
    assert!(!verdicts(&row).contains("wrong"), "{row}");
    assert_eq!(row["causes"], serde_json::json!([]));
}

#[test]
#[ignore = "slow"]
fn with_no_cause_only_the_wrong_line_is_named() {
    let row = row_of(
        &[(
            "if (diversity > top) top = diversity,",
            "if (diversity > top) top = 0,",
        )],
        "",
    );
    assert_eq!(reason(&row), "prints a wrong set for the committee");
    let row = row_of(&[("\"Ente %d finanzia\"", "\"Ente %d finanza\"")], "");
    assert_has(reason(&row), "`finanza` should be `finanzia`");
}

#[test]
fn a_case_that_is_nearly_in_time_is_to_confirm_and_no_part_is_wrong_for_it() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    desk.script(
        "slow",
        "grep -q Progetto10 \"$1\" && sleep 1.4; exec \"$SOLUTION\" \"$1\"",
    );
    let grades = desk
        .run("grade slow --unconfined --cases cases --timeout 1 --format json")
        .json(1);
    let row = &grades["submissions"][0];
    assert_has(
        &row["confirm"].to_string(),
        "right there within twice the limit",
    );
    assert_eq!(reason(row), "does not finish in time on the case a");
    assert!(
        !verdicts(row).rsplit_once(' ').unwrap().0.contains("wrong"),
        "{row}"
    );
}

#[test]
fn the_parts_are_unknown_once_their_time_is_spent() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    desk.script("sleepy", "sleep 0.4; exec \"$SOLUTION\" \"$1\"");
    let grades = desk
        .run("grade sleepy --unconfined --cases cases --timeout 1 --jobs 8 --format json")
        .json(0);
    let verdicts = verdicts(&grades["submissions"][0]);
    assert!(
        !verdicts.contains("wrong") && verdicts.ends_with("unknown unknown"),
        "{verdicts}"
    );
}

#[test]
fn explain_knows_the_parts() {
    let text = Desk::new().run("explain committee").out(0);
    assert!(text.starts_with("committee (part)"));
    assert_has(&text, "pick-tie-by-proposal");
    assert_has(&Desk::new().run("explain wording").out(0), "stray-text: ");
    assert_has(&Desk::new().run("explain size").out(0), "out-of-bounds: ");
}
