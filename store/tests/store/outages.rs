//! Servers that fail, stall or are gone.

use std::{
    fs,
    io::{self, Read},
    net::{TcpListener, TcpStream},
    sync::atomic::{AtomicUsize, Ordering::SeqCst},
    thread,
    time::Duration,
};

use jibyard_store::Options;

use crate::{
    assert_fails, assert_reads, folder, path, remote,
    server::{Response, Server},
};

fn fail_first(server: &Server, times: usize, answer: fn() -> Response) {
    let seen = AtomicUsize::new(0);
    server.intercept(move |_| (seen.fetch_add(1, SeqCst) < times).then(answer));
}

#[test]
fn passing_faults_are_retried_three_times() {
    let folder = folder();
    let server = Server::start(&folder);
    let store = remote(&server.url(), &[]);
    let answers: [fn() -> Response; 4] = [
        || Response::new(503, "busy"),
        || Response::new(429, "later").header("Retry-After", "86400"),
        || Response::raw(|_| Ok(())),
        || Response::raw(|stream| stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{")),
    ];
    for answer in answers {
        fail_first(&server, 3, answer);
        assert_reads(&*store);
        fail_first(&server, 4, answer);
        assert_fails(&*store, "tried 4 times");
        assert_eq!(server.take_log().len(), 8);
    }
    fail_first(&server, 1, || Response::new(400, "no"));
    assert_fails(&*store, "400 Bad Request");
}

#[test]
fn a_stream_continues_after_a_broken_connection() {
    fn file() -> Vec<u8> {
        (0..50_000_u32).flat_map(u32::to_le_bytes).collect()
    }
    let broken = || {
        Response::raw(|stream| {
            stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 200000\r\n\r\n")?;
            stream.write_all(&file()[..70_001])
        })
    };
    let folder = folder();
    fs::write(folder.path().join("a.jib"), file()).unwrap();
    let server = Server::start(&folder);
    let store = remote(&server.url(), &[]);
    let read = || {
        let mut bytes = Vec::new();
        store.open(&path("a.jib")).unwrap().read_to_end(&mut bytes).map(|_| bytes)
    };
    fail_first(&server, 2, broken);
    assert!(read().unwrap() == file());
    fail_first(&server, 4, broken);
    assert!(read().unwrap_err().to_string().contains("/a.jib: the connection closed"));
}

#[test]
fn a_stall_or_a_drip_times_out_and_is_not_repeated() {
    let server = Server::start(folder());
    let body = "HTTP/1.1 200 OK\r\nContent-Length: 999999\r\n\r\n";
    for start in [String::new(), "HTTP/1.1 200 OK\r\nSlow: ".into(), body.into(), body.to_owned() + &"x".repeat(9000)] {
        for drips in [false, true] {
            let start = start.clone();
            server.intercept(move |_| {
                let start = if start.is_empty() && drips { "HTTP/1.1 200 ".into() } else { start.clone() };
                Some(Response::raw(move |stream| {
                    stream.write_all(start.as_bytes())?;
                    while drips && stream.write_all(b"x").is_ok() {
                        thread::sleep(Duration::from_millis(10));
                    }
                    io::copy(stream, &mut io::sink()).map(drop)
                }))
            });
            assert_fails(&*remote(&server.url(), &[("JIB_TIMEOUT", "0.2")]), "timed out waiting for the server\nhint:");
        }
    }
    assert!(server.take_log().len() <= 8);
}

#[test]
fn a_steady_download_may_outlast_the_timeout() {
    let server = Server::start(folder());
    server.intercept(|_| {
        Some(Response::raw(|stream| {
            stream.write_all(b"HTTP/1.0 200 OK\r\n\r\n")?;
            (0..60).try_for_each(|_| stream.write_all(&[0; 8192]).map(|()| thread::sleep(Duration::from_millis(50))))
        }))
    });
    let store = remote(&server.url(), &[("JIB_TIMEOUT", "2")]);
    assert_eq!(store.get(&path("a.jib"), 1 << 20).unwrap().len(), 60 * 8192);
}

#[test]
fn a_refused_connection_is_named() {
    // The near end of a connection holds a port on which nothing listens.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let holder = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let url = format!("http://me:hunter@{}", holder.local_addr().unwrap());
    assert_fails(&*remote(&url, &[]), "/a.json: the connection was refused");
}

#[test]
#[cfg(target_os = "linux")]
fn a_host_that_drops_packets_times_out() {
    // Linux drops what does not fit in the backlog.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    rustix::net::listen(&listener, 0).unwrap();
    let _filler = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    assert_fails(&*remote(&url, &[("JIB_TIMEOUT", "0.2")]), "timed out");
}

#[test]
fn a_server_that_keeps_failing_is_left_alone() {
    let server = Server::start(folder());
    server.intercept(|_| Some(Response::new(502, "down")));
    let store = remote(&server.url(), &[]);
    (0..50).for_each(|_| assert_fails(&*store, "502 Bad Gateway"));
    assert_eq!(server.take_log().len(), 5 * 4);
}

#[test]
fn a_timeout_that_is_no_duration_is_refused() {
    let server = Server::start(folder());
    for text in ["soon", "0", "-1", "NaN", "1e99"] {
        let opened =
            jibyard_store::open(&server.url().parse().unwrap(), &Options::from_variables([("JIB_TIMEOUT", text)]));
        assert!(opened.err().unwrap().to_string().starts_with("cannot use JIB_TIMEOUT"));
    }
}
