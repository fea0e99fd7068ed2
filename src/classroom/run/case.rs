//! An input to run programs on.

use std::ops::ControlFlow;

use crate::check::{Checked, Events};
use crate::error::Error;
use crate::interpreter::{Engines, Output, play};
use crate::source::{LARGEST_FILE, Source};

/// What a program may print beyond four times the right transcript.
const SPARE_OUTPUT: usize = 8 << 20;

pub struct Case {
    pub name: String,
    /// The file as it was saved, which is what programs are given.
    pub bytes: Vec<u8>,
    pub source: Source,
    pub events: Events,
    pub(super) most_output: usize,
}

impl Case {
    /// `None` if the events have an error. It runs them once, so that a limit is met here, before
    /// any program is blamed.
    pub fn new(
        name: &str,
        bytes: Vec<u8>,
        checked: Checked,
        engines: Engines,
    ) -> Result<Option<Self>, Error> {
        let Some((source, events)) = checked.into_valid() else { return Ok(None) };
        let mut length = 0;
        play(
            &events,
            engines,
            |_, _| Ok(()),
            |output| {
                if let Output::Line(record) = output {
                    length += record.text().len() + 1;
                }
                if length > LARGEST_FILE { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        )?;
        if length > LARGEST_FILE {
            let reason = "its transcript is larger than the limit of 256 MiB";
            return Err(std::io::Error::new(std::io::ErrorKind::FileTooLarge, reason).into());
        }
        let most_output = LARGEST_FILE.min(4 * length + SPARE_OUTPUT);
        Ok(Some(Self { name: name.to_owned(), bytes, source, events, most_output }))
    }

    pub fn of_text(name: &str, text: String, engines: Engines) -> Result<Option<Self>, Error> {
        Self::new(name, text.clone().into_bytes(), Checked::of_text(text)?, engines)
    }
}
