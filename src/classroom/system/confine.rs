//! Linux's Landlock keeps a process from writing outside the temporary folders.

use std::io;
use std::path::PathBuf;

use landlock::{
    ABI, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError, path_beneath_rules,
};

/// glibc's `tmpfile` writes in `/tmp`, whatever `TMPDIR` says.
const WRITABLE: [&str; 8] = [
    "/tmp",
    "/dev/null",
    "/dev/zero",
    "/dev/full",
    "/dev/random",
    "/dev/urandom",
    "/dev/tty",
    "/dev/pts",
];

/// A restriction holds for the thread that asks and for its children, so `spawn` gets a thread of its own.
pub fn confined<T: Send>(spawn: impl FnOnce() -> io::Result<T> + Send) -> io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, || {
            // Where the kernel lacks Landlock or forbids it, the work goes on without.
            restrict_this_thread().ok();
            spawn()
        })?;
        match thread.join() {
            Ok(spawned) => spawned,
            Err(panic) => std::panic::resume_unwind(panic),
        }
    })
}

fn restrict_this_thread() -> Result<(), RulesetError> {
    // The first version that also stops a file from being truncated.
    let writing = AccessFs::from_write(ABI::V3);
    let mut places = WRITABLE.map(PathBuf::from).to_vec();
    // Every scratch folder lies in this one.
    places.push(std::env::temp_dir());
    let ruleset = Ruleset::default().handle_access(writing)?.create()?;
    let ruleset = ruleset.add_rules(path_beneath_rules(places, writing))?;
    ruleset.restrict_self()?;
    Ok(())
}
