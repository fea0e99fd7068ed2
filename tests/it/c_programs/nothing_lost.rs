//! No command writes over what it reads, or over what a person wrote.

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has, utf16};

#[test]
fn an_output_that_is_an_input_is_refused_by_any_path() {
    let source = format!("#include \"../inc/lista.h\"\n{}", lists(""));
    let files = [
        ("s/src/main.c", &*source),
        ("s/src/lista.c", "int n;\n"),
        ("s/inc/lista.h", "extern int n;\n"),
        ("s/feedback.html", "the student's own"),
        ("cases/a.txt", ASSIGNMENT),
        ("judgemessage.txt", ASSIGNMENT_OUTPUT),
    ];
    let desk = files
        .iter()
        .fold(Desk::new(), |desk, (name, text)| desk.with(name, text));
    assert_eq!(
        desk.shell("ln s/src/main.c hard; ln -s cases/a.txt soft; ln -s s linked")
            .out(0),
        ""
    );
    for (command, code) in [
        ("stress s --output s/src/main.c", 2),
        ("stress linked --output hard", 2),
        ("stress s/src/main.c --output s/inc/lista.h", 2),
        ("stress s/src/main.c --output linked/src/lista.c", 2),
        ("stress s --from soft --output cases/../cases/a.txt", 2),
        ("grade --unconfined --cases cases --output soft s", 2),
        ("grade --unconfined --class . --output hard", 2),
        ("grade --unconfined --feedback . s", 2),
        ("run soft --output cases/a.txt", 2),
        ("run - --output soft < cases/a.txt", 2),
        (
            "checker testlib soft judgemessage.txt judgemessage.txt cases/a.txt",
            3,
        ),
        ("checker kattis soft judgemessage.txt . < /dev/null", 2),
    ] {
        assert_has(
            &desk.shell(&format!("finanziamenti {command}")).err(code),
            "is an input too",
        );
        files
            .iter()
            .for_each(|(name, text)| assert_eq!(desk.read(name), *text, "{command}"));
    }
}

#[test]
fn output_replaces_no_file_of_another_kind() {
    let desk = Desk::with_solution()
        .with("cases/a.txt", ASSIGNMENT)
        .with("odd.txt", ASSIGNMENT.replacen("proposta", "PROPOSTA", 1))
        .with(
            "mine",
            ASSIGNMENT_OUTPUT.replacen("Progetti finanziati\n", "", 1),
        );
    desk.mistaken("program", "no_refund");
    let output = ASSIGNMENT_OUTPUT;
    let files = [
        ("an input", ASSIGNMENT.into()),
        ("an input", "Enti\npropsta 1 A\nritiro\n".into()),
        (
            "an input",
            utf16(&format!("\u{feff}{ASSIGNMENT}"), u16::to_le_bytes),
        ),
        ("a program's output", output.into()),
        (
            "a program's output",
            format!("Nome del file: {output}").into(),
        ),
        (
            "a program's output",
            format!("{}{output}", ASSIGNMENT.repeat(3)).into(),
        ),
        (
            "a program's output",
            utf16(&format!("\u{feff}{output}"), u16::to_le_bytes),
        ),
        ("the source of a C program", lists("").into()),
        ("the source of a C program", "#pragma once\nint n;\n".into()),
    ];
    for (command, written) in [
        ("run cases/a.txt", "a program's output"),
        ("check odd.txt", "a report"),
        ("check --fix --dry-run odd.txt", "a report"),
        ("diff cases/a.txt mine", "a report"),
        ("generate", "an input"),
        ("stress program --from cases/a.txt", "an input"),
        ("grade --unconfined --cases cases program", "a report"),
        (
            "grade --unconfined --cases cases --format html program",
            "a report",
        ),
    ] {
        let run = || desk.run(&format!("{command} --output target"));
        for (kind, bytes) in &files {
            desk.write("target", bytes);
            let ran = run();
            if *kind == written {
                assert_ne!(ran.code, 2, "{command}: {}", ran.stderr);
                continue;
            }
            assert_has(&ran.err(2), &format!("target is {kind},"));
            assert_eq!(&std::fs::read(desk.path("target")).unwrap(), bytes);
        }
        // A command may always replace what it wrote itself.
        desk.write("target", "");
        assert_eq!(run().code, run().code, "{command}");
    }
}

