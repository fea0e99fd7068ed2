//! Tells why a plain C program would stumble on an input, and whether Fix helps.

use crate::checker::Checked;
use crate::checker::lint::fix::plain_form;
use crate::parser::problem::Form;
use crate::text::{advice, and_list};

/// `None` if such a program can read it.
pub fn sentences(checked: &Checked) -> Option<String> {
    let all = obstacles(checked);
    if all.is_empty() {
        return None;
    }
    let mut text = format!(
        "A plain C program cannot read this input, as it has {}.",
        and_list(&all)
    );
    let mut removed = Vec::new();
    if let Some(plain) = plain_form(&checked.source) {
        let left = obstacles(&Checked::quietly(plain));
        removed.extend(
            all.iter()
                .filter(|obstacle| !left.contains(obstacle))
                .copied(),
        );
    }
    if removed == all {
        text += &format!(" {}", advice::FIX);
    } else if !removed.is_empty() {
        text += &format!(" Press Fix to get rid of {}.", and_list(removed));
    }
    if checked.forms.contains(&Form::Comment) {
        text += " Delete the comments yourself.";
    }
    Some(text)
}

fn obstacles(checked: &Checked) -> Vec<&'static str> {
    let forms = checked.forms.iter();
    forms.filter_map(|form| form.obstacle()).collect()
}
