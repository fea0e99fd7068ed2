//! Makes every slip of each kind in every `printf` of a right program, and reads what `diff` says.

use serde_json::Value;

use crate::harness::{ASSIGNMENT, Desk, assert_has, transcript};

/// The formats of a plain solution. `%d` stands for a number, and `%s` for a name.
const FORMATS: [&str; 13] = [
    " %d",
    "%d %s",
    " %d %s",
    " %d %d %d %d %d\n",
    "Enti\n",
    "%d %s",
    " %d\n",
    "Progetti finanziati\n",
    "Progetti disponibili\n",
    "Ente %d finanzia",
    " budget residuo %d\n",
    "Comitato finanzia",
    " budget residuo %d\n",
];

/// What a slip replaces, and with what.
const SLIPS: [(&str, &str); 36] = [
    ("\n", ""),
    ("\n", " "),
    ("\n", "/n"),
    ("\n", "n"),
    ("\n", ".\n"),
    ("\n", ":\n"),
    ("\n", ";"),
    ("\n", " euro\n"),
    ("\n", " €\n"),
    ("\n", "\0\n"),
    (" ", "\n"),
    (" ", ""),
    (" ", ", "),
    (" ", ","),
    (" ", ": "),
    (" ", " - "),
    (" ", " | "),
    (" ", "_"),
    (" ", " e "),
    ("%d", "[%d]"),
    ("%d", "#%d"),
    ("%d", "id=%d"),
    ("%d", "00%d"),
    ("%d", "%d.000000"),
    ("%d", "budget residuo %d"),
    ("%d", "\x1b[1;32m%d\x1b[0m"),
    ("%s", "\"%s\""),
    ("%s", "Nome: %s"),
    ("finanzia", "ha scelto"),
    ("budget residuo", "resto"),
    ("budget residuo", "Budget Residuo"),
    ("budget residuo ", ""),
    ("Ente", "L'ente"),
    ("Comitato", "The committee"),
    ("Enti", "Elenco dei finanziatori"),
    ("Progetti", "--- PROGETTI"),
];

/// What a program with these formats prints, where a right one prints `right`.
fn printed_with(formats: &[String], right: &str) -> String {
    let mut printed = String::new();
    let mut printf = |format: usize, values: &[&str]| {
        let mut text = formats[format].replace("%s", "%d");
        for value in values {
            text = text.replacen("%d", value, 1);
        }
        // `%04d` puts its zeros after the sign.
        printed += &text.replace("00-", "-00");
    };
    let mut is_of_funders = false;
    for line in right.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let (ids, closing) = match words[..] {
            ["Enti"] => {
                is_of_funders = true;
                (&[][..], 4)
            }
            ["Progetti", which] => {
                is_of_funders = false;
                (&[][..], if which == "finanziati" { 7 } else { 8 })
            }
            ["Ente", id, _, ref ids @ .., _, _, _] => {
                printf(9, &[id]);
                (ids, 10)
            }
            ["Comitato", _, ref ids @ .., _, _, _] => {
                printf(11, &[]);
                (ids, 12)
            }
            [id, name, ref ids @ .., _] if is_of_funders => {
                printf(5, &[id, name]);
                (ids, 6)
            }
            _ => {
                printf(1, &words[..2]);
                if words.len() == 9 {
                    printf(2, &words[2..4]);
                }
                printf(3, &words[words.len() - 5..]);
                continue;
            }
        };
        for id in ids {
            printf(0, &[id]);
        }
        printf(closing, &words[words.len() - 1..]);
    }
    printed
}

/// Each as the slipped format, and all the formats.
fn programs() -> Vec<(String, Vec<String>)> {
    let mut programs = Vec::new();
    for (index, format) in FORMATS.iter().enumerate() {
        for (right, wrong) in SLIPS {
            for (start, _) in format.match_indices(right) {
                let mut formats = FORMATS.map(str::to_owned).to_vec();
                formats[index].replace_range(start..start + right.len(), wrong);
                programs.push((format!("{index}: {:?}", formats[index]), formats));
            }
        }
    }
    programs
}

fn judged(desk: &Desk, output: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&desk.pipe(output, "diff --format json year -").stdout).unwrap()
}

