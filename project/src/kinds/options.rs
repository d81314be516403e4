//! Build options: variables that hold several words, and variables that are meant for one package.

use super::{KindError, Kinds, Variables};

/// Whether the variable `name` is a list of words.
pub(super) fn is_list(name: &str) -> bool {
    name.ends_with("OPT")
}

/// Splits `value` as a shell would, and expands nothing. It fails if a quotation is left open.
pub(super) fn words(value: &str) -> Option<Vec<String>> {
    // The splitter would drop all after a `#` as a comment, so a byte that no argument can hold stands in for it.
    let masked = value.replace('\0', "").replace('#', "\0");
    let words = shlex::split(&masked)?;
    Some(words.iter().map(|word| word.replace('\0', "#")).collect())
}

pub(super) fn check(variables: &Variables) -> Result<(), KindError> {
    match variables.iter().find(|(name, value)| is_list(name) && words(value).is_none()) {
        Some((name, _)) => Err(KindError::Invalid {
            place: format!("the variable `{name}`"),
            cause: "a quotation or an escape is left open\nhint: it is split into words as in a shell".into(),
        }),
        None => Ok(()),
    }
}

/// Sets a variable, or adds to it if it is a list.
fn assign(variables: &mut Variables, name: &str, value: &str) {
    match variables.get_mut(name).filter(|_| is_list(name)) {
        Some(list) => *list = format!("{list} {value}"),
        None => _ = variables.insert(name.to_owned(), value.to_owned()),
    }
}

impl Kinds {
    /// The variables that `assignments` set. A later value replaces an earlier one, except that options add up.
    pub fn variables_of(assignments: &[(String, String)]) -> Variables {
        let mut variables = Variables::new();
        for (name, value) in assignments {
            assign(&mut variables, name, value);
        }
        variables
    }

    /// The words of `OPT` for the package called `name`.
    pub fn options(&self, name: &str) -> Vec<String> {
        let own = Variables::from([("PKG".to_owned(), name.to_owned())]);
        self.variables_for(&own).get("OPT").and_then(|value| words(value)).unwrap_or_default()
    }

    /// Each variable of the form `PACKAGE:NAME` that is meant for none of `packages`.
    pub fn idle_variables(&self, packages: &[&str]) -> Vec<&str> {
        let is_idle = |name: &&str| match name.rsplit_once(':') {
            Some((wanted, _)) => !packages.iter().any(|package| package.eq_ignore_ascii_case(wanted)),
            None => false,
        };
        self.variables.keys().map(String::as_str).filter(is_idle).collect()
    }

    /// A package's `own` variables, then the user's for all packages, then the user's for this one.
    pub(super) fn variables_for(&self, own: &Variables) -> Variables {
        let mut variables = own.clone();
        variables.extend(self.variables.clone());

        for (name, value) in &self.variables {
            if let Some((package, name)) = name.rsplit_once(':')
                && own.get("PKG").is_some_and(|own| own.eq_ignore_ascii_case(package))
            {
                assign(&mut variables, name, value);
            }
        }
        variables
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(assignments: &[(&str, &str)]) -> Result<Kinds, KindError> {
        let assignments: Vec<_> =
            assignments.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
        Kinds::load(&[], Kinds::variables_of(&assignments))
    }

    #[test]
    fn options_add_up_and_those_of_one_package_come_last() {
        let kinds = kinds(&[("Foo::Bar:OPT", "c"), ("OPT", "a"), ("OPT", "'b b' #1"), ("none:X", "")]).unwrap();
        assert_eq!(kinds.options("foo::bar"), ["a", "b b", "#1", "c"]);
        assert_eq!(kinds.options("other"), ["a", "b b", "#1"]);
        assert_eq!(kinds.idle_variables(&["foo::bar"]), ["none:X"]);
    }

    #[test]
    fn an_open_quotation_is_refused() {
        assert!(kinds(&[("a:OPT", "it's")]).unwrap_err().to_string().contains("`a:OPT`"));
    }
}
