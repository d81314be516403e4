//! Each single write of a change fails in turn.

use std::{fs, path::PathBuf};

use jibyard_indexer::{Archive, IndexError, Report, gc, refresh, remove, rollback};

use crate::{
    probe::{Fault, Probe},
    support::{Yard, client_view, collect, complaints, copy, publish, select, tree},
};

const CLEAN: [&str; 0] = [];

/// `change` is tried on copies of the archive `base`, which need not exist.
fn fail_each_write(yard: &Yard, change: impl Fn(&Archive) -> Result<Report, IndexError>) {
    let (base, repo) = (yard.path("base"), yard.path("repo"));
    copy(&base, &repo);
    let probe = Probe::new(&repo, None);
    change(&yard.through(&probe)).unwrap();
    let (before, after, expected) = (client_view(&base), client_view(&repo), tree(&repo, &["trust"]));
    let writes = probe.writes();
    let commit = commit_among(&writes);
    assert_ne!(before, after);
    assert_eq!(writes[commit - 1], "sync");
    assert!(writes[commit..].iter().all(|write| !write.starts_with("create")), "{writes:?}");

    for (at, write) in writes.iter().enumerate() {
        for fault in [Fault::Once, Fault::ForGood, Fault::Unanswered] {
            println!("write {at} ({write}) fails: {fault:?}");
            copy(&base, &repo);
            let error = change(&yard.through(&Probe::new(&repo, Some((at, fault))))).unwrap_err();
            assert!(error.to_string().contains("injected fault"), "{error}");
            assert_eq!(matches!(error, IndexError::Unfinished(_)), at > commit, "{error}");
            let is_committed = at > commit || (at == commit && fault == Fault::Unanswered);
            assert_eq!(&client_view(&repo), if is_committed { &after } else { &before });

            let archive = yard.archive(&repo);
            // Any other command finishes or undoes the job just as well.
            let is_other_first = fault == Fault::Unanswered && (is_committed || before.is_some());
            if is_other_first {
                refresh(&archive, &[]).unwrap();
                assert_eq!(complaints(&repo), CLEAN);
                if !is_committed {
                    assert_eq!(tree(&repo, &["trust", "catalog"]), tree(&base, &["trust", "catalog"]));
                }
            }
            if !(is_other_first && is_committed) {
                change(&archive).unwrap();
            }
            assert_eq!(complaints(&repo), CLEAN);
            assert_eq!(tree(&repo, &["trust"]), expected);
        }
    }
}

#[test]
fn a_publish_of_releases_survives_any_failed_write() {
    let yard = Yard::new();
    yard.found_with_address(&yard.path("base"));
    publish(&yard.archive(&yard.path("base")), &[yard.npm_tarball("pad", "1.0.0", "")]).unwrap();
    let releases = [yard.npm_tarball("pad", "2.0.0", "")];
    fail_each_write(&yard, |archive| publish(archive, &releases));
}

fn commit_among(writes: &[String]) -> usize {
    writes.iter().position(|write| write == "commit trust/timestamp.json").unwrap()
}

/// An archive in `base` with `a` in its first generation, and `b` too in its second.
fn founded() -> Yard {
    let yard = Yard::new();
    for name in ["a", "b"] {
        publish(&yard.archive(&yard.path("base")), &[yard.source(name, 1, "")]).unwrap();
    }
    yard
}

/// Leaves a copy of `base` in `repo`, with `change` stopped `offset` writes from its commit.
fn interrupt(yard: &Yard, offset: isize, change: impl Fn(&Archive) -> Result<Report, IndexError>) -> PathBuf {
    let (base, repo) = (yard.path("base"), yard.path("repo"));
    copy(&base, &repo);
    let probe = Probe::new(&repo, None);
    change(&yard.through(&probe)).unwrap();
    let at = commit_among(&probe.writes()).strict_add_signed(offset);
    copy(&base, &repo);
    change(&yard.through(&Probe::new(&repo, Some((at, Fault::ForGood))))).unwrap_err();
    repo
}

#[test]
fn a_first_publish_survives_each_failed_write() {
    let yard = Yard::new();
    let sources = [yard.source("a", 1, "")];
    fail_each_write(&yard, |archive| publish(archive, &sources));
}

