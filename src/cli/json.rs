//! JSON that is safe on a terminal too.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::text::is_control;

pub fn write(output: impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(output, EscapeControls))?)
}

/// serde_json escapes only the control characters that JSON forbids.
struct EscapeControls;

impl Formatter for EscapeControls {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        if text.bytes().max() >= Some(0x7f) {
            while let Some((at, control)) = text.char_indices().find(|found| is_control(found.1)) {
                write!(output, "{}\\u{:04x}", &text[..at], u32::from(control))?;
                text = &text[at + control.len_utf8()..];
            }
        }
        output.write_all(text.as_bytes())
    }
}
