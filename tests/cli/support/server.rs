//! A web server on loopback that serves a folder, logs each request and misbehaves on demand. The store's tests
//! use this file too.
#![allow(dead_code, reason = "each test crate uses a part")]

use std::{
    fs,
    io::{self, BufRead, BufReader, Read, Write},
    mem,
    net::{SocketAddr, TcpListener, TcpStream},
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    thread,
};

use percent_encoding::percent_decode_str;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// Decoded, from the server's root: `/sub/pool/a+b.jib`. As on S3, a bare `+` means a space.
    pub(crate) path: String,
    /// As it was sent.
    pub(crate) target: String,
    /// Names are in lower case.
    pub(crate) headers: Vec<(String, String)>,
    /// Which connection it came on, counted from 0.
    pub(crate) connection: usize,
    /// The response's status and the length of its body. Both are 0 for an interceptor, and after a raw response.
    pub(crate) status: u16,
    pub(crate) bytes: usize,
}

impl Request {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }
}

pub(crate) trait Stream: Read + Write {}
impl<T: Read + Write> Stream for T {}

type Script = Box<dyn FnOnce(&mut dyn Stream) -> io::Result<()>>;
type Interceptor = Arc<dyn Fn(&Request) -> Option<Response> + Send + Sync>;

#[derive(Default)]
pub(crate) struct Response {
    status: u16,
    headers: String,
    body: Vec<u8>,
    script: Option<Script>,
}

impl Response {
    pub(crate) fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, body: body.into(), ..Self::default() }
    }

    pub(crate) fn redirect(location: &str) -> Self {
        Self::new(302, "moved").header("Location", location)
    }

    /// Hands the connection to `script`, then closes it.
    pub(crate) fn raw(script: impl FnOnce(&mut dyn Stream) -> io::Result<()> + 'static) -> Self {
        Self { script: Some(Box::new(script)), ..Self::default() }
    }

    pub(crate) fn header(mut self, name: &str, value: &str) -> Self {
        self.headers += &format!("{name}: {value}\r\n");
        self
    }
}

/// Stops listening when dropped.
pub(crate) struct Server {
    address: SocketAddr,
    site: Arc<Site>,
    listener: Option<thread::JoinHandle<()>>,
}

#[derive(Default)]
struct Site {
    folder: PathBuf,
    prefix: String,
    log: Mutex<Vec<Request>>,
    interceptor: Mutex<Option<Interceptor>>,
    stopped: AtomicBool,
}

impl Server {
    pub(crate) fn start(folder: impl AsRef<Path>) -> Self {
        Self::start_under(folder, "")
    }

    /// Serves `folder` at `prefix`, such as `/sub/path`.
    pub(crate) fn start_under(folder: impl AsRef<Path>, prefix: &str) -> Self {
        Self::start_wrapped(folder, prefix, |socket| Ok(Box::new(socket)))
    }

    /// Speaks HTTP over what `wrap` makes of each connection: TLS, say.
    pub(crate) fn start_wrapped(
        folder: impl AsRef<Path>,
        prefix: &str,
        wrap: impl Fn(TcpStream) -> io::Result<Box<dyn Stream>> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let prefix = prefix.trim_end_matches('/').into();
        let site = Arc::new(Site { folder: folder.as_ref().into(), prefix, ..Site::default() });
        let (shared, wrap) = (site.clone(), Arc::new(wrap));
        let listener = thread::spawn(move || {
            let sockets = listener.incoming().take_while(|_| !shared.stopped.load(SeqCst));
            for (connection, socket) in sockets.flatten().enumerate() {
                let (site, wrap) = (shared.clone(), wrap.clone());
                thread::spawn(move || {
                    socket.set_nodelay(true)?;
                    site.converse(BufReader::new(wrap(socket)?), connection)
                });
            }
        });
        Self { address, site, listener: Some(listener) }
    }

    /// The folder's address, with no final slash.
    pub(crate) fn url(&self) -> String {
        format!("http://{}{}", self.address, self.site.prefix)
    }

    /// The requests since the last call. Each is logged before it is answered.
    pub(crate) fn take_log(&self) -> Vec<Request> {
        mem::take(&mut self.site.log.lock().unwrap())
    }

    /// Lets `answer` see each request first, in place of any earlier interceptor. `None` serves the file.
    pub(crate) fn intercept(&self, answer: impl Fn(&Request) -> Option<Response> + Send + Sync + 'static) {
        *self.site.interceptor.lock().unwrap() = Some(Arc::new(answer));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.site.stopped.store(true, SeqCst);
        if TcpStream::connect(self.address).is_ok() {
            let _ = self.listener.take().map(thread::JoinHandle::join);
        }
    }
}

impl Site {
    fn converse(&self, mut stream: BufReader<Box<dyn Stream>>, connection: usize) -> io::Result<()> {
        while let Some(request) = read_request(&mut stream, connection).filter(|_| !self.stopped.load(SeqCst)) {
            let interceptor = self.interceptor.lock().unwrap().clone();
            let Response { status, headers, body, script } =
                interceptor.and_then(|answer| answer(&request)).unwrap_or_else(|| self.file(&request));
            let last = request.header("connection") == Some("close");
            self.log.lock().unwrap().push(Request { status, bytes: body.len(), ..request });
            let stream = stream.get_mut();
            if let Some(script) = script {
                return script(stream).and_then(|()| stream.flush());
            }
            let head = format!("HTTP/1.1 {status} Test\r\nContent-Length: {}\r\n{headers}\r\n", body.len());
            stream.write_all(&[head.as_bytes(), &body].concat())?;
            stream.flush()?;
            if last {
                break;
            }
        }
        Ok(())
    }

    /// As plain static hosts do, it redirects a folder's address to that with a `/`, and gives its `index.html` there.
    fn file(&self, request: &Request) -> Response {
        let page = if request.path.ends_with('/') { "index.html" } else { "" };
        let path = format!("{}{page}", request.path);
        let path = path.strip_prefix(&self.prefix).and_then(|path| path.strip_prefix('/'));
        let Some(path) = path.filter(|path| path.split('/').all(|name| !matches!(name, "" | ".."))) else {
            return Response::new(404, "not found");
        };

        let file = self.folder.join(path);
        match fs::read(&file) {
            Ok(bytes) if page.is_empty() => Response::new(200, bytes),
            Ok(bytes) => Response::new(200, bytes).header("Content-Type", "text/html"),
            Err(_) if file.join("index.html").is_file() => {
                let address = request.target.split('?').next().unwrap_or_default();
                Response::new(301, "moved").header("Location", &format!("{address}/"))
            }
            Err(_) => Response::new(404, "not found"),
        }
    }
}

/// Reads a request's head, unless the client has gone.
pub(crate) fn read_request(stream: impl BufRead, connection: usize) -> Option<Request> {
    let mut lines = stream.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let target = lines.next()?.split(' ').nth(1)?.to_owned();
    let header = |line: String| line.split_once(':').map(|(name, value)| (name.to_lowercase(), value.trim().into()));
    let path = percent_decode_str(&target.split('?').next()?.replace('+', " ")).decode_utf8_lossy().into_owned();
    Some(Request { path, target, headers: lines.filter_map(header).collect(), connection, status: 0, bytes: 0 })
}
