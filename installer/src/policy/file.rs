//! Reads a policy file.

use std::{
    collections::HashSet,
    fs::File,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use jibyard_meta::{Dependency, MAX_YAML_BYTES, PackageName, Version, YamlLines, read_at_most, read_yaml_with_lines};
use serde_json::Value;

use super::{
    Policy,
    rule::{Action, Rule, Selector},
};
use crate::{MachineError, probes::ProbeCommand};

const FORMAT: u64 = 1;

/// One policy file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Layer {
    /// Rules, and commands for probes.
    Settings(PathBuf),
    /// Rules only: it may have come from someone else, so it cannot name a command.
    Rules(PathBuf),
}

#[derive(Debug, Default)]
pub(crate) struct PolicyFile {
    pub(crate) rules: Vec<Rule>,
    pub(crate) commands: Vec<ProbeCommand>,
    /// What the system is said to have.
    pub(crate) provided: Vec<(PackageName, Version)>,
}

impl PolicyFile {
    pub(crate) fn load(layer: &Layer) -> Result<Self, MachineError> {
        let (Layer::Settings(path) | Layer::Rules(path)) = layer;
        match File::open(path).and_then(|file| read_at_most(file, MAX_YAML_BYTES)) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(Self::default()),
            Err(source) => Err(MachineError::Unreadable { path: path.clone(), source }),
            Ok(bytes) => match (Self::parse(&bytes, path)?, layer) {
                (file, Layer::Rules(_)) if !file.commands.is_empty() => Err(MachineError::invalid(
                    &file.commands[0].place,
                    "a prefix's policy cannot name commands\nhint: move `probes` to your own policy file",
                )),
                (file, _) => Ok(file),
            },
        }
    }

    fn parse(bytes: &[u8], path: &Path) -> Result<Self, MachineError> {
        let origin = path.to_string_lossy();
        let place = |lines: &YamlLines| format!("{origin}:{}", lines.line);
        let (lines, document) = read_yaml_with_lines(bytes, &origin)?;
        let mut sections: Vec<_> = entries(&document, &lines)
            .ok_or_else(|| MachineError::invalid(&place(&lines), "expected keys such as `prefer:` and `pin:`"))?
            .into_iter()
            .map(|(key, value, lines)| (key.trim().to_ascii_lowercase(), value, lines))
            .collect();
        // The format comes first, since a newer one may have other keys.
        sections.sort_by_key(|(key, ..)| key != "format");
        let (mut file, mut seen) = (Self::default(), HashSet::new());
        for (key, value, lines) in sections {
            let invalid = |cause: &str| MachineError::invalid(&place(lines), cause);
            if !seen.insert(key.clone()) {
                return Err(invalid(&format!("`{key}` is given twice (letter case is ignored)")));
            }
            if key == "format" {
                check_format(value).map_err(|cause| invalid(&cause))?;
            } else if let Some(action) = Action::ALL.into_iter().find(|action| action.key() == key) {
                for (item, lines) in items(value, lines) {
                    let place = place(lines);
                    let selector =
                        Selector::read(item, action).map_err(|cause| MachineError::invalid(&place, cause))?;
                    file.rules.push(Rule { action, selector, place });
                }
            } else if key == "probes" || key == "provided" {
                for (name, value, lines) in
                    entries(value, lines).ok_or_else(|| invalid("expected `name: value` lines"))?
                {
                    let place = place(lines);
                    let added = match key.as_str() {
                        "probes" => ProbeCommand::read(name, value, path, &place).map(|it| file.commands.push(it)),
                        _ => provided(name, value).map(|it| file.provided.push(it)),
                    };
                    added.map_err(|cause| MachineError::invalid(&place, cause))?;
                }
            } else {
                let keys = "format, prefer, pin, forbid, allow, probes and provided";
                return Err(invalid(&format!("unknown key `{key}`\nhint: the keys are {keys}")));
            }
        }
        Ok(file)
    }
}

/// Checks a policy that an archive publishes. It speaks for no one machine, so it can hold rules only.
pub fn check_published_policy(text: &str, origin: &str) -> Result<(), MachineError> {
    let file = PolicyFile::parse(text.as_bytes(), Path::new(origin))?;
    if !file.commands.is_empty() || !file.provided.is_empty() {
        let cause = "a published policy cannot have `probes` or `provided`\nhint: those belong in each machine's own";
        return Err(MachineError::invalid(origin, cause));
    }
    Policy::default().push(file.rules)
}

fn entries<'a>(value: &'a Value, lines: &'a YamlLines) -> Option<Vec<(&'a str, &'a Value, &'a YamlLines)>> {
    match value {
        Value::Null => Some(Vec::new()),
        Value::Object(map) => Some(map.iter().zip(&lines.inner).map(|((key, it), at)| (&**key, it, at)).collect()),
        _ => None,
    }
}

/// A single item needs no list.
fn items<'a>(value: &'a Value, lines: &'a YamlLines) -> Vec<(&'a Value, &'a YamlLines)> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().zip(&lines.inner).collect(),
        _ => vec![(value, lines)],
    }
}

fn check_format(value: &Value) -> Result<(), String> {
    match value.as_str().and_then(|text| text.trim().parse::<u64>().ok()) {
        Some(FORMAT) => Ok(()),
        Some(newer) if newer > FORMAT => {
            Err(format!("the policy has format {newer}, and this jib reads format {FORMAT}\nhint: upgrade jib"))
        }
        _ => Err(format!("`format` must be {FORMAT}")),
    }
}

fn provided(name: &str, version: &Value) -> Result<(PackageName, Version), String> {
    let dependency = name.parse::<Dependency>().map_err(|cause| cause.to_string())?;
    let version = version.as_str().filter(|_| dependency.constraint.is_none());
    let version = version.ok_or("expected a name and its version, such as `bin-perl: 5.36`")?;
    Ok((dependency.name, version.trim().parse::<Version>().map_err(|cause| cause.to_string())?))
}
