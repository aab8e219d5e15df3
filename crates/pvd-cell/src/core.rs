use pvd_model::{Bounds, Point, Space};

use crate::MAX_CONTENDERS;

const RIVALS: usize = MAX_CONTENDERS - 1;

/// A part of a cell in which its object is sure to win: the places of a box where the centre of each
/// rival is farther than the winner's by at least a margin.
#[derive(Clone, Copy, Debug)]
pub struct Core {
    bounds: Bounds,
    centre: Point,
    winner: usize,
    /// By axis and then by rival, which suits vector registers.
    rivals: [[f64; RIVALS]; 3],
    /// Minus infinity where there is no rival.
    margins: [f64; RIVALS],
}

impl Core {
    /// The places of a box where each rival's centre is farther than `centre` by at least its margin,
    /// or `None` if there are [too many](MAX_CONTENDERS) rivals.
    #[doc(hidden)]
    pub fn new(
        bounds: Bounds,
        winner: usize,
        centre: Point,
        rivals: impl IntoIterator<Item = (Point, f64)>,
    ) -> Option<Self> {
        let margins = [f64::NEG_INFINITY; RIVALS];
        let mut core = Self { bounds, centre, winner, rivals: [[0.0; RIVALS]; 3], margins };
        for (rival, (centre, margin)) in rivals.into_iter().enumerate() {
            *core.margins.get_mut(rival)? = margin;
            [core.rivals[0][rival], core.rivals[1][rival], core.rivals[2][rival]] = centre.axes();
        }
        Some(core)
    }

    /// The index of the winner among its tile's [`objects`](crate::Tile::objects).
    #[inline]
    pub fn winner(&self) -> usize {
        self.winner
    }

    /// Whether the position is in the core.
    #[inline]
    pub fn contains(&self, at: Point) -> bool {
        self.holds(at, 0.0)
    }

    /// Whether the whole shortest path between two positions is in the core.
    pub fn contains_segment(&self, space: Space, from: Point, to: Point) -> bool {
        // Every place is within half the length of an end, and a gap changes twice as fast.
        let length = space.longest(from.chord(to));
        let inner = self.bounds.grown(-space.sag(length), space.axes());
        inner.contains(from)
            && inner.contains(to)
            && self.holds(from, length)
            && self.holds(to, length)
    }

    #[inline]
    fn holds(&self, at: Point, spare: f64) -> bool {
        let own = at.chord(self.centre) + spare;
        let [x, y, z] = at.axes();
        let [xs, ys, zs] = &self.rivals;
        let mut inside = self.bounds.contains(at);
        for rival in 0..RIVALS {
            let (dx, dy, dz) = (x - xs[rival], y - ys[rival], z - zs[rival]);
            let least = own + self.margins[rival];
            inside &= dx * dx + dy * dy + dz * dz >= least * least.abs();
        }
        inside
    }
}
