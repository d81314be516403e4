//! Picks a package's README and change log from the files that go by.

use std::io::{self, Read};

use jibyard_meta::{decode_text, native::bpkg::TEXTS};

use crate::{Document, FileEntry, format::CONTROL_FOLDER, limits::DOCUMENT_BYTES};

const MARKDOWN: [&str; 4] = ["md", "markdown", "mkd", "mdown"];
const PROSE: [&str; 8] = ["", "txt", "text", "rst", "pod", "adoc", "org", "rdoc"];
const CHANGES: [&str; 3] = ["changelog", "changes", "news"];
const NOT_TEXT: [&str; 5] = ["pdf", "png", "gz", "doc", "docx"];

impl Document {
    /// Whether its name says that it is Markdown.
    pub fn is_markdown(&self) -> bool {
        MARKDOWN.contains(&extension(&self.name).as_str())
    }

    /// The value of a bpkg manifest that it is the text of, if it is: `changes` for `_jib/changes.md`.
    pub fn manifest_value(&self) -> Option<&'static str> {
        manifest_value(&self.name)
    }
}

/// The best candidates so far. The choice does not depend on the order in which they are offered.
#[derive(Default)]
pub(crate) struct Documents {
    pub(crate) readme: Option<Document>,
    pub(crate) changes: Option<Document>,
    package_description: Option<Document>,
}

impl Documents {
    pub(crate) fn may_take(path: &str) -> bool {
        !path.contains('/') && ["readme"].iter().chain(&CHANGES).any(|word| is_called(path, word))
    }

    /// What a package's `details` hold of these.
    pub(crate) fn details(&self) -> Option<serde_json::Value> {
        self.package_description.as_ref().map(|document| serde_json::json!({"package-description": document}))
    }

    /// Calls `open` only if `entry` beats what is held.
    pub(crate) fn offer<R: Read>(&mut self, entry: &FileEntry, open: impl FnOnce() -> io::Result<R>) -> io::Result<()> {
        let name = entry.path.as_str();
        let value = manifest_value(name);
        if (name.contains('/') && value.is_none()) || !entry.kind.is_file() {
            return Ok(());
        }
        let slot = if value == Some("package-description") {
            &mut self.package_description
        } else if value == Some("description") || is_called(name, "readme") {
            &mut self.readme
        } else if value.is_some() || CHANGES.iter().any(|word| is_called(name, word)) {
            &mut self.changes
        } else {
            return Ok(());
        };
        let beats =
            |held: &Document| (value.is_none(), rank(name)) < (held.manifest_value().is_none(), rank(&held.name));
        if slot.as_ref().is_none_or(beats) {
            let mut bytes = Vec::new();
            open()?.take(DOCUMENT_BYTES).read_to_end(&mut bytes)?;
            if let Some(text) = decode(&bytes, entry.size) {
                *slot = Some(Document { name: name.to_owned(), text });
            }
        }
        Ok(())
    }
}

/// Where a package holds a text that its manifest names.
pub(crate) fn text_path(file_name: &str) -> String {
    format!("{CONTROL_FOLDER}/{file_name}")
}

fn manifest_value(path: &str) -> Option<&'static str> {
    let (stem, extension) = path.strip_prefix(CONTROL_FOLDER)?.strip_prefix('/')?.split_once('.')?;
    TEXTS.into_iter().find(|name| *name == stem && matches!(extension, "md" | "txt"))
}

/// `README.Debian` is a README; `newsletter.txt` and `news.py` are no news.
fn is_called(name: &str, word: &str) -> bool {
    let Some((start, rest)) = name.split_at_checked(word.len()) else { return false };
    start.eq_ignore_ascii_case(word)
        && !rest.starts_with(char::is_alphabetic)
        && !NOT_TEXT.contains(&extension(name).as_str())
        && (rank(name).0 < 2 || !start.contains(char::is_lowercase))
}

/// Lower is better: Markdown, then other prose, then the plainest name.
fn rank(name: &str) -> (u8, usize, &str) {
    let extension = extension(name);
    let class = if MARKDOWN.contains(&extension.as_str()) { 0 } else { 2 - u8::from(PROSE.contains(&&*extension)) };
    (class, name.rfind('.').unwrap_or(name.len()), name)
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

/// Decodes the start of a file of `size` bytes, without the character that the cut may have split.
fn decode(mut bytes: &[u8], size: u64) -> Option<String> {
    if size > bytes.len() as u64 {
        let split = match bytes {
            [0xff, 0xfe, .., 0xd8..=0xdb] | [0xfe, 0xff, .., 0xd8..=0xdb, _] => 2,
            _ => match str::from_utf8(bytes) {
                Err(error) if error.error_len().is_none() => bytes.len() - error.valid_up_to(),
                _ => 0,
            },
        };
        bytes = &bytes[..bytes.len() - split];
    }
    decode_text(bytes).ok().map(Into::into)
}
