//! A day of grading with `--results`.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;

use crate::c_programs::class::{lists, wait_until};
use crate::c_programs::submissions::zipped;
use crate::harness::{ASSIGNMENT, Desk, Ran, TIE, assert_has, runs_slow_tests};

const GRADE: &str = "grade --class download.zip --cases cases --results results";

fn folder(student: &str) -> String {
    format!("{student}_assignsubmission_file")
}

fn with_no_refund() -> String {
    lists("").replace("funder->budget += (*place)->budget", "funder->budget += 0")
}

/// Eleven students. Conti has two versions, and Dini a mistake.
fn desk() -> Desk {
    let mut entries = Vec::new();
    let mut hand_in = |student: &str, file: &str, text: String| {
        entries.push((format!("{}/{file}", folder(student)), text.into_bytes()));
    };
    for number in 1..=9 {
        hand_in(&format!("Abate_10{number}"), "main.c", lists(""));
    }
    hand_in("Conti_200", "main.c", with_no_refund());
    hand_in("Conti_200", "vecchio/main.c", lists(""));
    hand_in("Dini_300", "main.c", with_no_refund());
    Desk::new()
        .with("download.zip", zipped(entries))
        .with("cases/a.txt", ASSIGNMENT)
        .with("cases/b.txt", TIE)
}

fn told(ran: &Ran) -> String {
    ran.stderr.replace('\n', " ")
}

fn in_the_zip(desk: &Desk, name: &str) -> String {
    let file = std::fs::File::open(desk.path("results/feedback.zip")).unwrap();
    let mut text = String::new();
    let mut zip = zip::ZipArchive::new(file).unwrap();
    zip.by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

#[test]
fn a_whole_day_takes_one_command() {
    if !runs_slow_tests() {
        return;
    }
    let desk = desk();
    let stored_rows = || {
        let entries = desk
            .path("results/.graded")
            .read_dir()
            .into_iter()
            .flatten();
        entries.count()
    };

    // A run that is interrupted goes on.
    let mut first = desk.command(&format!("{GRADE} --jobs 1")).spawn().unwrap();
    wait_until(|| stored_rows() >= 2);
    assert_eq!(desk.shell(&format!("kill -INT {}", first.id())).out(0), "");
    assert_eq!(first.wait().unwrap().signal(), Some(2));
    let ran = desk.run(GRADE);
    assert_eq!(ran.code, 1);
    assert!(!told(&ran).contains("kept 0 marks"), "{ran:?}");
    assert_has(&ran.stdout, "to confirm");
    let sheet = desk.read("results/marks.csv");
    assert_has(&sheet, "Conti;200;to confirm;1;2");
    assert_has(
        &sheet,
        &format!("in the folder `results/amended/{}`", folder("Conti_200")),
    );
    assert_has(
        &desk.read("results/class.html"),
        "does not refund the funder",
    );
    assert_has(
        &desk.read("results/grades.json"),
        "\"reason\":\"does not refund",
    );

    // The student's page has an input to run, and nothing that is meant for the teacher.
    let page_of = |student: &str| format!("results/feedback/{}/feedback.html", folder(student));
    let contis = desk.read(&page_of("Conti_200"));
    let (_, contis) = contis.split_once("<body>").unwrap();
    assert!(
        !contis.contains("to grade") && !contis.contains("amended"),
        "{contis}"
    );
    assert!(!contis.contains("Istituto"), "{contis}");
    assert_has(contis, "The cases that failed");
    let input = in_the_zip(
        &desk,
        &format!("{}/input-withdrawal.txt", folder("Dini_300")),
    );
    assert_has(&desk.pipe(input, "run -").out(0), "Comitato");

    // With nothing changed, nothing is run.
    assert_has(
        &told(&desk.run(GRADE)),
        "graded 0 students, and kept 11 marks",
    );
    assert_eq!(desk.read("results/marks.csv"), sheet);

    // The teacher edits the sheet and two pages, settles a doubt, and takes late work.
    let signed = sheet.replace("Dini;300", "Dini (orale);300");
    desk.write("results/marks.csv", &signed);
    for student in ["Conti_200", "Dini_300"] {
        let page = desk.read(&page_of(student));
        desk.write(
            &page_of(student),
            page.replace("</h1>", "</h1><p>Bene.</p>"),
        );
    }
    desk.write(
        &format!("results/amended/{}/main.c", folder("Conti_200")),
        lists(""),
    );
    desk.write("results/amended/Zanetti/main.c", lists(""));
    let ran = desk.run(GRADE);
    assert_has(&told(&ran), "graded 2 students, and kept 10 marks");
    assert_eq!(
        told(&ran)
            .matches("its mark is out of date: it is now 2 of 2")
            .count(),
        1
    );
    assert_eq!(told(&ran).matches("out of date").count(), 1);
    assert_eq!(desk.read("results/marks.csv"), signed);
    let new_sheet = desk.read("results/marks.new.csv");
    assert_has(&new_sheet, "Conti;200;amended;2;2");
    assert_has(&new_sheet, "Zanetti;;amended;2;2");
    assert_eq!(new_sheet.lines().count(), 13);
    assert_has(
        &in_the_zip(&desk, &format!("{}/feedback.html", folder("Dini_300"))),
        "Bene.",
    );

    // What is stored can be lost, and no edit is lost with it.
    for entry in desk.path("results/.graded").read_dir().unwrap() {
        std::fs::write(entry.unwrap().path(), "{").unwrap();
    }
    assert_has(&told(&desk.run(GRADE)), "graded 12 students");
    assert_eq!(desk.read("results/marks.csv"), signed);
    assert_eq!(desk.read("results/marks.new.csv"), new_sheet);
}

#[test]
fn a_student_is_graded_again_only_if_something_that_counts_has_changed() {
    let desk = Desk::new()
        .with("class/Rossi/main.c", "int main(void) { return 0; }")
        .with("cases/a.txt", "stampa\n");
    // The results may stand among the submissions.
    let is_graded = |flags: &str| {
        let ran = desk.run(&format!(
            "grade --class class --cases cases --results class/results {flags}"
        ));
        assert_eq!(
            desk.read("class/results/marks.csv").lines().count(),
            2,
            "{ran:?}"
        );
        told(&ran).contains("graded 1 student,")
    };
    assert!(is_graded(""));
    assert!(!is_graded("--jobs 1"));
    assert!(is_graded("--timeout 2"));
    desk.write("cases/a.txt", "stampa\nstampa\n");
    assert!(is_graded(""));
    desk.write("class/Rossi/main.c", "int main(void) { return 1; }");
    assert!(is_graded(""));
    let inside = desk.run("grade --class class --results class/Rossi/results");
    assert_has(&inside.err(2), "would be part of a submission");
}
