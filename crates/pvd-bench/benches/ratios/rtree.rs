//! The R*-tree on disk against SQLite's, on the same boxes, with both caches warm.

use anyhow::Result;
use pvd_bench::board::{Board, Target};
use pvd_rtree::{Entry, Options, RTree, Rect};
use rand::{RngExt, SeedableRng};

const BOXES: u32 = 100_000;
const WINDOWS: usize = 1000;
/// The side of the space that has the density of U(10K).
const SIDE: f64 = 31_623.0;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let mut square = |sides: std::ops::RangeInclusive<f64>| {
        let (min, side) = ([(); 2].map(|()| rng.random_range(0.0..SIDE)), rng.random_range(sides));
        Rect::enclosing(min, min.map(|x| x + side))
    };
    let entries: Vec<_> =
        (0..BOXES).map(|value| Entry { rect: square(5.0..=30.0), value }).collect();
    let folder = tempfile::tempdir()?;
    let packed = RTree::create(folder.path().join("packed"), &Options::default())?;
    packed.bulk_load(entries.clone())?;
    let grown = RTree::create(folder.path().join("grown"), &Options::default())?;
    let mut batch = grown.batch()?;
    entries.iter().try_for_each(|&entry| batch.insert(entry))?;
    batch.commit()?;
    #[cfg(feature = "sqlite")]
    let peer = sqlite::create(&folder.path().join("sqlite"), &entries)?;
    #[cfg(not(feature = "sqlite"))]
    eprintln!("skipping SQLite: it needs `--features sqlite`");

    for side in [40.0, 400.0, 2000.0] {
        let windows: Vec<_> = (0..WINDOWS).map(|_| square(side..=side)).collect();
        #[cfg(feature = "sqlite")]
        let (peer_seconds, peer_sum) = (
            board.time(&format!("SQLite, window {side}"), || sqlite::search(&peer, &windows)),
            sqlite::search(&peer, &windows)?,
        );
        for (how, tree) in [("bulk loaded", &packed), ("inserted", &grown)] {
            let name = format!("R*-tree, {how}, window {side}");
            let seconds = board.time(&name, || search(tree, &windows));
            board.report(&format!("{name}: µs"), seconds * 1e6 / WINDOWS as f64, Target::None);
            #[cfg(feature = "sqlite")]
            {
                anyhow::ensure!(search(tree, &windows)? == peer_sum, "{name}: SQLite disagrees");
                let ratio = peer_seconds / seconds;
                board.report(&format!("{name}: SQLite's time / ours"), ratio, Target::AtLeast(3.0));
            }
        }
    }

    let positions: Vec<_> = (0..WINDOWS).map(|_| square(0.0..=0.0).min.map(f64::from)).collect();
    let seconds = board.time("R*-tree, nearest 3", || {
        positions.iter().try_fold(0, |sum, &at| {
            packed.nearest(at)?.take(3).try_fold(sum, |sum, entry| entry.map(|e| sum ^ e.value))
        })
    });
    board.report("R*-tree, nearest 3: µs", seconds * 1e6 / WINDOWS as f64, Target::None);
    Ok(())
}

/// The sum of the values in all the windows.
fn search(tree: &RTree<2>, windows: &[Rect<2>]) -> Result<u64> {
    let sum = |found: Vec<Entry<2>>| found.iter().map(|entry| u64::from(entry.value)).sum::<u64>();
    windows.iter().map(|window| Ok(sum(tree.search(window)?))).sum()
}

#[cfg(feature = "sqlite")]
mod sqlite {
    use pvd_rtree::{Entry, Rect};
    use rusqlite::{Connection, Result};

    /// The whole file fits the cache, and a transaction stays open so that no search takes a lock.
    pub(super) fn create(path: &std::path::Path, entries: &[Entry<2>]) -> Result<Connection> {
        let connection = Connection::open(path)?;
        connection.execute_batch(
            "PRAGMA cache_size = -65536;
             CREATE VIRTUAL TABLE boxes USING rtree(id, xmin, xmax, ymin, ymax);
             BEGIN",
        )?;
        let mut insert = connection.prepare("INSERT INTO boxes VALUES (?, ?, ?, ?, ?)")?;
        for Entry { rect: Rect { min, max }, value } in entries {
            insert.execute((value, min[0], max[0], min[1], max[1]))?;
        }
        drop(insert);
        connection.execute_batch("COMMIT; BEGIN")?;
        Ok(connection)
    }

    pub(super) fn search(connection: &Connection, windows: &[Rect<2>]) -> Result<u64> {
        let mut select = connection.prepare_cached(
            "SELECT id FROM boxes WHERE xmax >= ? AND xmin <= ? AND ymax >= ? AND ymin <= ?",
        )?;
        let mut sum = 0;
        for Rect { min, max } in windows {
            let mut rows = select.query((min[0], max[0], min[1], max[1]))?;
            while let Some(row) = rows.next()? {
                sum += u64::from(row.get::<_, u32>(0)?);
            }
        }
        Ok(sum)
    }
}
