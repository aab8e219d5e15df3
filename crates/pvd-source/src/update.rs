use pvd_model::Object;

/// Changes to a store that are committed together or not at all. Removals come first.
#[derive(Clone, Debug, Default)]
pub struct Update {
    remove: Vec<String>,
    insert: Vec<Object>,
}

impl Update {
    /// Adds objects. One whose id is taken replaces that object, and keeps its place in ties.
    #[must_use]
    pub fn insert(mut self, objects: impl IntoIterator<Item = Object>) -> Self {
        self.insert.extend(objects);
        self
    }

    /// Removes the objects with these ids.
    #[must_use]
    pub fn remove(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.remove.extend(ids.into_iter().map(Into::into));
        self
    }

    /// The ids to remove, as they were given.
    pub fn removals(&self) -> &[String] {
        &self.remove
    }

    /// The objects to add or move, as they were given.
    pub fn insertions(&self) -> &[Object] {
        &self.insert
    }
}

/// What an [`Update`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Updated {
    /// The version of the store that holds it.
    pub version: u64,
    /// The objects that are new.
    pub added: u64,
    /// The objects that replaced one of the same id.
    pub moved: u64,
    /// The objects removed.
    pub removed: u64,
}
