//! What `diff` says of particular outputs that have lost, gained or moved lines, or are cut short.

use serde_json::Value;

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has, transcript};

pub fn judged(desk: &Desk, output: &str) -> Value {
    serde_json::from_str(&desk.pipe(output, "diff --format json year -").stdout).unwrap()
}

fn each(judged: &Value, list: &str, field: &str) -> Vec<String> {
    let entries = judged[list].as_array().unwrap().iter();
    entries
        .map(|entry| entry[field].as_str().unwrap().to_owned())
        .collect()
}

const SMALLEST: &str = "registrazione 1 A 5 1 1 1 1\nstampa\nselezione 1\n";

#[test]
fn a_lost_line_hides_no_wrong_value() {
    let desk = Desk::new().with("year", SMALLEST);
    let right = transcript(SMALLEST.as_bytes()).unwrap();
    let output = right
        .replacen("1 A 5", "1 A 6", 1)
        .replace("Ente 1 finanzia budget residuo 5\n", "");
    assert_eq!(
        each(&judged(&desk, &output), "findings", "code"),
        ["wrong-residual", "missing-line"]
    );
}

#[test]
fn stray_text_is_not_taken_for_a_heading_that_the_output_has() {
    let year = "registrazione 1 A 5 1 1 1 1\nproposta 2 P 5 1 1 1 1\nselezione 1\n";
    let desk = Desk::new().with("year", year);
    let right = transcript(year.as_bytes()).unwrap();
    let row = "2 P 1 A 5 1 1 1 1\n";
    let output = right.replace(
        &format!("Progetti finanziati\n{row}"),
        &format!("qui\n{row}Progetti finanziati\n"),
    );
    assert_eq!(
        each(&judged(&desk, &output), "findings", "code"),
        ["stray-text", "misplaced-row"]
    );
}

#[test]
fn the_committees_line_is_not_said_to_name_a_wrong_funder() {
    let desk = Desk::new().with("year", SMALLEST);
    let right = transcript(SMALLEST.as_bytes()).unwrap();
    let output = right.replace("Ente 1 finanzia", "Comitato finanzia");
    assert_eq!(
        each(&judged(&desk, &output), "findings", "code"),
        ["missing-line"]
    );
}

#[test]
fn a_lost_line_is_missed_in_its_own_place() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    let right: Vec<&str> = ASSIGNMENT_OUTPUT.split_inclusive('\n').collect();
    for index in 0..right.len() {
        if right[index].starts_with(char::is_numeric) {
            continue;
        }
        let output = [&right[..index], &right[index + 1..]].concat().concat();
        let judged = judged(&desk, &output);
        assert_eq!(judged["findings"].as_array().unwrap().len(), 1, "{judged}");
        assert_eq!(
            judged["findings"][0]["transcript_line"],
            index + 1,
            "{judged}"
        );
    }
}

#[test]
fn a_cut_anywhere_is_one_finding_and_no_cause() {
    for year in [SMALLEST, ASSIGNMENT] {
        let desk = Desk::new().with("year", year);
        let right = transcript(year.as_bytes()).unwrap();
        let end = right.find("Comitato").unwrap();
        for length in 0..end {
            let judged = judged(&desk, &right[..length]);
            assert_eq!(each(&judged, "findings", "code"), ["cut-short"], "{length}");
            assert_eq!(judged["causes"], Value::Array(Vec::new()), "{length}");
        }
    }
}

#[test]
fn a_cut_is_seen_inside_a_row_with_a_slip() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    let slipped = ASSIGNMENT_OUTPUT.replace(" Progetto", ", Progetto");
    let last_row = slipped.trim_end().rfind('\n').unwrap() + 1;
    for length in last_row + 1..slipped.len() - 1 {
        let codes = each(&judged(&desk, &slipped[..length]), "findings", "code");
        assert_eq!(
            codes,
            ["wrong-wording", "cut-short"],
            "{}",
            &slipped[last_row..length]
        );
    }
}

/// The assignment's example, as a program prints it that forgets the refund.
const NO_REFUND: &str = include_str!("../../examples/assignment.wrong");

