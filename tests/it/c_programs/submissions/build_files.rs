//! A build file is followed, or else a low mark says that it may not have been.

use super::doubts::row_of;
use super::{Files, HEADER, HELPER, desk, needing, wrong};
use crate::c_programs::class::lists;
use crate::harness::{Ran, assert_has};

const UNIT_TEST: &str = "int scarto(int);\nint main(void) { return scarto(-1) != 1; }\n";

/// It prints a line too many, `#ifdef` or `#ifndef` that macro.
fn talkative(condition: &str) -> String {
    let line = format!("#{condition}\nputs(\"fine\");\n#endif\n    conclude();");
    lists("").replace("    conclude();", &line)
}

fn assert_certain(submissions: impl IntoIterator<Item = Files>, passed: u32) {
    for files in submissions {
        let row = row_of(&files);
        assert_eq!(row["passed"], passed, "{row}");
        assert_eq!(row["confirm"], serde_json::json!([]), "{row}");
    }
}

#[test]
#[ignore = "slow"]
fn make_builds_the_program_however_it_is_written() {
    let makefiles: [&[u8]; 10] = [
        b".ONESHELL:\nall:\n\tcd src\n\tgcc -DFINE main.c -o ../p\n",
        b"all:\n\t(cd src && cc -c -DFINE main.c); cc src/main.o -o p\n",
        b"all:\n\t-clang-format --version\n\tclang -D FINE src/*.c\n",
        b"all:\n\t@echo \xe8 pronto\n\tgcc -DFINE $$(ls src/*.c)\n",
        b"all:\n\tfor f in src/*.c; do gcc -DFINE -c $$f; done; cc main.o\n",
        b"CC=/usr/bin/gcc\r\nall:\r\n\t$(CC) -DFINE $(PWD)/src/main.c\r\n",
        b"CC := gcc-14\nall:\n\t@$(CC) -DFINE src/main.c -o p && ./p input.txt\n",
        b"all:\n\t$(MAKE) -C src CPPFLAGS=-DFINE main\n",
        b"MAKEFLAGS += -j4\nall:\n\tgcc -MM main.c\n\tgcc -DFINE src/main.c -o p\n\tstrip p\n",
        b"all:\n\tsh compila.sh\n",
    ];
    let with = |makefile| {
        files![
            "Makefile" => makefile, "compila.sh" => "cd src\r\ngcc -DFINE main.c\r\n",
            "main.c" => wrong(), "src/main.c" => talkative("ifndef FINE"),
        ]
    };
    assert_certain(makefiles.map(with), 1);
}

#[test]
fn the_makefiles_language_and_headers_are_followed() {
    let cpp = "#ifndef __cplusplus\n#error\n#endif\nextern \"C\" int solve(int, char **);\n\
        int main(int argc, char **argv) { return solve(argc, argv); }\n";
    let solve = format!("#define main solve\n{}", lists(""));
    let searching = needing("#include \"search.h\"", &lists(""));
    let submissions = [
        files!["main.c" => cpp, "s.c" => solve, "Makefile" => "p:\n\tgcc -c s.c\n\tg++ main.c s.o\n"],
        files!["m.c" => searching, "inc/search.h" => HELPER, "Makefile" => "p:\n\tcc -Iinc m.c\n"],
    ];
    for files in submissions {
        assert_certain([files], 1);
    }
}

#[test]
#[ignore = "slow"]
fn a_low_mark_is_to_confirm_if_the_students_own_build_may_do_better() {
    let quiet_with_a_macro = talkative("ifndef FINE");
    let submissions = [
        (
            "b.c are not all of one program",
            files!["a.c" => wrong(), "b.c" => lists(""), "Makefile" => "a: a.c\nb: b.c\n"],
        ),
        (
            "the file compila.bat names",
            files!["m.c" => quiet_with_a_macro, "compila.bat" => "gcc -DFINE m.c"],
        ),
        (
            "the file .vscode/tasks.json names",
            files!["m.c" => quiet_with_a_macro, ".vscode/tasks.json" => "[\"-D\", \"FINE\"]"],
        ),
        (
            "the file m.c names",
            files!["m.c" => format!("/* gcc -DFINE m.c */\n{quiet_with_a_macro}")],
        ),
        (
            "the file Makefile names",
            files!["m.c" => quiet_with_a_macro, "Makefile" => "m:\nfine:\n\tcc -DFINE m.c\n"],
        ),
        (
            "its own `make` may do better",
            files!["m.c" => wrong(), "Makefile" => "m:\n\tcc m.c -lassente\n"],
        ),
    ];
    for (words, files) in submissions {
        let row = row_of(&files);
        assert_eq!(row["passed"], 0, "{row}");
        assert_has(&row["confirm"].to_string(), words);
    }
}

