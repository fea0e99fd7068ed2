//! Runs the two grammars of `grammar/`, one line at a time. Nothing here looks at any other line.

pub mod events;
pub mod problem;
pub mod transcript;
