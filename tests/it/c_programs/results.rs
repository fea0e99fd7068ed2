//! What a folder of results keeps from one run to the next. `days.rs` plays many such runs at random.

use std::fs;

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, Ran, TIE, assert_has, project_path, windows_1252};

const GRADE: &str = "grade --unconfined --class class --cases cases --results results";

fn told(ran: &Ran) -> String {
    ran.stderr.replace('\n', " ")
}

fn desk() -> Desk {
    Desk::with_solution()
        .with("cases/a.txt", ASSIGNMENT)
        .with("cases/b.txt", TIE)
}

fn hand_in(desk: &Desk, student: &str, mistake: &str) {
    desk.mistaken(
        &format!("class/{student}_assignsubmission_file/run"),
        mistake,
    );
}

fn edit_sheet(desk: &Desk, edit: impl Fn(&str) -> String) {
    let sheet = desk.read("results/marks.csv");
    desk.write("results/marks.csv", edit(&sheet));
}

#[test]
fn a_later_run_says_what_has_changed() {
    let desk = desk();
    for student in ["Abate_101", "Conti_108", "Dini_110", "Ferrari_106"] {
        hand_in(&desk, student, "no_refund");
    }
    desk.mistaken("results/amended/Conti/run", "");
    let mut story = String::new();
    let mut run = |command: &str| {
        let ran = desk.run(command);
        story += &format!("{}{}\n-----\n", ran.stdout, ran.stderr);
    };
    run(GRADE);
    run(GRADE);
    edit_sheet(&desk, |sheet| {
        sheet.replace("Ferrari;106;;1;", "Ferrari;106;;1,5;")
    });
    for student in ["Conti_108", "Ferrari_106", "Verdi_121"] {
        hand_in(&desk, student, "other_ties");
    }
    fs::remove_dir_all(desk.path("class/Dini_110_assignsubmission_file")).unwrap();
    desk.mistaken("results/amended/Zanetti/run", "");
    run(GRADE);
    edit_sheet(&desk, |sheet| sheet.replace(";1,5;", ";28;"));
    fs::remove_file(desk.path("cases/b.txt")).unwrap();
    run(&format!("{GRADE} --strict"));
    insta::assert_snapshot!(story);
}

#[test]
fn a_sheet_that_is_locked_or_unreadable_changes_nothing() {
    let desk = desk();
    hand_in(&desk, "Abate_101", "");
    assert_eq!(desk.run(GRADE).code, 0);
    hand_in(&desk, "Verdi_121", "");
    let sheet = desk.read("results/marks.csv");
    let record = desk.read("results/record.json");
    let twice = format!(
        "{}30;\nAbate;101{}18;\n",
        sheet.trim_end().strip_suffix(';').unwrap(),
        ";".repeat(14)
    );
    for (file, text, words) in [
        (".~lock.marks.csv#", "", "is open in a spreadsheet"),
        ("marks.csv", "PK\x03\x04", "the titles `name` and `id`"),
        ("marks.csv", &twice, "two rows, which differ in `mark`"),
        ("record.json", "{", "it is damaged"),
        ("record.json", "{\"version\": 3}", "a later release"),
    ] {
        let path = format!("results/{file}");
        desk.write(&path, text);
        assert_has(&desk.run(GRADE).err(2), words);
        assert_eq!(desk.read(&path), text);
        assert!(!desk.read("results/class.html").contains("Verdi"));
        fs::remove_file(desk.path(&path)).unwrap();
        desk.write("results/marks.csv", &sheet);
        desk.write("results/record.json", &record);
    }
    assert_has(
        &desk
            .run(&format!("{GRADE} --output results/marks.csv"))
            .err(2),
        "would be lost",
    );
}

#[test]
fn an_old_sheet_that_is_saved_again_makes_no_mark() {
    let desk = desk();
    hand_in(&desk, "Niccol\u{f2}_101", "no_refund");
    assert_eq!(desk.run(GRADE).code, 1);
    let old = desk.read("results/marks.csv").replace('\u{feff}', "");
    hand_in(&desk, "Niccol\u{f2}_101", "");
    assert_eq!(desk.run(GRADE).code, 0);
    desk.write(
        "results/marks.csv",
        windows_1252(&format!("{}- <b>perch\u{e9}\n", old.trim_end())),
    );
    assert_eq!(desk.run(GRADE).stdout, "No result has changed\n");
    assert!(
        desk.read("results/marks.csv")
            .ends_with(";;'- <b>perch\u{e9}\n")
    );
    assert_has(&desk.read("results/class.html"), ">- &lt;b&gt;perch\u{e9}<");
}

