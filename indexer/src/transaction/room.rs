//! Lets a removal commit on a full disk.
//!
//! A commit needs room for new indexes, and the only room to be had is that of the packages which are going. So their
//! files are deleted ahead of the commit. They are held in memory meanwhile, and put back if the commit fails after all.

use std::{cmp::Reverse, collections::HashSet, fs, io::Write};

use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath};
use jibyard_store::{Body, WriteStore};

use super::Transaction;
use crate::{IndexError, Report, landing::Landing, output, stage::Stage};

/// How much room is made, if that much is going. It is also the largest file that is held in memory.
const ROOM_BYTES: u64 = 256 << 20;
/// What a file may take besides its bytes: the rest of its last block, and a new folder.
const FILE_OVERHEAD: usize = 8 << 10;
/// The journal, and the trust files.
const OTHER_FILES: usize = 6;

/// A pool file that has been deleted early.
struct Evicted {
    path: RelativePath,
    /// `None` if it was too large to hold.
    bytes: Option<Vec<u8>>,
    /// Its aliases, which went too: as hard links they would keep its room.
    aliases: Vec<RelativePath>,
}

impl Transaction<'_> {
    /// Like [`Transaction::commit`], after making room.
    pub(super) fn commit_on_full_disk(self) -> Result<Report, IndexError> {
        let archive = self.archive;
        let store = archive.store.as_ref();
        let going = self.going()?;
        // The lock must outlast the transaction, until the files are back.
        let _lock = self.lock.clone();
        let scratch = self.stage.folder().to_owned();

        let mut evicted = Vec::new();
        let result = evict(store, &self.base, &going, &mut evicted).and_then(|()| {
            store.scratch()?;
            self.commit()
        });

        if matches!(result, Ok(_) | Err(IndexError::Unfinished(_))) {
            if !evicted.is_empty() {
                archive.observer.warn(
                    "the disk was full, so the files of removed packages were deleted at once, and `jib rollback` \
                     cannot bring them back\nhint: `jib gc --grace 0s` frees all that the live generation does not need",
                );
            }
            return result;
        }

        let _ = fs::remove_dir_all(scratch);
        for file in &evicted {
            if !put_back(store, file) {
                archive.observer.warn(&format!(
                    "`{}` was deleted to make room, and could not be put back\n\
                     hint: run the command again when there is room, or restore the file with `jib publish --repair`",
                    file.path
                ));
            }
        }
        result
    }

    /// The records that the change removes, largest first.
    fn going(&self) -> Result<Vec<Record>, IndexError> {
        let mut going = Vec::new();
        for name in &self.names {
            let name = name.read()?;
            let after = self.base.parse_records(&name.after)?;
            let staying: HashSet<_> = after.iter().map(|record| &record.location).collect();
            let before = self.base.parse_records(&name.before)?;
            going.extend(before.into_iter().filter(|record| !staying.contains(&record.location)));
        }
        going.sort_by_key(|record| Reverse(record.size));
        Ok(going)
    }
}

fn evict(
    store: &dyn WriteStore,
    live: &Generation,
    going: &[Record],
    evicted: &mut Vec<Evicted>,
) -> Result<(), IndexError> {
    let mut freed = 0;
    for record in going {
        if freed >= ROOM_BYTES {
            break;
        }
        let Some(file) = store.stat(&record.location)? else { continue };
        let bytes = if file.size <= ROOM_BYTES { Some(store.get(&file.path, file.size)?) } else { None };
        let aliases = output::aliases_of(live, record)?;
        evicted.push(Evicted { path: file.path.clone(), bytes, aliases: aliases.clone() });
        aliases.iter().chain([&file.path]).try_for_each(|path| store.delete(path))?;
        freed += file.size;
    }
    // Some file systems hand out freed blocks only after their journal is written.
    Ok(store.sync()?)
}

fn put_back(store: &dyn WriteStore, file: &Evicted) -> bool {
    let Some(bytes) = &file.bytes else { return false };
    store.create(&file.path, Body::Bytes(bytes)).is_ok()
        && file.aliases.iter().all(|alias| store.copy(&file.path, alias, bytes.len() as u64).is_ok())
}

/// Fails unless the disk can take the files of `landing` that are not staged. A landing that stopped halfway would
/// keep room that the evicted files need, to come back.
pub(super) fn demand_room(landing: &Landing, stage: &Stage) -> Result<(), IndexError> {
    let objects: usize = landing.objects.iter().map(|(_, bytes)| bytes.len() + FILE_OVERHEAD).sum();
    let journal: usize = landing.derived.iter().chain(&landing.deleted).map(|path| path.as_str().len() + 3).sum();
    let needed = objects + journal + OTHER_FILES * FILE_OVERHEAD;

    let (trial, mut file) = stage.spare()?;
    let written = file.write_all(&vec![1; needed]);
    drop(file);
    written.and(fs::remove_file(&trial)).map_err(IndexError::io("write", &trial))
}
