//! A package here is its name and the rest of its META.info.

use jibyard_meta::{Digest, Metadata, ReadOptions, Record};
use jibyard_resolver::{AnyHost, resolve};

use crate::{Shelf, request};

type Package = (&'static str, String);

const DB: &str = "
config [bool] config.db.wal ?= false
config [bool] config.db.stats ?= true
config [uint64] config.db.pages ?= 10
config [string] config.db.lock ?= none
config [string] config.db.tag";

fn rooted(name: &'static str, root: &str) -> Package {
    (name, format!("Root-Build: {root:?}\n"))
}

/// One item of `Conditions`, with one alternative.
fn item(on: &str, clauses: &[(&str, &str)]) -> String {
    let clauses: String = clauses.iter().map(|(word, text)| format!(", {word}: {text:?}")).collect();
    format!("  - Depends: [{{on: {on:?}{clauses}}}]\n")
}

fn dependent(name: &'static str, items: &[String]) -> Package {
    (name, format!("Conditions:\n{}", items.concat()))
}

fn prefers(name: &'static str, prefer: &str, accept: &str) -> Package {
    dependent(name, &[item("db", &[("prefer", prefer), ("accept", accept)])])
}

fn requires(name: &'static str, require: &str) -> Package {
    dependent(name, &[item("db", &[("require", require)])])
}

fn at_least(name: &'static str, pages: u32) -> Package {
    let prefer = format!("config.db.pages = ($config.db.pages < {pages} \\\n ? {pages} \\\n : $config.db.pages)");
    prefers(name, &prefer, &format!("$config.db.pages >= {pages}"))
}

/// The plan's packages and values, or the failure. `db` and `extra` are there to be had.
fn outcome(wanted: &str, packages: &[Package], set: &[(&str, &str)]) -> Result<Vec<String>, String> {
    let spare = [rooted("db", DB), ("extra", String::new())];
    let spare = spare.iter().filter(|(name, _)| packages.iter().all(|(other, _)| other != name));
    let record = |(name, rest): &Package| {
        let text = format!("Name: {name}\nVersion: 1\n{rest}");
        let (metadata, _) = Metadata::from_meta_info(text.as_bytes(), name, &ReadOptions::default()).unwrap();
        let (location, digest) = (metadata.pool_path(), Digest::of(text.as_bytes()));
        Record::new(metadata, location, 0, digest, digest, jiff::Timestamp::UNIX_EPOCH)
    };
    let shelf = Shelf(packages.iter().chain(spare).map(record).collect(), Default::default());
    let mut request = request(&shelf, wanted);
    request.settings.target = Some("x86_64-linux-gnu".into());
    request.settings.set = set.iter().map(|(name, text)| (name.to_string(), text.to_string())).collect();
    let mut facts = Vec::new();
    for step in resolve(&request, &AnyHost).map_err(|error| error.to_string())?.steps {
        facts.push(step.record.metadata.name().to_string());
        facts.extend(step.configuration.values.iter().map(|(name, text)| format!("{}={text}", &name[7..])));
    }
    Ok(facts)
}

/// The outcomes of asking for all of `packages`, with their demands made in either order.
fn both_ways(packages: &[Package], set: &[(&str, &str)]) -> [Result<Vec<String>, String>; 2] {
    let names: Vec<_> = packages.iter().map(|(name, _)| *name).collect();
    // A dependency is planned, and so heard, before its dependent.
    let chained = |names: Vec<&str>| {
        let link = |(name, rest): &Package| match names.windows(2).find(|pair| pair[1] == *name) {
            Some(pair) if rest.starts_with("Conditions") => (*name, format!("{rest}Depends: [{}]\n", pair[0])),
            _ => (*name, rest.clone()),
        };
        outcome(&names.join(", "), &packages.iter().map(link).collect::<Vec<_>>(), set)
    };
    [chained(names.clone()), chained(names.into_iter().rev().collect())]
}

/// Each of `facts` is in the plan, or with `!` is not.
#[track_caller]
fn agree(packages: &[Package], set: &[(&str, &str)], facts: &str) {
    for found in both_ways(packages, set) {
        let found = found.unwrap();
        for fact in facts.split(' ') {
            let is_found = found.iter().any(|it| it == fact.trim_start_matches('!'));
            assert_eq!(is_found, !fact.starts_with('!'), "{fact} in {found:?}");
        }
    }
}

#[track_caller]
fn fail(packages: &[Package], set: &[(&str, &str)], said: &[&str]) {
    for found in both_ways(packages, set) {
        let why = found.unwrap_err();
        assert!(said.iter().all(|part| why.contains(part)), "{why}");
    }
}

#[test]
fn cooperative_dependents_keep_the_better_value() {
    agree(&[at_least("a", 20), at_least("b", 40), at_least("c", 30)], &[], "db.pages=40 db.wal=false");
    agree(&[at_least("a", 5)], &[], "db.pages=10");
    agree(&[at_least("a", 20), prefers("b", "config.db.pages = 25", "$config.db.pages == 25")], &[], "db.pages=25");
}

#[test]
fn a_yo_yo_names_the_dependents_and_the_variable() {
    let packages = [at_least("a", 40), prefers("b", "config.db.pages = 25", "true")];
    let said = ["a 1 keeps setting `config.db.pages` to `40`", "b 1 keeps setting `config.db.pages` to `25`"];
    fail(&packages, &[], &said);
    agree(&packages, &[("config.db.pages", "50")], "db.pages=50");
    let greedy = |name| prefers(name, "config.db.pages += 1", "true");
    fail(&[greedy("a"), greedy("b")], &[], &["cannot agree", "config.db.pages"]);
}

#[test]
fn a_refusal_says_where_the_value_comes_from() {
    let plain = || prefers("a", "", "!$config.db.wal");
    let said = ["a 1 does not accept the configuration of db 1", "`config.db.wal` has `true`, as b 1 asks"];
    fail(&[plain(), requires("b", "config.db.wal = true")], &[], &said);
    fail(&[plain()], &[("config.db.wal", "true")], &["from `--set`"]);
    fail(&[prefers("a", "", "$config.db.wal")], &[], &["by default"]);
    agree(&[prefers("a", "", "$config.db.wal"), requires("b", "config.db.wal = true")], &[], "db.wal=true");
}

#[test]
fn an_override_beats_a_preference_and_fails_a_requirement() {
    let off = [("config.db.wal", "false")];
    agree(&[prefers("a", "config.db.wal = true", "true")], &[], "db.wal=true");
    agree(&[prefers("a", "config.db.wal = true", "true")], &off, "db.wal=false");
    fail(&[requires("a", "config.db.wal = true")], &off, &["a 1", "needs `config.db.wal` to be true"]);
}

#[test]
fn require_sets_declared_bools_to_true_and_nothing_else() {
    let on = |class| requires("a", &format!("if ($cxx.target.class == '{class}')\n{{\n config.db.wal=true\n}}"));
    agree(&[on("linux")], &[], "db.wal=true");
    agree(&[on("windows")], &[], "db.wal=false");
    fail(&[requires("a", "config.db.wal = false")], &[], &["can only set `true`"]);
    fail(&[requires("a", "config.db.pages = true")], &[], &["not of type uint64"]);
    fail(&[requires("a", "config.db.wall = true")], &[], &["`config.db.wall`, which is no variable of db 1"]);
    agree(&[rooted("db", "source more.build"), requires("a", "config.db.wall = true")], &[], "db.wall=true");
}

#[test]
fn a_dependent_changes_its_mind_since_its_values_are_reset() {
    let prefer = "least = ($config.db.stats ? 80 : 40)
        config.db.pages = ($config.db.pages < $least ? $least : $config.db.pages)";
    let sized = || prefers("a", prefer, "$config.db.pages >= $least");
    agree(&[sized()], &[], "db.pages=80");
    agree(&[sized(), prefers("b", "config.db.stats = false", "true")], &[], "db.pages=40");
}

#[test]
fn a_value_that_is_not_set_again_is_not_relied_on() {
    let careless = prefers("a", "if ($config.db.pages < 5)\n config.db.pages = 5", "true");
    let sees = |other| {
        let reflect = "config.b.saw = $config.origin(config.db.pages)";
        [other, dependent("b", &[item("db", &[("accept", "true"), ("reflect", reflect)])])]
    };
    agree(&sees(at_least("a", 5)), &[], "db.pages=10 b.saw=buildfile");
    agree(&sees(careless), &[], "db.pages=10 b.saw=default");
    let then = [item("db", &[("prefer", "if false\n config.db.pages = 5"), ("accept", "true")])];
    let reader = dependent("a", &[then.concat(), item("extra", &[("when", "$config.db.pages > 5")])]);
    fail(&[reader], &[], &["`config.db.pages` is neither declared by this package nor set"]);
}

#[test]
fn each_origin_shows() {
    let observer = |name| {
        let reflect = format!("config.a.saw = $config.origin(config.db.{name})");
        dependent("a", &[item("db", &[("accept", "true"), ("reflect", &reflect)])])
    };
    agree(&[observer("tag")], &[], "a.saw=undefined");
    agree(&[observer("wal")], &[], "a.saw=default");
    agree(&[observer("stats"), requires("b", "config.db.stats = true")], &[], "a.saw=buildfile");
    agree(&[observer("wal")], &[("config.db.wal", "false")], "a.saw=override");
}

#[test]
fn only_a_default_is_changed() {
    let prefer = "config.db.pages = ($config.origin(config.db.pages) == 'default' ? 64 : $config.db.pages)";
    agree(&[prefers("a", prefer, "true")], &[], "db.pages=64");
    agree(&[prefers("a", prefer, "true"), prefers("b", "config.db.pages = 3", "true")], &[], "db.pages=3");
}

#[test]
fn one_value_is_preferred_and_another_accepted() {
    let prefer = "config.db.lock = ($config.origin(config.db.lock) == 'default' || \\
        ($config.db.lock != 'row' && $config.db.lock != 'file') ? 'row' : $config.db.lock)";
    let either = || prefers("a", prefer, "$config.db.lock == 'row' || $config.db.lock == 'file'");
    let only = |lock| prefers("b", &format!("config.db.lock = {lock}"), &format!("$config.db.lock == {lock}"));
    agree(&[either()], &[], "db.lock=row");
    agree(&[either(), only("file")], &[], "db.lock=file");
    fail(&[either(), only("none")], &[], &["a 1", "b 1", "config.db.lock"]);
}

