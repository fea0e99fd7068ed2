//! The words for a number that is wrongly written or out of range.

use crate::parser::events::misspellings::{Date, DayOfYear, NumberForm, digits, number_form};
use crate::text::{Location, Message, message, quote};
use crate::year::Field;

const CATEGORIES: [&str; 5] = [
    "culturale",
    "sportivo",
    "sociale",
    "commerciale",
    "finanziario",
];
const ISEE_IN_EURO: &str =
    "This looks like an amount in euro. Here ISEE is an index from 1 to 100.";

pub fn not_a_number(field: Field, at: Location, text: &str) -> Message {
    if matches!(field, Field::Start | Field::End)
        && let Some(date) = Date::parse(text)
        // `24.0` and `12.50` are numbers with decimals.
        && (date.in_the_year().is_some() || number_form(text).is_none())
    {
        return calendar_date(field, at, text, date);
    }
    let hint = hint(field, text);
    let noun = field.noun();
    let text = quote(text);
    message!(NotANumber, "the {noun} {text} is not a whole number")
        .on_input(at, hint.label)
        .help(hint.help)
}

/// What was written in place of a number, and what to write.
struct Hint {
    label: &'static str,
    help: String,
}

fn hint(field: Field, text: &str) -> Hint {
    if field == Field::Category
        && let Some(number) = category_number(text)
    {
        return Hint {
            label: "a category goes by its number",
            help: format!("Write `{number}`."),
        };
    }
    let form = number_form(text);
    let is_large = matches!(form, Some(NumberForm::Grouped | NumberForm::Suffixed));
    if field == Field::Isee && (text.contains('€') || is_large) {
        return Hint {
            label: "an amount in euro?",
            help: ISEE_IN_EURO.to_owned(),
        };
    }
    // A value is suggested only if it would pass. Whether an id does depends on the other lines.
    let plain = digits(text).parse().ok();
    let plain = plain.filter(|number| field != Field::Id && field.range().contains(number));
    match (form, plain) {
        (Some(NumberForm::Grouped), Some(plain)) => {
            let mut help = format!("If the mark groups thousands, write `{plain}`.");
            if field == Field::Budget {
                help += " Budgets are in thousands of euro";
                if plain % 1000 == 0 {
                    help += &format!(", so for {plain} euro write `{}`", plain / 1000);
                }
                help += ".";
            }
            let label = "a thousands separator, or decimals?";
            Hint { label, help }
        }
        (Some(NumberForm::Decimal), _) => Hint {
            label: "decimals are not allowed",
            help: format!("Write a whole number. {}", rule(field)),
        },
        (Some(NumberForm::Suffixed), Some(plain)) if field == Field::Budget => Hint {
            label: "a suffix is not allowed",
            help: format!("Budgets are already in thousands of euro: write `{plain}`."),
        },
        _ => Hint {
            label: "expected a whole number",
            help: format!("{} {}", place(field), rule(field)),
        },
    }
}

/// What stands there may be another field.
fn place(field: Field) -> &'static str {
    match field {
        Field::Id | Field::Name => "The id comes first, and then the name.",
        Field::Budget => "The budget follows the name, which is one word. It has only digits.",
        _ => {
            "After the name come the budget, the category, the ISEE, the start and the end, in digits."
        }
    }
}

fn category_number(word: &str) -> Option<usize> {
    let mut names = CATEGORIES.iter();
    let index = names.position(|name| name.eq_ignore_ascii_case(word))?;
    Some(index + 1)
}

fn calendar_date(field: Field, at: Location, text: &str, date: Date) -> Message {
    let mut readings = Vec::new();
    readings.extend(date.in_the_year());
    readings.extend(date.swapped().and_then(Date::in_the_year));
    let help = match &readings[..] {
        [] => format!("A year of 365 days has no such date. {}", rule(field)),
        [DayOfYear { name, number }] => format!("{name} is day {number}: write `{number}`."),
        [day, other, ..] => format!(
            "Write `{}` for {}, or `{}` for {}.",
            day.number, day.name, other.number, other.name
        ),
    };
    let noun = field.noun();
    let text = quote(text);
    message!(
        CalendarDate,
        "the {noun} {text} is a calendar date, not a day of the year"
    )
    .on_input(at, "expected 1 to 365")
    .help(help)
}

pub fn out_of_range(field: Field, at: Location, text: &str) -> Message {
    let range = match field {
        Field::Id => "a signed 64-bit integer".to_owned(),
        Field::Budget => "0 to 10^12".to_owned(),
        _ => format!("{} to {}", field.range().start(), field.range().end()),
    };
    let number: u64 = text.parse().unwrap_or_default();
    let help = match field {
        Field::Isee if number >= 1000 => ISEE_IN_EURO.to_owned(),
        Field::Start | Field::End if number == 366 => {
            "Leap years are left out: 31 December is day 365.".to_owned()
        }
        _ => rule(field),
    };
    let noun = field.noun();
    let text = quote(text);
    message!(
        OutOfRange,
        "the {noun} {text} is out of range: expected {range}"
    )
    .on_input(at, "out of range")
    .help(help)
}

fn rule(field: Field) -> String {
    match field {
        Field::Id | Field::Name => "An id is a whole number, such as `23`.".to_owned(),
        Field::Budget => "A budget is in thousands of euro: `5` is 5000 euro.".to_owned(),
        Field::Category => {
            let mut numbered = Vec::new();
            for (number, name) in (1..).zip(CATEGORIES) {
                numbered.push(format!("{number} {name}"));
            }
            format!("The categories are {}.", numbered.join(", "))
        }
        Field::Isee => "ISEE is an index from 1 to 100.".to_owned(),
        Field::Start | Field::End => "Days run from 1 (1 January) to 365 (31 December).".to_owned(),
    }
}
