//! Causes, as text for people.

use super::causes::Cause;
use crate::text::{YELLOW, paint, wrap};

pub fn causes(causes: &[Cause], width: usize) -> String {
    let mut text = String::new();
    if causes.len() > 1 {
        text += &format!("{} causes fit what your program printed:\n\n", causes.len());
    }
    for cause in causes {
        let title = format!("cause[{}]", cause.code.name());
        text += &paint(YELLOW.bold(), title);
        text += "\n";
        text += &wrap(&cause.message, 2, width);
        text += &wrap(&format!("rule: {}", cause.code.rule()), 2, width);
        text += "\n";
    }
    text
}

/// Whether one of them gives the whole output.
pub fn explain_all(causes: &[Cause]) -> bool {
    causes.iter().any(|cause| cause.whole)
}
