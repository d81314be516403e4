//! A location, as a file states one. The command line would also look for a path of that name.
#![no_main]

use jibyard_fuzz::accepted;
use jibyard_project::Location;

fn parse(text: &str) -> Result<Location, serde_json::Error> {
    serde_json::from_value(text.into())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(location) = accepted(parse(text)) else { return };
    let shown = location.to_string();
    assert_eq!(parse(&shown).unwrap_or_else(|error| panic!("{shown:?}: {error}")), location);
    assert!(!shown.contains(char::is_control));
    assert!(location.subfolder().is_none_or(|it| it.split('/').all(|part| !matches!(part, "" | "." | ".."))));
    assert!(location.version().is_none_or(|version| !version.starts_with('-')));
    if let Some((_, rest)) = location.address().split_once("://").filter(|_| location.scheme().is_some()) {
        let user = rest.split('/').next().and_then(|host| host.rsplit_once('@')).unwrap_or_default().0;
        assert!(!user.contains(':') || !shown.starts_with("http"), "a password in {shown:?}");
    }
    let changed = parse(&location.with_param("key", &text[..text.floor_char_boundary(40)]).to_string()).unwrap();
    assert_eq!(changed.param("key").as_deref(), Some(&text[..text.floor_char_boundary(40)]));
    assert_eq!((changed.address(), changed.version()), (parse(&shown).unwrap().address(), location.version()));
});
