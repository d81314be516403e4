//! Reading a source folder's manifest, or a release.

use std::{borrow::Cow, fmt};

use jibyard_text::{MetaError, decode_text, problem::Fault};
use serde_json::{Map, Value};

use crate::{Details, Need, Person};

/// The size of the largest manifest, or other file of a package, that a reader takes.
pub const MAX_FILE_BYTES: u64 = 16 << 20;

/// The files of a source folder or a release.
pub trait Files {
    /// The path of each file, from the package's top. A folder's list leaves out hidden names.
    fn paths(&self) -> Vec<String>;

    /// A file's content, or `None` if there is no such file. In a folder, `path` may start with `../`. A release gives
    /// only the files that its reader said it [keeps](Reader::keeps).
    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String>;

    /// What messages call the file.
    fn origin(&self, path: &str) -> String;
}

impl dyn Files + '_ {
    /// A text file, however it was saved.
    #[doc(hidden)]
    pub fn text(&self, path: &str) -> Result<Option<String>, MetaError> {
        let Some(bytes) = self.read(path).map_err(|cause| self.error(path, None, cause))? else { return Ok(None) };
        let text = decode_text(&bytes).map_err(|cause| self.error(path, None, cause))?;
        Ok(Some(text.into_owned()))
    }

    /// A TOML file.
    #[doc(hidden)]
    pub fn toml(&self, path: &str) -> Result<Option<Value>, MetaError> {
        let Some(text) = self.text(path)? else { return Ok(None) };
        toml::from_str(&text).map(Some).map_err(|cause: toml::de::Error| {
            let line = cause.span().map(|span| 1 + text.bytes().take(span.start).filter(|byte| *byte == b'\n').count());
            self.error(path, line, format_args!("this is not TOML: {}", cause.message()))
        })
    }

    /// An error at a place in one of the files.
    #[doc(hidden)]
    pub fn error(&self, path: &str, line: Option<usize>, cause: impl fmt::Display) -> MetaError {
        Fault::new(line, cause).error(&self.origin(path))
    }
}

/// How a release's members are packed, as its first bytes show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// A zip file.
    Zip,
    /// A tar with no compression.
    Tar,
    /// A tar in gzip.
    Gzip,
    /// A tar in bzip2.
    Bzip2,
    /// A tar in xz.
    Xz,
    /// A tar in Zstandard.
    Zstd,
}

impl Container {
    /// The usual ending of such a file's name.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Zip => ".zip",
            Self::Tar => ".tar",
            Self::Gzip => ".tar.gz",
            Self::Bzip2 => ".tar.bz2",
            Self::Xz => ".tar.xz",
            Self::Zstd => ".tar.zst",
        }
    }
}

/// What is known of a release besides the files below its top folder.
#[derive(Clone, Copy)]
pub struct Outside<'a> {
    /// What the file is called, which may be anything.
    pub file_name: &'a str,
    /// How it is packed.
    pub container: Container,
    /// The folder that the paths of [`Files`] are below, without a `/`. It is empty if the files lie at the very top,
    /// and `None` if the caller does not know.
    pub top: Option<&'a str>,
    /// The paths of the members that are not below `top`.
    pub beside: &'a [String],
    /// The path of the very first member, be it a file or a folder. Some clients take the top folder from it.
    pub first_member: &'a str,
    /// The SHA-512 of the whole file.
    pub sha512: &'a [u8],
    /// Its SHA-1, which old clients ask for.
    pub sha1: &'a [u8],
}

/// How sure an ecosystem is that a file is one of its releases. A release often carries another ecosystem's manifest
/// too, so the strongest claim wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It holds a manifest or a build script of ours.
    Manifest,
    /// It is also laid out as our releases are.
    Layout,
    /// It holds what only our own packer writes.
    Packer,
    /// It has the very name that our packer gives this content, or an ending that only we use.
    Name,
}

/// What a manifest or a release says.
#[derive(Debug)]
pub struct Description {
    /// The file that it comes from.
    pub manifest: String,
    /// The package's name, or why the file does not tell it.
    pub name: Result<String, String>,
    /// Its version, or why the file does not tell it.
    pub version: Result<String, String>,
    /// For a release: the name that the ecosystem gives such a file, whatever it is called here.
    pub file_name: Option<String>,
    /// Keys for its record, such as `Description` and `License`. Relations are not among them.
    pub fields: Map<String, Value>,
    /// All that it may need.
    pub needs: Vec<Need>,
    /// Keys of a record that only running code could give, so that the user must.
    pub dynamic: Vec<&'static str>,
    /// What is doubtful.
    pub warnings: Vec<String>,
    /// What the ecosystem must know of it later, and a record does not hold.
    pub details: Details,
    /// A file name and text for the README of a release that has no such file.
    pub readme: Option<(&'static str, String)>,
}

impl Description {
    /// One that so far has only a name and a version.
    pub fn new(manifest: &str, name: Result<String, String>, version: Result<String, String>) -> Self {
        Self {
            manifest: manifest.to_owned(),
            name,
            version,
            file_name: None,
            fields: Map::new(),
            needs: Vec::new(),
            dynamic: Vec::new(),
            warnings: Vec::new(),
            details: Details::default(),
            readme: None,
        }
    }

    /// Gives `key` the one text, or the list of several. With none, it is not set.
    pub fn set(&mut self, key: &str, texts: impl IntoIterator<Item = impl Into<String>>) {
        let mut texts: Vec<String> = texts.into_iter().map(Into::into).collect();
        texts.retain(|text| !text.trim().is_empty());
        let value = match &texts[..] {
            [] => return,
            [only] => Value::from(only.as_str()),
            _ => Value::from(texts),
        };
        self.fields.insert(key.to_owned(), value);
    }

    /// Puts the names of `people` under `key`, and their addresses under `KEY-Email`. Names are searched and listed,
    /// so one person must not become several for having moved.
    pub fn set_people(&mut self, key: &str, people: &[Person]) {
        self.set(key, distinct(people.iter().filter_map(|person| person.name.as_deref())));
        self.set(&format!("{key}-Email"), distinct(people.iter().filter_map(|person| person.email.as_deref())));
    }

    /// Notes where the source and the manual are.
    pub fn set_links(&mut self, repository: Option<&str>, documentation: Option<&str>) {
        self.set("Repository", repository.map(str::trim));
        self.set("Documentation", documentation.map(str::trim));
    }
}

fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    texts.filter(|text| seen.insert(*text)).collect()
}

/// Reads one ecosystem's manifests and releases.
pub trait Reader {
    /// False for a manifest that describes no package, such as that of a workspace or of a tool's settings.
    fn describes_package(&self, _manifest: &str, _text: &str) -> bool {
        true
    }

    /// Reads `manifest`, which is in the source folder `files`.
    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Description, MetaError>;

    /// Whether reading a release may take the file at `path`, besides the manifests.
    fn keeps(&self, _path: &str) -> bool {
        false
    }

    /// `None` if the file is not a release of this ecosystem.
    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim>;

    /// Reads a release that it has claimed. It refuses, or warns of, what its client could not install.
    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError>;
}
