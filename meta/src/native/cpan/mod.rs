//! Perl distributions, as the CPAN's metadata specifications 1.0 to 1.4 and 2 describe them.
//!
//! Prerequisites name modules. So a distribution provides the name of each of its modules at that module's version,
//! and no record depends on what else an archive holds.

pub(super) mod document;
mod modules;
mod prerequisites;
pub(crate) mod version;

use serde_json::{Value, json};

use self::{
    document::{is_true, text, texts},
    modules::Modules,
};
use super::{Draft, Ecosystem, Files, Outside, Reader, UpstreamBound, escape::escape};
use crate::{Authority, Digest, MetaError, Metadata, PackageName, Version, metadata::keys, parse::quote};

const BUILD_SCRIPTS: [&str; 2] = ["Makefile.PL", "Build.PL"];
/// Set on a distribution whose build script may add prerequisites.
const DYNAMIC: &str = "Dynamic-Config";
/// Set unless it is `stable`. Some tools keep `unstable` in every checkout, so it makes a trial only of a release.
const STATUS: &str = "Release-Status";

pub(super) struct Cpan;

impl Reader for Cpan {
    fn prefix(&self) -> &'static str {
        "p5"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &["META.json", "META.yml"]
    }

    fn describes_package(&self, manifest: &str, text: &str) -> bool {
        let Ok(document) = document::parse(text, manifest, manifest) else { return true };
        ["meta-spec", "name", "version"].iter().any(|key| document.get(key).is_some())
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        let mut draft = read(files, manifest)?;
        if draft.fields.contains_key(DYNAMIC) {
            let warning = "`dynamic_config` is not 0, so its build script may want more than the prerequisites listed";
            draft.warnings.push(warning.to_owned());
        }
        Ok(draft)
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[".tar.gz", ".tgz", ".zip"]
    }

    fn keeps(&self, path: &str) -> bool {
        self.manifests().contains(&path) || modules::is_library(path)
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        let paths = files.paths();
        let among = |names: &[&'static str]| names.iter().copied().find(|name| paths.iter().any(|path| path == name));
        let is_foreign = among(&["PKG-INFO", "package.json"]).is_some();
        let manifest = match (among(self.manifests()), among(&BUILD_SCRIPTS)) {
            (None, Some(script)) if !is_foreign => {
                let cause = "only running it could give the name, version and prerequisites, as there is no META.json \
                             or META.yml\nhint: make the file again with `make dist` or `./Build dist`";
                return Err(files.error(script, None, cause));
            }
            (Some(manifest), script) if script.is_some() || !is_foreign => manifest,
            _ => return Ok(None),
        };
        let mut draft = read(files, manifest)?;
        let refuse = |cause: &String| files.error(manifest, None, cause);
        let name = self.module(draft.name.as_ref().map_err(refuse)?).map_err(|cause| refuse(&cause))?;
        let mut version = draft.version.as_ref().map_err(refuse)?.clone();
        if let Some((_, rest)) = outside.file_name.rsplit_once(version::TRIAL) {
            let round: String = rest.chars().take_while(char::is_ascii_digit).collect();
            version = [version.trim_end_matches(version::TRIAL), version::TRIAL, &round].concat();
        } else if draft.fields.contains_key(STATUS) && !version.contains('_') && !version.contains(version::TRIAL) {
            version += version::TRIAL;
        }
        let ending = if outside.file_name.to_ascii_lowercase().ends_with(".zip") { "zip" } else { "tar.gz" };
        draft.fields.insert("Native-File".into(), format!("{}-{version}.{ending}", name.replace('+', "_")).into());
        draft.version = Ok(version);
        Ok(Some(draft))
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        dashed(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        version::of_distribution(upstream)
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        version::upstream(ours).map(UpstreamBound::at)
    }

    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        format!("cpan/authors/id/{}/{}", author_folder(metadata.authority()), metadata.identity().file_name())
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        // A path names this very release, where a module's name would give the latest.
        let release = format!("{}/{}", author_id(metadata.authority()), metadata.identity().file_name());
        ["cpanm", "--mirror", &format!("{address}/cpan"), "--mirror-only", &release].map(str::to_owned).into()
    }
}

/// Whether a release has both the metadata and the build script of a Perl distribution.
pub(super) fn is_distribution(files: &dyn Files) -> bool {
    let paths = files.paths();
    [Cpan.manifests(), &BUILD_SCRIPTS].iter().all(|names| paths.iter().any(|path| names.contains(&path.as_str())))
}

