//! Archives in folders as servers really have them: other umasks and owners, links, mount points, other people's
//! files, and no room.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    publish::{publish, tree, verify},
    retention::{founded, jib, source},
    support::{Run, Sandbox},
};

/// Runs `script`, in which `jib` is the program.
fn script(sandbox: &Sandbox, script: &str) -> Run {
    sandbox.shell(&format!("jib() {{ '{}' \"$@\"; }}\n{script}", env!("CARGO_BIN_EXE_jib")))
}

/// The same, with mounts of its own.
fn with_mounts(sandbox: &Sandbox, text: &str) -> Run {
    sandbox.write("script", format!("jib() {{ '{}' \"$@\"; }}\n{text}", env!("CARGO_BIN_EXE_jib")));
    sandbox.shell("unshare --map-root-user --mount bash -euxo pipefail script")
}

fn mode(sandbox: &Sandbox, path: &str) -> u32 {
    fs::metadata(sandbox.path(path)).unwrap().permissions().mode() & 0o777
}

fn modes(sandbox: &Sandbox, folder: &str, kind: &str) -> String {
    let found = sandbox.shell(&format!("find {folder} -mindepth 1 -type {kind}")).succeeds().stdout;
    let mut modes: Vec<_> = found.lines().map(|path| format!("{:o}", mode(sandbox, path))).collect();
    modes.sort();
    modes.dedup();
    modes.join(" ")
}

#[test]
fn new_files_follow_the_archives_folder_and_not_the_umask() {
    for (umask, folder, files) in
        [("077", "755", "644"), ("022", "775", "664"), ("022", "750", "640"), ("077", "711", "644")]
    {
        let sandbox = Sandbox::new();
        source(&sandbox, "foo", "1", "");
        source(&sandbox, "bar", "1", "Author: kane");
        let steps = "jib publish src/foo-1 --repo public; jib mirror public copy
                     jib publish src/bar-1 --repo public; jib mirror public copy; jib refresh --repo public";
        script(&sandbox, &format!("mkdir -m {folder} public copy; umask {umask}; {steps}")).succeeds();
        for archive in ["public", "copy"] {
            assert_eq!([modes(&sandbox, archive, "d"), modes(&sandbox, archive, "f")], [folder, files], "{archive}");
        }
    }
}

#[test]
fn a_private_or_world_writable_folder_does_not_pass_that_on() {
    for folder in ["700", "1777"] {
        let sandbox = Sandbox::new();
        source(&sandbox, "foo", "1", "");
        script(&sandbox, &format!("mkdir -m {folder} public; umask 022; jib publish src --repo public")).succeeds();
        assert_eq!(mode(&sandbox, "public/trust/timestamp.json") & 0o646, 0o644);
    }
}

#[test]
fn verify_names_what_a_server_cannot_read_and_repair_mends_only_our_files() {
    let sandbox = founded();
    sandbox.write("public/.htpasswd", "secret");
    sandbox.shell("chmod 755 public; chmod -R a+rX public; cp -Rp public copy").succeeds();
    for (archive, repair) in [("public", "publish --repo public"), ("copy", "mirror public copy")] {
        sandbox.shell(&format!("cd {archive}; chmod 600 .htpasswd trust/timestamp.json; chmod 700 pool/b")).succeeds();
        let report = sandbox.jib(&["verify", archive]).exits(1).says("2 faults").stdout;
        assert!(
            report.contains("pool/b: not all who may read") && report.contains("trust/timestamp.json: "),
            "{report}"
        );

        script(&sandbox, &format!("jib {repair} --repair")).succeeds();
        sandbox.jib(&["verify", archive]).succeeds();
        assert_eq!(mode(&sandbox, &format!("{archive}/.htpasswd")), 0o600);
    }
}

