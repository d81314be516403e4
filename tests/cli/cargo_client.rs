//! The real cargo builds from an archive on a static server. A second such server stands for crates.io.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use fastrand::Rng;
use jibyard_ecosystems::{Ecosystem, cargo::Cargo};

use crate::{
    cargo::{crate_file, release},
    publish::{index, publish, verify},
    retention::jib,
    support::{
        Run, Sandbox,
        server::{Response, Server},
    },
};

/// Sets the registry `jib` to one server, and replaces crates.io by another.
pub(crate) fn configure(sandbox: &Sandbox, jib: &Server, crates_io: &Server) {
    let index = |server: &Server| format!("'sparse+{}/cargo/'", server.url());
    let config = format!(
        "registries.jib.index = {}\nregistries.stand-in.index = {}\nsource.crates-io.replace-with = 'stand-in'\n",
        index(jib),
        index(crates_io)
    );
    sandbox.write("user/.cargo/config.toml", config);
}

pub(crate) fn cargo(sandbox: &Sandbox, args: &[&str]) -> Run {
    let mut command = sandbox.command(env!("CARGO"));
    command.env("RUSTC", Path::new(env!("CARGO")).with_file_name("rustc"));
    Run::of(command.current_dir(sandbox.path("app")).args(args))
}

pub(crate) fn program(sandbox: &Sandbox, dependencies: &str, code: &str) {
    sandbox
        .write("app/Cargo.toml", format!("[package]\nname = 'app'\nedition = '2021'\n[dependencies]\n{dependencies}"));
    sandbox.write("app/src/main.rs", code);
}

#[test]
#[ignore = "needs cargo"]
fn cargo_builds_from_the_archive_and_crates_io_and_honours_a_yank() {
    let sandbox = Sandbox::new();
    let [ours, theirs] = ["public", "theirs"].map(|folder| Server::start(sandbox.path(folder)));
    let far = crate_file(&sandbox, "far", "1.0.0", "", "pub const V: &str = \"far\";");
    sandbox.jib(&["publish", &far, "--repo", "theirs", "--base-url", &theirs.url()]).succeeds();
    fs::remove_file(sandbox.path(far)).unwrap();
    for version in ["1.0.0", "1.1.0+meta"] {
        crate_file(&sandbox, "the_word", version, "", "pub const V: &str = env!(\"CARGO_PKG_VERSION\");");
    }
    let more = "[features]\nspeak = ['dep:word']\n\
        [dependencies]\nword = { version = '1', package = 'the_word', optional = true }\n\
        [target.'cfg(unix)'.dependencies]\nfar = '1'\n";
    crate_file(&sandbox, "say", "1.0.0", more, "pub fn say() { println!(\"{} {}\", word::V, far::V) }");
    publish(&sandbox, &["dist", "--base-url", &ours.url()]).succeeds();
    configure(&sandbox, &ours, &theirs);
    program(&sandbox, "", "fn main() { say::say() }");
    cargo(&sandbox, &["add", "--registry", "jib", "say", "--features", "speak"]).succeeds();
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "1.1.0+meta far\n");

    jib(&sandbox, &["yank", "rs-the-word == 1.1.0"]).succeeds();
    assert_eq!(cargo(&sandbox, &["run", "--locked"]).succeeds().stdout, "1.1.0+meta far\n");
    // Its cache of the index must not decide.
    fs::remove_dir_all(sandbox.path("user/.cargo/registry/index")).unwrap();
    fs::remove_file(sandbox.path("app/Cargo.lock")).unwrap();
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "1.0.0 far\n");
}

#[test]
#[ignore = "needs cargo"]
fn cargo_shows_its_token_to_an_archive_that_requires_one() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("public"));
    server.intercept(|request| (request.header("authorization") != Some("Bearer t")).then(|| Response::new(401, "")));
    publish(&sandbox, &[&crate_file(&sandbox, "say", "1.0.0", "", ""), "--base-url", &server.url()]).succeeds();
    configure(&sandbox, &server, &Server::start(sandbox.path("none")));
    sandbox.write("app/.cargo/config.toml", "registry.global-credential-providers = ['cargo:token']\n");
    sandbox.write("user/.cargo/credentials.toml", "registries.jib.token = 'Bearer t'\n");
    program(&sandbox, "say = { version = '1', registry = 'jib' }", "fn main() {}");
    cargo(&sandbox, &["fetch"]).exits(101).says("401");
    jib(&sandbox, &["config", "auth-required=true"]).succeeds();
    // Cargo keeps `config.json`.
    fs::remove_dir_all(sandbox.path("user/.cargo/registry")).unwrap();
    cargo(&sandbox, &["fetch"]).succeeds();
}

