//! Watches one process group until its leader ends, and leaves none of it running.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::process::{
    Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, kill_process_group, setrlimit, waitid,
};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use super::usage::{Usage, limit_file_size};

/// How often time, memory and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(5);
const STDERR_KEPT: usize = 8 << 10;
/// However busy the machine, a program gets no more than this many times its limit by the clock.
const MOST_OVERTIME: u32 = 20;

static INTERRUPTION: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C and its like end the programs first, and let scratch folders be removed.
pub fn watch_for_interruption() -> io::Result<()> {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
        signal_hook::flag::register_usize(signal, Arc::clone(&INTERRUPTION), signal as usize)?;
    }
    // Programs inherit this. Dumping core is slow enough to turn a crash into a time-out.
    Ok(setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) })?)
}

/// The signal that asked this process to stop, if one has.
pub fn interruption() -> Option<i32> {
    Some(INTERRUPTION.load(Relaxed) as i32).filter(|&signal| signal != 0)
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub time: Duration,
    pub memory_bytes: u64,
    pub output_bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Signalled(i32),
    TimedOut(Duration),
    TooMuchOutput(usize),
    TooMuchMemory(u64),
    /// The system's error number.
    NotStarted(i32),
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Exited(code) => write!(f, "ended with exit code {code}"),
            Self::Signalled(signal) => match signal_hook::low_level::signal_name(signal) {
                Some(name) => write!(f, "crashed with {name} (signal {signal})"),
                None => write!(f, "crashed with signal {signal}"),
            },
            Self::TimedOut(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
            Self::TooMuchOutput(limit) => write!(f, "stopped at the output limit of {} MiB", limit >> 20),
            Self::TooMuchMemory(limit) => write!(f, "stopped at the memory cap of {} MiB", limit >> 20),
            Self::NotStarted(errno) => {
                write!(f, "could not be started: {}", io::Error::from_raw_os_error(errno))
            }
        }
    }
}

pub struct Finished {
    pub ending: Ending,
    pub elapsed: Duration,
    pub stdout: Vec<u8>,
    /// Only its start.
    pub stderr: Vec<u8>,
}

pub fn supervise(mut command: Command, bounds: Bounds) -> io::Result<Finished> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
    let started = Instant::now();
    let mut group = match command.spawn() {
        Ok(child) => Group(child),
        Err(error) => match Errno::from_io_error(&error) {
            // These are the program's fault. Any other is the machine's, and no verdict.
            Some(errno @ (Errno::NOEXEC | Errno::NOENT | Errno::ACCESS)) => {
                let ending = Ending::NotStarted(errno.raw_os_error());
                return Ok(Finished {
                    ending,
                    elapsed: Duration::ZERO,
                    stdout: Vec::new(),
                    stderr: Vec::new(),
                });
            }
            _ => return Err(error),
        },
    };
    limit_file_size(group.leader());
    let mut pipes = [
        Pipe::new(group.0.stdout.take().map(Into::into), bounds.output_bytes + 1),
        Pipe::new(group.0.stderr.take().map(Into::into), STDERR_KEPT),
    ];
    let stopped = watch(&group, &mut pipes, bounds, started)?;
    let elapsed = started.elapsed();
    let status = group.end()?;
    // Only what is already in the pipes: a child that left the group could hold them open for ever.
    for _ in 0..64 {
        if !read_ready(&mut pipes, Duration::ZERO)? {
            break;
        }
    }
    let [stdout, stderr] = pipes.map(|pipe| pipe.kept);
    let ending = match (stopped, status.signal()) {
        _ if stdout.len() > bounds.output_bytes => Ending::TooMuchOutput(bounds.output_bytes),
        (Some(ending), _) => ending,
        (None, Some(signal)) => Ending::Signalled(signal),
        (None, None) => Ending::Exited(status.code().unwrap_or(-1)),
    };
    Ok(Finished { ending, elapsed, stdout, stderr })
}

/// Returns when the leader has ended, or with the bound that it broke.
fn watch(
    group: &Group,
    pipes: &mut [Pipe; 2],
    bounds: Bounds,
    started: Instant,
) -> io::Result<Option<Ending>> {
    let mut next_look = TICK;
    let mut pause = Duration::from_micros(20);
    loop {
        if interruption().is_some() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let is_open = pipes.iter().any(|pipe| pipe.file.is_some());
        read_ready(pipes, if is_open { TICK } else { pause })?;
        if !is_open {
            // Pipes close a moment before the process is gone.
            pause = TICK.min(pause * 2);
        }
        if group.has_ended()? {
            return Ok(None);
        }
        if pipes[0].kept.len() > bounds.output_bytes {
            return Ok(Some(Ending::TooMuchOutput(bounds.output_bytes)));
        }
        let elapsed = started.elapsed();
        if elapsed >= next_look {
            next_look = elapsed + TICK;
            let usage = Usage::of_tree(group.leader());
            if usage.memory_bytes > bounds.memory_bytes {
                return Ok(Some(Ending::TooMuchMemory(bounds.memory_bytes)));
            }
            if elapsed.saturating_sub(usage.waited) > bounds.time || elapsed / MOST_OVERTIME > bounds.time {
                return Ok(Some(Ending::TimedOut(bounds.time)));
            }
        }
    }
}

/// A child that leads its own process group. Dropping it ends the group.
struct Group(Child);

impl Group {
    fn leader(&self) -> Pid {
        Pid::from_child(&self.0)
    }

    /// The leader is not reaped, so that its id cannot pass to a stranger before the group is ended.
    fn has_ended(&self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(self.leader()), options)?.is_some())
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        // This fails once the leader has been reaped, and the group has then been ended already.
        if self.has_ended().is_ok() {
            kill_process_group(self.leader(), Signal::KILL).ok();
            // In case the leader has left its own group.
            self.0.kill().ok();
        }
        self.0.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end().ok();
    }
}

struct Pipe {
    /// `None` once it has closed.
    file: Option<File>,
    kept: Vec<u8>,
    most: usize,
}

impl Pipe {
    fn new(end: Option<OwnedFd>, most: usize) -> Self {
        Self { file: end.map(File::from), kept: Vec::new(), most }
    }
}

/// Waits at most `patience` for output, and reads what has come. Returns whether any had.
fn read_ready(pipes: &mut [Pipe; 2], patience: Duration) -> io::Result<bool> {
    let mut polled: Vec<PollFd> =
        pipes.iter().flat_map(|pipe| &pipe.file).map(|file| PollFd::new(file, PollFlags::IN)).collect();
    match poll(&mut polled, patience.try_into().ok().as_ref()) {
        Err(Errno::INTR) => return Ok(true),
        result => result?,
    };
    let ready: Vec<bool> = polled.iter().map(|it| !it.revents().is_empty()).collect();
    let mut buffer = [0; 64 << 10];
    let open = pipes.iter_mut().filter(|pipe| pipe.file.is_some());
    for (pipe, _) in open.zip(&ready).filter(|(_, is_ready)| **is_ready) {
        match pipe.file.as_mut().map_or(Ok(0), |file| file.read(&mut buffer))? {
            0 => pipe.file = None,
            length => pipe.kept.extend(&buffer[..length.min(pipe.most - pipe.kept.len())]),
        }
    }
    Ok(ready.contains(&true))
}
