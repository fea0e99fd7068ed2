//! The changes that are made to the copy of a source. Every line keeps its number.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::Path;

use super::copies;
use crate::classroom::submission::paths;
use crate::text::{SavedAs, Source, quote, visible};

/// Headers of other systems that students put in quotes. Any other in quotes is their own, and needed.
const QUOTED_SYSTEM_HEADERS: &str =
    "conio.h windows.h malloc.h io.h process.h tchar.h stdafx.h pch.h";

/// Makes the file's bytes fit for this system's compiler. Returns a note for each change.
pub fn recode(root: &Path, file: &str) -> io::Result<Vec<String>> {
    let (mut text, mut notes) = (fs::read(root.join(file))?, Vec::new());
    // Visual Studio may save UTF-16, and old editors end a file with Ctrl-Z.
    let source = Source::new(text.clone())?;
    if source
        .saved_as
        .iter()
        .any(|(form, _)| matches!(form, SavedAs::Utf16 | SavedAs::CtrlZ))
    {
        text = source.text().into();
        notes.push(format!(
            "{} was saved as UTF-16 or ends in Ctrl-Z; built from plain text",
            visible(file)
        ));
    }
    // glibc takes Microsoft's `%I64d` for a field 64 wide.
    while let Some(at) = memchr::memmem::find(&text, b"%I64").filter(|_| cfg!(unix)) {
        text.splice(at..at + 4, *b"%ll");
        notes.push(format!(
            "{} has Windows's `%I64`; built with `%ll`",
            visible(file)
        ));
    }
    if !notes.is_empty() {
        fs::write(root.join(file), text)?;
    }
    Ok(notes)
}

/// Points an `#include` that finds nothing at the file that the author's machine found, or drops it if it
/// names a header of another system. Returns a note, or `None` if there is nothing to be done.
pub fn include(
    root: &Path,
    files: &BTreeSet<String>,
    file: &str,
    line: u32,
) -> io::Result<Option<String>> {
    let mut text = fs::read(root.join(file))?;
    let Some((span, is_quoted)) = included_name(&text, line) else {
        return Ok(None);
    };
    let written = Source::new(text[span.start + 1..span.end - 1].to_vec())?
        .text()
        .to_owned();
    let lowered = written.to_ascii_lowercase().replace('\\', "/");
    let (replacement, note) = if let Some(meant) = file_meant(files, file, &written) {
        let up = "../".repeat(file.matches('/').count());
        (
            format!("\"{up}{meant}\""),
            format!(
                "took {} for the included {}",
                visible(meant),
                quote(&written)
            ),
        )
    } else if lowered != written {
        let name = if is_quoted {
            format!("\"{lowered}\"")
        } else {
            format!("<{lowered}>")
        };
        (
            name,
            format!(
                "it includes {}; built with that in lower case",
                quote(&written)
            ),
        )
    } else if !is_quoted || paths::is_among(&written, QUOTED_SYSTEM_HEADERS) {
        let note = format!(
            "it includes {}, which this system lacks; built without it",
            quote(&written)
        );
        ("<stdlib.h>".to_owned(), note)
    } else {
        return Ok(None);
    };
    if text
        .splice(span, replacement.bytes())
        .eq(replacement.bytes())
    {
        return Ok(None);
    }
    fs::write(root.join(file), text)?;
    Ok(Some(note))
}

/// Where the name is on that line, with its quotes or angle brackets, and whether it has quotes.
fn included_name(text: &[u8], line: u32) -> Option<(std::ops::Range<usize>, bool)> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines = text.split_inclusive(|&byte| byte == line_end);
    let start: usize = lines
        .by_ref()
        .take(line.checked_sub(1)? as usize)
        .map(<[u8]>::len)
        .sum();
    let line = lines.next()?;
    let opening = memchr::memchr2(b'"', b'<', line)?;
    let length = memchr::memchr2(b'"', b'>', &line[opening + 1..])? + 2;
    Some((
        start + opening..start + opening + length,
        line[opening] == b'"',
    ))
}

fn file_meant<'a>(files: &'a BTreeSet<String>, from: &str, written: &str) -> Option<&'a str> {
    let written = written.replace('\\', "/");
    let literal = paths::normal(&paths::join(paths::folder(from), &written)).unwrap_or_default();
    let name = comparable(paths::name(&written));
    // Mail and Canvas add to a file's name: `Rossi_lista.h`, `lista-1.h`.
    let is_namesake = |path: &&String| {
        let own = comparable(&paths::without_copy_number(paths::name(path)));
        comparable(paths::name(path)) == name
            || own == name
            || (!written.contains('/') && own.ends_with(&format!("_{name}")))
    };
    let namesakes = files
        .iter()
        .filter(|path| *path != from)
        .filter(is_namesake);
    let best = namesakes.min_by_key(|path| {
        let likeness = (
            path.eq_ignore_ascii_case(&literal),
            paths::shared_ending(path, &written),
        );
        let is_of_another_age = copies::is_marked_old(path) != copies::is_marked_old(from);
        (
            Reverse(likeness),
            is_of_another_age,
            paths::distance(path, from),
        )
    });
    best.map(String::as_str)
}

/// Without capitals or accented letters, which each system and each zip program encodes in its own way.
fn comparable(name: &str) -> String {
    let mut plain = String::new();
    for character in name.chars() {
        if pest::unicode::MARK(character) {
            plain.pop();
        }
        plain.extend(character.is_ascii().then(|| character.to_ascii_lowercase()));
    }
    plain
}
