//! The real npm, pnpm and Yarn 1 install from an archive on a static server.

use std::{fs, path::PathBuf};

use serde_json::{Value, json};

use crate::{
    npm::{document, tarball},
    publish::{publish, verify},
    retention::jib,
    support::{
        Run, Sandbox,
        server::{Response, Server},
    },
};

/// What `.ci/run` fetches by the lock file in `.ci/npm`.
pub(crate) fn fetched(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/ci-npm").join(path)
}

/// Installs `spec` into the new project `folder`, with an empty cache.
fn install(sandbox: &Sandbox, server: &Server, folder: &str, spec: &str) -> Run {
    sandbox.write(format!("{folder}/package.json"), "{}");
    let mut npm = sandbox.command("npm");
    npm.current_dir(sandbox.path(folder)).env("npm_config_globalconfig", sandbox.path("no-npmrc"));
    npm.args(["install", spec, "--no-audit", "--no-fund", "--no-update-notifier", "--cache", "cache"]);
    Run::of(npm.args(["--registry", &format!("{}/npm/", server.url())])).succeeds()
}

#[test]
#[ignore = "needs npm"]
fn npm_installs_a_scoped_program_and_avoids_a_yanked_version() {
    let sandbox = Sandbox::new();
    let server = Server::start_under(sandbox.path("public"), "/sub");
    for version in ["1.0.0", "1.1.0"] {
        tarball(&sandbox, version, &json!({"name": "Word", "version": version}), &format!("exports.v = '{version}'"));
    }
    let package = json!({
        "name": "@acme/say", "version": "1.0.0", "bin": "index.js",
        "dependencies": {"Word": "^1"}, "optionalDependencies": {"absent": "1"},
    });
    tarball(&sandbox, "say", &package, "#!/usr/bin/env node\nconsole.log(require('Word').v)");
    publish(&sandbox, &["dist", "--base-url", &server.url()]).succeeds();
    let dist = &document(&sandbox, "@acme/say")["versions"]["1.0.0"]["dist"];
    let file = dist["tarball"].as_str().unwrap().replace(&server.url(), "public");
    let hash = format!("node -p 'crypto.createHash(`sha1`).update(fs.readFileSync(`{file}`)).digest(`hex`)'");
    assert_eq!(dist["shasum"], sandbox.shell(&hash).succeeds().stdout.trim());
    install(&sandbox, &server, "first", "@acme/say");
    assert_eq!(sandbox.shell("first/node_modules/.bin/say").succeeds().stdout, "1.1.0\n");

    jib(&sandbox, &["yank", "js-+57ord == 1.1.0", "--reason", "it loses data"]).succeeds();
    install(&sandbox, &server, "second", "@acme/say");
    assert_eq!(sandbox.shell("second/node_modules/.bin/say").succeeds().stdout, "1.0.0\n");
    install(&sandbox, &server, "pinned", "Word@1.1.0").says("it loses data");
}

#[test]
#[ignore = "needs npm, and the tarballs that .ci/run fetches"]
fn express_installs_from_the_archive_alone_and_answers() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("public"));
    publish(&sandbox, &[fetched("tarballs").to_str().unwrap(), "--base-url", &server.url()]).succeeds();
    verify(&sandbox);
    let lock: Value = serde_json::from_slice(&fs::read(fetched("package-lock.json")).unwrap()).unwrap();
    for (path, locked) in lock["packages"].as_object().unwrap().iter().filter(|(path, _)| !path.is_empty()) {
        // The clients are not fetched as tarballs, nor is every platform's package.
        if locked["dev"] == true || locked["os"].is_array() {
            continue;
        }
        let served = document(&sandbox, locked["name"].as_str().or(path.rsplit("node_modules/").next()).unwrap());
        assert_eq!(served["versions"][locked["version"].as_str().unwrap()]["dist"]["integrity"], locked["integrity"]);
    }
    install(&sandbox, &server, "app", "express");
    assert_express_answers(&sandbox, "app");
}

fn assert_express_answers(sandbox: &Sandbox, folder: &str) {
    sandbox.write(
        format!("{folder}/main.js"),
        "const app = require('express')().get('/:name', (request, response) => response.json(request.params));
         const server = app.listen(0, '127.0.0.1', async () => {
             console.log(await (await fetch(`http://127.0.0.1:${server.address().port}/jib`)).text());
             process.exit();
         });",
    );
    assert_eq!(sandbox.shell(&format!("node {folder}/main.js")).succeeds().stdout, "{\"name\":\"jib\"}\n");
}

/// A package manager, and how it is made to keep to its lock file.
struct Client {
    name: &'static str,
    lock_file: &'static str,
    lock: &'static [&'static str],
    install: &'static [&'static str],
}

const NPM: Client =
    Client { name: "npm", lock_file: "package-lock.json", lock: &["install", "--package-lock-only"], install: &["ci"] };
const PNPM: Client = Client {
    name: "pnpm",
    lock_file: "pnpm-lock.yaml",
    lock: &["install", "--lockfile-only"],
    install: &["install", "--frozen-lockfile"],
};
const YARN: Client = Client {
    name: "yarn",
    lock_file: "yarn.lock",
    lock: &["install", "--non-interactive"],
    install: &["install", "--non-interactive", "--frozen-lockfile"],
};

