//! Holds the resolver against a search of every subset, which has its own reading of the relations.

use fastrand::Rng;
use jibyard_meta::{Dependency, Record, Relation, RelationKind};
use jibyard_resolver::{AnyHost, Origin, ResolveError, Supplier, check, resolve};

use crate::{records, request, shelf};

const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "f", "v", "w"];
const REAL: usize = 6;

type Item = fn(&mut Rng) -> String;

fn atom(rng: &mut Rng) -> String {
    let name = NAMES[rng.usize(..NAMES.len())];
    match rng.u8(..3) {
        0 => format!("{name} {} {}", ["<", ">=", "==", "!="][rng.usize(..4)], rng.u8(1..4)),
        _ => name.to_owned(),
    }
}

fn relation(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 | 1 => format!("{} | {}", atom(rng), atom(rng)),
        2 => format!("({} & ({} | {})) | {}", atom(rng), atom(rng), atom(rng), atom(rng)),
        _ => atom(rng),
    }
}

fn provided(rng: &mut Rng) -> String {
    let name = NAMES[rng.usize(4..NAMES.len())];
    if rng.bool() { name.to_owned() } else { format!("{name} == {}", rng.u8(1..4)) }
}

fn graph(rng: &mut Rng) -> String {
    let mut lines = Vec::new();
    for name in &NAMES[..REAL] {
        for version in 1..rng.u8(2..5) {
            let mut line = format!("{name} {version}");
            let keys: [(_, Item, u8); 4] = [
                ("Depends", relation, 70),
                ("Build-Depends", relation, 10),
                ("Conflicts", atom, 30),
                ("Provides", provided, 35),
            ];
            for (key, item, percent) in keys {
                if rng.u8(..100) < percent {
                    line +=
                        &format!("; {key}: {}", (0..rng.u8(1..3)).map(|_| item(rng)).collect::<Vec<_>>().join(", "));
                }
            }
            lines.push(line);
        }
    }
    lines.join("\n")
}

fn answers(package: &Record, wanted: &Dependency) -> bool {
    let own = (package.metadata.name(), Some(package.metadata.version()));
    package.metadata.provides().chain([own]).filter(|(name, _)| **name == wanted.name).any(|(_, version)| {
        match (&wanted.constraint, version) {
            (None, _) => true,
            (Some(constraint), Some(version)) => constraint.matches(version),
            (Some(_), None) => false,
        }
    })
}

fn holds(relation: &Relation, set: &[&Record]) -> bool {
    match relation {
        Relation::One(wanted) => set.iter().any(|package| answers(package, wanted)),
        Relation::Any(members) => members.iter().any(|member| holds(member, set)),
        Relation::All(members) => members.iter().all(|member| holds(member, set)),
    }
}

fn clash(a: &Record, b: &Record) -> bool {
    let hits = |a: &Record, b| a.metadata.relations(RelationKind::Conflicts).iter().any(|item| holds(item, &[b]));
    a.metadata.name() != b.metadata.name() && (hits(a, b) || hits(b, a))
}

fn is_valid(set: &[&Record], installed: &[Record]) -> bool {
    set.iter().all(|package| {
        let needs = |kind| package.metadata.relations(kind).iter().all(|need| holds(need, set));
        needs(RelationKind::Depends)
            && (installed.contains(package) || needs(RelationKind::BuildDepends))
            && !set.iter().copied().chain(installed).any(|other| clash(package, other))
    })
}

/// Every set with at most one version of each name.
fn subsets<'a>(packages: &[&'a Record]) -> Vec<Vec<&'a Record>> {
    let mut sets = vec![Vec::new()];
    for package in packages {
        let open = sets
            .iter()
            .filter(|set: &&Vec<&Record>| set.iter().all(|other| other.metadata.name() != package.metadata.name()));
        sets.extend(open.map(|set| [set.as_slice(), &[*package]].concat()).collect::<Vec<_>>());
    }
    sets
}

#[test]
fn plans_agree_with_a_search_of_every_subset() {
    let (mut solved, mut refused) = (0, 0);
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let text = graph(rng);
        let (shelf, wanted) = (shelf(&text), format!("{}, {}", relation(rng), atom(rng)));
        let mut request = request(&shelf, &wanted);
        if seed % 3 == 0 {
            request.installed.push(shelf.0[rng.usize(..shelf.0.len())].clone());
        }
        let will_do =
            |set: &[&Record]| request.wanted.iter().all(|goal| holds(goal, set)) && is_valid(set, &request.installed);
        let context = format!("seed {seed}: {wanted}\n{text}");
        match resolve(&request, &AnyHost) {
            Ok(plan) => {
                solved += 1;
                let set: Vec<_> = plan.steps.iter().map(|step| &*step.record).collect();
                assert!(will_do(&set), "invalid; {context}");
                let smaller = subsets(&set);
                assert_eq!(smaller.len(), 1 << set.len(), "two versions; {context}");
                let is_asked = |package: &&&Record| {
                    let is_it = |one: &Dependency| one.name == *package.metadata.name() && answers(package, one);
                    request.wanted.iter().any(|goal| matches!(goal, Relation::One(one) if is_it(one)))
                };
                let keeps_asked = |part: &[&Record]| set.iter().filter(is_asked).all(|package| part.contains(package));
                assert_eq!(
                    smaller.iter().filter(|part| keeps_asked(part) && will_do(part)).count(),
                    1,
                    "unneeded; {context}"
                );
                for step in &plan.steps {
                    assert_eq!(matches!(step.origin, Origin::Installed(0)), request.installed.contains(&step.record));
                    for link in &step.links {
                        let member =
                            |one: &Supplier| if let Supplier::Step(index) = one { Some(set[*index]) } else { None };
                        assert!(holds(&link.relation, &link.suppliers.iter().filter_map(member).collect::<Vec<_>>()));
                    }
                }
            }
            Err(error) => {
                refused += 1;
                assert!(
                    matches!(&error, ResolveError::NoPlan { why, .. } if why.reasons().count() > 0),
                    "{error}; {context}"
                );
                assert!(
                    !subsets(&shelf.0.iter().collect::<Vec<_>>()).iter().any(|set| will_do(set)),
                    "missed; {context}"
                );
            }
        }
    }
    assert!(solved > 500 && refused > 300, "{solved} solved and {refused} refused");
}

#[test]
fn check_agrees_with_a_search_of_every_subset() {
    let mut total = 0;
    for seed in 0..300 {
        let text = graph(&mut Rng::with_seed(seed));
        let all = records(&text);
        let mut valid = subsets(&all.iter().collect::<Vec<_>>());
        valid.retain(|set| is_valid(set, &[]));
        let expected: Vec<_> = all.iter().filter(|package| !valid.iter().any(|set| set.contains(package))).collect();
        let broken = check(all.clone(), &[], &Default::default()).unwrap();
        assert_eq!(broken.iter().map(|one| &*one.record).collect::<Vec<_>>(), expected, "seed {seed}\n{text}");
        total += broken.len();
    }
    assert!(total > 300, "only {total} broken packages");
}
