//! Who is shown a password or token.

use std::fs;

use jibyard_store::{Options, Store};

use crate::{
    assert_fails, assert_reads, folder, remote,
    server::{Response, Server},
};

const BASIC: &str = "Basic bWU6aHVudGVy";

fn sent(server: &Server, store: &dyn Store) -> Option<String> {
    assert_reads(store);
    server.take_log()[0].header("authorization").map(Into::into)
}

#[test]
fn the_url_comes_first_then_the_variable_then_netrc() {
    let folder = folder();
    fs::write(folder.path().join(".netrc"), "machine 127.0.0.1 login me password hunter").unwrap();
    let server = Server::start_under(&folder, "/team");
    let (url, home) = (server.url(), ("HOME", folder.path().to_str().unwrap()));
    let auth = format!("{url}/ Bearer near\n{} Bearer far", url.replace("/team", ""));
    let options = Options::from_variables([home, ("JIB_AUTH", &auth)]);
    let open = |url: &str, options: &Options| jibyard_store::open(&url.parse().unwrap(), options).unwrap();
    assert_eq!(sent(&server, &*remote(&url, &[home])).unwrap(), BASIC);
    assert_eq!(sent(&server, &*open(&url, &options)).unwrap(), "Bearer near");
    assert_eq!(sent(&server, &*open(&url.replace("//", "//me:hunt%65r@"), &options)).unwrap(), BASIC);
}

#[test]
fn the_variable_applies_only_to_the_address_it_names() {
    let folder = folder();
    let (server, other) = (Server::start_under(&folder, "/team"), Server::start(&folder));
    let url = server.url();
    for scope in [other.url(), url.replace("/team", "/te"), url.replace("http", "https")] {
        assert_eq!(sent(&server, &*remote(&url, &[("JIB_AUTH", &format!("{scope} Bearer hunter"))])), None);
    }
    let unscoped = Options::from_variables([("JIB_AUTH", "Bearer hunter")]);
    let message = jibyard_store::open(&url.parse().unwrap(), &unscoped).err().unwrap().to_string();
    assert!(message.contains("`URL Bearer TOKEN`") && !message.contains("hunter"), "{message}");
}

#[test]
fn credentials_follow_a_redirect_only_within_their_origin() {
    let folder = folder();
    let (home, other) = (Server::start(&folder), Server::start(&folder));
    let away = other.url().replace("//", "//planted:hunter@") + "/a.json?signature=hunter";
    home.intercept(move |request| Some(Response::redirect(if request.path == "/near" { &away } else { "/near" })));
    let bearer = format!("{} Bearer hunter", home.url());
    let stores =
        [remote(&home.url().replace("//", "//me:hunter@"), &[]), remote(&home.url(), &[("JIB_AUTH", &bearer)])];
    for store in &stores {
        assert_eq!(sent(&other, &**store), None);
        assert_eq!(home.take_log().iter().filter(|request| request.header("authorization").is_some()).count(), 2);
    }
    for (status, cause) in [(401, "never follow a redirect"), (500, "after a redirect to")] {
        other.intercept(move |_| Some(Response::new(status, "")));
        assert_fails(&*stores[0], cause);
    }
}

#[test]
fn missing_and_wrong_credentials_are_told_apart() {
    let server = Server::start(folder());
    server.intercept(|_| Some(Response::new(401, "hunter is wrong")));
    assert_fails(&*remote(&server.url(), &[]), "needs credentials\nhint:");
    assert_fails(&*remote(&server.url().replace("//", "//me:hunter@"), &[]), "does not accept the credentials");
}
