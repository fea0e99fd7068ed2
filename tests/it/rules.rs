//! The examples of `docs/rules.md` are the tests of its rules.

use crate::harness::{Desk, assert_has};

/// The bytes that an example stands for.
fn file(example: &str) -> Vec<u8> {
    let text: String = example
        .lines()
        .filter_map(|line| line.strip_prefix("    "))
        .flat_map(|line| [line, "\n"])
        .collect();
    let mut parts = match &*text {
        "(an empty file)\n" => return b"\n".to_vec(),
        _ if text.ends_with("(4,097 bytes)\n") => return vec![b'x'; 4097],
        _ => text.split('\\'),
    };
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        if let Some((number, rest)) = part
            .strip_prefix("u{")
            .and_then(|part| part.split_once('}'))
        {
            bytes.extend(
                format!(
                    "{}{rest}",
                    char::from_u32(u32::from_str_radix(number, 16).unwrap()).unwrap()
                )
                .bytes(),
            );
        } else {
            bytes.extend(
                [u8::from_str_radix(&part[1..3], 16).unwrap()]
                    .into_iter()
                    .chain(part[3..].bytes()),
            );
        }
    }
    // A line end would be half a unit of UTF-16.
    bytes.pop_if(|_| text.contains(r"\x00"));
    bytes
}

#[test]
fn each_bad_example_breaks_only_its_rule_and_each_good_one_is_clean() {
    let (desk, mut shown) = (Desk::new(), String::new());
    for section in include_str!("../../docs/rules.md").split("\n## ").skip(1) {
        let (bad, good) = section.split_once("Good:").unwrap();
        let checked = finanziamenti::check(&*file(bad)).unwrap();
        let found: Vec<String> = checked
            .diagnostics()
            .map(|found| format!("{} ({})", found.code, found.severity))
            .collect();
        assert_eq!(found, [section.lines().next().unwrap()]);
        assert_eq!(checked.events().is_some(), found[0].ends_with("(warning)"));
        assert_eq!(
            finanziamenti::check(&*file(good))
                .unwrap()
                .diagnostics()
                .count(),
            0,
            "{section}"
        );
        desk.write("year.txt", file(bad));
        shown += &format!(
            "==== {:.100}\n{}\n",
            file(bad).escape_ascii().to_string(),
            desk.run("check year.txt").stdout
        );
    }
    insta::assert_snapshot!("shown", shown);
}

#[test]
fn explain_finds_the_section_of_each_code_that_it_lists() {
    let desk = Desk::new();
    let manual = desk.run("explain --markdown").out(0);
    let index = desk.run("explain").out(0);
    assert_eq!(index.lines().count(), manual.matches("\n## ").count());
    for line in index.lines() {
        let mut words = line.split_whitespace();
        let code = words.next().unwrap();
        let kind = words.next().unwrap();
        let summary = words.collect::<Vec<_>>().join(" ");
        let text = desk.run(&format!("explain {code}")).out(0);
        assert_has(&manual, &format!("\n## {code} ({kind})\n"));
        assert!(
            text.starts_with(&format!("{code} ({kind})\n\n{summary}\n")),
            "{text}"
        );
        assert!(summary.ends_with('.'), "{summary}");
        for mark in ["**", "\n> ", "\n## "] {
            assert!(!text.contains(mark), "{text}");
        }
    }
}

#[test]
fn explain_prints_a_cause_with_its_rule_and_its_example() {
    let expected = "\
no-refund (cause)

The program does not refund the funder on `ritiro`.
When a funded project is withdrawn, the funder that has it then gets its budget back.

    registrazione 1 E1 1 1 1 1 1
    proposta 1 P1 1 1 1 1 1
    selezione 1
    ritiro 1

On this it prints `Comitato finanzia budget residuo 0` where `Comitato finanzia budget residuo 1` is right.
";
    assert_eq!(Desk::new().run("explain NO-REFUND").out(0), expected);
}
