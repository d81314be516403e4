//! Evaluates the conditions of one plan's packages, and has their dependents agree on each one's configuration.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use ahash::AHashMap;
use jibyard_meta::{Alternative, Conditional, Relation, variable_prefix};

use crate::{
    Configuration, Origin, Plan, Request, Settings, Step, Supplier,
    constraints::{Trees, with_constraints},
    evaluation::{Agreement, Scope, Skeleton, Values},
    failure::{Ban, Bans, DeadEnd, Failure},
    meets,
    negotiation::{Demand, Subject, Subjects, negotiate},
    system::{Choices, remembered, taken_by},
    terms::Id,
    universe::View,
};

/// Beyond the one pass that each demand may need to take effect.
const SPARE_PASSES: usize = 16;

/// What the conditions make of a plan.
#[derive(Default)]
pub(crate) struct Round {
    pub(crate) views: Vec<(Id, View)>,
    /// What to do without, should the agreed values call for packages that cannot be had.
    pub(crate) demands: Vec<Ban>,
    /// The packages whose version a constraint does not allow.
    pub(crate) misfits: Vec<Ban>,
    /// It counts only if the views stay the same, since the next plan may not hold the package.
    pub(crate) trouble: Option<DeadEnd>,
}

/// What is asked of dependencies.
#[derive(Default)]
struct Demands {
    /// Each with the way to do without it.
    all: Vec<(Demand, Ban)>,
    /// By the place of a dependency, those that concern it.
    on: BTreeMap<usize, Vec<usize>>,
}

impl Demands {
    /// Takes out a dependency and all that groups tie to it, which are negotiated as one: their places and demands.
    fn next_table(&mut self) -> Option<(Vec<usize>, BTreeSet<usize>)> {
        let (mut places, mut demands, mut open) = (Vec::new(), BTreeSet::new(), vec![*self.on.keys().next()?]);
        while let Some(at) = open.pop() {
            let Some(indexes) = self.on.remove(&at) else { continue };
            places.push(at);
            open.extend(indexes.into_iter().filter(|it| demands.insert(*it)).flat_map(|it| &self.all[it].0.on));
        }
        Some((places, demands))
    }
}

/// Gives each step its configuration. `views` are those that `plan` was made with.
pub(crate) fn configure(plan: &mut Plan, request: &Request<'_>, views: &AHashMap<Id, View>, bans: &Bans) -> Round {
    let mut left_to_system = remembered(request);
    left_to_system.extend(request.settings.system.clone());
    plan.steps.iter_mut().for_each(|step| step.configuration = start(step, request, &left_to_system));

    if !plan.steps.iter().any(|step| step.record.metadata.is_configurable()) {
        return Round::default();
    }

    let packages = hearing_order(plan).into_iter().map(|at| (at, &plan.steps[at].record.metadata));
    let configurable = packages.filter(|(_, package)| package.is_configurable());
    let configurable: Vec<_> = configurable.map(|(at, package)| (at, with_constraints(package))).collect();
    let trees = Trees::of(plan);
    let (mut agreed, mut round) = (BTreeMap::new(), Round::default());
    for _ in 0..SPARE_PASSES + configurable.iter().map(|(_, all)| all.len()).sum::<usize>() {
        let mut pass = Pass {
            plan,
            trees: &trees,
            request,
            views,
            bans,
            agreed: &agreed,
            demands: Demands::default(),
            round: Round::default(),
        };
        let outcomes: Vec<_> = configurable.iter().map(|(at, all)| pass.package(*at, all)).collect();
        let next = pass.agree();
        round = pass.round;
        if next == agreed {
            for ((at, _), configuration) in configurable.iter().zip(outcomes) {
                plan.steps[*at].configuration = configuration;
            }
            return round;
        }
        agreed = next;
    }
    let names: Vec<_> = agreed.keys().map(|at| plan.steps[*at].record.metadata.label()).collect();
    let why = format!("the configurations of {} keep changing one another", names.join(", "));
    round.trouble = Some(DeadEnd(Failure::Refused(why), round.demands.clone()));
    round
}

