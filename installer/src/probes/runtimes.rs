//! Asks the interpreters in `PATH` what they are, for the ecosystems whose releases depend on that.

use std::{collections::HashMap, process::Command, sync::OnceLock};

use jibyard_ecosystems::{Ecosystem, Question, Runtime};

use super::{command::capture, files};

/// Why it is not known which releases run here.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NoRuntime {
    #[error("there is no `{0}` in PATH to say whether that fits")]
    Absent(&'static str),
    #[error("`{program}` did not say whether that fits: {cause}")]
    Failed { program: String, cause: String },
}

type Answer = Result<Box<dyn Runtime>, NoRuntime>;

/// By prefix. Each is asked at most once, and only when one of its releases is judged.
#[derive(Debug)]
pub(crate) struct Runtimes(HashMap<&'static str, OnceLock<Answer>>);

impl Default for Runtimes {
    fn default() -> Self {
        Self(jibyard_ecosystems::ALL.iter().map(|ecosystem| (ecosystem.profile().prefix, OnceLock::new())).collect())
    }
}

impl Runtimes {
    /// `None` if the ecosystem has no question.
    pub(crate) fn of(&self, ecosystem: &dyn Ecosystem) -> Option<&Answer> {
        let question = ecosystem.install().question()?;
        Some(self.0.get(ecosystem.profile().prefix)?.get_or_init(|| ask(question)))
    }
}

fn ask(question: Question) -> Answer {
    let program = files::find(&format!("bin-{}", question.program)).ok_or(NoRuntime::Absent(question.program))?;
    let failed = |cause: String| NoRuntime::Failed { program: program.clone(), cause };

    let output = capture(Command::new(&program).args(question.arguments)).map_err(|cause| failed(cause.to_string()))?;
    if !output.status.success() {
        let last_words = output.stderr.lines().last().unwrap_or_default();
        return Err(failed(format!("{}: {}", output.status, last_words.escape_debug())));
    }
    (question.read)(&output.stdout).map_err(|cause| failed(cause.to_string()))
}
