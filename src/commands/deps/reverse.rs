//! `jib deps --reverse`: the packages with a need that a given package can meet.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::Arc,
};

use jibyard_ecosystems::{Need, Source};
use jibyard_meta::{Dependency, PackageName, Record, RelationKind};
use jibyard_resolver::{
    Follow, meets,
    native::{Graph, Member, describe, heading, name_of},
};

use super::Args;
use crate::{
    archives::supply::spec,
    failure::{Failure, Outcome},
    options::plan::Stock,
    ui::{Out, labels::version_label},
};

/// Each kind of relation, and the level of `--follow` from which it counts.
const KINDS: [(RelationKind, Follow); 4] = [
    (RelationKind::Depends, Follow::None),
    (RelationKind::BuildDepends, Follow::None),
    (RelationKind::Recommends, Follow::Recommends),
    (RelationKind::Suggests, Follow::Suggests),
];

/// A package, and how its own ecosystem sees it if it is a release in an archive.
struct Package<'a> {
    record: &'a Record,
    member: Option<&'a Member>,
}

/// One place where a package names another.
struct Mention<'a> {
    /// The package's place among them all.
    by: usize,
    wish: Wish<'a>,
}

enum Wish<'a> {
    /// A part of the relation at this place under this key.
    Relation(RelationKind, usize, &'a Dependency),
    Need(&'a Need),
}

/// All packages, and who mentions each name.
struct Mentions<'a> {
    packages: Vec<Package<'a>>,
    by_name: HashMap<PackageName, Vec<Mention<'a>>>,
}

/// For the place of each dependent, its needs that lead to a subject.
type Dependents = BTreeMap<usize, Vec<String>>;

pub(super) fn run(args: &Args) -> Outcome {
    let stocks = args.plan.everything()?;
    let mentions = Mentions::new(&stocks, args.plan.resolve.follow());
    let packages = &mentions.packages;

    let is_known = |name: &PackageName| packages.iter().any(|package| package.record.metadata.name() == name);
    let specs = args.specs.iter().map(|text| spec(text, is_known)).collect::<Outcome<Vec<_>>>()?;
    let asked: Vec<_> = specs.iter().flat_map(|spec| spec.dependencies()).collect();

    let mut dependents = Dependents::new();
    let mut subjects = Vec::new();
    for one in asked {
        let is_it = |place: &usize| {
            let metadata = &packages[*place].record.metadata;
            one.name == *metadata.name() && meets(metadata, one)
        };
        let found: Vec<_> = (0..packages.len()).filter(is_it).collect();
        if found.is_empty() && one.constraint.is_none() {
            mentions.add_all_of(&one.name, &mut dependents);
        }
        subjects.extend(found);
    }
    for subject in &subjects {
        mentions.add_dependents_of(*subject, &mut dependents);
    }
    if args.transitive {
        mentions.add_indirect(&subjects, &mut dependents);
    }

    if dependents.is_empty() {
        let names = args.specs.join("` or `");
        let unknown = if subjects.is_empty() { ", and there is no such package" } else { "" };
        return Err(Failure::no(format_args!("nothing depends on `{names}`{unknown}")));
    }
    print(args, packages, &dependents)
}

