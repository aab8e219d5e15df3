use std::cmp::Ordering;

use pvd_integrate::Integrator;
use pvd_model::{Object, Point, Space, Tolerance};

use crate::{
    Error, TIGHTEST, budget,
    cloud::{Cloud, WIDEST_ON_GLOBE},
    metric::SAME_ON_GLOBE,
    refine,
};

/// Probabilities are equal up to rounding if they differ by less than this share of the greater,
/// and by less than that of the tolerance.
const TIE: [f64; 2] = [1e-5, 1e-3];

/// Averages Equation 1 over the positions of a query, in one space and to one tolerance.
#[derive(Clone, Copy, Debug)]
pub struct Average {
    space: Space,
    tolerance: Tolerance,
}

impl Average {
    /// An average in which every probability is within `tolerance`.
    ///
    /// # Errors
    /// In a volume, or if the tolerance is below [`TIGHTEST`].
    pub fn new(space: Space, tolerance: Tolerance) -> Result<Self, Error> {
        if space.dimension() > 2 {
            return Err(Error::Space(space));
        }
        if tolerance.get() < TIGHTEST {
            return Err(Error::Tolerance(tolerance.get()));
        }
        Ok(Self { space, tolerance })
    }

    /// How far from its centre the query is followed. The objects that matter are those with more
    /// than a negligible chance somewhere within this distance.
    ///
    /// # Errors
    /// If the query is not in the space, or on the globe spreads beyond 20,000 km.
    pub fn reach(&self, query: &Object) -> Result<f64, Error> {
        self.space.check(query.centre())?;
        match Cloud::new(self.space, query, self.tolerance).reach() {
            reach if !self.space.is_flat() && reach > WIDEST_ON_GLOBE => Err(Error::TooWide(reach)),
            reach => Ok(reach),
        }
    }

    /// The objects that have a chance of being the nearest to the query, each as its index and its
    /// probability, the most probable first. Where probabilities are equal up to rounding, the smaller
    /// radius goes first, then the nearer centre, then the lower handle.
    ///
    /// An object whose probability is within the tolerance of 0 may be left out.
    ///
    /// # Errors
    /// As [`reach`](Self::reach), if an object is not in the space, or if the tolerance is not
    /// reached within a fixed amount of work.
    pub fn ranking(&self, objects: &[Object], query: &Object) -> Result<Vec<(usize, f64)>, Error> {
        let (space, tolerance) = (self.space, self.tolerance);
        objects.iter().try_for_each(|object| space.check(object.centre()))?;
        let probabilities = if self.reach(query)? == 0.0 {
            let accuracy = Tolerance::new(budget::POSITION * tolerance.get())?;
            Integrator::new().probabilities_at(space, objects, query.centre(), accuracy)
        } else {
            self.means(objects, query)?
        };
        let chances = probabilities.into_iter().map(|p| p.min(1.0)).enumerate();
        let mut ranking: Vec<_> = chances.filter(|&(_, probability)| probability > 0.0).collect();
        ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
        let key = |index: usize| {
            let object = &objects[index];
            (
                object.radius(),
                space.distance(query.centre(), object.centre()),
                object.handle(),
                index,
            )
        };
        let mut rest = &mut ranking[..];
        while let Some(&(_, best)) = rest.first() {
            let least = best - (TIE[0] * best).min(TIE[1] * tolerance.get());
            let (equals, lower) = rest.split_at_mut(rest.partition_point(|own| own.1 >= least));
            equals.sort_by(|a, b| key(a.0).partial_cmp(&key(b.0)).unwrap_or(Ordering::Equal));
            rest = lower;
        }
        Ok(ranking)
    }

    fn means(&self, objects: &[Object], query: &Object) -> Result<Vec<f64>, Error> {
        // Measured from the query, small sectors keep their digits far from the origin.
        let origin = if self.space.is_flat() { query.centre() } else { Point::default() }.axes();
        let groups = self.groups(objects);
        let moved = groups.iter().map(|group| {
            let object = &objects[group[0]];
            let centre = [0, 1, 2].map(|axis| object.centre().axes()[axis] - origin[axis]);
            Ok(Object::new("", Point::from_axes(centre), object.radius())?.with_law(object.law()))
        });
        let moved = moved.collect::<Result<Vec<_>, Error>>()?;
        let means = refine::means(
            Cloud::new(self.space, query, self.tolerance),
            &moved,
            self.tolerance,
            refine::MAX_WORK,
        )?;
        let mut probabilities = vec![0.0; objects.len()];
        for (group, mean) in groups.iter().zip(means) {
            group.iter().for_each(|&index| probabilities[index] = mean / group.len() as f64);
        }
        Ok(probabilities)
    }

    /// Exact points in one place form a group, which shares one cell. Any other object is alone.
    fn groups(&self, objects: &[Object]) -> Vec<Vec<usize>> {
        let same = if self.space.is_flat() { 0.0 } else { SAME_ON_GLOBE };
        // Along a direction that no row of real points is square to.
        let height = |index: usize| {
            let [x, y, z] = objects[index].centre().axes();
            0.5 * x + 0.309_017 * y + 0.141_421 * z
        };
        let (mut exact, wide): (Vec<_>, Vec<_>) =
            (0..objects.len()).partition(|&index| objects[index].radius() == 0.0);
        exact.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for index in exact {
            let copies = (groups.iter_mut().rev())
                .take_while(|group| height(index) - height(group[0]) <= same)
                .find(|group| objects[group[0]].centre().chord(objects[index].centre()) <= same);
            match copies {
                Some(copies) => copies.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups.extend(wide.into_iter().map(|index| vec![index]));
        groups
    }
}
