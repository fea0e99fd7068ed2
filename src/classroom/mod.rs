//! Everything that builds and runs students' programs. The rest of the library knows nothing of it.
//!
//! A `submission` is unpacked, `build` makes it a program, and `run` tries that on a case. `stress` does
//! so for one student, and `grade` for a class. `system/confinement.rs` says what a program may do.

pub mod build;
pub mod grade;
pub mod online_judges;
pub mod prepare;
pub mod remarks;
pub mod results;
pub mod run;
pub mod stress;
pub mod submission;
pub mod system;
