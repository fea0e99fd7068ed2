//! What systems and editors leave in a folder. No person meant to put it there.

/// All in small letters, as Windows does not mind the case.
const NAMES: [&str; 9] = [
    "__macosx",
    // A Mac keeps a folder's icon in this file. Windows spells the last character in another way.
    "icon\r",
    "icon\u{f00d}",
    "desktop.ini",
    "thumbs.db",
    "ehthumbs.db",
    "$recycle.bin",
    "system volume information",
    "lost+found",
];

/// Hidden files, and the lock of a document that is open in Office.
const OPENINGS: [&str; 2] = [".", "~$"];

const ENDINGS: [&str; 13] = [
    // A download that is not finished.
    ".crdownload",
    ".part",
    // An editor's copy of a file.
    "~",
    ".bak",
    ".orig",
    ".save",
    ".swp",
    ".swo",
    ".tmp",
    // What Windows and Dropbox note about a file becomes a file of its own in WSL.
    ":zone.identifier",
    "\u{f03a}zone.identifier",
    ":com.dropbox.attrs",
    "\u{f03a}com.dropbox.attrs",
];

pub fn is_litter(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_saved_by_emacs = name.starts_with('#') && name.ends_with('#');
    is_saved_by_emacs
        || NAMES.contains(&name.as_str())
        || OPENINGS.iter().any(|opening| name.starts_with(opening))
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether a Mac or an editor has made the name from that of a file beside it.
pub fn is_named_after_another_file(name: &str) -> bool {
    let is_of_vim = name.starts_with('.') && (name.ends_with(".swp") || name.ends_with(".swo"));
    is_of_vim
        || ["._", ".~", "~$", "#"]
            .iter()
            .any(|opening| name.starts_with(opening))
}
