//! `.jib` files against programs that know nothing of Jibyard.

use std::{path::Path, process::Command};

use crate::{
    pack::{FILE, demo},
    support::{Run, Sandbox},
};

/// Adds to `demo` each kind of entry that tar formats treat differently.
const ODD_ENTRIES: &str = r#"
    long=$(printf 'd%.0s' {1..90})/$(printf 'ü%.0s' {1..40})
    mkdir -p "demo/$long" demo/empty
    seq 200000 > "demo/$long/numbers"
    ln -s "$long/numbers" demo/link
    ln demo/lib/code.txt demo/second-name
    echo 'echo hello' > demo/run && chmod +x demo/run
"#;

#[test]
#[ignore = "needs GNU tar, sha256sum, ssh-keygen and zstd"]
fn stock_tools_open_and_verify_a_package() {
    for (format, extract) in [("gzip", "tar -xzf data.tgz -C copy"), ("zstd", "zstd -dc data.tar.zst | tar -x -C copy")]
    {
        let sandbox = demo();
        sandbox.shell(&format!("{ODD_ENTRIES} ssh-keygen -q -t ed25519 -N '' -f key")).succeeds();
        sandbox.jib(&["pack", "demo", "--key", "key", "--compress", format]).succeeds();
        let run = sandbox.shell(&format!(
            "tar -xf {FILE}
             sha256sum --strict -c sha256sums
             echo \"me $(cat key.pub)\" > signers
             ssh-keygen -Y verify -f signers -I me -n jib -s sha256sums.sig < sha256sums
             mkdir -p copy/_jib
             tar -xzf control.tgz -C copy/_jib
             {extract}
             test -x copy/run
             diff -r --no-dereference -x format demo copy"
        ));
        assert_eq!(run.succeeds().stderr, "");
    }
}

#[test]
#[ignore = "needs GNU tar, sha256sum, ssh-keygen and zstd"]
fn a_package_made_by_stock_tools_is_read() {
    for (format, data, wrap) in [("gnu", "data.tgz", ""), ("pax", "data.tar.zst", ""), ("pax", "data.tgz", "-z")] {
        let sandbox = demo();
        let script = format!(
            "{ODD_ENTRIES}
             ssh-keygen -q -t ed25519 -N '' -f key
             mkdir parts
             tar --format={format} -czf parts/control.tgz -C demo/_jib .
             tar --format={format} -caf parts/{data} -C demo --exclude=./_jib .
             (cd parts && sha256sum control.tgz {data} > sha256sums && ssh-keygen -Y sign -f ../key -n jib sha256sums)
             tar --format={format} {wrap} -cf made.jib -C parts ."
        );
        sandbox.shell(&script).succeeds();
        sandbox.jib(&["unpack", "made.jib", "copy"]).succeeds().says("signed by");
        sandbox.shell("test -x copy/run; diff -r --no-dereference demo copy").succeeds();
    }
}

#[test]
#[ignore = "needs bash"]
fn the_umask_does_not_change_the_bytes() {
    let packages = ["022", "077", "002"].map(|umask| {
        let (sandbox, jib) = (Sandbox::new(), env!("CARGO_BIN_EXE_jib"));
        let script = format!(
            "umask {umask}; '{jib}' new demo; mkdir demo/lib; : > demo/lib/code.txt; {ODD_ENTRIES} '{jib}' pack demo"
        );
        sandbox.read(sandbox.shell(&script).succeeds().stdout.trim())
    });
    assert!(packages.iter().all(|package| *package == packages[0]));
}

#[test]
#[ignore = "needs cargo, with the sources of all dependencies, and GNU diff"]
fn the_sources_of_our_dependencies_come_back_identical() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version=1", "--locked", "--filter-platform=host-tuple"]);
    let metadata = Run::of(cargo.current_dir(env!("CARGO_MANIFEST_DIR"))).succeeds().json().remove(0);
    let foreign: Vec<_> =
        metadata["packages"].as_array().unwrap().iter().filter(|it| !it["source"].is_null()).collect();
    assert!(foreign.len() > 50);
    for (package, format) in foreign.into_iter().zip(["gzip", "zstd"].into_iter().cycle()) {
        let sandbox = Sandbox::new();
        let sources = Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap();
        Run::of(sandbox.command("cp").arg("-RPp").arg(sources).arg("source")).succeeds();
        sandbox.write("source/_jib/META.info", "Name: demo\nVersion: 1.10\n");
        sandbox.jib(&["pack", "source", "--no-ignore", "--allow-private-key", "*", "--compress", format]).succeeds();
        sandbox.jib(&["unpack", FILE, "copy"]).succeeds();
        let run = sandbox.shell(
            "rm copy/_jib/format
             diff -r --no-dereference source copy
             diff <(cd source && find . -type f -perm -100 | sort) <(cd copy && find . -type f -perm -100 | sort)",
        );
        assert_eq!(run.code, Some(0), "{}: {run:?}", sources.display());
    }
}
