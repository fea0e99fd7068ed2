//! The parts, on programs with several mistakes at once.

use fastrand::Rng;
use serde_json::Value;

use crate::c_programs::class::{lists, mistakes};
use crate::harness::{ASSIGNMENT, Desk, assert_has};

const PARTS: [&str; 7] = [
    "wording",
    "report",
    "selection",
    "withdrawal",
    "cancellation",
    "committee",
    "size",
];

/// The parts that each mistake of `solution.c` makes wrong. Any other is the committee's.
const PARTS_OF_SOLUTION: [(&str, &str); 7] = [
    (
        "report",
        "report_ids_unsorted projects_sorted_by_id projects_newest_first projects_in_funding_order \
         funders_sorted_by_id funders_newest_first empty_heading_left_out last_event_read_twice \
         report_shows_first_budget name_cut_short category_5_out_of_bounds",
    ),
    (
        "selection",
        "greedy_by_ratio greedy_by_preference greedy_by_budget greedy_in_order exact_fit_refused \
         selects_with_first_budget selection_not_charged selects_from_other_funders \
         free_projects_missed first_project_missed last_project_missed distance_maximised \
         no_absolute_value dates_crossed wrong_preference_base base_1523 table_starts_at_1 \
         crashes_on_empty_offer selection_ids_unsorted empty_choice_not_printed",
    ),
    (
        "withdrawal",
        "no_refund refund_to_first_funder wrong_refund funded_cannot_be_withdrawn \
         available_cannot_be_withdrawn withdrawn_becomes_available selects_withdrawn \
         withdrawn_still_listed one_numbering_for_both last_project_fills_the_gap",
    ),
    (
        "cancellation",
        "no_release cancelled_still_funds releases_only_one released_go_last released_go_first \
         release_revives_withdrawn release_frees_all cancelled_still_listed last_funder_fills_the_gap",
    ),
    (
        "selection committee",
        "wrong_category_weight wrong_isee_weight wrong_day_weight no_weights weights_swapped",
    ),
    (
        "report selection committee",
        "ids_sorted_as_text ids_descending",
    ),
    ("size", "ids_in_16_bits budgets_in_16_bits total_in_16_bits"),
];

/// A name, a part, a cause if we have one, and the text of `lists.c` with what replaces it.
const EDITS_OF_LISTS: [[&str; 5]; 20] = [
    ["shouts", "wording", "", "puts(\"Enti\")", "puts(\"ENTI\")"],
    [
        "misspells",
        "wording",
        "",
        "\"Ente %d finanzia\"",
        "\"Enti %d finanza\"",
    ],
    [
        "copies",
        "wording",
        "",
        "\"Comitato finanzia\"",
        "\"Comitato \u{fb01}nanzia\"",
    ],
    [
        "chats",
        "wording",
        "",
        "    discard(place);\n}\n\nstatic void cancel",
        "    discard(place);\n    printf(\"ritirato %d\\n\", id);\n}\n\nstatic void cancel",
    ],
    [
        "swaps days",
        "report",
        "",
        "p->at[2], p->at[3]);",
        "p->at[3], p->at[2]);",
    ],
    [
        "hides money",
        "report",
        "",
        "printf(\" %d\\n\", p->budget);",
        "printf(\" 0\\n\");",
    ],
    [
        "fits tightly",
        "selection",
        "exact-fit-refused",
        "cost <= w &&",
        "cost < w &&",
    ],
    [
        "likes distance",
        "selection",
        "distance-maximised",
        "1524 - distance(",
        "1 + distance(",
    ],
    [
        "misreads the table",
        "selection",
        "",
        "? above[w - cost] + value :",
        "? value :",
    ],
    [
        "keeps the money",
        "withdrawal",
        "no-refund",
        "funder->budget += (*place)->budget",
        "funder->budget += 0",
    ],
    [
        "pays nobody",
        "withdrawal",
        "",
        "M(refund_to_a_null_funder)",
        "1",
    ],
    [
        "frees all",
        "cancellation",
        "release-frees-all",
        "if (p->funder == *place &&",
        "if (p->funder &&",
    ],
    [
        "stops early",
        "cancellation",
        "releases-only-one",
        "p->funder = NULL;\n    discard",
        "{ p->funder = NULL; break; }\n    discard",
    ],
    [
        "starts at 0",
        "committee",
        "diversity-0-cannot-win",
        "long top = -1, diversity;",
        "long top = 0, diversity;",
    ],
    [
        "picks late",
        "committee",
        "pick-tie-to-highest-id",
        "if (sum > top)",
        "if (sum >= top)",
    ],
    [
        "leaves 1",
        "committee",
        "committee-exact-fit-refused",
        "offer[i]->budget > left",
        "offer[i]->budget >= left",
    ],
    [
        "pools one",
        "committee",
        "pool-of-last-funder",
        "pool += p->budget",
        "pool = p->budget",
    ],
    [
        "forgets its id",
        "committee",
        "wrong-committee-id",
        "committee.id = -1",
        "committee.id = 0",
    ],
    ["holds 256", "size", "", "M(at_most_256_chosen)", "1"],
    ["holds 1000", "size", "", "M(at_most_1000_candidates)", "1"],
];

