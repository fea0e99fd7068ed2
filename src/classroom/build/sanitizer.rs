//! The flags and options for a build with the address and undefined-behaviour sanitizers, and
//! whether they work on this machine.

use std::io;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::process::{Bounds, Ending, supervise};
use super::{compiler, scratch};
use crate::text::quote;

/// The checks turned off are of things that the standard forbids but that harm on no machine, such as
/// `qsort(NULL, 0, …)`. Without optimisation, every access happens and has its own line.
const FLAGS: &str = "-O0 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all \
    -fno-sanitize=nonnull-attribute,vla-bound,pointer-overflow,shift-base";
/// Fills local variables. gcc has it from version 12.
const FILL_THE_STACK: &str = "-ftrivial-auto-var-init=pattern";
const OPTIONS: &str = "max_malloc_fill_size=16777216:malloc_fill_byte=190:detect_stack_use_after_return=1:\
    verify_asan_link_order=0:abort_on_error=0:color=never";
const PROBE: &str = "#include <stdlib.h>\nint main(void) { free(malloc(1)); return 0; }\n";
const PROBE_BOUNDS: Bounds =
    Bounds { time: Duration::from_secs(5), memory_bytes: 1 << 30, output_bytes: 1 << 20 };

/// The flags that work here, or why none do.
pub fn working_flags() -> io::Result<Result<Vec<String>, String>> {
    let scratch = scratch::folder_for_programs()?;
    std::fs::write(scratch.path().join("probe.c"), PROBE)?;
    // Older sanitizers collide with where newer kernels put a position-independent program.
    let fixed_address = cfg!(target_os = "linux").then_some("-no-pie");
    for filling in [Some(FILL_THE_STACK), None] {
        let flags: Vec<String> =
            FLAGS.split(' ').chain(fixed_address).chain(filling).map(str::to_owned).collect();
        let arguments = [&flags[..], &["-o", "probe.exe", "probe.c"].map(str::to_owned)].concat();
        if compiler::compile(&arguments, scratch.path())?.ending != Ending::Exited(0) {
            continue;
        }
        let mut command = Command::new(scratch.path().join("probe.exe"));
        command.envs(environment(false));
        let finished = supervise(command, Stdio::null(), PROBE_BOUNDS)?;
        let said = finished.stderr.lines().next().map(|line| line.rsplit("==").next().unwrap_or(line));
        return Ok(match finished.ending {
            Ending::Exited(0) => Ok(flags),
            ending => Err(format!("they cannot start here ({})", said.map_or(ending.to_string(), quote))),
        });
    }
    Ok(Err("this compiler has none".to_owned()))
}

/// A build command may have called its compiler by a path, and so without our flags.
pub fn is_in(executable: &std::path::Path) -> bool {
    std::fs::read(executable).is_ok_and(|bytes| memchr::memmem::find(&bytes, b"__asan_init").is_some())
}

/// A leak check ends the program before its output is flushed, so it gets a run of its own.
pub fn environment(finds_leaks: bool) -> [(&'static str, String); 3] {
    let address = format!("{OPTIONS}:detect_leaks={}", u8::from(finds_leaks));
    [("ASAN_OPTIONS", address), ("UBSAN_OPTIONS", "color=never".to_owned()), ("LSAN_OPTIONS", String::new())]
}
