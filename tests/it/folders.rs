//! What `check` makes of the files in a folder.

use std::fs;

use fastrand::Rng;

#[cfg(unix)]
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT};
use crate::harness::{Desk, assert_has, windows_1252};

/// What systems and editors would leave beside a file of this name.
pub fn litter_beside(name: &str) -> Vec<String> {
    let mut names = Vec::new();
    for pattern in [
        "*~",
        "#*#",
        ".*.swp",
        "._*",
        ".~lock.*#",
        "~$*",
        "*.bak",
        "*.orig",
        "*.save",
        "*\u{f03a}Zone.Identifier",
        "desktop.ini",
        "Desktop.ini",
        "Thumbs.db",
        ".DS_Store",
        "__MACOSX/*",
        "$RECYCLE.BIN/*",
    ] {
        names.push(pattern.replace('*', name));
    }
    if cfg!(unix) {
        names.extend([format!("{name}:Zone.Identifier"), "Icon\r".to_owned()]);
    }
    names
}

/// Files that are no inputs, and have lines that the fixer would change.
const OTHERS: [(&str, &str); 10] = [
    ("punti.csv", "Selezione;8\nRitiro;4\nStampa;2\n"),
    ("punti.txt", "Parte;Punti\nSelezione;8\nRitiro;4\n"),
    (
        "README.md",
        "# Esempio\n\n    proposta 1 A 5 1 1 1 1\n    stampa\n",
    ),
    (
        "README",
        "Un esempio:\n\n    proposta 1 A 5 1 1 1 1\n    stampa\n",
    ),
    ("Makefile", "stampa:\n\tstampa\n"),
    ("casi.yml", "eventi: |\n  stampa\n  stampa\n"),
    ("prova.sh", "#!/bin/sh\n  stampa\n"),
    ("prova", "#!/bin/sh\ncat <<FINE\n  stampa\n  STAMPA\nFINE\n"),
    ("gen.py", "# casi\nStampa\n"),
    ("eco.out", "STAMPA\n"),
];

#[test]
fn fixing_a_folder_changes_only_its_inputs() {
    let mut rng = Rng::with_seed(38);
    for _ in 0..20 {
        let desk = Desk::new();
        let mut expected = Vec::new();
        for number in 0..8 {
            let folder = ["casi", "casi/vecchi", "casi/2024/a"][rng.usize(..3)];
            let input = format!(
                "{number}{}",
                ["", ".in", ".IN", ".txt", ".csv"][rng.usize(..5)]
            );
            desk.write(&format!("{folder}/{input}"), "STAMPA;;\n");
            expected.push((format!("{folder}/{input}"), "stampa\n".to_owned()));

            let (name, text) = OTHERS[rng.usize(..OTHERS.len())];
            let litter = rng.choice(litter_beside(&input)).unwrap();
            let line_end = ["\n", "\r\n"][rng.usize(..2)];
            for (name, text) in [(name, text), (&litter, "STAMPA\n")] {
                let path = format!("{folder}/{number}.d/{name}");
                desk.write(&path, text.replace('\n', line_end));
                expected.push((path, text.replace('\n', line_end)));
            }
        }
        assert!(desk.run("check --fix casi").code < 2);
        for (path, text) in expected {
            assert_eq!(desk.read(&path), text, "{path}");
        }
    }
}

#[test]
fn a_file_that_may_be_no_input_is_fixed_only_by_name() {
    let text = "STAMPA\nritiro 4\n";
    let desk = Desk::new().with("casi/a.txt", text).with("casi/b.in", text);
    let ran = desk.run("check --fix casi");
    assert_has(&ran.stdout, "a.txt: 1 error, 1 warning");
    assert_has(&ran.stdout, "name a file to have it fixed");
    assert_eq!(desk.read("casi/a.txt"), text);
    assert_eq!(desk.read("casi/b.in"), text.to_lowercase());

    let ran = desk.run("check --fix casi casi/a.txt ./casi");
    assert!(
        ran.stdout.ends_with("checked 2 files, and passed over 0\n"),
        "{ran:?}"
    );
    assert_eq!(desk.read("casi/a.txt"), text.to_lowercase());
}

#[test]
fn a_warning_that_is_there_on_purpose_stays() {
    let text = "\u{feff}STAMPA\n# nota\n";
    let desk = Desk::new().with("a", text);
    let ran = desk.run("check --fix --ignore byte-order-mark a");
    assert_has(&ran.stderr, "would remove `byte-order-mark`");
    assert_eq!(desk.read("a"), text);
    assert_eq!(
        desk.pipe(text, "check --fix --ignore keyword-case -")
            .stdout,
        text
    );
    assert_eq!(desk.run("check --fix --ignore comment a").code, 0);
    assert_eq!(desk.read("a"), "stampa\n# nota\n");
}

#[test]
fn a_strict_dry_run_fails_on_the_file_as_it_is() {
    let text = windows_1252("proposta 1 Città 5 1 1 1 1\nSTAMPA\n");
    let desk = Desk::new().with("a", &text);
    let ran = desk.run("check --strict --fix --dry-run a");
    assert_eq!(ran.code, 1);
    assert_has(&ran.stdout, "this patch cannot be applied");
    assert_has(&ran.stderr, "a: 2 warnings");
    assert_eq!(fs::read(desk.path("a")).unwrap(), text);
}

#[cfg(unix)]
#[test]
fn check_and_grade_take_the_same_files() {
    let desk = Desk::new()
        .with("casi/a.txt", ASSIGNMENT)
        .with("casi/a.sol", ASSIGNMENT_OUTPUT)
        .with("casi/LEGGIMI.txt", "I casi del corso.\n")
        .with("casi/altri/b.in", "stampa\n")
        .with("class/Rossi.sh", "#!/bin/sh\n");
    for name in litter_beside("a.txt") {
        desk.write(&format!("casi/{name}"), ASSIGNMENT);
    }
    for name in litter_beside("Rossi.sh") {
        desk.write(&format!("class/{name}"), "#!/bin/sh\n");
    }
    let passed_over = "casi/LEGGIMI.txt does not look like an input\n";
    assert_eq!(
        desk.run("check casi").out(0),
        format!("checked 2 files, and passed over 2\n{passed_over}")
    );
    let grade = "grade --cases casi --class class --format csv";
    let ran = desk.run(grade);
    assert_eq!(
        ran.stdout.lines().collect::<Vec<_>>(),
        ["name,passed,total,a", "Rossi.sh,0,1,wrong"]
    );
    assert_has(&ran.stderr, passed_over);
    assert_has(&ran.stderr, "the inputs in casi/altri are no cases");

    std::os::unix::fs::symlink("nowhere", desk.path("casi/x.in")).unwrap();
    for command in ["check casi", grade] {
        let ran = desk.run(command);
        assert_eq!(ran.code, 2);
        assert_has(
            &ran.stderr,
            "casi/x.in: it is a link to a file that is not there",
        );
    }
}
