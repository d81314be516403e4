//! Conditional dependencies and configuration, from META.info to the build.

use std::os::unix::fs::PermissionsExt;

use serde_json::json;

use crate::support::{Run, Sandbox};

const NET: &str = r#"
Config: {tls: false, buffer: 1024}
Depends:
  - crypto:
    when: $config.net.tls
Build: echo "$JIB_CONFIG_TLS $JIB_CONFIG_BUFFER ${JIB_TARGET-}" > "$JIB_OUT/built"
"#;
const SECURE: &str = "Depends:\n  - net:\n    require: tls\n";
const WINDOWS: &str = "--target x86_64-w64-mingw32";

/// An archive of packages, each `name` or `name version` with the rest of its META.info.
fn archive(packages: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, packages);
    sandbox
}

fn publish(sandbox: &Sandbox, packages: &[(&str, &str)]) {
    let folders = packages.iter().map(|(label, more)| {
        let (name, version) = label.split_once(' ').unwrap_or((label, "1"));
        sandbox.package(&format!("src/{name}{version}"), &format!("Name: {name}\nVersion: {version}\n{more}"));
        format!("src/{name}{version}")
    });
    jib(sandbox, &format!("publish {}", folders.collect::<Vec<_>>().join(" "))).succeeds();
}

fn jib(sandbox: &Sandbox, words: &str) -> Run {
    sandbox.jib(&words.split(' ').chain(["--repo", "public"]).collect::<Vec<_>>())
}

fn plan(sandbox: &Sandbox, words: &str) -> String {
    let records = jib(sandbox, &format!("resolve {words} --json")).succeeds().json();
    let mut labels: Vec<_> = records.iter().map(|it| it["Package"].as_str().unwrap().replace("-local", "")).collect();
    labels.sort();
    labels.join(" ")
}

fn built(sandbox: &Sandbox, prefix: &str, version: u32) -> String {
    let folders = std::fs::read_dir(sandbox.path(prefix)).unwrap().flatten();
    let mut files = folders.map(|folder| folder.path().join(format!("net-{version}-local/built")));
    std::fs::read_to_string(files.find(|file| file.exists()).unwrap()).unwrap().trim().to_owned()
}

#[test]
fn a_dependency_counts_only_on_its_target() {
    let app = "Depends:\n  shim:\n    version: 1\n    when: $cxx.target.class == 'windows'\n  base:\n";
    let sandbox = archive(&[("app", app), ("shim", ""), ("base", "")]);
    assert_eq!(plan(&sandbox, "app"), "app-1 base-1");
    assert_eq!(plan(&sandbox, &format!("app {WINDOWS}")), "app-1 base-1 shim-1");
    for words in ["show app".to_owned(), format!("deps app {WINDOWS}")] {
        let shown = jib(&sandbox, &words).succeeds().stdout;
        assert!(shown.contains("when $cxx.target.class == 'windows')"), "{shown}");
    }
}

#[test]
fn a_requirement_reaches_the_dependencys_conditions_its_build_and_the_lock() {
    let sandbox = archive(&[("net", NET), ("crypto", ""), ("app", SECURE)]);
    assert_eq!(plan(&sandbox, "net"), "net-1");
    assert_eq!(plan(&sandbox, "app"), "app-1 crypto-1 net-1");
    let table = jib(&sandbox, &format!("resolve app --set config.net.buffer=7 {WINDOWS} --lock jib.lock")).succeeds();
    assert!(table.stdout.contains("buffer=7 tls=true"), "{}", table.stdout);
    let repeated = jib(&sandbox, "resolve --locked --json").succeeds().json();
    assert_eq!(repeated[1]["Configuration"], json!({"config.net.buffer": "7", "config.net.tls": "true"}));
    jib(&sandbox, "resolve --locked --set config.net.buffer=8").exits(1).says("locked with `config.net.buffer=7`");
    jib(&sandbox, "install --locked --prefix p").succeeds();
    assert_eq!(built(&sandbox, "p", 1), "true 7 x86_64-w64-mingw32");
    jib(&sandbox, "resolve app --prefix p").succeeds().says("nothing is missing");

    publish(&sandbox, &[("net 2", NET)]);
    jib(&sandbox, "upgrade --prefix p").succeeds();
    assert_eq!(built(&sandbox, "p", 2), "true 7 x86_64-w64-mingw32");
}

#[test]
fn an_installed_package_keeps_its_configuration() {
    let sandbox = archive(&[("net", NET), ("crypto", ""), ("app", SECURE)]);
    jib(&sandbox, "install net crypto --prefix p").succeeds();
    for words in ["install app --prefix p", "install net --set config.net.tls=true --prefix p"] {
        jib(&sandbox, words).exits(1).says("net 1 is installed").says("config.net.tls").says("jib uninstall net");
    }
    sandbox.jib(&["uninstall", "crypto", "--prefix", "p"]).succeeds();
}

