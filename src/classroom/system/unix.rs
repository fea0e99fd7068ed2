//! Linux and macOS: a process group for each program, and limits that it inherits.

use std::fs;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::process::{
    Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, WaitOptions, getrlimit, kill_process,
    kill_process_group, setrlimit, waitid, waitpid,
};
use rustix::{pty, termios};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};

use super::spawn::{Streams, spawn};
use super::{Ending, Grants, Stdin, Stdout, Stream, Usage, procfs, stop_gently_on};
use crate::text::LARGEST_FILE;

const IS_LINUX: bool = cfg!(target_os = "linux");

/// Makes this process fit to run programs, whatever it inherited.
pub fn get_ready(stack_bytes: u64) -> io::Result<()> {
    // While SIGCHLD is ignored the kernel discards exit codes. Any handler ends that.
    signal_hook::flag::register(SIGCHLD, std::sync::Arc::default())?;
    // A child inherits what `nohup` did to us, so one that survives its own SIGHUP shows it.
    let is_hangup_ignored = shell("kill -HUP $$")
        .status()
        .is_ok_and(|status| status.success());
    for signal in [SIGINT, SIGTERM, SIGQUIT] {
        stop_gently_on(signal)?;
    }
    if !is_hangup_ignored {
        stop_gently_on(SIGHUP)?;
    }

    // Linux pipes a dump to its handler even under a limit of 0, but never under a limit of 1.
    if setrlimit(Resource::Core, fixed_limit(1)).is_err() {
        setrlimit(Resource::Core, fixed_limit(0))?;
    }
    limit_the_stack(stack_bytes)
}

fn fixed_limit(bytes: u64) -> Rlimit {
    Rlimit {
        current: Some(bytes),
        maximum: Some(bytes),
    }
}

fn limit_the_stack(wanted: u64) -> io::Result<()> {
    let highest = getrlimit(Resource::Stack).maximum;
    let mut bytes = wanted;
    // macOS keeps a page or so of the usual 8 MiB for itself.
    if let Some(highest) = highest
        && highest < wanted
        && wanted - highest <= 64 << 10
    {
        bytes = highest;
    }
    let limit = Rlimit {
        current: Some(bytes),
        maximum: highest.map(|highest| highest.max(bytes)),
    };
    if setrlimit(Resource::Stack, limit).is_ok() {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "programs cannot have {} MiB of stack, as the hard limit here is {} KiB; \
         use a shell with a higher `ulimit -Hs`, or a lower --stack",
        wanted >> 20,
        highest.unwrap_or(u64::MAX) >> 10
    )))
}

pub fn shell(script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    command
}

/// Whether `shell` may have ended so because it did not find a command.
pub fn may_lack_a_command(ending: Ending) -> bool {
    ending == Ending::Exited(127)
}

/// Whether `shell`, started in `folder`, knows this command.
pub fn has_command(name: &str, folder: &Path) -> io::Result<bool> {
    let mut search = shell(&format!("command -v {name}"));
    Ok(search.current_dir(folder).output()?.status.success())
}

/// The stack is a limit of the process here, and no matter for the linker.
pub fn linker_flags(_stack_bytes: u64) -> Vec<String> {
    vec!["-lm".to_owned()]
}

pub fn is_executable(path: &Path) -> bool {
    path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok()
}

pub fn make_executable(path: &Path) -> io::Result<()> {
    fs::set_permissions(path, fs::Permissions::from_mode(0o755))
}

/// Whether a file that starts so is a compiled program for this system.
pub fn is_native(start: &[u8]) -> bool {
    if IS_LINUX {
        return start.starts_with(b"\x7fELF");
    }
    matches!(
        start,
        [0xcf, 0xfa, 0xed, 0xfe, ..] | [0xca, 0xfe, 0xba, 0xbe, ..]
    )
}

/// Whether a failure to start is the program's fault. Any other is the machine's.
pub fn is_programs_fault(error: &io::Error) -> bool {
    matches!(
        Errno::from_io_error(error),
        Some(Errno::NOEXEC | Errno::NOENT | Errno::ACCESS)
    )
}

pub fn crash_name(signal: i32) -> String {
    match signal_hook::low_level::signal_name(signal) {
        Some(name) => format!("{name} (signal {signal})"),
        None => format!("signal {signal}"),
    }
}

/// Returns the end to read, and then the end to write.
fn pipe() -> io::Result<(OwnedFd, OwnedFd)> {
    let (reader, writer) = io::pipe()?;
    Ok((reader.into(), writer.into()))
}

/// Returns our end of a new terminal, and then the program's.
fn terminal(grants: Option<&mut Grants>) -> io::Result<(OwnedFd, OwnedFd)> {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let ours = rustix::fs::open("/dev/ptmx", flags, Mode::empty())?;
    pty::grantpt(&ours)?;
    pty::unlockpt(&ours)?;
    let name = pty::ptsname(&ours, Vec::new())?;
    let theirs = rustix::fs::open(&name, flags, Mode::empty())?;
    // A program may open it again, as `/dev/stdout`.
    if let Some(grants) = grants {
        grants
            .writable
            .push(name.to_string_lossy().into_owned().into());
    }
    let mut settings = termios::tcgetattr(&theirs)?;
    settings.make_raw();
    termios::tcsetattr(&theirs, termios::OptionalActions::Now, &settings)?;
    Ok((ours, theirs))
}

/// A child that leads its own process group. Dropping it ends the group.
pub struct Group {
    leader: Pid,
    ending: Option<Ending>,
    /// While we hold this end, a silent standard input stays open.
    _keyboard: Option<OwnedFd>,
    /// The pipes that are still open.
    pipes: Vec<Pipe>,
}

