//! Relations in the resolver's own form, and the numbers by which it knows things.

use std::{collections::BTreeMap, rc::Rc};

use ahash::AHashMap;
use jibyard_meta::{Dependency, Relation, RelationKind};

/// A candidate's place in `Universe::candidates`.
pub(crate) type Id = usize;
/// A name's place in `Universe::slots`.
pub(crate) type NameId = usize;
/// An atom's place in [`Atoms`].
pub(crate) type AtomId = usize;

#[derive(Clone)]
pub(crate) enum Term {
    One(AtomId),
    /// An atom that the system meets.
    System(AtomId),
    /// This very candidate.
    Is(Id),
    Any(Rc<[Term]>),
    All(Rc<[Term]>),
}

/// Yanked candidates, each with those that pin it.
pub(crate) type Pinners = BTreeMap<Id, Vec<Id>>;

impl Term {
    pub(crate) fn any_of(ids: &[Id]) -> Self {
        Self::Any(ids.iter().copied().map(Self::Is).collect())
    }

    /// Calls `visit` on each atom that packages have to meet.
    pub(crate) fn each_atom(&self, visit: &mut impl FnMut(AtomId)) {
        match self {
            Self::One(atom) => visit(*atom),
            Self::System(_) | Self::Is(_) => {}
            Self::Any(members) | Self::All(members) => members.iter().for_each(|member| member.each_atom(visit)),
        }
    }

    pub(crate) fn atoms(&self) -> Vec<AtomId> {
        let mut atoms = Vec::new();
        self.each_atom(&mut |atom| atoms.push(atom));
        atoms
    }
}

/// One item of a candidate's relation key.
#[derive(Clone)]
pub(crate) struct Need {
    pub(crate) kind: RelationKind,
    pub(crate) source: Source,
    pub(crate) term: Term,
}

#[derive(Clone)]
pub(crate) enum Source {
    /// This item of the key.
    Item(usize),
    /// This conditional, and those of its alternatives that count.
    Conditional(usize, Rc<Relation>),
}

/// How much has been looked up of a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    Nothing,
    /// The packages of that name or, if there are none, its providers.
    Own,
    /// Both.
    Providers,
}

/// How many candidates answer to a name, and how far it was looked up.
pub(crate) type NameState = (usize, Depth);

pub(crate) struct Atom {
    pub(crate) dependency: Dependency,
    pub(crate) name: NameId,
    /// Whether the user typed it, and so means the package of that name more than any provider.
    pub(crate) is_typed: bool,
    /// Where the system has it.
    pub(crate) on_system: Option<String>,
    /// The options, and the state of the name when they were worked out.
    pub(crate) options: Option<(NameState, Rc<[Id]>)>,
}

impl Atom {
    pub(crate) fn is_exact(&self) -> bool {
        self.dependency.is_pin()
    }
}

#[derive(Default)]
pub(crate) struct Atoms {
    pub(crate) all: Vec<Atom>,
    pub(crate) shared: AHashMap<Dependency, AtomId>,
}

impl std::ops::Index<AtomId> for Atoms {
    type Output = Atom;

    fn index(&self, atom: AtomId) -> &Atom {
        &self.all[atom]
    }
}
