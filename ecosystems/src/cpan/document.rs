//! `META.json` and `META.yml`, with the liberties that their generators have taken.

use jibyard_text::{MetaError, problem::Fault, yaml::read_yaml};
use serde_json::Value;

use crate::{Files, Person};

/// The keys whose text old generators wrote without the quotes that YAML wants.
const PROSE: [&str; 4] = ["abstract", "author", "authored_by", "generated_by"];

pub(crate) fn load(files: &dyn Files, manifest: &str) -> Result<Value, MetaError> {
    let text = files.text(manifest)?.ok_or_else(|| files.error(manifest, None, "there is no such file"))?;
    match parse(&text, manifest, &files.origin(manifest))? {
        document @ Value::Object(_) => Ok(document),
        _ => Err(files.error(manifest, None, "expected a mapping with `name` and `version`")),
    }
}

pub(super) fn parse(text: &str, manifest: &str, origin: &str) -> Result<Value, MetaError> {
    if manifest.ends_with(".yml") {
        // If quotes do not help, the error to show is the one about the text as it was written.
        let with_quotes = |error| read_yaml(quote_prose(text).as_bytes(), origin).map_err(|_| error);
        return read_yaml(text.as_bytes(), origin).or_else(with_quotes);
    }

    serde_json::from_str(text).map_err(|cause| {
        let message = cause.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        Fault::new(Some(cause.line()), format_args!("not valid JSON: {message}")).error(origin)
    })
}

fn quote_prose(text: &str) -> String {
    let mut quoted = String::new();
    let mut is_prose = false;

    for line in text.lines() {
        let value = if line.starts_with(char::is_alphabetic) {
            let (key, value) = line.split_once(':').unwrap_or_default();
            is_prose = PROSE.contains(&key);
            value
        } else {
            line.trim_start().strip_prefix("- ").unwrap_or_default()
        };

        if is_prose && lacks_quotes(value.trim()) {
            let before = &line[..line.len() - value.len()];
            quoted.extend([before, " '", &value.trim().replace('\'', "''"), "'\n"]);
        } else {
            quoted.extend([line, "\n"]);
        }
    }
    quoted
}

fn lacks_quotes(value: &str) -> bool {
    !matches!(value, "" | "~" | "[]") && !value.starts_with(['\'', '"', '|', '>'])
}

/// A text that is not blank, a number, or the spelling in one of Perl's serialised version objects.
pub(crate) fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        // JSON's own spelling may have an exponent.
        Value::Number(number) if number.is_f64() => number.as_f64().map(|number| number.to_string()),
        Value::Number(number) => Some(number.to_string()),
        Value::Object(object) => object.get("original").and_then(text),
        _ => None,
    }
}

/// The text under `key`, or why there is none.
pub(crate) fn stated(document: &Value, key: &str) -> Result<String, String> {
    text(&document[key]).ok_or_else(|| format!("it states no `{key}`"))
}

/// The items of a list. Anything else is its own one item.
pub(crate) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// One text or a list of them, without the placeholder that generators write.
pub(crate) fn texts(value: &Value) -> Vec<String> {
    items(value).iter().filter_map(text).filter(|text| !text.eq_ignore_ascii_case("unknown")).collect()
}

pub(crate) fn people(value: &Value) -> Vec<Person> {
    texts(value).iter().filter_map(|text| Person::parse(text)).collect()
}

pub(super) fn is_true(value: &Value) -> bool {
    value.as_bool().unwrap_or_else(|| text(value).is_some_and(|text| !matches!(&*text, "0" | "false")))
}
