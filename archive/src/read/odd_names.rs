//! Members whose names no package of ours may have: with a backslash, a control character, or bytes that are not UTF-8.
//!
//! Other clients install such releases, so we publish them. Only our own lists and copies need a safe spelling.

use crate::error::Fault;

/// What a walk does with an odd name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum OddNames {
    #[default]
    Refuse,
    /// The caller must then tell the user.
    Escape,
}

/// `name`, with `%XX` for each odd byte.
pub(super) fn escaped(name: &[u8]) -> Result<String, Fault> {
    let mut text = String::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character == '\\' || character.is_control() {
                push_escapes(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes());
            } else {
                text.push(character);
            }
        }
        push_escapes(&mut text, chunk.invalid());
    }

    if name.contains(&b'\\') && leaves_folder_on_windows(name) {
        let cause = "holds a backslash, and so would leave its folder on Windows";
        return Err(Fault::entry(String::from_utf8_lossy(name), cause));
    }
    Ok(text)
}

fn push_escapes(text: &mut String, bytes: &[u8]) {
    for byte in bytes {
        text.push_str(&format!("%{byte:02X}"));
    }
}

fn leaves_folder_on_windows(name: &[u8]) -> bool {
    let is_absolute = matches!(name, [b'\\', ..] | [_, b':', b'\\', ..]);
    is_absolute || name.split(|byte| matches!(byte, b'/' | b'\\')).any(|part| part == b"..")
}

/// What the user is told of the `names` that a walk escaped.
pub(super) fn remark(names: &[String]) -> Option<String> {
    let names = super::listed(names)?;
    Some(format!(
        "a backslash, a control character or a byte that is not UTF-8 is `%XX` where jib lists or unpacks a member: {names}"
    ))
}
