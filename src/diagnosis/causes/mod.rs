//! Names the misreading behind a wrong output, and only if replaying the year under it gives that
//! output. The `catalogue` lists the misreadings, each as other `rules` for a plain `model` of a
//! program. A `comparison` holds the model's lines against a `sample` of the program's.
//!
//! It runs after the verdict, and has no say in it.

pub(super) mod catalogue;
mod committee;
pub(super) mod comparison;
mod growth;
mod model;
mod printing;
pub(super) mod rules;
mod sample;
pub(super) mod search;
mod selection;
mod state;
#[cfg(test)]
mod tests;
pub(super) mod work;

pub use sample::{Evidence, Sample};
pub use search::{Cause, SMALL_YEAR, Suspect, each_once};
