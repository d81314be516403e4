//! On real packages, `check` accepts what the real client installs, and `prune` and `gc` leave all of it installable.

use std::{fs, path::Path};

use crate::{
    cargo_client::{cargo, configure, locked_crates, program},
    needs::{held, labels},
    npm_client::fetched,
    publish::{publish, verify},
    retention::jib,
    support::{
        Run, Sandbox,
        server::{Response, Server},
    },
};

/// Serves `public` as a web server does, with a folder's `index.html`.
fn serve(sandbox: &Sandbox) -> Server {
    let root = sandbox.path("public");
    let server = Server::start(&root);
    server.intercept(move |request| {
        let folder = request.path.trim_matches('/').replace("%2f", "/").replace("%2F", "/");
        let page = fs::read(root.join(folder).join("index.html")).ok()?;
        Some(Response::new(200, page).header("Content-Type", "text/html"))
    });
    server
}

/// Gives what went.
fn prune_and_collect(sandbox: &Sandbox) -> Vec<String> {
    let mut before = held(sandbox);
    jib(sandbox, &["prune", "--keep", "1", "--check"]).succeeds();
    jib(sandbox, &["gc", "--grace", "0s"]).succeeds();
    verify(sandbox);
    jib(sandbox, &["check"]).succeeds();

    let after = held(sandbox);
    before.retain(|label| !after.contains(label));
    before
}

#[test]
#[ignore = "needs npm, and the tarballs that .ci/run fetches"]
fn npm_installs_every_package_that_prune_keeps_and_esbuild_runs() {
    let sandbox = Sandbox::new();
    let server = serve(&sandbox);
    publish(&sandbox, &[fetched("tarballs").to_str().unwrap(), "--base-url", &server.url(), "--check"]).succeeds();
    jib(&sandbox, &["check", "--self-contained"]).succeeds();

    // While the older esbuild stays, so must its program for each platform.
    jib(&sandbox, &["prune", "--keep", "1", "@esbuild/linux-x64", "@esbuild/darwin-arm64"])
        .succeeds()
        .says("keeping js-@esbuild/darwin-arm64 0.20.2, which js-esbuild 0.20.2 needs");
    let install = |folder: &str, dependencies: serde_json::Value| {
        sandbox.write(format!("{folder}/package.json"), serde_json::json!({"dependencies": dependencies}).to_string());
        let mut npm = sandbox.command("npm");
        npm.current_dir(sandbox.path(folder)).env("npm_config_globalconfig", sandbox.path("no-npmrc"));
        npm.args([
            "install",
            "--no-audit",
            "--no-fund",
            "--no-update-notifier",
            "--ignore-scripts",
            "--cache",
            "cache",
        ]);
        Run::of(npm.args(["--registry", &format!("{}/npm/", server.url())])).succeeds();
    };
    let esbuild_version = |folder: &str| sandbox.shell(&format!("{folder}/node_modules/.bin/esbuild --version"));
    install("older", serde_json::json!({"esbuild": "0.20.2"}));
    assert_eq!(esbuild_version("older").succeeds().stdout, "0.20.2\n");

    let gone = prune_and_collect(&sandbox);
    assert!(gone.contains(&"esbuild 0.20.2".to_owned()), "{gone:?}");
    assert!(gone.contains(&"@esbuild/linux-x64 0.20.2".to_owned()), "{gone:?}");

    // Each gets an alias, so that one project holds all versions. npm refuses another platform's package by itself.
    let kept = held(&sandbox);
    let portable = kept.iter().filter(|label| !label.starts_with("@esbuild/"));
    let aliased =
        portable.enumerate().map(|(place, label)| (format!("p{place}"), format!("npm:{}", label.replace(' ', "@"))));
    install("all", aliased.collect());
    assert_eq!(esbuild_version("all").succeeds().stdout, "0.21.5\n");
    assert_eq!(sandbox.shell("all/node_modules/.bin/eslint --version").succeeds().stdout, "v9.39.5\n");
}