#[test]
fn a_feature_is_used_if_another_enables_it() {
    let observe = item("db", &[("prefer", ""), ("accept", "true"), ("reflect", "config.a.wal = $config.db.wal")]);
    let user = || dependent("a", &[observe.clone(), item("extra", &[("when", "$config.a.wal")])]);
    agree(&[user()], &[], "a.wal=false !extra");
    agree(&[user(), requires("b", "config.db.wal = true")], &[], "a.wal=true extra");
}

#[test]
fn a_default_feature_is_disabled_unless_another_needs_it() {
    let frugal = || prefers("a", "if ($config.origin(config.db.stats) == 'default')\n config.db.stats = false", "true");
    agree(&[frugal()], &[], "db.stats=false");
    agree(&[frugal(), requires("b", "config.db.stats = true")], &[], "db.stats=true");
    agree(&[frugal()], &[("config.db.stats", "true")], "db.stats=true");
}

#[test]
fn later_clauses_see_the_agreed_value_of_what_was_set_and_nothing_else() {
    let prefer = "spare = true\nconfig.db.pages = ($config.db.pages < 20 ? 20 : $config.db.pages)";
    let first = item("db", &[("prefer", prefer), ("accept", "true"), ("reflect", "local = $config.db.wal")]);
    let then = |when| dependent("a", &[first.clone(), item("extra", &[("when", when)])]);
    agree(&[then("$config.db.pages == 40"), at_least("b", 40)], &[], "extra");
    agree(&[then("$config.db.pages == 40")], &[], "!extra");
    for when in ["$config.db.wal", "$spare", "$local"] {
        fail(&[then(when)], &[], &["a 1: cannot evaluate", when]);
    }
}

