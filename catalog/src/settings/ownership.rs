//! The two settings that are maps: `authorities` and `names`. Their entries compare in any letter case.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Display,
    str::FromStr,
};

use jibyard_meta::Authority;
use jibyard_signer::PublicKey;
use serde_json::Value;

use super::values::list;

/// As long as the longest name.
const MAX_PATTERN_BYTES: usize = 200;

type Authorities = BTreeMap<Authority, BTreeSet<PublicKey>>;
type Names = BTreeMap<String, BTreeSet<Authority>>;

pub(super) fn authorities(value: &Value) -> Result<Authorities, String> {
    whole(value, set_authority)
}

pub(super) fn names(value: &Value) -> Result<Names, String> {
    whole(value, set_name)
}

pub(super) fn set_authority(map: &mut Authorities, name: &str, keys: Option<&Value>) -> Result<(), String> {
    let (authority, keys) = (parse(name)?, keys.map(parse_all).transpose()?);
    map.remove(&authority);
    map.extend(keys.map(|keys| (authority, keys)));
    Ok(())
}

pub(super) fn set_name(map: &mut Names, pattern: &str, owners: Option<&Value>) -> Result<(), String> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_+-.*?".contains(c);
    if pattern.len() > MAX_PATTERN_BYTES {
        return Err(format!("a pattern has at most {MAX_PATTERN_BYTES} characters"));
    }
    if pattern.is_empty() || !pattern.chars().all(is_allowed) || pattern.contains("**") {
        return Err(format!("`{pattern:.60}` is not a pattern, which is a package name with `*` or `?` for any part"));
    }
    let owners = owners.map(parse_all).transpose()?;
    map.retain(|other, _| !other.eq_ignore_ascii_case(pattern));
    map.extend(owners.map(|owners| (pattern.to_owned(), owners)));
    Ok(())
}

/// An entry that is blank or repeated is refused, since to drop it would lift a rule in silence.
fn whole<K, V>(
    value: &Value,
    set: impl Fn(&mut BTreeMap<K, V>, &str, Option<&Value>) -> Result<(), String>,
) -> Result<BTreeMap<K, V>, String> {
    let entries = value.as_object().ok_or("it takes a map; to set one entry, add a dot and the entry's name")?;
    let mut map = BTreeMap::new();
    for (index, (name, value)) in entries.iter().enumerate() {
        if value.is_null() {
            return Err(format!("`{name:.60}` has no value; write `[]` to allow nobody"));
        }
        set(&mut map, name, Some(value))?;
        if map.len() == index {
            return Err(format!("`{name:.60}` is listed twice"));
        }
    }
    Ok(map)
}

fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|cause: T::Err| cause.to_string())
}

fn parse_all<T: FromStr<Err: Display> + Ord>(value: &Value) -> Result<BTreeSet<T>, String> {
    list(value)?.iter().flat_map(|item| item.lines()).map(parse).collect()
}
