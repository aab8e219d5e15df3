use std::borrow::Borrow;

use pvd_model::{DistanceLaw, Object, Point, Space};

/// More than the relative rounding error of a distance.
const ROUNDING: f64 = 1e-14;

/// The objects that have a chance at one position, as laws of distance. Reuse it to save allocating.
///
/// Offsets are measured from the smallest maxdist, and come from differences of squares. They stay
/// exact to the rounding of the centres however far away the position is.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Shortlist {
    laws: Vec<DistanceLaw>,
    indices: Vec<usize>,
    chords: Vec<f64>,
    origin: f64,
}

impl Shortlist {
    /// Replaces the list with those of `objects` that can be the nearest to `at`.
    pub fn fill<O: Borrow<Object>>(&mut self, space: Space, objects: &[O], at: Point) {
        self.laws.clear();
        self.indices.clear();
        self.chords.clear();
        self.chords.extend(objects.iter().map(|object| at.chord(object.borrow().centre())));
        let (mut anchor, mut limit) = (0, f64::INFINITY);
        for (index, (object, chord)) in objects.iter().zip(&self.chords).enumerate() {
            let farthest = chord + object.borrow().reach();
            (anchor, limit) = std::hint::select_unpredictable(
                farthest < limit,
                (index, farthest),
                (anchor, limit),
            );
        }
        let Some(first) = objects.get(anchor).map(Borrow::borrow) else { return };
        let first_chord = self.chords[anchor];
        if !space.is_flat() {
            return self.fill_curved(
                space,
                objects,
                at,
                space.longest(first_chord) + first.reach(),
            );
        }
        self.origin = limit;
        for (index, (object, &chord)) in objects.iter().zip(&self.chords).enumerate() {
            let object = object.borrow();
            if chord * (1.0 - ROUNDING) - object.reach() <= limit {
                let both = chord + first_chord;
                let beyond =
                    if both > 0.0 { at.power(object.centre(), first.centre()) / both } else { 0.0 };
                self.laws.push(object.law_at_distance(space, chord).placed(beyond - first.reach()));
                self.indices.push(index);
            }
        }
        self.settle_origin();
    }

    /// Chords rule most objects out, and only the rest cost a geodesic.
    fn fill_curved<O: Borrow<Object>>(
        &mut self,
        space: Space,
        objects: &[O],
        at: Point,
        mut limit: f64,
    ) {
        for (index, (object, chord)) in objects.iter().zip(&mut self.chords).enumerate() {
            let object = object.borrow();
            if *chord * (1.0 - ROUNDING) - object.reach() <= limit
                && space.shortest(*chord) - object.reach() <= limit
            {
                let law = object.distance_law(space, at);
                (*chord, limit) = (law.distance, limit.min(law.farthest()));
                self.laws.push(law);
                self.indices.push(index);
            }
        }
        // In this order, the offset of the object that sets the limit is exact.
        let anchor = self
            .laws
            .iter()
            .find(|law| law.farthest() <= limit)
            .map_or((limit, 0.0), |law| (law.distance, law.reach()));
        self.laws.iter_mut().for_each(|law| law.offset = (law.distance - anchor.0) - anchor.1);
        self.origin = limit;
        self.settle_origin();
    }

    /// Rounding may have chosen the wrong anchor. The offsets tell the right one.
    fn settle_origin(&mut self) {
        let limit =
            self.laws.iter().map(DistanceLaw::farthest).fold(0.0, |a, b| if b < a { b } else { a });
        if limit < 0.0 {
            self.laws.iter_mut().for_each(|law| law.offset -= limit);
            self.origin += limit;
        }
    }

    /// The laws of the objects listed.
    #[inline]
    pub fn laws(&self) -> &[DistanceLaw] {
        &self.laws
    }

    /// Where each of them stood in the objects given.
    #[inline]
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The distance to the centre of every object given, listed or not. For one that is not
    /// listed it may be understated.
    #[inline]
    pub fn distances(&self) -> &[f64] {
        &self.chords
    }

    /// The distance that offsets are measured from: the smallest maxdist.
    #[inline]
    pub fn origin(&self) -> f64 {
        self.origin
    }

    /// Exchanges two entries.
    ///
    /// # Panics
    /// If either is not in the list.
    #[inline]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.laws.swap(a, b);
        self.indices.swap(a, b);
    }
}
