//! The real npm installs from an archive on a static server.

use std::{fs, path::PathBuf};

use serde_json::{Value, json};

use crate::{
    npm::{document, tarball},
    publish::{publish, verify},
    retention::jib,
    support::{Run, Sandbox, server::Server},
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
        let served = document(&sandbox, path.rsplit("node_modules/").next().unwrap());
        assert_eq!(served["versions"][locked["version"].as_str().unwrap()]["dist"]["integrity"], locked["integrity"]);
    }
    install(&sandbox, &server, "app", "express");
    sandbox.write(
        "app/main.js",
        "const app = require('express')().get('/:name', (request, response) => response.json(request.params));
         const server = app.listen(0, '127.0.0.1', async () => {
             console.log(await (await fetch(`http://127.0.0.1:${server.address().port}/jib`)).text());
             process.exit();
         });",
    );
    assert_eq!(sandbox.shell("node app/main.js").succeeds().stdout, "{\"name\":\"jib\"}\n");
}
