//! Which packages the user wants, and which they refuse.
//!
//! A *layer* is the rules of one file. `pin`, `forbid` and `allow` *admit* or *refuse* a package: the highest layer
//! with such a rule decides, and within it the narrowest rule. `prefer` only ranks.

mod file;
mod rule;

use std::collections::HashMap;

pub(crate) use file::PolicyFile;
pub use file::{Layer, check_published_policy};
use jibyard_meta::{Metadata, PackageName};
use jibyard_resolver::Standing;
use rule::{Action, Rule};

use crate::MachineError;

#[derive(Debug, Default)]
pub(crate) struct Policy {
    /// The lowest first. None is empty.
    layers: Vec<RuleSet>,
    /// The preference of a package that the first `prefer` of every layer selects.
    top_preference: i64,
}

#[derive(Debug, Default)]
struct RuleSet {
    /// Each rule with what it adds to a package's preference.
    named: HashMap<PackageName, Vec<(Rule, i64)>>,
    unnamed: Vec<(Rule, i64)>,
}

impl Policy {
    /// Puts a layer on top.
    pub(crate) fn push(&mut self, rules: Vec<Rule>) -> Result<(), MachineError> {
        if rules.is_empty() {
            return Ok(());
        }
        check(&rules)?;
        // One step in this layer outweighs all that the lower ones can add up to.
        let (mut layer, step, mut weight) = (RuleSet::default(), self.top_preference.saturating_add(1), 0);
        for rule in rules.into_iter().rev() {
            if rule.action == Action::Prefer {
                let too_many = || MachineError::invalid(&rule.place, "the layers have too many `prefer` rules");
                self.top_preference = self.top_preference.checked_add(step).ok_or_else(too_many)?;
                weight += step;
            }
            match &rule.selector.name {
                Some(name) => layer.named.entry(name.clone()).or_default().push((rule, weight)),
                None => layer.unnamed.push((rule, weight)),
            }
        }
        self.layers.push(layer);
        Ok(())
    }

    pub(crate) fn has_preferences(&self) -> bool {
        self.top_preference > 0
    }

    pub(crate) fn judge(&self, package: &Metadata) -> Result<Standing, MachineError> {
        let mut standing = Standing::default();
        let mut decisive = None;
        for layer in self.layers.iter().rev() {
            let rules = layer.named.get(package.name()).into_iter().flatten().chain(&layer.unnamed);
            let preferring =
                rules.clone().filter(|(it, _)| it.action == Action::Prefer && it.selector.matches(package));
            standing.preference += preferring.map(|(_, weight)| *weight).max().unwrap_or(0);
            if decisive.is_none() {
                decisive = decide(rules.map(|(rule, _)| rule), package)?;
            }
        }
        match decisive {
            Some((rule, true)) => standing.pinned = rule.action == Action::Pin && rule.selector.is_exact(),
            Some((rule, false)) => standing.veto = Some(format!("is ruled out by the policy ({rule})")),
            None => {}
        }
        Ok(standing)
    }
}

/// The rule that settles whether `package` is admitted, and its answer.
fn decide<'a>(
    rules: impl Iterator<Item = &'a Rule>,
    package: &Metadata,
) -> Result<Option<(&'a Rule, bool)>, MachineError> {
    let verdict = |rule: &'a Rule| match rule.action {
        Action::Prefer => None,
        Action::Pin => rule.selector.is_about(package).then(|| (rule, rule.selector.matches(package))),
        Action::Forbid | Action::Allow => {
            rule.selector.matches(package).then_some((rule, rule.action == Action::Allow))
        }
    };
    let verdicts: Vec<_> = rules.filter_map(verdict).collect();
    let is_overruled = |(rule, admits): &(&Rule, bool)| {
        verdicts.iter().any(|(other, answer)| answer != admits && other.selector.is_narrower_than(&rule.selector))
    };
    let left = verdicts.iter().copied().filter(|verdict| !is_overruled(verdict));
    let is_exact_pin = |(rule, _): &(&Rule, bool)| rule.action == Action::Pin && rule.selector.is_exact();
    match (left.clone().filter(|(_, admits)| *admits).max_by_key(is_exact_pin), left.clone().find(|it| !it.1)) {
        (Some((admitting, _)), Some((refusing, _))) => Err(ambiguous(package.identity(), admitting, refusing)),
        (admitting, refusing) => Ok(admitting.or(refusing)),
    }
}

/// Finds the contradictions that show without a package: they fail every command, not just the unlucky one.
fn check(rules: &[Rule]) -> Result<(), MachineError> {
    let (mut pins, mut selectors) = (HashMap::new(), HashMap::new());
    for rule in rules {
        let first: &Rule = selectors.entry(&rule.selector).or_insert(rule);
        if (first.action == Action::Forbid) != (rule.action == Action::Forbid) {
            return Err(ambiguous(&rule.selector, first, rule));
        }
        if let Some(name) = rule.selector.name.as_ref().filter(|_| rule.action == Action::Pin) {
            let first: &Rule = pins.entry(name).or_insert(rule);
            if first.selector != rule.selector {
                let rules = [first, rule].map(Rule::to_string);
                return Err(MachineError::Ambiguous { subject: format!("`{name}`, which it pins twice"), rules });
            }
        }
    }
    Ok(())
}

fn ambiguous(subject: impl std::fmt::Display, one: &Rule, other: &Rule) -> MachineError {
    MachineError::Ambiguous { subject: format!("`{subject}`"), rules: [one, other].map(Rule::to_string) }
}
