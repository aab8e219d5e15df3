use std::ops::Range;

use pvd_model::{Error, Object, ObjectSet, Point, Space};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const SIDE: f64 = 10_000.0;
/// The mean spacing of 10,000 objects in the plane.
const SPACING: f64 = 100.0;
const RADII: Range<f64> = 2.5..15.0;

/// How the centres of objects are spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distribution {
    /// Evenly: the workload U.
    Uniform,
    /// As the fifth power of a uniform number on each axis, which crowds the origin: the workload Z.
    Zipf,
}

/// The side of the space that holds `count` objects.
///
/// It is 10,000 up to the largest sets of the paper: 500 objects on the line, 25,000 in the plane.
/// Beyond those it grows to keep the density of 500 objects on the line and of 10,000 in the plane.
/// A volume of any count has the mean spacing of those 10,000, which is 100.
pub fn side(space: Space, count: usize) -> f64 {
    match space.dimension() {
        1 if count > 500 => SIDE * count as f64 / 500.0,
        2 if count > 25_000 => SIDE * (count as f64 / 10_000.0).sqrt(),
        // The cube root of the standard library may round differently between platforms.
        3 => SPACING * libm::cbrt(count as f64),
        _ => SIDE,
    }
}

/// `count` objects with ids from 1, centres between 0 and [`side`], and radii from 2.5 to 15.
///
/// # Errors
/// On the globe, which has no workload, or if `count` is more than an [`ObjectSet`] holds.
pub fn objects(
    space: Space,
    distribution: Distribution,
    count: usize,
    seed: u64,
) -> Result<ObjectSet, Error> {
    if !space.is_flat() {
        return Err(Error::WrongSpace(space));
    }
    if u32::try_from(count).is_err() {
        return Err(Error::TooManyObjects);
    }
    let side = side(space, count);
    let mut rng = Pcg64::seed_from_u64(seed);
    let objects = (1..=count).map(|id| {
        let mut axes = [0.0; 3];
        for value in &mut axes[..space.dimension()] {
            let u: f64 = rng.random();
            *value = match distribution {
                Distribution::Uniform => side * u,
                // `powi` may round differently from one platform to the next.
                Distribution::Zipf => side * (u * u * u * u * u),
            };
        }
        Object::new(id.to_string(), Point::from_axes(axes), rng.random_range(RADII))
            .expect("the radius is in range and the id is short")
    });
    ObjectSet::from_objects(space, objects)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_space_grows_only_beyond_the_sizes_of_the_paper() {
        assert_eq!(side(Space::Plane, 25_000), 10_000.0);
        assert_eq!(side(Space::Plane, 1_000_000), 100_000.0);
        assert_eq!(side(Space::Line, 500), 10_000.0);
        assert_eq!(side(Space::Line, 5_000), 100_000.0);
    }

    #[test]
    fn a_volume_has_one_object_in_each_cube_of_side_100() {
        assert_eq!(side(Space::Volume, 1_000), 1_000.0);
        assert_eq!(side(Space::Volume, 1_000_000), 10_000.0);
    }

    #[test]
    fn what_cannot_be_generated_is_an_error() {
        let failure = |space, count| objects(space, Distribution::Uniform, count, 1).unwrap_err();
        assert_eq!(failure(Space::Globe, 0), Error::WrongSpace(Space::Globe));
        assert_eq!(failure(Space::Plane, usize::MAX), Error::TooManyObjects);
    }

    #[test]
    fn the_seed_decides_the_objects() {
        let make =
            |seed| objects(Space::Plane, Distribution::Uniform, 50, seed).unwrap().into_objects();
        assert_eq!(make(1), make(1));
        assert_ne!(make(1), make(2));
    }

    #[test]
    fn centres_follow_their_distribution_and_radii_their_range() {
        for space in [Space::Line, Space::Plane, Space::Volume] {
            for (distribution, median) in
                [(Distribution::Uniform, 0.5), (Distribution::Zipf, 0.03125)]
            {
                let (set, side) =
                    (objects(space, distribution, 4_000, 7).unwrap(), side(space, 4_000));
                assert!(set.objects().iter().all(|object| RADII.contains(&object.radius())));
                for axis in 0..space.dimension() {
                    let shares = || set.objects().iter().map(|o| o.centre().axes()[axis] / side);
                    assert!(shares().all(|share| (0.0..=1.0).contains(&share)));
                    let below = shares().filter(|&share| share < median).count();
                    assert!((1_850..2_150).contains(&below), "{distribution:?}: {below}");
                }
            }
        }
    }
}
