use std::{
    fs,
    net::TcpListener,
    thread,
    time::{Duration, SystemTime},
};

use crate::support::{Yard, assert_modes, assert_says, version};

fn yard() -> Yard {
    let yard = Yard::new();
    yard.package("a", "a", "1.0");
    yard.add_modes("a");
    yard
}

fn push(yard: &Yard, file: &str) {
    yard.run().push(&yard.path("a"), &yard.at(&format!("ROOT/{file}"))).unwrap();
}

#[test]
fn every_type_is_pushed_and_pulled() {
    let yard = yard();
    let (host, _) = yard.serve();
    for file in ["a.tar", "a.tar.gz", "a.tar.zst", "a.tar.xz", "a.zip", "a.jib"] {
        push(&yard, file);
        assert_modes(&yard.pull(&format!("http://{host}/{file}"), &format!("web-{file}")));
        assert_modes(&yard.pull(&format!("ROOT/{file}"), &format!("local-{file}")));
        assert_eq!(yard.version(&format!("ROOT/{file}")), "1.0");
        assert!(yard.run().push(&yard.path("a"), &yard.at(&format!("ROOT/{file}"))).is_err());
    }
}

#[test]
#[ignore = "needs tar and xz"]
fn xz_agrees_with_the_xz_program() {
    let yard = yard();
    push(&yard, "ours.tar.xz");
    yard.sh("tar -cf a.tar a; xz -9 -k a.tar; xz -dc ours.tar.xz | tar -x");
    yard.sh("(head -c 700 a.tar | xz -C sha256; tail -c +701 a.tar | xz -C crc32) > two.txz");
    assert_modes(&yard.path("ours"));
    assert_modes(&yard.pull("ROOT/a.tar.xz", "one"));
    assert_modes(&yard.pull("ROOT/two.txz", "two"));
    let bytes = fs::read(yard.path("a.tar.xz")).unwrap();
    for length in [bytes.len() / 2, bytes.len() - 4] {
        fs::write(yard.path("cut.tar.xz"), &bytes[..length]).unwrap();
        assert_says(&yard.error("ROOT/cut.tar.xz"), &["cut.tar.xz"]);
    }
}

#[test]
fn a_download_is_cached_until_it_is_refreshed() {
    let yard = yard();
    push(&yard, "a.tgz");
    let (host, requests) = yard.serve();
    let at = yard.at(&format!("http://me:secret@{host}/a.tgz?sig=a%2Fb;x"));
    let offline = || yard.run_with(|options| options.offline = true);
    assert_says(&offline().resolve(&at).unwrap_err().to_string(), &["not in the cache"]);
    let first = yard.run().resolve(&at).unwrap().exact.location;
    assert_says(&requests.lock().unwrap()[0], &["GET /a.tgz?sig=a%2Fb;x ", "Basic bWU6c2VjcmV0"]);
    yard.package("a", "a", "2.0");
    yard.sh("rm a.tgz");
    push(&yard, "a.tgz");
    assert_eq!((version(&yard.run(), &at), version(&offline(), &at)), ("1.0".into(), "1.0".into()));
    assert_eq!(version(&yard.run_with(|options| options.refresh = true), &at), "2.0");
    assert_eq!(version(&yard.run(), &first), "1.0");
    assert_eq!(requests.lock().unwrap().len(), 2);
    let error = yard.run_with(|options| options.refresh = true).resolve(&first).unwrap_err();
    assert_says(&error.to_string(), &["the file has changed"]);
    assert_says(&requests.lock().unwrap()[2], &["GET /a.tgz?sig=a%2Fb;x "]);
}

#[test]
fn a_failed_download_says_why() {
    let yard = yard();
    let (host, _) = yard.serve();
    yard.sh("echo text > text.tgz");
    assert_says(&yard.error(&format!("http://{host}/none.tgz")), &["none.tgz", "no such file"]);
    assert_says(&yard.error(&format!("http://{host}/text.tgz")), &["cannot use", "text.tgz"]);
    let hangs_up = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = hangs_up.local_addr().unwrap();
    thread::spawn(move || hangs_up.incoming().for_each(drop));
    assert_says(&yard.error(&format!("http://{host}/a.tgz")), &["cannot reach", "\nhint: "]);
}

#[test]
fn a_package_from_the_web_cannot_name_a_local_path() {
    let yard = yard();
    push(&yard, "a.tgz");
    let ((host, _), sources) = (yard.serve(), yard.run());
    let base = sources.resolve(&yard.at(&format!("http://{host}/a.tgz"))).unwrap();
    for text in ["/srv/lib", "file:///srv/lib", "git+file:///srv/lib", "../../above"] {
        assert!(sources.relative(&base, &yard.at(text)).is_err(), "{text}");
    }
    assert_eq!(sources.relative(&base, &yard.at("../b.zip")).unwrap(), yard.at(&format!("http://{host}/b.zip")));
}

#[test]
fn runs_share_the_cache_and_trim_it() {
    let yard = yard();
    push(&yard, "a.tgz");
    push(&yard, "a.zip");
    thread::scope(|scope| (0..6).for_each(|_| drop(scope.spawn(|| assert_eq!(yard.version("ROOT/a.tgz"), "1.0")))));
    let sources = yard.run();
    let old = sources.content(&sources.resolve(&yard.at("ROOT/a.tgz")).unwrap()).unwrap();
    let entries = fs::read_dir(old.parent().unwrap()).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(entries.filter(|name| name != jibyard_archive::SOURCES_MARK).count(), 1);
    fs::File::open(&old).unwrap().set_modified(SystemTime::now() - Duration::from_secs(31 * 86_400)).unwrap();
    yard.version("ROOT/a.zip");
    assert!(!old.exists());
}
