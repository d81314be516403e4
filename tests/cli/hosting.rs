//! Runs the configuration and the commands of `docs/hosting.md`.

use std::{
    io::{Read, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    process::Child,
    thread,
    time::Duration,
};

use crate::{
    npm::tarball,
    perl::distribution,
    support::{Sandbox, server::Server},
    trust::{Hosted, files_in},
};

/// The first block of code under a heading.
fn documented(heading: &str) -> &'static str {
    let section = include_str!("../../docs/hosting.md").split_once(&format!("\n## {heading}\n")).unwrap().1;
    section.split("```").nth(1).unwrap().split_once('\n').unwrap().1
}

struct Nginx {
    process: Child,
    port: u16,
}

impl Nginx {
    fn start(sandbox: &Sandbox, root: &Path) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let site = documented("nginx").replace("listen 80;", &format!("listen 127.0.0.1:{port};"));
        assert!(site.contains("127.0.0.1"));
        let site = site.replace("/srv/archive", &format!("\"{}\"", root.display()));
        let folders =
            ["client_body", "fastcgi", "proxy", "scgi", "uwsgi"].map(|kind| format!("{kind}_temp_path temp;"));
        let http = format!("access_log off; {} {site}", folders.concat());
        sandbox.write("nginx.conf", format!("daemon off; master_process off; pid pid; events {{}} http {{ {http} }}"));
        let program = if Path::new("/usr/sbin/nginx").exists() { "/usr/sbin/nginx" } else { "nginx" };
        let mut command = sandbox.command(program);
        command.arg("-p").arg(sandbox.path("")).args(["-c", "nginx.conf", "-e", "error.log"]);
        let mut nginx = Self { process: command.spawn().unwrap(), port };
        // The pid file is written once the port is open.
        while !sandbox.path("pid").exists() {
            assert_eq!(
                nginx.process.try_wait().unwrap(),
                None,
                "{}",
                String::from_utf8_lossy(&sandbox.read("error.log"))
            );
            thread::sleep(Duration::from_millis(20));
        }
        nginx
    }

    fn headers(&self, path: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        write!(stream, "HEAD /{path} HTTP/1.0\r\nAccept-Encoding: gzip\r\n\r\n").unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer.to_lowercase()
    }
}

