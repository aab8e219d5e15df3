//! One durable insert into a large store, beside one into U(10K).

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pvd::{BuildOptions, Object, OpenOptions, Space, Store, Update};
use pvd_bench::board::{Board, Target, once};
use pvd_bench::data;
use rand::{RngExt, SeedableRng};

const SMALL: usize = 10_000;
const INSERTS: usize = 201;

/// Stores that are slow to build are kept here from one run to the next.
const KEPT: &str = env!("CARGO_TARGET_TMPDIR");

pub(crate) fn run(board: &mut Board) -> Result<()> {
    let large = match std::env::var("PVD_LARGE") {
        Ok(count) => count.parse().context("PVD_LARGE must be a number of objects")?,
        Err(_) => 1_000_000,
    };
    let folder = tempfile::tempdir_in(KEPT)?;
    let paths = ["small.pvd", "large.pvd"].map(|name| folder.path().join(name));
    build(&paths[0], SMALL)?;
    // The kept store stays as it was built. Its copy is synced, or the first insert would pay for that.
    fs::copy(kept(large)?, &paths[1])?;
    File::options().write(true).open(&paths[1])?.sync_all()?;

    let open = |path| Store::open(path, &OpenOptions::default().writable(true));
    let mut runs = [(SMALL, open(&paths[0])?, vec![]), (large, open(&paths[1])?, vec![])];
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for insert in 0..INSERTS {
        // The stores take turns, so that other load falls on both alike.
        for (count, store, seconds) in &mut runs {
            let side = pvd_workload::side(Space::Plane, *count);
            let centre = Space::Plane.point(&[(); 2].map(|()| rng.random_range(0.0..side)))?;
            let object = Object::new(format!("new {insert}"), centre, rng.random_range(2.5..15.0))?;
            let (updated, elapsed) = once(|| store.update(&Update::default().insert([object])));
            updated?;
            seconds.push(elapsed);
        }
    }
    let [of_small, of_large] = runs.map(|(count, _, mut seconds)| {
        seconds.sort_by(f64::total_cmp);
        let median = seconds[INSERTS / 2];
        board.report(&format!("Insert into U({count}): median ms"), 1e3 * median, Target::None);
        median
    });
    let what = format!("Insert: U({large}) / U({SMALL}), time");
    board.report(&what, of_large / of_small, Target::AtMost(3.0));
    Ok(())
}

fn kept(count: usize) -> Result<PathBuf> {
    let path = Path::new(KEPT).join(format!("uniform-{count}.pvd"));
    if Store::open(&path, &OpenOptions::default()).is_ok() {
        eprintln!("reusing {}; delete it if the builder has changed", path.display());
    } else {
        eprintln!("building {}", path.display());
        build(&path, count)?;
    }
    Ok(path)
}

fn build(path: &Path, count: usize) -> Result<()> {
    Ok(Store::create(path, data::uniform(Space::Plane, count), &BuildOptions::default())?)
}
