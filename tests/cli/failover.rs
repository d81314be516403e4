//! A remote with several mirrors.

use std::fs;

use jibyard_catalog::{Access, Catalog, ObjectRef};
use jibyard_store::Options;

use crate::{
    support::{
        Run, Sandbox,
        server::{Response, Server},
    },
    trust::Hosted,
};

/// An archive, and a server of its mirror.
fn mirrored(args: &[&str]) -> (Hosted, Server) {
    let hosted = Hosted::new();
    hosted.publish(&["beta"]);
    hosted.mirror(args).succeeds();
    let server = Server::start(hosted.client.path("copy"));
    (hosted, server)
}

/// Searches on a new machine, with the mirror listed first and then last.
fn search_in_both_orders(hosted: &Hosted, mirror: &Server) -> [Run; 2] {
    let (mirror, origin) = (mirror.url(), hosted.server.url());
    [[&mirror, &origin], [&origin, &mirror]].map(|[first, second]| {
        let client = Sandbox::new();
        client.jib(&["remote", "add", "main", first, second, "--trust", &hosted.fingerprint]).succeeds();
        client.jib(&["search", "--json"]).succeeds()
    })
}

#[track_caller]
fn passed_over(run: Run, mirror: &Server, packages: usize) {
    assert_eq!(run.says(&format!("passed over the mirror {}", mirror.url())).json().len(), packages);
}

#[test]
fn a_dead_mirror_is_passed_over() {
    let (hosted, mirror) = mirrored(&[]);
    search_in_both_orders(&hosted, &mirror).iter().for_each(|run| assert_eq!(run.stderr, ""));
    mirror.intercept(|_| Some(Response::new(503, "down")));
    search_in_both_orders(&hosted, &mirror).into_iter().for_each(|run| passed_over(run, &mirror, 2));
}

#[test]
fn a_stale_mirror_is_passed_over() {
    let (hosted, mirror) = mirrored(&[]);
    hosted.publish(&["gamma"]);
    search_in_both_orders(&hosted, &mirror).into_iter().for_each(|run| passed_over(run, &mirror, 3));
    hosted.maintainer.jib(&["key", "rotate", "--repo", "public"]).succeeds();
    search_in_both_orders(&hosted, &mirror).into_iter().for_each(|run| passed_over(run, &mirror, 3));
}

#[test]
fn a_corrupt_mirror_is_passed_over() {
    let (hosted, mirror) = mirrored(&[]);
    for damaged in ["/trust/", "/catalog/"] {
        mirror.intercept(move |request| request.path.starts_with(damaged).then(|| Response::new(200, "damaged")));
        let [first, last] = search_in_both_orders(&hosted, &mirror);
        passed_over(first, &mirror, 2);
        assert_eq!(last.json().len(), 2);
    }
}

#[test]
fn a_broken_mirror_with_a_new_root_does_not_spoil_a_whole_one() {
    let (hosted, mirror) = mirrored(&[]);
    hosted.maintainer.jib(&["key", "rotate", "--repo", "public", "--role", "root"]).succeeds();
    fs::remove_file(hosted.maintainer.path("public/trust/timestamp.json")).unwrap();
    search_in_both_orders(&hosted, &mirror).into_iter().for_each(|run| passed_over(run, &hosted.server, 2));
}

#[test]
fn a_partial_mirror_serves_what_it_has_and_the_next_one_the_rest() {
    let (hosted, mirror) = mirrored(&["--only", "alpha"]);
    let options = Options::from_variables([("NO_PROXY", "*")]);
    let store = |server: &Server| jibyard_store::open(&server.url().parse().unwrap(), &options).unwrap();
    let mut access = Access::default();
    access.trust = Some(hosted.fingerprint.parse().unwrap());
    let catalog = Catalog::open(store(&mirror), &[store(&hosted.server)], &access).unwrap();
    let generation = catalog.generation();
    hosted.server.take_log();
    for name in ["alpha", "beta"] {
        let record = generation.records(&name.parse().unwrap()).unwrap().remove(0);
        generation.source().fetch(&record.location, &ObjectRef::of_record(&record)).unwrap();
    }
    let asked: Vec<_> = hosted.server.take_log().into_iter().map(|request| request.path).collect();
    assert_eq!(asked, ["/pool/b/beta-1-local.jib"]);
    assert!(generation.source().warnings().is_empty());
}

#[test]
fn an_expired_archive_is_mirrored_and_read_only_within_a_grace() {
    let sandbox = crate::refresh::expired_days_ago(35);
    sandbox.jib(&["mirror", "public", "disk"]).exits(1).says("expired");
    sandbox.jib(&["mirror", "public", "disk", "--grace", "90d"]).succeeds();
    sandbox.jib(&["remote", "add", "main", "disk", "--grace", "7d"]).exits(1).says("expired");
    sandbox.jib(&["remote", "add", "main", "disk", "--grace", "90d"]).succeeds();
    assert!(sandbox.jib(&["remote", "list"]).succeeds().stdout.contains("(grace)"));
    assert!(sandbox.jib(&["search"]).succeeds().stdout.contains("alpha"));
}
