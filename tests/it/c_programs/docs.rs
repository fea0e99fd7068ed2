//! Keeps the docs true. In a `console` block, each `$` line is run, and must print what follows it.
//! `UPDATE_DOCS=1 cargo test docs -- --ignored` writes the real output into the pages.

use std::fs;

use crate::c_programs::class::{SOLUTION, lists};
use crate::c_programs::submissions::zipped;
use crate::harness::{Desk, project_path};

/// The files that the docs' commands speak of.
fn desk() -> Desk {
    let moodle = |name: &str, file: &str, contents: Vec<u8>| {
        (format!("{name}_assignsubmission_file/{file}"), contents)
    };
    let with = |mistake: &str| {
        SOLUTION
            .replace("getenv(\"MISTAKE\")", &format!("\"{mistake}\""))
            .into_bytes()
    };
    let class = vec![
        moodle("Bianchi_104", "main.c", with("")),
        moodle(
            "Conti_117",
            "progetto.zip",
            zipped(vec![("main.c".to_owned(), with("other_ties"))]),
        ),
        moodle("Esposito_121", "main.c", with("no_refund")),
        moodle("Ferrari_135", "main.c", with("crashes_on_empty_offer")),
    ];
    let desk = Desk::new().with("download.zip", zipped(class));
    for entry in fs::read_dir(project_path("examples"))
        .unwrap()
        .map(Result::unwrap)
    {
        desk.write(
            &format!("examples/{}", entry.file_name().display()),
            fs::read(entry.path()).unwrap(),
        );
    }
    desk.write("greedy/main.c", with("greedy_by_ratio"));
    desk.write(
        "beginner/main.c",
        with("greedy_by_ratio,no_refund,pick_tie_by_proposal,diversity_0_cannot_win"),
    );
    // The manual shows these lines, so the mistake is written as a student would write it.
    let careless = lists("")
        .replace("    if (!M(next_read_after_free)) *place = p->next;\n", "")
        .replace("if (M(next_read_after_free)) ", "");
    desk.write("careless/main.c", careless);
    desk
}

fn assert_current(path: &std::path::Path, current: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    }
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        current,
        "{} is out of date",
        path.display()
    );
}

#[test]
#[ignore = "slow"]
fn console_blocks_show_real_output() {
    let desk = desk();
    let pages = fs::read_dir(project_path("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut commands = 0;
    for path in pages.chain([project_path("README.md")]) {
        let (mut current, mut is_in_block) = (String::new(), false);
        for line in fs::read_to_string(&path).unwrap().split_inclusive('\n') {
            is_in_block &= !line.starts_with("```");
            if !is_in_block {
                current += line;
            } else if let Some(command) = line.strip_prefix("$ ") {
                let printed = desk.shell(&format!("exec 2>&1; {command}")).stdout;
                current += &format!("{line}{printed}");
                commands += 1;
            }
            is_in_block |= line == "```console\n";
        }
        assert_current(&path, &current);
    }
    assert!(commands > 5);
}
