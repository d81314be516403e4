//! Reads and checks the value of each plain setting. A failure gives the cause.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{Period, facets};

const OPTIONAL_OUTPUTS: [&str; 3] = ["facets", "info", "site"];
const MAX_FACETS: usize = 16;
const MAX_TEXT_BYTES: usize = 16 << 10;
/// Keeps every date within the four-digit years that TUF allows.
const MAX_EXPIRY: Period = Period::days(1000 * 365);

fn text(value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) if text.len() > MAX_TEXT_BYTES => Err("it is longer than 16 KiB".into()),
        Value::String(text) => Ok(text.trim().to_owned()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err("it takes one value".into()),
    }
}

pub(super) fn list(value: &Value) -> Result<Vec<String>, String> {
    let items = match value {
        Value::Array(items) => items.iter().map(text).collect::<Result<Vec<_>, _>>()?,
        Value::Object(_) => return Err("it takes a list".into()),
        _ => vec![text(value)?],
    };
    let items = items.iter().flat_map(|item| item.split(',')).map(str::trim);
    Ok(items.filter(|item| !item.is_empty()).map(str::to_owned).collect())
}

pub(super) fn prose(value: &Value, allowed_controls: &str) -> Result<Option<String>, String> {
    let text = text(value)?;
    match text.chars().find(|c| c.is_control() && !allowed_controls.contains(*c)) {
        Some(control) => Err(format!("it holds the control character {}", control.escape_default())),
        None => Ok(Some(text).filter(|text| !text.is_empty())),
    }
}

/// Like prose, but with its outer white space, on which a file's meaning and line numbers depend.
pub(super) fn file_text(value: &Value) -> Result<Option<String>, String> {
    Ok(prose(value, "\n\t")?.and(value.as_str().map(str::to_owned)))
}

pub(super) fn base_url(value: &Value) -> Result<Option<String>, String> {
    let Some(text) = prose(value, "")? else { return Ok(None) };
    let url = url::Url::parse(&text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or("it must be an http:// or https:// address")?;
    if !url.username().is_empty() || url.password().is_some() || url.query().is_some() || url.fragment().is_some() {
        return Err("it is published, and can hold no credentials, query or fragment".into());
    }
    Ok(Some(url.as_str().trim_end_matches('/').to_owned()))
}

pub(super) fn facet_keys(value: &Value) -> Result<Vec<String>, String> {
    let mut keys = Vec::new();
    for key in list(value)?.iter().map(|key| facets::normal_key(key)) {
        if facets::escape(&key) != key || key.contains('+') {
            return Err(format!("`{key:.60}` cannot be a folder's name; a key has letters, digits, `-`, `_` and `.`"));
        }
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    if keys.len() > MAX_FACETS { Err(format!("there can be at most {MAX_FACETS}")) } else { Ok(keys) }
}

pub(super) fn depth(value: &Value) -> Result<Option<usize>, String> {
    match text(value)?.to_ascii_lowercase().as_str() {
        "full" => Ok(None),
        text => text.parse().map(Some).map_err(|_| format!("`{text:.40}` is neither a whole number nor `full`")),
    }
}

pub(super) fn outputs(value: &Value) -> Result<BTreeSet<String>, String> {
    let names: BTreeSet<_> =
        list(value)?.iter().map(|name| name.to_ascii_lowercase()).filter(|n| n != "none").collect();
    match names.iter().find(|name| !OPTIONAL_OUTPUTS.contains(&name.as_str())) {
        Some(name) => Err(format!("`{name:.40}` is not one of {} or none", OPTIONAL_OUTPUTS.join(", "))),
        None => Ok(names),
    }
}

pub(super) fn expiry(value: &Value) -> Result<Period, String> {
    let period = text(value)?.parse::<Period>().map_err(|cause| cause.to_string())?;
    if period == Period::default() || period > MAX_EXPIRY {
        return Err(format!("it must be from 1s to {MAX_EXPIRY}"));
    }
    Ok(period)
}
