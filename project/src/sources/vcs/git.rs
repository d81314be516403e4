//! Git. The user's settings apply to reaching a repository, and none of them to its files.

use std::{
    collections::{BTreeMap, HashMap},
    env,
    path::Path,
    process::Command,
    time::Duration,
};

use tempfile::TempDir;

use super::{
    System, content_key, is_hex, name,
    names::{Kind, Name},
    program::{Program, may_prompt},
    revision::BRANCHES,
    stored_url, url,
};
use crate::{
    Location,
    location::walk,
    sources::{SourceError, Sources, relative::neighbour, subfolder_in},
};

const GIT: Program = Program { name: "git", package: "git" };
const OWN_BRANCH: &str = "editable";
const MAX_SUBMODULE_DEPTH: usize = 16;
/// Set when we are run from a hook, and meant for that repository.
const REPOSITORY_VARIABLES: [&str; 9] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_ATTR_SOURCE",
    "GIT_COMMON_DIR",
    "GIT_DIR",
    "GIT_INDEX_FILE",
    "GIT_NAMESPACE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_QUARANTINE_PATH",
    "GIT_WORK_TREE",
];

pub(in crate::sources) struct Git;

impl System for Git {
    const NAME: &'static str = "git";

    fn is_repository(folder: &Path, has_version: bool) -> bool {
        let is_bare =
            || folder.join("HEAD").is_file() && folder.join("objects").is_dir() && folder.join("refs").is_dir();
        (has_version && folder.join(".git").exists()) || is_bare()
    }

    fn rate(at: &Location) -> u16 {
        match at.scheme() {
            None | Some("ssh") => 900,
            Some("http" | "https") if at.address().trim_end_matches('/').ends_with(".git") => 900,
            Some("http" | "https") if at.version().is_some() => 400,
            Some("http" | "https") => 200,
            Some(_) => 0,
        }
    }

    fn exact(version: &str) -> Option<String> {
        (matches!(version.len(), 40 | 64) && is_hex(version)).then(|| version.to_ascii_lowercase())
    }

    fn names(_: &Sources, at: &Location) -> Result<Vec<Name>, SourceError> {
        let listing = GIT.ask(git().args(["ls-remote", "--", &url(at), "HEAD", "refs/tags/*", "refs/heads/*"]), at)?;
        let lines = listing.lines().filter_map(|line| line.split_once('\t'));
        // An annotated tag is followed by `TAG^{}`, with its commit.
        let commits: BTreeMap<_, _> = lines.map(|(commit, name)| (name.trim_end_matches("^{}"), commit)).collect();
        let named = commits.into_iter().filter_map(|(full, commit)| {
            let below = |kind, folder| Some(name(kind, full.strip_prefix(folder)?, commit));
            let default = (full == "HEAD").then(|| name(Kind::Default, "", commit));
            default.or_else(|| below(Kind::Tag, "refs/tags/")).or_else(|| below(Kind::Branch, "refs/heads/"))
        });
        Ok(named.collect())
    }

    fn look_up(sources: &Sources, at: &Location, short: &str) -> Result<Option<String>, SourceError> {
        if short.len() < 4 || !is_hex(short) {
            return Ok(None);
        }
        let found = sources.cache.answer(at, &format!("commit {}", content_key(at, short)), Duration::MAX, || {
            let any = GIT.ask(git().args(["ls-remote", "--", &url(at)]), at)?;
            let objects = Objects::new(sources, at, any.find('\t').unwrap_or_default())?;
            objects.fetch_all()?;
            let commit = objects.commit(short)?;
            sources.cache.content(at, &content_key(at, &commit), |into| objects.check_out(&commit, into, 0))?;
            Ok(commit)
        });
        match found {
            Err(SourceError::NotFound { location, .. }) if location == at.to_string() => Ok(None),
            found => found.map(Some),
        }
    }

    fn export(sources: &Sources, at: &Location, commit: &str, into: &Path) -> Result<(), SourceError> {
        export(sources, at, commit, into, 0)
    }

