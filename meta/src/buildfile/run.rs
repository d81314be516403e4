//! Runs statements.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    BuildfileError, Doubt, Origin, Stop, Variables,
    evaluate::{Evaluator, opaque, type_among},
    expression::Expr,
    statement::{Action, Operator, Statement},
    value::{Type, Value},
    variables::State,
};

type Assigned = BTreeMap<String, Option<String>>;

pub(super) struct Runner<'a> {
    variables: &'a mut Variables,
    is_clause: bool,
    steps: usize,
    assigned: Assigned,
    failure: Option<BuildfileError>,
    included: BTreeSet<String>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(variables: &'a mut Variables, is_clause: bool) -> Self {
        Self { variables, is_clause, steps: 0, assigned: Assigned::new(), failure: None, included: BTreeSet::new() }
    }

    pub(super) fn finish(mut self, statements: &[Statement]) -> Result<Assigned, BuildfileError> {
        self.block(statements, None)?;
        self.failure.map_or(Ok(self.assigned), Err)
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator { variables: self.variables, steps: &mut self.steps }
    }

    /// Parts what is merely unknown from what ends the run. A root script may use types in ways that we do not know.
    fn soften<T>(&self, outcome: Result<T, Stop>) -> Result<Result<T, Doubt>, Stop> {
        match outcome {
            Err(Stop::Unknown(doubt)) => Ok(Err(doubt)),
            Err(Stop::Invalid(why)) if !self.is_clause => Ok(Err(Doubt::new(why, None))),
            other => other.map(Ok),
        }
    }

    /// With a `doubt`, the statements may or may not be run, so all that they assign is unknown.
    fn block(&mut self, statements: &[Statement], doubt: Option<&Doubt>) -> Result<(), BuildfileError> {
        statements.iter().try_for_each(|statement| self.statement(statement, doubt))
    }

    fn statement(&mut self, statement: &Statement, doubt: Option<&Doubt>) -> Result<(), BuildfileError> {
        let here = |stop: Stop| stop.at(&statement.text);
        self.evaluator().step(statement.text.len()).map_err(here)?;
        match &statement.action {
            Action::Assign { name, attributes, operator, value } => {
                self.assign(name, attributes, *operator, value, doubt).map_err(here)
            }
            Action::Declare { name, attributes, default } => {
                self.declare(name, attributes, default.as_ref(), doubt).map_err(here)
            }
            Action::Branch(branches) => {
                let mut doubt = doubt.cloned();
                for (condition, body) in branches {
                    let holds = self.evaluator().truth(condition);
                    // Under a doubt, this may never be reached, so a mistake in it is no error yet.
                    let holds = match (holds, &doubt) {
                        (Err(Stop::Invalid(_)), Some(doubt)) => Err(doubt.clone()),
                        (holds, _) => self.soften(holds).map_err(here)?,
                    };
                    match holds {
                        Ok(false) => {}
                        Ok(true) => return self.block(body, doubt.as_ref()),
                        Err(new) => self.block(body, Some(doubt.get_or_insert(new)))?,
                    }
                }
                Ok(())
            }
            Action::For { name, list, body } => {
                let list = self.evaluator().value(list);
                match self.soften(list).map_err(here)? {
                    Ok(list) => list.elements().try_for_each(|item| {
                        self.evaluator().step(name.len()).map_err(here)?;
                        self.store(name, doubt.cloned().map_or(Ok(item), Err)).map_err(here)?;
                        self.block(body, doubt)
                    }),
                    Err(new) => {
                        // One turn can open a branch to the next, so every branch counts.
                        self.store(name, Err(new.clone())).map_err(here)?;
                        self.spoil(body, &new)
                    }
                }
            }
            Action::Assert { holds, message } if doubt.is_none() => {
                let holds = self.evaluator().truth(holds);
                if self.soften(holds).map_err(here)? == Ok(false) && self.failure.is_none() {
                    let message = self.evaluator().value(message).ok().filter(|message| !message.is_empty());
                    let message = message.map_or_else(|| statement.text.clone(), |message| message.items().join(" "));
                    self.failure = Some(here(Stop::Failed(message)));
                }
                Ok(())
            }
            Action::Include { path, .. } if self.included.contains(path) => Ok(()),
            Action::Include { path, body } => {
                if doubt.is_none() {
                    self.included.insert(path.clone());
                }
                self.block(body, doubt)
            }
            Action::Unseen if self.is_clause => Err(here(opaque("other files or programs"))),
            Action::Unseen => {
                self.variables.is_partial = true;
                Ok(())
            }
            Action::Assert { .. } | Action::Nothing => Ok(()),
        }
    }

    /// Makes unknown all that `statements` could assign, whatever their conditions.
    fn spoil(&mut self, statements: &[Statement], doubt: &Doubt) -> Result<(), BuildfileError> {
        statements.iter().try_for_each(|statement| {
            let here = |stop: Stop| stop.at(&statement.text);
            match &statement.action {
                Action::Branch(branches) => branches.iter().try_for_each(|(_, body)| {
                    self.evaluator().step(0).map_err(here)?;
                    self.spoil(body, doubt)
                }),
                Action::For { name, body, .. } => {
                    self.evaluator()
                        .step(name.len())
                        .and_then(|()| self.store(name, Err(doubt.clone())))
                        .map_err(here)?;
                    self.spoil(body, doubt)
                }
                Action::Include { path, body } if !self.included.contains(path) => self.spoil(body, doubt),
                _ => self.statement(statement, Some(doubt)),
            }
        })
    }

    /// A value that the variable holds already takes the type too, or is unknown from here on.
    fn give_type(&mut self, name: &str, of: Option<Type>) -> Result<(), Stop> {
        if of.is_none() {
            return Ok(());
        }
        let variable = self.variables.all.entry(name.to_owned()).or_default();
        let is_new = std::mem::replace(&mut variable.of, of) != of;
        let (true, State::Value(held)) = (is_new, &variable.state) else { return Ok(()) };
        let held = held.clone();
        let misfit = |why| State::Unknown(Doubt::new(format!("`{name}` changes its type, and {why}"), Some(name)));
        let state = self.evaluator().count(held)?.convert(of).map_or_else(misfit, State::Value);
        self.variables.all.entry(name.to_owned()).or_default().state = state;
        Ok(())
    }

    fn assign(
        &mut self,
        name: &str,
        attributes: &[String],
        operator: Operator,
        value: &Expr,
        doubt: Option<&Doubt>,
    ) -> Result<(), Stop> {
        if operator == Operator::Default && matches!(self.variables.defined(name), Ok(Some(_))) {
            return Ok(());
        }
        let value = match doubt {
            Some(doubt) => Err(Stop::Unknown(doubt.clone())),
            None => self.combine(name, attributes, operator, value),
        };
        let value = self.soften(value)?;
        self.store(name, value)
    }

    /// What an assignment leaves in its variable.
    fn combine(&mut self, name: &str, attributes: &[String], operator: Operator, value: &Expr) -> Result<Value, Stop> {
        let old = match operator != Operator::Set && self.variables.defined(name)?.is_some() {
            true => self.variables.read(name).and_then(|old| self.evaluator().count(old))?,
            false => Value::default(),
        };
        self.give_type(name, type_among(attributes)?)?;
        let (new, of) = (self.evaluator().value(value)?, self.variables.get(name).and_then(|variable| variable.of));
        let common = of.or(old.of);
        let value = match operator {
            Operator::Append if old.items.is_some() => old.plus(new, common),
            Operator::Prepend if old.items.is_some() => new.plus(old, common),
            _ => new.convert(of),
        };
        self.evaluator().count(value.map_err(Stop::Invalid)?)
    }

    fn store(&mut self, name: &str, value: Result<Value, Doubt>) -> Result<(), Stop> {
        // Reading a dependency's variable that is out of sight is a mistake, even if nothing comes of the value.
        if let Err(doubt) = &value
            && doubt.source.as_deref().is_some_and(|source| self.variables.is_withheld(source))
        {
            return Err(Stop::Unknown(doubt.clone()));
        }

        let variable = self.variables.all.entry(name.to_owned()).or_default();
        let is_overridden = variable.origin == Origin::Override;
        if self.is_clause && name.starts_with("config.") {
            if let Err(doubt) = &value
                && !is_overridden
            {
                return Err(Stop::Unknown(doubt.held_by(name)));
            }
            self.assigned.insert(name.to_owned(), value.as_ref().ok().map(|value| value.to_text(variable.of)));
        }
        if !is_overridden {
            (variable.state, variable.origin) = (value.map_or_else(State::Unknown, State::Value), Origin::Buildfile);
        }
        Ok(())
    }

    fn declare(
        &mut self,
        name: &str,
        attributes: &[String],
        default: Option<&Expr>,
        doubt: Option<&Doubt>,
    ) -> Result<(), Stop> {
        self.give_type(name, Type::among(attributes).ok().flatten())?;
        let variable = self.variables.all.entry(name.to_owned()).or_default();
        variable.is_declared = true;
        match (&variable.state, default) {
            (State::Text(text), _) => {
                let bytes = text.len();
                self.evaluator().step(bytes).and_then(|()| self.variables.read(name)).map(drop)
            }
            (State::Undefined, Some(default)) => {
                self.assign(name, attributes, Operator::Set, default, doubt)?;
                if let Some(variable) = self.variables.all.get_mut(name).filter(|_| doubt.is_none()) {
                    variable.origin = Origin::Default;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
