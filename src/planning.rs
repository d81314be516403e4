//! What the commands that only look at a plan share.

use std::path::PathBuf;

use jibyard_meta::Record;
use jibyard_resolver::{AnyHost, Follow, Plan};

use crate::{
    failure::Outcome,
    locking::LockArgs,
    resolving::{ResolveArgs, spec},
};

#[derive(clap::Args)]
pub(crate) struct PlanArgs {
    #[command(flatten)]
    pub(crate) resolve: ResolveArgs,
    /// Count on what is installed there; repeat it to stack several
    #[arg(long = "prefix", value_name = "DIR")]
    pub(crate) prefixes: Vec<PathBuf>,
}

impl PlanArgs {
    pub(crate) fn plan(&self, specs: &[String]) -> Outcome<Plan> {
        self.plan_with(specs, &LockArgs::default())
    }

    pub(crate) fn plan_with(&self, specs: &[String], lock: &LockArgs) -> Outcome<Plan> {
        let wanted = specs.iter().map(|text| spec(text)).collect::<Outcome<_>>()?;
        let supply = self.resolve.open()?;
        let mut request = supply.request();
        request.wanted = wanted;
        let (plan, unsaved) = lock.resolve(&mut request, &AnyHost)?;
        unsaved.save()?;
        Ok(plan)
    }

    /// Every record of the prefixes or, if none is named, of the archives; and how far to follow their relations.
    pub(crate) fn everything(&self) -> Outcome<(Vec<Record>, Follow)> {
        let (supply, mut records) = (self.resolve.open()?, Vec::new());
        for generation in supply.generations() {
            records.extend(generation.all_records()?);
        }
        Ok((records, supply.request().follow))
    }
}

/// A package's name and version.
pub(crate) fn label(record: &Record) -> String {
    format!("{} {}", record.metadata.name(), crate::commands::version_label(record))
}
