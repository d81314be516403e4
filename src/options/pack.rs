//! The options of every command that packs source folders.

use jibyard_archive::{Compression, PackOptions};
use jibyard_meta::{Authority, ReadOptions};

#[derive(clap::Args)]
pub(crate) struct PackArgs {
    /// How to compress a package's files
    #[arg(long, value_name = "FORMAT", default_value = "gzip", help_heading = "Packing")]
    compress: Compress,
    #[command(flatten)]
    metadata: MetadataArgs,
    /// Take everything, even version-control folders and what the ignore files name
    #[arg(long, help_heading = "Packing")]
    no_ignore: bool,
    /// Admit private keys in the files that match, such as test fixtures; never the signing key
    #[arg(long, value_name = "GLOB", help_heading = "Packing")]
    allow_private_key: Vec<String>,
}

/// What a package's own metadata may leave open.
#[derive(clap::Args)]
pub(crate) struct MetadataArgs {
    /// The authority of a package that names none, such as cpan+KANE [default: local]
    #[arg(long)]
    authority: Option<Authority>,
    /// The version of a package whose manifest states none, or to use in place of the manifest's
    #[arg(long)]
    version: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Compress {
    Gzip,
    Zstd,
}

impl PackArgs {
    /// The caller adds its output to `exclude`, and its keys to `signing_keys`.
    pub(crate) fn options(&self) -> PackOptions {
        let mut options = PackOptions::default();
        options.compression = match self.compress {
            Compress::Gzip => Compression::Gzip,
            Compress::Zstd => Compression::Zstd,
        };
        options.read = self.metadata.options();
        options.no_ignore = self.no_ignore;
        options.allow_private_keys.clone_from(&self.allow_private_key);
        options
    }
}

impl MetadataArgs {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.authority, options.version) = (self.authority.clone(), self.version.clone());
        options
    }
}
