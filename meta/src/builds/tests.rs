use proptest::prelude::*;

use super::{ClassExpression, Configuration, Pattern, Selection, read_configurations};
use crate::testing::{read, refuses, seeded};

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
    FARM.map(|(name, classes)| {
        selection.exclusion(&Configuration::new(name, "x86_64-any", &[classes, &["all"]].concat(), &bases))
    })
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
        (&["default", "-( +macos &gcc)"], "lin win"),
        (&["-gcc", "+linux"], "lin win"),
        (&["default"], "lin mac win"),
        (&["all :"], "lin mac win old pad"),
        (&["default mobile : &host"], "lin mac win"),
        (&["default legacy : &linux"], "lin old"),
        (&["all : -windows"], "lin mac old pad"),
        (&["all : -mobile"], "lin mac win old"),
        (&["all : &gcc"], "lin mac old"),
        (&["all : &gcc &( +macos +legacy )"], "mac old"),
        (&["default legacy", "-macos", "-windows"], "lin old"),
        (&["default legacy : -macos -windows"], "lin old"),
        (&["-all +!gcc"], "win"),
        (&["+mobile"], "lin mac win"),
        (&["all : &( +( +linux &legacy ) +( +host -gcc ) )"], "win old"),
        (&["all : &unheard-of"], ""),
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
        ("-(+macos &gcc )", "needs spaces"),
        (": -gcc", "a class before"),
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
        ("**", "bsd", true),
        ("bsd**", "bsd", true),
        ("bsd-**", "bsd", true),
        ("bsd-?", "bsd", false),
        ("bsd?gcc", "bsd-gcc", false),
        ("bsd", "bsd-gcc", false),
        ("**/*-bsd", "bsd", true),
        ("bsd_1[2-4]", "bsd_13", true),
        ("bsd_1[!2-4]", "bsd_13", false),
    ] {
        assert_eq!(read::<Pattern>(pattern).matches(config, "i686-bsd"), expected, "{pattern} on {config}");
    }
}

#[test]
fn the_first_pattern_that_matches_decides_and_none_adds_a_configuration() {
    let mut selection = selection(&[]);
    selection.add_exclude("l** ; First.").unwrap();
    for pattern in ["lin", "mac", "old"] {
        selection.add_include(pattern).unwrap();
    }
    selection.add_exclude("m** ; Too late.").unwrap();
    let outside = Some("not in the class `default`");
    assert_eq!(exclusions(&selection), [Some("First."), None, None, outside, outside]);
}

fn chosen(file: impl AsRef<[u8]>, builds: &str) -> String {
    let (farm, selection) = (read_configurations(file.as_ref(), "farm").unwrap(), selection(&[builds]));
    let kept = farm.iter().filter(|it| selection.exclusion(it).is_none());
    kept.map(|it| format!("{}/{}", it.name(), it.target())).collect::<Vec<_>>().join(" ")
}

#[test]
fn both_forms_of_a_farm_say_the_same() {
    let buildtab = "# Ours.\n\nb* one arm-bsd/small \"all gcc-9\" config.c=cc ~'warning: \\d'\n\
        l*\ttwo  arm-linux 'all gcc-9:gcc-8+ gcc-8+:gcc'\nl* two x86-linux odd\n";
    let yaml = "# Ours.\n- {name: one, target: arm-bsd, classes: [all, gcc-9]}\n\
        - {Name: two, target: arm-linux, classes: all gcc-9:gcc-8+ gcc-8+:gcc}\n\
        - name: two\n  target: x86-linux\n  classes: odd\n";
    for text in [buildtab, yaml] {
        let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for file in [text.into(), utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()] {
            assert_eq!(chosen(&file, "gcc"), "one/arm-bsd two/arm-linux");
            assert_eq!(chosen(&file, "odd"), "two/x86-linux");
        }
    }
}

#[test]
fn all_holds_everything_only_where_the_farm_never_names_it() {
    assert_eq!(chosen("* a t default\n* b t odd", "all"), "a/t b/t");
    assert_eq!(chosen("* a t all\n* b t odd", "all"), "a/t");
    assert_eq!(chosen("* a t default:all\n* b t odd", "all"), "a/t");
}

#[test]
fn a_bad_farm_is_refused_with_its_line() {
    let chain: Vec<_> = (0..102).map(|n| format!("c{n}:c{}", n + 1)).collect();
    for (text, cause) in [
        ("# none\n", "farm: the file lists no configuration"),
        ("\n* a t", "farm:2: there is no list of classes"),
        ("* a t \"all", "farm:1: a quote is never closed"),
        ("* a t all default", "`default` stands after the classes"),
        ("* a/b t all", "the name `a/b` holds `/`"),
        ("* a t all\n* a t odd", "farm:2: `a` is listed twice"),
        ("* a t none", "the class `none`"),
        ("* a t x:", "the class is empty"),
        ("* a t x:y\n* b t x:z", "farm:2: the class `x` has two bases"),
        ("* a t 'x:y y:x'", "form a cycle"),
        (&format!("* a t '{}'", chain.join(" ")), "more than 100 bases"),
        ("name: a", "expected a list"),
        ("- name: a\n  classes: all", "farm:1: `target` is missing"),
        ("- name: a\n  class: all", "farm:2: unknown key `class`"),
    ] {
        let message = read_configurations(text.as_bytes(), "farm").unwrap_err().to_string();
        assert!(message.contains(cause), "{text:?} gave: {message}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_expression_reaches_outside_its_underlying_set(text in r"(([-+&]!?(gcc|mobile|é|\( \+all)|\)|:) ){1,5}") {
        let mut selection = selection(&["host"]);
        if selection.add_builds(&text).is_ok() {
            prop_assert!(exclusions(&selection)[4].is_some());
        }
    }

    #[test]
    fn any_farm_is_read_or_named_in_an_error(text in "(\\* a t |- )?[-ab:'\" \n/#é\\[{]{0,12}") {
        match read_configurations(text.as_bytes(), "farm") {
            Ok(farm) => prop_assert!(!farm.is_empty()),
            Err(error) => prop_assert!(error.to_string().starts_with("farm:")),
        }
    }
}
