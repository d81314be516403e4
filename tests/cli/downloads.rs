//! How `jib install` gets its files.

use std::fs;

use crate::{
    support::{
        Run,
        server::{Response, Server},
    },
    trust::{Hosted, files_in},
};

fn install(hosted: &Hosted, prefix: &str, args: &[&str]) -> Run {
    hosted.client.jib(&[&["install", "--prefix", prefix], args].concat())
}

fn downloads(server: &Server) -> usize {
    server.take_log().iter().filter(|request| request.path.ends_with(".jib") && request.status == 200).count()
}

/// The cache's package files, finished or not, by their paths from the client's folder.
fn cached(hosted: &Hosted) -> Vec<String> {
    let paths = files_in(hosted.client.path("home/cache")).into_keys();
    paths.filter(|path| !path.starts_with("catalogs/")).map(|path| format!("home/cache/{path}")).collect()
}

#[test]
fn a_package_is_fetched_once_unless_its_copy_is_damaged() {
    let hosted = Hosted::added();
    install(&hosted, "one", &["alpha"]).succeeds();
    assert_eq!(downloads(&hosted.server), 1);
    install(&hosted, "two", &["alpha"]).succeeds();
    assert_eq!(downloads(&hosted.server), 0);
    install(&hosted, "three", &["alpha", "--offline"]).succeeds();
    assert!(hosted.server.take_log().is_empty());

    let file = hosted.client.path(&cached(&hosted)[0]);
    let good = fs::read(&file).unwrap();
    fs::write(&file, vec![0; good.len()]).unwrap();
    install(&hosted, "four", &["alpha", "--offline"]).exits(2).says("is not in the cache");
    install(&hosted, "four", &["alpha"]).succeeds();
    assert_eq!((downloads(&hosted.server), fs::read(&file).unwrap()), (1, good));
}

#[test]
fn wrong_bytes_never_enter_the_cache() {
    let hosted = Hosted::added();
    hosted.server.intercept(|request| request.path.ends_with(".jib").then(|| Response::new(200, "not it")));
    install(&hosted, "one", &["alpha"]).exits(1).says("does not match its signed hash");
    assert_eq!(cached(&hosted), [""; 0]);
}

#[test]
fn what_a_partial_mirror_lacks_comes_from_the_next() {
    let hosted = Hosted::new();
    hosted.publish(&["beta"]);
    hosted.mirror(&["--only", "module=alpha"]).succeeds();
    let mirror = Server::start(hosted.client.path("copy"));
    let add = ["remote", "add", "main", &mirror.url(), &hosted.server.url(), "--trust", &hosted.fingerprint];
    hosted.client.jib(&add).succeeds();
    hosted.server.take_log();
    let run = install(&hosted, "one", &["alpha", "beta"]).succeeds();
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    assert_eq!((downloads(&mirror), downloads(&hosted.server)), (1, 1));
}
