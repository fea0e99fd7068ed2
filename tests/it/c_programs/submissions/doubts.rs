//! A mark is certain, or says that it is not.

use serde_json::Value;

use super::{Files, HEADER, HELPER, desk, needing, wrong, zipped};
use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, assert_has};

fn desk_with(folder: &str, files: &Files) -> Desk {
    let desk = desk();
    for (name, contents) in files {
        desk.write(&format!("{folder}/{name}"), contents);
    }
    desk
}

pub fn row_of(files: &Files) -> Value {
    let ran = desk_with("s", files).run("grade --cases cases --format json s");
    let document: Value = serde_json::from_str(&ran.stdout).unwrap();
    document["submissions"][0].clone()
}

#[test]
#[ignore = "slow"]
fn a_source_that_we_left_out_puts_the_mark_in_doubt() {
    let main = needing("#include \"lista.h\"", &lists(""));
    let submissions = [
        (
            "vecchio/main.c",
            files!["main.c" => lists(""), "vecchio/main.c" => wrong()],
        ),
        ("main.c", files!["main.c" => "", "old/main.c" => lists("")]),
        (
            "copia/lista.h",
            files!["main.c" => main, "lista.h" => HELPER, "copia/lista.h" => HEADER],
        ),
        (
            "p.zip",
            files!["p.zip" => "PK\x03\x04", "old/main.c" => lists("")],
        ),
        (
            "prova.c",
            files!["main.c" => lists(""), "prova.c" => wrong(), "Makefile" => "all: assente.c\n\tcc main.c assente.c\n"],
        ),
    ];
    for (left_out, files) in submissions {
        let row = row_of(&files);
        let sentence = row["confirm"][0]
            .as_str()
            .unwrap_or_else(|| panic!("{row}"));
        assert_has(sentence.split_once("left out").unwrap().1, left_out);
        assert_has(sentence, "to grade the other");
    }
}

#[test]
#[ignore = "slow"]
fn copies_an_ides_files_and_what_make_leaves_out_cause_no_doubt() {
    let right = lists("");
    let template = "#include <stdio.h>\n\nint main(void) {\n    printf(\"Hello, World!\\n\");\n    return 0;\n}\n";
    let guarded = format!(
        "#if VERSIONE != 2\n#error\n#endif\n{}",
        needing("#include <lista.h>", &right)
    );
    let submissions = [
        files!["main.c" => right, "backup/main.c" => right.replace('\n', "\r\n"), "p.zip" => zipped(files!["main.c" => right])],
        files!["progetto.c" => right, "main.c" => template, "pch.h" => "#pragma once\n"],
        files!["b.c" => right, "a.c" => wrong(), "Makefile" => "all: b\n\npacco:\n\ttar cf p.tar a.c *.c\n"],
        files![
            "m.c" => guarded, "h/lista.h" => HELPER, "lista.h" => "#error\n",
            "makefile" => "CPPFLAGS = -I h -D VERSIONE=2\nm: m.o\n"
        ],
        files!["m.c" => needing("", &right), "a.h" => HELPER, "Makefile" => "m:\n\t$(CC) -include a.h m.c -o m\n"],
    ];
    for files in submissions {
        let row = row_of(&files);
        assert_eq!(row["passed"], 1, "{row}");
        assert_eq!(row["confirm"], serde_json::json!([]), "{row}");
    }
}

#[test]
#[ignore = "slow"]
fn every_format_and_stress_tell_of_a_doubt() {
    let class = files![
        "Abate/main.c" => lists(""),
        "Bassi/main.c" => lists(""), "Bassi/old/main.c" => wrong(),
        "Conti/note.pdf" => "%PDF",
    ];
    let desk = desk_with("class", &class);
    let grade = |flags: &str| desk.run(&format!("grade --cases cases --class class {flags}"));
    for (format, names) in [
        ("table", ["Conti", "Bassi", "Abate"]),
        ("html", [">Conti", ">Bassi", ">Abate"]),
    ] {
        let text = grade(&format!("--format {format} --feedback pages")).out(1);
        assert!(
            names.map(|name| text.find(name).unwrap()).is_sorted(),
            "{text}"
        );
        assert_has(&text, "to confirm");
        assert_has(&text, "left out old");
    }
    assert_has(
        &desk.read("pages/Bassi/feedback.html"),
        "<strong>to confirm",
    );
    assert!(
        !desk
            .read("pages/Abate/feedback.html")
            .contains("to confirm")
    );
    let csv = grade("--format csv");
    assert_has(&csv.stdout, "\nBassi,1,1,correct\n");
    assert_has(&csv.stderr, "1 row needs a look");
    let stressed = desk.run("stress class/Bassi --no-sanitize --from cases/a.txt");
    assert_has(&stressed.stderr, "to confirm: built from main.c");
}

#[test]
fn failing_a_case_that_c_cannot_read_is_to_confirm() {
    let desk = desk().with("main.c", lists(""));
    desk.write("cases/b.txt", format!("\u{feff}{ASSIGNMENT}"));
    let ran = desk.run("grade --cases cases --format json main.c");
    assert_has(&ran.stdout, "it fails on b (which has a byte-order mark)");
}

#[test]
fn a_missing_header_of_the_students_is_named() {
    let main = format!("#include <coda.h>\ncoda c;\n{}", lists(""));
    let row = row_of(&files!["main.c" => main]);
    assert_has(row["cases"][0]["message"].as_str().unwrap(), "coda.h");

    let inner =
        files!["p/main.c" => "#include \"lista.h\"\nint main(void) {}", "p/Lista.h" => "int int;"];
    let row = row_of(&files!["A.zip" => zipped(inner)]);
    let message = row["cases"][0]["message"].as_str().unwrap();
    assert_has(message, "p/Lista.h");
    assert!(!message.contains(".."), "{message}");
}

/// Each program exits with its own number, so a row shows whose it is.
#[test]
#[ignore = "slow"]
fn every_program_of_a_class_is_in_some_row() {
    let openings = [
        "Marco",
        "De",
        "De Luca",
        "consegna_2024_09",
        "progetto_24_12",
        "rossi",
        "Rossi",
    ];
    let endings = [
        "",
        "_Rossi",
        "_Bianchi",
        " Santis",
        "_main",
        "_1",
        "-2",
        " (1)",
        "_101_Neri",
    ];
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let desk = desk();
        let mut stems = std::collections::BTreeSet::new();
        while stems.len() < 8 {
            stems.insert(format!(
                "{}{}",
                random.choice(openings).unwrap(),
                random.choice(endings).unwrap()
            ));
        }
        for (number, stem) in stems.iter().enumerate() {
            let source = format!("int main(void) {{ return {}; }}\n", 10 + number);
            desk.write(&format!("class/{stem}.c"), source);
            if random.bool() {
                let extension = random.choice(["h", "pdf"]).unwrap();
                desk.write(&format!("class/{stem}.{extension}"), "\n");
            }
        }
        let grades = desk
            .run("grade --cases cases --format json --class class")
            .out(1);
        for number in 0..stems.len() {
            assert_has(&grades, &format!("exit code {},", 10 + number));
        }
    }
}
