//! What `diff` says of an output that has slips in it.

use fastrand::Rng;

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has, transcript};

fn findings(desk: &Desk, output: &str) -> Vec<String> {
    let judged = desk.pipe(output, "diff --format json year -").json(1);
    let findings = judged["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| finding["message"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn one_slip_is_one_finding() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    for (right, wrong, said) in [
        ("finanzia ", "finanza ", "`finanza` should be `finanzia`"),
        ("Ente ", "Enti ", "`Enti` should be `Ente`"),
        ("Ente ", "", "`Ente` is missing"),
        (" finanzia ", " sceglie ", "`sceglie` should be `finanzia`"),
        ("fi", "\u{fb01}", "the ligature"),
        (
            "disponibili",
            "Disponibli",
            "`Disponibli` should be `disponibili`",
        ),
        (" budget", "\nbudget", "in place of a space before `budget`"),
    ] {
        let found = findings(&desk, &ASSIGNMENT_OUTPUT.replace(right, wrong));
        assert!(
            found.len() == 1 && found[0].contains(said),
            "{wrong}: {found:?}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn no_finding_sets_a_text_against_itself() {
    let desk = Desk::new();
    let mut rng = Rng::with_seed(4);
    for seed in 0..60 {
        desk.write(
            "year",
            desk.run(&format!("generate --seed {seed} --projects 200"))
                .out(0),
        );
        let output = desk.run("run year").out(0);
        let mut lines: Vec<String> = output.lines().map(str::to_owned).collect();
        for _ in 0..4 {
            let index = rng.usize(..lines.len());
            let choices = lines
                .iter()
                .position(|line| line.starts_with("Ente "))
                .unwrap();
            match rng.u8(..3) {
                0 => lines.insert(index, "Enti".to_owned()),
                1 => lines.insert(choices, lines[choices].clone()),
                _ => lines[choices].insert(9, '\n'),
            }
        }
        for message in findings(&desk, &(lines.join("\n") + "\n")) {
            let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
            assert!(
                quoted.windows(2).all(|pair| pair[0] != pair[1]),
                "{message}"
            );
        }
    }
}

#[test]
fn a_backspace_is_named_and_a_long_line_is_quoted_where_it_differs() {
    let desk = Desk::new().with("year", ASSIGNMENT);
    let message = |output: String| {
        desk.pipe(output, "diff --format json year -").json(1)["findings"][0].to_string()
    };
    assert_has(
        &message(ASSIGNMENT_OUTPUT.replace('\n', " \x08\n")),
        "backspace",
    );

    let projects: String = (100..140)
        .map(|id| format!("proposta {id} P 1 1 1 1 1\n"))
        .collect();
    let year = projects + "registrazione 1 E 40 1 1 1 1\nselezione 1\n";
    desk.write("year", &year);
    assert_has(
        &message(
            transcript(year.as_bytes())
                .unwrap()
                .replacen("residuo", "rimasto", 1),
        ),
        "the line is `… budget residuo 0`",
    );
}
