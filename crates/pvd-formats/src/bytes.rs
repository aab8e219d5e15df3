//! The bytes of a file, unpacked if they are gzip.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use crate::{MAX_UNPACKED_RATIO, Problem, UNPACKED_ALLOWANCE};

pub(crate) const CHUNK_BYTES: usize = 64 << 10;

/// A reader whose first bytes can be looked at before they are read.
pub(crate) struct Peek<R> {
    input: R,
    ahead: Vec<u8>,
    ended: bool,
    given: u64,
}

impl<R: Read> Peek<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, ahead: Vec::new(), ended: false, given: 0 }
    }

    /// Waits until `enough` is content with the first bytes, or there are no more.
    pub(crate) fn until(&mut self, enough: impl Fn(&[u8]) -> bool) -> io::Result<&[u8]> {
        let mut chunk = [0; 512];
        while !self.ended && !enough(&self.ahead) {
            let count = read_some(&mut self.input, &mut chunk)?;
            self.ahead.extend_from_slice(&chunk[..count]);
            self.ended = count == 0;
        }
        Ok(&self.ahead)
    }

    /// Waits no longer than it takes to rule the signature out, since a pipe may send little.
    pub(crate) fn starts_with(&mut self, signature: &[u8]) -> io::Result<bool> {
        let first =
            self.until(|got| got.len() >= signature.len() || !signature.starts_with(got))?;
        Ok(first.starts_with(signature))
    }
}

impl<R: Read> Read for Peek<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.ahead.is_empty() && !self.ended {
            read_some(&mut self.input, buffer)?
        } else {
            let count = self.ahead.as_slice().read(buffer)?;
            self.ahead.drain(..count);
            count
        };
        self.given += count as u64;
        Ok(count)
    }
}

fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

pub(crate) enum Unpacked<R> {
    Plain(Peek<R>),
    Gzip { decoder: Box<MultiGzDecoder<Peek<R>>>, given: u64 },
}

impl<R: Read> Unpacked<R> {
    pub(crate) fn new(input: R) -> io::Result<Self> {
        let mut input = Peek::new(input);
        Ok(if input.starts_with(b"\x1f\x8b")? {
            Self::Gzip { decoder: Box::new(MultiGzDecoder::new(input)), given: 0 }
        } else {
            Self::Plain(input)
        })
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(input) => input.read(buffer),
            Self::Gzip { decoder, given } => {
                let count = decoder.read(buffer).map_err(|error| match error.kind() {
                    ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                        io::Error::other(Problem::Syntax("gzip", error.to_string()))
                    }
                    _ => error,
                })?;
                *given += count as u64;
                if *given > UNPACKED_ALLOWANCE + MAX_UNPACKED_RATIO * decoder.get_ref().given {
                    return Err(io::Error::other(Problem::Unpacked));
                }
                Ok(count)
            }
        }
    }
}
