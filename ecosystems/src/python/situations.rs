//! The Pythons and systems for which an archive is checked.

use std::{ops::RangeInclusive, sync::LazyLock};

use super::interpreter::{Facts, Interpreter};

const MINOR_VERSIONS: RangeInclusive<u32> = 8..=15;
/// Each Python and system is taken to be up to date, so this stands for its latest patch or release.
const LATEST: u32 = 99;

struct System {
    title: &'static str,
    /// The values of `os_name`, `sys_platform` and `platform_system`.
    names: [&'static str; 3],
    machine: &'static str,
    platform: &'static str,
    /// Its family of platform tags, and its major version in their terms.
    family: Option<(&'static str, u32)>,
}

const LINUX: System = System {
    title: "Linux",
    names: ["posix", "linux", "Linux"],
    machine: "x86_64",
    platform: "linux-x86_64",
    family: Some(("manylinux", 2)),
};

const MACOS: System = System {
    title: "macOS",
    names: ["posix", "darwin", "Darwin"],
    machine: "arm64",
    platform: "macosx",
    family: Some(("macosx", LATEST)),
};

const WINDOWS: System = System {
    title: "Windows",
    names: ["nt", "win32", "Windows"],
    machine: "AMD64",
    platform: "win-amd64",
    family: None,
};

const SYSTEMS: [System; 6] = [
    LINUX,
    System { title: "ARM Linux", machine: "aarch64", platform: "linux-aarch64", ..LINUX },
    System { title: "musl Linux", family: Some(("musllinux", 1)), ..LINUX },
    MACOS,
    System { title: "Intel macOS", machine: "x86_64", ..MACOS },
    WINDOWS,
];

static GRID: LazyLock<Vec<(String, Interpreter)>> = LazyLock::new(|| {
    let mut grid = Vec::new();
    for system in &SYSTEMS {
        for minor in MINOR_VERSIONS.rev() {
            grid.push((format!("Python 3.{minor} on {}", system.title), cpython(minor, system)));
        }
    }
    grid
});

pub(super) fn names() -> Vec<String> {
    GRID.iter().map(|(name, _)| name.clone()).collect()
}

/// The interpreter of one of the [`names`]. Any other name stands for the first.
pub(super) fn interpreter(situation: &str) -> &'static Interpreter {
    let (_, interpreter) = GRID.iter().find(|(name, _)| name == situation).unwrap_or(&GRID[0]);
    interpreter
}

fn cpython(minor: u32, system: &System) -> Interpreter {
    let [os_name, sys_platform, platform_system] = system.names;
    let version = format!("3.{minor}");
    let full_version = format!("{version}.{LATEST}");
    let release = LATEST.to_string();
    let markers = [
        ("implementation_name", "cpython"),
        ("implementation_version", full_version.as_str()),
        ("os_name", os_name),
        ("platform_machine", system.machine),
        ("platform_python_implementation", "CPython"),
        ("platform_release", release.as_str()),
        ("platform_system", platform_system),
        ("python_full_version", full_version.as_str()),
        ("python_version", version.as_str()),
        ("sys_platform", sys_platform),
    ];
    Interpreter::new(Facts {
        markers: markers.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect(),
        version: (3, minor, LATEST),
        extension_suffix: format!(".cpython-3{minor}.so"),
        platform: system.platform.to_owned(),
        is_32_bit: false,
        system: system.family.map(|(family, major)| (family.to_owned(), (major, LATEST))),
    })
}
