//! `jib` commands in running text and tables. They have placeholders, so only their names and options are checked.

use std::collections::HashMap;

use super::{assert_none, page::Page};
use crate::support::Sandbox;

#[test]
fn every_command_and_option_that_is_mentioned_exists() {
    let (sandbox, mut helps, mut faults) = (Sandbox::new(), HashMap::new(), Vec::new());
    for page in Page::all() {
        for (line, span) in &page.spans {
            let Some(rest) = span.strip_prefix("jib ") else { continue };
            let is_name = |word: &&str| word.bytes().all(|byte| byte.is_ascii_lowercase());
            let depth = if rest.starts_with("key ") || rest.starts_with("remote ") { 2 } else { 1 };
            let command: Vec<_> = rest.split(' ').take_while(is_name).take(depth).chain(["--help"]).collect();
            let help = helps.entry(command.join(" ")).or_insert_with(|| sandbox.jib(&command));
            let is_listed = |option: &String| options(&help.stdout).contains(option);
            if help.code != Some(0) || !options(rest).iter().all(is_listed) {
                faults.push(format!("{}:{line}: `{span}` is not in `jib {}`", page.path, command.join(" ")));
            }
        }
    }
    assert!(helps.len() > 20, "only these were found: {:?}", helps.keys());
    assert_none(faults);
}

fn options(text: &str) -> Vec<String> {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-');
    words.filter(|word| word.starts_with("--")).map(String::from).collect()
}
