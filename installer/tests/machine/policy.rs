use jibyard_installer::{Machine, MachineError};
use jibyard_resolver::{Host, Standing};

use crate::{assert_says, machine, metadata};

/// `package` is a prefix, a name, a version and an authority.
fn standing(machine: &Machine, package: &str) -> Result<Standing, MachineError> {
    let keys = ["Prefix", "Name", "Version", "Authority"].iter().zip(package.split(' '));
    machine.standing(&metadata(&keys.map(|(key, value)| format!("{key}: {value}\n")).collect::<String>()))
}

fn admits(machine: &Machine, package: &str) -> bool {
    standing(machine, package).unwrap().veto.is_none()
}

#[test]
fn the_frozen_policy_still_means_the_same() {
    let machine = machine(&[include_str!("../../../tests/frozen/state/policy.yaml")]).unwrap();
    let preference = |package| standing(&machine, package).unwrap().preference;
    assert!(preference("p5 Foo 1") > preference("p5 Foo 2 cpan+A"));
    assert!(preference("p5 Foo 2 cpan+A") > preference("p5 Foo 2 cpanel"));
    assert!(standing(&machine, "p5 Bar 1.10").unwrap().pinned);
    assert_eq!(["p5 Bar 1.1", "js other 1", "js columns 1"].map(|it| admits(&machine, it)), [false, false, true]);
    for present in ["any-thing", "bin-perl >= 5.30"] {
        assert!(machine.probe(&present.parse().unwrap()).unwrap().is_some());
    }
}

#[test]
fn only_packages_for_another_platform_are_refused_without_a_policy() {
    let machine = machine(&["", "# nothing\n"]).unwrap();
    let veto = |more: &str| machine.standing(&metadata(&format!("Name: a\nVersion: 1\n{more}"))).unwrap().veto;
    assert_eq!([veto(""), veto("Platform: HERE")], [None, None]);
    assert_eq!(veto("Platform: there").unwrap(), "is for there, and this machine is here");
    assert!(!machine.has_preferences());
}

#[test]
fn the_highest_layer_that_speaks_decides() {
    let machine =
        machine(&["pin: p5-A == 1\nforbid: [p5-B, p5-C]", "pin: p5-A == 2\nallow: p5-B\nprefer: p5-C"]).unwrap();
    let admitted = ["p5 A 1", "p5 A 2", "p5 B 1", "p5 C 1"].map(|it| admits(&machine, it));
    assert_eq!(admitted, [false, true, true, false]);
    assert_says(standing(&machine, "p5 A 1").unwrap().veto.unwrap(), &["1.yaml:1: pin p5-A == 2"]);
}

#[test]
fn lower_layers_only_break_the_ties_of_higher_ones() {
    let machine = machine(&["prefer: [{version: 1}, {version: 2}]", "prefer: {authority: 'cpan:me'}"]).unwrap();
    let order = ["p5 A 1 cpan+ME", "p5 A 2 cpan+ME", "p5 A 3 cpan+ME", "p5 A 1", "p5 A 2", "p5 A 3"];
    let preferences = order.map(|it| standing(&machine, it).unwrap().preference);
    assert!(preferences.is_sorted_by(|a, b| a > b), "{preferences:?}");
}

#[test]
fn the_narrower_rule_wins_and_a_bare_version_is_exact() {
    let machine = machine(&["pin: p5-A ^1.0.0\nforbid: [{prefix: p5, name: A, version: 1.3}, p5-A 1.5]"]).unwrap();
    let admitted = ["p5 A 1.3", "p5 A 1.4", "p5 A 1.5", "p5 A 1.6", "p5 A 2"].map(|it| admits(&machine, it));
    assert_eq!(admitted, [false, true, false, true, false]);
    assert!(!standing(&machine, "p5 A 1.4").unwrap().pinned);
}

#[test]
fn an_ambiguity_names_both_rules() {
    let twice = machine(&["pin:\n  - a == 1\n  - A == 2\n"]).unwrap_err();
    assert_says(twice, &["ambiguous", "0.yaml:2: pin a == 1", "0.yaml:3: pin A == 2"]);
    assert_says(machine(&["prefer: a\nforbid: a\n"]).unwrap_err(), &["0.yaml:1: prefer a", "0.yaml:2: forbid a"]);

    let machine = machine(&["allow:\n  - prefix: p5\nforbid:\n  - authority: odd\n"]).unwrap();
    assert!(admits(&machine, "p5 A 1") && !admits(&machine, "js A 1 odd"));
    let error = standing(&machine, "p5 A 1 odd").unwrap_err();
    assert_says(error, &["p5-A-1-odd", "0.yaml:2: allow p5-*", "0.yaml:4: forbid * from odd"]);
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (text, message) in [
        ("novel: 1\nformat: 2", "0.yaml:2: the policy has format 2"),
        ("format: 1\nforbids: a", "0.yaml:2: unknown key `forbids`"),
        ("forbid:\n  - a\n  - nmae: b", "0.yaml:3: unknown key `nmae`"),
        ("forbid:\n  - {}", "0.yaml:2: a rule is a name"),
        ("pin: a", "0.yaml:1: a pin needs"),
        ("pin: a == 1\nPin: b == 1", "0.yaml:2: `pin` is given twice"),
        ("probes:\n  x: []", "0.yaml:2: expected a command"),
        ("- a", "0.yaml:1: expected keys"),
    ] {
        assert_says(machine(&[text]).unwrap_err(), &[message]);
    }
}
