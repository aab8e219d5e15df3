//! The difference bound of one leader against many rivals, on one panel.

use pvd_model::DistanceLaw;

use super::laws::{Nodes, Row, sample};
use super::sums::{multiply, quadrature};
use super::{END, Lanes, NODES, Sampled, Work};
use crate::lead::panel_error;
use crate::panel::Panel;

/// Survivals are raised to this, so that they can be divided out of their product again.
const LEAST: f64 = 1e-9;

/// Adds to each rival's bound, and returns the greatest chance that every object is beyond.
pub(crate) struct FieldSum<'a> {
    pub(crate) panel: &'a Panel,
    /// The leader, the rivals and then the others.
    pub(crate) near: &'a [DistanceLaw],
    pub(crate) far: &'a [DistanceLaw],
    /// One for each rival.
    pub(crate) leads: &'a mut [f64],
}

impl Work for FieldSum<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L, scratch: &mut Vec<Sampled<L::Real>>) -> f64 {
        let nodes = Nodes::of(l, self.panel);
        let contenders = self.leads.len() + 1;
        let mut products = [Sampled::<L::Real>::absent().survival; 2];
        scratch.clear();
        for (product, laws) in products.iter_mut().zip([self.near, self.far]) {
            for (index, law) in laws.iter().enumerate() {
                if self.panel.meets(law) {
                    let mut one = sample(l, law, self.panel, &nodes);
                    for chunk in 0..NODES / L::WIDTH {
                        l.load(&one.survival, chunk)
                            .max(l.of(LEAST))
                            .store(&mut one.survival, chunk);
                    }
                    multiply(l, product, &one.survival);
                    scratch.extend((index < contenders).then_some(one));
                } else if index < contenders {
                    scratch.push(Sampled::absent());
                }
            }
        }
        let (near, far) = scratch.split_at(contenders);
        let leader = &far[0];
        for (rival, lead) in (1..).zip(self.leads) {
            let (mut row, mut sizes): (Row<L>, Row<L>) = Default::default();
            for chunk in 0..NODES / L::WIDTH {
                let least = l.load(&products[0], chunk)
                    / (l.load(&near[0].survival, chunk) * l.load(&near[rival].survival, chunk));
                let most = l.load(&products[1], chunk)
                    / (l.load(&far[0].survival, chunk) * l.load(&far[rival].survival, chunk));
                let gain = l.load(&leader.density, chunk) * l.load(&near[rival].survival, chunk);
                let loss = l.load(&near[rival].density, chunk) * l.load(&leader.survival, chunk);
                let others = gain.if_below(loss, most, least) * l.load(&nodes.stretch, chunk);
                ((gain - loss) * others).store(&mut row, chunk);
                ((gain + loss) * others).store(&mut sizes, chunk);
            }
            let (value, tail) = quadrature(l, &row);
            // The rival may begin after the last node.
            let [before, after, others]: [f64; 3] =
                [near[rival].survival[END - 1], near[rival].survival[END], products[1][END - 1]]
                    .map(Into::into);
            *lead += value
                - panel_error(tail, quadrature(l, &sizes).0)
                - (before - after).abs() * (others / far[rival].survival[END - 1].into());
        }
        products[1][END].into()
    }
}
