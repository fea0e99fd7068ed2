//! Tests of the real binary, and of the library's public functions.

mod borderlines;
#[cfg(unix)]
mod c_programs;
mod certain_findings;
mod check;
mod checker;
mod diff;
mod findings;
mod fix;
mod folders;
mod generate;
mod grammar;
mod harness;
mod hints;
mod layers;
mod library;
mod many_files;
mod model;
mod properties;
mod repairs;
mod rules;
mod run;
mod saved_forms;
mod several_mistakes;
mod slips;
mod working;