#[test]
fn defaults_and_computed_values_follow_what_is_agreed_or_reflected() {
    let root = "config [bool] config.db.wal ?= false\nconfig [uint64] config.db.pages ?= ($config.db.wal ? 99 : 1)";
    let user = prefers("a", "config.db.wal = true", "$config.db.pages == 99");
    agree(&[rooted("db", root), user], &[], "db.pages=99");
    let items = [item("db", &[("reflect", "config.a.kind=db")]), item("extra", &[("when", "$stored")])];
    let root = rooted("a", "config [string] config.a.kind ?= none\nstored = ($config.a.kind == db)");
    agree(&[("a", root.1 + &dependent("a", &items).1)], &[], "a.kind=db extra");
}

#[test]
fn a_group_is_negotiated_as_one() {
    let log = || rooted("log", "config [bool] config.log.sync ?= false");
    let both = |clauses| dependent("a", &[item("db & log", clauses)]);
    agree(
        &[log(), both(&[("require", "config.db.wal = true\nconfig.log.sync = true")])],
        &[],
        "db.wal=true log.sync=true",
    );
    let tied =
        || both(&[("prefer", "config.log.sync = $config.db.wal"), ("accept", "$config.log.sync && $config.db.wal")]);
    agree(&[log(), tied(), requires("b", "config.db.wal = true")], &[], "log.sync=true");
    fail(&[log(), tied()], &[], &["db 1", "log 1", "config.db.wal"]);
}

