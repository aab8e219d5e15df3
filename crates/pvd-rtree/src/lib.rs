//! An R*-tree in pages of a file, in one to three dimensions, with atomic commits, checksums and a
//! bounded cache. [`RTree`] keeps one in a file of its own, and [`raw`] among other pages.
//!
//! ```
//! use pvd_rtree::{Entry, Options, RTree, Rect};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("boxes.rtree");
//! let square = |x: f64, value| Entry { rect: Rect::enclosing([x, 0.0], [x + 1.0, 1.0]), value };
//! let tree = RTree::<2>::create(path, &Options::default())?;
//! tree.bulk_load((0..1000).map(|n| square(f64::from(2 * n), n)).collect())?;
//!
//! let mut batch = tree.batch()?;
//! batch.remove(&square(0.0, 0))?;
//! batch.insert(square(-5.0, 1000))?;
//! batch.commit()?;
//!
//! assert_eq!(tree.search(&Rect::enclosing([0.0, 0.0], [2.5, 9.0]))?, [square(2.0, 1)]);
//! let nearest = tree.nearest([-3.0, 0.0])?.take(2).collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(nearest, [square(-5.0, 1000), square(2.0, 1)]);
//! # Ok::<(), pvd_rtree::Error>(())
//! ```

mod batch;
mod file;
pub mod raw;
mod rect;

pub use batch::Batch;
pub use file::{Options, RTree};
pub use pvd_pager as pager;
pub use pvd_pager::{Counters, Error};
pub use rect::{Entry, Rect};
