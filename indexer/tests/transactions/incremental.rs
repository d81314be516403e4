//! A publish costs what it changes, and builds only on what was signed.

use std::{fs, path::PathBuf, time::UNIX_EPOCH};

use crate::{
    probe::Probe,
    support::{Yard, client_view, complaints, copy, publish, tree},
};

fn founded() -> (Yard, PathBuf) {
    let yard = Yard::new();
    let repo = yard.path("repo");
    let sources = ["a", "b", "c"].map(|name| yard.source(name, 1, &format!("Author: {name}\nLanguage: perl")));
    publish(&yard.archive(&repo), &sources).unwrap();
    (yard, repo)
}

#[test]
fn adding_a_package_reads_no_pool_file_and_leaves_untouched_files_alone() {
    let (yard, repo) = founded();
    let mut before = tree(&repo, &[]);
    before.retain(|_, digest| digest.is_some());
    before.keys().for_each(|path| fs::File::open(repo.join(path)).unwrap().set_modified(UNIX_EPOCH).unwrap());
    let probe = Probe::new(&repo, None);
    publish(&yard.through(&probe), &[yard.source("d", 1, "Author: d\nLanguage: perl")]).unwrap();

    let reads = probe.reads();
    assert!(reads.iter().all(|path| !path.starts_with("pool/") && !path.ends_with('*')), "{reads:?}");
    let after = tree(&repo, &[]);
    let is_rewritten = |path: &&String| fs::metadata(repo.join(path)).unwrap().modified().unwrap() != UNIX_EPOCH;
    let touched =
        ["dists/index.gz", "dists/language/perl.gz", "packages.manifest", "signature.manifest", "trust/timestamp.json"];
    assert_eq!(before.keys().filter(is_rewritten).collect::<Vec<_>>(), touched);
    assert_eq!(before.keys().filter(|path| before[*path] != after[*path]).collect::<Vec<_>>(), touched);
}

#[test]
fn publishing_unchanged_sources_writes_nothing_and_reads_only_the_catalog() {
    let (yard, repo) = founded();
    let probe = Probe::new(&repo, None);
    let report = publish(&yard.through(&probe), &[yard.path("src")]).unwrap();
    assert_eq!((report.unchanged, report.signed, probe.writes()), (3, false, vec![]));
    let reads = probe.reads();
    assert!(
        reads.iter().all(|path| ["trust/", "catalog/", ".pending"].iter().any(|own| path.starts_with(own))),
        "{reads:?}"
    );
}

#[test]
fn nothing_that_was_slipped_into_the_tree_is_signed() {
    let (yard, base) = founded();
    let (repo, sources) = (yard.path("copy"), [yard.source("a", 2, "Author: a\nLanguage: perl")]);
    copy(&base, &repo);
    publish(&yard.archive(&repo), &sources).unwrap();
    let (expected, signed) = (tree(&repo, &[]), fs::read(repo.join("trust/timestamp.json")).unwrap());
    let (old, mut refusals) = (tree(&base, &[]), 0);
    // Every file that the archive has or is about to have, and one that it never will.
    let files = expected.iter().filter(|(path, digest)| digest.is_some() && !path.starts_with("trust/2."));
    for path in files.map(|(path, _)| path.as_str()).chain(["pool/e/evil-1-local.jib"]) {
        println!("{path} is planted");
        copy(&base, &repo);
        fs::create_dir_all(repo.join(path).parent().unwrap()).unwrap();
        fs::copy(base.join("dists/module/b.gz"), repo.join("planted")).unwrap();
        fs::rename(repo.join("planted"), repo.join(path)).unwrap();
        let planted = tree(&repo, &[]);
        if let Err(refusal) = publish(&yard.archive(&repo), &sources) {
            match refusal {
                jibyard_indexer::IndexError::Occupied { path: foreign, .. } => {
                    assert!(foreign.as_str() == path && !old.contains_key(path));
                }
                _ => assert!(old.contains_key(path) && (path.starts_with("catalog/") || path.starts_with("trust/"))),
            }
            assert_eq!(tree(&repo, &[]), planted);
            refusals += 1;
            continue;
        }
        assert_eq!(fs::read(repo.join("trust/timestamp.json")).unwrap(), signed);
        if expected.get(path) != old.get(path) {
            assert_eq!(complaints(&repo), [""; 0]);
            assert_eq!(client_view(&repo).unwrap().len(), 4);
        }
    }
    assert!(refusals > 0);
}
