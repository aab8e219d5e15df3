//! The writer, and the truth beside it. Each update moves a few *visitors* to new places, and an
//! answer is right if it is right in a state that is no staler than the promise allows.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use anyhow::Result;
use pvd::{Bounds, BuildOptions, Index, Object, ObjectSet, Point, Space, Tolerance};
use pvd_client::Remote;
use pvd_integrate::Integrator;
use rand::{RngExt, SeedableRng};

const VISITORS: usize = 3;

/// The client's clock ticks this coarsely at worst, at both ends of an interval.
const TICKS: Duration = Duration::from_millis(32);

pub(super) struct Oracle {
    /// The objects that never change, in memory.
    residents: Index,
    /// The visitors of each state. The first has none.
    states: Vec<Vec<Object>>,
    /// When each state after the first was acknowledged.
    acknowledged: Vec<OnceLock<Instant>>,
    /// The last state that was sent.
    sent: AtomicUsize,
    staleness: Duration,
}

impl Oracle {
    pub(super) fn new(set: ObjectSet, side: f64, updates: usize, poll: Duration) -> Result<Self> {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let mut visitor = |number| {
            let centre = Space::Plane.point(&[(); 2].map(|()| rng.random_range(0.0..side)))?;
            Ok(Object::new(format!("visitor {number}"), centre, rng.random_range(2.5..15.0))?)
        };
        let mut states = vec![vec![]];
        for _ in 0..updates {
            states.push((0..VISITORS).map(&mut visitor).collect::<Result<_>>()?);
        }
        let options = BuildOptions::default().diagram(false).tolerance(Tolerance::MIN);
        Ok(Self {
            residents: Index::build(set, &options)?,
            states,
            acknowledged: vec![OnceLock::new(); updates],
            sent: AtomicUsize::new(0),
            staleness: poll + TICKS,
        })
    }

    pub(super) fn is_visitor(object: &Object) -> bool {
        object.id().starts_with("visitor")
    }

    pub(super) fn write(&self, server: &Remote, pace: Duration, end: Instant) -> Result<()> {
        let updates = self.states[1..].iter().zip(&self.acknowledged);
        for (visitors, acknowledged) in updates.take_while(|_| Instant::now() < end) {
            let began = Instant::now();
            self.sent.fetch_add(1, SeqCst);
            server.update(&pvd::Update::default().insert(visitors.iter().cloned()))?;
            acknowledged.get_or_init(Instant::now);
            std::thread::sleep(pace.saturating_sub(began.elapsed()));
        }
        Ok(())
    }

    pub(super) fn judge(&self) -> Judge<'_> {
        Judge { oracle: self, integrator: Integrator::new() }
    }
}

pub(super) struct Judge<'a> {
    oracle: &'a Oracle,
    integrator: Integrator,
}

impl Judge<'_> {
    pub(super) fn accepts(&mut self, at: Point, answer: &Object, asked: Instant) -> Result<bool> {
        let Oracle { residents, states, acknowledged, sent, staleness } = self.oracle;
        let is_due = |when: &OnceLock<Instant>| when.get().is_some_and(|&t| t + *staleness < asked);
        let allowed = acknowledged.partition_point(is_due)..=sent.load(SeqCst);
        let around = residents.objects_around(&Bounds::at(at))?;
        Ok(states[allowed].iter().any(|visitors| {
            let objects = [&around[..], visitors].concat();
            let chances =
                self.integrator.probabilities_at(Space::Plane, &objects, at, Tolerance::MIN);
            let least = chances.iter().copied().fold(0.0, f64::max) - Tolerance::default().get();
            let is_answer = |one: &Object| one.id() == answer.id() && one.is_copy_of(answer);
            objects.iter().zip(chances).any(|(one, chance)| is_answer(one) && chance >= least)
        }))
    }
}
