//! What a running program uses, as Linux tells it. Elsewhere everything reads as 0.

use std::fs;
use std::time::Duration;

use rustix::process::Pid;

/// So that a program that forks without end cannot keep the watcher busy.
const MOST_PROCESSES: usize = 256;

#[derive(Default)]
pub struct Usage {
    /// Memory in use, not merely reserved: a cap on address space would fail every program built
    /// with a sanitizer.
    pub memory_bytes: u64,
    /// Time spent ready to run while other programs had the processors. It is not the program's.
    pub waited: Duration,
}

impl Usage {
    /// For a process and its descendants.
    pub fn of_tree(root: Pid) -> Self {
        let mut usage = Self::default();
        let mut unvisited = vec![root.as_raw_nonzero().to_string()];
        for _ in 0..MOST_PROCESSES {
            let Some(pid) = unvisited.pop() else { break };
            let read = |file: &str| fs::read_to_string(format!("/proc/{pid}/{file}")).unwrap_or_default();
            let resident_kib = read("status").split_once("VmRSS:").map_or(0, |(_, rest)| number(rest, 0));
            usage.memory_bytes += resident_kib << 10;
            usage.waited = usage.waited.max(Duration::from_nanos(number(&read("schedstat"), 1)));
            unvisited.extend(read(&format!("task/{pid}/children")).split_whitespace().map(str::to_owned));
        }
        usage
    }
}

fn number(text: &str, position: usize) -> u64 {
    text.split_whitespace().nth(position).and_then(|word| word.parse().ok()).unwrap_or(0)
}

/// Keeps an endless loop from filling the disk through a file of its own.
#[cfg(target_os = "linux")]
pub fn limit_file_size(process: Pid) {
    use rustix::process::{Resource, Rlimit, prlimit};
    let most = Some(crate::source::LARGEST_FILE as u64);
    // It fails if the program has ended already, or has a lower limit.
    prlimit(Some(process), Resource::Fsize, Rlimit { current: most, maximum: most }).ok();
}

#[cfg(not(target_os = "linux"))]
pub fn limit_file_size(_: Pid) {}
