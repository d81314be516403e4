//! What SIGINT and SIGTERM leave behind, and how a second `jib` waits for the first.
#![cfg(target_os = "linux")]

use std::{
    fs,
    io::{BufRead, BufReader},
    os::unix::{
        fs::PermissionsExt,
        process::{CommandExt, ExitStatusExt},
    },
    process::{Child, Stdio},
    thread,
    time::Duration,
};

use crate::support::Sandbox;

/// Starts a grandchild, an orphan and a process that ignores SIGTERM, lists them in `~/pids`, and waits.
const FAMILY: &str = r#"#!/bin/sh
echo $$ >> ~/draft
sleep 60 & echo $! >> ~/draft
(sleep 60 & echo $! >> ~/draft)
sh -c 'trap "" TERM INT; echo $$ >> ~/draft; mv ~/draft ~/pids; exec sleep 60' &
wait
"#;

/// Says that it has started, and waits until `~/go` exists or the sandbox is gone.
const HOLD: &str = "touch ~/started; while [ -d ~ ] && [ ! -e ~/go ]; do sleep 0.05; done";

fn program(sandbox: &Sandbox, name: &str, script: &str) {
    let path = format!("user/bin/{name}");
    sandbox.write(&path, script);
    fs::set_permissions(sandbox.path(path), fs::Permissions::from_mode(0o755)).unwrap();
}

