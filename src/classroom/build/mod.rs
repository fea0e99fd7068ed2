//! From a student's files to an executable. Nothing here reads C: the compiler and the linker are asked.
//!
//! The plain build comes first. If it fails, a `job` applies each `remedy` that the compiler's messages
//! call for. If the files are not one program, `choose` finds it from each file's `symbols`, and
//! `left_out` says what a person has to confirm.

pub mod choose;
pub mod companions;
pub mod compiler;
pub mod copies;
pub mod job;
pub mod left_out;
mod link;
mod make;
pub mod messages;
mod patch;
pub mod projects;
pub mod recipe;
mod remedy;
pub mod sanitizer;
mod shell;
mod symbols;
mod unit;
pub mod warnings;
pub mod workspace;
