//! A page ends in a checksum, which tells whether a person has edited it since `grade` wrote it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::text::read_bytes;

const SEAL_OPENING: &str = "<!-- While this checksum holds, grade may write the page again: ";
const FEEDBACK_TITLE: &str = "<title>Finanziamenti: feedback</title>";
/// A page names the tool within so many bytes, even after an editor has saved it.
const HEAD_BYTES: u64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    /// There is no file, or an empty one.
    Nothing,
    UntouchedPage,
    EditedPage,
    SomethingElse,
}

pub fn sealed(page: &str) -> String {
    format!("{page}{}", seal_of(page.as_bytes()))
}

fn seal_of(page: &[u8]) -> String {
    format!("{SEAL_OPENING}{} -->\n", checksum(page))
}

pub fn checksum(bytes: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    format!("{:08x}", checksum.sum())
}

pub fn look_at(path: &Path) -> Found {
    if path.symlink_metadata().is_err() {
        return Found::Nothing;
    }
    match start_of(path) {
        Some(start) if start.is_empty() => return Found::Nothing,
        Some(start) if String::from_utf8_lossy(&start).contains("Finanziamenti: ") => {}
        _ => return Found::SomethingElse,
    }
    let bytes = File::open(path).and_then(read_bytes).unwrap_or_default();
    let page_length = bytes.len().saturating_sub(seal_of(b"").len());
    let (page, seal) = bytes.split_at(page_length);
    let text = String::from_utf8_lossy(&bytes);
    if seal == seal_of(page).as_bytes() {
        Found::UntouchedPage
    } else if text.contains(SEAL_OPENING) || text.contains(FEEDBACK_TITLE) {
        Found::EditedPage
    } else {
        Found::SomethingElse
    }
}

/// `None` unless it is a regular file, as reading a pipe would take what it holds.
fn start_of(path: &Path) -> Option<Vec<u8>> {
    if !path.is_file() {
        return None;
    }
    let file = File::open(path).ok()?;
    read_bytes(file.take(HEAD_BYTES)).ok()
}
