//! Stores that differ from Amazon's, stores in trouble, and the other services.

use std::{
    fs,
    io::{Cursor, Write},
    process::{Command, Stdio},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
        mpsc,
    },
    thread,
    time::Duration,
};

use jibyard_meta::RelativePath;
use jibyard_store::{Body, Creation, Options, StoreError, WriteStore, in_parallel};

use crate::support::{
    Run, Sandbox,
    mock_bucket::{Answer, Dialect, MockBucket},
    server::{Response, Server},
    stores::RealStore,
};

const REPO: &str = "s3://bucket/a";
const LEASE: &str = "a/.scratch/lease.json";

type Variables = Vec<(&'static str, String)>;

fn path(text: &str) -> RelativePath {
    text.parse().unwrap()
}

/// A store whose pauses between tries are short.
fn open(address: &str, variables: Variables) -> Arc<dyn WriteStore> {
    let mut options = Options::from_variables(variables);
    options.max_retry_pause = Duration::from_millis(1);
    jibyard_store::open_writable(&address.parse().unwrap(), &options).unwrap()
}

fn with(mut variables: Variables, name: &'static str, value: &str) -> Variables {
    variables.push((name, value.into()));
    variables
}

/// Makes a wheel, and gives its file's name.
fn wheel(sandbox: &Sandbox, name: &str, version: &str) -> String {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (file, text) in [
        ("METADATA", format!("Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")),
        ("WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n".into()),
        ("RECORD", String::new()),
    ] {
        zip.start_file(format!("{name}-{version}.dist-info/{file}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let file = format!("{name}-{version}-py3-none-any.whl");
    sandbox.write(&file, zip.finish().unwrap().into_inner());
    file
}

fn publisher(bucket: &MockBucket, sandbox: &Sandbox, version: &str) -> Command {
    bucket.jib(sandbox, &["publish", &wheel(sandbox, "acme", version), "--repo", REPO])
}

fn wait_until(is_done: impl Fn() -> bool) {
    while !is_done() {
        thread::sleep(Duration::from_millis(10));
    }
}

/// Races publishers, then removes, collects and verifies.
fn keeps_an_archive(repo: &str, variables: &Variables) {
    let sandbox = Sandbox::new();
    let jib = |args: &[&str]| Run::of(sandbox.jib_command(args).envs(variables.clone()));
    jib(&["publish", &wheel(&sandbox, "acme", "1.0"), "--repo", repo]).succeeds();
    let racers = ["one", "two", "three"].map(|name| wheel(&sandbox, name, "1.0+local"));
    let runs = in_parallel(3, &racers, |file| Ok::<_, ()>(jib(&["publish", file, "--repo", repo])));
    runs.unwrap().into_iter().for_each(|run| drop(run.succeeds()));
    jib(&["remove", "py-acme", "--repo", repo]).succeeds();
    jib(&["gc", "--repo", repo, "--grace", "0s"]).succeeds();
    jib(&["verify", repo]).succeeds();

    let store = open(repo, variables.clone());
    let mut pages: Vec<_> = store.list(Some(&path("simple"))).unwrap().into_iter().map(|entry| entry.path).collect();
    pages.sort();
    let expected = ["", "one/", "three/", "two/"].map(|folder| path(&format!("simple/{folder}index.html")));
    assert_eq!(pages, expected);
    assert_eq!(store.stale_twins().unwrap(), []);
    assert!(store.stat(&path("pool/a/acme-1.0-py3-none-any.whl")).unwrap().is_none());
}

fn writes_conditionally(repo: &str, variables: &Variables) {
    let store = open(repo, variables.clone());
    let _lock = store.lock(&|| panic!("it is free")).unwrap();
    let name = path("pool/a+b~c %41é.jib");
    assert_eq!(store.create(&name, Body::Bytes(b"one")).unwrap(), Creation::Created);
    assert_eq!(store.create(&name, Body::Bytes(b"other")).unwrap(), Creation::Exists);
    let (_, tag) = store.get_tagged(&name, 3).unwrap().unwrap();
    store.put_if(&name, b"two", Some(&tag)).unwrap();
    assert!(matches!(store.put_if(&name, b"three", Some(&tag)), Err(StoreError::Conflict { .. })));

    let large = b"0123456".repeat(1_300_000);
    store.put(&name, Body::Bytes(&large)).unwrap();
    assert!(store.get(&name, u64::MAX).unwrap() == large);
    store.delete(&name).unwrap();
    assert!(store.stat(&name).unwrap().is_none());
    store.delete(&name).unwrap();
}

#[test]
#[ignore = "needs SeaweedFS, and boto3"]
fn seaweedfs_keeps_an_archive() {
    let store = RealStore::seaweedfs();
    keeps_an_archive(REPO, &store.variables);
    writes_conditionally(REPO, &store.variables);
}

#[test]
#[ignore = "needs Azurite"]
fn azurite_keeps_an_archive() {
    let store = RealStore::azurite();
    keeps_an_archive("az://bucket/a", &store.variables);
    writes_conditionally("az://bucket/a", &store.variables);

    let stranger = open("az://bucket/a", with(store.variables.clone(), "AZURE_STORAGE_KEY", "b3RoZXI="));
    let message = stranger.stat(&path("a")).unwrap_err().to_string();
    assert!(message.contains("AuthorizationFailure"), "{message}");
}

#[test]
fn google_is_sent_generations_as_conditions() {
    let bucket = MockBucket::start(Dialect::Google);
    keeps_an_archive("gs://bucket/a", &bucket.variables());
    writes_conditionally("gs://bucket/a", &bucket.variables());
}

#[test]
fn a_store_that_wants_unquoted_tags_keeps_an_archive() {
    keeps_an_archive(REPO, &MockBucket::start(Dialect::Ceph).variables());
}

#[test]
fn a_store_that_refuses_true_tags_is_refused_before_the_first_publish() {
    let bucket = MockBucket::start(Dialect::Tagless);
    Run::of(&mut publisher(&bucket, &Sandbox::new(), "1.0")).exits(2).says("does not support conditional writes");
    assert!(bucket.state().objects.keys().eq([LEASE]));
}

#[test]
fn twins_follow_their_pages_and_stay_out_of_mirrors() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    for version in ["1.0", "2.0"] {
        Run::of(&mut publisher(&bucket, &sandbox, version)).succeeds();
        assert!(bucket.text("a/simple/acme/").unwrap().contains(&format!("acme-{version}")));
        assert_eq!(bucket.text("a/simple/acme/"), bucket.text("a/simple/acme/index.html"));
    }
    assert!(bucket.text("a/simple/").unwrap().contains("acme"));
    assert_eq!(bucket.state().objects["a/simple/acme/"].media_type, "text/html; charset=utf-8");

    Run::of(&mut bucket.jib(&sandbox, &["mirror", REPO, "s3://bucket/copy"])).succeeds();
    assert_eq!(bucket.text("copy/simple/acme/"), bucket.text("a/simple/acme/"));
    Run::of(&mut bucket.jib(&sandbox, &["mirror", REPO, "folder"])).succeeds();
    assert_eq!(fs::read_dir(sandbox.path("folder/simple/acme")).unwrap().count(), 1);

    Run::of(&mut bucket.jib(&sandbox, &["remove", "py-acme", "--repo", REPO])).succeeds();
    assert_eq!(bucket.text("a/simple/acme/"), None);
}

#[test]
fn absent_and_outdated_twins_are_found_and_mended() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let store = open(REPO, bucket.variables());
    let pages = ["simple/a/index.html", "simple/b/index.html", "simple/c/index.html"].map(path);
    pages.iter().for_each(|page| store.put(page, Body::Bytes(b"new")).unwrap());
    bucket.state().objects.remove("a/simple/a/");
    bucket.state().objects.get_mut("a/simple/b/").unwrap().bytes = b"old".into();

    assert_eq!(store.stale_twins().unwrap(), pages[..2]);
    assert_eq!(store.mend_twins().unwrap(), pages[..2]);
    assert_eq!(bucket.text("a/simple/a/").unwrap(), "new");
    assert_eq!(store.stale_twins().unwrap(), []);
}

#[test]
fn verify_warns_of_a_page_without_its_twin_and_repair_mends_it() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    let jib = |args: &[&str]| Run::of(&mut bucket.jib(&sandbox, args)).succeeds();
    Run::of(&mut publisher(&bucket, &sandbox, "1.0")).succeeds();
    bucket.state().objects.remove("a/simple/acme/");

    jib(&["verify", REPO]).says("`simple/acme/index.html` is not served at its folder's address");
    jib(&["publish", "--repair", "--repo", REPO]);
    assert_eq!(jib(&["verify", REPO]).stderr, "");
}

#[test]
fn a_publish_that_fails_at_a_twin_is_finished_by_the_next_writer() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    Run::of(&mut publisher(&bucket, &sandbox, "1.0")).succeeds();
    bucket.intercept(|method, key| (method == "PUT" && key == "a/simple/acme/").then(|| Answer::error(400, "No", "")));
    Run::of(&mut publisher(&bucket, &sandbox, "2.0")).exits(2);
    bucket.intercept(|_, _| None);
    Run::of(&mut bucket.jib(&sandbox, &["refresh", "--repo", REPO])).succeeds();
    assert!(bucket.text("a/simple/acme/").unwrap().contains("acme-2.0"));
}

