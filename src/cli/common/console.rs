//! Standard output and error: colour, width, and the progress bar that shares the screen with them.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anstream::AutoStream;
use anstream::stream::{AsLockedWrite, RawStream};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::blocking::Blocking;
use super::{Failure, bail};
use crate::interpreter::Engines;
use crate::support::{Limits, Progress};
use crate::text::{YELLOW, paint, without_colour, wrap};

const BAR_DELAY: Duration = Duration::from_secs(1);
const BAR_TICK: Duration = Duration::from_millis(100);

pub struct Console {
    pub limits: Limits,
    pub progress: Progress,
    unwatched: Progress,
    /// There is a bar only if stderr is a terminal.
    bar: Option<ProgressBar>,
    stdout_has_colour: bool,
    stderr_has_colour: bool,
}

impl Console {
    pub fn new(colour: clap::ColorChoice, limits: Limits) -> Self {
        let has_colour = |detected| match colour {
            clap::ColorChoice::Auto => detected != anstream::ColorChoice::Never,
            choice => choice == clap::ColorChoice::Always,
        };
        Self {
            limits,
            progress: Progress::default(),
            unwatched: Progress::default(),
            bar: io::stderr().is_terminal().then(ProgressBar::hidden),
            stdout_has_colour: has_colour(AutoStream::choice(&io::stdout())),
            stderr_has_colour: has_colour(AutoStream::choice(&io::stderr())),
        }
    }

    pub fn engines(&self) -> Engines<'_> {
        Engines::new(&self.limits, &self.progress)
    }

    /// These engines are for work that the bar does not count.
    pub fn unwatched_engines(&self) -> Engines<'_> {
        Engines::new(&self.limits, &self.unwatched)
    }

    /// Text that goes to a file or a pipe is always laid out for this many columns.
    pub const PLAIN_WIDTH: usize = 80;

    /// For prose, which is hard to read in longer lines.
    pub fn width(stream: &impl IsTerminal) -> usize {
        Self::whole_width(stream).min(120)
    }

    pub fn whole_width(stream: &impl IsTerminal) -> usize {
        if !stream.is_terminal() {
            return Self::PLAIN_WIDTH;
        }
        textwrap::termwidth().max(40)
    }

    pub fn print(&self, text: &str) -> Result<(), Failure> {
        self.stream(|stdout| stdout.write_all(text.as_bytes()))
    }

    pub fn print_coloured(&self, text: &str) -> Result<(), Failure> {
        if io::stdout().is_terminal() {
            let show = || on_screen(io::stdout(), text, self.stdout_has_colour);
            self.stream(|_| self.above_bar(show))
        } else if self.stdout_has_colour {
            self.print(text)
        } else {
            self.print(&without_colour(text))
        }
    }

    pub fn stream(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let mut stdout = BufWriter::with_capacity(64 << 10, AboveBar(self));
        written(
            "the output",
            write(&mut stdout).and_then(|()| stdout.flush()),
        )
    }

    /// Writes to stderr. If that fails, there is nowhere left to say so.
    pub fn tell(&self, text: &str) {
        self.try_to_tell(text).ok();
    }

    /// Writes to stderr what the user has asked for, so that a failure counts.
    pub fn try_to_tell(&self, text: &str) -> Result<(), Failure> {
        let show = || on_screen(io::stderr(), text, self.stderr_has_colour);
        written("to standard error", self.above_bar(show))
    }

    pub fn warn(&self, text: &str) {
        self.tell(&format!("{} {text}\n", paint(YELLOW.bold(), "warning:")));
    }

    pub fn note(&self, text: &str) {
        self.tell_wrapped(&format!("note: {text}"), 0);
    }

    pub fn tell_wrapped(&self, text: &str, indent: usize) {
        let width = Self::width(&io::stderr());
        self.tell(&wrap(text, indent, width));
    }

    /// Shows the progress once `work` has lasted a second.
    pub fn with_progress_bar<T>(&self, work: impl FnOnce() -> T) -> T {
        let Some(bar) = &self.bar else { return work() };
        std::thread::scope(|scope| {
            let (_until_done, done) = mpsc::channel::<()>();
            // Without a thread for it, there is no bar.
            let _drawing = std::thread::Builder::new().spawn_scoped(scope, move || {
                let mut wait = BAR_DELAY;
                while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    self.draw(bar);
                    wait = BAR_TICK;
                }
                bar.finish_and_clear();
            });
            work()
        })
    }

    fn draw(&self, bar: &ProgressBar) {
        let stage = self.progress.stage();
        if stage.name.is_empty() {
            // Nothing has begun: the user may still be typing the input.
            return;
        }
        let template = match stage.total {
            0 => "{msg} {spinner} {human_pos} {elapsed}",
            _ => "{msg} [{wide_bar}] {human_pos}/{human_len} {elapsed}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.set_message(stage.name);
        bar.set_length(stage.total);
        bar.set_position(self.progress.done());
        if bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.tick();
    }

    fn above_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

/// A reader that has seen enough is no failure, and must not change a verdict's exit code.
fn written(what: &str, outcome: io::Result<()>) -> Result<(), Failure> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            bail!("cannot write {what}: {error}")
        }
        _ => Ok(()),
    }
}

/// On Windows, anstream turns the console's escape codes on, or else colours it by system calls.
fn on_screen<S: RawStream + AsLockedWrite>(
    stream: S,
    text: &str,
    has_colour: bool,
) -> io::Result<()> {
    let mut text = if has_colour {
        text.to_owned()
    } else {
        without_colour(text)
    };
    if cfg!(windows) && stream.is_terminal() {
        // The old console's fonts have no rounded corners, and no warning sign.
        text = text.replace('╭', "┌").replace('╰', "└").replace('⚠', "!");
        return AutoStream::always(stream).write_all(text.as_bytes());
    }
    Blocking(stream).write_all(text.as_bytes())
}

struct AboveBar<'a>(&'a Console);

impl Write for AboveBar<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.above_bar(|| Blocking(io::stdout()).write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.above_bar(|| Blocking(io::stdout()).flush())
    }
}
