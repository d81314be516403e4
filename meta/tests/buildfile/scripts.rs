use jibyard_meta::buildfile::{BuildfileError, Origin, Script};

use crate::{LINUX, holds, is_invalid, is_unknown, load, try_load};

#[test]
fn assignments_append_prepend_and_default() {
    let root = "
        l = b
        l += c
        l =+ a
        l ?= z
        fresh ?= y
        [string] s = b
        s += c
        s=+a
        n = [uint64] 2
        n += 3
        p = [path] usr
        p += lib
        set = [string_set] b a
        set += a
        if = 1";
    holds(&load(root), "$l == a b c\n$fresh == y\n$s == abc\n$n == 5\n$p == usr/lib\n$size($set) == 2\n$if == 1");
}

#[test]
fn one_branch_is_run() {
    let root = "
        if ($n == 1)
          x = one
        elif! ($n != 2)
        {
          if! true
            x = never
          else
            x = two
        }
        else
          x = many

        switch $n, $cxx.target.class
        {
          case 1, windows
            y = never
          case 1 | 2, linux
          case 9
          {
            y = few
          }
          default
            y = many
        }
        for word: $x $y
          all += $word";
    for (n, all) in [("1", "one few"), ("2", "two few"), ("3", "many many"), ("9", "many few")] {
        holds(&try_load(LINUX, &[("n", n)], root).unwrap(), &format!("$all == {all}"));
    }
}

#[test]
fn config_gives_a_type_a_default_and_an_origin() {
    let root = "
        config [bool, config.report=false] config.p.fast ?= false
        config [uint64] config.p.size ?= ($config.p.fast ? 64 : 8)
        config [string, null] config.p.name ?= [null]
        config [strings] config.p.list
        config [string] config.p.words
        config [config.report.module=p] size";
    let lines = "
        $config.p.size == 8 && $config.origin(config.p.size) == default
        $defined(config.p.name) && $config.p.name == [null]
        !$defined(config.p.list) && $config.origin(config.p.list) == undefined && $config.p.list == [null]
        !$defined(config.p.other) && !$defined(size)";
    holds(&load(root), lines);

    let set = [("config.p.fast", "true"), ("config.p.list", "a 'b c'"), ("config.p.words", "it's $x")];
    let mut variables = try_load(LINUX, &set, &format!("{root}\nconfig.p.fast = false")).unwrap();
    holds(&variables, "$config.p.size == 64\n$config.origin(config.p.fast) == override\n$size($config.p.list) == 2");
    set.iter().for_each(|(name, text)| assert_eq!(variables.get(name).unwrap().text().unwrap(), *text));
    variables.set("config.p.size", "1", Origin::Buildfile);
    holds(&variables, "$config.origin(config.p.size) == buildfile");
    is_invalid(try_load(LINUX, &[("config.p.size", "-1")], root), "`config.p.size` is set, but `-1` is not of type");
}

pub(crate) const REALISTIC: &str = r#"
cxx.std = latest
using cxx
hxx{*}: extension = hxx
define page: file
wide = ($cxx.target.class == 'windows' && \
        $cxx.target.system != 'mingw32') # It's "wide".
#\
wide = 'commented out
#\
exe{tool}: cxx{main}
{
  wide = true
}
[rule_name=pages] page{~'/(.+)/'}: file{~'/\1/'}
{{
  if ($x) # don't
    wide = true
  end
}}
if ($build.mode != 'skeleton')
{
  using extras
  if ($cxx.id != 'clang')
    fail 'only with Clang'
  wide = $process.run($cxx.path --print-width)
}
old = false
if ($cxx.id == 'gcc')
  old = true
older = (!$old)
matched = false
switch $cxx.target.cpu: regex.match
{
  case 'i.86'
    matched = true
}
looped = false
for option: $cxx.coptions
  looped = true
