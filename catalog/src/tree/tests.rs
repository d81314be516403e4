use std::collections::{BTreeMap, HashSet};

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::chunks::Edit;

/// So small that a few hundred entries make three levels.
const LEAF_BYTES: u64 = 16;

fn apply<'a>(table: Table<'a>, changes: &BTreeMap<String, Option<String>>) -> Table<'a> {
    let line = |key: &str, value: &Option<String>| value.as_ref().map(|value| table.line(key, value).unwrap());
    let edits: Vec<Edit<'_>> =
        changes.iter().map(|(key, value)| (key.into(), line(key, value).unwrap_or_default().into())).collect();
    Table { root: table.edited(&edits, LEAF_BYTES).unwrap(), ..table }
}

fn numbered(keys: std::ops::Range<u32>, value: Option<&str>) -> BTreeMap<String, Option<String>> {
    keys.map(|key| (format!("{key:04}"), value.map(str::to_owned))).collect()
}

fn source() -> Source {
    Source::new("test".into(), Vec::new(), None)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_tree_depends_on_its_entries_and_not_on_their_history(
        steps in prop::collection::vec((0..400u32, 1..400u32, prop::option::weighted(0.6, "[a-z]{0,12}")), 1..7),
    ) {
        let source = source();
        let empty = Table { source: &source, root: None };
        let (mut table, mut model) = (empty, BTreeMap::new());
        for (start, count, value) in steps {
            let changes = numbered(start..start + count, value.as_deref());
            table = apply(table, &changes);
            model.extend(changes);
        }
        model.retain(|_, value| value.is_some());
        prop_assert_eq!(table.root, apply(empty, &model).root);
        let keys: Vec<_> = numbered(0..810, None).into_keys().collect();
        for (key, lines) in keys.iter().zip(table.lines_of(&keys).unwrap()) {
            let expected = model.get(key).cloned().flatten();
            prop_assert_eq!((!lines.is_empty()).then(|| table.value_in(&lines).unwrap()), expected.clone());
            prop_assert_eq!(table.value(key).unwrap(), expected);
        }
    }
}

#[test]
fn one_edit_touches_one_path_of_a_tall_tree() {
    let source = source();
    let old = apply(Table { source: &source, root: None }, &numbered(0..3000, Some("old")));
    let new = apply(old, &numbered(1500..1501, Some("new")));
    let level = usize::from(old.root.unwrap().level);
    assert!(level >= 2);
    let [gained, lost] = new.compare(&old).unwrap();
    assert_eq!((gained.inner.len(), gained.leaves.len(), lost.leaves.len()), (level, 1, 1));
    let nodes = |table: Table<'_>| table.levels().unwrap().concat().into_iter().collect::<HashSet<_>>();
    assert_eq!(&nodes(new) - &nodes(old), gained.inner.into_iter().chain(gained.leaves).collect());
}

#[test]
fn long_and_awkward_values_live_in_objects_that_a_walk_finds() {
    let source = source();
    let values = ["x".repeat(5000), "@home".into(), "two\nlines".into(), "short\t@tab".into()];
    let changes = values.iter().enumerate().map(|(key, value)| (key.to_string(), Some(value.clone()))).collect();
    let table = apply(Table { source: &source, root: None }, &changes);
    for (key, value) in &changes {
        assert_eq!(&table.value(key).unwrap(), value);
    }
    let mut walk = Walk::default();
    walk.over(&table, |_| Ok(vec![()]));
    assert_eq!((walk.long_values.len(), walk.failures.len()), (3, 0));
}

#[test]
fn nodes_that_share_children_are_refused_before_they_multiply() {
    let source = source();
    let leaf = source.add("a\t1\n").unwrap();
    let node = (0..60).fold(leaf, |below, _| source.add(&format!("a\t{below}\nb\t{below}\n")).unwrap());
    let table = Table { source: &source, root: Some(Root { level: 60, node }) };
    assert!(table.leaves().unwrap_err().to_string().contains("twice"));
    assert!(table.compare(&Table { root: None, ..table }).is_err());
}
