//! The program is found in whatever a student hands in, or the refusal says why not.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{
    Files, HEADER, HELPER, assert_layouts, desk, grade_class, graded, needing, wrong, zipped,
};
use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, assert_has};

const HELLO: &str = "int main(void) { return 0; }\n";

fn tarred(files: Files) -> Vec<u8> {
    let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(
        Vec::new(),
        flate2::Compression::fast(),
    ));
    for (name, contents) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(contents.len() as u64);
        tar.append_data(&mut header, name, &contents[..]).unwrap();
    }
    tar.into_inner().unwrap().finish().unwrap()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
#[ignore = "slow"]
fn the_program_is_found_in_any_layout() {
    assert_layouts(
        |meant, other| {
            let with_header = needing("#include \"lista.h\"", meant);
            let guarded = format!("{HELPER}#ifdef TEST\n{HELLO}#endif\n");
            vec![
                ("[]", files!["main.c" => meant]),
                (
                    "[]",
                    files!["a/b/main.c" => with_header, "a/b/lista.h" => HEADER, "a/b/lista.c" => guarded],
                ),
                (
                    "without old/main.c",
                    files!["progetto/main.c" => meant, "old/main.c" => other],
                ),
                (
                    "without mainVecchio.c",
                    files!["main.c" => meant, "mainVecchio.c" => other],
                ),
                (
                    "without main - Copia.c",
                    files!["main.c" => meant, "main - Copia.c" => other],
                ),
                (
                    "without v1/main.c",
                    files!["prova.c" => meant, "v1/main.c" => other],
                ),
                (
                    "[]",
                    files!["p/main.c" => meant, "p/cmake-build-debug/CMakeFiles/3/CMakeCCompilerId.c" => HELLO],
                ),
                (
                    "from progetto.c",
                    files!["progetto.c" => meant, "main.c" => HELLO, "appunti.c" => "not C"],
                ),
                (
                    "built by its own `make`",
                    files!["a.c" => other, "b.c" => meant, "Makefile" => "b: b.o\n"],
                ),
                (
                    "from src/main.c",
                    files!["src/main.c" => meant, "test.c" => other],
                ),
                (
                    "#include: lista.c",
                    files!["main.c" => needing("#include \"lista.c\"", meant), "lista.c" => HELPER],
                ),
                (
                    "main.c and lib/lista.c",
                    files!["main.c" => needing(HEADER, meant), "lib/lista.c" => HELPER, "old/lista.c" => "int scarto(int x) {"],
                ),
                (
                    "[]",
                    files!["src/main.c" => with_header, "src/lista.c" => HELPER, "include/lista.h" => HEADER],
                ),
                (
                    "[]",
                    files!["main.c" => needing("#include <lista.h>", meant), "l.c" => HELPER, "inc/lista.h" => HEADER],
                ),
                (
                    "[]",
                    files!["main.c" => needing(HEADER, meant), "l.c" => "#define F(n) int n(int x)\nF(scarto) { return x < 0 ? -x : x; }"],
                ),
                (
                    "unpacked progetto.zip",
                    files!["progetto.zip" => zipped(files!["p/main.c" => meant, "__MACOSX/p/._main.c" => "\0\x05"])],
                ),
                (
                    "unpacked p.tar.gz",
                    files!["p.tar.gz" => tarred(files!["./p/main.c" => meant]), "relazione.docx" => zipped(files!["a.c" => other])],
                ),
                (
                    "unpacked a.zip/b.tgz/c.ZIP",
                    files!["a.zip" => zipped(files!["b.tgz" => tarred(files!["c.ZIP" => zipped(files!["p\\main.c" => meant])])])],
                ),
                (
                    "unpacked p.zip",
                    files!["p/main.c" => meant, "p.zip" => zipped(files!["p/main.c" => meant])],
                ),
                (
                    "from DeVecchi.c",
                    files!["DeVecchi.c" => meant, "hello.c" => HELLO],
                ),
                (
                    "from Bozza/main.c",
                    files!["Bozza/main.c" => meant, "backup/main.c" => other],
                ),
                (
                    "from es/sol.c",
                    files!["es/sol.c" => meant, "gen.c" => "#include <stdio.h>\nint main() { puts(\"residuo\"); }"],
                ),
                (
                    "from p/main.c",
                    files!["p/main.c" => meant, "tutto.zip" => zipped(files!["p/main.c" => other])],
                ),
                (
                    "[]",
                    files!["main.c" => with_header, "lista.h" => "#define PROVA 0\nint scarto(int);", "l.c" => format!("#include \"lista.h\"\n{HELPER}#if PROVA\n{HELLO}#endif\n")],
                ),
                (
                    "without abs.c",
                    files!["main.c" => needing(HEADER, meant), "l 2.c" => HELPER, "abs.c" => "int scarto(int x) { return x; }", "p.cbp" => "<Unit filename=\"main.c\"/><Unit filename=\"l 2.c\"/>"],
                ),
                (
                    "from main_old.c",
                    files!["main_old.c" => meant, "main.c" => other, "CMakeLists.txt" => "# main.c\nadd_executable(p main_old.c)"],
                ),
                (
                    "took lista.h.txt",
                    files!["main.c.txt" => with_header, "lista.h.txt" => HEADER, "l.c.TXT" => HELPER],
                ),
                (
                    "took progetto.txt for a C file",
                    files!["progetto.txt" => meant, "input.txt" => ASSIGNMENT],
                ),
                (
                    "[]",
                    files!["main.c" => meant, "relazione.synctex.gz" => gzipped("SyncTeX")],
                ),
                (
                    "without prova.c",
                    files!["main.c" => needing(HEADER, meant), "copia.c" => HELPER, "prova.c" => HELLO, "a.rar" => "Rar!"],
                ),
                (
                    "left out: `dati.rar`",
                    files!["main.c" => meant, "dati.rar" => "Rar!"],
                ),
            ]
        },
        &[],
    );
}

