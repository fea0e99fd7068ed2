//! Tests of the real binary, and of the library's public functions.

mod borderlines;
#[cfg(unix)]
mod causes;
mod check;
mod checker;
#[cfg(unix)]
mod class;
mod diff;
#[cfg(unix)]
mod docs;
mod findings;
mod fix;
mod generate;
#[cfg(unix)]
mod grade;
mod grammar;
mod harness;
mod layers;
mod library;
#[cfg(unix)]
mod machine;
#[cfg(unix)]
mod memory;
#[cfg(unix)]
mod messages;
mod model;
#[cfg(unix)]
mod nothing_lost;
#[cfg(unix)]
mod page;
#[cfg(unix)]
mod parts;
mod properties;
mod rules;
mod run;
mod saved_forms;
mod slips;
#[cfg(unix)]
mod stress;
#[cfg(unix)]
mod submissions;
mod working;
