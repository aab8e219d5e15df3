//! Queries whose own position is uncertain.

use pvd_average::Average;
use pvd_model::{Object, Tolerance};
use pvd_query::Chance;
use pvd_source::RegionRequest;

use crate::{Error, Index};

impl Index {
    /// The objects that have a chance of being the nearest to a query that is uncertain too, the most
    /// probable first. The query's id is not used. This makes one request to the source.
    ///
    /// The tolerance is the call's own, because the work grows with it: 1e-3 suits most uses, and
    /// 1e-6 is the tightest. An object whose probability is within it of 0 may be left out.
    ///
    /// ```
    /// use pvd::{BuildOptions, Index, Object, ObjectSet, Space, Tolerance};
    ///
    /// let plane = Space::Plane;
    /// let mut set = ObjectSet::new(plane);
    /// set.push(Object::new("west", plane.point(&[0.0, 0.0])?, 0.0)?)?;
    /// set.push(Object::new("east", plane.point(&[10.0, 0.0])?, 0.0)?)?;
    /// let index = Index::build(set, &BuildOptions::default().diagram(false))?;
    ///
    /// let village = Object::new("", plane.point(&[4.0, 0.0])?, 2.0)?;
    /// let chances = index.chances_for(&village, Tolerance::new(1e-3)?)?;
    /// assert_eq!(chances[0].object.id(), "west");
    /// assert!((chances[0].probability - 0.8045).abs() < 1e-3);
    /// # Ok::<(), pvd::Error>(())
    /// ```
    ///
    /// # Errors
    /// In a volume; if the query is not in the space; if the tolerance is tighter than 1e-6 or than
    /// that of the index, or is not reached within a fixed amount of work; or if the source fails or
    /// is empty.
    pub fn chances_for(&self, query: &Object, tolerance: Tolerance) -> Result<Vec<Chance>, Error> {
        let average = self.average(tolerance)?;
        let room = 2.0 * average.reach(query)?;
        let objects = self.known(&RegionRequest::new(query.centre(), 0).with_room(room))?;
        if objects.is_empty() {
            return Err(pvd_query::Error::NoObjects.into());
        }
        let ranking = average.ranking(&objects, query)?.into_iter();
        Ok(ranking.map(|(index, p)| Chance::new(objects[index].clone(), p)).collect())
    }

    /// Checks that [`chances_for`](Self::chances_for) can serve this index at a tolerance.
    ///
    /// # Errors
    /// In a volume, or if the tolerance is tighter than 1e-6 or than that of the index.
    #[doc(hidden)]
    pub fn check_uncertain(&self, tolerance: Tolerance) -> Result<(), Error> {
        self.average(tolerance).map(drop)
    }

    fn average(&self, tolerance: Tolerance) -> Result<Average, Error> {
        let summary = self.summary();
        let average = Average::new(summary.space, tolerance)?;
        if tolerance < summary.tolerance {
            return Err(Error::TooTight { asked: tolerance.get(), built: summary.tolerance.get() });
        }
        Ok(average)
    }
}
