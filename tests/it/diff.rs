//! `diff`.

use crate::harness::{
    ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, TIE, TIE_OUTPUT, assert_has, assert_printable, transcript,
    utf16, windows_1252,
};
use crate::model::play;

const COMMITTEE: &str = include_str!("../../examples/committee.txt");

/// The verdict, then the codes of the findings, then those of the notes in brackets.
fn judged(year: &str, output: impl AsRef<[u8]>, flags: &str) -> String {
    let ran = Desk::new()
        .with("year", year)
        .pipe(output, &format!("diff --format json {flags} year -"));
    let is_wrong = ran.stdout.starts_with("{\"verdict\":\"wrong\"");
    let document = ran.json(is_wrong.into());
    let codes = |list: &str| {
        document[list]
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding["code"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let notes = codes("notes").into_iter().map(|code| format!("({code})"));
    [document["verdict"].as_str().unwrap().to_owned()]
        .into_iter()
        .chain(codes("findings"))
        .chain(notes)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn ties_pass_unless_exact() {
    let other = play(TIE, |_, optimal| optimal.len() - 1).join("\n") + "\n";
    assert_eq!(judged(TIE, TIE_OUTPUT, "--exact"), "identical");
    assert_eq!(judged(TIE, &other, ""), "equivalent (tie)");
    assert_eq!(judged(TIE, &other, "--strict"), "equivalent (tie)");
    assert_eq!(judged(TIE, &other, "--exact"), "wrong tie");
}

#[test]
fn a_tie_names_each_project_once_and_may_name_them_all() {
    let twins = "proposta 1 A 5 1 1 1 1\nproposta 2 B 5 1 1 1 1\nregistrazione 1 E 10 1 1 1 1\nselezione 1\n";
    // The report agrees with the choice, so only the repeated id makes this wrong.
    let twice = "Ente 1 finanzia 1 1 budget residuo 0\nComitato finanzia budget residuo 0\nEnti\n1 E 1 0\n\
                 Progetti finanziati\n1 A 1 E 5 1 1 1 1\nProgetti disponibili\n2 B 5 1 1 1 1\n";
    assert_has(&judged(twins, twice, ""), "wrong repeated-project");

    // A project of preference 0 may be funded or not.
    let worthless = "proposta 1 A 5 1 1 1 1\nproposta 2 B 5 5 100 365 365\nregistrazione 1 E 10 1 1 1 1\nselezione 1\n";
    let all = play(worthless, |_, optimal| optimal.len() - 1).join("\n") + "\n";
    assert_has(&all, "Ente 1 finanzia 1 2 budget");
    assert_eq!(judged(worthless, all, ""), "equivalent (tie)");
}

#[test]
fn encodings_and_line_ends_never_count() {
    let year = TIE.replace("CampoSud", "Città");
    let right = transcript(year.as_bytes()).unwrap();
    for flags in ["", "--exact"] {
        for line_end in ["\r\n", "\r", "\r\r\n"] {
            assert_eq!(
                judged(&year, right.replace('\n', line_end), flags),
                "identical"
            );
        }
        let marked = format!("\u{feff}{right}");
        for output in [
            utf16(&marked, u16::to_le_bytes),
            marked.into_bytes(),
            windows_1252(&right),
        ] {
            assert_eq!(judged(&year, output, flags), "equivalent (encoding)");
        }
        assert_eq!(
            judged(&year, right.trim_end(), flags),
            "equivalent (no-final-newline)"
        );
    }
}

#[test]
fn spacing_counts_only_when_strict_and_case_always() {
    for (output, code) in [
        (TIE_OUTPUT.replace('\n', " \n"), "spacing"),
        (TIE_OUTPUT.replace(' ', "  "), "spacing"),
        (format!("{TIE_OUTPUT}\n"), "blank-lines"),
    ] {
        assert_eq!(judged(TIE, &output, ""), format!("equivalent ({code})"));
        assert_eq!(judged(TIE, &output, "--strict"), format!("wrong {code}"));
    }
    assert_eq!(
        judged(TIE, TIE_OUTPUT.replace("Enti", "enti"), ""),
        "wrong wrong-wording"
    );
}

/// Each edit of a right transcript, with the findings that it must give. The year goes on from a poor set, so the
/// later lines that do not are wrong too.
const EDITS: [(&str, &str, &str, &str); 27] = [
    (ASSIGNMENT, "Ente 2 f", "2 f", "wrong-wording"),
    (
        ASSIGNMENT,
        "7 10 budget residuo 60",
        "7 budget residuo 222",
        "not-optimal wrong-committee",
    ),
    (ASSIGNMENT, "finanzia 4 6", "finanzia 6 4", "wrong-order"),
    (ASSIGNMENT, "residuo 355", "residuo 356", "wrong-residual"),
    (
        ASSIGNMENT,
        "3 5 6 7 10 budget residuo 60",
        "3 4 5 6 7 10 budget residuo -109",
        "over-budget",
    ),
    (
        ASSIGNMENT,
        "finanzia 3 5",
        "finanzia 1 3 5",
        "unavailable-project",
    ),
    (
        ASSIGNMENT,
        "finanzia 3 5",
        "finanzia 3 3 5",
        "repeated-project",
    ),
    (ASSIGNMENT, "finanzia 3 5", "finanzia 5", "not-optimal"),
    (ASSIGNMENT, "Ente 2 f", "Ente 1 f", "wrong-funder"),
    (
        ASSIGNMENT,
        "8 budget residuo",
        "8, Budget residuo:",
        "wrong-wording",
    ),
    (
        ASSIGNMENT,
        "Ente 1 finanzia 4 6 budget residuo 528\n",
        "",
        "missing-line",
    ),
    (
        ASSIGNMENT,
        "Ente 1 finanzia 8 budget residuo 355",
        "boh",
        "stray-text missing-line",
    ),
    (
        ASSIGNMENT,
        "Comitato",
        "Ente 2 finanzia budget residuo 60\nComitato",
        "extra-line",
    ),
    (
        ASSIGNMENT,
        "Ente 1 finanzia 4",
        "Inserisci: Ente 1 finanzia 4",
        "stray-text",
    ),
    (
        ASSIGNMENT,
        "Ente 2",
        "debug: n=6\ndebug: n=7\nEnte 2",
        "stray-text",
    ),
    (ASSIGNMENT, "2 Istituto2 730\n", "", "missing-row"),
    (
        ASSIGNMENT,
        "118 156\nEnte",
        "118 156\n8 Progetto8 173 2 84 44 337\nEnte",
        "extra-row",
    ),
    (
        ASSIGNMENT,
        "2 Istituto2 730\n1 Istituto1 4 6 528",
        "1 Istituto1 4 6 528\n2 Istituto2 730",
        "misplaced-row",
    ),
    (ASSIGNMENT, "102 1 63", "102 1 36", "wrong-field"),
    (
        ASSIGNMENT,
        "Istituto1 4 6 528",
        "Istituto1 4 528",
        "wrong-field",
    ),
    (
        ASSIGNMENT,
        "Progetto9 198 2 89 122 236\n",
        "Prog",
        "cut-short",
    ),
    (
        ASSIGNMENT,
        "122 236\n",
        "122 236\nPremere un tasto\n",
        "extra-output",
    ),
    (
        ASSIGNMENT,
        "Progetto2 102",
        "\x1b[31mProgetto2\x1b[0m 102",
        "wrong-wording",
    ),
    (
        COMMITTEE,
        "5 7 budget residuo 10",
        "4 6 budget residuo 0",
        "wrong-committee misplaced-row",
    ),
    (
        COMMITTEE,
        "5 7 budget residuo 10",
        "4 budget residuo 50",
        "wrong-committee misplaced-row",
    ),
    (
        COMMITTEE,
        "5 7 budget residuo 10",
        "6 7 budget residuo 5",
        "wrong-committee misplaced-row",
    ),
    (
        COMMITTEE,
        "7 CinemaInPiazza -1 Comitato 35 1 60 180 240\nProgetti disponibili\n",
        "Progetti disponibili\n7 CinemaInPiazza 35 1 60 180 240\n",
        "misplaced-row",
    ),
];

#[test]
fn one_mistake_is_one_finding_that_reads_well() {
    let mut shown = String::new();
    for (year, from, to, code) in EDITS {
        let output = transcript(year.as_bytes()).unwrap().replacen(from, to, 1);
        let codes = judged(year, &output, "");
        let mut codes: Vec<&str> = codes.split(" (").next().unwrap().split(' ').collect();
        // Each row that does not follow the committee's set is misplaced.
        if code.starts_with("wrong-committee") {
            codes.dedup();
        }
        assert_eq!(codes.join(" "), format!("wrong {code}"), "{to}");
        shown += &format!(
            "==== {from:?} as {to:?}\n{}\n",
            Desk::new()
                .with("year", year)
                .with("mine", output)
                .run("diff year mine")
                .out(1)
        );
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn goes_on_from_a_possible_choice_and_finds_later_mistakes() {
    let year = TIE.replace("selezione 1\n", "").replace("70 2", "76 2") + "selezione 1\n";
    let poorer = "Ente 1 finanzia 3 budget residuo 75\nComitato finanzia budget residuo 75\nEnti\n1 CassaRurale 3 75\n\
        Progetti finanziati\n3 Spogliatoi 1 CassaRurale 25 2 40 120 180\n\
        Progetti disponibili\n1 CampoNord 80 2 30 110 200\n2 CampoSud 76 2 30 100 210\n";
    assert_eq!(judged(&year, poorer, ""), "wrong not-optimal (no-cause)");
    assert_eq!(
        judged(&year, poorer.replace("80 2", "80 3"), ""),
        "wrong not-optimal wrong-field (no-cause)"
    );
    let finding = &Desk::new()
        .with("year", year)
        .pipe(poorer, "diff --format json year -")
        .json(1)["findings"][0];
    assert_eq!(
        finding["message"],
        "the set is not the best: by the rules its total preference is 1444, and 1514 is possible with project 1"
    );
    assert_eq!(
        (&finding["event_line"], &finding["transcript_line"]),
        (&5.into(), &1.into())
    );
}

#[test]
fn the_second_of_two_reports_may_lose_its_heading() {
    let year = TIE.replace("selezione 1", "stampa\nstampa");
    let output = transcript(year.as_bytes())
        .unwrap()
        .replacen("210\nEnti\n", "210\n", 1);
    assert_eq!(judged(&year, output, ""), "wrong missing-row (not-judged)");
}

#[test]
fn a_set_better_than_the_heuristics_is_still_wrong() {
    let year = "registrazione 1 Banca 3 1 1 1 1\n\
        proposta 1 A 1 1 1 180 310\nproposta 2 B 1 1 1 190 260\nproposta 3 C 1 1 1 170 230\n\
        proposta 4 D 1 1 1 90 340\nproposta 5 E 1 1 1 70 210\nproposta 6 F 1 1 1 110 350\n";
    let right = transcript(year.as_bytes()).unwrap();
    let output = right.replacen(
        right.lines().next().unwrap(),
        "Comitato finanzia 2 5 6 budget residuo 0",
        1,
    );
    let document = Desk::new()
        .with("year", year)
        .pipe(output, "diff --format json year -")
        .json(1);
    assert_has(
        document["findings"][0]["message"].as_str().unwrap(),
        "more diverse, but only a set that the heuristic builds can win",
    );
}

#[test]
#[ignore = "slow"]
fn hostile_outputs_are_wrong_and_shown_briefly() {
    let desk = Desk::new();
    let year = desk
        .run("generate --projects 1000 --reports 220 --selections 20")
        .out(0);
    let right = transcript(year.as_bytes()).unwrap();
    assert!(right.lines().count() > 100_000);
    let outputs = [
        Vec::new(),
        right
            .lines()
            .rev()
            .flat_map(|line| [line, "\n"])
            .collect::<String>()
            .into_bytes(),
        vec![b'\n'; 20_000_000],
        "x\n".repeat(1_000_000).into_bytes(),
        format!("{}\n", right.lines().next().unwrap())
            .repeat(100_000)
            .into_bytes(),
        "Ente 1 finanzia 1 ".repeat(200_000).into_bytes(),
        [right.as_bytes(), b"\xe0"].concat(),
        right.replace("Enti", "\x1b]0;Enti\x07").into_bytes(),
    ];
    desk.write("year", year);
    for output in outputs {
        let shown = desk.pipe(output, "diff year -").out(1);
        assert_printable(&shown);
        assert!(shown.len() < 20_000, "{shown}");
    }
}

#[test]
fn a_bad_event_file_is_no_verdict() {
    let desk = Desk::new()
        .with("year", ASSIGNMENT)
        .with("out", ASSIGNMENT_OUTPUT)
        .with("bad", "stampa 1\n");
    assert_has(
        &desk.run("diff out year").err(2),
        "swapped; the input comes first: finanziamenti diff year out",
    );
    assert_has(&desk.run("diff bad out").err(2), "error[extra-field]");
    assert_has(&desk.run("diff - -").err(2), "only one");
}

#[test]
fn either_file_can_show_that_the_two_are_swapped() {
    let is_called_swapped = |first: &str, second: &str| {
        Desk::new()
            .with("a", first)
            .with("b", second)
            .run("diff a b")
            .err(2)
            .contains("swapped")
    };
    assert!(is_called_swapped(ASSIGNMENT_OUTPUT, "stampa 1\n"));
    assert!(is_called_swapped("Segmentation fault\n", ASSIGNMENT));
    assert!(!is_called_swapped(ASSIGNMENT_OUTPUT, ASSIGNMENT_OUTPUT));
}