#[derive(Clone)]
struct Planted {
    name: &'static str,
    parts: &'static str,
    /// Any of these is true of it.
    causes: Vec<String>,
}

fn of_solution() -> Vec<Planted> {
    let catalogue = Desk::new().run("explain").out(0);
    let planted = |name: &'static str| {
        let code = name.replace('_', "-");
        let mut causes = match name {
            "base_1523" => vec!["wrong-preference-base".to_owned()],
            "committee_unweighted" => vec!["no-weights".to_owned()],
            "table_starts_at_1" => vec!["free-projects-missed".to_owned()],
            _ => vec![
                code.replace("all-ties", "pick-tie"),
                code.replace("all-ties", "start-tie"),
                code,
            ],
        };
        causes.retain(|code| {
            catalogue
                .lines()
                .any(|line| line.split(' ').next() == Some(code))
        });
        let has_it = |(_, names): &&(&str, &str)| names.split(' ').any(|other| other == name);
        let parts = PARTS_OF_SOLUTION
            .iter()
            .find(has_it)
            .map_or("committee", |(parts, _)| parts);
        Planted {
            name,
            parts,
            causes,
        }
    };
    mistakes().into_iter().map(planted).collect()
}

fn of_lists() -> Vec<Planted> {
    let planted = |[name, parts, cause, ..]: [&'static str; 5]| {
        let causes = cause.split_whitespace().map(str::to_owned).collect();
        Planted {
            name,
            parts,
            causes,
        }
    };
    EDITS_OF_LISTS.map(planted).to_vec()
}

fn lists_with(names: &[&str]) -> String {
    let mut source = lists("");
    for [name, _, _, right, wrong] in EDITS_OF_LISTS {
        if names.contains(&name) {
            assert!(source.contains(right), "{name}");
            source = source.replace(right, wrong);
        }
    }
    source
}

fn verdicts(row: &Value) -> Vec<&str> {
    let parts = row["parts"].as_array().unwrap();
    let names: Vec<&Value> = parts.iter().map(|part| &part["part"]).collect();
    assert_eq!(names, PARTS);
    parts
        .iter()
        .map(|part| part["verdict"].as_str().unwrap())
        .collect()
}

fn causes(row: &Value) -> Vec<String> {
    let causes = row["causes"].as_array().unwrap().iter();
    causes
        .map(|cause| cause["code"].as_str().unwrap().to_owned())
        .collect()
}

