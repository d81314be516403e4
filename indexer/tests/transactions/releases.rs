//! Small releases of other ecosystems.

use std::{fs, io::Write, path::PathBuf};

use flate2::{Compression, write::GzEncoder};
use serde_json::{Value, json};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::Yard;

impl Yard {
    fn tarball(&self, file: &str, top: &str, members: &[(&str, &str)]) -> PathBuf {
        let mut tar = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
        for (name, text) in members {
            let mut header = tar::Header::new_ustar();
            header.set_size(text.len() as u64);
            header.set_mode(0o644);
            tar.append_data(&mut header, format!("{top}/{name}"), text.as_bytes()).unwrap();
        }
        fs::write(self.path(file), tar.into_inner().unwrap().finish().unwrap()).unwrap();
        self.path(file)
    }

    pub(crate) fn npm_tarball(&self, name: &str, version: &str, readme: &str) -> PathBuf {
        let file = format!("{}-{version}.tgz", name.trim_start_matches('@').replace('/', "-"));
        let manifest = json!({"name": name, "version": version}).to_string();
        self.tarball(&file, "package", &[("package.json", &manifest), ("README.md", readme)])
    }

    pub(crate) fn crate_file(&self, name: &str, version: &str, more: &str) -> PathBuf {
        let top = format!("{name}-{version}");
        let manifest = format!("[package]\nname = \"{name}\"\nversion = \"{version}\"\n{more}\n");
        self.tarball(&format!("{top}.crate"), &top, &[("Cargo.toml", &manifest), ("src/lib.rs", "")])
    }

    pub(crate) fn distribution(&self, name: &str, version: &str, modules: &[&str]) -> PathBuf {
        let top = format!("{name}-{version}");
        let entry =
            |module: &&str| (module.to_string(), json!({"file": format!("lib/{module}.pm"), "version": version}));
        let provides = Value::Object(modules.iter().map(entry).collect());
        let meta = json!({"name": name, "version": version, "provides": provides, "dynamic_config": 0}).to_string();
        self.tarball(&format!("{top}.tar.gz"), &top, &[("META.json", &meta), ("Makefile.PL", "")])
    }

    pub(crate) fn wheel(&self, name: &str, version: &str) -> PathBuf {
        let path = self.path(&format!("{name}-{version}-py3-none-any.whl"));
        let metadata = format!("Metadata-Version: 2.2\nName: {name}\nVersion: {version}\n");
        let tags = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n";

        let mut zip = ZipWriter::new(fs::File::create(&path).unwrap());
        for (file, content) in [("METADATA", metadata.as_str()), ("WHEEL", tags), ("RECORD", "")] {
            zip.start_file(format!("{name}-{version}.dist-info/{file}"), SimpleFileOptions::default()).unwrap();
            zip.write_all(content.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
        path
    }

    /// An archive that knows its address, without which some indexes are not written.
    pub(crate) fn found_with_address(&self, repo: &std::path::Path) {
        let mut options = jibyard_indexer::PublishOptions::default();
        options.settings = vec![("base-url".into(), "https://example.org".into())];
        jibyard_indexer::publish(&self.archive(repo), &[], &options).unwrap();
    }
}
