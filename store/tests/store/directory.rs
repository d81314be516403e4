use std::{
    fs,
    os::unix::fs::{MetadataExt, symlink},
    path::Path,
    process::Command,
    sync::{Arc, mpsc},
    thread,
    time::UNIX_EPOCH,
};

use jibyard_store::{Address, Body, Creation, Options, StoreError, WriteStore, in_parallel, open_writable};
use tempfile::tempdir;

use crate::path;

fn store(folder: &Path) -> Arc<dyn WriteStore> {
    open_writable(&Address::directory(folder), &Options::default()).unwrap()
}

fn listing(store: &dyn WriteStore, folder: Option<&str>) -> Vec<String> {
    let mut paths: Vec<_> = store.list(folder.map(path).as_ref()).unwrap().iter().map(|e| e.path.to_string()).collect();
    paths.sort();
    paths
}

#[test]
fn every_spelling_has_one_address_and_reading_creates_nothing() {
    let home = tempdir().unwrap();
    fs::create_dir(home.path().join("real")).unwrap();
    symlink("real", home.path().join("link")).unwrap();
    let expected = home.path().canonicalize().unwrap().join("real/new");
    for spelling in ["real/new/", "link/./new", "absent/../link/new"] {
        let store = store(&home.path().join(spelling));
        assert_eq!(store.address(), expected.to_str().unwrap());
        assert!(listing(&*store, None).is_empty() && store.stat(&path("a")).unwrap().is_none());
        store.delete(&path("a")).and(store.sync()).unwrap();
    }
    assert!(!expected.exists());
}

#[test]
fn create_keeps_what_is_there_and_put_replaces_it() {
    let home = tempdir().unwrap();
    let (store, file) = (store(home.path()), path("a/b/c"));
    let _lock = store.lock(&|| ()).unwrap();
    let staged = store.scratch().unwrap().join("staged");
    fs::write(&staged, "two").unwrap();
    assert_eq!(store.create(&file, Body::Bytes(b"one")).unwrap(), Creation::Created);
    assert_eq!(store.create(&file, Body::Bytes(b"two")).unwrap(), Creation::Exists);
    assert_eq!(store.create(&file, Body::Scratch(&staged)).unwrap(), Creation::Exists);
    assert_eq!(store.get(&file, 3).unwrap(), b"one");
    assert_eq!(listing(&*store, None), ["a/b/c"]);
    store.put(&file, Body::Scratch(&staged)).and(store.sync()).unwrap();
    assert_eq!(store.get(&file, 3).unwrap(), b"two");
    assert_eq!(store.stat(&file).unwrap().unwrap().size, 3);
    assert!(store.create(&path("a/b/c/d"), Body::Bytes(b"")).is_err());
}

#[test]
fn odd_files_are_absent_or_refused_without_waiting() {
    let home = tempdir().unwrap();
    let store = store(home.path());
    store.put(&path("a/file"), Body::Bytes(b"four")).unwrap();
    assert!(Command::new("mkfifo").arg(home.path().join("fifo")).status().unwrap().success());
    assert!(matches!(store.get(&path("a/file"), 3), Err(StoreError::TooLarge { limit: 3, .. })));
    assert!(store.get(&path("fifo"), 9).unwrap_err().to_string().contains("not a regular file"));
    for absent in ["a", "b", "a/file/below"] {
        assert!(matches!(store.get(&path(absent), 9), Err(StoreError::NotFound { .. })), "{absent}");
    }
}

#[test]
fn published_files_have_ordinary_modes() {
    let home = tempdir().unwrap();
    let store = store(home.path());
    let private = tempfile::NamedTempFile::new_in(store.scratch().unwrap()).unwrap();
    store.create(&path("moved"), Body::Scratch(private.path())).unwrap();
    store.put(&path("put"), Body::Bytes(b"")).and(store.put_if(&path("put-if"), b"", None)).unwrap();
    fs::write(home.path().join("plain"), "").unwrap();
    let mode = |name| fs::metadata(home.path().join(name)).unwrap().mode();
    assert_eq!(["moved", "put", "put-if"].map(mode), [mode("plain"); 3]);
}

#[test]
fn put_if_refuses_a_state_that_has_passed() {
    let home = tempdir().unwrap();
    let (store, file) = (store(home.path()), path("trust/timestamp.json"));
    assert!(store.get_tagged(&file, 9).unwrap().is_none());
    store.put_if(&file, b"1", None).unwrap();
    let (_, first) = store.get_tagged(&file, 9).unwrap().unwrap();
    store.put_if(&file, b"2", Some(&first)).unwrap();
    for stale in [None, Some(&first)] {
        assert!(matches!(store.put_if(&file, b"3", stale), Err(StoreError::Conflict { .. })));
    }
    assert_eq!(store.get(&file, 9).unwrap(), b"2");
}

