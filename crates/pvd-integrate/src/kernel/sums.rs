//! The three sums over a panel: probabilities, the difference bound, and survival alone.

use pvd_model::DistanceLaw;

use super::laws::{Nodes, Row, sample};
use super::{END, Lanes, NODES, Real, Sampled, Work};
use crate::{Matchup, panel::Panel};

/// The integral of a row that already includes the change of variable, and the size of its last
/// Legendre coefficients.
#[inline(always)]
pub(super) fn quadrature<L: Lanes>(l: L, row: &Row<L>) -> (f64, f64) {
    let rule = L::Real::RULE;
    let [mut value, mut odd, mut even] = [l.of(0.0); 3];
    for chunk in 0..NODES / L::WIDTH {
        let integrand = l.load(row, chunk);
        value = integrand.mul_add(l.load(&rule.weights, chunk), value);
        odd = integrand.mul_add(l.load(&rule.tails[0], chunk), odd);
        even = integrand.mul_add(l.load(&rule.tails[1], chunk), even);
    }
    (value.sum(), odd.sum().abs() + even.sum().abs())
}

/// Makes `all` the nearer of itself and `one`.
#[inline(always)]
fn include<L: Lanes>(l: L, all: &mut Sampled<L::Real>, one: &Sampled<L::Real>) {
    for chunk in 0..NODES / L::WIDTH {
        let (before, survival) = (l.load(&all.survival, chunk), l.load(&one.survival, chunk));
        let density =
            l.load(&all.density, chunk).mul_add(survival, l.load(&one.density, chunk) * before);
        density.store(&mut all.density, chunk);
        (before * survival).store(&mut all.survival, chunk);
    }
}

/// The law of the nearest of `laws`.
#[inline(always)]
fn nearest<L: Lanes>(
    l: L,
    laws: &[DistanceLaw],
    panel: &Panel,
    nodes: &Nodes<L>,
) -> Sampled<L::Real> {
    let mut all = Sampled::absent();
    for law in laws {
        if panel.meets(law) {
            include(l, &mut all, &sample(l, law, panel, nodes));
        }
    }
    all
}

/// Each contender's share of Equation 1 on a panel.
pub(crate) struct Shares<'a> {
    pub(crate) panel: &'a Panel,
    /// The contenders, and then the objects whose own probability is not wanted.
    pub(crate) laws: &'a [DistanceLaw],
    /// Receives a share for each contender.
    pub(crate) shares: &'a mut [f64],
}

/// What [`Shares`] finds besides the shares.
pub(crate) struct Totals {
    /// The sum of all objects' shares.
    pub(crate) mass: f64,
    /// Its Legendre tail.
    pub(crate) mass_tail: f64,
    /// The largest Legendre tail of a contender's share.
    pub(crate) tail: f64,
    /// The chance that every object is beyond the panel.
    pub(crate) survival: f64,
}

impl Work for Shares<'_> {
    type Output = Totals;

    /// A product from the left and one from the right give each contender the survival of all the
    /// others, so the cost is linear in their number and nothing is divided by a vanishing term.
    #[inline(always)]
    fn run<L: Lanes>(self, l: L, scratch: &mut Vec<Sampled<L::Real>>) -> Totals {
        let nodes = Nodes::of(l, self.panel);
        let (contenders, others) = self.laws.split_at(self.shares.len());
        let mut all = nearest(l, others, self.panel, &nodes);
        scratch.clear();
        for law in contenders {
            if self.panel.meets(law) {
                let mut one = sample(l, law, self.panel, &nodes);
                let left = all.survival;
                include(l, &mut all, &one);
                multiply(l, &mut one.density, &left);
                scratch.push(one);
            }
        }
        multiply(l, &mut all.density, &nodes.stretch);
        let (mass, mass_tail) = quadrature(l, &all.density);
        let mut tail = 0.0;
        let mut right = nodes.stretch;
        for (law, share) in contenders.iter().zip(self.shares).rev() {
            *share = 0.0;
            if self.panel.meets(law)
                && let Some(mut one) = scratch.pop()
            {
                multiply(l, &mut one.density, &right);
                multiply(l, &mut right, &one.survival);
                let (value, own_tail) = quadrature(l, &one.density);
                (*share, tail) = (value, Lanes::max(tail, own_tail));
            }
        }
        Totals { mass, mass_tail, tail, survival: all.survival[END].into() }
    }
}

