//! A scratch folder with a cache, and a web server.

use std::{
    env, fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    path::{Path, PathBuf},
    process::Command,
    sync::{Arc, Mutex},
    thread,
};

use jibyard_project::{
    Location,
    sources::{SourceOptions, Sources},
};
use tempfile::TempDir;

pub(crate) struct Yard(TempDir);

impl Yard {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(path)
    }

    /// `ROOT` in `text` stands for the folder.
    pub(crate) fn at(&self, text: &str) -> Location {
        text.replace("ROOT/", self.path("").to_str().unwrap()).parse().unwrap()
    }

    pub(crate) fn package(&self, folder: &str, name: &str, version: &str) {
        let meta = self.path(folder).join("_jib");
        fs::create_dir_all(&meta).unwrap();
        fs::write(meta.join("META.info"), format!("Name: {name}\nVersion: {version}\nDescription: A test\n")).unwrap();
    }

    pub(crate) fn sh(&self, script: &str) -> String {
        let mut sh = Command::new("sh");
        sh.args(["-ec", script]).current_dir(self.path("")).env("HGUSER", "t").env("HGRCPATH", "");
        sh.env("GIT_CONFIG_GLOBAL", "/dev/null").env("LC_ALL", "C.UTF-8");
        for role in ["AUTHOR", "COMMITTER"] {
            sh.env(format!("GIT_{role}_NAME"), "t").env(format!("GIT_{role}_EMAIL"), "t@example.test");
        }
        let output = sh.output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// The sources of a new run. The cache's name has characters that some programs treat specially.
    pub(crate) fn run_with(&self, change: impl FnOnce(&mut SourceOptions)) -> Sources {
        let mut options = SourceOptions::default();
        (options.cache, options.network) = (self.path("c@che %d"), Default::default());
        options.network.retries = 0;
        change(&mut options);
        Sources::new(options)
    }

    pub(crate) fn run(&self) -> Sources {
        self.run_with(|_| {})
    }

    pub(crate) fn version(&self, at: &str) -> String {
        version(&self.run(), &self.at(at))
    }

    pub(crate) fn error(&self, at: &str) -> String {
        self.run().resolve(&self.at(at)).unwrap_err().to_string()
    }

    pub(crate) fn pull(&self, at: &str, into: &str) -> PathBuf {
        let sources = self.run();
        sources.pull(&sources.resolve(&self.at(at)).unwrap(), &self.path(into)).unwrap();
        self.path(into)
    }

    pub(crate) fn releases(&self, at: &str) -> Vec<String> {
        self.run().releases(&self.at(at)).unwrap().iter().map(|it| it.named.version().unwrap().to_owned()).collect()
    }

    /// Gives the package in `folder` a program and a link, which [`assert_modes`] looks for.
    pub(crate) fn add_modes(&self, folder: &str) {
        self.sh(&format!("cd {folder}; printf 'echo\\n' > run; chmod +x run; ln -s run link"));
    }

    /// Serves the folder. The list has the head of each request.
    pub(crate) fn serve(&self) -> (String, Arc<Mutex<Vec<String>>>) {
        let (listener, root) = (TcpListener::bind("127.0.0.1:0").unwrap(), self.path(""));
        let (host, requests) = (listener.local_addr().unwrap().to_string(), Arc::new(Mutex::new(Vec::new())));
        let seen = requests.clone();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                let head = lines.collect::<Vec<_>>().join("\n");
                let body = fs::read(root.join(head.split([' ', '?']).nth(1).unwrap_or("/").trim_start_matches('/')));
                seen.lock().unwrap().push(head);
                let (status, body) = body.map_or(("404 Not Found", Vec::new()), |body| ("200 OK", body));
                let head = format!("HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len());
                let _ = stream.write_all(&[head.as_bytes(), &body].concat());
            }
        });
        (host, requests)
    }
}

pub(crate) fn version(sources: &Sources, at: &Location) -> String {
    sources.resolve(at).unwrap().metadata.unwrap().version().to_string()
}

pub(crate) fn assert_modes(folder: &Path) {
    use std::os::unix::fs::PermissionsExt;
    assert_eq!(fs::read_link(folder.join("link")).unwrap(), Path::new("run"));
    assert_ne!(folder.join("run").metadata().unwrap().permissions().mode() & 0o100, 0);
    assert_eq!(fs::read(folder.join("run")).unwrap(), b"echo\n");
    assert!([".git", ".hg", ".hg_archival.txt", ".svn"].iter().all(|name| !folder.join(name).exists()));
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "wanted {parts:?} in: {text}");
}

/// Runs the calling test again in a process with `variables`, and says whether this is that process.
pub(crate) fn is_run_with(variables: &[(&str, &str)]) -> bool {
    if env::var_os("JIB_TEST_CHILD").is_some() {
        return true;
    }
    let mut test = Command::new(env::current_exe().unwrap());
    test.args(["--include-ignored", "--exact", thread::current().name().unwrap()]).env("JIB_TEST_CHILD", "1");
    let output = test.envs(variables.iter().copied()).output().unwrap();
    assert_says(&String::from_utf8_lossy(&output.stdout), &["1 passed"]);
    false
}
