//! Turns a user's file into text.

use crate::error::{Error, ErrorKind, Result};

/// Windows-1252's characters from 0x80 to 0x9f. Its others are Unicode's first.
const WESTERN: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// So many bytes beyond ASCII in a row are a word of another script, and not an accented letter.
const FOREIGN_RUN: usize = 3;

/// [`decode`], for a recipe, a site or a scene's description. `what` says which.
pub fn decode_settings(bytes: &[u8], what: &str) -> Result<String> {
    if bytes.len() > 1 << 20 {
        let (length, cure) = (bytes.len(), "Check that it is the right file.");
        let message = format!("a {what} can be at most 1 MiB; this has {length} bytes. {cure}");
        return Err(Error::new(ErrorKind::Problem, message));
    }
    decode(bytes, ErrorKind::Problem)
}

/// Decodes UTF-8, UTF-16 or else Windows-1252, drops a byte-order mark, and ends every line with `\n`.
pub fn decode(bytes: &[u8], kind: ErrorKind) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(1),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Text holds no zeros, so one among the first two bytes is half of a UTF-16 character.
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map(str::to_owned).or_else(|_| western(bytes, kind)),
    };
    if text.is_err() && bytes.contains(&0) {
        let message = "this is not UTF-8 or UTF-16 text. Check that it is the right file.";
        return Err(Error::new(kind, message));
    }
    let text = text.map_err(|line| {
        let message =
            format!("line {line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
        Error::new(kind, message)
    })?;
    // A C caller may well have counted its string's terminator.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The text, or the line on which the guess fails. A level needs no such test: its symbols are checked.
fn western(bytes: &[u8], kind: ErrorKind) -> Result<String, usize> {
    let is_foreign = |line: &[u8]| {
        kind != ErrorKind::Level
            && line.windows(FOREIGN_RUN).any(|run| run.iter().all(|it| !it.is_ascii()))
    };
    let mut lines = bytes.split(|&byte| byte == b'\n');
    if let Some(line) = lines.position(|line| line.contains(&0) || is_foreign(line)) {
        return Err(line + 1);
    }
    let letter = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|at| WESTERN.chars().nth(at.into())).unwrap_or(byte.into())
    };
    Ok(bytes.iter().map(letter).collect())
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
