//! Completions, man pages and tables, tried in the programs that show them.

use std::path::Path;

use crate::support::{Run, Sandbox};

/// What `shell` prints for `script`, with `jib` on its path.
fn run(sandbox: &Sandbox, shell: &str, script: &str) -> String {
    let folder = Path::new(env!("CARGO_BIN_EXE_jib")).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    Run::of(sandbox.command("timeout").env("PATH", path).args(["120", shell, "-c", script])).succeeds().stdout
}

/// What is typed, and a word that it must lead to.
const CASES: [(&str, &str); 4] = [
    ("jib unya", "unyank"),
    ("jib publish --skip", "--skip-invalid"),
    ("jib key rotate --thr", "--threshold"),
    ("jib pack --compress z", "zstd"),
];

#[test]
#[ignore = "needs bash"]
fn bash_completes_commands_options_and_values() {
    for (typed, word) in CASES {
        let script = format!(
            "source <(jib completions bash); COMP_WORDS=({typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             function=$(complete -p jib | grep -o -e '-F [^ ]*')
             ${{function#-F }} jib \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        assert_eq!(run(&Sandbox::new(), "bash", &script).trim(), word);
    }
}

#[test]
#[ignore = "needs fish"]
fn fish_completes_commands_options_and_values() {
    let sandbox = Sandbox::new();
    for (typed, word) in CASES {
        let offered = run(&sandbox, "fish", &format!("jib completions fish | source; complete -C '{typed}'"));
        assert_eq!(offered.split_whitespace().next(), Some(word), "{offered}");
    }
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes_commands_options_and_values() {
    // Completion works only in the line editor, so a second zsh runs on a terminal of the first. There, `jib` becomes a
    // function that keeps the line as it was completed.
    let sandbox = Sandbox::new();
    sandbox.write(
        "setup",
        "autoload compinit; compinit -u -D; source <(jib completions zsh); jib() { echo \"$*\" >> completed }\n",
    );
    let keys: String = CASES.iter().map(|(typed, _)| format!("zpty -w shell $'{typed}\\t'\n")).collect();
    let script = format!(
        "zmodload zsh/zpty; zpty shell 'TERM=vt100 zsh -f'; zpty -w shell 'source ./setup; echo RE\"\"ADY'
         zpty -r shell seen '*READY*'\n{keys}zpty -w shell 'echo EN\"\"DED'; zpty -r shell seen '*ENDED*'
         zpty -d shell; cat completed"
    );
    let lines = run(&sandbox, "zsh", &script);
    let words: Vec<_> = lines.lines().map(|line| line.rsplit(' ').next().unwrap().trim_end_matches('=')).collect();
    assert_eq!(words, CASES.map(|(_, word)| word), "{lines}");
}

#[test]
#[ignore = "needs script"]
fn a_narrow_terminal_cuts_descriptions_and_no_data() {
    let sandbox = Sandbox::new();
    crate::workspace::publish(&sandbox, "lib", "1", &format!("Description: {}end", "long ".repeat(20)));
    sandbox.jib(&["remote", "add", "main", "repo"]).succeeds();
    let screen = run(&sandbox, "bash", "script -qec 'stty cols 60 rows 24; jib search; jib remote list' /dev/null");
    let remote = sandbox.jib(&["remote", "list", "--json"]).json().remove(0);
    assert!(screen.contains('…') && !screen.contains("long end"), "{screen}");
    assert!(["Address", "Fingerprint"].iter().all(|key| screen.contains(remote[key].as_str().unwrap())), "{screen}");
}

#[test]
fn the_page_of_commands_names_each_one_and_the_keys_of_each_that_prints_json() {
    let (sandbox, page) = (Sandbox::new(), include_str!("../../docs/commands.md"));
    let help = sandbox.jib(&["--help"]).succeeds().stdout;
    let listed = help.split("Options:").next().unwrap().lines().filter_map(|line| line.strip_prefix("  "));
    let names: Vec<_> = listed.filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"publish"), "{help}");
    let is_in = |text: &str, start: String| [" ", "`"].iter().any(|end| text.contains(&format!("`{start}{end}")));
    for name in names {
        assert!(is_in(page, format!("jib {name}")), "{name}");
        if sandbox.jib(&[name, "--help"]).stdout.contains("      --json") {
            assert!(is_in(page.split_once("## JSON").unwrap().1, name.to_owned()), "{name} --json");
        }
    }
}

#[test]
fn there_is_a_page_for_each_command_that_a_page_names() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["man", "--out", "man1"]).succeeds();
    let (mut open, mut seen) = (vec!["jib".to_owned()], 0);
    while let Some(name) = open.pop() {
        let page = String::from_utf8(sandbox.read(format!("man1/{name}.1"))).unwrap().replace("\\-", "-");
        let named = page.lines().filter_map(|line| line.strip_prefix("\\fB")?.strip_suffix("\\fR(1)"));
        open.extend(named.filter(|other| other.len() > name.len()).map(str::to_owned));
        seen += 1;
    }
    assert_eq!(seen, sandbox.path("man1").read_dir().unwrap().count());
    assert!(sandbox.path("man1/jib-key-rotate.1").exists());
}

#[test]
#[ignore = "needs mandoc and man-db"]
fn man_shows_the_pages_and_mandoc_finds_no_error() {
    let sandbox = Sandbox::new();
    let script =
        "set -e; jib man --out man/man1; mandoc -T lint -W error man/man1/*.1; MANWIDTH=200 man -M man jib-yank";
    let page = run(&sandbox, "bash", script);
    for part in ["jib yank [OPTIONS] --repo <REPO> <SPEC>...", "--reason <TEXT>", "jib yank 'hello == 0.1.0'", "jib(1)"]
    {
        assert!(page.contains(part), "no {part:?} in:\n{page}");
    }
}
