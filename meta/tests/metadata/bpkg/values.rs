use jibyard_meta::ReadOptions;
use serde_json::json;

use super::{fields, folder, kiln, refuses, try_folder};

#[test]
fn a_header_in_any_order_is_a_package_without_a_prefix() {
    let read = fields(": 1\nlicense: MIT\nsummary: Fires pots; fast\nversion: 2.4.1-B.1+2\nname: Kiln\n");
    let expected = json!({
        "Package": "Kiln-2.4.1-B.1+2-local", "Name": "Kiln", "Version": "2.4.1-B.1+2", "Authority": "local",
        "Language": "cc", "Description": "Fires pots; fast", "License": "MIT",
        "Priority": "low", "Project": "Kiln", "Type": "exe",
    });
    assert_eq!(read, expected);
    for name in ["name", "version", "summary", "license"] {
        refuses(&kiln("").replace(&format!("\n{name}:"), "\nother:"), &[], &format!("1:1: `{name}` is missing"));
    }
}

#[test]
fn type_and_language_follow_from_the_name() {
    for (name, kind, language) in [("libkiln", "lib", "cc"), ("libkiln.bash", "lib", "bash"), ("kiln.py", "exe", "py")]
    {
        let read = fields(&kiln("").replace("kiln", name));
        assert_eq!([&read["Type"], &read["Language"]], [kind, language]);
    }
    let read = fields(&kiln("type: lib, binless\nlanguage: c\nlanguage: c++=impl"));
    assert_eq!(read["Type"], "lib,binless");
    assert_eq!([&read["Language"], &read["Implementation-Language"]], [&json!(["c", "c++"]), &json!(["c++"])]);
}

#[test]
fn single_values_are_held_under_their_names() {
    for (name, key, value) in [
        ("upstream-version", "Upstream-Version", "2_4a"),
        ("type", "Type", "firmware"),
        ("project", "Project", "Pottery"),
        ("priority", "Priority", "security"),
        ("url", "Url", "https://example.org/"),
        ("doc-url", "Doc-Url", "https://example.org/doc"),
        ("src-url", "Src-Url", "git://example.org/kiln.git"),
        ("package-url", "Package-Url", "http://example.org/packaging"),
        ("email", "Email", "a@example.org"),
        ("package-email", "Package-Email", "b@example.org"),
        ("build-email", "Build-Email", "c@example.org"),
        ("build-warning-email", "Build-Warning-Email", "d@example.org"),
        ("build-error-email", "Build-Error-Email", "e@example.org"),
        ("debian_12-version", "Debian_12-Version", "2.4"),
    ] {
        assert_eq!(fields(&kiln(&format!("{name}: {value}")))[key], value);
        refuses(&kiln(&format!("{name}: {value}\n{name}: {value}")), &[], &format!("7:1: `{name}` is given twice"));
    }
    assert_eq!(fields(&kiln("build-email:")).get("Build-Email"), None);
}

#[test]
fn comments_are_kept_beside_their_values() {
    let read = fields(&kiln(
        "priority: high ; Cracks pots.\nurl: https://example.org/?a=1\\;b=2; Home; sweet.\n\
         license: Zlib ; With zlib.\nemail:\n\\\na@example.org\n;\nTwo\nlines.\n\\",
    ));
    assert_eq!(
        [&read["Priority"], &read["Url"], &read["Email"]],
        ["high", "https://example.org/?a=1;b=2", "a@example.org"]
    );
    let comments = json!({"priority": "Cracks pots.", "url": "Home; sweet.", "license Zlib": "With zlib.", "email": "Two\nlines."});
    assert_eq!(read["Comments"], comments);
}

#[test]
fn licences_are_spdx_or_other_and_old_names_are_replaced() {
    let license = |value: &str| fields(&kiln("").replace("MIT", value))["License"].clone();
    for same in ["ISC OR Zlib", "ISC AND 0BSD", "LicenseRef-Clay", "DocumentRef-a:LicenseRef-b", "other: Ours, ISC"] {
        assert_eq!(license(same), same);
    }
    let aliases = "BSD2=BSD-2-Clause,BSD3=BSD-3-Clause,BSD4=BSD-4-Clause,GPLv2=GPL-2.0-only,GPLv3=GPL-3.0-only,\
                   LGPLv2=LGPL-2.0-only,LGPLv2.1=LGPL-2.1-only,LGPLv3=LGPL-3.0-only,AGPLv3=AGPL-3.0-only,\
                   ASLv1=Apache-1.0,ASLv1.1=Apache-1.1,ASLv2=Apache-2.0,MPLv2=MPL-2.0,TODO=other: TODO,\
                   public domain=other: public domain,available source=other: available source";
    for (old, new) in aliases.split(',').filter_map(|pair| pair.split_once('=')) {
        assert_eq!(license(old), new);
    }
    assert_eq!(license("GPLv3,ISC\nlicense: proprietary"), json!(["GPL-3.0-only, ISC", "other: proprietary"]));
}

#[test]
fn topics_and_keywords_are_also_tags() {
    let read = fields(&kiln("topics: raku firing, clay\nkeywords: clay  oven"));
    assert_eq!([&read["Topics"], &read["Keywords"]], [&json!(["raku firing", "clay"]), &json!(["clay", "oven"])]);
    assert_eq!(read["Tags"], json!(["raku firing", "clay", "oven"]));
    assert_eq!(fields(&kiln("tags: a, b, c, d, e, f"))["Keywords"], json!(["a", "b", "c", "d", "e"]));
}

