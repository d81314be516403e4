use std::process::Command;

use super::*;

fn kinds(text: &str, variables: &[(&str, &str)]) -> Result<Kinds, KindError> {
    let texts = [("bundled".to_owned(), BUNDLED.to_owned()), ("mine".to_owned(), text.to_owned())];
    Kinds::of_texts(&texts, variables.iter().map(|(name, value)| ((*name).into(), (*value).into())).collect())
}

fn folder(files: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in files.iter().map(|file| folder.path().join(file)) {
        std::fs::create_dir_all(file.parent().unwrap()).unwrap();
        std::fs::write(file, "").unwrap();
    }
    folder
}

fn script(kinds: &Kinds, files: &[&str], action: &str) -> Option<String> {
    kinds.action(folder(files).path(), None, action).unwrap().map(|action| action.script)
}

#[test]
fn every_predicate_and_its_negation_is_tested() {
    let here = folder(&["src/main.c", "doc/a/notes"]);
    for (predicates, expected) in [
        (r#"has file "src/main.c" and dir "doc""#, true),
        (r#"has file "src""#, false),
        (r#"has nofile "src" and notdir "src/main.c" and nodir "inc" and notfile "x""#, true),
        (r#"has nodir "doc""#, false),
        (r#"has match "s.c/.*\.c" and nomatch "sr" and notmatch "doc/notes""#, true),
        (r#"ostype "bsd|plan9" platform "^VAX" has dir "src""#, true),
        (r#"hosttype "no such" has dir "src""#, false),
        ("", false),
    ] {
        let kinds =
            kinds(&format!("pkgkind K {predicates}"), &[("ostype", "freebsd"), ("platform", "vax-bsd")]).unwrap();
        assert_eq!(kinds.matching(here.path()).count() == 1, expected, "{predicates}");
    }
}

#[test]
fn own_actions_come_before_each_parents_in_order() {
    let text = r#"pkgkind C has file "c" inherit predicates P inherit actions A inherit actions B action x "own"
        pkgkind A action x "a" action y "a"   # a comment
        pkgkind B action y "b" action z "b"
        pkgkind P has file "p""#;
    let kinds = kinds(text, &[]).unwrap();
    assert_eq!(["x", "y", "z"].map(|action| script(&kinds, &["c", "p"], action).unwrap()), ["own", "a", "b"]);
    assert_eq!(script(&kinds, &["c"], "x"), None);
}

#[test]
fn a_users_kind_comes_first_and_replaces_a_bundled_one_of_its_name() {
    let kinds = kinds(r#"pkgkind MAKE has file "Makefile" action build "bmake""#, &[]).unwrap();
    assert_eq!(script(&kinds, &["Makefile", "Cargo.toml"], "build").unwrap(), "bmake");
    assert_eq!(script(&kinds, &["GNUmakefile"], "build").unwrap(), "bmake");
    assert_eq!(script(&kinds, &["Makefile", "Cargo.toml"], "clean").unwrap(), "cargo clean");
}

#[test]
fn the_three_references_differ_on_unset_and_empty_values() {
    let variables = Variables::from([("E".to_owned(), String::new())]);
    let expand = |command| expand::expand(command, &variables).ok();
    assert_eq!(expand("a {?U}{?E} {:E} {} ${x:-y}").unwrap(), "a  '' {} ${x:-y}");
    assert_eq!([expand("{:U}"), expand("{!U}"), expand("{!E}")], [None, None, None]);
}

#[test]
fn a_value_is_text_inside_and_outside_quotation_marks() {
    let value = "a 'b' \"c\" $(echo d) `echo e` \\ ; * {!V}\nf";
    let command = r#"printf %s {!V} "{!V}" '{!V}' "$(printf %s {!V} "{!V}")""#;
    for shell in ["", r#"action externalshell "/bin/sh -c""#] {
        let text = format!("pkgkind K has file \"k\" {shell} action say {}", parse::quoted(command));
        let script = script(&kinds(&text, &[("V", value)]).unwrap(), &["k"], "say").unwrap();
        assert_eq!(Command::new("/bin/sh").args(["-c", &script]).output().unwrap().stdout, value.repeat(5).as_bytes());
    }
}

#[test]
fn faults_name_their_line() {
    for (text, message) in [
        ("\naction x \"y\"", "mine:2: expected `pkgkind`"),
        ("format 2", "mine:1: this jib reads kinds of format 1"),
        ("pkgkind A\n action x \"y", "mine:2: this quotation mark"),
        ("pkgkind A\n\n has file \"../x\"", "mine:3:"),
        ("pkgkind A\n has match \"(\"", "mine:2: \"(\" is not a pattern"),
        ("pkgkind A\n inherit actions Z", "mine:2: there is no kind `Z`"),
        ("pkgkind A\n inherit actions A", "mine:2: `A` inherits from itself"),
        ("pkgkind A inherit predicates make\ninherit predicates npm", "mine:2: a kind inherits predicates from one"),
    ] {
        let error = kinds(text, &[]).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn inheritance_is_bounded_in_depth_in_either_order_and_in_size() {
    let refusal = |text: String| kinds(&text, &[]).err().map(|error| error.to_string()).unwrap_or_default();
    for (depth, is_refused) in [(100, false), (101, true)] {
        let heirs = (0..depth).map(|n| format!("pkgkind k{} inherit actions k{n}\n", n + 1));
        let lines: Vec<_> = ["pkgkind k0\n".to_owned()].into_iter().chain(heirs).collect();
        for text in [lines.concat(), lines.into_iter().rev().collect()] {
            assert_eq!(refusal(text).contains("more than 100 kinds"), is_refused);
        }
    }
    let heirs: String = (0..200).map(|n| format!("pkgkind k{n} inherit actions base\n")).collect();
    assert!(refusal(format!("{heirs}pkgkind base action a \"{}\"", "a".repeat(100_000))).contains("16 MiB"));
    assert!(refusal(format!("pkgkind k {}", "has match a/a ".repeat(129))).contains("256 patterns"));
}

#[test]
fn a_dump_reads_back_and_no_damage_to_it_panics() {
    let dump = |kinds: Kinds| kinds.all().iter().map(|kind| format!("{kind}\n")).collect::<String>();
    let text = dump(kinds("", &[]).unwrap());
    assert_eq!(dump(kinds(&text, &[]).unwrap()), text);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let mut damaged = text.clone();
        damaged.insert(rng.usize(..text.len()), rng.choice(['"', '\\', '#', '{', 'é', ' ', '(']).unwrap());
        match parse::definitions("x", &damaged) {
            Ok(all) => all
                .iter()
                .flat_map(|one| one.kind.actions.values())
                .for_each(|command| _ = expand::expand(command, &Variables::new())),
            Err(error) => assert!(error.to_string().starts_with("x:"), "{error}"),
        }
    }
}
