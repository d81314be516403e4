//! Turns relations into terms, and lists the options of each atom in the order in which they are preferred.

use std::{cmp::Reverse, rc::Rc};

use jibyard_meta::{Constraint, Dependency, Metadata, Relation, RelationKind, scan::core_module};

use crate::{
    Follow, LookupError, Origin,
    constraints::with_constraints,
    matching::{is_called, is_tool, meets},
    terms::{Atom, AtomId, Id, Need, Pinners, Source, Term},
    universe::Universe,
};

/// How good a choice is; lower is better. It tells whether something has to be installed, then what the policy says.
pub(crate) type Merit = (bool, Reverse<i64>);

impl Universe<'_> {
    pub(crate) fn term(&mut self, relation: &Relation, is_typed: bool) -> Result<Term, LookupError> {
        if let Relation::Any(members) = relation
            && !(self.picked.is_empty() && self.left_to_system.is_empty())
        {
            let is_picked = |one: &Dependency| {
                self.left_to_system.contains_key(&one.name) || self.picked.iter().any(|picked| picks(picked, one))
            };
            let picked: Vec<_> = members.iter().filter(|it| it.dependencies().any(is_picked)).cloned().collect();
            if (1..members.len()).contains(&picked.len()) {
                return self.term(&Relation::any(picked), is_typed);
            }
        }
        let mut each =
            |members: &[Relation]| members.iter().map(|one| self.term(one, is_typed)).collect::<Result<_, _>>();
        let dependency = match relation {
            Relation::Any(members) => return each(members).map(Term::Any),
            Relation::All(members) => return each(members).map(Term::All),
            Relation::One(dependency) => dependency,
        };
        let atom = match self.atoms.shared.get(dependency).filter(|_| !is_typed) {
            Some(atom) => *atom,
            None => {
                // Many core modules are also released by themselves, and whoever types the name means that release.
                let is_release = is_typed && core_module(&dependency.name).is_some();
                let mut on_system = if is_release { None } else { self.host.probe(dependency)? };
                if on_system.is_none() && self.is_left_to_system(dependency, is_typed)? {
                    on_system = Some(String::new());
                }
                let name = self.name_id(&dependency.name);
                if !is_typed {
                    self.atoms.shared.insert(dependency.clone(), self.atoms.all.len());
                }
                self.atoms.all.push(Atom { dependency: dependency.clone(), name, is_typed, on_system, options: None });
                self.atoms.all.len() - 1
            }
        };
        Ok(if self.atoms[atom].on_system.is_some() { Term::System(atom) } else { Term::One(atom) })
    }

    /// The items of `kinds` in a candidate's metadata.
    pub(crate) fn needs_of(&mut self, id: Id, kinds: &[RelationKind]) -> Result<Vec<Need>, LookupError> {
        if self.candidates[id].is_on_system() {
            return Ok(Vec::new());
        }
        let (record, mut needs) = (self.candidates[id].record.clone(), Vec::new());
        let view =
            self.views.as_ref().filter(|_| record.metadata.is_configurable()).map(|views| views.get(&id).cloned());
        let conditionals = if view.is_some() { with_constraints(&record.metadata) } else { Vec::new() };
        let view = view.flatten().unwrap_or_default();
        for &kind in kinds {
            let claims = if conditionals.is_empty() {
                Vec::new()
            } else {
                record.metadata.claims(kind, &record.metadata.conditionals())
            };
            for (position, relation) in record.metadata.relations(kind).iter().enumerate() {
                if claims.get(position).is_none_or(Option::is_none) {
                    needs.push(Need { kind, source: Source::Item(position), term: self.item(kind, relation)? });
                }
            }
            if kind == RelationKind::Depends {
                // They are numbered on from the record's own.
                let own = record.metadata.relations(kind).len();
                for (position, relation) in (own..).zip(self.candidates[id].standing.depends.clone()) {
                    needs.push(Need { kind, source: Source::Item(position), term: self.item(kind, &relation)? });
                }
            }
            for (index, (conditional, open)) in conditionals.iter().zip(&view).enumerate() {
                if conditional.kind == kind && !open.is_empty() {
                    let relation =
                        Relation::any(open.iter().map(|it| conditional.alternatives[*it].on.clone()).collect());
                    let term = self.item(kind, &relation)?;
                    needs.push(Need { kind, source: Source::Conditional(index, relation.into()), term });
                }
            }
        }
        Ok(needs)
    }

    /// A tool that is missing does not stand in the way of a plan. Its link is left without a supplier.
    fn item(&mut self, kind: RelationKind, relation: &Relation) -> Result<Term, LookupError> {
        match relation {
            Relation::One(tool) if kind == RelationKind::BuildDepends && is_tool(&tool.name) => {
                let (dependency, name, on_system) = (tool.clone(), self.name_id(&tool.name), self.host.tool(tool)?);
                self.atoms.all.push(Atom { dependency, name, is_typed: false, on_system, options: None });
                Ok(Term::System(self.atoms.all.len() - 1))
            }
            _ => self.term(relation, false),
        }
    }

    /// What a plan must hold if it holds `id`.
    pub(crate) fn needs(&mut self, id: Id) -> Result<Rc<[Need]>, LookupError> {
        let candidate = &self.candidates[id];
        if let Some(needs) = &candidate.needs {
            return Ok(needs.clone());
        }
        let is_built = candidate.is_installed() || candidate.metadata().identity().platform().is_some();
        let kinds: &[_] = match self.follow {
            Follow::None => &[],
            _ if is_built => &[RelationKind::Depends],
            _ => &[RelationKind::Depends, RelationKind::BuildDepends],
        };
        let needs: Rc<[_]> = self.needs_of(id, kinds)?.into();
        Ok(self.candidates[id].needs.insert(needs).clone())
    }

    /// The needs of a candidate for which [`Universe::needs`] was called.
    pub(crate) fn known_needs(&self, id: Id) -> Rc<[Need]> {
        self.candidates[id].needs.clone().unwrap_or_default()
    }

    pub(crate) fn relation<'n>(&'n self, id: Id, need: &'n Need) -> &'n Relation {
        match &need.source {
            Source::Item(position) => {
                let candidate = &self.candidates[id];
                let own = candidate.metadata().relations(need.kind);
                own.get(*position).unwrap_or_else(|| &candidate.standing.depends[*position - own.len()])
            }
            Source::Conditional(_, relation) => relation,
        }
    }

    /// Whether `id` has the atom's name, as opposed to providing it.
    pub(crate) fn is_own(&self, id: Id, atom: AtomId) -> bool {
        is_called(self.candidates[id].metadata(), &self.atoms[atom].dependency.name)
    }

    /// The candidates that may answer for the atom's name, at any version.
    pub(crate) fn entitled(&self, atom: AtomId) -> Vec<Id> {
        let (slot, is_typed) = (&self.slots[self.atoms[atom].name], self.atoms[atom].is_typed);
        let archive_of = |id: &Id| match self.candidates[*id].origin {
            Origin::Archive(index) => index,
            _ => 0,
        };
        let is_qualified = |id: &Id| self.candidates[*id].name != self.atoms[atom].name && self.is_own(*id, atom);
        let qualified = slot.answered_by.iter().copied().filter(is_qualified).map(|id| archive_of(&id)).min();
        let last_archive = qualified.into_iter().chain(slot.owner).min().unwrap_or(0);
        let is_entitled = |id: &Id| {
            archive_of(id) <= last_archive
                && (!is_typed || archive_of(id) < self.requestable.max(1))
                && (qualified.is_none() || self.is_own(*id, atom))
        };
        slot.answered_by.iter().copied().filter(is_entitled).collect()
    }

    /// Whether a candidate meets `atom`, be it through the system. None does if the user left the name to the system.
    pub(crate) fn fits(&self, id: Id, atom: AtomId) -> bool {
        let wanted = &self.atoms[atom].dependency;
        match &self.candidates[id].on_system {
            _ if self.left_to_system.contains_key(&wanted.name) => false,
            Some(answer) => self.is_own(id, atom) && answer.shortfall(wanted).is_none(),
            None => meets(self.candidates[id].metadata(), wanted),
        }
    }

    /// The known candidates that meet `atom` and have no veto, the preferred first.
    pub(crate) fn options(&mut self, atom: AtomId) -> Rc<[Id]> {
        let Atom { name, is_typed, options, .. } = &self.atoms[atom];
        let state = (self.slots[*name].answered_by.len(), self.slots[*name].depth);
        if let Some((_, options)) = options.as_ref().filter(|(known, _)| *known == state) {
            return options.clone();
        }
        let mut options = self.entitled(atom);
        options.retain(|id| {
            let candidate = &self.candidates[*id];
            let is_trusted = self.trusts_stubs && candidate.metadata().is_stub();
            candidate.standing.veto.is_none() && (self.fits(*id, atom) || is_trusted)
        });
        options.sort_by_cached_key(|id| {
            let candidate = &self.candidates[*id];
            let is_provider = !self.is_own(*id, atom);
            let identity = candidate.metadata().identity();
            (
                (*is_typed && is_provider, candidate.is_withheld(), self.merit(*id), is_provider),
                (identity.version().is_prerelease(), identity.name(), Reverse(identity.version())),
                !candidate.is_installed(),
                file_order(candidate.metadata()),
            )
        });
        let options: Rc<[_]> = options.into();
        self.atoms.all[atom].options = Some((state, options.clone()));
        options
    }

    /// For each of `ids` that is yanked and that no goal pins, those of `ids` that do.
    pub(crate) fn pinners(&mut self, ids: &[Id], goals: &[Term]) -> Pinners {
        let yanked = ids.iter().filter(|id| self.candidates[**id].is_withheld());
        let mut pinners: Pinners = yanked.map(|id| (*id, Vec::new())).collect();
        if pinners.is_empty() {
            return pinners;
        }
        goals.iter().flat_map(|goal| self.pins(goal)).for_each(|id| _ = pinners.remove(&id));
        for &id in ids {
            for pinned in self.known_needs(id).iter().flat_map(|need| self.pins(&need.term)) {
                pinners.entry(pinned).and_modify(|pinners| pinners.push(id));
            }
        }
        pinners
    }

    /// The candidates that `term` pins exactly.
    fn pins(&mut self, term: &Term) -> Vec<Id> {
        if let Term::Is(id) = term {
            return vec![*id];
        }
        let exact: Vec<_> = term.atoms().into_iter().filter(|atom| self.atoms[*atom].is_exact()).collect();
        exact.into_iter().flat_map(|atom| self.options(atom).to_vec()).collect()
    }

    pub(crate) fn merit(&self, id: Id) -> Merit {
        (!self.candidates[id].is_kept, Reverse(self.candidates[id].standing.preference))
    }

    /// Whether `term` holds if just the candidates that `has` accepts are there.
    pub(crate) fn holds(&mut self, term: &Term, has: &impl Fn(&Self, Id) -> bool) -> bool {
        match term {
            Term::System(_) => true,
            Term::Is(id) => has(self, *id),
            Term::One(atom) => self.options(*atom).iter().any(|id| has(self, *id)),
            Term::Any(members) => members.iter().any(|member| self.holds(member, has)),
            Term::All(members) => members.iter().all(|member| self.holds(member, has)),
        }
    }

    /// The merit of the best way to meet `term` with the candidates that `has` accepts.
    fn best_merit(&mut self, term: &Term, has: &impl Fn(&Self, Id) -> bool) -> Merit {
        let merit = match term {
            Term::System(_) => Some((false, Reverse(0))),
            Term::Is(id) => Some(self.merit(*id)),
            Term::One(atom) => self.options(*atom).iter().find(|id| has(self, **id)).map(|id| self.merit(*id)),
            Term::Any(members) => members.iter().map(|member| self.best_merit(member, has)).min(),
            Term::All(members) => members.iter().map(|member| self.best_merit(member, has)).max(),
        };
        merit.unwrap_or((true, Reverse(0)))
    }

    /// Alternatives in the order in which to try them.
    pub(crate) fn ranked(&mut self, members: &[Term], has: &impl Fn(&Self, Id) -> bool) -> Vec<Term> {
        let mut members = members.to_vec();
        members.sort_by_cached_key(|member| self.best_merit(member, has));
        members
    }
}

/// Orders the files of one version, the best first: what is ready to run, and of that what is made for this machine.
fn file_order(package: &Metadata) -> impl Ord + '_ {
    let identity = package.identity();
    let (is_source_release, preference) = match (package.own_ecosystem(), identity.native_file()) {
        (Some(ecosystem), Some(file)) => (!ecosystem.install().is_binary(file), ecosystem.install().preference(file)),
        _ => (false, Vec::new()),
    };
    (
        (is_source_release, identity.platform().is_none(), identity.authority()),
        (identity.native_file().is_some(), Reverse(preference), identity.platform()),
    )
}

/// Whether `picked` means the alternative `one`. It does not if it pins a version that `one` would not take.
fn picks(picked: &Dependency, one: &Dependency) -> bool {
    let pinned = picked.constraint.as_ref().and_then(Constraint::exact_version);
    picked.name == one.name && pinned.zip(one.constraint.as_ref()).is_none_or(|(pinned, wanted)| wanted.matches(pinned))
}
