//! The changes that are made to the copy of a source. Every line keeps its number.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::ops::Range;
use std::path::Path;

use super::copies;
use crate::classroom::submission::paths;
use crate::text::{SavedAs, Source, quote, visible};

/// Headers of other systems that students put in quotes. Any other in quotes is their own, and needed.
const SYSTEM_HEADERS: &str = "conio.h windows.h malloc.h io.h process.h tchar.h stdafx.h pch.h";

#[derive(Clone)]
pub enum Patch {
    PlainText {
        file: String,
    },
    LongFormat {
        file: String,
    },
    /// An `#include` was pointed at a file of the submission.
    Redirected {
        written: String,
        meant: String,
    },
    LowerCase {
        written: String,
    },
    /// An `#include` of a header that is nowhere was taken out.
    Dropped {
        file: String,
        written: String,
    },
}

impl Patch {
    pub fn note(&self) -> String {
        match self {
            Self::PlainText { file } => format!(
                "{} was saved as UTF-16 or ends in Ctrl-Z; built from plain text",
                visible(file)
            ),
            Self::LongFormat { file } => {
                format!("{} has Windows's `%I64`; built with `%ll`", visible(file))
            }
            Self::Redirected { written, meant } => format!(
                "took {} for the included {}",
                visible(meant),
                quote(written)
            ),
            Self::LowerCase { written } => format!(
                "it includes {}; built with that in lower case",
                quote(written)
            ),
            Self::Dropped { written, .. } => format!(
                "it includes {}, which this system lacks; built without it",
                quote(written)
            ),
        }
    }

    /// For a build that failed: the header that was dropped, unless it is known to be another system's.
    pub fn missing_header(&self) -> Option<String> {
        let Self::Dropped { file, written } = self else {
            return None;
        };
        if paths::is_among(written, SYSTEM_HEADERS) {
            return None;
        }
        Some(format!(
            "{} includes {}, which is neither in the submission nor on this system",
            visible(file),
            quote(written)
        ))
    }
}

/// Makes the file's bytes fit for this system's compiler.
pub fn recode(root: &Path, file: &str) -> io::Result<Vec<Patch>> {
    let mut text = fs::read(root.join(file))?;
    let mut patches = Vec::new();
    // Visual Studio may save UTF-16, and old editors end a file with Ctrl-Z.
    let source = Source::new(text.clone())?;
    let mut forms = source.departures.iter().map(|departure| departure.saved_as);
    if forms.any(|form| matches!(form, SavedAs::Utf16 | SavedAs::CtrlZ)) {
        text = source.text().into();
        patches.push(Patch::PlainText {
            file: file.to_owned(),
        });
    }
    // glibc takes Microsoft's `%I64d` for a field 64 wide.
    while cfg!(unix)
        && let Some(at) = memchr::memmem::find(&text, b"%I64")
    {
        text.splice(at..at + 4, *b"%ll");
        patches.push(Patch::LongFormat {
            file: file.to_owned(),
        });
    }
    if !patches.is_empty() {
        fs::write(root.join(file), text)?;
    }
    Ok(patches)
}

/// Points an `#include` that finds nothing at the file that the author's machine found, or drops it if it
/// may name a header of another system. `None` if there is nothing to be done.
pub fn include(
    root: &Path,
    files: &BTreeSet<String>,
    file: &str,
    line: u32,
) -> io::Result<Option<Patch>> {
    let mut text = fs::read(root.join(file))?;
    let Some(span) = included_name(&text, line) else {
        return Ok(None);
    };
    let is_quoted = text[span.start] == b'"';
    let name = Source::new(text[span.start + 1..span.end - 1].to_vec())?;
    let written = name.text().to_owned();
    let lowered = written.to_ascii_lowercase().replace('\\', "/");

    let replacement;
    let patch;
    if let Some(meant) = file_meant(files, file, &written) {
        replacement = format!("\"{}\"", paths::relative(meant, paths::folder(file)));
        patch = Patch::Redirected {
            written,
            meant: meant.to_owned(),
        };
    } else if lowered != written {
        replacement = if is_quoted {
            format!("\"{lowered}\"")
        } else {
            format!("<{lowered}>")
        };
        patch = Patch::LowerCase { written };
    } else if !is_quoted || paths::is_among(&written, SYSTEM_HEADERS) {
        replacement = "<stdlib.h>".to_owned();
        patch = Patch::Dropped {
            file: file.to_owned(),
            written,
        };
    } else {
        return Ok(None);
    }
    if text[span.clone()] == *replacement.as_bytes() {
        return Ok(None);
    }
    text.splice(span, replacement.bytes());
    fs::write(root.join(file), text)?;
    Ok(Some(patch))
}

/// Where the name is on that line, with its quotes or angle brackets.
fn included_name(text: &[u8], line: u32) -> Option<Range<usize>> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines = text.split_inclusive(|&byte| byte == line_end);
    let earlier = lines.by_ref().take(line.checked_sub(1)? as usize);
    let start: usize = earlier.map(<[u8]>::len).sum();
    let line = lines.next()?;
    let opening = memchr::memchr2(b'"', b'<', line)?;
    let length = memchr::memchr2(b'"', b'>', &line[opening + 1..])? + 2;
    Some(start + opening..start + opening + length)
}

fn file_meant<'a>(files: &'a BTreeSet<String>, from: &str, written: &str) -> Option<&'a str> {
    // Windows takes either slash, and passes over dots and spaces at the end of a name.
    let written = written.trim_end_matches(['.', ' ']).replace('\\', "/");
    let literal = paths::normal(&paths::join(paths::folder(from), &written)).unwrap_or_default();
    let name = comparable(paths::name(&written));
    // Mail and Canvas add to a file's name: `Rossi_lista.h`, `lista-1.h`.
    let is_namesake = |path: &&String| {
        let own = comparable(&paths::without_copy_mark(paths::name(path)));
        let has_a_prefix = !written.contains('/') && own.ends_with(&format!("_{name}"));
        comparable(paths::name(path)) == name || own == name || has_a_prefix
    };
    let others = files.iter().filter(|path| *path != from);
    let best = others.filter(is_namesake).min_by_key(|path| {
        let is_elsewhere = !path.eq_ignore_ascii_case(&literal);
        let shared = paths::shared_ending(path, &written);
        let is_of_another_age = copies::is_marked_old(path) != copies::is_marked_old(from);
        let distance = paths::distance(path, from);
        (is_elsewhere, Reverse(shared), is_of_another_age, distance)
    });
    best.map(String::as_str)
}

/// Without capitals or accented letters, which each system and each zip program encodes in its own way.
fn comparable(name: &str) -> String {
    let mut plain = String::new();
    for character in name.chars() {
        if pest::unicode::MARK(character) {
            plain.pop();
        } else if character.is_ascii() {
            plain.push(character.to_ascii_lowercase());
        }
    }
    plain
}
