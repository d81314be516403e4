//! Lists the files of `templates/`, so that the program carries them.

use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=templates");
    let mut names = Vec::new();
    for entry in fs::read_dir("templates")? {
        names.extend(entry?.file_name().into_string().ok().filter(|name| !name.starts_with('.')));
    }
    names.sort();
    let item =
        |name| format!(r#"({name:?}, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/templates/", {name:?}))),"#);
    let items: String = names.iter().map(item).collect();
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("templates.rs"), format!("&[{items}]"))?)
}