fn wants_buffer(prefer: &str, accept: &str) -> String {
    format!(
        "Depends:\n  - net:\n    prefer: \"config.net.buffer = {prefer}\"\n    accept: $config.net.buffer {accept}\n"
    )
}

#[test]
fn dependents_agree_or_are_named() {
    let at_least = |size| {
        wants_buffer(&format!("($config.net.buffer < {size} ? {size} : $config.net.buffer)"), &format!(">= {size}"))
    };
    let exact = wants_buffer("2000", "== 2000");
    let sandbox = archive(&[("net", NET), ("small", &at_least(4096)), ("large", &at_least(8192)), ("exact", &exact)]);
    let agreed = jib(&sandbox, "resolve small large --json").succeeds().json();
    assert_eq!(agreed[0]["Configuration"]["config.net.buffer"], "8192");
    jib(&sandbox, "resolve exact large").exits(1).says("exact").says("large").says("config.net.buffer");
    jib(&sandbox, "resolve large --set config.net.buffer=1").exits(1).says("large").says("config.net.buffer");
}

#[test]
fn the_alternative_taken_is_reflected_to_later_clauses() {
    let app = r#"
Config: {db: none}
Depends:
  - - {net: , require: tls, reflect: "config.app.db = 'net'"}
    - {files: , reflect: {config.app.db: files}}
  - zip:
    when: $config.app.db == 'files'
"#;
    let sandbox = archive(&[("app", app), ("net", NET), ("files", ""), ("zip", "")]);
    let with_files = "app-1 files-1 zip-1";
    assert_eq!(plan(&sandbox, "app"), with_files, "TLS needs a package that is missing");
    publish(&sandbox, &[("crypto", "")]);
    assert_eq!(plan(&sandbox, "app"), "app-1 crypto-1 net-1");
    assert_eq!(plan(&sandbox, "app ?files"), with_files);
    assert_eq!(plan(&sandbox, "app --set config.net.tls=false"), with_files);
}

#[test]
fn a_refusal_tries_another_version() {
    let sandbox = archive(&[("net 1", NET), ("net 2", "Config: {buffer: 1}"), ("crypto", ""), ("app", SECURE)]);
    assert_eq!(plan(&sandbox, "app"), "app-1 crypto-1 net-1");
}

#[test]
fn what_cannot_be_evaluated_fails_only_a_plan_that_needs_it() {
    let odd = "Depends:\n  - gone:\n    when: $mystery\n";
    let sandbox = archive(&[("odd", odd), ("base", ""), ("app", "Depends: [base | odd]")]);
    assert_eq!(plan(&sandbox, "app"), "app-1 base-1");
    jib(&sandbox, "resolve odd").exits(2).says("odd 1").says("--set mystery=");
    assert_eq!(plan(&sandbox, "odd --set mystery=false"), "odd-1");
    jib(&sandbox, "resolve base --set mistery=false").succeeds().says("no package of the plan uses `mistery`");
    jib(&sandbox, "check").succeeds();
    jib(&sandbox, "check --set mystery=true").exits(1).says("1 of 3");
}

#[test]
fn check_follows_requirements() {
    let sandbox = archive(&[("net", NET), ("app", SECURE), ("suite", "Depends: app")]);
    let broken = jib(&sandbox, "check --json").exits(1).json();
    assert_eq!(broken.iter().map(|it| it["Name"].as_str().unwrap()).collect::<Vec<_>>(), ["app", "suite"]);
}

