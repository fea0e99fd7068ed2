//! The figures of `docs/performance.md`: ratios of the release binary to a yardstick, side by side
//! in one run. `cargo bench -- WORD` measures only the groups whose name has WORD.

mod inputs;
mod measure;
#[path = "../../src/engines/plain.rs"]
#[expect(dead_code, reason = "only the committee is a baseline here")]
mod plain;

use std::hint::black_box;
use std::time::Instant;

use measure::{Bench, Goal};
use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/events.pest"]
struct Grammar;

const BARE_PASS: &str = "--bare-pest-pass";

const LISTS: &str = include_str!("../../tests/fixtures/lists.c");

type Group = fn(&Bench);

fn main() {
    measure::serve_if_asked();
    if let [_, flag, file] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == BARE_PASS
    {
        let text = std::fs::read_to_string(file).expect("the file");
        return text
            .lines()
            .for_each(|line| drop(black_box(Grammar::parse(Rule::any_line, line))));
    }
    let word = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    let groups: [(&str, Group); 9] = [
        ("committee", committee),
        ("selection", selection),
        ("many-selections", many_selections),
        ("check", check),
        ("year", year),
        ("diff", diff),
        ("grade", grade),
        ("looping", looping),
        ("second-run", second_run),
    ];
    let bench = Bench::new();
    for (_, group) in groups.iter().filter(|(name, _)| name.contains(&word)) {
        group(&bench);
    }
}

fn committee(bench: &Bench) {
    let rows = [
        (
            "2,000 projects, pool 25%",
            inputs::scattered(2_000),
            None,
            Goal::AtLeast(30.0),
        ),
        (
            "10,000 projects, pool 25%",
            inputs::scattered(10_000),
            None,
            Goal::AtLeast(60.0),
        ),
        (
            "100,000 projects, pool 3,500",
            inputs::scattered(100_000),
            Some(3_500),
            Goal::AtLeast(300.0),
        ),
        (
            "10,000 in 5 clusters, pool 25%",
            inputs::clustered(10_000, 8),
            None,
            Goal::None,
        ),
        (
            "10,000 at 5 places, pool 25%",
            inputs::clustered(10_000, 0),
            None,
            Goal::None,
        ),
    ];
    for (name, points, pool, goal) in rows {
        let pool = pool.unwrap_or(points.iter().map(|point| point.cost).sum::<u64>() / 4);
        let started = Instant::now();
        let mut sampled = 0;
        while sampled < points.len() && started.elapsed().as_secs() < 2 {
            black_box(plain::committee_start(&points, pool, sampled));
            sampled += 1;
        }
        let baseline = started.elapsed().as_secs_f64() * points.len() as f64 / sampled as f64;
        let run = bench.command(&["run", &bench.file(&inputs::committee(&points, pool))]);
        measure::row(
            &format!("committee, {name}: plain / run"),
            baseline / run.seconds,
            goal,
            &run,
        );
    }
}

fn selection(bench: &Bench) {
    for (name, most, family) in inputs::FAMILIES {
        let file = bench.file(&inputs::selection(family));
        let [run, check] = bench.commands([&["run", &file], &["check", &file]]);
        let goal = most.map_or(Goal::None, Goal::AtMost);
        measure::row(
            &format!("selection, {name}: run / check"),
            run.seconds / check.seconds,
            goal,
            &run,
        );
    }
    let small = bench.file(&inputs::selection(inputs::FAMILIES[0].2));
    let large = bench.file(&inputs::selection(|rng| {
        (rng.u64(1..=1_000_000_000), rng.u64(1..=1524))
    }));
    let [large, small] = bench.commands([&["run", &large], &["run", &small]]);
    measure::row(
        "selection: budgets to 10^9 / small",
        large.seconds / small.seconds,
        Goal::AtMost(2.0),
        &large,
    );
}

