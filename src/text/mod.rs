//! Text on its way in and out: bytes to lines and spans, and diagnostics to what people read.

pub mod advice;
mod code;
mod diagnostic;
mod excerpt;
mod quoting;
mod render;
mod source;
mod style;

pub use code::*;
pub(crate) use diagnostic::finding;
pub use diagnostic::{Diagnostic, INPUT, OUTPUT, Severity};
pub use excerpt::{Named, shorten};
pub use quoting::*;
pub use render::render;
pub use source::*;
pub use style::*;
