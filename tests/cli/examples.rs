//! The packages in `examples/`, from source to a client.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Stdio},
};

use crate::{
    publish::{column, fingerprint, publish, verify},
    support::{Run, Sandbox},
};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn the_examples_publish_without_a_warning() {
    let sandbox = Sandbox::new();
    let run = publish(&sandbox, &[EXAMPLES]).succeeds();
    assert!(!run.stderr.contains("warning"), "{run:?}");
    verify(&sandbox);
}

#[test]
#[ignore = "needs python3"]
fn the_examples_are_found_through_pythons_web_server() {
    let sandbox = Sandbox::new();
    publish(&sandbox, &[EXAMPLES]).succeeds();
    let mut python = sandbox.command("python3");
    python.args(["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", "public"]);
    let mut server = Running(python.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let mut greeting = String::new();
    BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut greeting).unwrap();
    let url = greeting.split(['(', ')']).nth(1).unwrap();
    let mut search = sandbox.jib_command(&["search", "author:charts", "language:python", "--json", "--repo", url]);
    search.args(["--trust", &fingerprint(&sandbox)]).env("JIB_HOME", sandbox.path("client"));
    assert_eq!(column(&Run::of(&mut search).succeeds().json(), "Name"), ["barchart", "textbars"]);
}