#[test]
#[ignore = "needs pip"]
fn pip_installs_from_a_bare_bucket() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    Run::of(&mut publisher(&bucket, &sandbox, "1.0")).succeeds();
    let pip = "python3 -m pip --isolated --disable-pip-version-check install --no-cache-dir --target site";
    sandbox.shell(&format!("{pip} --index-url {}/bucket/a/simple/ acme", bucket.url)).succeeds();
    assert!(sandbox.path("site/acme-1.0.dist-info").exists());
}

#[test]
fn a_refusal_shows_the_servers_own_words_even_after_a_head() {
    let bucket = MockBucket::start(Dialect::Amazon);
    bucket.intercept(|_, _| Some(Answer::error(403, "AccessDenied", "ci may not perform kms:Decrypt")));
    let words = "AccessDenied: ci may not perform kms:Decrypt";
    Run::of(&mut publisher(&bucket, &Sandbox::new(), "1.0")).exits(2).says(words);
    assert!(open(REPO, bucket.variables()).stat(&path("a")).unwrap_err().to_string().contains(words));
}

#[test]
fn a_writer_tries_twelve_times_unless_aws_max_attempts_says_otherwise() {
    let bucket = MockBucket::start(Dialect::Amazon);
    bucket.intercept(|_, _| Some(Answer::error(503, "SlowDown", "Reduce your request rate.")));
    let tries = |variables| {
        let error = open(REPO, variables).create(&path("a"), Body::Bytes(b"")).unwrap_err();
        assert!(error.to_string().contains("SlowDown: Reduce your request rate."), "{error}");
        std::mem::take(&mut bucket.state().log).len()
    };
    assert_eq!(tries(bucket.variables()), 12);
    assert_eq!(tries(with(bucket.variables(), "AWS_MAX_ATTEMPTS", "2")), 2);
    Run::of(publisher(&bucket, &Sandbox::new(), "1.0").env("AWS_MAX_ATTEMPTS", "0")).exits(2).says("AWS_MAX_ATTEMPTS");
}

