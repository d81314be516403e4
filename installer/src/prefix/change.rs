//! A change to the first prefix, drafted in memory.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use jibyard_meta::{Dependency, Metadata, PackageName, Record, RelationKind};
use jibyard_resolver::{Host, Origin, Plan, Step, Supplier, conflict, meets, replaces};
use jibyard_store::Holder;

use super::{
    Prefixes,
    error::{PrefixError, Result},
    journal::Lock,
    layout::Layout,
    layouts,
    state::{Installed, State},
    uses::{Pool, suppliers},
};

/// Gives the script, if any, for a package that has no `Build`, from its metadata and its unpacked files.
type Recipes<'a> = &'a dyn Fn(&Metadata, &Path) -> std::result::Result<Option<String>, String>;

/// Gives the arguments of a package's `Build`.
type BuildOptions<'a> = &'a dyn Fn(&Metadata) -> Vec<String>;

/// What is to be installed, removed or made active. Nothing happens before [`Change::commit`].
pub struct Change<'a> {
    pub(super) host: &'a dyn Host,
    pub(super) recipes: Recipes<'a>,
    pub(super) options: BuildOptions<'a>,
    pub(super) layout: Layout,
    pub(super) lock: Option<Lock>,
    pub(super) before: State,
    pub(super) draft: Draft,
}

#[derive(Clone, Default)]
pub(super) struct Draft {
    /// All that the prefixes will hold.
    pub(super) packages: Vec<Installed>,
    pub(super) incoming: Vec<Incoming>,
    pub(super) outgoing: Vec<Installed>,
}

/// A package that a change installs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Incoming {
    /// The package.
    pub record: Record,
    /// Where the plan takes it from.
    pub origin: Origin,
    pub(super) build_uses: Vec<String>,
    pub(super) build_system: Vec<(Dependency, String)>,
}

impl Incoming {
    pub(super) fn key(&self) -> String {
        self.record.metadata.identity().to_string()
    }
}

impl<'a> Change<'a> {
    /// Locks the first prefix, repairs it if need be, and reads them all. Calls `waiting` if the lock is taken.
    pub fn begin(paths: &[PathBuf], host: &'a dyn Host, waiting: &dyn Fn()) -> Result<Self> {
        Self::begin_after(paths, host, &|_| waiting())
    }

    /// Like [`Self::begin`], and tells `waiting` who has the prefix.
    pub fn begin_after(paths: &[PathBuf], host: &'a dyn Host, waiting: &dyn Fn(&Holder)) -> Result<Self> {
        let mut lock = Lock::take(&first(paths)?, waiting)?;
        lock.settle()?;
        Ok(Self { lock: Some(lock), ..Self::preview(paths, host)? })
    }

    /// A change that takes no lock, and whose commit does nothing.
    pub fn preview(paths: &[PathBuf], host: &'a dyn Host) -> Result<Self> {
        let layout = first(paths)?;
        let draft = Draft { packages: Prefixes::open(paths)?.installed, ..Draft::default() };
        let before = State::read(&layout, 0)?;
        Ok(Self { host, recipes: &|_, _| Ok(None), options: &|_| Vec::new(), before, layout, lock: None, draft })
    }

    /// Has `recipes` say how to build each package that has no `Build`. Otherwise its files are copied.
    #[must_use]
    pub fn with_recipes(self, recipes: Recipes<'a>) -> Self {
        Self { recipes, ..self }
    }

    /// Has `options` give the arguments of each package's `Build`. Otherwise there are none.
    #[must_use]
    pub fn with_build_options(self, options: BuildOptions<'a>) -> Self {
        Self { options, ..self }
    }

    /// What the prefixes will hold.
    pub fn packages(&self) -> &[Installed] {
        &self.draft.packages
    }

    /// What will be installed, in order.
    pub fn incoming(&self) -> &[Incoming] {
        &self.draft.incoming
    }

    /// What will be removed.
    pub fn outgoing(&self) -> &[Installed] {
        &self.draft.outgoing
    }

    /// Fails if a package with the identity of `record` is installed with other content.
    pub fn check_content(&self, record: &Record) -> Result {
        let is_other = |old: &Record| {
            old.metadata.identity() == record.metadata.identity() && old.content_sha256 != record.content_sha256
        };
        match self.draft.packages.iter().find(|package| is_other(&package.record)) {
            Some(package) => Err(PrefixError::Different { package: package.label() }),
            None => Ok(()),
        }
    }

    /// Installs what `plan` lacks, marks what it was asked for, and removes what it replaces.
    pub fn install(&mut self, plan: &Plan) -> Result {
        self.add(plan)?;
        let requested: HashSet<_> = split(plan, plan.requested.iter().flatten()).0.into_iter().collect();
        self.own_mut().for_each(|package| package.is_requested |= requested.contains(&package.key()));
        self.end_conflicts()
    }

