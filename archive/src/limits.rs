//! What a package may hold. Packing and reading apply the same limits, and `docs/packages.md` lists them.

pub(crate) const MIB: u64 = 1 << 20;

/// Files, links and folders, implied folders included.
pub(crate) const ENTRIES: usize = 500_000;
/// All paths and link targets together.
pub(crate) const NAME_BYTES: usize = 64 << 20;
/// Components in one path.
pub(crate) const DEPTH: usize = 256;
/// Links followed on the way to one target, which is also the most that macOS follows.
pub(crate) const LINK_HOPS: usize = 32;
pub(crate) const LINK_TARGET_BYTES: usize = 4095;
/// The uncompressed control tar.
pub(crate) const CONTROL_BYTES: u64 = 16 * MIB;
/// Members of the outer tar.
pub(crate) const MEMBERS: usize = 256;
/// A pax or long-name header, `sha256sums`, its signature, or an ignore file.
pub(crate) const TEXT_BYTES: u64 = MIB;
/// The patterns with wildcards that are in force in one folder. They compile to 700 times their size.
pub(crate) const WILDCARD_BYTES: usize = 128 << 10;
/// The regular expressions of a `MANIFEST.SKIP`, with what it includes.
pub(crate) const SKIP_PATTERNS: usize = 1000;
/// How much of a README or change log is kept.
pub(crate) const DOCUMENT_BYTES: u64 = 256 << 10;
/// What is held of a release in memory: its paths, and the files that describe it.
pub(crate) const KEPT_BYTES: u64 = 256 * MIB;
/// A `packages.manifest`.
pub(crate) const LIST_BYTES: u64 = 1024 * MIB;
/// 32 MiB, which `zstd` stays within up to level 20.
pub(crate) const ZSTD_WINDOW_LOG: u32 = 25;
/// 128 MiB, twice the dictionary of `xz -9`.
pub(crate) const XZ_MEMORY_KIB: u32 = 128 << 10;

/// Any package may expand to this size, however well it compresses.
pub(crate) const EXPANSION_FLOOR: u64 = 512 * MIB;
pub(crate) const EXPANSION_RATIO: u64 = 200;

/// How large a tar in a `.jib` file of `file_size` bytes may be.
pub(crate) fn expansion(file_size: u64) -> u64 {
    file_size.saturating_mul(EXPANSION_RATIO).max(EXPANSION_FLOOR)
}
