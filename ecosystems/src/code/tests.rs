use super::Language;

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
