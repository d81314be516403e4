//! `jib verify`.

use std::{
    collections::BTreeMap,
    fs,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{
    support::{Run, server::Response},
    trust::{Hosted, TIMESTAMP, files_in, publish},
};

/// Every file of an archive that has had one generation, so that all are live.
fn live_files(hosted: &Hosted) -> BTreeMap<String, Vec<u8>> {
    let mut files = files_in(hosted.maintainer.path("public"));
    files.retain(|path, _| !path.starts_with('.') || path == ".nojekyll");
    assert!(files.len() > 20, "{:?}", files.keys());
    files
}

/// Damages each file in turn, in every way, and demands that `verify` names it.
fn catches_all_damage(hosted: &Hosted, verify: impl Fn() -> Run) {
    let files = live_files(hosted);
    let whole = verify().succeeds();
    assert!(whole.stdout.contains(&format!(" {} files checked", files.len())), "{whole:?} {:?}", files.keys());
    for (path, bytes) in files {
        let place = hosted.maintainer.path("public").join(&path);
        let changed = |at: usize| {
            let mut bytes = bytes.clone();
            bytes.resize(bytes.len().max(1), 0);
            bytes[at] ^= 1;
            Some(bytes)
        };
        for damaged in [changed(0), changed(bytes.len() / 2), changed(bytes.len().saturating_sub(1)), None] {
            // Writing in place would change the other names of a hard link too.
            fs::remove_file(&place).unwrap();
            damaged.into_iter().for_each(|bytes| fs::write(&place, bytes).unwrap());
            let run = verify();
            let said = format!("{}{}", run.stdout, run.stderr);
            let is_named = said.contains(&path) || path == "trust/1.root.json" && said.contains("fingerprint");
            assert!(run.code == Some(1) && is_named, "{path}: {run:?}");
        }
        fs::write(&place, bytes).unwrap();
    }
    verify().succeeds();
}

#[test]
fn a_changed_byte_or_a_missing_file_is_caught_anywhere_in_a_folder() {
    let hosted = Hosted::new();
    catches_all_damage(&hosted, || hosted.maintainer.jib(&["verify", "public"]));
}

#[test]
fn a_changed_byte_or_a_missing_file_is_caught_over_http_despite_pin_and_cache() {
    let hosted = Hosted::added();
    hosted.search().succeeds();
    catches_all_damage(&hosted, || hosted.client.jib(&["verify", "main"]));
}

#[test]
fn every_fault_is_listed() {
    let hosted = Hosted::added();
    publish(&hosted.maintainer, "beta", &[]).succeeds();
    let paths = ["dists/index.gz", "packages.manifest", "pool/a/alpha-1-local.jib", "pool/b/beta-1-local.jib.info"];
    paths.iter().for_each(|path| fs::remove_file(hosted.maintainer.path("public").join(path)).unwrap());
    hosted.maintainer.write("public/packages.manifest", "changed");
    for (sandbox, repo) in [(&hosted.maintainer, "public"), (&hosted.client, "main")] {
        let result = sandbox.jib(&["verify", repo, "--json"]).exits(1).says("4 faults").json();
        let faults = result[0]["Faults"].as_array().unwrap();
        assert_eq!(faults.iter().map(|fault| fault["Path"].as_str().unwrap()).collect::<Vec<_>>(), paths);
    }
}

#[test]
fn a_file_that_is_not_signed_earns_a_warning() {
    let hosted = Hosted::new();
    hosted.maintainer.write("public/pool/x/extra.jib", "extra");
    hosted.maintainer.jib(&["verify", "public"]).succeeds().says("`pool/x/extra.jib` is not part of the signed");
}

#[test]
fn a_server_cannot_roll_back_between_the_pin_check_and_the_audit() {
    let hosted = Hosted::added();
    let (old, asked) = (hosted.maintainer.read(TIMESTAMP), AtomicBool::new(false));
    publish(&hosted.maintainer, "beta", &[]).succeeds();
    hosted.server.intercept(move |request| {
        let is_repeat = request.path.ends_with("timestamp.json") && asked.swap(true, Ordering::SeqCst);
        is_repeat.then(|| Response::new(200, old.clone()))
    });
    hosted.client.jib(&["verify", "main"]).exits(1).says("rolled back");
}
