use jibyard_resolver::{AnyHost, check};

use crate::{answer_on, records, request, shelf, sorted};

fn with_both(private: &str, public: &str, wanted: &str) -> String {
    let (private, public) = (shelf(private), shelf(public));
    let mut request = request(&private, wanted);
    request.archives.push(&public);
    sorted(answer_on(&request, &AnyHost))
}

#[test]
fn a_later_archive_can_neither_have_nor_provide_an_earlier_ones_name() {
    let private = "app 1; Depends: tool, secret\nsecret 1";
    assert_eq!(with_both(private, "secret 99\ntool 1; Provides: secret", "app"), "app-1 secret-1 tool-1");
    assert!(with_both(private, "secret 99", "secret > 1").contains("nothing"));
    assert_eq!(with_both("own 1; Provides: virtual", "virtual 9", "virtual"), "own-1");
    assert_eq!(with_both("a 1; Authority: us", "a-us 9", "a-us"), "a-1-us");
}

#[test]
fn a_prerequisite_supplies_dependencies_only() {
    let (main, base) = (shelf("app 1; Depends: lib"), shelf("lib 1"));
    let answers = ["app", "lib"].map(|wanted| {
        let mut request = request(&main, wanted);
        request.prerequisites.push(&base);
        answer_on(&request, &AnyHost)
    });
    assert_eq!(answers[0], "lib-1 app-1");
    assert!(answers[1].contains("only a prerequisite archive has lib"), "{}", answers[1]);
}

#[test]
fn names_are_looked_up_in_batches_and_only_as_needed() {
    let shelf = shelf("app 1; Depends: a, b, c | unused\na 1; Depends: d\nb 1; Depends: e\nc 1\nd 1\ne 1\nunused 1");
    answer_on(&request(&shelf, "app"), &AnyHost);
    assert_eq!(*shelf.1.borrow(), ["app", "a b", "d e", "c"]);
}

#[test]
fn check_takes_help_from_other_archives_and_takes_the_system_for_granted() {
    let graph = "a 1; Depends: lib, bin-cc\nb 1; Depends: old\nold 1; Yanked: no";
    let names = |others: &[&dyn jibyard_resolver::Archive]| -> Vec<_> {
        check(records(graph), others, &Default::default())
            .unwrap()
            .iter()
            .map(|one| one.record.metadata.name().to_string())
            .collect()
    };
    assert_eq!(names(&[]), ["a", "b"]);
    assert_eq!(names(&[&shelf("lib 1")]), ["b"]);
}
