//! Causes, and the feedback that carries them.

use fastrand::Rng;
use serde_json::Value;

use crate::c_programs::class::{SOLUTION, lists, mistakes};
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, Ran, assert_has, transcript};

/// The codes that `explain` lists as of this kind.
fn codes(kind: &str) -> Vec<String> {
    let index = Desk::new().run("explain").out(0);
    let lines = index
        .lines()
        .filter(|line| line.split_whitespace().nth(1) == Some(kind));
    lines
        .map(|line| line.split(' ').next().unwrap().to_owned())
        .collect()
}

/// Each code, in brackets if it is of the lesser kind.
fn named(judged: &Value) -> Vec<String> {
    let name = |cause: &Value| match (
        cause["code"].as_str().unwrap(),
        cause["whole"].as_bool().unwrap(),
    ) {
        (code, true) => code.to_owned(),
        (code, false) => format!("({code})"),
    };
    judged["causes"]
        .as_array()
        .unwrap()
        .iter()
        .map(name)
        .collect()
}

/// Without the large cases, which are no evidence and only take time.
fn desk_with_suite() -> Desk {
    let desk = Desk::with_solution();
    assert_eq!(
        desk.shell("finanziamenti generate --suite cases && rm cases/size-*")
            .code,
        0
    );
    desk
}

#[test]
#[ignore = "slow"]
fn grade_names_each_misreading_of_a_c_program_and_nothing_else() {
    let desk = desk_with_suite();
    let catalogue = codes("cause");
    assert!(
        catalogue.len() >= 40
            && catalogue
                .iter()
                .all(|code| mistakes().contains(&&*code.replace('-', "_")))
    );
    mistakes()
        .into_iter()
        .chain(["other_ties"])
        .for_each(|name| desk.mistaken(&format!("class/{name}"), name));
    for row in desk
        .run("grade --cases cases --class class --format json")
        .json(1)["submissions"]
        .as_array()
        .unwrap()
    {
        let code = row["name"].as_str().unwrap().replace('_', "-");
        let expected = match &*code {
            "base-1523" => vec!["wrong-preference-base"],
            "committee-unweighted" => vec!["no-weights"],
            "table-starts-at-1" => vec!["free-projects-missed"],
            code if catalogue.iter().any(|known| known == code) => vec![code],
            _ => vec![],
        };
        assert_eq!(named(row), expected, "{code}");
    }
}

#[test]
fn a_cause_holds_whatever_ties_the_program_chose_and_two_can_meet() {
    let desk = desk_with_suite();
    let with = |mistakes: &[&str]| {
        mistakes.iter().fold(SOLUTION.to_owned(), |text, name| {
            text.replace(&format!("M({name})"), "1")
        })
    };
    desk.write("class/a.c", with(&["other_ties", "no_refund"]));
    desk.write("class/b.c", with(&["no_refund", "pool_includes_cancelled"]));
    let grades = desk
        .run("grade --cases cases --class class --format json")
        .json(1);
    assert_eq!(named(&grades["submissions"][0]), ["no-refund"]);
    assert_eq!(
        named(&grades["submissions"][1]),
        ["(no-refund)", "(pool-includes-cancelled)"]
    );
}

#[test]
#[ignore = "slow"]
fn a_mistake_that_is_not_in_the_catalogue_gets_no_false_cause() {
    let desk = desk_with_suite();
    let edits = [
        ("4 * abs(a->at[1]", "7 * abs(a->at[1]"),
        (
            "+ value > above[w] ? above[w - cost]",
            "+ value > above[w] ? row[w - cost]",
        ),
        ("a->at[3] - b->at[3]", "a->at[3] - b->at[2]"),
    ];
    for (number, (right, wrong)) in edits.iter().enumerate() {
        desk.write(
            &format!("class/{number}.c"),
            lists("").replace(right, wrong),
        );
    }
    for row in desk
        .run("grade --cases cases --class class --format json")
        .json(1)["submissions"]
        .as_array()
        .unwrap()
    {
        // The first edit is a wrong weight of the ISEE, and the last does cross two dates.
        let is_true = |code: &String| match row["name"].as_str().unwrap() {
            "0.c" => code == "(wrong-isee-weight)",
            "2.c" => code == "(dates-crossed)",
            _ => false,
        };
        assert!(
            row["passed"] != 40 && named(row).iter().all(is_true),
            "{row}"
        );
    }
}

