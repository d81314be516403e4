//! `Config`: the variables that a package declares.

use serde_json::{Map, Value};

use super::variable_prefix;
use crate::{
    PackageName,
    buildfile::{self, is_name_character},
    node::{Content, Entry, Node},
    parse::quote,
    problem::{Fault, Line},
};

const TYPES: [&str; 4] = ["bool", "uint64", "int64", "string"];
const KEYS: [&str; 3] = ["type", "default", "description"];

/// Gives each variable its full name and its type.
pub(super) fn read(node: &Node, package: &PackageName) -> Result<Value, Fault> {
    let Content::Map(entries) = &node.content else { return Err(node.is_not("a mapping of variables")) };
    let (prefix, mut variables) = (variable_prefix(package), Map::new());
    for entry in entries {
        let fault = |cause: &str| Fault::new(entry.line, format_args!("{} {cause}", quote(&entry.key)));
        let short = entry.key.strip_prefix(&prefix).unwrap_or(&entry.key);
        if short.starts_with("config.") {
            return Err(fault(&format!("is not this package's: its variables start with `{prefix}`")));
        }
        if !short.chars().all(is_name_character) || short.split('.').any(str::is_empty) {
            return Err(fault("is not a variable's name, which has letters, digits and `_`"));
        }
        let declared = variable(entry).map_err(|fault| fault.under(short))?;
        if variables.insert(format!("{prefix}{short}"), declared).is_some() {
            return Err(fault("is declared twice"));
        }
    }
    Ok(variables.into())
}

fn variable(entry: &Entry) -> Result<Value, Fault> {
    let mut given = [None; KEYS.len()];
    match &entry.value.content {
        Content::Map(entries) => {
            for Entry { line, key, value } in entries {
                let place = KEYS.iter().position(|known| known.eq_ignore_ascii_case(key)).ok_or_else(|| {
                    Fault::new(*line, format_args!("unknown key {}; there are {}", quote(key), KEYS.join(", ")))
                })?;
                given[place] = Some(value.text().ok_or_else(|| value.is_not("text"))?);
            }
        }
        _ => given[1] = Some(entry.value.text().ok_or_else(|| entry.value.is_not("a default or a mapping"))?),
    }
    let fits = |kind: &str, text: &str| match kind {
        "bool" => matches!(text, "true" | "false"),
        "uint64" => text.parse::<u64>().is_ok(),
        "int64" => text.parse::<i64>().is_ok(),
        _ => true,
    };
    let default = given[1];
    let guessed = TYPES.into_iter().find(|kind| default.is_some_and(|text| fits(kind, text)));
    let kind = *given[0].get_or_insert(guessed.unwrap_or("string"));
    if !TYPES.contains(&kind) {
        return Err(Fault::new(
            entry.line,
            format_args!("unknown type {}; there are {}", quote(kind), TYPES.join(", ")),
        ));
    }
    match default {
        Some(text) if is_expression(text) => check_syntax(text, true, entry.line)?,
        Some(text) if !fits(kind, text) => {
            return Err(Fault::new(entry.line, format_args!("the default {} is not of type {kind}", quote(text))));
        }
        _ => {}
    }
    Ok(KEYS.into_iter().zip(given).filter_map(|(key, text)| Some((key, text?))).collect())
}

fn is_expression(text: &str) -> bool {
    text.starts_with('(') && text.ends_with(')')
}

/// A YAML value in the buildfile language. Only one in round brackets is evaluated.
pub(super) fn literal(text: &str) -> String {
    if is_expression(text) || (!text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric())) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r#"'"'"'"#))
}

/// What [`read`] gave, as `config` directives.
pub(super) fn directives(variables: &Value) -> String {
    let directive = |(name, variable): (&String, &Value)| {
        let default = variable["default"].as_str().map(|text| format!(" ?= {}", literal(text)));
        Some(format!("config [{}] {name}{}\n", variable["type"].as_str()?, default.unwrap_or_default()))
    };
    variables.as_object().into_iter().flatten().filter_map(directive).collect()
}

/// Refuses what is not in the buildfile language. Whether it can be evaluated shows only in a plan.
pub(super) fn check_syntax(text: &str, is_expression: bool, line: Line) -> Result<(), Fault> {
    let checked = if is_expression { buildfile::check_expression(text) } else { buildfile::check_statements(text) };
    checked.map_err(|cause| Fault::new(line, cause))
}
