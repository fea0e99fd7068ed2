//! `check` on folders, and `diff` on several outputs.

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, TIE, TIE_OUTPUT, assert_has};
use crate::model::play;

#[test]
fn check_finds_the_inputs_in_a_folder() {
    let desk = Desk::new()
        .with("cases/a.txt", ASSIGNMENT)
        .with("cases/more/b", "stampa\n")
        .with("cases/a.out", ASSIGNMENT_OUTPUT)
        .with(
            "cases/wrong.out",
            format!("Inserisci:\n{ASSIGNMENT_OUTPUT}"),
        )
        .with("cases/.hidden.txt", "stampa 1\n")
        .with(
            "cases/README.md",
            "I casi del corso.\nUno per file, come\nstampa\n",
        )
        .with("cases/main.c", "#include <stdio.h>\nint main() {\n}\n")
        .with("cases/testo.pdf", "%PDF")
        .with("cases/empty.txt", "");
    let others = "cases/README.md, cases/empty.txt, cases/main.c and cases/testo.pdf do not look like inputs\n";
    assert_eq!(
        desk.run("check --strict cases").out(0),
        format!("checked 2 files, and passed over 6\n{others}")
    );

    desk.write("cases/more/all-wrong.txt", "propsta 1 A\nritiro\n");
    let ran = desk.run("check --format short cases");
    assert_eq!(
        (ran.code, ran.stderr),
        (1, format!("checked 3 files, and passed over 6\n{others}"))
    );
    assert_eq!(ran.stdout.matches("all-wrong.txt:").count(), 2);

    desk.write("outputs/a.out", ASSIGNMENT_OUTPUT);
    let ran = desk.run("check outputs");
    assert_eq!(ran.code, 2);
    assert_has(&ran.stderr, "there is no input in outputs");
}

#[test]
fn only_a_warning_can_be_ignored() {
    let desk = Desk::new().with("a", "Proposta -1 A 1 1 1 9 1\n");
    let one_left = desk.run("check --strict --ignore keyword-case --ignore negative-id a");
    assert_has(&one_left.out(1), "a: 1 warning\n");
    let all = "keyword-case,negative-id,start-after-end";
    assert_eq!(
        desk.run(&format!("check --strict --ignore {all} a")).out(0),
        ""
    );
    assert_has(
        &desk.run("check --ignore unknown-id a").err(2),
        "cannot be ignored",
    );
    assert_has(&desk.run("check --ignore coment a").err(2), "comment");
}

#[test]
fn output_saves_what_would_be_printed_and_loses_no_input() {
    let desk = Desk::new()
        .with("cases/bad", "stampa 1\n")
        .with("input", ASSIGNMENT)
        .with("mine", "Enti\n");
    for command in [
        "check cases",
        "check --format json cases/bad",
        "diff input mine",
        "diff input mine mine",
    ] {
        let printed = desk.run(command).out(1);
        assert_eq!(desk.run(&format!("{command} --output saved")).out(1), "");
        assert_eq!(desk.read("saved"), printed);
    }
    for command in [
        "check cases --output cases/bad",
        "diff input mine --output mine",
    ] {
        assert_has(&desk.run(command).err(2), "is an input too");
    }
    let saved = desk.read("saved");
    assert_has(
        &desk.run("diff input nowhere --output saved").err(2),
        "cannot read nowhere",
    );
    assert_eq!(desk.read("saved"), saved);
}

