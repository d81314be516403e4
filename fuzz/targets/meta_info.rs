//! A `META.info`, an `.info` file or a line of an index.
#![no_main]

use jibyard_fuzz::{accepted, assert_storable};
use jibyard_meta::{Metadata, ReadOptions, Record};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Metadata::from_meta_info(bytes, "META.info", &ReadOptions::default()) {
        Ok((metadata, _)) => assert_storable(&metadata),
        Err(error) => assert!(error.to_string().starts_with("META.info:"), "{error}"),
    }
    if let Some(record) = accepted(Record::from_info(bytes, "info")) {
        assert_storable(&record.metadata);
        assert_eq!(Record::from_line(&record.to_line()).unwrap().to_line(), record.to_line());
    }
    // A stored line is not held to the rules of META.info, so its users must bear anything.
    if let Some(record) = str::from_utf8(bytes).ok().and_then(|line| accepted(Record::from_line(line))) {
        assert_eq!(Record::from_line(&record.to_line()).unwrap().metadata, record.metadata);
        accepted(record.metadata.layout("record"));
        drop((
            record.metadata.conditionals(),
            record.metadata.skeleton(),
            record.metadata.pool_path(),
            record.to_info(),
        ));
    }
});
