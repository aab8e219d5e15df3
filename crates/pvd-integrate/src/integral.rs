//! Equation 1, integrated from left to right on adaptive panels.

use pvd_model::{DistanceLaw, Shape};

use crate::kernel::Shares;
use crate::{Integrator, panel::Panel};

/// With more laws than this, a panel is cut at a kink only after its error estimate has asked for it.
const FEW: usize = 8;

/// The survival is known in closed form, so the true error of the sum of a panel's shares is known.
/// The error of each share is taken as this multiple of it.
const BALANCE_ERROR: f64 = 4.0;

/// Errors can cancel in that sum, so a multiple of the Legendre tail backs it up: one for a panel
/// with no kink inside, where the rule is exact far beyond the tail's degree, and one for the rest.
const SMOOTH_ERROR: f64 = 0.002;
const KINKED_ERROR: f64 = 3.0;

/// A cap on the work of one integral, beyond one cut a kink. No input is known to reach it.
const MAX_REFINEMENTS: usize = 4096;

/// Single precision serves accuracies down to this.
const SINGLE_ACCURACY: f64 = 1e-4;

/// The best accuracy that the kernel's arctangent supports.
const FINEST: f64 = 2e-10;

/// The accuracy on the line, where the integrand is a polynomial between kinks and so the rule is
/// exact up to rounding.
const EXACT: f64 = 1e-12;

/// An evaluation of Equation 1 to be made by [`Integrator::integrate`].
#[derive(Clone, Copy, Debug)]
pub struct Integral<'a> {
    laws: &'a [DistanceLaw],
    accuracy: f64,
    contenders: usize,
    edge: f64,
    lead: f64,
}

impl<'a> Integral<'a> {
    /// Asks for the probability of every law, to within `accuracy` (at best 2e-10).
    #[inline]
    pub fn new(laws: &'a [DistanceLaw], accuracy: f64) -> Self {
        let accuracy = if accuracy > FINEST { accuracy } else { FINEST };
        Self { laws, accuracy, contenders: laws.len(), edge: f64::INFINITY, lead: f64::INFINITY }
    }

    /// Asks only for the first `count` probabilities. The other laws still take part.
    #[inline]
    #[must_use]
    pub fn contenders(self, count: usize) -> Self {
        Self { contenders: count.min(self.laws.len()), ..self }
    }

    /// Stops at this offset, from which on there may be objects that are not among the laws.
    #[inline]
    #[must_use]
    pub fn edge(self, edge: f64) -> Self {
        Self { edge, ..self }
    }

    /// Stops as soon as some contender is sure to lead by more than `lead`.
    #[inline]
    #[must_use]
    pub fn until_lead(self, lead: f64) -> Self {
        Self { lead, ..self }
    }
}

/// Probabilities with their bounds: each true value is between `p - error` and
/// `p + error + remainder`, and an object beyond the edge has at most `remainder`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Estimate<'a> {
    /// The probability of each contender.
    pub probabilities: &'a [f64],
    /// An estimate, on the safe side, of the error of quadrature.
    pub error: f64,
    /// The probability that was left where the integration stopped.
    pub remainder: f64,
}

impl Estimate<'_> {
    /// The contender with the highest probability, and the least by which it leads every other
    /// contender and every object beyond the edge. That is negative if it may not lead.
    #[inline]
    pub fn leader(&self) -> (usize, f64) {
        let (mut leader, mut best, mut second) = (0, 0.0, 0.0);
        for (index, &probability) in self.probabilities.iter().enumerate() {
            if probability > best {
                (leader, second, best) = (index, best, probability);
            } else if probability > second {
                second = probability;
            }
        }
        (leader, best - second - self.remainder - 2.0 * self.error)
    }
}

