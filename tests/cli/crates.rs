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

/// The words by which code would name one ecosystem, in lower case. Languages are not among them: `jib` also scans,
/// builds and runs code that belongs to no ecosystem.
fn words_for_ecosystems() -> BTreeSet<String> {
    let mut words: BTreeSet<_> = ["wheel", "sdist", "cpan", ".whl", ".crate"].map(str::to_owned).into();
    for ecosystem in jibyard_ecosystems::ALL {
        let profile = ecosystem.profile();
        words.extend([format!("\"{}\"", profile.prefix), format!("\"{}-", profile.prefix)]);
        words.extend(ecosystem.index().map(|index| format!("\"{}/", index.name())));
        let names = [profile.client, profile.public_registry].into_iter().chain(profile.manifests.iter().copied());
        words.extend(names.filter(|name| !name.is_empty()).map(str::to_ascii_lowercase));
    }
    words
}

/// Each of `words` that the code in `source` holds, with its line. Comments and tests may give examples.
fn mentions(source: &str, words: &BTreeSet<String>) -> Vec<(usize, String)> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap().to_ascii_lowercase();
    let mut found = Vec::new();
    for (index, line) in code.lines().enumerate().filter(|(_, line)| !line.trim_start().starts_with("//")) {
        // Cargo builds Jibyard itself, and an authority such as `cpan+KANE` is only a name.
        let line = line.replace("cargo_pkg_", "").replace("cpan+", "");
        for word in words {
            let is_letter = |c: char| c.is_ascii_alphabetic();
            let stands_alone = |(at, _): (usize, &str)| {
                let is_end = word.starts_with(is_letter) && line[..at].ends_with(is_letter);
                let rest = line[at + word.len()..].trim_start_matches('s');
                !(is_end || (word.ends_with(is_letter) && rest.starts_with(is_letter)))
            };
            if line.match_indices(word.as_str()).any(stands_alone) {
                found.push((index + 1, word.clone()));
            }
        }
    }
    found
}

#[test]
fn only_the_ecosystems_crate_and_its_projection_name_an_ecosystem() {
    let words = words_for_ecosystems();
    assert_eq!(mentions("if prefix == \"js\" || is_wheel {\n// npm\nlet pipe = 1;", &words).len(), 2);

    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = reach(".").into_iter().filter(|folder| folder != "ecosystems").map(|folder| format!("{folder}/src"));
    let mut offences = Vec::new();
    for entry in folders.chain(["src".into()]).flat_map(|folder| walkdir::WalkDir::new(root.join(folder))) {
        let path = entry.unwrap().into_path();
        let path = path.strip_prefix(root).unwrap().to_str().unwrap();
        if path.ends_with(".rs") && !path.ends_with("/tests.rs") && !path.starts_with("meta/src/native/") {
            offences.extend(mentions(&read(path), &words).iter().map(|(line, word)| format!("{path}:{line}: {word}")));
        }
    }
    assert!(offences.is_empty(), "ask `jibyard_ecosystems::ALL` for these:\n{}", offences.join("\n"));
}
