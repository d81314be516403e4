//! Releases, the names that they answer to, and where each need leads.

use std::{
    cell::RefCell,
    rc::Rc,
    sync::{Arc, OnceLock},
};

use ahash::{AHashMap, AHashSet};
use jibyard_ecosystems::{Ecosystem, Need, Release, Role, Source, Unreadable};
use jibyard_meta::{PackageName, Record, RelativePath, native};

/// A member's place in its [`Graph`].
pub type MemberId = usize;

/// Our name for what `need` looks up. `None` if no package could have that name.
pub fn name_of(ecosystem: &dyn Ecosystem, need: &Need) -> Option<PackageName> {
    let prefix = ecosystem.profile().prefix;
    match native::Ecosystem::of_prefix(prefix) {
        Some(projected) => projected.name(&need.name).ok(),
        None => format!("{prefix}-{}", need.name).parse().ok(),
    }
}

/// A release, with all that it may need.
pub struct Member {
    /// Its record.
    pub record: Arc<Record>,
    /// Whose rules it goes by.
    pub ecosystem: &'static dyn Ecosystem,
    /// How that ecosystem sees it.
    pub release: Release,
    /// All that it may need. What it conflicts with is left out.
    pub needs: Vec<Need>,
    /// Which of the graph's archives has it.
    pub archive: usize,
    /// For each of its ecosystem's situations, whether a client would consider it.
    fits: OnceLock<Vec<bool>>,
}

impl Member {
    /// A member of the first archive.
    pub fn new(record: Arc<Record>, ecosystem: &'static dyn Ecosystem, release: Release) -> Result<Self, Unreadable> {
        let mut needs = ecosystem.needs(&release)?;
        needs.retain(|need| need.role != Role::Conflict);
        Ok(Self { record, ecosystem, release, needs, archive: 0, fits: OnceLock::new() })
    }

    fn prefix(&self) -> &'static str {
        self.ecosystem.profile().prefix
    }

    fn fit_by_situation(&self) -> &[bool] {
        self.fits.get_or_init(|| {
            let situations = self.ecosystem.situations();
            situations.iter().map(|situation| self.ecosystem.fits(&self.release, situation)).collect()
        })
    }

    fn fits(&self, situation: &Situation) -> bool {
        situation.place.is_none_or(|place| self.fit_by_situation()[place])
    }
}

/// One setting of one ecosystem's client.
pub(super) struct Situation {
    pub(super) ecosystem: &'static dyn Ecosystem,
    pub(super) words: String,
    /// Its place among the ecosystem's situations. `None` stands in for all the machines that those leave out, and
    /// every release fits it.
    pub(super) place: Option<usize>,
}

/// One need, and where it leads.
pub(super) struct Link {
    pub(super) need: Need,
    /// The members with its name in the archive where the client looks, lowest version first.
    pub(super) candidates: Vec<MemberId>,
    /// Those that the client would take, the first choice first.
    pub(super) choices: Vec<MemberId>,
    pub(super) fallback: Fallback,
    /// Whether a release that would have met it was removed.
    pub(super) was_met: bool,
}

/// What meets a need if no member does.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Fallback {
    Nothing,
    System,
    /// The registry or address of this name.
    Outside(String),
}

/// The links of each ecosystem, by its prefix.
type Links = AHashMap<&'static str, AHashMap<Need, Rc<Link>>>;

/// The releases of some archives. The first archive is the one in question, and the others may supply it.
pub struct Graph {
    members: Vec<Member>,
    by_location: AHashMap<(usize, RelativePath), MemberId>,
    /// The members that have or provide each name, lowest version first.
    offers: AHashMap<PackageName, Vec<MemberId>>,
    /// The releases that had or provided each name, and were removed from the first archive.
    removed: AHashMap<PackageName, Vec<Rc<Release>>>,
    /// The `base-url` of each archive.
    addresses: Vec<Option<String>>,
    is_public: Box<dyn Fn(&PackageName) -> bool>,
    links: RefCell<Links>,
}