#[test]
fn diff_names_each_output_and_exits_with_the_worst() {
    let other = play(TIE, |_, optimal| optimal.len() - 1).join("\n") + "\n";
    let desk = Desk::new()
        .with("input", TIE)
        .with("Anna", TIE_OUTPUT)
        .with("Bruno", TIE_OUTPUT.replace("Enti", "ENTI"))
        .with("Carla", &other)
        .with("Dario", format!("{TIE_OUTPUT}\n"))
        .with("Elena", other + "\n");
    let ran = desk.run("diff --format short input Anna Bruno nobody Carla Dario Elena");
    assert_eq!(ran.code, 2);
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert_eq!(lines[0], "Anna: identical");
    assert_has(
        lines[1],
        "Bruno: wrong: in the heading `Enti`, `ENTI` should be `Enti`",
    );
    assert_eq!(
        lines[2..],
        [
            "nobody: not judged",
            "Carla: equivalent: another optimal set",
            "Dario: equivalent: another layout",
            "Elena: equivalent: another optimal set and another layout"
        ]
    );
    assert!(
        ran.stderr
            .ends_with("6 outputs: 1 identical, 3 equivalent, 1 wrong, 1 not judged\n")
    );

    let shown = desk.run("diff input Anna Bruno").out(1);
    assert!(shown.starts_with("==> Anna\nidentical"), "{shown}");
    assert!(shown.ends_with("2 outputs: 1 identical, 0 equivalent, 1 wrong\n"));

    let ran = desk.run("diff --format json input Anna nobody Carla");
    let mut files = Vec::new();
    for line in ran.stdout.lines() {
        let document: serde_json::Value = serde_json::from_str(line).unwrap();
        files.push(format!("{} {}", document["file"], document["verdict"]));
    }
    assert_eq!(
        files,
        [
            r#""Anna" "identical""#,
            r#""nobody" null"#,
            r#""Carla" "equivalent""#
        ]
    );
    assert!(
        desk.run("diff --format json input Anna")
            .json(0)
            .get("file")
            .is_none()
    );
}

#[test]
fn a_second_input_is_not_taken_for_an_output() {
    let desk = Desk::new().with("a", ASSIGNMENT).with("b", TIE);
    let shown = desk.run("diff a b").out(1);
    assert_has(&shown, "this is an input, and not an output");
    assert_has(&shown, "`diff` takes one input");
    let echo = format!("{}{ASSIGNMENT_OUTPUT}", ASSIGNMENT.repeat(9));
    assert!(
        !desk
            .pipe(echo, "diff a -")
            .out(1)
            .contains("this is an input")
    );
}

#[test]
fn two_outputs_get_one_message_with_the_command_to_type() {
    let desk = Desk::new().with("atteso", ASSIGNMENT_OUTPUT);
    for printed in [
        ASSIGNMENT_OUTPUT.to_owned(),
        format!("Registrazione completata\n{ASSIGNMENT_OUTPUT}"),
        format!("{}{ASSIGNMENT_OUTPUT}", ASSIGNMENT.repeat(3)),
        "Errore di apertura\n".to_owned(),
    ] {
        desk.write("Rossi", printed);
        let told = desk.run("diff Rossi atteso").err(2);
        assert_eq!(told.lines().count(), 3, "{told}");
        assert_has(&told, "several outputs can be right");
        assert_has(&told, "finanziamenti diff INPUT Rossi atteso\n");
    }
    desk.write("Rossi", "");
    let ran = desk.run("diff Rossi atteso");
    assert_eq!(ran.code, 1);
    assert_eq!(
        ran.stderr,
        "warning: the input Rossi is empty: it has no events\n"
    );
}

#[test]
fn diff_judges_a_folder_but_for_its_litter_and_inputs() {
    let desk = Desk::new()
        .with("class/input.txt", ASSIGNMENT)
        .with("class/.DS_Store", "x")
        .with("class/Anna.txt", ASSIGNMENT_OUTPUT)
        .with("class/Bruno.txt", "")
        .with("class/Carla/out", ASSIGNMENT.repeat(3) + ASSIGNMENT_OUTPUT)
        .with("inputs/a.in", "");
    let ran = desk.run("diff --format short class/input.txt class");
    assert_eq!(
        ran.stderr,
        "3 outputs: 1 identical, 0 equivalent, 2 wrong\n"
    );
    assert_has(
        &desk.run("diff class/input.txt inputs").err(2),
        "no output in inputs",
    );
}

#[test]
fn json_names_a_file_that_was_not_read() {
    let ran = Desk::new()
        .with("a", ASSIGNMENT)
        .run("check --format json a lost");
    let document: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(
        (ran.code, &document["unread"][0]["file"]),
        (2, &"lost".into())
    );
}
