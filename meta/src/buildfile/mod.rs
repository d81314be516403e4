//! The part of build2's buildfile language that conditions use. It reads no files and runs no programs.
//!
//! A *root* script is a package's `root.build`, most of which is no concern of ours: what cannot be evaluated there is
//! passed over, and the variables that hang on it are *unknown*. A *clause* is held to more: it fails if its result
//! hangs on anything unknown.

mod evaluate;
mod expression;
mod lines;
mod run;
mod statement;
mod target;
mod value;
mod variables;

use std::rc::Rc;

pub use statement::Script;
pub use target::Target;
pub use variables::{Origin, Variable, Variables};

use crate::parse::quote;

const MAX_TEXT_BYTES: usize = 1 << 20;
const MAX_VALUE_BYTES: usize = 64 << 10;
/// Of brackets and operators in an expression, and of blocks in a script.
const MAX_DEPTH: usize = 64;
/// For one script or expression.
const MAX_STEPS: usize = 250_000;

/// Why buildfile text has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BuildfileError {
    /// It needs a value that is not known here.
    #[error("{0}")]
    Unknown(String),
    /// It makes no sense, or passes a limit.
    #[error("{0}")]
    Invalid(String),
    /// It came to a `fail`, or to an `assert` that does not hold.
    #[error("{0}")]
    Failed(String),
}

/// Why a value is not known, and the names of which any one, if the user set it, would help.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Doubt {
    why: Rc<str>,
    source: Option<Rc<str>>,
    /// The last variable that took the value on.
    holder: Option<Rc<str>>,
}

/// What ends an evaluation early.
enum Stop {
    Unknown(Doubt),
    Invalid(String),
    Failed(String),
    /// Not even a root script goes on.
    Fatal(String),
}

impl Doubt {
    fn new(why: String, source: Option<&str>) -> Self {
        Self { why: why.into(), source: source.map(Rc::from), holder: None }
    }

    fn held_by(&self, name: &str) -> Self {
        Self { holder: Some(name.into()), ..self.clone() }
    }
}

impl Stop {
    fn at(self, text: &str) -> BuildfileError {
        let start = format!("cannot evaluate {}", quote(&text.split_whitespace().collect::<Vec<_>>().join(" ")));
        match self {
            Self::Invalid(why) | Self::Fatal(why) => BuildfileError::Invalid(format!("{start}: {why}")),
            Self::Failed(why) => BuildfileError::Failed(format!("it fails with {}", quote(&why))),
            Self::Unknown(Doubt { why, source, holder }) => {
                let holder = holder.filter(|holder| Some(holder) != source.as_ref());
                let through = holder.as_ref().map(|name| format!("`{name}` is unknown, since ")).unwrap_or_default();
                let ways: Vec<_> = holder.iter().chain(&source).map(|name| format!("`--set {name}=VALUE`")).collect();
                let hint = if ways.is_empty() { String::new() } else { format!("\nhint: give {}", ways.join(" or ")) };
                BuildfileError::Unknown(format!("{start}: {through}{why}{hint}"))
            }
        }
    }
}

/// Fails with the cause if `text` is no expression. It may call any function.
pub(crate) fn check_expression(text: &str) -> Result<(), String> {
    expression::condition(text).map(drop)
}

/// Fails with the cause if `text` is no clause of statements.
pub(crate) fn check_statements(text: &str) -> Result<(), String> {
    statement::clause(text).map(drop)
}

pub(crate) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.')
}