#[test]
#[ignore = "needs pip, and the wheels that .ci/run downloads"]
fn pip_installs_flask_and_all_else_that_prune_keeps() {
    let sandbox = Sandbox::new();
    let server = serve(&sandbox);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/build.py");
    let build = |name: &str, version: &str, lines: &[&str]| {
        let file = format!("dist/{name}-{version}-py3-none-any.whl");
        Run::of(sandbox.command("python3").args([script, &file, name, version, ""]).args(lines)).succeeds();
    };
    // Only a marker and an extra hold the real Flask and click against these.
    build("flask", "99", &[]);
    build("click", "1", &[]);
    build("parts", "1", &["Provides-Extra: web", "Requires-Dist: flask<99; extra == 'web'"]);
    build("shop", "1", &["Requires-Dist: parts[web]; python_version >= '3'"]);
    let wheels = concat!(env!("CARGO_MANIFEST_DIR"), "/target/ci-wheels");
    publish(&sandbox, &[wheels, "dist", "--check"]).succeeds().says("it works with Python 3.13 on Linux");
    assert_eq!(prune_and_collect(&sandbox), ["click 1"]);

    let install = |folder: &str, specs: &[String]| {
        let mut pip = sandbox.command("pip");
        pip.args(["install", "--no-cache-dir", "--no-compile", "--disable-pip-version-check", "--target", folder]);
        pip.args(["--index-url", &format!("{}/simple/", server.url())]).env("PIP_CONFIG_FILE", "/dev/null");
        Run::of(pip.args(specs)).succeeds();
    };
    let pins = held(&sandbox).into_iter().map(|label| label.replace(' ', "=="));
    let (stand_in, rest): (Vec<_>, Vec<_>) = pins.partition(|pin| pin == "flask==99");
    install("alone", &stand_in);
    install("site", &rest);
    let code = "import flask; print(flask.Flask('shop').test_client().get('/').status_code)";
    let run = Run::of(sandbox.command("python3").args(["-S", "-c", code]).env("PYTHONPATH", "site"));
    assert_eq!(run.succeeds().stdout, "404\n");
}

/// Makes `dist/NAME-VERSION.crate` with `cargo package`.
fn package(sandbox: &Sandbox, name: &str, version: &str, more: &str, code: &str) -> String {
    sandbox.write(
        "app/Cargo.toml",
        format!("[package]\nname = '{name}'\nversion = '{version}'\nedition = '2021'\n{more}"),
    );
    sandbox.write("app/src/lib.rs", code);
    cargo(sandbox, &["package", "--no-verify", "--exclude-lockfile"]).succeeds();

    let file = format!("{name}-{version}.crate");
    sandbox.write(Path::new("dist").join(&file), sandbox.read(Path::new("app/target/package").join(&file)));
    fs::remove_dir_all(sandbox.path("app")).unwrap();
    format!("dist/{file}")
}

#[test]
#[ignore = "needs cargo, and `cargo fetch`"]
fn cargo_builds_what_prune_keeps_and_never_turns_to_crates_io() {
    let sandbox = Sandbox::new();
    let ours = serve(&sandbox);
    let crates_io = Server::start(sandbox.path("nothing"));
    configure(&sandbox, &ours, &crates_io);
    for version in ["0.9.0", "1.0.0", "2.0.0"] {
        package(&sandbox, "keel", version, "", "pub const V: &str = env!(\"CARGO_PKG_VERSION\");");
    }
    let needs = "[dependencies]\nitoa = '1'\n[target.'cfg(unix)'.dependencies]\nkeel = '1'\n";
    package(
        &sandbox,
        "hull",
        "1.0.0",
        needs,
        "pub fn say() { print!(\"{} {}\", keel::V, itoa::Buffer::new().format(7)) }",
    );

    let address = ours.url();
    let files = locked_crates();
    let args: Vec<_> = files.iter().map(String::as_str).chain(["dist", "--base-url", &address]).collect();
    publish(&sandbox, &args).succeeds();

    // Our lock file has only the features that this project uses, so some crates leave others to crates.io.
    let reliant = labels(&jib(&sandbox, &["check", "--self-contained", "--json"]));
    assert!(!reliant.contains(&"hull 1.0.0".to_owned()), "{reliant:?}");
    let gone = prune_and_collect(&sandbox);
    assert!(gone.contains(&"keel 0.9.0".to_owned()), "{gone:?}");
    assert_eq!(labels(&jib(&sandbox, &["check", "--self-contained", "--json"])).len(), {
        reliant.iter().filter(|label| !gone.contains(label)).count()
    });

    program(&sandbox, "hull = { version = '1', registry = 'jib' }", "fn main() { hull::say() }");
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "1.0.0 7");

    // Without its default features, every crate that is left resolves and downloads.
    let dependency = |(place, label): (usize, &String)| {
        let (name, version) = label.split_once(' ').unwrap();
        format!(
            "p{place} = {{ package = '{name}', version = '={version}', default-features = false, registry = 'jib' }}\n"
        )
    };
    program(&sandbox, &held(&sandbox).iter().enumerate().map(dependency).collect::<String>(), "fn main() {}");
    cargo(&sandbox, &["fetch"]).succeeds();
    assert!(crates_io.take_log().is_empty());
}
