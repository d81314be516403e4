//! `github:` and `bitbucket:`, against a loopback server that answers as their APIs do.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::SeqCst},
};

use serde_json::{Value, json};

use crate::{
    locations::{column, records},
    support::{
        Run, Sandbox,
        server::{Request, Response, Server},
    },
};

struct Service {
    sandbox: Sandbox,
    api: Server,
    files: Server,
}

fn commit(digit: char) -> String {
    digit.to_string().repeat(40)
}

/// The owner `me` has `lib`, with two releases and one other tag, `notes`, and `void`, which has no commits.
fn answer(request: &Request, api: &str, files: &str) -> Response {
    let is_github = !request.path.starts_with("/2.0/");
    let reply = |value: Value| Response::new(200, value.to_string());
    let paged = |items: Vec<Value>| {
        let page: usize = request.target.split_once("&page=").map_or(1, |(_, page)| page.parse().unwrap());
        let next = (page < items.len()).then(|| format!("{api}{}?size=1&page={}", request.path, page + 1));
        match next {
            _ if !is_github => reply(json!({"values": [items[page - 1]], "next": next})),
            None => reply(json!([items[page - 1]])),
            Some(next) => reply(json!([items[page - 1]]))
                .header("Link", &format!("<{api}/x>; rel=\"prev\", <{next}>; rel=\"next\"")),
        }
    };
    let repository = |name: &str| match is_github {
        true => json!({"full_name": format!("me/{name}"), "default_branch": "main", "pushed_at": "then"}),
        false => {
            let main = (name != "void").then(|| json!({"name": "main"}));
            json!({"full_name": format!("me/{name}"), "mainbranch": main, "updated_on": "then"})
        }
    };
    let named = |name: &str, digit| match is_github {
        true => json!({"name": name, "commit": {"sha": commit(digit)}}),
        false => json!({"name": name, "target": {"hash": commit(digit)}}),
    };
    match request.path.split('/').skip(1).collect::<Vec<_>>()[..] {
        ["users", "me", "repos"] | ["2.0", "repositories", "me"] => {
            paged(["notes", "void", "lib"].map(repository).into())
        }
        ["repos", "me", "lib"] | ["2.0", "repositories", "me", "lib"] => reply(repository("lib")),
        ["repos", "me", "lib", "tags"] | ["2.0", "repositories", "me", "lib", "refs", "tags"] => {
            paged(vec![named("v2", '2'), named("wip", '2'), named("v1", '1')])
        }
        ["repos", "me", "void", "commits", _] => Response::new(409, "{}"),
        ["repos", "me", name, "commits", "main"] => {
            reply(json!({"sha": commit(if name == "lib" { '2' } else { '3' })}))
        }
        ["repos", "me", name, "branches", "main"] | ["2.0", "repositories", "me", name, "refs", "branches", "main"] => {
            reply(named("main", if name == "lib" { '2' } else { '3' }))
        }
        ["repos", "me", _, "commits", _] => Response::new(422, "{}"),
        ["repos", "me", _, "tarball", name] | ["me", _, "get", name] => {
            Response::redirect(&format!("{files}/{}.tar.gz", &name[..1]))
        }
        _ => Response::new(404, "{}"),
    }
}

impl Service {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        sandbox.package("1", "Name: lib\nVersion: 1\n");
        sandbox.package("2", "Name: lib\nVersion: 2\n");
        sandbox.write("3/README", "notes");
        sandbox.shell("mkdir www; for n in 1 2 3; do tar czf www/$n.tar.gz $n; done").succeeds();
        let service =
            Self { api: Server::start(sandbox.path("none")), files: Server::start(sandbox.path("www")), sandbox };
        service.meddle(|_| None);
        service
    }

    fn meddle(&self, first: impl Fn(&Request) -> Option<Response> + Send + Sync + 'static) {
        let (api, files) = (self.api.url(), self.files.url());
        self.api.intercept(move |request| first(request).or_else(|| Some(answer(request, &api, &files))));
    }

    fn jib(&self, args: &[&str]) -> Run {
        let mut command = self.sandbox.jib_command(args);
        command.env("JIB_GITHUB_API", self.api.url()).env("JIB_BITBUCKET_API", self.api.url() + "/2.0");
        let run = Run::of(command.env("GITHUB_TOKEN", "hunter2").env("BITBUCKET_TOKEN", "hunter2"));
        assert!(!run.stdout.contains("hunter2") && !run.stderr.contains("hunter2"));
        run
    }
}

