//! The samples in `tests/frozen`. The tests of some features open further ones, and have `frozen` in their names.

mod archives;
mod details;
mod folders;
mod home;
mod newer;
mod packages;
mod releases;

use crate::support::{Run, Sandbox};

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");

/// A sandbox with a copy of every sample. Its `JIB_HOME` is the sample `home`.
fn thawed() -> Sandbox {
    let sandbox = Sandbox::new();
    Run::of(sandbox.command("cp").args(["-RP", &format!("{FROZEN}/."), "."])).succeeds();
    sandbox.shell("chmod 600 home/keys/TEST-* home/keys/retired/*").succeeds();
    sandbox
}

fn jib(sandbox: &Sandbox, line: &str) -> Run {
    sandbox.jib(&line.split(' ').collect::<Vec<_>>())
}

fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(path)).unwrap()
}

/// Or else a run under faketime would prove nothing.
#[test]
fn the_program_has_the_clock_of_the_tests() {
    let sandbox = thawed();
    jib(&sandbox, "publish packages/unsigned.jib --repo public --without site").succeeds();
    let record = jib(&sandbox, "search --repo public --json").succeeds().json().remove(0);
    let published: jiff::Timestamp = record["Published"].as_str().unwrap().parse().unwrap();
    println!("published at {published}");
    assert!(published.duration_until(jiff::Timestamp::now()).as_hours().abs() < 24, "{published}");
}
