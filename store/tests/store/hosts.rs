//! The habits of real web hosts.

use std::{
    collections::BTreeSet,
    fs,
    io::Read,
    sync::{Arc, Barrier, Mutex},
    thread,
    time::Duration,
};

use jibyard_store::{StoreError, in_parallel};

use crate::{
    assert_fails, assert_reads, folder, gzip, path, remote,
    server::{Response, Server},
};

#[test]
fn sub_paths_and_odd_names_are_escaped_once() {
    let (folder, name) = (folder(), "a+b %41#?ü~.jib");
    fs::write(folder.path().join(name), "odd").unwrap();
    let server = Server::start_under(&folder, "/c++/my files");
    for slash in ["", "/"] {
        assert_eq!(remote(&(server.url() + slash), &[]).get(&path(name), 3).unwrap(), b"odd");
        assert_eq!(server.take_log()[0].target, "/c%2B%2B/my%20files/a%2Bb%20%2541%23%3F%C3%BC~.jib");
    }
}

#[test]
fn forbidden_means_absent_with_a_hint() {
    let server = Server::start(folder());
    let store = remote(&server.url(), &[]);
    for status in [403, 404, 410] {
        server.intercept(move |_| Some(Response::new(status, "no")));
        assert!(matches!(store.get(&path("a.json"), 100), Err(StoreError::NotFound { .. })));
        assert_eq!(store.absence_hint().is_some_and(|hint| hint.contains("403")), status == 403);
    }
    assert_eq!(server.take_log().iter().map(|request| request.connection).collect::<Vec<_>>(), [0, 0, 0]);
}

#[test]
fn a_body_labelled_gzip_gives_the_bytes_of_the_file() {
    let server = Server::start(folder());
    let store = remote(&server.url(), &[]);
    let (text, zipped) = (b"{}\n".repeat(2000), gzip(&b"{}\n".repeat(2000)));
    for (name, sent, file) in [
        ("index.gz", zipped.clone(), &zipped),
        ("index.gz", gzip(&zipped), &zipped),
        ("catalog/ab/ab12", zipped.clone(), &zipped),
        ("catalog/ab/ab12", gzip(&zipped), &zipped),
        ("a.json", zipped.clone(), &text),
        ("a.json", text.clone(), &text),
    ] {
        server.intercept(move |_| Some(Response::new(200, sent.clone()).header("Content-Encoding", "gzip")));
        assert_eq!(&store.get(&path(name), file.len() as u64).unwrap(), file, "{name}");
        let mut streamed = Vec::new();
        store.open(&path(name)).unwrap().read_to_end(&mut streamed).unwrap();
        assert_eq!(&streamed, file, "{name}");
        let accepted = if name == "index.gz" { "gzip" } else { "identity" };
        assert_eq!(server.take_log()[0].header("accept-encoding"), Some(accepted));
    }
    for codings in ["br", "gzip, br"] {
        server.intercept(move |_| Some(Response::new(200, "?").header("Content-Encoding", codings)));
        assert_fails(&*store, &format!("`{codings}` encoding"));
    }
}

#[test]
fn a_web_page_in_place_of_a_file_means_absent() {
    let server = Server::start(folder());
    let store = remote(&server.url(), &[]);
    for (media_type, page) in [("text/html", "\n<h1>Sign in</h1>"), ("text/plain", "\u{feff}<!DOCTYPE HTML><p>Oops")] {
        server.intercept(move |_| Some(Response::new(200, page).header("Content-Type", media_type)));
        assert!(matches!(store.get(&path("a.json"), 2), Err(StoreError::NotFound { .. })));
        assert!(store.absence_hint().unwrap().contains("web page"));
        assert_eq!(store.get(&path("index.html"), 100).unwrap(), page.as_bytes());
    }
    server.intercept(|_| Some(Response::new(200, gzip(b"<html>")).header("Content-Encoding", "gzip")));
    assert!(matches!(store.open(&path("index.gz")), Err(StoreError::NotFound { .. })));
    server.intercept(|_| Some(Response::new(200, "{}").header("Content-Type", "text/html")));
    assert_reads(&*store);
}