#[test]
fn a_writer_rides_out_an_outage_that_outlasts_its_lease() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let has_begun = AtomicBool::new(false);
    let renewals = Arc::new(AtomicUsize::new(0));
    let refused = Arc::clone(&renewals);
    // Two rounds of four tries, with their pauses, take well over the term.
    bucket.intercept(move |method, key| {
        has_begun.fetch_or(method == "PUT" && key.contains("/pool/"), SeqCst);
        let is_down = has_begun.load(SeqCst) && refused.load(SeqCst) < 8;
        refused.fetch_add(usize::from(is_down && key == LEASE), SeqCst);
        is_down.then(|| Answer::error(503, "SlowDown", ""))
    });
    let run = Run::of(publisher(&bucket, &Sandbox::new(), "1.0").env("JIB_LEASE", "1")).succeeds();
    assert!(!run.stderr.contains("another writer"), "{}", run.stderr);
    assert_eq!(renewals.load(SeqCst), 8);
}

#[test]
fn the_bucket_can_go_in_the_host() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    for (version, endpoint) in [("1.0", "http://store.test"), ("2.0", "http://bucket.store.test")] {
        let mut command = publisher(&bucket, &sandbox, version);
        // The server is its own proxy, so no name is looked up.
        command.env("http_proxy", &bucket.url).env("AWS_ENDPOINT_URL", endpoint);
        Run::of(command.env("AWS_S3_ADDRESSING_STYLE", "virtual")).succeeds();
    }
    assert!(bucket.text("a/trust/timestamp.json").is_some());
    assert!(bucket.state().log.iter().all(|(_, request)| request.header("host") == Some("bucket.store.test")));
}

