//! The values of expressions.

use super::{
    Doubt, MAX_STEPS, MAX_VALUE_BYTES, Origin, Stop, Variables,
    expression::Expr,
    is_name_character,
    value::{BOOL, STRING, Type, UINT64, Value},
};
use crate::parse::quote;

/// Copying this much counts as a step, so that steps bound time and memory alike.
const BYTES_PER_STEP: usize = 16;

pub(super) struct Evaluator<'a> {
    pub(super) variables: &'a Variables,
    pub(super) steps: &'a mut usize,
}

pub(super) fn opaque(what: &str) -> Stop {
    Stop::Unknown(Doubt::new(format!("jib does not evaluate {what}"), None))
}

pub(super) fn type_among(attributes: &[String]) -> Result<Option<Type>, Stop> {
    Type::among(attributes).map_err(|name| opaque(&format!("the type {}", quote(name))))
}

impl Evaluator<'_> {
    /// Counts one step that handles so many bytes.
    pub(super) fn step(&mut self, bytes: usize) -> Result<(), Stop> {
        *self.steps += 1 + bytes / BYTES_PER_STEP;
        if *self.steps > MAX_STEPS {
            return Err(Stop::Fatal(format!("it takes more than the limit of {MAX_STEPS} steps")));
        }
        Ok(())
    }

    pub(super) fn count(&mut self, value: Value) -> Result<Value, Stop> {
        if value.bytes() > MAX_VALUE_BYTES {
            return Err(Stop::Fatal(format!("a value is over the limit of {} KiB", MAX_VALUE_BYTES >> 10)));
        }
        self.step(value.bytes() + value.items().len() * BYTES_PER_STEP).map(|()| value)
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> Result<bool, Stop> {
        match (self.value(expr)?.convert(Some(BOOL)).map_err(Stop::Invalid)?.items(), expr) {
            ([item], _) => Ok(item == "true"),
            (_, Expr::Variable(name)) => {
                let name = self.name(name)?;
                Err(Stop::Unknown(Doubt::new(format!("`{name}` has no value"), Some(&name))))
            }
            _ => Err(Stop::Invalid("null is neither true nor false".into())),
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Value, Stop> {
        self.step(0)?;
        let value = match expr {
            Expr::Text(text) => Value::words(vec![text.clone()]),
            Expr::List(words) => Value::words(self.each(words)?.concat()),
            Expr::Quoted(parts) => Value::words(vec![self.each(parts)?.iter().map(|items| items.join(" ")).collect()]),
            Expr::Joined(parts) => {
                let parts = self.each(parts)?;
                if parts.iter().any(|items| items.len() > 1) {
                    return Err(Stop::Invalid("a list can be joined to other text only in double quotes".into()));
                }
                Value::words(vec![parts.concat().concat()])
            }
            Expr::Variable(name) => self.name(name).and_then(|name| self.variables.read(&name))?,
            Expr::Call(name, arguments) => self.call(name, arguments)?,
            Expr::Subscript(parts) => {
                let (list, index) = (self.value(&parts[0])?, self.value(&parts[1])?);
                let index = index.convert(Some(UINT64)).map_err(Stop::Invalid)?.items().concat();
                index.parse().ok().and_then(|index| list.elements().nth(index)).unwrap_or_default()
            }
            Expr::Attributed(attributes, value) => {
                self.step(attributes.iter().map(String::len).sum())?;
                let is_null = attributes.iter().any(|it| it == "null");
                let value = if is_null { Value::default() } else { self.value(value)? };
                value.convert(type_among(attributes)?).map_err(Stop::Invalid)?
            }
            Expr::Not(operand) => Value::typed(BOOL, !self.truth(operand)?),
            Expr::Compare(first, others) => {
                others.iter().try_fold(self.value(first)?, |left, (holds_for, right)| {
                    let order = left.compare(self.value(right)?).map_err(Stop::Invalid)?;
                    Ok(Value::typed(BOOL, holds_for.contains(&order)))
                })?
            }
            Expr::All(operands) => Value::typed(BOOL, !self.has(false, operands)?),
            Expr::Any(operands) => Value::typed(BOOL, self.has(true, operands)?),
            Expr::Choice(parts) => self.truth(&parts[0]).and_then(|it| self.value(&parts[if it { 1 } else { 2 }]))?,
            Expr::Opaque(what) => return Err(opaque(what)),
        };
        self.count(value)
    }

    fn each(&mut self, parts: &[Expr]) -> Result<Vec<Vec<String>>, Stop> {
        parts.iter().map(|part| Ok(self.value(part)?.items.unwrap_or_default())).collect()
    }

    /// Whether an operand is `wanted`. Once one is, it does not matter that others are unknown.
    fn has(&mut self, wanted: bool, operands: &[Expr]) -> Result<bool, Stop> {
        let mut unknown = None;
        for operand in operands {
            match self.truth(operand) {
                Ok(found) if found == wanted => return Ok(true),
                Ok(_) => {}
                Err(stop @ Stop::Unknown(_)) => unknown = unknown.or(Some(stop)),
                // What is unknown may be there to guard this operand.
                Err(stop @ Stop::Invalid(_)) => return Err(unknown.unwrap_or(stop)),
                Err(stop) => return Err(stop),
            }
        }
        unknown.map_or(Ok(false), Err)
    }

    fn name(&mut self, expr: &Expr) -> Result<String, Stop> {
        let name = self.value(expr)?.items().join(" ");
        if name.is_empty() || !name.chars().all(is_name_character) {
            return Err(Stop::Invalid(format!("{} is not a variable's name", quote(&name))));
        }
        Ok(name)
    }

    fn call(&mut self, function: &str, arguments: &[Expr]) -> Result<Value, Stop> {
        self.step(function.len())?;
        Ok(match (function.trim_start_matches("builtin."), arguments) {
            ("defined", [name]) => Value::typed(BOOL, self.variables.defined(&self.name(name)?)?.is_some()),
            ("config.origin", [name]) => {
                let name = self.name(name)?;
                let variable = match self.variables.get(&name) {
                    Some(variable) if variable.has_unknown_default() => Some(variable),
                    _ => self.variables.defined(&name)?,
                };
                let origin = variable.map_or("undefined", |variable| match variable.origin {
                    Origin::Default => "default",
                    Origin::Buildfile => "buildfile",
                    Origin::Override => "override",
                });
                Value::typed(STRING, origin)
            }
            ("null", [value]) => Value::typed(BOOL, self.value(value)?.items.is_none()),
            ("empty", [value]) => Value::typed(BOOL, self.value(value)?.is_empty()),
            ("type", [value]) => Value::typed(STRING, self.value(value)?.of.map_or("", Type::name)),
            ("size", [value]) => {
                let value = self.value(value)?;
                let is_text = value.of.is_some_and(Type::is_single);
                Value::typed(UINT64, if is_text { value.items().concat().len() } else { value.items().len() })
            }
            _ if self.variables.get(function).is_some_and(|it| it.origin == Origin::Override) => {
                self.variables.read(function)?
            }
            _ => {
                let why = format!("jib does not evaluate `${function}()`");
                return Err(Stop::Unknown(Doubt::new(why, Some(function))));
            }
        })
    }
}
