//! The objects of a catalog that its own key has signed, with a line `---` between them. The last is the head.
//! `%N` stands for the hash and size of the Nth object, counted from 0, so that every checksum holds.
#![no_main]

use std::{collections::HashMap, io::Read, sync::Arc};

use jibyard_catalog::{Generation, ObjectRef, Query, Source, Walk, layout};
use jibyard_fuzz::{accepted, container::gzip};
use jibyard_meta::RelativePath;
use jibyard_store::{Store, StoreError};

#[derive(Default)]
struct Memory(HashMap<RelativePath, Vec<u8>>);

impl Store for Memory {
    fn address(&self) -> &str {
        "memory"
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        Ok(Box::new(std::io::Cursor::new(self.get(path, u64::MAX)?)))
    }

    fn get(&self, path: &RelativePath, _: u64) -> Result<Vec<u8>, StoreError> {
        self.0.get(path).cloned().ok_or_else(|| StoreError::NotFound { address: path.to_string() })
    }

    fn concurrency(&self) -> usize {
        1
    }
}

fn load(text: &str) -> Option<Generation> {
    let (mut store, mut objects, mut last) = (Memory::default(), Vec::<ObjectRef>::new(), String::new());
    for part in text.split_inclusive("---\n").take(10) {
        last = part.trim_end_matches("---\n").to_owned();
        for (index, object) in objects.iter().enumerate() {
            last = last.replace(&format!("%{index}"), &object.to_string());
        }
        let stored = gzip(last.as_bytes());
        objects.push(ObjectRef::of(&stored));
        store.0.insert(ObjectRef::of(&stored).path(), stored);
    }
    let head = ObjectRef::of(last.as_bytes());
    store.0.insert(layout::head_path(&head.digest), last.into_bytes());
    accepted(Generation::load(Source::uncached(Arc::new(store)), &head))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(generation) = load(text) else { return };
    let written = String::from_utf8(generation.head_bytes().unwrap()).unwrap();
    assert!(load(&written).unwrap().says_the_same_as(&generation));
    assert!(generation.objects_beyond(&generation).unwrap().is_empty());

    let name = "b".parse().unwrap();
    for record in accepted(generation.records(&name)).unwrap_or_default() {
        assert_eq!(record.metadata.name(), &name, "a look-up gave another package");
        accepted(generation.texts(&record));
    }
    accepted(generation.providers(&[name]));
    accepted(generation.search(&Query::parse(&["b"]).unwrap()));
    accepted(generation.derived_files(layout::INDEX_OUTPUT));
    accepted(generation.earlier(1));
    for table in generation.table_names().take(4) {
        Walk::default().over(&generation.table(table), |_| Ok(vec![()]));
        accepted(generation.table(table).leaves());
        accepted(generation.table(table).value("b"));
        // An edit that is accepted can be read, and leaves the old generation alone.
        let mut draft = generation.successor(generation.time(), generation.settings().clone());
        if accepted(draft.edit(table, vec![("b".into(), "b\tnew\n".into()), ("c".into(), "".into())])).is_some() {
            assert!(accepted(draft.table(table).value("b")).is_none_or(|value| value.as_deref() == Some("new")));
            accepted(draft.objects_beyond(&generation));
        }
    }
});
