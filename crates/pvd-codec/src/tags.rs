//! The numbers that stand for spaces and laws. They are part of the file format.

use pvd_model::{Law, Space};

use crate::Error;

const SPACES: [Space; 4] = [Space::Line, Space::Plane, Space::Globe, Space::Volume];
const LAWS: [Law; 2] = [Law::Uniform, Law::Gaussian];

fn tag<T: PartialEq>(all: &[T], one: &T) -> u8 {
    all.iter().position(|other| other == one).map_or(u8::MAX, |index| index as u8)
}

/// The byte that stands for a space.
#[doc(hidden)]
pub fn space_tag(space: Space) -> u8 {
    tag(&SPACES, &space)
}

/// The space that a byte stands for.
///
/// # Errors
/// If there is none.
#[doc(hidden)]
pub fn space_from_tag(tag: u8) -> Result<Space, Error> {
    SPACES
        .get(usize::from(tag))
        .copied()
        .ok_or_else(|| Error::new(format!("space {tag} is unknown")))
}

pub(crate) fn law_tag(law: Law) -> u8 {
    tag(&LAWS, &law)
}

pub(crate) fn law_from_tag(tag: u8) -> Result<Law, Error> {
    LAWS.get(usize::from(tag)).copied().ok_or_else(|| Error::new(format!("law {tag} is unknown")))
}
