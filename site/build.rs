//! Lists the files of `templates/`, so that the program carries them.

use std::{
    env,
    error::Error,
    fs,
    path::{Path, PathBuf},
};

fn main() -> Result<(), Box<dyn Error>> {
    // It is a link in a checkout and a folder in the packaged crate. Where git makes no links, it is a plain file.
    let folder = if Path::new("templates").is_dir() { "templates" } else { "../templates" };
    println!("cargo::rerun-if-changed={folder}");
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).map_err(|cause| format!("cannot read the site's `{folder}`: {cause}"))? {
        names.extend(entry?.file_name().into_string().ok().filter(|name| !name.starts_with('.')));
    }
    names.sort();
    let item =
        |name| format!(r#"({name:?}, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/", {name:?}))),"#);
    let items: String = names.iter().map(item).collect();
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("templates.rs"), format!("&[{items}]"))?)
}
