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
#[ignore = "slow"]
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
    edit_sheet(&desk, |sheet| sheet.replace(";\"1,5\";", ";28;"));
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
        ("record.json", "{\"version\": 4}", "a later release"),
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
    assert_eq!(desk.run(GRADE).stdout, "Niccol\u{f2}_101  a comment\n");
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
    for name in ["niccolo\u{300} ana.tar.gz", "Niccol\u{f2} Ana_101.tgz"] {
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
    assert_eq!(
        desk.run(GRADE).stdout,
        "Abate_101  orale `30 e lode`\nConti_200  scritto `18`\nDini_300   orale `27`\n"
    );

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

/// Release 3d97d91 wrote this folder, and took the numbers of both Rossis for ids.
#[test]
fn a_folder_of_version_2_opens_whole() {
    let desk = Desk::new().with("cases/a.txt", "stampa\n");
    for file in ["Rossi_2409.c", "Rossi_2410.c", "neri_101_9001_main.c"] {
        desk.write(&format!("class/{file}"), "int main(void) { return 0; }");
    }
    let old = project_path("tests/fixtures/results-version-2");
    assert_eq!(
        desk.shell(&format!("cp -R '{}' results", old.display()))
            .out(0),
        ""
    );
    let told = desk.run(GRADE).stdout;
    assert!(
        !told.contains("Rossi") && !told.contains("neri") && !told.contains("cases"),
        "{told}"
    );
    assert_eq!(desk.run(GRADE).stdout, "No result has changed\n");

    let sheet = desk.read("results/marks.csv");
    for (start, end) in [
        ("Rossi_2409;;amended;", ";28;bravo"),
        ("Rossi_2410;;;", ";18;"),
        ("neri;101;;", ";30;"),
    ] {
        assert!(
            sheet
                .lines()
                .any(|line| line.starts_with(start) && line.ends_with(end)),
            "{sheet}"
        );
    }
    assert_has(
        &desk.read("results/feedback/Rossi_2409.c/feedback.html"),
        "Come and see me.",
    );
}

#[test]
fn only_a_platform_gives_an_id_and_its_entries_are_never_litter() {
    let desk = desk();
    for name in [
        "Rossi_2409",
        ". Singh_105_assignsubmission_file",
        "._Neri_7_assignsubmission_file",
        "Bruni.zip.part",
    ] {
        desk.mistaken(&format!("class/{name}/run"), "");
    }
    desk.mistaken("results/amended/Verdi_2409/run", "no_refund");
    assert_eq!(desk.run(GRADE).code, 1);
    let sheet = desk.read("results/marks.csv");
    let starts: Vec<&str> = sheet
        .lines()
        .skip(1)
        .map(|line| line.split(";right").next().unwrap())
        .collect();
    assert_eq!(
        starts,
        [
            ". Singh;105;;2;2",
            "Rossi_2409;;;2;2",
            "Verdi_2409;;amended;1;2"
        ]
    );
}

#[test]
fn clearing_the_status_confirms_a_row_until_its_failures_change() {
    let desk = desk();
    hand_in(&desk, "Abate_101", "no_refund");
    // Confined, a ready executable with a low score is to confirm.
    let grade = || {
        desk.run("grade --class class --cases cases --results results")
            .stdout
    };
    let is_to_confirm = || desk.read("results/marks.csv").contains(";to confirm;");
    grade();
    assert!(is_to_confirm());
    edit_sheet(&desk, |sheet| sheet.replace(";to confirm;", ";;"));
    assert_eq!(grade(), "Abate_101  is no longer to confirm\n");
    desk.write("cases/c.txt", "stampa\n");
    grade();
    assert!(!is_to_confirm());

    edit_sheet(&desk, |sheet| {
        format!("{}18.0;\n", sheet.trim_end().strip_suffix(';').unwrap())
    });
    assert_eq!(grade(), "Abate_101  mark 18.0\n");
    desk.write("cases/d.txt", ASSIGNMENT);
    assert_has(&grade(), "has changed since your mark");
    edit_sheet(&desk, |sheet| sheet.replace(";18.0;", ";18;"));
    assert_eq!(grade(), "No result has changed\n");
    assert!(is_to_confirm());
    edit_sheet(&desk, |sheet| sheet.replace(";to confirm;", ";;"));
    assert_eq!(grade(), "Abate_101  is no longer to confirm\n");
}

#[test]
fn a_page_that_was_edited_before_the_first_mark_is_not_sent_without_it() {
    let desk = desk();
    hand_in(&desk, "Abate_101", "");
    assert_eq!(desk.run(GRADE).code, 0);
    let page = "results/feedback/Abate_101_assignsubmission_file/feedback.html";
    desk.write(page, desk.read(page).replace("</h1>", "</h1>Bravo"));
    edit_sheet(&desk, |sheet| {
        format!("{}28;\n", sheet.trim_end().strip_suffix(';').unwrap())
    });
    assert_has(&told(&desk.run(GRADE)), "an edited page is no longer sent");
    assert_has(&desk.read(page), "<strong>28</strong>");
}

/// It needs LibreOffice.
#[test]
#[ignore = "slow"]
fn libreoffice_changes_no_cell_of_the_teachers() {
    let desk = desk();
    hand_in(&desk, "\u{218}tefan_101", "no_refund,greedy_by_ratio");
    desk.mistaken("class/012345/run", "");
    assert_eq!(desk.run(GRADE).code, 1);
    edit_sheet(&desk, |sheet| {
        let lines: Vec<&str> = sheet
            .lines()
            .map(|line| line.strip_suffix(';').unwrap_or(line))
            .collect();
        format!(
            "{}\n{}18.0;- tardi\n{}27,5;\"bene, ma;\t\"\"no\"\"\"\n",
            lines[0], lines[1], lines[2]
        )
    });
    assert_has(&desk.run(GRADE).stdout, "mark 27,5; a comment");
    let sheet = desk.read("results/marks.csv");
    // The numbers are those of the separators, of the quote and of UTF-8.
    for separator in [44, 59] {
        let script = format!(
            "HOME=$PWD soffice --headless --infilter=CSV:44/59/9,34,76 \
             --convert-to 'csv:Text - txt - csv (StarCalc):{separator},34,76' --outdir saved results/marks.csv && mv saved/marks.csv results"
        );
        assert_eq!(desk.shell(&script).code, 0);
        assert_has(&desk.read("results/marks.csv"), "\n12345");
        assert_eq!(desk.run(GRADE).stdout, "No result has changed\n");
        assert_eq!(desk.read("results/marks.csv"), sheet);
    }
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
