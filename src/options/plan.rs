//! What the commands that only look at a plan share.

use jibyard_installer::{Installed, Prefixes};
use jibyard_meta::Record;
use jibyard_resolver::{Follow, Plan};

use crate::{
    failure::Outcome,
    machine::machine,
    options::{lock::LockArgs, prefix::PrefixArgs, resolve::ResolveArgs},
};

#[derive(clap::Args)]
pub(crate) struct PlanArgs {
    #[command(flatten)]
    pub(crate) resolve: ResolveArgs,
    #[command(flatten)]
    pub(crate) prefix: PrefixArgs,
}

impl PlanArgs {
    pub(crate) fn plan(&self, specs: &[String]) -> Outcome<Plan> {
        self.plan_with(specs, &LockArgs::default())
    }

    pub(crate) fn plan_with(&self, specs: &[String], lock: &LockArgs) -> Outcome<Plan> {
        let prefixes = self.prefix.paths();
        let supply = if prefixes.is_empty() { self.resolve.open() } else { self.resolve.open_if_any() }?;
        let mut request = supply.request();
        Installed::declare(Prefixes::open(&prefixes)?.installed(), &mut request);
        supply.ask(&mut request, specs)?;
        let (plan, unsaved) = lock.resolve(&mut request, &machine(&prefixes)?)?;
        unsaved.save()?;
        Ok(plan)
    }

    /// Every record of the prefixes or, if none is named, of the archives; and how far to follow their relations.
    pub(crate) fn everything(&self) -> Outcome<(Vec<Record>, Follow)> {
        if !self.prefix.paths().is_empty() {
            return Ok((self.prefix.open()?.records(), self.resolve.follow()));
        }
        let (supply, mut records) = (self.resolve.open()?, Vec::new());
        for generation in supply.generations() {
            records.extend(generation.all_records()?);
        }
        Ok((records, self.resolve.follow()))
    }
}
