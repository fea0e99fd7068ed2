//! `grade`.

use crate::c_programs::class::SOLUTION;
use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, TIE, assert_has, assert_printable};

const RUN: &str = "\"$SOLUTION\" \"$1\"";

fn desk() -> Desk {
    Desk::with_solution()
        .with("cases/a.txt", ASSIGNMENT)
        .with("cases/a-out.txt", ASSIGNMENT_OUTPUT)
        .with("cases/tie.in", TIE)
}

#[test]
#[ignore = "slow"]
fn every_verdict_and_accident() {
    let desk = desk()
        .with("class/sources/main.c", SOLUTION)
        .with("class/unbuilt/main.c", "int main( {")
        .with("class/notes", "ciao");
    let keep_pid = "echo $$ >> \"$DESK/pids\"";
    let scripts = [
        ("correct", RUN.to_owned(), "correct", ""),
        (
            "other-ties",
            format!("MISTAKE=other_ties {RUN}"),
            "correct",
            "",
        ),
        (
            "wrong",
            format!("MISTAKE=no_final_report {RUN}"),
            "wrong",
            "cut short",
        ),
        (
            "segfault",
            "kill -SEGV $$".to_owned(),
            "crashed",
            "SIGSEGV (signal 11), with no whole line",
        ),
        (
            "exit-code",
            format!("{RUN}; exit 3"),
            "crashed",
            "exit code 3, though the output was right",
        ),
        (
            "kills-its-group",
            "kill -TERM 0".to_owned(),
            "crashed",
            "SIGTERM",
        ),
        (
            "endless-loop",
            format!("{keep_pid}; while :; do :; done"),
            "timeout",
            "after 1.5 s",
        ),
        (
            "closes-its-pipes",
            format!("{keep_pid}; exec sleep 60 >&- 2>&-"),
            "timeout",
            "after 1.5 s",
        ),
        (
            "endless-output",
            format!("{keep_pid}; exec yes"),
            "output-limit",
            "8 MiB",
        ),
        (
            "stderr-flood",
            format!("head -c 30000000 /dev/zero >&2; {RUN}"),
            "correct",
            "",
        ),
        (
            "leaves-a-child",
            format!("sleep 60 & echo $! >> \"$DESK/pids\"; {RUN}"),
            "correct",
            "",
        ),
        ("waits-on-stdin", format!("read name; {RUN}"), "correct", ""),
        (
            "overwrites-input",
            format!("{RUN}; echo x > \"$1\"; echo x > ../out; mktemp > made"),
            "correct",
            "",
        ),
        #[cfg(target_os = "linux")]
        (
            "eats-memory",
            "tail /dev/zero".to_owned(),
            "crashed",
            "memory cap of 64 MiB",
        ),
    ];
    let mut expected = vec![
        ("sources", "correct", ""),
        ("unbuilt", "build-failed", "main.c:1"),
        ("notes", "build-failed", "neither"),
    ];
    for (name, body, verdict, message) in &scripts {
        desk.script(&format!("class/{name}"), body);
        expected.push((name, verdict, message));
    }
    let paths: Vec<String> = expected
        .iter()
        .map(|row| format!("class/{}", row.0))
        .collect();
    let grades = desk
        .run(&format!(
            "grade --unconfined --cases cases --format json --timeout 1.5 --memory 64 --jobs 8 {}",
            paths.join(" ")
        ))
        .json(1);

    assert_eq!(
        grades["submissions"].as_array().unwrap().len(),
        expected.len()
    );
    for (row, (name, verdict, message)) in grades["submissions"]
        .as_array()
        .unwrap()
        .iter()
        .zip(expected)
    {
        let passed = if verdict == "correct" { 2 } else { 0 };
        assert_eq!(
            (&row["name"], &row["passed"], &row["total"]),
            (&name.into(), &passed.into(), &2.into()),
            "{row}"
        );
        for (mark, case) in row["cases"].as_array().unwrap().iter().zip(["a", "tie"]) {
            assert_eq!(
                (&mark["case"], &mark["verdict"]),
                (&case.into(), &verdict.into()),
                "{row}"
            );
            assert_has(mark["message"].as_str().unwrap(), message);
            assert!(mark["seconds"].is_number());
        }
    }
    assert_eq!(desk.read("cases/a.txt"), ASSIGNMENT);
    desk.assert_nothing_is_left();
}

#[test]
#[ignore = "slow"]
fn the_table_fits_80_columns_whatever_the_jobs() {
    let desk = desk();
    desk.mistaken("a-student-with-a-very-long-name-indeed-123456", "no_refund");
    desk.mistaken("b\x1b[2J", "no_release");
    let [one, many] = [1, 7].map(|jobs| {
        desk.shell(&format!(
            "finanziamenti grade --unconfined --jobs {jobs} solution a-* b*"
        ))
        .out(1)
    });
    assert_eq!(one, many);
    assert!(one.lines().all(|line| line.chars().count() <= 80), "{one}");
    assert_printable(&one);
    assert_has(one.lines().last().unwrap(), "of 3 failed case");
}

