//! Reading a distribution, from a source folder or a release.

use jibyard_text::{MetaError, quote};
use serde_json::{Map, Value, json};

use super::{
    BUILD_SCRIPTS, Cpan, Distribution, MANIFESTS, dashed,
    document::{self, is_true, people, stated, text, texts},
    file_name::{self, Label, without_trial},
    modules, needs,
    version::{self, ReleaseVersion, TRIAL},
};
use crate::{Claim, Container, Description, Details, Files, Outside, Reader, code};

/// Set on a distribution whose build script may add prerequisites.
const DYNAMIC: &str = "Dynamic-Config";
/// Set unless it is `stable`. Some tools keep `unstable` in every checkout, so it makes a trial only of a release.
const STATUS: &str = "Release-Status";
/// Other ecosystems' releases, which have these, may well carry a `Makefile.PL` or a `META.json` too.
const FOREIGN_MANIFESTS: [&str; 2] = ["PKG-INFO", "package.json"];

/// The keys of `META.yml`, each with the arguments of MakeMaker and of Module::Build that say the same.
const SCRIPT_ARGUMENTS: [(&str, [&str; 2]); 4] = [
    ("requires", ["PREREQ_PM", "requires"]),
    ("configure_requires", ["CONFIGURE_REQUIRES", "configure_requires"]),
    ("build_requires", ["BUILD_REQUIRES", "build_requires"]),
    ("test_requires", ["TEST_REQUIRES", "test_requires"]),
];

