//! The arithmetic that the kernel is written in, for vectors and for plain numbers.

use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Sub};

use fearless_simd::prelude::*;

use super::rule::{self, Rule};

/// A floating-point format, with the constants that suit its precision.
pub(crate) trait Real: Copy + Default + Into<f64> + 'static {
    /// `(atan(x) / x - 1) / x^2` on `0..=1` as a polynomial in `x^2`, lowest power first.
    const ARCTANGENT: &'static [Self];
    /// From this many radii away, a law has its limiting form to within the precision.
    const FAR: f64;
    /// The smallest safe divisor.
    const TINY: f64;
    const RULE: &'static Rule<Self>;
    fn narrow(value: f64) -> Self;
}

impl Real for f32 {
    // A Chebyshev fit; the error is below 1e-7.
    const ARCTANGENT: &'static [f32] = &[
        -0.333_333_22,
        0.199_986_82,
        -0.142_570_45,
        0.108_657_59,
        -0.080_096_82,
        0.048_914_32,
        -0.020_026_747,
        0.003_866_739,
    ];
    const FAR: f64 = 1e7;
    const TINY: f64 = 1e-30;
    const RULE: &'static Rule<f32> = &rule::SINGLE;

    #[inline(always)]
    fn narrow(value: f64) -> f32 {
        value as f32
    }
}

impl Real for f64 {
    // A Chebyshev fit; the error is below 2e-12.
    const ARCTANGENT: &'static [f64] = &[
        -0.3333333333316827,
        0.19999999935142282,
        -0.14285710020067355,
        0.11110999508742127,
        -0.09089368031943441,
        0.07679381276430296,
        -0.06595124596280294,
        0.05606687035291111,
        -0.04494995162541376,
        0.03165803796192987,
        -0.01798369324520612,
        0.0074572473304224075,
        -0.0019608268978377713,
        0.0002420321329492996,
    ];
    const FAR: f64 = 1e15;
    const TINY: f64 = 1e-300;
    const RULE: &'static Rule<f64> = &rule::DOUBLE;

    #[inline(always)]
    fn narrow(value: f64) -> f64 {
        value
    }
}

/// `WIDTH` numbers that are worked on together.
///
/// Everything written against this trait is `#[inline(always)]`: only code that is inlined into
/// the dispatching function is compiled with the processor's vector instructions.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    type Real: Real;
    const WIDTH: usize;

    /// `value` in every lane. `self` only proves that the instructions exist.
    fn splat(self, value: Self::Real) -> Self;
    /// The `chunk`th run of `WIDTH` values.
    fn load(self, values: &[Self::Real], chunk: usize) -> Self;
    fn store(self, values: &mut [Self::Real], chunk: usize);
    fn sqrt(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `if self < limit { then } else { otherwise }`, lane by lane.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    fn sum(self) -> f64;

    #[inline(always)]
    fn of(self, value: f64) -> Self {
        self.splat(Self::Real::narrow(value))
    }
}

impl Lanes for f64 {
    type Real = f64;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn load(self, values: &[f64], chunk: usize) -> f64 {
        values[chunk]
    }
    #[inline(always)]
    fn store(self, values: &mut [f64], chunk: usize) {
        values[chunk] = self;
    }
    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn min(self, other: f64) -> f64 {
        if self < other { self } else { other }
    }
    #[inline(always)]
    fn max(self, other: f64) -> f64 {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn mul_add(self, factor: f64, term: f64) -> f64 {
        self * factor + term
    }
    #[inline(always)]
    fn if_below(self, limit: f64, then: f64, otherwise: f64) -> f64 {
        if self < limit { then } else { otherwise }
    }
    #[inline(always)]
    fn sum(self) -> f64 {
        self
    }
}

/// A hardware vector `V` of the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Vector<S, V>(V, PhantomData<S>);

impl<S: Simd, V: SimdFloat<S, Element: Real>> Vector<S, V> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self::wrap(V::splat(simd, Real::narrow(0.0)))
    }

    #[inline(always)]
    fn wrap(vector: V) -> Self {
        Self(vector, PhantomData)
    }
}

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, V: SimdFloat<S, Element: Real>> $operator for Vector<S, V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::wrap(<V as $operator>::$method(self.0, other.0))
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, V: SimdFloat<S, Element: Real>> Lanes for Vector<S, V> {
    type Real = V::Element;
    const WIDTH: usize = V::LEN;

    #[inline(always)]
    fn splat(self, value: V::Element) -> Self {
        Self::wrap(V::splat(self.0.token(), value))
    }
    #[inline(always)]
    fn load(self, values: &[V::Element], chunk: usize) -> Self {
        Self::wrap(V::from_slice(self.0.token(), &values[chunk * V::LEN..][..V::LEN]))
    }
    #[inline(always)]
    fn store(self, values: &mut [V::Element], chunk: usize) {
        self.0.store_slice(&mut values[chunk * V::LEN..][..V::LEN]);
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::wrap(self.0.sqrt())
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::wrap(self.0.min(other.0))
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::wrap(self.0.max(other.0))
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::wrap(self.0.mul_add(factor.0, term.0))
    }
    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Self::wrap(self.0.simd_lt(limit.0).select(then.0, otherwise.0))
    }
    #[inline(always)]
    fn sum(self) -> f64 {
        self.0.reduce_sum().into()
    }
}
