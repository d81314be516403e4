//! Reading `package.json`, in a source folder or in a tarball.

use base64::{Engine, engine::general_purpose::STANDARD};
use jibyard_text::{MetaError, quote};
use serde_json::Value;

use super::{
    Dependency, Details, MANIFEST, Npm, needs,
    served::{self, texts},
    version::{self, MAX_LENGTH, MAX_NUMBER},
};
use crate::{Claim, Container, Description, Files, Outside, Person, Reader, semantic};

const REPACK: &str = "hint: make the file with `npm pack`";
/// The hosts that `repository` may name in short, as in `gitlab:acme/tool`.
const GIT_HOSTS: [(&str, &str); 3] =
    [("github:", "github.com"), ("gitlab:", "gitlab.com"), ("bitbucket:", "bitbucket.org")];

impl Reader for Npm {
    fn describes_package(&self, _: &str, text: &str) -> bool {
        let Ok(package @ Value::Object(_)) = serde_json::from_str(text) else { return true };
        let is_scaffold = !package["workspaces"].is_null() || package["version"].is_null();
        !(package["name"].is_null() || package["private"] == true && is_scaffold)
    }

    fn read_manifest(&self, files: &dyn Files, _: &str) -> Result<Description, MetaError> {
        let package = load(files)?;
        let details = Details { manifest: served::manifest(&package, &[]), ..Details::default() };
        Ok(describe(&package, &details))
    }

    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        if matches!(files.read(MANIFEST), Ok(None)) {
            return None;
        }
        let package = load(files).unwrap_or_default();
        let own_name = stated(&package, "name").ok().zip(stated(&package, "version").ok());
        let own_name = own_name.map(|(name, version)| file_name(name, &cleaned(version)));

        if own_name.as_deref() == Some(outside.file_name) {
            return Some(Claim::Name);
        }
        if outside.top == Some("package") {
            return Some(Claim::Packer);
        }
        // Releases of other ecosystems carry a `package.json` for their assets, so by itself it says little.
        let has_our_ending = outside.file_name.to_ascii_lowercase().ends_with(".tgz");
        let is_installable = own_name.is_some() && can_unpack(outside.container);
        (has_our_ending || is_installable).then_some(Claim::Manifest)
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
        let refuse = |cause: String| files.error(MANIFEST, None, cause);
        check_layout(outside).map_err(refuse)?;
        let package = load(files)?;
        let details = Details {
            manifest: served::manifest(&package, &files.paths()),
            integrity: format!("sha512-{}", STANDARD.encode(outside.sha512)),
            shasum: Some(semantic::hex(outside.sha1)),
            tag: package["publishConfig"]["tag"].as_str().map(str::to_owned),
        };

        let mut description = describe(&package, &details);
        let name = description.name.clone().map_err(refuse)?;
        let version = description.version.clone().map_err(refuse)?;
        check_limits(&version).map_err(refuse)?;
        description.file_name = Some(file_name(&name, &version));

        let warnings = &mut description.warnings;
        warnings.extend(semantic::misnamed(outside.file_name, &version, version::parse));
        warnings.extend(stray_members(outside));
        warnings.extend(needs::declared(&details.manifest).iter().filter_map(Dependency::fault));
        Ok(description)
    }
}

fn can_unpack(container: Container) -> bool {
    matches!(container, Container::Gzip | Container::Tar)
}

/// Clients drop the first folder of every path, whatever it is called.
fn check_layout(outside: &Outside<'_>) -> Result<(), String> {
    if !can_unpack(outside.container) {
        return Err(format!("npm cannot unpack a `{}` file\n{REPACK}", outside.container.ending()));
    }

    // To a client, a leading `./` is that first folder.
    let fault = match (outside.top, outside.first_member.starts_with("./")) {
        (Some(""), false) => Some("it is in no top folder such as `package/`"),
        (Some(top), true) if !top.is_empty() => Some("its paths have `./` before the top folder"),
        _ => None,
    };
    if let Some(fault) = fault {
        return Err(format!("{fault}, so npm would not install its files\n{REPACK}"));
    }

    let is_manifest = |path: &&String| path.split_once('/').is_some_and(|(_, below)| below == MANIFEST);
    match outside.beside.iter().find(is_manifest) {
        Some(other) => Err(format!("npm would unpack {} to the same place\n{REPACK}", quote(other))),
        None => Ok(()),
    }
}

fn stray_members(outside: &Outside<'_>) -> Option<String> {
    let first = quote(outside.beside.first()?);
    let members = match outside.beside.len() {
        1 => format!("{first} lies"),
        count => format!("{first} and {} more lie", count - 1),
    };
    Some(format!("{members} outside the top folder, which npm takes, but on which Yarn 1 can fail\n{REPACK}"))
}

