//! `-v` and `-vv`, and what a waiting writer says.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    process::Stdio,
};

use crate::{
    publish::fingerprint,
    retention::{founded, jib, source},
    support::{Run, server::Server},
};

#[test]
fn once_logs_steps_and_twice_logs_files_and_stdout_stays_the_same() {
    let sandbox = founded();
    let quiet = jib(&sandbox, &["yank", "bar"]).succeeds();
    assert_eq!(quiet.stderr, "");

    let steps = jib(&sandbox, &["unyank", "bar", "-v"]).succeeds().says("took the lock of").says("indexing: took ");
    assert!(!steps.stderr.contains("wrote "), "{}", steps.stderr);

    let files = jib(&sandbox, &["-vv", "yank", "bar"]).succeeds().says("wrote trust/timestamp.json in ");
    assert_eq!(files.stdout, quiet.stdout.replace("generation 3", "generation 5"));
}

#[test]
fn requests_are_logged_without_their_credentials() {
    let sandbox = founded();
    let server = Server::start(sandbox.path("public"));
    let address = server.url().replace("://", "://me:hunter2@");
    let mut command = sandbox.jib_command(&["-vv", "search", "--repo", &address, "--trust", &fingerprint(&sandbox)]);
    let log = Run::of(&mut command).succeeds().says("trust/timestamp.json").stderr;
    // The second is the first as a header carries it.
    assert!(!log.contains("hunter2") && !log.contains("bWU6aHVudGVyMg"), "{log}");
}

#[test]
fn a_waiting_writer_says_who_holds_the_lock() {
    let sandbox = founded();
    source(&sandbox, "zed", "1", "");
    let held = File::open(sandbox.path("public")).unwrap();
    held.lock().unwrap();

    let mut command = sandbox.jib_command(&["publish", "src", "--repo", "public"]);
    let mut writer = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let said = BufReader::new(writer.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    held.unlock().unwrap();
    assert!(writer.wait().unwrap().success());

    let who = if cfg!(target_os = "linux") { format!("process {} (", std::process::id()) } else { "it".into() };
    assert!(said.contains(&who) && said.ends_with("holds the lock until it ends"), "{said}");
}
