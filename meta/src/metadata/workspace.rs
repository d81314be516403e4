//! `Locations` and `Workspace`: where a package's dependencies are, and how it is laid out in a workspace.

use super::{Metadata, keys};
use crate::{
    MetaError, RelativePath,
    node::{Content, Entry, Node},
    parse::quote,
    problem::Fault,
};

const KEYS: [&str; 10] =
    ["Result", "Root", "Files", "Message", "Redirect", "Clean", "Parameters", "Hooks", "Exports", "Glue"];

/// What a package says under `Locations` and `Workspace`. No path but `root` can climb.
///
/// In `locations`, `result` and `redirect`, `{NAME}` stands for one of the `parameters`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// Each label, and its location as written.
    pub locations: Vec<(String, String)>,
    /// The folder that dependents see, from the root; `.` is the root.
    pub result: Option<String>,
    /// The folder that holds all of the package's files, from the one that holds `_jib`.
    pub root: Option<String>,
    /// Patterns for the files to fetch. None means all.
    pub files: Vec<String>,
    /// What to tell the user at the end.
    pub message: Option<String>,
    /// The location of a package to use in place of this one.
    pub redirect: Option<String>,
    /// The script that undoes a build.
    pub clean: Option<String>,
    /// In the order in which values without a name are given.
    pub parameters: Vec<Parameter>,
    /// The script to run when the content is new.
    pub install_hook: Option<String>,
    /// The script to run on every `get`.
    pub load_hook: Option<String>,
    /// Patterns for the files that dependents' CMake loads.
    pub exports: Vec<String>,
    /// Each file to write, and its template.
    pub glue: Vec<(RelativePath, RelativePath)>,
}

/// Something that a location can set to choose a variant.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Parameter {
    /// What a location calls it.
    pub name: String,
    /// Another name for it.
    pub alias: Option<String>,
    /// What it may be. None means anything.
    pub values: Vec<String>,
    /// What it is if it is not given.
    pub default: Option<String>,
    /// Whether it may be left without a value.
    pub is_optional: bool,
}

impl Metadata {
    /// `Locations` and `Workspace`. Only a record, which is not checked when it is read, can fail. `origin` names it.
    pub fn layout(&self, origin: &str) -> Result<Layout, MetaError> {
        let [locations, workspace] = [keys::LOCATIONS, keys::WORKSPACE].map(|key| self.get(key).cloned().map(Node::of));
        read(locations.as_ref(), workspace.as_ref()).map_err(|fault| fault.error(origin))
    }
}

pub(super) fn read(locations: Option<&Node>, workspace: Option<&Node>) -> Result<Layout, Fault> {
    let mut layout = Layout::default();
    if let Some(node) = workspace {
        read_workspace(node, &mut layout).map_err(|fault| fault.under(keys::WORKSPACE))?;
    }
    if let Some(node) = locations {
        read_locations(node, &mut layout).map_err(|fault| fault.under(keys::LOCATIONS))?;
    }
    Ok(layout)
}

fn read_locations(node: &Node, layout: &mut Layout) -> Result<(), Fault> {
    let mut variables = std::collections::HashMap::new();
    for entry in entries(node, "a mapping of labels to locations")? {
        let label = word(entry, "-_.+")?;
        let variable = label.to_ascii_uppercase().replace(['-', '.', '+'], "_");
        if let Some(other) = variables.insert(variable, label.clone()) {
            return Err(Fault::new(entry.line, format_args!("`{other}` and `{label}` would name the same variable")));
        }
        let location = with_parameters(&entry.value, layout).map_err(|fault| fault.under(&label))?;
        layout.locations.push((label, location));
    }
    Ok(())
}

fn read_workspace(node: &Node, layout: &mut Layout) -> Result<(), Fault> {
    let mut given = known(node, &KEYS)?;
    given.sort_by_key(|(key, _)| *key != "Parameters");
    given.into_iter().try_for_each(|(key, node)| read_key(key, node, layout).map_err(|fault| fault.under(key)))
}

fn read_key(key: &str, node: &Node, layout: &mut Layout) -> Result<(), Fault> {
    match key {
        "Result" => {
            let result = with_parameters(node, layout)?;
            let is_root = matches!(result.as_str(), "." | "./");
            layout.result = Some(if is_root { ".".into() } else { inside(&result, node)?.to_string() });
        }
        "Root" => {
            let root = text(node)?;
            for part in root.trim_end_matches('/').split('/').filter(|part| !matches!(*part, "." | "..")) {
                inside(part, node).map_err(|_| Fault::new(node.line, "it must be a relative path, such as `..`"))?;
            }
            layout.root = Some(root);
        }
        "Files" => layout.files = patterns(node)?,
        "Exports" => layout.exports = patterns(node)?,
        "Message" => layout.message = Some(text(node)?),
        "Redirect" => layout.redirect = Some(with_parameters(node, layout)?),
        "Clean" => layout.clean = Some(text(node)?),
        "Hooks" => {
            for (hook, node) in known(node, &["install", "load"])? {
                let slot = if hook == "install" { &mut layout.install_hook } else { &mut layout.load_hook };
                *slot = Some(text(node).map_err(|fault| fault.under(hook))?);
            }
        }
        "Glue" => {
            for Entry { key, value, .. } in entries(node, "a mapping of files to their templates")? {
                layout.glue.push((inside(key, value)?, inside(&text(value)?, value)?));
            }
        }
        _ => {
            for entry in entries(node, "a mapping of parameters")? {
                let name = word(entry, "-_")?;
                layout.parameters.push(parameter(&name, &entry.value).map_err(|fault| fault.under(&name))?);
            }
        }
    }
    Ok(())
}

