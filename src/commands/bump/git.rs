//! Commits and tags a raised version.
//!
//! A *release branch* is `release/MAJOR.MINOR`, and takes only patch releases. Any other branch counts as the *trunk*.

use std::{
    fmt,
    io::{Read, Seek},
    path::Path,
    process::{Command, Stdio},
};

use jibyard_meta::native::{Bump, Raise};
use jibyard_project::Child;

use crate::failure::{Failure, Outcome};

const RELEASE_BRANCHES: &str = "release/";

/// The two lines of versions.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Line {
    /// On the trunk, tagged devel/VERSION
    Devel,
    /// On a release branch, tagged vVERSION
    Release,
}

/// A commit that the repository has been found ready for.
pub(super) struct Commit<'a> {
    dir: &'a Path,
    tag: String,
    /// The branch that is checked out.
    branch: String,
    /// The release branch to start.
    new_branch: Option<String>,
}

impl<'a> Commit<'a> {
    /// Makes every check that can be made before a file is changed.
    pub(super) fn plan(dir: &'a Path, line: Line, raise: &Raise, bump: &Bump) -> Outcome<Self> {
        let branch = committable_branch(dir)?;
        let is_on_release = branch.starts_with(RELEASE_BRANCHES);
        // Of the characters in versions, only an epoch's `!` and a `~` are awkward in the name of a tag.
        let version = bump.new.trim_start_matches('v').replace(['!', '~'], "_");
        let series = version.split('.').take(2).collect::<Vec<_>>().join(".");
        let own_branch = format!("{RELEASE_BRANCHES}{series}");

        let (tag, new_branch) = match (line, raise) {
            (Line::Devel, _) if is_on_release => {
                return Err(Failure::error(format_args!(
                    "a development version belongs on the trunk, and `{branch}` is a release branch\n\
                     hint: switch to the trunk, or make a patch release"
                )));
            }
            (Line::Devel, _) => (format!("devel/{version}"), None),
            (Line::Release, Raise::Patch) if !is_on_release => {
                return Err(Failure::error(format_args!(
                    "a patch release belongs on a release branch, and `{branch}` is none\n\
                     hint: switch to `{own_branch}`, or make a minor release, which starts a branch"
                )));
            }
            (Line::Release, Raise::Patch) => (format!("v{version}"), None),
            (Line::Release, _) => (format!("v{version}"), Some(own_branch).filter(|own| *own != branch)),
        };

        check_free(dir, "tags", &tag)?;
        new_branch.iter().try_for_each(|branch| check_free(dir, "heads", branch))?;
        Ok(Self { dir, tag, branch, new_branch })
    }

    /// Commits every change. If that fails, the branches and the index are as they were.
    pub(super) fn record(&self, message: &str) -> Outcome {
        // The trunk gets the commit too, or its next version would repeat this one. An older release branch must not.
        let fork = self.new_branch.as_deref().filter(|_| self.branch.starts_with(RELEASE_BRANCHES));
        let index = git(self.dir, &["write-tree"])?;
        fork.iter().try_for_each(|fork| git(self.dir, &["checkout", "--quiet", "-b", fork]).map(drop))?;

        let committed = self.stage().and_then(|()| git(self.dir, &["commit", "--quiet", "--message", message]));
        if committed.is_err() {
            git(self.dir, &["read-tree", &index])?;
            if let Some(fork) = fork {
                git(self.dir, &["checkout", "--quiet", &self.branch, "--"])?;
                git(self.dir, &["branch", "--delete", "--force", fork])?;
            }
        }
        committed.map(drop)
    }

    fn stage(&self) -> Outcome {
        git(self.dir, &["add", "--all"])?;
        // `add` refuses a pattern that excludes an ignored file, so the answers are taken out afterwards.
        let answers = jibyard_archive::ANSWER_FILES;
        git(self.dir, &[&["reset", "--quiet", "--"], &answers[..]].concat()).map(drop)
    }

    /// Tags the commit, and leaves a release on its branch.
    pub(super) fn mark(&self, message: &str) -> Outcome {
        let tagged = git(self.dir, &["tag", "--annotate", "--message", message, &self.tag]);
        tagged
            .map_err(|failure| failure.within(format_args!("the version is committed, but not as `{}`", self.tag)))?;
        match &self.new_branch {
            Some(branch) if !self.branch.starts_with(RELEASE_BRANCHES) => {
                git(self.dir, &["checkout", "--quiet", "-b", branch]).map(drop)
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Commit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "with the tag `{}` on the branch `{}`", self.tag, self.new_branch.as_ref().unwrap_or(&self.branch))
    }
}

/// The branch that is checked out, if a commit of everything would be the package's alone, and at the branch's tip.
fn committable_branch(dir: &Path) -> Outcome<String> {
    let refuse = |cause: &str| Err(Failure::error(format_args!("cannot commit `{}`: {cause}", dir.display())));
    if !dir.join(".git").exists() {
        return refuse("it is not the top of a git repository\nhint: leave out `--commit`, and commit it yourself");
    }
    let branch = git(dir, &["branch", "--show-current"])?;
    if branch.is_empty() {
        return refuse("no branch is checked out\nhint: `git switch BRANCH` chooses one");
    }
    if !git(dir, &["ls-files", "--unmerged"])?.is_empty() {
        return refuse("it has conflicts\nhint: `jib run checkconflicts` lists the files");
    }
    let standing = git(dir, &["for-each-ref", "--format=%(upstream:trackshort)", &format!("refs/heads/{branch}")])?;
    if standing.contains('<') {
        return refuse("its branch is behind its upstream\nhint: `git pull` brings it up to date");
    }
    Ok(branch)
}

fn check_free(dir: &Path, space: &str, name: &str) -> Outcome {
    let reference = format!("refs/{space}/{name}");
    if git(dir, &["for-each-ref", &reference])?.is_empty() {
        return Ok(());
    }
    Err(Failure::error(format_args!(
        "the repository already has `{name}`\nhint: give a later version to `jib bump` in place of the part"
    )))
}

/// What git prints. Its messages, and those of its hooks, go straight to the user.
fn git(dir: &Path, arguments: &[&str]) -> Outcome<String> {
    let mut output = tempfile::tempfile()?;
    let mut command = Command::new("git");
    command.args(arguments).current_dir(dir).stdin(Stdio::null()).stdout(output.try_clone()?);
    let child = Child::start(&mut command)
        .map_err(|cause| Failure::error(format_args!("cannot run git: {cause}\nhint: install it")))?;
    if !child.wait()?.success() {
        return Err(Failure::error(format_args!("`git {}` failed in `{}`", arguments[0], dir.display())));
    }

    let mut bytes = Vec::new();
    output.rewind()?;
    output.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).trim().to_owned())
}
