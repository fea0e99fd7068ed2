//! The words for a number that is wrongly written or out of range.

use crate::parser::events::misspellings::{Date, NumberForm, digits, number_form};
use crate::text::{Diagnostic, Location, finding, quote};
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

pub fn not_a_number(field: Field, at: Location, text: &str) -> Diagnostic {
    if matches!(field, Field::Start | Field::End)
        && let Some(date) = Date::parse(text)
        // `24.0` is a spreadsheet's 24, not a date.
        && date.month != 0
    {
        return calendar_date(field, at, text, date);
    }
    let category = CATEGORIES
        .iter()
        .position(|name| name.eq_ignore_ascii_case(text));
    let plain = digits(text);
    let (cause, help) = match (field, number_form(text), category) {
        (Field::Category, _, Some(index)) => (
            "a category goes by its number",
            format!("Write `{}`.", index + 1),
        ),
        (Field::Isee, ..) if text.contains('€') || plain.len() > 3 => {
            ("an amount in euro?", ISEE_IN_EURO.to_owned())
        }
        (_, Some(NumberForm::Grouped), _) => {
            let unit = if field == Field::Budget {
                " Budgets are in thousands of euro."
            } else {
                ""
            };
            let help = format!(
                "If the mark groups thousands, write {}.{unit}",
                quote(&plain)
            );
            ("a thousands separator, or decimals?", help)
        }
        (_, Some(NumberForm::Decimal), _) => (
            "decimals are not allowed",
            format!("Write a whole number. {}", rule(field)),
        ),
        (Field::Budget, Some(NumberForm::Suffixed), _) => (
            "a suffix is not allowed",
            format!(
                "Budgets are already in thousands of euro: write {}.",
                quote(&plain)
            ),
        ),
        _ => (
            "expected a whole number",
            format!("Write it in digits alone. {}", rule(field)),
        ),
    };
    finding!(
        NotANumber,
        "the {} {} is not a whole number",
        field.noun(),
        quote(text)
    )
    .on_input(at, cause)
    .help(help)
}

fn calendar_date(field: Field, at: Location, text: &str, date: Date) -> Diagnostic {
    let help = match (
        date.in_the_year(),
        date.swapped().and_then(Date::in_the_year),
    ) {
        (Some((name, day)), Some((other_name, other_day))) => {
            format!("Write `{day}` for {name}, or `{other_day}` for {other_name}.")
        }
        (Some((name, day)), None) | (None, Some((name, day))) => {
            format!("{name} is day {day}: write `{day}`.")
        }
        (None, None) => format!("A year of 365 days has no such date. {}", rule(field)),
    };
    let (noun, text) = (field.noun(), quote(text));
    finding!(
        CalendarDate,
        "the {noun} {text} is a calendar date, not a day of the year"
    )
    .on_input(at, "expected 1 to 365")
    .help(help)
}

pub fn out_of_range(field: Field, at: Location, text: &str) -> Diagnostic {
    let range = match field {
        Field::Id => "a signed 64-bit integer".to_owned(),
        Field::Budget => "0 to 10^12".to_owned(),
        _ => format!("{} to {}", field.range().start(), field.range().end()),
    };
    let help = match (field, text.parse::<u64>()) {
        (Field::Isee, Ok(1000..)) => ISEE_IN_EURO.to_owned(),
        (Field::Start | Field::End, Ok(366)) => {
            "Leap years are left out: 31 December is day 365.".to_owned()
        }
        _ => rule(field),
    };
    finding!(
        OutOfRange,
        "the {} {} is out of range: expected {range}",
        field.noun(),
        quote(text)
    )
    .on_input(at, "out of range")
    .help(help)
}

fn rule(field: Field) -> String {
    match field {
        Field::Id | Field::Name => {
            "An id is an integer that fits 64 bits, such as `23`.".to_owned()
        }
        Field::Budget => "A budget is in thousands of euro: `5` is 5000 euro.".to_owned(),
        Field::Category => {
            let numbered: Vec<String> = (1..)
                .zip(CATEGORIES)
                .map(|(n, name)| format!("{n} {name}"))
                .collect();
            format!("The categories are {}.", numbered.join(", "))
        }
        Field::Isee => "ISEE is an index from 1 to 100.".to_owned(),
        Field::Start | Field::End => "Days run from 1 (1 January) to 365 (31 December).".to_owned(),
    }
}
