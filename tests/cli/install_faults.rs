//! Hooks, and a prefix under failures, kills and races.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Stdio,
};

use crate::{
    install::{installed, jib, output, publish, snapshot, source},
    support::{Run, Sandbox},
};

const HOOKS: [&str; 4] = ["preinst", "postinst", "prerm", "postrm"];

/// Installs `tool 1`, and publishes `tool 2` with a new dependency. Every hook runs `script`.
fn ready_to_upgrade(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    source(&sandbox, "lib", "1", "", &["helper"]);
    for folder in
        [source(&sandbox, "tool", "1", "", &["tool"]), source(&sandbox, "tool", "2", "Depends: [lib]", &["tool"])]
    {
        HOOKS.iter().for_each(|hook| sandbox.write(format!("{folder}/_jib/{hook}"), script));
    }
    publish(&sandbox);
    jib(&sandbox, &["install", "tool == 1", "--repo", "repo"]).succeeds();
    sandbox
}

fn upgrade(sandbox: &Sandbox, at: &str) -> Run {
    Run::of(
        sandbox
            .jib_command(&["upgrade", "--repo", "repo", "--prefix", "p"])
            .env("AT", at)
            .env("JIB_PASSPHRASE", "secret"),
    )
}

#[test]
fn hooks_run_in_order_even_if_saved_on_windows_and_not_under_no_scripts() {
    let sandbox = ready_to_upgrade("\u{feff}#!/bin/sh\r\necho $JIB_HOOK $JIB_VERSION $JIB_ACTION $JIB_PASSPHRASE\r\n");
    let expected = "preinst 2 upgrade\npostinst 2 upgrade\nprerm 1 upgrade\npostrm 1 upgrade\n";
    upgrade(&sandbox, "").succeeds().says(expected);
    let removal = jib(&sandbox, &["uninstall", "tool", "--autoremove", "--no-scripts"]).succeeds();
    let install = jib(&sandbox, &["install", "tool", "--repo", "repo", "--no-scripts"]).succeeds();
    let later = jib(&sandbox, &["uninstall", "tool", "--autoremove"]).succeeds();
    assert_eq!([removal.stderr, later.stderr], ["", ""]);
    assert!(HOOKS.iter().all(|hook| !install.stderr.contains(hook)), "{}", install.stderr);
}

#[test]
fn a_failed_hook_or_build_leaves_the_prefix_as_it_was() {
    let sandbox = ready_to_upgrade("[ \"$AT\" != $JIB_HOOK ]\n");
    let before = snapshot(&sandbox);
    for hook in HOOKS {
        upgrade(&sandbox, hook).exits(2).says(&format!("the {hook} hook of tool"));
        assert_eq!(snapshot(&sandbox), before, "{hook}");
    }
    let broken = source(&sandbox, "broken", "1", "Depends: [lib]\nBuild: exit 3", &[]);
    jib(&sandbox, &["install", &broken, "--repo", "repo"]).exits(2);
    assert_eq!(snapshot(&sandbox), before);
}

#[test]
fn the_next_command_repairs_a_kill() {
    let sandbox = ready_to_upgrade("if [ \"$AT\" = $JIB_HOOK ]; then kill -9 $PPID; fi\n");
    let before = snapshot(&sandbox);
    for hook in HOOKS {
        assert_eq!(upgrade(&sandbox, hook).code, None);
        assert_ne!(snapshot(&sandbox), before);
        assert_eq!(installed(&sandbox), ["tool 1"]);
        assert_eq!(snapshot(&sandbox), before, "{hook}");
    }
    assert_eq!(upgrade(&sandbox, "postrm").code, None);
    upgrade(&sandbox, "").succeeds();
    assert_eq!(output(&sandbox, "tool"), "tool 2");
}

#[test]
fn a_write_that_fails_leaves_the_prefix_as_it_was() {
    let sandbox = Sandbox::new();
    jib(&sandbox, &["install", &source(&sandbox, "tool", "1", "", &["tool"])]).succeeds();
    sandbox.write(format!("{}/zeros", source(&sandbox, "big", "1", "", &["big"])), vec![0; 1 << 20]);
    let before = snapshot(&sandbox);
    let script = "trap '' XFSZ; ulimit -f 200; exec \"$0\" install src/big-1 --prefix p";
    Run::of(sandbox.command("sh").args(["-c", script, env!("CARGO_BIN_EXE_jib")])).exits(2).says("zeros");
    assert_eq!(snapshot(&sandbox), before);
}

/// The first stops in a hook, the second says that it waits, and only then does the first go on, to fail.
#[test]
fn a_second_install_waits_for_the_first() {
    let sandbox = Sandbox::new();
    let (slow, quick) = (source(&sandbox, "slow", "1", "", &["x"]), source(&sandbox, "quick", "1", "", &["x"]));
    let hook = "echo in; while [ -e \"$JIB_PREFIX/../hold\" ]; do sleep 0.05; done; false\n";
    sandbox.write(format!("{slow}/_jib/postinst"), hook);
    sandbox.write("hold", "");
    let start = |folder: &str, words: &str| {
        let mut command = sandbox.jib_command(&["install", folder, "--prefix", "p"]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with(words), "{line}");
        child
    };
    let (mut first, mut second) = (start(&slow, "in"), start(&quick, "waiting"));
    assert!(installed(&sandbox).is_empty());
    fs::remove_file(sandbox.path("hold")).unwrap();
    assert_eq!([first.wait().unwrap().code(), second.wait().unwrap().code()], [Some(2), Some(0)]);
    assert_eq!(output(&sandbox, "x"), "quick 1");
}

#[test]
fn racing_installs_all_arrive() {
    let (sandbox, names) = (Sandbox::new(), ["a1", "a2", "a3", "a4", "a5"]);
    source(&sandbox, "lib", "1", "", &["helper"]);
    names.iter().for_each(|name| _ = source(&sandbox, name, "1", "Depends: [lib]", &[name]));
    publish(&sandbox);
    std::thread::scope(|scope| {
        for name in &names {
            scope.spawn(|| jib(&sandbox, &["install", name, "--repo", "repo"]).succeeds());
        }
    });
    assert_eq!(installed(&sandbox).len(), 6);
    jib(&sandbox, &["list", "--verify"]).succeeds();
}

#[test]
fn a_hook_with_windows_line_ends_needs_no_byte_order_mark() {
    let script = "#!/bin/sh\r\nif true; then\r\n  echo ran $JIB_HOOK\r\nfi\r\n";
    let sandbox = Sandbox::new();
    let folder = source(&sandbox, "tool", "1", "", &[]);
    sandbox.write(format!("{folder}/_jib/preinst"), script);
    sandbox.write(format!("{folder}/_jib/postinst"), script.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>());
    jib(&sandbox, &["install", &folder]).succeeds().says("ran preinst\nran postinst\n");
}
