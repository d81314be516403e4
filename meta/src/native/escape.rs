//! The reversible escape for a foreign name that does not fit ours.

use std::fmt::Write;

use super::Ecosystem;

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

/// `message` with each escaped name in it as people type it: `js-@types/node` for `js-+40types+2Fnode`.
pub fn with_upstream_names(message: &str) -> String {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "_+-.".contains(c);
    let restore = |piece: &str| {
        let name = piece.trim_end_matches(|c| !is_in_name(c));
        upstream_of(name).map_or_else(|| piece.to_owned(), |upstream| upstream + &piece[name.len()..])
    };
    message.split_inclusive(|c| !is_in_name(c)).map(restore).collect()
}

fn upstream_of(name: &str) -> Option<String> {
    let (prefix, module) = name.split_once('-').filter(|_| name.contains('+'))?;
    let (ecosystem, mut parts) = (Ecosystem::of_prefix(prefix)?, module.split('+'));
    let mut upstream = parts.next()?.to_owned();
    for part in parts {
        let (hex, rest) = part.split_at_checked(2)?;
        upstream.push(u8::from_str_radix(hex, 16).ok().filter(u8::is_ascii_graphic)?.into());
        upstream += rest;
    }
    ecosystem.name(&upstream).ok()?.as_str().eq_ignore_ascii_case(name).then(|| format!("{prefix}-{upstream}"))
}
