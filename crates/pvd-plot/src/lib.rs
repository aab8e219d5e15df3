//! SVG pictures of uncertain objects, their cells and bands, and a path among them.
//!
//! Choose a [`View`], fill a [`Map`] (the plane or the globe) or a [`Chart`] (the line) with plain data,
//! and ask for its SVG. The view says beforehand which detail would be too small to see, so that it
//! need not be computed.
//!
//! ```
//! use pvd_plot::model::{Object, ObjectSet, Space};
//! use pvd_plot::{Map, View};
//!
//! let plane = Space::Plane;
//! let mut set = ObjectSet::new(plane);
//! let only = set.push(Object::new("R&D", plane.point(&[4.0, 3.0])?, 1.0)?)?;
//!
//! let mut map = Map::new(View::new(plane, [0.0, 0.0], [8.0, 6.0])?, set.into_objects());
//! map.cells.push((only, pvd_plot::geo_types::Rect::new((0.0, 0.0), (8.0, 6.0)).into()));
//! assert!(map.to_svg().contains(">R&amp;D</text>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axes;
mod chart;
mod colours;
mod geodesics;
mod graticule;
mod labels;
mod lanes;
mod legend;
mod map;
mod projection;
mod sheet;
mod svg;
mod track;
mod view;

pub use chart::Chart;
pub use geo_types;
pub use map::Map;
pub use pvd_model as model;
pub use sheet::{Graph, Series, Sheet};
pub use track::Track;
pub use view::{Error, View};
