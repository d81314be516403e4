//! Which wheel `jib install` takes.

use std::{fs, os::unix::fs::PermissionsExt, path::Path};

use serde_json::json;

use crate::{
    python_intake::write_wheel,
    support::{Run, Sandbox},
};

/// Makes `bin/python3`, which describes CPython 3.`minor` on x86-64 Linux with this C library.
fn pretend_python(sandbox: &Sandbox, minor: u32, family: &str, library: [u32; 2]) {
    let facts = json!({
        "markers": {"implementation_name": "cpython", "os_name": "posix", "python_version": format!("3.{minor}")},
        "version": [3, minor, 0],
        "extension_suffix": format!(".cpython-3{minor}-x86_64-linux-gnu.so"),
        "platform": "linux-x86_64",
        "is_32_bit": false,
        "system": [family, library],
    });
    sandbox.write("bin/python3", format!("#!/bin/sh\necho '{facts}'\n"));
    fs::set_permissions(sandbox.path("bin/python3"), fs::Permissions::from_mode(0o755)).unwrap();
}

fn plan(sandbox: &Sandbox, spec: &str) -> Run {
    let args = ["install", spec, "--repo", "repo", "--prefix", "p", "--dry-run", "--json"];
    Run::of(sandbox.jib_command(&args).env("PATH", sandbox.path("bin")))
}

#[test]
fn the_most_specific_wheel_that_fits_is_taken() {
    let sandbox = Sandbox::new();
    let choices = [
        (12, "manylinux", [2, 36], "cp312-cp312-manylinux_2_28_x86_64"),
        (12, "manylinux", [2, 20], "cp312-cp312-manylinux2014_x86_64"),
        (13, "manylinux", [2, 36], "cp310-abi3-manylinux_2_17_x86_64"),
        (12, "musllinux", [1, 2], "cp312-cp312-musllinux_1_1_x86_64"),
        (9, "manylinux", [2, 36], "py3-none-any"),
    ];
    for (.., tags) in choices {
        write_wheel(&sandbox, &format!("dist/a-1-{tags}.whl"), "1", "");
    }
    write_wheel(&sandbox, "dist/a-2-cp312-cp312-win_amd64.whl", "2", "");
    write_wheel(&sandbox, "dist/a-3-py3-none-any.whl", "3", "Requires-Python: >=3.14\n");
    sandbox.jib(&["publish", "dist", "--repo", "repo"]).succeeds();

    // With no interpreter to ask, only a pure wheel will do.
    assert_eq!(plan(&sandbox, "py-a < 3").succeeds().json()[0]["Native-File"], "a-1-py3-none-any.whl");
    plan(&sandbox, "py-a == 2").exits(1).says("there is no `python3` in PATH");

    for (minor, family, library, tags) in choices {
        pretend_python(&sandbox, minor, family, library);
        assert_eq!(plan(&sandbox, "py-a").succeeds().json()[0]["Native-File"], format!("a-1-{tags}.whl"));
    }
    plan(&sandbox, "py-a == 2").exits(1).says("this machine has Python 3.9.0");
    plan(&sandbox, "py-a == 3").exits(1).says("needs Python `>=3.14`");
}

#[test]
fn a_marker_that_holds_here_is_followed() {
    let sandbox = Sandbox::new();
    let headers = "Requires-Dist: b<2; python_version < '3.11'\nRequires-Dist: b>=2; python_version >= '3.11'\n\
                   Requires-Dist: absent; os_name == 'nt'\nRequires-Dist: absent; extra == 'more'\n";
    write_wheel(&sandbox, "dist/a-1-py3-none-any.whl", "1", headers);
    for version in [1, 2] {
        sandbox.package(&format!("dist/b{version}"), &format!("Prefix: py\nName: b\nVersion: {version}\n"));
    }
    sandbox.jib(&["publish", "dist", "--repo", "repo"]).succeeds();
    let jib = |args: &[&str]| {
        Run::of(sandbox.jib_command(args).env("PATH", sandbox.path("bin")).env("JIB_PREFIX", sandbox.path("p")))
    };

    pretend_python(&sandbox, 12, "manylinux", [2, 36]);
    assert_eq!(plan(&sandbox, "py-a").succeeds().json()[0]["Package"], "py-b-2-local");

    pretend_python(&sandbox, 9, "manylinux", [2, 36]);
    jib(&["install", "py-a", "--repo", "repo"]).succeeds();
    jib(&["upgrade", "--repo", "repo"]).succeeds();
    assert_eq!(jib(&["list", "py-a", "--json"]).succeeds().json()[0]["Uses"], json!(["py-b-1-local"]));
    jib(&["uninstall", "py-b"]).exits(1).says("py-a");
}

#[test]
#[ignore = "needs Python and the wheels that .ci/run downloads"]
fn flask_installs_with_its_compiled_dependency_and_serves_a_request() {
    let sandbox = Sandbox::new();
    let wheels = concat!(env!("CARGO_MANIFEST_DIR"), "/target/ci-wheels");
    sandbox.jib(&["publish", wheels, "--repo", "repo"]).succeeds();
    sandbox.jib(&["install", "py-flask", "--repo", "repo", "--prefix", "p"]).succeeds();

    let installed = sandbox.jib(&["list", "--json", "--prefix", "p"]).succeeds().json();
    let libraries = installed.iter().map(|package| Path::new(package["Folder"].as_str().unwrap()).join("lib"));
    let code = "import flask, markupsafe._speedups\n\
                app = flask.Flask('app')\n\
                app.get('/<name>')(lambda name: flask.render_template_string('hello {{ name }}', name=name))\n\
                print(app.test_client().get('/a&b').text)";
    let mut python = sandbox.command("python3");
    python.args(["-S", "-c", code]).env("PYTHONPATH", std::env::join_paths(libraries).unwrap());
    assert_eq!(Run::of(&mut python).succeeds().stdout, "hello a&amp;b\n");
}
