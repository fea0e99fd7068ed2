//! Inputs and outputs on either side of each rule of the parser and of the checker's words.

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has, utf16};

/// Each input, and under it its diagnostics with their help.
fn diagnostics_of<T: AsRef<str>>(inputs: &[T]) -> String {
    let mut text = String::new();
    for input in inputs {
        let input = input.as_ref();
        let shown = format!("{:.90}", input.escape_debug().to_string());
        text += &format!("==== {} ({} bytes)\n", shown.trim_end(), input.len());
        let checked = finanziamenti::check(input.as_bytes()).unwrap();
        for diagnostic in checked.diagnostics() {
            text += &format!("{diagnostic}\n    {}\n", diagnostic.help);
        }
    }
    text
}

#[test]
fn numbers_and_dates() {
    let mut inputs = Vec::new();
    let budgets = "2147483647 2147483648 1000000000000 1000000000001 1.000 1,5 5k €5 sociale 24/07";
    for budget in budgets.split(' ') {
        inputs.push(format!("proposta 1 A {budget} 1 1 1 1"));
    }
    for category in ["SOCIALE", "culturale", "3k", "altro"] {
        inputs.push(format!("proposta 1 A 1 {category} 1 1 1"));
    }
    for isee in [
        "999", "1000", "366", "€9", "1,50", "1.000", "15.000", "sociale",
    ] {
        inputs.push(format!("proposta 1 A 1 1 {isee} 1 1"));
    }
    let days = "366 367 1000 24.0 01/01 31/01 32/01 00/05 04/07 07/07 07/24 13/13 2024-07-04 \
        31-dec 1-gen 1-Jan-24 1-xyz";
    for day in days.split_whitespace() {
        inputs.push(format!("proposta 1 A 1 1 1 1 {day}"));
    }
    inputs.push("proposta 1 A 1 1 1 5 5\nproposta 0 A 1 1 1 6 5".to_owned());
    inputs.push("ritiro 1.000".to_owned());
    inputs.push("proposta -1 A 1 1 1 1 1\nregistrazione -2 A 1 1 1 1 1".to_owned());
    inputs.push("proposta 3000000000 A 1 1 1 1 1\nritiro 3000000000".to_owned());
    insta::assert_snapshot!(diagnostics_of(&inputs));
}

#[test]
fn keywords_and_fields() {
    let inputs = [
        // One letter in three may be wrong.
        "stampa\nstam",
        "stampa\nsta",
        "stampa\nstampaxx",
        "stampa\nstampaxxx",
        "stampa\nstxxpa",
        "stampa\nsxxxpa",
        "stampa\nwithdraw 1\nente 1\ncancel 1\nselect 1\nprogetto 1",
        // The nearest keyword wins, among those that take as many fields.
        "stampa\ncancelezione 1",
        "stampa\nancelezione 1",
        "stampa\nsellazione 1",
        "stampa\nregillazione 1",
        "stampa\nregillazione 1 A 1 1 1 1 1",
        "Elenco degli eventi\nstampa",
        "report del 2024\nstampa",
        "stampa\n;1;2",
        "stampa\nid nome budget categoria isee inizio",
        "stampa\nid nome budget categoria isee",
        "proposta id nome budget categoria isee inizio fine\nritiro 1",
        "proposta",
        "proposta 1 120 3 25 90 300",
        "proposta 1 120 3 25 90",
        "proposta Orto 120 3 25 90",
        "proposta;1;;5;1;1;1;1",
        "proposta 1 Orto urbano 5 1 1 1 1",
        "proposta 1 Orto 2 5 1 1 1 1",
        "proposta 1 Orto urbano 5 1 1 1 x",
        "proposta 1 A 5 1 1 1 24 luglio",
        "proposta 1 A 5 1 1 1 24 lu",
        "proposta 1 A 5 1 1 1 x luglio",
        "proposta 1 A 5 1 24 luglio 1 1",
        "proposta 1 A 5 1 1 1 1 stampa",
        "proposta 1 A 5 1 1 1 1STAMPA",
        "proposta 1 A 5 1 1 1 3x0stampa",
        "ritiro 1 2\ncancellazione 1 2\nselezione 1 2\nstampa 1\nstampa // fine",
        "proposta 1 ... 1 1 1 1 1\nproposta 2 Citta\u{300} 1 1 1 1 1",
        "proposta; 1 ;\" A\"\"B \"; x ;1;1;1;1",
        ";;;\nstampa",
    ];
    insta::assert_snapshot!(diagnostics_of(&inputs));
}

