//! A stand-in for Perforce, which needs `python3`. Its server is `east`, and its client `mine` starts with no view.

use std::{fs, process::Command};

use super::{Run, Sandbox};

pub(crate) struct Depot<'a>(&'a Sandbox);

impl<'a> Depot<'a> {
    /// The client's root is the folder `client`.
    pub(crate) fn new(sandbox: &'a Sandbox) -> Self {
        // A copy by another process, since a file that one of our threads has open for writing cannot be run.
        let program = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/p4_stand_in.py");
        Run::of(sandbox.command("install").args(["-D", program, "bin/p4"])).succeeds();
        let depot = Self(sandbox);
        depot.set_view(&[]);
        depot
    }

    pub(crate) fn p4(&self, arguments: &[&str]) {
        Run::of(self.0.command(self.0.path("bin/p4")).args(arguments)).succeeds();
    }

    /// Submits the sandbox's folder `depot` as the next changelist of `//depot`.
    pub(crate) fn submit(&self) {
        self.p4(&["set-depot"]);
    }

    pub(crate) fn set_view(&self, lines: &[&str]) {
        self.p4(&[&["set-client", "client"], lines].concat());
    }

    pub(crate) fn view(&self) -> Vec<String> {
        let server: serde_json::Value = serde_json::from_slice(&self.0.read("p4d/east.json")).unwrap();
        serde_json::from_value(server["clients"]["mine"]["view"].clone()).unwrap()
    }

    /// The arguments of each run of `p4`, a line each.
    pub(crate) fn log(&self) -> String {
        fs::read_to_string(self.0.path("p4d/log")).unwrap()
    }

    /// `jib` with the words of `line`, and the stand-in first on `PATH`.
    pub(crate) fn jib_command(&self, line: &str) -> Command {
        let mut command = self.0.jib_command(&line.split(' ').collect::<Vec<_>>());
        command.env("PATH", format!("{}:{}", self.0.path("bin").display(), std::env::var("PATH").unwrap()));
        command
    }

    pub(crate) fn jib(&self, line: &str) -> Run {
        Run::of(&mut self.jib_command(line))
    }
}
