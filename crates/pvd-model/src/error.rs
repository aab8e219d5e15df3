use crate::{Handle, MAX_ID_BYTES, MAX_MAGNITUDE, MIN_MAGNITUDE, Space, Tolerance};

/// Why a value cannot be part of the model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is not finite, or is outside the supported range.
    #[error(
        "coordinate {value:?} is not 0 or a number of size {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}"
    )]
    Coordinate {
        /// Which coordinate, from 0.
        axis: usize,
        /// The value given.
        value: f64,
    },
    /// A longitude is not a number of degrees.
    #[error("longitude {0:?} is not between -360 and 360")]
    Longitude(f64),
    /// A latitude is not a number of degrees.
    #[error("latitude {0:?} is not between -90 and 90")]
    Latitude(f64),
    /// A position has too many or too few coordinates.
    #[error("a position {} has {} coordinate{}, not {given}", space.place(), space.dimension(), if space.dimension() == 1 { "" } else { "s" })]
    CoordinateCount {
        /// The space of the position.
        space: Space,
        /// How many coordinates were given.
        given: usize,
    },
    /// A point that was made for one space was used in another.
    #[error("the point does not lie {}", .0.place())]
    WrongSpace(Space),
    /// A radius is below zero.
    #[error("radius {0:?} is negative")]
    NegativeRadius(f64),
    /// A radius is not finite, or is outside the supported range.
    #[error("radius {0:?} is not 0 or a number from {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}")]
    Radius(f64),
    /// A range ends before it starts.
    #[error("the lower end {lower:?} is above the upper end {upper:?}")]
    Reversed {
        /// The lower end given.
        lower: f64,
        /// The upper end given.
        upper: f64,
    },
    /// An id is longer than [`MAX_ID_BYTES`].
    #[error("an id of {0} bytes is longer than the limit of {MAX_ID_BYTES}")]
    LongId(usize),
    /// Two objects have the same id.
    #[error("the id {id:?} is used twice")]
    RepeatedId {
        /// The id.
        id: String,
        /// The object that had it first.
        first: Handle,
    },
    /// A set has run out of handles.
    #[error("a set holds at most {} objects", u32::MAX)]
    TooManyObjects,
    /// A confidence is not a probability that a radius can be derived from.
    #[error("confidence {0:?} is not a share between 0.001 and 0.999999, such as 0.95")]
    Confidence(f64),
    /// A tolerance is outside the supported range.
    #[error("tolerance {0:?} is not between {min:e} and {max}", min = Tolerance::MIN.get(), max = Tolerance::MAX.get())]
    Tolerance(f64),
}
