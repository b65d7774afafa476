//! Turns a user's file into text.

use crate::error::{Error, ErrorKind, Result};

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line with `\n`.
pub fn decode(bytes: &[u8], kind: ErrorKind) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(1),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Text holds no zeros, so one among the first two bytes is half of a UTF-16 character.
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count()
        }),
    };
    if text.is_err() && bytes.contains(&0) {
        return Err(Error::new(
            kind,
            "this is not UTF-8 or UTF-16 text. Check that it is the right file.",
        ));
    }
    let text = text.map_err(|line| {
        Error::new(
            kind,
            format!("line {line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8."),
        )
    })?;
    // A C caller may well have counted its string's terminator.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The text, or the line on which it stops being UTF-16.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (pairs, rest) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let text: String = std::iter::from_fn(|| characters.next_if(Result::is_ok)?.ok()).collect();
    if characters.peek().is_none() && rest.is_empty() {
        Ok(text)
    } else {
        Err(1 + text.matches('\n').count())
    }
}
