use std::collections::{HashMap, hash_map::Entry};

use smol_str::SmolStr;

use crate::{Bounds, Error, Handle, Object, Space};

/// Objects of one space with distinct ids, in the order of adding.
#[derive(Clone, Debug)]
pub struct ObjectSet {
    space: Space,
    objects: Vec<Object>,
    handles: HashMap<SmolStr, Handle>,
}

impl ObjectSet {
    /// An empty set.
    pub fn new(space: Space) -> Self {
        Self { space, objects: Vec::new(), handles: HashMap::new() }
    }

    /// The set of these objects.
    ///
    /// # Errors
    /// As [`push`](Self::push).
    pub fn from_objects(
        space: Space,
        objects: impl IntoIterator<Item = Object>,
    ) -> Result<Self, Error> {
        let mut set = Self::new(space);
        for object in objects {
            set.push(object)?;
        }
        Ok(set)
    }

    /// Adds an object, and gives it the next handle: its index in [`objects`](Self::objects).
    ///
    /// # Errors
    /// If its id is taken, or its centre is not in the set's space. The set is then unchanged.
    pub fn push(&mut self, object: Object) -> Result<Handle, Error> {
        self.space.check(object.centre())?;
        let next = u32::try_from(self.objects.len()).ok().filter(|&next| next < u32::MAX);
        let handle = Handle(next.ok_or(Error::TooManyObjects)?);
        match self.handles.entry(object.shared_id()) {
            Entry::Occupied(taken) => {
                Err(Error::RepeatedId { id: object.id().into(), first: *taken.get() })
            }
            Entry::Vacant(free) => {
                free.insert(handle);
                self.objects.push(object.with_handle(handle));
                Ok(handle)
            }
        }
    }

    /// The space that the objects lie in.
    pub fn space(&self) -> Space {
        self.space
    }

    /// The objects, in the order of adding.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// Gives up the objects, in the order of adding.
    pub fn into_objects(self) -> Vec<Object> {
        self.objects
    }

    /// The number of objects.
    pub fn len(&self) -> usize {
        self.objects.len()
    }

    /// Whether there are no objects.
    pub fn is_empty(&self) -> bool {
        self.objects.is_empty()
    }

    /// The box around every position that an object can have.
    pub fn bounds(&self) -> Bounds {
        self.objects.iter().fold(Bounds::EMPTY, |all, object| all.union(&object.bounds(self.space)))
    }
}
