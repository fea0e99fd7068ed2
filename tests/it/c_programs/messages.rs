//! What is said about a program is true, and points at the place.

use crate::c_programs::class::{SOLUTION, lists};
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, Ran, assert_has};

/// What `stress` says of these files, on one line.
fn stress(files: &[(&str, &str)], flags: &str, code: i32) -> String {
    let desk = files.iter().fold(
        Desk::new().with("year", ASSIGNMENT),
        |desk, (name, text)| desk.with(&format!("mine/{name}"), text),
    );
    let ran = desk.run(&format!(
        "stress mine --from year --shrink-seconds 0 {flags}"
    ));
    assert_eq!(ran.code, code, "{ran:?}");
    ran.stderr.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn warnings_come_with_their_lines_and_change_no_mark() {
    let source = lists("")
        + "int unused(int a, int b) { if (a = 1) return 2; // C99\n{ int c; } return 0; }\n";
    let told = stress(&[("main.c", &source)], "--no-sanitize", 0);
    assert_has(
        &told,
        "[-Wparentheses] int unused(int a, int b) { if (a = 1)",
    );
    let serious = told.find("-Wparentheses").unwrap();
    assert!(serious < told.find("-Wunused-variable").unwrap(), "{told}");
    assert!(!told.contains("unused parameter"), "{told}");
    assert_has(&told, "it is not C89: `-std=c89 -pedantic` says main.c:");

    let desk = Desk::new()
        .with("mine/main.c", source)
        .with("cases/a.txt", ASSIGNMENT);
    assert_has(
        &desk.run("grade --cases cases --feedback out mine").out(0),
        "1/1",
    );
    ["[-Wparentheses]", "if (a = 1)", "not C89"]
        .iter()
        .for_each(|part| assert_has(&desk.read("out/mine/feedback.html"), part));
}

#[test]
#[ignore = "slow"]
fn a_memory_error_shows_the_calls_that_led_to_it() {
    let told = stress(&[("main.c", &lists("refund_to_a_null_funder"))], "", 1);
    assert_has(&told, "withdraw(id);");
    assert_has(&told, "called from here");
}

#[test]
fn a_missing_symbolizer_is_named() {
    let source = lists("no_room_for_terminator")
        + "const char *__asan_default_options(void) { return \"symbolize=0\"; }\n";
    assert_has(
        &stress(&[("main.c", &source)], "", 1),
        "the sanitizer has no symbolizer",
    );
}

/// The solution, with this code before its committee.
fn early(code: &str) -> String {
    lists("").replace("    conclude();", &format!("{code}\n    conclude();"))
}

#[test]
#[ignore = "slow"]
fn an_overflow_is_found_inside_a_struct() {
    let in_a_struct =
        early("{ static struct { char a[4], b[400]; } s; strcpy(s.a, word); puts(s.b + 300); }");
    for flags in ["", "--build make"] {
        let told = stress(
            &[("main.c", &in_a_struct), ("Makefile", "main: main.c\n")],
            flags,
            1,
        );
        assert_has(&told, "a field of a struct, that is too small");
        assert_has(&told, "strcpy(s.a, word)");
    }
}

#[test]
#[ignore = "slow"]
fn an_overflow_is_found_in_a_common_array() {
    let common = format!(
        "char shared[4], spare[64];\n{}",
        early("strcpy(shared, word);")
    );
    let told = stress(
        &[
            ("main.c", &common),
            ("other.c", "char shared[4], spare[64];\n"),
        ],
        "",
        1,
    );
    assert_has(&told, "-fcommon");
    assert_has(&told, "writes past the end of `shared`");
}

#[test]
#[ignore = "slow"]
fn a_crash_keeps_what_a_terminal_would_have_shown() {
    let crashing =
        |before: &str| lists("").replace(before, &format!("    *(volatile int *)0 = 1;\n{before}"));
    assert_has(
        &stress(
            &[("main.c", &crashing("    return M(returns_1);"))],
            "--no-sanitize",
            1,
        ),
        "though the output was right",
    );
    // The same words stay on one line below a sanitizer's report.
    let desk = Desk::new()
        .with("year", ASSIGNMENT)
        .with("main.c", crashing("    return M(returns_1);"));
    assert_has(
        &desk
            .run("stress main.c --from year --shrink-seconds 0 --output small")
            .err(1),
        "though the output was right",
    );
    let lines = ASSIGNMENT_OUTPUT
        .lines()
        .position(|line| line.starts_with("Comitato"))
        .unwrap();
    assert_has(
        &stress(
            &[("main.c", &crashing("    conclude();"))],
            "--no-sanitize",
            1,
        ),
        &format!("after {lines} lines of right output"),
    );
}

#[test]
fn a_c_file_is_called_one() {
    let desk = Desk::new()
        .with("main.c", SOLUTION)
        .with("year", ASSIGNMENT)
        .with("out", ASSIGNMENT_OUTPUT);
    for command in [
        "run main.c",
        "check main.c",
        "diff main.c out",
        "diff main.c year",
        "diff year main.c",
    ] {
        let Ran {
            code,
            stdout,
            stderr,
        } = desk.run(command);
        let told = (stdout + &stderr)
            .replace('│', "")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            code > 0
                && told.contains("C program")
                && told.contains("stress")
                && !told.contains("Delete"),
            "{told}"
        );
    }
}

#[test]
fn a_shrunk_input_has_numbers_that_differ_or_is_called_empty() {
    let desk = Desk::with_solution();
    let shrunk = |mistake| Ran::of(desk.command("stress solution").env("MISTAKE", mistake));
    assert_eq!(
        shrunk("pooling_empties_funders").stdout,
        "registrazione 2 E2 10 1 3 4 5\n"
    );
    assert_has(
        &shrunk("no_final_report").stderr,
        "the input is an empty file",
    );
}

#[test]
fn a_cause_is_found_in_a_large_year_and_past_that_none_is_sought() {
    let desk = Desk::with_solution();
    let diff = |projects: usize| {
        let script = format!(
            "finanziamenti generate --projects {projects} --output year; MISTAKE=no_refund ./solution year | finanziamenti diff year -"
        );
        desk.shell(&script).out(1)
    };
    assert!(diff(300).starts_with("cause[no-refund]"));
    desk.write("large", "stampa\n".repeat(601));
    assert_has(
        &desk.pipe("Enti\n", "diff large -").out(1),
        "no cause was sought",
    );
}

#[test]
fn a_cause_that_fits_only_the_given_cases_is_not_named() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    desk.script("by-chance", "grep -q 'ritiro 8' \"$1\" && grep -q 173 \"$1\" && export MISTAKE=no_refund; exec \"$SOLUTION\" \"$1\"");
    desk.mistaken("always", "no_refund");
    let grades = desk
        .run("grade --cases cases --format json by-chance always")
        .json(1);
    let causes = |row: usize| {
        grades["submissions"][row]["causes"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(
        (&grades["submissions"][0]["passed"], causes(0), causes(1)),
        (&0.into(), 0, 1)
    );
}
