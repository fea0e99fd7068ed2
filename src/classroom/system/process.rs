//! Watches a program until it ends or breaks a bound, and leaves none of its children running.

use std::fmt;
use std::io;
use std::process::Command;
use std::time::{Duration, Instant};

use super::{
    Grants, Group, Stdin, Stdout, Stream, Usage, crash_name, interruption,
    is_out_of_processor_time, is_programs_fault,
};

/// How often time, memory and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(5);
/// A longer gap between two looks means that we were stopped or starved, and were not reading.
const LONGEST_GAP: Duration = Duration::from_millis(50);
/// This is enough for a sanitizer's longest report.
const STDERR_KEPT: usize = 128 << 10;
/// However busy the machine, a program gets no more than this many times its limit by the clock.
const MOST_OVERTIME: u32 = 20;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub time: Duration,
    pub memory_bytes: u64,
    pub output_bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    /// The number is the signal, or on Windows the exception.
    Crashed(i32),
    TimedOut(Duration),
    TooMuchOutput(usize),
    TooMuchMemory(u64),
    /// It left files, and the temporary folder had no room.
    FilledTheDisk,
    /// The system's error number.
    NotStarted(i32),
}

impl Ending {
    /// Whether the program ran and ended by itself.
    pub fn is_its_own(self) -> bool {
        matches!(self, Self::Exited(_) | Self::Crashed(_))
    }

    pub fn is_timeout(self) -> bool {
        matches!(self, Self::TimedOut(_))
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Exited(code) => write!(f, "ended with exit code {code}"),
            Self::Crashed(code) => write!(f, "crashed with {}", crash_name(code)),
            Self::TimedOut(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
            Self::TooMuchOutput(limit) => {
                write!(f, "stopped at the output limit of {} MiB", limit >> 20)
            }
            Self::TooMuchMemory(limit) => {
                write!(f, "stopped at the memory cap of {} MiB", limit >> 20)
            }
            Self::FilledTheDisk => f.write_str("filled the temporary folder with its files"),
            Self::NotStarted(errno) => {
                write!(
                    f,
                    "could not be started: {}",
                    io::Error::from_raw_os_error(errno)
                )
            }
        }
    }
}

pub struct Finished {
    pub ending: Ending,
    pub elapsed: Duration,
    /// The time that counts against its limit, which does not depend on how busy the machine is.
    pub own_time: Duration,
    pub stdout: Vec<u8>,
    /// Only the end of stderr is kept.
    pub stderr: String,
    /// The names of what it wrote in its folder, if whoever started it looks for that.
    pub files_left: Vec<String>,
}

pub(super) fn supervise(
    command: Command,
    grants: Option<Grants>,
    stdin: Stdin,
    stdout: Stdout,
    bounds: Bounds,
) -> io::Result<Finished> {
    let started = Instant::now();
    let mut capture = Capture {
        most_output: bounds.output_bytes,
        stdout: Vec::new(),
        stderr: Vec::new(),
    };
    let mut group = match Group::spawn(command, grants, stdin, stdout, bounds.time) {
        Ok(group) => group,
        Err(error) if is_programs_fault(&error) => {
            let errno = error.raw_os_error().unwrap_or(NO_SUCH_FILE);
            return Ok(capture.finish(Ending::NotStarted(errno), Duration::ZERO, Duration::ZERO));
        }
        Err(error) => return Err(error),
    };
    let mut clock = OwnTime::start();
    let stopped = watch(&mut group, &mut capture, &mut clock, bounds)?;
    let elapsed = started.elapsed();
    let exit = group.end()?;
    group.read_rest(|stream, bytes| capture.keep(stream, bytes))?;
    let ending = if capture.is_overflowing() {
        Ending::TooMuchOutput(bounds.output_bytes)
    } else if is_out_of_processor_time(exit) {
        Ending::TimedOut(bounds.time)
    } else {
        stopped.unwrap_or(exit)
    };
    Ok(capture.finish(ending, elapsed, clock.used))
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end().ok();
    }
}

/// This error has the same number on every system.
const NO_SUCH_FILE: i32 = 2;

/// Returns when the program has ended, or with the bound that it broke.
fn watch(
    group: &mut Group,
    capture: &mut Capture,
    clock: &mut OwnTime,
    bounds: Bounds,
) -> io::Result<Option<Ending>> {
    let mut pause = Duration::from_micros(20);
    loop {
        if interruption().is_some() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let is_open = group.has_open_pipes();
        let patience = if is_open { TICK } else { pause };
        group.read(patience, |stream, bytes| capture.keep(stream, bytes))?;
        if !is_open {
            // Pipes close a moment before the process is gone.
            pause = TICK.min(pause * 2);
        }
        if clock.last_look.elapsed() >= TICK {
            let usage = group.usage();
            if usage.is_dumping_core {
                // Ending it now cuts the dump short, and keeps the signal.
                return Ok(None);
            }
            if usage.memory_bytes > bounds.memory_bytes {
                return Ok(Some(Ending::TooMuchMemory(bounds.memory_bytes)));
            }
            clock.advance(&usage);
            if clock.used > bounds.time || clock.watched / MOST_OVERTIME > bounds.time {
                return Ok(Some(Ending::TimedOut(bounds.time)));
            }
        }
        if capture.is_overflowing() || group.has_ended()? {
            return Ok(None);
        }
    }
}

/// How long the program would have taken with a processor for each of its threads: its time at work
/// and asleep, but not its time in the queue.
struct OwnTime {
    last_look: Instant,
    processor_time: Duration,
    used: Duration,
    /// The time by the clock, less the gaps in which we were stopped.
    watched: Duration,
}

impl OwnTime {
    fn start() -> Self {
        let zero = Duration::ZERO;
        Self {
            last_look: Instant::now(),
            processor_time: zero,
            used: zero,
            watched: zero,
        }
    }

    fn advance(&mut self, usage: &Usage) {
        let now = Instant::now();
        let interval = (now - self.last_look).min(LONGEST_GAP);
        self.last_look = now;
        let worked = usage.processor_time.saturating_sub(self.processor_time);
        self.processor_time += worked;
        self.watched += interval;
        if usage.ready_threads > 0 {
            self.used += worked / usage.ready_threads;
        } else {
            // It is asleep, or the system does not tell.
            self.used += worked.max(interval);
        }
    }
}

struct Capture {
    most_output: usize,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
}

impl Capture {
    fn keep(&mut self, stream: Stream, bytes: &[u8]) {
        match stream {
            Stream::Output if self.is_overflowing() => {}
            Stream::Output => self.stdout.extend(bytes),
            Stream::Errors => {
                if self.stderr.len() > 2 * STDERR_KEPT {
                    self.stderr.drain(..self.stderr.len() - STDERR_KEPT);
                }
                self.stderr.extend(bytes);
            }
        }
    }

    fn is_overflowing(&self) -> bool {
        self.stdout.len() > self.most_output
    }

    fn finish(self, ending: Ending, elapsed: Duration, own_time: Duration) -> Finished {
        let stderr = String::from_utf8_lossy(&self.stderr).into_owned();
        Finished {
            ending,
            elapsed,
            own_time,
            files_left: Vec::new(),
            stdout: self.stdout,
            stderr,
        }
    }
}
