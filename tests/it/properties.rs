//! Seeded properties of whole years.

use fastrand::Rng;
use finanziamenti::{Severity, Verdict};

use crate::harness::{Desk, assert_printable, transcript, utf16};
use crate::model::{is_right, play, random_year};

fn text(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

fn verdict(year: &str, output: &[u8]) -> Verdict {
    finanziamenti::judge(
        finanziamenti::check(year.as_bytes())
            .unwrap()
            .events()
            .unwrap(),
        output,
    )
    .unwrap()
}

#[test]
fn run_matches_the_brute_force_model() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let year = random_year(&mut rng);
        assert_eq!(
            transcript(year.as_bytes()).unwrap(),
            text(&play(&year, |_, _| 0)),
            "{year}"
        );
    }
}

#[test]
fn any_choice_among_optimal_sets_is_accepted() {
    let mut rng = Rng::with_seed(2);
    let mut equivalent = 0;
    for _ in 0..2000 {
        let year = random_year(&mut rng);
        let lines = play(&year, |_, optimal| rng.usize(..optimal.len()));
        let expected = if lines == play(&year, |_, _| 0) {
            Verdict::Identical
        } else {
            Verdict::Equivalent
        };
        assert_eq!(verdict(&year, text(&lines).as_bytes()), expected, "{year}");
        equivalent += usize::from(expected == Verdict::Equivalent);
    }
    assert!(equivalent > 200, "only {equivalent} years had a tie");
}

/// Changes, drops, adds or swaps one item.
fn mutate(items: &mut Vec<String>, other: String, rng: &mut Rng) {
    let (here, there) = (rng.usize(..items.len()), rng.usize(..items.len()));
    match rng.u8(..4) {
        0 => items[here] = other,
        1 => drop(items.remove(here)),
        2 => items.insert(rng.usize(..=items.len()), other),
        _ => items.swap(here, there),
    }
}

fn spoil(lines: &mut Vec<String>, rng: &mut Rng) {
    let any_line = lines[rng.usize(..lines.len())].clone();
    if rng.bool() {
        return mutate(lines, any_line, rng);
    }
    let odd = [
        "-1",
        "0",
        "03",
        "+3",
        "-0",
        "enti",
        "NaN",
        "9223372036854775808",
        "\0",
        "Ente",
        "finanzia",
        "à",
    ];
    let word = match rng.u8(..3) {
        0 => rng.choice(odd).unwrap().to_owned(),
        1 => (rng.u8(..9) * 3).to_string(),
        _ => rng
            .choice(any_line.split(' ').collect::<Vec<_>>())
            .unwrap()
            .to_owned(),
    };
    let index = rng.usize(..lines.len());
    let mut words = lines[index].split(' ').map(str::to_owned).collect();
    mutate(&mut words, word, rng);
    lines[index] = words.join(" ");
    lines.retain(|line| !line.is_empty());
}

