//! Opens a folder of results that has no record. Version 1 kept an edited `marks.csv`, and wrote its own
//! beside it as `marks.new.csv`, then `marks.new2.csv` and so on. It did the same with its other files.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::record::{Record, StudentRecord, StudentResult};
use crate::classroom::grade::{Mark, PartMark, YEARS_CASE, feedback};
use crate::classroom::submission::student::Student;
use crate::diagnosis::causes::Cause;

#[derive(Deserialize)]
struct Grades {
    submissions: Vec<Graded>,
}

#[derive(Deserialize)]
struct Graded {
    name: String,
    cases: Vec<Mark>,
    parts: Vec<PartMark>,
    causes: Vec<Cause>,
}

/// The files that were written beside this one, the oldest first.
pub fn newer_versions(path: &Path) -> Vec<PathBuf> {
    const MOST_VERSIONS: usize = 100;
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let mut versions = vec![path.with_extension(format!("new.{extension}"))];
    for number in 2..=MOST_VERSIONS {
        versions.push(path.with_extension(format!("new{number}.{extension}")));
    }
    versions.retain(|version| version.is_file());
    versions
}

/// With the last results, from the newest `grades.json` that can be read.
pub fn record(grades: &Path) -> Record {
    let mut paths = newer_versions(grades);
    paths.insert(0, grades.to_owned());
    let read = |path: &PathBuf| serde_json::from_slice::<Grades>(&fs::read(path).ok()?).ok();
    let mut record = Record::new();
    let Some(Grades { submissions }) = paths.iter().rev().find_map(read) else {
        return record;
    };
    let names: Vec<&str> = submissions.iter().map(|row| &*row.name).collect();
    let folders = feedback::folders(&names);
    for (index, row) in submissions.iter().enumerate() {
        if row.cases.iter().all(|mark| mark.case != YEARS_CASE) {
            record.checksum_of_cases = "not known".to_owned();
        }
        let mut student = Student::of(&row.name);
        if names
            .iter()
            .filter(|name| Student::of(name) == student)
            .count()
            > 1
        {
            student.name.clone_from(&row.name);
        }
        let result = StudentResult::new(&row.cases, &row.parts, &row.causes);
        let mut entry = StudentRecord {
            student,
            is_in_class: true,
            ..StudentRecord::default()
        };
        entry.page.folder = Some(folders[index].clone());
        entry.page.result = Some(result.clone());
        entry.results.push(result);
        record.entries.push(entry);
    }
    record
}
