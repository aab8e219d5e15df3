use std::f64::consts::TAU;

use pvd_model::{Bounds, Point, Space};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

/// The standard deviation of a directional walk's turn, in radians a step.
const TURN: f64 = 0.1;

/// Mixed into the seed, so that a walk does not start on the first object of the same seed.
const SALT: u64 = u64::from_be_bytes(*b"pvd walk");

/// How a [`Walk`] chooses its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heading {
    /// Afresh at each step: the workload R.
    Random,
    /// By turning through a normal angle of deviation 0.1 radians at each step: the workload D.
    /// On the line it goes straight on, and in a volume it turns towards a random side.
    Directional,
}

/// An endless path of equal steps, reflected at the edges of a box. Its first item is its start.
#[derive(Clone, Debug)]
pub struct Walk {
    dimension: usize,
    heading: Heading,
    bounds: Bounds,
    step: f64,
    start: Option<Point>,
    position: Option<[f64; 3]>,
    /// A unit vector.
    direction: [f64; 3],
    rng: Pcg64,
}

impl Walk {
    /// A walk in steps of 5 from a random start, between 0 and `side` on each axis. The space
    /// must be [flat](Space::is_flat): the points of a walk do not lie on the globe.
    pub fn new(space: Space, heading: Heading, side: f64, seed: u64) -> Self {
        let dimension = space.dimension();
        let max = std::array::from_fn(|axis| if axis < dimension { side } else { 0.0 });
        let mut rng = Pcg64::seed_from_u64(seed ^ SALT);
        let direction = any_direction(dimension, &mut rng);
        let bounds = Bounds { min: [0.0; 3], max };
        Self { dimension, heading, bounds, step: 5.0, start: None, position: None, direction, rng }
    }

    /// The same walk from `start`. If that is out of bounds, the first step is reflected into them.
    #[must_use]
    pub fn starting_at(self, start: Point) -> Self {
        Self { start: Some(start), position: None, ..self }
    }

