//! `META.json` and `META.yml`, with the liberties that their generators have taken.

use serde_json::Value;

use crate::{MetaError, native::Files, read_yaml};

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
        let again = |error| read_yaml(quote_prose(text).as_bytes(), origin).map_err(|_| error);
        return read_yaml(text.as_bytes(), origin).or_else(again);
    }
    serde_json::from_str(text).map_err(|cause| {
        let message = cause.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        crate::problem::Fault::new(Some(cause.line()), format_args!("not valid JSON: {message}")).error(origin)
    })
}

fn quote_prose(text: &str) -> String {
    let mut is_prose = false;
    let lines = text.lines().map(|line| {
        let value = match line.trim_start().strip_prefix("- ") {
            None if line.starts_with(char::is_alphabetic) => {
                let (key, value) = line.split_once(':').unwrap_or_default();
                is_prose = PROSE.contains(&key);
                value
            }
            item => item.unwrap_or_default(),
        };
        match value.trim() {
            prose if is_prose && !matches!(prose, "" | "~" | "[]") && !prose.starts_with(['\'', '"', '|', '>']) => {
                format!("{} '{}'\n", &line[..line.len() - value.len()], prose.replace('\'', "''"))
            }
            _ => format!("{line}\n"),
        }
    });
    lines.collect()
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

/// One text or a list of them, without the placeholder that generators write.
pub(crate) fn texts(value: &Value) -> Vec<String> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(text).filter(|text| !text.eq_ignore_ascii_case("unknown")).collect()
}

pub(super) fn is_true(value: &Value) -> bool {
    value.as_bool().unwrap_or_else(|| text(value).is_some_and(|text| !matches!(&*text, "0" | "false")))
}
