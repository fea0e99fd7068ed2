//! The working that `run --trace` shows, worked again from the assignment's formula.

use std::collections::HashMap;

use crate::harness::{ASSIGNMENT, ASSIGNMENT_OUTPUT, Desk, assert_has};

fn numbers(text: &str) -> Vec<i64> {
    let words = text.split(|character: char| !character.is_ascii_digit());
    words.flat_map(str::parse).collect()
}

/// The category, ISEE and days of each id that has this keyword.
fn profiles(year: &str, keyword: &str) -> HashMap<i64, Vec<i64>> {
    let lines = year.lines().filter(|line| line.starts_with(keyword));
    lines
        .map(numbers)
        .map(|all| (all[0], all[all.len() - 4..].to_vec()))
        .collect()
}

fn gaps(a: &[i64], b: &[i64]) -> [i64; 4] {
    std::array::from_fn(|axis| (a[axis] - b[axis]).abs())
}

fn distance(a: &[i64], b: &[i64]) -> i64 {
    let [category, isee, start, end] = gaps(a, b);
    100 * category + 4 * isee + start + end
}

#[test]
fn each_preference_distance_and_sum_follows_from_the_formula() {
    let desk = Desk::new();
    let mut kinds_seen = [0; 4];
    for seed in 0..40 {
        let ties = ["natural", "frequent"][seed / 8 % 2];
        let year = desk
            .run(&format!(
                "generate --seed {seed} --selections 3 --ties {ties}"
            ))
            .out(0);
        let projects = profiles(&year, "proposta");
        let funders = profiles(&year, "registrazione");
        let mut funder = 0;
        let mut picks: Vec<i64> = Vec::new();
        let mut money = 0;
        let mut winning_sum = 0;
        for line in desk.pipe(&year, "run --trace -").stderr.lines() {
            let found = numbers(line);
            let sum_of = |id: i64, picks: &[i64]| -> i64 {
                picks
                    .iter()
                    .map(|pick| distance(&projects[&id], &projects[pick]))
                    .sum()
            };
            if line.contains("selects among") {
                funder = found[1];
            } else if line.contains("(364−") {
                let [category, isee, start, end] = gaps(&projects[&found[0]], &funders[&funder]);
                let total = 100 * (4 - category) + 4 * (99 - isee) + (364 - start) + (364 - end);
                let working = format!(
                    "100·(4−{category}) + 4·(99−{isee}) + (364−{start}) + (364−{end}) = {total}"
                );
                assert!(line.ends_with(&working) && found[2] == total, "{line}");
                kinds_seen[0] += 1;
            } else if line.starts_with("  pick ") {
                money = found[3];
                winning_sum = found[4];
                assert_eq!(winning_sum, sum_of(found[1], &picks), "{line}");
                picks.push(found[1]);
                assert_eq!(found[0], picks.len() as i64);
                kinds_seen[1] += 1;
            } else if line.contains("distance to project") {
                let pick = &projects[picks.last().unwrap()];
                let [category, isee, start, end] = gaps(pick, &projects[&found[0]]);
                let total = distance(pick, &projects[&found[0]]);
                assert_has(
                    line,
                    &format!(": 100·{category} + 4·{isee} + {start} + {end} = {total}"),
                );
                kinds_seen[2] += 1;
            } else if line.contains("rival:") {
                assert_eq!(
                    found[1],
                    sum_of(found[0], &picks[..picks.len() - 1]),
                    "{line}"
                );
                let fits = found[2] <= money;
                assert!(
                    line.ends_with("and fits") == fits && (!fits || found[1] <= winning_sum),
                    "{line}"
                );
                kinds_seen[3] += 1;
            }
        }
    }
    assert!(kinds_seen.iter().all(|&count| count > 20), "{kinds_seen:?}");
}

#[test]
fn a_finding_states_the_rule_that_decides() {
    let year = "registrazione 1 E 5 1 1 1 1\nproposta 3 A 5 1 1 1 1\nproposta 4 B 5 2 1 1 1\n";
    let desk = Desk::new().with("year", year).with("example", ASSIGNMENT);
    for (line, rule) in [
        (
            "Comitato finanzia budget residuo 5\n",
            "a set wins even with diversity 0",
        ),
        (
            "Comitato finanzia 4 budget residuo 0\n",
            "among equals the lowest starting id wins",
        ),
    ] {
        assert_has(&desk.pipe(line, "diff --format json year -").out(1), rule);
    }
    let copied = ASSIGNMENT_OUTPUT.replacen("finanzia 4 6", "finanzia 6 4", 1);
    assert_has(
        &desk.pipe(copied, "diff --format json example -").out(1),
        "That is a misprint",
    );
}
