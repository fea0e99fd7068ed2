//! From a student's files to an executable. The compiler, the linker and `make` are asked what they hold.
//!
//! A Makefile's own `make` is the build, as a `recipe`. Otherwise there is the plain build, and if the files
//! are not one program, `choose` finds it from each file's `symbols`. A `job` that fails applies each `remedy` that the
//! compiler's messages call for. `left_out` and `macros` say what a person has to confirm.

pub mod choose;
pub mod companions;
pub mod compiler;
pub mod copies;
pub mod job;
pub mod left_out;
mod link;
mod macros;
pub mod make;
pub mod messages;
mod patch;
pub mod projects;
pub mod recipe;
mod remedy;
pub mod sanitizer;
pub mod shell;
mod symbols;
mod unit;
pub mod warnings;
pub mod workspace;
