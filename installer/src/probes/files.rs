//! The built-in probes: programs, headers, libraries and files.

use std::{
    env::{self, consts::ARCH},
    path::{Path, PathBuf},
};

use jibyard_meta::Dependency;
use rustix::fs::{Access, access};

use super::after;

const ROOTS: [&str; 3] = ["/usr/local", "/usr", "/"];
const MACOS_ROOTS: [&str; 3] = [
    "/opt/homebrew",
    "/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk/usr",
    "/Applications/Xcode.app/Contents/Developer/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk/usr",
];

/// The file that `name` stands for, if it has one of the built-in prefixes and the file is there.
pub(super) fn find(name: &str) -> Option<String> {
    let found = if let Some(program) = after(name, "bin") {
        let is_runnable = |path: &Path| path.is_file() && access(path, Access::EXEC_OK).is_ok();
        first(listed(&["PATH"]), &[program.to_owned()], is_runnable)
    } else if let Some(header) = after(name, "c_header").or_else(|| after(name, "c_inc")) {
        find_header(&Dependency::with_slashes(header))
    } else if let Some(library) = after(name, "c_lib") {
        find_library(library)
    } else {
        // Without a slash it is a package such as `file-magic`.
        let path = after(name, "file").map(Dependency::with_slashes).filter(|path| path.contains('/'))?;
        Some(Path::new("/").join(path)).filter(|path| path.exists())
    };
    found.map(|path| path.to_string_lossy().into_owned())
}

fn find_header(header: &str) -> Option<PathBuf> {
    if header.split('/').any(|part| part.is_empty() || part == "..") {
        return None;
    }
    let mut folders = listed(&["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"]);
    folders.extend(usual(&["include"]));
    folders.extend(compiler_folders().map(|folder| folder.join("include")));
    folders.extend(subfolders("/usr/include/c++".into()));
    first(folders, &[header.to_owned(), format!("{header}.h")], Path::is_file)
}

fn find_library(library: &str) -> Option<PathBuf> {
    let mut folders = listed(&["LIBRARY_PATH", "LD_LIBRARY_PATH"]);
    folders.extend(usual(&["lib", "lib64"]).chain(compiler_folders()));
    let stems = [Some(library), library.strip_prefix("lib")].into_iter().flatten();
    let files = stems.flat_map(|stem| ["so", "dylib", "tbd", "a"].map(|ending| format!("lib{stem}.{ending}")));
    first(folders.clone(), &files.collect::<Vec<_>>(), Path::is_file).or_else(|| {
        // A project's name need not be its file's: zlib is `libz.so`.
        let usual = folders.into_iter().chain(usual(&["share"])).map(|folder| folder.join("pkgconfig"));
        first(
            listed(&["PKG_CONFIG_PATH"]).into_iter().chain(usual).collect(),
            &[format!("{library}.pc")],
            Path::is_file,
        )
    })
}

/// Names compare in any letter case, so the lower case is tried too.
fn first(folders: Vec<PathBuf>, names: &[String], fits: impl Fn(&Path) -> bool) -> Option<PathBuf> {
    let names = names.iter().cloned().chain(names.iter().map(|name| name.to_ascii_lowercase()));
    folders.iter().flat_map(|folder| names.clone().map(|name| folder.join(name))).find(|path| fits(path))
}

/// The folders in these variables. A relative one would mean something else to a build, which runs elsewhere.
fn listed(variables: &[&str]) -> Vec<PathBuf> {
    let values: Vec<_> = variables.iter().filter_map(env::var_os).collect();
    values.iter().flat_map(env::split_paths).filter(|folder| folder.is_absolute()).collect()
}

/// Each of `kinds` under each root of the system, with Debian's subfolder for this processor.
fn usual(kinds: &[&str]) -> impl Iterator<Item = PathBuf> {
    let macos = MACOS_ROOTS.into_iter().filter(|_| cfg!(target_os = "macos"));
    let folders =
        ROOTS.into_iter().chain(macos).flat_map(move |root| kinds.iter().map(move |it| Path::new(root).join(it)));
    folders.flat_map(|folder| [folder.join(format!("{ARCH}-linux-gnu")), folder])
}

/// Where GCC keeps its own headers and libraries, such as `stddef.h`.
fn compiler_folders() -> impl Iterator<Item = PathBuf> {
    let is_native = |target: &PathBuf| target.file_name().is_some_and(|name| name.to_string_lossy().starts_with(ARCH));
    subfolders("/usr/lib/gcc".into()).into_iter().filter(is_native).flat_map(subfolders)
}

fn subfolders(folder: PathBuf) -> Vec<PathBuf> {
    let mut found: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    found.sort();
    found
}
