//! A line with a field too many or too few: `check` marks the field that is wrong, or the whole line.

use crate::harness::{Desk, assert_has};

const BEFORE: &str = "proposta 17 Parco 5 1 1 1 1\nregistrazione 12 Uno 9 1 1 1 1\n";
const EVENTS: [&str; 8] = [
    "proposta 3 Orto 120 3 25 90 300",
    "proposta 48 P48 7 1 2 3 4",
    "proposta 105 Città 1500 5 100 200 365",
    "registrazione 31 Cassa 80 2 40 11 22",
    "ritiro 17",
    "cancellazione 12",
    "selezione 12",
    "stampa",
];
const STRAY_WORDS: [&str; 12] = [
    "€", "euro", "–", "-", "k", "n.", "giorni", "=", "2", "55", "4000", "x1",
];

/// A wrong line, and the text in it that is to blame.
struct Slip {
    line: String,
    right: &'static str,
    fault: String,
}

fn slips() -> Vec<Slip> {
    let mut slips = Vec::new();
    for right in EVENTS {
        let words: Vec<&str> = right.split(' ').collect();
        let mut add = |before: &[&str], fault: String, after: &[&str]| {
            let line = [before, &[&fault], after].concat().join(" ");
            slips.push(Slip { line, right, fault });
        };
        for place in 1..=words.len() {
            for stray in STRAY_WORDS {
                add(&words[..place], stray.to_owned(), &words[place..]);
            }
        }
        for place in 1..words.len() {
            let (before, word, after) = (&words[..place], words[place], &words[place + 1..]);
            for (offset, _) in word.char_indices().skip(1) {
                let (first, second) = word.split_at(offset);
                add(before, format!("{first} {second}"), after);
            }
            if let Some((next, rest)) = after.split_first() {
                add(before, format!("{word}{next}"), rest);
            }
        }
    }
    slips
}

fn is_valid(line: &str) -> bool {
    let checked = finanziamenti::check(format!("{BEFORE}{line}\n").as_bytes()).unwrap();
    checked.events().is_some()
}

#[test]
fn no_sound_field_is_marked_and_every_repair_makes_the_line_valid() {
    let mut repairs = 0;
    for Slip { line, right, fault } in slips() {
        let checked = finanziamenti::check(format!("{BEFORE}{line}\n").as_bytes()).unwrap();
        let found: Vec<_> = checked.diagnostics().collect();
        let [only] = &found[..] else {
            panic!("{line}: {found:?}");
        };
        let start = line.char_indices().nth(only.column - 1).unwrap().0;
        let (before, rest) = line.split_at(start);
        let quoted = |text: &str| text.split('`').nth(1).unwrap().to_owned();
        if only.column == 1 {
            assert_has(&only.message, "but the line has");
            continue;
        }
        repairs += 1;
        let marked = quoted(&only.message);
        let after = rest.strip_prefix(&marked).expect(&line);
        if only.code == "name-with-space" {
            assert!(marked.contains(&fault), "{line}: {only}");
            let mended = format!("{before}{}{after}", quoted(&only.help));
            assert!(is_valid(&mended), "{line}: {mended}");
            continue;
        }
        assert_eq!(marked, fault, "{line}: {only}");
        let mut mended = format!("{}{after}", before.trim_end());
        if only.help.starts_with("Write") {
            mended = format!("{before}{}{after}", quoted(&only.help));
        }
        assert_eq!(mended, right, "{line}: {}", only.help);
    }
    assert!(repairs > 200, "{repairs}");
}

#[test]
fn a_field_that_is_left_out_is_not_taken_for_a_missing_space() {
    for right in EVENTS {
        for place in 1..right.split(' ').count() {
            let mut words: Vec<&str> = right.split(' ').collect();
            words.remove(place);
            let checked = finanziamenti::check(words.join(" ").as_bytes()).unwrap();
            let first = checked.diagnostics().next().unwrap();
            assert_has(&first.message, " takes ");
        }
    }
}

#[test]
fn each_mistake_is_one_finding() {
    let slips = [
        "proposta 3 Orto 120 € 3 25 90 300",
        "proposta 3 Orto 120 3 25 90 – 300",
        "proposta 3 Orto 120 000 3 25 90 300",
        "proposta 3Orto 120 3 25 90 300",
        "proposta 3, Orto, 120, 3, 25, 90, 300\nritiro 3",
        "proposta 3;Orto;120;9;25;90;300",
        "cancellazione progetto 1",
        "ritiro ente 1",
        "selezione progetto 1",
        "registrazione 1 Cassa Rurale 800 3 20 60 330\ncancellazione 1\nselezione 1",
        "registrazione 1 Cassa 800 3 20 60\ncancellazione 1\ncancellazione 1",
    ];
    let desk = Desk::new();
    let show = |slip| format!("==== {slip}\n{}", desk.pipe(slip, "check -").out(1));
    insta::assert_snapshot!(slips.map(show).join("\n"));
}
