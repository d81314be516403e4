use jibyard_meta::ReadOptions;
use serde_json::{Value, json};

use super::{fields, folder, kiln, refuses, try_folder};

fn fenced(text: &str) -> String {
    format!("depends:\n\\\n{text}\n\\")
}

#[track_caller]
fn alternatives(value: &str) -> Value {
    fields(&kiln(value))["Conditions"][0]["Depends"].clone()
}

#[test]
fn plain_dependencies_become_relations() {
    for (value, items) in [
        ("libclay", &["libclay"][..]),
        ("libclay^1.0.0 ; Raw.", &["libclay ^1.0.0"]),
        ("libclay (1 2]", &["libclay (1 2]"]),
        ("libclay == $", &["libclay == 2.4.1"]),
        ("libclay ~$", &["libclay ~2.4.0"]),
        ("{ liba libb ~1.7.1 libc } ~1.7.0 ; All.", &["liba ~1.7.0", "libb ~1.7.1", "libc ~1.7.0"]),
        ("{liba libb}^$", &["liba ^2.0.0", "libb ^2.0.0"]),
        ("liba >= 5.0.3 | libb ^ 10.2.2", &["liba >= 5.0.3 | libb ^10.2.2"]),
        ("{ liba libb } | libc ; Either.", &["(liba & libb) | libc"]),
    ] {
        let read = fields(&kiln(&format!("depends: {value}")));
        assert_eq!((&read["Depends"], read.get("Conditions")), (&json!(items), None), "{value}");
    }
    let read = fields(&kiln("depends: * build2 >= 0.16.0-\ndepends: *bpkg >= 0.16.0\ndepends: * mould ; Casts."));
    assert_eq!(read["Build-Depends"], json!(["build2 >= 0.16.0-", "bpkg >= 0.16.0", "mould"]));
    assert_eq!(read["Comments"], json!({"depends * mould": "Casts."}));
}

#[test]
fn one_line_holds_a_condition_and_an_assignment() {
    let read = alternatives("depends: libgas ^1.0.0 ? ($config.kiln.gas && \\\n ($os == ')|')) ; Not electric.");
    assert_eq!(read, json!([{"on": "libgas ^1.0.0", "when": "$config.kiln.gas &&  ($os == ')|')"}]));
    let read =
        alternatives("depends: libgas config.kiln.fuel='a|b' | \\\n libwood ? ($rural) \\\n config.kiln.fuel=wood");
    let expected = json!([
        {"on": "libgas", "reflect": "config.kiln.fuel='a|b'"},
        {"on": "libwood", "when": "$rural", "reflect": "config.kiln.fuel=wood"},
    ]);
    assert_eq!(read, expected);
    for between in [" |\n", "\n|\n"] {
        let read = alternatives(&fenced(&format!("libgas ? ($a){between}libwood ? ($b)")));
        assert_eq!(read, json!([{"on": "libgas", "when": "$a"}, {"on": "libwood", "when": "$b"}]));
    }
}

#[test]
fn a_block_holds_clauses_and_comments() {
    let text = "\
{ libgas libvalve } >= 2
{
  # Not at sea.
  #
  enable ($cxx.target.class != 'windows') # Yet.

  require
  {
    config.libgas.meter = true

    if ($big)
    {
      config.libvalve.wide = true
    }
  }
}
|
libwood
{
  prefer
  {
    config.libwood.logs = ($config.libwood.logs < 8 \\
                           ? 8 : $config.libwood.logs)
  }
  accept($config.libwood.logs >= 8)
  reflect
  {
    if ($dry)
      config.kiln.logs = $config.libwood.logs
    else
      config.kiln.logs = 0
  }
}
|
libcoal
{
  prefer
  {
  }
  accept (true)
}
;
Any fuel.";
    let expected = json!([
        {
            "on": "libgas >= 2 & libvalve >= 2",
            "when": "$cxx.target.class != 'windows'",
            "require": "config.libgas.meter = true\n\nif ($big)\n{\n  config.libvalve.wide = true\n}",
        },
        {
            "on": "libwood",
            "prefer": format!("config.libwood.logs = ($config.libwood.logs < 8 {}? 8 : $config.libwood.logs)", " ".repeat(27)),
            "accept": "$config.libwood.logs >= 8",
            "reflect": "if ($dry)\n  config.kiln.logs = $config.libwood.logs\nelse\n  config.kiln.logs = 0",
        },
        {"on": "libcoal", "prefer": "", "accept": "true"},
    ]);
    assert_eq!(alternatives(&fenced(text)), expected);
}

