//! `jib serve`.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    os::unix::fs::symlink,
    process::{Child, Stdio},
};

use jibyard_store::{Options, in_parallel};

use crate::support::Sandbox;

/// `jib serve public`, running.
struct Preview {
    process: Child,
    url: String,
}

impl Preview {
    fn start(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.jib_command(&["serve", "public", "--port", "0"]);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, url }
    }

    /// All that the server answers to `requests` before it closes the connection.
    fn exchange(&self, requests: &str) -> String {
        let port = self.url.strip_prefix("http://127.0.0.1:").unwrap().trim_end_matches('/');
        let mut socket = TcpStream::connect(("127.0.0.1", port.parse().unwrap())).unwrap();
        socket.write_all(requests.as_bytes()).unwrap();
        let mut answer = String::new();
        socket.read_to_string(&mut answer).unwrap();
        answer
    }

    #[track_caller]
    fn assert_answers(&self, target: &str, status: u16, text: &str) {
        let answer = self.exchange(&format!("GET {target} HTTP/1.0\r\n\r\n"));
        assert!(answer.starts_with(&format!("HTTP/1.1 {status} ")) && answer.contains(text), "{target}: {answer}");
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn site() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["index.html", "a b/index.html", "a+b.json", "index.gz", ".scratch/secret"] {
        sandbox.write(format!("public/{name}"), format!("[{name}]"));
    }
    sandbox
}

#[test]
fn files_folders_and_missing_pages_are_served_as_by_a_static_host() {
    let sandbox = site();
    let preview = Preview::start(&sandbox);
    preview.assert_answers("/", 200, "[index.html]");
    preview.assert_answers("/?q=a/b", 200, "Content-Type: text/html");
    preview.assert_answers("/a+b.json", 200, "Content-Type: application/json");
    preview.assert_answers("/a%2Bb.json", 200, "[a+b.json]");
    preview.assert_answers("/index.gz", 200, "Content-Type: application/gzip");
    preview.assert_answers("/a%20b?q=1", 301, "Location: /a%20b/?q=1\r\n");
    preview.assert_answers("/a%20b/", 200, "[a b/index.html]");
    preview.assert_answers("/absent", 404, "Not Found");
    fs::remove_dir_all(sandbox.path("public")).unwrap();
    sandbox.write("public/404.html", "our own page");
    preview.assert_answers("/absent", 404, "our own page");
}

#[test]
fn one_connection_carries_many_requests_and_head_has_no_body() {
    let sandbox = site();
    let answer = Preview::start(&sandbox).exchange(
        "HEAD / HTTP/1.1\r\nHost: a\r\n\r\nHEAD /absent HTTP/1.1\r\nHost: a\r\n\r\n\
         \r\nGET /index.gz HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n",
    );
    let parts: Vec<_> = answer.split("\r\n\r\n").collect();
    assert!(parts[0].contains("Content-Length: 12\r\n"), "{answer}");
    assert!(parts[1].starts_with("HTTP/1.1 404") && parts[2].starts_with("HTTP/1.1 200"), "{answer}");
    assert_eq!(parts[3..], ["[index.gz]"]);
}

#[test]
fn our_client_reads_large_files_in_parallel() {
    let (sandbox, file) = (site(), vec![7; 3 << 20]);
    sandbox.write("public/a+b.jib", &file);
    let preview = Preview::start(&sandbox);
    let store = jibyard_store::open(&preview.url.parse().unwrap(), &Options::default()).unwrap();
    let copies = in_parallel(8, &[(); 16], |()| store.get(&"a+b.jib".parse().unwrap(), 3 << 20)).unwrap();
    assert!(copies.iter().all(|copy| *copy == file));
}

