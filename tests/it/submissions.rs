//! Submissions as they really arrive.

use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::class::lists;
use crate::harness::{ASSIGNMENT, Desk, Ran, assert_has, sweep};

type Files = Vec<(String, Vec<u8>)>;

const HEADER: &str = "int scarto(int);\n";
const HELPER: &str = "int scarto(int x) { return x < 0 ? -x : x; }\n";
const HELLO: &str = "int main(void) { return 0; }\n";

macro_rules! files {
    ($($name:expr => $contents:expr),* $(,)?) => {
        vec![$(($name.to_string(), AsRef::<[u8]>::as_ref(&$contents).to_vec())),*]
    };
}

pub fn zipped(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&contents).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn tarred(files: Files) -> Vec<u8> {
    let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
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

fn wrong() -> String {
    lists("").replace("funder->budget += (*place)->budget", "funder->budget += 0")
}

fn desk() -> Desk {
    Desk::new().with("cases/a.txt", ASSIGNMENT)
}

/// Each submission's name, with its verdict, message and notes on one line.
fn graded(ran: Ran) -> Vec<(String, String)> {
    let document: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let row = |row: &Value| {
        let (mark, notes) = (&row["cases"][0], row["notes"].as_array().unwrap().iter().map(text));
        let notes = notes.collect::<Vec<_>>().join(" | ");
        (text(&row["name"]), format!("{}: {} [{notes}]", text(&mark["verdict"]), text(&mark["message"])))
    };
    document["submissions"].as_array().unwrap().iter().map(row).collect()
}

fn grade_class(class: &[Files], flags: &[&str]) -> Vec<String> {
    let desk = desk();
    for (index, files) in class.iter().enumerate() {
        files.iter().for_each(|(name, contents)| desk.write(&format!("class/{index:03}/{name}"), contents));
    }
    let rows = graded(Ran::of(desk.command("grade --cases cases --format json --class class").args(flags)));
    assert_eq!((rows.len(), desk.path("tmp").read_dir().unwrap().count()), (class.len(), 0));
    rows.into_iter().map(|row| row.1).collect()
}

/// The right solution passes in each layout, with that note. The wrong one fails there, even with
/// the right one beside it.
fn assert_layouts(layouts: fn(&str, &str) -> Vec<(&'static str, Files)>, flags: &[&str]) {
    for (meant, other, verdict) in
        sweep([(lists(""), wrong(), "correct: "), (wrong(), lists(""), "wrong: ")], 2)
    {
        let (notes, class): (Vec<_>, Vec<_>) = sweep(layouts(&meant, &other), 3).unzip();
        for (row, note) in grade_class(&class, flags).iter().zip(notes) {
            assert!(row.starts_with(verdict) && row.contains(note), "expected {verdict}{note}, got {row}");
        }
    }
}

/// The solution, made to need `scarto`.
fn needing(opening: &str, solution: &str) -> String {
    format!("{opening}\n{}", solution.replace("abs(", "scarto("))
}

#[test]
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
                ("without old/main.c", files!["progetto/main.c" => meant, "old/main.c" => other]),
                ("without mainVecchio.c", files!["main.c" => meant, "mainVecchio.c" => other]),
                ("without main - Copia.c", files!["main.c" => meant, "main - Copia.c" => other]),
                ("without v1/main.c", files!["prova.c" => meant, "v1/main.c" => other]),
                (
                    "[]",
                    files!["p/main.c" => meant, "p/cmake-build-debug/CMakeFiles/3/CMakeCCompilerId.c" => HELLO],
                ),
                ("from progetto.c", files!["progetto.c" => meant, "main.c" => HELLO, "appunti.c" => "not C"]),
                ("from b.c", files!["a.c" => other, "b.c" => meant, "Makefile" => "p: b.o\n"]),
                ("from src/main.c", files!["src/main.c" => meant, "test.c" => other]),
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
                ("from DeVecchi.c", files!["DeVecchi.c" => meant, "hello.c" => HELLO]),
                ("from Bozza/main.c", files!["Bozza/main.c" => meant, "backup/main.c" => other]),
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
                ("[]", files!["main.c" => meant, "relazione.synctex.gz" => gzipped("SyncTeX")]),
                (
                    "without prova.c",
                    files!["main.c" => needing(HEADER, meant), "copia.c" => HELPER, "prova.c" => HELLO, "a.rar" => "Rar!"],
                ),
                ("left out: `dati.rar`", files!["main.c" => meant, "dati.rar" => "Rar!"]),
            ]
        },
        &[],
    );
}