struct Pipe {
    stream: Stream,
    end: OwnedFd,
}

/// If we are killed outright, the system still ends a loop, a little after we would have.
fn limit_of_processor_time(time: Duration) -> Rlimit {
    let seconds = time.as_secs().saturating_add(2);
    Rlimit {
        current: Some(seconds),
        maximum: Some(seconds.saturating_add(1)),
    }
}

/// Several threads can reach that limit before ours.
pub fn is_out_of_processor_time(ending: Ending) -> bool {
    ending == Ending::Crashed(SIGXCPU)
}

/// The new process confines itself. If a thread of ours did that for it, the program could signal and trace that thread.
fn spawn_restricted(
    command: &mut Command,
    streams: &Streams,
    grants: Option<&Grants>,
    time: Duration,
) -> io::Result<Pid> {
    #[cfg(target_os = "linux")]
    let restrictions = &grants.map(super::linux::Restrictions::new).transpose()?;
    #[cfg(not(target_os = "linux"))]
    let _ = grants;
    let restrict_itself = move || {
        // A lower limit that the user has set stays. The second keeps a loop from filling the disk.
        setrlimit(Resource::Cpu, limit_of_processor_time(time)).ok();
        setrlimit(Resource::Fsize, fixed_limit(LARGEST_FILE as u64)).ok();
        #[cfg(target_os = "linux")]
        if let Some(restrictions) = restrictions {
            restrictions.apply()?;
        }
        Ok(())
    };
    // Another thread's new child may still hold a file that we have just written, so a busy one is waited for.
    for _ in 0..200 {
        match spawn(command, streams, restrict_itself) {
            Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => {
                std::thread::sleep(Duration::from_millis(10));
            }
            result => return result,
        }
    }
    Err(Errno::TXTBSY.into())
}

impl Group {
    pub fn spawn(
        mut command: Command,
        mut grants: Option<Grants>,
        stdin: Stdin,
        stdout: Stdout,
        time: Duration,
    ) -> io::Result<Self> {
        let (stdin, keyboard) = match stdin {
            Stdin::Empty => (fs::File::open("/dev/null")?.into(), None),
            Stdin::File(file) => (file.into(), None),
            Stdin::Silent => pipe().map(|(reader, writer)| (reader, Some(writer)))?,
        };
        let (output, stdout) = match stdout {
            Stdout::Terminal => terminal(grants.as_mut()).or_else(|_| pipe())?,
            Stdout::Pipe => pipe()?,
        };
        let (errors, stderr) = pipe()?;
        let streams = Streams {
            stdin,
            stdout,
            stderr,
        };
        let pipes = [(Stream::Output, output), (Stream::Errors, errors)];
        Ok(Self {
            leader: spawn_restricted(&mut command, &streams, grants.as_ref(), time)?,
            ending: None,
            _keyboard: keyboard,
            pipes: pipes.map(|(stream, end)| Pipe { stream, end }).into(),
        })
    }

    /// The leader is not reaped, so that its id cannot pass to a stranger before the group is ended.
    pub fn has_ended(&mut self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(self.leader), options)?.is_some())
    }

    pub fn end(&mut self) -> io::Result<Ending> {
        if let Some(ending) = self.ending {
            return Ok(ending);
        }
        kill_process_group(self.leader, Signal::KILL).ok();
        // The leader may have left its own group.
        kill_process(self.leader, Signal::KILL).ok();
        let wait = || waitpid(Some(self.leader), WaitOptions::empty());
        let (_, status) = rustix::io::retry_on_intr(wait)?.ok_or(Errno::CHILD)?;
        let ending = match status.terminating_signal() {
            Some(signal) => Ending::Crashed(signal),
            None => Ending::Exited(status.exit_status().unwrap_or(-1)),
        };
        Ok(*self.ending.insert(ending))
    }

    pub fn usage(&self) -> Usage {
        if IS_LINUX {
            procfs::usage_of_tree(self.leader)
        } else {
            Usage::default()
        }
    }

    pub fn has_open_pipes(&self) -> bool {
        !self.pipes.is_empty()
    }

    /// Waits at most `patience` for output, and hands over what has come. Returns whether any had.
    pub fn read(
        &mut self,
        patience: Duration,
        mut keep: impl FnMut(Stream, &[u8]),
    ) -> io::Result<bool> {
        let mut polled = Vec::new();
        for pipe in &self.pipes {
            polled.push(PollFd::new(&pipe.end, PollFlags::IN));
        }
        match poll(&mut polled, patience.try_into().ok().as_ref()) {
            Err(Errno::INTR) => return Ok(true),
            result => result?,
        };
        let ready: Vec<usize> = (0..polled.len())
            .filter(|&index| !polled[index].revents().is_empty())
            .collect();
        let mut buffer = [0; 64 << 10];
        for &index in ready.iter().rev() {
            match rustix::io::read(&self.pipes[index].end, &mut buffer) {
                // A terminal that was closed gives an error where a pipe gives its end.
                Ok(0) | Err(Errno::IO) => {
                    self.pipes.remove(index);
                }
                length => keep(self.pipes[index].stream, &buffer[..length?]),
            }
        }
        Ok(!ready.is_empty())
    }

    /// After the end, only what is in the pipes already: a child that left the group could hold
    /// them open for ever.
    pub fn read_rest(&mut self, mut keep: impl FnMut(Stream, &[u8])) -> io::Result<()> {
        for _ in 0..64 {
            if !self.read(Duration::ZERO, &mut keep)? {
                break;
            }
        }
        Ok(())
    }
}
