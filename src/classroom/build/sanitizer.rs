//! The flags and options for a build with the address and undefined-behaviour sanitizers, and
//! whether they work on this machine.

use std::io;
use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use super::compiler;
use crate::classroom::system::{Access, Bounds, Ending, Start, Stdin, Stdout, scratch};
use crate::text::quote;

/// Makes `strcpy` and its like check the size of a struct's field, which the sanitizers cannot see.
/// It needs optimisation, and takes those calls out of the sanitizers' sight, so it is in another build.
pub const FORTIFY: &str = if cfg!(unix) {
    "-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2"
} else {
    ""
};
/// What glibc prints when such a check fails.
pub const FORTIFY_FAILED: &str = "*** buffer overflow detected ***";

/// The checks turned off are of things that the standard forbids but that harm on no machine, such as
/// `qsort(NULL, 0, …)`. Without optimisation, every access happens and has its own line.
const FLAGS: &str = "-O0 -g -fno-omit-frame-pointer -fno-common -fsanitize=address,undefined -fno-sanitize-recover=all \
    -fno-sanitize=nonnull-attribute,vla-bound,pointer-overflow,shift-base,return";
/// Each is used where the compiler has it. The first fills local variables. The second lets a generic list
/// call through a cast function pointer.
const OPTIONAL_FLAGS: [&str; 2] = ["-ftrivial-auto-var-init=pattern", "-fno-sanitize=function"];
/// With gcc's libraries linked in, each run starts a third sooner. clang does that unasked.
pub const LINKED_IN: &str = "-static-libasan -static-libubsan";
const OPTIONS: &str = "max_malloc_fill_size=16777216:malloc_fill_byte=190:detect_stack_use_after_return=1:\
    verify_asan_link_order=0:abort_on_error=0:detect_leaks=0:detect_odr_violation=0:allow_addr2line=1:color=never";
const PROBE_BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(5),
    memory_bytes: 1 << 30,
    output_bytes: 1 << 20,
};

/// The flags that work on this machine, or why none do.
static PROBED: OnceLock<Result<String, String>> = OnceLock::new();

pub fn working_flags() -> Option<&'static str> {
    PROBED
        .get_or_init(|| probe().unwrap_or_else(|error| Err(error.to_string())))
        .as_deref()
        .ok()
}

/// A note on the machine, if sanitizers were wanted and do not work on it.
pub fn why_none() -> Option<String> {
    let reason = PROBED.get()?.as_ref().err()?;
    Some(format!(
        "going on without sanitizers, so memory errors may pass unseen: {reason}"
    ))
}

fn probe() -> io::Result<Result<String, String>> {
    let scratch = scratch::folder_for_programs()?;
    let mut flags = FLAGS.to_owned();
    // Older sanitizers collide with where newer kernels put a position-independent program.
    if cfg!(target_os = "linux") {
        flags += " -no-pie";
    }
    for optional in OPTIONAL_FLAGS {
        let attempt = compiler::probe(
            "probe.c",
            &format!("-fsyntax-only {optional}"),
            scratch.path(),
        )?;
        if attempt.made.is_ok() {
            flags += &format!(" {optional}");
        }
    }
    if compiler::probe("probe.c", &flags, scratch.path())?
        .made
        .is_err()
    {
        return Ok(Err("this compiler has none".to_owned()));
    }

    let mut command = Command::new(scratch.path().join("probe.exe"));
    command.envs(environment(""));
    let start = Start {
        access: Access::Confined,
        folder: scratch.path(),
        scratch: scratch.path(),
        readable: &[],
        stdin: Stdin::Empty,
        stdout: Stdout::Pipe,
        bounds: PROBE_BOUNDS,
    };
    let finished = start.run(command)?;
    if finished.ending == Ending::Exited(0) {
        return Ok(Ok(flags));
    }
    let reason = match finished.stderr.lines().next() {
        Some(line) => quote(line.rsplit("==").next().unwrap_or(line)),
        None => finished.ending.to_string(),
    };
    Ok(Err(format!("they cannot start here ({reason})")))
}

/// A build command may have called its compiler by a path, and so without our flags.
pub fn is_in(executable: &Path) -> bool {
    std::fs::read(executable)
        .is_ok_and(|bytes| memchr::memmem::find(&bytes, b"__asan_init").is_some())
}

/// `more` are further options for the address sanitizer.
pub fn environment(more: &str) -> [(&'static str, String); 3] {
    [
        ("ASAN_OPTIONS", format!("{OPTIONS}:{more}")),
        ("UBSAN_OPTIONS", "color=never:print_stacktrace=1".to_owned()),
        ("LSAN_OPTIONS", String::new()),
    ]
}