/// Our spelling of a distribution's or a module's name, in Perl or in Raku.
pub(super) fn dashed(upstream: &str) -> Result<String, String> {
    let name = upstream.replace("::", "-");
    if name.chars().all(|c| c.is_alphanumeric() || "_-.+'".contains(c)) {
        return Ok(escape(&name, |_| false));
    }
    Err(format!("{} is not a name: it must be letters and digits, joined by `::`, `-`, `_` or `.`", quote(upstream)))
}

/// The name by which relations ask for a Perl module.
pub(crate) fn package_name(module: &str) -> Result<PackageName, String> {
    Ecosystem(&Cpan).name(module)
}

/// Clients take only capitals, digits and `-`, and want two letters first.
fn author_id(authority: &Authority) -> String {
    let author = authority.author().unwrap_or(authority.as_str()).to_ascii_uppercase();
    let id = author.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    if id.bytes().take_while(u8::is_ascii_alphabetic).count() < 2 { format!("XX-{id}") } else { id }
}

fn author_folder(authority: &Authority) -> String {
    let id = author_id(authority);
    format!("{}/{}/{id}", &id[..1], &id[..2])
}

fn read(files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
    let document = document::load(files, manifest)?;
    let specification = text(&document["meta-spec"]["version"]).unwrap_or_default();
    if specification.parse().is_ok_and(|number: f64| number >= 3.0) {
        let cause =
            format!("it follows version {} of the specification, and 2 is the last known", quote(&specification));
        return Err(files.error(manifest, None, cause));
    }
    let stated = |key: &str| text(&document[key]).ok_or_else(|| format!("it states no `{key}`"));
    let mut draft = Draft::new(manifest, stated("name"), stated("version"));
    describe(&document, &mut draft);
    prerequisites::add(&document, &mut draft).map_err(|cause| files.error(manifest, None, cause))?;
    let modules = modules::find(files, &document)?;
    draft.fields.insert("Contains".into(), modules.keys().cloned().collect());
    draft.fields.insert("Provides".into(), provides(&modules, &draft).into());
    draft.details = json!({ "modules": modules });
    Ok(draft)
}

fn describe(document: &Value, draft: &mut Draft) {
    let resources = &document["resources"];
    let addresses = [&resources["homepage"], &resources["repository"]["web"], &resources["repository"]];
    let is_dynamic = document["dynamic_config"].is_null() || is_true(&document["dynamic_config"]);
    let fields = [
        ("Description", texts(&document["abstract"]).into_iter().next().into()),
        ("License", one_or_list(texts(&document["license"]))),
        ("Url", addresses.into_iter().find_map(text).into()),
        ("Tags", texts(&document["keywords"]).into()),
        ("Credits", one_or_list(texts(&document["author"]))),
        (STATUS, text(&document["release_status"]).filter(|status| status != "stable").into()),
        (DYNAMIC, is_dynamic.then_some("yes").into()),
    ];
    draft
        .fields
        .extend(fields.into_iter().filter(|(_, value)| !value.is_null()).map(|(key, value)| (key.into(), value)));
    set_authority(draft, "x_authority", text(&document["x_authority"]));
}

pub(super) fn one_or_list(mut items: Vec<String>) -> Value {
    if items.len() > 1 { items.into() } else { items.pop().into() }
}

/// Takes the authority that a manifest states under `key`, if it is valid.
pub(super) fn set_authority(draft: &mut Draft, key: &str, stated: Option<String>) {
    match stated.map(|stated| stated.parse::<Authority>()) {
        Some(Ok(authority)) => _ = draft.fields.insert(keys::AUTHORITY.into(), authority.as_str().into()),
        Some(Err(cause)) => draft.warnings.push(format!("`{key}` is ignored: {cause}")),
        None => {}
    }
}

/// Each module's name and version, unless the distribution's own say the same.
fn provides(modules: &Modules, draft: &Draft) -> Vec<String> {
    let own_name = draft.name.as_ref().ok().and_then(|name| package_name(name).ok());
    let own_version = draft.version.as_ref().ok().and_then(|version| version::of_distribution(version).ok());
    let item = |(module, version): (&String, &Option<String>)| {
        let name = package_name(module).ok()?;
        let version = version.as_ref().and_then(|version| version::of_module(version).ok());
        let is_implied = own_name.as_ref() == Some(&name) && (version.is_none() || version == own_version);
        (!is_implied).then(|| version.map_or_else(|| name.to_string(), |version| format!("{name} == {version}")))
    };
    modules.iter().filter_map(item).collect()
}
