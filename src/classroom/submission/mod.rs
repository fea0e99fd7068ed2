//! What students hand in: a class, each student's files, and a copy of them in a scratch folder.

mod archives;
pub mod class;
pub mod mail;
pub mod paths;
pub mod platforms;
pub mod ready;
pub mod student;
pub mod unpack;

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::remarks::BuildError;
use student::Student;

pub struct Submission {
    pub name: String,
    pub student: Student,
    pub origin: Origin,
}

impl Submission {
    pub fn new(name: String, origin: Origin) -> Self {
        let student = Student::of(&name);
        Self {
            name,
            student,
            origin,
        }
    }
}

pub fn names(submissions: &[Submission]) -> Vec<&str> {
    submissions
        .iter()
        .map(|submission| &*submission.name)
        .collect()
}

pub enum Origin {
    /// A path that the user gave. It may be a link, and a source may use the files beside it.
    Given(PathBuf),
    /// Entries of a class's folder.
    Entries(Vec<Handed<PathBuf>>),
    /// The files are in a class's zip, and are known by their indexes. They are unpacked only when their turn
    /// comes, so that one student's damaged or huge file costs the others nothing.
    Zipped(Arc<Mutex<zip::ZipArchive<File>>>, Vec<Handed<usize>>),
}

/// A file or a folder that a student handed in.
pub struct Handed<Address> {
    /// Where to get it: by a path, or by an index in a zip.
    pub place: Address,
    /// The path that the file has in the submission.
    pub path: String,
}

/// Why a submission gives no program. The reasons are safe to print.
pub enum NoProgram {
    NotAProgram(String),
    BuildFailed(BuildError),
    /// The machine's fault, which is exit code 2 and never a verdict.
    Machine(io::Error),
}

impl NoProgram {
    pub fn because(reason: impl Into<String>) -> Self {
        Self::BuildFailed(BuildError::Other(reason.into()))
    }
}

impl From<io::Error> for NoProgram {
    fn from(error: io::Error) -> Self {
        Self::Machine(error)
    }
}
