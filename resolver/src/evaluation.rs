//! A package's variables, as its clauses see them one after another.

use std::{collections::BTreeMap, rc::Rc};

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
        Self::load(Skeleton::of(package, settings)?.into(), agreed.clone(), Exported::new())
    }

    fn load(skeleton: Rc<Skeleton>, given: Values, kept: Exported) -> Result<Self, Failure> {
        let (mut variables, objection) = skeleton.load(&given)?;
        variables.show(&kept);
        objection.map_or_else(|| Ok(Self { skeleton, given, kept, variables: variables.into() }), Err)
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
        let (mut variables, mut given, mut kept) = ((*self.variables).clone(), self.given.clone(), self.kept.clone());
        for (agreement, names) in agreed {
            variables.show(&agreement.variables);
            kept.extend(names.iter().filter_map(|name| Some((name.clone(), agreement.variables.get(name)?.clone()))));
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
                return Err(Failure::Refused(format!(
                    "{label} reflects `{name}` as `{}`, but it is set to `{}`\nhint: leave out `--set {name}`",
                    text.escape_debug(),
                    set.escape_debug()
                )));
            }
            given.extend(text.or(set).map(|text| (name, text)));
        }
        // Defaults and computed values may hang on what was reflected.
        *self = Self::load(self.skeleton.clone(), given, kept)?;
        Ok(())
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
        agreement.changed.keys().find(is_moved).map_or(Ok(()), |name| {
            let label = &self.skeleton.label;
            Err(Failure::Refused(format!("{label} reflects another value of `{name}` than its dependents ask for")))
        })
    }
}
