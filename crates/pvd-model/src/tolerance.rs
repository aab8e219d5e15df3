use crate::Error;

/// How far a probability may be from the value that Equation 1 gives. The default is 1e-6.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// The tightest tolerance, 1e-9.
    pub const MIN: Self = Self(1e-9);
    /// The loosest tolerance, 0.1.
    pub const MAX: Self = Self(0.1);

    /// A tolerance of `value`.
    ///
    /// # Errors
    /// If it is not between [`MIN`](Self::MIN) and [`MAX`](Self::MAX).
    pub fn new(value: f64) -> Result<Self, Error> {
        let valid = (Self::MIN.0..=Self::MAX.0).contains(&value);
        if valid { Ok(Self(value)) } else { Err(Error::Tolerance(value)) }
    }

    /// The tolerance as a number.
    #[inline]
    pub fn get(self) -> f64 {
        self.0
    }

    /// The share of the tolerance that is set aside for leaving out distant objects: all that
    /// are left out of an evaluation have, together, at most this probability.
    #[inline]
    #[doc(hidden)]
    pub fn negligible(self) -> f64 {
        self.0.min(1e-3) / 16.0
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self(1e-6)
    }
}
