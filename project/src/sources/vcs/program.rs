//! Runs a version-control program, with a list of arguments and no shell.

use std::{
    env,
    io::{self, IsTerminal},
    process::{Command, Stdio},
};

use crate::{
    Child, Location,
    sources::{SourceError, error::REACH_HINT},
};

/// How much of a program's complaint is repeated.
const MAX_LINES: usize = 4;

pub(super) struct Program {
    pub(super) name: &'static str,
    /// What a user installs to get it.
    pub(super) package: &'static str,
}

/// Whether someone is there to type a password.
pub(super) fn may_prompt() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

impl Program {
    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(self.name);
        // The settings of a repository that we happen to be in must play no part.
        command.current_dir("/").stdin(Stdio::null());
        if !may_prompt() && env::var_os("SSH_ASKPASS").is_none() {
            // `ssh` would ask on the controlling terminal. This stops that, and leaves its command to the user.
            command.env("SSH_ASKPASS", "false").env("SSH_ASKPASS_REQUIRE", "force");
        }
        command
    }

    /// Its output, or else its complaint.
    pub(super) fn attempt(&self, command: &mut Command, at: &Location) -> Result<Result<String, String>, SourceError> {
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let output = Child::start(command).and_then(Child::output).map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => {
                SourceError::MissingProgram { location: at.to_string(), program: self.name, package: self.package }
            }
            _ => SourceError::refused(at, format!("cannot run `{}`: {cause}", self.name)),
        })?;
        if output.status.success() {
            return Ok(Ok(String::from_utf8_lossy(&output.stdout).into_owned()));
        }
        let said = at.without_login_in(&String::from_utf8_lossy(&output.stderr));
        let lines = said.lines().map(str::trim).filter(|line| !line.is_empty()).take(MAX_LINES);
        let lines: String = lines.map(|line| format!("\n  {}", line.replace(char::is_control, " "))).collect();
        Ok(Err(format!("`{}` failed ({}){lines}", self.name, output.status)))
    }

    /// The output of a command that talks to the repository.
    pub(super) fn ask(&self, command: &mut Command, at: &Location) -> Result<String, SourceError> {
        let hint = if at.is_on_this_machine() { "hint: check that the path is a repository's" } else { REACH_HINT };
        self.attempt(command, at)?.map_err(|said| SourceError::unreachable(at, format!("{said}\n{hint}")))
    }

    /// The output of a command that works on what has been fetched.
    pub(super) fn run(&self, command: &mut Command, at: &Location) -> Result<String, SourceError> {
        self.attempt(command, at)?.map_err(|said| SourceError::refused(at, said))
    }
}