#[test]
#[ignore = "slow"]
fn a_build_command_finds_its_makefile() {
    assert_layouts(
        |meant, other| {
            let make =
                "finanzia: main.o\n\tcc -o finanzia main.o\nmain.o: main.c\n\tcc -c main.c\n";
            vec![
                (
                    "[]",
                    files!["Makefile" => make, "main.c" => meant, "main.o" => "stale", "finanzia" => "stale"],
                ),
                (
                    "run in a/p",
                    files!["a/p/Makefile" => make, "a/p/main.c" => meant, "old/Makefile" => make, "old/main.c" => other],
                ),
                (
                    "run in p.zip/p",
                    files!["p.zip" => zipped(files!["p/makefile" => make.replace('\n', "\r\n"), "p/main.c" => meant])],
                ),
                (
                    "its own `getline`",
                    files!["Makefile" => make, "main.c" => format!("{meant}int getline(char *s) {{ return *s; }}")],
                ),
            ]
        },
        &["--build", "make"],
    );
}

#[test]
#[ignore = "slow"]
fn lone_files_and_scripts_are_run() {
    for (solution, verdict) in [(lists(""), "correct"), (wrong(), "wrong")] {
        let desk = desk()
            .with("rossi.zip", zipped(files!["main.c" => solution]))
            .with("plain.c", &solution);
        desk.write(
            "p/src/main.c",
            needing("#include \"../inc/lista.h\"", &solution),
        );
        let desk = desk
            .with("p/inc/lista.h", HEADER)
            .with("p/src/lista.c", HELPER)
            .with("p/src/other.c", HELLO);
        let script = format!(
            "#!/bin/sh\nexec '{}' \"$1\"\n",
            desk.path("built").display()
        );
        let desk = desk
            .with("no-bit", &script)
            .with("all-crlf", script.replace('\n', "\r\n"))
            .with("in/run.sh", &script);
        desk.write("first-cr", script.replacen('\n', "\r\n", 1));
        desk.write("elsewhere", script.replace("/bin/sh", "/opt/nowhere/sh"));
        let built = desk.shell(
            "cc -w -o built plain.c; cp built elf; chmod -x elf; chmod +x first-cr elsewhere",
        );
        assert_eq!(built.out(0), "");
        let rows = graded(desk.run("grade --unconfined --cases cases --format json rossi.zip p/src/main.c no-bit elf all-crlf first-cr elsewhere in"));
        let notes = [
            "unpacked rossi.zip",
            "[]",
            "permission",
            "permission",
            "Windows",
            "Windows",
            "elsewhere",
            "ran run.sh",
        ];
        assert_eq!(rows.len(), notes.len());
        for ((_, row), note) in rows.iter().zip(notes) {
            assert!(
                row.starts_with(verdict) && row.contains(note),
                "{note}: {row}"
            );
        }
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let right = lists("");
    let nested = (0..4).fold(
        files!["main.c" => right],
        |inside, _| files!["a.zip" => zipped(inside)],
    );
    let many = (0..10_001)
        .map(|number| (number.to_string(), Vec::new()))
        .collect();
    let mut huge = tar::Header::new_gnu();
    huge.set_path("main.c").unwrap();
    huge.set_size(257 << 20);
    huge.set_cksum();
    let whole = zipped(files!["main.c" => right]);
    let warnings = "#warning careful\n".repeat(40);
    let cases = [
        (
            "a/main.c and b/main.c each have a `main`",
            files!["a/main.c" => right, "b/main.c" => wrong()],
        ),
        (
            "a.c and b.c each define `scarto`",
            files!["main.c" => needing(HEADER, &right), "a.c" => HELPER, "b.c" => HELPER.replace('x', "y")],
        ),
        (
            "main.c:1:",
            files!["main.c" => "int main( {", "old/main.c" => right],
        ),
        (
            "DelVecchio.c and main.c each have",
            files!["DelVecchio.c" => right, "main.c" => wrong()],
        ),
        (
            "l.c:1:",
            files!["main.c" => needing(HEADER, &right), "l.c" => "int scarto(int x) {", "v1/l.c" => HELPER],
        ),
        (
            "main.c:1:10: fatal error: ",
            files!["main.c" => needing("#include \"lista.h\"", &right)],
        ),
        (
            "main.c:41:",
            files!["main.c" => format!("{warnings}int main(void) {{ return x; }}")],
        ),
        (
            "undefined reference to `scarto`",
            files!["main.c" => needing(HEADER, &right)],
        ),
        (
            "there is no .c file to build, only relazione.pdf",
            files!["relazione.pdf" => "%PDF"],
        ),
        (
            "`p.rar` is a .rar archive",
            files!["p.rar" => "Rar!\x1a\x07"],
        ),
        (
            "`p.zip` is a .7z archive",
            files!["p.zip" => b"7z\xbc\xaf\x27\x1c"],
        ),
        (
            "`p.zip` is a damaged archive",
            files!["p.zip" => whole[..whole.len() / 2]],
        ),
        (
            "`p.zip/../../../main.c` leads out",
            files!["p.zip" => zipped(files!["../../../main.c" => right])],
        ),
        (
            "`a.zip/a.zip/a.zip/a.zip` is an archive more than three deep",
            nested,
        ),
        (
            "the submission has more than 10000",
            files!["p.zip" => zipped(many)],
        ),
        (
            "the submission is larger than 256 MiB",
            files!["p.tar" => huge.as_bytes()],
        ),
    ];
    let (causes, class): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (row, cause) in grade_class(&class, &[]).iter().zip(causes) {
        assert!(
            row.starts_with(&format!("build-failed: {cause}")),
            "expected {cause}, got {row}"
        );
    }
}

#[test]
fn links_are_not_followed_and_cost_only_their_owner() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let desk = desk().with("class/right/main.c", lists(""));
    zip.add_symlink(
        "main.c",
        desk.path("class/right/main.c").display(),
        SimpleFileOptions::default(),
    )
    .unwrap();
    desk.write("class/zipped.zip", zip.finish().unwrap().into_inner());
    let ran = desk.shell(
        "cd class; mkdir linked pipe; ln -s ../right/main.c linked; ln -s nowhere dangling; ln -s nowhere right/notes; mkfifo pipe/main.c
        finanziamenti grade --cases ../cases --format json *",
    );
    let expected = [
        "leads nowhere",
        "is a link",
        "not a regular file",
        "correct:  [left out: `notes`",
        "is a link",
    ];
    let rows = graded(ran);
    assert_eq!(rows.len(), expected.len());
    rows.iter()
        .zip(expected)
        .for_each(|(row, part)| assert_has(&row.1, part));
}
