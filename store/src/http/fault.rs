//! Why one try at a download failed, in the user's words.

use std::{
    io::{self, ErrorKind},
    time::Duration,
};

use ureq::{Error, Timeout};

use super::tls;
use crate::StoreError;

const TIMEOUT_HINT: &str = "on a slow link, set JIB_TIMEOUT to the number of seconds to wait";

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("it does not exist")]
    Absent { hint: Option<String> },
    #[error("it is too large")]
    TooLarge { limit: u64 },
    #[error("it {problem}")]
    Unauthorized { problem: &'static str, hint: String },
    #[error("{problem}")]
    Setting { name: String, problem: String },
    /// An answer that asking again would not change.
    #[error("{0}")]
    Refused(String),
    /// Trouble that may pass, perhaps after the `pause` that the server asked for.
    #[error("{cause}")]
    Passing { cause: String, pause: Option<Duration> },
    /// No answer. The wait is not repeated.
    #[error("{0}")]
    Silent(String),
    /// The same, after a wait that the user can lengthen.
    #[error("{0}")]
    TimedOut(Advised),
    /// A refusal whose remedy is known.
    #[error("{0}")]
    Advised(Advised),
}

/// The cause inside a [`StoreError::Io`] that has a hint of its own, so that a caller adds no other.
#[doc(hidden)]
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}\nhint: {hint}")]
pub struct Advised {
    cause: String,
    hint: &'static str,
}

impl Fault {
    pub(crate) fn setting(name: &str, problem: impl ToString) -> Self {
        Self::Setting { name: name.into(), problem: problem.to_string() }
    }

    pub(crate) fn advised(cause: &str, hint: &'static str) -> Self {
        Self::Advised(Advised { cause: cause.into(), hint })
    }

    fn timed_out(doing: &str) -> Self {
        Self::TimedOut(Advised { cause: format!("timed out {doing} the server"), hint: TIMEOUT_HINT })
    }

    fn passing(cause: impl ToString) -> Self {
        Self::Passing { cause: cause.to_string(), pause: None }
    }

    /// Adds `remark`, in brackets, to the first line of the cause.
    pub(crate) fn noting(mut self, remark: &str) -> Self {
        if let Self::Refused(cause)
        | Self::Passing { cause, .. }
        | Self::Silent(cause)
        | Self::TimedOut(Advised { cause, .. })
        | Self::Advised(Advised { cause, .. }) = &mut self
        {
            cause.insert_str(cause.find('\n').unwrap_or(cause.len()), &format!(" ({remark})"));
        }
        self
    }

    pub(crate) fn at(self, address: String) -> StoreError {
        match self {
            Self::Absent { .. } => StoreError::NotFound { address },
            Self::TooLarge { limit } => StoreError::TooLarge { address, limit },
            Self::Unauthorized { problem, hint } => StoreError::Unauthorized { address, problem, hint },
            Self::Setting { name, problem } => StoreError::Setting { name, problem },
            Self::TimedOut(cause) | Self::Advised(cause) => {
                StoreError::Io { action: "fetch", address, cause: io::Error::other(cause) }
            }
            other => StoreError::Io { action: "fetch", address, cause: io::Error::other(other.to_string()) },
        }
    }
}

/// Carries a fault through `ureq`.
impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Io(io::Error::other(fault))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(cause) => cause.into(),
            Error::Timeout(Timeout::Resolve | Timeout::Connect) => Self::timed_out("connecting to"),
            Error::Timeout(_) => Self::timed_out("waiting for"),
            Error::ConnectProxyFailed(reason) if reason.contains("407") => proxy_wants_credentials(),
            Error::ConnectProxyFailed(reason) => Self::Refused(format!("no tunnel was opened: {reason}")),
            Error::BodyStalled => io::Error::from(ErrorKind::UnexpectedEof).into(),
            Error::Protocol(cause) => Self::Refused(format!("the answer is not valid HTTP: {cause}")),
            // Its text would repeat the URL, which after a redirect may hold a secret.
            Error::BadUri(_) => Self::Refused("the URL is not valid".into()),
            other => Self::Refused(other.to_string()),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        let error = match error.downcast::<Self>().or_else(|error| error.downcast::<Error>().map(Self::from)) {
            Ok(fault) => return fault,
            Err(error) => error,
        };
        if let Some(cause) = error.get_ref().and_then(|cause| cause.downcast_ref()) {
            return tls::explain(cause);
        }
        match error.kind() {
            ErrorKind::ConnectionRefused => Self::passing("the connection was refused"),
            ErrorKind::UnexpectedEof => Self::passing("the connection closed before the answer was complete"),
            ErrorKind::InvalidData | ErrorKind::InvalidInput => Self::Refused(error.to_string()),
            ErrorKind::TimedOut | ErrorKind::HostUnreachable => Self::Silent(error.to_string()),
            _ => Self::passing(error),
        }
    }
}

pub(crate) fn proxy_wants_credentials() -> Fault {
    Fault::Unauthorized {
        problem: "is behind a proxy that wants valid credentials",
        hint: "write the proxy variable as http://USER:PASSWORD@HOST:PORT".into(),
    }
}