#[test]
fn a_file_that_looks_like_a_request_passes_a_proxy_whole() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let variables = with(bucket.variables(), "http_proxy", &bucket.url);
    let variables = with(variables, "AWS_ENDPOINT_URL", "http://store.test");
    let store = open(REPO, with(variables, "AWS_S3_ADDRESSING_STYLE", "virtual"));
    store.put(&path("log"), Body::Bytes(b"GET /http://example.org")).unwrap();
    assert_eq!(bucket.text("a/log").unwrap(), "GET /http://example.org");
}

#[test]
fn an_endpoint_that_names_the_bucket_is_explained() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    let run = Run::of(publisher(&bucket, &sandbox, "1.0").env("AWS_ENDPOINT_URL", format!("{}/bucket/", bucket.url)));
    run.exits(2).says("already ends in the bucket's name").says(&format!("AWS_ENDPOINT_URL={},", bucket.url));
    assert!(bucket.state().log.is_empty());

    let mut command = publisher(&bucket, &sandbox, "1.0");
    command.env("http_proxy", &bucket.url).env("AWS_ENDPOINT_URL", "http://bucket.store.test");
    Run::of(&mut command).exits(2).says("AWS_S3_ADDRESSING_STYLE=virtual");
}

#[test]
fn a_container_proves_itself_with_a_token_from_a_variable_or_a_file() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    sandbox.write("token", "open sesame\n");
    let source = Server::start(sandbox.path("nothing"));
    source.intercept(|request| {
        Some(match request.header("authorization") {
            Some("open sesame") => {
                Response::new(200, r#"{"AccessKeyId": "lent", "SecretAccessKey": "b", "Token": "c"}"#)
            }
            _ => Response::new(403, r#"{"code": "Denied", "message": "wrong token"}"#),
        })
    });
    let publish = |name: &str, value: &str| {
        let mut command = publisher(&bucket, &sandbox, "1.0");
        command.env_remove("AWS_ACCESS_KEY_ID").env_remove("AWS_SECRET_ACCESS_KEY");
        Run::of(command.env("AWS_CONTAINER_CREDENTIALS_FULL_URI", source.url()).env(name, value))
    };
    publish("AWS_CONTAINER_AUTHORIZATION_TOKEN", "open sesame").succeeds();
    assert_eq!(source.take_log().len(), 1);
    publish("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", "token").succeeds();
    publish("AWS_CONTAINER_AUTHORIZATION_TOKEN", "other").exits(2).says("Denied: wrong token");
    assert!(bucket.state().log.iter().all(|(_, request)| request.header("authorization").unwrap().contains("=lent/")));
}

#[test]
fn a_signal_gives_up_the_lease_and_the_scratch_folder_and_no_write_follows() {
    for signal in ["TERM", "INT"] {
        let bucket = MockBucket::start(Dialect::Amazon);
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("tmp")).unwrap();
        let (reached, is_reached) = mpsc::channel();
        bucket.intercept(move |method, key| {
            let is_held_up = method == "PUT" && key.contains("/pool/");
            is_held_up.then(|| reached.send(())).map(|_| Answer::error(503, "SlowDown", ""))
        });
        // Tests that were started in the background pass on an ignored INT, which `env` undoes.
        let mut command = sandbox.command("env");
        command.args(cfg!(target_os = "linux").then_some("--default-signal")).envs(bucket.variables());
        command.args([env!("CARGO_BIN_EXE_jib"), "publish", &wheel(&sandbox, "acme", "1.0"), "--repo", REPO]);
        let mut child = command.env("TMPDIR", sandbox.path("tmp")).stderr(Stdio::null()).spawn().unwrap();
        is_reached.recv().unwrap();
        assert!(bucket.text(LEASE).unwrap().contains(&format!("process {}", child.id())));
        assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 1);

        sandbox.shell(&format!("kill -{signal} {}", child.id())).succeeds();
        assert_eq!(child.wait().unwrap().code(), None);
        assert!(bucket.text(LEASE).unwrap().ends_with(r#""milliseconds":0}"#));
        assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0);
        let state = bucket.state();
        let (_, last_write) = state.log.iter().rfind(|(method, _)| method == "PUT").unwrap();
        assert!(last_write.path.ends_with(LEASE));
    }
}

