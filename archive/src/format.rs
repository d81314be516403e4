//! The names and the version number that make a tar a `.jib` file.

use crate::error::Fault;

/// The folder of a source package that becomes the control member.
pub(crate) const CONTROL_FOLDER: &str = "_jib";
pub(crate) const META_INFO: &str = "_jib/META.info";
pub(crate) const FORMAT_FILE: &str = "_jib/format";
pub(crate) const VERSION: u64 = 1;

pub(crate) const CONTROL: &str = "control.tgz";
pub(crate) const SUMS: &str = "sha256sums";
pub(crate) const SIGNATURE: &str = "sha256sums.sig";
pub(crate) const NAMESPACE: &str = "jib";

/// How the data member is compressed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// `data.tgz`.
    #[default]
    Gzip,
    /// `data.tar.zst`.
    Zstd,
}

impl Compression {
    pub(crate) fn data_member(self) -> &'static str {
        match self {
            Self::Gzip => "data.tgz",
            Self::Zstd => "data.tar.zst",
        }
    }

    pub(crate) fn of_data_member(name: &str) -> Option<Self> {
        [Self::Gzip, Self::Zstd].into_iter().find(|compression| compression.data_member() == name)
    }
}

/// Checks the content of a `format` file.
pub(crate) fn check_version(bytes: &[u8]) -> Result<(), Fault> {
    match jibyard_meta::decode_text(bytes).ok().and_then(|text| text.trim().parse().ok()) {
        Some(VERSION) => Ok(()),
        Some(found) if found > VERSION => Err(Fault::NewerFormat { found, known: VERSION }),
        _ => Err(Fault::Layout(format!("`{FORMAT_FILE}` does not hold a format number, such as {VERSION}"))),
    }
}

/// Whether `path` is the control folder or lies in it.
pub(crate) fn is_control(path: &str) -> bool {
    path.split('/').next().is_some_and(|top| top.eq_ignore_ascii_case(CONTROL_FOLDER))
}