fn print(args: &Args, packages: &[Package<'_>], dependents: &Dependents) -> Outcome {
    // Several archives may hold one package.
    let mut by_identity = BTreeMap::new();
    for (place, needs) in dependents {
        let record = packages[*place].record;
        by_identity.entry(record.metadata.identity()).or_insert((record, needs));
    }

    let mut out = Out::new();
    let mut rows = Vec::new();
    for (record, needs) in by_identity.into_values() {
        if args.json {
            let mut fields = record.to_fields();
            fields.insert("Reasons".into(), needs.clone().into());
            out.json(&fields)?;
        } else {
            rows.push([record.metadata.shown_name().into_owned(), version_label(record), needs.join("; ")]);
        }
    }
    if !args.json {
        out.table(["NAME", "VERSION", "RELATION"], &rows)?;
    }
    out.finish()
}

fn package<'a>(record: &'a Arc<Record>, graph: Option<&'a Graph>) -> Package<'a> {
    let member = graph.and_then(|graph| Some(&graph[graph.find(0, record)?]));
    Package { record, member }
}

impl<'a> Mentions<'a> {
    fn new(stocks: &'a [Stock], follow: Follow) -> Self {
        let mut packages = Vec::new();
        for stock in stocks {
            packages.extend(stock.records.iter().map(|record| package(record, stock.graph.as_ref())));
        }

        let mut by_name = HashMap::<_, Vec<_>>::new();
        for (by, package) in packages.iter().enumerate() {
            for (name, wish) in package.relations(follow).into_iter().chain(package.needs()) {
                by_name.entry(name).or_default().push(Mention { by, wish });
            }
        }
        Self { packages, by_name }
    }

    fn of(&self, name: &PackageName) -> &[Mention<'a>] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Adds whoever mentions a name that no package has.
    fn add_all_of(&self, name: &PackageName, dependents: &mut Dependents) {
        for mention in self.of(name) {
            let is_projected = matches!(mention.wish, Wish::Relation(..)) && self.packages[mention.by].member.is_some();
            if !is_projected {
                self.add(mention, dependents);
            }
        }
    }

    /// Gives the places of those dependents.
    fn add_dependents_of(&self, subject: usize, dependents: &mut Dependents) -> Vec<usize> {
        let subject = &self.packages[subject];
        let metadata = &subject.record.metadata;
        let with_authority = format!("{}-{}", metadata.name(), metadata.authority()).parse().ok();
        let provided = metadata.provides().map(|(name, _)| name);
        let names = [metadata.name()].into_iter().chain(&with_authority).chain(provided);

        let mut found = Vec::new();
        for mention in names.flat_map(|name| self.of(name)) {
            if self.leads_to(mention, subject) {
                self.add(mention, dependents);
                found.push(mention.by);
            }
        }
        found
    }

    fn add_indirect(&self, subjects: &[usize], dependents: &mut Dependents) {
        let mut seen: HashSet<_> = subjects.iter().copied().collect();
        let mut open: Vec<_> = dependents.keys().copied().collect();
        while let Some(place) = open.pop() {
            if seen.insert(place) {
                open.extend(self.add_dependents_of(place, dependents));
            }
        }
    }

    fn leads_to(&self, mention: &Mention<'_>, subject: &Package<'_>) -> bool {
        let dependent = &self.packages[mention.by];
        match (&mention.wish, dependent.member.zip(subject.member)) {
            (Wish::Need(need), Some((dependent, subject))) => {
                dependent.ecosystem.profile().prefix == subject.ecosystem.profile().prefix
                    && !matches!(need.source, Source::Elsewhere(_))
                    && subject.ecosystem.admits(need, &subject.release)
            }
            // Between two releases only their ecosystem counts. Any other pair is one that `jib install` would make.
            (Wish::Relation(_, _, dependency), None) => meets(&subject.record.metadata, dependency),
            (Wish::Need(_), None) | (Wish::Relation(..), Some(_)) => false,
        }
    }

    fn add(&self, mention: &Mention<'_>, dependents: &mut Dependents) {
        let metadata = &self.packages[mention.by].record.metadata;
        let words = match mention.wish {
            Wish::Need(need) => format!("{}: {}", heading(need.role), describe(need)),
            Wish::Relation(kind, place, _) => {
                let relation = metadata.shown_relation(&metadata.relations(kind)[place]);
                match metadata.remarks(kind).into_iter().nth(place).flatten() {
                    Some(condition) => format!("{kind}: {relation} ({condition})"),
                    None => format!("{kind}: {relation}"),
                }
            }
        };
        let known = dependents.entry(mention.by).or_default();
        if !known.contains(&words) {
            known.push(words);
        }
    }
}

impl<'a> Package<'a> {
    fn relations(&self, follow: Follow) -> Vec<(PackageName, Wish<'a>)> {
        let mut wishes = Vec::new();
        for (kind, _) in KINDS.into_iter().filter(|(_, level)| *level <= follow) {
            for (place, relation) in self.record.metadata.relations(kind).iter().enumerate() {
                wishes.extend(relation.dependencies().map(|one| (one.name.clone(), Wish::Relation(kind, place, one))));
            }
        }
        wishes
    }

    fn needs(&self) -> Vec<(PackageName, Wish<'a>)> {
        let Some(member) = self.member else { return Vec::new() };
        member.needs.iter().filter_map(|need| Some((name_of(member.ecosystem, need)?, Wish::Need(need)))).collect()
    }
}