#[test]
fn conditions_keep_their_order_across_both_keys() {
    let read = fields(&kiln("depends: aa\ndepends: * bb ? ($x)\ndepends: {cc dd} ? ($y)\ndepends: * ee\ndepends: ff"));
    assert_eq!([&read["Depends"], &read["Build-Depends"]], [&json!(["aa", "cc", "dd", "ff"]), &json!(["bb", "ee"])]);
    let expected =
        json!([{"Build-Depends": [{"on": "bb", "when": "$x"}]}, {"Depends": [{"on": "cc & dd", "when": "$y"}]}]);
    assert_eq!(read["Conditions"], expected);
}

#[test]
fn requirements_and_companions_are_kept_but_are_no_dependencies() {
    let requirements = [
        "c++17",
        "linux | macos",
        "libc++ ? ($macos); With Clang.",
        "; A chimney.",
        "? ($windows); Only 64-bit.",
        "?; Outdoors, if wood is burnt.",
        "arm64 ?; On a Mac.",
        "* gas >= 1.2",
    ];
    let read = fields(&kiln(&requirements.map(|value| format!("requires: {value}")).join("\n")));
    assert_eq!((&read["Requirements"], read.get("Depends")), (&json!(requirements), None));

    let reflecting = "pot-tests ? (!$defined(config.pot_tests.of)) config.pot_tests.of=kiln";
    let read = fields(&kiln(&format!("tests: {reflecting}\nexamples: * kiln-examples ~$\nbenchmarks: kiln-bench")));
    let expected = [json!([reflecting]), json!(["* kiln-examples ~2.4.0"]), json!(["kiln-bench"])];
    assert_eq!([&read["Tests"], &read["Examples"], &read["Benchmarks"]], expected.each_ref());
}

#[test]
fn constrains_is_a_conflict_with_every_other_version() {
    for (value, conflicts) in [
        ("libclay >= $ ; Older ones crack.", &["libclay < 2.4.1"][..]),
        ("libclay ^1.2.0", &["libclay < 1.2.0", "libclay >= 2.0.0-"]),
        ("libclay (1 2]", &["libclay <= 1", "libclay > 2"]),
        ("libclay == 1 config.kiln.clay=true", &["libclay != 1"]),
        ("libclay", &[]),
        ("libclay > 1 ? ($config.kiln.hot)", &[]),
        ("* clay > 1", &[]),
    ] {
        let read = folder(&kiln(&format!("constrains: {value}")), &[]);
        assert_eq!(read.metadata.values("Conflicts"), conflicts, "{value}");
        assert_eq!(read.metadata.values("Constraints").len(), 1);
        assert_eq!(read.metadata.constraints().len(), 1);
        assert!(read.warnings.is_empty(), "{value}");
    }
}

#[test]
fn a_long_comment_hides_clauses_and_braces() {
    let block = "{\n#\\\\\nenable (false)\n}\n#\\\\\nrequire\n{\n#\\\\\n}\n#\\\\\nconfig.libclay.red = true\n}\n}";
    let read = folder(&kiln(&format!("depends:\n\\\nlibclay\n{block}\n\\")), &[]).metadata.conditionals();
    let taken = &read[0].alternatives[0];
    assert_eq!(taken.when, None);
    assert!(taken.require.as_ref().unwrap().ends_with("config.libclay.red = true"));
    refuses(&kiln("depends:\n\\\nlibclay\n{\n#\\\\\n}\n\\"), &[], "10:1: depends: this comment is not closed");
}

#[test]
fn a_clause_may_be_a_buildfile_with_targets() {
    let require = "define glaze: file\nlib{pot}: glaze{**}\nconfig.libclay.red = true";
    let manifest = kiln(&format!("depends:\n\\\nlibclay\n{{\nrequire\n{{\n{require}\n}}\n}}\n\\"));
    assert_eq!(folder(&manifest, &[]).metadata.conditionals()[0].alternatives[0].require.as_deref(), Some(require));
}

