//! Recognises how a file was saved, and decodes it.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::{Foreign, Source, Span};

const CTRL_Z: char = '\x1a';
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedAs {
    ByteOrderMark,
    Utf16,
    Windows1252,
    CtrlZ,
}

/// One way in which a file departs from plain UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    pub saved_as: SavedAs,
    /// Where the departure first shows.
    pub span: Span,
}

pub fn decode(bytes: Vec<u8>) -> Source {
    let mut source = Source {
        text: String::new(),
        departures: Vec::new(),
        foreign: Foreign::by_signature(&bytes),
    };
    match Encoding::for_bom(&bytes) {
        Some((encoding, _)) if encoding != UTF_8 => source.decode_utf16(&bytes, encoding),
        _ => source.decode_utf8(bytes),
    }
    source.drop_final_ctrl_z();
    if source.foreign.is_none() {
        source.foreign = Foreign::by_content(&source.text);
    }
    source
}

impl Source {
    fn decode_utf16(&mut self, bytes: &[u8], encoding: &'static Encoding) {
        let (text, is_broken) = encoding.decode_with_bom_removal(bytes);
        self.text = text.into_owned();
        self.note(SavedAs::Utf16, Span::default());
        if is_broken && self.foreign.is_none() {
            self.foreign = Some(Foreign::BrokenUtf16);
        }
    }

    fn decode_utf8(&mut self, mut bytes: Vec<u8>) {
        let mut start = 0;
        while bytes[start..].starts_with(BYTE_ORDER_MARK) {
            start += BYTE_ORDER_MARK.len();
        }
        if start > 0 {
            bytes.drain(..start);
            self.note(SavedAs::ByteOrderMark, Span::default());
        }
        match String::from_utf8(bytes) {
            Ok(text) => self.text = text,
            Err(error) => self.decode_mixed(error.as_bytes()),
        }
    }

    /// Decides line by line, so that a file edited on two systems keeps all its accents.
    fn decode_mixed(&mut self, bytes: &[u8]) {
        self.text.reserve(bytes.len());
        let mut first_accent = None;
        for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            if let Ok(text) = str::from_utf8(line) {
                self.text.push_str(text);
                continue;
            }
            if first_accent.is_none() {
                first_accent = Some(self.text.len() + Encoding::ascii_valid_up_to(line));
            }
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(line);
            self.text.push_str(&text);
        }
        if let Some(start) = first_accent {
            let end = self.text.ceil_char_boundary(start + 1);
            self.note(SavedAs::Windows1252, Span::new(start..end));
        }
    }

    /// DOS marked the end of a text in this way, and some editors still do.
    fn drop_final_ctrl_z(&mut self) {
        let content = self.text.trim_end_matches([CTRL_Z, '\r', '\n', ' ', '\t']);
        if let Some(offset) = self.text[content.len()..].find(CTRL_Z) {
            let end = content.len() + offset;
            self.text.truncate(end);
            self.note(SavedAs::CtrlZ, Span::new(end..end));
        }
    }

    fn note(&mut self, saved_as: SavedAs, span: Span) {
        self.departures.push(Departure { saved_as, span });
    }
}
