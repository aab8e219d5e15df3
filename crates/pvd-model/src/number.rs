//! The range of numbers in which squared distances neither overflow nor underflow.

/// The largest size of a coordinate or a radius.
pub const MAX_MAGNITUDE: f64 = 1e100;

/// The smallest size of a coordinate or a radius, other than zero.
pub const MIN_MAGNITUDE: f64 = 1e-100;

/// False for NaN too.
#[inline]
pub(crate) fn in_range(value: f64) -> bool {
    (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&value.abs()) || value == 0.0
}