    /// The same walk in another box, where a random start is then drawn too.
    #[must_use]
    pub fn within(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    /// The same walk with steps of another length.
    #[must_use]
    pub fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    fn first(&mut self) -> [f64; 3] {
        if let Some(start) = self.start {
            return start.axes();
        }
        let Bounds { min, max } = self.bounds;
        let mut position = [0.0; 3];
        for axis in 0..self.dimension {
            position[axis] = min[axis] + (max[axis] - min[axis]) * self.rng.random::<f64>();
        }
        position
    }

    fn after(&mut self, mut position: [f64; 3]) -> [f64; 3] {
        self.turn();
        for (axis, value) in position.iter_mut().enumerate().take(self.dimension) {
            let free = *value + self.step * self.direction[axis];
            let (inside, mirrored) = reflect(free, self.bounds.min[axis], self.bounds.max[axis]);
            *value = inside;
            if mirrored {
                self.direction[axis] = -self.direction[axis];
            }
        }
        position
    }

    fn turn(&mut self) {
        match self.heading {
            Heading::Random => self.direction = any_direction(self.dimension, &mut self.rng),
            Heading::Directional if self.dimension == 1 => {}
            Heading::Directional if self.dimension == 3 => {
                let side = perpendicular(self.direction, &mut self.rng);
                let (sin, cos) = (TURN * self.rng.sample::<f64, _>(StandardNormal)).sin_cos();
                self.direction = unit([0, 1, 2].map(|i| cos * self.direction[i] + sin * side[i]));
            }
            Heading::Directional => {
                let [x, y, _] = self.direction;
                let angle = y.atan2(x) + TURN * self.rng.sample::<f64, _>(StandardNormal);
                self.direction = [angle.cos(), angle.sin(), 0.0];
            }
        }
    }
}

impl Iterator for Walk {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        let position = match self.position {
            Some(position) => self.after(position),
            None => self.first(),
        };
        self.position = Some(position);
        Some(Point::from_axes(position))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

fn any_direction(dimension: usize, rng: &mut Pcg64) -> [f64; 3] {
    if dimension == 1 {
        return [if rng.random() { 1.0 } else { -1.0 }, 0.0, 0.0];
    }
    let angle = TAU * rng.random::<f64>();
    // The height of a uniform point on a sphere is uniform.
    let z = if dimension == 3 { rng.random_range(-1.0..1.0) } else { 0.0_f64 };
    let across = (1.0 - z * z).sqrt();
    [across * angle.cos(), across * angle.sin(), z]
}

/// A random unit vector at right angles to a unit vector.
fn perpendicular(to: [f64; 3], rng: &mut Pcg64) -> [f64; 3] {
    loop {
        let any = any_direction(3, rng);
        let along: f64 = (0..3).map(|i| any[i] * to[i]).sum();
        if along.abs() < 0.99 {
            return unit([0, 1, 2].map(|i| any[i] - along * to[i]));
        }
    }
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
    vector.map(|value| value / length)
}

/// Folds `value` between two mirrors, and tells whether it met an odd number of them.
fn reflect(value: f64, min: f64, max: f64) -> (f64, bool) {
    if (min..=max).contains(&value) {
        return (value, false);
    }
    if max <= min {
        return (min, false);
    }
    let width = max - min;
    let folded = (value - min).rem_euclid(2.0 * width);
    let mirrored = folded > width;
    ((min + if mirrored { 2.0 * width - folded } else { folded }).min(max), mirrored)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(space: Space, heading: Heading, side: f64) -> Vec<Point> {
        Walk::new(space, heading, side, 3).take(2_000).collect()
    }

    #[test]
    fn steps_are_five_long_away_from_the_edges() {
        for space in [Space::Line, Space::Plane, Space::Volume] {
            for heading in [Heading::Random, Heading::Directional] {
                let path = path(space, heading, 1e7);
                assert!(path.iter().all(|&point| space.check(point).is_ok()));
                assert!(path.windows(2).all(|pair| (pair[0].chord(pair[1]) - 5.0).abs() < 1e-6));
            }
        }
    }

    #[test]
    fn only_a_directional_walk_keeps_its_heading() {
        let mean_stride = |heading| {
            let path = path(Space::Plane, heading, 1e7);
            path.windows(11).map(|ten| ten[0].chord(ten[10])).sum::<f64>() / 1_990.0
        };
        assert!((48.0..49.9).contains(&mean_stride(Heading::Directional)));
        assert!(mean_stride(Heading::Random) < 20.0);
    }

    #[test]
    fn a_walk_in_a_volume_turns_as_much_as_in_the_plane_and_favours_no_axis() {
        let turns = path(Space::Volume, Heading::Directional, 1e7);
        let angles = turns.windows(3).map(|three| 2.0 * (three[0].chord(three[2]) / 10.0).acos());
        let deviation = (angles.map(|angle| angle.powi(2)).filter(|a| !a.is_nan()).sum::<f64>()
            / 1_998.0)
            .sqrt();
        assert!((deviation - TURN).abs() < 0.005, "{deviation}");

        let steps = path(Space::Volume, Heading::Random, 1e7);
        for axis in 0..3 {
            let squares = steps.windows(2).map(|p| (p[1].axes()[axis] - p[0].axes()[axis]).powi(2));
            assert!((squares.sum::<f64>() / 1_999.0 - 25.0 / 3.0).abs() < 0.6);
        }
    }

    #[test]
    fn a_walk_bounces_off_both_ends() {
        let start = Point::from_axes([6.0, 0.0, 0.0]);
        let walk = Walk::new(Space::Line, Heading::Directional, 12.0, 1).starting_at(start);
        let distances: Vec<f64> = walk.take(6).map(|point| point.chord(start)).collect();
        assert_eq!(distances, [0.0, 5.0, 2.0, 3.0, 4.0, 1.0]);
    }

    #[test]
    fn a_walk_stays_in_a_box_that_is_flat_or_smaller_than_its_step() {
        for top in [-3.0, 40.0] {
            let bounds = Bounds { min: [100.0, -3.0, 0.0], max: [130.0, top, 0.0] };
            let walk = Walk::new(Space::Plane, Heading::Directional, 1.0, 5);
            assert!(walk.within(bounds).step(77.0).take(500).all(|point| bounds.contains(point)));
        }
    }

    #[test]
    fn the_seed_decides_the_walk_apart_from_the_objects() {
        let start = |seed| Walk::new(Space::Plane, Heading::Random, 1e4, seed).next().unwrap();
        assert_eq!(start(1), start(1));
        assert_ne!(start(1), start(2));
        let set = crate::objects(Space::Plane, crate::Distribution::Uniform, 1, 1).unwrap();
        assert_ne!(start(1), set.objects()[0].centre());
    }
}