#[test]
fn diff_leads_with_the_cause_though_another_part_is_wrong_too() {
    let desk = Desk::with_solution().with("year", ASSIGNMENT);
    let output = Ran::of(
        desk.program("./solution")
            .arg("year")
            .env("MISTAKE", "no_refund"),
    )
    .out(0);
    let shown = desk.pipe(&output, "diff year -").out(1);
    assert!(
        shown.starts_with("cause[no-refund]")
            && shown.matches("error[").count() == 1
            && !shown.contains('^'),
        "{shown}"
    );
    assert_eq!(
        desk.pipe(&output, "diff --format json year -").json(1)["causes"][0]["message"],
        "On this input, your output is exactly what a program prints if it does not refund the funder on `ritiro`. At line 9, funder 1 should get 173 back."
    );
    assert_eq!(
        named(
            &desk
                .pipe(
                    output.replace("Comitato", "Il comitato"),
                    "diff --format json year -"
                )
                .json(1)
        ),
        ["(no-refund)"]
    );
    assert!(
        named(
            &desk
                .pipe(ASSIGNMENT_OUTPUT, "diff --format json year -")
                .json(0)
        )
        .is_empty()
    );

    desk.mistaken("mine", "pick_tie_by_proposal");
    let told = desk.run("stress mine").stderr;
    assert!(
        told.contains("cause[pick-tie-by-proposal]") && told.matches("cause[").count() == 1,
        "{told}"
    );
}

#[test]
fn diff_names_no_cause_where_more_than_three_fit() {
    let year = "registrazione 1 E1 1 3 50 100 200\nproposta 1 P1 1 3 90 100 200\nproposta 2 P2 1 1 50 100 200\nselezione 1\n";
    let desk = Desk::with_solution().with("year", year);
    let output = desk.shell("MISTAKE=no_weights ./solution year").out(0);
    let judged = desk.pipe(&output, "diff --format json year -").json(1);
    assert!(named(&judged).is_empty());
    desk.mistaken("mine", "no_weights");
    assert_has(
        &desk.run("stress mine --from year").stderr,
        "cause[no-weights]",
    );
}

#[test]
#[ignore = "slow"]
fn diff_hardly_ever_blames_a_formula_that_is_right() {
    let value = "value = 1524 - distance(offer[i - 1], f);";
    let edits = [
        ("i > 0 - M(walk_back_past_first_row)", "i > 0 && size < 2"),
        (value, "value = 1;"),
        (value, "value = 1524 - distance(offer[i - 1], f) - cost;"),
        ("if (sum > top) top", "if (pick < 0) top"),
    ];
    let desk = Desk::new();
    let mut wrong_outputs = 0;
    for (right, wrong) in edits {
        desk.write("p.c", lists("").replace(right, wrong));
        assert_eq!(desk.shell("cc -w p.c -o p").out(0), "");
        for seed in 0..40 {
            let projects = [8, 15, 25, 60][seed % 4];
            let script = format!(
                "finanziamenti generate --seed {seed} --projects {projects} >year; \
                 ./p year | finanziamenti diff --format json year -"
            );
            let judged: Value = serde_json::from_str(&desk.shell(&script).stdout).unwrap();
            wrong_outputs += usize::from(judged["verdict"] == "wrong");
            let causes = named(&judged).concat();
            assert!(
                !causes.contains("weight") && !causes.contains("absolute"),
                "{wrong} {seed}"
            );
            if judged["verdict"] == "wrong" && causes.is_empty() {
                assert_has(&judged["notes"].to_string(), "finanziamenti stress");
            }
        }
    }
    assert!(wrong_outputs >= 10);
}

#[test]
fn the_manual_tells_what_a_program_with_each_cause_prints() {
    let desk = Desk::with_solution();
    for code in codes("cause") {
        let text = desk.run(&format!("explain {code}")).out(0);
        let example: Vec<&str> = text
            .lines()
            .filter_map(|line| line.strip_prefix("    "))
            .collect();
        desk.write("year", example.join("\n") + "\n");
        let mistake = code.replace('-', "_");
        let printed = desk
            .shell(&format!("MISTAKE={mistake} ./solution year"))
            .out(0);
        let right = desk.run("run year").stdout;
        let same = printed
            .lines()
            .zip(right.lines())
            .take_while(|(a, b)| a == b)
            .count();
        let line = |output: &str| match output.lines().nth(same) {
            Some(line) => format!("`{line}`"),
            None => "nothing more".to_owned(),
        };
        let sentence = format!("prints {} where {} is right", line(&printed), line(&right));
        assert!(text.contains(&sentence), "{code} {sentence}");
    }
}

