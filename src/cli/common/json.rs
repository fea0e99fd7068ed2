//! JSON that is safe on a terminal too.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::text::is_control;

pub fn write(output: impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(output, EscapeControls);
    Ok(value.serialize(&mut serializer)?)
}

/// serde_json escapes only the control characters that JSON forbids.
struct EscapeControls;

impl Formatter for EscapeControls {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let is_plain_ascii = text.bytes().max() < Some(0x7f);
        if is_plain_ascii {
            return output.write_all(text.as_bytes());
        }
        for character in text.chars() {
            if is_control(character) {
                write!(output, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(output, "{character}")?;
            }
        }
        Ok(())
    }
}
