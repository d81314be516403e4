//! Who holds a lock on a local file. Only Linux tells.

use std::{
    fs::{self, File},
    os::unix::fs::MetadataExt,
};

use crate::Holder;

/// The process that has an `flock` on `file`, as far as the system tells.
pub fn lock_holder(file: &File) -> Holder {
    Holder { who: describe(file), lapses_in: None }
}

fn describe(file: &File) -> Option<String> {
    let metadata = file.metadata().ok()?;
    let device =
        format!("{:02x}:{:02x}", rustix::fs::major(metadata.dev() as _), rustix::fs::minor(metadata.dev() as _));
    let locks = fs::read_to_string("/proc/locks").ok()?;
    let process = process_holding(&locks, &device, metadata.ino())?;

    Some(match fs::read_to_string(format!("/proc/{process}/comm")) {
        Ok(program) => format!("process {process} ({})", program.trim_end()),
        Err(_) => format!("process {process}"),
    })
}

/// A line of `locks` is like `1: FLOCK ADVISORY WRITE 4242 fd:00:1234 0 EOF`. That of a waiter has `->` before `FLOCK`.
fn process_holding(locks: &str, device: &str, inode: u64) -> Option<u32> {
    let mut on_other_devices = Vec::new();
    for line in locks.lines() {
        let fields: Vec<_> = line.split_whitespace().collect();
        let [_, "FLOCK", _, _, process, file, ..] = fields[..] else { continue };
        let Some((locked_device, locked_inode)) = file.rsplit_once(':') else { continue };
        // A process in another container is shown as 0.
        let Some(process) = process.parse().ok().filter(|process| *process > 0) else { continue };
        if locked_inode.parse() != Ok(inode) {
            continue;
        }
        if locked_device == device {
            return Some(process);
        }
        on_other_devices.push(process);
    }

    // Btrfs and overlays give `stat` another device number than the table has.
    match on_other_devices[..] {
        [only] => Some(only),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::process_holding;

    #[test]
    fn the_holder_is_told_from_waiters_and_from_other_files() {
        let locks = "1: FLOCK  ADVISORY  WRITE 7 08:01:55 0 EOF\n2: POSIX  ADVISORY  WRITE 8 fd:00:55 0 EOF\n\
                     3: -> FLOCK  ADVISORY  WRITE 9 fd:00:55 0 EOF\n3: FLOCK  ADVISORY  WRITE 10 fd:00:55 0 EOF\n";
        assert_eq!(process_holding(locks, "fd:00", 55), Some(10));
        assert_eq!(process_holding(locks, "fd:00", 56), None);
        assert_eq!(process_holding(locks, "00:2a", 55), None);
    }
}
