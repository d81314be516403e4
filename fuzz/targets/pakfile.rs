//! A line that is read as a location, and then a Lua pattern to seek in it. Scripts have no consent.
#![no_main]

use jibyard_project::Pakfiles;

const CHECKS: &str = r#"
    local is_ok, first, last = pcall(string.find, subject, pattern)
    assert(not (is_ok and first) or (first >= 1 and last >= first - 1 and last <= #subject), "a match leaves its subject")
    pcall(string.gsub, subject, pattern, pattern)
    local normal = pmlib.uriGen(subject)
    assert(pmlib.uriGen(normal) == normal, normal)
    pmlib.uriGen(subject, pattern)
"#;

fn literal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\{byte:03}")).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut lines = bytes.splitn(2, |byte| *byte == b'\n').map(literal);
    let subject = lines.next().unwrap_or_default();
    let pattern = lines.next().unwrap_or_default();
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join(".pakman");
    std::fs::write(&file, format!("local subject, pattern = '{subject}', '{pattern}' {CHECKS}")).unwrap();
    if let Err(error) = Pakfiles::with_settings(&file, false) {
        assert!(error.to_string().contains("the limit of"), "{error}");
    }
});