#[test]
fn a_broken_line_still_introduces_its_id() {
    let inputs = [
        "proposta 7 A 1 1\nritiro 7\nritiro 8\nselezione 7",
        "stampa proposta 7 A 1 1 1 1 1\nritiro 7\nritiro 8",
        "proposta 7 A 1 1\nritiro 8\nritiro 7",
        "stampa ritiro 7\nritiro 7",
        "propsta 7 A 1 9 1 1 1\nritiro 7\nselezione 7",
        "stampa\nxyz 7 A 1 1 1\nritiro 7\nselezione 7\nritiro 8",
        "stampa\nxyz 7 A 1 1\nritiro 7",
        "stampa\nP7 A 1 1 1\nritiro 7\nritiro 8",
        "ritiro 7 1 1 1\nselezione 7",
    ];
    insta::assert_snapshot!(diagnostics_of(&inputs));
}

#[test]
fn spaces_and_lengths() {
    let padded = |text: &str, length: usize| format!("{text:<length$}");
    let inputs = [
        padded("stampa", 4096),
        padded("stampa", 4097),
        padded("", 5000) + "\nstampa",
        padded("# nota", 5000) + "\nstampa",
        padded("# nota", 5000) + "\x07\nstampa",
        padded("stampa", 5000) + "\x07",
        padded("ritiro&nbsp;1", 4096),
        padded("ritiro&nbsp;1", 4097),
        format!("proposta 1 {} 1 1 1 1 1", "è".repeat(50)),
        format!("proposta 1 {} 1 1 1 1 1", "è".repeat(51)),
        "# una\u{a0}nota\nstampa".to_owned(),
        "\u{a0}# una nota\nstampa".to_owned(),
        "proposta\u{a0}1 Città\u{200b} x 1 1 1 1".to_owned(),
        "STAMPA\nSTAMPA\n# a\nstampa;\n".to_owned(),
        "stampa\r\r\nstampa\r".to_owned(),
    ];
    insta::assert_snapshot!(diagnostics_of(&inputs));
}

#[test]
fn a_file_of_another_kind_gets_its_own_advice() {
    let broken = [&utf16("\u{feff}stampa", u16::to_le_bytes)[..], b"\0\xd8"].concat();
    let files: [(&[u8], &str); 9] = [
        (b"Enti\n", "Give the program's input"),
        (b"\nEnti\nProgetti finanziati\n", "Give the program's input"),
        (b"#include <stdio.h>\nint main() {", "stress"),
        (b"PK\x03\x04xl/", "as CSV"),
        (b"PK\x03\x04", "Unpack it"),
        (b"\x7fELF", "Check the path"),
        (&broken, "Part of it is lost"),
        (b"%PDF", "in UTF-8"),
        (
            b"Ente 1 finanzia budget residuo 0",
            "Give the program's input",
        ),
    ];
    for (bytes, advice) in files {
        let checked = finanziamenti::check(bytes).unwrap();
        assert_has(&checked.diagnostics().next().unwrap().help, advice);
    }
    for title in [
        "Enti",
        "Comitato finanziamenti",
        "Uno: Comitato finanzia tutto",
    ] {
        let checked = finanziamenti::check(format!("{title}\nstampa\n").as_bytes()).unwrap();
        assert_eq!(checked.diagnostics().next().unwrap().code, "header-row");
    }
}

#[test]
fn lines_keep_their_numbers_in_a_long_file() {
    let input = "stampa\n".repeat(10_000) + "ritiro 1\n";
    let checked = finanziamenti::check(input.as_bytes()).unwrap();
    assert_eq!(checked.diagnostics().next().unwrap().line, 10_001);
}

#[test]
fn fix_takes_a_file_with_at_least_as_many_events_as_other_lines() {
    let desk = Desk::new();
    for (rest, is_fixed) in [
        ("ciao\n", true),
        ("ciao\nciao\n", false),
        ("ciao\nciao\nstampa\n", true),
        ("ritiro 1 2\n1 propsta\n", true),
        ("ritiro x\nritiro y\n", false),
        ("ciao 1\nciao 2\n", false),
        ("stampa(1);\nstampa(2);\n", false),
    ] {
        let fixed = desk.pipe(format!("STAMPA\n{rest}"), "check --fix -").stdout;
        assert_eq!(fixed.starts_with("stampa"), is_fixed, "{rest}");
    }
    assert_eq!(desk.pipe(" # nota", "check --fix -").stdout, " # nota");
    let pasted = "stampa\nritiro&nbsp;1\n";
    assert_eq!(desk.pipe(pasted, "check --fix -").stdout, pasted);
}

#[test]
fn fix_keeps_the_end_of_each_line() {
    let fixed = Desk::new()
        .pipe("STAMPA\r\nstampa\nstampa", "check --fix -")
        .stdout;
    assert_eq!(fixed, "stampa\r\nstampa\nstampa\r\n");
}