#[test]
fn repositories_and_tags_are_listed_page_by_page_and_published() {
    for host in ["github", "bitbucket"] {
        let (service, owner, lib) = (Service::new(), format!("{host}:me"), format!("{host}:me/lib"));
        let listed = service.jib(&["query", &owner]).succeeds().says("me/void`: it has no commits");
        assert_eq!(listed.stdout, format!("{lib}@{}\n{owner}/notes@{}\n", commit('2'), commit('3')));
        assert_eq!(service.jib(&["query", &lib]).succeeds().stdout, format!("{lib}@{}\n", commit('2')));
        service.jib(&["publish", &owner, "--repo", "public"]).succeeds().says("me/notes`: there is no package there");
        service
            .jib(&["publish", &lib, "--all-tags", "--repo", "public"])
            .succeeds()
            .says("@wip`: the tag is not a release");
        let records = records(&service.sandbox, "public");
        assert_eq!(column(&records, "Published-From"), [format!("{lib}@v1"), lib.clone()]);
        assert_eq!(column(&records, "Published-Commit"), [commit('1'), commit('2')]);
        service.jib(&["pull", &format!("{lib}@v3")]).exits(2).says("no tag, branch or commit `v3`");
        service.jib(&["pull", &format!("{owner}/gone")]).exits(2).says("has no such repository");
        service.jib(&["query", &format!("{host}:nobody")]).exits(2).says("has no such user");
        service.jib(&["query", &format!("{lib}/../x")]).exits(2).says("OWNER/REPOSITORY");

        assert!(service.api.take_log().iter().all(|it| it.header("authorization") == Some("Bearer hunter2")));
        let downloads = service.files.take_log();
        assert!(downloads.len() == 3 && downloads.iter().all(|it| it.header("authorization").is_none()));
        service.jib(&["pull", &format!("{lib}@v1"), "--offline"]).succeeds();
        assert!(service.api.take_log().is_empty());
    }
}

#[test]
fn a_short_rate_limit_is_waited_out_and_a_long_one_is_resumed_after() {
    let (service, asked) = (Service::new(), Arc::new(AtomicUsize::new(0)));
    service
        .meddle(move |_| (asked.fetch_add(1, SeqCst) == 1).then(|| Response::new(429, "").header("Retry-After", "0")));
    assert_eq!(service.jib(&["query", "bitbucket:me"]).succeeds().stdout.lines().count(), 2);

    let reset = (jiff::Timestamp::now().as_second() + 1790).to_string();
    service.meddle(move |request| {
        let limited = Response::new(403, "{}").header("X-RateLimit-Remaining", "0").header("X-RateLimit-Reset", &reset);
        request.path.contains("/notes/").then_some(limited)
    });
    service.jib(&["query", "github:me"]).exits(2).says("rate limit").says("try again in ").says(" minutes");
    service.meddle(|request| request.path.contains("/lib/").then(|| Response::new(400, "asked twice")));
    assert_eq!(service.jib(&["query", "github:me"]).succeeds().stdout.lines().count(), 2);
}

