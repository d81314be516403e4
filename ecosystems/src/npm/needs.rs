//! What a package depends on.

use std::collections::HashSet;

use jibyard_text::quote;
use serde_json::{Map, Value};

use super::{Details, Npm, is_safe_in_address, range::Range, served};
use crate::{Ecosystem, Need, Role, Source, Unreadable};

/// These lead into the workspace that a package was made in. pnpm and Yarn replace them as they pack.
const WORKSPACE_PROTOCOLS: [&str; 2] = ["workspace:", "catalog:"];

/// An entry in a table of dependencies.
pub struct Dependency {
    /// The name that the package's code knows it by.
    pub name: String,
    /// A range, a tag, an alias or an address, as it was written.
    pub spec: String,
    /// What it is for.
    pub role: Role,
    is_peer: bool,
}

/// The dependencies of a package with these details, apart from those that its tarball holds.
pub fn dependencies(details: &crate::Details) -> Result<Vec<Dependency>, Unreadable> {
    let details: Details = details.read(super::MANIFEST)?;
    Ok(declared(&details.manifest))
}

pub(super) fn declared(manifest: &Map<String, Value>) -> Vec<Dependency> {
    let bundled: HashSet<String> = served::bundled(manifest).into_iter().collect();
    let optional = served::table(manifest, "optionalDependencies");
    let peer_notes = manifest.get("peerDependenciesMeta").unwrap_or(&Value::Null);

    let mut dependencies = Vec::new();
    for table in ["dependencies", "peerDependencies", "optionalDependencies"] {
        let is_peer = table == "peerDependencies";
        for (name, spec) in served::table(manifest, table) {
            let role = match table {
                _ if bundled.contains(&name) => continue,
                "optionalDependencies" => Role::Optional,
                // An optional dependency overrides any other of its name.
                _ if optional.contains_key(&name) => continue,
                _ if is_peer && peer_notes[&name]["optional"] == true => Role::Suggested,
                _ => Role::Run,
            };
            let spec = spec.as_str().unwrap_or_default().to_owned();
            dependencies.push(Dependency { name, spec, role, is_peer });
        }
    }
    dependencies
}

/// npm installs peers too, but a plain dependency overrides a peer of its name.
pub(super) fn required(manifest: &Map<String, Value>) -> Vec<Need> {
    let plain = served::table(manifest, "dependencies");
    let mut dependencies = declared(manifest);
    dependencies.retain(|it| it.role.is_required() && !(it.is_peer && plain.contains_key(&it.name)));
    dependencies.iter().map(Dependency::need).collect()
}

impl Dependency {
    pub(super) fn need(&self) -> Need {
        let (name, wanted) = self.target();
        let written = if wanted.is_empty() { name.to_owned() } else { format!("{name}@{wanted}") };
        let (range, source) = match is_address(wanted) {
            true => (String::new(), Source::Elsewhere(wanted.to_owned())),
            false => (wanted.to_owned(), Source::Registry),
        };

        let mut conditions = Vec::new();
        if self.is_peer {
            conditions.push("as a peer".to_owned());
        }
        if name != self.name {
            conditions.push(format!("under the alias {}", self.name));
        }
        let condition = (!conditions.is_empty()).then(|| conditions.join(", "));
        Need { name: name.to_owned(), range, extras: Vec::new(), role: self.role, condition, source, written }
    }

    /// Why no client can get it from a registry, if none can.
    pub(super) fn fault(&self) -> Option<String> {
        let (name, wanted) = self.target();
        let cause = if is_of_workspace(wanted) {
            format!("{} leads into a workspace\nhint: make the file with `pnpm pack` or `yarn pack`", quote(wanted))
        } else if is_address(wanted) {
            return None;
        } else if Range::parse(wanted).is_none() && !is_safe_in_address(wanted) {
            format!("{} is neither a range nor a tag", quote(wanted))
        } else {
            Npm.normal_name(name).err()?
        };
        Some(format!("npm cannot install the dependency {}: {cause}", quote(&self.name)))
    }

    /// The real name, and what is wanted of it. An alias is `npm:NAME` or `npm:NAME@RANGE`.
    fn target(&self) -> (&str, &str) {
        let spec = self.spec.trim();
        match spec.split_at_checked("npm:".len()) {
            Some((protocol, aliased)) if protocol.eq_ignore_ascii_case("npm:") => served::split_spec(aliased),
            _ => (&self.name, spec),
        }
    }
}

fn is_of_workspace(wanted: &str) -> bool {
    WORKSPACE_PROTOCOLS.iter().any(|protocol| wanted.starts_with(protocol))
}

/// Whether it names a Git repository, a URL or a path.
fn is_address(wanted: &str) -> bool {
    let is_file = wanted.starts_with('.') || [".tgz", ".tar.gz", ".tar"].iter().any(|ending| wanted.ends_with(ending));
    (is_file || wanted.contains([':', '/'])) && !is_of_workspace(wanted)
}