#[test]
fn long_endless_and_inflating_bodies_are_cut_at_the_limit() {
    let server = Server::start(folder());
    let store = remote(&server.url(), &[]);
    let answers: [fn() -> Response; 4] = [
        || Response::new(200, vec![0; (1 << 20) + 1]),
        || Response::new(200, gzip(&vec![0; 8 << 20])).header("Content-Encoding", "gzip"),
        || endless("HTTP/1.0 200 OK\r\n\r\n", "more"),
        || endless("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", "4\r\nmore\r\n"),
    ];
    for answer in answers {
        server.intercept(move |_| Some(answer()));
        assert_fails(&*store, "larger than the 1048576 bytes");
    }
    server.intercept(|_| Some(endless("HTTP/1.0 404 No\r\n\r\n", "more")));
    assert_fails(&*store, "does not exist");
    server.intercept(|_| Some(endless("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n", "More: x\r\n")));
    assert_fails(&*remote(&server.url(), &[("JIB_TIMEOUT", "0.2")]), "timed out");
}

fn endless(head: &'static str, piece: &'static str) -> Response {
    Response::raw(move |stream| {
        stream.write_all(head.as_bytes())?;
        loop {
            stream.write_all(piece.repeat(1000).as_bytes())?;
        }
    })
}

#[test]
fn redirects_are_followed_but_not_for_ever_or_off_the_web() {
    let folder = folder();
    let server = Server::start_under(&folder, "/new+er");
    let store = remote(&server.url().replace("new+er", "old"), &[]);
    for status in [301, 302, 303, 307, 308] {
        let moved = move || Response::new(status, "").header("Location", "../new+er/a.json#top");
        server.intercept(move |request| request.path.starts_with("/old").then(moved));
        assert_reads(&*store);
    }
    for (location, cause) in [("a.json", "more than 10 times"), ("file:///a", "`file:`"), ("http://", "Location")] {
        server.intercept(move |_| Some(Response::redirect(location)));
        assert_fails(&*store, cause);
    }
}

#[test]
fn only_fresh_reads_go_past_caches() {
    let folder = folder();
    let server = Server::start(&folder);
    let store = remote(&server.url(), &[]);
    assert_reads(&*store);
    assert_eq!(store.get_fresh(&path("a.json"), 2).unwrap(), b"{}");
    let log = server.take_log();
    assert_eq!((log[0].header("cache-control"), log[1].header("cache-control")), (None, Some("no-cache")));
}

#[test]
fn parallel_reads_share_a_few_connections() {
    let folder = folder();
    let server = Server::start(&folder);
    let store = remote(&server.url(), &[]);
    let together = Barrier::new(4);
    server.intercept(move |_| Some(together.wait()).and(None));
    in_parallel(4, &[(); 100], |()| store.get(&path("a.json"), 2)).unwrap();
    assert_eq!(server.take_log().iter().map(|request| request.connection).collect::<BTreeSet<_>>().len(), 4);
}

#[test]
fn a_server_that_closes_each_connection_gets_five_at_a_time() {
    let server = Server::start(folder());
    let counts = Arc::new(Mutex::new(vec![0]));
    let shared = counts.clone();
    server.intercept(move |_| {
        for change in [1, -1] {
            thread::sleep(Duration::from_millis(10));
            let mut counts = shared.lock().unwrap();
            let count = counts.last().unwrap() + change;
            counts.push(count);
        }
        Some(Response::raw(|stream| stream.write_all(b"HTTP/1.0 200 OK\r\n\r\n{}")))
    });
    let store = remote(&server.url(), &[]);
    assert_eq!(in_parallel(12, &[(); 12], |()| store.get(&path("a.json"), 2)).unwrap(), [b"{}"; 12]);
    assert!(counts.lock().unwrap().iter().all(|count| *count <= 5));
}
