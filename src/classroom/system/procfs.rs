//! What a running program uses, as Linux tells it in `/proc/PID/stat`.

use std::fs;
use std::time::Duration;

use rustix::param::{clock_ticks_per_second, page_size};
use rustix::process::Pid;

use super::Usage;

/// So that a program that forks without end cannot keep the watcher busy.
const MOST_VISITS: usize = 256;
/// The kernel's `PF_DUMPCORE`.
const DUMPING_CORE: u64 = 0x200;

// Fields, numbered as in proc_pid_stat(5).
const STATE: usize = 3;
const FLAGS: usize = 9;
const OWN_AND_CHILDRENS_TIMES: [usize; 4] = [14, 15, 16, 17];
const THREADS: usize = 20;
const RESIDENT_PAGES: usize = 24;

/// Adds up the usage of a process and its descendants.
pub fn usage_of_tree(root: Pid) -> Usage {
    let mut usage = Usage::default();
    let mut unvisited = vec![root.as_raw_pid().to_string()];
    let mut visits = 0;
    while let Some(pid) = unvisited.pop()
        && visits < MOST_VISITS
    {
        let process = Stat::read(&format!("/proc/{pid}"));
        let mut ticks = 0;
        for field in OWN_AND_CHILDRENS_TIMES {
            ticks += process.number(field);
        }
        let milliseconds = ticks * 1000 / clock_ticks_per_second().max(1);
        usage.processor_time += Duration::from_millis(milliseconds);
        usage.memory_bytes += process.number(RESIDENT_PAGES) * page_size() as u64;

        let mut threads = vec![pid.clone()];
        if process.number(THREADS) > 1 {
            threads = threads_of(&pid);
        }
        for id in threads {
            let folder = format!("/proc/{pid}/task/{id}");
            let thread = if id == pid {
                &process
            } else {
                &Stat::read(&folder)
            };
            if matches!(thread.field(STATE), Some("R" | "D")) {
                usage.ready_threads += 1;
            }
            let is_root = visits == 0;
            if is_root && thread.number(FLAGS) & DUMPING_CORE != 0 {
                usage.is_dumping_core = true;
            }
            let children = fs::read_to_string(folder + "/children").unwrap_or_default();
            unvisited.extend(children.split_whitespace().map(str::to_owned));
        }
        visits += 1;
    }
    usage
}

fn threads_of(pid: &str) -> Vec<String> {
    let mut threads = Vec::new();
    if let Ok(entries) = fs::read_dir(format!("/proc/{pid}/task")) {
        for entry in entries.flatten().take(MOST_VISITS) {
            threads.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    threads
}

struct Stat(Vec<u8>);

impl Stat {
    fn read(folder: &str) -> Self {
        Self(fs::read(format!("{folder}/stat")).unwrap_or_default())
    }

    /// The fields follow the program's name, which is in brackets and may hold anything.
    fn field(&self, number: usize) -> Option<&str> {
        let after_name = self.0.rsplit(|&byte| byte == b')').next()?;
        let mut fields = str::from_utf8(after_name).ok()?.split_whitespace();
        fields.nth(number - STATE)
    }

    fn number(&self, field: usize) -> u64 {
        self.field(field)
            .and_then(|word| word.parse().ok())
            .unwrap_or(0)
    }
}