fn parameter(name: &str, node: &Node) -> Result<Parameter, Fault> {
    let mut parameter = Parameter { name: name.to_owned(), ..Parameter::default() };
    if let Content::List(_) = node.content {
        return Ok(Parameter { values: texts(node)?, ..parameter });
    }
    for (key, node) in known(node, &["values", "default", "optional", "alias"])? {
        match key {
            "values" => parameter.values = texts(node)?,
            "default" => parameter.default = Some(text(node)?),
            "alias" => parameter.alias = Some(text(node)?),
            _ => {
                let value = text(node)?.to_ascii_lowercase().parse();
                parameter.is_optional = value.map_err(|_| node.is_not("`true` or `false`").under(key))?;
            }
        }
    }
    match &parameter.default {
        Some(default) if !parameter.values.is_empty() && !parameter.values.contains(default) => Err(Fault::new(
            node.line,
            format_args!("the default {} is not one of {}", quote(default), parameter.values.join(", ")),
        )),
        _ => Ok(parameter),
    }
}

/// A text in which each `{NAME}` is a parameter.
fn with_parameters(node: &Node, layout: &Layout) -> Result<String, Fault> {
    let text = text(node)?;
    let mut names = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    match names.find(|name| layout.parameters.iter().all(|parameter| parameter.name != *name)) {
        Some(name) => Err(Fault::new(node.line, format_args!("`{{{name}}}` is not one of the `Parameters`"))),
        None => Ok(text),
    }
}

fn inside(path: &str, node: &Node) -> Result<RelativePath, Fault> {
    let path = RelativePath::new(path.trim_start_matches("./").trim_end_matches('/'));
    let path = path.map_err(|cause| Fault::new(node.line, cause))?;
    let is_reserved = |part: &&str| [".jib", ".git", ".hg", ".svn"].iter().any(|own| own.eq_ignore_ascii_case(part));
    if let Some(part) = path.as_str().split('/').find(is_reserved) {
        return Err(Fault::new(node.line, format_args!("`{part}` is not a package's to use")));
    }
    Ok(path)
}

fn patterns(node: &Node) -> Result<Vec<String>, Fault> {
    texts(node)?.iter().map(|pattern| Ok(inside(pattern, node)?.to_string())).collect()
}

fn word(entry: &Entry, marks: &str) -> Result<String, Fault> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || marks.contains(c);
    if entry.key.len() <= 100 && entry.key.starts_with(char::is_alphanumeric) && entry.key.chars().all(is_plain) {
        return Ok(entry.key.to_string());
    }
    let cause = format_args!("{} is not up to 100 ASCII letters and digits, joined by `{marks}`", quote(&entry.key));
    Err(Fault::new(entry.line, cause))
}

fn text(node: &Node) -> Result<String, Fault> {
    node.text().filter(|text| !text.is_empty()).map(str::to_owned).ok_or_else(|| node.is_not("text"))
}

fn texts(node: &Node) -> Result<Vec<String>, Fault> {
    match &node.content {
        Content::List(items) => items.iter().map(text).collect(),
        _ => Ok(vec![text(node)?]),
    }
}

fn entries<'n, 'a>(node: &'n Node<'a>, wanted: &str) -> Result<&'n [Entry<'a>], Fault> {
    match &node.content {
        Content::Map(entries) => Ok(entries),
        _ if node.is_blank() => Ok(&[]),
        _ => Err(node.is_not(wanted)),
    }
}

/// The entries of a mapping that have a value, each under its spelling in `keys`.
fn known<'n, 'a>(node: &'n Node<'a>, keys: &[&'static str]) -> Result<Vec<(&'static str, &'n Node<'a>)>, Fault> {
    let mut found: Vec<(&str, &Node)> = Vec::new();
    for Entry { line, key, value } in entries(node, "a mapping")? {
        let key = keys.iter().find(|known| known.eq_ignore_ascii_case(key)).ok_or_else(|| {
            Fault::new(*line, format_args!("unknown key {}; there are {}", quote(key), keys.join(", ")))
        })?;
        if found.iter().any(|(other, _)| other == key) {
            return Err(Fault::new(*line, format_args!("`{key}` is given twice (letter case is ignored)")));
        }
        found.push((key, value));
    }
    found.retain(|(_, value)| !value.is_blank());
    Ok(found)
}