impl Integrator {
    /// Evaluates Equation 1. Unless an edge or a clear lead stops it early, the error and the
    /// remainder add up to at most the accuracy asked for.
    pub fn integrate(&mut self, integral: &Integral<'_>) -> Estimate<'_> {
        let Integral { laws, contenders, edge, .. } = *integral;
        for sums in [&mut self.probabilities, &mut self.shares] {
            sums.clear();
            sums.resize(contenders, 0.0);
        }
        let (mut start, mut limit) = (f64::INFINITY, f64::INFINITY);
        for law in laws {
            start = if law.nearest() < start { law.nearest() } else { start };
            limit = if law.farthest() < limit { law.farthest() } else { limit };
        }
        let (mut error, mut remainder, mut finished) = (0.0, 1.0, true);
        if start < limit.min(edge) {
            (error, remainder, finished) =
                self.march(integral, Panel::new(start, limit.min(edge), laws[0].shape));
        }
        if finished && limit < edge {
            // What is left belongs, in equal parts, to the exact points at the limit.
            let is_last =
                |law: &DistanceLaw| law.nearest() >= law.farthest() && law.farthest() == limit;
            let last = laws.iter().filter(|law| is_last(law)).count();
            for (law, probability) in laws.iter().zip(&mut self.probabilities) {
                if is_last(law) {
                    *probability += remainder / last as f64;
                }
            }
            remainder = 0.0;
        }
        Estimate { probabilities: &self.probabilities, error, remainder }
    }

    /// Returns the error, the remainder, and whether the end of `whole` was reached.
    fn march(&mut self, integral: &Integral<'_>, whole: Panel) -> (f64, f64, bool) {
        let laws = integral.laws;
        // Rounding grows with the number of factors, and must stay well inside the accuracy.
        let single = integral.accuracy >= SINGLE_ACCURACY * (1.0 + (laws.len() / 32) as f64);
        let is_exact = !single && laws.iter().all(|law| law.shape == Shape::Interval);
        let accuracy = if is_exact { EXACT } else { integral.accuracy };
        // Half of the accuracy goes to the panels by their mass, three eighths to whichever need
        // more, and an eighth to the part that is left out at the end.
        let mut spare = 0.375 * accuracy;
        let unit = if single { 6e-8 } else { 2e-16 };
        let (mut error, mut remainder, mut refinements) = (0.0, 1.0, 0);
        self.agenda.begin(whole);
        while let Some(mut panel) = self.agenda.next() {
            // An interval's density jumps at its kinks, and jumps can hide from the estimate.
            let few = laws.len() <= FEW || laws[0].shape == Shape::Interval;
            while let Some(at) = if few { panel.first_kink(laws) } else { panel.narrow_start(laws) }
            {
                self.agenda.shorten(&mut panel, at);
                if few {
                    break;
                }
            }
            let totals =
                self.kernel.run(single, Shares { panel: &panel, laws, shares: &mut self.shares });
            let kinked = !few && panel.first_kink(laws).is_some();
            let mass = remainder - totals.survival;
            let tail = totals.tail * if kinked { KINKED_ERROR } else { SMOOTH_ERROR };
            let panel_error = tail.max(BALANCE_ERROR * (totals.mass - mass).abs());
            let excess = panel_error - 0.5 * accuracy * mass;
            let rounding = unit * remainder * (laws.len() + 16) as f64;
            if excess > rounding + spare / (laws.len() + 2) as f64
                && refinements < MAX_REFINEMENTS + 2 * laws.len()
                && self.agenda.refine(panel, kinked.then(|| panel.middle_kink(laws)).flatten())
            {
                refinements += 1;
                continue;
            }
            spare -= excess.clamp(0.0, spare);
            (error, remainder) = (error + panel_error.max(rounding), totals.survival);
            for (probability, share) in self.probabilities.iter_mut().zip(&self.shares) {
                *probability += share;
            }
            let so_far = Estimate { probabilities: &self.probabilities, error, remainder };
            if !self.agenda.is_empty()
                && (remainder <= accuracy / 8.0 || so_far.leader().1 > integral.lead)
            {
                return (error, remainder, false);
            }
        }
        (error, remainder, true)
    }
}