#[test]
fn a_changed_transcript_is_rejected_unless_it_is_right_too() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..1500 {
        let year = random_year(&mut rng);
        let right = play(&year, |_, optimal| rng.usize(..optimal.len()));
        for changes in [1, 1, 1, 1, 1, 1, 2, 3] {
            let mut lines = right.clone();
            (0..changes).for_each(|_| spoil(&mut lines, &mut rng));
            let output = text(&lines);
            assert_eq!(
                verdict(&year, output.as_bytes()).is_right(),
                is_right(&year, &lines),
                "{year}\n{output}"
            );
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_lost_or_extra_line_or_an_early_end_is_one_finding() {
    let (mut rng, desk) = (Rng::with_seed(4), Desk::new());
    for seed in 0..300 {
        let year = desk
            .run(&format!("generate --seed {seed} --projects 24"))
            .out(0);
        let mut lines: Vec<String> = transcript(year.as_bytes())
            .unwrap()
            .lines()
            .map(str::to_owned)
            .collect();
        let index = rng.usize(..lines.len());
        match rng.u8(..4) {
            0 => drop(lines.remove(index)),
            1 => lines.insert(index, lines[index].clone()),
            2 => lines.insert(index, "debug: 5".to_owned()),
            _ => lines.truncate(index),
        }
        desk.write("year", &year);
        let judged = desk.pipe(text(&lines), "diff --format json year -").json(1);
        assert_eq!(
            judged["findings"].as_array().unwrap().len(),
            1,
            "seed {seed}, line {index}: {judged:#}"
        );
    }
}

#[test]
fn one_planted_mistake_is_one_error_on_its_line() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..5000 {
        let year = random_year(&mut rng) + "stampa\n";
        let mut lines: Vec<String> = year.lines().map(str::to_owned).collect();
        let index = rng.usize(..lines.len());
        let mut words: Vec<String> = lines[index].split(' ').map(str::to_owned).collect();
        let field = rng.usize(..words.len());
        match rng.u8(..9) {
            0 => drop(words[0].remove(rng.usize(..6))),
            1 if rng.bool() => words[0] = "xyz".to_owned(),
            1 => {
                let english = [
                    ("proposta", "proposal"),
                    ("registrazione", "register"),
                    ("stampa", "print"),
                ];
                words[0] = english
                    .iter()
                    .find(|pair| pair.0 == words[0])
                    .map_or("cancel", |pair| pair.1)
                    .to_owned();
            }
            2 if words.len() > 1 => drop(words.remove(field)),
            3 => words.push("9".to_owned()),
            4 if field != 2 => {
                words[field] = rng
                    .choice(["1.000", "5k", "24/07", "x", "99999999999999999999"])
                    .unwrap()
                    .to_owned()
            }
            5 if words.len() > 2 => {
                words[2] = rng
                    .choice(["Campo Tennis".to_owned(), "è".repeat(51)])
                    .unwrap()
            }
            6 if field > 3 => words[field] = rng.choice(["0", "366", "-1"]).unwrap().to_owned(),
            7 if index + 1 < lines.len() => words.push(lines.remove(index + 1)),
            _ => words[field].push('\x07'),
        }
        lines[index] = words.join(" ");
        let checked = finanziamenti::check(text(&lines).as_bytes()).unwrap();
        let errors: Vec<usize> = checked
            .diagnostics()
            .filter(|finding| finding.severity == Severity::Error)
            .map(|finding| finding.line as usize)
            .collect();
        assert_eq!(errors, [index + 1], "{}", text(&lines));
    }
}

/// A file with scraps of every sort put in at random.
fn mangle(file: &str, scraps: usize, rng: &mut Rng) -> Vec<u8> {
    const SCRAPS: &str = " |\t|\n|\r|\r\n|;|,|\"|\"\"|#|-|+|0|1.000|24/07|\0|\x1a|\x1b[2J|\u{9b}|\u{a0}|\u{200b}|\u{feff}|\u{202e}|\u{301}|à|日本|\
        STAMPA|proposta|ritiro 3|Enti|Ente 3 finanzia|Comitato finanzia |99999999999999999999999999999999999999999";
    let mut bytes = match rng.u8(..8) {
        0 => file.replace(' ', ";").into_bytes(),
        1 => utf16(&format!("\u{feff}{file}"), u16::to_le_bytes),
        2 => file.to_uppercase().replace('\n', "\r").into_bytes(),
        _ => file.as_bytes().to_vec(),
    };
    for _ in 0..rng.usize(..=scraps) {
        let scrap = rng.choice(SCRAPS.split('|').collect::<Vec<_>>()).unwrap();
        let scrap = match rng.u8(..40) {
            0 => scrap.repeat(rng.usize(..3000)).into_bytes(),
            1..5 => vec![rng.u8(..)],
            _ => scrap.as_bytes().to_vec(),
        };
        let start = rng.usize(..=bytes.len());
        bytes.splice(start..bytes.len().min(start + rng.usize(..3)), scrap);
    }
    bytes
}

#[test]
fn no_bytes_make_the_library_panic() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..5000 {
        let year = random_year(&mut rng);
        let checked = finanziamenti::check(mangle(&year, 12, &mut rng).as_slice()).unwrap();
        checked
            .diagnostics()
            .for_each(|finding| assert_printable(&format!("{finding} {}", finding.help)));
        let has_error = checked
            .diagnostics()
            .any(|finding| finding.severity == Severity::Error);
        assert_eq!(checked.events().is_none(), has_error);
        verdict(
            &year,
            &mangle(&transcript(year.as_bytes()).unwrap(), 6, &mut rng),
        );
    }
}

#[test]
#[ignore = "slow"]
fn no_bytes_make_a_command_panic_or_reach_the_terminal() {
    let (mut rng, desk) = (Rng::with_seed(7), Desk::new());
    for round in 0..150 {
        let year = random_year(&mut rng);
        let noise = std::iter::repeat_with(|| rng.u8(..)).take(round).collect();
        desk.write(
            "bad",
            if round % 10 == 0 {
                noise
            } else {
                mangle(&year, 10, &mut rng)
            },
        );
        desk.write(
            "out",
            mangle(&transcript(year.as_bytes()).unwrap(), 5, &mut rng),
        );
        desk.write("year", year);
        for command in [
            "run --trace bad",
            "check bad",
            "check --format json bad",
            "diff bad out",
            "diff --strict year out",
            "checker cms year out out",
        ] {
            let ran = desk.run(command);
            assert!(ran.code <= 2, "{command}: {ran:?}");
            assert_printable(&(ran.stdout + &ran.stderr));
        }
    }
}

#[test]
fn fixing_settles_and_keeps_the_meaning() {
    let (mut rng, desk) = (Rng::with_seed(8), Desk::new());
    let files: Vec<Vec<u8>> = (0..600)
        .map(|round| mangle(&random_year(&mut rng), round % 4, &mut rng))
        .collect();
    let names: Vec<String> = (0..files.len()).map(|number| number.to_string()).collect();
    names
        .iter()
        .zip(&files)
        .for_each(|(name, file)| desk.write(name, file));
    let fix_all = || -> Vec<Vec<u8>> {
        assert!(
            desk.run(&format!("check --fix --format short {}", names.join(" ")))
                .code
                <= 2
        );
        names
            .iter()
            .map(|name| std::fs::read(desk.path(name)).unwrap())
            .collect()
    };
    let (once, twice) = (fix_all(), fix_all());
    assert!(
        files
            .iter()
            .zip(&once)
            .filter(|(old, new)| old != new)
            .count()
            > 100
    );
    for ((original, once), twice) in files.iter().zip(once).zip(twice) {
        assert_eq!(
            transcript(original),
            transcript(&once),
            "{}",
            original.escape_ascii()
        );
        assert_eq!(once, twice, "{}", original.escape_ascii());
    }
}