#[test]
fn nothing_outside_the_folder_or_in_scratch_is_served() {
    let sandbox = site();
    sandbox.write("secret", "secret");
    let outside = sandbox.path("secret").display().to_string();
    for (link, to) in [("up", ".."), ("out", &outside), ("work", ".scratch"), ("inside", "index.gz"), ("loop", "loop")]
    {
        symlink(to, sandbox.path("public").join(link)).unwrap();
    }
    let preview = Preview::start(&sandbox);
    preview.assert_answers("/inside", 200, "[index.gz]");
    let climbs = ["/../secret", "/%2e%2e/secret", "/..%2Fsecret", "/..%5Csecret", "/up/secret", "/up", "/out"];
    let scratch = ["/.scratch", "/.scratch/secret", "/%2Escratch/secret", "/./.scratch/secret", "/work/secret"];
    for target in climbs.into_iter().chain(scratch).chain(["//a%20b", "/%00", "/%ff", "/loop", &format!("/{outside}")])
    {
        preview.assert_answers(target, 404, "Not Found");
    }
}

#[test]
fn other_methods_and_malformed_requests_are_refused() {
    let sandbox = site();
    let preview = Preview::start(&sandbox);
    assert!(preview.exchange("PUT /a HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\na").starts_with("HTTP/1.1 405"));
    for request in ["hello\r\n\r\n", "GET / HTTP/1.1\r\n\r\n", "GET / HTTP/1.0\r\nHost: a\r\nHost: b\r\n\r\n"] {
        assert!(preview.exchange(request).starts_with("HTTP/1.1 400"), "{request}");
    }
    assert!(preview.exchange(&format!("GET /{}", "a".repeat(70_000))).starts_with("HTTP/1.1 414"));
}

#[test]
fn answers_are_dated_and_whole_urls_and_conditions_are_understood() {
    let sandbox = site();
    let preview = Preview::start(&sandbox);
    preview.assert_answers("/absent", 404, " GMT\r\n");
    preview.assert_answers(&format!("{}index.gz", preview.url), 200, "[index.gz]");
    preview.assert_answers(&format!("{}?to=/a", preview.url.trim_end_matches('/')), 200, "[index.html]");
    for (target, condition, status, ending) in [
        ("/", "If-None-Match: \"a\"", 200, "[index.html]"),
        ("/", "If-None-Match: *", 304, "\r\n\r\n"),
        ("/", "If-Match: *", 200, "[index.html]"),
        ("/", "If-Match: \"a\"", 412, "Failed\n"),
        ("/absent", "If-Match: \"a\"", 404, "Found\n"),
    ] {
        let answer = preview.exchange(&format!("GET {target} HTTP/1.0\r\n{condition}\r\n\r\n"));
        assert!(answer.starts_with(&format!("HTTP/1.1 {status} ")) && answer.ends_with(ending), "{answer}");
    }
}

#[test]
fn a_taken_port_and_a_missing_folder_are_explained() {
    let (sandbox, taken) = (site(), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = taken.local_addr().unwrap().port().to_string();
    sandbox.jib(&["serve", "public", "--port", &port]).exits(2).says("already in use").says("--port 0");
    sandbox.jib(&["serve", "absent", "--port", "0"]).exits(2).says("cannot serve `absent`");
    sandbox.jib(&["serve", "public/index.gz", "--port", "0"]).exits(2).says("Not a directory");
}

#[test]
fn an_npm_document_answers_at_its_package_s_own_address() {
    let sandbox = Sandbox::new();
    for name in ["pad", "@acme/pad", "index.html"] {
        sandbox.write(format!("public/npm/{name}/index.html"), format!("[{name}]"));
    }
    let preview = Preview::start(&sandbox);
    for (target, name) in [("pad", "pad"), ("pad/", "pad"), ("@acme%2fpad", "@acme/pad"), ("index.html", "index.html")]
    {
        preview.assert_answers(&format!("/npm/{target}"), 200, &format!("[{name}]"));
        preview.assert_answers(&format!("/npm/{target}"), 200, "Content-Type: application/json");
    }
    preview.assert_answers("/npm/absent", 404, "");
}
