//! Real processes that are killed, or that cannot write.

use std::{os::unix::process::ExitStatusExt, process::Stdio, thread, time::Duration};

use crate::{
    publish::{add, publish, tree},
    retention::{jib, packages},
    support::{Run, Sandbox},
};

/// How many packages a client finds.
fn found(sandbox: &Sandbox) -> usize {
    let exists = sandbox.path("public/trust/timestamp.json").exists();
    if exists { jib(sandbox, &["search", "--json"]).succeeds().json().len() } else { 0 }
}

/// After a rerun and `gc`, the tree holds the files that `verify` checks and no others.
fn rerun_leaves_no_litter(sandbox: &Sandbox, count: usize) {
    publish(sandbox, &["src"]).succeeds();
    assert!(!sandbox.path("public/.pending").exists() && !sandbox.path("public/.scratch").exists());
    assert_eq!(packages(sandbox).len(), count);
    jib(sandbox, &["gc", "--grace", "0"]).succeeds();
    let verdict = sandbox.jib(&["verify", "public"]).succeeds();
    assert_eq!(verdict.stderr, "");
    let files = tree(sandbox, "public");
    assert!(verdict.stdout.contains(&format!(", {} files checked", files.len())), "{}{files:?}", verdict.stdout);
}

/// Kills a publish some time after `sign` appears, and says whether it left a change unfinished.
fn kill_after(sandbox: &Sandbox, sign: &str, delay: Duration) -> bool {
    let mut command = sandbox.jib_command(&["publish", "src", "--repo", "public"]);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !sandbox.path("public").join(sign).exists() && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_micros(100));
    }
    thread::sleep(delay);
    child.kill().unwrap();
    let status = child.wait().unwrap();
    assert!(status.success() || status.signal() == Some(9), "{status}");
    sandbox.path("public/.pending").exists()
}

#[test]
fn a_publish_that_is_killed_at_any_moment_leaves_a_whole_generation() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut unfinished = 0;
    // Where a kill lands depends on the machine, so this goes on until enough have hit the writing itself.
    for round in 0.. {
        assert!(round < 100, "only {unfinished} kills came during a change");
        let sandbox = Sandbox::new();
        for before in [0, 3, 6] {
            (before..before + 3).for_each(|number| add(&sandbox, &format!("p{number}"), "Author: kane\nLanguage: c"));
            let info = format!("pool/p/p{before}-1-local.jib.info");
            let sign = random.choice([".scratch", ".pending", ".pending", &info]).unwrap();
            let scale = random.u32(6..16);
            unfinished += usize::from(kill_after(&sandbox, sign, Duration::from_micros(random.u64(..1 << scale))));
            assert!([before, before + 3].contains(&found(&sandbox)));
            rerun_leaves_no_litter(&sandbox, before + 3);
        }
        if round >= 3 && unfinished >= 4 {
            break;
        }
    }
}

#[test]
fn a_disk_that_refuses_a_write_leaves_a_whole_generation() {
    let mut failures = 0;
    // A process that passes its limit on a file's size is killed, or gets an error if it ignores the signal.
    for (blocks, trap) in [0, 1, 4, 16].into_iter().flat_map(|blocks| [(blocks, ""), (blocks, "trap '' XFSZ;")]) {
        let sandbox = Sandbox::new();
        for before in [0, 1] {
            add(&sandbox, &format!("p{before}"), &format!("Description: {}", "long ".repeat(2000)));
            let script = format!("{trap} ulimit -c 0; ulimit -f {blocks}; exec \"$0\" publish src --repo public");
            let run = Run::of(sandbox.command("sh").args(["-c", &script, env!("CARGO_BIN_EXE_jib")]));
            failures += usize::from(run.code != Some(0));
            if !trap.is_empty() && run.code != Some(0) {
                run.exits(2).says("File too large");
            }
            assert!([before, before + 1].contains(&found(&sandbox)));
            rerun_leaves_no_litter(&sandbox, before + 1);
        }
    }
    assert!(failures >= 12, "{failures}");
}
