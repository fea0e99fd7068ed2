//! Names the misreading behind a wrong output, and only if replaying the year under it gives that
//! output. The `catalogue` lists the misreadings, each as some `twist`s of a plain `model`.
//!
//! It runs after the verdict, and has no say in it.

pub mod catalogue;
mod committee;
mod model;
mod printing;
mod search;
mod selection;
mod state;
#[cfg(test)]
mod tests;
mod twist;
mod work;

pub use search::{Cause, Evidence, first_difference, is_searched, search};
