//! The scripts in a package's `_jib` folder that run around its installation and removal.

use std::{fs, io, os::unix::fs::PermissionsExt, path::Path, process::Command};

use jibyard_project::Surroundings;

use super::{
    disk,
    error::{PrefixError, Result, cannot},
    layout::Layout,
    state::Installed,
};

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
        let mut command = command(&file)?;
        let metadata = self.package.metadata();
        command.current_dir(if folder.is_dir() { folder } else { &self.layout.root });
        jibyard_project::withhold_settings(&mut command);
        command.envs(surroundings().variables()).env("JIB_HOOK", hook).env("JIB_ACTION", self.action);
        command.env("JIB_PREFIX", &self.layout.root).env("JIB_PACKAGE_DIR", &self.package.folder);
        command.env("JIB_NAME", metadata.name().as_str()).env("JIB_VERSION", metadata.version().as_str());
        match command.stdin(std::process::Stdio::null()).stdout(io::stderr()).status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(failed(format!("failed ({status})"))),
            Err(cause) => Err(failed(format!("cannot start {}: {cause}", command.get_program().display()))),
        }
    }
}

/// A script needs no permission to run, and without a `#!` line it is for `sh`. One saved on Windows is mended first.
fn command(file: &Path) -> Result<Command> {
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
    command.args(argument).arg(file);
    Ok(command)
}
