//! `jib scan`.

use jibyard_meta::scan::{Language, add_items};

use crate::support::Sandbox;

const META: &str = "app/_jib/META.info";

/// Declared modules with `=version`, loaded ones with `?` if optional, and the lines in doubt.
fn found(language: Language, text: &str) -> [String; 3] {
    let found = language.scan(text);
    let version = |version: &Option<String>| version.as_ref().map(|it| format!("={it}")).unwrap_or_default();
    let declared = found.declared.iter().filter(|it| !it.is_private).map(|it| it.name.clone() + &version(&it.version));
    let used =
        found.used.iter().map(|it| it.name.clone() + &version(&it.version) + ["", "?"][usize::from(it.is_optional)]);
    let doubts = found.doubts.iter().map(|it| it.line.to_string());
    [declared.collect::<Vec<_>>().join(" "), used.collect::<Vec<_>>().join(" "), doubts.collect::<Vec<_>>().join(" ")]
}

const PERL: &str = r#"package A::B; our $VERSION = '1.10';
use v5.10; use One 2.5 qw(x); use parent qw(Two Three);
use parent -norequire, 'Not::This';
require $plugin;
my %h = (y => 1, use => 2, s => $#list); $h{s} = $x / 2; # use Not::Comment;
print <<"END", <<~TWO; require Four;
use Not::Here;
END
  use Not::There;
  TWO
$x =~ s{'}{; use Not::Pattern;}g; $x =~ /["']/; my $s = "; use Not::String;";

=head1 it's POD

use Not::Pod;

=cut

eval { require Five; 1 }; eval "use Six; 1"; if ($h{a}) { require Seven } require "Ei/Ght.pm";
package A::C 0.3 { use Moo; with 'Nine'; }
package # not for indexers
  A::Hidden;
__END__
use Not::Data;
"#;

#[test]
fn perl_code_is_told_from_its_texts() {
    let used = "One=2.5 parent Two Three parent Four Five? Six? Seven? Ei::Ght Moo Nine";
    assert_eq!(found(Language::Perl, PERL), ["A::B=1.10 A::C=0.3", used, "4"]);
}

const RAKU: &str = "use v6.d;\nunit module A:ver<1.2>;\nuse One:ver<2+>; need Two::It's;\nrequire ::($name);\n\
    =begin pod\nuse Not::Pod;\n=end pod\n#`( (x)\nuse Not::Comment; )\nsay q:to/END/;\n use Not::Here;\n END\n\
    class B { grammar C { } }\nmy class D { }\nrole E[::T] { }\nsay '; use Not::String'; try require Three;\n";

#[test]
fn raku_names_nest() {
    assert_eq!(found(Language::Raku, RAKU), ["A=1.2 A::B A::B::C A::E", "One=2 Two::It's Three?", "4"]);
}

const C: &str = "#ifndef A_H\n#define A_H\n# include <a/b.h> // it's\n/*\n#include <no.h> */\n#if 0\n#include <no.h>\n\
    #else\n#include \"c.h\"\n#endif\n#include NAME\nchar *s = \"/*\";\n#include <d.h>\n#endif\n";

#[test]
fn an_include_guard_is_no_condition() {
    assert_eq!(found(Language::C, C), ["", "a/b.h c.h? d.h", "11"]);
}

#[test]
fn broken_source_never_stops_a_scanner() {
    let mut random = fastrand::Rng::with_seed(4);
    for (language, text) in [(Language::Perl, PERL), (Language::Raku, RAKU), (Language::C, C)] {
        for _ in 0..300 {
            let mut chars: Vec<_> = text.chars().take(random.usize(1..text.len())).collect();
            for _ in 0..20 {
                let at = random.usize(..chars.len());
                chars[at] = random.choice("é«{}<'\"\\/sq$#\n".chars().collect::<Vec<_>>()).unwrap();
            }
            let text = String::from_iter(chars);
            assert!(language.scan(&text).used.iter().all(|used| used.line <= text.lines().count()));
        }
    }
}

#[test]
fn items_are_added_in_the_layout_at_hand() {
    for (before, after) in [
        ("# c", "# c\nDepends:\n  - b >= 1\n"),
        ("depends: [a] # c\n", "depends: [a, b >= 1] # c\n"),
        ("Depends: []\n", "Depends: [b >= 1]\n"),
        ("Depends: [\n  a, # c\n ]\n", "Depends: [\n  a, b >= 1, # c\n ]\n"),
        ("Depends:\n- a: 2 # c\n\n# d\nUrl: x\n", "Depends:\n- a: 2 # c\n- b >= 1\n\n# d\nUrl: x\n"),
        ("Depends:\n    a: 2\n", "Depends:\n    a: 2\n    b >= 1:\n"),
        ("Depends: a # c\n", "Depends: # c\n  - a\n  - b >= 1\n"),
        ("Depends:\n", "Depends:\n  - b >= 1\n"),
    ] {
        for ending in ["\n", "\r\n"] {
            let file = |text: &str| format!("\u{feff}Name: x\nVersion: 1.10\n{text}").replace('\n', ending);
            let new = add_items(file(before).as_bytes(), "META.info", "Depends", &["b >= 1".into()]);
            assert_eq!(String::from_utf8(new.expect(before)).unwrap(), file(after));
        }
    }
    let refused = add_items(b"{Name: x, Version: 1}", "META.info", "Contains", &["A".into()]).unwrap_err();
    assert!(refused.to_string().contains("add these yourself: A"));
}

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    for (prefix, name, contains) in [
        ("p5", "Tally", "Tally, Tally::Util"),
        ("p6", "Tally", "Tally"),
        ("p5", "Check", "Check::Deep"),
        ("p5", "Left", "Shared"),
        ("p5", "Right", "Shared"),
        ("c", "roman", "roman.h"),
    ] {
        let meta = format!("Prefix: {prefix}\nName: {name}\nVersion: 2\nContains: [{contains}]\n");
        sandbox.package(&format!("all/{prefix}-{name}"), &meta);
    }
    sandbox.jib(&["publish", "all", "--repo", "public"]).succeeds();
    sandbox.write(META, "# mine\nName: app\nVersion: 1.10   # soon 2\nContains: extra\n");
    sandbox.write("app/lib/App.pm", "package App;\nuse strict;\nuse Tally 1.5;\nuse Shared;\nuse Lost;\nrequire $x;\n");
    sandbox.write("app/bin/app", "#!/usr/bin/env perl\r\nuse App; use Tally::Util; use List::Util;\r\n");
    sandbox.write("app/t/a.t", "use Test::More; use Check::Deep; use Tally; package Mock;\n");
    sandbox.write("app/src/a.c", "#include <stdio.h>\n#include <roman.h>\n#include <x/z.h>\n#include \"a.h\"\n");
    sandbox.write("app/src/a.h", "");
    sandbox
}