#[test]
fn what_builds_on_its_authors_machine_builds_here() {
    assert_layouts(
        |meant, _| {
            let opening = |text: &str| files!["main.c" => format!("{meant}\n{text}\n")];
            let with_lista = |include: &str| files!["main.c" => needing(include, meant), "lib/lista.c" => HELPER, "lib/lista.h" => HEADER];
            let own_getline = "int getline(char *s, int n) { return strdup(s)[n]; }\nint index, y1;";
            let utf16 = crate::harness::utf16(&format!("\u{feff}{meant}"), u16::to_le_bytes);
            let undeclared = needing("", meant).replace(
                "strcpy(malloc(strlen(name) + !M(no_room_for_terminator)), name)",
                "(char *)copia(name)",
            );
            vec![
                ("its own `getline`", opening(own_getline)),
                ("took lib/lista.h", with_lista("#include \"LIB\\Lista.h\"")),
                ("took lib/lista.h", with_lista("#include \"/Users/maria/lista.h\"")),
                (
                    "`conio.h`",
                    opening(
                        "#include <conio.h>\n#include <Math.h>\nint f(char *s) { itoa(1, s, 10); return getch() + stricmp(s, s); }",
                    ),
                ),
                (
                    "`%I64`",
                    files!["main.c" => meant.replace("residuo %d\\n\", pool", "residuo %I64d\\n\", (long long)pool")],
                ),
                ("`malloc/_malloc.h`", opening("#include <malloc/_malloc.h>")),
                (
                    "took città.h",
                    files!["main.c" => needing("#include \"citta\u{300}.h\"", meant), "città.h" => HELPER],
                ),
                ("no declaration", opening("int f(void) { return errno + INT_MAX + (uint8_t)CHAR_BIT; }")),
                (
                    "`sscanf_s`",
                    files!["main.c" => meant.replace("sscanf(line, \"%s %d\", word,", "sscanf_s(line, \"%s %d\", word, 256,")],
                ),
                (
                    "were skipped",
                    files!["main.c" => meant.replace("return M(returns_1);", "return system(\"PAUSE\");")],
                ),
                (
                    "`getch`",
                    files!["main.cpp" => format!("#include <conio.h>\n{}", meant.replace("return M(returns_1);", "while (getch() != 13) {}"))],
                ),
                (
                    "a `return` is missing",
                    files!["main.c" => needing("int scarto(int);", meant), "l.c" => "int f(int x) { return x < 0 ? -x : x; }\nint scarto(int x) { f(x); }"],
                ),
                ("UTF-16", files!["main.c" => utf16]),
                ("Ctrl-Z", opening("\x1a")),
                ("[]", files!["MAIN.C" => meant]),
                (
                    "is `void`",
                    files!["main.c" => meant.replace("int main", "void main").replace("return M(returns_1);", "")],
                ),
                (
                    "no declaration",
                    files!["main.c" => undeclared, "l.c" => format!("#include <string.h>\n{HELPER}char *copia(char *s) {{ return strdup(s); }}")],
                ),
                (
                    "-fcommon",
                    files!["main.c" => needing("int n, scarto(int);", meant), "l.c" => format!("int n;\n{HELPER}")],
                ),
                (
                    "-fgnu89-inline",
                    files!["main.c" => needing(HEADER, meant), "l.c" => format!("inline {HELPER}")],
                ),
                ("-std=gnu89", opening("int restrict, linux, asm;")),
                ("", opening("bool is_c23(void) { return nullptr == 0 || true; }")),
            ]
        },
        &[],
    );
}

#[test]
fn a_program_that_is_quick_only_when_fully_optimised_does_not_time_out() {
    let desk = desk().with(
        "mine/main.c",
        lists("").replace("    conclude();", "#ifndef FAST\n    for (;;) {}\n#endif\n    conclude();"),
    );
    desk.script("tuned-cc", "case \"$*\" in *-O2*) exec cc -DFAST \"$@\";; esac; exec cc \"$@\"");
    let rows = graded(Ran::of(
        desk.command("grade --cases cases --timeout 0.6 --format json mine").env("CC", "./tuned-cc"),
    ));
    assert!(rows[0].1.starts_with("correct"), "{rows:?}");
}

#[test]
fn a_newer_compiler_is_made_as_lenient_as_the_authors() {
    let desk = desk().with("old/main.c", lists("") + "f() { return 1; }");
    desk.script("newer-cc", "case \"$*\" in *-Wno-error=implicit-int*) exec cc \"$@\";; esac\necho \"main.c:9:1: error: return type defaults to 'int' [-Wimplicit-int]\" >&2; exit 1");
    desk.script("new-cc", "case \"$*\" in *probe.c*) exec cc \"$@\";; esac; exec \"$DESK/newer-cc\" \"$@\"");
    let rows = graded(Ran::of(desk.command("grade --cases cases --format json old").env("CC", "./new-cc")));
    assert!(rows[0].1.starts_with("correct") && rows[0].1.contains("-Wno-error=implicit-int"), "{rows:?}");
}

