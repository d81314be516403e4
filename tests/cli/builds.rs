//! `jib builds`.

use serde_json::json;

use crate::support::{Run, Sandbox};

const BUILDTAB: &str = r#"
linux*    linux-gcc_13     x86_64-linux-gnu        "all default linux gcc-13:gcc"
linux*    linux-clang_18   i686-linux-gnu          "all legacy linux clang" config.cc.coptions=-O2
windows*  windows-msvc_17  x86_64-microsoft-win32  "all default windows msvc"
"#;
const COMMON: &str = "builds: default legacy ; Needs a C99 compiler.
builds: -( +windows -gcc ) ; Only MinGW is supported.
build-exclude: *-clang**/i?86-** ; The linker crashes.
";

fn package(values: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("buildtab", BUILDTAB);
    write(&sandbox, values);
    sandbox
}

fn write(sandbox: &Sandbox, values: &str) {
    let header = ": 1\nname: libroman\nversion: 1.0.0\nsummary: Roman numerals\nlicense: MIT\n";
    sandbox.write("libroman/manifest", format!("{header}{values}"));
    sandbox.write("libroman/build/bootstrap.build", "project = libroman\n");
}

fn builds(sandbox: &Sandbox, words: &str) -> Run {
    sandbox.jib(&["builds", "--configs", "buildtab"].into_iter().chain(words.split(' ')).collect::<Vec<_>>())
}

fn selected(sandbox: &Sandbox, words: &str) -> String {
    let rows = builds(sandbox, &format!("{words} --json")).succeeds().json();
    let labels =
        rows.iter().filter(|row| row["Selected"] == true).map(|row| format!("{}:{}", row["Config"], row["Name"]));
    labels.collect::<Vec<_>>().join(" ").replace('"', "")
}

#[test]
fn each_exclusion_has_its_reason() {
    let sandbox = package(COMMON);
    let table = "\
NAME             TARGET                  RESULT
linux-gcc_13     x86_64-linux-gnu        selected
linux-clang_18   i686-linux-gnu          excluded: The linker crashes.
windows-msvc_17  x86_64-microsoft-win32  excluded: Only MinGW is supported.
";
    for path in ["libroman", "libroman/manifest"] {
        assert_eq!(builds(&sandbox, path).succeeds().stdout, table);
    }
    assert_eq!(
        builds(&sandbox, "libroman --json").json()[1],
        json!({"Config": "default", "Name": "linux-clang_18", "Target": "i686-linux-gnu", "Selected": false,
            "Reason": "The linker crashes."})
    );
}

#[test]
fn a_package_configuration_overrides_the_common_values_before_and_after_publishing() {
    let own = "same-build-config: config.libroman.small=true
wide-builds: all : -gcc
wide-build-config:
odd-build-exclude: *-gcc**
odd-build-include: linux**
odd-build-exclude: **
odd-build-config:
";
    let sandbox = package(&format!("{COMMON}{own}"));
    let expected = "default:linux-gcc_13 odd:linux-clang_18 same:linux-gcc_13 wide:linux-clang_18 wide:windows-msvc_17";
    assert_eq!(selected(&sandbox, "libroman"), expected);
    assert!(builds(&sandbox, "libroman").stdout.starts_with("CONFIG "));
    sandbox.jib(&["publish", "libroman", "--repo", "public"]).succeeds();
    write(&sandbox, "default-builds: windows\nbuilds: none\n");
    assert_eq!(selected(&sandbox, "libroman --repo public"), expected);
    assert_eq!(selected(&sandbox, "./libroman --repo public"), "default:windows-msvc_17");
    builds(&sandbox, "libroman>1 --repo public").exits(1).says("no version matches");
}

#[test]
fn a_package_without_values_selects_the_default_class() {
    let sandbox = package("");
    sandbox.package("plain", "Name: plain\nVersion: 1\n");
    for path in ["libroman", "plain"] {
        assert_eq!(selected(&sandbox, path), "default:linux-gcc_13 default:windows-msvc_17");
    }
}

#[test]
fn selecting_nothing_is_a_no_and_bad_input_an_error() {
    let sandbox = package("builds: none ; Not ready.\n");
    let run = builds(&sandbox, "libroman").exits(1).says("selects no configuration");
    assert_eq!(run.stdout.matches("excluded: Not ready.").count(), 3);
    write(&sandbox, "builds: -gcc\n");
    assert!(builds(&sandbox, "libroman").stdout.contains("  excluded by `builds: -gcc`\n"));
    builds(&sandbox, "libgreek").exits(2).says("`libgreek` is taken as a published name");
    write(&sandbox, "builds: all -gcc\n");
    builds(&sandbox, "libroman").exits(2).says("expected `:`");
    sandbox.write("buildtab", "\nlinux* linux-gcc_13\n");
    builds(&sandbox, "libroman").exits(2).says("buildtab:2: there is no target");
}

#[test]
fn show_gives_only_the_start_of_many_rules() {
    let sandbox = package(&(0..30).map(|n| format!("build-exclude: os{n}**\n")).collect::<String>());
    sandbox.jib(&["publish", "libroman", "--repo", "public"]).succeeds();
    let shown = sandbox.jib(&["show", "libroman", "--repo", "public"]).succeeds().stdout;
    assert!(shown.contains("os9**") && !shown.contains("os10**") && shown.contains("(20 more lines"), "{shown}");
    assert!(sandbox.jib(&["show", "libroman", "--repo", "public", "--json"]).stdout.contains("os29**"));
}
