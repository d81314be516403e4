//! The graph of releases, on the toy ecosystem.

use std::collections::BTreeSet;

use jibyard_ecosystems::{Ecosystem, Release};
use jibyard_resolver::native::{Findings, check};

use crate::toy::{self, SITUATIONS, Toy};

fn findings(lines: &[&str]) -> Findings {
    check(&toy::graph(lines)).unwrap()
}

/// Each release that fails, with each situation in which it does.
pub(crate) fn failures(lines: &[&str]) -> BTreeSet<String> {
    let mut failures = BTreeSet::new();
    for trouble in findings(lines).troubles {
        let label = trouble.record.metadata.label().replace("toy-", "");
        failures.extend(trouble.situations.iter().map(|situation| format!("{label} {situation}")));
    }
    failures
}

/// Up to three versions of each of five names, in the catalog's order.
pub(crate) fn random_lines(random: &mut fastrand::Rng) -> Vec<String> {
    const NAMES: [&str; 5] = ["a", "b", "c", "d", "n"];
    let mut lines = Vec::new();
    for name in NAMES {
        for version in 1..=random.u8(1..=3) {
            let mut line = format!("{name} {version};");
            for _ in 0..random.u8(..4) {
                let from = random.choice([1, 1, 1, 2]).unwrap();
                let note = random.choice(["", "", "", ":old", ":new", ":if", ":with"]).unwrap();
                line += &format!(" {}:{from}-{}{note}", random.choice(NAMES).unwrap(), random.u8(from..=3));
            }
            line += random.choice(["", "", "", "", "", " only:old", " only:new"]).unwrap();
            lines.push(line);
        }
    }
    lines
}

/// A release's place, and whether its extra is asked for.
type Use = (usize, bool);

/// Whether some plan holds `chosen`, by trying every way.
fn can_install(releases: &[Release], situation: &str, chosen: &[Use]) -> bool {
    for &(place, has_extra) in chosen {
        let extras = if has_extra { vec!["with".to_owned()] } else { Vec::new() };
        for need in Toy.required_needs(&releases[place], situation, Some(&extras)).unwrap() {
            let meets = |place: &usize| {
                let release = &releases[*place];
                release.name == need.name && Toy.admits(&need, release) && Toy.fits(release, situation)
            };
            let options: Vec<Use> = (0..releases.len()).filter(meets).map(|it| (it, !need.extras.is_empty())).collect();
            if options.iter().any(|option| chosen.contains(option)) {
                continue;
            }
            let has_room = |(new, _): &Use| {
                let slots = Toy.slots(&releases[*new]);
                slots.is_empty() || chosen.iter().all(|(old, _)| old == new || Toy.slots(&releases[*old]) != slots)
            };
            let works = |option: Use| can_install(releases, situation, &[chosen, &[option]].concat());
            return options.into_iter().filter(has_room).any(works);
        }
    }
    true
}

/// Each release that can be installed, with each situation in which it can.
pub(crate) fn successes(lines: &[&str], has_extra: bool) -> BTreeSet<String> {
    let releases: Vec<_> = lines.iter().map(|line| toy::release(line)).collect();
    let mut successes = BTreeSet::new();
    for (place, release) in releases.iter().enumerate() {
        for situation in SITUATIONS {
            if Toy.fits(release, situation) && can_install(&releases, situation, &[(place, has_extra)]) {
                successes.insert(format!("{} {} {situation}", release.name, release.version));
            }
        }
    }
    successes
}

#[test]
fn the_search_agrees_with_trying_every_way() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut failed = 0;
    for _ in 0..150 {
        let lines = random_lines(&mut random);
        let lines: Vec<_> = lines.iter().map(String::as_str).collect();
        let failures = failures(&lines);
        let successes = successes(&lines, false);

        let fitting = |line: &&str| SITUATIONS.iter().filter(|it| Toy.fits(&toy::release(line), it)).count();
        assert!(failures.is_disjoint(&successes), "{lines:#?}");
        assert_eq!(failures.len() + successes.len(), lines.iter().map(fitting).sum::<usize>(), "{lines:#?}");
        failed += failures.len();
    }
    assert!(failed > 150);
}

#[test]
fn two_versions_clash_only_if_they_take_one_slot() {
    assert!(failures(&["app 1; left:1-1 n:2-2", "left 1; n:1-1", "n 1", "n 2"]).is_empty());

    let found = findings(&["app 1; left:1-1 base:2-2", "left 1; base:1-1", "base 1", "base 2"]);
    let reasons: Vec<_> = found.troubles[0].why.reasons().collect();
    assert_eq!(
        reasons,
        [
            "toy-app 1 needs base 2-2",
            "toy-app 1 needs left 1-1",
            "toy-left 1 needs base 1-1",
            "toy-base 2 and toy-base 1 cannot be installed together, and no other choice helps"
        ]
    );
}

#[test]
fn a_release_that_works_somewhere_is_told_with_its_situation() {
    let found = findings(&["app 1; lib:1-1", "lib 1; only:new"]);
    assert!(!found.troubles[0].is_total);
    assert_eq!(found.troubles[0].why.reasons().next(), Some("with old:"));
}

#[test]
fn a_name_is_public_if_it_was_never_held_or_is_declared_so() {
    let mut graph = toy::graph(&["a 1; far:1-1 public:2-2", "b 1; gone:1-1", "c 1; a:2-2", "public 1"]);
    graph.add_removed(&toy::record("gone 1"), toy::release("gone 1"));
    let found = check(&graph).unwrap();

    let public: Vec<_> = found.public_needs.iter().map(|one| format!("{}, {}", one.need.name, one.registry)).collect();
    assert_eq!(public, ["far, the toy shop", "public, the toy shop"]);
    let last_reasons: Vec<_> = found.troubles.iter().filter_map(|one| one.why.reasons().last()).collect();
    assert_eq!(last_reasons, ["what was in that range has been removed", "the archive has only toy-a 1"]);
}

#[test]
fn a_search_that_would_take_too_long_gives_up_and_says_so() {
    // Nine pigeons want one of eight holes each.
    let mut lines = vec![(1..=9).fold("app 1;".to_owned(), |line, pigeon| format!("{line} p{pigeon}:1-9"))];
    for pigeon in 1..=9 {
        for hole in 1..=8 {
            lines.push(format!("p{pigeon} {hole}; h{hole}:{pigeon}-{pigeon}"));
            lines.push(format!("h{hole} {pigeon}"));
        }
    }
    lines[0] += " only:new";
    let found = findings(&lines.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(found.troubles[0].why.to_string().contains("gave up after 100000 dead ends"));
}
