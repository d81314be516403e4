//! `jib new`: starts a package, in a new folder or around existing sources.

mod layout;

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use jibyard_archive::is_package_folder;
use jibyard_meta::{Authority, Metadata, ReadOptions};
use jibyard_project::kinds::Kind;

use self::layout::Layout;
use crate::{
    failure::{Failure, Outcome},
    options::kinds::{KindArgs, named},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The package's folder; files that it already holds are kept
    dir: PathBuf,
    /// The package's name [default: the folder's]
    #[arg(long)]
    name: Option<String>,
    /// Who releases it, such as cpan+KANE [default: local]
    #[arg(long)]
    authority: Option<Authority>,
    /// Also make sources, a test and build files: c, c++, javascript, perl, python or rust
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    /// The kind that builds it; one without a layout gets the folders and empty files that it asks for
    #[arg(long, value_name = "NAME")]
    kind: Option<String>,
    #[command(flatten)]
    kinds: KindArgs,
}

pub(crate) fn run(Args { dir, name, authority, language, kind, kinds }: Args) -> Outcome {
    let kind = kind.map(|name| named(&kinds.load()?, &name).cloned()).transpose()?;
    if is_package_folder(&dir) {
        return Err(Failure::error(format_args!(
            "`{}` is already a package\nhint: `jib info` shows what it says, and a `_jib/META.info` can override any field",
            dir.display()
        )));
    }
    let name = name.unwrap_or_else(|| folder_name(&dir));
    let layout = match (&language, &kind) {
        (Some(language), kind) => Some(Layout::of_language(language, kind.as_ref().map(Kind::name))?),
        // Sources that are there already have a layout of their own.
        (None, Some(kind)) if kind.place().starts_with("bundled") && !has_sources(&dir) => Layout::of_kind(kind.name()),
        (None, _) => None,
    };
    let meta_info = meta_info(&name, authority.as_ref(), layout.as_ref().map(Layout::language));
    if let Err(error) = Metadata::from_meta_info(meta_info.as_bytes(), "META.info", &ReadOptions::default()) {
        return Err(Failure::error(format_args!(
            "cannot call a package `{name}`: {error}\nhint: choose another name with `--name`"
        )));
    }

    fs_err::create_dir_all(&dir)?;
    let names: Vec<_> = fs_err::read_dir(&dir)?.flatten().map(|item| item.file_name()).collect();
    // A second spelling of `_jib` would be refused as a clash.
    let control = names.iter().find(|name| name.eq_ignore_ascii_case("_jib"));
    let control = control.map_or_else(|| dir.join("_jib"), |name| dir.join(name));
    fs_err::create_dir_all(&control)?;
    let path = control.join("META.info");
    create(&path, &meta_info)?;
    if !names.iter().any(|name| name.to_ascii_lowercase().as_encoded_bytes().starts_with(b"readme")) {
        create(&dir.join("README.md"), &format!("# {name}\n"))?;
    }
    for (path, text) in layout.iter().flat_map(|layout| layout.files(&name)) {
        create_or_keep(&dir.join(path), &text)?;
    }
    kind.iter().try_for_each(|kind| kind.scaffold(&dir))?;
    ui::note(format_args!(
        "created the package `{name}`\nhint: describe it in `{}`, then `jib pack` or `jib publish` it",
        path.display()
    ));
    Ok(())
}

fn has_sources(dir: &Path) -> bool {
    let is_source = |name: String| ![".", "readme", "licen", "copying"].iter().any(|start| name.starts_with(start));
    let mut items = fs_err::read_dir(dir).into_iter().flatten().flatten();
    items.any(|item| is_source(item.file_name().to_string_lossy().to_lowercase()))
}

/// The folder's own name, with a hyphen for each run of spaces.
fn folder_name(dir: &Path) -> String {
    let real = dir.canonicalize().unwrap_or_default();
    let name = dir.file_name().or(real.file_name()).unwrap_or_default().to_string_lossy();
    name.split_whitespace().collect::<Vec<_>>().join("-")
}

fn meta_info(name: &str, authority: Option<&Authority>, language: Option<&str>) -> String {
    let language = language.map_or("# Language: python".to_owned(), |language| format!("Language: {language}"));
    let name = scalar(name);
    let authority = match authority {
        Some(authority) => format!("Authority: {}", scalar(&authority.to_string())),
        None => "# Authority: github+YOU    # who releases it; the default is `local`".to_owned(),
    };
    format!(
        "Name: {name}\n\
         Version: 0.1.0\n\
         {authority}\n\
         # Description: What it does, in one line\n\
         {language}\n\
         # License: MIT\n\
         # Depends:\n\
         #   - libfoo ^1.2          # every item is required\n\
         #   - libbar | libbaz      # either will do\n"
    )
}

/// `text` as a YAML string: in quotes, unless it can mean nothing else.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c))
        && !["null", "true", "false"].iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_plain { text.to_owned() } else { serde_json::Value::from(text).to_string() }
}

fn create_or_keep(path: &Path, text: &str) -> Outcome {
    if path.symlink_metadata().is_ok() {
        ui::warning(format_args!("`{}` is there already, and is kept as it is", path.display()));
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs_err::create_dir_all)?;
    create(path, text)
}

fn create(path: &Path, text: &str) -> Outcome {
    Ok(fs_err::File::create_new(path)?.write_all(text.as_bytes())?)
}