fn check_limits(version: &str) -> Result<(), String> {
    if semver::Version::parse(version).is_ok() && version::parse(version).is_none() {
        let limits = format!("at most {MAX_LENGTH} characters, and numbers up to {MAX_NUMBER}");
        return Err(format!("npm cannot read the version {}: it takes {limits}", quote(version)));
    }
    Ok(())
}

/// The name that `npm pack` gives the tarball.
fn file_name(name: &str, version: &str) -> String {
    let stem = name.trim_start_matches('@').replace(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c), "-");
    semantic::file_name(stem.trim_start_matches('.'), version, ".tgz")
}

/// A version as npm publishes it. What is no version stays as it is, to be refused by name.
fn cleaned(written: &str) -> String {
    let bare = bare(written);
    version::parse(bare).map_or_else(|| bare.to_owned(), |version| version.to_string())
}

fn bare(version: &str) -> &str {
    semantic::without_build(version.trim_start_matches(['=', 'v']))
}

fn load(files: &dyn Files) -> Result<Value, MetaError> {
    let text = files.text(MANIFEST)?.ok_or_else(|| files.error(MANIFEST, None, "there is no such file"))?;
    match serde_json::from_str(&text) {
        Ok(package @ Value::Object(_)) => Ok(package),
        Ok(_) => Err(files.error(MANIFEST, None, "it must hold a JSON object")),
        Err(cause) => Err(files.error(MANIFEST, Some(cause.line()), format_args!("this is not JSON: {cause}"))),
    }
}

fn stated<'a>(package: &'a Value, key: &str) -> Result<&'a str, String> {
    match &package[key] {
        Value::String(text) => Ok(text.trim()),
        Value::Null => Err(format!("it has no `{key}`")),
        _ => Err(format!("its `{key}` must be text, in quotes")),
    }
}

fn describe(package: &Value, details: &Details) -> Description {
    let name = stated(package, "name").map(str::to_owned);
    let written = stated(package, "version");
    let mut description = Description::new(MANIFEST, name, written.clone().map(cleaned));

    let authors: Vec<Person> = served::items(&package["author"]).iter().filter_map(person).collect();
    let repository = texts(&package["repository"], "url").first().map(|address| web_address(address.trim()));
    description.set("Description", package["description"].as_str());
    description.set_people("Author", &authors);
    description.set("License", [texts(&package["license"], "type"), texts(&package["licenses"], "type")].concat());
    description.set("Url", texts(&package["homepage"], "url"));
    description.set("Tags", texts(&package["keywords"], "name"));
    description.set_links(repository.as_deref(), None);

    if package["private"] == true {
        description.warnings.push("it is marked `private`, so npm itself would not publish it".into());
    }
    if let Some(written) = written.ok().filter(|written| cleaned(written) != bare(written)) {
        let warning =
            format!("the version {} is read as {}, as npm reads it", quote(written), quote(&cleaned(written)));
        description.warnings.push(warning);
    }
    description.warnings.extend(served::dropped_entries(package));

    description.needs = needs::declared(&details.manifest).iter().map(Dependency::need).collect();
    description.details = crate::Details::of(details);
    description
}

fn person(value: &Value) -> Option<Person> {
    if let Some(text) = value.as_str() {
        return Person::parse(text);
    }
    // Some put their address into the name as well.
    let named = value["name"].as_str().and_then(Person::parse).unwrap_or_default();
    Person::of(named.name.as_deref(), value["email"].as_str().or(named.email.as_deref()))
}

/// The page of a repository on a well-known host, however its address is written. Any other address is kept.
fn web_address(address: &str) -> String {
    let address = address.strip_prefix("git+").unwrap_or(address);
    let page = |host: &str, path: &str| format!("https://{host}/{}", path.strip_suffix(".git").unwrap_or(path));

    let after_scheme = address.split_once("://").map_or(address, |(_, rest)| rest);
    let after_user = after_scheme.strip_prefix("git@").unwrap_or(after_scheme);
    for (shorthand, host) in GIT_HOSTS {
        let after_host = after_user.strip_prefix(host).and_then(|rest| rest.strip_prefix([':', '/']));
        if let Some(path) = address.strip_prefix(shorthand).or(after_host) {
            return page(host, path);
        }
    }

    // With no host at all, `acme/tool` is on GitHub.
    let is_short = !address.contains(':') && !address.starts_with(['.', '/']) && address.matches('/').count() == 1;
    if is_short { page("github.com", address) } else { address.to_owned() }
}