#[test]
fn values_for_build_bots_keep_their_order() {
    let rules = [
        "builds: default legacy : &host ; Tools only.",
        "builds: -( +macos &gcc )",
        "build-exclude: *-msvc_14**/i?86-** ; Crashes.",
        "build-include: linux**",
        "build-exclude: **",
        "build-auxiliary: *-redis_*",
        "build-auxiliary-spare: *-redis** ; A replica.",
        "hot-builds: all : -mobile",
        "hot-build-include: linux**",
        "hot-build-exclude: **",
        "hot-build-auxiliary-db: *-mysql_*",
        "hot-build-email: a@example.org",
        "hot-build-warning-email: b@example.org",
        "hot-build-error-email: c@example.org",
        "hot-build-config: config.kiln.hot=true ; Stoneware.",
    ];
    let metadata = folder(&kiln(&(rules.join("\n") + "\nbuild-config:\n\\\na=$getenv(A)\nb=2\n\\")), &[]).metadata;
    let mut expected: Vec<_> = rules.iter().filter_map(|rule| rule.split_once(": ")).collect();
    expected.push(("build-config", "a=$getenv(A)\nb=2"));
    assert_eq!(metadata.build_rules(), expected);
}

#[test]
fn distribution_values_may_name_the_packages_own_version() {
    let values = "debian-name: kiln kiln-dev\ndebian-name: kiln-doc\nfedora-version: $\nalpine_3-to-downstream-version: /(.*)/\\1.0/";
    let read = fields(&kiln(values).replace("2.4.1", "+2-2.4.1-b.1+3"));
    assert_eq!(read["Debian-Name"], json!(["kiln kiln-dev", "kiln-doc"]));
    assert_eq!([&read["Fedora-Version"], &read["Alpine_3-To-Downstream-Version"]], ["2.4.1", "/(.*)/\\1.0/"]);
}

#[test]
fn unknown_names_are_kept_and_mean_nothing() {
    let read = folder(&kiln("glaze: blue; matt\nglaze: red\nbuild: make\nconflicts: ?"), &[]);
    assert_eq!(read.metadata.values("glaze"), ["blue; matt", "red"]);
    assert_eq!([read.metadata.get("Build"), read.metadata.get("X-Build")], [None, Some(&json!("make"))]);
    assert!(read.warnings[0].to_string().starts_with("manifest:8:1: a manifest has no value `build`"));
}

#[test]
fn a_version_of_zeros_is_a_stub() {
    for (version, is_stub) in [("0", true), ("0+2", true), ("0.0.0", true), ("0.0.1", false)] {
        assert_eq!(folder(&kiln("").replace("2.4.1", version), &[]).metadata.is_stub(), is_stub, "{version}");
    }
    refuses(&kiln("upstream-version: 1").replace("2.4.1", "0"), &[], "6:19: upstream-version: a stub");
}

#[test]
fn a_bad_value_is_refused_with_its_line_and_column() {
    for (value, start) in [
        ("priority: urgent", "6:11: priority: expected `low`"),
        ("license: ISC,  spdx: MIT", "6:16: license: unknown scheme"),
        ("license: ISC,,MIT", "6:14: license: an item is empty"),
        ("license: ; Ask.", "6:10: license: the value is empty"),
        ("language: c=api", "6:13: language: expected `impl`"),
        ("language: c\nlanguage: c=impl", "7:1: `language: c` is given twice"),
        ("project: 2pots", "6:10: project: "),
        ("topics: a, b, c, d, e, f", "6:9: topics: there are 6"),
        ("keywords: a b c d e f", "6:11: keywords: there are 6"),
        ("url: example.org", "6:6: url: "),
        ("doc-url: file://host/doc", "6:10: doc-url: "),
        ("src-url: https:///path", "6:10: src-url: "),
        ("email:", "6:7: email: the value is empty"),
        ("builds: all\nbuilds: default", "7:9: builds: "),
        ("hot-builds: -( +gcc", "6:13: hot-builds: "),
        ("build-exclude: ; Why.", "6:16: build-exclude: "),
        ("build-auxiliary: a\nbuild-auxiliary: b", "7:1: `build-auxiliary` is given twice"),
        ("x-cpan-name: Kiln", "6:14: x-cpan-name: a name that ends"),
        ("debian-to-downstream-version: 1.0", "6:31: debian-to-downstream-version: expected"),
        ("location: a/", "6:1: `location` belongs in a list"),
        ("summary: Again", "6:1: `summary` is given twice"),
        (":\nname: second", "6:1: a second manifest"),
        ("no colon", "6:4: expected `:`"),
    ] {
        refuses(&kiln(value), &[], start);
    }
    refuses(&kiln("").replace("2.4.1", "2.4.1#1"), &[], "3:10: version: ");
    refuses(&kiln("").replace(": 1\n", ""), &[], "1:1: the format version is missing");
    refuses(&kiln("").replace("name:", "Name:"), &[], "2:1: write `name` in lower case");
}

#[test]
fn a_list_of_files_is_no_manifest() {
    for text in ["Changes\nlib/Kiln.pm    The module\nMANIFEST\n", "", "\0\u{1}\0"] {
        assert!(try_folder(text, &[], &ReadOptions::default()).unwrap().is_none());
    }
}

#[test]
fn the_binary_form_reads_as_the_text_does() {
    let text = kiln("depends: libclay ^1.0.0 ; Raw.");
    assert_eq!(fields(&text.replace(": ", ":").replace('\n', "\0")), fields(&text));
}