#[test]
#[ignore = "slow"]
fn the_students_own_make_has_the_last_word() {
    let only_with = |name: &str| talkative(&format!("ifndef {name}"));
    let submissions = [
        files!["p/m.c" => only_with("__OPTIMIZE__"), "p/Makefile" => "CFLAGS = -O2\nall: m relazione.pdf\n"],
        files!["m.c" => format!("#include \"v.h\"\n{}", only_with("V")), "Makefile" => "m: | v.h\nv.h:\n\techo '#define V' > $@\n"],
        files!["m.c" => wrong(), "testo" => lists(""), "Makefile" => "p:\n\tcp testo m.c\n\tcc m.c -o p\n"],
        files!["m.c" => only_with("V"), ".flags" => "-DV", "Makefile" => "p:\n\tcc @.flags m.c -o p\n"],
        files![
            "m.c" => only_with("__OPTIMIZE__"), "t.c" => "int main(void) { return 0; }",
            "makefile" => "CFLAGS = -O1\nall: t m\n", "Makefile" => "m:\n",
        ],
    ];
    for files in submissions {
        let row = row_of(&files);
        assert_eq!(row["passed"], 1, "{row}");
        assert_has(&row["notes"].to_string(), "built by its own `make`");
        let desk = desk();
        files
            .iter()
            .for_each(|(name, text)| desk.write(&format!("s/{name}"), text));
        let ran = desk.run("stress s --no-sanitize --from cases/a.txt");
        assert_has(&ran.err(0), "built by its own `make`");
    }
}

#[test]
#[ignore = "slow"]
fn an_ordinary_wrong_program_stays_certain() {
    let main = needing("#include \"l.h\"", &wrong());
    let header = format!("#ifndef L_H\n#define L_H\n{HEADER}#endif\n");
    let with = |name: &str, text: &str| files!["main.c" => main, "l.h" => header, "l.c" => HELPER, name => text];
    let debugging = format!("#ifdef DEBUG\nint debug;\n#endif\n{}", wrong());
    let submissions = [
        with("Makefile", "main: main.o l.o\nclean:\n\trm *.o\n"),
        with("compila.sh", "gcc -Wall -O2 main.c l.c"),
        with("relazione.md", "The header has the guard `L_H`."),
        files!["m.c" => debugging, "Makefile" => "CFLAGS = -DDEBUG\nm:\n"],
    ];
    assert_certain(submissions, 0);
}

#[test]
#[ignore = "slow"]
fn a_full_mark_beside_a_unit_test_stays_certain() {
    let main = needing(HEADER, &lists(""));
    let crashing = "int main(void) { return *(volatile int *) 0; }\n";
    let submissions = [
        files!["p.c" => main, "l.c" => HELPER, "genera.c" => "int puts(const char *);\nint main(void) { return puts(\"proposta 1 P 1 1 1 1 1\") < 0; }"],
        files!["p.c" => main, "l.c" => HELPER, "verifica.c" => UNIT_TEST],
        files!["p.c" => main, "l.c" => HELPER, "v.c" => crashing, "Makefile" => "all: p v\np: l.o\n"],
    ];
    assert_certain(submissions, 1);

    // This one may be the real `main`, with a mistake.
    let row = row_of(&files!["p.c" => main, "l.c" => HELPER, "main.c" => UNIT_TEST]);
    assert_has(&row["confirm"].to_string(), "left out main.c");
}

#[test]
fn canvas_may_rename_a_makefile_and_keep_an_underscore() {
    let desk = desk();
    for (name, text) in [
        (
            "de_luca_305_91_main-1.c",
            needing("#include \"l.h\"", &talkative("ifndef FINE")),
        ),
        ("de_luca_305_92_l-2.h", HEADER.to_owned()),
        ("de_luca_305_93_es-1.c", HELPER.to_owned()),
        (
            "de_luca_LATE_305_94_Makefile-1",
            "CFLAGS = -DFINE\nmain: main.o es-1.o\nmain.o: l.h\n".to_owned(),
        ),
    ] {
        desk.write(&format!("class/{name}"), text);
    }
    desk.write(
        "class/gruppo_3_LATE_103_9005_main.c",
        needing("#include \"lista.h\"", &lists("")),
    );
    desk.write("class/gruppo_3_LATE_103_9006_lista.h", HELPER);
    let sheet = desk
        .run("grade --cases cases --format csv --class class")
        .out(0);
    assert_eq!(
        sheet,
        "name,passed,total,a\nde_luca_305,1,1,correct\ngruppo_3_103,1,1,correct\n"
    );
}

#[test]
fn the_teachers_variables_reach_a_build_only_if_they_are_asked_for() {
    let desk = desk()
        .with("s/m.c", talkative("ifdef DEBUG"))
        .with("s/Makefile", "ifdef DEBUG\nCFLAGS = -DDEBUG\nendif\nm:\n");
    for (flags, code, verdict) in [
        (&[][..], 0, ",correct"),
        (&["--build", "make"], 0, ",correct"),
        (&["--build", "make DEBUG=$DEBUG"], 1, ",wrong"),
        (&["--unconfined"], 1, ",wrong"),
    ] {
        let mut grade = desk.command("grade --cases cases --format csv s");
        assert_has(
            &Ran::of(grade.args(flags).env("DEBUG", "1")).out(code),
            verdict,
        );
    }
}

#[test]
fn make_gets_the_empty_folders_of_a_folder_and_of_an_archive() {
    let desk = desk()
        .with("class/a/m.c", talkative("ifndef V"))
        .with("class/a/Makefile", "obj/p:\n\tcc -DV m.c -o $@\n");
    let script = "cd class; mkdir a/obj; tar czf b.tgz a; cd ..; finanziamenti grade --cases cases --format csv --class class";
    assert_eq!(desk.shell(script).out(0).matches(",correct").count(), 2);
}
