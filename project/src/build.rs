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

use crate::{Child, Surroundings, build_file, shell_word, stage};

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
    /// The arguments of its `Build`.
    pub options: &'a [String],
    /// Whether the result will be used elsewhere than in the final folder, so that it must not refer to that.
    pub is_movable: bool,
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
        Self {
            metadata,
            source,
            out,
            final_folder,
            surroundings,
            run_scripts: true,
            fallback: None,
            options: &[],
            is_movable: false,
        }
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
        let (status, log) = run_staged(script, job).map_err(failed)?;
        if !status.success() {
            let script = script.lines().map(|line| format!("\n  $ {line}"));
            let printed = last_lines(log).map_err(failed)?.into_iter().map(|line| format!("\n  {line}"));
            return Err(BuildError::Failed { package: package(), status, output: script.chain(printed).collect() });
        }
        if fs::read_dir(job.out).map_err(failed)?.next().is_some() {
            return Ok(());
        }
        fs::remove_dir(job.out).map_err(failed)?;
    } else {
        warn_if_unbuilt(job);
    }
    match fs::rename(job.source, job.out) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => copy_tree(job.source, job.out),
        moved => moved,
    }
    .map_err(failed)
}

fn warn_if_unbuilt(job: &BuildJob) {
    let Some(file) = build_file(job.source).filter(|_| is_source(job.metadata)) else { return };
    let (cause, hint) = match job.run_scripts {
        true => ("no kind builds it", "give it a `Build`; `Build: \"true\"` says that it needs none"),
        false => ("`--no-scripts` was given", "leave the option out, or use a package made with `jib pack --binary`"),
    };
    tracing::warn!("{} has a `{file}`, but is left unbuilt, since {cause}\nhint: {hint}", job.metadata.label());
}

/// A binary, and a release that its ecosystem does not build, is finished already.
pub(crate) fn is_source(package: &Metadata) -> bool {
    let identity = package.identity();
    let is_built_here = identity.native_file().is_none()
        || package.own_ecosystem().is_some_and(|ecosystem| ecosystem.install().builds_releases());
    identity.platform().is_none() && is_built_here
}

/// The output goes to a file, since a pipe would be held open by any process that the build leaves running.
fn run_staged(script: &str, job: &BuildJob) -> io::Result<(ExitStatus, File)> {
    fs::create_dir(job.out)?;
    let log = tempfile::tempfile()?;
    let stage = tempfile::Builder::new().prefix("jib-stage.").tempdir()?;

    // With `exec`, the package's command is our own child, and its exit status is its own.
    let start = r#"jib_linking; jib_prepare "$1" || exit; jib_script=$1; shift; exec /bin/sh -e -c -- "$jib_script" Build "$@""#;
    let mut building = shell(start, job, stage.path(), &log)?;
    building.arg(job.surroundings.shell_preamble() + script).args(job.options);
    let status = Child::start(&mut building)?.wait()?;
    if !status.success() {
        return Ok((status, log));
    }

    let finish = format!("jib_finish {}", shell_word(if job.is_movable { "movable" } else { "" }));
    let status = Child::start(&mut shell(&finish, job, stage.path(), &log)?)?.wait()?;
    let warnings = stage.path().join("warnings");
    if warnings.exists() {
        for warning in String::from_utf8_lossy(&fs::read(warnings)?).lines() {
            tracing::warn!("{}: {warning}", job.metadata.label());
        }
    }
    Ok((status, log))
}

/// A shell that runs `code` in the build's environment, with the functions of the stage.
fn shell(code: &str, job: &BuildJob, stage: &Path, log: &File) -> io::Result<Command> {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &(stage::functions() + code), "Build"]).current_dir(job.source);
    withhold_settings(&mut command);
    command.envs(job.surroundings.variables());
    command.env("JIB_OUT", absolute(job.out)?).env("JIB_FINAL", absolute(job.final_folder)?);
    command.env("JIB_STAGE", absolute(stage)?);
    command.env("JIB_NAME", job.metadata.name().as_str()).env("JIB_VERSION", job.metadata.version().as_str());
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    Ok(command)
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