/// The places of the steps, each after what it needs and otherwise by name. Where dependents would take one another's
/// value, the first to be heard decides, whatever the order of the request.
fn hearing_order(plan: &Plan) -> Vec<usize> {
    let last_first = |mut places: Vec<usize>| {
        places.sort_by_key(|at| Reverse(plan.steps[*at].record.metadata.name()));
        places.into_iter().map(|at| (at, false))
    };
    let mut order = Vec::new();
    let mut is_seen = vec![false; plan.steps.len()];

    // Each with whether its needs were heard already.
    let mut open: Vec<_> = last_first((0..plan.steps.len()).collect()).collect();
    while let Some((at, is_ready)) = open.pop() {
        if is_ready {
            order.push(at);
        } else if !std::mem::replace(&mut is_seen[at], true) {
            open.push((at, true));
            let suppliers = plan.steps[at].links.iter().flat_map(|link| &link.suppliers);
            let needed = suppliers.filter_map(|it| if let Supplier::Step(at) = it { Some(*at) } else { None });
            open.extend(last_first(needed.collect()));
        }
    }
    order
}

fn is_installed(step: &Step) -> bool {
    matches!(step.origin, Origin::Installed(_))
}

/// What a package was built with or, if it is still to be built, what the user set for it.
fn start(step: &Step, request: &Request<'_>, left_to_system: &Choices) -> Configuration {
    let package = &step.record.metadata;
    if is_installed(step) {
        let built = (!request.built.is_empty()).then(|| request.built.get(&package.identity().to_string()));
        return built.flatten().cloned().unwrap_or_default();
    }
    let is_its = |name: &String| {
        package.is_configurable()
            && (!name.starts_with("config.") || name.starts_with(&variable_prefix(package.name())))
    };
    let set =
        request.settings.set.iter().filter(|(name, _)| is_its(name)).map(|(a, b)| (a.clone(), b.clone())).collect();
    let settings = Settings { target: request.settings.target.clone(), set, system: taken_by(step, left_to_system) };
    Configuration { settings, ..Configuration::default() }
}

struct Pass<'a> {
    plan: &'a Plan,
    trees: &'a Trees<'a>,
    request: &'a Request<'a>,
    views: &'a AHashMap<Id, View>,
    bans: &'a Bans,
    /// As of the pass before.
    agreed: &'a BTreeMap<usize, Agreement>,
    demands: Demands,
    round: Round,
}

