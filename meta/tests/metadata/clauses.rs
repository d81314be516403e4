//! Conditional dependencies and `Config`.

use jibyard_meta::{Metadata, ReadOptions, RelationKind};

fn read(text: &str) -> Metadata {
    Metadata::from_meta_info(text.as_bytes(), "META.info", &ReadOptions::default()).unwrap().0
}

#[test]
fn clauses_keep_their_order_and_read_back() {
    let package = read(
        r#"
Name: my-app
Version: 2
Config: {greeting: "it's $5", size: -1}
Build-Depends:
  - gen: == $
    when: $develop
Depends:
  - accept: 1
  - all: [a, b]
    prefer:
    accept: true
"#,
    );
    assert_eq!(package.values("Depends"), ["accept >= 1", "a", "b"]);
    assert_eq!(package.values("Build-Depends"), ["gen == 2"]);
    let conditionals = package.conditionals();
    assert_eq!(conditionals[0].alternatives[0].when.as_deref(), Some("$develop"));
    assert_eq!(package.claims(RelationKind::Depends, &conditionals), [None, Some(1), Some(1)]);
    assert!(package.skeleton().contains("config [int64] config.my_app.size ?= '-1'"));
    assert_eq!(read(&package.to_meta_info()), package);
}