#[test]
fn a_build_command_finds_its_makefile() {
    assert_layouts(
        |meant, other| {
            let make = "finanzia: main.o\n\tcc -o finanzia main.o\nmain.o: main.c\n\tcc -c main.c\n";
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
fn lone_files_and_scripts_are_run() {
    for (solution, verdict) in sweep([(lists(""), "correct"), (wrong(), "wrong")], 2) {
        let desk = desk().with("rossi.zip", zipped(files!["main.c" => solution])).with("plain.c", &solution);
        desk.write("p/src/main.c", needing("#include \"../inc/lista.h\"", &solution));
        let desk =
            desk.with("p/inc/lista.h", HEADER).with("p/src/lista.c", HELPER).with("p/src/other.c", HELLO);
        let script = format!("#!/bin/sh\nexec '{}' \"$1\"\n", desk.path("built").display());
        let desk = desk
            .with("no-bit", &script)
            .with("all-crlf", script.replace('\n', "\r\n"))
            .with("in/run.sh", &script);
        desk.write("first-cr", script.replacen('\n', "\r\n", 1));
        desk.write("elsewhere", script.replace("/bin/sh", "/opt/nowhere/sh"));
        let built =
            desk.shell("cc -w -o built plain.c; cp built elf; chmod -x elf; chmod +x first-cr elsewhere");
        assert_eq!(built.out(0), "");
        let rows = graded(desk.run("grade --cases cases --format json rossi.zip p/src/main.c no-bit elf all-crlf first-cr elsewhere in"));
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
            assert!(row.starts_with(verdict) && row.contains(note), "{note}: {row}");
        }
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let right = lists("");
    let nested = (0..4).fold(files!["main.c" => right], |inside, _| files!["a.zip" => zipped(inside)]);
    let many = (0..10_001).map(|number| (number.to_string(), Vec::new())).collect();
    let mut huge = tar::Header::new_gnu();
    huge.set_path("main.c").unwrap();
    huge.set_size(257 << 20);
    huge.set_cksum();
    let whole = zipped(files!["main.c" => right]);
    let warnings = "#warning careful\n".repeat(40);
    let cases = [
        ("a/main.c and b/main.c each have a `main`", files!["a/main.c" => right, "b/main.c" => wrong()]),
        (
            "a.c and b.c each define `scarto`",
            files!["main.c" => needing(HEADER, &right), "a.c" => HELPER, "b.c" => HELPER.replace('x', "y")],
        ),
        ("main.c:1:", files!["main.c" => "int main( {", "old/main.c" => right]),
        ("no solution was found in main.c", files!["main.c" => "", "old/main.c" => right]),
        ("DelVecchio.c and main.c each have", files!["DelVecchio.c" => right, "main.c" => wrong()]),
        (
            "l.c:1:",
            files!["main.c" => needing(HEADER, &right), "l.c" => "int scarto(int x) {", "v1/l.c" => HELPER],
        ),
        ("main.c:1:10: fatal error: ", files!["main.c" => needing("#include \"lista.h\"", &right)]),
        ("main.c:41:", files!["main.c" => format!("{warnings}int main(void) {{ return x; }}")]),
        ("undefined reference to `scarto`", files!["main.c" => needing(HEADER, &right)]),
        ("there is no .c file to build, only relazione.pdf", files!["relazione.pdf" => "%PDF"]),
        ("`p.rar` is a .rar archive", files!["p.rar" => "Rar!\x1a\x07"]),
        ("`p.zip` is a .7z archive", files!["p.zip" => b"7z\xbc\xaf\x27\x1c"]),
        ("`p.zip` is a damaged archive", files!["p.zip" => whole[..whole.len() / 2]]),
        ("`p.zip` is a damaged archive", files!["p.zip" => "PK", "old/main.c" => right]),
        ("`p.zip/../../../main.c` leads out", files!["p.zip" => zipped(files!["../../../main.c" => right])]),
        ("`a.zip/a.zip/a.zip/a.zip` is an archive more than three deep", nested),
        ("the submission has more than 10,000", files!["p.zip" => zipped(many)]),
        ("the submission is larger than 256 MiB", files!["p.tar" => huge.as_bytes()]),
    ];
    let (causes, class): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (row, cause) in grade_class(&class, &[]).iter().zip(causes) {
        assert!(row.starts_with(&format!("build-failed: {cause}")), "expected {cause}, got {row}");
    }
}

#[test]
fn links_are_not_followed_and_cost_only_their_owner() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let desk = desk().with("class/right/main.c", lists(""));
    zip.add_symlink("main.c", desk.path("class/right/main.c").display(), SimpleFileOptions::default())
        .unwrap();
    desk.write("class/zipped.zip", zip.finish().unwrap().into_inner());
    let ran = desk.shell(
        "cd class; mkdir linked pipe; ln -s ../right/main.c linked; ln -s nowhere dangling; ln -s nowhere right/notes; mkfifo pipe/main.c
        finanziamenti grade --cases ../cases --format json *",
    );
    let expected =
        ["leads nowhere", "is a link", "not a regular file", "correct:  [left out: `notes`", "is a link"];
    let rows = graded(ran);
    assert_eq!(rows.len(), expected.len());
    rows.iter().zip(expected).for_each(|(row, part)| assert_has(&row.1, part));
}

#[test]
fn moodles_download_is_graded_as_it_comes() {
    let student = |name: &str, rest: &str| format!("{name}_assignsubmission_{rest}");
    let class = files![
        student("Bianchi Niccolò_7", "file_/p.zip") => zipped(files!["main.c" => lists("")]),
        student("De Angelis Maria Vittoria_11_Giulia_1", "file/main.c") => wrong(),
        student("De Angelis Maria Vittoria_11_Giulia_1", "onlinetext/onlinetext.html") => "ciao",
        student("De Angelis Maria Vittoria_22_Giulia_1", "file_main.c") => needing("#include \"lista_1.c\"", &lists("")),
        student("De Angelis Maria Vittoria_22_Giulia_1", "file_lista_1.c") => HELPER,
        student("Rossi_8", "file/p.zip") => "PK\x03\x04",
        "__MACOSX/._x" => "",
    ];
    let wrapped = class.iter().map(|(name, contents)| (format!("esame/{name}"), contents.clone())).collect();
    let desk = desk().with("all.zip", zipped(class.clone())).with("wrapped.zip", zipped(wrapped));
    class.iter().for_each(|(name, contents)| desk.write(&format!("all/{name}"), contents));
    let expected = "\u{feff}name;passed;total;a
Bianchi Niccolò_7_assignsubmission_file_;1;1;correct
De Angelis Maria Vittoria_11_Giulia_1_assignsubmission_file;0;1;wrong
De Angelis Maria Vittoria_22_Giulia_1_assignsubmission_file;1;1;correct
Rossi_8_assignsubmission_file;0;1;build-failed
";
    for class in sweep(["all.zip", "all", "wrapped.zip"], 3) {
        assert_eq!(
            desk.run(&format!("grade --cases cases --format excel-it --class {class}")).out(1),
            expected
        );
    }
    // So many cases leave little room for the names.
    (0..50).for_each(|number| desk.write(&format!("wide/{number}"), "stampa\n"));
    let table = desk.run("grade --cases wide --class all").out(1);
    let names: Vec<&str> =
        table.lines().filter_map(|line| line.strip_prefix("De ")?.split("  ").next()).collect();
    assert!(names.len() == 2 && names[0] != names[1], "{table}");
    assert_has(&table, "Notes\n  Bianchi");
    assert_has(&desk.run("grade --cases cases --format html --class all").out(1), "unpacked p.zip");
}

#[test]
fn files_from_mail_and_canvas_are_grouped_by_student() {
    let (right, with_header) = (lists(""), needing("#include \"lista.h\"", &lists("")));
    let class = files![
        "Bianchi.pdf" => "%PDF", "Bianchi_relazione.docx" => "",
        "Neri_progetto.zip" => zipped(files!["main.c" => right]), "Relazione Neri.pdf" => "%PDF",
        "Rossi.c" => right, "Rossi.pdf" => "%PDF", "Rossini.c" => wrong(),
        "Verdi_main.c" => with_header, "Verdi_lista.h" => HEADER, "Verdi_lista.c" => HELPER,
        "gallianna_LATE_7_81_main-1.c" => with_header, "gallianna_7_82_lista-2.h" => HELPER, "gallianna_7_83_r.pdf" => "%PDF",
    ];
    let desk = desk().with("all.zip", zipped(class.clone()));
    class.iter().for_each(|(name, contents)| desk.write(&format!("all/{name}"), contents));
    let expected = "name,passed,total,a\nBianchi.pdf,0,1,build-failed\nNeri_progetto.zip,1,1,correct\nRossi.c,1,1,correct\n\
        Rossini.c,0,1,wrong\nVerdi,1,1,correct\ngallianna_7,1,1,correct\n";
    for class in sweep(["all", "all.zip"], 2) {
        assert_eq!(desk.run(&format!("grade --cases cases --format csv --class {class}")).out(1), expected);
    }
}

#[test]
fn a_crash_shows_the_last_lines_of_stderr() {
    let desk = desk();
    desk.script("noisy", "yes debug | head -100000 >&2; echo the cause >&2; exit 4");
    assert_has(
        &graded(desk.run("grade --cases cases --format json noisy"))[0].1,
        "stderr: debug\nstderr: the cause",
    );
}