/// The file, in cargo's cache, of each crate that this project takes from a registry.
pub(crate) fn locked_crates() -> Vec<String> {
    let home = env::var_os("CARGO_HOME").map_or_else(|| env::home_dir().unwrap().join(".cargo"), PathBuf::from);
    let caches: Vec<_> =
        fs::read_dir(home.join("registry/cache")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let find = |block: &str| {
        let values: Vec<_> = block.split('"').collect();
        let name = format!("{}-{}.crate", values[1], values[3]);
        let file = caches.iter().map(|cache| cache.join(&name)).find(|file| file.exists());
        file.unwrap_or_else(|| panic!("no {name}: run `cargo fetch`")).to_str().unwrap().to_owned()
    };
    include_str!("../../Cargo.lock")
        .split("[[package]]")
        .filter(|block| block.contains("checksum ="))
        .map(find)
        .collect()
}

#[test]
#[ignore = "needs cargo, and `cargo fetch`"]
fn serde_builds_from_an_archive_of_this_project_s_dependencies() {
    let (sandbox, files) = (Sandbox::new(), locked_crates());
    let [ours, empty] = ["public", "nothing"].map(|folder| Server::start(sandbox.path(folder)));
    let address = ours.url();
    let args: Vec<_> = files.iter().map(String::as_str).chain(["--base-url", &address]).collect();
    publish(&sandbox, &args).succeeds();
    assert_eq!(index(&sandbox, "index").len(), files.len());
    verify(&sandbox);

    let code = "#[derive(serde::Deserialize, Debug)] enum Sail { Jib }\n\
        use serde::{Deserialize, de::value::{Error, StrDeserializer}};\n\
        fn main() { println!(\"{:?}\", Sail::deserialize(StrDeserializer::<Error>::new(\"Jib\"))) }";
    configure(&sandbox, &ours, &empty);
    program(&sandbox, "serde = { version = '1', features = ['derive'], registry = 'jib' }", code);
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "Ok(Jib)\n");
    assert!(empty.take_log().is_empty());

    configure(&sandbox, &empty, &ours);
    program(&sandbox, "serde = { version = '1', features = ['derive'] }", code);
    fs::remove_file(sandbox.path("app/Cargo.lock")).unwrap();
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "Ok(Jib)\n");
}

#[test]
#[ignore = "needs cargo"]
fn what_publish_prints_for_cargo_is_enough_to_build() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("public"));
    crate_file(&sandbox, "word", "1.0.0", "", "pub const V: u8 = 7;");
    let said = publish(&sandbox, &["dist", "--base-url", &server.url()]).succeeds().stdout;
    let line = |start: &str| said.lines().map(str::trim).find(|line| line.starts_with(start)).unwrap();
    program(&sandbox, "", "fn main() { print!(\"{}\", word::V) }");
    let tools = Path::new(env!("CARGO")).parent().unwrap().display();
    sandbox.shell(&format!("cd app; PATH='{tools}':$PATH; {}", line("cargo add"))).succeeds();
    sandbox.write("app/.cargo/config.toml", line("registries."));
    assert_eq!(cargo(&sandbox, &["run"]).succeeds().stdout, "7");
    let page = String::from_utf8(sandbox.read("public/site/package/rs-word.html")).unwrap();
    assert!(page.contains("config.toml"), "{page}");
    assert!(page.contains(">word-1.0.0.crate<"), "{page}");
}

/// Dependencies on `x`, `y` and `z`, and features that turn them on in every way, some of them invalid.
fn random_features(rng: &mut Rng) -> String {
    let items = ["one", "two", "x", "y", "dep:x", "dep:y", "x/f", "y?/f", "z/f", "x/f", "y?/f", "z"];
    let mut manifest = String::from("[features]\n");
    for feature in ["default", "one", "two"] {
        let mut list: Vec<_> = (0..rng.usize(..3)).map(|_| rng.choice(items).unwrap()).collect();
        list.retain(|item| *item != feature && (*item, feature) != ("one", "two"));
        manifest += &format!("{feature} = {list:?}\n");
    }
    manifest
        + "[dependencies]\nx = { version = '1', optional = true }\nz = '1'\n\
           [target.'cfg(windows)'.build-dependencies]\ny = { version = '1', optional = true }\n"
}

#[test]
#[ignore = "needs cargo"]
fn features_are_refused_and_followed_as_cargo_does() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("public"));
    configure(&sandbox, &server, &server);
    for name in ["x", "y", "z"] {
        crate_file(&sandbox, name, "1.0.0", "[features]\nf = []\n", "");
    }

    let mut rng = Rng::with_seed(1);
    let mut valid = Vec::new();
    program(&sandbox, "", "");
    for index in 0..60 {
        let name = format!("case{index}");
        let more = random_features(&mut rng);
        let file = crate_file(&sandbox, &name, "1.0.0", &more, "");
        let manifest = format!("../{name}-1.0.0/Cargo.toml");
        if cargo(&sandbox, &["metadata", "--no-deps", "--manifest-path", &manifest]).stdout.is_empty() {
            sandbox.jib(&["info", &file]).exits(2).says("the feature");
            fs::remove_file(sandbox.path(file)).unwrap();
        } else {
            valid.push((name, more));
        }
    }
    assert!((15..56).contains(&valid.len()), "{}", valid.len());
    publish(&sandbox, &["dist", "--base-url", &server.url()]).succeeds();

    for (name, more) in valid {
        let asked: Vec<_> = ["default", "one", "two"].into_iter().filter(|_| rng.bool()).map(String::from).collect();
        program(&sandbox, &format!("{name} = {{ version = '1', default-features = false, features = {asked:?} }}"), "");
        cargo(&sandbox, &["generate-lockfile"]).succeeds();
        let lock = String::from_utf8(sandbox.read("app/Cargo.lock")).unwrap();

        let needs = Cargo.required_needs(&release("1.0.0", &more), "", Some(&asked)).unwrap();
        for leaf in ["x", "y", "z"] {
            let is_locked = lock.contains(&format!("name = \"{leaf}\""));
            assert_eq!(needs.iter().any(|need| need.name == leaf), is_locked, "{leaf} with {asked:?} of\n{more}");
        }
    }
}
