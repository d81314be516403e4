//! The indexes depend on the final set of packages, and not on how it came about.

use std::collections::BTreeMap;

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
const PACKAGES: [(&str, &str, u32, &str); 8] = [
    ("p5", "Foo", 1, "Author: kane\nProvides: [virtual]"),
    ("p5", "Foo", 2, "Author: rjbs"),
    ("p5", "Foo", 3, "Author: kane\nProvides: [virtual]"),
    ("py", "foo", 1, "Author: kane"),
    ("py", "bar", 1, "Language: [python, c]\nProvides: [virtual]"),
    ("py", "bar", 2, ""),
    ("c", "baz", 1, "Author: KANE"),
    ("c", "baz.gz", 1, ""),
];

#[derive(Clone, Debug)]
enum Step {
    Publish(Vec<usize>),
    Yank(usize),
    Unyank(usize),
    Remove(usize),
    Rollback,
}

fn step() -> impl Strategy<Value = Step> {
    let package = || 0..PACKAGES.len();
    prop_oneof![
        3 => vec(package(), 1..4).prop_map(Step::Publish),
        3 => package().prop_map(Step::Yank),
        2 => package().prop_map(Step::Unyank),
        3 => package().prop_map(Step::Remove),
        1 => Just(Step::Rollback),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 16, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_sequence_leaves_the_indexes_of_its_final_set(first in vec(0..PACKAGES.len(), 0..12), steps in vec(step(), 4..14)) {
        check([vec![Step::Publish(first)], steps].concat());
    }
}

fn check(steps: Vec<Step>) {
    let yard = Yard::new();
    // Long records spread the catalog over several leaves.
    let sources = PACKAGES.map(|(prefix, name, version, more)| {
        let filler = Digest::of(name.as_bytes()).to_string().repeat(200);
        yard.source(name, version, &format!("Prefix: {prefix}\nDescription: x{filler}\n{more}"))
    });
    let spec = |index: usize| select(&format!("{}-{} == {}", PACKAGES[index].0, PACKAGES[index].1, PACKAGES[index].2));
    let (stepwise, at_once) = (yard.path("stepwise"), yard.path("at-once"));
    let archive = yard.archive(&stepwise);
    // For each generation, its packages and whether each is yanked.
    let mut history = Vec::<BTreeMap<usize, bool>>::new();
    for step in steps {
        let mut set = history.last().cloned().unwrap_or_default();
        let (result, is_possible) = match step {
            Step::Publish(new) => {
                new.iter().for_each(|index| _ = set.entry(*index).or_insert(false));
                (publish(&archive, &new.iter().map(|index| sources[*index].clone()).collect::<Vec<_>>()), true)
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

    let (set, archive) = (history.pop().unwrap(), yard.archive(&at_once));
    publish(&archive, &set.keys().map(|index| sources[*index].clone()).collect::<Vec<_>>()).unwrap();
    for (index, _) in set.iter().filter(|(_, is_yanked)| **is_yanked) {
        yank(&archive, &spec(*index), Some("bad")).unwrap();
    }
    assert_eq!(tree(&stepwise, &["catalog", "trust"]), tree(&at_once, &["catalog", "trust"]));
    for table in [layout::RECORDS, layout::PROVIDERS] {
        let [a, b] = [&stepwise, &at_once].map(|repo| open(repo).generation().table(table).leaves().unwrap());
        assert_eq!(a, b, "{table}");
    }
}
