//! The cores and bands of probabilistic Voronoi cells, in tiles that answer a position.
//!
//! An object's *cell* is where it is most probably the nearest. It may be curved, empty or in
//! several parts, so a diagram is not kept cell by cell but in [`Tile`]s: boxes that share no
//! interior, each with the parts of the few cells that cross it. A tile is a tree of smaller boxes,
//! and in each leaf every contender has a [`Core`], where a bound has shown that it wins. What no
//! core covers is *band*, where Equation 1 is evaluated among the tile's own objects.
//!
//! ```
//! use pvd_cell::model::{Object, ObjectSet, Space, Tolerance};
//!
//! let line = Space::Line;
//! let set = ObjectSet::from_objects(line, [Object::interval("a", 0.0, 2.0)?, Object::interval("b", 5.0, 7.0)?])?;
//! // Tiles come from a builder, a store or a server.
//! let tiles = pvd_diagram::Builder::new(line, Tolerance::default()).build(set.objects());
//!
//! let at = line.point(&[6.0])?;
//! let tile = tiles.iter().find(|tile| tile.bounds().contains(at)).unwrap();
//! let core = tile.core_at(at).unwrap();
//! assert_eq!(tile.objects()[core.winner()].id(), "b");
//! assert!(!core.contains(line.point(&[3.0])?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod core;
mod glance;
mod parts;
mod tile;
mod tree;

pub use crate::core::Core;
pub use parts::{MAX_CONTENDERS, MAX_DEPTH, MalformedTile, Node, TileParts};
pub use pvd_model as model;
pub use tile::{Leaf, Tile};