#[test]
fn a_later_publish_survives_each_failed_write() {
    let yard = founded();
    let sources = [yard.source("a", 2, ""), yard.source("c", 1, "Author: kane")];
    fail_each_write(&yard, |archive| publish(archive, &sources));
}

#[test]
fn a_removal_survives_each_failed_write() {
    fail_each_write(&founded(), |archive| remove(archive, &select("b")));
}

#[test]
fn an_abandoned_first_publish_leaves_nothing_in_the_next() {
    let yard = Yard::new();
    let repo = interrupt(&yard, 0, |archive| publish(archive, &[yard.source("a", 1, "Author: kane")]));
    for repo in [&repo, &yard.path("fresh")] {
        publish(&yard.archive(repo), &[yard.source("b", 1, "")]).unwrap();
        collect(&yard.archive(repo));
    }
    assert_eq!(tree(&repo, &["trust"]), tree(&yard.path("fresh"), &["trust"]));
}

#[test]
fn a_refused_command_still_finishes_an_interrupted_change() {
    let yard = founded();
    let repo = interrupt(&yard, 1, |archive| remove(archive, &select("b")));
    assert_ne!(complaints(&repo), CLEAN);
    assert!(matches!(remove(&yard.archive(&repo), &select("never")), Err(IndexError::NoMatch { .. })));
    assert_eq!(complaints(&repo), CLEAN);
}

#[test]
fn running_an_interrupted_rollback_again_does_not_undo_it() {
    let yard = founded();
    let repo = interrupt(&yard, 1, |archive| rollback(archive, None));
    assert!(matches!(rollback(&yard.archive(&repo), None), Err(IndexError::RepeatedRollback { live: 3 })));
    assert_eq!(client_view(&repo).unwrap(), ["a-1-local"]);
    assert_eq!(complaints(&repo), CLEAN);
}

#[test]
fn two_interruptions_in_a_row_leave_no_uncommitted_signatures() {
    let yard = founded();
    let add = |archive: &Archive| publish(archive, &[yard.source("c", 1, "")]);
    copy(&interrupt(&yard, 0, add), &yard.path("base"));
    let repo = interrupt(&yard, 1, add);
    assert!(repo.join("trust/3.targets.json").exists());
    add(&yard.archive(&repo)).unwrap();
    assert!(!repo.join("trust/3.targets.json").exists() && repo.join("trust/2.targets.json").exists());
    assert_eq!(complaints(&repo), CLEAN);
}

#[test]
fn a_torn_journal_has_every_derived_file_checked() {
    let yard = founded();
    let repo = interrupt(&yard, 1, |archive| publish(archive, &[yard.source("c", 1, "")]));
    fs::write(repo.join(".pending"), "{\"form").unwrap();
    refresh(&yard.archive(&repo), &[]).unwrap();
    assert_eq!(complaints(&repo), CLEAN);
}

#[test]
fn gc_frees_space_even_if_an_interrupted_change_cannot_be_finished() {
    let yard = founded();
    let repo = interrupt(&yard, 1, |archive| remove(archive, &select("b")));
    gc(&yard.through(&Probe::new(&repo, Some((0, Fault::Once)))), Default::default()).unwrap();
    assert!(repo.join(".pending").exists() && !repo.join("pool/b/b-1-local.jib").exists());
    collect(&yard.archive(&repo));
    assert_eq!(complaints(&repo), CLEAN);
}

#[test]
fn gc_survives_each_failed_delete() {
    let yard = founded();
    let (base, repo) = (yard.path("base"), yard.path("repo"));
    remove(&yard.archive(&base), &select("b")).unwrap();
    copy(&base, &repo);
    let probe = Probe::new(&repo, None);
    collect(&yard.through(&probe));
    let expected = tree(&repo, &[]);
    assert!(probe.writes().contains(&"delete pool/b/b-1-local.jib".into()));
    for at in 0..probe.writes().len() {
        copy(&base, &repo);
        gc(&yard.through(&Probe::new(&repo, Some((at, Fault::ForGood)))), Default::default()).unwrap_err();
        assert_eq!(complaints(&repo), CLEAN);
        gc(&yard.archive(&repo), "1y".parse().unwrap()).unwrap();
        collect(&yard.archive(&repo));
        assert_eq!(tree(&repo, &[]), expected);
    }
}
