use super::*;

const META_INFO: &str = "_jib/META.info";

struct Memory(BTreeMap<String, String>);

impl Files for Memory {
    fn paths(&self) -> Vec<String> {
        self.0.keys().cloned().collect()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        Ok(self.0.get(path).map(|text| text.as_bytes().into()))
    }

    fn origin(&self, path: &str) -> String {
        path.into()
    }
}

fn bumped(files: &[(&str, &str)], old: &str, raise: &Raise) -> Result<Bump, BumpError> {
    let files = Memory(files.iter().map(|(path, text)| ((*path).into(), text.replace('@', old))).collect());
    bump(&files, files.0.contains_key(META_INFO).then_some(META_INFO), raise)
}

/// An `@` marks each place that must go from `old` to `new`. No other byte may change.
#[track_caller]
fn assert_minor(files: &[(&str, &str)], old: &str, new: &str) {
    let changed = bumped(files, old, &Raise::Minor).unwrap().files;
    let changed: BTreeMap<_, _> =
        changed.iter().map(|(path, it)| (&**path, str::from_utf8(it).unwrap().into())).collect();
    let marked = files.iter().filter(|(_, text)| text.contains('@'));
    assert_eq!(changed, marked.map(|(path, text)| (*path, text.replace('@', new))).collect::<BTreeMap<_, String>>());
}

#[test]
fn each_part_counts_up_in_the_way_of_its_notation() {
    for (old, is_perl, is_prerelease, expected) in [
        ("1.2.3", false, false, "2.0.0 1.3.0 1.2.4"),
        ("9", false, false, "10 9.1 9.0.1"),
        ("1.9.9+2", false, false, "2.0.0 1.10.0 1.9.10"),
        ("+2-1.0", false, false, "+2-2.0 +2-1.1 +2-1.0.1"),
        ("1!2.0.post1", false, false, "1!3.0 1!2.1 1!2.0.1"),
        ("1.2.0-rc.1", false, true, "2.0.0 1.2.0 1.2.0"),
        ("v1.2.3", true, false, "v2.0.0 v1.3.0 v1.2.4"),
        ("1.9", true, false, "2.00 1.91 1.9001"),
        ("0.99", true, false, "1.00 1.00 0.9901"),
        ("0.05_01", true, true, "1.0000 0.0600 0.0502"),
        ("1.002003", true, false, "2.000000 1.003000 1.002004"),
    ] {
        let next = |raise: Raise| raise.applied_to(old, is_perl, is_prerelease).unwrap();
        assert_eq!([Raise::Major, Raise::Minor, Raise::Patch].map(next).join(" "), expected, "{old}");
    }
}

#[test]
fn no_text_makes_counting_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let old: String =
            (0..rng.usize(..8)).filter_map(|_| rng.choice("0019..._+-!vé".chars().collect::<Vec<_>>())).collect();
        for raise in [Raise::Major, Raise::Minor, Raise::Patch] {
            assert_ne!(raise.applied_to(&old, rng.bool(), false).as_ref(), Some(&old));
        }
    }
}

#[test]
fn a_meta_info_keeps_its_comments_and_a_manifest_of_another_version_is_left() {
    let meta_info = "# since 1.2.3\r\nName: a\r\nDepends: [b >= 1.2.3]\r\nVersion:   '@'  # was 1.2.3\r\n";
    assert_minor(
        &[(META_INFO, meta_info), ("package.json", r#"{"name": "docs", "version": "0.0.1"}"#)],
        "1.2.3",
        "1.3.0",
    );
}

#[test]
fn lock_files_follow_their_manifests_but_dependencies_stay() {
    let manifest = "[dependencies.b]\nversion = \"1.2.3\"\n[package]\nname = \"a\"\nversion = \"@\" # ours\n";
    let lock = "[[package]]\nname = \"a\"\nversion = \"1.2.3\"\nsource = \"registry\"\n\n\
        [[package]]\nname = \"a\"\nversion = \"@\"\n\n[[package]]\nname = \"b\"\nversion = \"1.2.3\"\n";
    assert_minor(
        &[("Cargo.toml", manifest), ("Cargo.lock", lock), (META_INFO, "Name: a\nVersion: @")],
        "1.2.3",
        "1.3.0",
    );

    let manifest = r#"{"dependencies": {"b": "1.2.3"},	"name": "a", "version": "@"}"#;
    let lock = r#"{"version": "@", "packages": {"": {"version": "@"}, "node_modules/b": {"version": "1.2.3"}}}"#;
    assert_minor(&[("package.json", manifest), ("package-lock.json", lock)], "1.2.3", "1.3.0");
}

#[test]
fn code_that_states_the_version_follows_but_bundled_code_stays() {
    let json = r#"{"name": "A", "version": "@", "provides": {"A": {"file": "lib/A.pm", "version": "@"}}}"#;
    let yaml = "meta-spec:\n  version: '1.4'\nname: A\nprovides:\n  A:\n    version: '@'\nversion: '@'\n";
    let perl = [
        ("META.json", json),
        ("META.yml", yaml),
        ("Makefile.PL", "\"VERSION\" => \"@\", MIN_PERL_VERSION => '1.4'"),
        ("lib/A.pm", "package A @;\nuse B 1.4;\nour $VERSION = '@';\nif ($B::VERSION >= 1.4 or $VERSION == 1.4) {}"),
        ("inc/B.pm", "our $VERSION = '1.4';"),
    ];
    assert_minor(&perl, "1.4", "1.41");

    let project = "[project]\nname = \"a-b\"\nversion = \"@\"\n";
    assert_minor(&[("pyproject.toml", project), ("a_b/__init__.py", "__version__ = \"@\"\n")], "1.9", "1.10");

    let dynamic = "[project]\nname = \"a\"\ndynamic = [\"version\"]\n";
    let generated = "Metadata-Version: 2.1\nName: a\nVersion: @\n";
    assert_minor(&[("pyproject.toml", dynamic), ("PKG-INFO", generated), ("a.py", "__version__ = '@'")], "2.1", "2.2");
}

#[test]
fn a_version_that_is_earlier_or_invalid_is_refused() {
    let to = |version: &str| bumped(&[(META_INFO, "Name: a\nVersion: @")], "1.2", &Raise::To(version.into()));
    assert_eq!(to("1.10").unwrap().new, "1.10");
    assert!(matches!(to("1.1"), Err(BumpError::NotLater { .. })));
    assert!(matches!(to("2\nBuild: x"), Err(BumpError::NotEditable { .. })));
}
