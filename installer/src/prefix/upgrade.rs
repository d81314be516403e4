//! Upgrades. Each package is resolved by itself, since two may need different versions of a third.

use std::collections::{BTreeMap, HashMap, HashSet};

use jibyard_meta::{Conditional, Dependency, Identity, Metadata, PackageName, Record, Relation, RelationKind};
use jibyard_resolver::{Host, LookupError, OnSystem, Plan, Request, ResolveError, Standing, conflict, meets, resolve};

use super::{
    change::{Change, distinct},
    error::{PrefixError, Result},
    state::Installed,
    uses::{Pool, suppliers},
};

/// Puts an installed name ahead of any other alternative, whatever the policy says.
const INSTALLED_BONUS: i64 = 1 << 48;

/// A host on which an installed name keeps its authority, and never goes down.
struct Onward<'a> {
    host: &'a dyn Host,
    installed: HashMap<&'a PackageName, Vec<&'a Identity>>,
}

impl Host for Onward<'_> {
    fn judge(&self, record: &Record) -> Result<Standing, LookupError> {
        let (mut standing, new) = (self.host.judge(record)?, &record.metadata);
        if let Some(installed) = self.installed.get(new.name()) {
            standing.preference = standing.preference.saturating_add(INSTALLED_BONUS);
            if installed.contains(&new.identity()) {
                standing.veto = None;
            } else if !installed.iter().any(|old| is_successor(new.identity(), old)) {
                standing.veto.get_or_insert_with(|| "is not a later version from the installed authority".into());
            }
        }
        Ok(standing)
    }

    fn has_preferences(&self) -> bool {
        true
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.host.probe(dependency)
    }

    fn tool(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.host.tool(dependency)
    }

    fn system_package(&self, name: &PackageName, packages: &[&Metadata]) -> Result<OnSystem, LookupError> {
        self.host.system_package(name, packages)
    }
}

fn is_successor(new: &Identity, old: &Identity) -> bool {
    new.name() == old.name() && new.authority() == old.authority() && new.version() > old.version()
}

/// Whether `new` has the values of `old`, if `dependent` had a say in those.
fn stands_in(new: &Installed, old: &Installed, dependent: &Installed) -> bool {
    let has_say = |conditional: &Conditional| {
        conditional.alternatives.iter().any(|it| {
            (it.require.is_some() || it.accept.is_some()) && it.on.dependencies().any(|one| meets(old.metadata(), one))
        })
    };
    old.configuration.values.iter().all(|(name, value)| new.configuration.values.get(name) == Some(value))
        || !dependent.metadata().conditionals().iter().chain(&dependent.metadata().constraints()).any(has_say)
}

/// Which upgrades have to heed the conflicts of an installed name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heeded {
    /// Those of packages that do not use it.
    ByStrangers,
    /// All but its own.
    ByAll,
}

/// A package to upgrade, and what its successor must meet.
type Goal = (Identity, Dependency);

