//! Our order of semantic versions, and our reading of ranges, against npm's `semver`.

use std::{borrow::Cow, cmp::Ordering};

use fastrand::Rng;
use jibyard_ecosystems::{Ecosystem as _, Files, Need, Reader, Release, npm::Npm};
use jibyard_meta::{Relation, Version, native::Ecosystem};
use serde_json::{Map, Value, json};

use crate::{
    npm_client::fetched,
    support::{Run, Sandbox},
};

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    rng.choice(words).unwrap()
}

fn version(rng: &mut Rng, numbers: &[&str], most_words: usize) -> String {
    let mut text = [(); 3].map(|()| pick(rng, numbers)).join(".");
    for index in 0..rng.usize(..=most_words) {
        let parts = ["0", "0", "1", "2", "9", "10", "a", "z", "A", "Z", "-", "rc", "12345678"];
        let word: String = (0..rng.usize(1..=2)).map(|_| pick(rng, &parts)).collect();
        let is_padded = word.starts_with('0') && word.parse::<u64>().is_ok();
        text += if index == 0 { "-" } else { "." };
        text += if is_padded { "0" } else { &word };
    }
    text + pick(rng, &["", "", "", "+b.01"])
}

fn range(rng: &mut Rng) -> String {
    let bound = |rng: &mut Rng| match rng.u8(..3) {
        0 => pick(rng, &["*", "x", "0", "1", "2", "0.0", "0.1", "1.2", "1.x", "0.X.x", "1.0.*", "v2.1"]).to_owned(),
        _ => version(rng, &["0", "1", "2"], 1),
    };
    let operators = ["", "=", "<", "<=", ">", ">=", ">= ", "^", "^", "~", "~>"];
    let comparator = |rng: &mut Rng| format!("{}{}", pick(rng, &operators), bound(rng));
    let choice = |rng: &mut Rng| match rng.u8(..4) {
        0 => format!("{} - {}", bound(rng), bound(rng)),
        1 => format!("{} {}", comparator(rng), comparator(rng)),
        _ => comparator(rng),
    };
    (0..rng.usize(1..=2)).map(|_| choice(rng)).collect::<Vec<_>>().join(" || ")
}

fn ours(upstream: &str) -> Version {
    Ecosystem::of_prefix("js").unwrap().version(upstream).unwrap()
}

/// The value of a JavaScript `expression` of `semver` and `input`.
fn ask(input: &Value, expression: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("input.json", input.to_string());
    let script = format!(
        "const semver = require('semver'), input = require('./input.json'); console.log(JSON.stringify({expression}))"
    );
    let mut node = sandbox.command("node");
    Run::of(node.env("NODE_PATH", fetched("node_modules")).args(["-e", &script])).succeeds().json().remove(0)
}