/// Grades seeded mixes of two to five mistakes, which `hand_in` writes under the path that it is given.
fn assert_mixes_are_told_apart(planted: &[Planted], hand_in: impl Fn(&Desk, &str, &[&str])) {
    let desk = Desk::with_solution();
    let mut rng = Rng::with_seed(24);
    let mut mixes = Vec::new();
    for number in 0..40 {
        let size = rng.usize(2..=5);
        let mix = rng.choose_multiple(planted, size);
        let names: Vec<&str> = mix.iter().map(|one| one.name).collect();
        hand_in(&desk, &format!("class/{number:02}"), &names);
        mixes.push((mix, names));
    }
    let grades = desk.run("grade --class class --format json").json(1);
    let mut parts_found = Vec::new();
    let mut causes_named = Vec::new();
    for (row, (mix, names)) in grades["submissions"].as_array().unwrap().iter().zip(mixes) {
        for (part, verdict) in PARTS.iter().zip(verdicts(row)) {
            if mix.iter().any(|one| one.parts.contains(part)) {
                parts_found.push(verdict == "wrong");
            } else {
                assert_ne!(verdict, "wrong", "{part} of {names:?}");
            }
        }
        let named = causes(row);
        for cause in &named {
            assert!(
                mix.iter().any(|one| one.causes.contains(cause)),
                "{cause} for {names:?}"
            );
        }
        for one in mix.iter().filter(|one| !one.causes.is_empty()) {
            let is_named = one.causes.iter().any(|cause| named.contains(cause));
            if !is_named {
                println!("not named: {} of {names:?}", one.name);
            }
            causes_named.push(is_named);
        }
    }
    let share = |all: &[bool]| all.iter().filter(|&&is| is).count() as f64 / all.len() as f64;
    println!(
        "parts found: {}, causes named: {}",
        share(&parts_found),
        share(&causes_named)
    );
    assert!(share(&parts_found) >= 0.9 && share(&causes_named) >= 0.75);
}

#[test]
#[ignore = "slow"]
fn mixes_in_the_solution_with_arrays_are_told_apart() {
    assert_mixes_are_told_apart(&of_solution(), |desk, path, names| {
        desk.mistaken(&format!("{path}/run"), &names.join(","));
    });
}

#[test]
#[ignore = "slow"]
fn mixes_in_the_solution_with_lists_are_told_apart() {
    assert_mixes_are_told_apart(&of_lists(), |desk, path, names| {
        desk.write(&format!("{path}/main.c"), lists_with(names));
    });
}

#[test]
#[ignore = "slow"]
fn a_part_that_another_hides_is_unknown_and_a_failure_is_never_all_right() {
    let right = lists("");
    let programs = vec![
        (
            right.replace("select_for(*find(&funders, id));", ";"),
            "unknown right wrong unknown unknown right unknown",
        ),
        (
            right.replace("    conclude();", "    fflush(stdout); abort();"),
            "unknown right right right right wrong unknown",
        ),
        (
            right.replace("return M(returns_1);", "abort();"),
            "right right right right right right unknown",
        ),
        (
            lists("opens_a_fixed_name"),
            "right right right right right right unknown",
        ),
        (
            lists_with(&["keeps the money"]).replace("M(opens_a_fixed_name)", "1"),
            "right right right wrong right right right",
        ),
        (
            "int main(void) { return 0; }".to_owned(),
            "unknown wrong unknown unknown unknown unknown unknown",
        ),
        (
            right.replace("    conclude();", ""),
            "unknown right right right right wrong unknown",
        ),
        (right.clone(), "right right right right right right right"),
        (
            "int main(".to_owned(),
            "unknown unknown unknown unknown unknown unknown unknown",
        ),
        (
            lists("loops_on_a_release"),
            "right right right right wrong right unknown",
        ),
    ];
    let (sources, expected): (Vec<String>, Vec<&str>) = programs.into_iter().unzip();
    let desk = Desk::new().with("cases/a.txt", ASSIGNMENT);
    for (number, source) in sources.iter().enumerate() {
        desk.write(&format!("class/{number}/main.c"), source);
    }
    let grades = desk
        .run("grade --class class --cases cases --format json")
        .json(1);
    let rows = grades["submissions"].as_array().unwrap();
    let found: Vec<String> = rows.iter().map(|row| verdicts(row).join(" ")).collect();
    assert_eq!(found, expected);
    assert_has(
        &rows[4]["notes"].to_string(),
        "the input was given that name",
    );
    assert_eq!(causes(&rows[4]), ["no-refund"]);
    assert_eq!(rows[4]["passed"], 0);
    assert_eq!(causes(&rows[6]), [""; 0]);
}

#[test]
fn three_mistakes_of_the_committee_are_each_named() {
    let source = lists_with(&["starts at 0", "picks late", "leaves 1"]);
    let grades = Desk::new()
        .with("main.c", source)
        .run("grade main.c --format json")
        .json(1);
    let named = causes(&grades["submissions"][0]);
    assert_eq!(
        named,
        [
            "diversity-0-cannot-win",
            "committee-exact-fit-refused",
            "pick-tie-to-highest-id"
        ]
    );
}

