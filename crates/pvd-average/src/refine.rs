//! Divides sectors until every object's probability is accurate.

use pvd_model::{Object, Tolerance};

use crate::{
    Error, budget,
    cloud::{Cloud, Sector},
    rule::{Rule, Term},
};

/// What may hide between nodes is kept below the probability itself, down to this share of the
/// tolerance. Without that, a query over thousands of small cells could meet its tolerance and miss
/// most of them.
const FAINTEST: f64 = 0.01;

/// Caps on the work, on the terms held (24 bytes each), and on how often a sector is divided.
pub(crate) const MAX_WORK: u64 = 1 << 28;
const MAX_TERMS: usize = 1 << 23;
const MAX_ROUNDS: usize = 200;

/// A sector whose terms are not yet exact.
struct Leaf {
    sector: Sector,
    terms: Vec<Term>,
}

/// The sums of one object's terms.
#[derive(Clone, Copy, Default)]
struct Total {
    value: f64,
    error: f64,
    squares: f64,
    /// The part of the error that comes from abrupt terms.
    hidden: f64,
}

impl Total {
    /// The error from which on a term is divided, unless the total is good enough. It is half the
    /// size of the terms that most of the error comes from, so the largest always is.
    fn threshold(&self, tolerance: f64) -> Option<f64> {
        let may_be_missed = self.hidden > self.value.max(FAINTEST * tolerance);
        (may_be_missed || self.error > budget::MEAN * tolerance)
            .then(|| 0.5 * self.squares / self.error)
    }
}

/// The probability of each object.
pub(crate) fn means(
    cloud: Cloud,
    objects: &[Object],
    tolerance: Tolerance,
    max_work: u64,
) -> Result<Vec<f64>, Error> {
    let mut rule = Rule::new(cloud, objects, tolerance);
    let mut settled = vec![Total::default(); objects.len()];
    let (mut leaves, mut held) = (Vec::<Leaf>::new(), 0);
    let mut due = vec![(cloud.sectors(), (0..objects.len() as u32).collect::<Vec<_>>())];
    let mut error = 1.0;
    'rounds: for _ in 0..MAX_ROUNDS {
        for (sectors, among) in due.drain(..) {
            for sector in sectors {
                let terms = rule.assess(&sector, &among);
                if terms.iter().all(|term| term.error == 0.0) {
                    terms.iter().for_each(|term| settled[term.index as usize].value += term.value);
                } else {
                    held += terms.len();
                    leaves.push(Leaf { sector, terms });
                }
                if rule.work > max_work || held > MAX_TERMS {
                    break 'rounds;
                }
            }
        }
        let mut totals = settled.clone();
        for term in leaves.iter().flat_map(|leaf| &leaf.terms) {
            let total = &mut totals[term.index as usize];
            total.value += term.value;
            total.error += term.error;
            total.hidden += if term.is_abrupt { term.error } else { 0.0 };
            total.squares += term.error * term.error;
        }
        let thresholds: Vec<_> = totals.iter().map(|own| own.threshold(tolerance.get())).collect();
        if thresholds.iter().all(Option::is_none) {
            return Ok(totals.iter().map(|total| total.value).collect());
        }
        error = totals.iter().map(|total| total.error).fold(0.0, f64::max);
        let is_due =
            |term: &Term| thresholds[term.index as usize].is_some_and(|at| term.error >= at);
        for Leaf { sector, terms } in leaves.extract_if(.., |leaf| leaf.terms.iter().any(is_due)) {
            held -= terms.len();
            due.push((sector.parts(), terms.iter().map(|term| term.index).collect()));
        }
    }
    Err(Error::Unreached { tolerance: tolerance.get(), error: f64::min(error / budget::MEAN, 1.0) })
}

#[cfg(test)]
mod tests {
    use pvd_model::Space;

    use super::*;

    #[test]
    fn work_that_ends_before_the_tolerance_gives_an_error_and_no_probability() {
        let (plane, tolerance) = (Space::Plane, Tolerance::new(1e-5).unwrap());
        let disc = |x, y, radius| Object::new("", plane.point(&[x, y]).unwrap(), radius).unwrap();
        let objects = [disc(-1.0, 0.3, 0.0), disc(2.0, 0.0, 0.0), disc(0.4, 1.5, 0.0)];
        let cloud = || Cloud::new(plane, &disc(0.0, 0.0, 2.0), tolerance);

        let cut_short = means(cloud(), &objects, tolerance, 1);
        assert!(
            matches!(cut_short, Err(Error::Unreached { error, .. }) if error > 1e-5),
            "{cut_short:?}"
        );
        let sum: f64 = means(cloud(), &objects, tolerance, MAX_WORK).unwrap().iter().sum();
        assert!((sum - 1.0).abs() < 3e-5);
    }
}
