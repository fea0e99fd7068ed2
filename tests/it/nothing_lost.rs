//! No command writes over what it reads, or over what a person wrote.

use crate::class::lists;
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has};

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
        ("grade --cases cases --output soft s", 2),
        ("grade --class . --output hard", 2),
        ("grade --feedback . s", 2),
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
fn a_feedback_page_is_made_again_only_if_nobody_touched_it() {
    let desk = Desk::with_solution().with("cases/a.txt", ASSIGNMENT);
    let grade =
        || desk.shell("finanziamenti grade --cases cases --format csv --feedback out moodle/*");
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
    assert_eq!(desk.path("out").read_dir().unwrap().count(), 2);

    let edited = desk
        .read(&page("Neri_1"))
        .replace("</h1>", "</h1><p>Come and see me.</p>");
    desk.write(&page("Neri_1"), &edited);
    for student in ["Neri_1", "Rossi_2"] {
        desk.mistaken(&format!("moodle/{student}_assignsubmission_file/run"), "");
    }
    assert_has(&grade().stderr, &format!("{} was kept", page("Neri_1")));
    assert_eq!(desk.read(&page("Neri_1")), edited);
    assert_has(&desk.read(&page("Rossi_2")), "1 of 1");
}
