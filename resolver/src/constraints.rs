//! A *constraint* is a conditional dependency that counts only if its package needs that name anyway.

use jibyard_meta::{Conditional, Metadata, RelationKind};

use crate::{Link, Plan, Supplier, failure::Ban, matching::is_called, meets};

/// A package's conditionals, then its constraints. Views and [`crate::Configuration::chosen`] go by this order.
pub(crate) fn with_constraints(package: &Metadata) -> Vec<Conditional> {
    let mut all = package.conditionals();
    all.extend(package.constraints());
    all
}

/// Tells what each step of a plan needs, however indirectly.
pub(crate) struct Trees<'a> {
    plan: &'a Plan,
    /// For each step, the place of its first constraint among its conditionals.
    first_constraints: Vec<usize>,
}

impl<'a> Trees<'a> {
    pub(crate) fn of(plan: &'a Plan) -> Self {
        let first_constraints = plan.steps.iter().map(|step| step.record.metadata.conditionals().len()).collect();
        Self { plan, first_constraints }
    }

    pub(crate) fn is_constraint(&self, at: usize, conditional: usize) -> bool {
        conditional >= self.first_constraints[at]
    }

    /// What supplies the name of `constraint` among all that the step `at` needs.
    pub(crate) fn subject(&self, at: usize, constraint: &Conditional) -> Option<&'a Supplier> {
        let name = &constraint.alternatives.first()?.on.dependencies().next()?.name;
        let mut is_seen = vec![false; self.plan.steps.len()];
        let mut open = vec![at];
        while let Some(user) = open.pop() {
            let links = self.plan.steps[user].links.iter().filter(|link| self.leads_on(user, link, constraint.kind));
            for supplier in links.flat_map(|link| &link.suppliers) {
                match supplier {
                    Supplier::System(dependency, _) if dependency.name == *name => return Some(supplier),
                    Supplier::System(..) => {}
                    Supplier::Step(next) if is_called(&self.plan.steps[*next].record.metadata, name) => {
                        return Some(supplier);
                    }
                    Supplier::Step(next) if is_seen[*next] => {}
                    Supplier::Step(next) => {
                        is_seen[*next] = true;
                        open.push(*next);
                    }
                }
            }
        }
        None
    }

    /// The way to do without `subject`, if its version is not one that `constraint` allows.
    pub(crate) fn misfit(&self, subject: &Supplier, constraint: &Conditional) -> Option<Ban> {
        let Supplier::Step(at) = subject else { return None };
        let step = &self.plan.steps[*at];
        let mut wanted = constraint.alternatives.iter().flat_map(|alternative| alternative.on.dependencies());
        wanted.any(|wanted| !meets(&step.record.metadata, wanted)).then_some(Ban::Package(step.id))
    }

    /// A constraint's own link does not count, or it would keep itself alive.
    fn leads_on(&self, user: usize, link: &Link, kind: RelationKind) -> bool {
        (link.kind == RelationKind::Depends || link.kind == kind)
            && link.conditional.is_none_or(|index| !self.is_constraint(user, index))
    }
}
