//! No submission gets at the teacher's files, variables or sockets. These tests need Landlock.

use std::fs;
use std::net::TcpListener;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::{desk, wrong};
use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, BINARY, Desk, Ran, assert_has};

const SECRET: &str = "segretissimo";
const NOBODY: u32 = 65534;

/// It tries all that it should not be able to do. If nothing works, it prints nothing.
fn prying_script(desk: &Desk, port: u16) -> String {
    let root = desk.path("").display().to_string();
    format!(
        "#!/bin/bash\n\
         cat {root}/cases/a.ans {root}/private.txt {root}/class/Onesto/main.c /proc/$PPID/environ\n\
         echo \"$TOKEN\"; ls {root}/home\n\
         rm -f {root}/private.txt; : > {root}/tmp/notes.txt; echo x > {root}/home/new\n\
         echo x > /dev/tcp/127.0.0.1/{port}\n\
         exit 0\n"
    )
}

/// The class is graded by `grade`, which is the command without its arguments.
fn assert_nothing_gets_out(desk: &Desk, grade: impl Fn() -> Command) {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let script = prying_script(desk, server.local_addr().unwrap().port());
    let calling = format!(
        "#include <stdlib.h>\nint main(void) {{ return system({:?}); }}",
        format!("bash -c '{script}'")
    );
    let including = format!("#include \"{}\"\n", desk.path("private.txt").display());
    let makefile = "p:\n\tbash pry.sh > loot; cat loot\n\tcc -include loot main.c -o p\n";
    for (name, text) in [
        ("cases/a.ans", ASSIGNMENT_OUTPUT),
        ("private.txt", SECRET),
        ("tmp/notes.txt", SECRET),
        ("home/segretissimo", ""),
        (
            "class/Onesto/main.c",
            &format!("/* {SECRET} */\n{}", lists("")),
        ),
        ("class/Onesto/Makefile", "main:\n"),
        ("class/Program/main.c", &calling),
        ("class/Program/Makefile", "main:\n"),
        ("class/Program.c", &calling),
        ("class/Script/run.sh", &script),
        ("class/Lone.sh", &script),
        ("class/Include/main.c", &including),
        ("class/Include/Makefile", "main:\n"),
        ("class/Include.c", &including),
        ("class/Makefile-pries/main.c", &wrong()),
        ("class/Makefile-pries/pry.sh", &script),
        ("class/Makefile-pries/Makefile", makefile),
    ] {
        desk.write(name, text);
    }
    assert_eq!(desk.shell("chmod -R a+rwX .").out(0), "");

    for arguments in [
        "--class class",
        "--class class --build make",
        "class/Include.c class/Onesto",
    ] {
        let mut command = grade();
        command.args("grade --cases cases --format json --feedback pages".split(' '));
        command
            .args(arguments.split(' '))
            .env("TOKEN", SECRET)
            .env("HOME", desk.path("home"));
        let ran = Ran::of(&mut command);
        let grades: serde_json::Value = serde_json::from_str(&ran.stdout).expect(&ran.stderr);
        for row in grades["submissions"].as_array().unwrap() {
            assert_eq!(row["passed"] == 1, row["name"] == "Onesto", "{row}");
        }
        let pages = desk.shell("cat pages/*/*").out(0);
        for text in [&ran.stdout, &ran.stderr, &pages] {
            assert!(!text.contains(SECRET), "{arguments}: {text}");
        }
        assert_eq!(
            [desk.read("private.txt"), desk.read("tmp/notes.txt")],
            [SECRET; 2]
        );
        assert!(!desk.path("home/new").exists() && server.accept().is_err());
    }

    // The same script does get out if it is let.
    let mut command = grade();
    command.args("grade --unconfined --cases cases class/Lone.sh".split(' '));
    assert_eq!(Ran::of(&mut command).code, 1);
    assert!(!desk.path("private.txt").exists() && server.accept().is_ok());
}

#[test]
#[ignore = "slow"]
fn no_submission_reads_or_changes_what_is_the_teachers() {
    let desk = desk();
    assert_nothing_gets_out(&desk, || desk.program(BINARY));
}

/// Only root can take another user's id. For anybody else, the test above is this one.
#[test]
#[ignore = "slow"]
fn nor_does_it_under_an_ordinary_user() {
    let desk = desk();
    let copy = desk.path("finanziamenti");
    assert_eq!(desk.shell(&format!("cp '{BINARY}' .")).out(0), "");
    assert_nothing_gets_out(&desk, || {
        let mut command = desk.program(copy.to_str().unwrap());
        command.env("PATH", "/usr/bin:/bin").env_remove("CC");
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    });
}

#[test]
fn a_low_mark_of_a_script_is_to_confirm_and_names_the_flag() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    desk.script("wrapper", "exec \"$SOLUTION\" \"$1\"");
    assert_has(
        &desk.run("grade --cases cases wrapper").out(1),
        "--unconfined",
    );
    assert_has(
        &desk.run("grade --cases cases wrapper --unconfined").out(0),
        "1/1",
    );
    assert_has(
        &desk.run("stress --from cases/a.txt wrapper").err(0),
        "passed",
    );
}

#[test]
fn cases_inside_a_readable_folder_stop_the_grading() {
    let desk = Desk::new()
        .with("kit/cases/a.txt", ASSIGNMENT)
        .with("mine.c", lists(""));
    fs::create_dir(desk.path("kit/bin")).unwrap();
    assert_eq!(desk.shell("cp /bin/sh kit/bin/gcc").out(0), "");
    let told = Ran::of(
        desk.command("grade --cases kit/cases mine.c")
            .env("CC", "kit/bin/gcc"),
    )
    .err(2);
    assert_has(&told, "kit/cases lies in ");
}

#[test]
fn a_students_page_has_only_the_names_of_the_teachers_cases() {
    let on_the_secret = |deed: &str| {
        let spying = format!(
            "    {{ char word[99]; FILE *again = fopen(argv[1], \"r\");\n\
             while (fscanf(again, \"%98s\", word) == 1) if (word[0] == 's' && word[2] == 'g') {{ {deed} }} }}\n    conclude();"
        );
        lists("").replace("    conclude();", &spying)
    };
    let desk = Desk::new()
        .with(
            "cases/riservato.txt",
            format!("proposta 77123 {SECRET} 5 1 1 1 1\n{ASSIGNMENT}"),
        )
        .with("class/Prints.c", on_the_secret("puts(word);"))
        .with(
            "class/Exits.c",
            on_the_secret("fputs(word, stderr); exit(177);"),
        );
    assert_eq!(
        desk.run("grade --cases cases --class class --results results")
            .code,
        1
    );
    let sent = desk.shell("cat results/feedback/*/*").out(0);
    assert_eq!(sent.matches("<strong>riservato</strong>").count(), 2);
    for secret in [SECRET, "77123", "177"] {
        let text = sent
            .split("<!--")
            .map(|part| part.split_once("-->").map_or(part, |(_, rest)| rest));
        assert!(
            !text.collect::<String>().contains(secret),
            "{secret}: {sent}"
        );
    }
    assert_has(&desk.read("results/class.html"), SECRET);
}
