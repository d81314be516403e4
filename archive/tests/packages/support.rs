//! Source folders on disk, and `.jib` files put together in memory without the packer's help.

use std::{
    fmt::Display,
    fs,
    io::{Read, Seek, Write},
    os::unix::fs::symlink,
    path::{Path, PathBuf},
};

use jibyard_archive::{Folder, PackError, PackOptions, Package, ReadError, inspect_bytes, unpack};
use jibyard_meta::{Digest, ReadOptions};
use jibyard_signer::SigningKey;
use tar::{EntryType, Header};

pub(crate) const META: &str = "Name: demo\nVersion: 1.10\n";

pub(crate) struct Source(tempfile::TempDir);

impl Source {
    /// A package whose files each hold their own path.
    pub(crate) fn with(files: &[&str]) -> Self {
        let source = Self(tempfile::tempdir().unwrap());
        source.write("_jib/META.info", META);
        for path in files {
            source.write(path, path);
        }
        source
    }

    pub(crate) fn root(&self) -> &Path {
        self.0.path()
    }

    /// The place for `path`, with its parents made.
    pub(crate) fn place(&self, path: impl AsRef<Path>) -> PathBuf {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub(crate) fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.place(path), content).unwrap();
        self
    }

    pub(crate) fn link(&self, path: &str, target: &str) -> &Self {
        symlink(target, self.place(path)).unwrap();
        self
    }

    pub(crate) fn pack_with(&self, options: &PackOptions, key: Option<&SigningKey>) -> Result<Packed, PackError> {
        let mut file = tempfile::tempfile().unwrap();
        let package = Folder::scan(self.root(), options)?.write(&mut file, key)?;
        let mut bytes = Vec::new();
        file.rewind().unwrap();
        file.read_to_end(&mut bytes).unwrap();
        Ok(Packed { package, bytes })
    }

    pub(crate) fn pack(&self) -> Result<Packed, PackError> {
        self.pack_with(&PackOptions::default(), None)
    }

    /// The paths that packing puts in the data member.
    pub(crate) fn packed_paths(&self) -> Vec<String> {
        paths(&self.pack().unwrap().package)
    }
}

pub(crate) struct Packed {
    pub(crate) package: Package,
    pub(crate) bytes: Vec<u8>,
}

pub(crate) fn options(change: impl FnOnce(&mut PackOptions)) -> PackOptions {
    let mut options = PackOptions::default();
    change(&mut options);
    options
}

pub(crate) fn paths(package: &Package) -> Vec<String> {
    package.files.iter().map(|entry| entry.path.to_string()).collect()
}

pub(crate) fn key() -> SigningKey {
    SigningKey::generate("test").unwrap()
}

/// Text that compresses about as well as source code.
pub(crate) fn prose(len: usize) -> Vec<u8> {
    let hashes = (0_u32..).map(|line| Digest::of(&(line * 7 % 1009).to_le_bytes()));
    hashes.enumerate().flat_map(|(line, hash)| format!("{line} {hash}\n").into_bytes()).take(len).collect()
}

#[track_caller]
pub(crate) fn assert_refused<T>(result: Result<T, impl Display>, cause: &str) {
    let Err(error) = result else { panic!("accepted, where {cause:?} was expected") };
    assert!(error.to_string().contains(cause), "no {cause:?} in: {error}");
}

/// A tar whose headers say whatever they are told to.
#[derive(Default)]
pub(crate) struct Tar(pub(crate) Vec<u8>);

impl Tar {
    pub(crate) fn header(mut self, kind: EntryType, name: impl AsRef<[u8]>, link: &str, size: u64) -> Self {
        let (mut header, name) = (Header::new_gnu(), name.as_ref());
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        header.as_old_mut().linkname[..link.len()].copy_from_slice(link.as_bytes());
        header.set_entry_type(kind);
        header.set_mode(0o6777);
        header.set_size(size);
        header.set_cksum();
        self.0.extend(header.as_bytes());
        self
    }

    pub(crate) fn entry(self, kind: EntryType, name: &str, content: impl AsRef<[u8]>) -> Self {
        let mut tar = self.header(kind, name, "", content.as_ref().len() as u64);
        tar.0.extend(content.as_ref());
        tar.0.resize(tar.0.len().next_multiple_of(512), 0);
        tar
    }

    pub(crate) fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.entry(EntryType::Regular, name, content)
    }

    pub(crate) fn link(self, name: &str, target: &str) -> Self {
        self.header(EntryType::Symlink, name, target, 0)
    }

    pub(crate) fn end(self) -> Vec<u8> {
        [self.0, vec![0; 1024]].concat()
    }
}

pub(crate) fn tar() -> Tar {
    Tar::default()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn control() -> Vec<u8> {
    gzip(&tar().file("META.info", META).end())
}

pub(crate) fn data() -> Vec<u8> {
    gzip(&tar().file("a.txt", "text").end())
}

/// The start of an outer tar: a good control member and a good data member.
pub(crate) fn two_members() -> Tar {
    tar().file("control.tgz", control()).file("data.tgz", data())
}

pub(crate) fn sums() -> String {
    format!("{}  control.tgz\n{}  data.tgz\n", Digest::of(&control()), Digest::of(&data()))
}

pub(crate) fn with_data(data: Tar) -> Vec<u8> {
    tar().file("control.tgz", control()).file("data.tgz", gzip(&data.end())).end()
}

pub(crate) fn with_control(control: Tar) -> Vec<u8> {
    tar().file("control.tgz", gzip(&control.end())).file("data.tgz", data()).end()
}

pub(crate) fn inspect(bytes: &[u8]) -> Result<Package, ReadError> {
    inspect_bytes(bytes, Path::new("test.jib"), &ReadOptions::default())
}

/// Writes `bytes` to `test.jib` in `folder`, and unpacks that to `out` beside it.
pub(crate) fn unpack_in(folder: &Path, bytes: &[u8]) -> Result<Package, ReadError> {
    fs::write(folder.join("test.jib"), bytes).unwrap();
    unpack(&folder.join("test.jib"), &folder.join("out"), Some(&folder.join("out/_jib")))
}

/// Asserts that inspecting and unpacking both name the file and `cause`, and that nothing is written.
#[track_caller]
pub(crate) fn assert_bad(bytes: &[u8], cause: &str) {
    assert_refused(inspect(bytes), cause);
    assert_refused(inspect(bytes), "test.jib");
    let folder = tempfile::tempdir().unwrap();
    assert_refused(unpack_in(folder.path(), bytes), cause);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
