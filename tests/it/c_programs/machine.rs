//! A verdict depends on the program alone, and the machine's faults are exit code 2.

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, Ran, assert_has};

const GRADE: &str = "finanziamenti grade --unconfined --cases cases --format csv";
const CORRECT: &str = "name,passed,total,a\nmine,1,1,correct\n";

fn desk() -> Desk {
    Desk::with_solution().with("cases/a.txt", ASSIGNMENT)
}

#[test]
fn the_stack_is_8_mib_whatever_the_graders_limit() {
    let desk = desk();
    desk.script(
        "mine",
        "ulimit -s > \"$DESK/stack\"; exec \"$SOLUTION\" \"$1\"",
    );
    for (limit, flags, stack) in [
        ("1024", "", "8192\n"),
        ("20000", "", "8192\n"),
        ("1024", "--stack 32", "32768\n"),
    ] {
        assert_eq!(
            desk.shell(&format!("ulimit -Ss {limit}; {GRADE} {flags} mine"))
                .out(0),
            CORRECT
        );
        assert_eq!(desk.read("stack"), stack);
    }
    // Only a privileged user can raise a hard limit.
    let ran = desk.shell(&format!("ulimit -s 1024; {GRADE} mine"));
    assert!(
        (ran.code, desk.read("stack")) == (0, "8192\n".to_owned())
            || (ran.code == 2 && ran.stderr.contains("hard limit")),
        "{ran:?}"
    );
}

#[test]
fn time_while_the_grader_is_stopped_is_not_the_programs() {
    let desk = desk();
    desk.script(
        "mine",
        "kill -STOP $PPID; touch \"$DESK/stopped\"; head -c 999999 /dev/zero >&2; exec \"$SOLUTION\" \"$1\"",
    );
    let script = format!(
        "{GRADE} --timeout 1 mine & until [ -e stopped ]; do sleep 0.1; done; sleep 1.5; kill -CONT $!; wait $!"
    );
    assert_eq!(desk.shell(&script).out(0), CORRECT);
}

#[cfg(target_os = "linux")]
#[test]
fn a_second_threads_wait_for_a_processor_is_not_counted() {
    let worker = "#include <pthread.h>\n#include <time.h>\n#undef main
        static void *work(void *unused) { while (clock() < CLOCKS_PER_SEC / 4) continue; return unused; }
        int main(int argc, char **argv) {
            pthread_t thread;
            pthread_create(&thread, NULL, work, NULL), pthread_join(thread, NULL);
            return solve(argc, argv);
        }";
    let desk = desk().with(
        "mine.c",
        format!("#define main solve\n{}{worker}", lists("")),
    );
    let script = format!(
        "cc -w -o mine mine.c -pthread; taskset -cp $(taskset -cp $$ | sed 's/.*[ ,-]//') $$ > /dev/null
        for n in 1 2 3 4 5 6; do timeout 30 sh -c 'while :; do :; done' & busy=\"$busy $!\"; done
        {GRADE} --timeout 1 mine; kill $busy"
    );
    assert_eq!(desk.shell(&script).out(0), CORRECT);
}

#[cfg(target_os = "linux")]
#[test]
fn inherited_signals_and_core_dumps_change_nothing() {
    let desk = desk();
    desk.script(
        "mine",
        "grep core /proc/self/limits > \"$DESK/core\"; exec \"$SOLUTION\" \"$1\"",
    );
    assert_eq!(
        desk.shell(&format!("env --ignore-signal=CHLD {GRADE} mine"))
            .out(0),
        CORRECT
    );
    // A limit of 1 byte is the one that stops a dump to a pipe.
    let may_dump = desk.shell("ulimit -Hc").out(0) != "0\n";
    assert_eq!(
        desk.read("core").split_whitespace().nth(4),
        Some(if may_dump { "1" } else { "0" })
    );

    desk.script(
        "mine",
        "kill -HUP $PPID; sleep 0.2; exec \"$SOLUTION\" \"$1\"",
    );
    assert_eq!(desk.shell(&format!("nohup {GRADE} mine")).out(0), CORRECT);
    let mut grader = desk.program("env");
    let status = grader
        .args([
            "--default-signal=HUP",
            crate::harness::BINARY,
            "grade",
            "--unconfined",
            "mine",
        ])
        .status()
        .unwrap();
    assert_eq!(
        std::os::unix::process::ExitStatusExt::signal(&status),
        Some(1)
    );
    crate::c_programs::class::wait_until(|| desk.path("tmp").read_dir().unwrap().count() == 0);
}

#[test]
fn a_missing_or_broken_tool_fails_no_student() {
    let desk = desk().with("mine/main.c", lists(""));
    desk.script(
        "broken",
        "echo 'fatal error: stdio.h: No such file or directory' >&2; exit 1",
    );
    let grade = |variable, value| {
        Ran::of(
            desk.command("grade --unconfined --cases cases mine")
                .env_remove("CC")
                .env(variable, value),
        )
        .err(2)
    };
    assert_has(&grade("PATH", "/nowhere"), "no C compiler was found");
    assert_has(
        &grade("CC", "./broken"),
        "cannot build even an empty program",
    );
    desk.script(
        "c-only",
        "case \"$*\" in *c++*|*.cpp*) echo \"cannot execute 'cc1plus'\" >&2; exit 1;; esac; exec cc \"$@\"",
    );
    desk.write("cpp/main.cpp", "int main() {}");
    assert_has(
        &Ran::of(
            desk.command("grade --unconfined --cases cases cpp")
                .env("CC", "./c-only"),
        )
        .err(2),
        "install g++",
    );
    assert_has(
        &grade("TMPDIR", "/nowhere"),
        "the temporary folder /nowhere",
    );
    assert_has(
        &desk
            .run("grade --unconfined --cases cases --build nosuchmake mine")
            .err(2),
        "`nosuchmake`, which is not installed",
    );
}

/// It needs the right to mount in a namespace of its own.
#[test]
#[ignore = "slow"]
fn a_noexec_temporary_folder_fails_no_student() {
    let desk = desk().with("mine/main.c", lists(""));
    let script = format!(
        "unshare --map-root-user --mount sh -c 'mount -t tmpfs -o noexec none tmp && {GRADE} mine'"
    );
    assert_has(&desk.shell(&script).err(2), "noexec");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow"]
fn grade_stops_where_nothing_can_be_confined() {
    // It starts a command as on a kernel without Landlock, whose first call has the number 444.
    let launcher = "#include <errno.h>\n#include <linux/filter.h>\n#include <linux/seccomp.h>
        #include <sys/prctl.h>\n#include <unistd.h>
        int main(int argc, char **argv) {
            struct sock_filter filter[] = {
                BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 444, 0, 1),
                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
            };
            struct sock_fprog program = {4, filter};
            prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
            prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
            return execvp(argv[1], argv + 1);
        }";
    let desk = desk().with("launcher.c", launcher);
    desk.shell("cc -o no-landlock launcher.c").out(0);
    desk.write("mine.c", lists(""));
    let run = |command: &str| desk.shell(&format!("./no-landlock {command}"));
    let told = run("finanziamenti grade --cases cases mine.c").err(2);
    assert_has(&told, "Use Linux or WSL 2");
    assert_has(&told, "--unconfined");
    assert_has(&run(&format!("{GRADE} mine.c")).out(0), ",correct");
    assert_has(
        &run("finanziamenti stress --no-sanitize --from cases/a.txt mine.c").err(0),
        "passed",
    );
}
