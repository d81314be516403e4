//! Wheels and sdists in an archive, as pip and uv meet them on a static server.

use std::fs;

use crate::support::{
    Run, Sandbox,
    server::{Response, Server},
};

const CLIENTS: [&[&str]; 2] = [
    &["pip", "install", "--no-cache-dir", "--no-compile", "--disable-pip-version-check"],
    &["uv", "pip", "install", "--no-cache", "--no-python-downloads", "--python", "python3"],
];

fn build(sandbox: &Sandbox, args: &[&str]) {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/build.py");
    Run::of(sandbox.command("python3").arg(script).args(args)).succeeds();
}

/// Serves `repo`, with `index.html` for a folder and with S3's reading of `+`.
fn serve(sandbox: &Sandbox) -> Server {
    let root = sandbox.path("repo");
    let server = Server::start_under(&root, "/sub");
    server.intercept(move |request| {
        let folder = request.path.strip_prefix("/sub/")?.strip_suffix('/')?;
        let page = fs::read(root.join(folder).join("index.html")).ok()?;
        Some(Response::new(200, page).header("Content-Type", "text/html"))
    });
    server
}

/// Installs `wanted` into an empty folder, and gives what `code` then prints.
fn install_and_run(server: &Server, client: &[&str], wanted: &[&str], code: &str) -> String {
    let (user, index) = (Sandbox::new(), format!("{}/simple/", server.url()));
    let mut install = user.command(client[0]);
    install.args(&client[1..]).args(["--index-url", &index, "--target", "site"]).args(wanted);
    Run::of(install.env("PIP_CONFIG_FILE", "/dev/null").env("UV_NO_CONFIG", "1")).succeeds();
    Run::of(user.command("python3").args(["-S", "-c", code]).env("PYTHONPATH", "site")).succeeds().stdout
}

fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(path)).unwrap()
}

#[test]
#[ignore = "needs pip and uv"]
fn clients_install_with_a_dependency_and_honour_a_yank() {
    let sandbox = Sandbox::new();
    let app = "import dep_one; print('app with', dep_one.V)";
    build(&sandbox, &["dist/My_App-1.0-py3-none-any.whl", "My_App", "1.0", app, "Requires-Dist: Dep.One>=1"]);
    build(&sandbox, &["dist/dep_one-1.0.tar.gz", "dep-one", "1.0", "V = 'old'"]);
    build(&sandbox, &["dist/dep_one-1!2.0+x.1-py3-none-any.whl", "Dep_One", "1!2.0+x.1", "V = 'new'"]);
    build(&sandbox, &["dist/dep_one-1!3-py3-none-any.whl", "dep-one", "1!3", "", "Requires-Python: >=4"]);
    sandbox.jib(&["publish", "dist", "--repo", "repo"]).succeeds();
    let server = serve(&sandbox);
    for client in CLIENTS {
        assert_eq!(install_and_run(&server, client, &["my.app"], "import my_app"), "app with new\n");
        let log = server.take_log();
        assert!(log.iter().any(|request| request.path.ends_with(".whl.metadata") && request.status == 200));
    }
    sandbox.jib(&["yank", "py-Dep_One == 1!2.0+x.1", "--repo", "repo"]).succeeds();
    for client in CLIENTS {
        assert_eq!(install_and_run(&server, client, &["my-app"], "import my_app"), "app with old\n");
        let pinned = ["my-app", "dep-one==1!2.0+x.1"];
        assert_eq!(install_and_run(&server, client, &pinned, "import my_app"), "app with new\n");
    }
}

#[test]
#[ignore = "needs uv"]
fn uv_knows_when_a_file_was_published() {
    let sandbox = Sandbox::new();
    for (version, time) in [("1", "1600000000"), ("2", "1700000000")] {
        let file = format!("aged-{version}-py3-none-any.whl");
        build(&sandbox, &[&file, "aged", version, &format!("print({version})")]);
        Run::of(sandbox.jib_command(&["publish", &file, "--repo", "repo"]).env("SOURCE_DATE_EPOCH", time)).succeeds();
    }
    let wanted = ["aged", "--exclude-newer", "2022-01-01"];
    assert_eq!(install_and_run(&serve(&sandbox), CLIENTS[1], &wanted, "import aged"), "1\n");
}