#[test]
fn a_fault_in_the_lines_is_one_finding_and_hides_no_cause() {
    type Fault = fn(&str) -> String;
    let faults: [(&str, Fault); 5] = [
        ("missing-line", |line| {
            if line.starts_with("Comitato") {
                String::new()
            } else {
                line.to_owned()
            }
        }),
        ("wrong-wording", |line| {
            line.replace("Ente 1 ", "Ente 1 Istituto1 ")
                .replace("Ente 2 ", "Ente 2 Istituto2 ")
        }),
        ("wrong-wording", |line| {
            line.replace("Ente 1 ", "Ente ").replace("Ente 2 ", "Ente ")
        }),
        ("wrong-wording", |line| {
            line.split(" budget").next().unwrap().to_owned()
        }),
        ("stray-text", |line| {
            line.replace(
                "Ente ",
                "3 Progetto3 pref 1200\n7 Progetto7 pref 900\nEnte ",
            )
        }),
    ];
    let desk = Desk::new().with("year", ASSIGNMENT);
    let alone = each(&judged(&desk, NO_REFUND), "findings", "code");
    for (code, fault) in faults {
        let spoil = |output: &str| -> String {
            let lines = output.lines().map(fault).filter(|line| !line.is_empty());
            lines.map(|line| line + "\n").collect()
        };
        assert_eq!(
            each(
                &judged(&desk, &spoil(ASSIGNMENT_OUTPUT)),
                "findings",
                "code"
            ),
            [code]
        );
        let both = judged(&desk, &spoil(NO_REFUND));
        let mut codes = each(&both, "findings", "code");
        codes.retain(|other| other != code);
        assert_eq!(codes, alone, "{both}");
        assert_eq!(each(&both, "causes", "code"), ["no-refund"], "{both}");
    }
}

#[test]
fn a_cause_is_found_where_only_the_lost_report_is_its_parts_own() {
    let year = "registrazione 1 A 30 1 1 1 1\nproposta 7 P 20 1 1 1 1\nselezione 1\nritiro 7\n";
    let desk = Desk::new().with("year", year);
    let output = "Ente 1 finanzia 7 budget residuo 10\nComitato finanzia budget residuo 10\n";
    let causes = each(&judged(&desk, output), "causes", "code");
    assert!(causes.contains(&"no-refund".to_owned()), "{causes:?}");
}

#[test]
fn the_first_of_endless_reports_is_the_right_one() {
    let year = "registrazione 1 A 5 1 1 1 1\nproposta 2 B 5 1 1 1 1\nstampa\n";
    let desk = Desk::new().with("year", year);
    let report = "Enti\n1 A 5\nProgetti finanziati\nProgetti disponibili\n2 B 5 1 1 1 1\n";
    let lines: Vec<&str> = report.split_inclusive('\n').collect();
    for count in 0..lines.len() {
        let output = report.repeat(4) + &lines[..count].concat();
        let judgement = judged(&desk, &output);
        for finding in judgement["findings"].as_array().unwrap() {
            assert!(finding["transcript_line"].as_u64() > Some(5), "{judgement}");
        }
    }
}

#[test]
fn a_wrong_value_shows_the_silent_events_since_it_was_last_right() {
    let year = "registrazione 1 A 30 1 1 1 1\nregistrazione 2 B 20 1 1 1 1\nproposta 7 P 10 1 1 1 1\n\
        proposta 8 Q 10 1 1 1 1\nproposta 9 R 10 1 1 1 1\nselezione 1\nritiro 7\nstampa\nproposta 5 S 99 1 1 1 1\n\
        ritiro 5\ncancellazione 1\nselezione 2\n";
    let desk = Desk::new().with("year", year);
    let right = transcript(year.as_bytes()).unwrap();
    let events =
        |output: String| judged(&desk, &output)["findings"][0]["silent_events"].to_string();
    assert_eq!(
        events(right.replace("1 A 8 9 10", "1 A 8 9 0")),
        r#"[{"effect":"gives funder 1 back 10","event":"ritiro 7","line":7}]"#
    );
    let poorer = right.replace(
        "2 finanzia 8 9 budget residuo 0",
        "2 finanzia 8 budget residuo 10",
    );
    assert_has(
        &desk.pipe(&poorer, "diff year -").out(1),
        "print nothing:\n    line 11, `cancellazione 1`: makes projects 8 and 9 available again\n\n",
    );
    assert_eq!(events(right.replacen("8 Q 1 A 10", "8 Q 1 A 11", 1)), "[]");
}

#[test]
fn a_name_that_is_a_number_is_not_found_in_the_budget() {
    let year = "proposta 4 1 163 1 1 1 1\n";
    let desk = Desk::new().with("year", year);
    let output = transcript(year.as_bytes())
        .unwrap()
        .replace("4 1 163", "4 (null) 163");
    assert_eq!(
        each(&judged(&desk, &output), "findings", "message"),
        ["in the row of project 4, the name is `(null)`, but should be `1`"]
    );
}

#[test]
fn a_wrong_pool_is_told_before_the_committees_set() {
    let year = "registrazione 1 A 30 1 1 1 1\nproposta 7 P 10 1 1 1 1\n";
    let desk = Desk::new().with("year", year);
    let output = transcript(year.as_bytes())
        .unwrap()
        .replace("7 budget residuo 20", "budget residuo 0");
    assert_has(
        &each(&judged(&desk, &output), "findings", "message")[0],
        "the pool is 30, but",
    );
}