impl Change<'_> {
    /// Upgrades the packages that `specs` name, within their constraints. With none, upgrades every requested package
    /// and all that it uses. `request` gives the archives. Returns why some packages could not be looked at.
    pub fn upgrade(&mut self, specs: &[Dependency], request: &Request<'_>) -> Result<Vec<ResolveError>> {
        let goals = self.goals(specs)?;
        let start = self.draft.clone();
        let names = |packages: Vec<&Installed>| packages.iter().map(|it| it.metadata().name().clone()).collect();
        let all: Vec<_> = match specs {
            [] => names(self.own().collect()),
            _ => goals.iter().map(|(old, _)| old.name().clone()).collect(),
        };
        let pool = Pool::new(&start.packages);
        let mut heeded = HashMap::new();
        loop {
            let outgoing = |old: &Identity| {
                let used: Vec<_> = names(pool.reach(pool.named(&[old.to_string()])));
                let may_go = |name: &&PackageName| match heeded.get(*name) {
                    None => true,
                    Some(Heeded::ByStrangers) => used.contains(name),
                    Some(Heeded::ByAll) => *name == old.name(),
                };
                all.iter().filter(may_go).cloned().collect()
            };
            let error = match self.attempt(&goals, request, &outgoing) {
                Err(error @ PrefixError::Conflict { .. }) => error,
                done => return done,
            };
            // Something that was expected to go has to stay, so the resolver must heed its conflicts.
            let before = heeded.clone();
            for name in self.in_conflict() {
                heeded.entry(name).and_modify(|by| *by = Heeded::ByAll).or_insert(Heeded::ByStrangers);
            }
            if heeded == before {
                return Err(error);
            }
            self.draft = start.clone();
        }
    }

    /// After [`Change::upgrade`], says why a package that `specs` mean is not at its latest release, where there is no
    /// plan for that release.
    pub fn held_back(&self, specs: &[Dependency], request: &Request<'_>) -> Result<Vec<ResolveError>> {
        let goals = self.goals(specs)?;
        let names: Vec<_> = goals.iter().map(|(old, _)| old.name().clone()).collect();
        let mut offers = vec![Vec::new(); goals.len()];
        for archive in &request.archives {
            let open: Vec<_> = (0..goals.len()).filter(|goal| offers[*goal].is_empty()).collect();
            let asked: Vec<_> = open.iter().map(|goal| names[*goal].clone()).collect();
            for (goal, records) in open.into_iter().zip(archive.records(&asked).map_err(PrefixError::Step)?) {
                offers[goal] = records;
            }
        }
        let mut reasons = Vec::new();
        for ((old, wanted), records) in goals.iter().zip(offers) {
            let is_admitted = |new: &&Record| self.host.judge(new).is_ok_and(|standing| standing.veto.is_none());
            let later = records.iter().filter(|new| is_successor(new.metadata.identity(), old) && new.yanked.is_none());
            let later = later.filter(|new| meets(&new.metadata, wanted)).filter(is_admitted);
            let latest = later.map(|new| new.metadata.version()).filter(|version| !version.is_prerelease()).max();
            let Some(Ok(exact)) = latest.map(|version| format!("{} == {version}", old.name()).parse()) else {
                continue;
            };
            reasons.extend(self.plan_for(old, exact, vec![old.name().clone()], request).err());
        }
        reasons.retain(|reason| matches!(reason, ResolveError::NoPlan { .. }));
        Ok(reasons)
    }

    /// The names of the packages that an incoming one conflicts with.
    fn in_conflict(&self) -> HashSet<PackageName> {
        let clashes = |old: &&Installed| {
            let mut incoming = self.draft.incoming.iter().map(|new| &new.record.metadata);
            incoming.any(|new| conflict(new, old.metadata()).or(conflict(old.metadata(), new)).is_some())
        };
        self.draft.packages.iter().filter(clashes).map(|old| old.metadata().name().clone()).collect()
    }

    /// The highest version of each name and authority that is meant.
    fn goals(&self, specs: &[Dependency]) -> Result<Vec<Goal>> {
        let mut meant: Vec<_> = match specs {
            [] => self.own().filter(|package| package.is_requested).map(|package| (package, None)).collect(),
            _ => Vec::new(),
        };
        for spec in specs {
            let versions = self.matching(&Dependency::new(spec.name.clone(), None))?;
            meant.extend(versions.into_iter().map(|package| (package, spec.constraint.clone())));
        }
        meant.sort_by_key(|(package, _)| package.metadata().version());
        let mut goals = BTreeMap::new();
        for (package, constraint) in meant {
            let old = package.metadata().identity();
            goals.insert((old.name(), old.authority()), (old.clone(), Dependency::new(old.name().clone(), constraint)));
        }
        Ok(goals.into_values().collect())
    }

    fn attempt(
        &mut self,
        goals: &[Goal],
        request: &Request<'_>,
        outgoing: &dyn Fn(&Identity) -> Vec<PackageName>,
    ) -> Result<Vec<ResolveError>> {
        let (mut held, mut names) = (Vec::new(), HashSet::new());
        for (old, wanted) in goals {
            let outgoing = outgoing(old);
            let plan = match self.plan_for(old, Relation::One(wanted.clone()), outgoing.clone(), request) {
                Ok(plan) => plan,
                Err(error @ (ResolveError::NoPlan { .. } | ResolveError::Configuration(_))) => {
                    held.push(error);
                    continue;
                }
                Err(error) => return Err(PrefixError::Step(error.into())),
            };
            self.add(&plan)?;
            names.extend(outgoing);
            let mut planned = plan.steps.iter().map(|step| step.record.metadata.identity());
            if let Some(new) = planned.find(|new| is_successor(new, old)) {
                self.hand_over(old, new);
            }
        }
        self.retire(&names)?;
        self.end_conflicts()?;
        Ok(held)
    }

    /// The plan that meets `wanted` with `old` or a successor of it.
    fn plan_for(
        &self,
        old: &Identity,
        wanted: Relation,
        outgoing: Vec<PackageName>,
        request: &Request<'_>,
    ) -> Result<Plan, ResolveError> {
        let mut request = request.clone();
        request.wanted = vec![wanted];
        Installed::declare(self.packages(), &mut request);
        request.outgoing = outgoing;
        let pool = Pool::new(self.packages());
        for package in pool.reach(pool.named(&[old.to_string()])) {
            request.settings.fill_from(&package.configuration.settings);
        }
        request.installed.retain(|it| it.metadata.name() != old.name() || it.metadata.version() >= old.version());
        request.installed.retain(|it| it.metadata.name() != old.name() || it.metadata.authority() == old.authority());
        let mut host = Onward { host: self.host, installed: HashMap::new() };
        for identity in request.installed.iter().map(|record| record.metadata.identity()) {
            host.installed.entry(identity.name()).or_default().push(identity);
        }
        resolve(&request, &host)
    }

    fn hand_over(&mut self, old: &Identity, new: &Identity) {
        let old = self.own_mut().find(|package| package.metadata().identity() == old);
        let was_requested = old.is_some_and(|old| std::mem::take(&mut old.is_requested));
        self.own_mut().filter(|it| it.metadata().identity() == new).for_each(|it| it.is_requested |= was_requested);
    }

    /// Moves each dependent to the latest version of `names` that suits it, and removes the versions left idle.
    fn retire(&mut self, names: &HashSet<PackageName>) -> Result {
        let pool = Pool::new(&self.draft.packages);
        let mut successors = HashMap::new();
        for old in self.own().filter(|old| names.contains(old.metadata().name())) {
            let is_later = |new: &&Installed| is_successor(new.metadata().identity(), old.metadata().identity());
            let mut later: Vec<_> = self.own().filter(is_later).collect();
            later.sort_by_key(|new| new.metadata().version());
            successors.extend((!later.is_empty()).then(|| (old.key(), later)));
        }
        let moved = |package: &Installed| {
            let here = self.host.judge(&package.record).map_err(PrefixError::Step)?.depends;
            let unmet = |keys: &[String]| {
                let (used, relations) = (pool.named(keys), package.relations(RelationKind::Depends));
                relations
                    .iter()
                    .chain(&here)
                    .filter(|relation| suppliers(relation, &used, &package.system).is_none())
                    .count()
            };
            let mut uses = package.uses.clone();
            for (place, key) in package.uses.iter().enumerate() {
                let with = |new: &&Installed| [&uses[..place], &[new.key()], &uses[place + 1..]].concat();
                let suits = |new: &&&Installed| pool.get(key).is_none_or(|old| stands_in(new, old, package));
                let mut trials = successors.get(key).into_iter().flatten().rev().filter(suits).map(with);
                if let Some(trial) = trials.find(|trial| unmet(trial) <= unmet(&package.uses)) {
                    uses = trial;
                }
            }
            Ok(distinct(uses))
        };
        let uses = self.own().map(moved).collect::<Result<Vec<_>>>()?;
        let mut old: HashSet<_> = successors.into_keys().collect();
        self.draft.incoming.iter().for_each(|new| _ = old.remove(&new.key()));
        self.own_mut().zip(uses).for_each(|(package, uses)| package.uses = uses);
        let needed = self.needed_by(|it| it.is_requested || it.is_pinned || !old.contains(&it.key()));
        self.remove(&(&old - &needed))
    }
}