fn many_selections(bench: &Bench) {
    let [large, small] =
        [30_000, 3_000].map(|projects| bench.file(&inputs::small_selections(projects)));
    let transcript = bench.file(&bench.output(&["run", &large]));
    let [run, check, tenth, diff] = bench.commands([
        &["run", &large],
        &["check", &large],
        &["run", &small],
        &["diff", &large, &transcript],
    ]);
    measure::row(
        "6,000 selections among 30,000: run / check",
        run.seconds / check.seconds,
        Goal::AtMost(40.0),
        &run,
    );
    measure::row(
        "  run / a year a tenth the size",
        run.seconds / tenth.seconds,
        Goal::AtMost(25.0),
        &tenth,
    );
    measure::row(
        "  diff / run",
        diff.seconds / run.seconds,
        Goal::AtMost(3.0),
        &diff,
    );

    // Once all the funders have left, the committee has no money, and takes no time.
    let year = bench.output(&["generate", "--projects", "60000"]);
    let ids = |keyword| {
        year.lines()
            .filter_map(move |line| line.strip_prefix(keyword)?.split(' ').nth(1))
    };
    let gone: std::collections::HashSet<&str> = ids("cancellazione").collect();
    let leaving = ids("registrazione")
        .filter(|id| !gone.contains(id))
        .flat_map(|id| ["cancellazione ", id, "\n"]);
    let (whole, no_committee) = (
        bench.file(&year),
        bench.file(&(year.clone() + &leaving.collect::<String>())),
    );
    let [selections, check] = bench.commands([&["run", &no_committee], &["check", &whole]]);
    // The goal is a tenth of what it costs to sort every available project at each selection.
    let name = "generate --projects 60000, all but the committee: run / check";
    measure::row(
        name,
        selections.seconds / check.seconds,
        Goal::AtMost(8.0),
        &selections,
    );
    let run = bench.command(&["run", &whole]);
    measure::row(
        "  that / the whole run",
        selections.seconds / run.seconds,
        Goal::None,
        &run,
    );
}

fn check(bench: &Bench) {
    let text = bench.output(&["generate", "--projects", "600000"]);
    let file = bench.file(&text);
    let this = std::env::current_exe()
        .expect("this program's path")
        .display()
        .to_string();
    let [valid, bare] = bench.programs([
        vec![measure::BINARY, "check", &file],
        vec![&this, BARE_PASS, &file],
    ]);
    measure::row(
        "check, 1,000,000 lines: check / bare pest",
        valid.seconds / bare.seconds,
        Goal::AtMost(1.0),
        &valid,
    );
    measure::row(
        "  memory / file size",
        valid.bytes / text.len() as f64,
        Goal::AtMost(8.0),
        &valid,
    );

    let each = |spoil: fn(&str) -> String| {
        text.lines()
            .map(|line| spoil(line) + "\n")
            .collect::<String>()
    };
    let mut far_apart: Vec<&str> = text.lines().collect();
    let first = far_apart
        .iter()
        .position(|line| line.starts_with("proposta"))
        .expect("a proposal");
    far_apart.insert(first + 500_000, far_apart[first]);
    let spoilt = [
        (
            "all keywords misspelt",
            each(|line| line[1..].to_owned()),
            "human",
        ),
        (
            "all with a bad number",
            each(|line| format!("{line}k")),
            "human",
        ),
        (
            "all with an extra field",
            each(|line| format!("{line} 9")),
            "human",
        ),
        (
            "all with an extra field",
            each(|line| format!("{line} 9")),
            "json",
        ),
        (
            "a duplicate 500,000 lines on",
            far_apart.join("\n"),
            "human",
        ),
    ];
    for (name, text, format) in spoilt {
        let [bad, valid] = bench.commands([
            &["check", "--format", format, &bench.file(&text)],
            &["check", &file],
        ]);
        measure::row(
            &format!("check, {name} ({format}) / valid"),
            bad.seconds / valid.seconds,
            Goal::AtMost(2.0),
            &bad,
        );
        measure::row(
            "  memory / valid",
            bad.bytes / valid.bytes,
            Goal::AtMost(2.0),
            &bad,
        );
    }
}

