use jibyard_meta::{Dependency, Record};
use jibyard_resolver::{AnyHost, Follow, Host, LookupError, Standing, Supplier, resolve};

use crate::{answer, answer_on, records, request, shelf, sorted};

#[test]
fn a_choice_is_taken_back_when_a_sibling_conflicts_with_it() {
    let graph = "top 1; Depends: left, right\nleft 1; Depends: x | y\nx 1\ny 1";
    assert_eq!(sorted(answer(&format!("{graph}\nright 1; Conflicts: x"), "top")), "left-1 right-1 top-1 y-1");
    let hidden = format!("{graph}\nright 1; Depends: deep | none\ndeep 1; Depends: deeper\ndeeper 1; Conflicts: x");
    assert_eq!(sorted(answer(&hidden, "top")), "deep-1 deeper-1 left-1 right-1 top-1 y-1");
}

#[test]
fn the_first_alternative_and_the_highest_release_win() {
    assert_eq!(answer("a 1; Depends: b | c\nb 1\nb 2\nb 3-rc\nc 9", "a"), "b-2 a-1");
    assert_eq!(answer("b 2\nb 3-rc", "b > 2"), "b-3-rc");
    assert_eq!(answer("a 1\na 2\na 3; Depends: gone", "a"), "a-2");
}

#[test]
fn nothing_is_added_for_a_choice_that_is_met_anyway() {
    assert_eq!(answer("top 1; Depends: a | b, b\na 1\nb 1", "top"), "b-1 top-1");
    assert_eq!(answer("top 1; Depends: a, b\na 1\nb 1; Provides: a", "top"), "b-1 top-1");
}

#[test]
fn a_package_asked_for_by_name_is_not_left_to_a_provider() {
    assert_eq!(sorted(answer("a 1\nb 1; Provides: a", "b, a")), "a-1 b-1");
}

#[test]
fn a_group_is_taken_whole_or_not_at_all() {
    assert_eq!(sorted(answer("top 1; Depends: (a & b) | (c & d)\na 1\nc 1\nd 1", "top")), "c-1 d-1 top-1");
}

#[test]
fn dependencies_come_first_and_build_dependencies_first_in_a_cycle() {
    assert_eq!(answer("a 1; Depends: b\nb 1; Depends: c\nc 1", "c, a"), "c-1 b-1 a-1");
    assert_eq!(answer("a 1; Build-Depends: b\nb 1; Depends: a", "a"), "b-1 a-1");
    assert_eq!(answer("a 1; Build-Depends: b\nb 1; Depends: a", "b"), "b-1 a-1");
}

#[test]
fn a_binary_is_preferred_and_needs_no_build_tools() {
    assert_eq!(answer("a 1; Build-Depends: cc\na 1; Platform: here; Build-Depends: cc\ncc 1", "a"), "a-1.here");
}

#[test]
fn a_provide_without_a_version_ignores_constraints() {
    assert!(answer("b 1; Provides: v", "v >= 1").contains("b 1 provides it without a version"));
    assert_eq!(sorted(answer("a 1; Conflicts: v < 5\nb 1; Provides: v", "a, b")), "a-1 b-1");
    assert_eq!(answer("b 1; Provides: v; Conflicts: v", "v"), "b-1");
}

#[test]
fn a_name_with_its_authority_picks_that_authority_and_no_pretender() {
    let graph = "a 1; Authority: cpan+X\na 2; Authority: cpan+Y\nliar 1; Provides: a-cpan+X";
    assert_eq!(answer(graph, "a-cpan+x"), "a-1-cpan+X");
    assert_eq!(sorted(answer(&format!("{graph}\ntop 1; Depends: liar, a-cpan+X"), "top")), "a-1-cpan+X liar-1 top-1");
}

#[test]
fn a_yanked_version_needs_an_exact_pin_in_the_plan() {
    let graph = "b 1\nb 2; Yanked: broken\nloose 1; Depends: b >= 2\npin 1; Depends: b == 2\ntop 1; Depends: loose, x | pin\nx 1";
    assert_eq!(answer(graph, "b"), "b-1");
    assert_eq!(answer(graph, "loose, b == 2"), "b-2 loose-1");
    assert_eq!(sorted(answer(graph, "loose, pin")), "b-2 loose-1 pin-1");
    assert!(answer(graph, "loose").ends_with("b 2 is yanked (broken), and only an exact pin gets it"));
    assert_eq!(sorted(answer(graph, "top")), "b-2 loose-1 pin-1 top-1");
    let idle = format!("{graph}\nidle 1; Depends: loose, x | (pin & gone)");
    assert!(answer(&idle, "idle").starts_with("there is no plan"));
}

