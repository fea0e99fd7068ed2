//! Who a student is from one day to the next: the platform's id if there is one, and otherwise the name.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::paths;
use super::platforms::{as_id, has_moodle_name, is_a_year, short_name};
use crate::text::visible;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Student {
    pub name: String,
    /// Empty if the submission's name has none.
    pub id: String,
}

impl Student {
    /// Both platforms end the name with `_` and the id.
    pub fn of(submission: &str) -> Self {
        let whole = without_extension(short_name(submission));
        if let Some((name, id)) = whole.rsplit_once('_') {
            let is_a_number = as_id(id).is_some_and(|number| !is_a_year(number));
            if has_moodle_name(submission) || name == "anon" || (is_a_number && id.len() > 2) {
                return Self {
                    name: name.to_owned(),
                    id: id.to_owned(),
                };
            }
        }
        Self {
            name: whole.to_owned(),
            id: String::new(),
        }
    }

    /// Two that would read alike, as `Rossi.c` and `Rossi.zip` do, keep their whole names.
    pub fn of_each(submissions: &[&str]) -> Vec<Self> {
        let plain: Vec<Self> = submissions.iter().map(|name| Self::of(name)).collect();
        let mut students = plain.clone();
        for (student, &submission) in students.iter_mut().zip(submissions) {
            if plain.iter().filter(|other| *other == student).count() > 1 {
                student.name = submission.to_owned();
            }
        }
        students
    }

    /// As a table calls the student. It is safe to print.
    pub fn label(&self) -> String {
        if self.id.is_empty() {
            return visible(&self.name);
        }
        visible(&format!("{}_{}", self.name, self.id))
    }

    /// The indexes of those among `others` who may be this student. One with the very same name and id
    /// leaves no room for others.
    pub fn find_among(&self, others: &[Self]) -> Vec<usize> {
        let name = spelling(&self.name);
        let is_the_very_same = |other: &Self| other.id == self.id && spelling(&other.name) == name;
        if let Some(index) = others.iter().position(is_the_very_same) {
            return vec![index];
        }
        let loosely = |name: &str| spelling(without_extension(name)).to_lowercase();
        let mut by_id = Vec::new();
        let mut by_name = Vec::new();
        for (index, other) in others.iter().enumerate() {
            let have_ids = !self.id.is_empty() && !other.id.is_empty();
            if have_ids && self.id == other.id {
                by_id.push(index);
            } else if !have_ids && loosely(&self.name) == loosely(&other.name) {
                by_name.push(index);
            }
        }
        if by_id.is_empty() { by_name } else { by_id }
    }
}

/// A Mac saves `è` as two characters, and a sheet may have an apostrophe against formulas.
fn spelling(name: &str) -> String {
    let composed: String = name.trim().nfc().collect();
    visible(&composed).replace('\'', "")
}

/// `Bianchi` for `Bianchi.c` and for `Bianchi.tar.gz`.
fn without_extension(name: &str) -> &str {
    let mut name = paths::without_txt(name);
    while (paths::is_source(name) || paths::is_archive(name))
        && let Some((stem, _)) = name.rsplit_once('.')
        && !stem.is_empty()
    {
        name = stem;
    }
    name
}