#[test]
fn what_was_not_built_comes_first_and_is_no_zero() {
    let desk = desk()
        .with("class/z/main.c", "int main( {")
        .with("cases/n10", TIE)
        .with("cases/n2", ASSIGNMENT);
    desk.mistaken("class/a", "no_refund");
    let table = desk
        .run("grade --unconfined --cases cases --class class --feedback out")
        .out(1);
    assert_has(
        &table,
        "\nz                -  not graded\na              2/4  WW..\n",
    );
    let page = desk
        .run("grade --unconfined --cases cases --class class --format html")
        .out(1);
    assert!(
        page.find("not graded") < page.find("2/4") && page.find(">n2<") < page.find(">n10<"),
        "{page}"
    );
    let feedback = desk.read("out/z/feedback.html");
    assert!(
        feedback.contains("not graded") && !feedback.contains("0 of 4") && !page.contains("0/4")
    );
    let csv = desk
        .run("grade --unconfined --cases cases --class class --format csv")
        .out(1);
    assert!(
        csv.starts_with("name,passed,total,a,n2,n10,tie\na,2,4,")
            && csv.contains("z,0,4,build-failed"),
        "{csv}"
    );
}

#[test]
fn the_small_years_are_one_more_case_which_names_the_first_to_fail() {
    let desk = desk();
    desk.script(
        "mine",
        &format!("grep -q 'ritiro 999' \"$1\" && [ $(wc -l < \"$1\") -lt 99 ] && exit 3; {RUN}"),
    );
    let row = &desk.run("grade --unconfined --format json mine").json(1)["submissions"][0];
    assert_eq!(
        (&row["passed"], &row["total"], &row["cases"][50]["case"]),
        (&50.into(), &51.into(), &"generated-years".into())
    );
    assert!(
        row["cases"][50]["message"]
            .as_str()
            .unwrap()
            .starts_with("small input "),
        "{row}"
    );
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let desk = desk().with("grades.csv", "older and longer ".repeat(50));
    for name in ["=1+1", "+a", "-b", "@c", "d;=2", "e,\"f\""] {
        desk.script(&format!("class/{name}"), RUN);
    }
    assert_eq!(
        desk.shell(
            "LC_ALL=C; finanziamenti grade --unconfined --cases cases --format csv --output grades.csv class/*"
        )
        .out(0),
        ""
    );
    let names = ["'+a", "'-b", "'=1+1", "'@c", "\"d;'=2\"", "\"e,\"\"f\"\"\""];
    assert_eq!(
        desk.read("grades.csv"),
        "name,passed,total,a,tie\n".to_owned()
            + &names
                .map(|name| format!("{name},2,2,correct,correct\n"))
                .concat()
    );
}

#[test]
fn strict_counts_spacing_and_namesakes_are_told_apart() {
    let desk = desk();
    desk.script("anna/a.out", &format!("{RUN}; echo"));
    desk.script("luca/a.out", RUN);
    assert_has(
        &desk
            .run("grade --unconfined --cases cases anna/a.out luca/a.out")
            .out(0),
        "anna/a.out     2/2",
    );
    assert_has(
        &desk
            .run("grade --unconfined --cases cases --strict anna/a.out luca/a.out")
            .out(1),
        "anna/a.out     0/2",
    );
}

#[test]
fn nothing_runs_unless_all_is_in_order() {
    let desk = desk()
        .with("bad/a", TIE)
        .with("bad/b", "stampa 1\n")
        .with("none/out", ASSIGNMENT_OUTPUT)
        .with("none/a.ans", "");
    desk.script("spy", "touch \"$DESK/ran\"");
    assert_has(
        &desk.run("grade --unconfined --cases bad spy").err(2),
        "bad/b is not a valid input",
    );
    assert_has(
        &desk.run("grade --unconfined --cases none spy").err(2),
        "no input in none",
    );
    assert_has(&desk.run("grade spy nobody").err(2), "cannot run nobody");
    assert_has(
        &desk.run("grade spy --output nowhere/grades").err(2),
        "cannot write nowhere/grades",
    );
    assert!(!desk.path("ran").exists());
}

#[test]
fn a_class_given_as_one_student_and_a_page_with_no_format_get_a_warning() {
    let desk = desk()
        .with("class/anna/main.c", "")
        .with("class/luca/main.c", "")
        .with("one/a.c", SOLUTION)
        .with("one/dati/1", "");
    assert_has(
        &desk.run("grade --unconfined --cases cases class").stderr,
        "write `--class class`",
    );
    assert_has(
        &desk.run("grade --unconfined --cases cases one").out(0),
        "2/2",
    );
    assert_has(
        &desk
            .run("grade --unconfined --cases cases solution --output marks.html")
            .err(0),
        "did you mean `--format html`?",
    );
    assert!(desk.read("marks.html").starts_with("submission"));
    assert_eq!(
        desk.run("grade --unconfined --cases cases solution --output marks.html --format table")
            .out(0),
        ""
    );
}