fn year(bench: &Bench) {
    let [long, short] = [1_000_000, 100_000].map(|events| bench.file(&inputs::steady_year(events)));
    let [long, short] = bench.commands([&["run", &long], &["run", &short]]);
    measure::row(
        "year: 1,000,000 events / 100,000",
        long.seconds / short.seconds,
        Goal::AtMost(12.0),
        &long,
    );

    let course = bench.file(&bench.output(&["generate"]));
    let [run, version] = bench.commands([&["run", &course], &["--version"]]);
    measure::row(
        "year, course-sized: run / --version",
        run.seconds / version.seconds,
        Goal::AtMost(2.0),
        &run,
    );
}

fn diff(bench: &Bench) {
    let years = [
        ("course-sized", bench.output(&["generate"])),
        (
            "500 reports of 2,000 projects",
            bench.output(&["generate", "--projects", "2000", "--reports", "500"]),
        ),
        ("100,000 events", inputs::steady_year(100_000)),
    ];
    for (name, text) in years {
        let file = bench.file(&text);
        let transcript = bench.file(&bench.output(&["run", &file]));
        let [diff, run] = bench.commands([&["diff", &file, &transcript], &["run", &file]]);
        measure::row(
            &format!("diff, {name}: diff / run"),
            diff.seconds / run.seconds,
            Goal::AtMost(3.0),
            &diff,
        );
    }
    let file = bench.file(&bench.output(&["generate", "--projects", "2000", "--reports", "500"]));
    let right = bench.output(&["run", &file]);
    let wrong = bench.file(&format!("{}0\n", right.trim_end()));
    let [wrong, right] = bench.commands([
        &["diff", &file, &wrong],
        &["diff", &file, &bench.file(&right)],
    ]);
    measure::row(
        "diff, 500 reports of 2,000 projects: a wrong last digit / right",
        wrong.seconds / right.seconds,
        Goal::AtMost(3.0),
        &wrong,
    );
    // A mistake in the last line makes every misreading replay the whole year.
    let file = bench.file(&bench.output(&["generate"]));
    let wrong = bench.file(&(bench.output(&["run", &file]) + "1\n"));
    let [diff, run] = bench.commands([&["diff", &file, &wrong], &["run", &file]]);
    measure::row(
        "diff, course-sized and wrong: diff / run",
        diff.seconds / run.seconds,
        Goal::AtMost(50.0),
        &diff,
    );

    // The search for a cause has one limit on its work, so each of these takes a second or less.
    let points = inputs::scattered(1_000);
    let pool = points.iter().map(|point| point.cost).sum::<u64>() / 4;
    let committee = bench.file(&inputs::committee(&points, pool));
    let right = bench.output(&["run", &committee]);
    let mut thirty = vec!["diff".to_owned(), committee.clone()];
    for _ in 0..30 {
        thirty.push(bench.file(&right));
    }
    let thirty: Vec<&str> = thirty.iter().map(String::as_str).collect();
    let [all, one] = bench.commands([&thirty, &thirty[..3]]);
    measure::row(
        "diff, 1,000 projects: 30 right outputs / one",
        all.seconds / one.seconds,
        Goal::AtMost(3.0),
        &all,
    );
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/assignment.txt");
    let mut repeated = bench.output(&["run", example]);
    let last_row = repeated.lines().last().expect("a row").to_owned() + "\n";
    repeated += &last_row.repeat(100_000);
    let output = bench.output(&["run", example]);
    let endless_row = output.replacen(" 4 6 528", &" 4 6".repeat(1_000_000), 1);
    let year = bench.file(&bench.output(&["generate", "--projects", "2000", "--reports", "30"]));
    let output = bench.output(&["run", &year]);
    let lines: Vec<&str> = output.split_inclusive('\n').collect();
    let backwards = lines.iter().rev().copied().collect();
    let last_choice = lines
        .iter()
        .rfind(|line| line.starts_with("Ente "))
        .expect("a selection");
    let endless_choices =
        output.clone() + &last_choice.repeat(((4 << 20) - output.len()) / last_choice.len());
    for (name, file, wrong) in [
        ("a row of 4 MB", example, endless_row),
        ("2,000 projects, backwards", &year, backwards),
        (
            "2,000 projects, a selection up to 4 MiB",
            &year,
            endless_choices,
        ),
        (
            "a wrong last row after 1,000 projects",
            committee.as_str(),
            right.trim_end().to_owned() + "0\n",
        ),
        ("the last row 100,000 times", example, repeated),
    ] {
        let [diff, run] = bench.commands([&["diff", file, &bench.file(&wrong)], &["run", file]]);
        measure::row(
            &format!("diff, {name}: diff / run"),
            diff.seconds / run.seconds,
            Goal::None,
            &diff,
        );
    }
}

