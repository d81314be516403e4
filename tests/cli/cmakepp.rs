//! cmakepp's `package.cmake`.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn a_descriptor_gives_metadata_and_names_what_it_cannot() {
    let sandbox = Sandbox::new();
    let descriptor = json!({
        "id": "greet", "version": "1.2.3+b7", "description": "Says hello", "colour": "red",
        "content": ["include/**.h", "!*.tmp", "--recurse"],
        "dependencies": {
            "acme/base/tags/v1": {"version": "~1.9", "content_dir": "x"},
            "gitscm+https://example.org/extra.git?tag=v2": true,
            "../near-1.0.tar.gz": true,
            "bitbucket:acme/old": false,
            "github:acme/maybe": null,
        },
        "cmakepp": {"export": "cmake/*.cmake", "hooks": {"on_load": "greet_on_load"}},
    });
    sandbox.write("greet/package.cmake", descriptor.to_string());
    let run = sandbox.jib(&["info", "greet", "--json"]).succeeds();
    let fields = run.says("colour").says("content_dir").says("on_load").says("!*.tmp").json().remove(0);

    assert_eq!(fields["Package"], "greet-1.2.3-local");
    assert_eq!(fields["Description"], "Says hello");
    assert_eq!(fields["Depends"], json!(["base [1.9 1.10)"]));
    assert_eq!(fields["Conflicts"], json!(["old"]));
    assert_eq!(fields["Suggests"], json!(["maybe"]));
    let locations = json!({
        "base": "github:acme/base@v1",
        "extra": "git+https://example.org/extra.git?tag=v2",
        "near": "../near-1.0.tar.gz",
    });
    assert_eq!(fields["Locations"], locations);
    assert_eq!(
        fields["Workspace"],
        json!({"Files": ["include/**/*.h", "package.cmake"], "Exports": ["cmake/*.cmake"]})
    );
}

#[test]
fn a_workspace_follows_descriptors() {
    let sandbox = Sandbox::new();
    let app =
        |version: &str| json!({"id": "app", "version": "1.0.0", "dependencies": {"../lib": {"version": version}}});
    let lib = json!({"id": "lib", "version": "2.0.0", "content": "*.h", "cmakepp": {"export": "lib.cmake"}});
    sandbox.write("lib/package.cmake", lib.to_string());
    for file in ["lib.h", "lib.cmake", "notes.txt"] {
        sandbox.write(format!("lib/{file}"), "");
    }

    sandbox.write("app/package.cmake", app("<2.0.0").to_string());
    sandbox.jib(&["get", "./app"]).exits(1);
    sandbox.write("app/package.cmake", app(">=2.0.0").to_string());
    sandbox.jib(&["get", "./app"]).succeeds();
    assert!(sandbox.path("app/deps/lib/lib.h").is_file() && !sandbox.path("app/deps/lib/notes.txt").exists());
    assert!(String::from_utf8_lossy(&sandbox.read("app/jib.cmake")).contains("lib.cmake"));

    sandbox.shell("tar -czf packed.tar.gz lib").succeeds();
    sandbox.jib(&["publish", "packed.tar.gz", "--repo", "repo", "--without", "site"]).succeeds();
    sandbox.jib(&["show", "lib == 2.0.0", "--repo", "repo"]).succeeds();
}

#[test]
fn a_script_is_no_descriptor_and_another_manifest_comes_first() {
    let sandbox = Sandbox::new();
    sandbox.write("a/package.cmake", "include(CPack)\n");
    sandbox.jib(&["info", "a"]).exits(2).says("is not a package");
    sandbox.write("a/package.cmake", "{\n\"id\": \"a\",\n}");
    sandbox.jib(&["info", "a"]).exits(2).says("package.cmake:3");
    sandbox.write("a/package.json", r#"{"name": "b", "version": "1.0.0"}"#);
    assert_eq!(sandbox.jib(&["info", "a", "--json"]).succeeds().json()[0]["Name"], "b");
}
