//! `jib pack --binary`: builds a source folder into a folder that can be packed.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

use fs_err as fs;
use jibyard_archive::{Folder, PackOptions, Package, unpack};
use jibyard_installer::{Installed, Machine, Prefixes};
use jibyard_meta::{Metadata, ReadOptions, Record, variable_prefix};
use jibyard_project::{BuildJob, Surroundings, build};
use jibyard_resolver::{Origin, Request, Settings, Supplier, resolve};

use crate::{
    failure::{Failure, Outcome},
    machine::machine,
    options::{conditions::warn_of_idle, kinds::KindArgs},
    ui,
};

/// Stands for the folder that the package will be installed in, which is not known yet.
const UNKNOWN_FOLDER: &str = "/nonexistent/jib-final";
const PART_BYTES: u64 = 256 << 10;

/// The metadata of `source` once it is built for this machine.
pub(super) fn metadata(source: &Metadata, machine: &Machine, settings: &Settings) -> Outcome<Metadata> {
    if source.identity().platform().is_some() {
        return Err(Failure::error(format_args!(
            "`{}` has a `Platform`, so it is built already\nhint: pack it without `--binary`",
            source.identity()
        )));
    }
    let mut fields = source.to_fields();
    fields.retain(|key, _| !matches!(key.as_str(), "Package" | "Build" | "Build-Depends"));
    if let Some(conditions) = fields.get_mut("Conditions").and_then(|value| value.as_array_mut()) {
        conditions.retain(|item| item.get("Build-Depends").is_none());
    }
    // A client takes a binary package to have its defaults, so those become the values that it is built with.
    for (name, value) in settings.set.iter().filter(|(name, _)| name.starts_with(&variable_prefix(source.name()))) {
        let refuse = |why| Failure::error(format_args!("a binary package cannot record `--set {name}`: {why}"));
        let declared = fields.get_mut("Config").and_then(|all| all.get_mut(name));
        declared.ok_or_else(|| refuse("its `Config` has no such variable"))?["default"] = value.as_str().into();
        if value.starts_with('(') && value.ends_with(')') {
            return Err(refuse("a value in round brackets would be read as an expression"));
        }
    }
    fields.insert("Platform".into(), machine.platform().into());
    let origin = if settings.set.is_empty() { "JIB_PLATFORM" } else { "`--set` or JIB_PLATFORM" };
    Ok(Metadata::from_meta_info(&serde_json::to_vec(&fields)?, origin, &ReadOptions::default())?.0)
}

/// Builds inside `scratch`, from just the files that a source package would hold.
pub(super) fn built(
    source: &Folder,
    prefixes: &[PathBuf],
    settings: &Settings,
    options: &PackOptions,
    building: &KindArgs,
    scratch: &Path,
) -> Outcome<Folder> {
    let machine = machine(prefixes)?;
    let binary = metadata(source.metadata(), &machine, settings)?;
    let [file, data, control, out] = ["source.jib", "source", "control", "out"].map(|name| scratch.join(name));
    let package = super::write(source, &file, None)?;
    let prefixes = Prefixes::open(prefixes)?;
    let surroundings = &surroundings(&package, &prefixes, &machine, settings)?;
    unpack(&file, &data, Some(&control))?;
    let (metadata, final_folder) = (&package.metadata, Path::new(UNKNOWN_FOLDER));
    let kinds = building.load()?;
    building.warn_of_idle([metadata.name().as_str()].into_iter())?;
    let recipe = kinds.installation(&data, metadata)?;
    let arguments = kinds.options(metadata.name().as_str());
    let mut job = BuildJob::new(metadata, &data, &out, final_folder, surroundings);
    job.fallback = recipe.as_ref().map(|action| action.script.as_str());
    job.options = &arguments;
    job.is_movable = true;
    build(&job)?;
    // A manifest among the built files would bring these back.
    let cleared = if source.is_native() { "Build-Depends: []\n" } else { "" };
    fs::write(control.join("META.info"), binary.to_meta_info() + cleared)?;
    fs::rename(control, out.join("_jib"))?;

    // The ignore files have done their work on the source, and would now drop what was built.
    let mut options = options.clone();
    options.no_ignore = true;
    let folder = Folder::scan(&out, &options)?;
    let of_this_machine: Vec<_> =
        prefixes.roots().map(|root| root.join("packages")).chain([scratch.to_owned()]).collect();
    check_descriptions(&folder, &out, &of_this_machine)?;
    match (naming_final_folder(&folder, &out)?, metadata.get("Build")) {
        (Some(path), Some(_)) => return Err(Failure::error(unmovable(&path))),
        // A kind's build records its prefix unasked, often for things that a program can do without.
        (Some(path), None) => ui::warning(unmovable(&path)),
        (None, _) => {}
    }
    Ok(folder)
}

