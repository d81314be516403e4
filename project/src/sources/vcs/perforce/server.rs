//! Chooses the `p4` command for a location, and runs it.

use std::{
    env,
    io::{self, BufReader, Seek, Write},
    process::{Command, Stdio},
    time::Duration,
};

use serde::{Deserialize, Serialize};

use super::{marshal::Record, split};
use crate::{
    Child, Location,
    sources::{SourceError, Sources},
};

const DEFAULT_PORT: &str = "1666";
/// The severity from which a message is a failure.
const FAILED: u32 = 3;
/// The class of messages such as "no such file(s)" and "file(s) up-to-date".
const EMPTY: &str = "17";
const HINT: &str = "hint: check `p4 info` and `p4 login`; `--p4` names another command";

/// What `p4 info` says.
#[derive(Serialize, Deserialize)]
pub(super) struct Info {
    pub(super) address: String,
    pub(super) ignores_case: bool,
}

/// One way to run `p4`, which reaches the server of `at`.
pub(super) struct Server {
    pub(super) at: Location,
    pub(super) info: Info,
    words: Vec<String>,
    /// Whether only a location, and none of the user's settings, names this server.
    is_foreign: bool,
}

impl Server {
    pub(super) fn of(sources: &Sources, at: &Location) -> Result<Self, SourceError> {
        let (host, path) = split(at);
        let command = command_for(&sources.options.perforce.commands, &host, &path);
        let words = shlex::split(command).filter(|words| !words.is_empty());
        let words = words.ok_or_else(|| SourceError::refused(at, "its `p4` command is empty, or has an open quote"))?;
        let has_port = words.iter().any(|word| word.starts_with("-p"));

        let own = Self::connect(sources, at, words.clone(), false);
        match own {
            Ok(server) if is_same_server(&server.info.address, &host) => Ok(server),
            Ok(server) if has_port => {
                let problem = format!("its `p4` command reaches {:?}, which is another server", server.info.address);
                Err(SourceError::refused(at, format!("{problem}\nhint: correct the command's `-p`, or leave it out")))
            }
            Ok(_) | Err(SourceError::Unreachable { .. } | SourceError::Offline { .. })
                if !has_port && !host.is_empty() =>
            {
                let (name, port) = name_and_port(&host);
                Self::connect(sources, at, [words, vec!["-p".into(), format!("{name}:{port}")]].concat(), true)
            }
            other => other,
        }
    }

    fn connect(sources: &Sources, at: &Location, words: Vec<String>, is_foreign: bool) -> Result<Self, SourceError> {
        let info = Info { address: String::new(), ignores_case: false };
        let mut server = Self { at: at.clone(), info, words, is_foreign };
        // With `P4CONFIG`, the current folder chooses the server.
        let folder = env::var_os("P4CONFIG").and_then(|_| env::current_dir().ok());
        let key = format!("p4 info {:?} {:?} {folder:?}", server.words, env::var_os("P4PORT"));
        let answer = sources.cache.answer(at, &key, Duration::ZERO, || {
            let said = server.records(&["info"])?.into_iter().next().unwrap_or_default();
            let address = said.text("brokerAddress").or(said.text("serverAddress"));
            let address = address.ok_or_else(|| server.odd("`p4 info` names no server"))?.to_owned();
            let info = Info { address, ignores_case: said.text("caseHandling") == Some("insensitive") };
            Ok(serde_json::to_string(&info).map_err(io::Error::from)?)
        })?;
        server.info = serde_json::from_str(&answer).map_err(|_| SourceError::damaged_cache(at))?;
        Ok(server)
    }

    /// The data that a command gives.
    pub(super) fn records(&self, arguments: &[&str]) -> Result<Vec<Record>, SourceError> {
        let mut records = Vec::new();
        self.run(arguments, None, |record| {
            records.extend((record.text("code") == Some("stat")).then_some(record));
            Ok(())
        })?;
        Ok(records)
    }