impl Drop for Nginx {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
#[ignore = "needs nginx"]
fn nginx_serves_an_archive_as_documented() {
    let Hosted { maintainer, client, fingerprint, .. } = Hosted::new();
    maintainer.package("odd", "Name: odd\nVersion: 1+1\nAuthority: cpan+KANE\nLanguage: c++\nAuthor: zoë b\n");
    maintainer.jib(&["publish", "odd", "--repo", "public"]).succeeds();
    let nginx = Nginx::start(&maintainer, &maintainer.path("public"));
    let url = format!("http://127.0.0.1:{}", nginx.port);
    client.jib(&["verify", &url, "--trust", &fingerprint]).succeeds();
    client.jib(&["mirror", &url, "copy"]).succeeds();
    for path in files_in(maintainer.path("public")).keys() {
        let headers = nginx.headers(path);
        let is_immutable = path.ends_with(".jib") || (path.starts_with(['c', 't']) && !path.contains("timestamp"));
        let caching = if is_immutable { "max-age=31536000, immutable" } else { "no-cache" };
        assert!(headers.contains(&format!("cache-control: {caching}\r")), "{path}: {headers}");
        assert!(
            headers.contains(&format!("content-type: {}\r", jibyard_store::content_type(path))),
            "{path}: {headers}"
        );
        assert!(!headers.contains("content-encoding"));
    }
    maintainer.write("public/.scratch/spare-0", "unfinished");
    for absent in ["trust/2.root.json", ".scratch/spare-0"] {
        let headers = nginx.headers(absent);
        assert!(headers.starts_with("http/1.1 404") && headers.contains("cache-control: no-cache"), "{headers}");
    }
}

#[test]
#[ignore = "needs nginx"]
fn nginx_lets_caches_keep_each_release_and_nothing_beside_it() {
    let sandbox = Sandbox::new();
    let archive = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/archive-releases");
    let nginx = Nginx::start(&sandbox, &archive);
    let found = sandbox.jib(&["search", "--json", "--repo", archive.to_str().unwrap()]).succeeds().json();
    let releases = crate::publish::column(&found, "Location");
    assert_eq!(releases.len(), 17);

    for path in files_in(archive).keys().filter(|path| path.starts_with("pool/") || path.starts_with("cpan/")) {
        let headers = nginx.headers(path);
        assert!(headers.starts_with("http/1.1 200"), "{path}: {headers}");
        assert_eq!(headers.contains("immutable"), releases.contains(&path.as_str()), "{path}: {headers}");
    }
}

#[test]
#[ignore = "needs nginx"]
fn nginx_serves_npm_s_documents_and_tarballs_where_clients_ask_for_them() {
    let sandbox = Sandbox::new();
    for (folder, name) in [("a", "chart.js"), ("b", "@acme/tool"), ("c", "index.html"), ("d", "odd.tgz")] {
        tarball(&sandbox, folder, &serde_json::json!({"name": name, "version": "1.0.0"}), "");
    }
    sandbox.jib(&["publish", "dist", "--repo", "public", "--base-url", "https://packages.test"]).succeeds();
    let nginx = Nginx::start(&sandbox, &sandbox.path("public"));
    let assert_served = |path: &str, media_type: &str, caching: &str| {
        let headers = nginx.headers(path);
        assert!(headers.starts_with("http/1.1 200"), "{path}: {headers}");
        assert!(headers.contains(&format!("content-type: {media_type}\r")), "{path}: {headers}");
        assert!(headers.contains(&format!("cache-control: {caching}\r")), "{path}: {headers}");
    };

    for name in ["chart.js", "chart.js/", "chart.js/index.html", "@acme%2ftool", "@acme/tool", "index.html", "odd.tgz"]
    {
        assert_served(&format!("npm/{name}"), "application/json", "no-cache");
    }
    assert_served("npm/@acme/tool/-/tool-1.0.0.tgz", "application/gzip", "max-age=31536000, immutable");
    for absent in ["npm/absent", "npm/@acme/tool/-/tool-2.0.0.tgz"] {
        let headers = nginx.headers(absent);
        assert!(headers.starts_with("http/1.1 404") && headers.contains("cache-control: no-cache"), "{headers}");
    }
}

#[test]
#[ignore = "needs rsync"]
fn a_client_can_read_between_any_two_steps_of_the_documented_rsync() {
    let hosted = Hosted::new();
    let (maintainer, server) = (&hosted.maintainer, Server::start(hosted.maintainer.path("copy")));
    let steps: Vec<_> = documented("rsync").split("\n\n").collect();
    assert_eq!(steps.len(), 4);
    let run = |step: &str| drop(maintainer.shell(&format!("from=public to=copy held=held\n{step}")).succeeds());
    let read = || {
        // A new machine has no cache to hide a missing file.
        let client = Sandbox::new();
        let found = client.jib(&["search", "--json", "--repo", &server.url(), "--trust", &hosted.fingerprint]);
        let records = found.succeeds().json();
        for record in &records {
            assert!(maintainer.path("copy").join(record["Location"].as_str().unwrap()).exists());
        }
        records.len()
    };
    steps.iter().for_each(|step| run(step));
    hosted.publish(&["beta"]);
    distribution(maintainer, ("Gamma", "1"), serde_json::json!({}), &[]);
    maintainer.jib(&["publish", "Gamma-1.tar.gz", "--repo", "public"]).succeeds();
    maintainer.jib(&["remove", "alpha", "--repo", "public"]).succeeds();
    let mut seen = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        run(step);
        seen.push(read());
        hosted.publish(&[&format!("late{index}")]);
    }
    assert_eq!(seen, [1, 1, 2, 2]);
    maintainer.jib(&["key", "rotate", "--repo", "public"]).succeeds();
    maintainer.jib(&["gc", "--repo", "public", "--grace", "0s"]).succeeds();
    let seen: Vec<_> = steps.iter().inspect(|step| run(step)).map(|_| read()).collect();
    assert_eq!(seen, [2, 2, 6, 6]);
    assert_eq!(files_in(maintainer.path("copy")), files_in(maintainer.path("public")));
}