fn surroundings(
    package: &Package,
    prefixes: &Prefixes,
    machine: &Machine,
    settings: &Settings,
) -> Outcome<Surroundings> {
    let Package { metadata, size, sha256, content_sha256, .. } = package.clone();
    let location = metadata.pool_path();
    let mut request = Request::default();
    request.settings.clone_from(settings);
    request.files.push(Record::new(metadata, location, size, sha256, content_sha256, jiff::Timestamp::UNIX_EPOCH));
    Installed::declare(prefixes.installed(), &mut request);
    let plan = resolve(&request, machine).map_err(|error| match Failure::from(error) {
        Failure::No(why) => Failure::no(format_args!("{why}\nhint: install what it needs, and give that `--prefix`")),
        other => other,
    })?;
    warn_of_idle(settings, &plan);
    let mut surroundings = Surroundings::default();
    for step in plan.steps.iter().rev() {
        if let Origin::File(_) = step.origin {
            surroundings.add_configuration(&step.record.metadata, &step.configuration);
        }
        if let Origin::Installed(index) = step.origin {
            surroundings.add_package(&step.record.metadata, &prefixes.installed()[index].folder);
        }
        for supplier in step.links.iter().flat_map(|link| &link.suppliers) {
            if let Supplier::System(dependency, place) = supplier {
                surroundings.add_system(dependency, place);
            }
        }
    }
    Ok(surroundings)
}

/// Refuses a pkg-config, CMake or libtool file that names one of `folders`, which its users will not have.
fn check_descriptions(folder: &Folder, root: &Path, folders: &[PathBuf]) -> Outcome {
    let files = folder.entries().iter().filter(|entry| entry.kind.is_file()).map(|entry| entry.path.as_str());
    let is_description = |path: &&str| {
        let is_searched = ["lib/", "lib64/", "share/"].iter().any(|start| path.starts_with(start));
        is_searched && [".pc", ".cmake", ".la"].iter().any(|ending| path.ends_with(ending))
    };
    for path in files.filter(is_description) {
        for named in folders.iter().map(PathBuf::as_path).chain([Path::new(UNKNOWN_FOLDER)]) {
            if holds(fs::File::open(root.join(path))?, named.as_os_str().as_encoded_bytes())? {
                return Err(Failure::error(format_args!(
                    "`{path}` names `{}`, but a binary package has to work in any folder\nhint: have it name what it \
                     needs by `Requires` or `find_dependency`, or publish the source",
                    named.display()
                )));
            }
        }
    }
    Ok(())
}

/// The first file that holds the stand-in for the package's folder.
fn naming_final_folder(folder: &Folder, root: &Path) -> Outcome<Option<String>> {
    for entry in folder.entries().iter().filter(|entry| entry.kind.is_file() && entry.path.as_str() != "_jib/format") {
        if holds(fs::File::open(root.join(entry.path.as_str()))?, UNKNOWN_FOLDER.as_bytes())? {
            return Ok(Some(entry.path.to_string()));
        }
    }
    Ok(None)
}

fn unmovable(path: &str) -> String {
    format!(
        "the build wrote JIB_FINAL into `{path}`, but a binary package has to work in any folder\nhint: find files \
         relative to the program, or publish the source"
    )
}

/// Reads `file` in parts, which overlap so that `wanted` is also found on a seam.
fn holds(mut file: impl Read, wanted: &[u8]) -> io::Result<bool> {
    let mut part = Vec::new();
    while file.by_ref().take(PART_BYTES).read_to_end(&mut part)? > 0 {
        if memchr::memmem::find(&part, wanted).is_some() {
            return Ok(true);
        }
        part.drain(..part.len().saturating_sub(wanted.len()));
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_found_on_either_side_of_a_seam_and_across_it() {
        let after = |count| io::repeat(b'a').take(count);
        for count in PART_BYTES - 5..=PART_BYTES + 1 {
            assert!(holds(after(count).chain(&b"text"[..]), b"text").unwrap(), "{count}");
            assert!(!holds(after(count).chain(&b"tex"[..]), b"text").unwrap(), "{count}");
        }
    }
}
