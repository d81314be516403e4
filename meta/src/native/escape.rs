//! The reversible escape for a foreign name that does not fit ours.

use std::fmt::Write;

/// Writes `+` and two hex digits for each byte that a name cannot hold there, for `+` itself, and for each that
/// `must_differ` picks: capitals, where the ecosystem tells them from small letters.
pub(crate) fn escape(upstream: &str, must_differ: impl Fn(u8) -> bool) -> String {
    let mut name = String::with_capacity(upstream.len());
    for (index, byte) in upstream.bytes().enumerate() {
        let fits = byte.is_ascii_alphanumeric() || (b"_-.".contains(&byte) && index + 1 < upstream.len());
        if fits && !must_differ(byte) { name.push(byte.into()) } else { _ = write!(name, "+{byte:02X}") }
    }
    name
}