fn findings(judged: &Value, field: &str) -> Vec<String> {
    let findings = judged["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| finding[field].as_str().unwrap().to_owned())
        .collect()
}

#[test]
#[ignore = "slow"]
fn any_slip_of_a_format_is_one_finding_and_no_cause() {
    let desk = Desk::new();
    let mut years = vec![ASSIGNMENT.to_owned()];
    for arguments in ["--seed 3", "--seed 4 --projects 300 --ties frequent"] {
        years.push(desk.run(&format!("generate {arguments}")).out(0));
    }
    let mut failures = Vec::new();
    let mut wrong_outputs = 0;
    for year in years {
        desk.write("year", &year);
        let right = transcript(year.as_bytes()).unwrap();
        assert_eq!(printed_with(&FORMATS.map(str::to_owned), &right), right);
        for (name, formats) in programs() {
            let judged = judged(&desk, printed_with(&formats, &right));
            if judged["verdict"] != "wrong" {
                continue;
            }
            wrong_outputs += 1;
            let codes = findings(&judged, "code");
            let is_one = codes == ["wrong-wording"] || codes == ["stray-text"];
            if !is_one || judged["causes"] != Value::Array(Vec::new()) {
                let mut messages = findings(&judged, "message");
                messages.truncate(3);
                failures.push(format!("{name}: {messages:?}"));
            }
        }
    }
    assert!(wrong_outputs > 100);
    assert!(
        failures.is_empty(),
        "{} of {wrong_outputs}:\n{}",
        failures.len(),
        failures.join("\n")
    );
}

#[test]
fn a_slip_hides_no_other_mistake() {
    let year = "registrazione 1 Banca 30 1 1 1 1\nproposta 1 Orto 10 1 1 1 2\nproposta 2 Coro 10 1 1 1 3\n\
        proposta 3 Asilo 10 1 1 1 4\nproposta 4 Teatro 20 1 1 1 1\nselezione 1\n";
    let greedy = "Ente 1 finanzia 1 4 budget residuo 0\nComitato finanzia budget residuo 0\nEnti\n1 Banca 1 4 0\n\
        Progetti finanziati\n1 Orto 1 Banca 10 1 1 1 2\n4 Teatro 1 Banca 20 1 1 1 1\n\
        Progetti disponibili\n2 Coro 10 1 1 1 3\n3 Asilo 10 1 1 1 4\n";
    let desk = Desk::new().with("year", year);
    for (name, formats) in programs() {
        let codes = findings(&judged(&desk, printed_with(&formats, greedy)), "code");
        // Ids that run together cannot be read, and the finding then has the right line.
        let code = if formats[0] == "%d" {
            "unreadable-line"
        } else {
            "not-optimal"
        };
        assert!(
            codes.len() <= 2 && codes.contains(&code.to_owned()),
            "{name}: {codes:?}"
        );
    }
}

#[test]
fn a_finding_says_what_to_change() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    let right = transcript(ASSIGNMENT.as_bytes()).unwrap();
    for (index, format, said) in [
        (
            10,
            " budget residuo %d",
            "a line end (`\\n`) is missing after the residual",
        ),
        (
            6,
            " budget residuo %d\n",
            "in a funder's row, there are the extra words `budget residuo` before the residual",
        ),
        (6, "\n", "in the row of funder 2, the residual is missing"),
        (0, "%d", "a space is missing before a project's id"),
        (9, "Ente %d finanza", "`finanza` should be `finanzia`"),
        (3, " %d %d %d %d\n", "the end is missing"),
    ] {
        let mut formats = FORMATS.map(str::to_owned);
        formats[index] = format.to_owned();
        let found = findings(&judged(&desk, printed_with(&formats, &right)), "message");
        assert_eq!(found.len(), 1, "{found:?}");
        assert_has(&found[0], said);
    }
}

#[test]
fn a_name_may_be_any_word_of_a_format() {
    let names = [
        "Enti", "Ente", "Comitato", "finanzia", "budget", "2", "-1", "A1", "...",
    ];
    let desk = Desk::new();
    for (first, second) in names.iter().flat_map(|a| names.map(|b| (a, b))) {
        let year = format!(
            "registrazione 1 {first} 9 1 1 1 1\nregistrazione 2 {second} 2 1 1 1 1\n\
             proposta 1 {second} 1 2 1 2 2\nproposta 2 {first} 2 1 1 1 1\nstampa\nselezione 1\n\
             proposta 3 {first} 1 1 1 1 1\nproposta 4 {second} 99 1 1 1 1\n"
        );
        desk.write("year", &year);
        let output = transcript(year.as_bytes()).unwrap() + "Premere un tasto\n";
        assert_eq!(
            findings(&judged(&desk, output), "code"),
            ["extra-output"],
            "{year}"
        );
    }
}

#[test]
fn a_slip_is_one_finding_where_a_number_could_be_another_value() {
    let desk = Desk::new();
    // The second funder's name is a number, and the rows run together.
    let year = "registrazione 2 E2 10 1 4 5 6\nregistrazione 3 2024 10 1 4 5 6\n";
    desk.write("year", year);
    let output = transcript(year.as_bytes()).unwrap().replace(" 10\n", " 10");
    assert_eq!(findings(&judged(&desk, output), "code"), ["wrong-wording"]);

    // The project's id is also the funder's budget, and the residual is on the next line.
    let year = "registrazione 3 E3 1 2 4 5 6\nproposta 1 P1 1 2 4 5 6\nselezione 3\n";
    desk.write("year", year);
    let right = transcript(year.as_bytes()).unwrap();
    let output = right.replace("\n3 E3 1 0\n", "\n3 E3 1\n0\n");
    assert_eq!(findings(&judged(&desk, output), "code"), ["wrong-wording"]);
}

#[test]
fn what_happened_to_the_output_is_named() {
    let year = ASSIGNMENT.replace("Progetto", "Città");
    let right = transcript(year.as_bytes()).unwrap();
    let desk = Desk::new().with("year", year);
    let from_powershell = format!("\u{feff}{}", right.replace('à', "├á").replace('\n', "\r\n"));
    let saved = judged(
        &desk,
        crate::harness::utf16(&from_powershell, u16::to_le_bytes),
    );
    assert_eq!(findings(&saved, "code"), ["code-page"]);
    assert_has(&findings(&saved, "help")[0], "cmd /c");

    let other = transcript(desk.run("generate").out(0).as_bytes()).unwrap();
    assert_eq!(findings(&judged(&desk, other), "code")[0], "other-input");

    let (before, lists) = right.rsplit_once("Progetti finanziati").unwrap();
    let (funded, available) = lists.split_once("Progetti disponibili").unwrap();
    let swapped = format!("{before}Progetti disponibili{available}Progetti finanziati{funded}");
    assert_eq!(
        findings(&judged(&desk, swapped), "message"),
        ["`Progetti disponibili` is not in its place: `Progetti finanziati` comes first"]
    );
}