impl Pass<'_> {
    fn package(&mut self, at: usize, conditionals: &[Conditional]) -> Configuration {
        let (step, mut view) = (&self.plan.steps[at], View::new());
        let mut configuration = step.configuration.clone();
        let outcome = if is_installed(step) {
            view.extend(configuration.chosen.iter().map(|chosen| chosen.iter().copied().collect()));
            self.renew_demands(step, conditionals);
            self.unchanged(step)
        } else {
            self.clauses(at, conditionals, &mut view, &mut configuration).and_then(|()| self.as_built(step))
        };
        self.round.trouble = self.round.trouble.take().or(outcome.err());
        self.round.views.push((step.id, view));
        configuration
    }

    /// An installed package still asks what it asked when it was built, which binds a new version of a dependency.
    fn renew_demands(&mut self, step: &Step, all: &[Conditional]) {
        let Configuration { values, chosen, settings } = &step.configuration;
        let Ok(mut scope) = Scope::of(&step.record.metadata, settings, values) else { return };
        for (index, (conditional, chosen)) in all.iter().zip(chosen).enumerate() {
            let taken = chosen.and_then(|chosen| conditional.alternatives.get(chosen));
            // A build dependency has no link any more, and what it reflected is among the values.
            let link = step.links.iter().find(|link| link.conditional == Some(index));
            if let Some((taken, link)) = taken.zip(link)
                && !matches!(self.take(taken, &link.suppliers, Ban::Package(step.id), &mut scope), Ok(true))
            {
                return;
            }
        }
    }

    /// Fails if the user sets a variable of an installed package to another value.
    fn unchanged(&self, step: &Step) -> Result<(), DeadEnd> {
        let differs =
            |(name, value): &(&String, &String)| self.request.settings.set.get(*name).is_some_and(|set| set != *value);
        let Some((name, value)) = step.configuration.values.iter().find(differs) else { return Ok(()) };
        Err(DeadEnd(Failure::Refused(format!("`{name}` cannot be set: it is `{value}`{}", fixed(step))), Vec::new()))
    }

    /// Fails if the user sets a variable of a binary package to another value than its default.
    fn as_built(&self, step: &Step) -> Result<(), DeadEnd> {
        let (package, asked) = (&step.record.metadata, &self.request.settings);
        if package.identity().platform().is_none() || asked.set.is_empty() {
            return Ok(());
        }
        let values = |settings| Scope::of(package, settings, &Values::new()).map(|scope| scope.values()).map_err(fatal);
        let (unset, prefix) = (Settings::default(), variable_prefix(package.name()));
        let (built, wanted) = (values(&unset)?, values(asked)?);
        let differs = |name: &&String| name.starts_with(&prefix) && built.get(*name) != wanted.get(*name);
        let Some(name) = asked.set.keys().find(differs) else { return Ok(()) };
        Err(DeadEnd(Failure::Refused(format!("`{name}` cannot be set{}", fixed(step))), vec![Ban::Package(step.id)]))
    }

    /// Stops early at a conditional whose effect on later ones is not known yet.
    fn clauses(
        &mut self,
        at: usize,
        all: &[Conditional],
        view: &mut View,
        into: &mut Configuration,
    ) -> Result<(), DeadEnd> {
        let step = &self.plan.steps[at];
        let (agreement, mut choices) = (self.agreed.get(&at), Vec::new());
        let own = agreement.map(|agreement| &agreement.changed);
        let mut scope = Scope::bound(&step.record.metadata, &self.request.settings, own.unwrap_or(&Values::new()))
            .map_err(fatal)?;
        for (index, conditional) in all.iter().enumerate() {
            let open = match self.trees.is_constraint(at, index) {
                true => self.open_constraint(at, index, conditional, &scope)?,
                false => self.open(step, index, conditional, &scope)?,
            };
            let planned = self.views.get(&step.id).and_then(|view| view.get(index)) == Some(&open);
            view.push(open.clone());
            let has_effect = |it: &usize| conditional.alternatives[*it].clauses().any(|(word, _)| word != "when");
            if !planned && open.iter().any(has_effect) {
                return Ok(());
            }
            let link = step.links.iter().find(|link| link.conditional == Some(index));
            let suppliers = link.map_or(&[][..], |link| &link.suppliers);
            let met = open.iter().find(|it| self.is_met(&conditional.alternatives[**it].on, suppliers));
            into.chosen.push(met.or(open.first()).copied());
            let Some(&chosen) = met.or(open.first()) else { continue };
            let ban = if open.len() > 1 { Ban::Alternative(step.id, index, chosen) } else { Ban::Package(step.id) };
            choices.extend((open.len() > 1).then_some(ban));
            if !self.take(&conditional.alternatives[chosen], suppliers, ban, &mut scope)? {
                return Ok(());
            }
        }
        agreement.map_or(Ok(()), |it| scope.honours(it)).map_err(|failure| DeadEnd(failure, choices))?;
        into.values = scope.values();
        Ok(())
    }

    /// Like [`Pass::open`], if the step needs the constraint's subject anyway.
    fn open_constraint(
        &mut self,
        at: usize,
        index: usize,
        constraint: &Conditional,
        scope: &Scope,
    ) -> Result<Vec<usize>, DeadEnd> {
        let Some(subject) = self.trees.subject(at, constraint) else { return Ok(Vec::new()) };
        let open = self.open(&self.plan.steps[at], index, constraint, scope)?;
        if !open.is_empty() {
            self.round.misfits.extend(self.trees.misfit(subject, constraint));
        }
        Ok(open)
    }

    /// The alternatives that are enabled and not banned.
    fn open(&self, step: &Step, index: usize, conditional: &Conditional, scope: &Scope) -> Result<Vec<usize>, DeadEnd> {
        let mut open = Vec::new();
        for (place, alternative) in conditional.alternatives.iter().enumerate() {
            if alternative.when.as_ref().map_or(Ok(true), |when| scope.test(when)).map_err(fatal)? {
                open.push(place);
            }
        }
        let is_enabled = !open.is_empty();
        open.retain(|place| !self.bans.contains(&Ban::Alternative(step.id, index, *place)));
        if is_enabled && open.is_empty() {
            let why = format!("no alternative of {} can be configured", step.record.metadata.label());
            return Err(DeadEnd(Failure::Refused(why), vec![Ban::Package(step.id)]));
        }
        Ok(open)
    }

    fn is_met(&self, relation: &Relation, suppliers: &[Supplier]) -> bool {
        match relation {
            Relation::Any(members) => members.iter().any(|member| self.is_met(member, suppliers)),
            Relation::All(members) => members.iter().all(|member| self.is_met(member, suppliers)),
            Relation::One(wanted) => suppliers.iter().any(|supplier| match supplier {
                Supplier::Step(at) => meets(&self.plan.steps[*at].record.metadata, wanted),
                Supplier::System(found, _) => found == wanted,
            }),
        }
    }

    /// Notes an alternative's demands, and reflects. False if the demands were not negotiated yet.
    fn take(
        &mut self,
        alternative: &Alternative,
        suppliers: &[Supplier],
        ban: Ban,
        scope: &mut Scope,
    ) -> Result<bool, DeadEnd> {
        let (mut on, mut exempt) = (Vec::new(), Vec::new());
        for supplier in suppliers.iter().filter(|_| alternative.require.is_some() || alternative.accept.is_some()) {
            match supplier {
                Supplier::System(wanted, _) => exempt.push(variable_prefix(&wanted.name)),
                Supplier::Step(at) => match &self.plan.steps[*at].record.metadata {
                    // A stub stands for the system, which is taken as it is.
                    stub if stub.is_stub() => exempt.push(variable_prefix(stub.name())),
                    _ if on.contains(at) => {}
                    _ => on.push(*at),
                },
            }
        }
        if let Some(require) = alternative.require.as_ref().filter(|_| !exempt.is_empty()) {
            scope.assume(require, &exempt);
        }
        let mut agreements = Vec::new();
        for at in &on {
            let earlier = self.demands.on.entry(*at).or_default();
            agreements.extend(self.agreed.get(at).and_then(|it| Some((it, it.set_by.get(earlier.len())?))));
            earlier.push(self.demands.all.len());
        }
        let is_agreed = agreements.len() == on.len();
        if !on.is_empty() {
            self.demands.all.push((Demand { scope: scope.clone(), alternative: alternative.clone(), on, exempt }, ban));
        }
        if is_agreed {
            scope.reflect(alternative.reflect.as_deref(), &agreements).map_err(|failure| match (&failure, ban) {
                (Failure::Refused(_), Ban::Alternative(..)) => DeadEnd(failure, vec![ban]),
                _ => fatal(failure),
            })?;
        }
        Ok(is_agreed)
    }

    fn agree(&mut self) -> BTreeMap<usize, Agreement> {
        let mut agreed = BTreeMap::new();
        while let Some((places, indexes)) = self.demands.next_table() {
            let (demands, asking): (Vec<_>, Vec<Ban>) =
                indexes.iter().map(|it| (&self.demands.all[*it].0, self.demands.all[*it].1)).unzip();
            let mut bans: Vec<_> =
                places.iter().map(|at| Ban::Package(self.plan.steps[*at].id)).chain(asking).collect();
            bans.sort_by_key(|ban| matches!(ban, Ban::Package(_)));
            self.round.demands.extend(&bans);
            match self.negotiate(&places, &demands) {
                Ok(agreements) => agreed.extend(agreements),
                Err(failure) => _ = self.round.trouble.get_or_insert(DeadEnd(failure, bans)),
            }
        }
        self.round.demands.sort_by_key(|ban| matches!(ban, Ban::Package(_)));
        agreed
    }

    fn negotiate(&self, places: &[usize], demands: &[&Demand]) -> Result<BTreeMap<usize, Agreement>, Failure> {
        let subjects = places.iter().map(|at| Ok((*at, self.subject(&self.plan.steps[*at])?)));
        let subjects = subjects.collect::<Result<Subjects, Failure>>()?;
        negotiate(&subjects, demands).map_err(|failure| match (failure, subjects.iter().find(|(_, it)| it.is_fixed)) {
            (Failure::Refused(why), Some((at, _))) => {
                Failure::Refused(why.split("\nhint:").next().unwrap_or(&why).to_owned() + &fixed(&self.plan.steps[*at]))
            }
            (other, _) => other,
        })
    }

    /// What is built already has values that its dependents can only take or leave.
    fn subject(&self, step: &Step) -> Result<Subject, Failure> {
        let (package, mut settings) = (&step.record.metadata, self.request.settings.clone());
        let is_binary = package.identity().platform().is_some();
        if is_installed(step) {
            settings.set.extend(step.configuration.values.clone());
        } else if is_binary {
            settings.set.extend(Scope::of(package, &Settings::default(), &Values::new())?.values());
        }
        Ok(Subject { skeleton: Skeleton::of(package, &settings)?, is_fixed: is_binary || is_installed(step) })
    }
}

fn fatal(failure: Failure) -> DeadEnd {
    DeadEnd(failure, Vec::new())
}

/// Says why a package's values cannot change.
fn fixed(step: &Step) -> String {
    let (label, name) = (step.record.metadata.label(), step.record.metadata.name());
    if !is_installed(step) {
        return format!("\n  {label} is a binary package, built with its defaults");
    }
    format!(
        "\n  {label} is installed, and keeps the values that it was built with\nhint: `jib uninstall {name}` lets it be built anew"
    )
}
