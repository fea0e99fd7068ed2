//! Names the misreading behind a wrong output, and only if replaying the year under it gives that
//! output. The `catalogue` lists the misreadings, each as other `rules` for a plain `model` of a program.
//!
//! It runs after the verdict, and has no say in it.

mod catalogue;
mod committee;
mod growth;
mod model;
mod printing;
mod rules;
mod sample;
mod search;
mod selection;
mod state;
#[cfg(test)]
mod tests;
mod work;

pub use sample::Evidence;
pub use search::{Cause, Causes, SMALL_YEAR, search};
