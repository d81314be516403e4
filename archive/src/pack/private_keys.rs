//! Recognises private keys by their content: a header line is not enough, key material has to follow it.

use std::sync::LazyLock;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use jibyard_meta::{RelativePath, decode_text};
use jibyard_signer::PublicKey;
use memchr::memmem::{self, Finder};

use crate::{PackError, PackOptions};

/// How much after a header is examined. Parts of a file must overlap by more than this.
pub(super) const LONGEST_KEY: usize = 8 << 10;
/// Every tool wraps base64 at more than this, and no word is as long.
const SHORTEST_LINE: usize = 40;
/// The base64 of an Ed25519 key in PKCS #8.
const SHORTEST_KEY: usize = 64;

static ARMOR: LazyLock<Finder> = LazyLock::new(|| Finder::new("PRIVATE KEY"));
static PUTTY: LazyLock<Finder> = LazyLock::new(|| Finder::new("Private-Lines: "));

/// Which private keys may be packed.
#[derive(Debug)]
pub(super) struct KeyPolicy {
    allowed: Gitignore,
    pub(super) signing_keys: Vec<PublicKey>,
}

impl KeyPolicy {
    pub(super) fn new(options: &PackOptions) -> Result<Self, PackError> {
        let refuse = |error: ignore::Error| PackError::Glob(error.to_string());
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for glob in &options.allow_private_keys {
            builder
                .add_line(None, glob.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(glob))
                .map_err(refuse)?;
        }
        Ok(Self { allowed: builder.build().map_err(refuse)?, signing_keys: options.signing_keys.clone() })
    }

    pub(super) fn allows(&self, path: &RelativePath) -> bool {
        self.allowed.matched_path_or_any_parents(path, false).is_ignore()
    }
}

/// The private keys in one part of a file, each with its public half if it is an OpenSSH key that could sign.
pub(super) fn find(part: &[u8], is_start: bool) -> Vec<Option<PublicKey>> {
    if is_start
        && let [0xff, 0xfe, ..] | [0xfe, 0xff, ..] = part
        && let Ok(text) = decode_text(part)
    {
        return find(text.as_bytes(), true);
    }
    let after = |at: usize| &part[at..part.len().min(at + LONGEST_KEY)];
    let armored = ARMOR.find_iter(part).filter_map(|at| {
        let before = &part[at.saturating_sub(40)..at];
        let begin = memmem::rfind(before, b"BEGIN ")?;
        let (dashes, label) = before.split_at(begin);
        let is_label = label.iter().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || *c == b' ');
        if !is_label || !dashes.trim_ascii_end().ends_with(b"----") {
            return None;
        }
        let starts_file = is_start && at <= 40 && !dashes.iter().any(|c| c.is_ascii_graphic() && *c != b'-');
        armored_key(after(at + ARMOR.needle().len()), starts_file)
    });
    let putty = PUTTY.find_iter(part).filter(|at| {
        let rest = after(at + PUTTY.needle().len());
        words(&unescape(&rest[..rest.len().min(100)])).nth(1).is_some_and(is_key_line)
    });
    armored.chain(putty.map(|_| None)).collect()
}

/// Judges what follows the words `PRIVATE KEY` in a header.
fn armored_key(rest: &[u8], starts_file: bool) -> Option<Option<PublicKey>> {
    let rest = rest.strip_prefix(b" BLOCK").unwrap_or(rest).trim_ascii_start().strip_prefix(b"----")?;
    let end = memmem::find(rest, b"----");
    let body = unescape(&rest[..end.unwrap_or(rest.len())]);
    // Manuals show a line or two of a key, and dots for the rest.
    if body.contains("...") || body.contains('…') {
        return None;
    }
    let is_closed = end.is_some_and(|end| memmem::find(&rest[end..rest.len().min(end + 10)], b"END").is_some());
    let material: usize = words(&body).filter(|word| is_key_line(word)).map(str::len).sum();
    let is_key = if is_closed { material >= SHORTEST_KEY || starts_file } else { material >= 8 * SHORTEST_KEY };
    // Fields such as `Comment:` take some room, but code between two mentions takes more.
    let is_dense = words(&body).map(str::len).sum::<usize>() <= 2 * material + 200;
    (is_key && is_dense).then(|| public_half(&body))
}

fn public_half(body: &str) -> Option<PublicKey> {
    let lines: Vec<_> = words(body).filter(|word| *word != "+").collect();
    let label = "OPENSSH PRIVATE KEY-----";
    PublicKey::of_private_file(format!("-----BEGIN {label}\n{}\n-----END {label}\n", lines.join("\n")).as_bytes())
}

/// Undoes what a string in JSON or in source code does to a key.
fn unescape(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace("\\n", "\n").replace("\\r", "\n").replace("\\/", "/")
}

/// The runs of base64 characters.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '+' | '/' | '=')).filter(|word| !word.is_empty())
}

/// Mixed case tells base64 from a hash in hex and from a row of `X`.
fn is_key_line(word: &str) -> bool {
    word.len() >= SHORTEST_LINE && word.contains(char::is_uppercase) && word.contains(char::is_lowercase)
}
