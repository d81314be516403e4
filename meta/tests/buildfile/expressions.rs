use jibyard_meta::{Metadata, ReadOptions, buildfile::Target};

use crate::{LINUX, holds, is_invalid, is_unknown, load, try_load};

#[test]
fn operators_bind_as_in_c() {
    let lines = "
        true || false && false
        !false && !!true
        a == a && a != b
        (false ? a : true ? b : c) == b
        (false || true ? yes : no) == yes
        1 < 2 == true
        2<=2&&2>=2&&3>2";
    holds(&load(""), lines);
}

#[test]
fn a_type_decides_how_values_compare() {
    let root =
        "n = [uint64] 10\n[int64] i = -3\ns = [string] 10\nd = [dir_path] a/b/\nl = [strings] x 'y z'\nz = [null]";
    let lines = "
        $n > 9 && $n == 010 && $n == 0xa
        $i < -2 && $i < $n
        $s < 9 && $s != 010
        10 > 9
        $d == a/b
        $l == x 'y z' && $l != x y z && $l[1] == 'y z' && $l[2] == [null]
        $size($l) == 2 && $size($s) == 2
        $z == [null] && $z != '' && $null($z) && $empty('') && !$empty($l)";
    let variables = load(root);
    holds(&variables, lines);
    is_invalid(variables.test("$n == many"), "`many` is not of type uint64");
    is_invalid(variables.test("$n == $s"), "cannot be compared");
    is_invalid(variables.test("$n"), "cannot evaluate `$n`: `10` is not of type bool");
}

#[test]
fn only_double_quotes_expand() {
    let lines = r#"
        "<$a>" == '<one>' && '$a' == \$a && "\$a" == '$a'
        "$l." == 'x y.' && $(a)s == ones && lib$a-2 == libone-2
        "is ($a == one)" == 'is true' && $($name) == one
        '[q\r$s]' == "[q\r\$s]" && 'a # b' != a"#;
    let variables = load("a = one\nl = x y\nname = a");
    holds(&variables, lines);
    assert_eq!(variables.test("$a == \\\r\n one # or (two\n&& true"), Ok(true));
    is_invalid(variables.test("a$l == b"), "only in double quotes");
}

#[test]
fn what_is_unknown_is_an_error_unless_it_cannot_matter() {
    let variables = load("config [bool] config.p.open");
    holds(&variables, "$cxx.id == gcc || true\n!($cxx.id == gcc && false)\n(true ? true : $cxx.id)");
    is_unknown(&variables, "$cxx.id == gcc || false", "cannot evaluate `$cxx.id == gcc || false`");
    is_unknown(&variables, "$cxx.id == gcc", "--set cxx.id=");
    is_unknown(&variables, "$defined(cxx.id)", "--set cxx.id=");
    is_unknown(&variables, "$config.p.open", "--set config.p.open=");
    is_unknown(&variables, "$config.p.slip == a", "--set config.p.slip=");
    is_unknown(&variables, "$regex.match(a, 'a+')", "--set regex.match=");
    is_unknown(&variables, "*.c == a.c", "`*.c`");
    let set = [("cxx.id", "gcc"), ("regex.match", "true"), ("cxx.version.major", "12"), ("c.target.class", "bsd")];
    let lines = "$cxx.id == gcc\n$regex.match(a, 'a+')\n$cxx.version.major > 9\n$c.target.class == bsd";
    holds(&try_load(LINUX, &set, "").unwrap(), lines);
}

#[test]
fn a_triplet_gives_the_targets_variables() {
    for (triplet, expected) in [
        ("x86_64-linux-gnu", "x86_64//linux-gnu//linux"),
        ("i686-unknown-linux-musl", "i686//linux-musl//linux"),
        ("x86_64-w64-mingw32", "x86_64/w64/mingw32//windows"),
        ("x86_64-pc-windows-gnu", "x86_64//mingw32//windows"),
        ("x86_64-microsoft-win32-msvc14.3", "x86_64/microsoft/win32-msvc/14.3/windows"),
        ("X86_64-PC-Windows-MSVC", "x86_64//win32-msvc//windows"),
        ("arm64-apple-darwin23.1.0", "aarch64/apple/darwin/23.1.0/macos"),
        ("x86_64-freebsd14.0", "x86_64//freebsd/14.0/bsd"),
        ("arm-none-eabi", "arm//eabi//other"),
    ] {
        let parts = "$c.target.cpu/$c.target.vendor/$cxx.target.system/$cxx.target.version/$cxx.target.class";
        holds(&try_load(triplet, &[], "").unwrap(), &format!("\"{parts}\" == '{expected}'"));
    }
    for text in ["", "linux", "-linux", "a--b", "a-b-c-d-e", "a b-c"] {
        assert!(text.parse::<Target>().is_err(), "{text}");
    }
    let foreign = try_load("vax-dec-ultrix", &[], "").unwrap();
    holds(&foreign, &format!("$build.host == {} && $cxx.target == vax-dec-ultrix", Target::host()));
    assert_eq!(foreign.test("$build.host.class == linux"), Ok(cfg!(target_os = "linux")));
}

#[test]
fn reading_a_package_checks_syntax_alone() {
    let read = |word: &str, text: &str| {
        let info = format!("Name: p\nVersion: 1\nDepends:\n  - q:\n    {word}: {text:?}\n");
        Metadata::from_meta_info(info.as_bytes(), "META.info", &ReadOptions::default()).map_err(|it| it.to_string())
    };
    read("when", "$regex.search($cxx.id, '^cl(ang)?') && $($lib: q.flag) && $f()").unwrap();
    read("reflect", "if! $a\n{\n  info 'no'\n  config.p.x=$path.leaf($b)\n}\nelif ($c)\n  x += {a b}").unwrap();
    for (word, text, said) in [
        ("when", "$a ==", "expected a value at the end"),
        ("when", "&& $a", "expected a value"),
        ("when", "$a = b", "stands single"),
        ("when", "($a", "expected `)`"),
        ("when", "$a)", "unexpected `)`"),
        ("when", "$a ? b", "expected `:`"),
        ("when", "$ == 1", "a name after `$`"),
        ("when", "$a == 'b", "never closed"),
        ("reflect", "config.p.x true", "expected an assignment"),
        ("reflect", "else\n  a = b", "expected an assignment"),
        ("reflect", "if $a", "a line or a block"),
        ("reflect", "if $a\n{\nb = c", "never closed"),
        ("reflect", "}", "closes nothing"),
    ] {
        let why = read(word, text).unwrap_err();
        assert!(why.starts_with(&format!("META.info:5: Depends: {word}: ")) && why.contains(said), "{text}: {why}");
    }
}