#[test]
fn reflect_sets_only_the_packages_own_free_variables() {
    let reflects = |text| dependent("a", &[item("db", &[("reflect", text)])]);
    fail(&[reflects("config.db.wal = true")], &[], &["not its own"]);
    fail(
        &[reflects("config.a.x = 1")],
        &[("config.a.x", "2")],
        &["reflects `config.a.x` as `1`, but it is set to `2`"],
    );
    let either = "Config: {x: 0}\nDepends: [[{db: , reflect: config.a.x=1}, {extra: , reflect: config.a.x=2}]]\n";
    agree(&[("a", either.into())], &[], "a.x=1 db !extra");
    agree(&[("a", either.into())], &[("config.a.x", "2")], "a.x=2 extra !db");
    let asks = |x| dependent("b", &[item("a", &[("prefer", x), ("accept", "true")])]);
    agree(&[("a", either.into()), asks("config.a.x = 2")], &[], "a.x=2 extra !db");
    fail(&[("a", either.into()), asks("config.a.x = 3")], &[], &["another value of `config.a.x`"]);
}

#[test]
fn a_sourced_file_of_the_skeleton_declares_variables_too() {
    let db = |common: &str| {
        let root = rooted("db", "if true\n  source $src_root/build/config/common.build\nconfig config.db.last ?= $x");
        ("db", format!("{}Config/common-Build: {common:?}\n", root.1))
    };
    agree(&[db(&format!("{DB}\nx = 1")), at_least("a", 20)], &[], "db.pages=20 db.stats=true db.last=1");
    fail(&[db(DB), requires("a", "config.db.wall = true")], &[], &["no variable of db 1"]);
    fail(&[db("source build/config/common.build")], &[], &["db 1", "nesting is over the limit"]);
}

#[test]
fn a_package_objects_only_to_the_values_that_are_agreed() {
    let strict = || rooted("db", &format!("{DB}\nassert $config.db.wal 'needs a log'"));
    agree(&[strict(), requires("a", "config.db.wal = true")], &[], "db.wal=true");
    fail(&[strict()], &[], &["db 1: it fails with `needs a log`"]);
}

