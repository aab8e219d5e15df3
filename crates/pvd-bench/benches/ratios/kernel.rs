//! The vector kernel against the scalar one.

use anyhow::Result;
use pvd_bench::board::{Board, Target};
use pvd_integrate::{Integral, Integrator};
use pvd_model::{DistanceLaw, Shape};
use rand::{RngExt, SeedableRng};

pub(crate) fn run(board: &mut Board) -> Result<()> {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let mut law =
        || DistanceLaw::new(Shape::Disc, rng.random_range(50.0..55.0), rng.random_range(2.5..15.0));
    let sets: Vec<[DistanceLaw; 8]> = (0..100).map(|_| std::array::from_fn(|_| law())).collect();
    for (accuracy, target) in [(1e-6, Target::AtLeast(2.5)), (1e-3, Target::AtLeast(2.5))] {
        let [scalar, vector] = [("scalar", Integrator::scalar()), ("vector", Integrator::new())]
            .map(|(name, mut integrator)| {
                board.time(&format!("{name} kernel to {accuracy:e}"), || {
                    sets.iter()
                        .map(|laws| {
                            integrator.integrate(&Integral::new(laws, accuracy)).probabilities[0]
                        })
                        .sum::<f64>()
                })
            });
        board.report(
            &format!("Kernel, 8 candidates to {accuracy:e}: scalar time / vector time"),
            scalar / vector,
            target,
        );
    }
    Ok(())
}