#[inline(always)]
pub(super) fn multiply<L: Lanes>(l: L, row: &mut Row<L>, by: &Row<L>) {
    for chunk in 0..NODES / L::WIDTH {
        (l.load(row, chunk) * l.load(by, chunk)).store(row, chunk);
    }
}

/// The difference bound on a panel.
pub(crate) struct LeadSum<'a> {
    pub(crate) panel: &'a Panel,
    pub(crate) matchup: &'a Matchup<'a>,
    /// False once one of the others, at its nearest, has surely been passed.
    pub(crate) can_gain: bool,
}

/// What [`LeadSum`] finds.
#[derive(Default)]
pub(crate) struct LeadPart {
    pub(crate) value: f64,
    pub(crate) tail: f64,
    /// The integral of both terms of the integrand, added instead of subtracted.
    pub(crate) size: f64,
    /// About how fast the value grows as the rival recedes, per width of the panel.
    pub(crate) slope: f64,
    /// The least chance that the rival and the others are beyond the panel.
    pub(crate) leader_left: f64,
    /// The greatest chance that the leader and the others are.
    pub(crate) rival_left: f64,
    /// The greatest chance that every object is.
    pub(crate) survival: f64,
}

impl Work for LeadSum<'_> {
    type Output = LeadPart;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L, _: &mut Vec<Sampled<L::Real>>) -> LeadPart {
        let Self { panel, matchup, can_gain } = self;
        let nodes = Nodes::of(l, panel);
        let leader = if panel.meets(&matchup.leader) {
            sample(l, &matchup.leader, panel, &nodes)
        } else {
            Sampled::absent()
        };
        let rival = if panel.meets(&matchup.rival) {
            sample(l, &matchup.rival, panel, &nodes)
        } else {
            Sampled::absent()
        };
        let mut near = nearest(l, if can_gain { matchup.others_near } else { &[] }, panel, &nodes);
        let far = nearest(l, matchup.others_far, panel, &nodes);
        if !can_gain {
            near.survival = Default::default();
        }

        let zero = l.of(0.0);
        let (mut row, mut slope, mut size): (Row<L>, L, L) = (Default::default(), zero, zero);
        for chunk in 0..NODES / L::WIDTH {
            let stretch = l.load(&nodes.stretch, chunk);
            let (ours, theirs) = (l.load(&leader.density, chunk), l.load(&rival.density, chunk));
            let (our_left, their_left) =
                (l.load(&leader.survival, chunk), l.load(&rival.survival, chunk));
            let (least, most) = (l.load(&near.survival, chunk), l.load(&far.survival, chunk));
            let h = ours * their_left - theirs * our_left;
            let others = h.if_below(zero, most, least);
            (h * others * stretch).store(&mut row, chunk);
            let falling =
                h.if_below(zero, l.load(&far.density, chunk), l.load(&near.density, chunk));
            let rate = theirs * (ours * (others + others) + our_left * falling);
            let weight = stretch * l.load(&L::Real::RULE.weights, chunk);
            slope = rate.mul_add(weight, slope);
            size = (ours.mul_add(their_left, theirs * our_left) * others).mul_add(weight, size);
        }
        let (value, tail) = quadrature(l, &row);
        let [leader, rival, near, far]: [f64; 4] = [
            leader.survival[END].into(),
            rival.survival[END].into(),
            near.survival[END].into(),
            far.survival[END].into(),
        ];
        LeadPart {
            value,
            tail,
            size: size.sum(),
            slope: slope.sum(),
            leader_left: rival * near,
            rival_left: leader * far,
            survival: leader * rival * far,
        }
    }
}

/// The chance that every object is farther than each node of a panel, as `(place, chance)`.
pub(crate) struct Survival<'a> {
    pub(crate) panel: &'a Panel,
    pub(crate) laws: &'a [DistanceLaw],
}

impl Work for Survival<'_> {
    type Output = [(f64, f64); NODES];

    #[inline(always)]
    fn run<L: Lanes>(self, l: L, _: &mut Vec<Sampled<L::Real>>) -> Self::Output {
        let nodes = Nodes::of(l, self.panel);
        let all = nearest(l, self.laws, self.panel, &nodes);
        std::array::from_fn(|lane| (nodes.places[lane].into(), all.survival[lane].into()))
    }
}
