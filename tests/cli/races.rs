//! Eight publishers on one folder, with a client that searches all the while.

use std::{collections::BTreeSet, thread};

use crate::{
    publish::{add, column, publish, verify},
    retention::{jib, packages},
    support::Sandbox,
};

/// Each publisher adds two packages in one command, so a whole generation has an even number.
fn race(sandbox: &Sandbox, round: &str) {
    let client = Sandbox::new();
    let repo = sandbox.path("public");
    thread::scope(|scope| {
        let start = |number| {
            let names = ["x", "y"].map(|half| format!("{round}{number}{half}"));
            names.iter().for_each(|name| add(sandbox, name, "Author: kane"));
            scope.spawn(move || {
                publish(sandbox, &[&format!("src/{}", names[0]), &format!("src/{}", names[1])]).succeeds()
            })
        };
        let publishers: Vec<_> = (0..8).map(start).collect();
        let (mut seen, mut is_over) = (BTreeSet::new(), false);
        while !is_over {
            is_over = publishers.iter().all(|publisher| publisher.is_finished());
            if !repo.join("trust/timestamp.json").exists() {
                thread::yield_now();
                continue;
            }
            let found =
                client.jib(&["search", "author=kane", "--json", "--repo", repo.to_str().unwrap()]).succeeds().json();
            let found: BTreeSet<_> = column(&found, "Package").into_iter().map(str::to_owned).collect();
            assert!(found.len().is_multiple_of(2) && found.is_superset(&seen), "{seen:?} became {found:?}");
            seen = found;
        }
        assert_eq!(seen, packages(sandbox).into_iter().collect());
    });
}

#[test]
fn eight_publishers_found_and_then_fill_one_archive_while_a_client_searches() {
    let sandbox = Sandbox::new();
    race(&sandbox, "a");
    assert_eq!(packages(&sandbox).len(), 16);
    race(&sandbox, "b");
    assert_eq!(packages(&sandbox).len(), 32);
    assert_eq!(jib(&sandbox, &["log", "--json"]).json().len(), 16);
    verify(&sandbox);
}
