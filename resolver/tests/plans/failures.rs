use crate::answer;

#[test]
fn a_missing_version_is_traced_from_the_request() {
    assert_eq!(
        answer(
            "app 1; Depends: ok, lib\napp 2; Depends: lib\nok 1\nlib 1; Build-Depends: base >= 3\nbase 1\nbase 2",
            "ok, app"
        ),
        "there is no plan for `app`
  app 2 and 1 need lib
    lib 1 needs base >= 3 to build
      nothing matches base >= 3: there is only base 2 and 1"
    );
}

#[test]
fn a_clash_of_versions_shows_both_sides() {
    let graph = "app 1; Depends: left, right\nleft 1; Depends: base < 2\nright 1; Depends: base >= 2\nbase 1\nbase 2";
    assert_eq!(
        answer(graph, "app"),
        "there is no plan for `app`
  app 1 needs left
    left 1 needs base < 2
  app 1 needs right
    right 1 needs base >= 2
  a plan holds only one version of base"
    );
}

#[test]
fn a_conflict_inside_a_group_is_told_in_the_packages_own_names() {
    let graph = "app 1; Depends: gone | (a & b)\na 1; Conflicts: mail\nb 1; Provides: mail";
    assert_eq!(
        answer(graph, "app"),
        "there is no plan for `app`
  app 1 needs gone | (a & b)
    there is no package gone
  a 1 conflicts with mail, which b provides"
    );
}

#[test]
fn two_requests_that_clash_are_both_named() {
    assert_eq!(
        answer("a 1; Conflicts: b\nb 1\nc 1", "a, c, b"),
        "there is no plan for `a` with `b`\n  a 1 conflicts with b"
    );
}

#[test]
fn an_unknown_name_gets_suggestions() {
    assert!(answer("p5-Foo 1", "foo").ends_with("there is no package foo\nhint: did you mean `p5-Foo`?"));
}

#[test]
fn a_very_long_chain_still_ends_at_its_cause() {
    let graph: String = (0..300).map(|n| format!("p{n} 1; Depends: p{}\n", n + 1)).collect();
    let failure = answer(&graph, "p0");
    assert!(failure.contains("… 285 more steps …") && failure.ends_with("there is no package p300"), "{failure}");
}
