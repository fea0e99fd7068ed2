//! Text on its way in and out: bytes to lines and spans, and messages to what people read.

pub mod advice;
mod code;
mod excerpt;
mod manual;
mod message;
mod quoting;
mod render;
mod source;
mod style;

pub use code::*;
pub use excerpt::{Named, shorten};
pub use manual::{CodeKind, PAGES};
pub(crate) use message::message;
pub use message::*;
pub use quoting::*;
pub use render::render;
pub use source::*;
pub use style::*;
