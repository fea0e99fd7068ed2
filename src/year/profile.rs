//! Distance and preference.

/// What describes a project, or a funder's ideal one: category, ISEE, start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Profile([u16; 4]);

impl Profile {
    /// Each coordinate runs from 1 to its entry here.
    pub const HIGHEST: [u16; 4] = [5, 100, 365, 365];
    pub const WEIGHTS: [u32; 4] = [100, 4, 1, 1];
    pub const MAX_DISTANCE: u32 = 1524;
    pub const LOWEST: Self = Self([1; 4]);

    /// `None` if a coordinate is out of its range.
    pub fn new(coordinates: [u16; 4]) -> Option<Self> {
        for (coordinate, highest) in coordinates.into_iter().zip(Self::HIGHEST) {
            if coordinate < 1 || coordinate > highest {
                return None;
            }
        }
        Some(Self(coordinates))
    }

    pub fn coordinates(self) -> [u16; 4] {
        self.0
    }

    pub fn distance(self, other: Self) -> u32 {
        let mut distance = 0;
        for axis in 0..4 {
            let gap = self.0[axis].abs_diff(other.0[axis]);
            distance += Self::WEIGHTS[axis] * u32::from(gap);
        }
        distance
    }

    pub fn preference(self, ideal: Self) -> u32 {
        Self::MAX_DISTANCE - self.distance(ideal)
    }
}

#[cfg(test)]
mod tests {
    use super::Profile;

    #[test]
    fn opposite_corners_have_preference_zero() {
        let highest = Profile::new(Profile::HIGHEST).unwrap();
        assert_eq!(highest.preference(Profile::LOWEST), 0);
        assert_eq!(highest.preference(highest), 1524);
    }
}