impl std::ops::Index<MemberId> for Graph {
    type Output = Member;

    fn index(&self, id: MemberId) -> &Member {
        &self.members[id]
    }
}

impl Graph {
    /// An empty graph over archives with these `addresses`. `is_public` tells the names that the first archive leaves
    /// to a public registry, even if it holds some versions.
    pub fn new(addresses: Vec<Option<String>>, is_public: impl Fn(&PackageName) -> bool + 'static) -> Self {
        Self {
            members: Vec::new(),
            by_location: AHashMap::new(),
            offers: AHashMap::new(),
            removed: AHashMap::new(),
            addresses,
            is_public: Box::new(is_public),
            links: RefCell::default(),
        }
    }

    /// Adds `members`, none of which it has yet.
    pub fn add(&mut self, members: Vec<Member>) {
        let mut touched = AHashSet::new();
        for member in members {
            let id = self.members.len();
            for name in names_of(&member.record) {
                self.offers.entry(name.clone()).or_default().push(id);
                touched.insert(name.clone());
            }
            self.by_location.insert((member.archive, member.record.location.clone()), id);
            self.members.push(member);
        }

        for name in touched {
            let Some(ids) = self.offers.get_mut(&name) else { continue };
            ids.sort_by(|a, b| {
                let a = &self.members[*a];
                let b = &self.members[*b];
                a.prefix().cmp(b.prefix()).then_with(|| a.ecosystem.compare(&a.release.version, &b.release.version))
            });
        }
        self.links.get_mut().clear();
    }

    /// Notes that the first archive once held `release`.
    pub fn add_removed(&mut self, record: &Record, release: Release) {
        let release = Rc::new(release);
        for name in names_of(record) {
            self.removed.entry(name.clone()).or_default().push(release.clone());
        }
        self.links.get_mut().clear();
    }

    /// Every member, in the order in which they were added.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// The member that `record` of `archive` is, if it is one.
    pub fn find(&self, archive: usize, record: &Record) -> Option<MemberId> {
        self.by_location.get(&(archive, record.location.clone())).copied()
    }

    /// The members of any archive that are in the range of `need`, yanked or not, lowest version first.
    pub fn admitted(&self, ecosystem: &dyn Ecosystem, need: &Need) -> Vec<MemberId> {
        let mut offers = self.offers_for(ecosystem, need, name_of(ecosystem, need).as_ref());
        offers.retain(|id| ecosystem.admits(need, &self[*id].release));
        offers
    }

    /// The members that a client would take for `need`, the first choice first.
    pub fn choices(&self, ecosystem: &dyn Ecosystem, need: &Need) -> Vec<MemberId> {
        self.link(ecosystem, need).choices.clone()
    }

    /// Those of the choices that fit `situation`.
    pub(super) fn choices_in(&self, link: &Link, situation: &Situation) -> Vec<MemberId> {
        let fitting = |ids: &[MemberId]| ids.iter().copied().filter(|id| self[*id].fits(situation)).collect::<Vec<_>>();
        let choices = fitting(&link.choices);
        if choices.is_empty() && !link.choices.is_empty() {
            // A client may then settle for what it would otherwise pass over, such as a pre-release.
            return self.choose(situation.ecosystem, &link.need, &fitting(&link.candidates));
        }
        choices
    }

    /// Each situation, with those of `ids` that a client would consider there. Every one of them comes up.
    pub(super) fn by_situation(&self, ids: &[MemberId]) -> Vec<(Situation, Vec<MemberId>)> {
        let mut ids = ids.to_vec();
        ids.sort_by_key(|id| self[*id].prefix());

        let mut groups = Vec::new();
        for ids in ids.chunk_by(|a, b| self[*a].prefix() == self[*b].prefix()) {
            let ecosystem = self[ids[0]].ecosystem;
            let situations = ecosystem.situations();
            let usual = situations.first().cloned().unwrap_or_default();
            for (place, words) in situations.into_iter().enumerate() {
                let fitting = ids.iter().copied().filter(|id| self[*id].fit_by_situation()[place]);
                groups.push((Situation { ecosystem, words, place: Some(place) }, fitting.collect::<Vec<_>>()));
            }
            let misfits = ids.iter().copied().filter(|id| !self[*id].fit_by_situation().contains(&true));
            groups.push((Situation { ecosystem, words: usual, place: None }, misfits.collect()));
        }
        groups.retain(|(_, ids)| !ids.is_empty());
        groups
    }

