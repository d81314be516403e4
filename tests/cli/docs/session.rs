//! Runs a page's steps in one shell, in an empty folder with an empty home.

use std::{env, fs, path::Path};

use super::page::{ROOT, Step};
use crate::support::{Run, Sandbox, server::Server};

/// A fault starts with its line.
pub(super) fn run(steps: &[Step]) -> Result<(), String> {
    if steps.is_empty() {
        return Ok(());
    }
    let sandbox = Sandbox::new();
    let mut script = String::new();
    for (number, step) in steps.iter().enumerate() {
        sandbox.write(format!("steps/{number}.sh"), &step.command);
        sandbox.write(format!("steps/{number}.in"), &step.input);
        let is_refused = step.output.iter().flat_map(|text| text.lines()).any(|line| line.starts_with("error: "));
        script += &format!("{} {number}\n", if is_refused { "refused_step" } else { "step" });
    }
    // What is meant for any host but loopback ends here.
    let proxy = Server::start(sandbox.path("nothing"));
    let tools = [env!("CARGO_BIN_EXE_jib"), env!("CARGO")].map(|tool| Path::new(tool).parent().unwrap().to_owned());
    let path = env::join_paths(tools.into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let mut bash = sandbox.command("bash");
    bash.args(["-euo", "pipefail", "-c", &format!(". \"$CHECKOUT/tests/cli/docs/prelude.sh\"\n(\n{script})")]);
    bash.env_remove("JIB_HOME").env("PATH", path).env("CHECKOUT", ROOT).env("no_proxy", "127.0.0.1");
    let shell = Run::of(bash.env("http_proxy", proxy.url()).env("https_proxy", proxy.url()));

    let printed = |number: usize| fs::read_to_string(sandbox.path(format!("steps/{number}.out"))).ok();
    for (number, Step { line, command, output, .. }) in steps.iter().enumerate() {
        let text = printed(number).ok_or_else(|| format!("{line}: the shell ended before this: {}", shell.stderr))?;
        if shell.code != Some(0) && printed(number + 1).is_none() {
            return Err(format!("{line}: `{command}` ended otherwise than shown, after this:\n{text}{}", shell.stderr));
        }
        if let Some(shown) = output.as_ref().filter(|shown| !fits(shown, &text)) {
            return Err(format!("{line}: `{command}` printed\n{text}where the page shows\n{shown}"));
        }
    }
    match proxy.take_log().first() {
        Some(request) => Err(format!(" an example asked for {}, which needs a stand-in", request.target)),
        None => Ok(()),
    }
}

/// In what is shown, `…` stands for any text.
fn fits(shown: &str, text: &str) -> bool {
    let Some((first, rest)) = shown.split_once('…') else { return shown == text };
    text.strip_prefix(first).is_some_and(|text| text.char_indices().any(|(at, _)| fits(rest, &text[at..])))
}