import! [metadata] tool = tool%exe{tool}
broken = (a ==
cxx.poptions =+ "-I$src_root"
config [bool] config.p.simd ?= $regex.match($cxx.target.cpu, 'x86.*')
"#;

#[test]
fn what_hangs_on_the_unevaluable_is_unknown_and_the_rest_is_known() {
    let variables = load(REALISTIC);
    holds(&variables, "!$wide\n$cxx.std == latest\n$config.origin(config.p.simd) == default");
    holds(&try_load("x86_64-win32-msvc", &[], REALISTIC).unwrap(), "$wide");
    holds(&try_load("x86_64-w64-mingw32", &[], REALISTIC).unwrap(), "!$wide");
    for name in ["old", "older", "matched", "looped", "tool", "broken", "cxx.poptions", "config.p.simd", "extension"] {
        is_unknown(&variables, &format!("${name}"), &format!("--set {name}="));
    }
    is_unknown(&variables, "$older", "`--set older=VALUE` or `--set cxx.id=VALUE`");
    holds(&try_load(LINUX, &[("cxx.id", "gcc"), ("matched", "true")], REALISTIC).unwrap(), "!$older && $matched");
    holds(&load(&format!("\u{feff}{}", REALISTIC.trim().replace('\n', "\r\n"))), "!$wide && $cxx.std == latest");
}

#[test]
fn a_sourced_file_may_define_anything() {
    let variables = load("config [bool] config.p.a\nsource $src_root/build/more.build");
    assert!(variables.is_partial());
    holds(&variables, "!$defined(config.p.a)");
    is_unknown(&variables, "$defined(config.p.b)", "--set config.p.b=");
}

#[test]
fn only_a_certain_failure_counts() {
    load("assert ($cxx.id == gcc) 'no'\nassert! false\nif ($cxx.id == gcc)\n  fail no");
    for root in ["assert ($cxx.target.class == bsd) 'BSD only'", "if true\n  fail BSD only"] {
        assert_eq!(try_load(LINUX, &[], root).err(), Some(BuildfileError::Failed("it fails with `BSD only`".into())));
    }
}

#[test]
fn a_clause_fails_if_what_it_configures_is_unknown() {
    let assigned = load("").run("spare = $cxx.id\nconfig.q.a = x 'y z'").unwrap();
    assert_eq!(Vec::from_iter(assigned), [("config.q.a".into(), Some("x 'y z'".into()))]);
    for clause in ["config.q.a = $cxx.id", "if ($cxx.id == gcc)\n  config.q.a = true"] {
        assert!(matches!(load("").run(clause), Err(BuildfileError::Unknown(why)) if why.contains("--set cxx.id=")));
    }
}

#[test]
fn limits_end_it() {
    for opening in ["(", "!", "\"(", "$f(", "a ? b : ", "$a["] {
        let closing = if opening == "\"(" { ")\"" } else { "" };
        let text = opening.repeat(9999) + &closing.repeat(9999);
        is_invalid(load("").test(&text), "nesting is over the limit of 64");
    }
    assert_eq!(load("").test(&format!("{}true{}", "(".repeat(63), ")".repeat(63))), Ok(true));
    holds(&load(""), &format!("{}true", "true && ".repeat(9999)));
    is_invalid(Script::parse(&"if true\n".repeat(9999)), "nesting is over the limit of 64");
    is_invalid(Script::parse(&"{\n".repeat(9999)), "nesting is over the limit of 64");
    is_invalid(Script::parse(&"a = b\n".repeat(200_000)), "limit of 1 MiB");
    is_invalid(try_load(LINUX, &[], &format!("a = b\n{}", "a = $a$a\n".repeat(64))), "limit of 64 KiB");
    is_invalid(try_load(LINUX, &[], &format!("{}a = b", "for i: 1 2 3 4\n".repeat(40))), "limit of 250000 steps");
}

#[test]
fn a_value_follows_its_variable_into_a_new_type_or_is_unknown() {
    let variables = load(
        "config.p.a = 010\nconfig [uint64] config.p.a\nconfig [bool] config.p.b ?= false\nconfig [int64] config.p.b",
    );
    holds(&variables, "$config.p.a > 9");
    is_unknown(&variables, "$config.p.b == 0", "changes its type");
}
