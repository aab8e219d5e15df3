//! Cuts JSON into values as it arrives, so that a document need not fit in memory.

use std::io::{BufRead, Read};

use crate::{MAX_DEPTH, MAX_FEATURE_BYTES, Problem, text::Text};

pub(crate) fn malformed(cause: impl ToString) -> Problem {
    Problem::Syntax("GeoJSON", cause.to_string())
}

/// The next byte that is not a space or the separator of a JSON text sequence.
pub(crate) fn peek(text: &mut Text<impl Read>) -> Result<Option<u8>, Problem> {
    loop {
        text.taken = 0;
        match text.fill_buf()?.first() {
            Some(b' ' | b'\t' | b'\r' | b'\n' | b'\x1e') => text.consume(1),
            next => return Ok(next.copied()),
        }
    }
}

/// Takes `mark` if it comes next.
pub(crate) fn accept(text: &mut Text<impl Read>, mark: u8) -> Result<bool, Problem> {
    let found = peek(text)?.ok_or_else(|| malformed("the file is cut short"))? == mark;
    text.consume(found.into());
    Ok(found)
}

pub(crate) fn expect(text: &mut Text<impl Read>, mark: u8) -> Result<(), Problem> {
    let found = accept(text, mark)?;
    if found { Ok(()) } else { Err(malformed(format!("expected {:?}", char::from(mark)))) }
}

/// Adds the next value to `value`. Only its extent is found here; its grammar is checked later.
pub(crate) fn take(text: &mut Text<impl Read>, value: &mut Vec<u8>) -> Result<(), Problem> {
    peek(text)?;
    let (mut depth, mut quoted, mut escaped) = (0, false, false);
    loop {
        text.taken = 0;
        let arrived = text.fill_buf()?;
        if arrived.is_empty() {
            return Err(malformed("the file is cut short"));
        }
        let mut end = None;
        for (at, &byte) in arrived.iter().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' if quoted => escaped = true,
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'{' | b'[' if depth == MAX_DEPTH => return Err(Problem::TooDeep),
                b'{' | b'[' => depth += 1,
                b',' | b'}' | b']' if depth == 0 => end = Some(at),
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            if end.is_some() || (depth == 0 && !quoted && matches!(byte, b'"' | b'}' | b']')) {
                end.get_or_insert(at + 1);
                break;
            }
        }
        let length = end.unwrap_or(arrived.len());
        value.extend_from_slice(&arrived[..length]);
        text.consume(length);
        if value.len() > MAX_FEATURE_BYTES {
            return Err(Problem::TooLong("a feature", MAX_FEATURE_BYTES));
        }
        if end.is_some() {
            return Ok(());
        }
    }
}
