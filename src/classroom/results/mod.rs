//! What a folder of results remembers from one run of `grade` to the next.
//!
//! Our own files are made afresh by each run. Before that, `sheet` reads what the teacher has typed, and
//! `amended` what the teacher has put in. The `record` keeps both with each student, and `changes` tells
//! what is new. `cli/grading/change_words.rs` has the words for that.

pub mod amended;
pub mod changes;
pub mod record;
pub mod sheet;
pub mod version_1;