    /// Hands `take` each record, apart from failures and the warning that there is nothing to do.
    pub(super) fn run(
        &self,
        arguments: &[&str],
        input: Option<&Record>,
        mut take: impl FnMut(Record) -> Result<(), SourceError>,
    ) -> Result<(), SourceError> {
        // A file, since the output may be all of a large folder.
        let mut output = tempfile::tempfile()?;
        let mut command = self.command(arguments, input)?;
        command.stdout(output.try_clone()?).stderr(Stdio::piped());
        let ended = Child::start(&mut command).and_then(Child::output).map_err(|cause| self.unstarted(&cause))?;

        output.rewind()?;
        let mut output = BufReader::new(output);
        while let Some(record) = Record::read(&mut output).map_err(|cause| self.odd(cause))? {
            let is_message = record.text("code") == Some("error");
            let severity = record.text("severity").and_then(|it| it.parse().ok()).unwrap_or(FAILED);
            if is_message && severity >= FAILED {
                return Err(self.failed(arguments, record.bytes("data").unwrap_or_default()));
            }
            if !is_message || record.text("generic") != Some(EMPTY) {
                take(record)?;
            }
        }
        if ended.status.success() { Ok(()) } else { Err(self.failed(arguments, &ended.stderr)) }
    }

    fn command(&self, arguments: &[&str], input: Option<&Record>) -> io::Result<Command> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).arg("-G").args(arguments).stdin(Stdio::null());
        if self.is_foreign {
            // A package must not be able to send the user's password to a server of its choice.
            command.env_remove("P4PASSWD");
        }
        if let Some(input) = input {
            let mut file = tempfile::tempfile()?;
            file.write_all(&input.encode())?;
            file.rewind()?;
            command.stdin(file);
        }
        Ok(command)
    }

    fn unstarted(&self, cause: &io::Error) -> SourceError {
        if cause.kind() == io::ErrorKind::NotFound && self.words[0] == "p4" {
            let package = "Perforce's command-line client";
            return SourceError::MissingProgram { location: self.at.to_string(), program: "p4", package };
        }
        SourceError::refused(&self.at, format!("cannot run `{}`: {cause}", self.words[0]))
    }

    fn failed(&self, arguments: &[&str], said: &[u8]) -> SourceError {
        let action = arguments.first().unwrap_or(&"");
        SourceError::unreachable(&self.at, format!("`p4 {action}` failed: {}\n{HINT}", one_line(said)))
    }

    pub(super) fn odd(&self, cause: impl std::fmt::Display) -> SourceError {
        SourceError::refused(&self.at, format!("the answer of `p4` makes no sense: {cause}"))
    }
}

/// A message of the server's, made safe for a terminal.
pub(super) fn one_line(said: &[u8]) -> String {
    let text = String::from_utf8_lossy(said).replace(char::is_control, " ");
    format!("{:.400}", text.split_whitespace().collect::<Vec<_>>().join(" "))
}

pub(super) fn command_for<'a>(commands: &'a [(String, String)], host: &str, path: &str) -> &'a str {
    let fit = |key: &str| {
        let (own_host, own_path) = key.split_at(key.find('/').unwrap_or(key.len()));
        let is_below = format!("{path}/").starts_with(&format!("{}/", own_path.trim_end_matches('/')));
        (is_below && is_same_server(host, own_host)).then_some((own_host.len(), own_path.len()))
    };
    let fitting = commands.iter().filter_map(|(key, command)| Some((fit(key)?, command.as_str())));
    fitting.max_by_key(|(fit, _)| *fit).map_or("p4", |(_, command)| command)
}

/// Whether `short` is empty, or is `full` with perhaps less of its domain.
fn is_same_server(full: &str, short: &str) -> bool {
    let (full_name, full_port) = name_and_port(full);
    let (name, port) = name_and_port(short);
    let is_start = format!("{full_name}.").to_ascii_lowercase().starts_with(&format!("{name}.").to_ascii_lowercase());
    short.is_empty() || (is_start && port == full_port)
}

/// A server may put its protocol first, as in `ssl:host:1666`.
fn name_and_port(address: &str) -> (&str, &str) {
    let (name, port) = address.rsplit_once(':').unwrap_or((address, DEFAULT_PORT));
    (name.rsplit(':').next().unwrap_or(name), port)
}
