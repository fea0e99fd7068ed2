//! The usual misreadings of the assignment. This table feeds the search, `explain`, `docs/causes.md`
//! and the tests. Where several fit an output, they are listed in this order.

mod committee;
mod printing;
mod removals;
mod selection;

use super::twist::Twist;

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

type Variants = Vec<Vec<Twist>>;

pub fn all() -> impl Iterator<Item = &'static Misreading> {
    [removals::ALL, selection::ALL, committee::ALL, printing::ALL].into_iter().flatten()
}

/// A variant for each of the twists.
fn any<const N: usize>(twists: [Twist; N]) -> Variants {
    twists.map(|twist| vec![twist]).into()
}

/// A variant for each of the twists, and one with them all.
fn any_or_all<const N: usize>(twists: [Twist; N]) -> Variants {
    [any(twists), vec![twists.into()]].concat()
}

/// Each variant alone, and with each of the additions.
fn perhaps_with(variants: Variants, additions: &[&[Twist]]) -> Variants {
    let additions = || [&[][..]].into_iter().chain(additions.iter().copied());
    variants.iter().flat_map(|twists| additions().map(move |more| [twists, more].concat())).collect()
}
