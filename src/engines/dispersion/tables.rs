//! Sums of distances to a set, as one table for each coordinate.
//!
//! Distance is a sum over coordinates, so a candidate's *score*, its sum of distances to the set,
//! is one look-up in each table. A table is a sum of absolute values, and so convex: over any
//! range, its maximum is at an end.

use std::ops::Range;

use multiversion::multiversion;

use crate::engines::Profile;

/// The tables lie end to end, each padded to a whole number of vectors.
const AXES: [Range<usize>; 4] = [0..16, 16..128, 128..496, 496..864];
const ENTRIES: usize = AXES[3].end;

/// The weighted coordinate of each entry. Padding repeats the last one.
const POSITIONS: Tables = {
    let mut positions = [0; ENTRIES];
    let (mut axis, mut entry) = (0, 0);
    while entry < ENTRIES {
        if entry == AXES[axis].end {
            axis += 1;
        }
        let (offset, last) = (entry - AXES[axis].start, Profile::HIGHEST[axis] as usize - 1);
        positions[entry] = Profile::WEIGHTS[axis] * if offset < last { offset } else { last } as u32;
        entry += 1;
    }
    Tables(positions)
};

/// A profile, as its entry in each table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub [u16; 4]);

impl Place {
    pub fn of(profile: Profile) -> Self {
        let coordinates = profile.coordinates();
        Self(std::array::from_fn(|axis| AXES[axis].start as u16 + coordinates[axis] - 1))
    }
}

/// A pick adds at most 400 to an entry, and a file has under ten million projects: `u32` holds it.
#[derive(Clone)]
#[repr(align(64))]
pub struct Tables([u32; ENTRIES]);

impl Tables {
    pub const EMPTY: Self = Self([0; ENTRIES]);

    pub fn add(&mut self, pick: Place) {
        add(self, pick);
    }

    pub fn score(&self, place: Place) -> u64 {
        place.0.iter().map(|&entry| u64::from(self.0[usize::from(entry)])).sum()
    }

    /// The highest score in the box with these corners.
    pub fn highest_between(&self, low: Place, high: Place) -> u64 {
        let at = |place: Place, axis: usize| self.0[usize::from(place.0[axis])];
        (0..4).map(|axis| u64::from(at(low, axis).max(at(high, axis)))).sum()
    }

    /// The most by which any place scores more here than in `other`.
    pub fn lead_over(&self, other: &Self) -> i64 {
        lead_over(self, other)
    }
}

// These two loops are compiled for each instruction set, and the processor's best is chosen at
// run time.

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2", "x86_64+sse4.1"))]
fn add(tables: &mut Tables, pick: Place) {
    for (axis, entry) in AXES.into_iter().zip(pick.0) {
        let origin = POSITIONS.0[usize::from(entry)] as i32;
        for (sum, &position) in tables.0[axis.clone()].iter_mut().zip(&POSITIONS.0[axis]) {
            *sum += (position as i32 - origin).unsigned_abs();
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2", "x86_64+sse4.1"))]
fn lead_over(ours: &Tables, theirs: &Tables) -> i64 {
    let mut total = 0;
    for axis in AXES {
        let mut lead = i32::MIN;
        for (&our, &their) in ours.0[axis.clone()].iter().zip(&theirs.0[axis]) {
            // Tables are compared only while the guide lasts, when entries are far below 2^31.
            lead = lead.max(our as i32 - their as i32);
        }
        total += i64::from(lead);
    }
    total
}
