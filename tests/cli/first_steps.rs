//! The slips that a new user makes, and what `jib` then says or does.

use crate::{
    support::Sandbox,
    workspace::{app, changes_nothing, jib, package, publish, text},
};

/// An archive `repo` with two versions of `lib`.
fn archive() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "lib", "1", "Build: 'true'");
    publish(&sandbox, "lib", "2", "Build: 'true'");
    sandbox
}

#[test]
fn publish_invites_clients_only_when_the_address_is_new() {
    let sandbox = Sandbox::new();
    app(&sandbox, "");
    let invites = |more: &str| {
        let said = jib(&sandbox, &format!("publish app --repo repo{more}")).succeeds().stdout;
        assert!(said.contains("\nfingerprint: sha256:"), "{said}");
        said.contains("jib remote add")
    };
    let url = " --base-url https://pkg.example.org";
    assert_eq!([invites(""), invites(""), invites(url), invites(url)], [true, false, true, false]);
}

#[test]
fn get_takes_a_published_name_where_there_is_no_such_folder() {
    let sandbox = archive();
    jib(&sandbox, "get lib").exits(2).says("no such file or folder\nhint: for a published package, pass `--repo`");
    sandbox.jib(&["get", "lib < 2", "--repo", "repo", "--into", "old"]).succeeds().says("`jib run build old`");
    jib(&sandbox, "run build old").succeeds().says("1 done");
    jib(&sandbox, "remote add main repo").succeeds();
    jib(&sandbox, "get lob").exits(1).says("there is no package lob");
    for spec in ["lib^1", "lib@1"] {
        assert_eq!(jib(&sandbox, &format!("describe {spec} --json")).succeeds().json()[0]["Version"], "1");
    }
    jib(&sandbox, "get lib").succeeds().says("`jib make lib`");
    jib(&sandbox, "make lib").succeeds();
    assert_eq!([text(&sandbox, "old/code"), text(&sandbox, "lib/code")], ["1", "2"]);
}

#[test]
fn a_scoped_npm_name_is_typed_and_shown_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.write("source/package.json", r#"{"name": "@acme/ui", "version": "1.0.0"}"#);
    jib(&sandbox, "publish source --repo repo").succeeds();
    assert!(jib(&sandbox, "describe @acme/ui@1.0.0 --repo repo").succeeds().stdout.starts_with("js-@acme/ui 1.0.0"));
    jib(&sandbox, "get @acme/ui --repo repo").succeeds();
    assert!(sandbox.path("acme_ui/package.json").exists());
}

#[test]
fn a_name_or_an_archive_in_the_wrong_form_gets_the_right_one() {
    let sandbox = archive();
    jib(&sandbox, "remote add main repo").succeeds();
    for (line, hint) in [
        ("info lib", "`jib show lib`"),
        ("pull lib", "`jib:NAME`"),
        ("query lib", "`jib:NAME`"),
        ("install lib@1 --prefix p", "'NAME == 1.2'"),
        ("install lib 1.2 --prefix p", "one argument, in quotes"),
        ("yank lib == 1 --repo repo", "one argument, in quotes"),
        ("log repo", "an archive follows '--repo'"),
        ("search --repo mian", "the remotes are `main`"),
        ("remote add other 127.0.0.1:8000", "starts with `http://`"),
        ("publish src/lib-1 --repo main", "write `./main`"),
        ("run test nowhere", "there is no folder `nowhere`"),
        ("run bild src/lib-1", "the actions here are build"),
    ] {
        jib(&sandbox, line).exits(2).says(hint);
    }
    assert!(!sandbox.path("main").exists());
    jib(&sandbox, "publish src/lib-1 --repo ./main").succeeds();
}

#[test]
fn whatever_is_asked_for_by_name_and_is_not_there_exits_with_1() {
    let sandbox = archive();
    for command in ["search", "show", "resolve", "deps", "get", "describe", "yank", "unyank", "remove"] {
        jib(&sandbox, &format!("{command} nothing --repo repo")).exits(1);
    }
    for command in ["install --repo repo", "upgrade --repo repo", "uninstall", "list", "which", "env", "why"] {
        jib(&sandbox, &format!("{command} nothing --prefix p")).exits(1);
    }
    jib(&sandbox, "remote remove nothing").exits(1);
    jib(&Sandbox::new(), "key show").exits(1);
}

#[test]
fn pack_and_info_start_from_the_current_folder() {
    let sandbox = Sandbox::new();
    package(&sandbox, ".", "here", "1", "");
    assert_eq!(jib(&sandbox, "info --json").succeeds().json()[0]["Name"], "here");
    assert_eq!(jib(&sandbox, "pack").succeeds().stdout, "here-1-local.jib\n");
}