#[test]
fn what_bpkg_refuses_is_refused_in_a_folder_and_still_read_from_a_list() {
    for (values, start) in [
        ("depends: c", "6:1: depends: the name `c` is too short"),
        ("constrains: libclay\ndepends: libsand", "7:1: depends: every `depends` must come before"),
        ("tests:\n\\\n*\nkiln-tests\n\\", "6:1: tests: the package's name must follow"),
        ("build-bot: key\nbuild-bot: key", "7:1: build-bot: this key is given twice"),
        ("hot-build-email: a@example.org", "6:1: hot-build-email: there is no such package configuration"),
        ("description: x\ndescription-type: text/plain; wide", "7:1: description-type: expected `name=value`"),
        ("../up-build: x = 1", "6:1: ../up-build: expected the path of a file inside"),
        ("extra.build: x = 1", "6:1: extra.build: the value that holds"),
    ] {
        refuses(&kiln(values), &[], start);
        let listed = kiln(values).replacen(": 1", ": 1\nsha256sum: 0\n:", 1) + "location: kiln.tar.gz\n";
        assert_eq!(super::packages(&listed).len(), 1, "{values}");
    }
    refuses(&kiln("depends: libclay ^$").replace("2.4.1", "2.4.1-rc1"), &[], "6:1: depends: `^$` needs a version");
    let files = [("build/root.build", ""), ("build/glaze.build", "x = 1")];
    refuses(&kiln("build-file: root.build"), &files, "6:1: build-file: `root.build` is always taken in");
    refuses(&kiln("build-file: glaze.build\nglaze-build: x = 2"), &files, "7:1: glaze-build: the buildfile");
}

#[test]
fn what_follows_a_comma_in_a_language_is_passed_over_with_a_warning() {
    let read = folder(&kiln("language: c=impl, later"), &[]);
    assert_eq!(read.metadata.values("Implementation-Language"), ["c"]);
    assert!(read.warnings[0].to_string().contains("passed over"));
}

#[test]
fn an_open_snapshot_asks_for_its_version() {
    let manifest = kiln("depends: libclay ^$\ntests: kiln-tests == $").replace("2.4.1", "2.4.0-a.2.z");
    let mut options = ReadOptions::default();
    assert!(try_folder(&manifest, &[], &options).err().unwrap().to_string().contains("pass `--version`"));
    options.is_preview = true;
    let previewed = try_folder(&manifest, &[], &options).unwrap().unwrap().metadata;
    assert_eq!(previewed.values("Depends"), ["libclay [2.4.0-a.2.1 2.4.0-a.3)"]);
    options.version = Some("2.4.0-a.2.77".into());
    let metadata = try_folder(&manifest, &[], &options).unwrap().unwrap().metadata;
    assert_eq!(metadata.values("Depends"), ["libclay [2.4.0-a.2.1 2.4.0-a.3)"]);
    assert_eq!(metadata.values("Tests"), ["kiln-tests == 2.4.0-a.2.77"]);
}

#[test]
fn a_fault_is_placed_within_the_value() {
    for (value, start) in [
        ("depends:", "6:9: depends: expected a package name"),
        ("depends: liba libb", "6:15: depends: expected `|`"),
        ("depends: liba |", "6:16: depends: expected a package name"),
        ("depends: liba | \\\n   libb >= 1_0", "7:9: depends: "),
        ("depends: { liba", "6:16: depends: expected a package name or `}`"),
        ("depends: { }", "6:12: depends: expected a package name"),
        ("depends: liba ? $x", "6:17: depends: expected a condition"),
        ("depends: liba ? ($x", "6:17: depends: this bracket"),
        ("depends: liba ? ()", "6:17: depends: the condition is empty"),
        ("depends: liba ? ($x ==)", "6:17: depends: "),
        ("depends: liba config.pot.x=1", "6:15: depends: a reflected variable must start with `config.kiln.`"),
        ("depends: * build2 | make", "6:10: depends: `build2` and `bpkg` must"),
        ("requires: ?", "6:11: requires: without a name"),
        ("tests: aa | bb", "6:8: tests: expected one package"),
        ("tests: aa config.kiln.x=1", "6:11: tests: a reflected variable must start with `config.aa.`"),
    ] {
        refuses(&kiln(value), &[], start);
    }
    for (text, start) in [
        ("liba ? ($x)\n{\n}", "9:1: depends: a block cannot follow"),
        ("liba\n{\n  prefer\n  {\n  }\n}", "13:1: depends: expected `accept`"),
        ("liba\n{\n  reflect\n  {\n  }\n  enable (true)\n}", "13:3: depends: expected `}`"),
        ("liba\n{\n  require { a = true }\n}", "10:11: depends: expected the end of the line"),
        ("liba\n{\n  require\n  {\n", "11:3: depends: this `{` is not closed"),
    ] {
        refuses(&kiln(&fenced(text)), &[], start);
    }
    let negotiating = fenced("liba\n{\n  require\n  {\n  }\n}").replace("depends", "requires");
    refuses(&kiln(&negotiating), &[], "8:1: requires: only `depends`");
}
