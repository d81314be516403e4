//! Real build2 packages, from `bpkg/*/manifest` in the folder that `JIB_TEST_SAMPLES` names, published and resolved.
//! The samples are bare manifests, so their other files and the packages that they need are made up here.

use std::{collections::BTreeSet, fs};

use jibyard_meta::manifest::{parse, split_comment};
use serde_json::json;

use crate::support::{Run, Sandbox, samples};

const LINUX: &str = "--target x86_64-linux-gnu";
const WINDOWS: [&str; 2] = ["--target x86_64-w64-mingw32", "--target x86_64-microsoft-win32-msvc14.3"];
const SNAPSHOT: &str = "2.6.0-b.3.20310709120000";

/// What the tests and examples of ODB declare. `SELF` is the package's name in variables.
const DATABASE_CHOICE: &str = "
config [string] config.SELF.database ?= 'sqlite'
config [bool] config.SELF.boost ?= false
config [uint64] config.SELF.qt ?= 0
config [bool] config.SELF.pgsql.bulk_default ?= false
mysql = ($config.SELF.database == 'mysql')
sqlite = ($config.SELF.database == 'sqlite')
pgsql = ($config.SELF.database == 'pgsql')
oracle = ($config.SELF.database == 'oracle')
mssql = ($config.SELF.database == 'mssql')
boost = $config.SELF.boost
qt_ver = $config.SELF.qt
qt = ($qt_ver != 0)
";
const SWITCHES: &str = "
config [bool] config.SELF.develop ?= false
config [bool] config.SELF.psql ?= false
config [bool] config.SELF.sqlite3 ?= false
";

struct Family(Sandbox);

impl Family {
    /// Publishes the samples whose folders hold `mark`. `root` gives the `root.build` for a name.
    fn publish(mark: &str, options: &str, root: impl Fn(&str) -> &'static str) -> Self {
        let family = Self(Sandbox::new());
        for folder in fs::read_dir(samples("bpkg")).unwrap().map(|entry| entry.unwrap()) {
            if folder.file_name().to_string_lossy().contains(mark) {
                let text = fs::read_to_string(folder.path().join("manifest")).unwrap();
                let name = parse(&text).unwrap()[0].get("name").unwrap().to_owned();
                family.write(&format!("real/{name}"), &text, root(&name));
            }
        }
        family.jib(&format!("publish real {options}")).succeeds();
        family
    }

    fn write(&self, folder: &str, text: &str, root: &str) {
        let manifest = parse(text).unwrap().remove(0);
        let name = manifest.get("name").unwrap();
        let root = root.replace("SELF", &name.replace('-', "_"));
        self.0.write(format!("{folder}/manifest"), text);
        self.0.write(format!("{folder}/build/bootstrap.build"), format!("project = {name}\n"));
        self.0.write(format!("{folder}/build/root.build"), format!("using cxx\n{root}"));
        for pair in manifest.pairs.iter().filter(|pair| pair.name.ends_with("-file")) {
            self.0.write(format!("{folder}/{}", split_comment(&pair.value).0), format!("About {name}.\n"));
        }
    }

    /// Makes up each `name/version` in `labels`, with these further values and this `root.build`.
    fn invent(&self, labels: &str, values: &str, root: &str) {
        for label in labels.split_whitespace() {
            let (name, version) = label.split_once('/').unwrap();
            let text = format!(": 1\nname: {name}\nversion: {version}\nsummary: Made up\nlicense: MIT\n{values}\n");
            self.write(&format!("invented/{name}-{version}"), &text, root);
        }
    }

    fn jib(&self, words: &str) -> Run {
        self.0.jib(&words.split_whitespace().chain(["--repo", "public"]).collect::<Vec<_>>())
    }

    /// Asserts that the plan holds just these packages, each a `name` or a `name/version`. Returns its records.
    #[track_caller]
    fn resolves(&self, words: &str, expected: &str) -> Vec<serde_json::Value> {
        let plan = self.jib(&format!("resolve {words} --json")).succeeds().json();
        let expected: BTreeSet<_> = expected.split_whitespace().map(str::to_owned).collect();
        let labels = plan.iter().map(|record| {
            let [name, version] = ["Name", "Version"].map(|key| record[key].as_str().unwrap());
            if expected.contains(name) { name.to_owned() } else { format!("{name}/{version}") }
        });
        assert_eq!(labels.collect::<BTreeSet<_>>(), expected, "{words}");
        plan
    }
}

fn configuration(plan: &[serde_json::Value], name: &str) -> serde_json::Value {
    plan.iter().find(|record| record["Name"] == name).unwrap()["Configuration"].clone()
}

#[test]
#[ignore = "needs the samples"]
fn openssl_keeps_its_libraries_in_step() {
    let family = Family::publish("+openssl+", "", |_| "");
    family.invent("libz/1.2.1000 libz/1.3.1 libz/2.0.0 libzstd/1.5.5 libcrypto/9.0.0 libssl/9.0.0", "", "");
    family.jib("publish invented").succeeds();
    for target in WINDOWS.into_iter().chain([LINUX]) {
        family.resolves(&format!("openssl {target}"), "openssl libssl/3.3.1 libcrypto/3.3.1 libz/1.3.1 libzstd");
    }
}

