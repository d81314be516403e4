//! The driver of other ecosystems' indexes: what it reads, in which order it writes, and how long an alias lasts.

use std::{fs, sync::Arc};

use jibyard_indexer::{MirrorOptions, Subset, mirror, remove, rollback};
use jibyard_meta::Digest;
use jibyard_store::WriteStore;

use crate::{
    probe::Probe,
    support::{Yard, collect, complaints, open, publish, select, tree},
};

const ALIAS: &str = "npm/pad/-/pad-1.0.0.tgz";

/// Text that does not compress.
fn noise(seed: u32, lines: u32) -> String {
    (0..lines).map(|line| format!("{}\n", Digest::of(format!("{seed} {line}").as_bytes()))).collect()
}

#[test]
fn adding_a_version_reads_no_older_readme() {
    let yard = Yard::new();
    let repo = yard.path("repo");
    yard.found_with_address(&repo);
    let older: Vec<_> =
        (1..=6).map(|major| yard.npm_tarball("pad", &format!("{major}.0.0"), &noise(major, 1000))).collect();
    publish(&yard.archive(&repo), &older).unwrap();

    let probe = Probe::new(&repo, None);
    publish(&yard.through(&probe), &[yard.npm_tarball("pad", "7.0.0", "New.")]).unwrap();
    let size = |path: &str| fs::metadata(repo.join(path)).map_or(0, |file| file.len());
    let is_readme = |path: &String| path.starts_with("catalog/") && size(path) > 30_000;
    assert_eq!(tree(&repo, &[]).keys().filter(|path| is_readme(path)).count(), 6);
    assert_eq!(probe.reads().into_iter().filter(is_readme).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn what_an_index_points_to_lands_before_it_and_deletions_come_last() {
    let yard = Yard::new();
    let repo = yard.path("repo");
    yard.found_with_address(&repo);
    publish(&yard.archive(&repo), &[yard.wheel("new", "1"), yard.npm_tarball("pad", "1.0.0", "")]).unwrap();
    rollback(&yard.archive(&repo), Some(1)).unwrap();
    publish(&yard.archive(&repo), &[yard.wheel("old", "1")]).unwrap();

    // Back to generation 2: `new` and `pad` come, and `old` goes.
    let probe = Probe::new(&repo, None);
    rollback(&yard.through(&probe), Some(2)).unwrap();
    let writes = probe.writes();
    let place = |write: &str| writes.iter().position(|it| it == write).unwrap_or_else(|| panic!("{write}: {writes:?}"));
    assert!(place(&format!("put {ALIAS}")) < place("put npm/pad/index.html"));
    let python = [
        "put pool/n/new-1-py3-none-any.whl.metadata",
        "put simple/new/index.html",
        "put simple/index.html",
        "delete simple/old/index.html",
    ];
    assert!(python.map(place).is_sorted(), "{writes:?}");
}

#[test]
fn an_alias_outlasts_its_index_until_gc_and_so_does_a_mirrors() {
    let yard = Yard::new();
    let (repo, copy) = (yard.path("repo"), yard.path("copy"));
    let sync = || {
        let destination: Arc<dyn WriteStore> = Probe::new(&copy, None);
        mirror(&|| Ok(open(&repo)), &destination, &MirrorOptions::default(), &()).unwrap();
    };
    yard.found_with_address(&repo);
    let tarballs = ["1.0.0", "2.0.0"].map(|version| yard.npm_tarball("pad", version, ""));
    publish(&yard.archive(&repo), &tarballs).unwrap();
    sync();
    remove(&yard.archive(&repo), &select("js-pad == 1.0.0")).unwrap();
    sync();

    for archive in [&repo, &copy] {
        assert_eq!(fs::read(archive.join(ALIAS)).unwrap(), fs::read(&tarballs[0]).unwrap());
        assert_eq!(complaints(archive), [""; 0]);
        collect(&yard.archive(archive));
        assert!(!archive.join(ALIAS).exists() && archive.join("npm/pad/-/pad-2.0.0.tgz").exists());
        assert_eq!(complaints(archive), [""; 0]);
    }
}

#[test]
fn a_partial_mirror_has_an_alias_only_with_its_pool_file() {
    let yard = Yard::new();
    let (repo, copy) = (yard.path("repo"), yard.path("copy"));
    yard.found_with_address(&repo);
    publish(&yard.archive(&repo), &["pad", "trim"].map(|name| yard.npm_tarball(name, "1.0.0", ""))).unwrap();

    for (only, held) in [(Some("js-pad"), [true, false]), (Some("js-trim"), [false, true]), (None, [true, true])] {
        let mut options = MirrorOptions::default();
        options.only = only.map(|name| Subset::new(name, move |live| live.records(&name.parse().unwrap())));
        let destination: Arc<dyn WriteStore> = Probe::new(&copy, None);
        mirror(&|| Ok(open(&repo)), &destination, &options, &()).unwrap();

        assert_eq!([ALIAS, "npm/trim/-/trim-1.0.0.tgz"].map(|alias| copy.join(alias).exists()), held, "{only:?}");
        assert_eq!(complaints(&copy), [""; 0]);
    }
}

#[test]
fn a_crate_stays_with_the_archive_when_its_dependency_goes_until_that_is_made_public() {
    let yard = Yard::new();
    let repo = yard.path("repo");
    yard.found_with_address(&repo);
    let archive = yard.archive(&repo);
    let goes_to_crates_io = || fs::read_to_string(repo.join("cargo/to/ol/tool")).unwrap().contains("crates.io-index");

    publish(&archive, &[yard.crate_file("tool", "1.0.0", "[dependencies]\nhelp_er = \"1\"")]).unwrap();
    assert!(goes_to_crates_io());
    publish(&archive, &[yard.crate_file("help_er", "1.2.0", "")]).unwrap();
    assert!(!goes_to_crates_io());
    remove(&archive, &select("rs-help_er")).unwrap();
    assert!(!goes_to_crates_io());
    jibyard_indexer::configure(&archive, &[("public-names".into(), "rs-help_*".into())], None).unwrap();
    assert!(goes_to_crates_io());
}