    fn check_out(
        _: &Sources,
        at: &Location,
        commit: &str,
        named: Option<&str>,
        into: &Path,
    ) -> Result<(), SourceError> {
        let clone = ["clone", "--quiet", "--no-checkout", "--origin=origin", "--", &url(at)];
        GIT.ask(git().args(clone).arg(into), at)?;
        let inside = || {
            let mut git = git();
            git.current_dir(into);
            git
        };

        // Commits need a branch. If the version names none, they get one of their own.
        let default = GIT.attempt(inside().args(["symbolic-ref", "--short", "HEAD"]), at)?.unwrap_or_default();
        let branch = named.filter(|name| *name != "HEAD").unwrap_or(default.trim());
        let branch = branch.strip_prefix(BRANCHES).unwrap_or(branch);
        let upstream = format!("refs/remotes/origin/{branch}");
        let is_branch = GIT.attempt(inside().args(["show-ref", "--verify", "--quiet", &upstream]), at)?.is_ok();
        GIT.run(inside().args(["checkout", "--quiet", "-B", if is_branch { branch } else { OWN_BRANCH }, commit]), at)?;
        if is_branch {
            GIT.run(inside().args(["branch", "--quiet", &format!("--set-upstream-to={upstream}")]), at)?;
        }

        GIT.run(inside().args(["remote", "set-url", "origin", "--", &stored_url(at)]), at)?;
        if into.join(".gitmodules").is_file() {
            let mut git = inside();
            // As with a copy, only a local repository may name a local path.
            git.args(["-c", "protocol.file.allow=always"].iter().filter(|_| at.is_on_this_machine()));
            GIT.ask(git.args(["submodule", "--quiet", "update", "--init", "--recursive"]), at)?;
        }
        Ok(())
    }
}

fn export(sources: &Sources, at: &Location, commit: &str, into: &Path, depth: usize) -> Result<(), SourceError> {
    let objects = Objects::new(sources, at, commit.len())?;
    // Some servers give neither a shallow history nor a commit by its hash.
    if GIT.attempt(objects.fetch().args(["--depth=1", "--", &url(at), commit]), at)?.is_err() {
        objects.fetch_all()?;
    }
    objects.check_out(&objects.commit(commit)?, into, depth)
}

fn git() -> Command {
    let mut git = GIT.command();
    for name in REPOSITORY_VARIABLES {
        git.env_remove(name);
    }
    if !may_prompt() {
        git.env("GIT_TERMINAL_PROMPT", "0").env("GCM_INTERACTIVE", "never");
        if env::var_os("SSH_ASKPASS").is_none() && env::var_os("GIT_ASKPASS").is_none() {
            git.env("GIT_ASKPASS", "");
        }
    }
    let settings = ["protocol.ext.allow=never", "core.hooksPath=/dev/null", "maintenance.auto=false", "gc.auto=0"];
    let patience = ["http.lowSpeedLimit=1", "http.lowSpeedTime=120"];
    git.args(settings.iter().chain(&patience).flat_map(|setting| ["-c", setting]));
    git
}

/// A scratch repository, for what is fetched from `at`.
struct Objects<'a> {
    sources: &'a Sources,
    at: &'a Location,
    folder: TempDir,
}

impl<'a> Objects<'a> {
    fn new(sources: &'a Sources, at: &'a Location, hash_length: usize) -> Result<Self, SourceError> {
        let objects = Self { sources, at, folder: sources.cache.scratch()? };
        let hash = if hash_length == 64 { "sha256" } else { "sha1" };
        GIT.run(objects.local().args(["init", "--quiet", "--bare", "--template="]).env("GIT_DEFAULT_HASH", hash), at)?;
        Ok(objects)
    }

    /// With none of the user's settings.
    fn local(&self) -> Command {
        let mut git = git();
        git.env("GIT_DIR", self.folder.path()).env_remove("GIT_CONFIG_COUNT").env_remove("GIT_CONFIG_PARAMETERS");
        git.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1").env("GIT_ATTR_NOSYSTEM", "1");
        git.args(["-c", "core.attributesFile=/dev/null", "-c", "core.autocrlf=false", "-c", "core.eol=lf"]);
        git
    }

