//! What the commands that only look at a plan share.

use std::sync::Arc;

use jibyard_installer::{Installed, Prefixes};
use jibyard_meta::Record;
use jibyard_resolver::{Plan, native::Graph};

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

/// All the records of one archive, or all that are installed.
pub(crate) struct Stock {
    pub(crate) records: Vec<Arc<Record>>,
    /// What the releases among them need. A prefix has none, since `jib install` goes by our own relations.
    pub(crate) graph: Option<Graph>,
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

    /// Every record of the prefixes or, if none is named, of the archives.
    pub(crate) fn everything(&self) -> Outcome<Vec<Stock>> {
        if !self.prefix.paths().is_empty() {
            let records = self.prefix.open()?.records().into_iter().map(Arc::new).collect();
            return Ok(vec![Stock { records, graph: None }]);
        }

        let mut stocks = Vec::new();
        for generation in self.resolve.open()?.generations() {
            let records: Vec<_> = generation.all_records()?.into_iter().map(Arc::new).collect();
            let graph = Some(generation.graph_of(&records)?);
            stocks.push(Stock { records, graph });
        }
        Ok(stocks)
    }
}
