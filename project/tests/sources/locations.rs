use std::{ffi::OsStr, os::unix::ffi::OsStrExt, path::Path};

use jibyard_project::Location;

use crate::support::{Yard, assert_says};

fn at(text: &str) -> Location {
    text.parse().unwrap()
}

#[test]
fn each_part_is_found() {
    for (text, address, version, subfolder) in [
        ("git+https://h/l.git@release/1.0?a=1#x/./y/", "git+https://h/l.git", Some("release/1.0"), Some("x/y")),
        ("GIT+SSH://git@h:22/l.git@v1", "git+ssh://git@h:22/l.git", Some("v1"), None),
        ("git@h:me/l.git@v1#x", "git@h:me/l.git", Some("v1"), Some("x")),
        ("hg+http://h:8000/@1.0", "hg+http://h:8000/", Some("1.0"), None),
        ("github:me/l@v1", "github:me/l", Some("v1"), None),
        ("https://h/@scope/l@1.0.tgz", "https://h/@scope/l@1.0.tgz", None, None),
        ("../l@v2", "../l", Some("v2"), None),
        ("node_modules/@scope/l", "file:node_modules/%40scope/l", None, None),
        ("file://localhost/a%20b", "/a b", None, None),
    ] {
        let at = at(text);
        assert_eq!((at.address().as_str(), at.version(), at.subfolder()), (address, version, subfolder), "{text}");
    }
    let params = [(Some("b".into()), "2".into()), (Some("a".into()), "x y".into()), (None, "x".into())];
    assert_eq!(at("l?b=3;b=2&a=x%20y;x").params(), params);
}

#[test]
fn credentials_are_never_shown() {
    for text in ["https://me:secret@h/a.tgz", "git+https://secret@h/a.git", "svn+ssh://me:secret@h/a"] {
        assert!(!format!("{0} {0:?} {1}", at(text), serde_json::json!(at(text))).contains("secret"));
    }
    assert!(!"https://me:secret/x@h/a".parse::<Location>().unwrap_err().to_string().contains("secret"));
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "no path"),
        ("p4://server", "Perforce"),
        ("p4://-option/depot/a", "Perforce"),
        ("p4://rsh:1666/depot/a", "Perforce"),
        ("p4:///depot/.../a", "`...` only at its end"),
        ("ext::anything", "`ext:` locations are not supported"),
        ("git+https://h/l.git@--option", "cannot start with `-`"),
        ("git+https://h/l.git@%2Doption", "cannot start with `-`"),
        ("git+ssh://-option/l", "starts with `-`"),
        ("hg+ssh://%2Doption/l", "starts with `-`"),
        ("-option@h:l.git", "starts with `-`"),
        ("l@", "nothing follows"),
        ("l#a/../..", "`..`"),
        ("file://host/l", "absolute path"),
    ] {
        assert_says(&text.parse::<Location>().unwrap_err().to_string(), &[cause]);
    }
}

#[test]
fn an_existing_path_is_that_path() {
    let yard = Yard::new();
    yard.package("a@1#b%20:c?", "a", "1.0");
    assert_eq!(yard.at("ROOT/a@1#b%20:c?").local_path(), Some(yard.path("a@1#b%20:c?").as_path()));
    yard.package("a@1", "a", "1.0");
    assert_eq!(yard.at("ROOT/a@1?x=1"), Location::of_path(&yard.path("a@1")).with_param("x", "1"));
}

#[test]
fn text_reads_back_as_the_same_location() {
    let starts = [
        "",
        "./",
        "/",
        "file:",
        "file:///",
        "https://h/",
        "git+ssh://u@h/",
        "hg+file:///",
        "u@h:",
        "github:",
        "p4://h/",
    ];
    let pieces: Vec<_> = "a b.tgz / . .. @ ? # % %40 %2F %ff : ; & = ~ - é".split(' ').chain([" "]).collect();
    let (mut random, mut valid) = (fastrand::Rng::with_seed(8), 0);
    for _ in 0..30_000 {
        let tail: String = (0..random.usize(..8)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let text = format!("{}{tail}", random.choice(starts).unwrap());
        let path = Location::of_path(Path::new(OsStr::from_bytes(&[tail.as_bytes(), &[random.u8(1..)]].concat())));
        for location in text.parse().into_iter().chain([path.with_version("v@1/#"), path]) {
            assert_eq!(location.to_string().parse::<Location>().ok().as_ref(), Some(&location), "from {text:?}");
            valid += 1;
        }
    }
    assert!(valid > 70_000);
}
