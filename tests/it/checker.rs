//! `checker`, against each judge's protocol.

use crate::harness::{Desk, TIE, TIE_OUTPUT, assert_has};
use crate::model::play;

const JUNK: [&[u8]; 8] = [
    b"",
    b"-1\n",
    b"2147483648\n",
    b"9223372036854775808\n",
    b"NaN\n",
    b"\0",
    b"\x80",
    b"\x1b\xa0\xab\xb0\n",
];

fn desk() -> Desk {
    let other = play(TIE, |_, optimal| optimal.len() - 1).join("\n");
    let wrong = TIE_OUTPUT.replace("residuo 20", "residuo 21");
    Desk::new()
        .with("in", TIE)
        .with("ans", TIE_OUTPUT)
        .with("other", other)
        .with("wrong", wrong)
        .with("empty", "")
}

#[test]
fn kattis() {
    let desk = desk();
    let kattis = |output: &[u8], rest: &str| desk.pipe(output, &format!("checker kattis {rest}"));
    let other = desk.read("other").replace('\n', " \n");
    assert_eq!(
        kattis(
            other.as_bytes(),
            "in empty tmp case_sensitive space_change_sensitive"
        )
        .out(42),
        ""
    );
    assert_eq!(kattis(other.as_bytes(), "in ans tmp strict").out(43), "");
    assert_eq!(
        kattis(desk.read("wrong").as_bytes(), "in ans tmp/").out(43),
        ""
    );
    assert_has(&desk.read("tmp/judgemessage.txt"), "wrong residual: 21");
    assert_eq!(
        desk.read("tmp/teammessage.txt"),
        "wrong-residual on line 1 of your output\n"
    );
    for junk in JUNK {
        assert_eq!(kattis(junk, "in ans tmp").out(43), "");
    }
    assert_has(
        &kattis(b"", "in wrong tmp").err(2),
        "the answer file is wrong",
    );
    assert_has(&kattis(b"", "ans ans tmp").err(2), "the input is invalid");
}

#[test]
fn kattis_input_takes_only_the_canonical_spelling() {
    let desk = desk();
    assert_eq!(
        desk.pipe(TIE, "checker kattis-input --anything").err(42),
        ""
    );
    let edits = [
        (" ", "  "),
        ("\n", "\n\n"),
        ("\n", " \n"),
        ("\n", "\n "),
        ("\n", "\r\n"),
        (" 80", " 080"),
        (" 80", " +80"),
        ("sel", "Sel"),
        ("r", "\u{feff}r"),
    ];
    let files = edits
        .map(|(from, to)| TIE.replacen(from, to, 1))
        .into_iter()
        .chain([TIE.trim_end().to_owned(), format!("{TIE}x")]);
    for file in files
        .map(String::into_bytes)
        .chain(JUNK.map(<[u8]>::to_vec))
    {
        assert_ne!(desk.pipe(file, "checker kattis-input").err(43), "");
    }
}

#[test]
fn testlib() {
    let desk = desk().with("binary", [0; 50]);
    let cases = [
        ("in other ans", 0, "ok "),
        ("in wrong ans", 1, "wrong answer "),
        ("in binary ans", 2, "wrong output format "),
        ("in nowhere ans", 2, "wrong output format "),
        ("in ans wrong", 3, "FAIL "),
        ("nowhere ans ans", 3, "FAIL "),
        ("in ans", 3, "FAIL "),
        ("--nonsense", 3, "FAIL "),
    ];
    for (arguments, code, opening) in cases {
        let message = desk.run(&format!("checker testlib {arguments}")).err(code);
        assert!(message.starts_with(opening), "{message}");
    }
    assert_eq!(desk.run("checker testlib in wrong ans report").err(1), "");
    assert!(desk.read("report").starts_with("wrong answer "));
}

#[test]
fn cms() {
    let desk = desk();
    let ran = desk.run("checker cms in ans other");
    assert_eq!((ran.code, ran.stdout.as_str()), (0, "1.0\n"));
    for junk in JUNK {
        let ran = desk.pipe(junk, "checker cms in ans -");
        assert_eq!((ran.code, ran.stdout.as_str()), (0, "0.0\n"));
        assert!(
            !ran.stderr
                .trim_end()
                .contains(|character| matches!(character, '\0'..='\x1f' | '\x7f'..='\u{bf}'))
        );
    }
    assert_has(
        &desk.run("checker cms in wrong ans").err(2),
        "the answer file is wrong",
    );
}

#[test]
fn the_extra_words_of_testlibs_callers_and_of_cms() {
    let desk = desk().with("marked", "<è>&\n");
    assert_eq!(
        desk.run("checker testlib --testset tests in --group 1 other ans")
            .err(0),
        "ok equivalent\n"
    );
    assert_eq!(
        desk.run("checker testlib in marked ans report -appes --testset strict")
            .out(1),
        ""
    );
    assert_has(
        &desk.read("report"),
        "<result outcome = \"wrong-answer\">`&#60;&#232;&#62;&#38;` is printed instead",
    );
    assert_eq!(
        desk.run("checker testlib in other ans report -appes")
            .out(0),
        ""
    );
    assert_has(&desk.read("report"), "\"accepted\">equivalent</result>");
    assert_has(
        &desk.run("checker testlib in other ans report more").err(3),
        "FAIL",
    );
    assert_eq!(desk.run("checker cms in ans other batch").stdout, "1.0\n");
}

#[cfg(unix)]
#[test]
fn a_package_judges_even_after_it_loses_its_run_bits() {
    let desk = desk();
    for (format, checker) in [
        ("legacy", "output_validators/finanziamenti"),
        ("2025-09", "output_validator"),
    ] {
        let told = desk
            .run(&format!("generate --package {format} --format {format}"))
            .err(0);
        assert_eq!(
            told.contains("not a static Linux binary"),
            !cfg!(all(target_os = "linux", target_feature = "crt-static"))
        );
        assert_eq!(
            desk.read(&format!("{format}/problem.yaml"))
                .contains("validation: custom"),
            format == "legacy"
        );
        let script = format!(
            "cd {format}; chmod -x {checker}/*; sh {checker}/build; {checker}/run ../in ../ans ../tmp < ../other"
        );
        assert_eq!(desk.shell(&script).out(42), "");
        assert_eq!(
            desk.shell(&format!(
                "cd {format}; input_validators/*/run < ../in; echo $? $(ls data/*/*.ans | wc -l)"
            ))
            .out(0),
            "42 50\n"
        );
    }
    desk.write("legacy/problem.yaml", "mine");
    assert_has(
        &desk.run("generate --package legacy").err(2),
        "nothing was written",
    );
    assert_eq!(desk.read("legacy/problem.yaml"), "mine");
    assert_has(
        &desk.run("generate --package legacy --force").err(0),
        "wrote the package",
    );
}
