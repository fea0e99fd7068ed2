//! The assignment's nouns: events, profiles, and the records of a transcript.

mod event;
mod profile;
mod record;

pub use event::*;
pub use profile::Profile;
pub use record::{FundedBy, Record, Section, Subject};
