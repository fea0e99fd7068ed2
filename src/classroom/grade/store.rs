//! What one run of `grade --results` keeps for the next. All of it can be thrown away: a row that is
//! missing or unreadable is made afresh, and a file that is not known to be ours counts as edited.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use serde::{Deserialize, Serialize};

use super::Row;
use super::fingerprint::Fingerprint;
use super::gradebook::Details;
use crate::classroom::build::compiler;
use crate::classroom::prepare::Builder;
use crate::classroom::run::Case;
use crate::classroom::submission::Submission;

const FOLDER: &str = ".graded";

pub struct Store {
    folder: PathBuf,
    /// Of all but the student's files.
    setting: Fingerprint,
    rows_loaded: AtomicUsize,
}

/// The file for a submission's row. Its name is the fingerprint of all that the row rests on.
pub struct Place(PathBuf);

#[derive(Serialize, Deserialize)]
struct Stored {
    row: Row,
    details: Details,
}

impl Store {
    /// `cases` are the teacher's own. The built-in ones change only with this program.
    pub fn open(
        results: &Path,
        builder: &Builder,
        cases: Option<&[Arc<Case>]>,
    ) -> io::Result<Self> {
        let mut setting = Fingerprint::default();
        setting.add_file(&std::env::current_exe()?)?;
        setting.add(compiler::identity());
        let options = builder.options;
        setting.add((options.timeout, options.memory_bytes, builder.stack_bytes));
        setting.add((options.strictness, options.sanitizes, builder.recipe));
        for case in cases.unwrap_or_default() {
            setting.add((&case.name, &case.bytes));
        }
        let folder = results.join(FOLDER);
        fs::create_dir_all(&folder)?;
        Ok(Self {
            folder,
            setting,
            rows_loaded: AtomicUsize::new(0),
        })
    }

    pub fn place_of(&self, submission: &Submission) -> Place {
        let mut fingerprint = self.setting.clone();
        fingerprint.add_submission(submission);
        Place(self.folder.join(fingerprint.finish() + ".json"))
    }

    pub fn load(&self, place: &Place) -> Option<Row> {
        let bytes = fs::read(&place.0).ok()?;
        let Stored { mut row, details } = serde_json::from_slice(&bytes).ok()?;
        row.details = details;
        self.rows_loaded.fetch_add(1, Relaxed);
        Some(row)
    }

    pub fn rows_loaded(&self) -> usize {
        self.rows_loaded.load(Relaxed)
    }

    /// An empty file stands for each text that we wrote.
    fn receipt_for(&self, bytes: &[u8]) -> PathBuf {
        let mut fingerprint = Fingerprint::default();
        fingerprint.add(bytes);
        self.folder.join(fingerprint.finish() + ".written")
    }

    pub fn note_written(&self, bytes: &[u8]) {
        fs::write(self.receipt_for(bytes), "").ok();
    }

    pub fn was_written_by_us(&self, bytes: &[u8]) -> bool {
        self.receipt_for(bytes).exists()
    }
}

impl Place {
    /// A row that cannot be saved is only graded again the next time.
    pub fn save(&self, row: &Row) {
        self.try_saving(row).ok();
    }

    fn try_saving(&self, row: &Row) -> io::Result<()> {
        let stored = Stored {
            row: row.clone(),
            details: row.details.clone(),
        };
        // A file that is cut short is no valid JSON, and so counts as missing.
        fs::File::create(&self.0)?.write_all(&serde_json::to_vec(&stored)?)
    }
}
