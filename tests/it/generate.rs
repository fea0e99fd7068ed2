//! `generate`.

use crate::harness::{Desk, assert_has, transcript};

fn counts(year: &str) -> [usize; 6] {
    let keywords = [
        "proposta",
        "registrazione",
        "selezione",
        "ritiro",
        "cancellazione",
        "stampa",
    ];
    keywords.map(|keyword| {
        year.lines()
            .filter(|line| line.starts_with(keyword))
            .count()
    })
}

fn ties(desk: &Desk, year: &str) -> usize {
    desk.pipe(year, "run --trace -")
        .stderr
        .matches("another optimum exists")
        .count()
}

fn fnv(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// These digests are a promise to users. If they fail, mend the generator, not the test.
#[test]
fn the_same_arguments_give_the_same_bytes_in_every_release() {
    let digest = |arguments: &str| fnv(&Desk::new().run(arguments).out(0));
    let found = [
        "generate",
        "generate --seed 9 --ties frequent",
        "generate --projects 900 --ties none",
    ]
    .map(digest);
    assert_eq!(
        found,
        [
            14207464782823497359,
            18264974219058202167,
            18396338655338890112
        ]
    );
}

#[test]
fn years_are_valid_and_have_the_counts_asked_for() {
    let desk = Desk::new();
    let plans = [
        ("", [60, 10, 13, 12, 5, 3]),
        ("--projects 0 --reports 1", [0, 0, 0, 0, 0, 1]),
        (
            "--projects 5 --withdrawals 5 --funders 1 --cancellations 1 --selections 9",
            [5, 1, 9, 5, 1, 3],
        ),
        ("--projects 600 --ties none", [600, 100, 130, 120, 50, 3]),
        (
            "--projects 900 --funders 1 --selections 4 --ties none",
            [900, 1, 4, 180, 0, 3],
        ),
    ];
    for (arguments, expected) in plans {
        for seed in 0..8 {
            let year = desk
                .run(&format!("generate --seed {seed} {arguments}"))
                .out(0);
            assert_eq!(counts(&year), expected);
            assert_eq!(
                finanziamenti::check(year.as_bytes())
                    .unwrap()
                    .diagnostics()
                    .count(),
                0
            );
        }
    }
    assert_has(
        &desk.run("generate --projects 3 --withdrawals 4").err(2),
        "4 withdrawals cannot come from 3 projects",
    );
    assert_has(
        &desk.run("generate --funders 0 --selections 1").err(2),
        "at least one funder",
    );
}

#[test]
fn ties_can_be_frequent_or_ruled_out() {
    let desk = Desk::new();
    let total = |mode: &str| -> usize {
        let mut total = 0;
        for seed in 0..10 {
            let command = format!("generate --seed {seed} --projects 600 --ties {mode}");
            total += ties(&desk, &desk.run(&command).out(0));
        }
        total
    };
    let [none, natural, frequent] = ["none", "natural", "frequent"].map(total);
    assert!(
        none == 0 && natural > 0 && frequent > 10 * natural,
        "{none} {natural} {frequent}"
    );
}

#[test]
fn the_suite_is_fair_and_overwrites_nothing() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("generate --suite cases").err(0),
        "wrote 50 cases to cases\n"
    );
    let files = std::fs::read_dir(desk.path("cases"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files
        .filter_map(|name| Some(name.strip_suffix(".in")?.to_owned()))
        .collect();
    assert_eq!(names.len(), 50);
    names.sort_by_key(|name| format!("{name}.in"));
    let digest = |of_sizes: bool| {
        let cases = names
            .iter()
            .filter(|name| name.starts_with("size-") == of_sizes);
        fnv(&cases
            .flat_map(|name| [format!("{name}.in"), desk.read(&format!("cases/{name}.in"))])
            .collect::<String>())
    };
    assert_eq!(
        [false, true].map(digest),
        [6989372477107393650, 2524335971439249275],
        "a promise, as above"
    );
    for name in names {
        let year = desk.read(&format!("cases/{name}.in"));
        assert_eq!(
            desk.pipe(&year, "checker --strict kattis-input").out(42),
            ""
        );
        assert_eq!(
            transcript(year.as_bytes()).unwrap(),
            desk.read(&format!("cases/{name}.ans"))
        );
        assert_eq!(ties(&desk, &year) > 0, name.starts_with("tie-"), "{name}");
    }

    desk.write("mine/report-order.ans", "mine");
    assert_has(&desk.run("generate --suite mine").err(2), "--force");
    assert_eq!(std::fs::read_dir(desk.path("mine")).unwrap().count(), 1);
    assert_has(
        &desk.run("generate --suite mine --force").err(0),
        "wrote 50",
    );
    assert_eq!(
        desk.read("mine/report-order.ans"),
        desk.read("cases/report-order.ans")
    );
}
