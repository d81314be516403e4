//! Kinds of package that no ecosystem here reads. They are known only so that a message can say what a file is.

/// How one such kind is known.
struct Kind {
    title: &'static str,
    /// What its files start with, if they are no zip file or tar.
    magic: Option<&'static [u8]>,
    /// Whether a member at this path, from the very top, gives it away.
    is_mark: fn(&str) -> bool,
    endings: &'static [&'static str],
}

const fn by_magic(title: &'static str, magic: &'static [u8], endings: &'static [&'static str]) -> Kind {
    Kind { title, magic: Some(magic), is_mark: |_| false, endings }
}

const fn by_member(title: &'static str, is_mark: fn(&str) -> bool, endings: &'static [&'static str]) -> Kind {
    Kind { title, magic: None, is_mark, endings }
}

const fn by_ending(title: &'static str, endings: &'static [&'static str]) -> Kind {
    by_member(title, |_| false, endings)
}

/// A kind comes before any other whose marks it also has.
const KINDS: &[Kind] = &[
    by_magic("a Debian package", b"!<arch>\ndebian-binary", &[".deb", ".udeb", ".ddeb", ".ipk"]),
    by_magic("an RPM package", b"\xed\xab\xee\xdb", &[".rpm"]),
    by_magic("a macOS installer", b"xar!\0", &[".pkg"]),
    by_magic("a 7-Zip archive", b"7z\xbc\xaf\x27\x1c", &[".7z"]),
    by_magic("a RAR archive", b"Rar!\x1a\x07", &[".rar"]),
    by_magic("an lzip archive", b"LZIP\x01", &[".tar.lz", ".tlz"]),
    by_magic("a snap or other SquashFS image", b"hsqs", &[]),
    by_member("a Python egg", |path| path == "EGG-INFO/PKG-INFO", &[".egg"]),
    by_member("a Ruby gem", |path| path == "metadata.gz", &[".gem"]),
    by_member("a Visual Studio extension", |path| path == "extension.vsixmanifest", &[".vsix"]),
    by_member("a NuGet package", |path| path.ends_with(".nuspec") && !path.contains('/'), &[".nupkg", ".snupkg"]),
    by_member("an Android package", |path| path == "AndroidManifest.xml", &[".aar", ".aab"]),
    by_member("a Java archive", |path| path == "META-INF/MANIFEST.MF", &[".jar", ".war", ".ear"]),
    by_member("a conda package", is_conda_mark, &[".conda"]),
    by_member("an Arch Linux package", |path| path == ".MTREE", &[".pkg.tar.zst", ".pkg.tar.xz"]),
    by_member("an Alpine package", |path| path == ".PKGINFO", &[]),
    by_ending("an Alpine or Android package", &[".apk"]),
    by_ending("a Debian source package", &[".dsc"]),
    by_ending("a Maven POM", &[".pom"]),
    by_ending("a Lua rock", &[".rock"]),
    by_ending("a PHP archive", &[".phar"]),
    by_ending("a Windows installer", &[".msi", ".msix", ".appx"]),
    by_ending("a bundled application", &[".appimage", ".flatpak", ".dmg"]),
    by_ending("a tar with a rare compression", &[".tar.z", ".tar.lzma", ".tar.lz4"]),
];

fn is_conda_mark(path: &str) -> bool {
    path == "info/index.json" || (path.starts_with("info-") && path.ends_with(".tar.zst"))
}

/// What a file that begins with `start` is, in words such as `a Debian package`.
pub fn of_start(start: &[u8]) -> Option<&'static str> {
    let kind = KINDS.iter().find(|kind| kind.magic.is_some_and(|magic| start.starts_with(magic)))?;
    Some(kind.title)
}

/// What a zip file or tar is whose members have these `paths`.
pub fn of_members(paths: &[&str]) -> Option<&'static str> {
    let kind = KINDS.iter().find(|kind| paths.iter().any(|path| (kind.is_mark)(path)))?;
    Some(kind.title)
}

/// What a file of this name is likely to be.
pub fn of_name(file_name: &str) -> Option<&'static str> {
    let name = file_name.to_ascii_lowercase();
    let kind = KINDS.iter().find(|kind| kind.endings.iter().any(|ending| name.ends_with(ending)))?;
    Some(kind.title)
}
