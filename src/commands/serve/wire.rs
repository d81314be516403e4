//! As much of HTTP/1.1 as a read-only server needs.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Write},
    net::{Shutdown, TcpStream},
    time::Duration,
};

use httparse::Request;
use jiff::{Timestamp, fmt::rfc2822::DateTimePrinter};

const MAX_HEAD_BYTES: u64 = 64 << 10;
const MAX_HEADERS: usize = 128;
const IDLE: Duration = Duration::from_secs(60);
const NOT_MODIFIED: &str = "304 Not Modified";

pub(super) struct Response {
    pub(super) status: &'static str,
    pub(super) headers: Vec<(&'static str, String)>,
    /// The body and its length. Without one, the status is the body.
    pub(super) file: Option<(File, u64)>,
}

impl Response {
    pub(super) fn plain(status: &'static str) -> Self {
        Self { status, headers: vec![("Content-Type", "text/plain; charset=utf-8".into())], file: None }
    }

    pub(super) fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    /// No file has an entity tag, so only `*` matches.
    fn under_conditions(self, request: &Request) -> Self {
        match (values(request, "if-match").next(), values(request, "if-none-match").next()) {
            _ if !self.status.starts_with('2') => self,
            (Some(tags), _) if tags != b"*" => Self::plain("412 Precondition Failed"),
            (_, Some(b"*")) => Self { status: NOT_MODIFIED, ..self },
            _ => self,
        }
    }

    fn send(self, mut socket: &TcpStream, method: Option<&str>) -> io::Result<()> {
        let text = format!("{}\n", self.status);
        let length = self.file.as_ref().map_or(text.len() as u64, |(_, length)| *length);
        let mut head = format!("HTTP/1.1 {}\r\nContent-Length: {length}\r\n", self.status);
        let date = DateTimePrinter::new().timestamp_to_rfc9110_string(&Timestamp::now());
        head.extend(date.map(|date| format!("Date: {date}\r\n")));
        head.extend(self.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")));
        head += "Cache-Control: no-cache\r\nX-Content-Type-Options: nosniff\r\n\r\n";
        socket.write_all(head.as_bytes())?;
        match self.file {
            _ if method == Some("HEAD") || self.status == NOT_MODIFIED => Ok(()),
            None => socket.write_all(text.as_bytes()),
            Some((file, _)) if io::copy(&mut (&file).take(length), &mut socket)? == length => Ok(()),
            // The file shrank, and only closing the connection can say so.
            Some(_) => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

/// Answers requests, by their targets, until the connection ends.
pub(super) fn converse(socket: &TcpStream, respond: impl Fn(&str) -> Response) -> io::Result<()> {
    socket.set_nodelay(true)?;
    socket.set_read_timeout(Some(IDLE))?;
    socket.set_write_timeout(Some(IDLE))?;
    let mut input = BufReader::new(socket);
    while !input.fill_buf()?.is_empty() {
        let head = read_head(&mut input)?;
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut request = Request::new(&mut headers);
        let is_valid = request.parse(&head).is_ok_and(|status| status.is_complete()) && names_host(&request);
        let response = match (is_valid, request.method, request.path) {
            (true, Some("GET" | "HEAD"), Some(target)) => respond(&origin_form(target)).under_conditions(&request),
            (true, ..) => Response::plain("405 Method Not Allowed").with("Allow", "GET, HEAD"),
            (false, Some(_), None) if head.len() as u64 == MAX_HEAD_BYTES => Response::plain("414 URI Too Long"),
            (false, ..) => Response::plain("400 Bad Request"),
        };
        if is_valid && !is_last(&request) {
            response.send(socket, request.method)?;
        } else {
            response.with("Connection", "close").send(socket, request.method)?;
            // Closing with input unread would reset the connection, and the client could lose the answer.
            socket.shutdown(Shutdown::Write)?;
            return io::copy(&mut input.take(1 << 20), &mut io::sink()).map(drop);
        }
    }
    Ok(())
}

/// Reads up to the empty line that ends a head, or as far as there is hope of one.
fn read_head(input: impl BufRead) -> io::Result<Vec<u8>> {
    let (mut input, mut head) = (input.take(MAX_HEAD_BYTES), Vec::new());
    while input.read_until(b'\n', &mut head)? > 0 && !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {}
    Ok(head)
}

fn values<'a>(request: &'a Request, name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    request.headers.iter().filter(move |header| header.name.eq_ignore_ascii_case(name)).map(|header| header.value)
}

/// Whether it has one `Host`. HTTP/1.0 may have none.
fn names_host(request: &Request) -> bool {
    matches!((values(request, "host").count(), request.version), (1, _) | (0, Some(0)))
}

/// The path and query of a target, which may be a whole URL.
fn origin_form(target: &str) -> String {
    let Some((_, rest)) = target.split_once("://").filter(|(scheme, _)| scheme.eq_ignore_ascii_case("http")) else {
        return target.into();
    };
    let rest = rest.trim_start_matches(|c| !matches!(c, '/' | '?'));
    format!("/{}", rest.strip_prefix('/').unwrap_or(rest))
}

/// A request's body is never read, so nothing can follow one.
fn is_last(request: &Request) -> bool {
    let asks_to_close = |value| String::from_utf8_lossy(value).to_ascii_lowercase().contains("close");
    request.version != Some(1)
        || values(request, "connection").any(asks_to_close)
        || values(request, "content-length").any(|length| length != b"0")
        || values(request, "transfer-encoding").next().is_some()
}
