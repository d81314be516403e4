//! Adds to the command line's definition what clap cannot derive: the groups of commands, and their examples.

use std::fmt::Write;

use clap::{Command, builder::Styles};

/// Headings, each of which starts with a role, and their commands in the order in which one meets them.
pub(crate) const GROUPS: [(&str, &[&str]); 6] = [
    (
        "Maintainers make packages",
        &["new", "scan", "add", "bump", "info", "pack", "unpack", "kinds", "builds", "compare", "push"],
    ),
    (
        "Maintainers run an archive",
        &["publish", "yank", "unyank", "remove", "prune", "rollback", "log", "check", "config", "key", "refresh"],
    ),
    ("Mirror operators copy and host an archive", &["mirror", "verify", "gc", "serve"]),
    (
        "Clients find and install packages",
        &[
            "remote",
            "search",
            "show",
            "resolve",
            "deps",
            "why",
            "install",
            "upgrade",
            "uninstall",
            "list",
            "alternatives",
            "which",
            "env",
        ],
    ),
    ("Clients build from source", &["get", "describe", "visit", "map", "make", "run", "query", "pull"]),
    ("Clients set up their shell", &["completions", "man"]),
];

pub(crate) const EXIT_CODES: &str = "0: done. 1: the answer is no, such as no match or no plan. 2: any other error.";

/// Paragraphs of a comment and a command line. The first [`OVERVIEW`] stand in the help of `jib` itself.
const EXAMPLES: &str = include_str!("examples.txt");
const OVERVIEW: usize = 4;

/// The examples that run `command`, such as `jib key new`, each as a comment and a command line.
pub(crate) fn examples(command: &str) -> impl Iterator<Item = &'static str> {
    let runs_it = move |example: &&str| {
        let line = example.lines().last().unwrap_or_default();
        line.split_once(command).is_some_and(|(_, rest)| rest.is_empty() || rest.starts_with(' '))
    };
    EXAMPLES.trim_end().split("\n\n").filter(runs_it).take(if command.contains(' ') { usize::MAX } else { OVERVIEW })
}

/// `jib`, with its commands listed by group, and examples below every help.
pub(crate) fn arrange(jib: Command) -> Command {
    let styles = Styles::default();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let mut template = String::from("{about}\n\n{usage-heading} {usage}\n");
    for (heading, names) in GROUPS {
        let _ = writeln!(template, "\n{header}{heading}:{header:#}");
        for command in names.iter().filter_map(|name| jib.find_subcommand(name)) {
            let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
            let _ = writeln!(template, "  {literal}{name:12}{literal:#}  {about}");
        }
    }
    let _ = write!(
        template,
        "\n{header}Options:{header:#}\n{{options}}{{after-help}}\n\n{header}Exit codes:{header:#}\n  {EXIT_CODES}\n\n\
         `jib COMMAND --help` shows a command's options and examples."
    );
    with_examples(jib, "").help_template(template)
}

fn with_examples(command: Command, parent: &str) -> Command {
    let (name, header) = (format!("{parent}{}", command.get_name()), *command.get_styles().get_header());
    let mut text = format!("{header}Examples:{header:#}");
    text.extend(examples(&name).flat_map(str::lines).flat_map(|line| ["\n  ", line]));
    command.after_help(text).mut_subcommands(|inner| with_examples(inner, &format!("{name} ")))
}
