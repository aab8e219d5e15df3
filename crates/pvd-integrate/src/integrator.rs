use std::borrow::Borrow;
use std::fmt;

use pvd_model::{Object, Point, Space, Tolerance};

use crate::{Integral, Shortlist, kernel::Kernel, panel::Agenda};

/// Evaluates Equation 1 and bounds on it. It holds only scratch space: keep one a thread.
#[derive(Clone)]
pub struct Integrator {
    pub(crate) kernel: Kernel,
    pub(crate) agenda: Agenda,
    pub(crate) shares: Vec<f64>,
    pub(crate) probabilities: Vec<f64>,
}

impl Integrator {
    /// An integrator on the widest vectors that this processor has: AVX-512, AVX2, SSE or NEON.
    pub fn new() -> Self {
        Self::with_kernel(Kernel::new(true))
    }

    /// An integrator that takes the same steps one number at a time, always in double precision.
    pub fn scalar() -> Self {
        Self::with_kernel(Kernel::new(false))
    }

    fn with_kernel(kernel: Kernel) -> Self {
        Self { kernel, agenda: Agenda::default(), shares: Vec::new(), probabilities: Vec::new() }
    }

    /// The probability that each object is the nearest to `at`, in the order given.
    ///
    /// `at` is not checked: make it with [`Space::point`], or the result means nothing.
    pub fn probabilities_at<O: Borrow<Object>>(
        &mut self,
        space: Space,
        objects: &[O],
        at: Point,
        tolerance: Tolerance,
    ) -> Vec<f64> {
        let mut shortlist = Shortlist::default();
        shortlist.fill(space, objects, at);
        let estimate = self.integrate(&Integral::new(shortlist.laws(), tolerance.get()));
        let mut all = vec![0.0; objects.len()];
        for (&index, &probability) in shortlist.indices().iter().zip(estimate.probabilities) {
            all[index] = probability;
        }
        all
    }
}

impl Default for Integrator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Integrator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integrator").finish_non_exhaustive()
    }
}
