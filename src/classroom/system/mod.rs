//! Processes and scratch folders. `unix.rs` and `windows.rs` define the same names, each for its system.

pub mod confinement;
#[cfg(target_os = "linux")]
mod linux;
pub mod named;
mod process;
#[cfg(unix)]
mod procfs;
pub mod scratch;
#[cfg(unix)]
mod spawn;
mod start;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

pub use process::{Bounds, Ending, Finished};
pub use start::{Start, variables_for_builds, with_retries};
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

static INTERRUPTION: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// The signal that asked this process to stop, if one has.
pub fn interruption() -> Option<i32> {
    match INTERRUPTION.load(Relaxed) {
        0 => None,
        signal => Some(signal as i32),
    }
}

/// From now on the signal ends the programs first, and lets scratch folders be removed.
fn stop_gently_on(signal: i32) -> std::io::Result<()> {
    signal_hook::flag::register_usize(signal, Arc::clone(&INTERRUPTION), signal as usize)?;
    Ok(())
}

/// What a process gets of the user's variables and files.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Access {
    /// It has few of the variables, and on Linux only the files that it is granted.
    #[default]
    Confined,
    AsTheUser,
}

/// The files and folders that a confined process may use.
pub struct Grants {
    pub readable: Vec<PathBuf>,
    pub writable: Vec<PathBuf>,
}

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Errors,
}

pub enum Stdin {
    Empty,
    /// It stays open, and nothing comes.
    Silent,
    File(std::fs::File),
}

/// Where a program's standard output goes. C holds text back on its way to a pipe, and loses it in a crash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stdout {
    Pipe,
    /// A pipe all the same where the system gives no terminal.
    Terminal,
}

/// What a program and its children use. What the system does not tell reads as 0.
#[derive(Default)]
pub struct Usage {
    /// Memory in use, not merely reserved: a cap on address space would fail every program built
    /// with a sanitizer.
    pub memory_bytes: u64,
    pub processor_time: Duration,
    /// Threads that run, or wait only for a processor or a disk.
    pub ready_threads: u32,
    pub is_dumping_core: bool,
}
