//! What `diff` says stays true when an output has several mistakes at once.

use fastrand::Rng;
use serde_json::Value;

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has, transcript};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    Value,
    Lost,
    Doubled,
    Moved,
    Debug,
    Slip,
    Cut,
}

const CHANGES: [Change; 7] = [
    Change::Value,
    Change::Lost,
    Change::Doubled,
    Change::Moved,
    Change::Debug,
    Change::Slip,
    Change::Cut,
];

/// A line of the changed output.
#[derive(Clone)]
struct Line {
    text: String,
    /// Its index in the right output. `None` for a line that was added.
    origin: Option<usize>,
    /// No two changes are made to one line.
    is_changed: bool,
}

fn change(kind: Change, lines: &mut Vec<Line>, rng: &mut Rng) {
    // Choices are few among the rows, and would seldom be drawn.
    let wants_a_choice = rng.u8(..3) == 0 && kind != Change::Cut;
    let mut candidates: Vec<usize> = (0..lines.len()).collect();
    candidates.retain(|&index| !lines[index].is_changed);
    if wants_a_choice
        && candidates
            .iter()
            .any(|&index| lines[index].text.contains(" finanzia "))
    {
        candidates.retain(|&index| lines[index].text.contains(" finanzia "));
    }
    if kind == Change::Value {
        candidates.retain(|&index| lines[index].text.contains(char::is_numeric));
    }
    let Some(index) = rng.choice(candidates) else {
        return;
    };
    lines[index].is_changed = true;
    let mut added = Line {
        origin: None,
        ..lines[index].clone()
    };
    match kind {
        Change::Value => {
            let (start, last) = added.text.rsplit_once(' ').unwrap();
            lines[index].text = format!("{start} {}", last.parse::<u64>().unwrap() + rng.u64(1..9));
        }
        Change::Lost => drop(lines.remove(index)),
        Change::Doubled => lines.insert(index + 1, added),
        Change::Moved => {
            let line = lines.remove(index);
            let place = (index + rng.usize(..11)).saturating_sub(5);
            lines.insert(place.min(lines.len()), line);
        }
        Change::Debug => {
            let texts = ["qui", "n = 12", "DEBUG: budget 40", "tabella[3][7] = 1200"];
            added.text = texts[rng.usize(..texts.len())].to_owned();
            lines.insert(index, added);
        }
        Change::Slip => {
            lines[index].text =
                [".", ";", " €"].map(|mark| format!("{}{mark}", added.text))[rng.usize(..3)].clone()
        }
        Change::Cut => lines.truncate(index),
    }
}

/// For each line of a right output, the number of its report or its choice.
fn blocks_of(right: &[&str]) -> Vec<usize> {
    let mut block = 0;
    let mut blocks = Vec::new();
    for text in right {
        if *text == "Enti" || text.contains(" finanzia ") {
            block += 1;
        }
        blocks.push(block);
    }
    blocks
}

/// Whether this line's block has lost its first line from its start, or has a line of another block inside it.
fn is_apart_from_its_block(index: usize, right: &[&str], lines: &[Line]) -> bool {
    let blocks = blocks_of(right);
    let block_of = |line: &Line| line.origin.map(|origin| blocks[origin]);
    let own = block_of(&lines[index]);
    let first = lines.iter().position(|line| block_of(line) == own).unwrap();
    let last = lines
        .iter()
        .rposition(|line| block_of(line) == own)
        .unwrap();
    let mut between = lines[first..last].iter().map(block_of);
    let start = blocks.iter().position(|&block| Some(block) == own);
    lines[first].origin != start || between.any(|block| block.is_some() && block != own)
}

/// "Ente 4 ", for a choice's line. The lines of one funder can only be told apart by their order.
fn chooser_of(text: &str) -> Option<&str> {
    text.find(" finanzia ").map(|end| &text[..=end])
}

/// Whether the line is the very one that a right output has in its place.
fn is_right(index: usize, right: &[&str], lines: &[Line]) -> bool {
    let line = &lines[index];
    let Some(chooser) = chooser_of(&line.text) else {
        return !line.is_changed;
    };
    let earlier = lines[..index]
        .iter()
        .filter(|other| other.text.starts_with(chooser));
    let mut due = right.iter().filter(|text| text.starts_with(chooser));
    due.nth(earlier.count()) == Some(&&*line.text)
}