#[test]
fn tools_and_stubs_come_from_the_system() {
    let sandbox = archive(&[
        ("app", "Build-Depends: [build2 >= 99.1.0]"),
        ("sys 0", "Stub: true"),
        ("user", "Depends: sys >= 2"),
    ]);
    jib(&sandbox, "check").succeeds();
    jib(&sandbox, "resolve app").succeeds().says("which this system does not have");
    jib(&sandbox, "install app --prefix p").exits(1).says("is built with build2 >= 99.1.0");
    sandbox.write("bin/b", "#!/bin/sh\necho build2 99.2.0\necho libbutl 1\n");
    std::fs::set_permissions(sandbox.path("bin/b"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut install = sandbox.jib_command(&["install", "app", "--prefix", "p", "--repo", "public"]);
    Run::of(install.env("PATH", sandbox.path("bin"))).succeeds();

    jib(&sandbox, "resolve user").exits(1).says("sys is a stub");
    sandbox.write("p/etc/jib/policy.yaml", "provided: {sys: 2}");
    assert_eq!(plan(&sandbox, "user --prefix p"), "user-1");
}

#[test]
fn a_syntax_error_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.package("bad", "Name: bad\nVersion: 1\nDepends:\n  - a:\n    when: $x == (\n");
    sandbox.jib(&["pack", "bad"]).exits(2).says(":5: Depends: when:");
}

#[test]
fn bad_clauses_are_refused_with_their_line() {
    let sandbox = Sandbox::new();
    for (more, said) in [
        ("Depends:\n  - a:\n    prefer: config.a.x = 1\n", ":5: Depends: `prefer` needs `accept`"),
        ("Suggests:\n  - a:\n    when: $x\n", ":4: Suggests: only `Depends`"),
        ("Config:\n  x: {type: bool, default: 3}\n", ":4: Config: x: the default `3`"),
    ] {
        sandbox.package("bad", &format!("Name: bad\nVersion: 1\n{more}"));
        sandbox.jib(&["pack", "bad"]).exits(2).says(said);
    }
}

#[test]
fn a_question_mark_picks_an_alternative_without_asking_for_it() {
    let sandbox = archive(&[("app", "Depends: [one | two]"), ("one", ""), ("two 1", ""), ("two 2", "")]);
    assert_eq!(plan(&sandbox, "app"), "app-1 one-1");
    assert_eq!(plan(&sandbox, "app ?two<2 --lock jib.lock"), "app-1 two-1");
    assert_eq!(plan(&sandbox, "--locked"), "app-1 two-1");
    assert_eq!(plan(&sandbox, "one ?two"), "one-1");
}

#[test]
fn show_puts_clauses_beside_their_dependency() {
    let shown = jib(&archive(&[("app", SECURE)]), "show app").succeeds().stdout;
    assert!(shown.contains("net  (require config.net.tls = true)"), "{shown}");
}

/// Runs `words` where both package managers have `libclay-dev` and `libclay-devel` 1:2.5+ds-1, and nothing else.
fn with_clay(sandbox: &Sandbox, words: &str) -> Run {
    for program in ["bin/dpkg-query", "bin/rpm"] {
        let script = "#!/bin/sh\nfor name; do :; done\ncase $name in\n\
                      libclay-dev | libclay-devel) echo 'installed 1:2.5+ds-1' ;;\n*) exit 1 ;;\nesac\n";
        sandbox.write(program, script);
        std::fs::set_permissions(sandbox.path(program), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let words: Vec<_> = words.split(' ').chain(["--repo", "public"]).collect();
    Run::of(sandbox.jib_command(&words).env("PATH", sandbox.path("bin")))
}

fn names(run: Run) -> Vec<String> {
    run.succeeds().json().iter().map(|record| record["Name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_stub_is_met_by_the_system_package_that_it_names() {
    let sandbox = archive(&[
        (
            "clay 0",
            "Stub: true\nDebian-Name: libclay-dev libclay-doc\nDebian-To-Downstream-Version: /1:(.*)\\+ds/\\1.7/",
        ),
        ("mud 0", "Stub: true\nFedora-Name: libclay-devel"),
        ("sand 0", "Stub: true\nDebian-Name: libclay-dev, libsand-dev"),
        ("pot", "Depends: [clay == 2.5.7, mud == 2.5]"),
        ("vase", "Depends: clay >= 3"),
        ("glass", "Depends: sand"),
    ]);
    assert_eq!(names(with_clay(&sandbox, "resolve pot --json --lock jib.lock")), ["pot"]);
    with_clay(&sandbox, "install --locked --prefix p").succeeds();
    with_clay(&sandbox, "upgrade --prefix p").succeeds();
    with_clay(&sandbox, "resolve vase").exits(1).says("the system has clay 2.5.7");
    with_clay(&sandbox, "resolve glass").exits(1).says("`libsand-dev` is not installed");
}

#[test]
fn sys_leaves_a_name_to_the_system_and_is_remembered() {
    let pot = "Depends:\n  - clay: '>= 2'\n    require: red\n  - glaze:\n    when: $config.clay.red";
    let clay = "Config: {red: false}\nDebian-Name: libclay-dev";
    let sandbox = archive(&[("clay 3", clay), ("glaze", ""), ("pot", pot), ("shelf", "Depends: pot")]);
    assert!(names(with_clay(&sandbox, "resolve pot --json")).contains(&"clay".to_owned()));
    for spec in ["?sys:clay", "sys:clay", "?sys:clay/2", "?sys:clay/*"] {
        assert_eq!(names(with_clay(&sandbox, &format!("resolve pot {spec} --json"))), ["glaze", "pot"], "{spec}");
    }
    with_clay(&sandbox, "resolve pot ?sys:clay/1").exits(1).says("but the system has clay 1");
    with_clay(&sandbox, "resolve pot ?sys:glaze").exits(1).says("`?sys:glaze` leaves it to the system");
    with_clay(&sandbox, "resolve pot ?sys:clay/1_").exits(2).says("`?sys:clay/1_`");

    with_clay(&sandbox, "install pot ?sys:clay/2 --prefix p --lock jib.lock").succeeds();
    assert_eq!(names(with_clay(&sandbox, "resolve --locked --json")), ["glaze", "pot"]);
    assert_eq!(names(with_clay(&sandbox, "resolve shelf --prefix p --json")), ["shelf"]);
    with_clay(&sandbox, "upgrade --prefix p").succeeds().says("nothing to upgrade");
    with_clay(&sandbox, "upgrade ?sys:clay --prefix p").succeeds().says("nothing to upgrade");
}
