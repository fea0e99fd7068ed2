//! Files that are not event files at all.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Pdf,
    Word,
    Excel,
    Office,
    RichText,
    Archive,
    Image,
    Program,
    Utf32,
    BrokenUtf16,
    Binary,
    Transcript,
    CSource,
}

impl Foreign {
    pub fn by_signature(bytes: &[u8]) -> Option<Self> {
        let holds = |name: &str| memchr::memmem::find(bytes, name.as_bytes()).is_some();
        Some(match bytes {
            [b'%', b'P', b'D', b'F', ..] => Self::Pdf,
            [b'P', b'K', 3, 4, ..] if holds("word/") => Self::Word,
            [b'P', b'K', 3, 4, ..] if holds("xl/") => Self::Excel,
            [b'P', b'K', 3, 4, ..] if holds("opendocument") => Self::Office,
            [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => Self::Archive,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Self::Office,
            [b'{', b'\\', b'r', b't', b'f', ..] => Self::RichText,
            [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => Self::Image,
            [0x7f, b'E', b'L', b'F', ..] | [b'M', b'Z', 0x90, ..] => Self::Program,
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Self::Utf32,
            _ => return None,
        })
    }

    /// Random bytes are one tenth control characters. Text with a stray one, with colour codes
    /// or with backspaces is still text.
    pub(super) fn by_content(text: &str) -> Option<Self> {
        let sample = &text.as_bytes()[..text.len().min(8192)];
        let is_odd = |byte: &&u8| byte.is_ascii_control() && !b"\t\n\r\x08\x1b".contains(byte);
        let odd = sample.iter().filter(is_odd).count();
        if odd >= 4 && odd * 32 > sample.len() {
            return Some(Self::Binary);
        }
        None
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Pdf => "a PDF document",
            Self::Word => "a Word document",
            Self::Excel => "an Excel workbook",
            Self::Office => "an office document (Word, Excel or the like)",
            Self::RichText => "a rich text (RTF) document",
            Self::Archive => "a zip or gzip archive (Word and Excel files are zips too)",
            Self::Image => "an image, a binary file",
            Self::Program => "a compiled program, a binary file",
            Self::Utf32 => "text in UTF-32",
            Self::BrokenUtf16 => "UTF-16 text that is damaged or cut short",
            Self::Binary => "a binary file, or UTF-16 text that lacks its byte-order mark",
            Self::CSource => "the source of a C program",
            Self::Transcript => "a program's output",
        }
    }
}
