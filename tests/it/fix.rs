//! `check --fix`.

use crate::harness::{Desk, Ran, assert_has, utf16, windows_1252};

const MESSY: &str =
    "\u{feff}PROPOSTA;007;\"Città\";+5;1;1;1;1;;\r\n# nota\r\n\r\n  ritiro\u{a0}\t7";
const PLAIN: &str = "proposta 7 Città 5 1 1 1 1\r\n# nota\r\n\r\nritiro 7\r\n";

#[test]
fn rewrites_in_plain_form_and_keeps_comments_and_line_ends() {
    let desk = Desk::new().with("a", MESSY).with(
        "b",
        utf16(
            &format!("\u{feff}{}", MESSY.trim_start_matches('\u{feff}')),
            u16::to_le_bytes,
        ),
    );
    let ran = desk.run("check --fix --format short a b");
    assert_eq!(
        (
            ran.code,
            ran.stdout.matches("warning[comment]").count(),
            ran.stdout.lines().count()
        ),
        (0, 2, 2)
    );
    assert_eq!([desk.read("a"), desk.read("b")], [PLAIN; 2]);
    assert_eq!(desk.pipe(MESSY, "check --fix -").stdout, PLAIN);
}

#[test]
fn guesses_nothing() {
    let faulty = "propsta  1 A 1 1 1 1 1\nproposta 2  B 1.000 1 1 1 1\n";
    let desk = Desk::new()
        .with("year", format!("STAMPA\n{faulty}"))
        .with("pdf", "%PDF  1\r");
    assert_eq!(desk.run("check --fix year pdf").code, 1);
    assert_eq!(
        (desk.read("year"), desk.read("pdf")),
        (format!("stampa\n{faulty}"), "%PDF  1\r".to_owned())
    );
}

#[test]
fn a_dry_run_shows_the_patch_and_changes_nothing() {
    let desk = Desk::new().with("year", "stampa\nSTAMPA");
    let patch = "--- year\n+++ year\n@@ -1,2 +1,2 @@\n stampa\n-STAMPA\n\\ No newline at end of file\n+stampa\n";
    assert_eq!(desk.run("check --fix --dry-run year").out(0), patch);
    assert_eq!(desk.read("year"), "stampa\nSTAMPA");
}

#[cfg(unix)]
#[test]
fn keeps_permissions_and_links_and_leaves_a_plain_file_alone() {
    use std::os::unix::fs::MetadataExt;

    let desk = Desk::new()
        .with("a", MESSY)
        .with("b", MESSY)
        .with("plain", PLAIN);
    let metadata = |name: &str| desk.path(name).symlink_metadata().unwrap();
    let before = metadata("plain");
    let ran = desk
        .shell("chmod 640 a; ln -s a soft; ln b hard; finanziamenti check --fix soft hard plain");
    assert_eq!(
        ran.stderr,
        "soft: rewritten in plain form\nhard: rewritten in plain form\n"
    );
    assert_eq!([desk.read("a"), desk.read("hard")], [PLAIN; 2]);
    assert!(metadata("soft").is_symlink());
    assert_eq!(metadata("a").mode() & 0o777, 0o640);
    assert_ne!(metadata("hard").ino(), metadata("b").ino());
    assert_eq!(
        (
            metadata("plain").ino(),
            metadata("plain").modified().unwrap()
        ),
        (before.ino(), before.modified().unwrap())
    );
    assert_has(
        &desk.shell("echo $(LC_ALL=C ls -A)").out(0),
        "a b hard plain soft tmp\n",
    );
}

#[test]
fn what_is_no_event_file_is_left_alone() {
    let source = windows_1252(
        "#include <stdio.h>\n/* Città, per esempio:\nstampa\n*/\nint main(void) {\n  stampa();\n}",
    );
    let desk = Desk::new()
        .with("main.c", &source)
        .with("only.h", "  #define A\r")
        .with("notes", "\u{feff}ciao");
    assert_eq!(
        desk.run("check --fix main.c only.h notes")
            .stderr
            .matches("left alone")
            .count(),
        3
    );
    assert_eq!(std::fs::read(desk.path("main.c")).unwrap(), source);
    assert_eq!(
        [desk.read("only.h"), desk.read("notes")],
        ["  #define A\r", "\u{feff}ciao"]
    );
}

#[test]
fn a_read_only_file_is_refused() {
    let desk = Desk::new().with("year", "STAMPA\n");
    let mut permissions = desk.path("year").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("year"), permissions).unwrap();
    assert_has(
        &desk.run("check --fix year").err(2),
        "cannot rewrite year: it is read-only",
    );
    assert_eq!(desk.read("year"), "STAMPA\n");
}

#[test]
fn a_name_with_a_space_ends_in_a_tab_in_the_patch() {
    let desk = Desk::new().with("my year", "STAMPA\n");
    let patch = Ran::of(desk.command("check --fix --dry-run").arg("my year")).out(0);
    assert!(
        patch.starts_with("--- my year\t\n+++ my year\t\n@@"),
        "{patch}"
    );
}
