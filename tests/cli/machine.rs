//! The policy, probes, binary packages, `jib which` and `jib env`.

use crate::support::{Run, Sandbox};

/// Makes a package in `sources/` with these files, each of which holds the package's folder name.
fn source(sandbox: &Sandbox, folder: &str, meta: &str, files: &[&str]) {
    sandbox.write(format!("sources/{folder}/_jib/META.info"), meta);
    files.iter().for_each(|file| sandbox.write(format!("sources/{folder}/{file}"), folder));
}

fn publish(sandbox: &Sandbox) {
    sandbox.jib(&["publish", "sources", "--repo", "repo"]).succeeds();
}

fn install(sandbox: &Sandbox, spec: &str, prefix: &str) -> Run {
    sandbox.jib(&["install", spec, "--repo", "repo", "--prefix", prefix])
}

fn packages(run: Run) -> Vec<String> {
    run.succeeds().json().iter().map(|record| record["Package"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn plans_follow_the_policy_and_the_probes() {
    let sandbox = Sandbox::new();
    source(&sandbox, "app", "Name: app\nVersion: 1\nDepends: [a | b, bin-sh]", &["x"]);
    source(&sandbox, "needy", "Name: needy\nVersion: 1\nDepends: bin-no-such-program", &["x"]);
    for (name, version) in [("a", 1), ("a", 2), ("b", 1)] {
        source(&sandbox, &format!("{name}{version}"), &format!("Name: {name}\nVersion: {version}"), &["x"]);
    }
    publish(&sandbox);
    let resolve = |name| sandbox.jib(&["resolve", name, "--repo", "repo", "--prefix", "p", "--json"]);
    assert_eq!(packages(resolve("app")), ["a-2-local", "app-1-local"]);
    resolve("needy").exits(1).says("bin-no-such-program");

    sandbox.write("p/etc/jib/policy.yaml", "forbid: a > 1");
    assert_eq!(packages(resolve("app"))[0], "a-1-local");
    resolve("a >= 2").exits(1).says("policy.yaml:1: forbid a > 1");
    sandbox.write("home/policy.yaml", "prefer: b\nallow: a");
    assert_eq!(packages(resolve("app"))[0], "b-1-local");
    assert_eq!(packages(resolve("a")), ["a-2-local"]);
    sandbox.write("home/policy.yaml", "pin:\n- a == 1\n- a == 2");
    resolve("app").exits(2).says("policy.yaml:2").says("policy.yaml:3");
}

#[test]
fn a_binary_package_is_preferred_on_its_platform_and_not_built_again() {
    let sandbox = Sandbox::new();
    source(&sandbox, "tool", "Name: tool\nVersion: 1", &["lib/data"]);
    let build = r#"cp "$JIB_DEP_TOOL/lib/data" "$JIB_OUT/made.o""#;
    source(&sandbox, "app", &format!("Name: app\nVersion: 1\nBuild-Depends: tool\nBuild: {build}"), &["x"]);
    publish(&sandbox);
    let pack = || sandbox.jib(&["pack", "sources/app", "--binary", "--prefix", "builder", "--out", "sources"]);
    pack().exits(1).says("tool");
    install(&sandbox, "tool", "builder").succeeds();
    pack().succeeds();
    publish(&sandbox);

    sandbox.jib(&["install", "app", "--repo", "repo", "--prefix", "p", "--no-scripts"]).succeeds();
    let platform = format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS);
    assert_eq!(packages(sandbox.jib(&["list", "--prefix", "p", "--json"])), [format!("app-1-local.{platform}")]);
    assert_eq!(sandbox.shell("cat $(find p -name made.o)").succeeds().stdout, "tool");
    let elsewhere =
        Run::of(sandbox.jib_command(&["resolve", "app", "--repo", "repo", "--json"]).env("JIB_PLATFORM", "z"));
    assert_eq!(packages(elsewhere), ["tool-1-local", "app-1-local"]);
}

#[test]
fn a_build_that_records_its_final_folder_cannot_be_packed() {
    let sandbox = Sandbox::new();
    source(&sandbox, "a", "Name: a\nVersion: 1\nBuild: echo $JIB_FINAL > $JIB_OUT/config", &["x"]);
    sandbox.jib(&["pack", "sources/a", "--binary"]).exits(2).says("JIB_FINAL into `config`");
}

#[test]
fn a_build_is_not_given_our_secrets() {
    let sandbox = Sandbox::new();
    source(&sandbox, "a", "Name: a\nVersion: 1\nBuild: echo \"<$JIB_PASSPHRASE$MINE>\"; false", &["x"]);
    let mut pack = sandbox.jib_command(&["pack", "sources/a", "--binary"]);
    Run::of(pack.env("JIB_PASSPHRASE", "secret").env("MINE", "kept")).exits(2).says("\n  <kept>");
}

#[test]
fn which_and_env_choose_among_packages_and_prefixes() {
    let sandbox = Sandbox::new();
    let perl = |name: &str, version: u8| format!("Prefix: p5\nName: {name}\nVersion: {version}\nContains: Listed");
    source(&sandbox, "foo", &perl("Foo", 1), &["lib/Foo.pm", "lib/Foo/Bar.pm"]);
    source(&sandbox, "bar1", &perl("Foo-Bar", 1), &["lib/Foo/Bar.pm"]);
    source(&sandbox, "bar2", &perl("Foo-Bar", 2), &["lib/Foo/Bar.pm"]);
    publish(&sandbox);
    let low = "it's $low";
    for (spec, prefix) in [("p5-Foo", low), ("p5-Foo-Bar", low), ("p5-Foo-Bar == 1", "top")] {
        install(&sandbox, spec, prefix).succeeds();
    }
    let which = |args: &[&str]| sandbox.jib(&[&["which", "--json"], args, &["--prefix", low]].concat());
    assert_eq!(packages(which(&["Foo::Bar"])), ["p5-Foo-Bar-2-local"]);
    assert_eq!(packages(which(&["Foo::Bar", "--from", "Foo"])), ["p5-Foo-1-local"]);
    assert_eq!(packages(which(&["Foo::Bar", "--prefix", "top"])), ["p5-Foo-Bar-1-local"]);
    which(&["Foo", "--from", "p5-Foo-Bar"]).exits(1);
    which(&["Listed"]).exits(2).says("p5-Foo 1").says("p5-Foo-Bar 2");

    let loaded = |args: &[&str]| {
        sandbox.write("env.sh", sandbox.jib(&[&["env"], args, &["--prefix", low]].concat()).succeeds().stdout);
        sandbox.shell(r#". ./env.sh; cat "${PERL5LIB%%:*}/Foo/Bar.pm""#).succeeds().stdout
    };
    assert_eq!([loaded(&[]), loaded(&["--prefix", "top"]), loaded(&["p5-Foo"])], ["bar2", "bar1", "foo"]);
    sandbox.write("home/policy.yaml", "prefer: p5-Foo");
    assert_eq!(packages(which(&["Listed"])), ["p5-Foo-1-local"]);
}
