//! An input to run programs on, and the inputs that are built in.

use std::io;

use std::sync::Arc;

use rayon::prelude::*;

use crate::checker::{Checked, Events};
use crate::diff::causes::SMALL_YEAR;
use crate::generate::{edges, suite, varied};
use crate::interpreter::{Engines, transcript};
use crate::parser::finding::Form;
use crate::support::{Error, in_parallel};
use crate::text::{LARGEST_FILE, SavedAs, Source};
use crate::year::write_drafts;

pub struct Case {
    pub name: String,
    /// The file as it was saved, which is what programs are given.
    pub bytes: Vec<u8>,
    pub source: Source,
    pub events: Events,
    /// What `run` prints.
    pub transcript: String,
    /// What the file has that a plain C program cannot read, such as "a comment".
    pub obstacle: Option<&'static str>,
}

impl Case {
    /// `None` if the events have an error. It runs them once, so that a limit is met here, before
    /// any program is blamed.
    pub fn new(
        name: &str,
        bytes: Vec<u8>,
        checked: Checked,
        engines: Engines,
    ) -> Result<Option<Arc<Self>>, Error> {
        let obstacle = checked.forms.iter().find_map(|&form| obstacle(form));
        let Some((source, events)) = checked.into_valid() else {
            return Ok(None);
        };
        let transcript = transcript(&events, LARGEST_FILE, engines)?;
        Ok(Some(Arc::new(Self {
            name: name.to_owned(),
            bytes,
            source,
            events,
            transcript,
            obstacle,
        })))
    }

    pub fn if_valid(
        name: &str,
        text: String,
        engines: Engines,
    ) -> Result<Option<Arc<Self>>, Error> {
        Self::new(name, text.clone().into(), Checked::of_text(text)?, engines)
    }

    /// For a year of our own making.
    pub fn of_text(name: &str, text: &str, engines: Engines) -> Result<Arc<Self>, Error> {
        let case = Self::if_valid(name, text.to_owned(), engines)?;
        Ok(case.ok_or_else(|| io::Error::other(format!("the built-in case {name} is not valid")))?)
    }

    pub fn all(
        years: &[(impl AsRef<str> + Sync, String)],
        engines: Engines,
    ) -> Result<Vec<Arc<Self>>, Error> {
        in_parallel(|| {
            years
                .par_iter()
                .map(|(name, text)| Self::of_text(name.as_ref(), text, engines))
                .collect()
        })
    }

    pub fn event_count(&self) -> usize {
        self.events.list().len()
    }
}

fn obstacle(form: Form) -> Option<&'static str> {
    Some(match form {
        Form::SavedAs(SavedAs::Windows1252) => return None,
        Form::SavedAs(SavedAs::ByteOrderMark) => "a byte-order mark",
        Form::SavedAs(SavedAs::Utf16) => "text in UTF-16",
        Form::SavedAs(SavedAs::CtrlZ) => "a final Ctrl-Z",
        Form::LoneCr => "lines that end in a lone CR",
        Form::OddSpace => "a no-break or zero-width space",
        Form::KeywordCase => "a keyword with capitals",
        Form::Comment => "a comment",
        Form::SpreadsheetRow => "a spreadsheet's rows",
    })
}

pub struct BuiltInCases {
    pub suite: Vec<Arc<Case>>,
    /// The small years that follow the suite, for `stress` and `grade` alike.
    pub edge_years: Vec<Arc<Case>>,
    /// Other years, kept apart to test a cause on.
    pub fresh_years: Vec<Arc<Case>>,
}

impl BuiltInCases {
    /// Where the user gives cases, only the suite's small ones are needed, to test a cause on.
    pub fn load(has_own_cases: bool, engines: Engines) -> Result<Self, Error> {
        let mut suite = suite::cases(engines)?;
        if has_own_cases {
            suite.retain(|(_, year)| year.lines().count() <= SMALL_YEAR);
        }
        let small: Vec<_> = (0..100)
            .map(|seed| (format!("small year {}", seed + 1), varied::small_year(seed)))
            .collect();
        let fresh: Vec<_> = (0..60)
            .map(|seed| {
                (
                    format!("fresh year {}", seed + 1),
                    write_drafts(&edges::year(1000 + seed)),
                )
            })
            .collect();
        Ok(Self {
            suite: Case::all(&suite, engines)?,
            edge_years: Case::all(&small, engines)?,
            fresh_years: Case::all(&fresh, engines)?,
        })
    }
}
