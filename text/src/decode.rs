//! The one decoder for text files as people save them.

use std::borrow::Cow;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
/// Windows-1252 from 0x80 to 0x9f, where alone it differs from Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Bytes that are not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause} on line {line}\nhint: save the file as UTF-8 text")]
pub struct TextError {
    cause: &'static str,
    line: usize,
}

impl TextError {
    fn after(good: &str, cause: &'static str) -> Self {
        Self { cause, line: 1 + unix_newlines(good.into()).matches('\n').count() }
    }

    /// The line of the fault, counted from 1.
    #[doc(hidden)]
    pub fn line(&self) -> usize {
        self.line
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte order mark, and Windows-1252 (so Latin-1) where bytes are
/// not UTF-8. CRLF and CR become LF. Clean UTF-8 is borrowed.
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let text: Cow<'_, str> = match bytes {
        // In any other encoding, two zero bytes here would be a NUL character.
        [_, _, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, _, _, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ if memchr::memchr(0, bytes).is_none() => utf8(bytes),
        _ if looks_like_utf16(bytes, u16::from_le_bytes) => utf16(bytes, u16::from_le_bytes)?.into(),
        _ if looks_like_utf16(bytes, u16::from_be_bytes) => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => utf8(bytes),
    };
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(TextError::after(&text[..at], "this is not a text file: there is a NUL character")),
        None => Ok(unix_newlines(text)),
    }
}

/// [`decode_text`] for commands and templates, where a wrong guess at a code page would do harm unseen.
pub fn decode_unicode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match first_guessed_line(bytes) {
        Some(line) => Err(TextError { cause: "the text is not UTF-8", line }),
        None => decode_text(bytes),
    }
}

/// Where [`decode_text`] starts to guess: nothing tells Windows-1252 from other code pages.
pub fn first_guessed_line(bytes: &[u8]) -> Option<usize> {
    // UTF-16 and UTF-32, which are no guess, spell ASCII with zero bytes.
    let valid = str::from_utf8(bytes).err().filter(|_| !bytes.contains(&0))?.valid_up_to();
    Some(1 + memchr::memchr_iter(b'\n', &bytes[..valid]).count())
}

/// Whether `bytes`, which have no byte order mark, are UTF-16 in the order of `unit`.
fn looks_like_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = bytes.as_chunks();
    let evidence = |turn| {
        let ascii = pairs.iter().filter_map(move |pair| u8::try_from(unit(*pair).rotate_left(turn)).ok());
        (ascii.clone().filter(u8::is_ascii_whitespace).count(), ascii.filter(u8::is_ascii_graphic).count())
    };
    // White space decides, because common ideographs such as U+4E00 look like letters in the other byte order.
    let (spaces, letters) = evidence(0);
    // One stray NUL in UTF-8 can pass for one space or letter.
    (spaces, letters) > evidence(8) && (spaces > 1 || 2 * (spaces + letters) >= pairs.len())
}

/// Falls back byte by byte, so that one Latin-1 letter pasted into a UTF-8 file does not garble the rest.
fn utf8(mut bytes: &[u8]) -> Cow<'_, str> {
    while let Some(rest) = bytes.strip_prefix(UTF8_MARK) {
        bytes = rest;
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let legacy = |&byte: &u8| WINDOWS_1252.get(usize::from(byte ^ 0x80)).copied().unwrap_or(char::from(byte));
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy))).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (units, cut) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), cut, "the text is not valid UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, TextError> {
    let (units, cut) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), cut, "the text is not valid UTF-32")
}

/// Joins `chars`, without a byte order mark. `cut` is what was left over after the last whole unit.
fn collect(chars: impl Iterator<Item = Option<char>>, cut: &[u8], cause: &'static str) -> Result<String, TextError> {
    let mut text = String::new();
    for c in chars.skip_while(|c| *c == Some('\u{feff}')) {
        text.push(c.ok_or_else(|| TextError::after(&text, cause))?);
    }
    if cut.is_empty() { Ok(text) } else { Err(TextError::after(&text, cause)) }
}

/// Turns CRLF and CR into LF.
pub fn unix_newlines(text: Cow<'_, str>) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text,
    }
}