    /// Removes every version that `specs` match and, if `unneeded`, all that no requested or pinned package uses.
    pub fn uninstall(&mut self, specs: &[Dependency], unneeded: bool) -> Result {
        let mut keys = HashSet::new();
        for spec in specs {
            keys.extend(self.matching(spec)?.into_iter().map(Installed::key));
        }
        match self.remove(&keys) {
            // The dependent may itself be about to go, as in a cycle.
            Err(PrefixError::Needed { .. }) if unneeded => {
                let needed = self.needed_by(|it| (it.is_requested || it.is_pinned) && !keys.contains(&it.key()));
                keys.extend(self.own().map(Installed::key).filter(|key| !needed.contains(key)));
                self.remove(&keys)?;
            }
            done => done?,
        }
        if unneeded {
            self.remove(&self.unneeded().into_iter().map(Installed::key).collect())?;
        }
        Ok(())
    }

    /// The packages that came along with others, and that nothing uses any more.
    pub fn unneeded(&self) -> Vec<&Installed> {
        let needed = self.needed_by(|package| package.is_requested || package.is_pinned);
        self.own().filter(|package| !needed.contains(&package.key())).collect()
    }

    /// Makes the highest version that `spec` matches the active one, until it is removed or unpinned.
    pub fn pin(&mut self, spec: &Dependency) -> Result {
        let chosen = self.matching(spec)?.into_iter().max_by_key(|package| package.metadata().version()).cloned();
        for chosen in chosen.iter() {
            let versions = self.own_mut().filter(|package| package.metadata().name() == chosen.metadata().name());
            versions.for_each(|package| package.is_pinned = package.folder == chosen.folder);
        }
        Ok(())
    }

    /// Leaves the choice among the versions of `name` to the policy.
    pub fn unpin(&mut self, name: &PackageName) -> Result {
        let keys: Vec<_> = self.matching(&Dependency::new(name.clone(), None))?.iter().map(|it| it.key()).collect();
        self.own_mut().filter(|package| keys.contains(&package.key())).for_each(|package| package.is_pinned = false);
        Ok(())
    }

    pub(super) fn own(&self) -> impl Iterator<Item = &Installed> {
        self.draft.packages.iter().filter(|package| package.layer == 0)
    }

    pub(super) fn own_mut(&mut self) -> impl Iterator<Item = &mut Installed> {
        self.draft.packages.iter_mut().filter(|package| package.layer == 0)
    }

    /// The keys of the packages that `is_root` accepts, and of all that they use.
    pub(super) fn needed_by(&self, is_root: impl Fn(&Installed) -> bool) -> HashSet<String> {
        let roots = self.own().filter(|package| is_root(package)).collect();
        Pool::new(&self.draft.packages).reach(roots).into_iter().map(Installed::key).collect()
    }

