//! `stress` on sources: memory errors, fixed sizes, habits, and how soon it answers.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, Ran, assert_has};

fn desk(mistake: &str) -> Desk {
    Desk::new()
        .with("mine/main.c", lists(mistake))
        .with("cases/a.txt", ASSIGNMENT)
}

/// On one line, as messages are wrapped.
fn told(ran: &Ran) -> String {
    ran.stderr.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `@text@` stands for the place of the fixture's first line that has the text.
fn assert_caught(flags: &str, mistakes: &[(&str, &str)]) {
    let place = |text: &str| {
        format!(
            "main.c:{}",
            lists("")
                .lines()
                .position(|line| line.contains(text))
                .unwrap()
                + 1
        )
    };
    for (mistake, words) in mistakes {
        let ran = desk(mistake).run(&format!("stress mine --shrink-seconds 0 {flags}"));
        let parts = words.split('@').enumerate().map(|(index, part)| {
            if index % 2 == 1 {
                place(part)
            } else {
                part.to_owned()
            }
        });
        assert_has(&told(&ran), &parts.collect::<String>());
        assert_eq!(ran.code, 1, "{mistake}");
    }
}

#[test]
#[ignore = "slow"]
fn memory_errors_are_told_on_the_students_lines() {
    assert_caught(
        "--tries 0",
        &[
            (
                "next_read_after_free",
                "@if (M(next_read_after_free))@ reads memory that @    free(p);@ freed",
            ),
            (
                "keeps_a_freed_funder",
                "@p->funder->id@ reads memory that @    free(p);@ freed",
            ),
            (
                "name_freed_twice",
                "@M(name_freed_twice)@ frees memory that @free(p->name)@ had freed already",
            ),
            (
                "no_room_for_terminator",
                "writes past the end of the 4 bytes that @M(no_room@ allocated",
            ),
            (
                "table_one_cell_short",
                "past the end of the 3016 bytes that @M(table_one@ allocated",
            ),
            (
                "walk_back_past_first_row",
                "@table[i * width + f->budget] !=@ reads outside any block",
            ),
            (
                "name_array_of_50",
                "@M(name_array_of_50)@ writes past the end of `short_name`",
            ),
            (
                "category_as_an_index",
                "uses index 5 of an array of type `int [5]`",
            ),
            ("next_never_set", "a value that was never set"),
            (
                "refund_to_a_null_funder",
                "@M(refund_to_a_null@ uses a pointer that is NULL",
            ),
            ("taken_never_cleared", "the committee should fund"),
            ("first_row_never_set", "error[not-optimal]"),
            ("pool_never_set", "wrong residual"),
            (
                "pool_doubled_and_halved",
                "2000000015`, which does not fit its type",
            ),
            ("at_most_256_chosen", "writes past the end of `few`"),
            ("output_line_of_1024", "writes past the end of `line`"),
        ],
    );
}

#[test]
#[ignore = "slow"]
fn fixed_sizes_and_narrow_types_are_caught() {
    assert_caught(
        "--no-sanitize",
        &[
            ("line_of_100", "size-longest-lines"),
            ("at_most_1000_candidates", "size-many-candidates"),
            ("at_most_100_picks", "size-many-picks"),
            ("sums_in_16_bits", "size-many-picks"),
            ("table_of_shorts", "size-many-picks"),
            ("table_of_unsigned_shorts", "size-many-picks"),
            ("budgets_up_to_a_million", "size-large-budget"),
            ("budgets_in_float", "size-longest-lines"),
            ("at_most_10000_projects", "size-many-projects"),
            ("at_most_1000_funders", "size-many-funders"),
            ("table_on_the_stack", "size-large-budget"),
        ],
    );
}

#[test]
#[ignore = "slow"]
fn a_reader_that_stumbles_only_on_an_unusual_spelling_passes_with_a_note() {
    for (mistake, spelling) in [
        ("last_character_cut", "no line end after the last event"),
        ("octal_ids", "leading zeros"),
    ] {
        let ran = desk(mistake).run("stress mine --no-sanitize");
        assert_eq!(ran.code, 0, "{ran:?}");
        assert_has(&told(&ran), &format!("on an input that has {spelling}"));
    }
}

#[test]
#[ignore = "slow"]
fn a_beginners_slips_are_named() {
    assert_caught(
        "--no-sanitize --timeout 1",
        &[
            (
                "opens_a_fixed_name",
                "event) It opens the fixed name `input.txt`",
            ),
            ("reads_stdin", "It reads standard input"),
            ("waits_for_enter", "It waits for a key"),
            ("asks_for_a_key", "It waits for a key"),
            ("returns_1", "`main` has to end with `return 0;`"),
        ],
    );
    let desk = desk("waits_quietly");
    assert_has(
        &desk
            .run("stress mine --no-sanitize --from cases/a.txt")
            .err(0),
        "note: It waits for a key",
    );
    desk.write(
        "far.c",
        lists("opens_a_fixed_name")
            .replace("input.txt", &desk.path("cases/a.txt").display().to_string()),
    );
    assert_has(
        &told(&desk.run("stress far.c --no-sanitize")),
        "does the same when its argument's file is not there",
    );
}

#[test]
fn a_leak_is_a_note_and_no_correct_program_is_blamed() {
    for inputs in ["--from cases/a.txt", "--tries 60"] {
        let told = desk("leaks").run(&format!("stress mine {inputs}")).err(0);
        assert_has(
            &told,
            "is never freed; a leak is not a failure\nmine passed",
        );
    }
    let harmless = "void harmless(int n) __attribute__((constructor));\nvoid harmless(int n) { void *volatile none = NULL; qsort(none, n = 0, 1, by_id); }";
    let desk = desk("").with("empty-sort.c", lists("") + harmless);
    assert_eq!(
        desk.run("stress empty-sort.c --from cases/a.txt").err(0),
        "empty-sort.c passed cases/a.txt\n"
    );
}

#[test]
#[ignore = "slow"]
fn sanitizers_are_a_choice_and_never_the_programs_fault() {
    let desk = desk("no_room_for_terminator");
    let stress = "stress mine --from cases/a.txt --shrink-seconds 0";
    // Some compilers warn of this slip first.
    let unchecked = desk.run(&format!("{stress} --no-sanitize")).err(0);
    assert_eq!(unchecked.lines().last(), Some("mine passed cases/a.txt"));
    let shown = Ran::of(desk.command(stress).args(["--build", "cc -w main.c"])).stderr;
    assert_has(&shown, "│ ");
    assert_has(&shown, "strcpy((char *)malloc(");
    assert_has(
        &desk.run("grade --cases cases --format csv mine").out(0),
        ",correct",
    );
    assert_has(
        &desk
            .run("grade --cases cases --format csv --sanitize mine")
            .out(1),
        ",crashed",
    );
    #[cfg(target_os = "linux")]
    assert_has(
        &desk
            .shell(&format!("ulimit -v 4000000; finanziamenti {stress}"))
            .err(0),
        "going on without sanitizers",
    );
    desk.script(
        "plain-cc",
        "case \"$*\" in *sanitize*) exit 1;; esac; exec cc \"$@\"",
    );
    assert_has(
        &Ran::of(desk.command(stress).env("CC", "./plain-cc")).err(0),
        "going on without sanitizers",
    );
}

#[test]
fn a_read_before_a_block_names_that_block() {
    let source = "#include <stdlib.h>\nint main(void) { int *cells = calloc(4, sizeof(int)); return cells[-1]; }\n";
    let ran = desk("")
        .with("early.c", source)
        .run("stress early.c --from cases/a.txt");
    assert_has(
        &told(&ran),
        "reads before the start of the 16 bytes that early.c:2 allocated",
    );
}

#[test]
fn shrinking_keeps_the_failure() {
    let desk = desk("two_asserts");
    let mut year = "registrazione 1 E 10 1 1 1 1\n".to_owned();
    for id in 1..=9 {
        year += &format!("proposta {id} P 5 1 1 1 1\n");
    }
    desk.write("year", year + "selezione 1\n");
    let ran = desk.run("stress mine --no-sanitize --from year");
    assert_eq!(
        (
            ran.stderr.matches("count < 6").count(),
            ran.stderr.matches("count < 5").count()
        ),
        (2, 0),
        "{ran:?}"
    );
}

#[test]
#[ignore = "slow"]
fn shrinking_keeps_an_endless_loop() {
    let desk = desk("loops_on_a_release");
    desk.write("year", desk.run("generate").out(0));
    let ran = desk.run("stress mine --no-sanitize --timeout 1 --from year --output small");
    assert_eq!(desk.read("small").lines().count(), 4, "{ran:?}");
    assert_has(
        &desk.run("stress mine --from year --output ./year").err(2),
        "is an input too",
    );
}

#[test]
fn a_program_that_answers_by_chance_is_told_so() {
    let desk = Desk::with_solution();
    desk.script(
        "mine",
        "echo >> \"$DESK/runs\"; \"$SOLUTION\" \"$1\"; [ $(($(wc -l < \"$DESK/runs\") % 4)) != 3 ] || echo 7",
    );
    let ran = desk.run("stress mine");
    assert_has(&told(&ran), "answers differently on the same input");
    assert!(!ran.stderr.contains("shrunk to"), "{ran:?}");
}

#[test]
fn the_verdict_comes_first_and_ctrl_c_gives_the_smallest_input_so_far() {
    let desk = Desk::with_solution().with("year", ASSIGNMENT);
    // It fails at once on ten events or more, and hangs on fewer, but for the probe's three.
    let script = "n=$(wc -l < \"$1\"); [ $n = 3 ] && exec \"$SOLUTION\" \"$1\"; [ $n -ge 10 ] && exit 5; touch \"$DESK/hung\"; sleep 60";
    desk.script("mine", script);
    let mut stress = desk
        .command("stress mine --from year --timeout 60")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stderr = BufReader::new(stress.stderr.take().unwrap());
    let verdict: Vec<String> = stderr
        .by_ref()
        .lines()
        .take(2)
        .map(Result::unwrap)
        .collect();
    assert_has(
        &verdict.concat(),
        "mine fails on year (19 events)  ended with exit code 5",
    );
    crate::c_programs::class::wait_until(|| desk.path("hung").exists());
    assert_eq!(desk.shell(&format!("kill -INT {}", stress.id())).out(0), "");
    let input = stress.wait_with_output().unwrap().stdout;
    assert!(finanziamenti::check(&input[..]).unwrap().events().is_some() && input.ends_with(b"\n"));
    assert_has(
        &std::io::read_to_string(stderr).unwrap(),
        "and a smaller input may fail too",
    );
}
