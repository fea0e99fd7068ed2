//! `run`, and what all commands share.

use crate::harness::{
    ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, Ran, TIE, TIE_OUTPUT, assert_has, project_path,
};

const EMPTY_REPORT: &str = "Enti\nProgetti finanziati\nProgetti disponibili\n";

fn first_line(year: &str) -> String {
    Desk::new()
        .pipe(year, "run -")
        .out(0)
        .lines()
        .next()
        .unwrap()
        .to_owned()
}

#[test]
fn each_example_prints_what_is_expected() {
    let files = std::fs::read_dir(project_path("examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let examples: Vec<_> = files
        .filter(|path| path.extension().unwrap() == "txt")
        .collect();
    assert_eq!(examples.len(), 4);
    for path in examples {
        let ran = Ran::of(
            Desk::new()
                .command("run")
                .arg(path.file_name().unwrap())
                .current_dir(project_path("examples")),
        );
        let printed = if path.ends_with("mistakes.txt") {
            ran.err(1)
        } else {
            ran.out(0)
        };
        assert_eq!(
            printed,
            std::fs::read_to_string(path.with_extension("expected")).unwrap()
        );
    }
}

#[test]
fn a_bare_file_is_run() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    assert_eq!(desk.run("year").out(0), ASSIGNMENT_OUTPUT);
    assert_eq!(
        desk.pipe(ASSIGNMENT, "--color never -").out(0),
        ASSIGNMENT_OUTPUT
    );
}

#[test]
fn an_empty_file_runs_with_a_warning() {
    let desk = Desk::new().with("year", "");
    let ran = desk.run("run year");
    assert_eq!(
        (ran.code, ran.stdout),
        (
            0,
            format!("Comitato finanzia budget residuo 0\n{EMPTY_REPORT}")
        )
    );
    assert_eq!(
        ran.stderr,
        "warning: year has 1 warning; `finanziamenti check` explains\n"
    );
    assert_has(&desk.run("run --strict year").err(1), "warning[no-events]");
}

#[test]
fn inputs_that_break_a_published_solution() {
    let funder = "registrazione 1 Banca 20 1 1 1 1\n";
    assert_eq!(
        first_line(&format!("{funder}proposta 1 A 21 1 1 1 1\n")),
        "Comitato finanzia budget residuo 20"
    );
    let twins = "proposta 2 A 10 2 2 2 2\nproposta 1 A 10 2 2 2 2\n";
    assert_eq!(
        first_line(&format!("{funder}{twins}")),
        "Comitato finanzia 1 2 budget residuo 0"
    );
    let rich = "registrazione 1 Banca 2000000000 1 1 1 1\nproposta 1 A 1500000000 1 1 1 1\n\
        proposta 2 B 999999999 2 1 1 1\nproposta 3 C 1000000000 2 1 1 1\nselezione 1\n";
    assert_eq!(first_line(rich), "Ente 1 finanzia 2 3 budget residuo 1");
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let year = "registrazione 9223372036854775807 A 1000000000000 1 1 1 1\nregistrazione 2 B 1000000000000 1 1 1 1\n\
        proposta -9223372036854775808 P 1000000000000 1 1 1 1\nproposta 1 Q 999999999999 1 1 1 2\nselezione 9223372036854775807\n";
    let lines = "Ente 9223372036854775807 finanzia -9223372036854775808 budget residuo 0\nComitato finanzia 1 budget residuo 1\n";
    assert_has(&Desk::new().pipe(year, "run -").stdout, lines);
}

#[test]
fn unreadable_files_are_named() {
    let desk = Desk::new().with("folder/year", "");
    assert_eq!(
        desk.run("run nowhere").err(2),
        "error: cannot read nowhere: no such file or folder\n"
    );
    assert_eq!(
        desk.run("run folder").err(2),
        "error: cannot read folder: it is a folder, not a file\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn devices_and_pipes() {
    let desk = Desk::new().with("year", ASSIGNMENT).with("empty", "");
    assert_has(&desk.run("check /dev/zero").err(2), "256 MiB");
    for command in [
        "run year",
        "check empty",
        "diff year empty",
        "generate",
        "explain",
        "completions bash",
    ] {
        assert_has(
            &desk
                .shell(&format!("finanziamenti {command} > /dev/full"))
                .err(2),
            "cannot write",
        );
    }
    let closed = "finanziamenti generate --projects 300 --reports 900 > long; { finanziamenti long; echo $? > code; } | head -1";
    assert_eq!(desk.shell(closed).out(0).lines().count(), 1);
    assert_eq!(desk.read("code"), "0\n");

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(
        Ran::of(desk.command("diff year empty").stdout(writer)).out(1),
        ""
    );
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let desk = Desk::new().with("year", "stampa 1\n");
    assert!(!desk.run("check year").out(1).contains('\x1b'));
    assert!(
        desk.run("check --color always year")
            .out(1)
            .contains('\x1b')
    );
    let forced = |no_color: &str| {
        Ran::of(
            desk.command("check year")
                .env("CLICOLOR_FORCE", "1")
                .env("NO_COLOR", no_color),
        )
        .out(1)
    };
    assert!(forced("").contains('\x1b') && !forced("1").contains('\x1b'));
}

#[test]
fn help_has_examples() {
    let desk = Desk::new();
    for command in [
        "",
        "run",
        "check",
        "diff",
        "explain",
        "generate",
        "checker",
        "completions",
    ] {
        assert_has(&desk.run(&format!("{command} --help")).out(0), "Example");
    }
    assert_has(&desk.run("").err(2), "Usage");
    assert_has(
        &desk.run("completions zsh").out(0),
        "#compdef finanziamenti",
    );
}

#[test]
fn a_limit_names_its_flag_and_is_never_a_verdict() {
    let desk = Desk::new()
        .with("year", ASSIGNMENT)
        .with("out", ASSIGNMENT_OUTPUT);
    assert_has(
        &desk.run("check year --max-selection-steps 2").err(2),
        "unexpected argument",
    );
    for command in [
        "--max-selection-steps 2 run year",
        "year --max-selection-steps 2",
    ] {
        assert_has(&desk.run(command).stderr, "more than 2 steps");
    }
    let stopped = desk.run("run year --max-selection-steps 2");
    assert_eq!(stopped.code, 2);
    assert_has(
        &stopped.stderr,
        "line 17: this selection needs more than 2 steps; raise the limit with --max-selection-steps",
    );
    assert_has(
        &desk.run("diff year out --max-selection-steps 1").err(2),
        "--max-selection-steps",
    );
    let year = desk.run("generate --selections 0 --reports 0").out(0);
    assert_has(
        &desk.pipe(year, "run - --max-committee-steps 100").err(2),
        "--max-committee-steps",
    );
}

#[test]
fn threads_do_not_change_the_output() {
    let desk = Desk::new();
    desk.write(
        "year",
        desk.run("generate --projects 1500 --selections 5").out(0),
    );
    let [one, many] = ["1", "5"]
        .map(|threads| Ran::of(desk.command("run year").env("RAYON_NUM_THREADS", threads)).out(0));
    assert_eq!(one, many);
}

#[test]
fn the_trace_leaves_stdout_alone_and_says_when_it_is_cut() {
    let desk = Desk::new();
    let ran = desk.pipe(TIE, "run --trace -");
    assert_eq!(ran.stdout, TIE_OUTPUT);
    assert_has(
        &ran.stderr,
        "another optimum exists: funding 2 for 70, residual 30",
    );
    for (projects, cuts) in [(60, 0), (61, 1), (100, 1)] {
        let year = desk
            .run(&format!(
                "generate --projects {projects} --selections 0 --withdrawals 0"
            ))
            .out(0);
        let trace = desk.pipe(year, "run --trace -").stderr;
        assert_eq!(
            trace
                .matches(&format!("table cut: {} more not shown", projects - 60))
                .count(),
            cuts
        );
    }
}

#[test]
fn the_trace_tells_every_move_of_money_and_every_reason() {
    let year = "registrazione 1 Banca 50 3 50 100 200\nselezione 1\nproposta 1 Esatto 50 1 1 1 1\n\
proposta 2 Caro 51 3 50 100 200\nproposta 3 Vicino 20 3 40 100 200\nproposta 4 Altro 9 5 9 9 9\nselezione 1\n\
ritiro 3\nritiro 2\ncancellazione 1\nregistrazione 2 Cassa 60 1 1 1 1\n";
    insta::assert_snapshot!(format!(
        "{year}\n{}",
        Desk::new().pipe(year, "run --trace -").stderr
    ));
}

#[test]
fn slips_on_the_command_line() {
    let desk = Desk::new().with("year", TIE).with("rum", TIE);
    for arguments in [
        "year --trace",
        "--trace year",
        "--color never rum --trace --strict",
    ] {
        assert_eq!(
            desk.run(arguments).stderr,
            desk.run("run --trace year").stderr
        );
    }
    for (arguments, meant) in [
        ("chek year", "check"),
        ("chek --fix year", "check"),
        ("Dif year year", "diff"),
        ("genrate", "generate"),
    ] {
        assert_has(
            &desk.run(arguments).err(2),
            &format!("did you mean `{meant}`?"),
        );
    }
    assert_has(&desk.run("nowhere").err(2), "cannot read nowhere");
}

#[test]
fn output_goes_to_a_file_but_never_over_the_input() {
    let desk = Desk::new()
        .with("year", TIE)
        .with("bad", "stampa 1")
        .with("out", "kept");
    assert_eq!(
        (desk.run("run bad --output out").code, desk.read("out")),
        (1, "kept".to_owned())
    );
    assert_eq!(
        desk.run("run year --output out").out(0) + &desk.read("out"),
        desk.run("run year").out(0)
    );
    assert_eq!(
        desk.run("generate --output new").out(0) + &desk.read("new"),
        desk.run("generate").out(0)
    );
    assert_has(
        &desk.run("run year --output ./year").err(2),
        "is an input too",
    );
    assert_eq!(desk.read("year"), TIE);
}

#[cfg(target_os = "linux")]
#[test]
fn it_goes_on_when_threads_cannot_start() {
    let desk = Desk::new();
    desk.write("year", desk.run("generate --projects 3000").out(0));
    let expected = desk.run("run year").out(0);
    // The second asks for a stack that no thread can get.
    for limit in [
        "ulimit -v 1048576; export RAYON_NUM_THREADS=64",
        "export RUST_MIN_STACK=999999999999999",
    ] {
        assert_eq!(
            desk.shell(&format!("{limit}; finanziamenti run year"))
                .out(0),
            expected
        );
        assert_has(
            &desk
                .shell(&format!(
                    "{limit}; cut -c2- year | finanziamenti check --format short -"
                ))
                .out(1),
            "error",
        );
        assert_has(
            &desk
                .shell(&format!("{limit}; finanziamenti grade --jobs 64 /bin/true"))
                .out(1),
            "0/51",
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_trace_that_cannot_be_written_is_a_failure() {
    let desk = Desk::new().with("a", ASSIGNMENT);
    assert_eq!(
        desk.shell("finanziamenti run --trace a 2>/dev/full").code,
        2
    );
}

#[test]
#[cfg(unix)]
fn a_pipe_that_does_not_block_gets_all_the_output() {
    let desk = Desk::new();
    desk.write("a", desk.run("generate --projects 500 --reports 30").out(0));
    let whole = desk.run("run --trace a");
    let (mut reader, writer) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&writer, true).unwrap();
    let mut command = desk.command("run --trace a");
    let mut run = command
        .stderr(writer.try_clone().unwrap())
        .stdout(writer)
        .spawn()
        .unwrap();
    drop(command);
    // The pipe fills up meanwhile.
    std::thread::sleep(std::time::Duration::from_millis(500));
    let length = std::io::copy(&mut reader, &mut std::io::sink()).unwrap();
    assert!(run.wait().unwrap().success());
    assert_eq!(length as usize, whole.stdout.len() + whole.stderr.len());
}
