//! `--lock` and `--locked`.

use std::path::{Path, PathBuf};

use jibyard_project::Lock;
use jibyard_resolver::{Host, Plan, Request, resolve};

use crate::{
    failure::{Failure, Outcome},
    options::conditions::warn_of_idle,
};

#[derive(Default, clap::Args)]
pub(crate) struct LockArgs {
    /// Record the plan in this file, with hashes
    #[arg(long, value_name = "FILE")]
    lock: Option<PathBuf>,
    /// Repeat the plan in the lock file, by default jib.lock; with no SPEC, all of it
    #[arg(long)]
    pub(crate) locked: bool,
}

/// The lock to write, if any, once the plan has been carried out.
#[must_use]
pub(crate) struct Unsaved<'a>(Option<(Lock, &'a Path)>);

impl LockArgs {
    pub(crate) fn resolve(&self, request: &mut Request<'_>, host: &dyn Host) -> Outcome<(Plan, Unsaved<'_>)> {
        if self.locked {
            let lock = Lock::read(self.lock.as_deref().unwrap_or(Path::new("jib.lock")))?;
            return Ok((lock.repeat(request, host)?, Unsaved(None)));
        }
        if let Some(picked) = request.picked.first().filter(|_| request.wanted.is_empty() && request.files.is_empty()) {
            return Err(Failure::error(format_args!("`?{picked}` only picks an alternative; name a package as well")));
        }
        let plan = resolve(request, host)?;
        warn_of_idle(&request.settings, &plan);
        let Some(path) = &self.lock else { return Ok((plan, Unsaved(None))) };
        Lock::check_replaceable(path)?;
        let lock = Lock::record(request, host, &plan)?;
        Ok((plan, Unsaved(Some((lock, path)))))
    }
}

impl Unsaved<'_> {
    pub(crate) fn save(self) -> Outcome {
        self.0.map_or(Ok(()), |(lock, path)| Ok(lock.write(path)?))
    }
}