#[test]
fn contains_is_filled_and_relations_are_proposed() {
    let sandbox = project();
    let before = sandbox.read(META);
    let rehearsed = sandbox.jib(&["scan", "app", "--repo", "public", "--dry-run"]).succeeds();
    assert_eq!(sandbox.read(META), before);
    insta::assert_snapshot!(rehearsed.stdout, @r"
    KEY            NEW ITEM          FOR
    Contains       App
    Contains       app
    Depends        p5-Tally >= 1.5   Tally at lib/App.pm:3
    Build-Depends  c-roman           roman.h at src/a.c:2
    Build-Depends  c_header-x+2Fz.h  x/z.h at src/a.c:3
    Build-Depends  p5-Check          Check::Deep at t/a.t:1
    unsure: lib/App.pm:6: `require` loads a name that is computed
    unsure: lib/App.pm:5: no package contains `Lost`
    unsure: lib/App.pm:4: `Shared` is in several packages: `p5-Left`, `p5-Right`
    ");
    sandbox.jib(&["scan", "app"]).succeeds().says("no archive");
    assert_eq!(sandbox.read(META), b"# mine\nName: app\nVersion: 1.10   # soon 2\nContains: [extra, App, app]\n");
}

#[test]
fn what_was_applied_is_not_proposed_again() {
    let sandbox = project();
    sandbox.jib(&["scan", "app", "--repo", "public", "--apply"]).succeeds().says("Updated");
    assert_eq!(sandbox.jib(&["info", "app", "--json"]).json()[0]["Depends"], serde_json::json!(["p5-Tally >= 1.5"]));
    let again = sandbox.jib(&["scan", "app", "--repo", "public", "--apply", "--json"]).says("nothing to add").json();
    assert_eq!(again.iter().map(|line| line["Unsure"].is_string()).collect::<Vec<_>>(), [true; 3]);
}