#[test]
fn an_amendment_finds_its_student_by_any_spelling() {
    let desk = desk();
    hand_in(&desk, "Niccol\u{f2} Ana_101", "no_refund");
    desk.write("right/main.c", lists(""));
    for name in ["niccolo\u{300} ana.tar.gz", "Niccol\u{f2} Anna_101.tgz"] {
        let archive = format!("results/amended/{name}");
        let script =
            format!("rm -rf results/amended; mkdir -p results/amended; tar czf '{archive}' right");
        assert_eq!(desk.shell(&script).out(0), "");
        assert_eq!(desk.run(GRADE).code, 0, "{name}");
        assert_eq!(desk.read("results/marks.csv").lines().count(), 2, "{name}");
    }
}

#[test]
fn a_mended_build_script_is_run_again() {
    let desk = desk().with("class/Rossi/main.c", lists(""));
    let grade = |script: &str| {
        desk.write("my build.sh", script);
        let command = format!("sh '{}'", desk.path("my build.sh").display());
        Ran::of(desk.command(GRADE).args(["--build", &command])).stdout
    };
    assert_has(&grade("false"), "not graded");
    assert_has(
        &grade("echo 'int main() {}' > main.c; cc main.c"),
        "not graded, now 0 of 2",
    );
    assert_has(&grade("cc main.c"), "0 of 2, now 2 of 2");
}

/// Release 44bbdab wrote this folder in four runs. Between them, a column was added to each of two sheets, a page
/// was edited, Abate handed in again, and Conti was amended.
#[test]
fn a_folder_of_version_1_opens_whole() {
    let desk = desk();
    let old = project_path("tests/fixtures/results-version-1");
    assert_eq!(
        desk.shell(&format!("cp -R '{}' results", old.display()))
            .out(0),
        ""
    );
    hand_in(&desk, "Abate_101", "");
    hand_in(&desk, "Conti_200", "no_refund");
    hand_in(&desk, "Dini_300", "no_refund");
    desk.mistaken("results/amended/Conti_200_assignsubmission_file/run", "");
    assert_eq!(desk.run(GRADE).stdout, "No result has changed\n");

    let sheet = desk.read("results/marks.csv");
    let lines: Vec<&str> = sheet.lines().collect();
    assert!(
        lines[0].ends_with(";reason;mark;comment;orale;scritto"),
        "{sheet}"
    );
    for (line, start, end) in [
        (1, "Abate;101;;2;2;", ";;;30 e lode;"),
        (2, "Conti;200;amended;2;2;", ";;;;18"),
        (3, "Dini;300;;1;2;", ";;;27;"),
    ] {
        assert!(
            lines[line].starts_with(start) && lines[line].ends_with(end),
            "{sheet}"
        );
    }
    let page = "feedback/Dini_300_assignsubmission_file/feedback.html";
    for (was, is) in [
        ("marks.csv", "earlier/marks-1.csv"),
        ("marks.new.csv", "earlier/marks.new-1.csv"),
        (page, page),
    ] {
        assert_eq!(
            desk.read(&format!("results/{is}")),
            fs::read_to_string(old.join(was)).unwrap()
        );
    }
    assert!(!desk.path("results/marks.new.csv").exists());
}

#[test]
fn a_student_is_graded_again_only_if_something_that_counts_has_changed() {
    let desk = Desk::new()
        .with("class/Rossi/main.c", "int main(void) { return 0; }")
        .with("cases/a.txt", "stampa\n");
    // The results may stand among the submissions.
    let is_graded = |flags: &str| {
        let ran = desk.run(&format!(
            "grade --unconfined --class class --cases cases --results class/results {flags}"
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
    assert!(!is_graded("--format json"));
    assert!(is_graded("--timeout 2"));
    desk.write("cases/a.txt", "stampa\nstampa\n");
    assert!(is_graded(""));
    desk.write("class/Rossi/main.c", "int main(void) { return 1; }");
    assert!(is_graded(""));
    let inside = desk.run("grade --unconfined --class class --results class/Rossi/results");
    assert_has(&inside.err(2), "would be part of a submission");
}
