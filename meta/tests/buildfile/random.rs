use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed},
};

use crate::{LINUX, load, scripts::REALISTIC, try_load};

fn piece() -> impl Strategy<Value = &'static str> {
    const PIECES: &str = "a;$a;$b;true;false;1;-1;18446744073709551615; ; ;\n;\n;\r\n;(;);[;];{;};\n{\n;\n}\n;{{;}};';\";\\;\
        #;#\\;$;.;,;:;?;!;=;==;!=;<;>=;&&;||;|;+=;=+;?=;a = ;\nb += ;[uint64] ;[null];[strings] ;\nif ;\nelif ;\nelse\n;\
        \nfor a: ;\nswitch ;\ncase ;\ndefault\n;\nconfig ;config.p.x;\nassert ;$defined(;$size(;$config.origin(;é;\u{a0};😀;\0";
    select(PIECES.split(';').collect::<Vec<_>>())
}

/// Whatever the text, each way in returns, and an error is fit for a terminal.
fn survives(text: &str) {
    let mut variables = load("a = [uint64] 1\nb = x y");
    let errors = [try_load(LINUX, &[("b", text)], text).err(), variables.test(text).err(), variables.run(text).err()];
    for why in errors.into_iter().flatten().map(|error| error.to_string()) {
        assert!(!why.is_empty() && !why.contains(|c: char| c.is_control() && c != '\n'), "{why:?}");
    }
}

/// An expression and its value, which is `None` if that hangs on the compiler.
fn logic() -> impl Strategy<Value = (String, Option<bool>)> {
    let leaf = prop_oneof![
        any::<bool>().prop_map(|it| (it.to_string(), Some(it))),
        (0..200_u64, 0..200_u64).prop_map(|(a, b)| (format!("([uint64] {a} < {b})"), Some(a < b))),
        Just(("($cxx.id == gcc)".to_owned(), None)),
    ];
    leaf.prop_recursive(5, 40, 3, |inner| {
        (0..4, inner.clone(), inner.clone(), inner).prop_map(|(form, (a, x), (b, y), (c, z))| match form {
            0 => (format!("!{a}"), x.map(|x| !x)),
            1 => (format!("({a} && {b})"), if [x, y].contains(&Some(false)) { Some(false) } else { x.and(y) }),
            2 => (format!("({a} || {b})"), if [x, y].contains(&Some(true)) { Some(true) } else { x.and(y) }),
            _ => (format!("({a} ? {b} : {c})"), x.and_then(|x| if x { y } else { z })),
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_text_is_survived(pieces in vec(piece(), 0..16)) {
        survives(&pieces.concat());
    }

    #[test]
    fn a_mutated_script_is_survived(edits in vec((any::<Index>(), 0..8_usize, piece()), 1..5)) {
        let mut text: Vec<char> = REALISTIC.chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..text.len().min(start + length), piece.chars());
        }
        survives(&String::from_iter(text));
    }

    #[test]
    fn logic_agrees_with_a_model((text, expected) in logic()) {
        let variables = load(&format!("held = ({text})"));
        prop_assert_eq!(variables.test(&text).ok(), expected);
        prop_assert_eq!(variables.test("$held").ok(), expected);
    }
}