#[test]
fn what_is_installed_wins_unless_it_is_being_upgraded() {
    let shelf = shelf("top 1; Depends: a | b\na 1\nb 1\nb 2");
    let mut request = request(&shelf, "top");
    request.installed = records("b 1");
    assert_eq!(answer_on(&request, &AnyHost), "b-1 top-1");
    (request.wanted, request.outgoing) = (vec!["b".parse().unwrap()], vec!["b".parse().unwrap()]);
    assert_eq!(answer_on(&request, &AnyHost), "b-2");
}

#[test]
fn conflicts_hold_across_all_that_is_installed_unless_replaced() {
    let shelf = shelf("a 1\na 2; Conflicts: old\nb 1\nheir 1; Conflicts: old; Replaces: old");
    let mut request = request(&shelf, "a");
    request.installed = records("other 1\nold 1; Conflicts: b");
    assert_eq!(answer_on(&request, &AnyHost), "a-1");
    request.wanted = vec!["b".parse().unwrap()];
    assert!(answer_on(&request, &AnyHost).ends_with("b 1 conflicts with old 1, which is installed"));
    request.wanted = vec!["heir".parse().unwrap()];
    assert_eq!(answer_on(&request, &AnyHost), "heir-1");
}

#[test]
fn wishes_are_followed_to_the_depth_asked_and_skipped_where_they_do_not_fit() {
    let shelf = shelf(
        "a 1; Depends: d; Recommends: r, foe, gone; Suggests: s\nd 1\nr 1; Recommends: t\ns 1\nt 1\nfoe 1; Conflicts: d",
    );
    let plans = [Follow::None, Follow::Depends, Follow::Recommends, Follow::Suggests].map(|follow| {
        let mut request = request(&shelf, "a");
        request.follow = follow;
        sorted(answer_on(&request, &AnyHost))
    });
    assert_eq!(plans, ["a-1", "a-1 d-1", "a-1 d-1 r-1 t-1", "a-1 d-1 r-1 s-1 t-1"]);
}

/// Prefers `liked`, forbids version 9, and has `bin-sh` alone.
struct Picky;

impl Host for Picky {
    fn judge(&self, record: &Record) -> Result<Standing, LookupError> {
        let mut standing = Standing::default();
        standing.preference = (record.metadata.name().as_str() == "liked").into();
        standing.veto = (record.metadata.version().as_str() == "9").then(|| "is forbidden".into());
        Ok(standing)
    }

    fn has_preferences(&self) -> bool {
        true
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        Ok((dependency.name.as_str() == "bin-sh").then(|| "/bin/sh".into()))
    }
}

#[test]
fn the_policy_outranks_the_first_alternative_but_not_what_is_installed() {
    let shelf = shelf("top 1; Depends: a | liked\na 1\nliked 1\nliked 9");
    let mut request = request(&shelf, "top");
    assert_eq!(answer_on(&request, &Picky), "liked-1 top-1");
    request.installed = records("a 1");
    assert_eq!(answer_on(&request, &Picky), "a-1 top-1");
}

#[test]
fn the_system_meets_what_it_has_and_packages_the_rest() {
    let shelf = shelf("top 1; Depends: bin-sh, bin-awk\nmawk 1; Provides: bin-awk\nsad 1; Depends: c_header-sys/x.h");
    let plan = resolve(&request(&shelf, "top"), &Picky).unwrap();
    let suppliers: Vec<_> = plan.steps[1].links.iter().flat_map(|link| link.suppliers.clone()).collect();
    assert_eq!(suppliers, [Supplier::System("bin-sh".parse().unwrap(), "/bin/sh".into()), Supplier::Step(0)]);
    assert!(answer_on(&request(&shelf, "sad"), &Picky).contains("c_header-sys/x.h is not on this system"));
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let chain: String = (0..2000).map(|n| format!("p{n} 1; Depends: p{}\n", n + 1)).collect();
    assert_eq!(answer(&format!("{chain}p2000 1"), "p0").split(' ').count(), 2001);
    assert!(answer(&chain, "p0").lines().count() <= 21);
}