#[test]
#[ignore = "needs root, or sudo"]
fn root_leaves_the_archive_to_its_owner() {
    let sandbox = founded();
    source(&sandbox, "zed", "1", "Author: kane");
    let text = "jib() { \"$JIB\" \"$@\"; }
        trap 'chown -R --reference=. .' EXIT
        chmod 755 public; chown -R 1234:5678 public
        jib publish src --repo public
        test -z \"$(find public ! -user 1234 -o ! -group 5678)\"
        chown 0:0 public/pool/z
        jib verify public 2>&1 | grep '`pool/z`: not all who may change'
        jib publish --repo public --repair
        test -z \"$(find public ! -user 1234)\"";
    sandbox.write("script", text);
    let run = format!("env JIB='{}' JIB_HOME=$JIB_HOME bash -euxo pipefail script", env!("CARGO_BIN_EXE_jib"));
    sandbox.shell(&format!("if ((EUID == 0)); then {run}; else sudo -n {run}; fi")).succeeds();
}

#[test]
fn the_pool_may_be_a_link() {
    let sandbox = founded();
    source(&sandbox, "zed", "1", "");
    sandbox.shell("mv public/pool big; ln -s \"$PWD/big\" public/pool").succeeds();
    publish(&sandbox, &["src"]).succeeds();
    jib(&sandbox, &["remove", "bar"]).succeeds();
    jib(&sandbox, &["gc", "--grace", "0"]).succeeds();

    verify(&sandbox);
    assert!(sandbox.path("public/pool").is_symlink());
    assert!(sandbox.path("big/z/zed-1-local.jib.info").exists() && !sandbox.path("big/b").exists());
}

