//! Corners of the checker and the interpreter, through the library.

use std::io::{self, Write};

use crate::harness::transcript;

fn codes(year: &str) -> Vec<&'static str> {
    finanziamenti::check(year.as_bytes())
        .unwrap()
        .diagnostics()
        .map(|finding| finding.code)
        .collect()
}

#[test]
fn a_first_line_with_an_events_fields_is_no_title() {
    assert_eq!(
        codes("xyz 1 Orto 120 3 25 90 300\nritiro 1\n"),
        ["unknown-keyword"]
    );
    assert_eq!(codes("Anno 2024\nstampa\n"), ["header-row"]);
}

#[test]
fn a_funder_that_leaves_adds_nothing_to_a_large_pool() {
    let year = "registrazione 1 A 2000000000 1 1 1 1\nregistrazione 2 B 2000000000 1 1 1 1\n";
    assert_eq!(codes(year), ["large-pool"]);
    assert!(codes(&format!("{year}cancellazione 1\n")).is_empty());
}

#[test]
fn small_selections_among_many_projects_follow_every_change() {
    let projects: String = (1..=300)
        .map(|day| format!("proposta {day} P 10 1 1 1 {day}\n"))
        .collect();
    let changes = "registrazione 1 A 20 1 1 1 1\nselezione 1\nritiro 3\nproposta 999 P 10 1 1 1 1\n\
        registrazione 2 B 20 1 1 1 1\nselezione 2\ncancellazione 1\nregistrazione 3 C 30 1 1 1 1\nselezione 3\n";
    let printed = transcript((projects + changes).as_bytes()).unwrap();
    let expected = [
        "Ente 1 finanzia 1 2",
        "Ente 2 finanzia 4 999",
        "Ente 3 finanzia 1 2 5",
    ]
    .map(|line| format!("{line} budget residuo 0"));
    assert_eq!(printed.lines().take(3).collect::<Vec<_>>(), expected);
}

#[test]
fn lines_are_passed_on_before_a_decision_that_may_take_long() {
    /// Has `|` where it was flushed.
    struct Flushes(Vec<u8>);
    impl Write for Flushes {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            self.0.write_all(b"|")
        }
    }
    for (projects, opening) in [
        (999, "Comitato finanzia budget"),
        (1000, "|Comitato finanzia budget"),
    ] {
        let year: String = (0..projects)
            .map(|id| format!("proposta {id} P 1 1 1 1 1\n"))
            .collect();
        let mut output = Flushes(Vec::new());
        finanziamenti::run(
            finanziamenti::check(year.as_bytes())
                .unwrap()
                .events()
                .unwrap(),
            &mut output,
        )
        .unwrap();
        assert!(output.0.starts_with(opening.as_bytes()), "{projects}");
    }
}
