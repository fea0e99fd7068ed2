//! Linux's Landlock keeps a process from writing outside its own folders.

use std::io;
use std::path::PathBuf;

use landlock::{
    ABI, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError, RulesetStatus,
    path_beneath_rules,
};

const DEVICES: [&str; 7] = [
    "/dev/null",
    "/dev/zero",
    "/dev/full",
    "/dev/random",
    "/dev/urandom",
    "/dev/tty",
    "/dev/pts",
];

/// A restriction holds for the thread that asks and for its children, so `spawn` gets a thread of its own.
pub fn confined<T: Send>(
    own_folders: &[PathBuf],
    spawn: impl FnOnce() -> io::Result<T> + Send,
) -> io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, || {
            // Where the kernel lacks Landlock or forbids it, the work goes on without.
            restrict_this_thread(own_folders).ok();
            spawn()
        })?;
        match thread.join() {
            Ok(spawned) => spawned,
            Err(panic) => std::panic::resume_unwind(panic),
        }
    })
}

/// A new kernel may have Landlock switched off, so it is tried.
pub fn is_enforced() -> bool {
    let Ok(trial) = std::thread::Builder::new().spawn(|| restrict_this_thread(&[])) else {
        // With no thread, `confined` starts nothing.
        return true;
    };
    let Ok(Ok(status)) = trial.join() else {
        return false;
    };
    status != RulesetStatus::NotEnforced
}

fn restrict_this_thread(own_folders: &[PathBuf]) -> Result<RulesetStatus, RulesetError> {
    // The first version that also stops a file from being truncated.
    let writing = AccessFs::from_write(ABI::V3);
    // glibc's `tmpfile` writes in `/tmp`, whatever `TMPDIR` says. Other runs may have their folders there,
    // and nothing is then removed from it.
    let mut in_tmp = writing;
    if std::env::temp_dir()
        .canonicalize()
        .is_ok_and(|folder| folder.starts_with("/tmp"))
    {
        in_tmp.remove(AccessFs::RemoveFile | AccessFs::RemoveDir | AccessFs::Refer);
    }
    let ruleset = Ruleset::default().handle_access(writing)?.create()?;
    let ruleset = ruleset.add_rules(path_beneath_rules(own_folders, writing))?;
    let ruleset = ruleset.add_rules(path_beneath_rules(DEVICES, writing))?;
    let ruleset = ruleset.add_rules(path_beneath_rules(["/tmp"], in_tmp))?;
    Ok(ruleset.restrict_self()?.ruleset)
}
