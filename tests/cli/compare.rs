use crate::support::Sandbox;

#[test]
fn prints_how_the_first_version_relates_to_the_second() {
    let sandbox = Sandbox::new();
    for (a, b, sign) in [("1.9", "1.10", "<"), ("1.2", "1.2.0", "="), ("+2-1", "99", ">"), ("3-", "3-alpha", "<")] {
        let run = sandbox.jib(&["compare", a, b]).succeeds();
        assert_eq!((run.stdout, run.stderr), (format!("{sign}\n"), String::new()), "{a} {b}");
    }
}

#[test]
fn a_bad_version_is_an_error_that_names_it() {
    let run = Sandbox::new().jib(&["compare", "1", "1.0_01"]).exits(2);
    assert_eq!(run.says("`1.0_01` is not a valid version: it holds `_`\nhint: ").stdout, "");
}
