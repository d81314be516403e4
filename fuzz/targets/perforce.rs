//! The bytes are read as the output of `p4 -G`, and as text: a folder's name, and then a view's lines.
#![no_main]
#![expect(dead_code, reason = "the two readers are private to their crate, so their files are included whole")]

#[path = "../../project/src/sources/vcs/perforce/marshal.rs"]
mod marshal;
#[path = "../../project/src/sources/vcs/perforce/view.rs"]
mod view;

use marshal::Record;
use view::{Mapping, View, escape, unescape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut rest = bytes;
    while let Ok(Some(record)) = Record::read(&mut rest) {
        assert_eq!(Record::read(&mut record.encode().as_slice()).unwrap(), Some(record));
    }

    let text = String::from_utf8_lossy(bytes);
    let Some((name, lines)) = text.split_once('\n') else { return };
    assert_eq!(unescape(&escape(name)), name);
    if name.contains("...") || name.contains('"') || name.ends_with('.') {
        return;
    }
    let mut view = View::new(bytes.len().is_multiple_of(2));
    lines.lines().for_each(|line| _ = view.push(line));

    let folder = format!("//d/{}/", escape(name));
    let before = view.mapping("//e/a/");
    let is_free = view.users_of("//c/new/").is_empty();
    view.push(&View::line(&folder, "//c/new/")).unwrap();
    assert_eq!(view.mapping(&folder), Mapping::Whole("//c/new/".into()));
    assert_eq!(view.source_of("//c/new/"), Some(folder));
    if is_free && matches!(before, Mapping::Whole(_)) {
        assert_eq!(view.mapping("//e/a/"), before);
    }
});
