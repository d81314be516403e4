//! How files are taken in: no larger than a limit, and in no later format than this version knows.

use std::io::{self, Read};

use serde::{Deserialize, de::DeserializeOwned};

use crate::decode_text;

const MIB: u64 = 1 << 20;

/// Why a file with a `format` number cannot be used. Its text follows the file's name.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    /// The content makes no sense.
    #[error("is damaged: {0}")]
    Damaged(String),
    /// A later version wrote it.
    #[error("has format {found}, and this jib reads up to {known}\nhint: upgrade jib")]
    Newer { found: u64, known: u64 },
}

/// All that `reader` gives. More than `limit` bytes are an error of the kind `FileTooLarge`, and are not read.
pub fn read_at_most(reader: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(limit.saturating_add(1)).read_to_end(&mut bytes)? as u64 <= limit {
        return Ok(bytes);
    }
    let (count, unit) = if limit >= MIB && limit.is_multiple_of(MIB) { (limit / MIB, "MiB") } else { (limit, "bytes") };
    Err(io::Error::new(io::ErrorKind::FileTooLarge, format!("it is larger than the limit of {count} {unit}")))
}

/// Reads a JSON object whose `format` is at most `known`. The number is judged first, since a later format may have
/// any shape.
pub fn read_versioned<T: DeserializeOwned>(bytes: &[u8], known: u64) -> Result<T, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a JSON object")]
    struct Versioned {
        format: u64,
    }
    let damaged = |cause: &dyn ToString| FormatError::Damaged(cause.to_string());
    let text = decode_text(bytes).map_err(|cause| damaged(&cause))?;
    match serde_json::from_str(&text).map_err(|cause| damaged(&cause))? {
        Versioned { format: found } if found > known => Err(FormatError::Newer { found, known }),
        _ => serde_json::from_str(&text).map_err(|cause| damaged(&cause)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_input_is_refused_at_the_limit() {
        assert_eq!(read_at_most(&b"abc"[..], 3).unwrap(), b"abc");
        assert_eq!(read_at_most(&b"abc"[..], 2).unwrap_err().kind(), io::ErrorKind::FileTooLarge);
        assert_eq!(read_at_most(io::repeat(0), MIB).unwrap_err().to_string(), "it is larger than the limit of 1 MiB");
    }

    #[test]
    fn a_later_format_is_refused_for_its_number_and_not_for_its_shape() {
        #[derive(Debug, Deserialize)]
        struct Sample {
            size: u64,
        }
        let read = |text: &str| read_versioned::<Sample>(text.as_bytes(), 1);
        assert_eq!(read("\u{feff}{\"format\": 1, \"size\": 7}\r\n").unwrap().size, 7);
        assert!(matches!(read(r#"{"size": [], "format": 2}"#), Err(FormatError::Newer { found: 2, known: 1 })));
        for damaged in [r#"{"format": 1, "size": []}"#, r#"{"size": 7}"#, ""] {
            assert!(matches!(read(damaged), Err(FormatError::Damaged(_))), "{damaged}");
        }
    }
}
