//! A package's variables, as its clauses see them one after another.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use jibyard_meta::{
    Metadata,
    buildfile::{BuildfileError, Origin, Script, Target, Variable, Variables},
    variable_prefix,
};

use crate::{Settings, failure::Failure};

/// Values as text, by the variable's full name.
pub(crate) type Values = BTreeMap<String, String>;
/// Variables with their types and origins, by their full names.
pub(crate) type Exported = BTreeMap<String, Variable>;

/// What gives a package's variables their values, with the user's settings.
pub(crate) struct Skeleton {
    pub(crate) label: String,
    prefix: String,
    script: Script,
    start: Variables,
}

/// One package's variables, at some point among its clauses.
#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) skeleton: Rc<Skeleton>,
    /// What dependents agreed and earlier clauses reflected.
    given: Values,
    /// The variables of dependencies that earlier clauses set.
    kept: Exported,
    /// Those dependencies' other variables, which later clauses must not read.
    withheld: BTreeSet<String>,
    /// What dependents agreed, which is to the package as if the user had set it.
    binding: BTreeSet<String>,
    pub(crate) variables: Rc<Variables>,
}

/// What the dependents of one package agreed.
#[derive(PartialEq)]
pub(crate) struct Agreement {
    /// Every variable of the package.
    pub(crate) variables: Exported,
    /// Those that a dependent set.
    pub(crate) changed: Values,
    /// For each demand on the package, the names that it set.
    pub(crate) set_by: Vec<Vec<String>>,
}

impl Skeleton {
    pub(crate) fn of(package: &Metadata, settings: &Settings) -> Result<Self, Failure> {
        let label = package.label();
        let target = settings.target.as_deref().map_or_else(|| Ok(Target::host()), str::parse);
        let mut start = Variables::new(&target.map_err(|cause| Failure::Invalid(format!("{cause}")))?);
        settings.set.iter().for_each(|(name, text)| start.set(name, text, Origin::Override));
        let script = Script::of(package);
        let script = script.map_err(|why| Failure::Invalid(format!("{label}: cannot read its root.build: {why}")))?;
        Ok(Self { label, prefix: variable_prefix(package.name()), script, start })
    }

    pub(crate) fn blame(&self, error: BuildfileError) -> Failure {
        let why = format!("{}: {error}", self.label);
        match error {
            BuildfileError::Unknown(_) => Failure::Unknown(why),
            BuildfileError::Invalid(_) => Failure::Invalid(why),
            BuildfileError::Failed(_) => Failure::Refused(why),
        }
    }

    /// The variables with `given` in place of defaults, and the package's own objection to that, if it has one.
    pub(crate) fn load(&self, given: &Values) -> Result<(Variables, Option<Failure>), Failure> {
        let mut variables = self.start.clone();
        given.iter().for_each(|(name, text)| variables.set(name, text, Origin::Buildfile));
        match variables.load(&self.script).map_err(|error| self.blame(error)) {
            Ok(()) => Ok((variables, None)),
            Err(objection @ Failure::Refused(_)) => Ok((variables, Some(objection))),
            Err(failure) => Err(failure),
        }
    }

    /// Whether the package has, or for all that we can see may have, a variable called `name`.
    pub(crate) fn owns(&self, variables: &Variables, name: &str) -> bool {
        variables.get(name).is_some_and(Variable::is_declared) || (variables.is_partial() && self.could_own(name))
    }

    fn could_own(&self, name: &str) -> bool {
        name.starts_with(&self.prefix)
    }
}

impl Scope {
    /// Loads [`Metadata::skeleton`], with `agreed` in place of defaults and the user's settings above all.
    pub(crate) fn of(package: &Metadata, settings: &Settings, agreed: &Values) -> Result<Self, Failure> {
        Self::start(package, settings, agreed, BTreeSet::new())
    }

    /// Like [`Scope::of`], where the package's own clauses cannot change what was `agreed`.
    pub(crate) fn bound(package: &Metadata, settings: &Settings, agreed: &Values) -> Result<Self, Failure> {
        Self::start(package, settings, agreed, agreed.keys().cloned().collect())
    }

    fn start(
        package: &Metadata,
        settings: &Settings,
        given: &Values,
        binding: BTreeSet<String>,
    ) -> Result<Self, Failure> {
        let skeleton = Skeleton::of(package, settings)?;
        let mut scope = Self {
            variables: skeleton.start.clone().into(),
            skeleton: skeleton.into(),
            given: given.clone(),
            kept: Exported::new(),
            withheld: BTreeSet::new(),
            binding,
        };
        scope.load()?;
        Ok(scope)
    }

