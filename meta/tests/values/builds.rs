use jibyard_meta::builds::{ClassExpression, Configuration, Pattern, Selection};

use crate::{read, refuses};

const FARM: [(&str, &[&str]); 5] = [
    ("lin", &["default", "host", "linux", "gcc-12"]),
    ("mac", &["default", "host", "macos", "gcc", "optimized"]),
    ("win", &["default", "host", "windows"]),
    ("old", &["legacy", "host", "linux", "gcc"]),
    ("pad", &["mobile"]),
];

fn selection(builds: &[&str]) -> Selection {
    let mut selection = Selection::default();
    for value in builds {
        selection.add_builds(value).unwrap();
    }
    selection
}

fn exclusions(selection: &Selection) -> [Option<&str>; 5] {
    let bases = [("gcc-12", "gcc-11+"), ("gcc-11+", "gcc")].map(|(class, base)| (class.into(), base.into())).into();
    FARM.map(|(name, classes)| selection.exclusion(&Configuration::new(name, "x86_64-any", classes, &bases)))
}

#[test]
fn expressions_select_by_class_within_the_underlying_set() {
    for (builds, expected) in [
        (&[][..], "lin mac win"),
        (&["none"], ""),
        (&["all"], "lin mac win old pad"),
        (&["all : &host"], "lin mac win old"),
        (&["default legacy"], "lin mac win old"),
        (&["-windows"], "lin mac"),
        (&["all : &gcc-11+"], "lin"),
        (&["all : &gcc -optimized"], "lin old"),
        (&["all : &host &( +windows +macos )"], "mac win"),
        (&["all : &!host"], "pad"),
        (&["all : -!( +linux -legacy )"], "lin"),
        (&["default", "-( +macos &gcc )"], "lin win"),
        (&["-gcc", "+linux"], "lin win"),
    ] {
        let selection = selection(builds);
        let kept = FARM.iter().zip(exclusions(&selection)).filter(|(_, reason)| reason.is_none());
        assert_eq!(kept.map(|((name, _), _)| *name).collect::<Vec<_>>().join(" "), expected, "{builds:?}");
    }
}

#[test]
fn the_reason_comes_from_the_value_that_excludes() {
    let mut selection = selection(&["host ; Needs a shell.", "-macos ; No X11.", "-optimized ; Later.", "-legacy"]);
    selection.add_include("l*/x86_64-**").unwrap();
    selection.add_exclude("** ; Untried.").unwrap();
    assert_eq!(
        exclusions(&selection),
        [None, Some("No X11."), Some("Untried."), Some("excluded by `builds: -legacy`"), Some("Needs a shell.")]
    );
}

#[test]
fn malformed_values_are_refused() {
    refuses::<ClassExpression>(&[
        ("", "empty"),
        ("all -gcc", "expected `:`"),
        ("all: -gcc", "needs spaces"),
        ("-( +macos &gcc)", "needs spaces"),
        (": -gcc", "a class before"),
        ("all :", "a term after"),
        ("-gcc linux", "must start with `+`, `-` or `&`"),
        ("-( &gcc )", "first in its parentheses"),
        ("-( +gcc", "never closed"),
        ("-( )", "are empty"),
        ("-gcc )", "closes nothing"),
        (&"+( ".repeat(1000), "nest more than"),
    ]);
    refuses::<Pattern>(&[("/arm**", "configuration is empty"), ("bsd**/", "target after")]);
    assert!(selection(&["all"]).add_builds("legacy").unwrap_err().to_string().contains("only the first"));
}

#[test]
fn wildcards_respect_components() {
    for (pattern, config, expected) in [
        ("bsd**", "bsd_14-clang_18", true),
        ("bsd*", "bsd_14-clang_18", false),
        ("bsd*-clang**", "bsd_14-clang_18-O2", true),
        ("bsd-clang*-*", "bsd-clang_18", true),
        ("bsd-clang*-*", "bsd-clang_18-O2", true),
        ("bsd-clang*-*", "bsd-clang_18-O2-static", false),
        ("*-clang**/i?86-**", "bsd-clang_18", true),
        ("*-clang**/arm**", "bsd-clang_18", false),
        ("bsd_1[2-4]", "bsd_13", true),
        ("bsd_1[!2-4]", "bsd_13", false),
    ] {
        assert_eq!(read::<Pattern>(pattern).matches(config, "i686-bsd"), expected, "{pattern} on {config}");
    }
}
