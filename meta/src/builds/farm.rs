//! The file that lists a build farm's configurations: build2's `buildtab`, or a YAML list.

use std::collections::{BTreeMap, BTreeSet};

use super::{Configuration, classes::class_name};
use crate::{
    MAX_YAML_BYTES, MetaError, decode_text,
    node::{Content, Node},
    parse::{quote, stray_character},
    problem::{Fault, Line},
    yaml,
};

const MAX_NAME_BYTES: usize = 255;
const MAX_BASES: usize = 100;
const LINE_FORM: &str = "a line is `MACHINE-PATTERN NAME TARGET \"CLASS...\"`, and any arguments after that";

/// One configuration as it is written. A class may be `CLASS:BASE`.
struct Row {
    line: Line,
    name: String,
    target: String,
    classes: String,
}

/// Reads the configurations of a build farm, in either form. `origin` names the file in messages.
pub fn read_configurations(bytes: &[u8], origin: &str) -> Result<Vec<Configuration>, MetaError> {
    read_rows(bytes).and_then(|rows| configurations(&rows)).map_err(|fault| fault.error(origin))
}

fn read_rows(bytes: &[u8]) -> Result<Vec<Row>, Fault> {
    if bytes.len() as u64 > MAX_YAML_BYTES {
        return Err(Fault::new(None, "the file is larger than 1 MiB"));
    }
    let text = decode_text(bytes).map_err(|cause| Fault::new(None, cause))?;
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
    let first_word = lines.clone().find_map(|(line, _)| line.split_whitespace().next()).unwrap_or_default();
    if first_word.starts_with(['-', '[', '{', '%']) || first_word.ends_with(':') {
        yaml::read(bytes, |root| match &root.content {
            Content::List(items) => items.iter().map(yaml_row).collect(),
            _ => Err(Fault::new(root.line, "expected a list of configurations\nhint: start each with `- name:`")),
        })
    } else {
        lines.map(|(line, number)| buildtab_row(line, Some(number))).collect()
    }
}

fn buildtab_row(mut rest: &str, line: Line) -> Result<Row, Fault> {
    let mut field = |what: &str| match next_field(&mut rest) {
        Ok(Some(field)) => Ok(field),
        Ok(None) => Err(Fault::new(line, format_args!("there is no {what}\nhint: {LINE_FORM}"))),
        Err(cause) => Err(Fault::new(line, cause)),
    };
    field("machine pattern")?;
    let (name, target, classes) = (field("name")?, field("target")?, field("list of classes")?);
    // An argument is an option, a variable or a `~regex`, so a bare word is a class that was left outside the quotes.
    if let Ok(word) = field("argument")
        && word.split(':').all(|part| class_name(part).is_ok())
    {
        let cause = format!("{} stands after the classes\nhint: put all classes in one pair of quotes", quote(&word));
        return Err(Fault::new(line, cause));
    }
    let target = target.split_once('/').map_or(target.as_str(), |(target, _environment)| target).to_owned();
    Ok(Row { line, name, target, classes })
}

/// Takes a field off `rest`. Quotes of either kind keep white space in it, and a backslash is plain text.
fn next_field(rest: &mut &str) -> Result<Option<String>, &'static str> {
    let mut chars = rest.trim_start().chars();
    if chars.as_str().is_empty() {
        return Ok(None);
    }
    let (mut field, mut open) = (String::new(), None);
    for c in chars.by_ref() {
        match (c, open) {
            ('"' | '\'', None) => open = Some(c),
            (_, None) if c.is_whitespace() => break,
            _ if open == Some(c) => open = None,
            _ => field.push(c),
        }
    }
    *rest = chars.as_str();
    if open.is_some() { Err("a quote is never closed") } else { Ok(Some(field)) }
}