impl Reader for Cpan {
    fn describes_package(&self, manifest: &str, text: &str) -> bool {
        // One that is broken counts, so that reading it tells why.
        let Ok(document) = document::parse(text, manifest, manifest) else { return true };
        ["meta-spec", "name", "version"].iter().any(|key| document.get(key).is_some())
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Description, MetaError> {
        let mut description = describe(files, manifest, &document::load(files, manifest)?)?;
        if description.fields.contains_key(DYNAMIC) {
            let warning = "`dynamic_config` is not 0, so its build script may want more than the prerequisites listed";
            description.warnings.push(warning.to_owned());
        }
        Ok(description)
    }

    fn keeps(&self, path: &str) -> bool {
        modules::may_declare(path)
    }

    fn claim(&self, files: &dyn Files, _: &Outside<'_>) -> Option<Claim> {
        let paths = files.paths();
        let has_any = |names: &[&'static str]| !present(&paths, names).is_empty();

        match (has_any(MANIFESTS), has_any(&BUILD_SCRIPTS)) {
            (true, true) => Some(Claim::Packer),
            (false, false) => None,
            _ if has_any(&FOREIGN_MANIFESTS) => None,
            _ => Some(Claim::Manifest),
        }
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
        let paths = files.paths();
        let script = present(&paths, &BUILD_SCRIPTS).first().copied();
        let mut description = describe_release(files, &present(&paths, MANIFESTS), script, outside)?;

        let refuse = |cause: String| files.error(&description.manifest, None, cause);
        let name = description.name.clone().and_then(|name| dashed(&name)).map_err(refuse)?;
        let version = description.version.clone().map_err(refuse)?;
        let version = marked_as_trial(version, description.fields.contains_key(STATUS), outside.file_name);

        // cpanm tells how to unpack a file by its ending, so that must be the true one.
        let file_name = format!("{}-{version}{}", file_name::spelled(&name), outside.container.ending());
        description.warnings.extend(disagreement(outside.file_name, &version, &file_name));
        description.warnings.extend(obstacles(outside, script));
        description.file_name = Some(file_name);
        description.version = Ok(version);
        Ok(description)
    }
}

fn present(paths: &[String], names: &[&'static str]) -> Vec<&'static str> {
    names.iter().copied().filter(|name| paths.iter().any(|path| path == name)).collect()
}

/// Goes by the first manifest that is sound, and by the build script if none is. A client needs only that script.
fn describe_release(
    files: &dyn Files,
    manifests: &[&str],
    script: Option<&str>,
    outside: &Outside<'_>,
) -> Result<Description, MetaError> {
    let mut failures = Vec::new();
    let mut sound = None;
    for manifest in manifests {
        match describe_by_manifest(files, manifest, outside) {
            Ok(description) => {
                sound = Some(description);
                break;
            }
            Err(failure) => failures.push((manifest, failure)),
        }
    }

    let fallback = || match script {
        Some(script) => describe_by_script(files, script, outside),
        None => Err(files.error(MANIFESTS[0], None, "there is no such file")),
    };
    let mut description = match sound.map_or_else(fallback, Ok) {
        Ok(description) => description,
        // What is wrong with a manifest is the more useful to know.
        Err(last) => return Err(failures.into_iter().next().map_or(last, |(_, first)| first)),
    };

    for (manifest, failure) in failures {
        description.warnings.push(format!("it is read in place of {manifest}, which cannot be used: {failure}"));
    }
    Ok(description)
}

fn describe_by_manifest(files: &dyn Files, manifest: &str, outside: &Outside<'_>) -> Result<Description, MetaError> {
    let mut document = document::load(files, manifest)?;
    let refuse = |cause: String| files.error(manifest, None, cause);
    stated(&document, "name").and_then(|name| dashed(&name)).map_err(refuse)?;

    let mut warning = None;
    if let Err(cause) = stated(&document, "version").and_then(|version| ReleaseVersion::parse(&version)) {
        let Some(label) = label(outside) else { return Err(refuse(cause)) };
        warning = Some(format!("{cause}, so the version is {}, as the release is labelled", quote(label.version)));
        document["version"] = label.version.into();
    }

    let mut description = describe(files, manifest, &document)?;
    description.warnings.extend(warning);
    Ok(description)
}

fn describe_by_script(files: &dyn Files, script: &str, outside: &Outside<'_>) -> Result<Description, MetaError> {
    let Some(label) = label(outside) else {
        let cause = "there is no META.json or META.yml, and neither the file's name nor its top folder gives a version\n\
                     hint: call the file NAME-VERSION.tar.gz, or make it again with `make dist` or `./Build dist`";
        return Err(files.error(script, None, cause));
    };

    // `CGI.pm-2.76` is a release of `CGI`.
    let name = label.name.trim_end_matches(".pm");
    let mut document = json!({"name": name, "version": label.version});
    let code = modules::read_code(files, script)?;
    for (key, arguments) in SCRIPT_ARGUMENTS {
        let pairs = code::perl::literal_pairs(&code, &arguments);
        document[key] = pairs.into_iter().map(|(module, range)| (module, range.into())).collect::<Map<_, _>>().into();
    }

    let mut description = describe(files, script, &document)?;
    description.warnings.push(format!(
        "no META.json or META.yml describes the release, so it is taken for {}, as it is labelled, and only the \
         prerequisites that this script spells out are known",
        quote(&format!("{name} {}", label.version))
    ));
    Ok(description)
}

/// The CPAN goes by a file's name. But a file may have been saved under any, so the top folder must not contradict it.
fn label<'a>(outside: &Outside<'a>) -> Option<Label<'a>> {
    let of_file = Label::of_file(outside.file_name);
    let of_folder = outside.top.and_then(Label::of_folder);
    of_file.filter(|file| of_folder.is_none_or(|folder| folder.name == file.name)).or(of_folder)
}

/// A trial's version says that it is one, whether its file name or its `release_status` told us.
fn marked_as_trial(version: String, is_unstable: bool, file_name: &str) -> String {
    if let Some((_, rest)) = file_name.rsplit_once(TRIAL) {
        let round: String = rest.chars().take_while(char::is_ascii_digit).collect();
        return [without_trial(&version), TRIAL, &round].concat();
    }
    if is_unstable && !version::is_trial(&version) { version + TRIAL } else { version }
}

fn disagreement(given_name: &str, version: &str, published_name: &str) -> Option<String> {
    let labelled = Label::of_file(given_name)?.version;
    let version = without_trial(version);

    // `Foo-1.2.tar.gz` is the usual name for `v1.2` too.
    let is_spelled_alike = without_trial(labelled).trim_start_matches('v') == version.trim_start_matches('v');
    if is_spelled_alike || version::compare(without_trial(labelled), version).is_eq() {
        return None;
    }
    Some(format!(
        "the version is {}, but the file's name says {}; it is published as {}",
        quote(version),
        quote(labelled),
        quote(published_name)
    ))
}

/// What keeps cpanm from installing the release.
fn obstacles(outside: &Outside<'_>, script: Option<&str>) -> Vec<String> {
    let mut causes = Vec::new();
    if matches!(outside.container, Container::Tar | Container::Xz | Container::Zstd) {
        causes.push(format!(
            "with GNU tar it unpacks only gzip and bzip2, and this is a `{}`",
            outside.container.ending()
        ));
    }
    causes.extend(misplaced_top(outside));
    if script.is_none() {
        causes.push("there is no Makefile.PL or Build.PL".to_owned());
    }

    let hint = "hint: make the file with `make dist` or `./Build dist`";
    causes.iter().map(|cause| format!("cpanm cannot install this release: {cause}\n{hint}")).collect()
}

/// cpanm builds in the folder that the first member's path starts with.
fn misplaced_top(outside: &Outside<'_>) -> Option<String> {
    let top = outside.top?;
    if top.is_empty() {
        return Some("its files are not in one top folder".to_owned());
    }

    let first = outside.first_member.trim_start_matches("./");
    let start = first.split('/').next().unwrap_or(first);
    // It looks past `./`, and in a zip file past all that is in no folder.
    let is_passed_over = matches!(start, "" | ".") || (outside.container == Container::Zip && start == first);
    if is_passed_over || start == top {
        return None;
    }
    Some(format!("it takes the first member, {}, for the top folder, which is {}", quote(first), quote(top)))
}

fn describe(files: &dyn Files, manifest: &str, document: &Value) -> Result<Description, MetaError> {
    let refuse = |cause: String| files.error(manifest, None, cause);
    let specification = text(&document["meta-spec"]["version"]).unwrap_or_default();
    if specification.parse().is_ok_and(|number: f64| number >= 3.0) {
        let specification = quote(&specification);
        return Err(refuse(format!(
            "it follows version {specification} of the specification, and 2 is the last known"
        )));
    }

    let mut description = Description::new(manifest, stated(document, "name"), stated(document, "version"));
    set_fields(document, &mut description);

    let prerequisites = needs::read(document, &mut description.warnings).map_err(refuse)?;
    description.needs = prerequisites.iter().map(needs::Prerequisite::need).collect();

    let modules = modules::find(files, document, &mut description.warnings)?;
    description.fields.insert("Contains".into(), modules.versions.keys().cloned().collect());
    description.details = Details::of(&Distribution {
        modules: modules.versions,
        inner: modules.inner,
        prerequisites: Some(prerequisites),
    });
    Ok(description)
}

fn set_fields(document: &Value, description: &mut Description) {
    description.set("Description", texts(&document["abstract"]).into_iter().take(1));
    description.set("License", texts(&document["license"]));
    description.fields.insert("Tags".into(), texts(&document["keywords"]).into());
    description.set_people("Credits", &people(&document["author"]));
    description.set("Authority", text(&document["x_authority"]));
    description.set(STATUS, text(&document["release_status"]).filter(|status| status != "stable"));

    let is_dynamic = document["dynamic_config"].is_null() || is_true(&document["dynamic_config"]);
    description.set(DYNAMIC, is_dynamic.then_some("yes"));

    // Before version 2 of the specification, `repository` was one address.
    let resources = &document["resources"];
    let repository = &resources["repository"];
    let page = text(&repository["web"]).or_else(|| text(repository));
    description.set("Url", text(&resources["homepage"]).or_else(|| page.clone()));

    let source = page.or_else(|| text(&repository["url"]));
    let manual_keys = ["x_documentation", "x_Documentation", "Documentation", "documentation"];
    let manual = manual_keys.into_iter().find_map(|key| text(&resources[key]));
    description.set_links(source.as_deref(), manual.as_deref());
}
