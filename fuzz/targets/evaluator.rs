//! A root script, a clause and a condition, with a line `---` between them.
#![no_main]

use jibyard_fuzz::accepted;
use jibyard_meta::buildfile::{BuildfileError, Origin, Script, Variables};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split("\n---\n");
    let [root, clause, condition] = std::array::from_fn(|_| parts.next().unwrap_or(text));
    let mut variables = Variables::new(&"x86_64-linux-gnu".parse().unwrap());
    variables.set("config.p.fixed", "1", Origin::Override);
    let before = variables.get("config.p.fixed").map(|fixed| fixed.origin());
    if let Some(script) = accepted(Script::parse(root)) {
        accepted(variables.load(&script));
    }
    let mut twin = variables.clone();
    assert_eq!(variables.run(clause), twin.run(clause));
    assert_eq!(variables.get("config.p.fixed").map(|fixed| fixed.origin()), before);

    // A value that passes to another package as text keeps its meaning.
    for (name, variable) in variables.iter().filter(|(_, variable)| variable.is_declared()) {
        let Some(value) = variable.text() else { continue };
        twin.set(name, &value, Origin::Override);
        assert_eq!(twin.get(name).unwrap().text(), Some(value), "{name}");
    }
    match variables.test(condition) {
        // A comment or a line break would hide the closing bracket, and a limit may lie just ahead.
        Ok(truth) if !condition.contains(['#', '\n', '\r', '\\']) => match variables.test(&format!("!({condition})")) {
            Err(BuildfileError::Invalid(why)) if why.contains("64") || why.contains("steps") => {}
            negation => assert_eq!(negation, Ok(!truth)),
        },
        outcome => drop(accepted(outcome)),
    }
});