/// What is untrue in the last of these findings, if anything is.
fn untruth(findings: &[Value], right: &[&str], lines: &[Line]) -> Option<&'static str> {
    let (finding, earlier) = findings.split_last()?;
    // The year goes on from a poor set, so a line of `right` may then be a wrong one.
    let follows_a_poor_set = earlier.iter().any(|one| one["code"] == "not-optimal");
    let code = finding["code"].as_str().unwrap();
    let message = finding["message"].as_str().unwrap();
    let is_lacking = |text: &str| {
        let origins = lines.iter().filter_map(|line| line.origin);
        let printed = origins.filter(|&origin| right[origin] == text).count();
        printed < right.iter().filter(|&&due| due == text).count()
    };
    let words = format!("{message} {}", finding["help"]);
    let is_quoted =
        |text: &str| words.contains(&format!("`{}", &text[..text.floor_char_boundary(50)]));
    let lacks_a_quoted_line = right.iter().any(|text| is_quoted(text) && is_lacking(text));
    let index = || finding["transcript_line"].as_u64().unwrap() as usize - 1;
    match code {
        "missing-line" if message.contains("report is missing") => {
            let headings = ["Enti", "Progetti finanziati", "Progetti disponibili"];
            if !headings.into_iter().any(is_lacking) {
                return Some("a report that is there is called missing");
            }
        }
        "missing-line" | "extra-line" if message.starts_with("a line of ") => {
            let start = match message.strip_prefix("a line of funder ") {
                Some(rest) => format!("Ente {} ", rest.split(' ').next().unwrap()),
                None => "Comitato ".to_owned(),
            };
            let due = right.iter().filter(|text| text.starts_with(&start)).count();
            let printed = lines
                .iter()
                .filter(|line| line.text.starts_with(&start))
                .count();
            let is_true = if code == "extra-line" {
                printed > due
            } else {
                printed < due
            };
            if !is_true
                || !message.ends_with(&format!("ask for {due}, and the output has {printed}"))
            {
                return Some("the lines of a funder are miscounted");
            }
        }
        "missing-line" if !lacks_a_quoted_line => {
            return Some("a line that is there is called missing");
        }
        "missing-row" if !lacks_a_quoted_line => {
            let has_left = |index: usize| {
                lines[index]
                    .origin
                    .is_some_and(|origin| is_quoted(right[origin]))
                    && is_apart_from_its_block(index, right, lines)
            };
            if !(0..lines.len()).any(has_left) {
                return Some("a row that stands in its report is called lacking");
            }
        }
        "extra-line" | "extra-row" | "stray-text" | "extra-output" => {
            let line = &lines[index()];
            // Of two lines with one text, either may be the one that was added or moved.
            let is_doubled = |other: &Line| {
                other.is_changed && other.text == line.text && !std::ptr::eq(other, line)
            };
            let is_due = line.origin.is_some() && !lines.iter().any(is_doubled);
            let is_only_about_its_place = code == "extra-row"
                || code == "extra-output"
                || message.contains("outside any report");
            if is_due
                && !(is_only_about_its_place && is_apart_from_its_block(index(), right, lines))
            {
                return Some("a due line is called extra");
            }
        }
        "wrong-field"
        | "wrong-residual"
        | "wrong-funder"
        | "not-optimal"
        | "over-budget"
        | "unavailable-project"
        | "wrong-committee"
        | "unreadable-line"
            if is_right(index(), right, lines) && !follows_a_poor_set =>
        {
            return Some("a right line is called wrong");
        }
        _ => {}
    }
    None
}

#[test]
#[ignore = "slow"]
fn two_or_three_changes_get_true_findings_and_no_others() {
    let seed = std::env::var("SEED").map_or(39, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let desk = Desk::new();
    let years = 60;
    let mut outputs = 0;
    let mut untrue = Vec::new();
    let mut too_many = Vec::new();
    for _ in 0..years {
        let arguments = format!("--seed {} --projects {}", rng.u32(..), rng.usize(8..60));
        let year = desk.run(&format!("generate {arguments}")).out(0);
        desk.write("year", &year);
        let right = transcript(year.as_bytes()).unwrap();
        let right: Vec<&str> = right.lines().collect();
        for _ in 0..25 {
            let mut lines = Vec::new();
            for (index, &text) in right.iter().enumerate() {
                lines.push(Line {
                    text: text.to_owned(),
                    origin: Some(index),
                    is_changed: false,
                });
            }
            let kinds: Vec<Change> = (0..rng.usize(2..=3))
                .map(|_| CHANGES[rng.usize(..CHANGES.len())])
                .collect();
            for &kind in &kinds {
                change(kind, &mut lines, &mut rng);
            }
            let output: String = lines
                .iter()
                .map(|line| format!("{}\n", line.text))
                .collect();
            let judged = judged(&desk, &output);
            let findings = judged["findings"].as_array().unwrap();
            let changed: Vec<_> = (1..)
                .zip(&lines)
                .filter(|(_, line)| line.is_changed)
                .map(|(number, line)| format!("{number}: {}", line.text))
                .collect();
            let said: Vec<String> = findings
                .iter()
                .map(|finding| format!("{} {}", finding["transcript_line"], finding["message"]))
                .collect();
            let case = format!("{arguments} {kinds:?} {changed:?}\n  {}", said.join("\n  "));
            outputs += 1;
            if let Some(untruth) =
                (0..findings.len()).find_map(|last| untruth(&findings[..=last], &right, &lines))
            {
                untrue.push(format!("{untruth}: {case}"));
            } else if findings.len() > kinds.len()
                || said.iter().any(|text| text.contains("differs from every"))
            {
                too_many.push(case);
            }
        }
    }
    println!(
        "{outputs} outputs: {} untrue, {} with too many findings",
        untrue.len(),
        too_many.len()
    );
    assert!(untrue.is_empty(), "{}", untrue.join("\n"));
    assert!(too_many.len() * 50 <= outputs, "{}", too_many.join("\n"));
}

fn judged(desk: &Desk, output: &str) -> Value {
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
