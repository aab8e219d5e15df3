//! Builds the cores and bands of a probabilistic Voronoi diagram, in any space.
//!
//! Space is cut along a grid of powers of two into [tiles](cell::Tile) that hold a few centres
//! each. Every tile is then refined on its own, in parallel: the box with the most band is halved or
//! given sharper bounds, until little band is left or the tile's allowance of work is spent. No step
//! assumes that a cell is convex, connected or next to its centre's Delaunay neighbours.
//!
//! ```
//! use pvd_diagram::Builder;
//! use pvd_diagram::model::{Object, ObjectSet, Space, Tolerance};
//!
//! let plane = Space::Plane;
//! let set = ObjectSet::from_objects(plane, [
//!     Object::new("a", plane.point(&[0.0, 0.0])?, 15.0)?,
//!     Object::new("b", plane.point(&[100.0, 0.0])?, 2.5)?,
//! ])?;
//! let tiles = Builder::new(plane, Tolerance::default()).build(set.objects());
//!
//! let at = plane.point(&[30.0, 10.0])?;
//! let tile = tiles.iter().find(|tile| tile.bounds().contains(at)).unwrap();
//! assert_eq!(tile.objects()[tile.winner_at(at).unwrap()].id(), "a");
//! # Ok::<(), pvd_diagram::model::Error>(())
//! ```

mod assemble;
mod builder;
mod grid;
mod refine;
mod repair;

pub use builder::Builder;
pub use pvd_cell as cell;
pub use pvd_model as model;
pub use repair::Editable;
