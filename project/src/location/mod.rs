//! Where a package is: `scheme://host/path@version?params#subfolder`. The part before the version is its *address*.

mod parse;

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    os::unix::ffi::OsStrExt,
    path::{Component, Path, PathBuf},
};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode, utf8_percent_encode};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub use self::parse::{LocationError, has_archive_name};

const IN_PARTS: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'?').add(b'#');
const IN_PATHS: &AsciiSet = &IN_PARTS.add(b'@').add(b':');
const IN_PARAMS: &AsciiSet = &IN_PARTS.add(b'&').add(b';').add(b'=');

/// Where a package is. Its text reads back as an equal location, and never shows a password.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    place: Place,
    version: Option<String>,
    /// As typed, since a web server may check a signature of it.
    query: String,
    subfolder: Option<String>,
    login: Login,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    Path(PathBuf),
    /// With its scheme in lower case, or in the form `user@host:path`.
    Address(String),
}

/// `USER:PASSWORD` or a token. It plays no part in comparisons.
#[derive(Clone, Default, Eq)]
struct Login(Option<String>);

impl Location {
    /// The file or folder `path`, whatever characters it holds.
    pub fn of_path(path: &Path) -> Self {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        Self::at(Place::Path(path.to_owned()))
    }

    fn at(place: Place) -> Self {
        Self { place, version: None, query: String::new(), subfolder: None, login: Login::default() }
    }

    /// Its scheme, such as `git+https` or `github`. A path and `user@host:path` have none.
    pub fn scheme(&self) -> Option<&str> {
        match &self.place {
            Place::Address(address) => parse::split_scheme(address).map(|(scheme, _)| scheme),
            Place::Path(_) => None,
        }
    }

    /// All that comes before the version, such as `github:user/repo`.
    pub fn address(&self) -> String {
        match &self.place {
            Place::Address(address) => address.clone(),
            Place::Path(path) => match path.to_str().filter(|text| parse::is_plain_path(text)) {
                Some(text) => text.to_owned(),
                None => {
                    let scheme = if path.is_absolute() { "file://" } else { "file:" };
                    format!("{scheme}{}", percent_encode(path.as_os_str().as_bytes(), IN_PATHS))
                }
            },
        }
    }

    /// The address with the credentials that were typed in it, for the program that connects.
    pub(crate) fn address_with_login(&self) -> String {
        let address = self.address();
        match (&self.login.0, address.split_once("://")) {
            (Some(login), Some((scheme, rest))) => {
                let has_user = rest.split('/').next().is_some_and(|host| host.contains('@'));
                let rest = rest.split_once('@').filter(|_| has_user).map_or(rest, |(_, rest)| rest);
                format!("{scheme}://{login}@{rest}")
            }
            _ => address,
        }
    }

    /// `text`, which another program wrote, with any credentials of this location left out.
    pub(crate) fn without_login_in(&self, text: &str) -> String {
        let Some(login) = &self.login.0 else { return text.to_owned() };
        let text = text.replace(&format!("{login}@"), "");
        match login.split_once(':') {
            Some((_, password)) if !password.is_empty() => {
                text.replace(password, "***").replace(&decode(password), "***")
            }
            _ => text,
        }
    }

    /// The tag, branch, commit, revision or version after `@`.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// The parameters in order, each with its name unless it is positional. Of two with one name, the last is kept.
    pub fn params(&self) -> Vec<(Option<String>, String)> {
        let mut params: Vec<(Option<String>, String)> = Vec::new();
        for field in self.query.split(['&', ';']).filter(|field| !field.is_empty()) {
            let (name, value) =
                field.split_once('=').map_or((None, field), |(name, value)| (Some(decode(name)), value));
            params.retain(|(earlier, _)| name.is_none() || *earlier != name);
            params.push((name, decode(value)));
        }
        params
    }

    /// The value of the parameter `name`.
    pub fn param(&self, name: &str) -> Option<String> {
        self.params().into_iter().find(|(known, _)| known.as_deref() == Some(name)).map(|(_, value)| value)
    }

    /// Where in the source the package is: a path with no `.` or `..` in it.
    pub fn subfolder(&self) -> Option<&str> {
        self.subfolder.as_deref()
    }

    /// The path, if it is given as one or with `file:`.
    pub fn local_path(&self) -> Option<&Path> {
        match &self.place {
            Place::Path(path) => Some(path),
            Place::Address(_) => None,
        }
    }

