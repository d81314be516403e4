//! The examples and links of every Markdown page. `docs/testing.md` says how a page marks its blocks.

mod links;
mod mentions;
mod page;
mod session;

use std::{sync::Mutex, thread};

use page::{Page, Step};

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<_> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n\n"));
}

/// Runs the steps that `select` takes from each page, or from those whose path holds `JIB_TEST_PAGE`.
fn run_pages(select: fn(&[Step]) -> &[Step]) {
    let (pages, wanted) = (Page::all(), std::env::var("JIB_TEST_PAGE").unwrap_or_default());
    let pages: Vec<_> = pages.iter().filter(|page| page.path.contains(&wanted)).collect();
    assert!(!pages.is_empty(), "no page has `{wanted}` in its path");
    let (queue, faults) = (Mutex::new(pages.into_iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    let work = || {
        while let Some(page) = next() {
            let outcome = page.steps().and_then(|steps| session::run(select(&steps)));
            faults.lock().unwrap().extend(outcome.err().map(|fault| format!("{}:{fault}", page.path)));
        }
    };
    thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(work))));
    assert_none(faults.into_inner().unwrap());
}

#[test]
fn examples_run_up_to_the_first_that_needs_an_outside_program() {
    run_pages(|steps| steps.split(|step| step.needs_programs).next().unwrap());
}

#[test]
#[ignore = "needs the programs that the pages name"]
fn examples_run_with_outside_programs() {
    run_pages(|steps| if steps.iter().any(|step| step.needs_programs) { steps } else { &[] });
}

#[test]
fn a_wrong_or_unmarked_example_is_a_fault() {
    let run = |text: &str| Page::parse("page.md", text).steps().and_then(|steps| session::run(&steps));
    assert_eq!(run("```console\n$ jib compare 1 2\n<\n$ jib compare 1 '?'\nerror: …\n```"), Ok(()));
    for (text, fault) in [
        ("```console\n$ jib compare 1 2\n>\n```", "2: `jib compare 1 2` printed"),
        ("```console\n$ echo error: none\nerror: none\n```", "ended otherwise"),
        ("```sh\ntrue\nfalse && true\ntrue\n```", "3: `false && true` ended otherwise"),
        ("<!-- test: false; true -->", "ended otherwise"),
        ("```yaml read=meta\nDepends: [a >]\n```", "error:"),
        ("```yaml read=meta\nDepend: [a]\n```", "warning:"),
        ("```yaml\nName: a\n```", "neither run nor marked"),
        ("    jib search\n", "neither run nor marked"),
        ("```sh skip=\njib search\n```", "`skip=`"),
    ] {
        let found = run(text).unwrap_err();
        assert!(found.contains(fault), "{text}: {found}");
    }
}
