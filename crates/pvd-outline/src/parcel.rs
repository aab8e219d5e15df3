//! A box, and the winners around it. Both sides of a cut get the same crossings, so neighbours
//! agree on what they share whatever is found inside them.

use crate::lattice::Site;
use crate::probe::Label;
use crate::scan::Crossing;

/// A side of fewer steps is not cut.
const SHORTEST: i64 = 16;

pub(crate) struct Parcel {
    pub(crate) min: Site,
    pub(crate) max: Site,
    /// The winner at `min`.
    pub(crate) first: Label,
    /// The changes of winner, anticlockwise from `min`.
    pub(crate) crossings: Vec<Crossing>,
}

impl Parcel {
    /// The ends of a cut across the longer side. It is off centre, and differently so on the two
    /// axes, because symmetric data has boundaries along the middle, where rounding picks winners.
    pub(crate) fn cut(&self, scale: [f64; 2]) -> Option<[Site; 2]> {
        let steps = [0, 1].map(|axis| self.max[axis] - self.min[axis]);
        let axis = usize::from(steps[1] as f64 * scale[1] > steps[0] as f64 * scale[0]);
        let mut ends = [self.min, self.max];
        for end in &mut ends {
            end[axis] = (self.min[axis] + steps[axis] * [127, 131][axis] / 257) & !1;
        }
        (steps[axis] >= SHORTEST).then_some(ends)
    }

    /// The two sides of a cut that has these crossings.
    pub(crate) fn halves(&self, [from, to]: [Site; 2], found: &[Crossing]) -> [Self; 2] {
        let is_upright = from[0] == to[0];
        [(self.min, to, is_upright), (from, self.max, !is_upright)].map(|(min, max, is_forth)| {
            let mut half = Self { min, max, first: self.winner(min), crossings: Vec::new() };
            let mut crossings: Vec<_> = (self.crossings.iter().copied())
                .filter(|crossing| half.clamp(crossing.site, 0) == crossing.site)
                .chain(found.iter().map(|c| if is_forth { *c } else { c.reversed() }))
                .collect();
            crossings.sort_unstable_by_key(|crossing| half.around(crossing.site));
            half.crossings = crossings;
            half
        })
    }

    /// The winner at an even site of the perimeter.
    pub(crate) fn winner(&self, site: Site) -> Label {
        let passed = self.crossings.partition_point(|c| self.around(c.site) < self.around(site));
        self.crossings[..passed].last().map_or(self.first, |crossing| crossing.after)
    }

    /// Whether an object wins anywhere on the perimeter.
    pub(crate) fn shows(&self, label: Label) -> bool {
        label == self.first || self.crossings.iter().any(|crossing| crossing.after == label)
    }

    /// The nearest site that is at least `inset` steps inside.
    pub(crate) fn clamp(&self, site: Site, inset: i64) -> Site {
        [0, 1].map(|axis| site[axis].clamp(self.min[axis] + inset, self.max[axis] - inset))
    }

    pub(crate) fn on_one_side(&self, a: Site, b: Site) -> bool {
        (0..2).any(|i| a[i] == b[i] && (a[i] == self.min[i] || a[i] == self.max[i]))
    }

    /// The mean of some crossings, moved off the perimeter. There must be one.
    pub(crate) fn mean(&self, crossings: &[Crossing]) -> Site {
        let sum = |axis: usize| crossings.iter().map(|c| c.site[axis]).sum::<i64>();
        self.clamp([0, 1].map(|axis| sum(axis) / crossings.len() as i64), 1)
    }

    /// Orders the perimeter anticlockwise from `min`.
    fn around(&self, [x, y]: Site) -> (bool, i64) {
        let is_return = y != self.min[1] && x != self.max[0];
        (is_return, if is_return { -(x + y) } else { x + y })
    }
}
