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

/// A word of a line, and whether a slip has made it or stands next to it unseen.
#[derive(Clone)]
struct Word {
    text: String,
    is_sound: bool,
}

/// The line after each slip in or before the word at `place`.
fn slips_at(words: &[Word], place: usize) -> Vec<Vec<Word>> {
    let faulty = |text: &str| Word {
        text: text.to_owned(),
        is_sound: false,
    };
    let with =
        |length: usize, new: Vec<Word>| [&words[..place], &new, &words[place + length..]].concat();
    let mut lines = Vec::new();
    for stray in ["€", "–", "55", "4000"] {
        lines.push(with(0, vec![faulty(stray)]));
    }
    let Some(word) = words.get(place) else {
        return lines;
    };
    if place == 2 {
        lines.push(with(1, vec![faulty("Campo"), faulty("Tennis")]));
    } else {
        for value in ["1.200", "2,5", "24/07", "5k", "99999999999999999999"] {
            lines.push(with(1, vec![faulty(value)]));
        }
    }
    match words.get(place + 1) {
        Some(next) => {
            lines.push(with(
                2,
                vec![faulty(&format!("{}{}", word.text, next.text))],
            ));
            // A missing id or name is marked on the word after it.
            lines.push(with(
                2,
                vec![Word {
                    text: next.text.clone(),
                    is_sound: next.is_sound && place > 2,
                }],
            ));
        }
        None => lines.push(with(1, Vec::new())),
    }
    lines
}

/// Two slips can give a line that one other slip gives too, or one that has a number in each place.
fn is_like_a_simpler_line(words: &[&str]) -> bool {
    let is_a_number = |word: &&str| word.chars().all(|character| character.is_ascii_digit());
    if words.len() == 8 && is_a_number(&words[1]) && words[3..].iter().all(is_a_number) {
        return true;
    }
    for start in 1..=words.len() {
        let mut mended = vec![[&words[..start], &["1"], &words[start..]].concat()];
        if let Some(word) = words.get(start) {
            let (before, after) = (&words[..start], &words[start + 1..]);
            mended.push([before, after].concat());
            mended.push([before, &["1"], after].concat());
            mended.push([before, &Vec::from_iter(word.split(',')), after].concat());
            for (offset, _) in word.char_indices().skip(1) {
                mended.push([before, &[&word[..offset], &word[offset..]], after].concat());
            }
        }
        if mended
            .iter()
            .any(|words| words.len() == 8 && is_valid(&words.join(" ")))
        {
            return true;
        }
    }
    false
}

#[test]
fn two_slips_in_a_line_mark_no_sound_field() {
    let mut lines = Vec::new();
    for right in &EVENTS[..4] {
        let sound = |text: &str| Word {
            text: text.to_owned(),
            is_sound: true,
        };
        let words: Vec<Word> = right.split(' ').map(sound).collect();
        for later in 2..=words.len() {
            for once in slips_at(&words, later) {
                for earlier in 1..later {
                    lines.extend(slips_at(&once, earlier));
                }
            }
        }
    }
    let mut named_exactly = 0;
    let mut wrong = Vec::new();
    for words in &lines {
        let texts: Vec<&str> = words.iter().map(|word| &*word.text).collect();
        let line = texts.join(" ");
        let checked = finanziamenti::check(line.as_bytes()).unwrap();
        for found in checked.diagnostics().filter(|found| found.column > 1) {
            let before = line.chars().take(found.column - 1);
            let marked = &words[before.filter(|&character| character == ' ').count()];
            if marked.is_sound && !is_like_a_simpler_line(&texts) {
                wrong.push(format!("{line}: {found}"));
            }
        }
        named_exactly += usize::from(checked.diagnostics().count() == 2);
    }
    assert!(
        wrong.is_empty(),
        "{} of {}: {wrong:#?}",
        wrong.len(),
        lines.len()
    );
    assert!(
        named_exactly * 3 > lines.len(),
        "{named_exactly} of {}",
        lines.len()
    );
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
        "proposta 3 Campo Tennis 1.200 2 6 205 340",
        "registrazione 2 Banca Etica 300 2 45 80",
        "proposta 3 Orto 120.000 3 25 90 300",
        "proposta 3 Orto 120 25 90 – 300",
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
