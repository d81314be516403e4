//! Lays out the members of a `.jib` file.

use std::{
    fs::File,
    io::{self, BufWriter, Seek, Write},
    os::unix::fs::FileExt,
};

use jibyard_meta::{Digest, Hasher};
use jibyard_signer::SigningKey;

use super::{compress::compress, content::Content, open_file, tar};
use crate::{
    Compression, FileKind, Folder, PackError, Package,
    documents::Documents,
    error::Fault,
    format::{CONTROL, NAMESPACE, SIGNATURE, SUMS},
    limits,
};

pub(super) fn package(folder: &Folder, out: &mut File, key: Option<&SigningKey>) -> Result<Package, PackError> {
    let failed = PackError::writing(&folder.root);
    let (control, data) = folder.parts();
    let mut content = Content::new(folder, key.map(SigningKey::public));
    let mut outer = OuterTar::new(out).map_err(&failed)?;
    let mut sums = String::new();
    for (name, compression, entries) in
        [(CONTROL, Compression::Gzip, control), (folder.compression.data_member(), folder.compression, data)]
    {
        outer.start_member().map_err(&failed)?;
        compress(compression, tar::len(entries), &mut outer, |tar| content.write_tar(entries, tar), &failed)?;
        sums += &format!("{}  {name}\n", outer.end_member(name).map_err(&failed)?);
    }
    let content_sha256 = content.finish()?;
    outer.text_member(SUMS, &sums).map_err(&failed)?;
    if let Some(key) = key {
        outer.text_member(SIGNATURE, &key.sign(NAMESPACE, sums.as_bytes())?).map_err(&failed)?;
    }
    let (sha256, size) = outer.finish().map_err(&failed)?;
    if tar::len(data) > limits::expansion(size) {
        return Err(PackError::invalid(&folder.root)(Fault::bomb()));
    }
    let documents = documents(folder)?;
    Ok(Package {
        location: folder.metadata.pool_path(),
        details: documents.details().unwrap_or_default(),
        metadata: folder.metadata.clone(),
        warnings: folder.warnings.clone(),
        size,
        sha256,
        content_sha256,
        signer: key.map(|key| key.public().clone()),
        files: data.to_vec(),
        readme: documents.readme,
        changes: documents.changes,
    })
}

fn documents(folder: &Folder) -> Result<Documents, PackError> {
    let mut documents = Documents::default();
    for entry in &folder.entries {
        let offered = match folder.text(entry) {
            Some(text) => documents.offer(entry, || Ok(text)),
            None => documents.offer(entry, || open_file(&folder.location(entry))),
        };
        offered.map_err(|source| PackError::Io { path: folder.location(entry), source })?;
    }
    Ok(documents)
}

/// Writing to it adds to the current member, whose header is filled in once its size is known.
struct OuterTar<'a> {
    out: BufWriter<&'a File>,
    header_at: u64,
    size: u64,
    hasher: Hasher,
}

impl<'a> OuterTar<'a> {
    fn new(mut file: &'a File) -> io::Result<Self> {
        // Truncating a file that is already empty would make ext4 flush it when it is closed.
        if file.metadata()?.len() > 0 {
            file.set_len(0)?;
        }
        file.rewind()?;
        Ok(Self { out: BufWriter::new(file), header_at: 0, size: 0, hasher: Hasher::default() })
    }

    fn start_member(&mut self) -> io::Result<()> {
        self.out.write_all(&[0; tar::BLOCK as usize])
    }

    fn end_member(&mut self, name: &str) -> io::Result<Digest> {
        let size = std::mem::take(&mut self.size);
        self.out.write_all(tar::padding(size))?;
        self.out.flush()?;
        self.out.get_ref().write_all_at(&tar::header(name, &FileKind::File, size), self.header_at)?;
        self.header_at += tar::BLOCK + size.next_multiple_of(tar::BLOCK);
        Ok(std::mem::take(&mut self.hasher).finish())
    }

    fn text_member(&mut self, name: &str, text: &str) -> io::Result<()> {
        self.start_member()?;
        self.write_all(text.as_bytes())?;
        self.end_member(name).map(drop)
    }

    /// Returns the hash and size of the file. It has to be read back for that, since headers were written last.
    fn finish(mut self) -> io::Result<(Digest, u64)> {
        self.out.write_all(&tar::END)?;
        let mut file = self.out.into_inner()?;
        file.rewind()?;
        Digest::of_reader(file)
    }
}

impl Write for OuterTar<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.out.write(bytes)?;
        self.hasher.update(&bytes[..len]);
        self.size += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
