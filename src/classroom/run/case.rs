//! An input to run programs on, and the inputs that are built in.

use std::io;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::checker::{Checked, Events};
use crate::generate::{NamedInput, probes, suite, varied};
use crate::interpreter::{Engines, transcript};
use crate::support::{Error, in_parallel};
use crate::text::{LARGEST_FILE, Source};

const SMALL_YEARS: u64 = 100;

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
        let obstacle = checked.forms.iter().find_map(|form| form.obstacle());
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
        let bytes = text.into_bytes();
        let checked = Checked::quietly(Source::new(bytes.clone())?);
        Self::new(name, bytes, checked, engines)
    }

    /// Makes a case of a year that we have written ourselves.
    pub fn of_text(name: &str, text: &str, engines: Engines) -> Result<Arc<Self>, Error> {
        match Self::if_valid(name, text.to_owned(), engines)? {
            Some(case) => Ok(case),
            None => Err(io::Error::other(format!("the built-in case {name} is not valid")).into()),
        }
    }

    pub fn all(inputs: &[NamedInput], engines: Engines) -> Result<Vec<Arc<Self>>, Error> {
        let as_case = |input: &NamedInput| Self::of_text(&input.name, &input.text, engines);
        in_parallel(|| inputs.par_iter().map(as_case).collect())
    }

    pub fn event_count(&self) -> usize {
        self.events.list().len()
    }
}

pub struct BuiltInCases {
    pub suite: Vec<Arc<Case>>,
    /// Those of the suite that test sizes, the smallest first.
    pub large: Vec<Arc<Case>>,
    /// The small years that follow the suite, for `stress` and `grade` alike.
    pub edge_years: Vec<Arc<Case>>,
    /// Made when they are first needed, as a right program has no use for them.
    probes: OnceLock<Vec<ProbeCase>>,
}

/// An input on which a part is judged.
pub struct ProbeCase {
    pub group: &'static str,
    pub case: Arc<Case>,
}

impl BuiltInCases {
    pub fn load(engines: Engines) -> Result<Self, Error> {
        let suite = Case::all(&suite::cases(engines)?, engines)?;
        let mut large = suite.clone();
        large.retain(|case| suite::is_large(&case.name));
        large.sort_by_key(|case| case.event_count());
        let mut small = Vec::new();
        for seed in 0..SMALL_YEARS {
            let name = format!("small input {}", seed + 1);
            small.push(NamedInput::new(&name, varied::small_year(seed)));
        }
        Ok(Self {
            suite,
            large,
            edge_years: Case::all(&small, engines)?,
            probes: OnceLock::new(),
        })
    }

    /// For when neither the cases nor the part `size` are wanted.
    pub fn only_probes() -> Self {
        Self {
            suite: Vec::new(),
            large: Vec::new(),
            edge_years: Vec::new(),
            probes: OnceLock::new(),
        }
    }

    pub fn is_large(&self, case: &Arc<Case>) -> bool {
        self.large.iter().any(|large| Arc::ptr_eq(large, case))
    }

    pub fn probes(&self, engines: Engines) -> Result<&[ProbeCase], Error> {
        if let Some(cases) = self.probes.get() {
            return Ok(cases);
        }
        let mut cases = Vec::new();
        for input in probes::inputs() {
            cases.push(ProbeCase {
                group: input.group,
                case: Case::of_text("input", &input.text, engines)?,
            });
        }
        Ok(self.probes.get_or_init(|| cases))
    }
}