#[test]
fn publish_refuses_the_locations_and_patterns_that_pack_refuses() {
    let sandbox = archive();
    for (more, fault) in [("Locations: {x: 'git+zz://a'}", "Locations: x"), ("Workspace: {Files: ['[a']}", "Files")] {
        app(&sandbox, more);
        jib(&sandbox, "pack app").exits(2).says(fault);
        jib(&sandbox, "publish app --repo repo").exits(2).says(fault).says("1 package was refused");
    }
}

#[test]
fn get_and_lock_do_not_replace_each_others_file() {
    let sandbox = archive();
    app(&sandbox, "");
    jib(&sandbox, "resolve lib --repo repo --lock app/jib.lock").succeeds();
    changes_nothing(&sandbox, "get app").exits(2).says("was written by `--lock`");
    jib(&sandbox, "get app --refresh").succeeds();
    changes_nothing(&sandbox, "install lib --repo repo --prefix p --lock app/jib.lock")
        .exits(2)
        .says("`jib get` keeps");
    assert!(!sandbox.path("p/packages").exists());
}

#[test]
fn the_first_command_in_a_prefix_comes_with_the_way_to_it() {
    let sandbox = Sandbox::new();
    for name in ["one", "two"] {
        package(&sandbox, name, name, "1", "");
        sandbox.write(format!("{name}/bin/{name}"), "#!/bin/sh\n");
    }
    jib(&sandbox, "install ./one --prefix p").succeeds().says("eval \"$(jib env --prefix p)\"");
    assert_eq!(jib(&sandbox, "install ./two --prefix p").succeeds().stderr, "");
}

#[test]
fn every_reader_takes_the_name_of_a_remote() {
    let sandbox = archive();
    jib(&sandbox, "remote add main repo").succeeds();
    for command in ["search", "show lib", "resolve lib", "check", "log", "verify", "config", "key show"] {
        jib(&sandbox, &format!("{command} --repo main")).succeeds();
    }
}

#[test]
fn install_says_that_a_version_is_yanked_or_is_not_the_active_one() {
    let sandbox = Sandbox::new();
    for version in ["1", "2"] {
        sandbox.write(format!("src/tool-{version}/bin/tool"), "#!/bin/sh\n");
        publish(&sandbox, "tool", version, "");
    }
    jib(&sandbox, "yank tool==1 --reason slow --repo repo").succeeds();
    let newest = jib(&sandbox, "install tool --repo repo --prefix p").succeeds().stderr;
    assert!(!newest.contains("yanked") && !newest.contains("--pin"), "{newest}");
    let oldest = jib(&sandbox, "install tool==1 --repo repo --prefix p").succeeds();
    oldest.says("warning: tool 1 is yanked: slow").says("`jib alternatives --pin 'tool == 1'`");
}

#[test]
fn a_file_that_needs_nothing_installs_while_a_remote_is_gone() {
    let sandbox = archive();
    jib(&sandbox, "remote add main repo").succeeds();
    std::fs::rename(sandbox.path("repo"), sandbox.path("gone")).unwrap();
    jib(&sandbox, "install ./src/lib-1 --prefix p").succeeds();
    app(&sandbox, "Depends: [lib >= 2]");
    jib(&sandbox, "install ./app --prefix p").exits(2).says("no signed archive");
}

#[test]
fn a_broken_file_of_kinds_stops_only_what_needs_a_kind() {
    let sandbox = archive();
    app(&sandbox, "");
    sandbox.write("home/kinds", "nonsense");
    jib(&sandbox, "install lib --repo repo --prefix p").succeeds();
    jib(&sandbox, "uninstall lib --prefix p").succeeds();
    jib(&sandbox, "install ./app --prefix p").exits(2).says("home/kinds");
}

#[test]
fn a_binary_package_has_the_values_that_it_was_built_with() {
    let sandbox = Sandbox::new();
    app(&sandbox, "Config: {tls: false}\nBuild: echo $JIB_CONFIG_TLS > \"$JIB_OUT/tls\"");
    jib(&sandbox, "pack app --binary --set config.app.ssl=true").exits(2).says("no such variable");
    jib(&sandbox, "pack app --binary --set config.app.tls=maybe").exits(2).says("is not of type bool");
    jib(&sandbox, "pack app --set config.app.tls=true").exits(2).says("--binary");
    jib(&sandbox, "pack app --binary --set config.app.tls=true --out dist").succeeds();
    jib(&sandbox, "publish app dist --repo repo").succeeds();
    for (value, is_binary) in [("true", true), ("false", false)] {
        let line = format!("install app --repo repo --prefix {value} --set config.app.tls={value} --json");
        let record = jib(&sandbox, &line).succeeds().json().remove(0);
        assert_eq!(record["Platform"].is_string(), is_binary);
        let folder = format!("{value}/packages/{}", record["Package"].as_str().unwrap());
        assert_eq!(text(&sandbox, &format!("{folder}/tls")).trim(), value);
    }
}
