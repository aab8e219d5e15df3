//! The only module that knows bincode: little-endian, with integers of variable length.

use serde::{Deserialize, Serialize};

use crate::Error;

/// Appends a value.
///
/// # Panics
/// If the value's `Serialize` fails, which a derived one does not.
#[doc(hidden)]
pub fn encode<T: Serialize>(value: &T, bytes: &mut Vec<u8>) {
    bincode::serde::encode_into_std_write(value, bytes, bincode::config::standard())
        .expect("plain data encodes");
}

/// Takes one value from the front of `bytes`.
///
/// Text and byte strings must be borrowed (`&str`, `&[u8]`). An owned one would be allocated at
/// whatever length the bytes claim, up to a limit of 64 MiB.
///
/// # Errors
/// If the bytes do not begin with such a value.
#[doc(hidden)]
pub fn decode<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Result<T, Error> {
    let config = bincode::config::standard().with_limit::<{ 64 << 20 }>();
    let (value, used) =
        bincode::serde::borrow_decode_from_slice(bytes, config).map_err(Error::new)?;
    *bytes = &bytes[used..];
    Ok(value)
}

/// The length of an integer as [`encode`] writes it.
pub(crate) fn integer_size(value: usize) -> usize {
    match value {
        0..251 => 1,
        251..65_536 => 3,
        _ => 5,
    }
}

pub(crate) fn finished(rest: &[u8]) -> Result<(), Error> {
    if rest.is_empty() { Ok(()) } else { Err(Error::new("there are bytes after the end")) }
}
