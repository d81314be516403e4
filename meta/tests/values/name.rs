use jibyard_meta::{Authority, PackageName};

use crate::{hash, read, refuses};

#[test]
fn names_keep_their_spelling() {
    for text in
        ["R", "p5-Foo-Bar", "deb-g++", "libtally.bash", "c_header-zlib.h", "com0", "com10", "builder", "libtally2"]
    {
        assert_eq!(read::<PackageName>(text).as_str(), text);
    }
}

#[test]
fn names_compare_hash_and_order_in_any_case() {
    for text in ["p5-Foo", &"Long".repeat(50)] {
        let (a, b): (PackageName, PackageName) = (read(text), read(&text.to_uppercase()));
        assert_eq!((&a, hash(&a), a.key()), (&b, hash(&b), text.to_lowercase()));
    }
    let mut names = ["Zed", "aB", "a_b", "A"].map(read::<PackageName>);
    names.sort();
    assert_eq!(names.map(|name| name.key()), ["a", "a_b", "ab", "zed"]);
}

#[test]
fn bad_names_are_refused_with_their_cause() {
    refuses::<PackageName>(&[
        ("", "is empty"),
        ("7zip", "start with a letter"),
        ("..", "start with a letter"),
        ("a-", "must end"),
        ("a.", "must end"),
        ("a_", "must end"),
        ("a b", "holds a space"),
        ("file-a/b", "holds `/`"),
        ("naïve", "holds `ï`"),
        ("Foo::Bar", "hint: write `-` in place of `::`"),
        ("build", "reserved"),
        ("NUL", "reserved"),
        ("lpt9", "reserved"),
        (&"a".repeat(201), "longer than 200"),
    ]);
}

#[test]
fn every_windows_device_name_is_reserved() {
    let numbered = (1..=9).flat_map(|n| [format!("com{n}"), format!("lpt{n}")]);
    for name in numbered.chain(["con", "prn", "aux", "nul"].map(String::from)) {
        refuses::<PackageName>(&[(&name, "reserved")]);
    }
}

#[test]
fn errors_quote_text_briefly_and_without_control_characters() {
    refuses::<PackageName>(&[
        ("a\x1b[2J\n\u{202e}", r"`a\u{1b}[2J\n\u{202e}` is not"),
        (&"é".repeat(100_000), &format!("`{}...` is not", "é".repeat(80))),
    ]);
}

#[test]
fn a_colon_in_an_authority_is_a_plus() {
    let authority: Authority = read("cpan:KANE");
    assert_eq!((authority.to_string().as_str(), authority.author()), ("cpan+KANE", Some("KANE")));
    assert_eq!((&authority, hash(&authority)), (&read("CPAN+kane"), hash(&read::<Authority>("CPAN+kane"))));
    assert_eq!(read::<Authority>("local").author(), None);
    assert_eq!(read::<Authority>("email:a+b@example.org").author(), Some("a+b@example.org"));
}

#[test]
fn authorities_that_are_unsafe_in_a_file_name_are_refused() {
    refuses::<Authority>(&[
        ("", "is empty"),
        ("a/b", "holds `/`"),
        ("a\\b", "holds `\\`"),
        ("..", "must start"),
        ("+KANE", "must start"),
        ("cpan.", "must not end"),
        ("cpan:", "author must follow"),
        ("cpan::KANE", "author must follow"),
        (&"a".repeat(101), "longer than 100"),
    ]);
}
