//! Files as people save them: a test for each row of the table in `docs/language.md`.

use crate::harness::{ASSIGNMENT_OUTPUT, Desk, assert_has, transcript, utf16, windows_1252};

const PLAIN: &str =
    "registrazione 7 Città 90 3 20 60 330\nproposta 5 stampa 40 1 30 10 200\nselezione 7\nstampa\n";

fn codes(file: &[u8]) -> Vec<&'static str> {
    finanziamenti::check(file)
        .unwrap()
        .diagnostics()
        .map(|finding| finding.code)
        .collect()
}

#[track_caller]
fn assert_same_result(file: impl AsRef<[u8]>, warnings: &[&str]) {
    assert_eq!(codes(file.as_ref()), warnings);
    assert_eq!(
        transcript(file.as_ref()).unwrap(),
        transcript(PLAIN.as_bytes()).unwrap()
    );
}

#[test]
fn harmless_forms_give_no_warning() {
    assert_same_result(PLAIN.replace('\n', "\r\n"), &[]);
    assert_same_result(PLAIN.trim_end(), &[]);
    assert_same_result(PLAIN.replace('\n', "\n\n \t\n"), &[]);
    assert_same_result(PLAIN.replace(' ', " \t ").replace('\n', " \n\t"), &[]);
    assert_same_result(PLAIN.replace(" 7", " 007").replace(" 5", " +5"), &[]);
}

#[test]
fn other_encodings_and_spellings_give_one_warning() {
    let marked = format!("\u{feff}{PLAIN}");
    assert_same_result(&marked, &["byte-order-mark"]);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_same_result(utf16(&marked, order), &["utf-16"]);
        let unmarked = Desk::new().pipe(utf16(PLAIN, order), "check --format short -");
        crate::harness::assert_has(
            &unmarked.out(1),
            "UTF-16 text that lacks its byte-order mark",
        );
    }
    assert_same_result(windows_1252(PLAIN), &["windows-1252"]);
    assert_same_result(PLAIN.replace('\n', "\r"), &["lone-cr"]);
    assert_same_result(format!("{PLAIN}\x1a"), &["ctrl-z"]);
    assert_same_result(PLAIN.replace(' ', "\u{a0}"), &["odd-space"]);
    assert_same_result(
        PLAIN.replace(' ', "\u{200b} ").replace("tt", "t\u{200b}t"),
        &["odd-space"],
    );
    assert_same_result(
        PLAIN.replace("proposta", "PROPOSTA").replace("sel", "Sel"),
        &["keyword-case"],
    );
    assert_same_result(
        format!("# anno; 2024\n{PLAIN}  #{}\n", "x".repeat(9000)),
        &["comment"],
    );
}

#[test]
fn a_file_edited_on_two_systems_keeps_all_its_accents() {
    let file = [
        windows_1252("proposta 1 Città 1 1 1 1 1\n"),
        "proposta 2 Caffè 1 1 1 1 1\n".into(),
    ]
    .concat();
    assert_has(&transcript(&file).unwrap(), "1 Città 1 1 1 1 1\n2 Caffè 1");
}

#[test]
fn spreadsheet_rows_give_one_warning() {
    for separator in [";", ",", " ; ", ", "] {
        let rows = PLAIN
            .replace(' ', separator)
            .replace('\n', &format!("{separator}{separator}\n"));
        assert_same_result(
            format!("{rows}{separator}{separator}\n"),
            &["spreadsheet-row"],
        );
    }
    let quoted = PLAIN
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace(' ', "\";\"")));
    assert_same_result(quoted.collect::<String>(), &["spreadsheet-row"]);
    assert_has(
        &transcript(b"proposta,1,\"A,\"\"B\"\";\",1,1,1,1,1\n").unwrap(),
        "\n1 A,\"B\"; 1 1 1 1 1\n",
    );
}

#[test]
fn ambiguous_forms_are_errors_that_say_what_to_write() {
    let cases = [
        ("proposta 1 A 1.000 1 1 1 1", "not-a-number", "write `1000`"),
        ("proposta 1 A 1,5 1 1 1 1", "not-a-number", "whole number"),
        ("proposta;1;A;1,5;1;1;1;1", "not-a-number", "whole number"),
        ("proposta 1 A 5k 1 1 1 1", "not-a-number", "write `5`"),
        (
            "proposta 1 A 5 1 1 24/07 300",
            "calendar-date",
            "24 July is day 205",
        ),
        (
            "proposta 1 Campo Tennis 5 1 1 1 1",
            "name-with-space",
            "`CampoTennis`",
        ),
        (
            "Comitato finanziamenti 2024\nstampa",
            "header-row",
            "Delete the line",
        ),
        (
            "evento;id;nome;budget;categoria;isee;inizio;fine\nstampa",
            "header-row",
            "Delete the line",
        ),
        ("stampa stampa", "two-events", "new line"),
        (
            "proposta 1 A 5 1 1 1 1proposta 2 B 5 1 1 1 1\nritiro 1\nritiro 2",
            "two-events",
            "new line",
        ),
        ("stampa\0", "control-character", "Delete it"),
    ];
    for (file, code, advice) in cases {
        let checked = finanziamenti::check(file.as_bytes()).unwrap();
        let errors: Vec<_> = checked
            .diagnostics()
            .filter(|finding| finding.severity == finanziamenti::Severity::Error)
            .collect();
        assert_eq!(
            errors
                .iter()
                .map(|finding| finding.code)
                .collect::<Vec<_>>(),
            [code],
            "{file}"
        );
        assert_has(&errors[0].help, advice);
    }
}

#[test]
fn other_sorts_of_file_give_one_error_that_names_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = std::iter::repeat_with(|| rng.u8(..)).take(3000).collect();
    let files: [(&[u8], &str); 8] = [
        (b"\xff\xfes\0t\0a", "damaged or cut short"),
        (b"%PDF-1.7\n1 0 obj\n", "a PDF"),
        (b"PK\x03\x04\0\0word/document.xml", "a Word document"),
        (b"PK\x03\x04\0\0xl/workbook.xml", "an Excel workbook"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "an office document"),
        (&noise, "a binary file"),
        (ASSIGNMENT_OUTPUT.as_bytes(), "a program's output"),
        (
            b"Enti\r\n1 Banca 5\r\nProgetti finanziati\r\n",
            "a program's output",
        ),
    ];
    for (file, what) in files {
        assert_eq!(codes(file), ["not-an-event-file"]);
        assert_has(&Desk::new().pipe(file, "run -").err(1), what);
    }
}
