//! Text on its way in and out: bytes to lines and spans, and diagnostics to what people read.

pub mod excerpt;
pub mod memory_codes;
mod quoting;
pub mod render;
mod source;
mod style;

pub use excerpt::{Named, shorten};
pub use quoting::*;
pub use source::*;
pub use style::*;
