//! The paper's own diagram, faults included, for use as a baseline.
//!
//! Unlike those of an [`Index`](crate::Index), its answers carry no promise.
//!
//! ```
//! use pvd::{Object, Space, Tolerance, published::Diagram};
//!
//! let objects = [Object::interval("a", 0.0, 8.0)?, Object::interval("b", 12.0, 16.0)?];
//! let diagram = Diagram::build(Space::Line, &objects, Tolerance::default())?;
//! assert_eq!(diagram.cursor().advance(Space::Line.point(&[9.5])?)?.id(), "b");
//! # Ok::<(), pvd::published::Error>(())
//! ```

pub use pvd_published::{Cell, Cursor, Diagram, Error, Incremental};

impl crate::Index {
    /// Starts a moving query by the paper's incremental approach, with known regions of `k` objects.
    pub fn published_incremental(&self, k: usize) -> Incremental {
        Incremental::new(self.source.clone(), k)
    }
}
