//! Credentials that the environment holds. Each is tied to an address, since one command may read many archives.

use std::{fs, path::PathBuf};

use jibyard_meta::decode_text;
use url::Url;

use crate::{Address, Credentials, StoreError, address::Place, options::Variables};

pub(super) fn stored(archive: &Url, variables: &Variables) -> Result<Option<Credentials>, StoreError> {
    if let Some((name, lines)) = variables.first(&["JIB_AUTH"]) {
        let problem = "each line must be `URL Bearer TOKEN` or `URL Basic USER:PASSWORD`";
        let entries = lines.lines().map(str::trim).filter(|line| !line.is_empty()).map(entry);
        let entries = entries.collect::<Option<Vec<_>>>().ok_or_else(|| StoreError::setting(name, problem))?;
        let matching = entries.into_iter().filter(|(scope, _)| contains(scope, archive));
        if let Some((_, credentials)) = matching.max_by_key(|(scope, _)| scope.path().len()) {
            return Ok(Some(credentials));
        }
    }
    let named = variables.first(&["NETRC"]).map(|(_, path)| PathBuf::from(path));
    let path = named.or_else(|| variables.first(&["HOME"]).map(|(_, home)| PathBuf::from(home).join(".netrc")));
    let bytes = path.and_then(|path| fs::read(path).ok()).unwrap_or_default();
    // Other programs own this file, and a fault in it must not stop a public archive from being read.
    Ok(decode_text(&bytes).ok().and_then(|text| netrc(&text, archive.host_str()?)))
}

fn entry(line: &str) -> Option<(Url, Credentials)> {
    let (scope, credentials) = line.split_once(char::is_whitespace)?;
    let Address(Place::Http { url, .. }) = scope.parse().ok()? else { return None };
    Some((url, credentials.parse().ok()?))
}

fn contains(scope: &Url, archive: &Url) -> bool {
    let rest = archive.path().strip_prefix(scope.path().trim_end_matches('/'));
    scope.origin() == archive.origin() && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The first entry for `host`. A `default` entry is not used: it would go to every mirror.
fn netrc(text: &str, host: &str) -> Option<Credentials> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let mut words = lines.flat_map(words);
    let (mut found, mut user, mut password) = (false, String::new(), None);
    while let Some(word) = words.next() {
        match word.as_str() {
            "machine" | "default" | "macdef" if found => break,
            "machine" => found = words.next()?.eq_ignore_ascii_case(host),
            "login" if found => user = words.next()?,
            "password" if found => password = words.next(),
            "login" | "password" | "account" => drop(words.next()),
            _ => {}
        }
    }
    password.map(|password| Credentials::Basic { user, password })
}

/// Splits at white space, except in a word that starts with `"`.
fn words(line: &str) -> impl Iterator<Item = String> {
    let mut chars = line.chars();
    std::iter::from_fn(move || {
        let first = chars.find(|c| !c.is_whitespace())?;
        if first != '"' {
            return Some([first].into_iter().chain(chars.by_ref().take_while(|c| !c.is_whitespace())).collect());
        }
        let mut word = String::new();
        while let Some(c) = chars.next().filter(|c| *c != '"') {
            word.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
        Some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn netrc_gives_each_host_only_its_own_entry() {
        let text = "# machine b.test password no\r\nmachine A.test\r\n login me password machine\r\n\
                    machine b.test password \"x \\\" y\" login you\nmachine c.test login c\ndefault login d password e";
        let found = |host| netrc(text, host).map(|credentials| credentials.reveal());
        assert_eq!(found("a.test").unwrap(), "Basic me:machine");
        assert_eq!(found("b.test").unwrap(), "Basic you:x \" y");
        assert_eq!((found("c.test"), found("d.test")), (None, None));
    }
}
