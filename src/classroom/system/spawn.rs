//! Starts a process on Unix, which limits and confines itself before it becomes the program.
//!
//! `Command` can do that only with `fork`. On Linux the copy of our memory then takes as long as a small run, so
//! there the new process borrows our memory until its program starts, as that of `posix_spawn` does.

use std::io;
use std::os::fd::OwnedFd;
use std::process::Command;

use rustix::process::Pid;

pub struct Streams {
    pub stdin: OwnedFd,
    pub stdout: OwnedFd,
    pub stderr: OwnedFd,
}

/// The process leads a new group, and has only the variables that were set on the command.
/// `restrict_itself` runs in it, and may neither allocate nor lock.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no safe library runs code before `exec`")]
pub fn spawn(
    command: &mut Command,
    streams: &Streams,
    restrict_itself: impl Fn() -> io::Result<()>,
) -> io::Result<Pid> {
    use libc::{CLONE_VFORK, CLONE_VM, SIG_DFL, SIGCHLD, SIGPIPE};
    use rustix::process::{WaitOptions, chdir, setpgid, waitpid};
    use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout};
    use std::ffi::{CString, c_char, c_int, c_void};
    use std::os::unix::ffi::OsStrExt;

    const STACK_BYTES: usize = 256 << 10;

    fn null_terminated(strings: &[CString]) -> Vec<*const c_char> {
        let pointers = strings.iter().map(|string| string.as_ptr());
        pointers.chain([std::ptr::null()]).collect()
    }

    extern "C" fn call(task: *mut c_void) -> c_int {
        // SAFETY: this is the `task` below, whose thread sleeps for as long as we run.
        let task = unsafe { &mut *task.cast::<&mut dyn FnMut()>() };
        task();
        1
    }

    let mut words = vec![CString::new(command.get_program().as_bytes())?];
    for argument in command.get_args() {
        words.push(CString::new(argument.as_bytes())?);
    }
    let mut variables = Vec::new();
    for (name, value) in command.get_envs() {
        let parts = [name.as_bytes(), b"=", value.unwrap_or_default().as_bytes()];
        variables.push(CString::new(parts.concat())?);
    }
    let folder = command.get_current_dir().unwrap_or(".".as_ref());
    let folder = CString::new(folder.as_os_str().as_bytes())?;
    let argv = null_terminated(&words);
    let envp = null_terminated(&variables);

    let become_the_program = || -> io::Result<()> {
        setpgid(None, None)?;
        dup2_stdin(&streams.stdin)?;
        dup2_stdout(&streams.stdout)?;
        dup2_stderr(&streams.stderr)?;
        chdir(folder.as_c_str())?;
        restrict_itself()?;
        // SAFETY: both lists end in a null pointer, and their strings outlive the call. Rust ignores SIGPIPE,
        // and a program must not inherit that.
        unsafe {
            libc::signal(SIGPIPE, SIG_DFL);
            libc::execvpe(argv[0], argv.as_ptr(), envp.as_ptr());
        }
        Err(io::Error::last_os_error())
    };
    let mut outcome = Ok(());
    let mut task: &mut dyn FnMut() = &mut || outcome = become_the_program();
    let mut stack: Vec<u128> = Vec::with_capacity(STACK_BYTES / size_of::<u128>());
    let top = stack.spare_capacity_mut().as_mut_ptr_range().end;
    let flags = CLONE_VM | CLONE_VFORK | SIGCHLD;
    // SAFETY: with these flags this thread sleeps until the new process has started its program or has ended.
    // Until then that process only makes system calls, on a stack of its own.
    let id = unsafe { libc::clone(call, top.cast(), flags, (&raw mut task).cast()) };
    let process = Pid::from_raw(id.max(0)).ok_or_else(io::Error::last_os_error)?;
    if outcome.is_err() {
        waitpid(Some(process), WaitOptions::empty())?;
    }
    outcome.and(Ok(process))
}

#[cfg(not(target_os = "linux"))]
#[expect(unsafe_code, reason = "no safe library runs code before `exec`")]
pub fn spawn(
    command: &mut Command,
    streams: &Streams,
    restrict_itself: impl Fn() -> io::Result<()> + Send + Sync + 'static,
) -> io::Result<Pid> {
    use std::os::unix::process::CommandExt;

    command.stdin(streams.stdin.try_clone()?);
    command.stdout(streams.stdout.try_clone()?);
    command.stderr(streams.stderr.try_clone()?);
    // SAFETY: between `fork` and `exec` it only makes system calls.
    unsafe { command.pre_exec(restrict_itself) };
    Ok(Pid::from_child(&command.process_group(0).spawn()?))
}
