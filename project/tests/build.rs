//! The build step.
#![cfg(test)]

use std::{ffi::OsStr, fs, path::Path};

use jibyard_meta::{Metadata, ReadOptions};
use jibyard_project::{BuildError, BuildJob, SearchPath, Surroundings, build};

fn metadata(yaml: &str) -> Metadata {
    Metadata::from_meta_info(yaml.as_bytes(), "META.info", &ReadOptions::default()).unwrap().0
}

#[track_caller]
fn assert_says(error: impl ToString, parts: &[&str]) {
    let text = error.to_string();
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}

/// Builds a package of one file, `input`, and returns the names and texts of the result.
fn built(more: &str, surroundings: &Surroundings, run_scripts: bool) -> Result<Vec<String>, BuildError> {
    let folder = tempfile::tempdir().unwrap();
    let (source, out) = (&folder.path().join("the source"), &folder.path().join("the result"));
    fs::create_dir(source).unwrap();
    fs::write(source.join("input"), "text").unwrap();
    let metadata = &metadata(&format!("Name: a\nVersion: 1\n{more}"));
    let mut job = BuildJob::new(metadata, source, out, Path::new("/final"), surroundings);
    job.run_scripts = run_scripts;
    build(&job)?;
    let show = |file: fs::DirEntry| {
        format!("{}={}", file.file_name().display(), fs::read_to_string(file.path()).unwrap().trim())
    };
    let mut files: Vec<_> = fs::read_dir(out).unwrap().flatten().map(show).collect();
    files.sort();
    Ok(files)
}

#[test]
fn sources_without_a_build_and_binary_packages_are_taken_as_they_are() {
    for more in ["", "Platform: here\nBuild: exit 1"] {
        assert_eq!(built(more, &Surroundings::default(), false).unwrap(), ["input=text"]);
    }
}

#[test]
fn the_result_is_what_the_command_puts_out_or_else_leaves_in_place() {
    let mut around = Surroundings::default();
    around.add_package(&metadata("Name: p5-Dep\nVersion: 1"), Path::new("/dep"));
    around.add_system(&"c_header-sys/x.h".parse().unwrap(), "/x.h");
    let script = r#"Build: echo $JIB_FINAL $JIB_DEP_P5_DEP $JIB_DEP_C_HEADER_SYS_X_H $(cat input) > "$JIB_OUT/made""#;
    assert_eq!(built(script, &around, true).unwrap(), ["made=/final /dep /x.h text"]);
    assert_eq!(built("Build: cp input copy", &around, true).unwrap(), ["copy=text", "input=text"]);
    assert_says(built(script, &around, false).unwrap_err(), &["--no-scripts"]);
}

#[test]
fn a_build_stops_at_its_first_failure_and_shows_the_end_of_its_output() {
    let script = "Build: |\n  seq 1000\n  echo $((6 * 7000)) >&2\n  false\n  true\n";
    let error = built(script, &Surroundings::default(), true).unwrap_err().to_string();
    assert_says(&error, &["a-1-local", "exit status: 1", "left out", "\n  1000\n  42000"]);
    assert!(error.lines().count() < 110);
}

#[test]
fn search_paths_follow_the_language_and_the_files() {
    let scratch = tempfile::tempdir().unwrap();
    let (top, mut around) = (scratch.path().to_str().unwrap(), Surroundings::default());
    for (prefix, name) in [("p5", "a"), ("p6", "b"), ("p6", "c"), ("p6", "c")] {
        let folder = scratch.path().join(name);
        ["lib", "man"].iter().for_each(|inner| fs::create_dir_all(folder.join(inner)).unwrap());
        around.add_package(&metadata(&format!("Prefix: {prefix}\nName: A\nVersion: 1")), &folder);
    }
    let values = |old: Option<&str>| {
        let value = |path: SearchPath| format!("{}={}", path.variable, path.before(old.map(OsStr::new)).display());
        around.search_paths().map(|path| value(path).replace(top, "")).collect::<Vec<_>>()
    };
    assert_eq!(values(None), ["MANPATH=/a/man:/b/man:/c/man:", "PERL5LIB=/a/lib", "RAKULIB=/b/lib,/c/lib"]);
    assert_eq!(values(Some(&format!("/old:{top}/a/lib")))[1], "PERL5LIB=/a/lib:/old");
}
