//! What must stay when old versions go.

use std::{collections::BTreeSet, sync::Arc};

use jibyard_meta::Record;
use jibyard_resolver::{check, spare};

use crate::{
    native::{random_lines, successes},
    record, toy,
};

/// The `lines` that stay, if the last version of each name does. `releases` are those of the toy ecosystem.
fn staying<'a>(lines: &[&'a str], records: &[Arc<Record>], releases: &[&str]) -> Vec<&'a str> {
    let line_of = |record: &Record| {
        let identity = record.metadata.identity();
        (identity.name().key(), identity.platform().map(str::to_owned))
    };
    let is_last = |place: usize| records[place + 1..].iter().all(|later| line_of(later) != line_of(&records[place]));
    let mut stays: Vec<_> = (0..records.len()).map(is_last).collect();
    spare(records, &toy::graph(releases), &mut stays).unwrap();
    lines.iter().zip(stays).filter(|(_, stays)| *stays).map(|(line, _)| *line).collect()
}

fn staying_releases<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    staying(lines, &lines.iter().map(|line| toy::record(line)).collect::<Vec<_>>(), lines)
}

fn staying_packages<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    staying(lines, &lines.iter().map(|line| Arc::new(record(line))).collect::<Vec<_>>(), &[])
}

fn broken_packages(lines: &[&str]) -> BTreeSet<String> {
    let broken = check(lines.iter().map(|line| record(line)).collect(), &[], &Default::default()).unwrap();
    broken.iter().map(|one| one.record.metadata.label()).collect()
}

#[test]
fn no_release_that_stays_loses_a_situation_or_its_extra() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut removed = 0;
    for _ in 0..150 {
        let lines = random_lines(&mut random);
        let lines: Vec<_> = lines.iter().map(String::as_str).collect();
        let kept = staying_releases(&lines);
        for has_extra in [false, true] {
            let mut before = successes(&lines, has_extra);
            before.retain(|success| kept.iter().any(|line| success.starts_with(line.split(';').next().unwrap())));
            assert_eq!(before, successes(&kept, has_extra), "{lines:#?}\n{kept:#?}");
        }
        removed += lines.len() - kept.len();
    }
    assert!(removed > 150, "{removed}");
}

fn random_packages(random: &mut fastrand::Rng) -> Vec<String> {
    const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];
    let atom = |random: &mut fastrand::Rng| {
        let constraint = random.choice(["", "", " < 2", " < 3", " >= 2", " == 1", " == 2"]).unwrap();
        format!("{}{constraint}", random.choice(NAMES).unwrap())
    };
    let mut lines = Vec::new();
    for name in NAMES {
        for version in 1..=random.u8(1..=3) {
            let mut line = format!("{name} {version}");
            match random.u8(..5) {
                0 => {}
                1 => line += &format!("; Depends: {}", atom(random)),
                2 => line += &format!("; Depends: {} | {}, {}", atom(random), atom(random), atom(random)),
                _ => line += &format!("; Depends: {}, {}", atom(random), atom(random)),
            }
            if random.u8(..6) == 0 {
                line += &format!("; Conflicts: {}", atom(random));
            }
            lines.push(line);
        }
    }
    lines
}

#[test]
fn no_package_that_stays_loses_its_plan() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut removed = 0;
    for _ in 0..150 {
        let lines = random_packages(&mut random);
        let lines: Vec<_> = lines.iter().map(String::as_str).collect();
        let kept = staying_packages(&lines);
        assert!(broken_packages(&kept).is_subset(&broken_packages(&lines)), "{lines:#?}\n{kept:#?}");
        removed += lines.len() - kept.len();
    }
    assert!(removed > 150, "{removed}");
}

#[test]
fn a_release_stays_for_the_one_situation_that_needs_it() {
    let kept = staying_releases(&["app 1; lib:1-3", "lib 1", "lib 2", "lib 3; only:new"]);
    assert_eq!(kept, ["app 1; lib:1-3", "lib 2", "lib 3; only:new"]);
}

#[test]
fn a_plan_stays_though_another_archive_supplies_part_of_it() {
    let lines = ["app 1; Depends: base < 2, lib, far", "base 1", "base 2", "lib 1", "lib 2; Depends: base >= 2"];
    assert_eq!(staying_packages(&lines), lines);
}

#[test]
fn a_plan_stays_for_each_platform() {
    let lines = [
        "app 1; Depends: lib < 3",
        "lib 1; Platform: macos",
        "lib 2; Platform: linux",
        "lib 3; Platform: linux",
        "lib 3; Platform: macos",
    ];
    assert_eq!(staying_packages(&lines), lines);
}
