//! The crates import one another only as `docs/architecture.md` says.

use std::{collections::BTreeSet, fs, path::Path};

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The other libraries that the one in `folder` depends on.
fn imports(folder: &str) -> BTreeSet<String> {
    let manifest = read(&format!("{folder}/Cargo.toml"));
    let names = manifest.lines().filter_map(|line| line.strip_prefix("jibyard-")?.split(['.', ' ']).next());
    names.map(str::to_owned).collect()
}

fn reach(folder: &str) -> BTreeSet<String> {
    imports(folder).into_iter().flat_map(|import| reach(&import).into_iter().chain([import])).collect()
}

#[test]
fn each_library_imports_only_from_those_listed_below_it() {
    let page = read("docs/architecture.md");
    let table = page.split_once("## Crates").unwrap().1.split("\n## ").next().unwrap();
    let folders = table.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/`")?.0));
    let listed: Vec<_> = folders.filter(|folder| *folder != "src").collect();
    assert_eq!(listed.iter().map(ToString::to_string).collect::<BTreeSet<_>>(), reach("."));
    for (place, folder) in listed.iter().enumerate() {
        for import in imports(folder) {
            assert!(listed[place + 1..].contains(&import.as_str()), "{folder} imports {import}");
        }
    }
}

#[test]
fn reading_needs_no_writer_and_retrieval_no_installer() {
    assert!(reach("installer").contains("catalog"));
    for reader in ["catalog", "project", "installer"] {
        assert!(!reach(reader).contains("indexer"), "{reader}");
    }
    for retriever in ["catalog", "project", "indexer", "site"] {
        assert!(!reach(retriever).contains("installer"), "{retriever}");
    }
}
