//! Makes a package of an upstream tarball, which has no metadata but its file name.

use std::path::{Path, PathBuf};

use jibyard_archive::{UpstreamName, inspect, is_upstream_tarball, unpack_foreign};

use super::{
    Exact, Source, SourceError, Sources,
    packed::{LocalArchive, WebArchive, download_name},
};

impl Exact {
    /// What its file name says, if it is the whole of an archive file.
    #[doc(hidden)]
    pub fn upstream_name(&self) -> Option<UpstreamName> {
        let is_file = [LocalArchive.name(), WebArchive.name()].contains(&self.source);
        if !is_file || self.location.subfolder().is_some() {
            return None;
        }
        match self.location.local_path() {
            Some(path) => UpstreamName::of(path),
            None => UpstreamName::of(Path::new(&download_name(&self.location))),
        }
    }
}

impl Sources {
    /// The files of the tarball `exact`, with a META.info made from its `name`. It is not to be written to.
    #[doc(hidden)]
    pub fn upstream_folder(&self, exact: &Exact, name: &UpstreamName) -> Result<PathBuf, SourceError> {
        let at = &exact.location;
        let meta_info = name.meta_info(self.options.read.version.as_deref());
        let key = format!("upstream {} {meta_info}", exact.revision.as_deref().unwrap_or_default());

        self.cache.content(at, &key, |into| {
            let scratch = self.cache.scratch()?;
            let Some((file, _)) = self.file(at, scratch.path())? else {
                return Err(SourceError::not_found(&exact.named, "there is no such file"));
            };
            // A release, broken or not, must not pass for plain files.
            match inspect(&file, &self.options.read) {
                Err(error) if is_upstream_tarball(&file, &error) => {}
                Err(error) => {
                    let problem = error.to_string().replace(&format!("{}: ", file.display()), "");
                    return Err(SourceError::refused(&exact.named, problem));
                }
                Ok(release) => {
                    let hint = "hint: `jib publish` and `jib install` take the file as it is";
                    let problem = format!("it is a finished release of `{}`\n{hint}", release.metadata.label());
                    return Err(SourceError::refused(&exact.named, problem));
                }
            }

            unpack_foreign(&file, into)?;
            // This fails if the tarball has a `_jib` of its own, which could be a link.
            fs_err::create_dir(into.join("_jib"))?;
            Ok(fs_err::write(into.join("_jib/META.info"), &meta_info)?)
        })
    }
}
