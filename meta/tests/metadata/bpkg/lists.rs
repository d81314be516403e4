use jibyard_meta::{
    ReadOptions,
    native::bpkg::{List, read_list},
};
use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};
use serde_json::json;

use super::{kiln, packages, survives, try_folder};
use crate::{foo, read, try_read};

#[test]
fn a_meta_infos_conditions_are_written_in_bpkgs_notation() {
    let metadata = read(foo("Config: {db: none}\nBuild-Depends: [gen]\nDepends:\n\
        - liba | (libb & libc)\n- {libd: ^1.0.0, when: $windows}\n- {libe: , require: tls}"));
    let written = survives(&metadata, &[]);
    for value in [
        "depends: * gen\n",
        "depends: liba | { libb libc }\ndepends: libd ^1.0.0 ? ($windows)\n",
        "depends:\n\\\nlibe\n{\n  require\n  {\n    config.libe.tls = true\n  }\n}\n\\\n",
        "root-build: config [string] config.foo.db ?= none\n",
    ] {
        assert!(written.contains(value), "{written}");
    }
}

#[test]
fn an_ordinary_package_needs_nothing_given_exactly() {
    let keys =
        "Prefix: p5\nDescription: \"One\\nTwo\"\nDepends: [a != 2, b | c]\nProvides: [d]\nUrl: http://a/;b\nTags: x";
    assert!(!survives(&read(foo(keys)), &[]).contains("jib-exact"));
}

#[test]
fn a_list_that_bpkg_wrote_is_checked_and_completed() {
    let list = |values: &str| format!(": 1\nsha256sum: 0\n{}location: sub/kiln-2.4.1.tar.gz\n", kiln(values));
    let [package] = &packages(&list("description: Hot.\ndepends: libclay ? ($x)"))[..] else { panic!() };
    assert_eq!((package.location.as_str(), package.metadata.values("Type")), ("sub/kiln-2.4.1.tar.gz", vec!["exe"]));
    assert_eq!((package.metadata.conditionals().len(), &*package.texts[0].1), (1, "Hot."));
    let error = read_list(list("changes-file: NEWS").as_bytes(), "list", &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().starts_with("list:8:15: changes-file: a list holds the text"), "{error}");
}

#[test]
fn a_projects_list_names_folders_inside_it() {
    let read = |text: &str| read_list(text.as_bytes(), "list", &ReadOptions::default());
    let Ok(List::Locations(folders)) = read(": 1\nlocation: ./\n:\nlocation: a/b/\n") else { panic!() };
    assert_eq!(folders.iter().map(|it| it.as_ref().map(|it| it.as_str())).collect::<Vec<_>>(), [None, Some("a/b")]);
    assert!(read(": 1\nlocation: ../a/\n").unwrap_err().to_string().starts_with("list:2:11: location: "));
}

fn pieces(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces.split('~').collect::<Vec<_>>()), 0..most).prop_map(|pieces| pieces.concat())
}

fn value() -> impl Strategy<Value = String> {
    const NAMES: &str = "depends depends depends depends requires tests constrains license topics tags language type url \
        description changes changes-file description-type builds a-build-exclude root-build a/b-build2 build-file \
        debian-version Depends Summary comments jib-exact x é";
    const WORDS: &str = "aa~aa~bb ~ ~ | ~* ~{~}~ ^$~ >= 1~[1 2)~ ? ($x)~?~(~)~'~\"~\\~;~,~é~\u{a0}~\n~#~=impl~other:~\
        text/plain~ config.kiln.x=1~\n{\n~\n}\n~enable (true)\n~require\n{\n}\n~prefer\n{\n x = 1\n}\naccept (true)\n";
    (select(NAMES.split_whitespace().collect::<Vec<_>>()), pieces(WORDS, 7), any::<bool>()).prop_map(
        |(name, text, is_fenced)| {
            if is_fenced { format!("{name}:\n\\\naa{text}\n\\") } else { format!("{name}: {text}") }
        },
    )
}

fn field() -> impl Strategy<Value = String> {
    const KEYS: &str = "Description,Summary,License,Url,Language,Tags,Topics,keywords,Comments,Requires,Requirements,Tests,\
        Builds,Build-Rules,Changes,Description-Type,Project,sha256sum,jib-exact,Module,a b,#a:,É,Root-Build,Root-Build2,\
        build depends,Email,Prefix,Implementation-Language";
    let text = || pieces("a~b~ ~;~\\~\n~,~: ~=impl~builds: ~text/plain~é", 4);
    let value = prop_oneof![
        text().prop_map(|it| json!(it)),
        vec(text(), 0..3).prop_map(|it| json!(it)),
        text().prop_map(|it| json!({"url": it})),
    ];
    let depends = select(vec![
        "Depends: [a | (b & (c | d)), e]",
        "Depends: [a, {a: , when: $x}]",
        "Conditions: [{Depends: [{on: a | b, when: $x}, {on: c, accept: 'true'}]}]",
        "Build-Depends: [{a: , reflect: config.z.y = 1}, b]",
        "Config: {a: 1}",
    ]);
    prop_oneof![
        4 => (select(KEYS.split(',').collect::<Vec<_>>()), value).prop_map(|(key, value)| format!("{}: {value}", json!(key))),
        1 => depends.prop_map(str::to_owned),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_manifest_is_refused_with_a_place_or_reads_back(values in vec(value(), 1..3)) {
        match try_folder(&kiln(&values.join("\n")), &[("aa", "text")], &ReadOptions::default()) {
            Ok(read) => _ = survives(&read.unwrap().metadata, &[]),
            Err(error) => {
                let error = error.to_string();
                prop_assert!(error.split(':').skip(1).take(2).all(|it| it.parse::<usize>().is_ok()), "{error}");
            }
        }
    }

    #[test]
    fn any_package_reads_back_from_a_list(fields in vec(field(), 1..4)) {
        if let Ok((metadata, _)) = try_read(foo(&fields.join("\n"))) {
            survives(&metadata, &[]);
        }
    }
}