    pub(super) fn link(&self, ecosystem: &dyn Ecosystem, need: &Need) -> Rc<Link> {
        let mut links = self.links.borrow_mut();
        let links = links.entry(ecosystem.profile().prefix).or_default();
        if let Some(link) = links.get(need) {
            return link.clone();
        }
        let link = Rc::new(self.follow(ecosystem, need));
        links.insert(need.clone(), link.clone());
        link
    }

    fn follow(&self, ecosystem: &dyn Ecosystem, need: &Need) -> Link {
        let name = name_of(ecosystem, need);
        let removed = name.as_ref().and_then(|name| self.removed.get(name)).map_or(&[][..], Vec::as_slice);
        let was_met = removed.iter().any(|release| ecosystem.admits(need, release));

        let mut candidates = self.offers_for(ecosystem, need, name.as_ref());
        let owners = candidates.iter().map(|id| &self[*id]);
        let owner = match need.source {
            // The index still sends the client here.
            Source::PublicUnlessHeld if was_met => Some(0),
            Source::PublicUnlessHeld => {
                owners.filter(|member| ecosystem.admits(need, &member.release)).map(|member| member.archive).min()
            }
            _ => owners.map(|member| member.archive).min(),
        };
        candidates.retain(|id| Some(self[*id].archive) == owner);

        let public = Fallback::Outside(ecosystem.profile().public_registry.to_owned());
        let fallback = match &need.source {
            Source::SystemOrRegistry => Fallback::System,
            Source::Elsewhere(place) => Fallback::Outside(place.clone()),
            Source::Archive(address) if self.archive_at(address).is_none() => Fallback::Outside(address.clone()),
            Source::Archive(_) => Fallback::Nothing,
            _ if name.as_ref().is_some_and(&self.is_public) => public,
            Source::PublicUnlessHeld if owner.is_none() => public,
            Source::Registry if owner.is_none() && removed.is_empty() => public,
            Source::PublicUnlessHeld | Source::Registry => Fallback::Nothing,
        };
        let choices = self.choose(ecosystem, need, &candidates);
        Link { need: need.clone(), candidates, choices, fallback, was_met }
    }

    /// The members that have or provide `name`, in the archives to which `need` may lead.
    fn offers_for(&self, ecosystem: &dyn Ecosystem, need: &Need, name: Option<&PackageName>) -> Vec<MemberId> {
        let is_in_reach = |member: &Member| match &need.source {
            Source::Elsewhere(_) => false,
            Source::Archive(address) => self.archive_at(address) == Some(member.archive),
            _ => true,
        };
        let offers = name.and_then(|name| self.offers.get(name)).into_iter().flatten().copied();
        offers.filter(|id| self[*id].prefix() == ecosystem.profile().prefix && is_in_reach(&self[*id])).collect()
    }

    fn choose(&self, ecosystem: &dyn Ecosystem, need: &Need, candidates: &[MemberId]) -> Vec<MemberId> {
        let releases: Vec<_> = candidates.iter().map(|id| &self[*id].release).collect();
        ecosystem.choices(need, &releases).into_iter().map(|index| candidates[index]).collect()
    }

    fn archive_at(&self, address: &str) -> Option<usize> {
        let is_it = |known: &str| known.trim_end_matches('/') == address.trim_end_matches('/');
        self.addresses.iter().position(|known| known.as_deref().is_some_and(is_it))
    }
}

/// The names that `record` has or provides, each once.
fn names_of(record: &Record) -> AHashSet<&PackageName> {
    let provided = record.metadata.provides().map(|(name, _)| name);
    provided.chain([record.metadata.name()]).collect()
}
