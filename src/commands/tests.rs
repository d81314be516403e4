//! The definition of the command line: its surface, its groups and its examples.

use clap::{Arg, ArgAction, Command};

use super::definition;
use crate::help::{GROUPS, examples};

/// Every command, `jib` itself first, with its full name.
fn all() -> Vec<(String, Command)> {
    fn add(command: &Command, name: String, all: &mut Vec<(String, Command)>) {
        all.push((name.clone(), command.clone()));
        command.get_subcommands().for_each(|inner| add(inner, format!("{name} {}", inner.get_name()), all));
    }
    let (mut jib, mut all) = (definition().disable_help_subcommand(true), Vec::new());
    jib.build();
    add(&jib, "jib".into(), &mut all);
    all
}

/// All that a script can rely on of an argument.
fn shape(argument: &Arg) -> String {
    let longs = argument.get_long().into_iter().chain(argument.get_all_aliases().unwrap_or_default());
    let mut words: Vec<_> = longs.map(|long| format!("--{long}")).collect();
    words.extend(argument.get_short().map(|short| format!("-{short}")));
    if argument.get_action().takes_values() {
        let values: Vec<_> = argument.get_possible_values().iter().map(|it| it.get_name().to_owned()).collect();
        let takes_many = argument.get_num_args().is_some_and(|count| count.max_values() > 1);
        let name =
            if values.is_empty() { argument.get_value_names().unwrap()[0].to_string() } else { values.join("|") };
        words.push(name + if takes_many { "..." } else { "" });
        words.extend(argument.get_default_values().iter().map(|it| format!("(default {})", it.display())));
        words.extend((matches!(argument.get_action(), ArgAction::Append) && !takes_many).then(|| "(repeats)".into()));
    }
    words.extend(argument.is_required_set().then(|| "(required)".into()));
    words.join(" ")
}

/// Scripts rely on every line of this snapshot. One may be added, and none changed or removed.
#[test]
fn the_surface_stays_as_released() {
    let mut lines = Vec::new();
    for (name, command) in all() {
        let options = command.get_arguments().filter(|it| !it.is_positional() && it.get_id() != "help");
        let mut options: Vec<_> = options.map(shape).collect();
        options.sort();
        lines.push(name);
        lines.extend(command.get_positionals().map(shape).chain(options).map(|shape| format!("    {shape}")));
    }
    insta::assert_snapshot!("surface", lines.join("\n"));
}

#[test]
fn every_command_is_in_one_group_and_fits_a_narrow_terminal() {
    let mut grouped: Vec<_> = GROUPS.iter().flat_map(|(_, names)| names.iter().copied()).collect();
    let mut jib = definition();
    let mut defined: Vec<_> = jib.get_subcommands().map(Command::get_name).collect();
    grouped.sort();
    defined.sort();
    assert_eq!(grouped, defined);
    let help = jib.render_help().to_string();
    for name in grouped {
        let line = help.lines().find(|line| line.starts_with(&format!("  {name} ")));
        assert!(line.is_some_and(|line| line.len() <= 80), "{name}: {line:?}");
    }
}

#[test]
fn every_argument_is_explained() {
    for (name, command) in all() {
        command.get_arguments().for_each(|it| assert!(it.get_help().is_some(), "{name}: {}", it.get_id()));
    }
}

#[test]
fn every_command_shows_examples_that_parse() {
    for (name, mut command) in all() {
        let help = command.render_help().to_string();
        assert!(examples(&name).next().is_some(), "{name} has no example");
        for example in examples(&name) {
            let (comment, line) = example.split_once('\n').unwrap();
            assert!(comment.starts_with("# ") && help.contains(line), "{name}: {example}");
            // What the shell would take for itself is left out: `eval "$(...)"`, `source <(...)` and `> FILE`.
            let typed = line[line.find("jib ").unwrap()..].split(')').next().unwrap().split(" > ~").next().unwrap();
            let words = shlex::split(&typed.replace("$FINGERPRINT", &format!("sha256:{}", "a".repeat(64)))).unwrap();
            definition().try_get_matches_from(words).unwrap_or_else(|error| panic!("{line}\n{error}"));
        }
    }
}
