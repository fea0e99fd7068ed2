//! Windows: a job object for each program, and a thread for each of its pipes.

use std::io::{self, Read};
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap, CreationFlags, JobObject, KillOnDrop};
use signal_hook::consts::{SIGBREAK, SIGINT, SIGTERM};
use windows_sys::Win32::System::Diagnostics::Debug::{
    SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SetErrorMode,
};

use super::{Ending, Grants, Stdin, Stdout, Stream, Usage, stop_gently_on};

/// So that Ctrl-C reaches us alone, and is not taken for the program's crash.
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
/// Pipes close once the job is gone. This is for a child that has escaped it.
const LONGEST_WAIT_FOR_PIPES: Duration = Duration::from_secs(2);

const EXTENSIONS_OF_PROGRAMS: [&str; 4] = ["exe", "com", "bat", "cmd"];

/// Makes this process fit to run programs. Their stack is fixed when they are linked.
pub fn get_ready(_stack_bytes: u64) -> io::Result<()> {
    // Programs inherit this mode, so one that crashes or lacks a DLL ends at once and opens no dialog.
    // SAFETY: the call takes only flags, and sets a number in this process.
    #[expect(unsafe_code, reason = "no safe library sets the error mode")]
    unsafe {
        SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX)
    };
    for signal in [SIGINT, SIGBREAK, SIGTERM] {
        stop_gently_on(signal)?;
    }
    Ok(())
}

pub fn shell(script: &str) -> Command {
    let mut command = Command::new("cmd");
    // cmd has rules of its own for quotes. With /S it drops the outer two, and keeps the rest.
    command
        .args(["/D", "/S", "/C"])
        .raw_arg(format!("\"{script}\""));
    command
}

/// Whether `shell` may have ended so because it did not find a command.
pub fn may_lack_a_command(ending: Ending) -> bool {
    matches!(ending, Ending::Exited(1 | 9009))
}

