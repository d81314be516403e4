//! A record as a listing for people: keys on the left, values aligned on the right.

use console::{Alignment, measure_text_width, pad_str};
use jibyard_meta::{Metadata, RelationKind};
use serde_json::{Map, Value};

use crate::{failure::Outcome, ui::Out};

/// A longer key gets a line to itself, so that it does not push every value to the right.
const MAX_KEY_WIDTH: usize = 24;
/// A list of words stays on one line up to this width.
const MAX_LIST_WIDTH: usize = 72;
/// The lines that are shown of a value that is written for a build system.
const MAX_BUILD_LINES: usize = 10;

pub(crate) fn print(out: &mut Out, fields: &Map<String, Value>) -> Outcome {
    lines(fields).iter().try_for_each(|line| out.line(line))
}

/// Gives the relations among `fields` the spelling of their ecosystem.
pub(crate) fn respell_relations(fields: &mut Map<String, Value>, package: &Metadata) {
    for kind in RelationKind::ALL {
        if let Some(value) = fields.get_mut(kind.key()) {
            *value = package.relations(kind).iter().map(|relation| package.shown_relation(relation)).collect();
        }
    }
    if let Some(value) = fields.get_mut("Test-Depends") {
        *value = package.test_relations().iter().map(|relation| package.shown_relation(relation)).collect();
    }
}

/// Puts each dependency's clauses beside it, in place of `Conditions`.
pub(crate) fn mark_conditions(fields: &mut Map<String, Value>, package: &Metadata) {
    if fields.shift_remove("Conditions").is_none() {
        return;
    }
    for kind in [RelationKind::Depends, RelationKind::BuildDepends] {
        let Some(value) = fields.get_mut(kind.key()) else { continue };
        let items = package.relations(kind).iter().zip(package.remarks(kind));
        *value = items.map(|(item, remark)| remark.map_or(item.to_string(), |it| format!("{item}  ({it})"))).collect();
    }
}

/// Cuts a build2 package's buildfiles and rules for build bots, which run to hundreds of lines, to their start.
pub(crate) fn shorten_build_values(fields: &mut Map<String, Value>) {
    for (key, value) in fields.iter_mut().filter(|(key, _)| *key == "Build-Rules" || key.ends_with("-Build")) {
        let text = text(key, value);
        let lines: Vec<_> = text.lines().collect();
        if let Some((start, rest @ [_, _, ..])) = lines.split_at_checked(MAX_BUILD_LINES) {
            *value = format!("{}\n({} more lines; `--json` has them)", start.join("\n"), rest.len()).into();
        }
    }
}

fn lines(fields: &Map<String, Value>) -> Vec<String> {
    let widths = fields.keys().map(|key| measure_text_width(key));
    let width = widths.filter(|&width| width <= MAX_KEY_WIDTH).max().unwrap_or(0) + ": ".len();
    let mut lines = Vec::new();
    for (key, value) in fields {
        let mut label = format!("{key}:");
        if measure_text_width(key) > MAX_KEY_WIDTH {
            lines.push(std::mem::take(&mut label));
        }
        for line in text(key, value).trim_end().split('\n') {
            let start = pad_str(&label, width, Alignment::Left, None);
            lines.push(format!("{start}{line}").trim_end().to_owned());
            label.clear();
        }
    }
    lines
}

pub(crate) fn text(key: &str, value: &Value) -> String {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let items: Vec<_> = match value {
        Value::Array(items) => items.iter().map(plain).collect(),
        Value::Object(entries) => entries.iter().map(|(key, value)| format!("{key}: {}", plain(value))).collect(),
        _ => return plain(value),
    };
    let joined = items.join(", ");
    let fits_one_line = !RelationKind::ALL.iter().any(|kind| kind.key() == key)
        && !items.iter().any(|item| item.contains([',', ' ', '\n']))
        && measure_text_width(&joined) <= MAX_LIST_WIDTH;
    if fits_one_line { joined } else { items.join("\n") }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn values_line_up_whatever_their_shape() {
        let fields = json!({
            "Tags": ["a", "b"],
            "Depends": ["a", "b"],
            "Notes": "one\n\ntwo\n",
            "Links": {"home": "here", "more": ["x"]},
            "A-Key-That-Is-Much-Too-Long": "text",
            "Size": 12,
        });
        insta::assert_snapshot!(super::lines(fields.as_object().unwrap()).join("\n"), @r#"
        Tags:    a, b
        Depends: a
                 b
        Notes:   one

                 two
        Links:   home: here
                 more: ["x"]
        A-Key-That-Is-Much-Too-Long:
                 text
        Size:    12
        "#);
    }
}
