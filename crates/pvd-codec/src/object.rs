use pvd_model::{Handle, Object, Point, Space};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::binary::{decode, encode, finished, integer_size};
use crate::tags::{law_from_tag, law_tag};

/// What follows an object's centre.
#[derive(Serialize, Deserialize)]
struct Rest<'a> {
    radius: f64,
    law: u8,
    handle: u32,
    id: &'a str,
}

/// Appends a list of objects.
pub fn encode_objects(space: Space, objects: &[Object], bytes: &mut Vec<u8>) {
    encode(&objects.len(), bytes);
    for object in objects {
        encode_axes(space, object.centre().axes(), bytes);
        encode(
            &Rest {
                radius: object.radius(),
                law: law_tag(object.law()),
                handle: object.handle().0,
                id: object.id(),
            },
            bytes,
        );
    }
}

/// Reads what [`encode_objects`] wrote.
///
/// # Errors
/// If the bytes are anything else.
pub fn decode_objects(space: Space, mut bytes: &[u8]) -> Result<Vec<Object>, Error> {
    let objects = take_objects(space, &mut bytes)?;
    finished(bytes).map(|()| objects)
}

/// The bytes that one object takes in a list.
#[inline]
#[doc(hidden)]
pub fn object_size(space: Space, object: &Object) -> usize {
    let id = object.id().len();
    8 * space.axes() + 9 + integer_size(object.handle().0 as usize) + integer_size(id) + id
}

pub(crate) fn take_objects(space: Space, bytes: &mut &[u8]) -> Result<Vec<Object>, Error> {
    const SMALLEST: usize = 19;
    let count: usize = decode(bytes)?;
    let mut objects = Vec::with_capacity(count.min(bytes.len() / SMALLEST));
    for _ in 0..count {
        let centre = Point::from_axes(take_axes(space, bytes)?);
        let Rest { radius, law, handle, id } = decode(bytes)?;
        space.check(centre).map_err(Error::new)?;
        let object = Object::new(id, centre, radius).map_err(Error::new)?;
        objects.push(object.with_law(law_from_tag(law)?).with_handle(Handle(handle)));
    }
    Ok(objects)
}

pub(crate) fn encode_axes(space: Space, axes: [f64; 3], bytes: &mut Vec<u8>) {
    axes[..space.axes()].iter().for_each(|value| encode(value, bytes));
}

pub(crate) fn take_axes(space: Space, bytes: &mut &[u8]) -> Result<[f64; 3], Error> {
    let mut axes = [0.0; 3];
    for value in &mut axes[..space.axes()] {
        *value = decode(bytes)?;
    }
    Ok(axes)
}
