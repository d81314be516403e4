//! Links from a package to elsewhere in its repository.

use crate::support::Sandbox;

/// `proj/libq` links to a file, to a folder, and to those by way of other links.
fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("proj/packages.manifest", ": 1\nlocation: libq/\n");
    sandbox.write("proj/libq/manifest", ": 1\nname: libq\nversion: 1.0.0\nsummary: q\nlicense: MIT\n");
    sandbox.write("proj/libq/build/bootstrap.build", "project = libq\n");
    sandbox.write("proj/upstream/COPYING", "terms\n");
    sandbox.write("proj/upstream/.gitignore", "*.o\n");
    sandbox.write("proj/upstream/src/deep/q.h", "int q(void);\n");
    sandbox.write("proj/upstream/src/q.o", "");
    let links = "cd proj
        ln -s upstream/COPYING LICENSE
        ln -s ../LICENSE libq/LICENSE
        ln -s ../upstream/src libq/src
        ln -s src/deep libq/include
        ln -s deep/q.h upstream/src/near.h
        ln -s ../COPYING upstream/src/far";
    sandbox.shell(links).succeeds();
    sandbox
}

#[track_caller]
fn assert_whole(sandbox: &Sandbox, copy: &str) {
    for (path, text) in [("LICENSE", "terms\n"), ("src/far", "terms\n"), ("include/q.h", "int q(void);\n")] {
        assert_eq!(sandbox.read(format!("{copy}/{path}")), text.as_bytes(), "{path}");
    }
    for (path, is_link) in [("LICENSE", false), ("src", false), ("src/near.h", true), ("include", true)] {
        assert_eq!(sandbox.path(copy).join(path).is_symlink(), is_link, "{path}");
    }
    assert!(!sandbox.path(copy).join("src/q.o").exists());
}

#[test]
fn a_package_holds_what_its_links_lead_to() {
    let sandbox = project();
    sandbox.jib(&["publish", "proj", "--repo", "repo", "--without", "site"]).succeeds();
    sandbox.jib(&["pull", "repo#libq", "published"]).succeeds();
    assert_whole(&sandbox, "published");
}

#[test]
fn copies_hold_what_links_lead_to() {
    let sandbox = project();
    sandbox.jib(&["pull", "proj#libq", "pulled"]).succeeds();
    assert_whole(&sandbox, "pulled");

    sandbox.jib(&["push", "proj/libq", "pushed.zip"]).succeeds();
    sandbox.jib(&["pull", "pushed.zip", "unzipped"]).succeeds();
    assert_whole(&sandbox, "unzipped");

    sandbox.package("app", "Name: app\nVersion: 1\nLocations: {libq: ../proj/libq}\n");
    sandbox.jib(&["get", "./app"]).succeeds();
    assert_whole(&sandbox, "app/deps/libq");
}

#[test]
fn a_link_that_may_not_be_followed_is_refused_with_its_cause() {
    let cases = [
        ("../../outside", "leaves the package and its repository"),
        ("../escape", "leaves the package and its repository"),
        ("../.git/config", "never packed"),
        ("../absent", "git submodule update"),
        ("../empty", "git submodule update"),
        ("..", "loops"),
        ("../circle", "cannot be followed"),
        ("../ping", "loops"),
        ("../upstream/src/q.o", "an ignore file of the repository names"),
    ];
    let sandbox = project();
    let places = "touch outside && cd proj && mkdir .git empty ping pong && touch .git/config
        ln -s ../outside escape && ln -s circle circle && ln -s ../pong ping/to && ln -s ../ping pong/to";
    sandbox.shell(places).succeeds();
    for (target, cause) in cases {
        sandbox.shell(&format!("ln -sfn {target} proj/libq/odd")).succeeds();
        sandbox.jib(&["pack", "proj/libq", "--list"]).exits(2).says(cause);
    }

    sandbox.write("proj/libq/.jibignore", "!/odd\n");
    assert!(sandbox.jib(&["pack", "proj/libq", "--list"]).succeeds().stdout.contains("\nodd\n"));
}

#[test]
fn history_and_private_keys_do_not_come_in_by_a_link() {
    let sandbox = project();
    sandbox.write("proj/upstream/src/.git/config", "");
    let listing = sandbox.jib(&["pack", "proj/libq", "--list", "--no-ignore"]).succeeds().stdout;
    assert!(listing.contains("src/q.o") && !listing.contains(".git"), "{listing}");

    sandbox.jib(&["key", "new", "proj/upstream/src/key"]).succeeds();
    sandbox.jib(&["pack", "proj/libq"]).exits(2).says("private key in `src/key`");
}

#[test]
#[ignore = "needs git"]
fn a_fetched_link_reaches_a_submodule_and_nothing_around_the_cache() {
    let sandbox = project();
    let commit = "commit() { git add -A && git -c user.name=a -c user.email=a@example.org commit -qm a; }";
    let script = "mv proj/upstream upstream && (cd upstream && git init -q && commit)
        cd proj && rm packages.manifest && git init -q
        git -c protocol.file.allow=always submodule -q add ../upstream upstream && commit";
    sandbox.shell(&format!("{commit}\n{script}")).succeeds();
    let at = format!("git+file://{}#libq", sandbox.path("proj").display());
    let packed = sandbox.jib(&["pack", &at]).succeeds().stdout;
    sandbox.jib(&["unpack", packed.trim(), "copy"]).succeeds();
    assert_whole(&sandbox, "copy");

    let script = "git init -q && cd proj && ln -s ../../.jib-sources libq/odd && commit";
    sandbox.shell(&format!("{commit}\n{script}")).succeeds();
    sandbox.jib(&["pack", &at]).exits(2).says("leaves the package and its repository");
}
