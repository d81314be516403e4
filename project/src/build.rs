//! Turns a package's unpacked source into the files to install.

use std::{
    env,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::{Path, PathBuf, absolute},
    process::{Command, ExitStatus, Stdio},
};

use fs_err as fs;
use jibyard_meta::Metadata;

use crate::{Child, Surroundings};

const SHOWN_LINES: usize = 100;
const SHOWN_BYTES: u64 = 32 << 10;

/// One package to build.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuildJob<'a> {
    pub(crate) metadata: &'a Metadata,
    pub(crate) source: &'a Path,
    pub(crate) out: &'a Path,
    pub(crate) final_folder: &'a Path,
    /// Where its dependencies are.
    pub(crate) surroundings: &'a Surroundings,
    /// Whether the package's code may run. If not, a package that needs a build is refused.
    pub run_scripts: bool,
    /// The script to run if the package has no `Build`, and its code may run.
    pub fallback: Option<&'a str>,
}

impl<'a> BuildJob<'a> {
    /// Builds `source`, a copy of the package's files that may be changed or moved away, into `out`, which must not
    /// exist yet. The result will be used in `final_folder`. The package's code may run, and there is no fallback.
    pub fn new(
        metadata: &'a Metadata,
        source: &'a Path,
        out: &'a Path,
        final_folder: &'a Path,
        surroundings: &'a Surroundings,
    ) -> Self {
        Self { metadata, source, out, final_folder, surroundings, run_scripts: true, fallback: None }
    }
}

/// A package that was not built. `out` may hold part of a result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// It needs a build, and no code may run.
    #[error(
        "`{0}` has to be built, and `--no-scripts` forbids running its `Build` command\nhint: leave the option out, \
         or use a package made with `jib pack --binary`"
    )]
    Forbidden(String),
    /// Its command failed.
    #[error("the build of `{package}` failed ({status}){output}")]
    Failed {
        /// Its identity.
        package: String,
        /// How the command ended.
        status: ExitStatus,
        /// The command and the end of what it printed, as indented lines.
        output: String,
    },
    /// A dependency is in a folder that no search path can name.
    #[error("`{}` cannot go in a search path, since it holds `{}`\nhint: use a prefix without one", .0.display(), .1)]
    Unlistable(PathBuf, &'static str),
    /// A file could not be made or moved.
    #[error("cannot build `{package}`: {source}")]
    Io {
        /// Its identity.
        package: String,
        /// The cause.
        source: io::Error,
    },
}

/// The command that installing `package` runs. A package with a `Platform` is built already.
pub fn build_command(package: &Metadata) -> Option<&str> {
    package.get("Build")?.as_str().filter(|_| package.identity().platform().is_none())
}

/// Fills `job.out`: with what `Build` puts there or, if that is nothing, with the source as `Build` leaves it.
pub fn build(job: &BuildJob) -> Result<(), BuildError> {
    let package = || job.metadata.identity().to_string();
    let failed = |source| BuildError::Io { package: package(), source };
    job.out.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
    if let Some(script) = build_command(job.metadata).or(job.fallback.filter(|_| job.run_scripts)) {
        if !job.run_scripts {
            return Err(BuildError::Forbidden(package()));
        }
        if let Some((folder, separator)) = job.surroundings.unlistable() {
            return Err(BuildError::Unlistable(folder.to_owned(), separator));
        }
        let (status, log) = run(script, job).map_err(failed)?;
        if !status.success() {
            let script = script.lines().map(|line| format!("\n  $ {line}"));
            let printed = last_lines(log).map_err(failed)?.into_iter().map(|line| format!("\n  {line}"));
            return Err(BuildError::Failed { package: package(), status, output: script.chain(printed).collect() });
        }
        if fs::read_dir(job.out).map_err(failed)?.next().is_some() {
            return Ok(());
        }
        fs::remove_dir(job.out).map_err(failed)?;
    }
    match fs::rename(job.source, job.out) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => copy_tree(job.source, job.out),
        moved => moved,
    }
    .map_err(failed)
}

/// The output goes to a file, since a pipe would be held open by any process that the build leaves running.
fn run(script: &str, job: &BuildJob) -> io::Result<(ExitStatus, File)> {
    fs::create_dir(job.out)?;
    let log = tempfile::tempfile()?;
    let mut command = Command::new("/bin/sh");
    let script = job.surroundings.shell_preamble() + script;
    command.args(["-e", "-c", "--", &script, "Build"]).current_dir(job.source);
    withhold_settings(&mut command);
    command.envs(job.surroundings.variables());
    command.env("JIB_OUT", absolute(job.out)?).env("JIB_FINAL", absolute(job.final_folder)?);
    command.env("JIB_NAME", job.metadata.name().as_str()).env("JIB_VERSION", job.metadata.version().as_str());
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let status = Child::start(&mut command)?.wait()?;
    Ok((status, log))
}

/// Keeps our own variables from a package's `command`: they hold keys and tokens, or describe another build.
pub fn withhold_settings(command: &mut Command) {
    for (name, _) in env::vars_os().filter(|(name, _)| is_withheld(&name.to_string_lossy())) {
        command.env_remove(name);
    }
}

fn is_withheld(variable: &str) -> bool {
    variable.starts_with("JIB_")
        && !matches!(variable, "JIB_HOME" | "JIB_PLATFORM")
        && !variable.starts_with("JIB_POLICY_")
}

fn last_lines(mut log: File) -> io::Result<Vec<String>> {
    let (start, mut bytes) = (log.metadata()?.len().saturating_sub(SHOWN_BYTES), Vec::new());
    log.seek(SeekFrom::Start(start))?;
    log.take(SHOWN_BYTES).read_to_end(&mut bytes)?;
    let mut lines: Vec<_> = String::from_utf8_lossy(&bytes).lines().map(str::to_owned).collect();
    if start > 0 || lines.len() > SHOWN_LINES {
        lines.splice(..lines.len().saturating_sub(SHOWN_LINES), ["[earlier output is left out]".to_owned()]);
    }
    Ok(lines)
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (kind, from, to) = (entry.file_type()?, entry.path(), to.join(entry.file_name()));
        if kind.is_dir() {
            copy_tree(&from, &to)?;
        } else if kind.is_symlink() {
            fs::os::unix::fs::symlink(fs::read_link(from)?, to)?;
        } else if kind.is_file() {
            fs::copy(from, to)?;
        }
    }
    Ok(())
}
