//! The candidates that are known so far, and the names that they answer to.

use std::{rc::Rc, sync::Arc};

use ahash::AHashMap;
use jibyard_meta::{Dependency, Metadata, PackageName, Record, RelationKind};

use crate::{
    Archive, Follow, Host, LookupError, OnSystem, Origin, Request, Standing, conflict, meets, replaces,
    system::{Choices, remembered},
    terms::{Atoms, Depth, Id, NameId, Need},
};

pub(crate) const STUB: &str = "a stub, which only the system can supply; the policy's `provided` can say that it does";

/// For each conditional of a package, as far as they are evaluated, the alternatives that count.
pub(crate) type View = Vec<Vec<usize>>;

pub(crate) struct Candidate {
    pub(crate) record: Arc<Record>,
    pub(crate) origin: Origin,
    pub(crate) standing: Standing,
    /// What the system has, if this is a stub.
    pub(crate) on_system: Option<OnSystem>,
    pub(crate) name: NameId,
    /// Whether it is installed and meant to stay.
    pub(crate) is_kept: bool,
    /// A need that nothing can meet, if one is known.
    pub(crate) fatal_need: Option<usize>,
    pub(crate) needs: Option<Rc<[Need]>>,
    answers: Vec<NameId>,
    opposes: Vec<NameId>,
}

impl Candidate {
    pub(crate) fn metadata(&self) -> &Metadata {
        &self.record.metadata
    }

    pub(crate) fn is_installed(&self) -> bool {
        matches!(self.origin, Origin::Installed(_))
    }

    /// Whether it is a stub that the system supplies. It is then chosen like a package, but makes no step of a plan.
    pub(crate) fn is_on_system(&self) -> bool {
        matches!(self.on_system, Some(OnSystem::Installed(_)))
    }

    /// Whether only an exact pin gets it.
    pub(crate) fn is_withheld(&self) -> bool {
        self.record.yanked.is_some() && matches!(self.origin, Origin::Archive(_)) && !self.standing.pinned
    }
}

/// What is known of one name.
pub(crate) struct Slot {
    pub(crate) name: PackageName,
    /// The candidates that have the name, provide it, or have it with their authority.
    pub(crate) answered_by: Vec<Id>,
    opposed_by: Vec<Id>,
    pub(crate) depth: Depth,
    /// The first archive that has or provides it.
    pub(crate) owner: Option<usize>,
}

pub(crate) struct Universe<'a> {
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) slots: Vec<Slot>,
    names: AHashMap<PackageName, NameId>,
    pub(crate) atoms: Atoms,
    /// `None` stands for an archive that was loaded whole.
    pub(crate) archives: Vec<Option<&'a dyn Archive>>,
    /// How many of the archives a user can ask for packages from.
    pub(crate) requestable: usize,
    pub(crate) host: &'a dyn Host,
    pub(crate) follow: Follow,
    has_installed: bool,
    pub(crate) picked: Vec<Dependency>,
    /// What the request leaves to the system, and what installed packages did.
    pub(crate) left_to_system: Choices,
    pub(crate) left_earlier: Choices,
    /// Why the system does not meet a dependency that was left to it.
    pub(crate) shortfalls: AHashMap<Dependency, String>,
    /// The conditional needs that count for now. With `None`, every one does.
    pub(crate) views: Option<AHashMap<Id, View>>,
    /// Whether a stub stands for any version, as the system is taken to have it.
    pub(crate) trusts_stubs: bool,
}

impl<'a> Universe<'a> {
    pub(crate) fn new(request: &Request<'a>, host: &'a dyn Host) -> Result<Self, LookupError> {
        let mut universe = Self {
            candidates: Vec::new(),
            slots: Vec::new(),
            names: AHashMap::new(),
            atoms: Atoms::default(),
            archives: request.archives.iter().chain(&request.prerequisites).copied().map(Some).collect(),
            requestable: request.archives.len(),
            host,
            follow: request.follow,
            has_installed: !request.installed.is_empty(),
            picked: request.picked.clone(),
            left_to_system: request.settings.system.clone(),
            left_earlier: remembered(request),
            shortfalls: AHashMap::new(),
            views: Some(AHashMap::new()),
            trusts_stubs: false,
        };
        for (index, record) in request.installed.iter().enumerate() {
            let id = universe.add(record.clone(), Origin::Installed(index))?;
            universe.candidates[id].is_kept = !request.outgoing.contains(record.metadata.name());
        }
        Ok(universe)
    }

    pub(crate) fn name_id(&mut self, name: &PackageName) -> NameId {
        if let Some(id) = self.names.get(name) {
            return *id;
        }
        self.names.insert(name.clone(), self.slots.len());
        let (answered_by, opposed_by) = (Vec::new(), Vec::new());
        self.slots.push(Slot { name: name.clone(), answered_by, opposed_by, depth: Depth::Nothing, owner: None });
        self.slots.len() - 1
    }

