//! What a line says, as values. A printed line and a right one are compared in this form.

use std::borrow::Cow;
use std::fmt;

use super::LineKind;
use crate::year::{Record, Section, Subject};

/// What a line's format shows for a value that the program did not print.
pub(super) const NO_ID: &str = "<id>";
pub(super) const NO_RESIDUAL: &str = "<residual>";

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Content<'a> {
    Choice(Claim),
    Heading(Section),
    /// The section is the one that the row stands in.
    Row(Section, Row<'a>),
    /// The text is no part of a right output.
    Stray,
}

/// What the line of a selection or of the committee says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Claim {
    pub chooser: Chooser,
    pub ids: Vec<i64>,
    /// `None` if the line has none.
    pub residual: Option<i128>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Chooser {
    Funder(i64),
    /// A funder whose id was not printed.
    Unnamed,
    Committee,
}

/// It may have more fields than a right row, or fewer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Row<'a> {
    pub fields: Vec<Field<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Field<'a> {
    Number(i64),
    Word(Cow<'a, str>),
}

impl<'a> Content<'a> {
    /// `open` is the section of the heading before it.
    pub fn of(record: Record<'a>, open: Section) -> Self {
        let mut row = Row::default();
        match record {
            Record::Choice {
                funder,
                ids,
                residual,
            } => {
                return Self::Choice(Claim {
                    chooser: Chooser::of(funder),
                    ids,
                    residual: Some(residual.into()),
                });
            }
            Record::Heading(section) => return Self::Heading(section),
            Record::Funder {
                id,
                name,
                funded,
                residual,
            } => {
                row.add_party(id, name);
                row.add_numbers(funded);
                row.add_numbers([residual as i64]);
            }
            Record::Project {
                id,
                name,
                funded_by,
                budget,
                profile,
            } => {
                row.add_party(id, name);
                if let Some(funder) = funded_by {
                    row.add_party(funder.id, funder.name);
                }
                row.add_numbers([budget as i64]);
                row.add_numbers(profile.coordinates().map(i64::from));
            }
        }
        Self::Row(open, row)
    }

    pub fn of_report(records: impl Iterator<Item = Record<'a>>) -> Vec<Self> {
        let mut lines = Vec::new();
        let mut open = Section::Funders;
        for record in records {
            if let Record::Heading(section) = record {
                open = section;
            }
            lines.push(Self::of(record, open));
        }
        lines
    }

    pub fn kind(&self) -> LineKind {
        match *self {
            Self::Choice(ref claim) if claim.chooser == Chooser::Committee => LineKind::Committee,
            Self::Choice(_) => LineKind::Selection,
            Self::Heading(section) => LineKind::Heading(section),
            Self::Row(section, _) => LineKind::Row(section),
            Self::Stray => LineKind::Stray,
        }
    }

    pub fn section(&self) -> Option<Section> {
        self.kind().section()
    }

    pub fn row(&self) -> Option<&Row<'a>> {
        match self {
            Self::Row(_, row) => Some(row),
            _ => None,
        }
    }

    pub fn subject(&self) -> Option<Subject> {
        Some(Subject::new(self.section()?, self.row()?.id()?))
    }

    /// Whether it has the values of `right`, with some of them run together.
    pub fn lacks_spaces_of(&self, right: &Self) -> bool {
        let has_fewer_values = match (self, right) {
            (Self::Row(_, own), Self::Row(_, right)) => own.fields.len() < right.fields.len(),
            (Self::Choice(own), Self::Choice(right)) => own.ids.len() < right.ids.len(),
            _ => false,
        };
        has_fewer_values && self.text().replace(' ', "") == right.text().replace(' ', "")
    }

    /// The line in the right format.
    pub fn text(&self) -> String {
        match self {
            Self::Choice(claim) => claim.text(),
            Self::Heading(section) => section.heading().to_owned(),
            Self::Row(_, row) => {
                let words: Vec<String> = row.fields.iter().map(Field::to_string).collect();
                words.join(" ")
            }
            Self::Stray => String::new(),
        }
    }
}

impl Claim {
    fn text(&self) -> String {
        let mut text = match self.chooser {
            Chooser::Funder(id) => format!("Ente {id} finanzia"),
            Chooser::Unnamed => format!("Ente {NO_ID} finanzia"),
            Chooser::Committee => "Comitato finanzia".to_owned(),
        };
        for id in &self.ids {
            text += &format!(" {id}");
        }
        match self.residual {
            Some(residual) => format!("{text} budget residuo {residual}"),
            None => format!("{text} budget residuo {NO_RESIDUAL}"),
        }
    }
}

impl Chooser {
    /// The committee has no id.
    pub fn of(funder: Option<i64>) -> Self {
        funder.map_or(Self::Committee, Self::Funder)
    }

    pub fn may_be(self, due: Self) -> bool {
        self == due || (self == Self::Unnamed && due != Self::Committee)
    }
}

impl<'a> Row<'a> {
    /// An empty name is not printed.
    pub fn add_party(&mut self, id: i64, name: &'a str) {
        self.fields.push(Field::Number(id));
        if !name.is_empty() {
            self.fields.push(Field::of(name.into()));
        }
    }

    pub fn add_numbers(&mut self, numbers: impl IntoIterator<Item = i64>) {
        self.fields.extend(numbers.into_iter().map(Field::Number));
    }

    pub fn id(&self) -> Option<i64> {
        self.fields.first()?.number()
    }

    pub fn name(&self) -> Option<&Field<'a>> {
        self.fields.get(1)
    }

    pub fn after_name(&self) -> &[Field<'a>] {
        self.fields.get(2..).unwrap_or_default()
    }

    /// A funder's projects. `None` stands for a field that is no number.
    pub fn funded_ids(&self) -> Vec<Option<i64>> {
        let mut ids: Vec<_> = self.after_name().iter().map(Field::number).collect();
        ids.pop();
        ids
    }

    /// A project's budget and profile.
    pub fn figures(&self) -> Option<[i64; 5]> {
        let fields: &[Field; 5] = self.after_name().last_chunk()?;
        let mut figures = [0; 5];
        for (figure, field) in figures.iter_mut().zip(fields) {
            *figure = field.number()?;
        }
        Some(figures)
    }

    /// Whether it has the fields that some row of this section has, whatever their values.
    pub fn is_well_formed(&self, section: Section) -> bool {
        if section != Section::Funders {
            return matches!(self.fields.len(), 7 | 9) && self.figures().is_some();
        }
        let mut numbers = self.after_name().iter();
        self.fields.len() > 2 && numbers.all(|field| field.number().is_some())
    }
}

impl<'a> Field<'a> {
    /// It is a number only if `%ld` prints it so. Two fields are then equal just when their texts are.
    pub fn of(text: Cow<'a, str>) -> Self {
        match text.parse() {
            Ok(number) if itoa::Buffer::new().format(number) == text => Self::Number(number),
            _ => Self::Word(text),
        }
    }

    pub fn number(&self) -> Option<i64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(word) => f.write_str(word),
        }
    }
}