#[test]
fn odd_answers_are_explained_and_the_token_stays_with_the_api() {
    let service = Service::new();
    service.meddle(|_| Some(Response::new(401, "{}")));
    service.jib(&["query", "github:me"]).exits(2).says("does not accept the token");
    service.meddle(|_| Some(Response::new(403, r#"{"message": "You have exceeded a secondary rate limit."}"#)));
    service.jib(&["query", "github:me"]).exits(2).says("try again in 1 minute");
    service.meddle(|request| request.path.contains("/get/").then(|| Response::new(200, "<!DOCTYPE html>Sign in")));
    service.jib(&["pull", "bitbucket:me/lib@v1"]).exits(2).says("does not accept the token").says("EMAIL:API_TOKEN");
    service.meddle(|_| Some(Response::new(200, "{}")));
    service.jib(&["query", "github:me"]).exits(2).says("not a list");
    service.sandbox.write("www/page", json!({"values": [], "next": service.files.url() + "/page"}).to_string());
    let page = service.sandbox.read("www/page");
    service.meddle(move |_| Some(Response::new(200, page.clone())));
    service.jib(&["query", "bitbucket:me"]).exits(2).says("runs in a circle");
    let elsewhere = service.files.take_log();
    assert!(!elsewhere.is_empty() && elsewhere.iter().all(|it| it.header("authorization").is_none()));
}

#[test]
fn every_refusal_shows_the_status_and_message_of_the_service() {
    let service = Service::new();
    for status in [400, 401, 403, 404, 451] {
        service.meddle(move |_| Some(Response::new(status, r#"{"message": "No\nway for hunter2"}"#)));
        service.jib(&["query", "github:me"]).exits(2).says(&format!("(status {status}: No way for ***)"));
        service.meddle(move |_| Some(Response::new(status, r#"{"type": "error", "error": {"message": "Not so"}}"#)));
        service.jib(&["query", "bitbucket:me"]).exits(2).says(&format!("(status {status}: Not so)"));
    }
    service.meddle(|_| Some(Response::new(503, r#"{"message": "Down"}"#).header("Retry-After", "0")));
    service.jib(&["query", "github:me"]).exits(2).says("(status 503: Down)");
}

#[test]
fn a_blocked_repository_is_left_out_but_a_bad_token_or_rate_limit_stops_the_listing() {
    let refusing = |path: &'static str, status: u16, message: &'static str| {
        let service = Service::new();
        let body = json!({"message": message}).to_string();
        service.meddle(move |request| request.path.contains(path).then(|| Response::new(status, body.clone())));
        service
    };
    for status in [403, 451] {
        let service = refusing("/notes/", status, "Repository access blocked");
        let said = format!("(status {status}: Repository access blocked)");
        let listed = service.jib(&["query", "github:me"]).succeeds().says("warning: left out `github:me/notes`");
        assert_eq!(listed.says(&said).stdout, format!("github:me/lib@{}\n", commit('2')));
        service.jib(&["publish", "github:me", "--repo", "public"]).succeeds().says(&said);
    }
    refusing("/notes/", 401, "Bad credentials").jib(&["query", "github:me"]).exits(2).says("Bad credentials");
    refusing("/notes/", 403, "API rate limit exceeded").jib(&["query", "github:me"]).exits(2).says("try again in");
    refusing("/commits/", 403, "Not for this token").jib(&["query", "github:me"]).exits(2).says("Not for this token");
}

#[test]
fn a_field_chooses_a_tag_or_a_branch() {
    for host in ["github", "bitbucket"] {
        let service = Service::new();
        let query = |field: &str| service.jib(&["query", &format!("{host}:me/lib?{field}")]);
        assert_eq!(query("tag=v1").succeeds().stdout, format!("{host}:me/lib@{}\n", commit('1')));
        assert_eq!(query("branch=main").succeeds().stdout, format!("{host}:me/lib@{}\n", commit('2')));
        query("tag=main").exits(2).says("has no tag `main`");
        query("branch=v1").exits(2).says("has no branch `v1`");
    }
}

#[test]
#[ignore = "needs git"]
fn an_editable_dependency_is_cloned_from_where_the_service_says() {
    for host in ["github", "bitbucket"] {
        let service = Service::new();
        let (sandbox, address) = (&service.sandbox, format!("{}/clone", service.files.url()));
        let make = format!(
            "mkdir user; cd 1; git init -qb main; git add -A; git -c user.name=T -c user.email=t@example.test commit -qm 1
             git config --global \"url.$PWD.insteadOf\" {address}; git rev-parse HEAD"
        );
        let commit = sandbox.shell(&make).succeeds().stdout.trim().to_owned();
        sandbox.package("app", &format!("Name: app\nVersion: 1\nLocations: {{lib: '{host}:me/lib@{commit}'}}\n"));
        let tarball = format!("{}/1.tar.gz", service.files.url());
        service.meddle(move |request| {
            let about = json!({"clone_url": address, "links": {"html": {"href": address}}});
            let is_about = request.path.ends_with("/me/lib");
            Some(if is_about { Response::new(200, about.to_string()) } else { Response::redirect(&tarball) })
        });
        service.jib(&["get", "app", "--editable", "lib"]).succeeds();
        let head = sandbox.shell("cd app/checkouts/lib; git branch --show-current; git rev-parse HEAD").succeeds();
        assert_eq!(head.stdout, format!("editable\n{commit}\n"));
    }
}
