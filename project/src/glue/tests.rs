use std::process::Command;

use super::*;

fn node(id: &str, labels: &[&str]) -> Node {
    let need = |label: &&str| Need { label: (*label).into(), node: "base".into(), subfolder: None };
    Node { needs: labels.iter().map(need).collect(), ..Node::new(id, Path::new(id), None) }
}

fn rendered(nodes: Vec<Node>) -> Result<Vec<GlueFile>, String> {
    let tree = Tree::new([node("base", &[])].into_iter().chain(nodes).collect());
    render(&tree, Path::new("/home/top")).map_err(|error| error.to_string())
}

fn text(nodes: Vec<Node>, path: &str) -> Result<String, String> {
    Ok(String::from_utf8(rendered(nodes)?.into_iter().find(|file| file.path == Path::new(path)).unwrap().bytes)
        .unwrap())
}

fn templated(source: &str) -> Result<String, String> {
    text(vec![Node { templates: vec![("a/gen/x".into(), source.into())], ..node("a", &["b-1"]) }], "a/gen/x")
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, String>, parts: &[&str]) {
    let error = result.unwrap_err();
    parts.iter().for_each(|part| assert!(error.contains(part), "no {part:?} in: {error}"));
}

#[test]
fn labels_that_clash_are_reported_with_both_parties() {
    for (labels, parts) in [
        (&["a-b", "A_b"][..], &["`a-b`", "`A_b`", "JIB_DEP_A_B"][..]),
        (&["x", "x_clean"], &["label `x` ", "label `x_clean`", "target"]),
        (&["PATH"], &["label `PATH` of `a`", "build tools"]),
        (&["CC"], &["variable `CC`"]),
        (&["CMAKE_C_FLAGS"], &["variable"]),
        (&["tree"], &["target `tree`"]),
        (&["include"], &["make"]),
        (&["$(x)"], &["cannot name a variable"]),
    ] {
        assert_says(rendered(vec![node("a", labels)]), parts);
    }
    rendered(vec![node("a", &["path", "cc", "libstdc++", "a.b"])]).unwrap();
}

#[test]
fn a_path_takes_one_content() {
    let writer = |id, path: &str, source: &str| Node { templates: vec![(path.into(), source.into())], ..node(id, &[]) };
    rendered(vec![writer("a", "x", "same"), writer("b", "x", "same")]).unwrap();
    for second in ["x", "X", "x/y"] {
        let both = || [writer("a", "x", "{{ id }}"), writer("b", second, "{{ id }}")];
        assert_says(rendered(both().into()), &["template of `a`", "template of `b`"]);
    }
    assert_says(rendered(vec![writer("a", "a/jib.mk", "")]), &["standard glue of `a`", "template of `a`"]);
    assert_says(rendered(vec![writer("a", "jib.lock", "")]), &["kept by jib"]);
}

#[test]
fn paths_are_relative_even_from_outside_and_odd_ones_are_refused() {
    let at = |folder: &str| vec![Node { folder: folder.into(), ..node("a", &["b"]) }];
    assert!(text(at("../far/a"), "../far/a/jib.mk").unwrap().contains("b := $(jib_here)../../top/base\n"));
    for folder in ["/abs", "a;b", "a:b", "a\nb"] {
        assert_says(rendered(at(folder)), &["glue of `a`", "the path"]);
    }
}

#[test]
fn templates_see_the_tree_from_their_own_folder_and_are_strict_and_bounded() {
    let source =
        "{% for label, it in dependencies|items %}\n{{ label }}={{ it.result }} {{ workspace }}\n{% endfor %}\n";
    assert_eq!(templated(source).unwrap(), "b-1=../../base ../..\n");
    assert_eq!(templated("{% set x = '$a #\"' %}{{ x|make }} {{ x|cmake }}").unwrap(), r##"$$a \#" "\$a #\"""##);
    for source in ["\n{{ nmae }}", "\n{{ parameters.x|shell }}", "\n{% if nmae %}{% endif %}"] {
        assert_says(templated(source), &["`a/gen/x`, line 2", "undefined"]);
    }
    assert_says(templated("{% include '/etc/hosts' %}"), &["not found"]);
    let twice = "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}";
    assert_says(templated(twice), &["a million steps"]);
    assert_says(templated("{% for a in range(99) %}{{ 'x' * 1000000 }}{% endfor %}"), &["16 MiB"]);
    assert_says(templated(&format!("{{% set a = id %}}{}", "{% set a = a ~ a %}".repeat(28))), &["in memory"]);
    let templates = (0..5).map(|n| (format!("x{n}").into(), "{{ id * 16000000 }}".into())).collect();
    assert_says(rendered(vec![Node { templates, ..node("a", &[]) }]).map(drop), &["`x4`", "64 MiB"]);
}

#[test]
fn the_shell_reads_any_quoted_text_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let alphabet: Vec<_> = "a '\"\\$`#;\n(){}*é".chars().collect();
    let mut word = || (0..random.usize(..8)).map(|_| alphabet[random.usize(..alphabet.len())]).collect::<String>();
    let words: Vec<_> = (0..200).map(|_| word()).collect();
    let quoted: Vec<_> = words.iter().map(|word| quote::shell_word(word)).collect();
    let output = Command::new("/bin/sh").args(["-c", &format!("printf '%s|' {}", quoted.join(" "))]).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), words.join("|") + "|");
}
