//! Writes each student's page and its inputs, and keeps whatever a person has edited.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::classroom::grade::feedback::{self, PAGE_FILE};
use crate::classroom::grade::{Gradebook, Row, html};
use crate::cli::common::{Console, Failure, files, replace};
use crate::disk::seal::{self, Found};

/// `folders` are the students', in the gradebook's order. One that cannot be written does not cost the others theirs.
pub fn write_all(
    folders: &[PathBuf],
    gradebook: &Gradebook,
    console: &Console,
) -> Result<(), Failure> {
    let mut first_failure = None;
    for (folder, row) in folders.iter().zip(&gradebook.submissions) {
        let page = folder.join(PAGE_FILE);
        let is_free = matches!(seal::look_at(&page), Found::Nothing | Found::UntouchedPage);
        if !is_free || page.is_symlink() {
            tell_of_a_kept_page(&page, row, console);
            continue;
        }
        let text = html::feedback(row, gradebook.has_own_cases)?;
        if let Err(error) = write(folder, &text, row, console) {
            first_failure.get_or_insert(Failure::on_file("write", &page, &error));
        }
    }
    match first_failure {
        Some(failure) => Err(failure),
        None => Ok(()),
    }
}

fn write(folder: &Path, text: &str, row: &Row, console: &Console) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let page = folder.join(PAGE_FILE);
    // A page has the checksums of its inputs, which tell whether they are still as we wrote them.
    let old_page = fs::read_to_string(&page).unwrap_or_default();
    let inputs = feedback::inputs(row);
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if feedback::is_named_as_an_input(&path)
            && path.is_file()
            && old_page.contains(&seal::checksum(&fs::read(&path)?))
        {
            fs::remove_file(path)?;
        }
    }
    for input in inputs {
        let path = folder.join(input.file);
        if path.symlink_metadata().is_err() {
            replace::with_bytes(&path, input.text.as_bytes())?;
        } else if !path.is_file() || fs::read(&path)? != input.text.as_bytes() {
            let name = files::display_name(&path);
            console.warn(&format!(
                "{name} was kept, as somebody may have edited it; it is not the page's input"
            ));
        }
    }
    replace::with_bytes(&page, text.as_bytes())
}

fn tell_of_a_kept_page(page: &Path, row: &Row, console: &Console) {
    let name = files::display_name(page);
    let mut mark = format!("{} of {}", row.passed, row.total);
    if row.why_not_graded().is_some() {
        mark = "not graded".to_owned();
    }
    let mut text = String::new();
    if page.is_file() {
        text = words_of(&String::from_utf8_lossy(
            &fs::read(page).unwrap_or_default(),
        ));
    }
    let is_still_to_confirm = text.contains("has yet to confirm");
    let kept = format!("{name} was kept, as somebody may have edited it");
    let remedy = "delete it to get a new one";
    if !text.contains(&format!(" {mark} ")) && !text.contains(&format!(" {mark},")) {
        console.warn(&format!(
            "{kept}, but its mark is out of date: it is now {mark}; correct it, or {remedy}"
        ));
    } else if is_still_to_confirm && row.confirm.is_empty() {
        console.warn(&format!(
            "{kept}, but it is out of date: its mark is now certain; correct it, or {remedy}"
        ));
    } else {
        console.note(&format!("{kept}; {remedy}"));
    }
}

/// A page's text with single spaces and no tags, since an editor may save those in its own way.
fn words_of(page: &str) -> String {
    let mut text = String::new();
    for piece in page.split('<') {
        text += piece.split_once('>').map_or(piece, |(_, after)| after);
    }
    let text = text.replace("&nbsp;", " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
