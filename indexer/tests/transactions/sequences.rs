//! The indexes depend on the final set of packages, and not on how it came about.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
};

use jibyard_catalog::layout;
use jibyard_indexer::{IndexError, remove, rollback, unyank, yank};
use jibyard_meta::Digest;
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::support::{Yard, collect, complaints, open, publish, select, tree};

/// Prefix, name, version and other metadata. They share names, modules, facet values and provided names.
const FOLDERS: [(&str, &str, u32, &str); 8] = [
    ("p5", "Foo", 1, "Author: kane\nProvides: [virtual]"),
    ("p5", "Foo", 2, "Author: rjbs"),
    ("p5", "Foo", 3, "Author: kane\nProvides: [virtual]"),
    ("py", "foo", 1, "Author: kane"),
    ("py", "bar", 1, "Language: [python, c]\nProvides: [virtual]"),
    ("py", "bar", 2, ""),
    ("c", "baz", 1, "Author: KANE"),
    ("c", "baz.gz", 1, ""),
];
const RELEASES: usize = 14;

/// A source, and the spec that selects it.
type Package = (PathBuf, String);

fn folders(yard: &Yard) -> Vec<Package> {
    let package = |(prefix, name, version, more): (&str, &str, u32, &str)| {
        // Long records spread the catalog over several leaves.
        let filler = Digest::of(name.as_bytes()).to_string().repeat(200);
        let source = yard.source(name, version, &format!("Prefix: {prefix}\nDescription: x{filler}\n{more}"));
        (source, format!("{prefix}-{name} == {version}"))
    };
    FOLDERS.map(package).into()
}

/// They share lists and modules, crates need one another, and a `.jib` file has a release's name.
fn releases(yard: &Yard) -> Vec<Package> {
    let packages: [_; RELEASES] = [
        (yard.wheel("oar", "1.0"), "py-oar == 1.0"),
        (yard.wheel("oar", "2.0rc1"), "py-oar == 2.0rc1"),
        (yard.wheel("sail", "1.0"), "py-sail == 1.0"),
        (yard.source("oar", 3, "Prefix: py"), "py-oar == 3"),
        (yard.npm_tarball("pad", "1.0.0", "One."), "js-pad == 1.0.0"),
        (yard.npm_tarball("pad", "2.0.0-rc.1", "Two."), "js-pad == 2.0.0-rc.1"),
        (yard.npm_tarball("@dock/pad", "1.0.0", ""), "@dock/pad == 1.0.0"),
        (yard.crate_file("rope", "1.0.0", ""), "rs-rope == 1.0.0"),
        (yard.crate_file("rope", "2.0.0", ""), "rs-rope == 2.0.0"),
        (yard.crate_file("knot", "1.0.0", "[dependencies]\nrope = \"1\""), "rs-knot == 1.0.0"),
        (yard.crate_file("knot", "2.0.0", "[target.'cfg(unix)'.dependencies]\nrope = \"2\""), "rs-knot == 2.0.0"),
        (yard.distribution("Hull", "1.0", &["Hull", "Keel"]), "p5-Hull == 1.0"),
        (yard.distribution("Hull", "2.0", &["Hull"]), "p5-Hull == 2.0"),
        (yard.distribution("Keel", "1.5", &["Keel"]), "p5-Keel == 1.5"),
    ];
    packages.map(|(source, spec)| (source, spec.to_owned())).into()
}

#[derive(Clone, Debug)]
enum Step {
    Publish(Vec<usize>),
    Yank(usize),
    Unyank(usize),
    Remove(usize),
    Rollback,
}

/// A first publish, and then any steps, among `count` packages.
fn steps(count: usize) -> impl Strategy<Value = Vec<Step>> {
    let step = prop_oneof![
        3 => vec(0..count, 1..4).prop_map(Step::Publish),
        3 => (0..count).prop_map(Step::Yank),
        2 => (0..count).prop_map(Step::Unyank),
        3 => (0..count).prop_map(Step::Remove),
        1 => Just(Step::Rollback),
    ];
    (vec(0..count, 0..count + 4), vec(step, 4..14))
        .prop_map(|(first, rest)| [vec![Step::Publish(first)], rest].concat())
}

