//! Where each student's page goes, and whether it may replace the one that is there.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::classroom::submission::Submission;

/// `folder/NAME/feedback.html` for each. A name that is a whole path neither leads out nor meets another.
pub fn paths(folder: &Path, submissions: &[Submission]) -> Vec<PathBuf> {
    let mut used = foldhash::HashSet::default();
    let path = |submission: &Submission| {
        let parts = Path::new(&submission.name)
            .components()
            .filter(|part| matches!(part, Component::Normal(_)));
        let mut name: PathBuf = parts.collect();
        if name.as_os_str().is_empty() {
            name.push("_");
        }
        // Windows and macOS take `Rossi` and `rossi` for one folder.
        while !used.insert(name.to_string_lossy().to_lowercase()) {
            name.as_mut_os_string().push("_");
        }
        folder.join(name).join("feedback.html")
    };
    submissions.iter().map(path).collect()
}

/// Returns false, and writes nothing, if the page that is there is not just as `grade` left it.
pub fn write(path: &Path, page: &str) -> io::Result<bool> {
    if let Ok(found) = path.symlink_metadata() {
        let old = if found.is_file() {
            fs::read(path)?
        } else {
            Vec::new()
        };
        let body = &old[..old.len().saturating_sub(checksum_line(b"").len())];
        if old[body.len()..] != *checksum_line(body).as_bytes() {
            return Ok(false);
        }
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, page.to_owned() + &checksum_line(page.as_bytes())).map(|()| true)
}

fn checksum_line(page: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(page);
    format!(
        "<!-- While this checksum holds, grade may write the page again: {:08x} -->\n",
        checksum.sum()
    )
}
