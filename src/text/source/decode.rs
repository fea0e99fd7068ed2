//! Recognises how a file was saved, and decodes it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Foreign, Source, Span};

const CTRL_Z: char = '\x1a';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedAs {
    ByteOrderMark,
    Utf16,
    Windows1252,
    CtrlZ,
}

pub fn decode(bytes: Vec<u8>) -> Source {
    let mut saved_as = Vec::new();
    let mut foreign = Foreign::by_signature(&bytes);
    let mut text = if let Some(encoding) = utf16_kind(&bytes) {
        let (text, is_broken) = encoding.decode_with_bom_removal(&bytes);
        saved_as.push((SavedAs::Utf16, Span::default()));
        foreign = foreign.or(is_broken.then_some(Foreign::BrokenUtf16));
        text.into_owned()
    } else {
        decode_bytes(bytes, &mut saved_as)
    };

    let content = text.trim_end_matches([CTRL_Z, '\r', '\n', ' ', '\t']).len();
    if let Some(offset) = text[content..].find(CTRL_Z) {
        text.truncate(content + offset);
        saved_as.push((SavedAs::CtrlZ, Span::new(text.len()..text.len())));
    }
    let foreign = foreign.or_else(|| Foreign::by_content(&text));
    Source {
        text,
        saved_as,
        foreign,
    }
}

/// With no mark to go by, UTF-16 shows in the zero byte beside each ASCII one.
fn utf16_kind(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly = |is_ascii: fn(&&[u8; 2]) -> bool| {
        units.len() > 1 && units.iter().filter(is_ascii).count() * 2 > units.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly(|unit| matches!(unit, [1..128, 0])) => Some(UTF_16LE),
        _ if mostly(|unit| matches!(unit, [0, 1..128])) => Some(UTF_16BE),
        _ => None,
    }
}

/// Decides line by line, so that a file edited on two systems keeps all its accents.
fn decode_bytes(mut bytes: Vec<u8>, saved_as: &mut Vec<(SavedAs, Span)>) -> String {
    let marks = bytes
        .chunks(3)
        .take_while(|mark| *mark == "\u{feff}".as_bytes())
        .count();
    if marks > 0 {
        bytes.drain(..3 * marks);
        saved_as.push((SavedAs::ByteOrderMark, Span::default()));
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return text,
        Err(error) => error.into_bytes(),
    };
    let mut text = String::with_capacity(bytes.len());
    let mut first_accent = None;
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Ok(line) = str::from_utf8(line) {
            text.push_str(line);
            continue;
        }
        first_accent.get_or_insert_with(|| text.len() + Encoding::ascii_valid_up_to(line));
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
    }
    let span = |at: usize| Span::new(at..text.ceil_char_boundary(at + 1));
    saved_as.extend(first_accent.map(|at| (SavedAs::Windows1252, span(at))));
    text
}
