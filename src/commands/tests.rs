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

/// Whether an argument of the shape `now` takes, with the same meaning, all that one of the shape `released` took.
fn still_takes(now: &str, released: &str) -> bool {
    // A default is one fact, though it has a space.
    let facts = |shape: &str| -> Vec<String> {
        shape.replace("(default ", "(default=").split([' ', '|']).map(str::to_owned).collect()
    };
    let takes_value = |facts: &[String]| facts.iter().any(|fact| !fact.starts_with(['-', '(']));
    let now = facts(now);
    let released = facts(released);

    let required = "(required)".to_owned();
    let is_newly_required = now.contains(&required) && !released.contains(&required);
    let keeps_all = released.iter().all(|fact| *fact == required || now.contains(fact));
    keeps_all && !is_newly_required && takes_value(&now) == takes_value(&released)
}

/// What breaks a script that calls `command` with the `released` arguments.
fn breaks(command: &Command, released: &[&str]) -> Vec<String> {
    let (released_options, released_positionals): (Vec<&str>, Vec<&str>) =
        released.iter().partition(|shape| shape.starts_with('-'));
    let mut options: Vec<_> = command.get_arguments().filter(|it| !it.is_positional()).map(shape).collect();
    let mut positionals = command.get_positionals().map(shape);

    let mut breaks = Vec::new();
    for old in released_positionals {
        if !positionals.next().is_some_and(|now| still_takes(&now, old)) {
            breaks.push(format!("lost or changed `{old}`"));
        }
    }
    for old in released_options {
        match options.iter().position(|now| still_takes(now, old)) {
            Some(place) => drop(options.remove(place)),
            None => breaks.push(format!("lost or changed `{old}`")),
        }
    }
    for new in positionals.chain(options) {
        if new.ends_with("(required)") {
            breaks.push(format!("now needs `{new}`"));
        }
    }
    breaks
}

#[test]
fn every_released_command_and_option_still_exists() {
    let commands = all();
    let mut faults = Vec::new();
    let mut lines = include_str!("../../tests/released/v0_1_0/commands.txt").lines().peekable();
    assert_eq!(lines.peek(), Some(&"jib"));

    while let Some(name) = lines.next() {
        let mut released = Vec::new();
        while let Some(argument) = lines.next_if(|line| line.starts_with(' ')) {
            released.push(argument.trim());
        }
        match commands.iter().find(|(known, _)| known == name) {
            Some((_, command)) => faults.extend(breaks(command, &released).iter().map(|it| format!("{name}: {it}"))),
            None => faults.push(format!("{name}: is gone")),
        }
    }
    assert!(faults.is_empty(), "scripts rely on these: {faults:#?}");
}

#[test]
fn an_argument_may_take_more_than_was_released_but_never_less() {
    for (released, now, is_kept) in [
        ("--repo REPO (required)", "--repo --archive -r REPO (repeats)", true),
        ("--compress gzip|zstd (default gzip)", "--compress gzip|xz|zstd (default gzip)", true),
        ("--compress gzip|zstd (default gzip)", "--compress gzip (default gzip)", false),
        ("--compress gzip|zstd (default gzip)", "--compress gzip|zstd (default zstd)", false),
        ("--jobs -j N", "--jobs N", false),
        ("--key FILE (repeats)", "--key FILE", false),
        ("--repo REPO", "--repo REPO (required)", false),
        ("--json", "--json STYLE", false),
        ("SPEC...", "SPEC", false),
    ] {
        assert_eq!(still_takes(now, released), is_kept, "{released} to {now}");
    }
}

/// The next release freezes this snapshot in `tests/released`.
#[test]
fn the_surface_is_as_recorded() {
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