fn grade(bench: &Bench) {
    let (cases, class) = (bench.path("cases"), bench.path("class"));
    bench.output(&["generate", "--suite", &cases]);
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/solution.c");
    let setup =
        r#"mkdir "$2" && cc -O2 -o "$2/0" "$1" && for n in $(seq 99); do cp "$2/0" "$2/$n"; done"#;
    assert!(
        std::process::Command::new("sh")
            .args(["-c", setup, "sh", source, &class])
            .status()
            .expect("sh")
            .success()
    );

    let script = r#"for p in "$2"/*; do for i in "$1"/*.in; do "$p" "$i" | cmp -s - "${i%.in}.ans"; done; done"#;
    let submissions: Vec<String> = (0..100).map(|number| format!("{class}/{number}")).collect();
    let arguments = [measure::BINARY, "grade", "--cases", &cases]
        .into_iter()
        .chain(submissions.iter().map(String::as_str));
    let [grade, shell_loop] = bench.programs([
        arguments.collect(),
        vec!["sh", "-c", script, "sh", &cases, &class],
    ]);
    measure::row(
        "grade, 100 by 50: grade / shell loop",
        grade.seconds / shell_loop.seconds,
        Goal::AtMost(1.0),
        &grade,
    );
}

/// Its committee never ends once it has a project to fund.
fn looping(bench: &Bench) {
    const LIMIT: f64 = 3.0;
    let source = LISTS.replacen("free(taken);", "for (;;) continue;", 1);
    let program = bench.path("looping.c");
    std::fs::write(&program, source).expect("a writable folder");
    let started = Instant::now();
    let output = std::process::Command::new(measure::BINARY)
        .args(["grade", "--format", "json", &program])
        .output()
        .expect("the binary");
    let seconds = started.elapsed().as_secs_f64();

    let grades: serde_json::Value = serde_json::from_slice(&output.stdout).expect("JSON");
    let figure = |name: &str| grades["submissions"][0][name].as_f64().expect("a count");
    let lost = figure("total") - figure("passed");
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    measure::row(
        &format!("grade, a loop on {lost} cases: time / their limits on {cores} cores"),
        seconds / (lost * LIMIT / cores as f64),
        Goal::AtMost(1.2),
        &measure::Measure {
            seconds,
            bytes: 0.0,
        },
    );
}

fn second_run(bench: &Bench) {
    let class = bench.path("students");
    std::fs::create_dir(&class).expect("a writable folder");
    for number in 0..10 {
        let source = format!("{LISTS}/* {number} */\n");
        std::fs::write(format!("{class}/student{number}.c"), source).expect("a writable folder");
    }
    let results = bench.path("results");
    let again = r#""$1" grade --class "$2" --results "$3" 2>/dev/null"#;
    let afresh = format!(r#"rm -rf "$3"; {again}"#);
    let command = |script| vec!["sh", "-c", script, "sh", measure::BINARY, &class, &results];
    let [first, second] = bench.programs([command(&afresh), command(again)]);
    measure::row(
        "grade, 10 students: unchanged second run / first",
        second.seconds / first.seconds,
        Goal::AtMost(0.1),
        &second,
    );
}