    fn load(&mut self) -> Result<(), Failure> {
        let (mut variables, objection) = self.skeleton.load(&self.given)?;
        for name in &self.binding {
            if let Some(text) = variables.get(name).and_then(Variable::text) {
                variables.set(name, &text, Origin::Override);
            }
        }
        variables.show(&self.kept);
        variables.withhold(&self.withheld);
        self.variables = variables.into();
        objection.map_or(Ok(()), Err)
    }

    /// Takes on trust that what a `require` turns on is on, for the variables that start with one of `prefixes`.
    pub(crate) fn assume(&mut self, require: &str, prefixes: &[String]) {
        let mut trial = (*self.variables).clone();
        // The clause may read the dependency's variables, which the system does not tell. Then nothing is assumed.
        let assigned = trial.run(require).unwrap_or_default();
        for name in assigned.into_keys().filter(|name| prefixes.iter().any(|prefix| name.starts_with(prefix))) {
            if trial.run(&format!("[bool] {name} = true")).is_ok() {
                self.kept.extend(trial.get(&name).cloned().map(|variable| (name, variable)));
            }
        }
        Rc::make_mut(&mut self.variables).show(&self.kept);
    }

    /// The value of a `when`.
    pub(crate) fn test(&self, expression: &str) -> Result<bool, Failure> {
        self.variables.test(expression).map_err(|error| self.skeleton.blame(error))
    }

    /// Runs a `reflect`, if there is one, with all agreed values in sight. Of those, the listed names stay in sight.
    pub(crate) fn reflect(
        &mut self,
        clause: Option<&str>,
        agreed: &[(&Agreement, &Vec<String>)],
    ) -> Result<(), Failure> {
        if clause.is_none() && agreed.is_empty() {
            return Ok(());
        }
        let mut variables = (*self.variables).clone();
        for (agreement, names) in agreed {
            variables.show(&agreement.variables);
            let set = names.iter().filter_map(|name| Some((name.clone(), agreement.variables.get(name)?.clone())));
            self.kept.extend(set);
            self.withheld.extend(agreement.variables.keys().cloned());
        }
        let label = &self.skeleton.label;
        for (name, text) in variables.run(clause.unwrap_or_default()).map_err(|error| self.skeleton.blame(error))? {
            if !self.skeleton.could_own(&name) && !self.skeleton.owns(&variables, &name) {
                return Err(Failure::Invalid(format!(
                    "{label} reflects `{name}`, which is not its own\n\
                     hint: `require` and `prefer` set the variables of a dependency"
                )));
            }
            let set = variables.get(&name).filter(|it| it.origin() == Origin::Override).and_then(Variable::text);
            if let Some((set, text)) = set.as_ref().zip(text.as_ref()).filter(|(set, text)| set != text) {
                if self.binding.contains(&name) {
                    return Err(self.contradiction(&name));
                }
                return Err(Failure::Refused(format!(
                    "{label} reflects `{name}` as `{}`, but it is set to `{}`\nhint: leave out `--set {name}`",
                    text.escape_debug(),
                    set.escape_debug()
                )));
            }
            self.given.extend(text.or(set).map(|text| (name, text)));
        }
        // Defaults and computed values may hang on what was reflected.
        self.load()
    }

    /// The package's own variables.
    pub(crate) fn values(&self) -> Values {
        let is_own = |name: &String| self.skeleton.owns(&self.variables, name) || self.given.contains_key(name);
        let own = self.variables.iter().filter(|(name, _)| is_own(name));
        own.filter_map(|(name, variable)| Some((name.clone(), variable.text()?))).collect()
    }

    /// Fails if the package has itself changed a value that its dependents agreed on.
    pub(crate) fn honours(&self, agreement: &Agreement) -> Result<(), Failure> {
        let text = |variable: Option<&Variable>| variable.and_then(Variable::text);
        let is_moved = |name: &&String| text(self.variables.get(name)) != text(agreement.variables.get(*name));
        agreement.changed.keys().find(is_moved).map_or(Ok(()), |name| Err(self.contradiction(name)))
    }

    fn contradiction(&self, name: &str) -> Failure {
        let label = &self.skeleton.label;
        Failure::Refused(format!("{label} reflects another value of `{name}` than its dependents ask for"))
    }
}
