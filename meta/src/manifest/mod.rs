//! bpkg's manifest text format: lists of `name: value` pairs.
//!
//! ```
//! use jibyard_meta::manifest;
//!
//! let mut text = String::from(manifest::FIRST);
//! manifest::write_value(&mut text, "name", "libroman");
//! text += manifest::NEXT;
//! manifest::write_value(&mut text, "description", "Two\nlines");
//!
//! let manifests = manifest::parse(&text)?;
//! assert_eq!(manifests[1].get("description"), Some("Two\nlines"));
//! # Ok::<(), manifest::ManifestError>(())
//! ```

mod binary;
mod comment;
mod read;
mod write;

pub use self::{
    binary::{BINARY_START, parse_binary, write_binary_value},
    comment::{join_comment, split_comment},
    read::parse,
    write::write_value,
};
pub use jibyard_text::problem::Position;

/// What the first manifest of a file starts with: the format version.
pub const FIRST: &str = ": 1\n";
/// What each later manifest starts with.
pub const NEXT: &str = ":\n";

/// The white space that is dropped around names and one-line values.
const BLANK: [char; 2] = [' ', '\t'];

/// One manifest of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Manifest {
    /// The pairs in the order of the file. A name may repeat.
    pub pairs: Vec<Pair>,
    /// Where the `:` that starts it is.
    pub position: Position,
}

impl Manifest {
    /// The first value called `name`. Names are case-sensitive.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|pair| pair.name == name).map(|pair| pair.value.as_str())
    }
}

/// A name and its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The name.
    pub name: String,
    /// The value, with its lines joined and any `; comment` still in it.
    pub value: String,
    /// Where the name starts.
    pub name_position: Position,
    /// Where the value starts.
    pub value_position: Position,
}

/// Text that is not in the manifest format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {}, column {}: {cause}", position.line, position.column)]
pub struct ManifestError {
    position: Position,
    cause: String,
}

impl ManifestError {
    /// Where the fault is.
    pub fn position(&self) -> Position {
        self.position
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }
}

/// The format has no way to write a control character other than a tab or a line break.
fn is_forbidden(c: char) -> bool {
    c.is_control() && !matches!(c, '\t' | '\n')
}

/// The offset of the first forbidden character. Most text is cleared by a pass that the compiler vectorises.
fn find_forbidden(text: &str) -> Option<usize> {
    let suspect = |byte: u8| (byte < b' ' && byte != b'\t' && byte != b'\n') || byte == 0x7f || byte == 0xc2;
    text.bytes().fold(false, |found, byte| found | suspect(byte)).then(|| text.find(is_forbidden))?
}