impl Client {
    /// Runs it in the project `folder`, which is also its home, so that no cache helps it.
    fn run(&self, sandbox: &Sandbox, folder: &str, npmrc: &str, args: &[&str]) -> Run {
        let quiet = "audit=false\nfund=false\nupdate-notifier=false\nfetch-retries=0\n";
        sandbox.write(format!("{folder}/.npmrc"), format!("{quiet}{npmrc}"));
        sandbox.write(format!("{folder}/.yarnrc"), "disable-self-update-check true\n");

        let program = if self.name == "npm" { "npm".into() } else { fetched("node_modules/.bin").join(self.name) };
        let mut command = sandbox.command(program);
        command.current_dir(sandbox.path(folder)).env("HOME", sandbox.path(format!("{folder}/home")));
        Run::of(command.env("npm_config_globalconfig", sandbox.path("no-npmrc")).args(args))
    }
}

/// Another registry with the packages of `archive`. Like the public one, it has them at its very top.
fn other_registry(sandbox: &Sandbox, archive: &Server) -> Server {
    let folder = sandbox.path("public/npm");
    let registry = Server::start(&folder);
    let ours = format!("{}/npm/", archive.url());
    let theirs = format!("{}/", registry.url());
    registry.intercept(move |request| {
        let document = fs::read_to_string(folder.join(&request.path[1..]).join("index.html")).ok()?;
        Some(Response::new(200, document.replace(&ours, &theirs)))
    });
    registry
}

/// Makes `server` ask for a token, and gives the lines of `.npmrc` that send it.
fn require_token(server: &Server) -> String {
    server.intercept(|request| (request.header("authorization") != Some("Bearer t")).then(|| Response::new(401, "")));
    format!("{}/npm/:_authToken=t\nalways-auth=true\n", server.url().trim_start_matches("http:"))
}

/// `adapt` is given the lock file, the other registry's address and the archive's, and makes the documented change.
fn assert_installs_from_a_foreign_lock(client: &Client, adapt: fn(String, &str, &str) -> String) {
    let sandbox = Sandbox::new();
    let archive = Server::start_under(sandbox.path("public"), "/sub");
    publish(&sandbox, &[fetched("tarballs").to_str().unwrap(), "--base-url", &archive.url()]).succeeds();
    let package = r#"{"dependencies": {"express": "^5", "scoped": "npm:@humanwhocodes/retry@*"}}"#;

    let other = other_registry(&sandbox, &archive);
    let theirs = format!("{}/", other.url());
    sandbox.write("first/package.json", package);
    client.run(&sandbox, "first", &format!("registry={theirs}\n"), client.lock).succeeds();
    assert!(archive.take_log().is_empty());
    other.take_log();

    let ours = format!("{}/npm/", archive.url());
    let lock = String::from_utf8(sandbox.read(format!("first/{}", client.lock_file))).unwrap();
    let lock = adapt(lock, &theirs, &ours);
    let install = |folder: &str, credentials: &str| {
        sandbox.write(format!("{folder}/package.json"), package);
        sandbox.write(format!("{folder}/{}", client.lock_file), &lock);
        // npm's lock names the public registry. Were npm to ask that, the request would end at our own server.
        let proxy =
            if client.name == "npm" { format!("https-proxy={theirs}\nnoproxy=127.0.0.1\n") } else { String::new() };
        client.run(&sandbox, folder, &format!("registry={ours}\n{proxy}{credentials}"), client.install).succeeds();
        assert_express_answers(&sandbox, folder);
        assert!(sandbox.path(format!("{folder}/node_modules/scoped/package.json")).exists());
    };
    install("open", "");
    install("private", &require_token(&archive));
    assert!(other.take_log().is_empty());
}

#[test]
#[ignore = "needs npm, and the tarballs that .ci/run fetches"]
fn npm_installs_from_a_lock_that_names_the_public_registry() {
    assert_installs_from_a_foreign_lock(&NPM, |lock, theirs, _| lock.replace(theirs, "https://registry.npmjs.org/"));
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn pnpm_installs_from_another_registry_s_lock_as_it_is() {
    assert_installs_from_a_foreign_lock(&PNPM, |lock, _, _| lock);
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn yarn_installs_from_another_registry_s_lock_once_that_has_the_archive_s_address() {
    assert_installs_from_a_foreign_lock(&YARN, |lock, theirs, ours| lock.replace(theirs, ours));
}

#[test]
#[ignore = "needs npm, and the packages that .ci/run fetches"]
fn each_client_resolves_behind_a_token_and_builds_what_has_a_binding_gyp() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("public"));
    sandbox.write("addon/binding.gyp", "{}");
    tarball(&sandbox, "addon", &json!({"name": "@acme/addon", "version": "1.0.0", "dependencies": ["node-gyp"]}), "");
    let builder = json!({"name": "node-gyp", "version": "1.0.0", "bin": "index.js"});
    tarball(&sandbox, "builder", &builder, "#!/usr/bin/env node\nfs = require('fs'); fs.writeFileSync('built', '')");
    publish(&sandbox, &["dist", "--base-url", &server.url()]).succeeds();
    let npmrc = format!("registry={}/npm/\n{}", server.url(), require_token(&server));

    for client in [NPM, PNPM, YARN] {
        sandbox.write(format!("{}/package.json", client.name), r#"{"dependencies": {"@acme/addon": "1"}}"#);
        client.run(&sandbox, client.name, &npmrc, &["install"]).succeeds();
        assert!(sandbox.path(format!("{}/node_modules/@acme/addon/built", client.name)).exists(), "{}", client.name);
    }
}
