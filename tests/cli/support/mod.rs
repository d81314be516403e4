//! A scratch folder with its own `JIB_HOME`, in which tests run `jib` and other programs.

pub(crate) mod depot;
pub(crate) mod mock_bucket;
pub(crate) mod moto;
pub(crate) mod server;
pub(crate) mod stores;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// The folder of real metadata files of one ecosystem.
pub(crate) fn samples(kind: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples");
    std::env::var_os("JIB_TEST_SAMPLES").map_or_else(beside, Into::into).join(kind)
}

pub(crate) struct Sandbox(tempfile::TempDir);

/// A program that has ended.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub(crate) fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, path: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(path)).unwrap()
    }

    /// Makes a package folder with this META.info and one file.
    pub(crate) fn package(&self, folder: &str, meta: &str) {
        self.write(format!("{folder}/_jib/META.info"), meta);
        self.write(format!("{folder}/lib/code.txt"), "some code\n");
    }

    /// `program`, set to run here with nothing of the user's settings, proxies or credentials.
    pub(crate) fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).stdin(Stdio::null()).env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        // .ci/run shifts the clock with faketime.
        let is_faked = std::env::var_os("FAKETIME").is_some();
        let is_for_clock =
            |name: &std::ffi::OsStr| name == "LD_PRELOAD" || name.as_encoded_bytes().starts_with(b"FAKETIME");
        command.envs(std::env::vars_os().filter(|(name, _)| is_faked && is_for_clock(name)));
        command.env("HOME", self.path("user")).env("JIB_HOME", self.path("home"));
        command
    }

    pub(crate) fn jib_command(&self, args: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_jib"));
        command.args(args);
        command
    }

    pub(crate) fn jib(&self, args: &[&str]) -> Run {
        Run::of(&mut self.jib_command(args))
    }

    /// Runs a bash script that stops at its first failure.
    pub(crate) fn shell(&self, script: &str) -> Run {
        Run::of(self.command("bash").args(["-euo", "pipefail", "-c", script]))
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    #[track_caller]
    pub(crate) fn succeeds(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that stderr holds `text`.
    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in stderr:\n{}", self.stderr);
        self
    }

    /// Stdout as JSON Lines.
    #[track_caller]
    pub(crate) fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
