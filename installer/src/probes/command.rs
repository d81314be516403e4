//! Probes that the user's settings add: a command that is given a name as its last argument.

use std::{
    collections::HashMap,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
    process::{Command, ExitStatus, Stdio},
    sync::{Mutex, PoisonError},
    time::Duration,
};

use jibyard_meta::{PackageName, Version};
use jibyard_project::Child;
use serde_json::Value;

use crate::MachineError;

const TIME_LIMIT: Duration = Duration::from_secs(60);
const MAX_OUTPUT_BYTES: u64 = 4096;

#[derive(Debug)]
pub(crate) struct ProbeCommand {
    /// Without its dash.
    pub(super) prefix: String,
    /// The file and line that set it.
    pub(crate) place: String,
    program: PathBuf,
    arguments: Vec<String>,
    answers: Mutex<HashMap<String, Option<Found>>>,
}

#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) place: String,
    pub(super) version: Option<Version>,
    /// All that the command printed.
    pub(super) output: String,
}

impl ProbeCommand {
    /// Reads one entry of `probes` in `file`. Fails with the cause.
    pub(crate) fn read(prefix: &str, command: &Value, file: &Path, place: &str) -> Result<Self, String> {
        let prefix = prefix.trim().trim_end_matches('-').parse::<PackageName>().map_err(|cause| cause.to_string())?;
        let words = match command {
            Value::String(line) => shlex::split(line),
            Value::Array(words) => words.iter().map(|word| word.as_str().map(str::to_owned)).collect(),
            _ => None,
        };
        let mut words = words.unwrap_or_default().into_iter();
        let program = words.next().ok_or("expected a command, such as `[pkg-config, --modversion]`")?;
        let program = match file.parent().filter(|_| program.contains('/')) {
            Some(folder) => folder.join(program),
            None => program.into(),
        };
        let (prefix, place, arguments) = (prefix.key(), place.to_owned(), words.collect());
        Ok(Self { prefix, place, program, arguments, answers: Mutex::default() })
    }

    pub(super) fn built_in(prefix: &str, program: PathBuf, arguments: &[&str]) -> Self {
        let arguments = arguments.iter().copied().map(str::to_owned).collect();
        Self { prefix: prefix.into(), place: "built in".into(), program, arguments, answers: Mutex::default() }
    }

    pub(super) fn ask(&self, subject: &str) -> Result<Option<Found>, MachineError> {
        // The command would take it for an option.
        if !subject.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '/') {
            return Ok(None);
        }
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = answers.get(subject) {
            return Ok(answer.clone());
        }
        let failed = |cause| {
            let (name, cause) =
                (format!("{}-{subject}", self.prefix), format!("failed: `{}`: {cause}", self.program.display()));
            MachineError::Probe { place: self.place.clone(), name, cause }
        };
        let answer = self.run(subject).map_err(failed)?;
        answers.insert(subject.to_owned(), answer.clone());
        Ok(answer)
    }

    fn run(&self, subject: &str) -> io::Result<Option<Found>> {
        let output = capture(Command::new(&self.program).args(&self.arguments).arg(subject))?;
        match output.status.code() {
            Some(0) => {
                let lines = output.stdout.lines().map(str::trim);
                let place = lines.clone().find(|line| line.starts_with('/')).unwrap_or_default().to_owned();
                let mut versions = lines.filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
                let version = versions.find_map(|line| line.parse().ok());
                Ok(Some(Found { place, version, output: output.stdout }))
            }
            Some(1) => Ok(None),
            _ => {
                let said: String = output.stderr.lines().map(|line| format!("\n  {line}")).collect();
                let hint = "hint: a probe exits with 0 for yes and 1 for no";
                Err(io::Error::other(format!("{}{said}\n{hint}", output.status)))
            }
        }
    }
}

/// How a command ended, and the start of what it printed.
pub(super) struct Captured {
    pub(super) status: ExitStatus,
    pub(super) stdout: String,
    pub(super) stderr: String,
}

/// Runs `command` with no input, and within the time limit.
pub(super) fn capture(command: &mut Command) -> io::Result<Captured> {
    let stdout = tempfile::tempfile()?;
    let stderr = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

    let Some(status) = Child::start(command)?.wait_at_most(TIME_LIMIT)? else {
        return Err(io::Error::other(format!("no answer after {} seconds", TIME_LIMIT.as_secs())));
    };
    Ok(Captured { status, stdout: start_of(stdout)?, stderr: start_of(stderr)? })
}

fn start_of(mut file: std::fs::File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
