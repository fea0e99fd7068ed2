//! The strict rules of the grammars are the definition of the two languages.

use fastrand::Rng;
use pest::Parser;

use crate::harness::transcript;
use crate::model::random_year;

mod events {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/events.pest"]
    pub struct Grammar;
}

mod output {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/transcript.pest"]
    pub struct Grammar;
}

/// What the checker says of a line's form. Its other codes are about ranges, names and ids.
const SYNTAX: &str = "not-an-event-file control-character unknown-keyword header-row missing-field extra-field \
    two-events name-with-space not-a-number calendar-date odd-space keyword-case comment spreadsheet-row html-space";
const SCRAPS: &str = " |  |\t|;|,|\"|#|-|+|0|7|x|X|.|/|à|日|&nbsp;|\x07|\u{9b}|\u{a0}|\u{61c}|\u{2003}|\u{200b}|\u{200e}|\u{2028}|\u{2060}|\u{2067}|\
    \u{feff}|\u{301}| stampa| 5|";

#[test]
fn a_line_passes_the_strict_rule_exactly_when_the_checker_finds_no_syntax_fault() {
    let (mut rng, scraps, mut counts) = (
        Rng::with_seed(19),
        SCRAPS.split('|').collect::<Vec<_>>(),
        [0, 0],
    );
    for _ in 0..1500 {
        for mut line in random_year(&mut rng).lines().map(str::to_owned) {
            for _ in 0..rng.usize(..3) {
                let start = line.floor_char_boundary(rng.usize(..=line.len()));
                line.replace_range(
                    start..line.ceil_char_boundary(start + rng.usize(..3)),
                    scraps[rng.usize(..scraps.len())],
                );
            }
            // After a first line, so that U+FEFF is no byte-order mark.
            let file = format!("stampa\n{line}\n");
            let checked = finanziamenti::check(file.as_bytes()).unwrap();
            let has_fault = checked
                .diagnostics()
                .any(|found| SYNTAX.split(' ').any(|code| code == found.code));
            assert_eq!(
                events::Grammar::parse(events::Rule::strict_line, &line).is_err(),
                has_fault,
                "{line:?}"
            );
            counts[usize::from(has_fault)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 2000), "{counts:?}");
}

#[test]
fn the_strict_rule_for_transcripts_takes_what_run_prints_and_no_misspelling() {
    let is_strict = |line: &str| output::Grammar::parse(output::Rule::strict_line, line).is_ok();
    let mut rng = Rng::with_seed(20);
    for _ in 0..300 {
        for line in transcript(random_year(&mut rng).as_bytes())
            .unwrap()
            .lines()
        {
            assert!(
                is_strict(line)
                    && !is_strict(&format!("{line} "))
                    && !is_strict(&format!("0{line}")),
                "{line}"
            );
        }
    }
    assert!(
        ![
            "enti",
            "Ente 1 finanzia 2",
            "Comitato finanzia budget residuo +1",
            "1 Orto"
        ]
        .into_iter()
        .any(is_strict)
    );
}
