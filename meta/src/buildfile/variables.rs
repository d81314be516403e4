//! The variables that buildfile text is evaluated among.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    BuildfileError, Doubt, Script, Stop, Target,
    evaluate::Evaluator,
    expression,
    run::Runner,
    statement,
    value::{STRING, Type, Value},
};

/// The build system's own variables that have no dot in their names.
const BUILT_IN: [&str; 6] = ["project", "version", "src_root", "src_base", "out_root", "out_base"];
const TARGETS: [&str; 4] = ["cxx.target", "c.target", "cc.target", "bin.target"];

/// Where a variable's value comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// From its `config` directive.
    #[default]
    Default,
    /// From an assignment, or from a dependent.
    Buildfile,
    /// From the user. No assignment changes it.
    Override,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum State {
    #[default]
    Undefined,
    /// Given from outside, perhaps before its type is known.
    Text(String),
    Value(Value),
    Unknown(Doubt),
}

/// A variable, with its type and origin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variable {
    pub(super) of: Option<Type>,
    pub(super) state: State,
    pub(super) origin: Origin,
    pub(super) is_declared: bool,
}

impl Variable {
    /// Its value as [`Variables::set`] takes it, unless it is undefined, null or unknown.
    pub fn text(&self) -> Option<String> {
        let value = match &self.state {
            State::Text(text) => &Value::from_text(text, self.of).ok()?,
            State::Value(value) => value,
            State::Undefined | State::Unknown(_) => return None,
        };
        value.items.is_some().then(|| value.to_text(self.of))
    }

    /// Where its value comes from.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Whether a `config` directive names it.
    pub fn is_declared(&self) -> bool {
        self.is_declared
    }

    pub(super) fn has_unknown_default(&self) -> bool {
        self.origin == Origin::Default && matches!(self.state, State::Unknown(_))
    }
}

/// Variables by their full names.
#[derive(Clone, Debug)]
pub struct Variables {
    pub(super) all: BTreeMap<String, Variable>,
    pub(super) is_partial: bool,
    withheld: BTreeSet<String>,
}

impl Variables {
    /// Those that describe `target` and this machine, and `build.mode`.
    pub fn new(target: &Target) -> Self {
        let host = Target::host();
        let machines = TARGETS.into_iter().map(|name| (name, target)).chain([("build.host", &host)]);
        let facts = machines.flat_map(|(name, it)| it.facts().map(move |(part, text)| (format!("{name}{part}"), text)));
        let variable = |(name, text)| {
            let state = State::Value(Value::typed(STRING, text));
            (name, Variable { of: Some(STRING), state, origin: Origin::Buildfile, is_declared: false })
        };
        let all = facts.chain([("build.mode".to_owned(), "skeleton".to_owned())]).map(variable).collect();
        Self { all, is_partial: false, withheld: BTreeSet::new() }
    }

    /// Gives a variable a value, unless it has an override. `[null]` is null, and spaces separate a list's items.
    pub fn set(&mut self, name: &str, text: &str, origin: Origin) {
        let variable = self.all.entry(name.to_owned()).or_default();
        if variable.origin != Origin::Override {
            (variable.state, variable.origin) = (State::Text(text.to_owned()), origin);
        }
    }

    /// The variable called `name`.
    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.all.get(name)
    }

    /// All of them, in the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = (&String, &Variable)> {
        self.all.iter()
    }

    /// Puts another package's variables in sight.
    pub fn show(&mut self, variables: &BTreeMap<String, Variable>) {
        let foreign = |variable: &Variable| Variable { is_declared: false, ..variable.clone() };
        self.all.extend(variables.iter().map(|(name, variable)| (name.clone(), foreign(variable))));
    }

    /// Names variables of dependencies which a clause must not read unless they are in sight.
    pub fn withhold(&mut self, names: &BTreeSet<String>) {
        self.withheld.extend(names.iter().cloned());
    }

    pub(super) fn is_withheld(&self, name: &str) -> bool {
        self.withheld.contains(name) && !self.all.contains_key(name)
    }

    /// Whether the script that was loaded may declare more than could be seen, as it does with `source`.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// Runs a root script. After [`BuildfileError::Failed`], all of it has still been run.
    pub fn load(&mut self, script: &Script) -> Result<(), BuildfileError> {
        Runner::new(self, false).finish(&script.0).map(drop)
    }

    /// Runs a clause, and gives what it assigned to each `config.*` variable, whether or not an override hides that.
    /// Only for an overridden variable can the value be unknown, and so `None`.
    pub fn run(&mut self, clause: &str) -> Result<BTreeMap<String, Option<String>>, BuildfileError> {
        Runner::new(self, true).finish(&statement::clause(clause).map_err(BuildfileError::Invalid)?)
    }

    /// The value of an expression, given without its outer brackets.
    pub fn test(&self, condition: &str) -> Result<bool, BuildfileError> {
        let expr = expression::condition(condition).map_err(BuildfileError::Invalid)?;
        Evaluator { variables: self, steps: &mut 0 }.truth(&expr).map_err(|stop| stop.at(condition))
    }

    pub(super) fn read(&self, name: &str) -> Result<Value, Stop> {
        let variable = self.all.get(name).ok_or_else(|| Stop::Unknown(absent(name)))?;
        match &variable.state {
            State::Undefined => Ok(Value { of: variable.of, items: None }),
            State::Text(text) => {
                Value::from_text(text, variable.of).map_err(|why| Stop::Fatal(format!("`{name}` is set, but {why}")))
            }
            State::Value(value) => Ok(value.clone()),
            State::Unknown(doubt) => Err(Stop::Unknown(doubt.held_by(name))),
        }
    }

    /// The variable, if it is defined. It fails if that is more than we can tell.
    pub(super) fn defined(&self, name: &str) -> Result<Option<&Variable>, Stop> {
        let is_a_modules = (name.contains('.') && !name.starts_with("config.")) || BUILT_IN.contains(&name);
        match self.all.get(name) {
            None if self.is_partial || is_a_modules => Err(Stop::Unknown(absent(name))),
            Some(Variable { state: State::Unknown(doubt), .. }) => Err(Stop::Unknown(doubt.held_by(name))),
            variable => Ok(variable.filter(|variable| variable.state != State::Undefined)),
        }
    }
}

fn absent(name: &str) -> Doubt {
    let why = match name.split_once('.') {
        Some(("c" | "cxx" | "cc", _)) => "comes from the compiler, which jib does not guess",
        Some(("config", _)) => "is neither declared by this package nor set by its earlier clauses",
        _ => "has no value that jib knows",
    };
    Doubt::new(format!("`{name}` {why}"), Some(name))
}