#[test]
#[ignore = "needs the samples"]
fn imgui_takes_each_platforms_back_ends_and_configures_glfw() {
    let family = Family::publish("+imgui+", "", |_| "");
    let renderers = ["dx9", "dx10", "dx11", "dx12", "metal", "opengl2", "opengl3"].map(|it| format!("render-{it}"));
    for part in renderers.iter().map(String::as_str).chain(["platform-osx", "platform-win32"]) {
        family.invent(&format!("libimgui-{part}/1.92.3"), "depends: libimgui == $", "");
    }
    family.invent(
        "glfw/3.4.0",
        "depends: libwayland ? ($config.glfw.build_wayland)\ndepends: libx11 ? ($config.glfw.build_x11)",
        "config [bool] config.glfw.build_wayland ?= false\nconfig [bool] config.glfw.build_x11 ?= false\n",
    );
    family.invent("libvulkan-meta/1.1.0 libwayland/1.0.0 libx11/1.0.0 libimgui/2.0.0", "", "");
    family.jib("publish invented").succeeds();

    let common = "libimgui-examples libimgui/1.92.3+3 libimgui-platform-glfw glfw libimgui-render-opengl2 \
        libimgui-render-opengl3 libimgui-render-vulkan libvulkan-meta";
    let plan = family.resolves(&format!("libimgui-examples {LINUX}"), &format!("{common} libwayland libx11"));
    assert_eq!(
        configuration(&plan, "glfw"),
        json!({"config.glfw.build_wayland": "true", "config.glfw.build_x11": "true"})
    );
    let direct_x = "libimgui-render-dx9 libimgui-render-dx10 libimgui-render-dx11 libimgui-render-dx12";
    for target in WINDOWS {
        let expected = format!("{common} libimgui-platform-win32 {direct_x}");
        family.resolves(&format!("libimgui-examples {target}"), &expected);
    }
    let expected = format!("{common} libimgui-platform-osx libimgui-render-metal");
    family.resolves("libimgui-examples --target aarch64-apple-darwin23", &expected);
    let refused = family.jib(&format!("resolve libimgui-examples {LINUX} --set config.glfw.build_x11=false"));
    refused.exits(1).says("libimgui-platform-glfw").says("config.glfw.build_x11");
}

#[test]
#[ignore = "needs the samples"]
fn odb_follows_the_chosen_database() {
    let root = |name: &str| if matches!(name, "odb-tests" | "odb-examples") { DATABASE_CHOICE } else { SWITCHES };
    let family = Family::publish("+odb+", &format!("--version {SNAPSHOT}"), root);
    let boost = "libboost-multi-index libboost-optional libboost-smart-ptr libboost-unordered libboost-uuid \
        libboost-date-time";
    family.invent(&format!("{boost} ").replace(' ', "/1.85.0 "), "", "");
    family.invent("libstudxml/1.1.0 libcutl/1.11.0 libstud-optional/1.0.0 cli/1.2.0 libQt6Core/6.7.0", "", "");
    family.invent("libsqlite3/3.45.0 sqlite3/3.45.0 psql/16.0.0 mysql-client/8.0.0 libsockets/1.0.0", "", "");
    family.invent("libpq/12.0.0 libpq/16.0.0", "depends: libsockets ? ($cxx.target.class == 'windows')", "");
    family.invent(&format!("libodb-mysql/{SNAPSHOT}"), "depends: libodb == $", "");
    family.jib("publish invented").succeeds();

    let compiler = "odb libstudxml libcutl libstud-optional";
    for (target, sockets) in [(LINUX, ""), (WINDOWS[0], "libsockets"), (WINDOWS[1], "libsockets")] {
        let resolves = |words: &str, expected: &str| family.resolves(&format!("{words} {target}"), expected);
        resolves("odb", compiler);
        resolves("odb --set config.odb.develop=true", &format!("{compiler} cli"));
        resolves("libodb-sqlite", "libodb-sqlite libodb libsqlite3");
        resolves("libodb-sqlite --set config.libodb_sqlite.sqlite3=true", "libodb-sqlite libodb libsqlite3 sqlite3");
        resolves(
            "odb-examples --set config.odb_examples.boost=true --set config.odb_examples.qt=6",
            &format!(
                "odb-examples {compiler} libodb libodb-sqlite libsqlite3 libodb-boost {boost} libodb-qt libQt6Core"
            ),
        );
        let tests = |words: &str, more: &str| {
            let words = format!("odb-tests --set config.odb_tests.database={words}");
            resolves(&words, &format!("odb-tests {compiler} libodb {more}"))
        };
        tests("sqlite --set config.odb_tests.qt=5", "libodb-sqlite libsqlite3 libodb-qt");
        tests("mysql", "libodb-mysql mysql-client");
        tests("oracle", "libodb-oracle");
        tests("mssql", "libodb-mssql");
        for (pin, version, bulk) in [("", "16.0.0", "true"), ("libpq<14", "12.0.0", "false")] {
            let plan = tests(&format!("pgsql {pin}"), &format!("libodb-pgsql libpq/{version} psql {sockets}"));
            assert_eq!(configuration(&plan, "odb-tests")["config.odb_tests.pgsql.bulk_default"], bulk);
        }
    }
}
