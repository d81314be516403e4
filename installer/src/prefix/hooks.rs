//! The scripts in a package's `_jib` folder that run around its installation and removal.

use std::{fs, io, os::unix::fs::PermissionsExt, path::Path, process::Command};

use jibyard_project::{Child, Surroundings};

use super::{
    disk,
    error::{PrefixError, Result, cannot},
    layout::Layout,
    state::Installed,
};

const SHELLS: [&str; 5] = ["/bin/sh", "/bin/bash", "/bin/dash", "/bin/ksh", "/bin/zsh"];

/// What the hooks of one package have in common.
pub(super) struct Hooks<'a> {
    pub(super) layout: &'a Layout,
    pub(super) package: &'a Installed,
    /// `install`, `upgrade` or `uninstall`.
    pub(super) action: &'static str,
    pub(super) allowed: bool,
}

impl Hooks<'_> {
    fn file(&self, hook: &str) -> Option<std::path::PathBuf> {
        let folder = self.layout.control(&self.package.key()).join("_jib");
        let name = disk::names_in(&folder).ok()?.into_iter().rfind(|name| name.eq_ignore_ascii_case(hook))?;
        Some(folder.join(name)).filter(|_| self.allowed)
    }

    pub(super) fn has(&self, hook: &str) -> bool {
        self.file(hook).is_some()
    }

    /// Runs `hook` in `folder`, if the package has it. Its output goes to standard error.
    pub(super) fn run(&self, hook: &'static str, folder: &Path, surroundings: impl Fn() -> Surroundings) -> Result {
        let Some(file) = self.file(hook) else { return Ok(()) };
        let failed = |cause| PrefixError::Hook { package: self.package.label(), hook, cause };
        let surroundings = surroundings();
        let mut command = command(&file, &surroundings.shell_preamble())?;
        let metadata = self.package.metadata();
        command.current_dir(if folder.is_dir() { folder } else { &self.layout.root });
        jibyard_project::withhold_settings(&mut command);
        command.envs(surroundings.variables()).env("JIB_HOOK", hook).env("JIB_ACTION", self.action);
        command.env("JIB_PREFIX", &self.layout.root).env("JIB_PACKAGE_DIR", &self.package.folder);
        command.env("JIB_NAME", metadata.name().as_str()).env("JIB_VERSION", metadata.version().as_str());
        command.stdin(std::process::Stdio::null()).stdout(io::stderr());
        match Child::start(&mut command).and_then(Child::wait) {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(failed(format!("failed ({status})"))),
            Err(cause) => Err(failed(format!("cannot start {}: {cause}", command.get_program().display()))),
        }
    }
}

/// A script needs no permission to run, and without a `#!` line it is for `sh`. One saved on Windows is mended first.
/// A script for one of the system's shells runs after `preamble`.
fn command(file: &Path, preamble: &str) -> Result<Command> {
    let bytes = fs::read(file).map_err(cannot("read", file))?;
    let is_marked = [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"].iter().any(|mark| bytes.starts_with(mark));
    let is_executable = file.metadata().is_ok_and(|found| found.permissions().mode() & 0o100 != 0);
    let decoded = jibyard_meta::decode_text(&bytes);
    if is_executable && decoded.is_err() && !is_marked && !bytes.starts_with(b"#!") {
        return Ok(Command::new(file));
    }
    let is_wide = decoded.is_ok() && bytes.contains(&0);
    // Only the first line counts, since a script may carry data in which a CR matters.
    let has_cr = bytes.iter().find(|byte| b"\r\n".contains(byte)) == Some(&b'\r');
    let text = decoded.unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
    if is_marked || is_wide || has_cr {
        disk::replace(file, text.replace("\r\n", "\n").as_bytes(), 0o666)?;
    }
    let line = text.lines().next().and_then(|line| line.strip_prefix("#!")).unwrap_or("/bin/sh").trim();
    let (program, argument) = line.split_once([' ', '\t']).map_or((line, None), |(it, rest)| (it, Some(rest.trim())));
    let mut command = Command::new(program);
    let is_shell = SHELLS.contains(&program)
        || (program == "/usr/bin/env"
            && argument.is_some_and(|name| SHELLS.contains(&format!("/bin/{name}").as_str())));
    if is_shell && !preamble.is_empty() {
        // A `-` or `--` would end the options before `-c`.
        command.args(argument.filter(|argument| !matches!(*argument, "-" | "--")));
        command.arg("-c").arg(format!("{preamble}. \"$0\""));
    } else {
        command.args(argument);
    }
    command.arg(file);
    Ok(command)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hook_for_a_shell_runs_after_the_preamble() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("postinst");
        for first_line in ["", "#!/bin/sh -e", "#!/bin/sh -", "#!/usr/bin/env sh"] {
            fs::write(&file, format!("{first_line}\necho \"$DYLD_LIBRARY_PATH ${{0##*/}}\"\n")).unwrap();
            let output = command(&file, "export DYLD_LIBRARY_PATH=/lib; ").unwrap().output().unwrap();
            assert_eq!(output.stdout, b"/lib postinst\n", "{first_line}");
        }
    }
}