#[test]
fn the_specification_s_order_is_kept() {
    let rising = "0.0.0-0 0.0.0-a 0.0.0 1.0.0-9999999999999999 1.0.0-10000000000000000 1.0.0-- 1.0.0-RC 1.0.0-alpha \
                  1.0.0-alpha.0 1.0.0-alpha.0.0 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0";
    assert!(rising.split(' ').map(ours).is_sorted_by(|a, b| a < b));
    let long = ["9999999999999999.0.0", "10000000000000000.0.0-a", "18446744073709551615.0.0"];
    assert!(long.map(ours).is_sorted_by(|a, b| a < b));
    assert_eq!(ours("1.2.3+build").as_str(), "1.2.3");
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn order_agrees_with_npm() {
    let mut rng = Rng::with_seed(1);
    let versions: Vec<_> = (0..5000).map(|_| version(&mut rng, &["0", "0", "0", "10"], 3)).collect();
    let sorted =
        ask(&json!(versions), "input.sort(semver.compare).map((v, i) => [v, i > 0 && semver.eq(v, input[i - 1])])");
    let sorted: Vec<(String, bool)> = serde_json::from_value(sorted).unwrap();
    assert_eq!(sorted.len(), versions.len());
    for [(low, _), (high, is_equal)] in sorted.array_windows() {
        assert!(if *is_equal { ours(low) == ours(high) } else { ours(low) < ours(high) }, "{low} and {high}");
        assert_eq!(
            Npm.compare(low, high),
            if *is_equal { Ordering::Equal } else { Ordering::Less },
            "{low} and {high}"
        );
    }
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn ranges_agree_with_npm() {
    let (mut rng, sandbox) = (Rng::with_seed(1), Sandbox::new());
    let ranges: Vec<_> = (0..1500).map(|_| range(&mut rng)).collect();
    let versions: Vec<_> = (0..200).map(|_| version(&mut rng, &["0", "1", "2", "3"], 1)).collect();
    let named: Map<_, _> =
        ranges.iter().enumerate().map(|(index, range)| (format!("p{index}"), json!(range))).collect();
    sandbox.write("package.json", json!({"name": "a", "version": "1.0.0", "dependencies": named}).to_string());
    let read = sandbox.jib(&["info", "--json", "package.json"]).succeeds().json().remove(0);
    let relations: Vec<Relation> = serde_json::from_value(read["Depends"].clone()).unwrap();
    let script = "input[0].map(r => new semver.Range(r)).map(r => input[1].map(v => r.test(v)))";
    let answers: Vec<Vec<bool>> = serde_json::from_value(ask(&json!([ranges, versions]), script)).unwrap();
    let mapped: Vec<_> = versions.iter().map(|version| ours(version)).collect();
    for (index, range) in ranges.iter().enumerate() {
        let name = format!("js-p{index}");
        let choices: Vec<_> =
            relations.iter().flat_map(Relation::dependencies).filter(|d| d.name.as_str() == name).collect();
        for (version, &is_taken) in mapped.iter().zip(&answers[index]) {
            let is_admitted = choices.iter().any(|one| one.constraint.as_ref().is_none_or(|c| c.matches(version)));
            // A relation also admits the pre-releases between its ends.
            let agrees = is_admitted == is_taken || (is_admitted && version.is_prerelease());
            assert!(agrees, "{range} became {choices:?}, and npm says {is_taken} of {version}");
        }
    }
}

/// A range with some of the slips that npm forgives.
fn loose_range(rng: &mut Rng) -> String {
    let slips =
        [(".1", ".01"), ("-a", "a"), (" ", "  "), (" ", " junk "), (" ", ", "), ("^", "^ v"), ("~", "~ "), ("=", "=v")];
    let (right, wrong) = rng.choice(slips).unwrap();
    range(rng).replacen(right, wrong, 1) + pick(rng, &["", "", "", "", "", " ||", " || junk"])
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn a_need_admits_exactly_what_npm_s_loose_ranges_do() {
    let mut rng = Rng::with_seed(2);
    let mut ranges: Vec<_> = (0..1500).map(|_| loose_range(&mut rng)).collect();
    // For this npm does not ask `semver`, but takes whatever is `latest`.
    ranges.retain(|range| range != "*");
    let versions: Vec<_> = (0..150).map(|_| version(&mut rng, &["0", "1", "2"], 1)).collect();
    let script = "input[0].map(r => input[1].map(v => semver.satisfies(v, r, {loose: true})))";
    let answers: Vec<Vec<bool>> = serde_json::from_value(ask(&json!([ranges, versions]), script)).unwrap();
    assert!(answers.iter().flatten().filter(|is_taken| **is_taken).count() > 10_000);

    for (range, answers) in ranges.iter().zip(answers) {
        let need = Need { range: range.clone(), ..Need::default() };
        for (version, is_taken) in versions.iter().zip(answers) {
            let release = Release { version: version.clone(), ..Release::default() };
            assert_eq!(Npm.admits(&need, &release), is_taken, "{range} and {version}");
        }
    }
}

#[test]
#[ignore = "needs node, and the packages that .ci/run fetches"]
fn loose_versions_are_cleaned_as_npm_cleans_them() {
    let mut rng = Rng::with_seed(3);
    let mut written = Vec::new();
    for _ in 0..3000 {
        let core = [(); 3].map(|()| pick(&mut rng, &["0", "1", "01", "20", "000"])).join(".");
        let tail: String =
            (0..rng.usize(..4)).map(|_| pick(&mut rng, &["-", ".", "0", "07", "a", "RC", "_"])).collect();
        written.push(format!("{}{core}{tail}", pick(&mut rng, &["", "", "v", "=", "= v"])));
    }
    let cleaned = ask(&json!(written), "input.map(v => semver.clean(v, {loose: true}))");
    let cleaned: Vec<Option<String>> = serde_json::from_value(cleaned).unwrap();

    for (written, cleaned) in written.iter().zip(cleaned) {
        let manifest = OneFile(json!({"name": "a", "version": written}).to_string());
        let read = Npm.read_manifest(&manifest, "package.json").unwrap().version.unwrap();
        let is_taken = Ecosystem::of_prefix("js").unwrap().version(&read).is_ok();
        assert_eq!(is_taken.then_some(read), cleaned, "{written}");
    }
}

/// A source folder that holds only its manifest.
pub(crate) struct OneFile(pub(crate) String);

impl Files for OneFile {
    fn paths(&self) -> Vec<String> {
        Vec::new()
    }

    fn read(&self, _: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        Ok(Some(self.0.as_bytes().into()))
    }

    fn origin(&self, path: &str) -> String {
        path.to_owned()
    }
}
