//! The tests that build or run C programs. `cargo test -- --skip c_programs` leaves them out.

mod causes;
mod class;
mod days;
mod docs;
mod grade;
mod machine;
mod memory;
mod messages;
mod nothing_lost;
mod page;
mod parts;
mod reasons;
mod results;
mod story;
mod stress;
mod submissions;