#[test]
#[ignore = "slow"]
fn random_edits_of_a_right_transcript_get_no_false_cause() {
    let (desk, mut rng) = (Desk::with_solution(), Rng::with_seed(12));
    for round in 0..300 {
        let year = desk
            .run(&format!(
                "generate --seed {} --projects {}",
                round % 20,
                [12, 60][round % 2]
            ))
            .out(0);
        let mut lines: Vec<Vec<String>> = transcript(year.as_bytes())
            .unwrap()
            .lines()
            .map(|line| line.split(' ').map(str::to_owned).collect())
            .collect();
        let (line, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
        let word = rng.usize(..lines[line].len());
        match rng.u8(..6) {
            0 => drop(lines.remove(line)),
            1 => lines.insert(line, lines[other].clone()),
            2 => lines.swap(line, other),
            3 => drop(lines[line].remove(word)),
            4 => lines[line].swap(word, word.saturating_sub(1)),
            _ => lines[line][word] = rng.u32(..60).to_string(),
        }
        let edited: String = lines.iter().map(|words| words.join(" ") + "\n").collect();
        desk.write("year", year);
        let judged: Value =
            serde_json::from_str(&desk.pipe(&edited, "diff --format json year -").stdout).unwrap();
        // An edit can be just what a misreading prints, and the C program then has to agree.
        for code in named(&judged) {
            let printed = Ran::of(
                desk.program("./solution")
                    .arg("year")
                    .env("MISTAKE", code.replace('-', "_")),
            )
            .out(0);
            assert_eq!(printed, edited, "{code}");
        }
    }
}

#[test]
fn explain_knows_every_code_once() {
    let desk = Desk::new();
    let mut all = ["error", "warning", "finding", "note", "memory", "cause"]
        .map(codes)
        .concat();
    let count = all.len();
    all.sort();
    all.dedup();
    assert_eq!(
        (all.len(), desk.run("explain").out(0).lines().count()),
        (count, count)
    );
    assert_has(&desk.run("explain use-after-free").out(0), "has taken back");
    assert_has(
        &desk.run("explain not-optimal").out(0),
        "lower total preference",
    );
    assert_has(
        &desk.run("explain no-refund").out(0),
        "ritiro 1\n\nOn this it prints `Comitato finanzia budget residuo 0` where",
    );
}

#[test]
fn each_student_gets_a_page_of_their_own_and_the_class_one_section_a_mistake() {
    let desk = desk_with_suite().with("class/Verdi_3_assignsubmission_file/main.c", "int main( {");
    desk.mistaken(
        "class/Rossi Maria_1_assignsubmission_file_/run",
        "no_refund",
    );
    desk.mistaken("class/Bianchi_2_assignsubmission_file/run", "");
    let page = desk
        .run("grade --unconfined --cases cases --class class --feedback back --format html")
        .out(1);
    assert_eq!(page.matches("<section").count(), 2);
    assert_has(&page, "<td class=\"why\">does not refund");
    assert!(!page.contains("Commonest causes"), "{page}");
    assert_has(&page, "<pre class=\"listing\">registrazione");

    let rossi = desk.read("back/Rossi Maria_1_assignsubmission_file_/feedback.html");
    for part in [
        "29 of 40",
        "does not refund the funder",
        "At line 4, funder 2 should get 10 back.",
        "ritiro 3</pre>",
        "\n2 E2 <mark>10</mark>\n",
        "\n2 E2 <mark>0</mark>\n",
    ] {
        assert_has(&rossi, part);
    }
    assert!(!rossi.contains("Bianchi") && !rossi.contains("Verdi"));
    assert_has(
        &desk.read("back/Bianchi_2_assignsubmission_file/feedback.html"),
        "40 of 40",
    );
    assert_has(
        &desk.read("back/Verdi_3_assignsubmission_file/feedback.html"),
        "main.c:1",
    );
    desk.mistaken("class/Neri_4_assignsubmission_file/run", "no_refund");
    assert_has(
        &desk.run("grade --cases cases --class class").out(1),
        "Commonest causes\n  2 of 3, no-refund",
    );
}

#[test]
fn the_trace_shows_money_and_projects_moving() {
    let told = Desk::new().pipe(ASSIGNMENT, "run --trace -").stderr;
    assert_has(
        &told,
        "line 9: project 8 is withdrawn; funder 1 gets 173 back, and has 528\n",
    );
    assert_has(
        &told,
        "line 13: funder 1 leaves with 528; available again: 4 6\n",
    );
    assert_has(
        &told,
        "line 16: project 1 is withdrawn; it was not funded, so no money moves\n",
    );
    assert_has(&told, "     funder       adds\n          2         60\n");
}