#[test]
fn a_waiting_writer_learns_who_has_the_lease_and_for_how_long() {
    let bucket = MockBucket::start(Dialect::Amazon);
    let lock = open(REPO, with(bucket.variables(), "JIB_LEASE", "600")).lock(&|| ()).unwrap();
    let waiter = open(REPO, bucket.variables());
    let is_waiting = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| waiter.lock(&|| is_waiting.store(true, SeqCst)).unwrap());
        wait_until(|| is_waiting.load(SeqCst));
        let holder = waiter.holder();
        drop(lock);
        assert!(holder.who.unwrap().starts_with(&format!("process {}", std::process::id())));
        assert!(holder.lapses_in.is_some_and(|left| left <= Duration::from_secs(600)));
    });
}

#[test]
fn a_store_that_cannot_copy_still_gets_an_alias_with_the_right_bytes() {
    // The mock takes a request to copy for the upload of an empty file.
    let bucket = MockBucket::start(Dialect::Amazon);
    let sandbox = Sandbox::new();
    crate::npm::tarball(&sandbox, "pad", &serde_json::json!({"name": "pad", "version": "1.0.0"}), "");
    Run::of(&mut bucket.jib(&sandbox, &["publish", "dist", "--repo", REPO, "--base-url", "https://a.test"])).succeeds();

    let state = bucket.state();
    assert_eq!(state.objects["a/npm/pad/-/pad-1.0.0.tgz"].bytes, sandbox.read("dist/pad.tgz"));
    assert_eq!(state.objects["a/npm/pad"].bytes, state.objects["a/npm/pad/index.html"].bytes);
    assert_eq!(state.objects["a/npm/pad"].media_type, "application/json");
}

#[test]
fn npm_finds_its_documents_in_a_bucket_that_is_migrated_from_the_frozen_layout() {
    let frozen = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");
    let bucket = MockBucket::start(Dialect::Amazon);
    let store = open(REPO, bucket.variables());
    for (name, bytes) in crate::trust::files_in(format!("{frozen}/archive-releases").into()) {
        store.put(&path(&name), Body::Bytes(&bytes)).unwrap();
    }
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp '{frozen}/home/keys/TEST-publish' key; chmod 600 key")).succeeds();
    let jib = |args: &[&str]| Run::of(&mut bucket.jib(&sandbox, args)).succeeds();

    jib(&["config", "title=Docks", "--key", "key", "--repo", REPO]);

    for name in ["bollard", "@dock/cleat"] {
        let document = bucket.text(&format!("a/npm/{name}")).unwrap();
        assert!(document.contains(&format!("/npm/{name}/-/")), "{document}");
    }
    assert!(!jib(&["verify", REPO]).stderr.contains("is not served"));
}
