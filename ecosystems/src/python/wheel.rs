//! Reads a wheel.

use std::collections::BTreeSet;

use jibyard_text::{MetaError, quote};
use sha2::{Digest, Sha256};

use super::{
    METADATA_ENDING, METADATA_SHA256, WHEEL_ENDING, WheelDetails,
    core_metadata::{self, Headers},
    file_name, fold_name,
    tags::{ANY_PLATFORM, Tags},
};
use crate::{Container, Description, Details, Files, Outside};

/// File systems take 255 bytes, and the file beside a wheel has a longer ending.
const MAX_NAME_BYTES: usize = 255 - METADATA_ENDING.len();
const ANY_METADATA: &str = "*.dist-info/METADATA";

/// Whether `path` is the file `name` in a wheel's own `.dist-info`.
pub(super) fn is_in_dist_info(path: &str, name: &str) -> bool {
    path.split_once('/').is_some_and(|(folder, file)| file == name && folder.ends_with(".dist-info"))
}

pub(super) fn read(files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
    let paths = files.paths();
    let found: Vec<_> = paths.iter().filter(|path| is_in_dist_info(path, "METADATA")).collect();
    let miscounted =
        || files.error(ANY_METADATA, None, format_args!("a wheel needs one, and this has {}", found.len()));
    let [path] = found[..] else { return Err(miscounted()) };
    check_packing(outside).map_err(|cause| files.error(path, None, cause))?;

    let mut description = core_metadata::read(files, path)?.ok_or_else(miscounted)?.describe(path);
    let dist_info = path.trim_end_matches("/METADATA");
    let wheel_file = format!("{dist_info}/WHEEL");
    let headers = Headers::read(files, &wheel_file)?;

    // Clients go by the tags in the name, whatever the wheel says inside.
    let named = file_name::of_wheel(outside.file_name);
    let tags = named.map(|(_, tags)| tags.to_string()).or_else(|| tags_inside(headers.as_ref()?));
    let tags = tags.ok_or_else(|| {
        files.error(&wheel_file, None, "neither this nor the wheel's file name has tags such as `py3-none-any`")
    })?;
    file_name::settle(files, &mut description, named.map(|(stated, _)| stated), &format!("-{tags}{WHEEL_ENDING}"))?;
    let length = description.file_name.as_ref().map_or(0, String::len);
    if length > MAX_NAME_BYTES {
        let cause = format!("the wheel's file name would be {length} bytes long, and the limit is {MAX_NAME_BYTES}");
        return Err(files.error(path, None, cause));
    }

    // The file name has the whole set of platforms, which is too long for a label.
    let platform = Tags::parse(&tags).and_then(|tags| tags.platforms.split('.').next());
    description.set("Platform", platform.filter(|first| *first != ANY_PLATFORM));
    let modules: BTreeSet<_> = paths.iter().filter_map(|path| module(path)).collect();
    description.fields.insert("Contains".into(), modules.into_iter().collect());

    warn_of_dist_info(&mut description, dist_info, &paths, headers.as_ref());
    keep_metadata(files, path, &mut description)?;
    Ok(description)
}

fn check_packing(outside: &Outside<'_>) -> Result<(), String> {
    if outside.container != Container::Zip {
        return Err("a wheel must be a zip file, and this is a tar\nhint: build it with `python -m build`".into());
    }
    match outside.top {
        None | Some("") => Ok(()),
        Some(top) => Err(format!(
            "the wheel's files are in the folder {}, where no client looks\nhint: pack them with `wheel pack`",
            quote(top)
        )),
    }
}

fn tags_inside(headers: &Headers) -> Option<String> {
    let mut parts: Vec<String> = headers.first("Build").map(str::to_owned).into_iter().collect();
    for index in 0..3 {
        let set: BTreeSet<_> = headers.all("Tag").filter_map(|tag| tag.split('-').nth(index)).collect();
        parts.push(Vec::from_iter(set).join("."));
    }
    let tags = parts.join("-");
    Tags::parse(&tags).is_some().then_some(tags)
}

/// These faults stop pip and uv, but not `jib install`.
fn warn_of_dist_info(description: &mut Description, dist_info: &str, paths: &[String], headers: Option<&Headers>) {
    let mut faults = Vec::new();
    for file in ["WHEEL", "RECORD"] {
        let path = format!("{dist_info}/{file}");
        if !paths.contains(&path) {
            faults.push(format!("it has no {}", quote(&path)));
        }
    }
    if let Some(headers) = headers
        && headers.first("Wheel-Version").is_none_or(|version| version.split('.').next() != Some("1"))
    {
        faults.push("its `WHEEL` file has no `Wheel-Version` of 1.x".to_owned());
    }
    if !fold_name(dist_info).starts_with(&fold_name(description.name.as_deref().unwrap_or_default())) {
        faults.push(format!("{} is named for another project", quote(dist_info)));
    }
    let mut folders = paths.iter().filter_map(|path| Some(path.split_once('/')?.0));
    if let Some(other) = folders.find(|folder| folder.ends_with(".dist-info") && *folder != dist_info) {
        faults.push(format!("it has a second such folder, {}", quote(other)));
    }
    description.warnings.extend(faults.iter().map(|fault| format!("pip will not install this wheel: {fault}")));
}

/// Notes the text that is served beside the wheel. Clients take only UTF-8 there, and without it they read the wheel.
fn keep_metadata(files: &dyn Files, path: &str, description: &mut Description) -> Result<(), MetaError> {
    let bytes = files.read(path).map_err(|cause| files.error(path, None, cause))?.unwrap_or_default();
    let Ok(text) = str::from_utf8(&bytes) else {
        description.warnings.push("it is not UTF-8, so clients may refuse this wheel".into());
        return Ok(());
    };
    let hash: Vec<_> = Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect();
    description.set(METADATA_SHA256, [hash.concat()]);
    description.details = Details::of(&WheelDetails { metadata: text.to_owned() });
    Ok(())
}

/// The top-level module that a wheel's file starts, if any.
fn module(path: &str) -> Option<&str> {
    let name = path.strip_suffix("/__init__.py").or_else(|| path.strip_suffix(".py"))?;
    name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then_some(name)
}