#[test]
fn a_feedback_page_is_made_again_only_if_nobody_touched_it() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    let grade = || {
        desk.shell(
            "finanziamenti grade --unconfined --cases cases --format csv --feedback out moodle/*",
        )
    };
    let page = |student: &str| format!("out/{student}_assignsubmission_file/feedback.html");
    for student in ["Neri_1", "Rossi_2"] {
        desk.mistaken(
            &format!("moodle/{student}_assignsubmission_file/run"),
            "no_refund",
        );
    }
    desk.write(
        "moodle/Rossi_2_assignsubmission_onlinetext/onlinetext.html",
        "ciao",
    );
    assert_eq!(grade().out(1).lines().count(), 3);
    assert_eq!(desk.shell("ls out").out(0).lines().count(), 2);

    let edited = desk
        .read(&page("Neri_1"))
        .replace("</h1>", "</h1><p>Come and see me.</p>");
    desk.write(&page("Neri_1"), &edited);
    for student in ["Neri_1", "Rossi_2"] {
        desk.mistaken(&format!("moodle/{student}_assignsubmission_file/run"), "");
    }
    let told = grade().stderr;
    assert_has(&told, "out of date: the result is now 1 of 1");
    assert!(
        !desk
            .path(&page("Rossi_2"))
            .with_file_name("input-withdrawal.txt")
            .exists()
    );
    assert_eq!(
        desk.read("out/earlier/Neri_1_assignsubmission_file/feedback-1.html"),
        edited
    );
    assert_has(&desk.read(&page("Neri_1")), "1 of 1");
    assert_has(&desk.read(&page("Rossi_2")), "1 of 1");
}

#[test]
fn a_refused_job_leaves_the_old_output() {
    let desk = Desk::new().with("old.txt", "old");
    assert_eq!(
        desk.run("generate --projects 3000 --output a.txt").out(0),
        ""
    );
    assert_has(
        &desk
            .run("run a.txt --max-committee-steps 1 --output old.txt")
            .err(2),
        "--max-committee-steps",
    );
    assert_eq!(desk.read("old.txt"), "old");
    assert_eq!(desk.path("").read_dir().unwrap().count(), 3);
}

#[test]
#[ignore = "slow"]
fn pages_inside_the_class_are_no_students_and_an_edited_one_is_no_output() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    desk.mistaken("c/Neri", "");
    let grade = |flags: &str| {
        desk.run(&format!(
            "grade --unconfined --cases cases --class c {flags}"
        ))
    };
    let page = "c/feedback/Neri/feedback.html";
    desk.write(page, "");
    std::fs::rename(desk.path("c/feedback"), desk.path("empty")).unwrap();
    assert_has(&grade("--feedback empty").out(0), "1/1");
    assert_has(&desk.read("empty/Neri/feedback.html"), "1 of 1");
    for _ in 0..2 {
        assert_eq!(
            grade("--format csv --feedback c/feedback")
                .out(0)
                .lines()
                .count(),
            2
        );
    }
    assert_has(
        &grade("--feedback new --output new/Neri/feedback.html").err(2),
        "new/Neri/feedback.html",
    );

    for _ in 0..2 {
        assert_eq!(grade("--format html --output class.html").out(0), "");
    }
    for page in ["empty/Neri/feedback.html", "class.html"] {
        let edited = desk.read(page).replace("</h1>", "</h1>Bravo");
        desk.write(page, &edited);
        assert_has(
            &grade(&format!("--format html --output {page}")).err(2),
            "has edited",
        );
        assert_eq!(desk.read(page), edited);
    }
}

