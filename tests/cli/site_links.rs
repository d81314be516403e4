//! A crawl of the site: every link leads to a file of the archive, and every page can be reached.

use std::collections::{BTreeMap, BTreeSet};

use percent_encoding::percent_decode_str;

use crate::{
    publish::{add, publish, tree},
    support::Sandbox,
};

/// The values of the attribute `name`. Pages escape quotes in text, so only a real attribute looks like one.
fn attributes<'a>(page: &'a str, name: &str) -> Vec<&'a str> {
    page.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// The file and the fragment that `link` leads to from the file `from`.
fn follow(from: &str, link: &str) -> (String, String) {
    let (path, fragment) = link.split_once('#').unwrap_or((link, ""));
    let path = path.split('?').next().unwrap();
    assert!(!path.contains('+'), "{from}: S3 would read the plus in {link} as a space");
    let mut parts: Vec<_> = from.split('/').collect();
    if !path.is_empty() {
        parts.pop();
        for part in path.split('/') {
            match part {
                ".." => assert!(parts.pop().is_some(), "{from}: {link} leaves the archive"),
                "." => {}
                _ => parts.push(part),
            }
        }
    }
    let decode = |text: &str| percent_decode_str(text).decode_utf8().unwrap().into_owned();
    (decode(&parts.join("/")), decode(fragment))
}

/// Checks the site in `public`, and gives its pages.
fn crawl(sandbox: &Sandbox) -> BTreeSet<String> {
    let files = tree(sandbox, "public");
    let read = |path: &String| (path.clone(), String::from_utf8(sandbox.read(format!("public/{path}"))).unwrap());
    let pages: BTreeMap<_, _> = files.keys().filter(|path| path.ends_with(".html")).map(read).collect();
    let mut open = vec!["index.html".to_owned(), "404.html".to_owned()];
    let mut reached: BTreeSet<_> = open.iter().cloned().collect();
    while let Some(from) = open.pop() {
        let links = ["href", "src", "action"].into_iter().flat_map(|name| attributes(&pages[&from], name));
        for link in links.filter(|link| !link.starts_with("https://") && !link.starts_with("data:")) {
            let (path, fragment) = follow(&from, link);
            assert!(files.contains_key(&path), "{from}: {link} leads to no file");
            let Some(page) = pages.get(&path) else { continue };
            assert!(
                fragment.is_empty() || page.contains(&format!(" id=\"{fragment}\"")),
                "{from}: {link} has no target"
            );
            if reached.insert(path.clone()) {
                open.push(path);
            }
        }
    }
    let orphans: Vec<_> = pages.keys().filter(|path| !reached.contains(*path)).collect();
    assert!(orphans.is_empty(), "no link leads to {orphans:?}");
    reached
}

fn awkward_packages(sandbox: &Sandbox) {
    add(sandbox, "base", "Author: [Zoë B, .net, a.html]\nLanguage: c++\nProvides: [virtual]");
    add(sandbox, "index", "Author: index\nDepends: ['base >= 1 | absent', virtual]\nSuggests: [g++]");
    add(sandbox, "g++", "Language: c++\nUrl: https://example.org/\nConflicts: [other]");
    sandbox.write("src/base/README.md", "# Base\n\n[Use](#use), [a file](docs/x.md), ![a picture](x.png)\n\n## Use\n");
}

#[test]
fn no_link_breaks_and_no_page_is_orphaned_as_lists_grow_and_shrink() {
    let sandbox = Sandbox::new();
    awkward_packages(&sandbox);
    let names: Vec<_> = (0..400).map(|number| format!("item{number}")).collect();
    for (number, name) in names.iter().enumerate() {
        add(&sandbox, name, &format!("Author: author{number}\nLanguage: c\nDepends: [base]"));
    }
    publish(&sandbox, &["src", "--facet-depth", "1", "--without", "info"]).succeeds();
    let pages = crawl(&sandbox);
    for list in ["site/dists", "site/dists/author", "site/dists/language/c", "site/dependents/base"] {
        assert!(pages.iter().any(|page| page.starts_with(&format!("{list}~p"))), "{list} has only one page");
    }

    let remove = |names: &[&str]| sandbox.jib(&[&["remove", "--repo", "public"], names].concat()).succeeds();
    remove(&names.iter().map(String::as_str).filter(|name| !name.ends_with('7')).collect::<Vec<_>>());
    assert!(!crawl(&sandbox).contains("site/package/item1.html"));
    remove(&["base", "index"]);
    let pages = crawl(&sandbox);
    assert!(pages.contains("site/package/base.html") && !pages.contains("site/package/absent.html"));
}

#[test]
fn no_page_links_to_an_output_that_is_left_out() {
    let sandbox = Sandbox::new();
    awkward_packages(&sandbox);
    for without in ["none", "facets,info", "none"] {
        publish(&sandbox, &["src", "--without", without]).succeeds();
        assert_eq!(sandbox.path("public/dists/author/index.gz").exists(), without == "none");
        assert!(crawl(&sandbox).contains("site/dists/author/index.html"));
    }
}
