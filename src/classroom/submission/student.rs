//! Who a student is from one day to the next: the platform's id if there is one, and otherwise the whole name.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::platforms::{has_moodle_name, short_name};
use super::{Submission, paths};
use crate::text::visible;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Student {
    pub name: String,
    /// Empty unless Moodle or Canvas has given one.
    pub id: String,
}

/// Why two may be one student, the surest reason first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    NameAndId,
    Id,
    /// One is called as the table calls the other, such as `Rossi_101`.
    Label,
    Name,
    /// These two overlook letter case and a file's extension, and take `012` for `12`.
    LooseLabel,
    LooseName,
}

impl Student {
    /// Moodle's form shows in the name itself.
    pub fn of(submission: &str) -> Self {
        if has_moodle_name(submission) {
            return Self::with_id(short_name(submission));
        }
        Self {
            name: without_extension(submission).to_owned(),
            id: String::new(),
        }
    }

    /// Both platforms end the name with `_` and the id.
    pub fn with_id(label: &str) -> Self {
        let (name, id) = label.rsplit_once('_').unwrap_or((label, ""));
        Self {
            name: name.to_owned(),
            id: id.to_owned(),
        }
    }

    /// Two that would read alike, as `Rossi.c` and `Rossi.zip` do, keep their whole names.
    pub fn of_each(submissions: &[Submission]) -> Vec<Self> {
        let mut students = Vec::new();
        for submission in submissions {
            let mut student = submission.student.clone();
            if submissions
                .iter()
                .filter(|other| other.student == student)
                .count()
                > 1
            {
                student.name.clone_from(&submission.name);
            }
            students.push(student);
        }
        students
    }

    /// The name by which a table calls the student. It is safe to print.
    pub fn label(&self) -> String {
        if self.id.is_empty() {
            return visible(&self.name);
        }
        visible(&format!("{}_{}", self.name, self.id))
    }

    /// The indexes of those among `others` who may be this student. A surer match leaves no room for another.
    pub fn find_among(&self, others: &[Self]) -> Vec<usize> {
        let likenesses: Vec<_> = others.iter().map(|other| self.likeness(other)).collect();
        let Some(surest) = likenesses.iter().flatten().min() else {
            return Vec::new();
        };
        (0..others.len())
            .filter(|&index| likenesses[index].as_ref() == Some(surest))
            .collect()
    }

    fn likeness(&self, other: &Self) -> Option<Likeness> {
        let has_its_name = spelling(&self.name) == spelling(&other.name);
        if has_its_name && self.id == other.id {
            Some(Likeness::NameAndId)
        } else if !self.id.is_empty() && !other.id.is_empty() {
            if loose_spelling(&self.id) == loose_spelling(&other.id) {
                Some(Likeness::Id)
            } else {
                None
            }
        } else if spelling(&self.label()) == spelling(&other.label()) {
            Some(Likeness::Label)
        } else if has_its_name {
            Some(Likeness::Name)
        } else if loose_spelling(&self.label()) == loose_spelling(&other.label()) {
            Some(Likeness::LooseLabel)
        } else if loose_spelling(&self.name) == loose_spelling(&other.name) {
            Some(Likeness::LooseName)
        } else {
            None
        }
    }
}

/// A spreadsheet saves `012` as `12`, and `18.0` as `18`. Cells that hold the same number get the same text here.
pub fn with_plain_number(cell: &str) -> String {
    match cell.trim().replace(',', ".").parse::<f64>() {
        Ok(number) if number.is_finite() => number.to_string(),
        _ => cell.to_owned(),
    }
}

/// A Mac saves `è` as two characters, and a sheet may have an apostrophe against formulas.
fn spelling(name: &str) -> String {
    let composed: String = name.trim().nfc().collect();
    visible(&composed).replace('\'', "")
}

fn loose_spelling(name: &str) -> String {
    with_plain_number(&spelling(without_extension(name)).to_lowercase())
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