/// Starts jib in a process group of its own. `signals` is the option of `env` that says which are ignored.
fn start(sandbox: &Sandbox, signals: &str, args: &[&str]) -> Child {
    fs::create_dir_all(sandbox.path("user")).unwrap();
    let path = format!("{}:{}", sandbox.path("user/bin").display(), std::env::var("PATH").unwrap());
    let mut command = sandbox.command("env");
    command.args([signals, env!("CARGO_BIN_EXE_jib")]).args(args).env("PATH", path);
    command.process_group(0).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn await_file(sandbox: &Sandbox, path: &str) -> String {
    for _ in 0..3000 {
        if let Ok(text) = fs::read_to_string(sandbox.path(path)) {
            return text;
        }
        thread::sleep(Duration::from_millis(20));
    }
    panic!("{path} never appeared");
}

fn is_alive(pid: &str) -> bool {
    fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

/// Sends `signal` to jib, or with `whom` as `-` to its group as a terminal does, once the family is complete.
#[track_caller]
fn assert_family_ends(sandbox: &Sandbox, args: &[&str], signal: i32, whom: &str) {
    let mut jib = start(sandbox, "--default-signal", args);
    let pids = await_file(sandbox, "user/pids");
    assert_eq!(pids.lines().filter(|pid| is_alive(pid)).count(), 4);

    sandbox.shell(&format!("kill -{signal} -- {whom}{}", jib.id())).succeeds();
    assert_eq!(jib.wait().unwrap().signal(), Some(signal));
    assert_eq!(pids.lines().find(|pid| is_alive(pid)), None);
    fs::remove_file(sandbox.path("user/pids")).unwrap();
}

fn with_family(meta: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    program(&sandbox, "family", FAMILY);
    sandbox.package("app", &format!("Name: app\nVersion: 1\n{meta}\n"));
    sandbox
}

const INSTALL: [&str; 4] = ["install", "./app", "--prefix", "p"];

#[test]
fn a_signal_ends_a_build_with_all_that_it_started() {
    let sandbox = with_family("Build: family");
    assert_family_ends(&sandbox, &INSTALL, 15, "");
    assert_family_ends(&sandbox, &INSTALL, 2, "");
}

#[test]
fn ctrl_c_ends_the_background_jobs_of_a_build_too() {
    assert_family_ends(&with_family("Build: family"), &INSTALL, 2, "-");
}

#[test]
fn a_signal_ends_hooks() {
    let sandbox = with_family("Workspace:\n  Hooks: {load: family}");
    sandbox.write("app/_jib/postinst", "family\n");
    assert_family_ends(&sandbox, &INSTALL, 15, "");
    assert_family_ends(&sandbox, &["get", "./app"], 1, "");
}

#[test]
fn a_signal_ends_the_steps_of_make() {
    assert_family_ends(&with_family("Build: family"), &["make", "./app"], 15, "");
}

#[test]
fn a_signal_ends_a_version_control_program() {
    let sandbox = Sandbox::new();
    program(&sandbox, "git", FAMILY);
    assert_family_ends(&sandbox, &["query", "git+http://127.0.0.1:1/lib.git"], 15, "");
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let sandbox = Sandbox::new();
    sandbox.package("app", &format!("Name: app\nVersion: 1\nBuild: '{HOLD}'\n"));
    let mut jib = start(&sandbox, "--ignore-signal=HUP,INT", &INSTALL);
    await_file(&sandbox, "user/started");
    sandbox.shell(&format!("kill -HUP -- -{0}; kill -INT -- -{0}; touch user/go", jib.id())).succeeds();
    assert!(jib.wait().unwrap().success());
}

/// Only the terminal's foreground group may read a password there, and only it gets Ctrl-Z.
#[test]
fn a_child_stays_in_our_process_group() {
    let sandbox = Sandbox::new();
    sandbox.package("app", "Name: app\nVersion: 1\nBuild: cut -d' ' -f5 /proc/self/stat > ~/group\n");
    let mut jib = start(&sandbox, "--default-signal", &INSTALL);
    assert!(jib.wait().unwrap().success());
    assert_eq!(await_file(&sandbox, "user/group").trim(), jib.id().to_string());
}

#[test]
fn a_build_that_outlives_sigkill_cannot_write_into_the_next_install() {
    let sandbox = Sandbox::new();
    let first = format!("{HOLD}; mkdir -p $JIB_OUT; touch $JIB_OUT/stale ~/written");
    let second = "touch ~/go $JIB_OUT/fresh; while [ ! -e ~/written ]; do sleep 0.05; done";
    let build = format!("if [ -e ~/started ]; then {second}; else {first}; fi");
    sandbox.package("app", &format!("Name: app\nVersion: 1\nBuild: '{build}'\n"));
    let mut jib = start(&sandbox, "--default-signal", &INSTALL);
    await_file(&sandbox, "user/started");
    jib.kill().unwrap();
    jib.wait().unwrap();

    sandbox.jib(&INSTALL).succeeds();
    assert_eq!(sandbox.shell("ls p/packages/app-*").stdout, "fresh\n");
}

#[track_caller]
fn assert_second_waits(sandbox: &Sandbox, args: &[&str]) {
    let mut first = start(sandbox, "--default-signal", args);
    await_file(sandbox, "user/started");
    let mut second = start(sandbox, "--default-signal", args);
    let mut line = String::new();
    BufReader::new(second.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
    sandbox.write("user/go", "");

    assert!(first.wait().unwrap().success() && second.wait().unwrap().success());
    assert!(line.starts_with("waiting") && line.contains(&format!("process {}", first.id())), "{line}");
}

#[test]
fn a_waiting_install_names_the_holder() {
    let sandbox = Sandbox::new();
    sandbox.package("app", &format!("Name: app\nVersion: 1\nBuild: '{HOLD}'\n"));
    assert_second_waits(&sandbox, &INSTALL);
}

#[test]
fn a_second_get_waits_and_names_the_holder_even_in_a_new_workspace() {
    for args in [&["get", "./app"][..], &["get", "./app", "--into", "new/workspace"]] {
        let sandbox = Sandbox::new();
        sandbox.package("app", &format!("Name: app\nVersion: 1\nWorkspace:\n  Hooks:\n    load: '{HOLD}'\n"));
        assert_second_waits(&sandbox, args);
    }
}

#[test]
fn a_hook_that_gets_its_own_workspace_is_refused_and_does_not_wait() {
    let sandbox = Sandbox::new();
    let hook = format!("'\"{}\" get'", env!("CARGO_BIN_EXE_jib"));
    sandbox.package("app", &format!("Name: app\nVersion: 1\nWorkspace:\n  Hooks:\n    load: {hook}\n"));
    sandbox.jib(&["get", "./app"]).exits(2).says("from one of its own hooks");
}

#[test]
fn on_macos_glue_exports_the_loader_path_inside_the_script() {
    let sandbox = Sandbox::new();
    program(&sandbox, "uname", "#!/bin/sh\necho Darwin\n");
    sandbox.package("app", "Name: app\nVersion: 1\nBuild: cat /proc/$$/cmdline; printenv JIB_LOADER_PATH\n");
    sandbox.jib(&["get", "./app"]).succeeds();

    let script = "PATH=~/bin:$PATH DYLD_LIBRARY_PATH=/some/lib sh app/.jib/scripts/*.sh";
    let printed = sandbox.shell(script).succeeds().stdout;
    assert!(printed.contains("\0export DYLD_LIBRARY_PATH=\"$JIB_LOADER_PATH\"; cat "), "{printed}");
    assert!(printed.ends_with("/some/lib\n"), "{printed}");
}
