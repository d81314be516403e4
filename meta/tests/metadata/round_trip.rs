//! Whatever is read can be written and read again; whatever is not read gives an error, never a panic.

use jibyard_meta::Record;
use proptest::{
    collection::{btree_map, vec},
    prelude::*,
    test_runner::{Config, RngSeed},
};
use serde_json::{Value, json};

use crate::{read, records::record, try_read};

fn text() -> impl Strategy<Value = String> {
    const PIECES: &str = r#"a|Z|1|.10| |: |:|#|>|> 2|!=|[1 2)|'|"|\|-|,|{|]|*|&|null|no|~|é|😀|<<|? |%|@"#;
    let pieces: Vec<_> = PIECES.split('|').chain(["|", "\n", "\t", "\u{a0}", "\u{2028}", "\u{feff}"]).collect();
    vec(prop::sample::select(pieces), 0..6).prop_map(|pieces| pieces.concat())
}

fn value() -> impl Strategy<Value = Value> {
    text().prop_map(Value::from).prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Value::from),
            btree_map(text(), inner, 0..3).prop_map(Value::from_iter)
        ]
    })
}

fn relation() -> impl Strategy<Value = Value> {
    let constraint = prop::sample::select(&["1", "> 2", "!= 1.10", "^1.2", "[1 2)", "== $"][..]);
    let one = prop_oneof![Just(json!("a")), Just(json!("b | (c & d)")), constraint.prop_map(|it| json!({"e": it}))];
    one.prop_recursive(4, 16, 3, |inner| {
        (vec(inner, 1..4), 0..3).prop_map(|(items, form)| match form {
            0 => json!(items),
            1 => json!({"any": items}),
            _ => json!({"all": items}),
        })
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn metadata_and_records_read_back_equal(
        (description, language, tags) in (text(), text(), vec(text(), 0..3)),
        (extra, depends) in (value(), relation()),
    ) {
        let document = json!({
            "Name": "foo", "Version": "1.10", "Description": description, "Language": language, "Tags": tags,
            "Depends": depends, "X-Extra": extra,
        });
        let record = record(&document.to_string());
        prop_assert_eq!(record.metadata.get("X-Extra"), Some(&extra));
        prop_assert_eq!(&read(record.metadata.to_meta_info()), &record.metadata);
        prop_assert_eq!(&Record::from_info(record.to_info().as_bytes(), "")?, &record);
        let stored = Record::from_line(&record.to_line())?;
        prop_assert_eq!(stored.to_line(), record.to_line());
        for kind in jibyard_meta::RelationKind::ALL {
            prop_assert_eq!(stored.metadata.relations(kind), record.metadata.relations(kind));
        }
    }

    #[test]
    fn a_damaged_file_is_refused_by_name_or_reads_back_equal(edits in vec((any::<prop::sample::Index>(), text()), 1..3)) {
        let mut bytes = include_bytes!("../samples/META.info").to_vec();
        for (at, text) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..=at, text.bytes());
        }
        match try_read(bytes) {
            Ok((metadata, _)) => prop_assert_eq!(try_read(metadata.to_meta_info())?.0, metadata),
            Err(error) => prop_assert!(error.to_string().starts_with("META.info:")),
        }
    }
}
