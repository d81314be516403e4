//! `jib config`.

use crate::{
    publish::{state, verify},
    retention::{founded, jib},
};

#[test]
fn a_setting_is_changed_shown_and_restored_with_its_files() {
    let sandbox = founded();
    let before = jib(&sandbox, &["config", "--json"]).succeeds().json();
    jib(&sandbox, &["config", "title=a = b", "without=facets"]).succeeds();
    assert_eq!(jib(&sandbox, &["config", "title"]).succeeds().stdout, "a = b\n");
    assert!(!sandbox.path("public/dists/module").exists());
    verify(&sandbox);
    assert!(jib(&sandbox, &["config", "title", "a = b"]).succeeds().stdout.contains("nothing changed"));
    jib(&sandbox, &["config", "title=", "without="]).succeeds();
    assert_eq!(jib(&sandbox, &["config", "--json"]).json(), before);
    assert!(sandbox.path("public/dists/module/foo.gz").exists());
    verify(&sandbox);
}

#[test]
fn one_bad_setting_changes_nothing() {
    let sandbox = founded();
    let before = state(&sandbox);
    jib(&sandbox, &["config", "title=Ours", "colour=red"]).exits(2).says("colour");
    jib(&sandbox, &["config", "title=Ours", "expires=soon"]).exits(2).says("soon");
    jib(&sandbox, &["config", "title=Ours", "expires"]).exits(2).says("KEY=VALUE");
    jib(&sandbox, &["config", "colour"]).exits(2).says("colour");
    assert_eq!(state(&sandbox), before);
}