    /// Whether it is a path whose meaning depends on who names it.
    pub(crate) fn is_relative(&self) -> bool {
        self.local_path().is_some_and(Path::is_relative)
    }

    /// Whether it is a path or a `…+file:` address.
    pub fn is_on_this_machine(&self) -> bool {
        self.local_path().is_some() || self.scheme().is_some_and(|scheme| scheme.ends_with("+file"))
    }

    /// This location at another version, or with none.
    pub fn with_version<'a>(&self, version: impl Into<Option<&'a str>>) -> Self {
        Self { version: version.into().filter(|it| !it.is_empty()).map(str::to_owned), ..self.clone() }
    }

    /// This location with another subfolder, or with none. A `..` in it stops at the top.
    pub fn with_subfolder<'a>(&self, subfolder: impl Into<Option<&'a str>>) -> Self {
        let (_, parts) = walk(Path::new(subfolder.into().unwrap_or_default()));
        Self { subfolder: Some(parts.join("/")).filter(|it| !it.is_empty()), ..self.clone() }
    }

    /// This location with no parameters.
    pub fn without_params(&self) -> Self {
        Self { query: String::new(), ..self.clone() }
    }

    /// This location with the parameter `name` set to `value`.
    pub fn with_param(&self, name: &str, value: &str) -> Self {
        let field = format!("{}={}", utf8_percent_encode(name, IN_PARAMS), utf8_percent_encode(value, IN_PARAMS));
        self.without_param(name).with_fields(&field)
    }

    /// This location without the parameter `name`. The other fields stay as they were typed.
    pub(crate) fn without_param(&self, name: &str) -> Self {
        let is_other = |field: &&str| field.split_once('=').is_none_or(|(known, _)| decode(known) != name);
        let mut query: String = self.query.split_inclusive(['&', ';']).filter(is_other).collect();
        if query.len() < self.query.len() {
            query.truncate(query.trim_end_matches(['&', ';']).len());
        }
        Self { query, ..self.clone() }
    }

    /// The text after `?`.
    pub(crate) fn query(&self) -> &str {
        &self.query
    }

    /// This location with `fields` at the end of its query.
    pub(crate) fn with_fields(&self, fields: &str) -> Self {
        let joint = if self.query.is_empty() || fields.is_empty() { "" } else { "&" };
        Self { query: [&self.query, joint, fields].concat(), ..self.clone() }
    }

    /// This version, query and subfolder at another path.
    pub(crate) fn with_path(&self, path: &Path) -> Self {
        Self { place: Self::of_path(path).place, ..self.clone() }
    }

    /// This version, query, subfolder and login at another address, which must be on the same server.
    pub(crate) fn with_address(&self, address: String) -> Self {
        Self { place: Place::Address(address), ..self.clone() }
    }
}

/// How many folders a relative path climbs, and the names that it then descends by.
pub(crate) fn walk(path: &Path) -> (usize, Vec<String>) {
    let (mut climbs, mut parts) = (0, Vec::new());
    for component in path.components() {
        match component {
            Component::Normal(name) => parts.push(name.to_string_lossy().into_owned()),
            Component::ParentDir => climbs += usize::from(parts.pop().is_none()),
            _ => {}
        }
    }
    (climbs, parts)
}

/// `path` as part of an address.
pub(crate) fn encode_path(path: &Path) -> String {
    percent_encode(path.as_os_str().as_bytes(), IN_PATHS).to_string()
}

pub(crate) fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = self.address();
        if let Some(version) = &self.version {
            // `/@` begins a name, as in `node_modules/@scope`.
            if self.local_path().is_some() && text.ends_with('/') {
                text.push('.');
            }
            let mut version = utf8_percent_encode(version, IN_PARTS).to_string().replace('@', "%40");
            // Each of these would make it read as part of the address.
            if self.local_path().is_some() {
                version = version.replace(':', "%3A");
            }
            if text.ends_with('/') {
                version = version.replace('/', "%2F");
            }
            if text.starts_with("http") && has_archive_name(&version) {
                version = version.replace('.', "%2E");
            }
            text += &format!("@{version}");
        }
        if !self.query.is_empty() {
            text += &format!("?{}", self.query);
        }
        if let Some(subfolder) = &self.subfolder {
            text += &format!("#{}", utf8_percent_encode(subfolder, IN_PARTS));
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), f)
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Location {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse::parse(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl PartialEq for Login {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Ord for Login {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Login {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Login {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
