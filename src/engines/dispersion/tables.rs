//! Sums of distances to a set, as one table for each coordinate.
//!
//! Distance is a sum over coordinates, so a candidate's *score*, its sum of distances to the set,
//! is one look-up in each table. A table is a sum of absolute values, and so convex: over any
//! range, its maximum is at an end.
//!
//! The tables of 16 sets are interleaved, one to a *lane*, so that a vector instruction serves all
//! 16. What takes a `simd` is inlined, to be compiled for each instruction set along with its caller.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

use crate::year::Profile;

pub const LANES: usize = 16;

/// The tables lie end to end.
const AXES: [Range<usize>; 4] = [0..5, 5..105, 105..470, 470..835];
const ENTRIES: usize = AXES[3].end;

/// A profile, as its entry in each table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableIndexes(pub [u16; 4]);

impl TableIndexes {
    pub fn of(profile: Profile) -> Self {
        let coordinates = profile.coordinates();
        Self(from_fn(|axis| {
            AXES[axis].start as u16 + coordinates[axis] - 1
        }))
    }
}

#[repr(align(64))]
pub struct Tables([[i32; LANES]; ENTRIES]);

/// A copy of one lane's tables.
pub struct Snapshot([i32; ENTRIES]);

impl Tables {
    pub const EMPTY: Self = Self([[0; LANES]; ENTRIES]);

    /// Adds to each entry its distance from the lane's pick.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, picks: &[TableIndexes; LANES]) {
        for (axis, entries) in AXES.into_iter().enumerate() {
            let weight = Profile::WEIGHTS[axis] as i32;
            let first = entries.start as i32;
            let mut offsets = i32x16::from_fn(simd, |lane| {
                weight * (first - i32::from(picks[lane].0[axis]))
            });
            for sums in &mut self.0[entries] {
                let new_sums = i32x16::load_array_ref(simd, sums) + offsets.abs();
                new_sums.store_array(sums);
                offsets += weight;
            }
        }
    }

    #[inline(always)]
    pub fn scores<S: Simd>(&self, simd: S, place: TableIndexes) -> i32x16<S> {
        self.highest_between(simd, place, place)
    }

    /// The highest score in the box with these corners.
    #[inline(always)]
    pub fn highest_between<S: Simd>(
        &self,
        simd: S,
        low: TableIndexes,
        high: TableIndexes,
    ) -> i32x16<S> {
        let mut total = i32x16::splat(simd, 0);
        for (low, high) in low.0.into_iter().zip(high.0) {
            let at_low = i32x16::load_array_ref(simd, &self.0[usize::from(low)]);
            let at_high = i32x16::load_array_ref(simd, &self.0[usize::from(high)]);
            total += at_low.max(at_high);
        }
        total
    }

    /// The most by which any place scores more here than in `other`.
    #[inline(always)]
    pub fn lead_over<S: Simd>(&self, simd: S, other: &Snapshot) -> i32x16<S> {
        let mut total = i32x16::splat(simd, 0);
        for entries in AXES {
            let mut lead = i32x16::splat(simd, i32::MIN);
            for (ours, &theirs) in self.0[entries.clone()].iter().zip(&other.0[entries]) {
                lead = lead.max(i32x16::load_array_ref(simd, ours) - theirs);
            }
            total += lead;
        }
        total
    }

    pub fn first_lane(&self) -> Snapshot {
        Snapshot(from_fn(|entry| self.0[entry][0]))
    }
}

impl Snapshot {
    pub fn score(&self, place: TableIndexes) -> i32 {
        let mut score = 0;
        for entry in place.0 {
            score += self.0[usize::from(entry)];
        }
        score
    }
}
