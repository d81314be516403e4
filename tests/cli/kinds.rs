use crate::support::{Run, Sandbox};

const KIND: &str = "# How notes are built\r\npkgkind Notes\r\n  has file \"src/notes.txt\" and dir \"doc\" and nofile \"draft\"\r\n  \
    action build \"mkdir bin && echo echo {!PKG} built >bin/notes && chmod +x bin/notes\"\r\n";

fn with_kind() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("home/kinds/notes", KIND.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.jib(&["new", "memo", "--kind", "notes"]).succeeds();
    sandbox
}

#[test]
fn a_scaffolded_package_is_of_its_kind_and_kinds_says_why() {
    let sandbox = with_kind();
    let why = sandbox.jib(&["kinds", "memo"]).succeeds().stdout;
    assert!(why.starts_with("Notes (") && why.contains("notes:2)\n  yes has file \"src/notes.txt\"\n"), "{why}");
    sandbox.write("memo/draft", "");
    sandbox.jib(&["kinds", "memo"]).exits(1).says("no kind matches the folder `memo`");
    let unmet = sandbox.jib(&["kinds", "memo", "--kind", "Notes", "--json"]).exits(1).json();
    assert_eq!(unmet[0]["Unmet"], serde_json::json!(["has nofile \"draft\""]));
    sandbox.jib(&["new", "other", "--kind", "cobol"]).exits(2).says("there are Notes, Cargo");
    assert!(!sandbox.path("other").exists());
}

#[test]
fn install_builds_by_the_kind_unless_there_is_a_build_or_no_code_may_run() {
    let sandbox = with_kind();
    sandbox.jib(&["install", "./memo", "--prefix", "built"]).succeeds();
    assert_eq!(sandbox.shell("sh built/bin/notes").succeeds().stdout, "memo built\n");
    sandbox.jib(&["install", "./memo", "--prefix", "plain", "--no-scripts"]).succeeds();
    sandbox.write("memo/_jib/META.info", "Name: memo\nVersion: 1\nBuild: \"true\"\n");
    sandbox.jib(&["install", "./memo", "--prefix", "own"]).succeeds();
    assert!(!sandbox.path("plain/bin/notes").exists() && !sandbox.path("own/bin/notes").exists());
}

#[test]
#[ignore = "needs make, cmake, perl with Module::Build, and npm"]
fn the_bundled_kinds_install_a_working_command() {
    let program = "#include <stdio.h>\nint main(void) { puts(\"hello\"); }\n";
    let (script, module) = (
        "#!/usr/bin/perl\nuse Hi; print Hi::word();\n",
        "package Hi; our $VERSION = 1; sub word { \"hello\\n\" } 1;\n",
    );
    let packages: [&[(&str, &str)]; 6] = [
        &[("Makefile", "bin/hi: hi.c\n\tmkdir -p bin && $(CC) -o $@ hi.c\n"), ("hi.c", program)],
        &[
            (
                "CMakeLists.txt",
                "cmake_minimum_required(VERSION 3.16)\nproject(hi C)\nadd_executable(hi hi.c)\ninstall(TARGETS hi)\n",
            ),
            ("hi.c", program),
        ],
        &[
            ("Cargo.toml", "[package]\nname = \"hi\"\nversion = \"1.0.0\"\n[workspace]\n"),
            ("src/main.rs", "fn main() { println!(\"hello\") }"),
        ],
        &[
            (
                "Makefile.PL",
                "use ExtUtils::MakeMaker; WriteMakefile(NAME => 'Hi', VERSION => 1, EXE_FILES => ['script/hi']);",
            ),
            ("script/hi", script),
            ("lib/Hi.pm", module),
        ],
        &[
            (
                "Build.PL",
                "use Module::Build; Module::Build->new(module_name => 'Hi', dist_abstract => 'x', script_files => ['script/hi'])->create_build_script;",
            ),
            ("script/hi", script),
            ("lib/Hi.pm", module),
        ],
        &[
            ("package.json", r#"{"scripts": {"build": "mkdir bin && cp hi bin && chmod +x bin/hi"}}"#),
            ("hi", "#!/bin/sh\necho hello\n"),
        ],
    ];
    let user = std::path::PathBuf::from(std::env::var_os("HOME").unwrap_or_default());
    for files in packages {
        let sandbox = Sandbox::new();
        sandbox.write("hi/_jib/META.info", "Name: hi\nVersion: 1\n");
        files.iter().for_each(|(path, text)| sandbox.write(format!("hi/{path}"), text));
        let mut install = sandbox.jib_command(&["install", "./hi", "--prefix", "prefix"]);
        install.env("RUSTUP_HOME", std::env::var_os("RUSTUP_HOME").unwrap_or(user.join(".rustup").into()));
        Run::of(install.env("CARGO_NET_OFFLINE", "true").env("npm_config_update_notifier", "false")).succeeds();
        assert_eq!(
            Run::of(&mut sandbox.command(sandbox.path("prefix/bin/hi"))).succeeds().stdout,
            "hello\n",
            "{}",
            files[0].0
        );
    }
}
