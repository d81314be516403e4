//! What several fuzz targets assert.

pub mod container;

use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use jibyard_meta::{Digest, Metadata, ReadOptions, Record, RelationKind};

/// `value`, printed and parsed, is equal and prints the same.
pub fn assert_reads_back<T: FromStr<Err: Debug> + Display + Debug + PartialEq>(value: &T) {
    let text = value.to_string();
    let again: T = text.parse().unwrap_or_else(|error| panic!("{text:?} does not read back: {error:?}"));
    assert_eq!(&again, value);
    assert_eq!(again.to_string(), text);
}

/// The value, if there is one. An error must say something.
pub fn accepted<T>(result: Result<T, impl Display>) -> Option<T> {
    result.inspect_err(|error| assert!(!error.to_string().trim().is_empty())).ok()
}

/// Metadata that was accepted survives each form in which it is stored.
pub fn assert_storable(metadata: &Metadata) {
    if metadata.identity().native_file().is_none() {
        let text = metadata.to_meta_info();
        let read = Metadata::from_meta_info(text.as_bytes(), "META.info", &ReadOptions::default());
        assert_eq!(&read.unwrap_or_else(|error| panic!("{error}\n{text}")).0, metadata);
    }
    let (digest, time) = (Digest::of(b""), Default::default());
    let record = Record::new(metadata.clone(), metadata.pool_path(), 1, digest, digest, time);
    let (line, info) = (record.to_line(), record.to_info());
    assert!(!line.contains('\n'));
    assert_eq!(Record::name_in_line(&line), Some((metadata.prefix(), metadata.module())));
    assert_eq!(Record::from_info(info.as_bytes(), "info").unwrap_or_else(|error| panic!("{error}\n{info}")), record);
    let stored = Record::from_line(&line).unwrap();
    assert_eq!(stored, record);
    assert_eq!(stored.metadata.identity(), metadata.identity());
    for kind in RelationKind::ALL {
        assert_eq!(stored.metadata.relations(kind), metadata.relations(kind));
        assert_eq!(stored.metadata.remarks(kind).len(), metadata.relations(kind).len());
    }
    stored.metadata.layout("record").unwrap();
}
