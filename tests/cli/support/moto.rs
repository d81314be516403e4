//! A stand-in for S3 on loopback. `tests/moto_launcher.py` describes its faults.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    sync::Arc,
    thread,
    time::Duration,
};

use jibyard_store::{Options, WriteStore};

use super::Sandbox;

pub(crate) struct Moto {
    process: Child,
    folder: Sandbox,
    port: u16,
}

impl Moto {
    pub(crate) fn start() -> Self {
        let folder = Sandbox::new();
        let mut command = folder.command("python3");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/moto_launcher.py"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut port = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut port).unwrap();
        Self { process, folder, port: port.trim().parse().expect("moto did not start") }
    }

    pub(crate) fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    fn variables(&self) -> [(&'static str, String); 3] {
        let dummy = || "dummy".to_owned();
        [("AWS_ENDPOINT_URL", self.url()), ("AWS_ACCESS_KEY_ID", dummy()), ("AWS_SECRET_ACCESS_KEY", dummy())]
    }

    /// `jib`, with this server as its S3.
    pub(crate) fn jib(&self, sandbox: &Sandbox, args: &[&str]) -> Command {
        let mut command = sandbox.jib_command(args);
        command.envs(self.variables());
        command
    }

    pub(crate) fn store(&self, address: &str, lease_seconds: u32) -> Arc<dyn WriteStore> {
        let variables = self.variables().into_iter().chain([("JIB_LEASE", lease_seconds.to_string())]);
        jibyard_store::open_writable(&address.parse().unwrap(), &Options::from_variables(variables)).unwrap()
    }

    /// The requests since the last call, as `METHOD /bucket/key`.
    pub(crate) fn take_requests(&self) -> Vec<String> {
        let log = fs::read_to_string(self.folder.path("requests")).unwrap();
        self.folder.write("requests", "");
        log.lines().map(String::from).collect()
    }

    /// The status line and headers, in lower case, that anyone gets for `path`.
    pub(crate) fn headers(&self, path: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        write!(stream, "GET {path} HTTP/1.0\r\nHost: 127.0.0.1:{}\r\n\r\n", self.port).unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        String::from_utf8_lossy(&answer).split("\r\n\r\n").next().unwrap().to_lowercase()
    }

    pub(crate) fn fault(&self, kind: &str, text: &str) {
        self.folder.write("next-fault", format!("{kind} {text}"));
        fs::rename(self.folder.path("next-fault"), self.folder.path("fault")).unwrap();
    }

    /// Starts `command`, and returns while its PUT of a path with `text` in it waits for [`Moto::resume`].
    pub(crate) fn stall(&self, command: &mut Command, kind: &str, text: &str) -> Child {
        self.fault(kind, text);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        while !self.folder.path("stalled").exists() {
            assert!(child.try_wait().unwrap().is_none(), "it never wrote {text}: {:?}", child.wait_with_output());
            thread::sleep(Duration::from_millis(20));
        }
        child
    }

    pub(crate) fn resume(&self) {
        fs::remove_file(self.folder.path("stalled")).unwrap();
    }
}

impl Drop for Moto {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
