//! Every hint of `check` is true of its line.

use fastrand::Rng;
use finanziamenti::{Diagnostic, Severity};

use crate::harness::assert_has;

const BEFORE: &str = "proposta 7 Parco 5 1 1 1 1\nregistrazione 2 Uno 9 1 1 1 1\n";

fn diagnostics(input: &str) -> Vec<Diagnostic> {
    let checked = finanziamenti::check(input.as_bytes()).unwrap();
    checked.diagnostics().collect()
}

/// What follows `write`, `Write`, `or` and `did you mean`, between backticks.
fn values_to_write(diagnostic: &Diagnostic) -> Vec<String> {
    let text = format!("{} {}", diagnostic.message, diagnostic.help);
    let pieces: Vec<&str> = text.split('`').collect();
    let mut values = Vec::new();
    for pair in pieces.chunks_exact(2) {
        if ["rite ", ", or ", "did you mean "]
            .iter()
            .any(|lead| pair[0].ends_with(lead))
        {
            values.push(pair[1].to_owned());
        }
    }
    values
}

fn random_slip(rng: &mut Rng) -> String {
    let number = [rng.u64(..13), rng.u64(..400), rng.u64(..), 1][rng.usize(..4)];
    let other = rng.u32(..32);
    match rng.u8(..14) {
        0 => format!("{number}.000"),
        1 => format!("{number},{other:02}"),
        2 => format!("{number}.000.000.000.000"),
        3 => format!("{number}k"),
        4 => format!("{other}/{number}"),
        5 => format!("{other}.{number}"),
        6 => format!("{other}-lug"),
        7 => format!("2024-{number}-{other}"),
        8 => format!("€{number}"),
        9 => "\"Campo Tennis\"".to_owned(),
        10 => format!("Un nome{}", "o".repeat(rng.usize(35..50))),
        11 => "Campo&nbsp;Tennis vecchio".to_owned(),
        12 => format!("{number}'000"),
        _ => [
            "Uno", "parco", "sociale", "Sportivo", "ritira", "propsta", "ritiro7",
        ][rng.usize(..7)]
        .to_owned(),
    }
}

#[test]
fn a_value_that_a_hint_tells_to_write_mends_the_line() {
    let lines = [
        "proposta 8 Orto 120 3 25 90 300",
        "registrazione 3 Due 120 3 25 90 300",
        "ritiro 7",
        "selezione 2",
        "cancellazione 2",
    ];
    let mut rng = Rng::with_seed(32);
    let mut applied = 0;
    for _ in 0..40_000 {
        let mut words: Vec<&str> = lines[rng.usize(..lines.len())].split(' ').collect();
        let index = rng.usize(..words.len());
        let slip = random_slip(&mut rng);
        words[index] = &slip;
        let line = words.join(" ");
        let found = diagnostics(&format!("{BEFORE}{line}\n"));
        for diagnostic in &found {
            for value in values_to_write(diagnostic) {
                let mended = line.replacen(&slip, &value, 1);
                applied += 1;
                for left in diagnostics(&format!("{BEFORE}{mended}\n")) {
                    // A right keyword may still have the fields of another.
                    let is_of_the_fields = index == 0 && left.code != "unknown-keyword";
                    assert!(
                        left.severity == Severity::Warning || is_of_the_fields,
                        "{line}: {} gives {left}",
                        diagnostic.help
                    );
                }
            }
        }
    }
    assert!(applied > 2000, "{applied}");
}

#[test]
fn a_hint_for_one_field_is_not_given_for_another() {
    for (lines, said, never) in [
        (
            "ritiro 4\nproposta 4 A 1 1 1 1",
            "not proposed until line 4",
            "never proposed",
        ),
        ("ritiro 7 Parco", "Delete `Parco`", "each id"),
        ("ritiro progetto 7", "Delete `progetto`", "each id"),
        ("ritiro il progetto 7", "Only the id follows", "each id"),
        ("ritiro 7, 8", "one line for each id", "Only the id"),
        ("selezione Uno", "Write `2`", "64 bits"),
        ("selezione Parco", "the funder's id", "Write `7`"),
        (
            "cancellazione 2\nselezione Uno",
            "the funder's id",
            "Write `2`",
        ),
        ("selezione -1", "the committee's", "registrazione -1"),
        ("proposta Orto 2 40 1 1 1 1", "The id comes first", "digits"),
        (
            "proposta 1 \"Campo Tennis\" 1 1 1 1 1",
            "Write `CampoTennis`",
            "\"CampoTennis",
        ),
        ("proposta 1 A 1 1 12,50 1 1", "Write a whole number", "euro"),
        ("proposta 1 A 1 1.000 1 1 1", "The categories are", "1000"),
        (
            "proposta 1 A 1 1 1 12.50 20",
            "Write a whole number",
            "calendar",
        ),
        ("stampa;", "`;` follows the keyword", "spreadsheet's"),
        ("stampa5", "did you mean `stampa`", "stampa 5"),
        ("ripescaggio", "meets by itself", "An event starts"),
        (
            "proposta 1&nbsp;A 10 9 1 1 1",
            "the category `9`",
            "7 fields",
        ),
    ] {
        let mut text = String::new();
        for diagnostic in diagnostics(&format!("{BEFORE}{lines}\n")) {
            text += &format!("{} {}\n", diagnostic.message, diagnostic.help);
        }
        assert_has(&text, said);
        assert!(!text.contains(never), "{text}");
    }
}
