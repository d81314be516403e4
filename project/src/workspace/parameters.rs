//! Checks what a location gives against what a package declares.

use std::collections::BTreeMap;

use jibyard_meta::Parameter;

use super::error::{Result, invalid};
use crate::Location;

/// A location's parameters: each value, with its name unless it is positional.
pub(super) type Given = Vec<(Option<String>, String)>;
pub(super) type Values = BTreeMap<String, String>;

/// The parameters of `at` that are not for its source.
pub(super) fn given(at: &Location) -> Given {
    at.without_param("sha256").without_param("trust").params()
}

/// The value of each parameter that has one. If `is_lenient`, what `package` does not declare is passed over.
pub(super) fn validate(package: &str, declared: &[Parameter], given: &Given, is_lenient: bool) -> Result<Values> {
    let (mut values, mut positions) = (Values::new(), declared.iter());
    for (name, value) in given {
        let parameter = match name {
            Some(name) => declared.iter().find(|it| it.name == *name || it.alias.as_ref() == Some(name)),
            None => positions.next(),
        };
        if let Some(parameter) = parameter {
            values.insert(parameter.name.clone(), value.clone());
        } else if !is_lenient {
            let names: Vec<_> = declared.iter().map(|it| it.name.as_str()).collect();
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            let unknown = name.as_ref().map_or(format!("for the value `{value}`"), |name| format!("`{name}`"));
            return Err(invalid(format_args!("`{package}` has no parameter {unknown}; it has {known}")));
        }
    }
    values.retain(|_, value| !value.is_empty());
    for Parameter { name, values: allowed, default, is_optional, .. } in declared {
        let choice = if allowed.is_empty() { String::new() } else { format!("; it can be {}", allowed.join(", ")) };
        match values.get(name).or(default.as_ref()).cloned() {
            Some(value) if value.contains(char::is_control) || !(allowed.is_empty() || allowed.contains(&value)) => {
                return Err(invalid(format_args!("the parameter `{name}` of `{package}` cannot be {value:?}{choice}")));
            }
            Some(value) => drop(values.insert(name.clone(), value)),
            None if *is_optional => {}
            None => return Err(invalid(format_args!("`{package}` needs a value for its parameter `{name}`{choice}"))),
        }
    }
    Ok(values)
}

/// `text`, a path or a location, with each `{NAME}` replaced. A value cannot change what the rest of it means.
pub(super) fn expand(text: &str, declared: &[Parameter], values: &Values) -> Result<String> {
    let mut text = text.to_owned();
    for Parameter { name, .. } in declared {
        let (mark, value) = (format!("{{{name}}}"), values.get(name).map_or("", String::as_str));
        let is_plain = !value.starts_with('.') && value.chars().all(|c| c.is_alphanumeric() || "-_.+".contains(c));
        if !is_plain && text.contains(&mark) {
            return Err(invalid(format_args!(
                "`{name}` is part of `{text}`, so it cannot be {value:?}; use letters and digits, joined by `-_.+`"
            )));
        }
        text = text.replace(&mark, value);
    }
    Ok(text)
}