fn yaml_row(node: &Node) -> Result<Row, Fault> {
    const KEYS: [&str; 3] = ["name", "target", "classes"];
    let Content::Map(entries) = &node.content else { return Err(node.is_not("`name`, `target` and `classes`")) };
    if let Some(entry) = entries.iter().find(|entry| !KEYS.iter().any(|key| entry.key.eq_ignore_ascii_case(key))) {
        let cause = format!("unknown key {}\nhint: the keys are `name`, `target` and `classes`", quote(&entry.key));
        return Err(Fault::new(entry.line, cause));
    }
    let value = |key: &str| {
        let entry = entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key));
        entry.map(|entry| &entry.value).ok_or_else(|| Fault::new(node.line, format_args!("`{key}` is missing")))
    };
    let text = |node: &Node, key| node.text().map(str::to_owned).ok_or_else(|| node.is_not("text").under(key));
    let (name, target) = (text(value("name")?, "name")?, text(value("target")?, "target")?);
    let classes = match value("classes")? {
        Node { content: Content::List(items), .. } => {
            items.iter().map(|item| text(item, "classes")).collect::<Result<Vec<_>, _>>()?.join(" ")
        }
        node => text(node, "classes")?,
    };
    Ok(Row { line: node.line, name, target, classes })
}

fn configurations(rows: &[Row]) -> Result<Vec<Configuration>, Fault> {
    if rows.is_empty() {
        return Err(Fault::new(None, format_args!("the file lists no configuration\nhint: {LINE_FORM}")));
    }
    let (mut bases, mut seen, mut lists) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
    for row in rows {
        let fault = |cause| Fault::new(row.line, cause);
        check_name("name", &row.name).and_then(|()| check_name("target", &row.target)).map_err(fault)?;
        if !seen.insert((&row.name, &row.target)) {
            return Err(fault(format!("{} is listed twice for {}", quote(&row.name), quote(&row.target))));
        }
        let classes = row.classes.split_whitespace().map(|word| declare(word, &mut bases));
        lists.push(classes.collect::<Result<Vec<_>, _>>().map_err(fault)?);
    }
    let names_all = lists.iter().flatten().any(|class| *class == "all") || bases.values().any(|base| base == "all");
    let configuration = |(row, mut classes): (&Row, Vec<&str>)| {
        classes.iter().try_for_each(|class| check_bases(class, &bases)).map_err(|cause| Fault::new(row.line, cause))?;
        classes.extend((!names_all).then_some("all"));
        Ok(Configuration::new(&row.name, &row.target, &classes, &bases))
    };
    rows.iter().zip(lists).map(configuration).collect()
}

fn check_name(what: &str, name: &str) -> Result<(), String> {
    match stray_character(name, b"_+-.") {
        Some(stray) => Err(format!("the {what} {} holds {stray}", quote(name))),
        None if name.is_empty() => Err(format!("the {what} is empty")),
        None if name.len() > MAX_NAME_BYTES => Err(format!("the {what} is longer than {MAX_NAME_BYTES} characters")),
        None => Ok(()),
    }
}

/// The class in `CLASS[:BASE]`. The base goes into `bases`.
fn declare<'a>(word: &'a str, bases: &mut BTreeMap<String, String>) -> Result<&'a str, String> {
    for name in word.splitn(2, ':') {
        check_name("class", name)?;
        if class_name(name)? == "none" {
            return Err("no configuration can be in the class `none`".into());
        }
    }
    let Some((class, base)) = word.split_once(':') else { return Ok(word) };
    match bases.insert(class.into(), base.into()) {
        Some(other) if other != base => Err(format!("the class `{class}` has two bases, `{other}` and `{base}`")),
        _ => Ok(class),
    }
}

fn check_bases(class: &str, bases: &BTreeMap<String, String>) -> Result<(), String> {
    let chain = || std::iter::successors(bases.get(class), |base| bases.get(*base));
    match chain().nth(MAX_BASES) {
        None => Ok(()),
        Some(last) if chain().take(MAX_BASES).any(|base| base == last) => {
            Err(format!("the bases of the class `{class}` form a cycle"))
        }
        Some(_) => Err(format!("the class `{class}` has a chain of more than {MAX_BASES} bases")),
    }
}
