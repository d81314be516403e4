//! A bucket called `bucket` in memory, on loopback, with the quirks that no installable store has. It speaks as much
//! of S3 and of Google's XML interface as small files need, and checks no signature.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    process::Command,
    sync::{Arc, Mutex, MutexGuard},
    thread,
};

use percent_encoding::percent_decode_str;

use super::{
    Sandbox,
    server::{Request, read_request},
};

/// Answers in the store's place, given the method and the key.
type Interceptor = Arc<dyn Fn(&str, &str) -> Option<Answer> + Send + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Amazon,
    /// Honours `If-Match` only without quotes.
    Ceph,
    /// Refuses every `If-Match`.
    Tagless,
    /// Has generations for conditions, and ignores `If-Match` and `If-None-Match`.
    Google,
}

pub(crate) struct Answer {
    status: u16,
    headers: String,
    body: Vec<u8>,
}

impl Answer {
    pub(crate) fn error(status: u16, code: &str, message: &str) -> Self {
        Self::new(status, format!("<Error><Code>{code}</Code><Message>{message}</Message></Error>"))
    }

    fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: String::new(), body: body.into() }
    }
}

pub(crate) struct Object {
    pub(crate) bytes: Vec<u8>,
    pub(crate) media_type: String,
    generation: u64,
}

impl Object {
    fn answer(&self, body: &[u8]) -> Answer {
        let Self { generation, media_type, .. } = self;
        let headers = format!(
            "ETag: \"e{generation}\"\r\nx-goog-generation: {generation}\r\nContent-Type: {media_type}\r\n\
             Last-Modified: Thu, 01 Jan 2026 00:00:00 GMT\r\n"
        );
        Answer { headers, ..Answer::new(200, body) }
    }
}

pub(crate) struct State {
    pub(crate) objects: BTreeMap<String, Object>,
    /// Each request's method and head.
    pub(crate) log: Vec<(String, Request)>,
    dialect: Dialect,
    writes: u64,
    interceptor: Option<Interceptor>,
}

pub(crate) struct MockBucket {
    pub(crate) url: String,
    state: Arc<Mutex<State>>,
}

impl MockBucket {
    pub(crate) fn start(dialect: Dialect) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let state = State { objects: BTreeMap::new(), log: Vec::new(), dialect, writes: 0, interceptor: None };
        let state = Arc::new(Mutex::new(state));
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for socket in listener.incoming().flatten() {
                let state = Arc::clone(&shared);
                thread::spawn(move || converse(socket, &state));
            }
        });
        Self { url, state }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub(crate) fn text(&self, key: &str) -> Option<String> {
        self.state().objects.get(key).map(|object| String::from_utf8_lossy(&object.bytes).into_owned())
    }

    /// Lets `answer` see each request first. It may block.
    pub(crate) fn intercept(&self, answer: impl Fn(&str, &str) -> Option<Answer> + Send + Sync + 'static) {
        self.state().interceptor = Some(Arc::new(answer));
    }

    pub(crate) fn variables(&self) -> Vec<(&'static str, String)> {
        let endpoints = ["AWS_ENDPOINT_URL", "STORAGE_EMULATOR_HOST"].map(|name| (name, self.url.clone()));
        let secrets = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "GOOGLE_OAUTH_ACCESS_TOKEN"];
        endpoints.into_iter().chain(secrets.map(|name| (name, "dummy".into()))).collect()
    }

    /// `jib`, with this server as its store.
    pub(crate) fn jib(&self, sandbox: &Sandbox, args: &[&str]) -> Command {
        let mut command = sandbox.jib_command(args);
        command.envs(self.variables());
        command
    }
}

fn converse(socket: TcpStream, state: &Mutex<State>) -> io::Result<()> {
    socket.set_nodelay(true)?;
    let mut stream = BufReader::new(socket);
    loop {
        let mut first_line = String::new();
        stream.read_line(&mut first_line)?;
        let Some(request) = read_request(first_line.as_bytes().chain(&mut stream), 0) else { return Ok(()) };
        let method = first_line.split(' ').next().unwrap();
        let mut body = vec![0; request.header("content-length").map_or(0, |length| length.parse().unwrap())];
        stream.read_exact(&mut body)?;

        // As a proxy, it is sent whole URLs, and stands for the bucket's own host.
        let key = request.path.strip_prefix("http://bucket.store.test").or(request.path.strip_prefix("/bucket"));
        let key = key.unwrap().trim_start_matches('/');
        state.lock().unwrap().log.push((method.into(), request.clone()));
        let interceptor = state.lock().unwrap().interceptor.clone();
        let answer = interceptor.and_then(|answer| answer(method, key));
        let answer = answer.unwrap_or_else(|| state.lock().unwrap().answer(method, key, &request, body));

        let Answer { status, headers, body } = answer;
        let head = format!("HTTP/1.1 {status} Test\r\nContent-Length: {}\r\n{headers}\r\n", body.len());
        let body = if method == "HEAD" { &[][..] } else { &body };
        stream.get_mut().write_all(&[head.as_bytes(), body].concat())?;
    }
}

impl State {
    fn answer(&mut self, method: &str, key: &str, request: &Request, body: Vec<u8>) -> Answer {
        match method {
            "GET" if key.is_empty() => self.list(request),
            "PUT" if !self.meets_condition(key, request) => Answer::error(412, "PreconditionFailed", ""),
            "PUT" => {
                let media_type = request.header("content-type").unwrap_or_default().into();
                self.writes += 1;
                let object = Object { bytes: body, media_type, generation: 100 + self.writes };
                let answer = object.answer(b"");
                self.objects.insert(key.into(), object);
                answer
            }
            "DELETE" => {
                self.objects.remove(key);
                Answer::new(204, "")
            }
            _ => match self.objects.get(key) {
                Some(object) => object.answer(&object.bytes),
                None => Answer::error(404, "NoSuchKey", ""),
            },
        }
    }

    fn meets_condition(&self, key: &str, request: &Request) -> bool {
        let generation = self.objects.get(key).map_or(0, |object| object.generation);
        match (self.dialect, request.header("if-match")) {
            (Dialect::Google, _) => {
                request.header("x-goog-if-generation-match").is_none_or(|sent| sent == generation.to_string())
            }
            (_, None) => generation == 0 || request.header("if-none-match").is_none(),
            (Dialect::Amazon, Some(sent)) => sent == format!("\"e{generation}\""),
            (Dialect::Ceph, Some(sent)) => sent == format!("e{generation}"),
            (Dialect::Tagless, Some(_)) => false,
        }
    }

    fn list(&self, request: &Request) -> Answer {
        let prefix = request.target.split(['?', '&']).find_map(|pair| pair.strip_prefix("prefix="));
        let prefix = percent_decode_str(prefix.unwrap_or_default()).decode_utf8_lossy();
        let row = |(key, object): (&String, &Object)| {
            let time = "<LastModified>2026-01-01T00:00:00Z</LastModified>";
            format!("<Contents><Key>{key}</Key><Size>{}</Size>{time}</Contents>", object.bytes.len())
        };
        let rows: Vec<_> = self.objects.iter().filter(|(key, _)| key.starts_with(&*prefix)).map(row).collect();
        Answer::new(200, format!("<ListBucketResult>{}</ListBucketResult>", rows.concat()))
    }
}
