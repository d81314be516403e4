//! Links between the pages, and to the project's files. Those to the web are not followed.

use std::{collections::HashMap, path::Path};

use super::{
    assert_none,
    page::{Page, ROOT},
};

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = Page::all();
    let file = |page: &Page| Path::new(ROOT).join(&page.path);
    let anchors: HashMap<_, _> = pages.iter().map(|page| (file(page).canonicalize().unwrap(), &page.anchors)).collect();
    let is_alive = |page: &Page, link: &str| {
        let (path, anchor) = link.split_once('#').map_or((link, None), |(path, anchor)| (path, Some(anchor.into())));
        let target = if path.is_empty() { file(page) } else { file(page).parent().unwrap().join(path) };
        let has = |target, anchor| anchors.get(&target).is_some_and(|anchors| anchors.contains(&anchor));
        target.canonicalize().is_ok_and(|target| anchor.is_none_or(|anchor| has(target, anchor)))
    };
    assert_none(pages.iter().flat_map(|page| {
        let dead = page.links.iter().filter(move |(_, link)| !link.contains("://") && !is_alive(page, link));
        dead.map(|(line, link)| format!("{}:{line}: `{link}` leads nowhere", page.path))
    }));
}

#[test]
fn the_readme_lists_every_page_of_the_docs() {
    let pages = Page::all();
    let readme = pages.iter().find(|page| page.path == "README.md").unwrap();
    let is_listed = |page: &Page| readme.links.iter().any(|(_, link)| *link == page.path);
    let missing = pages.iter().filter(|page| page.path.starts_with("docs/") && !is_listed(page));
    assert_none(missing.map(|page| format!("README.md has no link to {}", page.path)));
}
