//! What `diff` says stays true when an output has several mistakes at once.

use fastrand::Rng;
use serde_json::Value;

use crate::certain_findings::judged;
use crate::harness::{Desk, transcript};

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
