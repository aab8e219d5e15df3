//! The difference bound: how far one object leads another throughout a region.

use pvd_model::DistanceLaw;

use crate::kernel::{FieldSum, Lanes, LeadSum};
use crate::mix::{Cut, Mix};
use crate::{Integrator, panel::Panel};

/// The most panels that one bound may refine. What they leave unresolved weakens the bound.
const MAX_REFINEMENTS: usize = 6;

/// The panels on which many rivals are bounded at once.
const FIELD_PANELS: usize = 3;

/// The error of a panel: a multiple of its Legendre tail, and a share of the integrand's size for
/// what a kink beside the panel's end hides from the tail.
#[inline(always)]
pub(crate) fn panel_error(tail: f64, size: f64) -> f64 {
    1.5 * tail + 4e-3 * size
}

/// What single precision may lose on a panel, as a share of the probability that is left there.
fn rounding(laws: usize) -> f64 {
    2e-7 * (16.0 + (laws as f64).sqrt())
}

/// Two objects and the others around them, each at the extreme that it takes over a region.
///
/// At every position of the region, and measured from an origin that may move with the position,
/// the leader must be stochastically no farther than `leader`, the rival no nearer than `rival`,
/// and each other object between its two laws.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Matchup<'a> {
    /// The object that is to be shown ahead, at its farthest.
    pub leader: DistanceLaw,
    /// The object that is to be shown behind, at its nearest.
    pub rival: DistanceLaw,
    /// Every other object that has a chance, at its nearest.
    pub others_near: &'a [DistanceLaw],
    /// Any of the other objects, at its farthest.
    pub others_far: &'a [DistanceLaw],
    /// The offset at which to stop. All that is left there is credited to the rival.
    pub edge: f64,
}

/// A lower bound on the leader's probability less the rival's.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Lead {
    /// The bound, with the estimated error of quadrature already taken off.
    pub at_least: f64,
    /// Roughly its derivative by the rival's offset, as a guide for searches.
    pub slope: f64,
}

impl Integrator {
    /// Bounds the leader's lead over the rival from below, aiming to lose no more than `accuracy`
    /// a panel to quadrature.
    ///
    /// With `h = f[leader] * (1 - F[rival]) - f[rival] * (1 - F[leader])`, the lead is the integral of
    /// `h` times the chance that all the others are farther. The bound takes that chance at its
    /// least where `h` is positive and at its greatest where `h` is negative.
    #[doc(hidden)]
    pub fn lead(&mut self, matchup: &Matchup<'_>, accuracy: f64) -> Lead {
        let Matchup { leader, rival, others_near, others_far, edge } = *matchup;
        let limit = |laws: &[DistanceLaw]| {
            laws.iter().map(DistanceLaw::farthest).fold(f64::INFINITY, Lanes::min)
        };
        let pair = [leader, rival];
        let gains_end = limit(others_near);
        let natural_end = limit(&pair).min(limit(others_far));
        let end = natural_end.min(edge);
        let mix = Mix::default().with(&pair).with(others_near);
        let cut = Cut::new(mix, others_near.len(), accuracy / 8.0);
        let start = cut.start(&leader).min(cut.start(&rival)).min(end);

        let rounding = rounding(others_near.len());
        let mut lead = Lead { at_least: -2.0 * cut.error, slope: 0.0 };
        let (mut refinements, mut left) = (0, 1.0);
        self.agenda.begin(Panel::new(start, end, mix.discs, cut));
        while let Some(mut panel) = self.agenda.next() {
            if panel.start < gains_end && gains_end < panel.end {
                self.agenda.shorten(&mut panel, gains_end);
            }
            if let Some(at) = panel.first_kink(&pair) {
                self.agenda.shorten(&mut panel, at);
            }
            let can_gain = panel.start < gains_end;
            let near = if can_gain { others_near } else { &[] };
            while let Some(at) = panel.narrow_start(near).or_else(|| panel.narrow_start(others_far))
            {
                self.agenda.shorten(&mut panel, at);
            }
            if mix.gaussians
                && let Some(at) = panel.smooth_end(pair.iter().chain(near).chain(others_far))
            {
                self.agenda.shorten(&mut panel, at);
            }
            let part = self.kernel.single(LeadSum { panel: &panel, matchup, can_gain });
            if part.tail > accuracy && refinements < MAX_REFINEMENTS {
                refinements += 1;
                if self.agenda.refine(panel, None) {
                    continue;
                }
            }
            lead.at_least += part.value - panel_error(part.tail, part.size) - rounding * left;
            if panel.width() > 0.0 {
                lead.slope += part.slope / panel.width();
            }
            left = part.survival;
            if self.agenda.is_empty() && natural_end < edge {
                // An exact point takes all that is left when its distance is reached.
                let is_last = |law: &DistanceLaw| law.nearest() >= end && law.farthest() == end;
                if is_last(&rival) {
                    lead.at_least -= part.rival_left;
                } else if is_last(&leader) && end < gains_end {
                    lead.at_least += part.leader_left;
                }
                return lead;
            }
            // The tail of a Gaussian never ends, and what is left of it counts against the leader.
            if left < if mix.gaussians { accuracy / 16.0 } else { accuracy } {
                break;
            }
        }
        lead.at_least -= left;
        lead
    }

    /// Bounds the lead of the first object over each of the next `leads.len()`, at about the cost of
    /// one [`lead`](Self::lead). `near` and `far` hold every object at its two extremes, and the
    /// integration stops at `edge`.
    ///
    /// It is meant for crowds, where the edge comes before any object ends. Returns false, with no
    /// bounds, if some object is too narrow to be treated with the rest.
    ///
    /// # Panics
    /// If `near` or `far` has no more entries than `leads`.
    #[doc(hidden)]
    pub fn leads(
        &mut self,
        near: &[DistanceLaw],
        far: &[DistanceLaw],
        edge: f64,
        leads: &mut [f64],
    ) -> bool {
        assert!(near.len().min(far.len()) > leads.len(), "a law for the leader and for each rival");
        let start = near.iter().map(DistanceLaw::nearest).fold(edge, f64::min);
        let width = (edge - start) / FIELD_PANELS as f64;
        if !width.is_finite()
            || near.iter().any(|law| law.reach() <= 1.5 * width && law.nearest() <= edge)
        {
            return false;
        }
        leads.fill(0.0);
        let (mut left, mut lost) = (1.0, 0.0);
        for part in 0..FIELD_PANELS {
            let [from, to] = [part, part + 1].map(|end| start + end as f64 * width);
            let panel = Panel::new(from, to, false, Cut::NONE);
            lost += rounding(near.len()) * left;
            left = self.kernel.single(FieldSum { panel: &panel, near, far, leads });
            if left < 1e-5 {
                break;
            }
        }
        // The rival at its nearest is less likely to be left than at its farthest.
        leads.iter_mut().for_each(|lead| *lead -= lost + left);
        true
    }
}
