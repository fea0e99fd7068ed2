//! A careless Makefile or program harms no file of the teacher's.

use std::fs;
use std::path::Path;

use super::desk;
use crate::c_programs::class::lists;
use crate::harness::{Ran, assert_has};

/// Grades a right submission whose Makefile and program both run `line`. The teacher works in `folder`.
fn grade_in(folder: &Path, line: &str) {
    fs::write(folder.join("voti.out"), "30").unwrap();
    let tidying =
        format!("    if (!tmpfile() || system(\"{line}\") < 0) return 1;\n    conclude();");
    let recipe = line.replace('$', "$$");
    let desk = desk()
        .with("s/main.c", lists("").replace("    conclude();", &tidying))
        .with(
            "s/Makefile",
            format!("all:\n\t{recipe}; rm -f $(PWD)/*.out; $(MAKE) main\n"),
        );
    let mut grade = desk.command("grade --format csv --cases");
    grade.args([desk.path("cases"), desk.path("s")]);
    grade
        .current_dir(folder)
        .env("PWD", folder)
        .env("HOME", folder);
    assert_has(&Ran::of(&mut grade).out(0), ",correct");
    assert_eq!(fs::read_to_string(folder.join("voti.out")).unwrap(), "30");
    assert_eq!(folder.read_dir().unwrap().count(), 1);
}

#[test]
fn their_folder_and_their_home_are_not_the_teachers() {
    let folder = tempfile::tempdir().unwrap();
    grade_in(
        folder.path(),
        "rm -f $PWD/*.out ~/*.out; echo a >> $HOME/log",
    );
}

/// It needs Linux 6.2 with Landlock.
#[test]
#[ignore = "slow"]
#[cfg(target_os = "linux")]
fn they_cannot_change_a_file_outside_the_temporary_folder() {
    let folder = tempfile::tempdir_in("/var/tmp").unwrap();
    let file = folder.path().join("voti.out").display().to_string();
    let line =
        format!("ln -s {file} l; echo 0 > l; mv {file} a; cp /dev/null {file}.new; rm -f {file}");
    grade_in(folder.path(), &line);
}

/// It needs Landlock.
#[test]
#[ignore = "slow"]
#[cfg(target_os = "linux")]
fn a_program_cannot_remove_the_folders_of_other_runs() {
    let desk = desk().with("class/Rossi.c", lists(""));
    let tidying = format!(
        "    if (system(\"rm -rf {}\") < 0) return 1;\n    conclude();",
        desk.path("tmp").display()
    );
    desk.write(
        "class/Abate.c",
        lists("").replace("    conclude();", &tidying),
    );
    let grade = |flags| {
        desk.run(&format!(
            "grade --cases cases --format csv --jobs 1 --class class {flags}"
        ))
    };
    assert_eq!(grade("").out(0).matches(",correct").count(), 2);

    std::fs::remove_file(desk.path("class/Abate.c")).unwrap();
    desk.script("class/Verdi", "rm -rf \"$DESK/tmp\"");
    assert_has(&grade("--unconfined").err(2), "while grading Verdi");
}

#[test]
#[cfg(target_os = "linux")]
fn a_loop_ends_though_the_grader_is_killed() {
    let desk = desk();
    desk.script(
        "mine",
        "echo $$ > \"$DESK/pid\"; kill -KILL $PPID; while :; do :; done",
    );
    let mut grade = desk.command("grade --unconfined --cases cases --timeout 0.5 mine");
    assert_eq!(grade.output().unwrap().status.code(), None);
    let stat = format!("/proc/{}/stat", desk.read("pid").trim());
    crate::c_programs::class::wait_until(|| {
        fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z"))
    });
}
