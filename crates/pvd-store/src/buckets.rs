//! Finding, adding and removing objects, which are kept in buckets of neighbours.

use pvd_model::{Bounds, Object};
use pvd_pager::{Counters, Transaction};

use crate::Error;
use crate::group::group;

use crate::reader::decode_bucket;
use crate::root::{Root, bucket_bounds};

/// A bucket with more objects than this is halved.
const MOST: usize = 16;

/// A bucket taken out to be changed.
pub(crate) struct Bucket {
    /// Its record and its box in the index, unless it is new.
    stored: Option<(u32, Bounds)>,
    pub(crate) objects: Vec<Object>,
}

impl Root {
    /// The bucket of the object with an id, and its place there.
    pub(crate) fn find(
        &self,
        tx: &Transaction,
        id: &str,
    ) -> Result<Option<(Bucket, usize)>, Error> {
        for record in self.parts.ids.buckets(tx, id)? {
            let bucket = self.load(tx, record)?;
            if let Some(place) = bucket.objects.iter().position(|object| object.id() == id) {
                return Ok(Some((bucket, place)));
            }
        }
        Ok(None)
    }

    pub(crate) fn take(&mut self, tx: &mut Transaction, id: &str) -> Result<Option<Object>, Error> {
        let Some((mut bucket, place)) = self.find(tx, id)? else { return Ok(None) };
        let object = bucket.objects.swap_remove(place);
        self.save(tx, &bucket)?;
        self.parts.ids.set(tx, &object, None)?;
        self.summary.objects = self.summary.objects.saturating_sub(1);
        if self.summary.objects == 0 {
            self.summary.bounds = Bounds::EMPTY;
        }
        Ok(Some(object))
    }

    /// Adds an object whose id is not in the store.
    pub(crate) fn add(&mut self, tx: &mut Transaction, object: &Object) -> Result<(), Error> {
        let mut bucket = self.nearest_bucket(tx, object)?;
        bucket.objects.push(object.clone());
        let record = self.save(tx, &bucket)?;
        self.parts.ids.set(tx, object, Some(record))?;
        if bucket.objects.len() > MOST {
            self.split(tx, record)?;
        }
        self.summary.objects = self.summary.objects.saturating_add(1);
        self.summary.bounds = self.summary.bounds.union(&Bounds::at(object.centre()));
        Ok(())
    }

    /// Of the few buckets whose boxes are nearest, the one with the nearest centre. The box alone
    /// would let one large object draw in everything that it covers.
    fn nearest_bucket(&self, tx: &Transaction, object: &Object) -> Result<Bucket, Error> {
        let mut best = (f64::INFINITY, Bucket { stored: None, objects: Vec::new() });
        let (at, mut tries) = (self.parts.frame.point(object.centre().axes()), 0);
        self.parts.buckets.visit_nearest(tx, at, &mut Counters::default(), |record, _| {
            let bucket = self.load(tx, record)?;
            let distances =
                bucket.objects.iter().map(|other| other.centre().chord(object.centre()));
            let distance = distances.fold(f64::INFINITY, f64::min);
            if distance < best.0 {
                best = (distance, bucket);
            }
            tries += 1;
            Ok(if tries < 4 { self.parts.frame.distances_from(at)(best.0) } else { -1.0 })
        })?;
        Ok(best.1)
    }

    fn split(&mut self, tx: &mut Transaction, record: u32) -> Result<(), Error> {
        let mut bucket = self.load(tx, record)?;
        let half = bucket.objects.len().div_ceil(2);
        group(&mut bucket.objects, half, &Object::centre);
        let moved = Bucket { stored: None, objects: bucket.objects.split_off(half) };
        self.save(tx, &bucket)?;
        let new_record = self.save(tx, &moved)?;
        moved.objects.iter().try_for_each(|object| self.parts.ids.set(tx, object, Some(new_record)))
    }

    pub(crate) fn bucket_key(&self, objects: &[Object]) -> Bounds {
        self.parts.frame.bounds(&bucket_bounds(self.summary.space, objects))
    }

    fn load(&self, tx: &Transaction, record: u32) -> Result<Bucket, Error> {
        let bytes = self.parts.records.read(tx, record, &mut Counters::default())?;
        let objects = decode_bucket(self.summary.space, record, &bytes)?;
        Ok(Bucket { stored: Some((record, self.bucket_key(&objects))), objects })
    }

    /// Writes a bucket, or deletes an empty one, and returns its record.
    fn save(&mut self, tx: &mut Transaction, bucket: &Bucket) -> Result<u32, Error> {
        let (key, mut bytes) = (self.bucket_key(&bucket.objects), Vec::new());
        pvd_codec::encode_objects(self.summary.space, &bucket.objects, &mut bytes);
        let (records, index) = (&mut self.parts.records, &mut self.parts.buckets);
        let Some((record, old_key)) = bucket.stored else {
            let record = records.add(tx, &bytes)?;
            return index.insert(tx, &key, record).map(|()| record);
        };
        if bucket.objects.is_empty() {
            records.remove(tx, record)?;
            index.remove(tx, &old_key, record)?;
        } else {
            records.rewrite(tx, record, &bytes)?;
            if key != old_key {
                index.remove(tx, &old_key, record)?;
                index.insert(tx, &key, record)?;
            }
        }
        Ok(record)
    }
}
