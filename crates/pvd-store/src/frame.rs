use pvd_model::{Bounds, Object, Point};
use serde::{Deserialize, Serialize};

/// Keeps coordinates finite as `f32`, and their squares as `f64`.
const LIMIT: f64 = (1_u128 << 100) as f64;

/// The coordinates of the trees, chosen so that `f32` tells the data apart in any units.
///
/// The map never reverses an order, so boxes that meet still meet. A frame that suits the data
/// badly costs speed only.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Frame {
    origin: [f64; 3],
    /// A power of two.
    scale: f64,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

impl Frame {
    /// Medians are used, so that a stray object does not spoil the frame for the rest.
    pub(crate) fn around(objects: &[Object]) -> Self {
        let origin = std::array::from_fn(|axis| {
            median(objects.iter().map(|object| object.centre().axes()[axis]).collect())
                .unwrap_or(0.0)
        });
        let middle = Point::from_axes(origin);
        let sizes = objects.iter().map(|object| middle.chord(object.centre()) + object.reach());
        let size = median(sizes.filter(|&size| size > 0.0).collect())
            .unwrap_or_else(|| middle.chord(Point::default()));
        const EXPONENT: u64 = 0x7ff << 52;
        let scale = if size.is_normal() { f64::from_bits(size.to_bits() & EXPONENT) } else { 1.0 };
        Self { origin, scale: scale.recip() }
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.origin.iter().all(|x| x.is_finite()) && self.scale.is_finite() && self.scale > 0.0
    }

    #[inline]
    pub(crate) fn point(&self, axes: [f64; 3]) -> [f64; 3] {
        std::array::from_fn(|a| ((axes[a] - self.origin[a]) * self.scale).clamp(-LIMIT, LIMIT))
    }

    #[inline]
    pub(crate) fn bounds(&self, bounds: &Bounds) -> Bounds {
        Bounds { min: self.point(bounds.min), max: self.point(bounds.max) }
    }

    /// Maps distances from `at`, a point in the frame, erring high by what the map may round.
    #[inline]
    pub(crate) fn distances_from(&self, at: [f64; 3]) -> impl Fn(f64) -> f64 {
        let slack = 4.0 * f64::EPSILON * at.iter().map(|x| x.abs()).sum::<f64>() + 1e-150;
        let scale = self.scale * (1.0 + 1e-12);
        move |distance| distance * scale + slack
    }
}
