//! The rows that one run of `grade --results` keeps for the next. This is only a cache: a row that is missing
//! or unreadable is made afresh.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Row;
use super::fingerprint::{self, Listing};
use crate::classroom::build::make;
use crate::classroom::prepare::Builder;
use crate::classroom::run::Case;
use crate::classroom::submission::Submission;
use crate::classroom::system::{self, confinement, named};

const FOLDER: &str = ".graded";

pub struct Store {
    folder: PathBuf,
    /// Of all that a row rests on, but the student's files.
    setting: DefaultHasher,
    rows_loaded: AtomicUsize,
}

/// The file for a submission's row. Its name is a hash of all that the row rests on.
pub struct RowFile(PathBuf);

impl Store {
    /// `cases` are the teacher's own. The built-in ones change only with this program.
    pub fn open(
        results: &Path,
        builder: &Builder,
        compiler: &str,
        cases: Option<&[Arc<Case>]>,
    ) -> io::Result<Self> {
        let mut setting = DefaultHasher::new();
        fingerprint::of_file(&std::env::current_exe()?).hash(&mut setting);
        (compiler, std::env::var_os("CC"), make::installed()?).hash(&mut setting);
        confinement::confined().hash(&mut setting);
        system::variables_for_builds().hash(&mut setting);
        let options = builder.options;
        (options.timeout, options.memory_bytes, builder.stack_bytes).hash(&mut setting);
        (options.strictness, options.sanitizes, builder.recipe).hash(&mut setting);
        for path in named::files_named_by(builder.recipe.unwrap_or_default()) {
            fingerprint::of_file(&path).hash(&mut setting);
        }
        for case in cases.unwrap_or_default() {
            (&case.name, &case.bytes).hash(&mut setting);
        }
        let folder = results.join(FOLDER);
        fs::create_dir_all(&folder)?;
        Ok(Self {
            folder,
            setting,
            rows_loaded: AtomicUsize::new(0),
        })
    }

    pub fn place_of(&self, submission: &Submission) -> RowFile {
        let mut hasher = self.setting.clone();
        (&submission.name, Listing::of(submission)).hash(&mut hasher);
        RowFile(self.folder.join(format!("{:016x}.json", hasher.finish())))
    }

    pub fn load(&self, place: &RowFile) -> Option<Row> {
        let row = serde_json::from_slice(&fs::read(&place.0).ok()?).ok()?;
        self.rows_loaded.fetch_add(1, Relaxed);
        Some(row)
    }

    pub fn rows_loaded(&self) -> usize {
        self.rows_loaded.load(Relaxed)
    }
}

impl RowFile {
    /// A row that cannot be saved is only graded again the next time. One that is cut short is no valid JSON.
    pub fn save(&self, row: &Row) {
        if let Ok(bytes) = serde_json::to_vec(row) {
            fs::write(&self.0, bytes).ok();
        }
    }
}