#[test]
#[ignore = "needs pip"]
fn pip_installs_an_sdist_in_any_container() {
    for (ending, normal) in [(".tgz", ".tar.gz"), (".tar.bz2", ".tar.bz2"), (".tar.xz", ".tar.xz"), (".tar", ".tar")] {
        let sandbox = Sandbox::new();
        build(&sandbox, &[&format!("dist/Old.One-1.0{ending}"), "Old.One", "1.0", "print('here')"]);
        let published = sandbox.jib(&["publish", "dist", "--repo", "repo"]).succeeds();
        assert_eq!(published.stderr.contains("uv takes only"), normal != ".tar.gz", "{}", published.stderr);
        assert!(sandbox.path(format!("repo/pool/o/old_one-1.0{normal}")).exists());
        assert_eq!(install_and_run(&serve(&sandbox), CLIENTS[0], &["old-one"], "import old_one"), "here\n");
    }
}

#[test]
#[ignore = "needs pip, uv and the wheels that .ci/run downloads"]
fn clients_install_requests_from_the_archive_alone() {
    let sandbox = Sandbox::new();
    let wheels = concat!(env!("CARGO_MANIFEST_DIR"), "/target/ci-wheels");
    sandbox.jib(&["publish", wheels, "--repo", "repo"]).succeeds();
    let server = serve(&sandbox);
    let code = format!("import requests; print(requests.get('{}/simple/').text.count('<a '))", server.url());
    for client in CLIENTS {
        assert_eq!(install_and_run(&server, client, &["requests"], &code), "12\n");
    }
}

#[test]
#[ignore = "needs Python"]
fn pages_follow_the_files_of_each_project() {
    let sandbox = Sandbox::new();
    let binary = "foo_bar-1.0-cp311-abi3-manylinux_2_17_x86_64.manylinux2014_x86_64.whl";
    for file in ["Foo.Bar-1.0.tar.gz", "foo-bar-1.0.zip", "renamed.whl", binary] {
        build(&sandbox, &[&format!("dist/{file}"), "Foo.Bar", "1.0", "", "Requires-Python: >=3,<4"]);
    }
    build(&sandbox, &["other-2-py3-none-any.whl", "other", "2", ""]);
    sandbox.write("source/pyproject.toml", "[project]\nname = 'unbuilt'\nversion = '1'\n");
    sandbox.jib(&["publish", "source", "--repo", "repo"]).succeeds();
    assert!(!sandbox.path("repo/simple").exists());
    sandbox.jib(&["publish", "dist", "--repo", "repo"]).succeeds();
    sandbox.jib(&["publish", "other-2-py3-none-any.whl", "--repo", "repo"]).succeeds();
    assert_eq!(text(&sandbox, "repo/simple/index.html").matches("<a ").count(), 2);
    let read = sandbox.jib(&["info", &format!("dist/{binary}"), "--json"]).succeeds().json().remove(0);
    assert_eq!(read["Platform"], "manylinux_2_17_x86_64");

    assert_eq!(sandbox.jib(&["show", "py-other", "--readme", "--repo", "repo"]).succeeds().stdout, "Café\n");

    let wheel = "repo/pool/f/foo_bar-1.0-py3-none-any.whl";
    assert_eq!(sandbox.read(wheel), sandbox.read("dist/renamed.whl"));
    let metadata = "Metadata-Version: 2.2\r\nName: Foo.Bar\r\nVersion: 1.0\r\nRequires-Python: >=3,<4\r\n\r\nCafé\r\n";
    assert_eq!(text(&sandbox, &format!("{wheel}.metadata")), metadata);

    sandbox.jib(&["yank", "py-foo-bar", "--reason", "\"><b>é&", "--repo", "repo"]).succeeds();
    let page = text(&sandbox, "repo/simple/foo-bar/index.html");
    let attributes = r#" data-requires-python="&gt;=3,&lt;4" data-yanked="&quot;&gt;&lt;b&gt;&#233;&amp;""#;
    assert_eq!((page.matches(attributes).count(), page.matches("data-core-metadata").count()), (4, 2), "{page}");

    sandbox.jib(&["remove", "py-foo-bar", "--repo", "repo"]).succeeds();
    assert!(!sandbox.path("repo/simple/foo-bar/index.html").exists());
    assert!(!sandbox.path(format!("{wheel}.metadata")).exists());
    assert_eq!(text(&sandbox, "repo/simple/index.html").matches("<a ").count(), 1);
    sandbox.jib(&["verify", "repo"]).succeeds();
    sandbox.jib(&["remove", "py-other", "--repo", "repo"]).succeeds();
    assert!(!sandbox.path("repo/simple/index.html").exists());
}
