//! The keys that have a meaning, and the order in which records hold them.

use std::fmt;

/// One of the keys that relate a package to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum RelationKind {
    /// Needed to run.
    Depends,
    /// Needed to build.
    BuildDepends,
    /// Wanted in all but unusual cases.
    Recommends,
    /// Useful with this package.
    Suggests,
    /// Made more useful by this package.
    Enhances,
    /// Cannot be installed with this package.
    Conflicts,
    /// Superseded by this package.
    Replaces,
    /// Other names that this package answers to.
    Provides,
}

impl RelationKind {
    /// Every kind, in record order.
    pub const ALL: [Self; 8] = [
        Self::Depends,
        Self::BuildDepends,
        Self::Recommends,
        Self::Suggests,
        Self::Enhances,
        Self::Conflicts,
        Self::Replaces,
        Self::Provides,
    ];

    /// The key, as records spell it.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Depends => "Depends",
            Self::BuildDepends => "Build-Depends",
            Self::Recommends => "Recommends",
            Self::Suggests => "Suggests",
            Self::Enhances => "Enhances",
            Self::Conflicts => "Conflicts",
            Self::Replaces => "Replaces",
            Self::Provides => "Provides",
        }
    }
}

impl fmt::Display for RelationKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.key())
    }
}

/// What a known key holds.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A part of the identity, or the whole of it.
    Identity,
    Text,
    TextOrList,
    /// As `TextOrList`, and commas in a single text separate items.
    WordOrList,
    /// Always a list. Commas in a single text separate items.
    List,
    Relations(RelationKind),
    Conditions,
    Variables,
    /// Kept as it is written, once it is checked.
    Layout,
}

pub(super) const PACKAGE: &str = "Package";
pub(crate) const PREFIX: &str = "Prefix";
pub(crate) const NAME: &str = "Name";
pub(crate) const VERSION: &str = "Version";
pub(crate) const AUTHORITY: &str = "Authority";
pub(crate) const PLATFORM: &str = "Platform";
pub(crate) const FILE: &str = "Native-File";
pub(crate) const UPSTREAM_NAME: &str = "Upstream-Name";
pub(crate) const UPSTREAM_VERSION: &str = "Upstream-Version";
pub(super) const AUTHOR: &str = "Author";
pub(super) const LANGUAGE: &str = "Language";
pub(super) const DESCRIPTION: &str = "Description";
pub(crate) const CONDITIONS: &str = "Conditions";
pub(crate) const CONFIG: &str = "Config";
pub(crate) const ROOT_BUILD: &str = "Root-Build";
pub(crate) const STUB: &str = "Stub";
pub(crate) const LOCATIONS: &str = "Locations";
pub(super) const WORKSPACE: &str = "Workspace";

const fn relations(kind: RelationKind) -> (&'static str, Shape) {
    (kind.key(), Shape::Relations(kind))
}

pub(super) const KNOWN: [(&str, Shape); 31] = [
    (PACKAGE, Shape::Identity),
    (PREFIX, Shape::Identity),
    (NAME, Shape::Identity),
    (VERSION, Shape::Identity),
    (AUTHORITY, Shape::Identity),
    (PLATFORM, Shape::Identity),
    (FILE, Shape::Identity),
    (UPSTREAM_NAME, Shape::Text),
    (UPSTREAM_VERSION, Shape::Text),
    (AUTHOR, Shape::TextOrList),
    (LANGUAGE, Shape::WordOrList),
    (DESCRIPTION, Shape::Text),
    ("License", Shape::TextOrList),
    ("Url", Shape::TextOrList),
    ("Tags", Shape::List),
    ("Contains", Shape::List),
    ("Build", Shape::Text),
    relations(RelationKind::Depends),
    relations(RelationKind::BuildDepends),
    relations(RelationKind::Recommends),
    relations(RelationKind::Suggests),
    relations(RelationKind::Enhances),
    relations(RelationKind::Conflicts),
    relations(RelationKind::Replaces),
    relations(RelationKind::Provides),
    (CONDITIONS, Shape::Conditions),
    (CONFIG, Shape::Variables),
    (ROOT_BUILD, Shape::Text),
    (STUB, Shape::Text),
    (LOCATIONS, Shape::Layout),
    (WORKSPACE, Shape::Layout),
];

/// The keys that publishing adds to a record, in record order. No package may set them.
pub(crate) const RECORD_ONLY: [&str; 9] = [
    "Location",
    "Size",
    "SHA256",
    "Content-SHA256",
    "Published",
    "Published-From",
    "Published-Commit",
    "Signer",
    "Yanked",
];

/// The place of `key`, in any letter case, in [`KNOWN`].
pub(super) fn position(key: &str) -> Option<usize> {
    KNOWN.iter().position(|(known, _)| known.eq_ignore_ascii_case(key))
}

/// Whether `key`, in any letter case, has a meaning in a record.
pub(crate) fn is_reserved(key: &str) -> bool {
    position(key).is_some() || RECORD_ONLY.iter().any(|own| own.eq_ignore_ascii_case(key))
}

/// The known key spelled exactly so.
pub(crate) fn known(key: &str) -> Option<&'static str> {
    KNOWN.iter().map(|(known, _)| *known).find(|known| *known == key)
}

/// The known key that the author of the unknown `key` probably meant.
pub(super) fn near_miss(key: &str) -> Option<&'static str> {
    let key = key.to_ascii_lowercase();
    if key.starts_with("x-") {
        return None;
    }
    if matches!(key.as_str(), "dependencies" | "requires" | "pre-depends") {
        return Some(RelationKind::Depends.key());
    }
    let close = KNOWN.iter().filter(|(known, _)| known.len().abs_diff(key.len()) <= 2).filter_map(|(known, _)| {
        let distance = strsim::osa_distance(&key, &known.to_ascii_lowercase());
        (distance <= if known.len() < 8 { 1 } else { 2 }).then_some((distance, *known))
    });
    close.min().map(|(_, known)| known)
}
