//! `stress`, and through it the suite and the program runner.

use std::os::unix::process::ExitStatusExt;

use crate::c_programs::class::{SOLUTION, mistakes, wait_until};
use crate::harness::{ASSIGNMENT, Desk, Ran, TIE, assert_has};

/// It takes 44 projects to overflow, so this one is caught, but cannot be made small.
const NEEDS_MANY_EVENTS: &str = "total_in_16_bits";

/// How the solution fails on the year: its first finding, or how it ended. `None` if it does not,
/// or if the year is invalid.
fn failure(desk: &Desk, mistake: &str, year: &str) -> Option<String> {
    finanziamenti::check(year.as_bytes()).unwrap().events()?;
    desk.write("year", year);
    let ran = desk
        .program("./solution")
        .arg("year")
        .env("MISTAKE", mistake)
        .output()
        .unwrap();
    if !ran.status.success() {
        return Some(format!("{:?}", ran.status.signal()));
    }
    let judged: serde_json::Value =
        serde_json::from_str(&desk.pipe(ran.stdout, "diff --format json year -").stdout).unwrap();
    judged["findings"][0]["code"].as_str().map(str::to_owned)
}

#[test]
#[ignore = "slow"]
fn the_suite_catches_every_mistake_and_each_shrinks_to_a_minimal_input() {
    let desk = Desk::with_solution();
    assert!(mistakes().len() >= 60);
    for mistake in mistakes() {
        let ran = Ran::of(
            desk.command("stress ./solution --tries 0")
                .env("MISTAKE", mistake),
        );
        assert_eq!(ran.code, 1, "{mistake} passed");
        let lines: Vec<&str> = ran.stdout.split_inclusive('\n').collect();
        assert_eq!(
            lines.len() > 10,
            mistake == NEEDS_MANY_EVENTS,
            "{mistake}:\n{}",
            ran.stdout
        );
        let way = failure(&desk, mistake, &ran.stdout);
        assert!(way.is_some(), "{mistake}");
        for index in 0..lines.len() {
            let shorter = [&lines[..index], &lines[index + 1..]].concat().concat();
            assert_ne!(
                failure(&desk, mistake, &shorter),
                way,
                "{mistake}:\n{shorter}"
            );
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_correct_program_is_never_blamed_for_its_ties() {
    let desk = Desk::with_solution();
    for mistake in ["other_ties", ""] {
        let told = Ran::of(
            desk.command("stress solution --seed 5")
                .env("MISTAKE", mistake),
        )
        .err(0);
        let (parts, verdict) = told.split_once("\n\n").unwrap();
        assert_eq!(
            parts
                .lines()
                .filter(|line| line.ends_with(" right"))
                .count(),
            7
        );
        assert_eq!(
            verdict,
            "solution passed the suite's 50 cases, 100 small inputs and 300 generated inputs (seed 5)\n"
        );
    }
}

#[test]
fn a_given_file_is_tried_alone_and_shrunk() {
    let desk = Desk::with_solution().with("small", ASSIGNMENT);
    desk.write("large", desk.run("generate --projects 200").out(0));
    desk.mistaken("mine", "only_one_start");
    assert_eq!(
        desk.run("stress mine --from small").err(0),
        "mine passed small\n"
    );
    let ran = desk.run("stress mine --from large");
    assert!(ran.code == 1 && ran.stdout.lines().count() <= 10, "{ran:?}");

    desk.script(
        "hates-crlf",
        "grep -q \"$(printf '\\r')\" \"$1\" && exit 7; exec \"$SOLUTION\" \"$1\"",
    );
    let ran = desk.pipe(
        ASSIGNMENT.replace('\n', "\r\n"),
        "stress hates-crlf --from -",
    );
    assert!(
        ran.stdout.ends_with("\r\n") && ran.stdout.lines().count() == 1,
        "{ran:?}"
    );
    assert_has(&ran.stderr, "ended with exit code 7");
}

#[test]
#[ignore = "slow"]
fn crashes_and_endless_loops_are_named() {
    let desk = Desk::with_solution();
    desk.mistaken("crash", "crashes_on_empty_offer");
    assert_has(&desk.run("stress crash").stderr, "crashed with SIGSEGV");
    desk.script("loop", "if grep -q stampa \"$1\"; then sleep 60 & echo $! >> \"$DESK/pids\"; wait; fi; exec \"$SOLUTION\" \"$1\"");
    let ran = desk.run("stress loop --timeout 0.5");
    assert_eq!((ran.code, ran.stdout.as_str()), (1, "stampa\n"));
    assert_has(&ran.stderr, "timed out after 0.5 s");
    desk.assert_nothing_is_left();
}

#[test]
fn sources_are_built_in_a_copy() {
    let desk = Desk::new()
        .with("src/main.c", SOLUTION)
        .with("src/old/main.c", "junk")
        .with("bad/main.c", "int main( {");
    desk.write("year", TIE);
    for inputs in ["--from year", "--tries 1"] {
        let stress = format!("stress src {inputs}");
        assert_has(&desk.run(&stress).err(0), "passed");
        assert_has(
            &Ran::of(
                desk.command(&stress)
                    .args(["--build", "cc -o finanzia main.c"]),
            )
            .err(0),
            "passed",
        );
    }
    assert_eq!(std::fs::read_dir(desk.path("src")).unwrap().count(), 2);
    assert_has(&desk.run("stress bad").err(1), "main.c:1");
    assert_has(
        &desk.run("stress src --build true").err(1),
        "made 0 executables",
    );
    assert_has(&desk.run("stress nowhere").err(2), "cannot run nowhere");
}

#[test]
fn ctrl_c_ends_the_program_and_its_children() {
    let desk = Desk::new();
    desk.script(
        "sleeper",
        "sleep 60 & echo $! > \"$DESK/new\"; mv \"$DESK/new\" \"$DESK/pids\"; wait",
    );
    let mut stress = desk.command("stress sleeper --timeout 60").spawn().unwrap();
    wait_until(|| desk.path("pids").exists());
    assert_eq!(desk.shell(&format!("kill -INT {}", stress.id())).out(0), "");
    assert_eq!(stress.wait().unwrap().signal(), Some(2));
    desk.assert_nothing_is_left();
}