#[test]
fn an_included_file_is_run_once_and_finds_its_neighbours() {
    let root = rooted("db", "n = [uint64] 0\ninclude ./build/config/a.build $src_root/build/config/b.build tests/");
    let second = format!("include a.build\n{DB}\nn += 1\nconfig config.db.first ?= $n");
    let files = format!("Config/a-Build: include b.build\nConfig/b-Build: {second:?}\n");
    let db = ("db", root.1.replace("tests/", "tests/\\nconfig config.db.last ?= $n") + &files);
    agree(&[db.clone(), at_least("a", 20)], &[], "db.pages=20 db.first=1 db.last=1");
    fail(&[db, requires("a", "config.db.wall = true")], &[], &["no variable of db 1"]);
}

#[test]
fn a_later_clause_sees_the_type_of_what_was_required() {
    let typed = item("extra", &[("when", "$type($config.db.wal) == 'bool' && $type(word) == ''")]);
    agree(&[dependent("a", &[item("db", &[("require", "config.db.wal = true")]), typed])], &[], "extra");
}

#[test]
fn of_dependents_that_would_yield_the_first_by_name_decides() {
    let likes = |name, lock: &str| {
        prefers(name, &format!("if ($config.origin(config.db.lock) == 'default')\n config.db.lock = {lock}"), "true")
    };
    for wanted in ["a, b", "b, a"] {
        let facts = outcome(wanted, &[likes("a", "row"), likes("b", "page")], &[]).unwrap();
        assert!(facts.contains(&"db.lock=row".to_owned()), "{wanted}: {facts:?}");
    }
}

#[test]
fn a_package_sees_what_its_dependents_agreed_as_an_override() {
    let polite = "if ($config.origin(config.db.wal) != 'override')\n config.db.wal = true";
    let db = ("db", format!("{}Conditions:\n{}", rooted("db", DB).1, item("extra", &[("reflect", polite)])));
    agree(std::slice::from_ref(&db), &[], "db.wal=true");
    agree(&[db, prefers("a", "config.db.wal = false", "!$config.db.wal")], &[], "db.wal=false");
}

#[test]
fn a_variable_that_was_not_set_cannot_be_read_later_even_in_vain() {
    let items = [item("db", &[("accept", "true")]), item("extra", &[("reflect", "unused = $config.db.wal")])];
    fail(&[dependent("a", &items)], &[], &["`config.db.wal` is neither declared"]);
}

#[test]
fn a_constraint_counts_only_for_what_the_package_needs_anyway() {
    let constraint = "db\n{\nrequire\n{\nconfig.db.wal = true\n}\nreflect\n{\nconfig.a.has_db = true\n}\n}";
    let a =
        |needs: &str| ("a", format!("Depends: [{needs}]\nConfig: {{has_db: false}}\nConstraints: [{constraint:?}]\n"));
    let middle = ("middle", "Depends: [db]\n".to_owned());
    agree(&[a("middle"), middle.clone()], &[], "db.wal=true a.has_db=true");
    agree(&[a("extra"), middle], &[], "db.wal=false a.has_db=false");
    agree(&[a("extra")], &[], "!db");
}

#[test]
fn a_conditional_constraint_moves_its_subject_or_does_without_it() {
    let graph = |middle: &str| {
        format!(
            "app 1; Depends: mid; Constraints: base < 2 ? (true)\nmid 1; Depends: {middle}\nbase 1\nbase 2\nother 1"
        )
    };
    assert_eq!(crate::answer(&graph("base"), "app"), "base-1 mid-1 app-1");
    assert_eq!(crate::answer(&graph("base >= 2 | other"), "app"), "other-1 mid-1 app-1");
    assert!(crate::answer(&graph("base >= 2"), "app").contains("app 1 needs base < 2"));
}

#[test]
fn a_pick_passes_over_an_alternative_that_would_not_take_its_version() {
    let shelf = crate::shelf("app 1; Depends: base >= 2 | other\nbase 1\nbase 2\nother 1");
    let mut request = request(&shelf, "app");
    request.picked.push("base == 1".parse().unwrap());
    assert_eq!(crate::answer_on(&request, &AnyHost), "other-1 app-1");
}
