//! What online judges need: a problem package, and the verdict in each one's protocol.

pub mod package;
pub mod protocols;