/// Whether `shell`, started in `folder`, knows this command.
pub fn has_command(name: &str, folder: &Path) -> io::Result<bool> {
    const BUILT_IN: &str = "call cd chdir cls copy del dir echo erase exit for if md mkdir move \
        path pushd rd rem ren rename rmdir set setlocal start type";
    let mut built_in = BUILT_IN.split(' ');
    if built_in.any(|own| own.eq_ignore_ascii_case(name)) {
        return Ok(true);
    }
    let path = std::env::var_os("PATH").unwrap_or_default();
    for place in std::env::split_paths(&path).chain([folder.to_owned()]) {
        for extension in EXTENSIONS_OF_PROGRAMS {
            if place.join(format!("{name}.{extension}")).is_file() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The job ends with us, so a program needs no such limit.
pub fn is_out_of_processor_time(_: Ending) -> bool {
    false
}

pub fn linker_flags(stack_bytes: u64) -> Vec<String> {
    vec!["-lm".to_owned(), format!("-Wl,--stack,{stack_bytes}")]
}

pub fn is_executable(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    path.is_file()
        && EXTENSIONS_OF_PROGRAMS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
}

/// It is the name that counts here.
pub fn make_executable(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Whether a file that starts so is a compiled program for this system.
pub fn is_native(start: &[u8]) -> bool {
    start.starts_with(b"MZ")
}

/// Whether a failure to start is the program's fault. Any other is the machine's.
pub fn is_programs_fault(error: &io::Error) -> bool {
    const BAD_EXE_FORMAT: i32 = 193;
    const OTHER_MACHINE_TYPE: i32 = 216;
    error.kind() == io::ErrorKind::NotFound
        || matches!(
            error.raw_os_error(),
            Some(BAD_EXE_FORMAT | OTHER_MACHINE_TYPE)
        )
}

pub fn crash_name(exception: i32) -> String {
    let name = match exception.cast_unsigned() {
        0xC000_0005 => "an access violation",
        0xC000_001D => "an illegal instruction",
        0xC000_0094 => "a division by zero",
        0xC000_00FD => "a stack overflow",
        0xC000_0135 => "a missing DLL",
        0xC000_0374 => "a corrupted heap",
        0xC000_0409 => "an abort, or an overrun of a local array",
        _ => "an exception",
    };
    format!("{name} ({exception:#X})")
}

/// A child and all that it starts. Dropping it ends them, and so does our own end, however it comes.
pub struct Group {
    job: Box<dyn ChildWrapper>,
    chunks: Receiver<Chunk>,
    has_open_pipes: bool,
}

struct Chunk {
    stream: Stream,
    bytes: Vec<u8>,
}

impl Group {
    pub fn spawn(
        mut command: Command,
        _: Option<Grants>,
        stdin: Stdin,
        _: Stdout,
        _: Duration,
    ) -> io::Result<Self> {
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command.stdin(match stdin {
            Stdin::Empty => Stdio::null(),
            Stdin::Silent => Stdio::piped(),
            Stdin::File(file) => file.into(),
        });
        let mut command = CommandWrap::from(command);
        let job = command
            .wrap(CreationFlags(CREATE_NEW_PROCESS_GROUP))
            .wrap(KillOnDrop)
            .wrap(JobObject)
            .spawn()?;
        let (sender, chunks) = mpsc::sync_channel(16);
        let mut group = Self {
            job,
            chunks,
            has_open_pipes: true,
        };
        forward(group.job.stdout().take(), Stream::Output, sender.clone())?;
        forward(group.job.stderr().take(), Stream::Errors, sender)?;
        Ok(group)
    }

    /// Whether the program itself has, whatever its children do.
    pub fn has_ended(&mut self) -> io::Result<bool> {
        Ok(self.job.inner_mut().try_wait()?.is_some())
    }

    pub fn end(&mut self) -> io::Result<Ending> {
        self.job.start_kill()?;
        let code = self.job.wait()?.code().unwrap_or(-1);
        // A crash leaves the exception's code, an error's or a warning's, as the exit code.
        let is_crash = matches!(code.cast_unsigned() >> 16, 0xC000 | 0x8000);
        Ok(if is_crash {
            Ending::Crashed(code)
        } else {
            Ending::Exited(code)
        })
    }

    pub fn usage(&self) -> Usage {
        Usage::default()
    }

    pub fn has_open_pipes(&self) -> bool {
        self.has_open_pipes
    }

    /// Waits at most `patience` for output, and hands over what has come. Returns whether any had.
    pub fn read(
        &mut self,
        patience: Duration,
        mut keep: impl FnMut(Stream, &[u8]),
    ) -> io::Result<bool> {
        match self.chunks.recv_timeout(patience) {
            Ok(Chunk { stream, bytes }) => {
                keep(stream, &bytes);
                return Ok(true);
            }
            Err(RecvTimeoutError::Disconnected) if self.has_open_pipes => {
                self.has_open_pipes = false
            }
            Err(RecvTimeoutError::Disconnected) => std::thread::sleep(patience),
            Err(RecvTimeoutError::Timeout) => {}
        }
        Ok(false)
    }

    /// Reads what is still on its way after the process has ended.
    pub fn read_rest(&mut self, mut keep: impl FnMut(Stream, &[u8])) -> io::Result<()> {
        let started = Instant::now();
        while self.has_open_pipes && started.elapsed() < LONGEST_WAIT_FOR_PIPES {
            self.read(Duration::from_millis(50), &mut keep)?;
        }
        Ok(())
    }
}

/// Windows cannot wait on several pipes at once.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: Stream,
    to: SyncSender<Chunk>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    std::thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; 64 << 10];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            let bytes = buffer[..length].to_vec();
            if to.send(Chunk { stream, bytes }).is_err() {
                break;
            }
        }
    })?;
    Ok(())
}
