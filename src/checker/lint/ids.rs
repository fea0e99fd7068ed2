//! The words for an id that is used wrongly.

use crate::parser::problem::IdError;
use crate::text::{Location, Message, message, quote, visible, without_zero_width};
use crate::year::{COMMITTEE_ID, Role};

pub fn reserved(at: Location) -> Message {
    let help = "The final report shows the committee's projects under `-1 Comitato`. \
        Choose another id.";
    message!(ReservedId, "funder id -1 belongs to the committee")
        .on_input(at, "reserved")
        .help(help)
}

/// `named` is the id of the one whose name `text` is.
pub fn not_an_id(role: Role, named: Option<i64>, at: Location, text: &str) -> Message {
    let text = quote(text);
    if let Some(id) = named {
        return message!(
            NotANumber,
            "{text} is the name of {role} {id}, and not its id"
        )
        .on_input(at, "expected the id")
        .help(format!("Write `{id}`."));
    }
    let keyword = role.introduction().word();
    let help = format!(
        "Write the {role}'s id and nothing else. It is the number just after its `{keyword}`."
    );
    message!(NotANumber, "the id {text} is not a whole number")
        .on_input(at, "expected a whole number")
        .help(help)
}

/// `text` is the id as it was written.
pub fn misused(error: IdError, role: Role, at: Location, text: &str) -> Message {
    let id = visible(&without_zero_width(text));
    let used = Use { role, id, at };
    match error {
        IdError::Duplicate(first) => used.duplicate(first),
        IdError::Unknown => used.unknown(),
        IdError::OfOtherRole(other) => used.of_other_role(other),
        IdError::TooEarly(later) => used.too_early(later),
        IdError::UsedAfterRemoval(removal) => used.after_removal(removal),
        IdError::RemovedTwice(removal) => used.removed_twice(removal),
    }
}

fn introduced(role: Role) -> &'static str {
    match role {
        Role::Project => "proposed",
        Role::Funder => "registered",
    }
}

fn removed(role: Role) -> &'static str {
    match role {
        Role::Project => "withdrawn",
        Role::Funder => "cancelled",
    }
}

/// An id, on the line that has the error.
struct Use {
    role: Role,
    id: String,
    at: Location,
}

impl Use {
    fn duplicate(self, first: Location) -> Message {
        let Self { role, id, at } = self;
        let introduced = introduced(role);
        let line = first.line;
        let help = format!(
            "Give this {role} an id of its own. An id is not free again after `{}`.",
            role.removal().word()
        );
        message!(
            DuplicateId,
            "{role} {id} was already {introduced} on line {line}"
        )
        .on_input(at, format!("{introduced} again"))
        .on_input(first, format!("first {introduced} here"))
        .help(help)
    }

    fn unknown(self) -> Message {
        let Self { role, id, at } = self;
        let keyword = role.introduction().word();
        let mut help = format!("Correct the id, or add `{keyword} {id} …` before this line.");
        if role == Role::Funder && id.parse() == Ok(COMMITTEE_ID) {
            help = "That id is the committee's, which meets by itself after the last event."
                .to_owned();
        }
        message!(UnknownId, "{role} {id} is never {}", introduced(role))
            .on_input(at, format!("unknown {role}"))
            .help(help)
    }

    fn of_other_role(self, introduction: Location) -> Message {
        let Self { role, id, at } = self;
        let other = role.other();
        let help = "Projects and funders have separate ids: `ritiro` takes a project's id, \
            `selezione` and `cancellazione` a funder's.";
        message!(
            WrongKindOfId,
            "there is no {role} {id}, but there is a {other} {id}"
        )
        .on_input(at, format!("a {role}'s id is needed here"))
        .on_input(introduction, format!("this is a {other}"))
        .help(help)
    }

    fn too_early(self, introduction: Location) -> Message {
        let Self { role, id, at } = self;
        let introduced = introduced(role);
        let line = introduction.line;
        let help = format!("Events happen in file order. Move this one after line {line}.");
        message!(
            UsedTooEarly,
            "{role} {id} is not {introduced} until line {line}"
        )
        .on_input(at, "used here")
        .on_input(introduction, format!("{introduced} only here"))
        .help(help)
    }

    fn after_removal(self, removal: Location) -> Message {
        let Self { role, id, at } = self;
        let removed = removed(role);
        let line = removal.line;
        let help = format!("Move this event before line {line}, or delete it.");
        message!(
            UsedAfterRemoval,
            "{role} {id} was {removed} on line {line}, and can no longer select"
        )
        .on_input(at, "used here")
        .on_input(removal, format!("{removed} here"))
        .help(help)
    }

    fn removed_twice(self, removal: Location) -> Message {
        let Self { role, id, at } = self;
        let removed = removed(role);
        let line = removal.line;
        message!(
            RemovedTwice,
            "{role} {id} was already {removed} on line {line}"
        )
        .on_input(at, format!("{removed} again"))
        .on_input(removal, format!("first {removed} here"))
        .help("Correct the id, or delete one of the two lines.")
    }
}
