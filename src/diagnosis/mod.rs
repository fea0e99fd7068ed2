//! Why a program is wrong: the misreadings that would give its output, and the parts that it fails.
//!
//! All this comes after `diff`'s verdict, and has no say in it.

pub mod causes;
pub mod parts;
pub mod report;

use crate::checker::Events;
use crate::diff::Judgement;
use crate::text::{Code, Message, Source, advice};
use causes::search::TooLarge;
use causes::{Cause, Evidence};

const TOO_LARGE: &str = "no cause was sought, as the input or the output is too large for that; \
    a smaller input may show one";

/// The misreadings that would give a wrong output. It adds a note if none could be sought, or if more inputs
/// may show one.
pub fn seek_causes(judgement: &mut Judgement, events: &Events, output: &Source) -> Vec<Cause> {
    if judgement.is_right() {
        return Vec::new();
    }
    let evidence = Evidence {
        events,
        output,
        is_cut: false,
        ends_plainly: true,
    };
    match parts::causes_of(evidence) {
        Ok(found) => {
            let mut findings = judgement.findings.iter();
            let has_a_wrong_set = findings
                .any(|finding| matches!(finding.code, Code::NotOptimal | Code::WrongCommittee));
            if found.causes.is_empty() && (found.is_unsure || has_a_wrong_set) {
                let note = Message::new(Code::NoCause, advice::TRY_MORE_INPUTS);
                judgement.notes.push(note);
            }
            found.causes
        }
        Err(TooLarge) => {
            let note = Message::new(Code::NoCauseSought, TOO_LARGE);
            judgement.notes.push(note);
            Vec::new()
        }
    }
}