#[test]
fn put_tree_merges_and_keeps_hard_links() {
    let home = tempdir().unwrap();
    let store = store(home.path());
    store.put(&path("old/kept"), Body::Bytes(b"old")).and(store.put(&path("old/a"), Body::Bytes(b"old"))).unwrap();
    let (tree, paths) = (store.scratch().unwrap().join("tree"), ["top", "old/a", "old/new/b", "new/c/d"].map(path));
    fs::create_dir_all(tree.join("old/new")).and(fs::create_dir_all(tree.join("new/c"))).unwrap();
    fs::write(tree.join("top"), "new").unwrap();
    paths[1..].iter().for_each(|link| fs::hard_link(tree.join("top"), tree.join(link)).unwrap());
    let inode = |path: &Path| fs::metadata(path).unwrap().ino();
    let (file, folder) = (inode(&tree.join("top")), inode(&tree.join("old/new")));
    store.put_tree(&tree, &paths).unwrap();
    assert_eq!(paths.map(|path| inode(&home.path().join(path))), [file; 4]);
    assert_eq!(inode(&home.path().join("old/new")), folder);
    assert_eq!(listing(&*store, Some("old")), ["old/a", "old/kept", "old/new/b"]);
}

#[test]
fn parallel_writes_and_deletes_leave_no_empty_folder() {
    let home = tempdir().unwrap();
    let store = store(home.path());
    let paths: Vec<_> = (0..400).map(|n| path(&format!("a/{}/b/{n}", n % 2))).collect();
    in_parallel(8, &paths, |path| store.create(path, Body::Bytes(b"x")).and_then(|_| store.delete(path))).unwrap();
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
}

#[test]
fn nothing_is_changed_through_a_symlink_out_of_the_tree() {
    let (home, outside) = (tempdir().unwrap(), tempdir().unwrap());
    fs::write(outside.path().join("file"), "theirs").unwrap();
    symlink(outside.path(), home.path().join("out"))
        .and(symlink(outside.path(), home.path().join(".scratch")))
        .unwrap();
    symlink(outside.path().join("file"), home.path().join("link")).unwrap();
    let store = store(home.path());
    let _lock = store.lock(&|| ()).unwrap();
    let tree = store.scratch().unwrap();
    fs::create_dir(tree.join("out")).and(fs::write(tree.join("out/file"), "ours")).unwrap();
    assert!(store.create(&path("out/new/new"), Body::Bytes(b"ours")).is_err());
    assert!(store.put(&path("out/file"), Body::Bytes(b"ours")).is_err());
    assert!(store.put_tree(&tree, &[path("out/file")]).is_err());
    assert!(store.delete(&path("out/file")).is_err());
    assert!(listing(&*store, None).is_empty() && listing(&*store, Some("out")).is_empty());
    store.put(&path("link"), Body::Bytes(b"ours")).unwrap();
    assert_eq!(fs::read(outside.path().join("file")).unwrap(), b"theirs");
    assert_eq!(fs::read_dir(outside.path()).unwrap().count(), 1);
}

#[test]
fn a_lock_that_writes_nothing_leaves_no_trace() {
    let home = tempdir().unwrap();
    drop(store(&home.path().join("new/archive")).lock(&|| ()).unwrap());
    fs::create_dir_all(home.path().join(".scratch/left-over")).unwrap();
    fs::File::open(home.path()).unwrap().set_modified(UNIX_EPOCH).unwrap();
    let store = store(home.path());
    let lock = store.lock(&|| ()).unwrap();
    assert_eq!(fs::read_dir(store.scratch().unwrap()).unwrap().count(), 0);
    drop(lock);
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
    assert_eq!(fs::metadata(home.path()).unwrap().modified().unwrap(), UNIX_EPOCH);
}

#[test]
fn a_waiter_gets_a_live_folder_when_the_holder_removes_its_own() {
    let home = tempdir().unwrap();
    let folder = home.path().join("archive");
    let first = store(&folder).lock(&|| panic!("nobody holds the lock")).unwrap();
    let (waiting, waits) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(|| {
            let store = store(&folder);
            let lock = store.lock(&|| waiting.send(()).unwrap()).unwrap();
            store.create(&path("file"), Body::Bytes(b"")).and(lock.check()).unwrap();
        });
        waits.recv().unwrap();
        drop(first);
    });
    assert!(folder.join("file").exists());
}

#[test]
fn a_lock_notices_that_its_folder_was_swapped() {
    let home = tempdir().unwrap();
    let folder = home.path().join("archive");
    let lock = store(&folder).lock(&|| ()).unwrap();
    fs::rename(&folder, home.path().join("moved")).and(fs::create_dir(&folder)).unwrap();
    assert!(lock.check().unwrap_err().to_string().contains("moved or deleted"));
}