proptest! {
    #![proptest_config(Config { cases: 16, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_sequence_leaves_the_indexes_of_its_final_set(steps in steps(FOLDERS.len())) {
        let yard = Yard::new();
        check(&yard, &folders(&yard), steps, Removals::LeaveNoTrace);
    }

    #[test]
    fn so_does_any_sequence_of_other_ecosystems_releases(steps in steps(RELEASES)) {
        let yard = Yard::new();
        check(&yard, &releases(&yard), steps, Removals::Count);
    }
}

/// An index may depend on what was once held: a crate's dependency does not move to crates.io when it is removed.
#[derive(PartialEq)]
enum Removals {
    LeaveNoTrace,
    Count,
}

fn check(yard: &Yard, packages: &[Package], steps: Vec<Step>, removals: Removals) {
    let (stepwise, at_once) = (yard.path("stepwise"), yard.path("at-once"));
    let sources =
        |indexes: &mut dyn Iterator<Item = &usize>| -> Vec<_> { indexes.map(|at| packages[*at].0.clone()).collect() };
    let spec = |index: usize| select(&packages[index].1);
    yard.found_with_address(&stepwise);
    let archive = yard.archive(&stepwise);

    // For each generation, its packages and whether each is yanked.
    let mut history = vec![BTreeMap::<usize, bool>::new()];
    for step in steps {
        let mut set = history.last().cloned().unwrap_or_default();
        let (result, is_possible) = match step {
            Step::Publish(new) => {
                new.iter().for_each(|index| _ = set.entry(*index).or_insert(false));
                (publish(&archive, &sources(&mut new.iter())), true)
            }
            Step::Yank(at) => (yank(&archive, &spec(at), Some("bad")), set.get_mut(&at).map(|is| *is = true).is_some()),
            Step::Unyank(at) => (unyank(&archive, &spec(at)), set.get_mut(&at).map(|is| *is = false).is_some()),
            Step::Remove(at) => (remove(&archive, &spec(at)), set.remove(&at).is_some()),
            Step::Rollback => {
                (rollback(&archive, None), history.iter().nth_back(1).map(|old| set.clone_from(old)).is_some())
            }
        };
        if history.last() != Some(&set) {
            history.push(set.clone());
        }
        match result {
            Ok(report) => assert_eq!(
                (is_possible, report.generation, report.packages),
                (true, history.len() as u64, set.len() as u64)
            ),
            Err(IndexError::NoMatch { .. } | IndexError::NoGeneration { .. }) if !is_possible => {}
            Err(error) => panic!("{error}"),
        }
    }
    collect(&archive);
    assert_eq!(complaints(&stepwise), [""; 0]);

    let set = history.last().unwrap();
    let published: BTreeSet<_> = match removals {
        Removals::LeaveNoTrace => set.keys().copied().collect(),
        Removals::Count => history.iter().flat_map(BTreeMap::keys).copied().collect(),
    };
    yard.found_with_address(&at_once);
    let archive = yard.archive(&at_once);
    publish(&archive, &sources(&mut published.iter())).unwrap();
    for index in published {
        match set.get(&index) {
            None => _ = remove(&archive, &spec(index)).unwrap(),
            Some(true) => _ = yank(&archive, &spec(index), Some("bad")).unwrap(),
            Some(false) => {}
        }
    }
    collect(&archive);

    assert_eq!(tree(&stepwise, &["catalog", "trust"]), tree(&at_once, &["catalog", "trust"]));
    let catalogs = [&stepwise, &at_once].map(|repo| open(repo));
    let states = ["cargo", "cpan", "npm", "simple"].map(layout::state_table);
    for table in
        [layout::RECORDS, layout::PROVIDERS, layout::DETAILS].into_iter().chain(states.iter().map(String::as_str))
    {
        let [a, b] = catalogs.each_ref().map(|catalog| catalog.generation().table(table).leaves().unwrap());
        assert_eq!(a, b, "{table}");
    }
}
