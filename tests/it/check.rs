//! `check` and `explain`.

use serde_json::json;

use crate::harness::{Desk, assert_has};

#[test]
fn the_usual_slips_read_well() {
    let long_name = format!("proposta 1 {} 5 7 1 1 1", "è".repeat(300));
    let slips = [
        "stampa\nprint",
        "stampa\nritiro5",
        "stampa\n5 Orto 120 3 25 90 300\nritiro 5",
        "stampa\nciao",
        "proposta Orto 120 3 25 90 300",
        "proposta 1 Orto 120 3 25 90",
        "selezione",
        "proposta;1;Orto;;3;25;90;300",
        "stampa # fine",
        "proposta 1 Orto 5k sportivo 15.000 2024-07-24 03/04",
        "proposta x1 Orto 1,5 3 €900 29/02 366",
        "proposta 1 Orto -5 3 25 24 luglio 300",
        "ritiro 99999999999999999999",
        "registrazione 1 Banca 1 1 1 1 1\nritiro 1",
        "proposta 1 Città\t日本 5 1 1 1 1\x1b[2J",
        "STAMPA\nSTAMPA\nSTAMPA",
        &long_name,
    ];
    let desk = Desk::new();
    let show = |slip: &str| {
        format!(
            "==== {:.70}\n{}",
            slip.escape_debug().to_string(),
            desk.pipe(slip, "check --strict -").out(1)
        )
    };
    insta::assert_snapshot!(slips.map(show).join("\n"));
}

#[test]
fn short_and_json_count_columns_in_characters() {
    let desk = Desk::new()
        .with("a", "stampa\nproposta 1 Città 5 7 1 1 1\n")
        .with("b", "Stampa\n")
        .with("clean", "stampa\n");
    assert_eq!(
        desk.run("check --format short a clean b").out(1),
        "a:2:20: error[out-of-range]: the category `7` is out of range: expected 1 to 5\n\
         b:1:1: warning[keyword-case]: the keyword `Stampa` has capitals\n"
    );
    let document = desk.run("check --format json a clean b").json(1);
    let summary = |finding: &serde_json::Value| {
        json!([
            finding["file"],
            finding["line"],
            finding["column"],
            finding["severity"],
            finding["code"]
        ])
    };
    let found: Vec<_> = document["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(summary)
        .collect();
    assert_eq!(
        found,
        [
            json!(["a", 2, 20, "error", "out-of-range"]),
            json!(["b", 1, 1, "warning", "keyword-case"])
        ]
    );
    assert_eq!(
        desk.run("check --format json clean").json(0),
        json!({"diagnostics": [], "errors": 0, "warnings": 0, "omitted": 0, "unread": []})
    );
}

#[test]
fn exit_codes() {
    let desk = Desk::new()
        .with("clean", "stampa\n")
        .with("odd", "Stampa\n")
        .with("long", format!("stampa{}", " ".repeat(4091)));
    assert_eq!(desk.run("check clean").out(0), "");
    assert_has(&desk.run("check odd").out(0), "odd: 1 warning\n");
    assert_has(&desk.run("check --strict odd").out(1), "odd: 1 warning\n");
    assert_has(&desk.run("check long").out(2), "the limit is 4096");
    assert_eq!(
        desk.pipe(format!("stampa{}", " ".repeat(4090)), "check -")
            .out(0),
        ""
    );
    let partly = desk.run("check nowhere odd");
    assert_eq!(
        (
            partly.code,
            partly.stdout.is_empty(),
            partly.stderr.is_empty()
        ),
        (2, false, false)
    );
}

#[test]
fn people_see_fifty_findings_with_errors_first() {
    let warnings = (0..60).map(|id| format!("proposta {id} A_B 1 1 1 1 1\n"));
    let desk = Desk::new().with(
        "year",
        warnings.collect::<String>() + &"stampa 1\n".repeat(10),
    );
    let shown = desk.run("check year").out(1);
    assert!(shown.starts_with("error[extra-field]"));
    assert_eq!(
        (
            shown.matches("error[").count(),
            shown.matches("warning[").count()
        ),
        (10, 40)
    );
    assert_has(&shown, "10 errors, 60 warnings (20 not shown");
    assert_eq!(
        desk.run("check --max-findings 0 year")
            .out(1)
            .matches("warning[")
            .count(),
        60
    );
    assert_eq!(
        desk.run("check --format short year").out(1).lines().count(),
        70
    );
}

#[test]
fn distant_lines_are_two_short_snippets() {
    let year = format!(
        "ritiro 1\r\n{}proposta 1 A 1 1 1 1 1\n",
        "stampa\r\n".repeat(150_000)
    );
    let shown = Desk::new().pipe(year, "check -").out(1);
    assert_has(&shown, "project 1 is not proposed until line 150002");
    assert!(shown.lines().count() < 20);
}

#[test]
fn explain_knows_its_codes() {
    let desk = Desk::new();
    assert_has(&desk.run("explain").out(0), "duplicate-id");
    assert_has(
        &desk.run("explain out-of-range").out(0),
        "Bad:\n\n    proposta 1 Orto 120 7 25 90 300\n",
    );
    assert_has(
        &desk.run("explain duplicat-id").err(2),
        "did you mean `duplicate-id`?",
    );
}

#[test]
fn a_pages_code_for_a_space_is_one_finding() {
    for space in [
        "&nbsp;",
        "&NBSP;",
        "&#160;",
        "&#xA0;",
        "&amp;nbsp;",
        "&emsp;",
        " &nbsp",
    ] {
        let pasted = "proposta 1 A 5 1 1 1 1\nregistrazione 2 B 5 1 1 1 1\n".replace(' ', space)
            + "selezione 2\nritiro 1\n";
        let shown = Desk::new().pipe(pasted, "check --format short -").out(1);
        assert!(
            shown.lines().count() == 1
                && shown.contains("html-space")
                && shown.contains("on 2 lines"),
            "{shown}"
        );
    }
    assert_has(
        &Desk::new()
            .pipe("proposta 1 A&nbsp;B 5 1 1 1 1\n", "check -")
            .out(0),
        "name-punctuation",
    );
}

#[test]
fn a_slip_is_not_taken_for_another() {
    let desk = Desk::new();
    for (text, code, never) in [
        (
            "proposta 1 A&nbsp;B 10 9 1 1 1",
            "out-of-range",
            "html-space",
        ),
        ("stmpa 1", "unknown-keyword", "header-row"),
        ("selezone", "unknown-keyword", "header-row"),
        (
            "Progetto di algoritmi\nstampa",
            "header-row",
            "unknown-keyword",
        ),
        ("proposta 1 A 0.500 1 1 1 1", "not-a-number", "0500"),
    ] {
        let found = desk.pipe(text, "check --format json -").out(1);
        assert!(found.contains(code) && !found.contains(never), "{found}");
    }
}