#[test]
#[ignore = "slow"]
fn a_loop_on_feof_is_named_whatever_it_leaves_in_the_fields() {
    let stale = lists("").replace(
        "while (fgets(line, M(line_of_100) ? 100 : sizeof line, file)) {",
        "while (!feof(file)) {\n        fgets(line, sizeof line, file);",
    );
    let zeros = stale
        .replace("malloc(sizeof *p)", "calloc(1, sizeof *p)")
        .replace("char name[51],", "char name[51] = \"\",")
        .replace(
            "fgets(line, sizeof line, file);",
            "if (!fgets(line, sizeof line, file)) strcpy(line, word);",
        );
    let year = "registrazione 1 E1 9 1 1 1 1\nproposta 2 P2 4 2 2 2 2\n";
    let desk = Desk::new()
        .with("year", year)
        .with("class/0/main.c", stale)
        .with("class/1/main.c", zeros);
    let grades = desk.run("grade --class class --format json").json(1);
    for (number, row) in grades["submissions"].as_array().unwrap().iter().enumerate() {
        assert_eq!(causes(row), ["last-event-read-twice"], "{row}");
        let shown = desk.shell(&format!(
            "cc -w class/{number}/main.c && ./a.out year | finanziamenti diff year -"
        ));
        assert_has(&shown.out(1), "cause[last-event-read-twice]");
    }
}

#[test]
#[ignore = "slow"]
fn stress_starts_with_the_parts_and_explains_the_first_that_is_wrong() {
    let source = lists_with(&[
        "likes distance",
        "keeps the money",
        "pays nobody",
        "starts at 0",
    ]);
    let desk = Desk::new().with("main.c", source);
    let ran = desk.run("stress main.c");
    insta::assert_snapshot!(format!("{}\n--- stdout\n{}", ran.stderr, ran.stdout));
    assert_eq!(desk.pipe(&ran.stdout, "check -").code, 0);

    desk.write("main.c", lists("at_most_1000_funders"));
    let told = desk.run("stress main.c").stderr;
    assert_has(&told, "committee     right\nsize          wrong");
    assert_has(&told.replace('\n', " "), "only on larger inputs");
    assert!(!told.contains("no bound"), "{told}");
    let told = desk.run("stress main.c --no-sanitize").stderr;
    assert_has(&told.replace('\n', " "), "sets no bound");
}

#[test]
#[ignore = "slow"]
fn a_teacher_gets_the_parts_in_the_table_the_sheet_and_the_pages() {
    let rossi = "Dalla Chiesa Bevilacqua Maria Antonietta_1234_assignsubmission_file";
    let desk = Desk::new()
        .with(
            &format!("class/{rossi}/main.c"),
            lists_with(&["shouts", "pays nobody", "frees all"]),
        )
        .with("class/=Neri.c", lists(""))
        .with("class/verdi_5678_91011_main.c", "int main(");
    let table = desk.run("grade --class class --feedback back").out(1);
    insta::assert_snapshot!(table.split("\nNot graded").next().unwrap());

    let sheet = desk.run("grade --class class --format marks").out(1);
    let lines: Vec<&str> = sheet.lines().collect();
    assert_eq!(
        lines[0],
        format!(
            "\u{feff}name;id;status;passed;total;{};causes;notes;reason",
            PARTS.join(";")
        )
    );
    assert!(
        lines[1].starts_with("verdi;5678;not graded;;;;;;;;;;;"),
        "{sheet}"
    );
    assert_eq!(
        lines[2],
        "'=Neri;;;51;51;right;right;right;right;right;right;right;;;"
    );
    insta::assert_snapshot!(lines[3]);

    let page = desk.read(&format!("back/{rossi}/feedback.html"));
    for part in ["wording", "withdrawal", "cancellation"] {
        assert_has(&page, &format!("<h2 id=\"{part}\">"));
    }
    assert_has(&page, "(*place)-&gt;funder-&gt;budget +=");
    assert!(
        !page.contains("+++") && !page.contains("unused parameter"),
        "{page}"
    );
}
