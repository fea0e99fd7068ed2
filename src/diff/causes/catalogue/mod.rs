//! The usual misreadings of the assignment. This table feeds the search, `explain`, `docs/causes.md`
//! and the tests. Where several fit an output, they are listed in this order.

/// The right rules, but for one that is read in any of these ways.
macro_rules! any {
    ($rule:ident: $($reading:expr),+) => { any!($rule in [$($reading),+]) };
    ($rule:ident in $readings:expr) => { Vec::from($readings.map(|$rule| Rules { $rule, ..RIGHT })) };
}

mod committee;
mod printing;
mod removals;
mod selection;

use super::rules::Rules;

pub struct Misreading {
    pub code: &'static str,
    /// Completes "a program that…".
    pub words: &'static str,
    /// The rule that it breaks.
    pub rule: &'static str,
    /// A year on which its first variant shows.
    pub example: &'static str,
    /// The ways in which programs make it.
    pub(super) variants: fn() -> Variants,
}

type Variants = Vec<Rules>;

pub fn all() -> impl Iterator<Item = &'static Misreading> {
    [removals::ALL, selection::ALL, committee::ALL, printing::ALL].into_iter().flatten()
}

/// Each of the first together with each of the second.
fn both(first: Variants, second: Variants) -> Variants {
    first.iter().flat_map(|rules| second.iter().filter_map(|&more| rules.and(more))).collect()
}

fn perhaps_with(variants: Variants, additions: Variants) -> Variants {
    [variants.clone(), both(variants, additions)].concat()
}

fn either_or_both(first: Variants, second: Variants) -> Variants {
    [perhaps_with(first, second.clone()), second].concat()
}