    /// At least one package of the first prefix. What a package merely provides does not name it.
    pub(super) fn matching(&self, spec: &Dependency) -> Result<Vec<&Installed>> {
        let is_match = |package: &&Installed| {
            let ours = package.metadata();
            let names = [ours.name().to_string(), format!("{}-{}", ours.name(), ours.authority()), package.key()];
            names.iter().any(|name| name.eq_ignore_ascii_case(spec.name.as_str()))
                && spec.constraint.as_ref().is_none_or(|wanted| wanted.admits(ours))
        };
        Some(self.own().filter(is_match).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
            .ok_or_else(|| PrefixError::NotInstalled { spec: spec.to_string(), prefix: self.layout.root.clone() })
    }

    pub(super) fn add(&mut self, plan: &Plan) -> Result {
        if let Some((step, tool)) = plan.missing_tools().next() {
            return Err(PrefixError::NoTool { package: step.record.metadata.label(), tool: tool.to_string() });
        }
        let mut taken: HashSet<_> = self.own().map(|package| package.key().to_lowercase()).collect();
        for step in plan.steps.iter().filter(|step| !matches!(step.origin, Origin::Installed(_))) {
            let of = |is_build: bool| {
                let links = step.links.iter().filter(|link| (link.kind == RelationKind::BuildDepends) == is_build);
                split(plan, links.flat_map(|link| &link.suppliers))
            };
            let ((uses, system), (build_uses, build_system)) = (of(false), of(true));
            if !taken.insert(key_of(step).to_lowercase()) {
                return Err(PrefixError::Different { package: key_of(step) });
            }
            let record = Record::clone(&step.record);
            self.draft.packages.push(Installed {
                record: record.clone(),
                folder: self.layout.folder(&key_of(step)),
                layer: 0,
                is_requested: false,
                is_active: false,
                is_pinned: false,
                uses,
                system,
                configuration: step.configuration.clone(),
                offers: Default::default(),
                scripts: true,
                environment: Vec::new(),
            });
            self.draft.incoming.push(Incoming { record, origin: step.origin, build_uses, build_system });
        }
        self.rebind(&[]);
        Ok(())
    }

    /// Removes what a new package conflicts with and replaces. Any other conflict is an error.
    pub(super) fn end_conflicts(&mut self) -> Result {
        let mut replaced = HashSet::new();
        for new in self.draft.incoming.iter().map(|incoming| &incoming.record.metadata) {
            for old in &self.draft.packages {
                if conflict(new, old.metadata()).or(conflict(old.metadata(), new)).is_none() {
                    continue;
                }
                if old.layer > 0 || !replaces(new, old.metadata()) {
                    let package = format!("{} {}", new.name(), new.version());
                    return Err(PrefixError::Conflict { package, other: old.label() });
                }
                replaced.insert(old.key());
            }
        }
        self.remove(&replaced)
    }

    /// Removes packages of the first prefix, unless that leaves a dependency unmet.
    pub(super) fn remove(&mut self, keys: &HashSet<String>) -> Result {
        let is_going = |package: &Installed| package.layer == 0 && keys.contains(&package.key());
        let pool = Pool::new(&self.draft.packages);
        let staying: Vec<_> = pool.all.iter().copied().filter(|package| !is_going(package)).collect();
        for dependent in &staying {
            let used = pool.named(&dependent.uses);
            if !used.iter().any(|package| is_going(package)) {
                continue;
            }
            let standing = self.host.judge(&dependent.record).map_err(PrefixError::Step)?;
            for relation in dependent.relations(RelationKind::Depends).iter().chain(&standing.depends) {
                let lost = suppliers(relation, &used, &dependent.system).into_iter().flatten().find(|it| is_going(it));
                if let Some(lost) = lost.filter(|_| suppliers(relation, &staying, &dependent.system).is_none()) {
                    let (package, dependent, relation) = (lost.label(), dependent.label(), relation.to_string());
                    return Err(PrefixError::Needed { package, dependent, relation });
                }
            }
        }
        let gone: Vec<_> = self.draft.packages.extract_if(.., |package| is_going(package)).collect();
        self.rebind(&gone);
        self.draft.outgoing.extend(gone);
        Ok(())
    }

    /// Meets every unmet relation that can be met from what is there, now that `gone` is not.
    fn rebind(&mut self, gone: &[Installed]) {
        let mut pool = Pool::new(&self.draft.packages);
        pool.all.sort_by_key(|it| (it.layer, !it.is_active, Reverse(it.metadata().version())));
        let gone: HashMap<_, _> = gone.iter().map(|package| (package.key(), package)).collect();
        let rebound = |package: &Installed| {
            let (mut used, mut is_whole) = (pool.named(&package.uses), true);
            let lost: Vec<_> = package.uses.iter().filter_map(|key| gone.get(key)).collect();
            for kind in [RelationKind::Depends, RelationKind::Recommends, RelationKind::Suggests] {
                for relation in package.relations(kind).iter() {
                    let is_due = kind == RelationKind::Depends
                        || relation.dependencies().any(|one| lost.iter().any(|old| meets(old.metadata(), one)));
                    if is_due && suppliers(relation, &used, &package.system).is_none() {
                        let found = suppliers(relation, &pool.all, &package.system);
                        is_whole &= found.is_some() || kind != RelationKind::Depends;
                        used.extend(found.into_iter().flatten());
                    }
                }
            }
            // These may be in a prefix that was not named this time.
            let unseen = package.uses.iter().filter(|key| pool.get(key).is_none() && !gone.contains_key(*key));
            distinct(used.into_iter().map(Installed::key).chain(unseen.filter(|_| !is_whole).cloned()))
        };
        let uses: Vec<_> = self.own().map(rebound).collect();
        self.own_mut().zip(uses).for_each(|(package, uses)| package.uses = uses);
    }

    /// For each name: the pinned version, else what the policy prefers, else the highest release.
    pub(super) fn choose_active(&mut self) -> Result {
        let mut best = HashMap::new();
        for package in self.own() {
            let standing = self.host.judge(&package.record).map_err(PrefixError::Step)?;
            let (name, version) = (package.metadata().name(), package.metadata().version());
            let policy = (package.is_pinned, standing.veto.is_none(), standing.preference);
            let rank = (policy, !version.is_prerelease(), version, package.is_active, package.key());
            if best.get(name).is_none_or(|leader| rank > *leader) {
                best.insert(name, rank);
            }
        }
        let active: HashSet<_> = best.into_values().map(|(.., key)| key).collect();
        self.own_mut().for_each(|package| package.is_active = active.contains(&package.key()));
        Ok(())
    }
}

fn first(paths: &[PathBuf]) -> Result<Layout> {
    layouts(paths)?.into_iter().next().ok_or(PrefixError::Unfit { path: "\"\"".into(), cause: "it is no path" })
}

fn key_of(step: &Step) -> String {
    step.record.metadata.identity().to_string()
}

pub(super) fn distinct(keys: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    keys.into_iter().filter(|key| seen.insert(key.clone())).collect()
}

/// The keys of the packages among `suppliers`, and what the system supplies.
fn split<'p>(plan: &Plan, suppliers: impl Iterator<Item = &'p Supplier>) -> (Vec<String>, Vec<(Dependency, String)>) {
    let (mut keys, mut system) = (Vec::new(), Vec::new());
    for supplier in suppliers {
        match supplier {
            Supplier::Step(place) => keys.push(key_of(&plan.steps[*place])),
            Supplier::System(dependency, place) => system.push((dependency.clone(), place.clone())),
        }
    }
    (distinct(keys), system)
}