/// It mounts a small disk, which only Linux lets a user do, and not everywhere.
/// It needs the right to mount in a namespace of its own.
#[test]
#[ignore = "slow"]
#[cfg(target_os = "linux")]
fn a_full_disk_loses_no_file_and_fails_no_other_student() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    assert_eq!(
        desk.shell("unshare -rm mount -t tmpfs tmpfs tmp").out(0),
        ""
    );
    let on_a_small_disk = |script: &str| {
        desk.shell(&format!(
            "unshare -rm sh -c 'mount -t tmpfs -o size=24m tmpfs tmp; {script}'"
        ))
    };
    let ran = on_a_small_disk(
        "echo old >tmp/old; cat /dev/zero >tmp/rest; finanziamenti run cases/a.txt --output tmp/old; cat tmp/old",
    );
    assert_has(&ran.stderr, "cannot write tmp/old");
    assert_eq!(ran.stdout, "old\n");

    desk.script("c/Bianchi", "cat /dev/zero >log; sleep 1");
    for student in ["Abate", "Conti", "Dini"] {
        desk.write(&format!("c/{student}.c"), lists(""));
    }
    let grades = on_a_small_disk(
        "finanziamenti grade --unconfined --jobs 2 --cases cases --format csv --class c",
    )
    .out(1);
    assert_has(&grades, "Bianchi,0,1,crashed");
    assert_eq!(grades.matches(",correct").count(), 3, "{grades}");
}

#[test]
fn a_suggested_command_works_whatever_the_files_are_called() {
    let desk = Desk::new()
        .with("l'anno $1.txt", ASSIGNMENT)
        .with("-mio output", ASSIGNMENT_OUTPUT);
    let mut swapped = desk.command("diff --");
    let refusal = crate::harness::Ran::of(swapped.args(["-mio output", "l'anno $1.txt"])).err(2);
    let command = &refusal[refusal.find("finanziamenti diff").unwrap()..];
    assert_has(&desk.shell(command).out(0), "identical");
}

#[test]
fn a_stream_given_as_the_output_keeps_what_it_holds() {
    let desk = Desk::new().with("a.txt", ASSIGNMENT);
    for script in [
        "echo old >log; RUN /dev/stdout >>log; echo new >>log",
        "echo old >log; RUN /dev/stderr 2>>log; echo new >>log",
        "echo old >log; RUN /dev/fd/3 3>>log; echo new >>log",
        "{ echo old; RUN /dev/stdout; echo new; } >log",
    ] {
        let script = script.replace("RUN", "finanziamenti run a.txt --output");
        assert_eq!(desk.shell(&script).out(0), "");
        assert_eq!(desk.read("log"), format!("old\n{ASSIGNMENT_OUTPUT}new\n"));
    }
}

/// `--trace` fills a pipe that nobody reads, so the run is still writing when it is ended.
#[test]
fn a_run_that_is_ended_leaves_no_file() {
    use std::io::Read;

    let desk = Desk::new().with("out/old.txt", "old");
    desk.write("a.txt", desk.run("generate --projects 3000").out(0));
    for name in ["old.txt", "new.txt"] {
        let mut run = desk.command(&format!("run --trace a.txt --output out/{name}"));
        let mut run = run.stderr(std::process::Stdio::piped()).spawn().unwrap();
        run.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        run.kill().unwrap();
        assert!(!run.wait().unwrap().success());
        assert_eq!(desk.path("out").read_dir().unwrap().count(), 1);
        assert_eq!(desk.read("out/old.txt"), "old");
    }
}

#[test]
fn no_spreadsheet_finds_a_formula_in_a_name() {
    let desk = Desk::new().with("cases/a.txt", ASSIGNMENT);
    for name in ["a,=1+1", "b;=1+1", "c, @x;d,-1", "=1"] {
        desk.write(&format!("class/{name}/note.pdf"), "%PDF");
    }
    for (format, separators) in [("csv", ";;"), ("excel-it", ",;"), ("marks", ",;")] {
        let sheet = desk
            .run(&format!(
                "grade --unconfined --cases cases --class class --format {format}"
            ))
            .out(1);
        for cell in sheet.split(|character| character == '\n' || separators.contains(character)) {
            let start = cell.trim_start_matches([' ', '"']);
            assert!(!start.starts_with(['=', '+', '-', '@']), "{sheet}");
        }
    }
}