#[test]
fn fix_leaves_a_file_that_would_read_differently_afterwards() {
    // Without its spaces, so much of this is control characters that it would pass for binary.
    let input = format!("{}stampa\n\x01\x01\x01\x01\n", " ".repeat(200));
    let ran = Desk::new().pipe(&input, "check --fix -");
    assert_eq!(ran.stdout, input);
    assert_has(&ran.stderr, "left alone");
}

#[test]
fn patches() {
    let far_apart = format!("STAMPA\n{}STAMPA\nSTAMPA\n", "stampa\n".repeat(8));
    let files = [
        "\u{feff}stampa\n".into(),
        "stampa\n\x1a".into(),
        utf16("\u{feff}stampa\nstampa\n", u16::to_le_bytes),
        "stampa\rstampa\r\r\nritiro\x07\n".into(),
        far_apart.into_bytes(),
    ];
    let desk = Desk::new();
    let patches = files.map(|file| desk.pipe(file, "check --fix --dry-run -").stdout);
    insta::assert_snapshot!(patches.join("====\n"));
}

/// The findings on the assignment's output with one edit, each on a line.
fn findings_after(from: &str, to: &str) -> String {
    let output = ASSIGNMENT_OUTPUT.replacen(from, to, 1);
    assert_ne!(output, ASSIGNMENT_OUTPUT);
    let desk = Desk::new().with("input", ASSIGNMENT);
    let judgement = desk.pipe(output, "diff --format json input -").json(1);
    let mut text = String::new();
    for finding in judgement["findings"].as_array().unwrap() {
        let code = finding["code"].as_str().unwrap();
        text += &format!("{code}: {}\n", finding["message"].as_str().unwrap());
    }
    text
}

#[test]
fn what_a_line_of_output_was_meant_to_be() {
    let ruled = |length: usize| format!("{:-<length$}\nEnte 1 finanzia 8", "Enti");
    let edits = [
        // An extra line is a report of its own only if it reads as the first heading.
        ("Ente 1 finanzia 8", "Ente\nEnte 1 finanzia 8".to_owned()),
        ("Ente 1 finanzia 8", "Ontu\nEnte 1 finanzia 8".to_owned()),
        ("Ente 1 finanzia 8", "Enti 2\nEnte 1 finanzia 8".to_owned()),
        ("Ente 1 finanzia 8", ruled(100)),
        ("Ente 1 finanzia 8", ruled(101)),
        (
            "Progetti disponibili\n",
            "Progetti disponibili\nProgeti disponibli\n".to_owned(),
        ),
        (
            "Progetti disponibili\n",
            "Progetti disponibili\nProgeti disponbli\n".to_owned(),
        ),
        ("Enti\n", "Ecco: Enti\n".to_owned()),
        (
            "Progetti finanziati\n",
            "Ecco: Progetti finanziati\n".to_owned(),
        ),
        (
            "Progetti disponibili\n",
            "Ecco: Progetti disponibili\n".to_owned(),
        ),
        (
            "Ente 1 finanzia 8",
            "Ecco, ancora: Enti\nEnte 1 finanzia 8".to_owned(),
        ),
        (
            "Progetti disponibili\n",
            "Progetti disponibili\nEcco: Progetti finanziati\n".to_owned(),
        ),
        (
            "Progetti disponibili\n",
            "Progetti disponibili\nEcco: Progetti disponibili\n".to_owned(),
        ),
        ("residuo 355", format!("residuo {}", u64::MAX)),
        ("residuo 355", format!("residuo {}", i128::MAX)),
        ("Ente 1 finanzia 8", "1 ha scelto 8".to_owned()),
    ];
    let mut text = String::new();
    for (from, to) in edits {
        text += &format!("==== {from:?} as {to:?}\n{}", findings_after(from, &to));
    }
    insta::assert_snapshot!(text);
}

#[test]
fn a_slip_of_any_length_is_quoted_briefly() {
    let line = "Ente 1 finanzia 8 budget residuo 355";
    let found = findings_after(line, &format!("{line:.<60000}"));
    assert!(found.starts_with("wrong-wording") && found.len() < 200);
}

#[test]
fn each_sort_of_space_is_forgiven_alone() {
    let checked = finanziamenti::check(ASSIGNMENT.as_bytes()).unwrap();
    let events = checked.events().unwrap();
    for spaced in [" Enti", "Enti ", "Enti\t", "\u{a0}Enti", "En\u{200b}ti"] {
        let output = ASSIGNMENT_OUTPUT.replacen("Enti", spaced, 1);
        let verdict = finanziamenti::judge(events, output.as_bytes()).unwrap();
        assert_eq!(verdict, finanziamenti::Verdict::Equivalent, "{spaced:?}");
    }
}