    /// Adds a candidate, unless the same package is installed or was given as a file.
    pub(crate) fn add(&mut self, record: impl Into<Arc<Record>>, origin: Origin) -> Result<Id, LookupError> {
        let record: Arc<Record> = record.into();
        let (id, metadata) = (self.candidates.len(), &record.metadata);
        let name = self.name_id(metadata.name());
        let is_at_hand = |other: &&Id| !matches!(self.candidates[**other].origin, Origin::Archive(_));
        let is_same = |other: &&Id| self.candidates[**other].metadata().identity() == metadata.identity();
        if let Some(same) = self.slots[name].answered_by.iter().take_while(is_at_hand).find(is_same) {
            return Ok(*same);
        }
        let qualified = [metadata.name().as_str(), metadata.authority().as_str()].join("-").parse().ok();
        let others = qualified.iter().chain(metadata.provides().map(|(name, _)| name));
        let answers = distinct(others.map(|name| self.name_id(name)).chain([name]));
        let opposed = metadata.relations(RelationKind::Conflicts).iter().flat_map(|relation| relation.dependencies());
        let opposes = distinct(opposed.map(|dependency| self.name_id(&dependency.name)));
        answers.iter().for_each(|name| self.slots[*name].answered_by.push(id));
        opposes.iter().for_each(|name| self.slots[*name].opposed_by.push(id));
        let mut standing = self.host.judge(&record)?;
        let on_system = self.behind_stub(metadata, origin)?;
        if let Some(answer @ OnSystem::Installed(_)) = &on_system {
            // A lock or a policy speaks of what gets installed, which a stub never is.
            let mut picks = self.picked.iter().filter(|picked| picked.name == *metadata.name());
            standing.veto = picks.find_map(|it| Some(format!("does not match `?{it}`: {}", answer.shortfall(it)?)));
        } else if !self.trusts_stubs && metadata.is_stub() {
            standing.veto = Some(format!("is {STUB}"));
        } else if let Some(other) = self.picked.iter().find(|it| it.name == *metadata.name() && !meets(metadata, it)) {
            standing.veto = Some(format!("does not match `?{other}`"));
        }
        let (fatal_need, needs) = (None, None);
        let candidate = Candidate {
            record,
            origin,
            standing,
            on_system,
            name,
            is_kept: false,
            fatal_need,
            needs,
            answers,
            opposes,
        };
        self.candidates.push(candidate);
        if self.has_installed && !self.candidates[id].is_installed() && self.candidates[id].standing.veto.is_none() {
            self.candidates[id].standing.veto = self.installed_rival(id);
        }
        Ok(id)
    }

    fn installed_rival(&self, id: Id) -> Option<String> {
        let is_in_the_way = |other: Id| {
            let other = &self.candidates[other];
            other.is_kept && !replaces(self.candidates[id].metadata(), other.metadata())
        };
        let rival = self.clashes(id, is_in_the_way).next()?;
        Some(format!("conflicts with {}, which is installed", self.label(rival)))
    }

    /// The candidates among those that `among` accepts which clash with `id`. One may come up more than once.
    pub(crate) fn clashes(&self, id: Id, among: impl Fn(Id) -> bool) -> impl Iterator<Item = Id> {
        let candidate = &self.candidates[id];
        let opposed = candidate.opposes.iter().flat_map(|name| &self.slots[*name].answered_by);
        let opposing = candidate.answers.iter().flat_map(|name| &self.slots[*name].opposed_by);
        opposed.chain(opposing).copied().filter(move |other| {
            among(*other) && {
                let (ours, theirs) = (candidate.metadata(), self.candidates[*other].metadata());
                conflict(ours, theirs).or_else(|| conflict(theirs, ours)).is_some()
            }
        })
    }

    /// How messages name a candidate.
    pub(crate) fn label(&self, id: Id) -> String {
        format!("{} {}", self.candidates[id].metadata().shown_name(), self.version_label(id))
    }

    /// A candidate's version, with its authority and platform where the version alone is ambiguous.
    pub(crate) fn version_label(&self, id: Id) -> String {
        let Candidate { record, name, .. } = &self.candidates[id];
        let (metadata, identity) = (&record.metadata, record.metadata.identity());
        let mut label = metadata.values("Upstream-Version").first().unwrap_or(&identity.version().as_str()).to_string();
        let namesakes = self.slots[*name].answered_by.iter().map(|other| &self.candidates[*other]);
        if namesakes
            .filter(|other| other.name == *name)
            .any(|other| other.metadata().authority() != identity.authority())
        {
            label += &format!(" by {}", identity.authority());
        }
        label + &identity.platform().map(|platform| format!(" for {platform}")).unwrap_or_default()
    }
}

pub(crate) fn distinct(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
