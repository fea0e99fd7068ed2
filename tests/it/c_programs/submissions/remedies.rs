//! C that only its author's compiler accepts is built here too.

use super::{HEADER, HELPER, assert_layouts, desk, graded, needing};
use crate::c_programs::class::lists;
use crate::harness::{Ran, assert_has};

#[test]
#[ignore = "slow"]
fn what_builds_on_its_authors_machine_builds_here() {
    assert_layouts(
        |meant, _| {
            let opening = |text: &str| files!["main.c" => format!("{meant}\n{text}\n")];
            let with_lista = |include: &str| files!["main.c" => needing(include, meant), "lib/lista.c" => HELPER, "lib/lista.h" => HEADER];
            let own_getline =
                "int getline(char *s, int n) { return strdup(s)[n]; }\nint index, y1;";
            let utf16 = crate::harness::utf16(&format!("\u{feff}{meant}"), u16::to_le_bytes);
            let undeclared = needing("", meant).replace(
                "strcpy((char *)malloc(strlen(name) + !M(no_room_for_terminator)), name)",
                "(char *)copia(name)",
            );
            vec![
                ("its own `getline`", opening(own_getline)),
                ("took lib/lista.h", with_lista("#include \"LIB\\Lista.h\"")),
                (
                    "took lib/lista.h",
                    with_lista("#include \"/Users/maria/lista.h\""),
                ),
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
                (
                    "no declaration",
                    opening("int f(void) { return errno + INT_MAX + (uint8_t)CHAR_BIT; }"),
                ),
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
                    files!["main.c" => needing("int scarto(int);", meant), "l.c" => "int f(int x) { if (x > 0) return x; }\nint scarto(int x) { f(x); return x < 0 ? -x : x; }"],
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
                (
                    "",
                    opening(
                        "typedef int bool;\nvoid f();\nvoid g(void) { f(1); }\nvoid f(int n) {}",
                    ),
                ),
                (
                    "a `return` is missing",
                    files!["main.cpp" => meant.replace("    conclude();", "    nothing(); conclude();").replace("int main(", "int nothing() {}\nint main(")],
                ),
                ("-std=gnu89", opening("int restrict, linux, asm;")),
                (
                    "",
                    opening("bool is_c23(void) { return nullptr == 0 || true; }"),
                ),
            ]
        },
        &[],
    );
}

#[test]
fn a_program_that_is_quick_only_when_fully_optimised_does_not_time_out() {
    let desk = desk().with(
        "mine/main.c",
        lists("").replace(
            "    conclude();",
            "#ifndef FAST\n    for (;;) {}\n#endif\n    conclude();",
        ),
    );
    desk.script(
        "tuned-cc",
        "case \"$*\" in *-O2*) exec cc -DFAST \"$@\";; esac; exec cc \"$@\"",
    );
    let mut grade = desk.command("grade --cases cases --timeout 0.6 --format csv mine");
    let sheet = Ran::of(grade.env("CC", "./tuned-cc")).out(0);
    assert_has(&sheet, "mine,1,1,correct");
}

#[test]
fn a_newer_compiler_is_made_as_lenient_as_the_authors() {
    let desk = desk().with("old/main.c", lists("") + "f() { return 1; }");
    desk.script("newer-cc", "case \"$*\" in *-Wno-error=implicit-int*) exec cc \"$@\";; esac\necho \"main.c:9:1: error: return type defaults to 'int' [-Wimplicit-int]\" >&2; exit 1");
    desk.script(
        "new-cc",
        "case \"$*\" in *probe.c*) exec cc \"$@\";; esac; exec \"$DESK/newer-cc\" \"$@\"",
    );
    let rows = graded(Ran::of(
        desk.command("grade --unconfined --cases cases --format json old")
            .env("CC", "./new-cc"),
    ));
    assert!(
        rows[0].1.starts_with("correct") && rows[0].1.contains("-Wno-error=implicit-int"),
        "{rows:?}"
    );
}

#[test]
fn the_mark_is_that_of_the_build_without_optimisation() {
    let source = format!(
        "#ifdef __OPTIMIZE__\n{}\n#else\n{}\n#endif\n",
        lists(""),
        super::wrong()
    );
    let rows = graded(
        desk()
            .with("main.c", source)
            .run("grade --cases cases --format json main.c"),
    );
    assert!(rows[0].1.starts_with("wrong"), "{rows:?}");
}

#[test]
fn a_call_through_a_cast_function_pointer_is_no_memory_error() {
    let generic = "void on_int(int *n) { *n = 0; }\ntypedef void (*action)(void *);\nint main(";
    let call = "    { int n; action a = (action)on_int; a(&n); } conclude();";
    let source = lists("")
        .replace("int main(", generic)
        .replace("    conclude();", call);
    let rows = graded(
        desk()
            .with("main.c", source)
            .run("grade --sanitize --cases cases --format json main.c"),
    );
    assert!(rows[0].1.starts_with("correct"), "{rows:?}");
}

#[test]
fn a_build_command_gets_an_older_dialect_too() {
    let desk = desk().with("s/main.c", format!("typedef int bool;\n{}", lists("")));
    let mut command = desk.command("grade --cases cases --format json s --build");
    let rows = graded(Ran::of(command.arg("cc *.c -lm -o program")));
    assert!(rows[0].1.starts_with("correct"), "{rows:?}");
}