    fn fetch(&self) -> Command {
        let mut git = git();
        git.env("GIT_DIR", self.folder.path()).args(["fetch", "--quiet", "--no-tags", "--no-recurse-submodules"]);
        git
    }

    fn fetch_all(&self) -> Result<(), SourceError> {
        let all = ["+refs/heads/*:refs/fetched/heads/*", "+refs/tags/*:refs/fetched/tags/*"];
        GIT.ask(self.fetch().args(["--", &url(self.at)]).args(all), self.at).map(drop)
    }

    /// The whole hash of the commit that starts with `hex`.
    fn commit(&self, hex: &str) -> Result<String, SourceError> {
        let found = GIT.attempt(self.local().args(["rev-parse", "--verify", &format!("{hex}^{{commit}}")]), self.at)?;
        let problem = format!("the repository has no commit `{hex}`\nhint: it may not have been pushed");
        found.map(|commit| commit.trim().to_owned()).map_err(|_| SourceError::not_found(self.at, problem))
    }

    fn check_out(&self, commit: &str, into: &Path, depth: usize) -> Result<(), SourceError> {
        fs_err::create_dir_all(into)?;
        GIT.run(self.local().env("GIT_WORK_TREE", into).args(["read-tree", "--reset", "-u", commit]), self.at)?;
        if into.join(".gitmodules").is_file() { self.add_submodules(commit, into, depth) } else { Ok(()) }
    }

    fn add_submodules(&self, commit: &str, into: &Path, depth: usize) -> Result<(), SourceError> {
        let at = self.at;
        let config = GIT.run(
            self.local().args(["config", "-z", "--no-includes", "--list", &format!("--blob={commit}:.gitmodules")]),
            at,
        )?;
        let config: HashMap<_, _> = config.split('\0').filter_map(|setting| setting.split_once('\n')).collect();
        let sections: HashMap<_, _> =
            config.iter().filter_map(|(key, path)| Some((*path, key.strip_suffix(".path")?))).collect();
        let tree = GIT.run(self.local().args(["ls-tree", "-r", "-z", commit]), at)?;
        for (commit, path) in tree.split('\0').filter_map(|it| it.strip_prefix("160000 commit ")?.split_once('\t')) {
            let setting = |key| config.get(format!("{}.{key}", sections.get(path)?).as_str()).copied();
            // As in git, such a submodule stays an empty folder.
            let Some(address) = setting("url").filter(|_| setting("update") != Some("none")) else { continue };
            let failed = |problem: String| SourceError::refused(at, format!("submodule {path:?}: {problem}"));
            if depth == MAX_SUBMODULE_DEPTH {
                return Err(failed(format!("submodules nest deeper than the limit of {MAX_SUBMODULE_DEPTH}")));
            }
            let from = submodule_location(at, address).map_err(failed)?;
            let folder = subfolder_in(into, &at.with_subfolder(path))?;
            export(self.sources, &from, commit, &folder, depth + 1).map_err(|error| failed(error.to_string()))?;
        }
        Ok(())
    }
}

fn submodule_location(parent: &Location, address: &str) -> Result<Location, String> {
    if address.starts_with("./") || address.starts_with("../") {
        let (climbs, parts) = walk(Path::new(address));
        let address = neighbour(&parent.address(), climbs, &parts).ok_or("its address climbs above the server")?;
        return Ok(parent.with_address(address).with_version(None).with_subfolder(None).without_params());
    }
    let at = address.parse::<Location>().map_err(|error| error.to_string())?;
    if at.is_on_this_machine() && !parent.is_on_this_machine() {
        return Err("only a local repository may name a local path".into());
    }
    if at.is_relative() || !matches!(at.scheme(), None | Some("http" | "https" | "ssh" | "git" | "git+ssh")) {
        return Err(format!("`{at}` is not the address of a git repository"));
    }
    super::qualified::<Git>(&at).map_err(|error| error.to_string())
}
