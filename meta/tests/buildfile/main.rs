//! The buildfile language, through the public interface.
#![cfg(test)]

mod expressions;
mod random;
mod scripts;

use jibyard_meta::buildfile::{BuildfileError, Origin, Script, Variables};

const LINUX: &str = "x86_64-linux-gnu";

fn try_load(target: &str, set: &[(&str, &str)], root: &str) -> Result<Variables, BuildfileError> {
    let mut variables = Variables::new(&target.parse().unwrap());
    set.iter().for_each(|(name, text)| variables.set(name, text, Origin::Override));
    variables.load(&Script::parse(root)?).map(|()| variables)
}

#[track_caller]
fn load(root: &str) -> Variables {
    try_load(LINUX, &[], root).unwrap()
}

/// Each line is true, and its negation false.
#[track_caller]
fn holds(variables: &Variables, lines: &str) {
    for line in lines.lines().filter(|line| !line.trim().is_empty()) {
        assert_eq!(variables.test(line), Ok(true), "{line}");
        assert_eq!(variables.test(&format!("!({line})")), Ok(false), "{line}");
    }
}

#[track_caller]
fn is_unknown(variables: &Variables, expression: &str, said: &str) {
    let outcome = variables.test(expression);
    assert!(matches!(&outcome, Err(BuildfileError::Unknown(why)) if why.contains(said)), "{expression}: {outcome:?}");
}

#[track_caller]
fn is_invalid<T>(outcome: Result<T, BuildfileError>, said: &str) {
    let error = outcome.err();
    assert!(matches!(&error, Some(BuildfileError::Invalid(why)) if why.contains(said)), "{said}: {error:?}");
}
