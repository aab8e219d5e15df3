use pvd_model::{Law, Object, Point, Space};
use pvd_source::Revision;
use serde::{Deserialize, Serialize};

use super::revision_text;
use crate::Error;

/// The body of `/v1/update`. Removals come first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Update {
    /// The objects to add or move.
    pub insert: Vec<NewObject>,
    /// The ids to remove.
    pub remove: Vec<String>,
}

/// An object to insert. It is placed by users' `coordinates`, or to the bit by `axes`; with both, as
/// in an object that the server sent, they must agree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewObject {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    coordinates: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    axes: Option<[f64; 3]>,
    radius: f64,
    law: Option<LawName>,
}

impl NewObject {
    /// The object in a space, with the law `usual` unless it gives one.
    ///
    /// # Errors
    /// If it is not a valid object of that space, or has no law.
    pub fn object(&self, space: Space, usual: Option<Law>) -> Result<Object, Error> {
        let invalid = |cause: pvd_model::Error| Error::Invalid(cause.to_string());
        let centre = match (&self.coordinates, self.axes.map(Point::from_axes)) {
            (None, None) => return Err(Error::Invalid("it has no coordinates".into())),
            (Some(coordinates), None) => space.point(coordinates).map_err(invalid)?,
            (coordinates, Some(centre)) => {
                space.check(centre).map_err(invalid)?;
                let own = &space.coordinates(centre)[..space.dimension()];
                // This holds the axes to the same range as coordinates.
                space.point(own).map_err(invalid)?;
                if coordinates.as_deref().is_some_and(|given| given != own) {
                    return Err(Error::Invalid("its coordinates and axes disagree".into()));
                }
                centre
            }
        };
        let law = self.law.map(|name| name.0).or(usual).ok_or_else(|| {
            let rule = "a Gaussian's radius is its standard deviation";
            Error::Invalid(format!("the store was built of Gaussians, so give its law; {rule}"))
        })?;
        Ok(Object::new(&self.id, centre, self.radius).map_err(invalid)?.with_law(law))
    }
}

impl From<&Object> for NewObject {
    fn from(object: &Object) -> Self {
        Self {
            id: object.id().into(),
            coordinates: None,
            axes: Some(object.centre().axes()),
            radius: object.radius(),
            law: Some(LawName(object.law())),
        }
    }
}

/// A law, which JSON gives by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LawName(pub Law);

const LAWS: [(Law, &str); 2] = [(Law::Uniform, "uniform"), (Law::Gaussian, "gaussian")];

impl Serialize for LawName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match LAWS.iter().find(|(law, _)| *law == self.0) {
            Some((_, name)) => serializer.serialize_str(name),
            None => Err(serde::ser::Error::custom(format!("{:?} has no name", self.0))),
        }
    }
}

impl<'de> Deserialize<'de> for LawName {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let given = String::deserialize(deserializer)?;
        let found = LAWS.iter().find(|(_, name)| *name == given).map(|(law, _)| Self(*law));
        found.ok_or_else(|| serde::de::Error::custom("a law is \"uniform\" or \"gaussian\""))
    }
}

/// The answer of `/v1/update`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Updated {
    version: u64,
    added: u64,
    moved: u64,
    removed: u64,
    revision: String,
}

impl Updated {
    /// What an update did, and a revision that holds it.
    pub fn new(done: pvd_source::Updated, revision: Revision) -> Self {
        let pvd_source::Updated { version, added, moved, removed, .. } = done;
        Self { version, added, moved, removed, revision: revision_text(revision) }
    }
}

impl From<Updated> for pvd_source::Updated {
    fn from(Updated { version, added, moved, removed, .. }: Updated) -> Self {
        let mut done = Self::default();
        (done.version, done.added, done.moved, done.removed) = (version, added, moved, removed);
        done
    }
}
