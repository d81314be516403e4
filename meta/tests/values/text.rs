use std::borrow::Cow;

use jibyard_meta::decode_text;
use proptest::prelude::*;

use crate::seeded;

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn clean_utf8_is_borrowed() {
    assert!(matches!(decode_text("Name: é\n".as_bytes()), Ok(Cow::Borrowed("Name: é\n"))));
    assert!(matches!(decode_text(b"\xef\xbb\xbfa"), Ok(Cow::Borrowed("a"))));
}

#[test]
fn every_encoding_and_line_ending_reads_the_same() {
    let mostly_chinese = format!("# {}\nName: a\n", "一个软件包".repeat(200));
    for text in ["", "a", "Name: Zoë 🦀\n\nVersion: 1\n", "名前: a\nName: b\n", &mostly_chinese] {
        for (mark, newline) in ["", "\u{feff}"].into_iter().flat_map(|mark| ["\n", "\r\n", "\r"].map(|n| (mark, n))) {
            for bytes in encodings(&format!("{mark}{}", text.replace('\n', newline))) {
                assert_eq!(decode_text(&bytes).as_deref(), Ok(text), "{bytes:x?}");
            }
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_are_windows_1252() {
    assert_eq!(decode_text(b"Ren\xe9e \x93\x80\x94 \xa0\xff\r\n").unwrap(), "Renée “€” \u{a0}ÿ\n");
    assert_eq!(decode_text(b"Zo\xc3\xab and Ren\xe9e").unwrap(), "Zoë and Renée");
}

#[test]
fn what_is_not_text_is_refused_with_its_line() {
    for (bytes, message) in [
        (&b"Name: a\r\nVersion: 1\0\n"[..], "NUL character on line 2"),
        (b"Name: a\nVersion: 1\n\0\0\0\0\0", "NUL character on line 3"),
        (b"\xff\xfea\0\n\0b", "not valid UTF-16 on line 2"),
        (b"\xff\xfe\x00\xd8a\0", "not valid UTF-16 on line 1"),
        (b"\xff\xfe\0\0\0\0\x11\0", "not valid UTF-32 on line 1"),
    ] {
        let error = decode_text(bytes).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes_give_an_error_or_clean_text(
        bytes in prop::collection::vec(prop::sample::select(&b"\0\0\0a\r\n\xff\xfe\xd8\xc3\x80"[..]), 0..12)
    ) {
        prop_assert!(!decode_text(&bytes).is_ok_and(|text| text.contains(['\0', '\r'])));
    }
}

#[test]
fn a_code_page_is_not_guessed_for_commands_nor_blamed_on_a_control_character() {
    let decoded = |bytes| jibyard_meta::decode_unicode(bytes).map_err(|error| error.to_string());
    assert!(decoded(b"a\ncaf\xe9").unwrap_err().contains("not UTF-8 on line 2"));
    assert_eq!(decoded(b"\xff\xfe\xe9\0\r\0\n\0"), Ok("é\n".into()));
    let shift_jis = jibyard_meta::read_yaml(b"a: b\nc: \x90\xaf\n", "file").unwrap_err().to_string();
    assert!(shift_jis.contains("not UTF-8 on line 2"), "{shift_jis}");
}