#[test]
fn a_planted_journal_deletes_nothing_through_a_planted_link() {
    let sandbox = founded();
    sandbox.write("elsewhere/papers/thesis.txt", "mine");
    sandbox.shell("mv public/pool/* elsewhere; rmdir public/pool; ln -s ../elsewhere public/pool").succeeds();
    let paths = r#"["pool/papers/thesis.txt"]"#;
    sandbox.write(
        "public/.pending",
        format!(r#"{{"format":1,"founding":false,"everything":false,"pool":{paths},"derived":{paths}}}"#),
    );
    jib(&sandbox, &["refresh"]).succeeds();
    assert_eq!(sandbox.read("elsewhere/papers/thesis.txt"), b"mine");
}

#[test]
fn what_would_stop_a_file_is_refused_before_the_commit_and_blocks_nothing_else() {
    for (setup, cause) in [
        ("mv public/site away; ln -s \"$PWD/away\" public/site", "`site` is a link that leads out of the archive"),
        ("mkdir away; ln -s \"$PWD/away\" public/pool/z", "`pool/z` is a link that leads out of the archive"),
        ("mv public/pool away; ln -s gone public/pool", "`pool` is a link that leads to no folder"),
        ("echo mine > public/pool/z", "`pool/z` is a file"),
        ("mkdir public/site/package/zed.html", "a folder is there"),
    ] {
        let sandbox = founded();
        source(&sandbox, "zed", "1", "");
        sandbox.shell(setup).succeeds();
        let before = sandbox.read("public/trust/timestamp.json");
        publish(&sandbox, &["src/zed-1"]).exits(2).says(cause);
        assert_eq!(sandbox.read("public/trust/timestamp.json"), before, "{setup}");
        assert!(!sandbox.path("public/.pending").exists(), "{setup}");
        jib(&sandbox, &["refresh"]).succeeds();
    }
}

#[test]
fn a_foreign_file_at_any_derived_path_is_kept_and_the_hint_fits() {
    for (path, hint) in [
        ("site/package/zed.html", "`--without site`"),
        ("dists/author/kane.gz", "`jib publish --repair` replaces it"),
        ("pool/z/zed-1-local.jib.info", "`jib publish --repair` replaces it"),
    ] {
        let sandbox = founded();
        source(&sandbox, "zed", "1", "Author: kane");
        sandbox.jib(&["mirror", "public", "copy"]).succeeds();
        sandbox.write(format!("public/{path}"), "mine");
        let before = tree(&sandbox, "public");
        publish(&sandbox, &["src"]).exits(2).says(path).says(hint);
        assert_eq!(tree(&sandbox, "public"), before);

        fs::remove_file(sandbox.path(format!("public/{path}"))).unwrap();
        publish(&sandbox, &["src"]).succeeds();
        sandbox.write(format!("copy/{path}"), "mine");
        sandbox.jib(&["mirror", "public", "copy"]).exits(2).says(path);
        assert_eq!(sandbox.read(format!("copy/{path}")), b"mine");
    }
}

#[test]
fn another_tools_index_is_not_replaced_by_a_first_publish() {
    let sandbox = Sandbox::new();
    sandbox
        .shell(&format!("cp '{}'/tests/frozen/archive-native/pool/*/*.whl .", env!("CARGO_MANIFEST_DIR")))
        .succeeds();
    script(&sandbox, "jib publish *.whl --repo trial; mkdir public; cp -R trial/simple public").succeeds();
    sandbox
        .shell("for page in public/simple/index.html public/simple/*/index.html; do echo mine > $page; done")
        .succeeds();

    let before = tree(&sandbox, "public");
    let refusal = script(&sandbox, "jib publish *.whl --repo public").exits(2).says("is also in the way");
    assert!(!refusal.stderr.contains("--without site"), "{}", refusal.stderr);
    assert_eq!(tree(&sandbox, "public"), before);
}

#[test]
#[ignore = "needs unshare, and leave to mount"]
fn any_folder_may_be_a_mount_point() {
    let sandbox = founded();
    source(&sandbox, "zed", "1", "");
    with_mounts(
        &sandbox,
        "for folder in public/pool public/site public/trust; do
             mv $folder old; mkdir $folder; mount -t tmpfs -o mode=755 tmpfs $folder; mv old/* $folder; rmdir old
         done
         jib publish src --repo public; jib yank foo --repo public; jib remove bar --repo public
         jib gc --grace 0s --repo public; jib verify public
         test -z \"$(find public -name '.part-*')\"
         mkdir -p new/pool copy/pool; mount -t tmpfs tmpfs new/pool; mount -t tmpfs tmpfs copy/pool
         jib publish src --repo new; jib verify new; jib mirror new copy; jib verify copy",
    )
    .succeeds();
}

/// A disk with the archive, the user's home and `TMPDIR` on it, which `fill` fills.
const SMALL_DISK: &str = "mkdir disk; mount -t tmpfs -o size=8m,mode=755 tmpfs disk; mkdir disk/tmp
    export TMPDIR=$PWD/disk/tmp JIB_HOME=$PWD/disk/home
    fill() { cat /dev/zero >> disk/filler || true; }
    for version in 1 2; do head -c 900000 /dev/urandom > src/foo-$version/data; done
    jib publish src --repo disk/public";

fn with_sources() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, version) in [("foo", "1"), ("foo", "2"), ("bar", "1")] {
        source(&sandbox, name, version, "");
    }
    sandbox
}

#[test]
#[ignore = "needs unshare, and leave to mount"]
fn remove_and_prune_free_a_full_disk() {
    let steps = "fill; jib prune --keep 1 --repo disk/public; jib verify disk/public
                 fill; jib remove foo --repo disk/public; jib gc --grace 0s --repo disk/public; jib verify disk/public
                 test ! -e disk/public/pool/f";
    with_mounts(&with_sources(), &format!("{SMALL_DISK}\n{steps}")).succeeds().says("the disk was full");
}

#[test]
#[ignore = "needs unshare, and leave to mount"]
fn a_removal_that_frees_too_little_loses_nothing() {
    let steps = "fill; if jib remove bar --repo disk/public; then exit 1; fi; jib verify disk/public";
    let run = with_mounts(&with_sources(), &format!("{SMALL_DISK}\n{steps}")).succeeds().says("free too little");
    assert!(run.stdout.contains("is whole: generation 1, 3 packages"), "{}", run.stdout);
}
